"""Schedules: a number, a list by policy year, a formula or a file, all evaluated the same way."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from rate_cli.arrays import Floats, Ints, find_sorted
from rate_cli.products.formulas import Formula, Scope, parse_formula
from rate_cli.products.keyed_values import KEY_RADIX, KEYS, MAX_AGE, read_keyed_values
from rate_cli.products.spec_files import READING_KEYS, file_path, reading_options
from rate_cli.reading.numbers import UnitRule
from rate_cli.reading.yaml_tree import Node
from rate_cli.units import parse_number, try_number


@dataclass(frozen=True)
class ByYear:
    """A list by policy year, whose last item continues."""

    text: str
    place: str
    items: tuple[Formula, ...]
    names: frozenset[str]
    notices: tuple[str, ...]

    @property
    def rounds(self) -> bool:
        return any(item.rounds for item in self.items)

    def evaluate(self, scope: Scope, *, smooth: bool = False) -> Any:
        index = np.minimum(scope["t"], len(self.items)).astype(int) - 1
        values = [item.evaluate(scope, smooth=smooth) for item in self.items]
        if not self.names:
            return np.array(values, dtype=float)[index]
        return np.select([index == year for year in range(len(values))], values)


@dataclass(frozen=True)
class FromFile:
    """Values looked up by key; NaN where the file has no row. `per` scales them to the sum assured."""

    text: str
    place: str
    path: Path
    keys: tuple[str, ...]
    codes: Ints
    values: Floats
    per: float | None
    notices: tuple[str, ...]
    names: frozenset[str] = frozenset()
    rounds: bool = False

    def evaluate(self, scope: Scope, *, smooth: bool = False) -> Any:
        # A PPP to an age is looked for under its own label, then under its count of years.
        found = self._look_up({**scope, "ppp": scope["ppp_code"]})
        if "ppp" in self.keys:
            found = np.where(np.isnan(found), self._look_up(scope), found)
        return found * scope["sum_assured"] / self.per if self.per else found

    def _look_up(self, scope: Scope) -> Floats:
        at, present = find_sorted(self.codes, encode_keys([scope[key] for key in self.keys]))
        return np.where(present, self.values[at], np.nan)


Schedule = Formula | ByYear | FromFile


def encode_keys(columns: list[Any]) -> Ints:
    code = np.zeros((), dtype=np.int64)
    for column in columns:
        code = code * KEY_RADIX + np.asarray(column).astype(np.int64)
    return code


def constant(value: float, place: str) -> Formula:
    return Formula(f"{value:g}", place, (float(value),), frozenset())


def parse_schedule(
    node: Node,
    names: Collection[str],
    number: Callable[[str, str], float] = parse_number,
    unit_rule: UnitRule | None = None,
) -> Schedule:
    """`number` checks a value written plainly; `unit_rule` judges a file's column of rates."""

    def scalar(item: Node) -> Formula:
        if try_number(item.text()) is None:
            return parse_formula(item.text(), item.place, names)
        return Formula(item.text(), item.place, (item.parse(number),), frozenset())

    if node.is_mapping:
        scalable = () if unit_rule else ("per",)
        return schedule_file(node.fields(("file",), (*scalable, *READING_KEYS)), node.place, unit_rule)
    if not node.is_list:
        return scalar(node)
    if len(node.items()) > MAX_AGE:
        raise node.error(f"the list has more than {MAX_AGE} policy years", "Shorten it; its last value continues.")
    for item in node.items():
        if len(item.text()) == 3 and item.text().startswith("0") and item.text().isdigit():
            raise item.error("in a list a comma ends a value", "Leave out thousands separators.")
    items = tuple(map(scalar, node.items()))
    return ByYear(
        f"[{', '.join(item.text for item in items)}]",
        node.place,
        items,
        frozenset().union(*(item.names for item in items)),
        tuple(notice for item in items for notice in item.notices),
    )


def schedule_file(
    fields: dict[str, Node], place: str, unit_rule: UnitRule | None, *, age_at_issue: bool = False
) -> FromFile:
    path = file_path(fields["file"])
    per = fields["per"].parse(parse_number) if "per" in fields else None
    if per is not None and per <= 0:
        raise fields["per"].error("it must be above zero", "Give the sum assured that the file's values are for.")
    found = read_keyed_values(path, (), KEYS, unit_rule, reading_options(fields))
    keys = tuple("issue_age" if key == "age" and age_at_issue else key for key in found.keys)
    codes = encode_keys(list(np.array(list(found.values)).T))
    order = np.argsort(codes)
    values = np.array(list(found.values.values()))[order]
    text = f"file {fields['file'].text()}" + (f" per {per:,g}" if per else "")
    return FromFile(text, place, path, keys, codes[order], values, per, tuple(found.notices))
