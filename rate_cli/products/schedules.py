"""Schedules: a number, a list by policy year, bands, a formula or a file, all evaluated the same way.

A schedule gives NaN where it has no value. That is an error only where the value is needed.
"""

from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from rate_cli.arrays import Floats, Ints, find_sorted
from rate_cli.notices import Notice
from rate_cli.products.keys import KEY_RADIX
from rate_cli.products.operations import ROUND, Operation

Step = float | str | tuple[Operation, int]
Scope = Mapping[str, Any]


@dataclass(frozen=True)
class Formula:
    """`steps` is in postfix order: a number, a name, or an operation with its count of arguments.

    `uses` holds the definitions that it draws on, each after its own. `names` holds the engine's names,
    those reached through definitions too.
    """

    text: str
    place: str
    steps: tuple[Step, ...]
    names: frozenset[str]
    notices: tuple[Notice, ...] = ()
    uses: tuple[tuple[str, "Schedule"], ...] = ()

    @property
    def rounds(self) -> bool:
        return any(isinstance(step, tuple) and step[0] is ROUND for step in self.steps)

    def evaluate(self, scope: Scope, *, smooth: bool = False) -> Any:
        """With `smooth`, `round` passes its value through, so that slopes can be measured."""
        for name, schedule in self.uses:
            if name not in scope:
                scope = {**scope, name: schedule.evaluate(scope, smooth=smooth)}
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, tuple):
                    operation, count = step
                    arguments = stack[-count:]
                    stack[-count:] = [arguments[0] if smooth and operation is ROUND else operation(*arguments)]
                else:
                    stack.append(scope[step] if isinstance(step, str) else step)
        return stack[0]


@dataclass(frozen=True)
class _Choice:
    """A schedule that picks one of its items for each cell and year."""

    text: str
    place: str
    items: tuple["Schedule", ...]

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset().union(*(item.names for item in self.items))

    @cached_property
    def uses(self) -> tuple[tuple[str, "Schedule"], ...]:
        return tuple({name: schedule for item in self.items for name, schedule in item.uses}.items())

    def picks(self, scope: Scope) -> Ints:
        """The index of the item that applies, or -1 for none."""
        raise NotImplementedError

    def evaluate(self, scope: Scope, *, smooth: bool = False) -> Any:
        index = self.picks(scope)
        values = [item.evaluate(scope, smooth=smooth) for item in self.items]
        if all(isinstance(value, float) for value in values):
            return np.array([*values, np.nan])[index]
        return np.select([index == item for item in range(len(values))], values, np.nan)


@dataclass(frozen=True)
class ByYear(_Choice):
    """A list by policy year, whose last item continues."""

    def picks(self, scope: Scope) -> Ints:
        index: Ints = np.minimum(scope["t"], len(self.items)).astype(int) - 1
        return index


@dataclass(frozen=True)
class Banded(_Choice):
    """`item_at` gives the item for each value of the key `by`, or -1. `labels` are the bands as written.

    Sums assured are too many to list, so there `item_at` is by the count of `edges` that one has reached.
    """

    by: str
    labels: tuple[str, ...]
    item_at: Ints
    edges: tuple[float, ...] = ()

    def picks(self, scope: Scope) -> Ints:
        key = np.searchsorted(self.edges, scope[self.by], side="right") if self.edges else scope[self.by]
        index: Ints = self.item_at[np.asarray(key).astype(int)]
        code = scope.get(f"{self.by}_code")
        if code is None:
            return index
        # A length to an age is looked for under its own label, then under its count of years.
        return np.where(self.item_at[code] >= 0, self.item_at[code], index)


@dataclass(frozen=True)
class FromFile:
    """Values looked up by key. `per` scales them to the sum assured. `only_term` is set if all rows have one.

    `states_per` is true where the spec gives `per`, if only as `none`. Otherwise any `per` is the file's own.
    `states_age` is true where the spec or the header leaves no doubt whether the ages are at issue or attained.
    """

    text: str
    place: str
    path: Path
    keys: tuple[str, ...]
    codes: Ints
    values: Floats
    per: float | None
    notices: tuple[Notice, ...]
    only_term: int | None
    states_per: bool = False
    states_age: bool = False
    names: frozenset[str] = frozenset()
    uses: tuple[tuple[str, "Schedule"], ...] = ()

    def evaluate(self, scope: Scope, *, smooth: bool = False) -> Any:
        # A length to an age is looked for under its own label, then under its count of years.
        forms: list[list[dict[str, Any]]] = [
            [{key: scope[f"{key}_code"]}, {}] for key in ("ppp", "term") if key in self.keys
        ]
        if self.only_term and scope["has_one_term"]:
            forms[-1] = [{"term": self.only_term}]  # One term on each side: they match, however worded.
        found = np.full((), np.nan)
        for form in product(*forms):
            found = np.where(np.isnan(found), self._look_up(ChainMap(*form, dict(scope))), found)
        return found * scope["sum_assured"] / self.per if self.per else found

    def _look_up(self, scope: Scope) -> Floats:
        at, present = find_sorted(self.codes, encode_keys([scope[key] for key in self.keys]))
        return np.where(present, self.values[at], np.nan)


Schedule = Formula | ByYear | Banded | FromFile
Definitions = Mapping[str, Schedule]


def encode_keys(columns: list[Any]) -> Ints:
    code = np.zeros((), dtype=np.int64)
    for column in columns:
        code = code * KEY_RADIX + np.asarray(column).astype(np.int64)
    return code


def constant(value: float, place: str) -> Formula:
    return Formula(f"{value:g}", place, (float(value),), frozenset())


def as_constant(schedule: Schedule) -> float | None:
    """The number that a schedule is, if it is written as one."""
    steps = schedule.steps if isinstance(schedule, Formula) else ()
    return steps[0] if len(steps) == 1 and isinstance(steps[0], float) else None


def parts_of(schedule: Schedule) -> Iterator[Schedule]:
    """The schedule, the definitions that it uses, and every item inside them."""
    waiting = [*(used for _, used in reversed(schedule.uses)), schedule]
    while waiting:
        part = waiting.pop()
        yield part
        if isinstance(part, _Choice):
            waiting += reversed(part.items)


def size_edges(schedules: Iterable[Schedule]) -> tuple[float, ...]:
    """The sums assured at which a band starts or has ended."""
    parts = (part for schedule in schedules for part in parts_of(schedule))
    return tuple(sorted({edge for part in parts if isinstance(part, Banded) for edge in part.edges}))


def rounds(schedule: Schedule) -> bool:
    return any(isinstance(part, Formula) and part.rounds for part in parts_of(schedule))


def follows_sum_assured(schedule: Schedule) -> bool:
    """In any way: by a formula, by bands, or as a file with `per`."""
    return "sum_assured" in schedule.names or any(
        part.per if isinstance(part, FromFile) else isinstance(part, Banded) and part.edges
        for part in parts_of(schedule)
    )
