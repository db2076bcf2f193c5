"""What a contract is made of: one part, several, or an account (利率變動型年金), each with its premium and method."""

from dataclasses import replace
from typing import NamedTuple

from rate_cli.products import schema
from rate_cli.products.clauses import (
    ACCOUNT,
    ANNUITY_BOUGHT,
    ANNUITY_KINDS,
    EVENT_TIMES,
    METHODS,
    PART_KINDS,
    Account,
    Benefit,
    Length,
    Part,
    Premium,
)
from rate_cli.products.formulas import ALL_NAMES, FIXED_NAMES, parse_formula
from rate_cli.products.loading.benefits import read_benefits
from rate_cli.products.loading.mortality_entry import read_mortality
from rate_cli.products.loading.premium import read_premium
from rate_cli.products.loading.sections import Fields, flag, section
from rate_cli.products.mortality.life_tables import Mortality
from rate_cli.products.mortality.project_tables import ProjectTables
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Definitions, Formula, Schedule, as_constant, constant
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.reading.tables.quantities import (
    INTEREST,
)
from rate_cli.units import MAX_AGE, parse_rate

MAX_PARTS = 6
_DEFAULT_METHODS = {"life": "whole_life_20", "health": "fpt"}


class Cover(NamedTuple):
    parts: tuple[Part, ...]
    benefits: tuple[Benefit, ...]
    shares_one_premium: bool = False


def read_cover(root: Node, fields: Fields, kind: str, defined: Definitions) -> Cover:
    """`fields` are the spec's own, with those of its decrements."""
    age_is = "age" if "renewable" in fields else "issue_age"
    premium = read_premium(fields.get("premium"), defined, root.place, age_is)
    if "parts" not in fields:
        root.fields(("benefits",), fields)  # Refuses a spec with no benefits.
        benefits = read_benefits(fields["benefits"].items(), defined)
        return Cover((_make_part(fields, kind, kind, range(len(benefits)), premium, defined, root.place),), benefits)
    nodes = fields["parts"].items()
    _refuse_beside_parts(fields, kind, nodes)
    parts: list[Part] = []
    items: list[Node] = []
    for node in nodes:
        own = section(node, schema.PART)
        stated = own["premium"].entries() if "premium" in own else {}
        if "modal_factors" in stated:
            raise stated["modal_factors"].error(
                "a contract is billed as a whole", "Move it to the contract's `premium`."
            )
        has_own_table = "premium" in own and stated.keys() != {"discount"}
        if has_own_table and premium.gross:
            fix = "Give the premium for the contract or for each part, but not both."
            raise own["premium"].error("the whole contract's gross premium is given already", fix)
        own_kind = own["kind"].choice(PART_KINDS) if "kind" in own else kind
        name = own["name"].text() if "name" in own else own_kind
        if any(part.name == name for part in parts):
            raise node.error(f"two parts are called '{name}'", "Give each a `name`.")
        own_items = own["benefits"].items()
        positions = range(len(items), len(items) + len(own_items))
        items += own_items
        own_premium = read_premium(own["premium"], defined, node.place, age_is) if "premium" in own else premium
        discount = (own_premium if "discount" in stated else premium).discount
        own_premium = replace(own_premium if has_own_table else premium, discount=discount)
        parts.append(_make_part(own, name, own_kind, positions, own_premium, defined, node.place))
    return Cover(tuple(parts), read_benefits(items, defined), premium.gross is not None)


def _refuse_beside_parts(fields: Fields, kind: str, nodes: list[Node]) -> None:
    if stray := fields.keys() & {"benefits", "policy_value", "cash_value", "lapse_in_pricing"}:
        raise fields[min(stray)].error("each part has its own", "Move it into the part that it is for.")
    if "bonus" in fields:
        fix = "Write it as a benefit of the life part, with `guaranteed: false`."
        raise fields["bonus"].error("a bonus on a contract with parts is not supported", fix)
    if kind not in PART_KINDS:
        raise fields["parts"].error(f"a product of kind {kind} has no parts", f"They are for {', '.join(PART_KINDS)}.")
    if not 2 <= len(nodes) <= MAX_PARTS:
        raise fields["parts"].error(f"a contract has 2 to {MAX_PARTS} parts", "For one, give `benefits` instead.")


def _make_part(
    fields: Fields, name: str, kind: str, positions: range, premium: Premium, defined: Definitions, place: str
) -> Part:
    method = (
        fields["policy_value"].choice(METHODS) if "policy_value" in fields else _DEFAULT_METHODS.get(kind, "net_level")
    )
    with_lapses = flag(fields, "lapse_in_pricing")
    return Part(
        name, place, kind, positions, premium, method, _cash_value(fields, with_lapses, defined, place), with_lapses
    )


def _cash_value(fields: Fields, lapse_in_pricing: bool, defined: Definitions, place: str) -> Schedule:
    if "cash_value" not in fields:
        return constant(0, place) if lapse_in_pricing else parse_formula("policy_value", place)
    schedule = ScheduleReader(ALL_NAMES, defined)(fields["cash_value"])
    if lapse_in_pricing and as_constant(schedule) != 0:
        fix = "Write `cash_value: 0`, or put the benefits that have one in another of the contract's `parts`."
        raise fields["cash_value"].error("with lapse_in_pricing a lapse pays nothing", fix)
    return schedule


def read_account(
    top: Fields, mortality: Mortality, sexes: tuple[str, ...], tables: ProjectTables, defined: Definitions
) -> Account:
    node = top["account"]
    fields = section(node, schema.ACCOUNT)
    start = section(fields["annuity_from"], schema.ANNUITY_FROM)
    if len(start) != 1:
        raise fields["annuity_from"].error("one of `age` and `year` is needed", "Give exactly one.")
    table = read_mortality(fields["payout_table"], sexes, tables, defined) if "payout_table" in fields else mortality
    if any(each.select is not None for each in table.tables.values()):
        raise node.error("the annuity would rest on a select table", "Give a `payout_table` by age alone.")
    return Account(
        place=node.place,
        declared_rate=ScheduleReader(FIXED_NAMES, defined, parse_rate, INTEREST)(fields["declared_rate"]),
        start=_annuity_start(start),
        payout_rate=fields.get("payout_rate", top["pricing_rate"]).parse(parse_rate),
        payout_table=table,
    )


def _annuity_start(fields: Fields) -> Length:
    if "age" in fields:
        return Length(to_age=fields["age"].whole(1, MAX_AGE))
    return Length(years=fields["year"].whole(1, MAX_AGE))


def account_cover(fields: Fields, kind: str, defined: Definitions) -> Cover:
    """An account implies two benefits: itself on death, and the annuity that it buys."""
    node = fields["account"]
    if kind not in ANNUITY_KINDS:
        raise node.error(f"a product of kind {kind} has no account", "Write `kind: interest_sensitive_annuity`.")
    if stray := fields.keys() & {"benefits", "parts", "bonus", "policy_value", "lapse_in_pricing"}:
        raise fields[min(stray)].error("the account settles the benefits and the policy value", "Remove this key.")
    premium = read_premium(fields.get("premium"), defined, node.place, "issue_age", loaded=True)
    if premium.gross is None:
        premium = replace(premium, gross=parse_formula("sum_assured", node.place))
    death, annuity = (
        Benefit(event, node.place, event, Formula(name, node.place, (name,), frozenset()), EVENT_TIMES[event])
        for event, name in (("death", ACCOUNT), ("annuity", ANNUITY_BOUGHT))
    )
    if years := node.entries().get("guaranteed_years"):
        annuity = replace(annuity, guaranteed_years=years.whole(0, 100))
    return Cover((_make_part(fields, kind, kind, range(2), premium, defined, node.place),), (death, annuity))
