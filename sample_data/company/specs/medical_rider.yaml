# A made-up product: its rates are for illustration, not for filing.
format: 1
name: 一年期醫療附約 MR
currency: TWD
kind: health
issue_ages: {from: 0, to: 65}
term: 1
renewable: {to_age: 85}
ppp: 1
sum_assured: 1000
pricing_rate: 1.5%
decrements:
  mortality: {table: TSO2011}
  lapse: [6%, 4%, 3%]
premium:
  loading: 28%
  discount: {by: sum_assured, 0-1999: 0, 2000+: 1%}
benefits:
  - event: incidence
    rate: 0.9 * 1.04 ^ max(0, age - 20)
    amount: sum_assured
    waiting_days: 30
