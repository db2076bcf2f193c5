# The regulator's printed figures, copied as published. Nothing here is computed.
# Lists follow the duration buckets: D <= 6, 6 < D <= 10, 10 < D < 20, D >= 20.
format: 1
year: 2025
source: 人身保險商品新契約責任準備金利率自動調整精算公式 (ROC 114), Financial Supervisory Commission
currencies:
  TWD:
    inputs: {gb10: 1.33%, a6: 0.94, a20: 1.05, spread: 0.04%, x: 1.64%, b: 2.48%, cpi: 2.63%}
    alpha: [0%, 0%, 0.50%, 0.75%]
    published:
      ppp_6_plus: [1.25%, 1.50%, 1.75%, 2.00%]
      ppp_4_to_5: [1.00%, 1.25%, 1.50%, 1.75%]
      ppp_up_to_3: [0.50%, 0.75%, 1.00%, 1.25%]
  USD:
    inputs: {gb5: 4.32%, gb7: 4.33%, gb10: 4.33%, gb20: 4.58%, spread: 0.26%, x: 5.48%, b: 2.09%, cpi: 2.53%}
    alpha: [0%, 0%, 0%, 0%]
    cap: [3.75%, 3.75%, 3.75%, 3.50%]
    published:
      ppp_6_plus: [2.25%, 2.25%, 2.50%, 2.50%]
      ppp_4_to_5: [2.00%, 2.00%, 2.25%, 2.25%]
      ppp_up_to_3: [1.50%, 1.50%, 1.75%, 1.75%]
  AUD:
    inputs: {gb6: 4.01%, gb10: 4.25%, gb15: 4.47%, spread: 0.22%, x: 4.31%, b: 2.86%, cpi: 2.68%}
    alpha: [0%, 0%, 0%, 0%]
    published:
      ppp_6_plus: [2.50%, 2.75%, 3.00%, 3.25%]
      ppp_4_to_5: [2.25%, 2.50%, 2.75%, 3.00%]
      ppp_up_to_3: [1.75%, 2.00%, 2.25%, 2.50%]
  EUR:
    inputs: {gb6: 2.45%, gb10: 2.55%, gb20: 2.73%, gb30: 2.64%, x: 3.68%, b: 1.60%, cpi: 2.07%}
    alpha: [0%, 0%, 0%, 0.50%]
    published:
      ppp_6_plus: [1.25%, 1.50%, 1.75%, 2.00%]
      ppp_4_to_5: [1.00%, 1.25%, 1.50%, 1.75%]
      ppp_up_to_3: [0.50%, 0.75%, 1.00%, 1.25%]
  CNY:
    inputs:
      gb5_gb7: 2.41%
      gb10: 2.50%
      gb20: 2.66%
      spread6: -0.22%
      spread10: -0.40%
      spread20: -0.43%
      spread20_plus: 0.20%
      x: 1.81%
      b: 2.59%
      cpi: 3.35%
    alpha: [-1.50%, -1.50%, -1.25%, -1.00%]
    cap: [2.50%, 2.50%, 2.50%, 2.50%]
    published:
      ppp_6_plus: [1.00%, 1.25%, 1.50%, 1.75%]
      ppp_4_to_5: [0.75%, 1.00%, 1.25%, 1.50%]
    note: The edition prints Y = 3.97%, but its own b and CPI give 2.97%. W_i is 1 either way.
