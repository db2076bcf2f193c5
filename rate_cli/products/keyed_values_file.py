"""A file of values by sex, age, issue age, payment period and policy year, in any printed layout."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.products.keys import COUNT_FROM_ONE, KEYS, ppp_code
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.formats.grid import read_sheets
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.printed.labels import span_of
from rate_cli.reading.printed.printed_table import COUNTED_KEYS, Keys, PrintedColumn, PrintedTable, by_subtable
from rate_cli.reading.tables.layout import two_candidates
from rate_cli.reading.tables.quantities import CLAIM_RATE, LAPSE_RATE, YEARLY_PREMIUM, Quantity
from rate_cli.reading.tables.vocabulary import MODE_CODES
from rate_cli.units import MAX_AGE, SEXES

_MOST_VALUES = 2_000_000
# Each quantity, what a message calls it, and the known headers that may stand over it.
_NAMES = (
    (YEARLY_PREMIUM, "gross premiums", ("premium", "gross_premium", "annual_premium")),
    (LAPSE_RATE, "rates", ("lapse",)),
    (CLAIM_RATE, "claim rates", ("qx",)),
)


@dataclass(frozen=True)
class KeyedValues:
    """`values` is keyed by a tuple in the order of `keys`. Sex is its index; a PPP is `ppp_code`.

    `per` is the sum assured that the file says its values are for. `states_age` is true where `columns` or the
    header leaves no doubt whether the ages are at issue or attained.
    """

    keys: tuple[str, ...]
    values: dict[tuple[int, ...], float]
    notices: list[Notice]
    per: int | None
    states_age: bool


def read_keyed_values(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str],
    quantity: Quantity,
    options: ReadOptions,
    *,
    at_issue: bool = False,
) -> KeyedValues:
    """Read a file's values. With `at_issue`, the caller knows that its ages are issue ages, as a premium file's are."""
    table = PrintedTable(read_sheets(path, options), [*required, *optional], ("value",), options, for_lookup=True)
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
    first = columns[0]
    states_age = table.states_attained_age(first) or "issue_age" in options.columns
    if {"age", "t"} <= set(keys) and not ({"age", "t"} <= set(first.subtable.down) or states_age or at_issue):
        raise table.unclear_age(first)
    for known, wanted, akin in _NAMES:
        if quantity == known:
            table.refuse_other_names(columns, wanted, akin)
    if quantity == YEARLY_PREMIUM:
        _refuse_other_modes(columns)
    values = {
        tuple(_code(key, found[key]) for key in keys): value
        for found, value in distinct_values(columns, table.numbers(columns, quantity), expand=True)
    }
    if not values:
        raise InputError(str(path), "it holds no values", "Fill in the value column.")
    if "t" in keys and any(value for found, value in values.items() if found[keys.index("t")] == 0):
        raise InputError(str(path), "it has a value for year 0", COUNT_FROM_ONE)
    if len(covers := table.covers(columns)) > 1:
        cause = f"its columns are for different sums assured ({first_few(f'{per:,}' for per in covers)})"
        raise InputError(str(path), cause, "Put them all on one.")
    lasts = {key: max(found[index] for found in values) for index, key in enumerate(keys) if key in COUNTED_KEYS}
    ends = [f"{'year' if key == 't' else key.replace('_', ' ')} {n}" for key, n in lasts.items() if n < MAX_AGE]
    beyond = [f"There is no value after {' or '.join(ends)}."] if ends else []
    if lasts.get("t") == MAX_AGE:
        beyond.append("The last value holds for all later years.")
    return KeyedValues(keys, values, table.finish(columns, *beyond), covers[0] if covers else None, states_age)


def _refuse_other_modes(columns: Sequence[PrintedColumn]) -> None:
    """The mode may stand in a column of its own."""
    modes = {word for mode in ("semiannual", "quarterly", "monthly") for word in (mode, *MODE_CODES[mode].split())}
    for table in (subtable.table for subtable in by_subtable(columns)):
        for row, record in enumerate(table.rows if not table.options.units else ()):
            if cell := next((cell for cell in record.cells if cell[:1].isalpha() and squeeze(cell) in modes), None):
                cause = f"{quoted(cell)} says that this premium is not for a year"
                raise InputError(table.place(row), cause, "Keep only yearly premiums, and remove that column.")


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
    columns: Sequence[PrintedColumn], numbers: Sequence[Sequence[float | None]], *, expand: bool = False
) -> Iterator[tuple[Keys, float]]:
    """Each value with its keys, which no other may share. With `expand`, a range gives one for each of its numbers."""
    seen: dict[frozenset[tuple[str, str]], tuple[PrintedColumn, int]] = {}
    for column, values in zip(columns, numbers, strict=True):
        here = column.subtable.table
        for row, (written, value) in enumerate(zip(column.row_keys(), values, strict=True)):
            for keys in _expanded(written) if expand else [written]:
                other, first = seen.setdefault(frozenset(keys.items()), (column, row))
                if other is not column or first != row:
                    raise _repeated(keys, column, row, other, first)
                if len(seen) > _MOST_VALUES and keys is not written:
                    cause = f"its ranges stand for over {_MOST_VALUES:,} values"
                    raise InputError(here.place(row), cause, "Close the open ranges, or use bands in the spec.")
                if value is not None:
                    yield keys, value


def _expanded(keys: Keys) -> Iterator[Keys]:
    spans = {key: span_of(keys[key]) for key in COUNTED_KEYS if not keys.get(key, "0").isdecimal()}
    for numbers in product(*spans.values()):
        yield keys | dict(zip(spans, map(str, numbers), strict=True)) if spans else keys


def _repeated(keys: Keys, column: PrintedColumn, row: int, other: PrintedColumn, first: int) -> InputError:
    here, there = column.subtable.table, other.subtable.table
    if column.row_keys()[row] != other.row_keys()[first]:
        shared = ", ".join(f"{key} {value}" for key, value in keys.items())
        rival = there.place(first, other.name)
        fix = "Both ends of a range count; move one of them."
        return InputError(here.place(row, column.name), f"it overlaps {rival}, at {shared}", fix)
    fix = "Remove one of them." if there is here else "Keep one block, or head each with its sex or period."
    return InputError(here.place(row), f"it repeats the {', '.join(keys)} of {there.place(first)}", fix)


def _code(key: str, value: str) -> int:
    if key == "sex":
        return SEXES.index(value)
    return ppp_code(value) if key in ("ppp", "term") else int(value)
