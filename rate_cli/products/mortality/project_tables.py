"""Mortality tables that a project supplies by name. No rates are read until they are needed."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rate_cli.errors import InputError, quoted
from rate_cli.notices import Notice
from rate_cli.products.file_entries import READING_KEYS, reading_options
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.patterns import one_file
from rate_cli.units import SEXES, plain

if TYPE_CHECKING:
    from rate_cli.products.mortality.life_tables import Mortality

BUNDLED_TABLES = ("TSO1989", "TSO2002", "TSO2011", "ANNUITY2")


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
        from rate_cli.products.mortality.life_tables import LifeTable, Mortality, check_sexes, read_tables
        from rate_cli.products.mortality.published_rates import check_copy

        tables: dict[str, LifeTable] = {}
        notices: list[Notice] = []
        for file in self.files:
            found, more = read_tables(one_file(file.path), file.options)
            tables |= {sex: found[sex] for sex in file.sexes if sex in found}
            notices += more
        if not tables:
            raise self.entry.error("no file has rates for the sex that it is given for", "Swap male and female.")
        notices += check_sexes(tables, self.entry.place)
        tables = {sex: replace(table, name=str(self)) for sex, table in tables.items()}
        check_copy(self, tables, self.entry.place)
        return Mortality(tables, 1.0, self.entry.place, tuple(notices), Path(self.entry.file))


ProjectTables = Mapping[str, ProjectTable]


def name_key(name: str) -> str:
    """`tso-2021` is TSO2021, so that no spelling escapes the checks on a name."""
    return re.sub(r"[\s_-]", "", plain(name)).casefold()


def find_table(name: str, tables: ProjectTables | None) -> ProjectTable | None:
    return next((table for known, table in (tables or {}).items() if name_key(known) == name_key(name)), None)


def not_bundled(name: str, place: str) -> InputError:
    return InputError(
        place,
        "the 2021 table is not bundled",
        f"Name your copy in the project file, ratecli.yaml, with `tables: {{{name[:40]}: tso2021.csv}}`;"
        " `ratecli new project` writes a template.",
    )


def read_project_tables(node: Node) -> dict[str, ProjectTable]:
    tables: dict[str, ProjectTable] = {}
    for name, entry in node.entries().items():
        if name_key(name) in map(name_key, BUNDLED_TABLES):
            raise entry.error(f"{name} is a bundled table, which cannot be redefined", "Give yours another name.")
        if other := find_table(name, tables):
            raise entry.error(f"{quoted(name)} and {quoted(other)} are the same name", "Rename one.")
        if set(name) & set("./\\"):
            raise entry.error(f"{quoted(name)} would be taken for a file", "Choose a name with no dot or slash.")
        table = tables[name] = ProjectTable(name)
        table.entry = entry
        if entry.is_mapping and entry.entries().keys() & set(SEXES):
            if extra := entry.entries().keys() & {"file", *READING_KEYS}:
                raise entry.error(f"`{min(extra)}` stands beside a file for each sex", "Move it under male and female.")
            by_sex = entry.fields((), SEXES)
            table.files = [_table_file((sex,), by_sex[sex]) for sex in SEXES if sex in by_sex]
        else:
            table.files = [_table_file(SEXES, entry)]
    return tables


def _table_file(sexes: tuple[str, ...], node: Node) -> TableFile:
    if node.is_mapping and (scale := node.entries().get("scale")):
        raise scale.error("a project's table has no scale", "Move it to the spec, beside `table:`.")
    fields = node.fields(("file",), READING_KEYS) if node.is_mapping else {"file": node}
    return TableFile(sexes, fields["file"], reading_options(fields))
