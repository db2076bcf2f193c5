# Figures are in percent, and are published unless a note says otherwise.
# Columns are in the order unemployment, interest, inflation.
format: 1
name: endowment_2015
currency: TWD
kind: life
notes:
  - "From 徐宇喬, 動態解約率對壽險業保費及準備金之影響, National Chengchi University, 2015."
  - "Fitted: the shocks' covariance is 1.75 times that of these equations' residuals on Taiwan's 1999-2011 data.
    The thesis gives no covariance, so the multiple is fitted to its mean interest rates."
  - "Assumed: earlier scores and shocks are zero, and each year's rates centre on the published simulated median."
  - "Derived: from year 10 that median is at the floor of zero, so the centre is the negative one that the published
    mean and standard deviation imply."
  - "A differenced score has differenced shocks too, as the note to the thesis's table 8 says."
  - "The unemployment term is on the level of unemployment, in percent, as in the thesis's equation 15."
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
  centre: [8.1253, 6.4037, 5.2214, 3.5536, 3.0010, 0.9036, 2.8205, 1.3321, 0.5941, -0.40, -1.41, -1.30, -1.12, -1.12, -0.16]
  scale: [5.4953, 2.3187, 1.5386, 1.3112, 1.2069, 1.5068, 0.9937, 1.0252, 1.0097, 0.9817, 1.1166, 0.8866, 0.8541, 0.8367, 0.5864]
  components:
    - loadings: [0.3149, 0.2250, 0.2664, 0.2858, 0.2369, 0.2900, 0.1276, 0.2182, 0.2729, 0.2815, 0.2947, 0.3170, 0.2610, 0.2315, 0.1750]
      sigma: 1.6766
      ar: {2: -0.5740}
      ma: {2: 0.9998}
      economy_levels: {unemployment: -0.3570}
      differenced: true
      differenced_shocks: true
    - loadings: [-0.0442, 0.2715, 0.1576, 0.0690, 0.1157, -0.1578, -0.4613, -0.3757, -0.3386, -0.2082, 0.0251, -0.0226, 0.1898, 0.3043, 0.4634]
      sigma: 2.4067
      ar: {1: -0.5924}
      ma: {1: 0.4470, 2: -0.5281}
      differenced: true
      differenced_shocks: true
    - loadings: [-0.2701, -0.0369, 0.4097, 0.3748, 0.5374, 0.2369, -0.0783, -0.1554, -0.0245, -0.0051, -0.1857, -0.1524, -0.2310, -0.3184, -0.1705]
      sigma: 2.4181
      ar: {1: 0.6128}
      ma: {1: 0.6108}
    - loadings: [0.1529, 0.4008, 0.2809, 0.1739, -0.3421, -0.2096, -0.3068, 0.2348, 0.0562, -0.2704, -0.2052, 0.3120, 0.0261, -0.2463, -0.3458]
      sigma: 1.2458
      ar: {2: -0.4450}
      ma: {2: 0.9549}
      differenced: true
      differenced_shocks: true
    - loadings: [0.0162, 0.4725, 0.0079, -0.1040, -0.0645, 0.2249, 0.5507, -0.0724, -0.0854, -0.2590, -0.2794, 0.1027, -0.3793, 0.0119, 0.3087]
      sigma: 1.1956
      ar: {2: -0.6796}
      ma: {2: 0.9060, 3: 0.2423}
      differenced: true
      differenced_shocks: true
    - loadings: [0.0332, -0.3912, -0.0237, 0.2088, 0.1147, 0.1181, 0.0200, 0.4826, -0.1252, -0.4642, -0.3626, -0.0052, 0.1016, 0.4081, 0.0420]
      sigma: 1.6051
      ar: {2: -0.3842}
      ma: {2: 0.9199}
      differenced: true
      differenced_shocks: true
