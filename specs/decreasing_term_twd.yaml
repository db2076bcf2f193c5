# Mortgage cover that falls with the loan.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Mortgage decreasing term
currency: TWD
kind: life
specified_protection: true
uplift: 0.25%                         # less than the 0.50% allowed
issue_ages: {from: 20, to: 60}
term: 20
ppp: 1
sum_assured: 5000000
pricing_rate: 1.5%
decrements:
  mortality: {table: TSO2011}
  lapse: 3%
premium: {loading: 20%}
benefits:
  - event: death
    # The balance of a level-payment loan at 2.2%, at the start of the year.
    amount: sum_assured * (1 - 1.022 ^ (t - 1 - term)) / (1 - 1.022 ^ (-term))
cash_value: 0.9 * policy_value
