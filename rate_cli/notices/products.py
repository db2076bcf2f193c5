"""Warnings about a spec, its tables and its pricing."""

from rate_cli.notices.kind import Kind

_IN_CELLS = ", in {count} of {cells} cells; first for {first}."

KINDS: dict[str, Kind] = {
    "allowance_negative": Kind("{product}: the first-year allowance is negative, and is kept so" + _IN_CELLS),
    "amounts_not_scaled": Kind(
        "{product} has amounts that do not scale with the sum assured, and they stay as written."
    ),
    "definition_unused": Kind("{place}: {name} is defined but never used."),
    "figures_unread": Kind(
        "{place}: these figures are outside the table, and are not read. Move them under its header, or delete them.",
        bars_pass=True,
    ),
    "gross_below_net": Kind("{product}: {when}the gross premium is below the net premium" + _IN_CELLS),
    "lapses_after_last_premium": Kind(
        "{product} is priced with lapses after the last premium, which lower its premium and its reserve. A paid policy"
        " with no cash value has no reason to lapse. To price without them, write the rates like if(t >= ppp, 0, 2%)."
    ),
    "loading_varies": Kind("{product}: the loading varies by policy year, so the gross premium does too."),
    "no_expenses": Kind(
        "{product} states no expenses, so its whole loading counts as profit. Add `expenses` to the spec."
        " If there are none, write `expenses: []`.",
        bars_pass=True,
    ),
    "no_lapse_rates": Kind("{path} gives no lapse rates, so {outcome}."),
    "no_maturity_benefit": Kind(
        "{product}: the death benefit rests on the policy value, and there is no maturity benefit, so the cover falls"
        " in the last year. If the contract has a 祝壽保險金, add it as a maturity benefit."
    ),
    "no_paid_up_amounts": Kind("No reduced paid-up amounts are given. {error}"),
    "no_ultimate_rates": Kind(
        "{place}: it has no ultimate rates, so those of policy year {year} are taken as ultimate."
    ),
    "on_additions_unsaid": Kind(
        "{place}: the spec does not say whether additions earn the dividend scale too. A command that needs the bonus"
        " stops until it has `on_additions: true` or `on_additions: false`."
    ),
    "open_age_group": Kind("{file}: the row for {age}+ stands for all later ages, so all are taken to die at {age}."),
    "order_of_powers": Kind(
        "{place}: as in a spreadsheet, -a^b is (-a)^b and a^b^c is (a^b)^c. Add brackets to be sure."
    ),
    "outside_table": Kind("{place}: these figures are outside the table, and are not read."),
    "paid_below_net": Kind("{product}: {when}the discount takes the premium paid below the net premium" + _IN_CELLS),
    "rate_above_pricing": Kind("--rate is above the pricing rate, {pricing_rate:z.2%}."),
    "renewed_yearly": Kind("{product} is renewed yearly and has no long-term reserve, so {what}."),
    "reserve_below_cash_value": Kind("{product}: the reserve is below the cash value" + _IN_CELLS),
    "reserve_left_out": Kind("{place}: {cause}, so the reserve is left out. {fix}"),
    "rounding_inexact": Kind(
        "{product}: with round(), no amounts agree exactly with the values that they lead to, in {count} of {cells}"
        " cells. There the amounts are those solved without it, rounded."
    ),
    "rows_after_day": Kind("{count:,} rows are after {day}, and are left out."),
    "sex_without_rates": Kind("{file}: it has figures for {sex}s, but no {function} for them."),
    "single_premium_mode": Kind("A single premium is paid at once, so --mode changes only the other payment periods."),
    "table_closed": Kind("{table} ends at age {age} with a rate below 1; for whole life it is taken as 1 there."),
    "unisex_table": Kind("{place}: the table has one set of rates, which is used for both sexes."),
}
