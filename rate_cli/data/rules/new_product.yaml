# The points of the regulator's review of new products that a spec can settle. When each began is not known.
# `kinds` are those covered, or all. A test `for_actuary` fails nothing: the spec cannot settle it.
source: 人身保險商品審查應注意事項
as_of: 2025-07-30
not_tested: ["26", "30", "32", "33", "40-3", "213-1"]
tests:
  whole_life_name:
    point: "17"
    limits: {age: 95}
    unit: years
    finding: the name says 終身, and the maturity benefit falls before age 95
  savings_term:
    point: "24"
    kinds: [life, universal_life]
    limits: {years: 5}
    unit: years
    finding: a policy with a survival or maturity benefit runs for under five years
  savings_term_at_limit:
    point: "24"
    for_actuary: true
    kinds: [life, universal_life]
    limits: {years: 5}
    finding: the term is exactly five years, which the text can be read to allow or to forbid
  survival_single_premium:
    point: "25"
    kinds: [life, universal_life]
    finding: a single premium buys survival benefits before maturity
  survival_ratio:
    point: "25"
    kinds: [life, universal_life]
    limits: {share: 20%}
    unit: rate
    finding: survival benefits average more than 20% of the death benefit
  survival_without_cover:
    point: "25"
    kinds: [life, universal_life]
    unit: amount
    finding: a survival benefit is paid in a year with no death benefit
  surrender_charge:
    point: "40-1"
    kinds: [life, universal_life]
    limits: {years: 6, share: 99%}
    unit: amount
    finding: the cash value is above 99% of the policy value in the first six years
  early_cash_bonus:
    point: "40-2"
    kinds: [life]
    limits: {years: 6, age: 16}
    unit: amount
    finding: the bonus is paid in cash or left on deposit in the first six years
  child_bonus:
    point: "40-2"
    for_actuary: true
    kinds: [life]
    limits: {age: 16}
    finding: it is sold below age 16, where the bonus must offset premiums
  waiting_period:
    point: 67, 78
    limits: {days: 90}
    unit: days
    finding: a waiting period passes 90 days
  long_waiting_period:
    point: 67, 78
    for_actuary: true
    limits: {days: 30, most: 90}
    unit: days
    finding: a waiting period passes 30 days, which only cancer and critical illness may
  unlimited_claims:
    point: "79"
    for_actuary: true
    kinds: [health]
    finding: a claim that can recur has no lifetime limit, so premiums must be adjustable
  lapses_with_short_pay:
    point: "80"
    kinds: [health]
    limits: {years: 10}
    unit: years
    finding: it is priced with lapses and has under ten years of premiums
  annuity_deferral:
    point: "120-1"
    kinds: [interest_sensitive_annuity, annuity]
    limits: {years: 6}
    unit: years
    finding: the annuity is deferred for under six years
  annuity_surrender_charge:
    point: "120-1"
    kinds: [interest_sensitive_annuity, annuity]
    limits: {years: 6, share: 99%}
    unit: amount
    finding: the cash value is above 99% of the policy value in the first six years
  discount_within_loading:
    point: "188"
    unit: rate
    finding: the discount passes the loading
  single_premium:
    point: "193"
    kinds: [life]
    unit: amount
    finding: the single premium passes the largest death benefit
  single_premium_some_years:
    point: "193"
    for_actuary: true
    kinds: [life]
    unit: amount
    finding: the single premium passes some year's death benefit, as it may in mortgage cover
  loading_not_negative:
    point: "217"
    unit: amount
    finding: the gross premium is below the net premium
  modal_factors:
    point: "219"
    for_actuary: true
    finding: the modal factors are not the usual ones, and need an actuarial note
