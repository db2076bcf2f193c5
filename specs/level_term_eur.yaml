# Level term cover, which earns the protection uplift.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Level term to 70
currency: EUR
kind: life
specified_protection: true            # adds 0.50% where the term is 30 years or less, else 0.25%
issue_ages: {from: 20, to: 55}
term: {to_age: 70}
ppp: {to_age: 70}
sum_assured: 100000
pricing_rate: 2.5%
decrements:
  mortality: {table: TSO2011}
  lapse: [10%, 7%, 5%]
premium: {loading: 25%}
benefits:
  - event: death
    amount: sum_assured
policy_value: fpt
