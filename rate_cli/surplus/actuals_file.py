"""Reading actual experience from options and a file."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from rate_cli.arrays import Flags
from rate_cli.errors import InputError, first_few, no_effect, quoted, suggest
from rate_cli.products.clauses import EXPENSE_GROUPS
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.further_columns import Subject
from rate_cli.reading.tables.quantities import (
    INTEREST,
    LAPSE_RATE,
    MULTIPLE,
    POLICY_YEAR,
    Quantity,
)
from rate_cli.reading.tables.table import InputTable
from rate_cli.reading.tables.vocabulary import header_keys, spellings
from rate_cli.run_files import pinned
from rate_cli.surplus.actuals import EXPENSE_TIMINGS, ITEMS, RATIOS, Actuals, as_priced
from rate_cli.surplus.idle_items import Stated, option_of
from rate_cli.units import MAX_AGE, Rate, parse_rate, parse_ratio, parse_scale


def make_actuals(
    flat: Stated, file: str | Path | None, expense_timing: str, options: ReadOptions, subject: Subject
) -> Actuals:
    """`flat` holds for every year. A value in the file takes its place for that year, for all of `subject`."""
    if expense_timing not in EXPENSE_TIMINGS:
        raise InputError(
            "--expense-timing", f"{quoted(expense_timing)} is unknown", suggest(expense_timing, EXPENSE_TIMINGS)
        )
    items = as_priced().items
    for item, value in flat.items():
        if item not in ITEMS:
            raise InputError("experience", f"{quoted(item)} is unknown", suggest(item, ITEMS))
        if value is not None:
            items[item][:] = _parse(item, value, option_of(item))
    if file is None:
        return Actuals(items, expense_timing, ())
    table = InputTable.read(Path(file), {"t": POLICY_YEAR} | {item: _quantity(item) for item in ITEMS}, ("t",), options)
    spans, seen = table.spans("t"), set[int]()
    for row, span in enumerate(spans):
        if repeated := seen.intersection(span):
            raise InputError(table.place(row), f"policy year {min(repeated)} is repeated", "Keep one row.")
        seen.update(span)
    if not (stated := [item for item in ITEMS if item in table]):
        raise _no_item(table)
    _refuse_further_columns(table, subject)
    remarks = []
    for item in stated:
        if item in ("earned_rate", *RATIOS):
            _refuse_bare_zeros(table, item)
        filled = np.zeros(MAX_AGE, dtype=bool)
        for row, (span, value) in enumerate(zip(spans, table.numbers(item), strict=True)):
            if value is not None:
                _parse(item, f"{value * 100:f}%", table.place(row, item))  # Only to check its range.
                items[item][span.start - 1 : span.stop - 1] = value
                filled[span.start - 1 : span.stop - 1] = True
        otherwise = "as priced" if flat.get(item) is None else f"{_parse(item, flat[item] or 0, item) * 100:g}%"
        remarks += [] if filled.all() else [f"{_years_left(filled)}, {item} is {otherwise}."]
    return Actuals(items, expense_timing, table.finish(*remarks, subject=subject), pinned(Path(file)))


def replaced_items(flat: Stated, actuals: Actuals, years: int) -> list[str]:
    """Return the items that were given one figure for every year, which the file's leave no year to apply in."""
    given = {item: _parse(item, value, option_of(item)) for item, value in flat.items() if value is not None}
    return [item for item, figure in given.items() if not np.isclose(actuals.items[item][:years], figure).any()]


def refuse_replaced(flat: Stated, actuals: Actuals, years: int) -> None:
    for item in replaced_items(flat, actuals, years):
        raise no_effect(option_of(item), f"the --actual file gives another {item} for every year")


def _no_item(table: InputTable) -> InputError:
    """Return the refusal of a file with no known item. It lists them all, even where it can guess which is meant."""
    error, items = table.missing(*ITEMS), ", ".join(ITEMS)
    return (
        error
        if items in error.cause
        else InputError(error.place, error.cause, f"{error.fix} The file may have {items}.")
    )


def _refuse_further_columns(table: InputTable, subject: Subject) -> None:
    """Refuse rows that are for something else, and figures under an unknown header, which may be any item's."""
    further = replace(table.further, titles={i: table.header.titles[i] for i in table.header.other_columns})
    further.refuse_other_subjects(subject)
    keys = {word for key in subject for word in spellings(key)}
    unknown = {index: title for index, title in further.titles.items() if keys.isdisjoint(header_keys(title))}
    replace(further, titles=unknown).refuse_figures(table.absent)


def _refuse_bare_zeros(table: InputTable, item: str) -> None:
    """A form writes 0 for no value. A ratio or an earned rate that is truly zero is written 0%."""
    for row, cell in enumerate(table.cells_as_numbers(item)):
        if cell and not cell.digits and not cell.sign:
            raise InputError(
                table.place(row, item),
                "it is 0, which may stand for no value",
                "Clear each cell that has no value. If the rate is truly zero, write it as 0%.",
            )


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
