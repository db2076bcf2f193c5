"""The rules that a filing must pass, as dated data with their sources."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from rate_cli.products.clauses import KINDS
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Schedule, constant
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_file import load_yaml
from rate_cli.units import parse_number

RULES_FILE = PACKAGE_DATA / "rules" / "filing.yaml"
NEW_PRODUCT_FILE = PACKAGE_DATA / "rules" / "new_product.yaml"
_PHRASES_FILE = PACKAGE_DATA / "phrases" / "en" / "rules.yaml"


@dataclass(frozen=True)
class FilingRule:
    """`ratio` is the least that an amount may be, over the policy value. `start` is None where it is not known.

    A test for a new product has a `point` and `limits` instead. `unit` is that of a miss, or None if it has no size.
    """

    name: str
    source: str
    start: str | None
    ratio: Schedule
    kinds: tuple[str, ...]
    unit: str | None = "amount"
    point: str | None = None
    limits: Mapping[str, float] = field(default_factory=dict)
    for_actuary: bool = False

    @property
    def finding(self) -> str:
        """What a miss is called, as a clause in English."""
        heading = english_phrases()[f"found_{self.name}"]
        return heading[0].lower() + heading[1:]


class NewProductRules(NamedTuple):
    source: str
    as_of: str
    not_tested: tuple[str, ...]
    tests: tuple[FilingRule, ...]


@cache
def english_phrases() -> dict[str, str]:
    """Return the phrases about the rules, so that a warning has the same words as a page."""
    return {key: node.text() for key, node in load_yaml(_PHRASES_FILE).entries().items()}


@cache
def filing_rules() -> dict[str, FilingRule]:
    """The corridor (最低比率規範), and article 119 of the Insurance Act."""
    rules = {}
    for name, node in load_yaml(RULES_FILE).entries().items():
        fields = node.fields(("source", "ratio", "kinds"), ("from", "as_of"))
        start = fields["from"].text() if "from" in fields else None
        kinds = tuple(kind.text() for kind in fields["kinds"].items())
        ratio = ScheduleReader(())(fields["ratio"])
        rules[name] = FilingRule(name, fields["source"].text(), start, ratio, kinds)
    return rules


@cache
def new_product_rules() -> NewProductRules:
    top = load_yaml(NEW_PRODUCT_FILE).entries()
    source, tests = top["source"].text(), []
    for name, node in top["tests"].entries().items():
        fields = node.fields(("point",), ("kinds", "limits", "unit", "for_actuary"))
        limits = fields["limits"].entries() if "limits" in fields else {}
        rule = FilingRule(
            name,
            source,
            start=None,
            ratio=constant(0, node.place),
            kinds=tuple(kind.text() for kind in fields["kinds"].items()) if "kinds" in fields else KINDS,
            unit=fields["unit"].text() if "unit" in fields else None,
            point=fields["point"].text(),
            limits={key: limit.parse(parse_number) for key, limit in limits.items()},
            for_actuary="for_actuary" in fields and fields["for_actuary"].flag(),
        )
        tests.append(rule)
    not_tested = tuple(point.text() for point in top["not_tested"].items())
    return NewProductRules(source, top["as_of"].text(), not_tested, tuple(tests))
