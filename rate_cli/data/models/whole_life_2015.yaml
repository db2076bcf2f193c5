# Figures are in percent, and are published unless a note says otherwise.
# Columns are in the order unemployment, interest, inflation.
format: 1
name: whole_life_2015
currency: TWD
kind: life
notes:
  - "From 徐宇喬, 動態解約率對壽險業保費及準備金之影響, National Chengchi University, 2015."
  - "Fitted: the shocks' covariance is 1.75 times that of these equations' residuals on Taiwan's 1999-2011 data.
    The thesis gives no covariance, so the multiple is fitted to its mean interest rates."
  - "Assumed: earlier scores and shocks are zero, and each year's rates centre on the published simulated median."
  - "A differenced score has differenced shocks too, as the note to the thesis's table 8 says."
economy:
  form: error_correction
  relations: [[1, 0.3637, 0.2650, -5.3264]]
  adjustment: [[-0.2580], [-1.6907], [-1.4333]]
  short_run:
    - [[0.6429, -0.0019, 0.2220], [0.3174, 0.3542, -0.0103], [-0.3443, 0.1790, -0.4807]]
  # The fitted multiple, 1.75, times [[0.378, -0.420, -0.670], [-0.420, 0.656, 0.621], [-0.670, 0.621, 2.139]].
  covariance: [[0.6615, -0.735, -1.1725], [-0.735, 1.148, 1.08675], [-1.1725, 1.08675, 3.74325]]
  start: [[5.21, 0.46, 0.97], [4.39, 0.81, 1.42]]  # 2010 and 2011
lapses:
  centred: true
  centre: [12.2395, 6.9861, 5.9496, 5.3187, 3.4421, 2.9579, 2.1987, 2.3664, 1.6778, 1.3434, 1.2202, 1.0751, 1.2033, 1.2630, 1.3338]
  scale: [4.3103, 2.3723, 1.1475, 1.9595, 1.1969, 1.0348, 1.1686, 0.7427, 0.9366, 0.7041, 1.1634, 0.5809, 0.5691, 0.8564, 0.5008]
  components:
    - loadings: [0.0507, 0.2573, 0.3203, 0.3365, 0.3063, 0.2731, 0.2700, 0.2837, 0.2348, 0.2365, -0.0210, 0.2111, 0.2522, 0.2970, 0.2929]
      sigma: 2.2236
      ar: {1: 0.7507}
    - loadings: [0.4373, -0.0048, 0.0028, 0.1726, 0.1728, 0.4008, 0.2922, -0.0737, -0.3989, -0.2722, 0.3669, 0.0518, -0.1104, -0.0684, -0.3322]
      sigma: 1.5132
      constant: -0.3073
      ar: {1: 0.7623}
      ma: {3: -0.9999}
    - loadings: [-0.3228, -0.3053, -0.0977, -0.0920, 0.0141, 0.0128, -0.0088, -0.3050, -0.2131, 0.1780, 0.2479, 0.5247, 0.4800, 0.1818, -0.1177]
      sigma: 1.2172
      ar: {1: 1.0608, 2: -0.3540}
    - loadings: [0.1284, 0.4675, 0.1901, -0.1350, 0.1210, -0.3030, -0.2906, -0.1525, 0.0883, -0.1067, 0.5145, 0.2935, -0.0525, -0.2606, 0.2360]
      sigma: 1.4022
      ma: {1: -0.3488, 2: -0.2491, 4: 0.6363}
      differenced: true
      differenced_shocks: true
    - loadings: [-0.1875, 0.1549, 0.5090, 0.0519, 0.0444, -0.0878, 0.2401, -0.4127, -0.2803, 0.4225, -0.2222, -0.0810, -0.1832, -0.2695, -0.1492]
      sigma: 1.1587
      ma: {1: 0.3300, 2: -0.6698}
      differenced: true
      differenced_shocks: true
    - loadings: [0.6092, -0.3229, 0.1858, 0.0043, -0.1269, -0.0142, -0.4237, 0.0541, -0.0229, 0.5282, 0.0579, -0.0323, 0.0387, 0.0704, -0.0311]
      sigma: 1.2395
      ar: {1: 0.4892}
    - loadings: [-0.2705, -0.0591, -0.0969, 0.0698, 0.0085, -0.1136, 0.1277, 0.0234, -0.0120, 0.2957, 0.5998, -0.3764, -0.3546, 0.4003, 0.0659]
      sigma: 0.7359
      ma: {1: 1.3221, 2: 0.9137}
    - loadings: [-0.0644, -0.2670, -0.0514, 0.2677, 0.7666, -0.2178, -0.3114, -0.0828, -0.0468, -0.1105, -0.1755, 0.0558, -0.2360, 0.0770, -0.0379]
      sigma: 1.1678
      ar: {1: 0.8492}
