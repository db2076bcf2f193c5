"""Mortality tables: bundled, from a table file, or from an SOA XTbML file."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError, first_few, suggest
from rate_cli.products.keyed_values import read_keyed_values
from rate_cli.products.project_tables import BUNDLED_TABLES, ProjectTable, not_bundled
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.text import PACKAGE_DATA, read_bytes
from rate_cli.units import SEXES

_IMPLAUSIBLE_YOUNG_RATE = 0.1


@dataclass(frozen=True)
class LifeTable:
    """One sex's yearly death rates, with no gap from `first_age` to `last_age`."""

    name: str
    first_age: int
    rates: Floats
    path: Path | None = None

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.rates) - 1

    def require_ages(self, youngest: int, oldest: int, place: str) -> None:
        if youngest < self.first_age or oldest > self.last_age:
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
    scale: float
    place: str
    notices: tuple[str, ...] = ()
    project: Path | None = None

    @property
    def name(self) -> str:
        names = " / ".join(dict.fromkeys(table.name for table in self.tables.values()))
        return names if self.scale == 1 else f"{names} x {self.scale * 100:g}%"

    def table(self, sex: str) -> LifeTable:
        if sex not in self.tables:
            raise InputError(self.place, f"{self.name} has no {sex} rates", f"Add them, or leave {sex} out of `sexes`.")
        return self.tables[sex]

    def scaled_rates(self, sex: str) -> Floats:
        """Capped at 1. A table that ends with certain death does so at any scale."""
        rates = self.table(sex).rates
        return np.where(rates == 1, 1.0, np.minimum(rates * self.scale, 1.0))


@cache
def bundled_tables(name: str) -> dict[str, LifeTable]:
    lines = (PACKAGE_DATA / "mortality" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    rows = np.array([line.split(",") for line in lines if line[:1].isdigit()], dtype=float)
    return {sex: LifeTable(name, int(rows[0, 0]), rows[:, column]) for column, sex in enumerate(SEXES, 1)}


def named_mortality(name: str | Path, scale: float, place: str, options: ReadOptions) -> Mortality:
    """A bundled table's name, a project's table or a file's path, as an option gives it."""
    if isinstance(name, ProjectTable):
        return replace(name.mortality, scale=scale, place=place)
    if str(name).upper() in BUNDLED_TABLES:
        return Mortality(bundled_tables(str(name).upper()), scale, place)
    if not Path(name).suffix and not Path(name).exists():
        if "2021" in str(name):
            raise not_bundled(str(name), place)
        cause = f"'{name}' is not a bundled table or a file, and no project file names it"
        raise InputError(place, cause, suggest(str(name), BUNDLED_TABLES))
    tables, notices = read_tables(Path(name), options)
    return Mortality(tables, scale, place, tuple(notices))


def read_tables(path: Path, options: ReadOptions) -> tuple[dict[str, LifeTable], list[str]]:
    """A file's tables by sex. One with no sex gives the same object for both."""
    if path.suffix.lower() in (".xml", ".xtbml") or b"<XTbML" in read_bytes(path, 400, head_only=True):
        from rate_cli.reading.tables.xtbml import read_xtbml

        name, rates = read_xtbml(path)
        return dict.fromkeys(SEXES, _life_table(name, rates, path, options)), []
    found = read_keyed_values(path, ("age",), ("sex", "t"), _unit_of_rates, options)
    if "t" in found.keys:
        raise InputError(str(path), "this is a select table, by policy year", "Give its ultimate rates, by age alone.")
    if "sex" not in found.keys:
        rates = {age: rate for (age,), rate in found.values.items()}
        return dict.fromkeys(SEXES, _life_table(path.name, rates, path, options)), found.notices
    by_sex: dict[str, dict[int, float]] = {}
    for (sex, age), rate in found.values.items():
        by_sex.setdefault(SEXES[sex], {})[age] = rate
    return {sex: _life_table(path.name, rates, path, options) for sex, rates in by_sex.items()}, found.notices


def _unit_of_rates(bare: list[float]) -> int | str:
    return 1 if max(bare) <= 1 else f"{max(bare):g} is above 1, so the rates may be per mille or percent"


def _life_table(name: str, by_age: dict[int, float], path: Path, options: ReadOptions) -> LifeTable:
    ages = range(min(by_age), max(by_age) + 1)
    if missing := [age for age in ages if age not in by_age]:
        raise InputError(str(path), f"there is no rate for age {first_few(missing)}", "Give every age in the range.")
    if wrong := [age for age in ages if not 0 <= by_age[age] <= 1]:
        raise InputError(
            f"{path}, age {wrong[0]}", f"the rate {by_age[wrong[0]]:g} is outside 0 to 1", "Correct it, or its unit."
        )
    young = sorted(by_age[age] for age in ages if age <= 50)
    if young and young[len(young) // 2] > _IMPLAUSIBLE_YOUNG_RATE and by_age[ages[-1]] < 1 and not options.units:
        raise InputError(
            str(path),
            f"a death rate of {young[len(young) // 2]:g} before age 50 looks like a rate per mille",
            f"Give {options.how_to_set('units', 'permille')}, or fraction if it is right.",
        )
    return LifeTable(name, ages[0], np.array([by_age[age] for age in ages]), path)
