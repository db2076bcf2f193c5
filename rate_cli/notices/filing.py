"""Warnings about durations, the filing rules, rate books and comparisons."""

from rate_cli.notices.kind import Kind

_FINDING = "{finding}, in {count} of {cells} cells; {by} for {worst}."
_SAMPLED = "{product} does not run in every cell, so the filing rules were tested in the representative cells only."

KINDS: dict[str, Kind] = {
    "bands_untested": Kind(
        "{product} has terms that change with the sum assured, but its premium is a plain amount, so the rules were"
        " tested at {sum_assured:,.15g} assured only. Give the premium as a rate, like `4.6% * sum_assured`, or as a"
        " file with `per`.",
        bars_pass=True,
    ),
    "benefit_never_paid": Kind("{place}: the benefit '{benefit}' is never paid; check its ages, years and amount."),
    "benefit_recurs": Kind(
        "{place}: the {event} benefit '{benefit}' recurs. The rule allows a specified protection product only a"
        " longevity benefit (祝壽保險金), from age {age}. The uplift is applied here, but may be refused."
    ),
    "bonus_never_declared": Kind("{place}: no bonus is ever declared; check its rate or scale."),
    "figures_blank": Kind(
        "{path}: {column} is blank where the result has a figure, so it is not compared there: {count:,} (line"
        " {lines}). Fill it in, or compare without it, with --column {column}=none.",
        bars_pass=True,
    ),
    "lapse_in_pricing_unsaid": Kind(
        "{product} is health cover with no cash value, which is nearly always priced with lapses. Here it is not."
        " With `lapse_in_pricing: true`, {outcomes}. Write that key as true or false, under `{section}`."
    ),
    "nothing_to_compare": Kind("{path}: the result has no {column} to compare with line {lines}."),
    "own_reserve_rules": Kind("{product}: {kind} has reserve rules of its own, which are not applied here."),
    "rows_match_no_cell": Kind(
        "{path}: rows that match no cell, and are not compared: {count:,} (line {lines}). Check the spec's issue ages,"
        " payment periods and term. Or remove those rows, or choose the cells to compare with --age, --sex or --ppp.",
        bars_pass=True,
    ),
    "rule_fails": Kind("{product}: " + _FINDING + " Source: {source}."),
    "rule_for_actuary": Kind("{product}: for the actuary: " + _FINDING + "{doubt} Source: {source}."),
    "rules_sampled": Kind(_SAMPLED + " {error}", bars_pass=True, in_files=_SAMPLED),
}
