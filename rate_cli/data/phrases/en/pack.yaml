# Findings, shared by the screen and the filing pack
list_of_two: "{first}; {second}"
rate_at_ages: "{rate} at ages {low}-{high}"
table_published: "{name} table"
table_reported: "{name} reported table"
edition_reported: "The {currency} rates of {name} are reported, not taken from the regulator's own table, so confirm them before you file."
rate_probably_ended: "The rule that sets this reserve rate very probably ended with the table of 2025, since policies issued from 2026 are reserved at current rates under IFRS 17. For a new product, the durations and the rate are for reference. Ask the Insurance Bureau before you file them."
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
dv_undecided: "Nothing that was tested fails, but part of the experience was not tested."
dv_breach: "DV is above 14% in policy year {years}."
dv_low: "Persistency is below 70% in policy year {years}."
dv_breach_duty: "The breach makes D3 due. If D3 calls for a higher reserve, file a plan to strengthen it."
dv_low_duty: "Low persistency calls for an explanation and remedies to be filed. The regulator may act under article 149 of the Insurance Act."
dv_waiver: "This is waived where the cause is industry-wide. That is the actuary's call."
dv_probably_ended: "This review very probably stopped being a duty on 1 January 2026. Ask the Insurance Bureau before you file anything."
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
