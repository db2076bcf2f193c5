# Level whole life, with three payment periods.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Level whole life        # experience and policy files know the product by this name
currency: USD                 # TWD, USD, AUD, EUR or CNY
kind: life                    # life, health, accident, annuity, universal_life or interest_sensitive_annuity
issue_ages: {from: 0, to: 70}
term: whole_life              # or 20, or {to_age: 105}
ppp: [1, 6, 20]               # premium payment periods; 1 is a single premium
sum_assured: 100000
pricing_rate: 2.75%           # 2.75% or 0.0275, never 2.75
decrements:
  mortality: {table: TSO2011} # or {file: q.csv} with columns age, male, female
  lapse: [5%, 4%, 3%, 2%]     # by policy year; the last continues
premium: {loading: 12%}       # gross = net / (1 - loading)
benefits:
  - event: death              # paid mid-year unless timing: end_of_year
    amount: sum_assured
policy_value: whole_life_20   # the modification method
cash_value: policy_value * min(1, 0.75 + 0.25 * t / min(ppp, 15))
expenses:                     # optional; these do not change the filed premium
  commission: [30%, 10%, 5%, 2%]  # for `simulate`, with levy and fixed
  levy: 0.15%
  fixed: [150, 20]
  acquisition: 1%             # for `surplus`, with maintenance and collection
  maintenance: 0.05%
  collection: 3%
