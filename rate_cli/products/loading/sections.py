"""Reading one section of a spec against its schema."""

import re

from rate_cli.errors import quoted
from rate_cli.products import schema
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.units import MAX_AGE, parse_whole, plain

_RANGE = re.compile(r"(\d{1,3})(?: ?(?:[-~至到]|to) ?(\d{1,3})| ?\+)[歲年]?")


def section(node: Node, shape: schema.Json) -> Fields:
    return node.fields(shape["required"], shape["properties"])


def optional_section(node: Node | None, shape: schema.Json, parent: Node) -> Fields:
    """Return a section's fields. One that is absent, or is no mapping, has none."""
    nothing = Fields(parent, {})
    return node.attempt(lambda found: section(found, shape), nothing) if node else nothing


def span(node: Node, shape: schema.Json, whole: range) -> range:
    """Return the ages or years that `{from: 0, to: 70}`, `0-70` or `15+` covers. An open end is that of `whole`."""
    low, high, step = whole[0], whole[-1], 1
    if node.is_mapping:
        fields = section(node, shape)
        first, last = fields.whole("from", low, high, low), fields.whole("to", low, high, high)
        step = fields.whole("every", 1, MAX_AGE, 1)
        fields.stop_if_faulty()
    elif node.is_list:
        raise node.wrong_form("a range is expected here, and this is a list", "Give its first and last values.")
    elif shape["required"] and node.text().isdecimal():
        first = last = node.whole(low, high)
    elif (ends := _RANGE.fullmatch(plain(node.text()).replace("–", "-"))) and (ends[2] or not shape["required"]):
        first, last = (parse_whole(end or high, node.place, low, high) for end in ends.groups())
    else:
        raise node.wrong_form(f"{quoted(node.text())} is not a range", "Give its first and last values.")
    if last < first:
        raise node.error(f"it runs backwards, from {first} to {last}", "Swap the two.")
    return range(first, last + 1, step)
