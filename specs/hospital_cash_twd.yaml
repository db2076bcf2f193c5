# Daily hospital cash, priced with lapses and no cash value.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Hospital cash to 85
currency: TWD
kind: health
specified_protection: true
issue_ages: {from: 0, to: 60}
term: {to_age: 85}
ppp: 20
sum_assured: 1000                     # the amount a day
pricing_rate: 2.25%
decrements:
  mortality: {table: TSO2011}
  lapse: if(t <= ppp, 2%, 0%)
  lapse_in_pricing: true
premium: {loading: 25%}
benefits:
  - name: days in hospital
    event: incidence
    rate: 0.4 * 1.035 ^ max(0, age - 20)  # days a year; or {file: days.csv} by sex and age
    amount: sum_assured
cash_value: 0
