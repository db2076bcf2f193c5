"""Warnings about fitted models, simulation and pensions."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {
    "few_years": Kind("With {years} years the tests have little power: take each choice as tentative."),
    "interest_may_not_suit": Kind("{reasons} {advice}"),
    "lapses_may_not_suit": Kind(
        "The model's lapses may not suit this product: {reasons}. Scenarios e to g and the chances"
        " at the review rest on them. Add --centre to move their means onto the filed rates."
    ),
    "model_has_no_lapses": Kind("The model has no lapses, so the spec's rates are used on every path."),
    "months_filled": Kind("Months before the short rate starts are filled: {how}."),
    "not_stationary": Kind("{series} is not stationary even in differences; it is treated as I(1)."),
    "part_of_a_year": Kind("{series} for {years} rests on part of a year."),
    "rank_tests_differ": Kind("The trace test gives rank {rank}, which is used; the other gives {other}."),
    "shared_years_used": Kind("The fit uses {first} to {last}, the years that every column of {source} has."),
}
