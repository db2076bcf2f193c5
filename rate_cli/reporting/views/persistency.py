"""`persistency`: an experience file, and the cohorts under review."""

from dataclasses import fields
from itertools import groupby

from rate_cli.portfolio.persistency import Persistency, PersistencyRow
from rate_cli.products.clauses import option_key
from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import View
from rate_cli.reporting.views.accounting import accounting_line, accounting_record, draw_accounting
from rate_cli.units import percent


def view(result: Persistency) -> View:
    def draw(screen: Screen) -> None:
        for product, rows in groupby(result.rows, lambda row: row.product):
            screen.heading(product or "All policies")
            screen.table(
                ["Issued", "PPP", "Share", "Reviewed", "Month", "Observed", "Left out", "Count", "Premium"],
                [
                    [
                        *(
                            [
                                str(row.issue_year),
                                option_key(row.ppp, row.term),
                                percent(row.premium_share, 1),
                                _yes_no(row.reviewed),
                            ]
                            if row.policy_year == 1
                            else [""] * 4
                        ),
                        *(str(12 * row.policy_year + 1), f"{row.observed:,}", f"{row.left_out:,}"),
                        *(percent(row.count_persistency), percent(row.premium_persistency)),
                    ]
                    for row in rows
                ],
            )
        screen.say(
            "Share is the product's part of the year's first-year premium. --format csv gives the file for `dv`."
        )
        draw_accounting(screen, result.accounting)

    return View(
        lambda: {"rows": [dict(vars(row)) for row in result.rows], "accounting": accounting_record(result.accounting)},
        lambda: map(vars, result.rows),
        draw,
        result.warnings,
        [field.name for field in fields(PersistencyRow)],
        csv_note=accounting_line(result.accounting),
    )


def _yes_no(flag: bool | None) -> str:
    return "-" if flag is None else "yes" if flag else "no"
