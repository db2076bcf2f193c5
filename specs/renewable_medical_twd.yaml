# A medical rider that is renewed yearly, with a waiting period and a discount.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Renewable medical rider
currency: TWD
kind: health
issue_ages: {from: 0, to: 65}
term: 1
renewable: {to_age: 85}               # 保證續保: cover ends on the anniversary at age 85
ppp: 1
sum_assured: 1000                     # the benefit for a day in hospital
pricing_rate: 1.5%
decrements:
  mortality: {table: TSO2011}
  lapse: [12%, 8%, 5%]                # policies that are not renewed
premium:
  loading: 28%                        # or {file: premiums.csv, per: 100}, by attained age
  discount: {by: sum_assured, 0-1999: 0, 2000+: 1%}
expenses:
  - {name: commission, per: premium, amount: [35%, 12%]}
  - {name: upkeep, per: policy, amount: 40}
  - {name: assessment, per: claim, amount: 15}
benefits:
  - name: days in hospital, by illness
    event: incidence
    rate: 0.35 * 1.04 ^ max(0, age - 20)    # days a year
    amount: sum_assured
    waiting_days: 30                  # 等待期, in the first year only
  - name: days in hospital, by accident
    event: incidence
    rate: 0.12
    amount: sum_assured
  - name: surgery
    event: incidence
    rate: 3% + 0.15% * age
    amount: 10 * sum_assured
    waiting_days: 30
