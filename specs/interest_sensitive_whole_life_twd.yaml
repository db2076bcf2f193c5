# Interest-sensitive whole life, whose bonus buys more cover.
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
premium:
  loading: {by: ppp, 2: 4%, 6: 5%}    # or bands
  discount: {by: sum_assured, 0-2999999: 0, 3000000+: 1%}     # 高保額折扣: it changes no benefit
define:                               # the contract's own tables, by name
  ratio: {by: age, 0-30: 210%, 31-40: 180%, 41-50: 160%, 51-60: 130%, 61-70: 120%, 71-90: 105%, 91+: 100%}
  cover: max(sum_assured, 1.02 * premiums_paid)
benefits:
  - event: death
    amount: max(cover, ratio * policy_value)
  - event: maturity                   # 祝壽保險金
    amount: cover
bonus:                                # 增值回饋分享金: not guaranteed, so it counts in D3 only
  declared_rate: 2.4%
  option: additions                   # 增額繳清; or cash, or accumulate
cash_value: policy_value * min(1, 0.8 + 0.2 * t / 7)
expenses:
  - {name: acquisition, per: sum_assured, amount: [2.5%, 0]}
  - {name: maintenance, per: sum_assured, amount: 0.03%}
  - {name: collection, per: premium, amount: 2%}
