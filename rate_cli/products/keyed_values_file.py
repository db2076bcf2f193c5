"""A file of values by sex, age, issue age, payment period and policy year, in any printed layout."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.keys import KEYS, ppp_code
from rate_cli.reading.formats.grid import read_sheets
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.printed.printed_table import Keys, PrintedColumn, PrintedTable, by_subtable
from rate_cli.reading.tables.layout import two_candidates
from rate_cli.reading.tables.quantities import (
    Quantity,
)
from rate_cli.reading.tables.table import InputTable
from rate_cli.units import SEXES


@dataclass(frozen=True)
class KeyedValues:
    """`values` is keyed by a tuple in the order of `keys`. Sex is its index; a PPP is `ppp_code`."""

    keys: tuple[str, ...]
    values: dict[tuple[int, ...], float]
    notices: list[Notice]


def read_keyed_values(
    path: Path, required: Sequence[str], optional: Sequence[str], quantity: Quantity, options: ReadOptions
) -> KeyedValues:
    table = PrintedTable(read_sheets(path, options), [*required, *optional], ("value",), options)
    named = [column for column in table.columns if column.figure == "value"]
    table.name_bare_numbers(named if "value" in options.columns else table.columns)
    if not any(column.key_names for column in table.columns) and not table.subtables[0].down:
        raise InputError(str(path), "it has no key column", f"Add any of {', '.join(optional)}.")
    columns = value_columns(table, table.columns, named)
    table.require_same_keys(columns)
    table.take(columns, table.columns if options.columns else ())
    keys = tuple(key for key in KEYS if key in columns[0].key_names)
    if lacking := [key for key in required if key not in keys]:
        raise table.missing(lacking[0])
    if {"age", "t"} <= set(keys) and not {"age", "t"} <= set(columns[0].subtable.down):
        wording = "{path}: its ages are read as attained ages. If they are at issue, call them issue_age."
        table.notices.append(Notice("attained_age_assumed", wording, path=path))
    values = {
        tuple(_code(key, found[key]) for key in keys): value
        for found, value in distinct_values(columns, table.numbers(columns, quantity))
    }
    if not values:
        raise InputError(str(path), "it holds no values", "Fill in the value column.")
    return KeyedValues(keys, values, table.notices)


def value_columns(
    table: PrintedTable, candidates: Sequence[PrintedColumn], named: Sequence[PrintedColumn]
) -> list[PrintedColumn]:
    """In each block: those known by name, else those with keys across, else the only one."""
    chosen = []
    known = by_subtable(named)
    if not candidates:
        raise InputError(table.subtables[0].place, "there is no column of values", "Add one, with a header.")
    for subtable, columns in by_subtable(candidates).items():
        keyed = [column for column in columns if column.header.keys]
        if subtable not in known and "value" in table.options.columns:
            continue
        own = known.get(subtable, [])
        if own and "value" not in table.options.columns:
            covered = {tuple(column.keys.items()) for column in own}
            own += [column for column in keyed if tuple(column.keys.items()) not in covered]
        rivals: dict[frozenset[tuple[str, str]], list[PrintedColumn]] = {}
        for column in own or keyed or columns:
            rivals.setdefault(frozenset(column.keys.items()), []).append(column)
        for same in rivals.values():
            if len(same) > 1:
                # The words apart from the keys, so that one choice serves every sex and period.
                titles = [" ".join(each.header.words) if each.header.keys else "" for each in same]
                titles = titles if all(titles) else [each.header.title for each in same]
                raise two_candidates(subtable.place, "value", titles, table.options)
            chosen += same
    return chosen


def distinct_values(
    columns: Sequence[PrintedColumn], numbers: Sequence[Sequence[float | None]]
) -> Iterator[tuple[Keys, float]]:
    """Each value with its keys, which no other may share."""
    seen: dict[frozenset[tuple[str, str]], tuple[InputTable, int]] = {}
    for column, values in zip(columns, numbers, strict=True):
        here = column.subtable.table
        for row, (keys, value) in enumerate(zip(column.row_keys(), values, strict=True)):
            table, first = seen.setdefault(frozenset(keys.items()), (here, row))
            if table is not here or first != row:
                fix = "Remove one of them." if table is here else "Keep one block, or head each with its sex or period."
                raise InputError(here.place(row), f"it repeats the {', '.join(keys)} of {table.place(first)}", fix)
            if value is not None:
                yield keys, value


def _code(key: str, value: str) -> int:
    if key == "sex":
        return SEXES.index(value)
    return ppp_code(value) if key in ("ppp", "term") else int(value)
