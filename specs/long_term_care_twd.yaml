# Long-term care paid monthly while the claim lasts, with a waiver of premium.
# A made-up product: its rates are for illustration, not for filing.
format: 1
name: Long-term care
currency: TWD
kind: health
issue_ages: {from: 20, to: 65}
term: {to_age: 99}
ppp: [10, 20]
sum_assured: 30000                    # the benefit a month
pricing_rate: 2%
decrements:
  mortality: {table: TSO2011, scale: [70%, 80%, 90%]}     # lighter just after underwriting
  lapse: [6%, 4%, 2%, 1%]
  lapse_in_pricing: true
premium: {loading: 25%}
define:
  onset: min(0.0002 * 1.09 ^ (age - 20), 12%)
benefits:
  - name: first payment               # 長期照顧一次保險金
    event: incidence
    rate: onset
    amount: 6 * sum_assured
  - name: care                        # 長期照顧分期保險金
    event: incidence
    rate: onset
    amount: sum_assured
    instalments: 192                  # for 16 years at most
    per_year: 12
    claim_ends: [30%, 18%, 15%]       # by death or recovery, in each year of the claim
  - event: waiver                     # 豁免保險費
    rate: onset + 0.05%
