# A 15-year endowment whose premium steps up.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Stepped savings endowment
currency: CNY
kind: life
issue_ages: {from: 20, to: 60}
term: 15
ppp: [4, 10]                          # CNY policies need at least four premiums
sum_assured: 100000
pricing_rate: 2%
decrements:
  mortality: {table: TSO2011}
  lapse: [6%, 4%, 3%]
premium:
  loading: 7%
  pattern: if(t <= 3, 1, 1.25)        # relative to the first premium
benefits:
  - event: death
    amount: max(1.05 * premiums_paid, corridor * policy_value)
  - event: maturity
    amount: sum_assured
policy_value: net_level
cash_value: policy_value * min(1, 0.85 + 0.015 * t)
