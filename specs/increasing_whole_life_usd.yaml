# Whole life that pays the greatest of three amounts.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Increasing whole life
currency: USD
kind: life
issue_ages: {from: 0, to: 70}
term: {to_age: 110}
ppp:
  - 6
  - {to_age: 65, issue_ages: {from: 20, to: 61}}  # each issue age takes the row of its own PPP
sum_assured: 10000
pricing_rate: 2.5%
decrements:
  mortality: {table: TSO2011}
  lapse: [5%, 4%, 3%, 2%, 2%, 2%, 15%, 6%]        # a spike once the premiums are paid
premium: {loading: 8%}
benefits:
  - {name: refund for a child, event: death, ages: {to: 14}, amount: premiums_paid}
  - event: death
    ages: {from: 15}
    # Premiums and policy values depend on this benefit in turn; the tool solves for all three.
    amount: max(sum_assured * 1.02 ^ (t - 1), 1.06 * premiums_paid, policy_value * if(age <= 40, 1.6, if(age <= 70, 1.1, 1)))
  - {event: maturity, amount: sum_assured * 1.02 ^ (t - 1)}
cash_value: policy_value * min(1, 0.75 + 0.25 * t / min(ppp, 15))
