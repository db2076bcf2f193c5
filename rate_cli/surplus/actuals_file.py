"""Reading actual experience from options and a file."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from rate_cli.arrays import Flags
from rate_cli.errors import InputError, first_few, quoted, suggest
from rate_cli.products.clauses import EXPENSE_GROUPS
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.quantities import (
    INTEREST,
    LAPSE_RATE,
    MULTIPLE,
    POLICY_YEAR,
    Quantity,
)
from rate_cli.reading.tables.table import InputTable
from rate_cli.run_files import pinned
from rate_cli.surplus.actuals import EXPENSE_TIMINGS, ITEMS, RATIOS, Actuals, as_priced
from rate_cli.units import MAX_AGE, Rate, parse_rate, parse_ratio, parse_scale


def make_actuals(
    flat: Mapping[str, Rate | None], file: str | Path | None, expense_timing: str, options: ReadOptions
) -> Actuals:
    """`flat` holds for every year. A value in the file takes its place for that year."""
    if expense_timing not in EXPENSE_TIMINGS:
        raise InputError(
            "--expense-timing", f"{quoted(expense_timing)} is unknown", suggest(expense_timing, EXPENSE_TIMINGS)
        )
    items = as_priced().items
    for item, value in flat.items():
        if item not in ITEMS:
            raise InputError("experience", f"{quoted(item)} is unknown", suggest(item, ITEMS))
        if value is not None:
            items[item][:] = _parse(item, value, f"--{item.replace('_', '-')}")
    if file is None:
        return Actuals(items, expense_timing, ())
    table = InputTable.read(Path(file), {"t": POLICY_YEAR} | {item: _quantity(item) for item in ITEMS}, ("t",), options)
    spans, seen = table.spans("t"), set[int]()
    for row, span in enumerate(spans):
        if repeated := seen.intersection(span):
            raise InputError(table.place(row), f"policy year {min(repeated)} is repeated", "Keep one row.")
        seen.update(span)
    if not (stated := [item for item in ITEMS if item in table]):
        raise table.missing(*ITEMS)
    remarks = []
    for item in stated:
        filled = np.zeros(MAX_AGE, dtype=bool)
        for row, (span, value) in enumerate(zip(spans, table.numbers(item), strict=True)):
            if value is not None:
                _parse(item, f"{value * 100:f}%", table.place(row, item))  # Only to check its range.
                items[item][span.start - 1 : span.stop - 1] = value
                filled[span.start - 1 : span.stop - 1] = True
        otherwise = "as priced" if flat.get(item) is None else f"{_parse(item, flat[item] or 0, item) * 100:g}%"
        remarks += [] if filled.all() else [f"{_years_left(filled)}, {item} is {otherwise}."]
    return Actuals(items, expense_timing, table.finish(*remarks), pinned(Path(file)))


def _years_left(filled: Flags) -> str:
    last = int(np.flatnonzero(filled).max(initial=-1)) + 1
    gaps = (np.flatnonzero(~filled[:last]) + 1).tolist()
    if not gaps:
        return f"After year {last}" if last else "In every year"
    return f"In year {first_few(gaps)}" + (f" and after year {last}" if last < MAX_AGE else "")


def _parse(item: str, value: Rate, place: str) -> float:
    if item in RATIOS:
        return parse_scale(value, place)
    return parse_rate(value, place) if item == "earned_rate" else parse_ratio(value, place)


def _quantity(item: str) -> Quantity:
    if item in EXPENSE_GROUPS:
        return Quantity("rate", _expense_unit, "year")
    if item in RATIOS:
        return MULTIPLE
    return replace(INTEREST, never_zero=True) if item == "earned_rate" else LAPSE_RATE


def _expense_unit(bare: list[float]) -> int | str:
    if max(bare) < 0.2:
        return 1
    return f"expenses are quoted both per cent and per mille, and {max(bare):g} could be either"
