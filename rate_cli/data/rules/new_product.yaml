# The points of the regulator's review of new products that a spec can settle. When each began is not known.
# `kinds` are those covered, or all. A test `for_actuary` fails nothing: the spec cannot settle it.
# What a miss is called is in data/phrases, under `found_` and the test's name.
source: 人身保險商品審查應注意事項
as_of: 2025-07-30
not_tested: ["26", "30", "32", "33", "40-3", "213-1"]
tests:
  short_term_loading:
    point: "3"
    for_actuary: true
    kinds: [health]
    limits: {share: 36%}
    unit: rate
  whole_life_name:
    point: "17"
    limits: {age: 95}
    unit: years
  early_longevity_benefit:
    point: "17"
    for_actuary: true
    limits: {age: 95}
    unit: years
  savings_term:
    point: "24"
    kinds: [life, universal_life]
    limits: {years: 5}
    unit: years
  savings_term_at_limit:
    point: "24"
    for_actuary: true
    kinds: [life, universal_life]
    limits: {years: 5}
  survival_single_premium:
    point: "25"
    kinds: [life, universal_life]
  survival_ratio:
    point: "25"
    kinds: [life, universal_life]
    limits: {share: 20%}
    unit: rate
  survival_without_cover:
    point: "25"
    kinds: [life, universal_life]
    unit: amount
  surrender_charge:
    point: "40-1"
    kinds: [life, universal_life]
    limits: {years: 6, share: 99%}
    unit: amount
  surrender_charge_term:
    point: "40-1"
    kinds: [life, universal_life]
    limits: {years: 6}
    unit: years
  early_cash_bonus:
    point: "40-2"
    kinds: [life]
    limits: {years: 6, age: 16}
    unit: amount
  bonus_not_described:
    point: "40-2"
    for_actuary: true
    kinds: [life]
  child_bonus:
    point: "40-2"
    for_actuary: true
    kinds: [life]
    limits: {age: 16}
  waiting_period:
    point: 67, 78
    limits: {days: 90}
    unit: days
  long_waiting_period:
    point: 67, 78
    for_actuary: true
    limits: {days: 30, most: 90}
    unit: days
  unlimited_claims:
    point: "79"
    for_actuary: true
    kinds: [health]
  lapses_with_short_pay:
    point: "80"
    kinds: [health]
    limits: {years: 10}
    unit: years
  annuity_deferral:
    point: "120-1"
    kinds: [interest_sensitive_annuity, annuity]
    limits: {years: 6}
    unit: years
  annuity_surrender_charge:
    point: "120-1"
    kinds: [interest_sensitive_annuity, annuity]
    limits: {years: 6, share: 99%}
    unit: amount
  discount_within_loading:
    point: "188"
    unit: rate
  single_premium:
    point: "193"
    kinds: [life]
    unit: amount
  single_premium_some_years:
    point: "193"
    for_actuary: true
    kinds: [life]
    unit: amount
  loading_not_negative:
    point: "217"
    unit: amount
  modal_factors:
    point: "219"
    for_actuary: true
