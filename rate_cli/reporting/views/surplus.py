"""`surplus` for a spec: gains by source and year."""

from collections.abc import Iterator

from rate_cli.arrays import Floats
from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.cell_years import term_key, year_records
from rate_cli.surplus.dividend_rules import withheld_from
from rate_cli.surplus.sources import EXPENSE_LINES, PREMIUM_PARTS, SOURCES, WITHHELD, Surplus
from rate_cli.units import figure

_TABLES = {
    "Gains, per policy in force at the start of the year": (*SOURCES, "total"),
    "The expense gain": (*EXPENSE_LINES, "expense"),
    "The modified net premium": (*PREMIUM_PARTS, "modified_premium"),
}


def scale_rows(surplus: Surplus, dividends: Floats) -> Iterator[Record]:
    for row, cell in enumerate(surplus.priced.cells.each):
        lead = {"sex": cell.sex, "issue_age": cell.age, "ppp": cell.option.label, **term_key(cell)}
        yield from (lead | year for year in year_records(surplus.priced.cells, row, {"dividend": dividends}))


def view(surplus: Surplus, dividends: Floats | None = None) -> View:
    cells = surplus.priced.cells
    columns = surplus.columns | {"rolled_forward": surplus.rolled_forward}
    columns |= {} if dividends is None else {"dividend": dividends} | withheld_from(surplus)

    def rows() -> Iterator[Record]:
        for row, cell in enumerate(cells.each):
            lead = {"sex": cell.sex, "age": cell.age, "ppp": cell.option.label, **term_key(cell)}
            yield from (lead | year for year in year_records(cells, row, columns))

    def draw(screen: Screen) -> None:
        spec = cells.spec
        for row, cell in enumerate(cells.each):
            screen.heading(f"{spec.name}: {cell}, per {spec.currency} {spec.sum_assured:,.12g}")
            years = year_records(cells, row, columns)
            unshared = (
                {"Not shared, and the dividend": (*WITHHELD, "dividend")}
                if dividends is not None and any(columns[name][row].any() for name in WITHHELD)
                else {}
            )
            for title, names in (_TABLES | unshared).items():
                shown = [
                    name for name in names if name not in ("morbidity", "benefit_premium") or columns[name][row].any()
                ]
                shown += ["dividend"] if "total" in names and dividends is not None else []
                screen.heading(title)
                headers = [name.replace("_", " ").capitalize() for name in shown]
                screen.table(
                    ["Year", *headers], [[str(y["t"]), *(figure(y[name]) for name in shown)] for y in years], text=()
                )

    return View(lambda: {"product": cells.spec.name, "years": rows()}, rows, draw, surplus.warnings)
