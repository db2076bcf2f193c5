"""A mortality table as a record, and the bundled ones."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.products.schedules import Schedule
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.units import SEXES

EARLIEST_END = 95  # A table that ends before this age does not cover a whole life.
_LARGEST_STEP = 9


@dataclass(frozen=True)
class LifeTable:
    """One sex's yearly death rates, with no gap from `first_age` to `last_age`.

    `sex` is the one that the file's title says it is for. In a select table, `rates` are the ultimate ones,
    and `select[issue age - select_first_age, policy year - 1]` the others, with NaN where the file has none.
    """

    name: str
    first_age: int
    rates: Floats
    path: Path | None = None
    sex: str | None = None
    select: Floats | None = None
    select_first_age: int = 0

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.rates) - 1

    @cached_property
    def end_age(self) -> int:
        """The age that nobody outlives: the first with a rate of 1, or else the last."""
        return self.first_age + int(np.argmax(np.append(self.rates[:-1], 1) == 1))

    @property
    def is_closed(self) -> bool:
        """Whether the table itself ends with certain death."""
        return bool(self.rates[self.end_age - self.first_age] == 1)

    @cached_property
    def _spikes(self) -> Ints:
        """The ages whose rate is far above those on both sides. Such a rate has usually lost its unit."""
        beside = np.maximum(self.rates[:-2], self.rates[2:])
        return self.first_age + 1 + np.flatnonzero((beside > 0) & (self.rates[1:-1] > _LARGEST_STEP * beside))

    @cached_property
    def has_faulty_rates(self) -> bool:
        has_zero = not self.rates.all() or (self.select is not None and not self.select.all())
        return has_zero or bool(self._spikes.size)

    def refuse_faulty_rates(self, ages: Ints, rates: Floats) -> None:
        """Refuse a zero or a spike among the rates that lives meet. A fault at any other age changes nothing."""
        if zeros := np.unique(ages[rates == 0]).tolist():
            fix = "Fill in the rates, or delete the rows after the table's end. If nobody dies at an age, write 1e-12."
            raise InputError(str(self.path), f"the death rate is zero at age {first_few(zeros)}", fix)
        if spikes := np.intersect1d(ages, self._spikes).tolist():
            cause = f"the death rate at age {first_few(spikes)} is many times that of the ages beside it"
            raise InputError(str(self.path), cause, "Correct it. If it is meant, give the excess as a `scale` by age.")

    def require_whole_life(self, place: str, other_fix: str = "") -> None:
        if self.end_age < EARLIEST_END:
            raise InputError(
                place,
                f"{self.name} ends at age {self.end_age}, so it does not cover a whole life",
                f"Give a table that runs to age {EARLIEST_END} or more{other_fix}.",
            )

    @property
    def closing_notices(self) -> list[Notice]:
        """The warning that a calculation for life gives, if the table's last rate is not 1."""
        return [] if self.is_closed else [Notice("table_closed", table=self.name, age=self.last_age)]

    def require_ages(self, youngest: int, oldest: int, place: str) -> None:
        """For a life that starts at `youngest`."""
        if self.select is not None and not 0 <= youngest - self.select_first_age < len(self.select):
            ages = f"{self.select_first_age} to {self.select_first_age + len(self.select) - 1}"
            cause = f"age {youngest} is outside the select table {self.name}, whose issue ages are {ages}"
            raise InputError(place, cause, "Narrow the issue ages, or use a table that covers them.")
        if (youngest < self.first_age and self.select is None) or oldest > self.last_age:
            raise InputError(
                place,
                f"age {youngest if youngest < self.first_age else oldest} is outside {self.name},"
                f" which runs from {self.first_age} to {self.last_age}",
                "Narrow the issue ages or the term, or use a table that covers them.",
            )


@dataclass(frozen=True)
class Mortality:
    """A table for each sex, and the scale applied to it. `project` is the project file that says how it is read."""

    tables: dict[str, LifeTable]
    scale: float | Schedule
    place: str
    notices: tuple[Notice, ...] = ()
    project: Path | None = None

    @property
    def name(self) -> str:
        names = " / ".join(dict.fromkeys(table.name for table in self.tables.values()))
        if not isinstance(self.scale, int | float):
            return f"{names} x {self.scale.text}"
        return names if self.scale == 1 else f"{names} x {self.scale * 100:g}%"

    def table(self, sex: str) -> LifeTable:
        if sex not in self.tables:
            other = "give a table that has them" if self.place.startswith("--") else f"leave {sex} out of `sexes`"
            raise InputError(self.place, f"{self.name} has no {sex} rates", f"Add them, or {other}.")
        return self.tables[sex]


def scaled(rates: Floats, scale: Floats | float) -> Floats:
    """Capped at 1. A table that ends with certain death does so at any scale."""
    return np.where(rates == 1, 1.0, np.minimum(rates * scale, 1.0))


@cache
def bundled_tables(name: str) -> dict[str, LifeTable]:
    lines = (PACKAGE_DATA / "mortality" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    rows = np.array([line.split(",") for line in lines if line[:1].isdigit()], dtype=float)
    return {sex: LifeTable(name, int(rows[0, 0]), rows[:, column]) for column, sex in enumerate(SEXES, 1)}


def check_sexes(tables: Mapping[str, LifeTable], place: str) -> list[Notice]:
    """Refuse a table that says it is for the other sex. Return a warning if one set of rates serves both."""
    for sex, table in tables.items():
        if table.sex not in (None, sex):
            raise InputError(
                place,
                f"{table.path} says that it is for {table.sex}s, and is given for {sex}s",
                f"Give a table for each sex, under `male:` and `female:`. If the product is for {table.sex}s only,"
                f" write `sexes: [{table.sex}]`. If the rates are for both, take the sex out of the file's title.",
            )
    is_shared = len(tables) > 1 and tables["male"] is tables["female"]
    return [Notice("unisex_table", place=place)] if is_shared else []
