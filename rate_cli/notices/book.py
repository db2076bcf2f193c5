"""Warnings about policy records."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {
    "book_on_reported_editions": Kind(
        "The rates of {editions} are from reported editions, pieced together from the press and"
        " bulletins. They are not the regulator's own tables; supply those with --edition."
    ),
    "cohorts_without_spec": Kind(
        "These products are due for review, but have no spec to be tested against: {products}."
        " Add each spec with --product.",
        bars_pass=True,
    ),
    "exits_missing": Kind(
        "No policy ended in its first two years in {cohorts}. The extract may have lost policies that ended."
        " Export them too. If it has lost none, say so with --complete.",
        bars_pass=True,
    ),
    "fully_paid": Kind(
        "{count:,} rows are paid_up with no premium left to pay. They are fully paid, and have persisted."
    ),
    "fully_paid_unknown": Kind(
        "{count:,} paid_up rows of products with no spec are counted as reduced paid-up. If that code also stands for"
        " fully paid, give a ppp column, and for a period to an age also issue_age."
    ),
    "given_rate_capped": Kind("{product}, {year}: --rate is capped at the {cap}."),
    "instalments_not_valued": Kind(
        "A policy file does not show claims in payment on policies that stay in force, so the reserve is for future"
        " claims only: {products}."
    ),
    "issued_before_basis": Kind(
        "Policies were issued before {basis} came into use on {day}: {products}."
        " Give the earlier version of the product its own spec."
    ),
    "lapsed_not_valued": Kind(
        "{count:,} lapsed policies may be reinstated, but no spec covers them, so they have no cash value."
    ),
    "lapses_without_premium": Kind(
        "Every lapsed policy has an annual_premium of zero in {cohorts}, so the premium basis tests nothing there."
        " Give the premium that each had at issue, or test by count only, with --column annual_premium=none.",
        bars_pass=True,
    ),
    "lines_passed_over": Kind("{path}: passed over {lines}: notes, totals or headers."),
    "no_exchange_rate": Kind("There is no TWD total, as {currency} has no exchange rate. Add --fx {currency}=RATE."),
    "no_premium_column": Kind("With no annual_premium column, there is no premium basis and no review scope."),
    "no_product_column": Kind("{path} has no product column, so all its rows are taken as one product."),
    "nothing_tested": Kind(
        "No cohort under review has reached month 13 by {day}, so nothing was tested.", bars_pass=True
    ),
    "own_column_empty": Kind(
        "No policy could be compared in own_{column}. Fill it in, or leave it out with --column own_{column}=none.",
        bars_pass=True,
    ),
    "own_figure_blank": Kind(
        "{count:,} policies in force have no own_{column}, and are not compared. Fill in those cells.", bars_pass=True
    ),
    "own_figure_unmatched": Kind(
        "{count:,} policies have an own_{column}, and no reserve here to compare it with."
        " Give their rate with --rate YEAR=RATE, or clear those cells.",
        bars_pass=True,
    ),
    "own_figures_rejected": Kind(
        "{count:,} rejected rows may be in force or have the company's figures, and are not compared. Correct them.",
        bars_pass=True,
    ),
    "own_figures_skipped": Kind("{count:,} rows with the company's figures are not compared, as they have no spec."),
    "own_rules_not_reserved": Kind(
        "{product} has reserve rules of its own, so its policies have values but no reserve here."
        ' To reserve them as other products are, give --rate "{product}:YEAR=RATE".'
    ),
    "policies_left_out": Kind("{count:,} policies are not in the totals: {reason}."),
    "premium_differs": Kind(
        "In {count:,} rows annual_premium differs from the spec's premium by over {tolerance:.0%}:"
        " {products}. The figures use the spec's.",
        in_files="In {count:,} rows annual_premium differs from the spec's premium by over {tolerance:.0%}:"
        " {lines}. The figures use the spec's.",
    ),
    "premiums_in_advance": Kind(
        "{count:,} policies are paid beyond this policy year. Premiums paid in advance add nothing here."
    ),
    "premiums_in_arrears": Kind(
        "{count:,} policies are a year or more in arrears. Check their status and paid_to_date."
    ),
    "premiums_in_grace": Kind(
        "{count:,} policies lapsed or were converted within 60 days after a premium fell due, and it is taken as"
        " unpaid. A paid_to_date settles it."
    ),
    "reserve_on_ifrs_17": Kind(
        "{count:,} policies issued from {year} have a policy value and a cash value but no reserve here, as the former"
        " basis has no rate for them. To hold one at a rate of your own, give --rate {year}=RATE."
    ),
    "rows_rejected": Kind(
        "{path}: rejected {rows}: {reason}", in_files="{path}: rejected {rows}. The file of --rejects says why."
    ),
    "scope_undecided": Kind(
        "Products with no spec ({products}) decide whether these cohorts are reviewed: {cohorts}."
        " Add each spec with --product.",
        bars_pass=True,
    ),
    "scope_without_spec": Kind("With no --product spec, {products} may be reviewed whatever their kind or term."),
}
