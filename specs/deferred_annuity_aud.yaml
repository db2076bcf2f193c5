# A life annuity from age 65, guaranteed for ten years.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Annuity from 65
currency: AUD
kind: annuity
issue_ages: {from: 30, to: 55}
term: whole_life
ppp: [3, 10]
sum_assured: 12000                    # the annuity a year
pricing_rate: 3.25%
decrements:
  mortality: {table: ANNUITY2}
  lapse: 2%                           # nobody lapses once the annuity is in payment
  lapse_basis: independent
premium: {loading: 4%}
benefits:
  - event: death
    ages: {to: 64}
    amount: max(premiums_paid, policy_value)
  - event: annuity                    # paid at the start of each year
    ages: {from: 65}
    amount: sum_assured
    guaranteed_years: 10
cash_value: if(age < 65, policy_value, 0)   # an annuity in payment cannot be surrendered
