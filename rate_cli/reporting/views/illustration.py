"""`illustrate`: the customer's table."""

from collections.abc import Iterator

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.filing.illustration import RATES, Illustration
from rate_cli.products.schedules import as_constant
from rate_cli.reporting.charts.illustration import illustration_chart
from rate_cli.reporting.description import (
    GAP,
    RATE,
    Chart,
    Column,
    Parts,
    Record,
    Records,
    Section,
    Table,
    View,
    number,
    rate,
)
from rate_cli.reporting.views.comparison import with_comparison
from rate_cli.reporting.views.records import (
    cell_keys,
    cell_title,
    table_of,
    year_records,
    year_rows,
)
from rate_cli.units import figure, percent

_GUARANTEED = {
    "instalment": "Each\npremium",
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
_MOST_CHARTED = 12


def _cells(result: Illustration) -> Iterator[Record]:
    cells = result.priced.cells
    for row, cell in enumerate(cells.each):
        yield cell_keys(cell) | {"years": year_records(cells, row, result.by_year)}


def _table(cell: Record, titles: dict[str, str], places: int) -> Table:
    def column(key: str) -> Column:
        return rate(titles[key], 1 if key == "disclosure_ratio" else 2) if key in RATES else number(titles[key], places)

    years = [year | {"age": cell["age"] + year["t"] - 1} for year in cell["years"]]
    shown = {key: column(key) for key in titles if any(year[key] for year in years)}
    return table_of(years, {"t": Column("Year"), "age": Column("Age")} | shown, keys=2)


def _choices(result: Illustration) -> Parts:
    spec, mode = result.spec, result.showing.mode
    if spec.renews_to:
        yield f"Renewed yearly to age {spec.renews_to}, with no cash value."
    if spec.discounts:
        discounts = "; ".join(dict.fromkeys(each.text for each in spec.discounts))
        yield f"Premiums are after the discount, {discounts}. Benefits rest on the premium before it."
    if mode != "annual":
        yield f"Each {mode} premium is {spec.modal_factors[mode]:g} of the yearly one, and counts from when it is paid."
    if spec.dividend_multiple != 1:
        yield f"Dividends are {spec.dividend_multiple * 100:g}% of the spec's."
        if spec.bonus and not spec.bonus.scale:
            yield "The bonus from the declared rate is no dividend, and is whole at every level."
    if result.showing.after_bonus and spec.bonus:
        yield "The total death benefit counts the bonus of the year's end."


def _three_levels(result: Illustration) -> dict[str, Floats]:
    """The spec's dividends, the multiple of them, and none. A bonus from a declared rate is in all three."""
    levels = {
        "100%": result.with_dividends_at(1),
        f"{result.spec.dividend_multiple * 100:g}%": result,
        "none": result.with_dividends_at(0),
    }
    return {
        f"{_GUARANTEED[key]}\n{level}": shown.by_year[f"total_{key}"]
        for key in ("death_benefit", "cash_value")
        for level, shown in levels.items()
    }


def _parts(result: Illustration) -> Parts:
    spec, bonus, cells = result.spec, result.spec.bonus, result.priced.cells
    yield f"For {spec.currency} {spec.sum_assured:,.12g} assured, priced at {percent(spec.pricing_rate)}."
    if bonus:
        terms = {"scale": bonus.scale, "declared rate": bonus.declared_rate, "option": bonus.option}
        yield f"Bonuses: {'; '.join(f'{name} {schedule.text}' for name, schedule in terms.items() if schedule)}."
    yield from _choices(result)
    guaranteed = dict(_GUARANTEED)
    if result.showing.mode == "annual" and not spec.renews_to:
        del guaranteed["instalment"]
    if spec.renews_to and not result.by_year["survival_benefit"].any():
        del guaranteed["surrender_return"]
    places = 0 if spec.sum_assured >= _WHOLE_UNITS_FROM else 2
    levels = _three_levels(result) if spec.dividend_multiple != 1 else {}
    for row, record in enumerate(_cells(result)):
        title = cell_title(cells.each[row])
        charts = [illustration_chart(result, row)] if len(cells) <= _MOST_CHARTED else []
        yield Section(f"{title}: guaranteed", [*charts, _table(record, guaranteed, places)])
        if not spec.all_guaranteed:
            yield Section(f"{title}: with bonuses, not guaranteed", [_table(record, _WITH_BONUSES, places)])
            if maturity := record["years"][-1]["total_maturity_benefit"]:
                yield f"At maturity, with bonuses: {figure(maturity, places)}."
        if levels:
            columns = {"t": Column("Year")} | {level: number(level, places) for level in levels}
            table = table_of(year_records(cells, row, levels), columns)
            yield Section(f"{title}: at each level of dividends", [table])
    disclosure = "--deposit-rate adds the disclosure ratio."
    if result.deposit_rate is not None:
        disclosure = f"The disclosure ratio accumulates at {percent(result.deposit_rate)}."
    yield GAP
    yield (
        "Age is at the year's start, and values at its end. Return is the yearly rate on the premiums for one who"
        f" surrenders then, survival benefits included. {disclosure}"
    )


def view(result: Illustration) -> View:
    spec, bonus, cells = result.spec, result.spec.bonus, result.priced.cells

    def plot() -> Chart:
        if len(cells) > 1:
            cause = f"it draws one policy, and there are {len(cells)}"
            raise InputError("--plot", cause, "Give --age, --sex, --ppp and --term.")
        return illustration_chart(result, 0)

    head = {"product": spec.name, "currency": spec.currency, "sum_assured": spec.sum_assured}
    head |= {
        "declared_rate": bonus and bonus.declared_rate and as_constant(bonus.declared_rate),
        **result.showing._asdict(),
        "dividend_multiple": spec.dividend_multiple,
    }
    plain = View(
        "Illustration",
        lambda: [Section(spec.name, _parts(result))],
        lambda: head | {"cells": _cells(result)},
        Records(lambda: year_rows(_cells(result)), dict.fromkeys(RATES, RATE)),
        result.warnings,
        plot,
    )
    return with_comparison(plain, result.comparison, cells)
