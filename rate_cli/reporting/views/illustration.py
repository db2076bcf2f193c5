"""`illustrate`: the customer's table."""

from collections.abc import Iterator

from rate_cli.filing.illustration import RATES, Illustration
from rate_cli.products.schedules import as_constant
from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.cell_years import cell_keys, cell_title, year_records
from rate_cli.reporting.views.comparison import with_comparison
from rate_cli.units import figure, percent

_GUARANTEED = {
    "premiums_paid": "Premiums\npaid",
    "death_benefit": "Death\nbenefit",
    "survival_benefit": "Survival\nbenefit",
    "policy_value": "Policy\nvalue",
    "cash_value": "Cash\nvalue",
    "surrender_return": "Return",
    "disclosure_ratio": "Disclosure\nratio",
}
_WITH_BONUSES = {
    "bonus": "Bonus",
    "additions": "Additions",
    "accumulated": "On\ndeposit",
    "total_death_benefit": "Total death\nbenefit",
    "total_survival_benefit": "Total on\nsurvival",
    "total_cash_value": "Total cash\nvalue",
    "total_surrender_return": "Return",
}
_WHOLE_UNITS_FROM = 100_000


def _cells(result: Illustration) -> Iterator[Record]:
    cells = result.priced.cells
    for row, cell in enumerate(cells.each):
        yield cell_keys(cell) | {"years": year_records(cells, row, result.by_year)}


def _draw_table(screen: Screen, title: str, titles: dict[str, str], cell: Record, places: int) -> None:
    shown = [key for key in titles if any(year[key] for year in cell["years"])]

    def text(key: str, value: float | None) -> str:
        return percent(value, 1 if key == "disclosure_ratio" else 2) if key in RATES else figure(value, places)

    screen.heading(title)
    rows = [[str(y["t"]), str(cell["age"] + y["t"] - 1), *(text(key, y[key]) for key in shown)] for y in cell["years"]]
    screen.table(["Year", "Age", *(titles[key] for key in shown)], rows, text=(), keys=2)


def view(result: Illustration) -> View:
    spec, bonus = result.spec, result.spec.bonus
    declared = bonus.declared_rate.text if bonus and bonus.declared_rate else None

    def draw(screen: Screen) -> None:
        screen.heading(spec.name)
        screen.say(f"For {spec.currency} {spec.sum_assured:,.12g} assured, priced at {percent(spec.pricing_rate)}.")
        if bonus:
            basis = [f"scale {bonus.scale.text}" if bonus.scale else None, declared and f"declared rate {declared}"]
            screen.say(f"Bonuses: {'; '.join(filter(None, basis))}; option {bonus.option.text}.")
        places = 0 if spec.sum_assured >= _WHOLE_UNITS_FROM else 2
        for cell, record in zip(result.priced.cells.each, _cells(result), strict=True):
            _draw_table(screen, f"{cell_title(cell)}: guaranteed", _GUARANTEED, record, places)
            if not spec.all_guaranteed:
                _draw_table(screen, f"{cell_title(cell)}: with bonuses, not guaranteed", _WITH_BONUSES, record, places)
                if maturity := record["years"][-1]["total_maturity_benefit"]:
                    screen.say(f"At maturity, with bonuses: {figure(maturity, places)}.")
        screen.gap()
        screen.say(
            "Age is at the year's start, and values at its end. Return is the yearly rate on the premiums for one who"
            " surrenders then, survival benefits included. "
            + (
                "--deposit-rate adds the disclosure ratio."
                if result.deposit_rate is None
                else f"The disclosure ratio accumulates at {percent(result.deposit_rate)}."
            )
        )

    def rows() -> Iterator[Record]:
        for cell in _cells(result):
            years = cell.pop("years")
            yield from (cell | year for year in years)

    head = {"product": spec.name, "currency": spec.currency, "sum_assured": spec.sum_assured}
    head |= {
        "declared_rate": bonus and bonus.declared_rate and as_constant(bonus.declared_rate),
        "deposit_rate": result.deposit_rate,
    }
    plain = View(lambda: head | {"cells": _cells(result)}, rows, draw, result.warnings)
    return with_comparison(plain, result.comparison, result.priced.cells)
