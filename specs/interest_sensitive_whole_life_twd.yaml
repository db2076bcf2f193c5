# Interest-sensitive whole life, with a bonus that is not guaranteed.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Interest-sensitive whole life
currency: TWD
kind: life
issue_ages: {from: 16, to: 70}
term: {to_age: 105}
ppp: [2, 6]
sum_assured: 1000000
pricing_rate: 1.75%
decrements:
  mortality: {table: TSO2011, scale: 90%}
  lapse: if(t = ppp + 1, 10%, 2%)     # a schedule may be a formula
premium: {loading: 5%}
benefits:
  - event: death
    amount: max(sum_assured, 1.02 * premiums_paid, policy_value)
  - event: maturity
    amount: sum_assured
  - name: bonus                       # 增值回饋分享金, at a declared rate of 2.4%
    event: survival
    guaranteed: false                 # so it counts in D3 only
    amount: max(0, 2.4% - pricing_rate) * opening_policy_value
cash_value: policy_value * min(1, 0.8 + 0.2 * t / 7)
expenses: {acquisition: 2.5%, maintenance: 0.03%, collection: 2%}
