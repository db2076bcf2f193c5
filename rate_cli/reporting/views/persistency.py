"""`persistency`: an experience file, and the cohorts under review."""

from dataclasses import fields
from itertools import groupby

from rate_cli.portfolio.persistency import Persistency, PersistencyRow
from rate_cli.products.clauses import option_key
from rate_cli.reporting.description import (
    PLAIN,
    RATE,
    Column,
    Parts,
    Records,
    Row,
    Section,
    Table,
    View,
    number,
    rate,
    text,
)
from rate_cli.reporting.views.records import (
    accounting_line,
    accounting_record,
    accounting_table,
)

_RATES = ("expected_lapse", "count_persistency", "premium_persistency", "premium_share")
_COHORT = (text("Issued"), Column("PPP"), rate("Share", 1), Column("Reviewed"))
_YEAR = (Column("Month"), number("Observed", 0), number("Left out", 0), rate("Count"), rate("Premium"))


def _row(row: PersistencyRow) -> Row:
    reviewed = None if row.reviewed is None else "yes" if row.reviewed else "no"
    cohort: Row = [row.issue_year, option_key(row.ppp, row.term), row.premium_share, reviewed]
    year = [12 * row.policy_year + 1, row.observed, row.left_out, row.count_persistency, row.premium_persistency]
    return [*(cohort if row.policy_year == 1 else [""] * len(cohort)), *year]


def view(result: Persistency) -> View:
    def parts() -> Parts:
        for product, rows in groupby(result.rows, lambda row: row.product):
            yield Section(product or "All policies", [Table([*_COHORT, *_YEAR], map(_row, rows))])
        yield "Share is the product's part of the year's first-year premium. --format csv gives the file for `dv`."
        yield accounting_table(result.accounting)

    units = dict.fromkeys(_RATES, RATE) | {"issue_year": PLAIN, "ppp": PLAIN}
    columns = [field.name for field in fields(PersistencyRow)]
    return View(
        "Persistency",
        parts,
        lambda: {"rows": [dict(vars(row)) for row in result.rows], "accounting": accounting_record(result.accounting)},
        Records(lambda: map(vars, result.rows), units, columns, accounting_line(result.accounting)),
        result.warnings,
    )
