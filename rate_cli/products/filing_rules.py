"""The rules that a filing must pass, as dated data with their sources."""

from dataclasses import dataclass
from functools import cache

from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Schedule
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_tree import load_yaml

RULES_FILE = PACKAGE_DATA / "rules" / "filing.yaml"


@dataclass(frozen=True)
class FilingRule:
    """`ratio` is the least that an amount may be, over the policy value. `start` is None where it is not known."""

    name: str
    source: str
    start: str | None
    ratio: Schedule
    kinds: tuple[str, ...]


@cache
def filing_rules() -> dict[str, FilingRule]:
    """The corridor (最低比率規範), and article 119 of the Insurance Act."""
    rules = {}
    for name, node in load_yaml(RULES_FILE).entries().items():
        fields = node.fields(("source", "ratio", "kinds"), ("from", "as_of"))
        start = fields["from"].text() if "from" in fields else None
        kinds = tuple(kind.text() for kind in fields["kinds"].items())
        rules[name] = FilingRule(name, fields["source"].text(), start, ScheduleReader(())(fields["ratio"]), kinds)
    return rules
