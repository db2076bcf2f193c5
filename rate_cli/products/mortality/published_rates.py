"""Checking a company's copy of a mortality table against the few rates that were published."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from rate_cli.errors import InputError
from rate_cli.products.mortality.life_tables import LifeTable
from rate_cli.products.mortality.project_tables import name_key
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_tree import load_yaml
from rate_cli.units import SEXES

Tables = Mapping[str, LifeTable]


class _Published(NamedTuple):
    sex: str
    age: int
    rate: Decimal

    def agrees(self, found: float | None) -> bool:
        """To half a unit in the last digit published."""
        half = Decimal(5).scaleb(int(self.rate.as_tuple().exponent) - 1)
        return found is not None and abs(Decimal(f"{found:.12g}") - self.rate) <= half


def check_copy(name: str, tables: Tables, place: str) -> None:
    known = load_yaml(PACKAGE_DATA / "rules" / "published_mortality.yaml").entries()
    for entry in (node.entries() for key, node in known.items() if name_key(key) == name_key(name)):
        published = [
            _Published(sex, int(age), Decimal(rate.text()))
            for sex in tables
            for age, rate in entry[sex].entries().items()
        ]
        for one in published:
            if not one.agrees(found := _rate(tables, one.sex, one.age)):
                given = "no rate" if found is None else format(Decimal(f"{found:.12g}"), "f")
                raise InputError(
                    place,
                    f"{tables[one.sex].path} gives {given} for a {one.sex} aged {one.age},"
                    f" and the published {name} has {one.rate} ({entry['source'].text()})",
                    _likely_fix(published, tables),
                )


def _rate(tables: Tables, sex: str, age: int) -> float | None:
    table = tables.get(sex)
    return float(table.rates[age - table.first_age]) if table and table.first_age <= age <= table.last_age else None


def _likely_fix(published: list[_Published], tables: Tables) -> str:
    swapped = dict(zip(SEXES, reversed(SEXES), strict=True))
    if all(one.agrees(_rate(tables, swapped[one.sex], one.age)) for one in published):
        return "The sexes are swapped: exchange the two columns, files or codes."
    for shift, word in ((1, "high"), (-1, "low")):
        if all(one.agrees(_rate(tables, one.sex, one.age + shift)) for one in published):
            return f"Every age in the file is one too {word}: correct the ages."
    ratios = [(_rate(tables, one.sex, one.age) or 0) / float(one.rate) for one in published]
    if 0 < max(ratios) < 1.02 * min(ratios):
        ratio = float(f"{sum(ratios) / len(ratios):.2g}")
        if ratio in (0.001, 0.01, 0.1, 10, 100, 1000):
            return f"Its rates are {ratio:g} times those: set `units:` beside `file:` to fraction, percent or permille."
        if ratio != 1:
            return f"Its rates are about {ratio:.0%} of those: supply the full table, and put `scale:` in the spec."
    return "Correct the copy, or give it another name if it is another table."
