"""A mortality table as a record, and the bundled ones."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.schedules import Schedule
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.units import SEXES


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
    """One table for both sexes may be meant, and warns. One for the other sex alone is a slip."""
    male, female = tables.get("male"), tables.get("female")
    shared = male and female and male.sex == female.sex and np.array_equal(male.rates, female.rates)
    for sex, table in tables.items():
        if table.sex not in (None, sex):
            if shared:
                wording = "{place}: {path} says that it is for {sex}s, and is used for both sexes."
                return [Notice("one_sex_for_both", wording, place=place, path=table.path, sex=table.sex)]
            raise InputError(
                place,
                f"{table.path} says that it is for {table.sex}s, and is given for {sex}s",
                f"Give the {sex} table there, or correct the file's title.",
            )
    if shared and male is female:
        return [
            Notice(
                "unisex_table", "{place}: the table has one set of rates, which is used for both sexes.", place=place
            )
        ]
    return []
