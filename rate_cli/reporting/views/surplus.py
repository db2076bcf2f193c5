"""`surplus` for a spec: gains by source and year."""

from collections.abc import Iterator, Mapping

from rate_cli.arrays import Floats
from rate_cli.reporting.description import (
    PLAIN,
    Column,
    Parts,
    Record,
    Records,
    Section,
    View,
    number,
)
from rate_cli.reporting.views.records import (
    table_of,
    term_key,
    year_records,
)
from rate_cli.surplus.dividend_rules import withheld_from
from rate_cli.surplus.sources import EXPENSE_LINES, PREMIUM_PARTS, SOURCES, WITHHELD, Surplus
from rate_cli.valuation.cells import Cells

_TABLES = {
    "Gains, per policy in force at the start of the year": (*SOURCES, "total"),
    "The expense gain": (*EXPENSE_LINES, "expense"),
    "The modified net premium": (*PREMIUM_PARTS, "modified_premium"),
}


def _rows(cells: Cells, age_key: str, columns: Mapping[str, Floats]) -> Iterator[Record]:
    for row, cell in enumerate(cells.each):
        lead = {"sex": cell.sex, age_key: cell.age, "ppp": cell.option.label, **term_key(cell)}
        yield from (lead | year for year in year_records(cells, row, columns))


def scale_records(surplus: Surplus, dividends: Floats) -> Records:
    """A schedule file, in which `age` would mean the attained age."""
    return Records(lambda: _rows(surplus.priced.cells, "issue_age", {"dividend": dividends}), {"ppp": PLAIN})


def _cell_parts(years: list[Record]) -> Parts:
    def occurs(name: str) -> bool:
        return any(year[name] for year in years)

    with_dividend = "dividend" in years[0]
    tables = dict(_TABLES)
    if with_dividend and any(map(occurs, WITHHELD)):
        tables["Not shared, and the dividend"] = (*WITHHELD, "dividend")
    for title, names in tables.items():
        shown = [name for name in names if name not in ("morbidity", "benefit_premium") or occurs(name)]
        shown += ["dividend"] if "total" in names and with_dividend else []
        columns = {name: number(name.replace("_", " ").capitalize()) for name in shown}
        yield Section(title, [table_of(years, {"t": Column("Year")} | columns)])


def view(surplus: Surplus, dividends: Floats | None = None) -> View:
    cells, spec = surplus.priced.cells, surplus.priced.cells.spec
    columns = surplus.columns | {"rolled_forward": surplus.rolled_forward}
    columns |= {} if dividends is None else {"dividend": dividends} | withheld_from(surplus)

    def rows() -> Iterator[Record]:
        return _rows(cells, "age", columns)

    def parts() -> Parts:
        for row, cell in enumerate(cells.each):
            title = f"{spec.name}: {cell}, per {spec.currency} {spec.sum_assured:,.12g}"
            yield Section(title, _cell_parts(year_records(cells, row, columns)))

    records = Records(rows, {"ppp": PLAIN})
    return View("Surplus by source", parts, lambda: {"product": spec.name, "years": rows()}, records, surplus.warnings)
