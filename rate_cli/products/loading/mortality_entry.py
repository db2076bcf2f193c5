"""A spec's mortality entry: one source for both sexes, or one for each."""

import re
from dataclasses import replace

from rate_cli.products import schema
from rate_cli.products.file_entries import READING_KEYS, file_path, reading_options
from rate_cli.products.formulas import FIXED_NAMES
from rate_cli.products.loading.sections import section
from rate_cli.products.mortality.life_tables import Mortality, bundled_tables, check_sexes
from rate_cli.products.mortality.project_tables import (
    BUNDLED_TABLES,
    ProjectTables,
    bundled_name,
    find_table,
    name_key,
    not_bundled,
)
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Definitions, Schedule, as_constant
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.reading.tables.quantities import (
    MULTIPLE,
)
from rate_cli.units import SEXES, parse_scale, plain


def read_mortality(node: Node, sexes: tuple[str, ...], named: ProjectTables, defined: Definitions) -> Mortality:
    found = _entry(node, named, defined)
    notices = check_sexes({sex: table for sex, table in found.tables.items() if sex in sexes}, node.place)
    return replace(found, notices=tuple(dict.fromkeys([*found.notices, *notices])))


def _scale(node: Node, defined: Definitions) -> float | Schedule:
    schedule = ScheduleReader(FIXED_NAMES, defined, parse_scale, MULTIPLE)(node)
    flat = as_constant(schedule)
    return schedule if flat is None else flat


def _entry(node: Node, named: ProjectTables, defined: Definitions) -> Mortality:
    fields = _fields(node, schema.MORTALITY)
    scale = fields.take("scale", lambda given: _scale(given, defined), 1.0)
    if not fields.keys() & set(SEXES):
        return replace(_source(fields, named), scale=scale, place=node.place)
    if extra := fields.keys() - {"scale", *SEXES}:
        raise node.error(f"`{min(extra)}` stands beside a table for each sex", "Move it under male and female.")
    sources = {sex: _source(_fields(fields[sex], schema.TABLE_SOURCE), named) for sex in SEXES if sex in fields}
    return Mortality(
        {sex: source.tables[sex] for sex, source in sources.items() if sex in source.tables},
        scale,
        node.place,
        tuple(notice for source in sources.values() for notice in source.notices),
        next((source.project for source in sources.values() if source.project), None),
    )


def _fields(node: Node, shape: schema.Json) -> Fields:
    """Return an entry's fields. A plain word is a table's name, or with a dot in it, a file's."""
    if node.is_mapping:
        return section(node, shape)
    return Fields(node, {"file" if "." in node.text() else "table": node})


def _source(fields: Fields, named: ProjectTables) -> Mortality:
    node = fields.node
    if ("table" in fields) == ("file" in fields):
        raise node.wrong_form("one of `table` and `file` is needed", "Give exactly one.")
    if "file" in fields:
        from rate_cli.products.mortality.life_table_file import read_tables  # Most specs use a bundled table.

        options = reading_options(fields)
        fields.stop_if_faulty(*READING_KEYS)
        tables, notices = read_tables(file_path(fields["file"]), options)
        return Mortality(tables, 1.0, node.place, tuple(notices))
    name = fields["table"]
    for key in (key for key in READING_KEYS if key in fields):
        fields[key].report("it says how to read a file, and a named table is read already", "Remove it.")
    if table := find_table(name.text(), named):
        return table.mortality
    if scale := re.search(r"[\d.]+ ?%", plain(name.text())):
        bare = plain(name.text()).replace(scale[0], "").strip(" *x×,()")
        fix = f"Write `{{table: {bundled_name(bare) or bare}, scale: {scale[0]}}}` in its place."
        name.report("a table's name cannot hold its scale", fix)
        name = replace(name, content=bare)
        return _source(Fields(node, {"table": name}), named)
    if "2021" in name_key(name.text()) and not any("2021" in known for known in named):
        raise not_bundled(name.text(), name.place)
    bundled = bundled_name(name.text()) or name.choice([*BUNDLED_TABLES, *named])
    return Mortality(bundled_tables(bundled), 1.0, node.place)
