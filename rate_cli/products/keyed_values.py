"""A file of values by sex, age, issue age, payment period and policy year, in long or wide form."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.numbers import UnitRule
from rate_cli.reading.tables.table import Table
from rate_cli.reading.tables.vocabulary import FOR_LIFE, SEX_CODES, parse_ppp
from rate_cli.units import SEXES

MAX_AGE = 150
KEY_RADIX = 2048
_FOR_LIFE_CODE = 2000
KEYS = ("sex", "age", "issue_age", "ppp", "t")


@dataclass(frozen=True)
class KeyedValues:
    """`values` is keyed by a tuple in the order of `keys`. Sex is its index; a PPP is `ppp_code`."""

    keys: tuple[str, ...]
    values: dict[tuple[int, ...], float]
    places: dict[tuple[int, ...], str]
    notices: list[str]


def ppp_code(label: str) -> int:
    """Years as they are, and `to_65` as 1065."""
    if label == FOR_LIFE:
        return _FOR_LIFE_CODE
    return 1000 + int(label[3:]) if label.startswith("to_") else int(label)


def parse_ppp_code(cell: str, place: str) -> int:
    return ppp_code(parse_ppp(cell, place))


def ppp_of_code(code: int) -> str:
    return FOR_LIFE if code == _FOR_LIFE_CODE else f"to_{code - 1000}" if code >= 1000 else str(code)


def read_keyed_values(
    path: Path, required: Sequence[str], optional: Sequence[str], rule: UnitRule | None, options: ReadOptions
) -> KeyedValues:
    table = Table.read(path, required, [*optional, *SEXES, "value"], options)
    keys = [key for key in KEYS if key in table]
    if not keys and not any(sex in table for sex in SEXES):
        raise InputError(str(path), "it has no key column", f"Add any of {', '.join(optional)}.")
    rows = list(zip(*(_key_column(table, key) for key in keys), strict=True)) or [()] * len(table)
    wide = [sex for sex in SEXES if sex in table] if "sex" not in keys and "value" not in options.columns else []
    if wide and "value" in table:
        raise InputError(str(path), f"it has both a value column and a {wide[0]} one", "Head them male and female.")
    if not wide:
        table.adopt_value_column()
    values: dict[tuple[int, ...], float] = {}
    places: dict[tuple[int, ...], str] = {}
    for column in wide or ["value"]:
        for row, (key, value) in enumerate(zip(rows, table.numbers(column, rule), strict=True)):
            whole_key = (SEXES.index(column), *key) if wide else key
            if whole_key in places:
                raise InputError(
                    table.place(row), f"it repeats the {', '.join(keys)} of {places[whole_key]}", "Remove one of them."
                )
            places[whole_key] = table.place(row)
            if value is not None:
                values[whole_key] = value
    if not values:
        raise InputError(str(path), "it holds no values", "Fill in the value column.")
    return KeyedValues(
        ("sex", *keys) if wide else tuple(keys),
        values,
        places,
        table.notices + ([] if options.columns else table.unused_figures()),
    )


def _key_column(table: Table, key: str) -> list[int]:
    if key == "sex":
        return [SEXES.index(sex) for sex in table.codes("sex", SEX_CODES)]
    if key == "ppp":
        return table.parsed("ppp", parse_ppp_code)
    return table.wholes(key, 0, MAX_AGE)
