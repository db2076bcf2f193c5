"""A spec's mortality entry: one source for both sexes, or one for each."""

from rate_cli.products import schema
from rate_cli.products.mortality import BUNDLED_TABLES, LifeTable, Mortality, bundled_tables, read_tables
from rate_cli.products.sections import Fields, section
from rate_cli.products.spec_files import file_path, reading_options
from rate_cli.reading.yaml_tree import Node
from rate_cli.units import SEXES, parse_scale


def read_mortality(node: Node, sexes: tuple[str, ...]) -> Mortality:
    fields = section(node, schema.MORTALITY) if node.is_mapping else {}
    scale = fields["scale"].parse(parse_scale) if "scale" in fields else 1.0
    if not fields.keys() & set(SEXES):
        tables, notices = _tables(node, fields)
        if len(sexes) == 2 and len(tables) == 2 and tables["male"] is tables["female"]:
            notices.append(f"{node.place}: the table has one set of rates, which is used for both sexes.")
        return Mortality(tables, scale, node.place, tuple(notices))
    if extra := fields.keys() - {"scale", *SEXES}:
        raise node.error(f"`{min(extra)}` stands beside a table for each sex", "Move it under male and female.")
    tables, notices = {}, []
    for sex in (sex for sex in SEXES if sex in fields):
        found, more = _tables(fields[sex], section(fields[sex], schema.TABLE_SOURCE) if fields[sex].is_mapping else {})
        tables |= {sex: found[sex]} if sex in found else {}
        notices += more
    return Mortality(tables, scale, node.place, tuple(notices))


def _tables(node: Node, fields: Fields) -> tuple[dict[str, LifeTable], list[str]]:
    if not node.is_mapping:
        fields = {"file" if "." in node.text() else "table": node}
    if ("table" in fields) == ("file" in fields):
        raise node.error("one of `table` and `file` is needed", "Give exactly one.")
    if "file" in fields:
        return read_tables(file_path(fields["file"]), reading_options(fields))
    if "2021" in fields["table"].text():
        raise fields["table"].error("the 2021 table is not bundled", "Supply your copy with {file: tso2021.csv}.")
    return bundled_tables(fields["table"].choice(BUNDLED_TABLES)), []
