# A life annuity in payment at once: the one single premium allowed in CNY.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Immediate annuity
currency: CNY
kind: annuity
issue_ages: {from: 55, to: 80}
term: whole_life
ppp: 1
sum_assured: 24000                    # the first year's annuity
pricing_rate: 2%
decrements:
  mortality: {table: ANNUITY2}
premium: {loading: 3%}
benefits:
  - event: annuity
    amount: sum_assured * 1.01 ^ (t - 1)
    guaranteed_years: 15
cash_value: 0
