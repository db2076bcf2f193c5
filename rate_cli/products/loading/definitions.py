"""A spec's `define`: names for its own tables and formulas."""

import re

from rate_cli.errors import quoted
from rate_cli.products.filing_rules import filing_rules
from rate_cli.products.formulas import ALL_NAMES, NAME
from rate_cli.products.operations import FUNCTIONS
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Definitions
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.units import plain

MAX_DEFINITIONS = 100
CORRIDOR = "corridor"
_RESERVED = (*ALL_NAMES, *FUNCTIONS, CORRIDOR, "sex", "ppp_code", "term_code", "has_one_term")


def read_definitions(node: Node | None) -> Definitions:
    """With `corridor` first, as if every spec had defined it."""
    defined = {CORRIDOR: filing_rules()[CORRIDOR].ratio}
    entries = node.entries() if node else {}
    for key, value in entries.items():
        name = plain(key).lower()
        if len(defined) > MAX_DEFINITIONS:
            raise value.error(f"there are more than {MAX_DEFINITIONS} definitions", "Move tables to files.")
        if not re.fullmatch(NAME, name):
            fix = "Use letters, digits and _, starting with a letter. Inside { }, put a formula with a comma in quotes."
            raise value.error(f"{quoted(key)} cannot be a name in a formula", fix)
        if name in _RESERVED or name in defined:
            raise value.error(f"the name {quoted(key)} is taken", f"Choose another, such as my_{name}.")
        defined[name] = ScheduleReader(ALL_NAMES, defined)(value)
    return defined
