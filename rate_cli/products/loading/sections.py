"""Reading one section of a spec against its schema."""

from rate_cli.products import schema
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.units import MAX_AGE

Fields = dict[str, Node]


def section(node: Node, shape: schema.Json) -> Fields:
    return node.fields(shape["required"], shape["properties"])


def flag(fields: Fields, key: str, default: bool = False) -> bool:
    return fields[key].flag() if key in fields else default


def span(node: Node, shape: schema.Json, whole: range) -> range:
    fields = section(node, shape)
    first = fields["from"].whole(whole[0], whole[-1]) if "from" in fields else whole[0]
    last = fields["to"].whole(whole[0], whole[-1]) if "to" in fields else whole[-1]
    if last < first:
        raise node.error(f"it runs backwards, from {first} to {last}", "Swap the two.")
    return range(first, last + 1, fields["every"].whole(1, MAX_AGE) if "every" in fields else 1)
