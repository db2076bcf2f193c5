# A 20-year endowment with a coupon every second year.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Endowment with coupons
currency: TWD
kind: life
issue_ages: {from: 16, to: 60}
term: 20
ppp: [4, 20]
sum_assured: 1000000
pricing_rate: 1.75%
decrements:
  mortality: {table: TSO2011, scale: 90%}
  lapse: [8%, 6%, 5%, 4%, 3%]
premium: {loading: 6%}
benefits:
  - event: death
    amount: max(sum_assured, corridor * policy_value)  # corridor is the least ratio that the rules allow
  - name: coupon
    event: survival                   # paid at the year's end to those alive
    years: {from: 2, to: 18, every: 2}
    amount: 3% * sum_assured
  - event: maturity
    amount: sum_assured
policy_value: endowment_25
cash_value: policy_value * min(1, 0.85 + 0.15 * t / min(ppp, 10))
expenses: {commission: [20%, 5%, 2%], levy: 0.15%, acquisition: 3%, maintenance: 0.03%, collection: 2%}
