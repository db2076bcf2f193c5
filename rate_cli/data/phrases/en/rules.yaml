# Filing rules
filing_rules: Filing rules
rule: Rule
outcome: Result
rule_corridor: Death benefit over policy value
rule_article_119: Cash value at least 3/4 of policy value
rule_met: "met in all {cells} cells tested"
rule_fails: "NOT MET in {failing} of {cells} cells"
rule_exempt: does not apply to this product
rule_from: "{source}, from {start}"
rules_sampled: The spec does not run at every issue age, so only the representative cells were tested.
sex: Sex
policy_years: Policy years
largest_shortfall: Largest shortfall
worst_at: At
age_and_year: "age {age}, year {year}"

# The rules for a new product
new_product: "New product"
new_product_rules: "The rules for a new product"
rules_as_of: "Points of {source}, as of {as_of}."
rule_point: "{source}, point {point}, as of {as_of}"
point: "Point"
must_be_met: "Must be met"
for_the_actuary: "For the actuary, where it is not so"
rule_for_actuary: "FOR THE ACTUARY in {failing} of {cells} cells"
not_approval: "Passing is not approval. The rules on wording and process are not tested, and nor are points {points}. An interest-sensitive or participating product must pass the cash-flow test too."
missed_by_amount: "Missed by up to"
missed_by_rate: "Missed by up to"
missed_by_years: "Years short"
missed_by_days: "Days over"
rule_whole_life_name: "A product named 終身 matures at 95 or later"
rule_savings_term: "A survival or maturity benefit has a term of at least five years"
rule_savings_term_at_limit: "The term is not exactly five years, which the text may forbid"
rule_survival_single_premium: "Survival benefits are not bought with a single premium"
rule_survival_ratio: "Survival benefits average at most 20% of the death benefit"
rule_survival_without_cover: "Each year with a survival benefit has a death benefit"
rule_surrender_charge: "A surrender charge of at least 1% in each of years 1 to 6"
rule_early_cash_bonus: "No bonus in cash or on deposit in years 1 to 6"
rule_child_bonus: "Not sold below age 16, where the bonus must offset premiums"
rule_waiting_period: "A waiting period of at most 90 days"
rule_long_waiting_period: "No waiting period of 31 to 90 days, which only cancer and critical illness may have"
rule_unlimited_claims: "Claims that recur have a lifetime limit, or premiums must be adjustable"
rule_lapses_with_short_pay: "No lapses in pricing with under ten years of premiums"
rule_annuity_deferral: "The annuity is deferred for at least six years"
rule_annuity_surrender_charge: "The annuity has a surrender charge of at least 1% in each of years 1 to 6"
rule_discount_within_loading: "The discount is within the loading, in every band"
rule_single_premium: "A single premium is at most the largest death benefit"
rule_single_premium_some_years: "A single premium is at most every year's death benefit"
rule_loading_not_negative: "The gross premium is at least the net premium"
rule_modal_factors: "The usual modal factors, or an actuarial note"
about_waiting_period: "Benefits: {items}."
about_long_waiting_period: "Benefits: {items}."
about_unlimited_claims: "Benefits: {items}."
at_sums_assured: "At these sums assured: {items}."
about_modal_factors: "Factors that differ: {items}."
lapse_comparison: "Premiums with and without lapses (point 86)"
lapse_comparison_basis: "First yearly premiums for {sum_assured} assured. With lapses, as filed. Without them, the policy value is paid on surrender, and the benefits and the loading or expenses are the same."
net_with_lapses: "Net, with lapses"
gross_with_lapses: "Gross, with lapses"
net_without_lapses: "Net, without"
gross_without_lapses: "Gross, without"
cash_value_when_paid: "Cash value when fully paid"
gross_change: "Gross is higher by"
no_price_without_lapses: "Where a figure is missing, no premium pays for the benefits without lapses."
disclosure_ratios: "Disclosure ratios"
disclosure_basis: "The guaranteed cash value and survival benefits so far, over the premiums paid so far, accumulated at {rate}. The ages are 5, 35 and 65, or the nearest that are sold."
year_number: "Year {year}"
holds_in_years: "years {first}-{last}: {figure}"
