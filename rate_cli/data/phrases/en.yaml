# Findings, shared by the screen and the filing pack
list_of_two: "{first}; {second}"
rate_at_ages: "{rate} at ages {low}-{high}"
table_published: "{name} table"
table_reported: "{name} reported table"
edition_reported: "The {currency} rates of {name} are reported, not taken from the regulator's own table, so confirm them before you file."
d_is_d1: "D1 - D2 = {gap}, which is not over 10, so D = D1, in the bucket {bucket}."
d_is_d2: "D1 - D2 = {gap}, which is over 10, so D = D2, in the bucket {bucket}."
d_exempt: "The D1 - D2 test does not apply to this product, so D = D1, in the bucket {bucket}."
protection_applies: "The benefits meet the definition of specified protection (特定保障型), so the product is exempt from that test and from the lapse review."
protection_claimed: "The spec claims specified protection (特定保障型), so the product is taken to be exempt from that test and from the lapse review."
protection_declined: "The benefits in the spec meet the definition of specified protection (特定保障型). The spec says `specified_protection: false`, so the ordinary rules are applied."
uplift_unclaimed: "No uplift is added. With `specified_protection: true`, the product could claim up to {uplift}."
designed_before_2018: "The product was designed in {year}, and that test is for designs from 2018."
band: "Ages {low}-{high} take the row {row} of the {table}: {rate}."
band_uplift: "Specified protection adds {uplift}."
band_uplift_limited: "This edition allows no more than {uplift}."
band_capped: "The pricing rate caps it at {rate}."
payout: "In payment the annuity takes the row PPP >= 6, capped at the pricing rate: {rate}."
payout_type_a: "If it is of type A, in payment it takes the row PPP >= 6, capped at the pricing rate: {rate}."
own_rules: "This kind of product has reserve rules of its own, which are not applied here."
ages_moved: "Ages outside the issue ages move to the nearest inside: {moves}."
age_35_moved: "The rule says this of 5 and 65 only; 35 is moved the same way."
margin_lower: "D is {years} years above the bucket's edge at {edge}."
margin_upper: "D is {years} years below the bucket's edge at {edge}."
limit_under: "D1 - D2 is {years} short of 10."
limit_over: "D1 - D2 is {years} past 10."
lapse_trigger: "At {multiple} times the filed lapse rates, the rate becomes {rate}."
no_lapse_trigger: "No multiple of the filed lapse rates from 0 to {most} changes the rate."
dv_passes: "Both tests are met. Record the result in the actuarial memorandum."
dv_breach: "DV is above 14% in policy year {years}."
dv_low: "Persistency is below 70% in policy year {years}."
dv_breach_duty: "The breach makes D3 due. If D3 calls for a higher reserve, file a plan to strengthen it."
dv_low_duty: "Low persistency calls for an explanation and remedies to be filed. The regulator may act under article 149 of the Insurance Act."
dv_waiver: "This is waived where the cause is industry-wide. That is the actuary's call."
dv_exempt: "For information only: {reason}."
exempt_specified_protection: "specified protection products are not reviewed"
exempt_universal_life: "universal life is not reviewed"
exempt_interest_sensitive_annuity: "interest-sensitive annuities are not reviewed"
exempt_before_2018: "the review covers issue years from 2018"
exempt_not_a_main_product: "the file marks this cohort as not reviewed"
d3_information: "D3 = {d3}, for information only. The rate stands."
d3_same_bucket: "D3 = {d3} stays in the bucket {bucket}, so the rate stands."
d3_no_edition: "D3 = {d3} moves the bucket from {old_bucket} to {bucket}. The rates of {year} need --edition."
d3_bucket: "D3 = {d3} picks the bucket {bucket}."
d3_falls: "In the {table} the rate falls from {old} to {new}."
d3_stays: "In the {table} the rate stays at {old}."
d3_part_of_year: "The bucket was {old_bucket}, and the rates of policies issued before {start} need --edition."
d3_year_assumed: "The file gives no issue year, so {year} is taken."
lapse_method: "Observed years follow persistency by {basis}. Later years {later}."
lapse_multiple: "The multiple is {multiple}."
lapse_multiple_high: "The multiple is {multiple}. It is over {limit}, so D3 rests largely on this assumption."
lapse_certain: "Scaling takes a rate to 100%."
lapse_by_cell: "They differ by sex or age; the longest cell's are listed."
later_scaled: "are the filed rates, scaled by observed over filed"
later_continued: "continue the last observed rate"
later_filed: "are the filed rates"
later_given: "are as the user gave them"
basis_count: count
basis_premium: premium
observed: observed
assumed: assumed

# The filing pack
title: Liability duration and reserve interest rate
summary: Summary
assumptions: Assumptions
assumption: Assumption
review: Lapse review
sources: Sources
version: Tool version
edition: Edition
file: File
product: Product
currency: Currency
kind: Kind
kind_life: life
kind_health: health
kind_accident: accident
kind_annuity: annuity
kind_universal_life: universal life
kind_interest_sensitive_annuity: interest-sensitive annuity
issue_ages: Issue ages
term: Term
for_life: whole life
n_years: "{years} years"
to_age: "to age {age}"
single_premium: single
sum_assured: Sum assured
pricing_rate: Pricing rate
mortality: Mortality
lapse: Filed lapse rate
lapse_basis: Lapse basis
dependent: dependent
independent: independent
in_pricing: "{basis}, counted in pricing"
method: Policy value method
method_net_level: net level
method_fpt: full preliminary term
method_whole_life_20: 20-pay whole life modified
method_endowment_25: 25-year endowment modified
method_endowment_20: 20-year endowment modified
method_adjusted_premium: adjusted premium
premium: Gross premium
loaded: "net / (1 - {loading})"
pattern: Premium pattern
cash_value: Cash value
policy_value: Policy value
benefit: Benefit
event: Event
amount: Amount
conditions: Conditions
death: death
survival: survival
maturity: maturity
annuity: annuity
incidence: incidence
surrender: surrender
paid_at: Paid at (share of year)
in_years: "years {low}-{high}"
every: "every {step}"
at_ages: "ages {low}-{high}"
at_year_end: paid at the year's end
at_rate: "rate {rate}"
terminates: ends the policy
not_guaranteed: not guaranteed
instalments: "{count} instalments"
guaranteed_years: "guaranteed for {count} years"
instalment_value: Value of instalments
instalment_delay: Their delay x value
ppp: PPP
bucket: Bucket
rate: Reserve rate
table_rate: Table rate
uplift: Uplift
in_payment: in payment
reasons: The D1 - D2 review and the rate
margin: Margin
cells: The cells
cell: Cell
male: male
female: female
aged: "{sex} {age}"
average: Average
published_table: "Published table, {currency} {year}"
reported_table: "Reported table, {currency} {year}"
issue_year: Issue year
policy_year: Policy year
age: Age
basis: Basis
expected_lapse: Expected lapse rate
expected: Expected persistency
actual: Actual persistency
dv_test: DV <= 14%
low_test: Persistency >= 70%
met: met
not_met: NOT MET
d3_lapses: Lapse rates for D3
d3_lapse: D3 lapse rate
d3_rate: Rate after D3
in_table: "{what}, {table}"
source: Source
line_14: 14% below expected
chart_flows: "Present value of the cash flows ({cell})"
chart_values: "Policy and cash values ({cell})"
chart_persistency: Expected and actual persistency
present_value: Present value
value_column: value
formula_column: formula
colour_key: "Blue figures are values; black ones are live formulas."
as_priced: "Benefit amounts and cash values are values, as priced: changing a rate here does not reprice them."
static_text: "The sentences below describe the figures as ratecli computed them, and do not follow changes."
death_rate: Mortality rate
claim_rate: "Rate: {name}"
exits: Exits but lapse
may_lapse: May lapse
amount_of: "Amount: {name}"
cost_of: "Cost at start: {name}"
in_guarantee: "In guarantee: {name}"
rest_of: "Rest of guarantee: {name}"
delay_of: "Its delay x value: {name}"
discount: Discount to issue
cost: Benefit cost
timed_cost: Time x cost
lapses: Lapses
in_force: In force
timed_value: Time x PV

# Bonuses
definition: Name
meaning: Stands for
declared_rate: Declared rate
bonus_scale: Dividend scale
bonus_option: Use of the bonus
additions: paid-up additions
cash: cash
accumulate: left on deposit
from_file: "file {file}"
file_per: "file {file}, per {per} assured"
bands_by: "by {what}: {bands}"
bands_comma: ", "
key_t: policy year
key_age: attained age
key_issue_age: issue age
key_ppp: PPP
key_term: term
key_sex: sex
by_year: "by policy year: {items}"
by_year_on: "{item} from then on"
bonus_note: Bonuses and other benefits that are not guaranteed count in D3 only.
option_code: "Option (1 additions, 2 cash, 3 deposit)"
unit_value: Value of the paid-up policy, A
bonus_declared: Bonus, B
bonus_additions: Additions, Z
bonus_fund: Fund on deposit, F
bonus_cash: Bonus paid in cash
on_additions: "{name}, paid-up policy"
on_surrender: Total on surrender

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

# Names in formulas
name_t: the policy year
name_age: attained age at the year's start
name_issue_age: the issue age
name_term: the term, in years
name_ppp: the payment period, in years
name_sum_assured: the sum assured
name_pricing_rate: the pricing rate
name_premium: the year's gross premium
name_premiums_paid: gross premiums to date
name_policy_value: the policy value at the year's end
name_opening_policy_value: the policy value at the end of the year before

# The yearly review
memorandum_title: "Yearly lapse review"
review_basis: "Policy records as at {day}, reviewed under point 6 (point 7 for CNY) of the reserve-rate formula with ratecli {version}."
cohorts_summary: "Cohorts that need action: {actions} of {reviewed} under review, among {cohorts} in the book."
outside_review: "Cohorts outside the review that would fail a test, for information only: {count}."
needs_action: "What needs action"
untested_duty: "It is due for review, but has no spec to be tested against. Add its spec."
verdict_breach: "DV above 14%"
verdict_low: "below 70%"
verdict_no_spec: "no spec"
verdict_too_young: "before month 13"
top_up_is: "The top-up is {currency} {amount}: {reserve} of reserve, and {deficiency} of deficiency reserve."
top_up_if_as_filed: "If later years lapsed as filed, D3 would be {d3}, in the bucket {bucket}, and the top-up {currency} {amount}."
cohort_title: "Issued {year}, PPP {ppp}"
all_periods: "all"
amounts_in: "Amounts are in {currency}."
in_force_on: "In force on {day}"
all_in_twd: "All, in TWD"
exchange_rates: "TWD per unit: {rates}."
no_reserve_from_2026: "Policies issued from 2026 are reserved under IFRS 17, so only their policy and cash values are here."
premium_share: "Share of first-year premium"
largest_dv: "Largest DV"
reviewed: "Reviewed"
yes: "yes"
no: "no"
contents: "Contents"
all_cohorts: "Every cohort"
all_products: "Every product in force"
every_row: "Every row of the policy file"
for_persistency: "For persistency"
for_valuation: "For the valuation"
all_rows: "All rows"
total_policies: "Policies"
total_paid_up: "of which paid-up"
total_extended_term: "of which extended term"
total_ended_with_payments_due: "of which ended, still paying"
total_without_reserve: "of which have no reserve here"
total_reserve: "Reserve"
total_payments_due: "of which payments still due"
total_deferred_premium: "Deferred premiums"
total_deficiency_reserve: "Deficiency reserve"
total_extra_reserve: "of which reserve"
total_total_top_up: "D3 top-up"
total_total_top_up_if_as_filed: "Top-up if later years as filed"
total_extra_deficiency_reserve: "of which deficiency reserve"
total_policy_value: "Policy value"
total_cash_value: "Cash value"
total_policy_loan: "Policy loans"
total_lapsed: "Lapsed, and may be reinstated"
total_lapsed_cash_value: "Their cash value, not in the totals"
reconciliation: "Beside the company's figures"
gap_is: "A gap is ratecli's figure less the company's, in the product's currency."
compared: "Compared"
beyond_tolerance: "Beyond tolerance"
largest_gap: "Largest gap"
tolerance: "Tolerance"
agrees: "agrees"
differs: "DIFFERS"
own_lacking: "{figure}: {count} policies have the company's figure, and none here."
own_blank: "{figure}: the company gives none for {count} policies in force."
all_years: "all"
own_figure: "Company"
our_figure: "ratecli"
gap: "Gap"
policy_id: "Policy"
largest_gaps: "The largest gaps"
what_they_share: "What the {count} that differ share"
beyond_with_it: "Differ"
compared_with_it: "Of all that have it"
nothing_shared: "Nothing in the file sets them apart from policies that agree."
trait_status: "Status"
trait_payment_mode: "Payment mode"
trait_sex: "Sex"
trait_ppp: "PPP"
trait_product: "Product"
trait_issue_age: "Issue age"
trait_issue_year: "Issue year"
trait_policy_year: "Policy year"
trait_additions: "Has additions"
trait_policy_loan: "Has a loan"
trait_arrears: "In arrears"
row_used: "Used"
row_rejected: "Rejected for a fault"
row_not_issued: "Issued after the day"
row_ended: "Ended by the day"
row_no_spec: "No spec for the product"
row_past_term: "Active but past its term"
row_ran_out: "Converted cover has run out"
row_nothing_bought: "Converted, but the spec gives no benefit for it then"
row_untested: "Month 13 not yet reached"
row_ended_early: "Died, disabled, cancelled or matured before month 13"
with_term: "{ppp} (term {term})"

# Claims, parts and accounts
waiver: waiver of premium
waived: "Already waived: {name}"
per_year: "{count} a year"
claim_ends: "yearly chance that the claim ends {rates}"
lifetime_limit: "lifetime limit {limit}"
limit_of: "Lifetime limit: {name}"
used_of: "Expected to date: {name}"
name_claims_paid: expected claims of earlier years that did not end the policy
instalment_sheet: Instalments
years_after_claim: Years after the claim
claim_end_rate: Yearly chance that it ends
claim_lasts: Chance that it has lasted
all_instalments: All instalments
of_part: "{what} ({part})"
in_part: "part {part}"
priced_with_lapses: Priced with lapses
not_lapsed: Share not lapsed
loading: Loading
the account: the account
the annuity bought: the account over the annuity factor
account_rate: Declared rate on the account
annuity_from: First annuity payment
from_age: "at age {age}"
from_year: "in policy year {year}"
payout_rate: Payout rate
payout_table: Payout table
payout_account: "In payment the annuity takes the row PPP >= 6, capped at its payout rate: {rate}."

# Expenses and the profit test
from_expenses: "pays for benefits and expenses"
expense_named: "Expense: {name}"
per_premium: "{amount}, of the premium"
per_policy: "{amount}, per policy"
per_sum_assured: "{amount}, of the sum assured"
per_mean_in_force: "{amount}, of the mean sum assured in force"
per_claim: "{amount}, per claim"
profit_test: "Profit test"
profit_flows: "Profit by year"
cell_with_ppp: "{cell}, {ppp}"
mean_of_mix: "Sales mix"
plain_figure: "{figure}"
by_year_from: "{figures} (see {file})"
earned_rate: "Earned rate"
discount_rate: "Risk discount rate"
morbidity: "Morbidity"
expenses: "Expenses"
group_acquisition: "Acquisition expense"
group_maintenance: "Maintenance expense"
group_collection: "Collection expense"
as_in_pricing: "as priced"
of_priced: "{figure} of priced"
as_filed: "as filed"
as_below: "as below"
of_below: "{figure} of those below"
none: "none"
reserve_held: "Reserve held"
statutory_of: "statutory with any deficiency reserve, at the rates of {name}"
spot_curve: "Spot curve"
risk_adjustment: "Risk adjustment"
of_outgo: "{figure} of the value of benefits and expenses"
sales_mix: "Sales mix"
npv: "NPV"
npv_change: "Change in NPV"
profit_margin: "Margin"
irr: "IRR"
break_even: "Break-even"
csm_or_loss: "CSM / -loss"
best_estimate: "Best estimate"
change: "Change"
shock_earned_rate: "Interest {change} points"
shock_mortality_ratio: "Mortality {change}%"
shock_morbidity_ratio: "Morbidity {change}%"
shock_lapse: "Lapses {change}%"
shock_expense_ratio: "Expenses {change}%"
sensitivities_of: "Sensitivities ({cell})"
premium_for: "For a margin of {margin}"
no_curve: "No spot curve is given, so there is no CSM."
cells_lose: "There is a loss at issue in {count} of {cells} cells."
no_cell_loses: "No cell has a loss at issue."
mix_loses: "The mix has a loss at issue, as do {count} of its {cells} cells."
mix_has_csm: "The mix has no loss at issue; {count} of its {cells} cells have one."
no_irr: "There is no IRR unless the signature begins with a loss, and some rate makes the NPV zero."
profit_scope: "This tests a policy at issue, on the assumptions listed. It is not IFRS 17 accounting."
flow_premium: "Premium"
flow_expenses: "Expenses"
flow_benefits: "Benefits"
flow_surrenders: "Surrenders"
flow_interest: "Interest"
flow_reserve_increase: "Reserve increase"
flow_profit: "Profit"
flow_signature: "Signature"
chart_signature: "Profit signature ({cell})"
chart_running_total: "Discounted running total"

# Premiums as they are charged, and yearly renewal
key_sum_assured: "sum assured"
premium_discount: "Premium discount"
modal_factors: "Modal factors"
semiannual: "half-yearly"
quarterly: "quarterly"
monthly: "monthly"
waiting_days: "waiting period of {count} days"
scale_on_additions: "Additions earn the scale"
name_initial_policy_value: "the last year's policy value plus this year's modified net premium"
renewal: "Renewed yearly"
method_renewed: "none: each year pays for itself"
exempt_renewed_yearly: "a policy that is renewed yearly is not reviewed"
rule_not_for_renewals: "does not apply to a policy that is renewed yearly"
renewals_have_no_rate: "It is renewed yearly and has no long-term reserve, so no duration, reserve rate or lapse review applies."
renewals_have_no_rules: "It is renewed yearly, so the corridor and article 119 do not apply."
renewals_in_force: "Policies that are renewed yearly have an unearned premium, and no reserve rate."
margin_counts_renewals: "The margin counts every renewal, and a lapse is a policy that is not renewed. One year's contract alone may earn less."
total_unearned_premium: "Unearned premiums"

# Expenses at issue, reserves that are given, and the break-even volume
at_issue_premium: "{amount} of the first premium, at issue"
at_issue_policy: "{amount} a policy, at issue"
at_issue_sum_assured: "{amount} of the sum assured, at issue"
holds_in_year: "year {first}: {figure}"
each_its_own: "year by year"
as_given: "as given: {figures}"
fixed_cost: "Fixed cost of the product"
break_even_volume: "Break-even volume"
break_even_policies: "Policies to break even"
break_even_premium: "Their first-year premium"
no_break_even: "No volume covers the fixed cost where the NPV is not positive."
lower_irr: "The IRR is the highest of several rates that make the NPV zero, so go by the NPV, for {cells}."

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

# Fans
fan_band: "{low}% to {high}%"
fan_mean: mean
fan_median: median

# The cash-flow test
cash_flow_test: Cash-flow test
cf_fund: PPP {ppp}
cf_passes: "PASSES, {fund}: CTE65 at year {year} is {cte65}, above zero by {margin} of the first premium."
cf_fails: "FAILS, {fund}: CTE65 at year {year} is {cte65}, short of zero by {margin} of the first premium."
cf_with_error: "{verdict} Its standard error is {error}."
cf_basis: In {currency} per {policy}, not discounted. CTE65 is the mean of the lowest 35% of {count} surpluses.
cf_per_policy: policy issued of {size} assured
cf_per_mix: mean policy issued
cf_not_regulators: These scenarios come from Vasicek's model, and are not the regulator's.
cf_surplus: Surplus
cf_lowest: Lowest
cf_percentile: Percentile {share}
cf_mean: Mean
cf_below_zero: Share of scenarios below zero
cf_borrowing: Scenarios that borrow
cf_at_face: CTE65 with bonds at face value
cf_movements: What each movement costs
cf_as_tested: As tested
cf_fixed_lapse: With the filed lapses
cf_fixed_declared_rate: With the spec's fixed declared rate
cf_fixed_dividend_multiple: With the dividends as illustrated
cf_fixed_all: With nothing moving
cf_cost: Cost of the movement
cf_cause_lapse: "{fund}: it would pass with the filed lapses. Look at the surrender charges, the bonds' terms and how fast the declared rate follows the market."
cf_cause_declared_rate: "{fund}: it would pass at the spec's fixed declared rate. The formula gives away more than the assets can bear."
cf_cause_dividend_multiple: "{fund}: it would pass with the dividends as illustrated. The formula raises them by more than the assets can bear."
cf_cause_all: "{fund}: it would pass only with nothing moving, so the movements fail it together."
cf_cause_none: "{fund}: it fails with nothing moving too. In the worst scenarios the assets do not earn the guarantees, the bonus and the expenses."
cf_new_york: New York 7
cf_scenario: Scenario
cf_scenarios: Scenarios
cf_yields: Yields
cf_new_york_1: level
cf_new_york_2: up 0.5% a year for 10 years
cf_new_york_3: up 1% a year for 5, then back
cf_new_york_4: up 3% at once
cf_new_york_5: down 0.5% a year for 10 years
cf_new_york_6: down 1% a year for 5, then back
cf_new_york_7: down 3% at once
cf_floored: Yields fall by at most half the starting five-year yield
cf_not_floored: Yields fall with no limit
cf_others: Named scenarios, not counted in CTE65
cf_more_others: The other {count} are in the CSV and JSON of `ratecli cashflow`.
cf_asset_mix: The mean asset mix at market value, at each year's end
cf_class: Asset class
cf_share: New money
cf_earns: Earns
cf_bond: "{curve} {term}-year yield + {spread}, less {default_cost} for defaults and {hedge_cost} for hedging"
cf_from_file: The first {count} of the {total} in {file}
cf_from_vasicek: "{count} from Vasicek's model: a = {a}, b = {b}, sigma = {sigma}, starting at {start_rate}, seed {seed}"
cf_cells: Cells
book_yield: Book yield
cf_fixed: fixed
cf_own_rate: The spec's fixed declared rate
cf_dividend_multiple: Dividend multiple
cf_lapse_rate: Lapse rate
cf_base_lapse: Filed lapse rates
cf_claims: Mortality and morbidity
cf_reserve: The policy value, with any additions and deposits
cf_reading: The rule does not name the quantity that is tested. It is read as cash and assets at market value, less the reserve.
cf_left_out: Bond calls, unhedged currency, rebalancing, tax and capital are left out.
cf_tail: lowest 35%
cf_rest: the rest, with the top 1% in one bar
cf_chart_surplus: Surplus at year {year}, {fund}
cf_fitted_to: fitted to {file}
cf_warn_formula_left_out: There is no `{name}` formula. The rule asks for one that moves.
cf_warn_few_scenarios: CTE65 rests on {count:,} scenario(s), and the rule asks for 1,000.
cf_warn_no_expenses: No expenses are counted.
cf_warn_verdict_differs_at_face: "{product}: bonds at face value give the other verdict."
cf_warn_verdict_within_error: "{product}: CTE65 is within two standard errors of zero."
cf_warn_illustrated_scale_fails: "{product}: it fails with the dividends as illustrated, which the rule asks to pass too."
cf_warn_fund_borrows: "{product}: the fund borrows in {count:,} scenario(s), where the formulas follow the loan's rate."
cf_warn_formula_never_moves: "{product}: `{name}` is the same in every scenario."
cf_warn_return_unlikely: "{product}: {name} returns {rate:.0%} a year on average."
cf_warn_declared_rate_negative: "{product}: the declared rate falls to {rate:.2%}."
cf_warn_no_lapse_shock: "{product}: the filed lapses do not rise in the first year with no surrender charge, as the rule asks."
cf_warn_file: Reading the scenarios raised warnings, which `ratecli cashflow` shows.
cf_one_year: one-year cover
