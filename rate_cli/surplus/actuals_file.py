"""Reading actual experience from options and a file."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.products.clauses import EXPENSE_GROUPS
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.numbers import UnitRule, interest_unit, multiples_unit, shares_unit
from rate_cli.reading.tables.table import InputTable
from rate_cli.run_files import pinned
from rate_cli.surplus.actuals import EXPENSE_TIMINGS, ITEMS, RATIOS, Actuals
from rate_cli.units import MAX_AGE, Rate, parse_rate, parse_ratio, parse_scale


def make_actuals(
    flat: Mapping[str, Rate | None], file: str | Path | None, expense_timing: str, options: ReadOptions
) -> Actuals:
    """`flat` holds for every year. A value in the file takes its place for that year."""
    if expense_timing not in EXPENSE_TIMINGS:
        raise InputError(
            "--expense-timing", f"{quoted(expense_timing)} is unknown", suggest(expense_timing, EXPENSE_TIMINGS)
        )
    items = {item: np.full(MAX_AGE + 1, np.nan) for item in ITEMS}
    for item, value in flat.items():
        if item not in ITEMS:
            raise InputError("experience", f"{quoted(item)} is unknown", suggest(item, ITEMS))
        if value is not None:
            items[item][:] = _parse(item, value, f"--{item.replace('_', '-')}")
    if file is None:
        return Actuals(items, expense_timing, ())
    table = InputTable.read(Path(file), ("t",), ITEMS, options)
    years = table.wholes("t", 1, MAX_AGE)
    if repeated := [row for row, year in enumerate(years) if year in years[:row]]:
        raise InputError(table.place(repeated[0]), f"policy year {years[repeated[0]]} is repeated", "Keep one row.")
    if not any(item in table for item in ITEMS):
        raise table.missing(ITEMS[0])
    for item in (item for item in ITEMS if item in table):
        for row, value in enumerate(table.numbers(item, _unit_rule(item))):
            if value is not None:
                _parse(item, f"{value * 100:f}%", table.place(row, item))  # Only to check its range.
                items[item][years[row] - 1] = value
    return Actuals(items, expense_timing, (*table.notices, *table.unused_figures()), pinned(Path(file)))


def _parse(item: str, value: Rate, place: str) -> float:
    if item in RATIOS:
        return parse_scale(value, place)
    return parse_rate(value, place) if item == "earned_rate" else parse_ratio(value, place)


def _unit_rule(item: str) -> UnitRule:
    if item in EXPENSE_GROUPS:
        return _expense_unit
    if item in RATIOS:
        return multiples_unit
    return interest_unit if item == "earned_rate" else shares_unit


def _expense_unit(bare: list[float]) -> int | str:
    if max(bare) < 0.2:
        return 1
    return f"expenses are quoted both per cent and per mille, and {max(bare):g} could be either"
