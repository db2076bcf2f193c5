# Critical illness priced with lapses, beside a life part that has a cash value.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Critical illness with life cover
currency: TWD
kind: health
issue_ages: {from: 16, to: 55}
term: [{to_age: 75}, {to_age: 85}]    # each term has its own durations and rate
ppp: [10, 20]
sum_assured: 1000000
pricing_rate: 2%
decrements:
  mortality: {table: TSO2011}
  lapse: [6%, 4%, 2%]
parts:
  - kind: life
    premium: {loading: 15%}
    cash_value: policy_value * min(1, 0.75 + 0.025 * t)
    benefits:
      - event: death
        amount: max(sum_assured, 1.06 * premiums_paid, corridor * policy_value)
      - event: maturity
        amount: 1.06 * premiums_paid  # the premiums of both parts
  - kind: health
    premium: {loading: 24%}
    lapse_in_pricing: true            # so this part has no cash value
    benefits:
      - name: diagnosis
        event: incidence
        rate: 0.0006 * 1.07 ^ (age - 20)
        terminates: true
        amount: sum_assured
