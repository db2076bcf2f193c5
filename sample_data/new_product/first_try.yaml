# A made-up product, with one deliberate mistake.
format: 1
name: 安心終身壽險
currency: TWD
kind: life
issue_ages: {from: 20, to: 60}
term: {to_age: 110}
ppp: 20
sum_assured: 1000000
pricing_rate: 2%
decrements:
  mortality: {table: TSO2011, scale: 90%}
  lapse: [6%, 4%, 2%]
premium: {loading: 15%}
benefits:
  - event: death
    amount: max(sum_assured, 1.06 * premiums_paid)
  - event: maturity
    amount: sum_assured
policy_value: net_level
cash_value: policy_value * min(1, 0.75 + 0.025 * t)
