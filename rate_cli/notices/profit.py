"""Warnings about the profit test and surplus."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {
    "cells_not_valued": Kind(
        "{product}: only the representative cells are tested, as others cannot be valued: {cause}. For a pass, complete"
        " the spec, or choose the cells with --age or --mix.",
        bars_pass=True,
        in_files="{product}: only the representative cells are tested, as the spec cannot value all the others.",
    ),
    "curve_tail": Kind(
        "{path}: its last two tenors set a forward rate of {forward:z.2%} for the {years:.0f} years after {tenor:g},"
        " where the spot rate is {spot:z.2%}. Add longer tenors, or correct the last two."
    ),
    "earned_rate_replaced": Kind("{path} gives the earned rate for every year, in place of --earned-rate."),
    "expenses_partly_given": Kind(
        "{product} has no `expenses`, so only those in {path} are counted. Add `expenses` to the spec, or"
        " `expenses: []` if there are no others.",
        bars_pass=True,
    ),
    "lapses_unstated": Kind(
        "{product} states no lapse rates, so the test takes no policy to lapse. Add `lapse` under `decrements`."
        " If none lapse, write `lapse: 0`.",
        bars_pass=True,
    ),
    "loading_counts_as_gain": Kind(
        "{product} has no acquisition, maintenance or collection expense, so its whole loading counts as gain."
    ),
    "mix_of_other_products": Kind("{file}: the rows of {others} are left out, as they are not of {product}."),
    "no_target_premium": Kind(
        "No premium was found that reaches a margin of {margin:z.2%} in {cells}. Give a lower --target-margin.",
        bars_pass=True,
    ),
    "nobody_dies": Kind(
        "{path}: the mortality ratio is zero in policy year {years}, so nobody dies then. Give the expected ratio.",
        bars_pass=True,
    ),
    "reserve_out_of_scale": Kind(
        "{path}: for the sum assured that it states, its reserves are {ratio:,.3g} times the {what}."
    ),
    "verdict_rests_on_tail": Kind(
        "{path} ends at {tenor:g} years, and the verdict rests on the rates after that. In {where}, the margin at issue"
        " has one sign at the last forward rate of {forward:z.2%}, and the other at the last spot rate of {spot:z.2%}."
        " Add longer tenors, up to {years} years.",
        bars_pass=True,
    ),
}
