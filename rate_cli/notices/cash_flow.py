"""Warnings about the cash-flow test."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {
    "declared_rate_negative": Kind(
        "{product}: the declared rate falls to {rate:.2%}, so what is saved shrinks. Give it a floor."
    ),
    "definition_hides_name": Kind("{place}: {name} means the spec's own definition here, and not the test's."),
    "failure_within_error": Kind(
        "{product}: CTE65 fails by less than two standard errors, so another seed may give the other verdict."
    ),
    "few_scenarios": Kind("CTE65 rests on {count:,} scenario(s), and the rule asks for 1,000.", bars_pass=True),
    "formula_left_out": Kind(
        "{place}: with no `{name}` formula, the {what} stays fixed. The rule asks for one that moves."
        " Add a formula. To keep it fixed by choice, {choice}.",
        bars_pass=True,
    ),
    "formula_never_moves": Kind(
        "{product}: `{name}` is the same in every scenario. Check the formula's units and limits."
    ),
    "formula_unused": Kind(
        "{place}: {product} has no {what}, so `{name}` is not used. Add the `bonus`, or remove the formula.",
        bars_pass=True,
    ),
    "fund_borrows": Kind(
        "{product}: the fund borrows in {count:,} scenario(s), where the formulas follow the loan's rate."
    ),
    "hedge_cost_low": Kind(
        "{product}: the `hedge_cost` of {name} is {cost:.2%}. A full hedge costs about the gap between the one-year"
        " yields, which is {gap:.2%} in year 0."
    ),
    "no_lapse_shock": Kind(
        "{product}: the test's lapse rate does not rise when the surrender charge ends, for {where}."
        " The rule asks for more lapses in that year."
    ),
    "return_riskless": Kind("{product}: {name} earns more than any yield in year 0, and its volatility is zero."),
    "return_unlikely": Kind("{product}: {name} returns {rate:.0%} a year on average. Check the formula's units."),
    "scenarios_like_months": Kind(
        "{path}: its {steps} steps are taken for years. If they are months, keep every twelfth."
        " If they are years, say so with --units year=years.",
        bars_pass=True,
    ),
    "scenarios_start_apart": Kind("{path}: the scenarios start from different curves. Year 0 is the day of issue."),
    "scenarios_tiny": Kind(
        "{path}: the figures of {items} are far below the others. They are used as written.",
        in_files="{path}: the figures of some year, tenor or scenario are far below the others.",
    ),
    "verdict_differs_at_face": Kind(
        "{product}: with bonds at face value CTE65 is {cte65:z,.2f}, which gives the other verdict."
    ),
    "verdict_within_error": Kind(
        "{product}: CTE65 is within two standard errors of zero, so another seed may give the other verdict. {fix}",
        bars_pass=True,
    ),
}
