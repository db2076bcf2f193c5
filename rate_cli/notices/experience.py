"""Warnings about an experience file and the lapse review."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {
    "basis_incomplete": Kind(
        "{cohort}: persistency by {basis} is missing from policy year {year}, so that basis is not tested there."
        " Fill it in, or test without it, with --column {basis}_persistency=none.",
        bars_pass=True,
    ),
    "issued_before_edition": Kind(
        "{cohort}: no edition covers policies issued before {start}, so their rate is not judged. Add their --edition.",
        bars_pass=True,
    ),
    "later_lapses_high": Kind(
        "{cohort}: D3 multiplies the later filed lapse rates{how}, and rests largely on that assumption."
        " Compare it with --later-lapses filed."
    ),
    "later_years_untested": Kind("{cohort}: policy years after 7 are not tested."),
    "no_persistency_yet": Kind("{place}: no persistency yet, so it is not tested."),
    "no_product_named": Kind(
        "{path} names no product, so its rows are applied to every spec. For a pass, add a product column.",
        bars_pass=True,
    ),
    "no_project_product": Kind("{path} names none of the project's products. For D3, give --product."),
    "not_yet_known": Kind("{cohort}: persistency from month {month} could not be known on {day}, and is passed over."),
    "product_has_no_rows": Kind("{path} has no rows for {product}, so it is not reviewed."),
    "products_have_no_rows": Kind(
        "These products have no rows in the experience file, and are not reviewed: {listed}."
    ),
}
