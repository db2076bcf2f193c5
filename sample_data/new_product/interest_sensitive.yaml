# A made-up product: the interest-sensitive version of product.yaml.
format: 1
name: 安心利變終身壽險
currency: TWD
kind: life
issue_ages: {from: 20, to: 60}
term: {to_age: 111}
ppp: 20
sum_assured: 1000000
pricing_rate: 2%
decrements:
  mortality: {table: TSO2011, scale: 90%}
  lapse: [6%, 4%, 2%, 2%, 2%, 2%, 2%, 2%, 2%, 8%, 2%]
premium: {loading: 15%}
benefits:
  - event: death
    amount: max(sum_assured, 1.06 * premiums_paid)
  - event: maturity
    amount: sum_assured
policy_value: net_level
cash_value: policy_value * min(1, 0.75 + 0.025 * t)
expenses:
  - {name: commission, per: premium, amount: [50%, 15%, 5%]}
  - {name: upkeep, per: policy, amount: [2000, 300]}
bonus: {declared_rate: 2.4%}
cash_flow_test:
  assets:
    - {name: corporate bonds, share: 70%, term: 20, spread: 1%, default_cost: 0.15%}
    - {name: government bonds, share: 30%, term: 10}
  declared_rate: max(pricing_rate, book_yield - 0.5%)
  lapse: base_lapse + min(25%, 6 * max(0, yield_10 - declared_rate - surrender_charge / 5))
