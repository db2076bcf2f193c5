"""Mortality tables by name: a project's own, with the check of a copy against the published rates.

Every command reads the project file, and `table` must load no numpy. So rates are read, and the modules that hold
them imported, only when they are needed.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rate_cli.errors import InputError, quoted, read_all, suggest
from rate_cli.notices import Notice
from rate_cli.products.file_entries import READING_KEYS, reading_options
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_file import load_yaml
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.patterns import one_file
from rate_cli.units import SEXES, plain

if TYPE_CHECKING:
    from rate_cli.products.mortality.life_tables import LifeTable, Mortality
    from rate_cli.products.schedules import Schedule

BUNDLED_TABLES = ("TSO1989", "TSO2002", "TSO2011", "ANNUITY2")
_FULL_NAMES = {
    **{
        f"(?:[臺台]灣壽險業)?第{number}回(?:經驗)?(?:生命表)?": f"tso{year}"
        for number, year in (("三", 1989), ("四", 2002), ("五", 2011), ("六", 2021))
    },
    "annuity(?:table)?(?:ii|2)|(?:[臺台]灣壽險業)?第二回年金(?:生命)?表": "annuity2",
}
_BySex = Mapping[str, "LifeTable"]


class TableFile(NamedTuple):
    sexes: tuple[str, ...]
    path: Node
    options: ReadOptions


class ProjectTable(str):
    """A project's name for a table. It knows its files, and so goes wherever a bundled table's name does."""

    entry: Node
    files: list[TableFile]

    @cached_property
    def mortality(self) -> "Mortality":
        from rate_cli.products.mortality.life_table_file import read_tables
        from rate_cli.products.mortality.life_tables import Mortality, check_sexes

        tables: dict[str, LifeTable] = {}
        notices: list[Notice] = []
        for file in self.files:
            found, more = read_tables(one_file(file.path), file.options)
            found = _for_own_sex(found) if file.sexes == SEXES else found
            tables |= {sex: found[sex] for sex in file.sexes if sex in found}
            notices += more
        if not tables:
            raise self.entry.error("no file has rates for the sex that it is given for", "Swap male and female.")
        notices += check_sexes(tables, self.entry.place)
        tables = {sex: replace(table, name=str(self)) for sex, table in tables.items()}
        _check_copy(self, tables, self.entry.place)
        return Mortality(tables, 1.0, self.entry.place, tuple(notices), Path(self.entry.file))


ProjectTables = Mapping[str, ProjectTable]


def name_key(name: str) -> str:
    """Return what is compared of a table's name: `tso-2021` and `2021 TSO` are both TSO2021."""
    key = re.sub(r"^(\d{4})(tso)$", r"\2\1", re.sub(r"[\s_-]", "", plain(name)).casefold())
    return next((known for pattern, known in _FULL_NAMES.items() if re.fullmatch(pattern, key)), key)


def bundled_name(name: str) -> str | None:
    return next((known for known in BUNDLED_TABLES if name_key(known) == name_key(name)), None)


def find_table(name: str, tables: ProjectTables | None) -> ProjectTable | None:
    return next((table for known, table in (tables or {}).items() if name_key(known) == name_key(name)), None)


def named_mortality(name: str | Path, scale: "float | Schedule", place: str, options: ReadOptions) -> "Mortality":
    """A bundled table's name, a project's table or a file's path, as an option gives it."""
    from rate_cli.products.mortality.life_tables import Mortality, bundled_tables

    if isinstance(name, ProjectTable):
        return replace(name.mortality, scale=scale, place=place)
    if bundled := bundled_name(str(name)):
        return Mortality(bundled_tables(bundled), scale, place)
    if not Path(name).suffix and not Path(name).exists():
        if "2021" in str(name):
            raise not_bundled(str(name), place)
        cause = f"'{name}' is not a bundled table or a file, and no project file names it"
        raise InputError(place, cause, suggest(str(name), BUNDLED_TABLES))
    from rate_cli.products.mortality.life_table_file import read_tables

    tables, notices = read_tables(Path(name), options)
    return Mortality(_for_own_sex(tables), scale, place, tuple(notices))


def _for_own_sex(tables: _BySex) -> dict[str, "LifeTable"]:
    """Return a file's tables, without the other sex where the file says which sex it is for."""
    return {sex: table for sex, table in tables.items() if table.sex in (None, sex)}


def not_bundled(name: str, place: str) -> InputError:
    return InputError(
        place,
        "the 2021 table is not bundled",
        f"Name your copy here, with `{{file: tso2021.csv}}`, or once in ratecli.yaml, with"
        f" `tables: {{{name[:40]}: tso2021.csv}}`. The bundled tables are {', '.join(BUNDLED_TABLES)}.",
    )


def read_project_tables(node: Node) -> dict[str, ProjectTable]:
    tables: dict[str, ProjectTable] = {}
    for name, entry in node.entries().items():
        if bundled_name(name):
            entry.report(f"{name} is a bundled table, which cannot be redefined", "Give yours another name.")
        if other := find_table(name, tables):
            entry.report(f"{quoted(name)} and {quoted(other)} are the same name", "Rename one.")
        if set(name) & set("./\\"):
            entry.report(f"{quoted(name)} would be taken for a file", "Choose a name with no dot or slash.")
        table = tables[name] = ProjectTable(name)
        table.entry, table.files = entry, entry.attempt(_table_files, list[TableFile]())
    return tables


def _table_files(entry: Node) -> list[TableFile]:
    if not (entry.is_mapping and entry.entries().keys() & set(SEXES)):
        return [_table_file(SEXES, entry)]
    if extra := entry.entries().keys() & {"file", *READING_KEYS}:
        raise entry.error(f"`{min(extra)}` stands beside a file for each sex", "Move it under male and female.")
    by_sex = entry.fields((), SEXES)
    return read_all(lambda sex: _table_file((sex,), by_sex[sex]), [sex for sex in SEXES if sex in by_sex])


def _table_file(sexes: tuple[str, ...], node: Node) -> TableFile:
    if node.is_mapping and (scale := node.entries().get("scale")):
        raise scale.error("a project's table has no scale", "Move it to the spec, beside `table:`.")
    fields = node.fields(("file",), READING_KEYS) if node.is_mapping else Fields(node, {"file": node})
    return TableFile(sexes, fields["file"], reading_options(fields))


class _Published(NamedTuple):
    sex: str
    age: int
    rate: Decimal

    def agrees(self, found: float | None) -> bool:
        """To half a unit in the last digit published."""
        half = Decimal(5).scaleb(int(self.rate.as_tuple().exponent) - 1)
        return found is not None and abs(Decimal(f"{found:.12g}") - self.rate) <= half


def _check_copy(name: str, tables: _BySex, place: str) -> None:
    """Refuse a copy that differs from the few rates that were published under its name."""
    known = load_yaml(PACKAGE_DATA / "rules" / "published_mortality.yaml").entries()
    for entry in (node.entries() for key, node in known.items() if name_key(key) == name_key(name)):
        published = [
            _Published(sex, int(age), Decimal(rate.text()))
            for sex in tables
            for age, rate in entry[sex].entries().items()
        ]
        for one in published:
            found = _rate(tables, one.sex, one.age)
            if not one.agrees(found):
                given = "no rate" if found is None else format(Decimal(f"{found:.12g}"), "f")
                raise InputError(
                    place,
                    f"{tables[one.sex].path} gives {given} for a {one.sex} aged {one.age},"
                    f" and the published {name} has {one.rate} ({entry['source'].text()})",
                    _likely_fix(published, tables),
                )


def _rate(tables: _BySex, sex: str, age: int) -> float | None:
    table = tables.get(sex)
    return float(table.rates[age - table.first_age]) if table and table.first_age <= age <= table.last_age else None


def _likely_fix(published: list[_Published], tables: _BySex) -> str:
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
