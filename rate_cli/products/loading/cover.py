"""What a contract is made of: one part, several, or an account (利率變動型年金), each with its premium and method."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from rate_cli.errors import read_all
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
from rate_cli.products.loading.premium import read_premium
from rate_cli.products.loading.sections import section
from rate_cli.products.mortality.life_tables import Mortality
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Definitions, Formula, as_constant, constant
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.reading.tables.quantities import (
    INTEREST,
)
from rate_cli.units import MAX_AGE, parse_rate

MAX_PARTS = 6
_DEFAULT_METHODS = {"life": "whole_life_20", "health": "fpt"}
_SETTLE_GROSS = {"loading", "from_expenses", "amount", "file"}
_INHERITED = {"loading", "from_expenses", "pattern", "discount"}


class Cover(NamedTuple):
    parts: tuple[Part, ...]
    benefits: tuple[Benefit, ...]
    shares_one_premium: bool = False


def read_cover(fields: Fields, kind: str, defined: Definitions) -> Cover:
    """Return a contract's parts and benefits. `fields` are the spec's own, with those of its decrements."""
    premium = read_premium(fields, defined, _age_in_premiums(fields))
    if "parts" not in fields:
        fields.require("benefits")
        benefits = fields.take("benefits", lambda node: read_benefits(node.items(), defined), ())
        return Cover((_make_part(fields, kind, kind, range(len(benefits)), premium, defined),), benefits)
    nodes = fields["parts"].items()
    _refuse_beside_parts(fields, kind, nodes)
    parts: list[Part] = []
    items: list[Node] = []
    sections = read_all(lambda node: section(node, schema.PART), nodes)
    for own in sections:
        own_kind = own.choice("kind", PART_KINDS, kind)
        name = own.text("name", own_kind)
        if any(part.name == name for part in parts) and not any(each.faulty for each in sections):
            own.node.report(f"two parts are called '{name}'", "Give each a `name`.")
        own_items = own.take("benefits", Node.items, list[Node]())
        positions = range(len(items), len(items) + len(own_items))
        items += own_items
        parts.append(_make_part(own, name, own_kind, positions, _part_premium(own, fields, premium, defined), defined))
    _refuse_unused_premium(fields, sections)
    return Cover(tuple(parts), read_benefits(items, defined), premium.gross is not None)


def _age_in_premiums(spec: Fields) -> str:
    return "age" if "renewable" in spec else "issue_age"


def _premium_keys(fields: Fields) -> dict[str, Node]:
    node = fields.get("premium")
    return node.entries() if node and node.is_mapping else {}


def _inherited(contract: dict[str, Node], own: dict[str, Node]) -> dict[str, Node]:
    """Return the keys of the contract's premium that a part does not replace."""
    replaced = {*own, *(_SETTLE_GROSS if own.keys() & _SETTLE_GROSS else ())}
    return {key: node for key, node in contract.items() if key in _INHERITED and key not in replaced}


def _part_premium(own: Fields, spec: Fields, contract: Premium, defined: Definitions) -> Premium:
    """Return a part's premium. What the part does not state comes from the contract."""
    stated = own.take("premium", Node.entries, dict[str, Node]())
    if "premium" not in own or "premium" in own.faulty:
        return contract
    if "modal_factors" in stated:
        stated["modal_factors"].report("a contract is billed as a whole", "Move it to the contract's `premium`.")
    has_own_table = stated.keys() != {"discount"}
    if has_own_table and contract.gross:
        fix = "Give the premium for the contract or for each part, but not both."
        own["premium"].report("the whole contract's gross premium is given already", fix)
    merged = replace(own["premium"], content=_inherited(_premium_keys(spec), stated) | stated)
    premium = read_premium(Fields(own.node, {"premium": merged}), defined, _age_in_premiums(spec))
    return premium if has_own_table else replace(contract, discount=premium.discount)


def _refuse_unused_premium(spec: Fields, parts: list[Fields]) -> None:
    contract = _premium_keys(spec)
    used = {key for part in parts for key in _inherited(contract, _premium_keys(part))}
    for key in sorted(contract.keys() & _INHERITED - used):
        contract[key].report("it has no effect, since every part has its own", "Remove it.")


def _refuse_beside_parts(fields: Fields, kind: str, nodes: list[Node]) -> None:
    for key in sorted(fields.keys() & {"benefits", "policy_value", "cash_value", "lapse_in_pricing"}):
        fields[key].report("each part has its own", "Move it into the part that it is for.")
    if "bonus" in fields:
        fix = "Write it as a benefit of the life part, with `guaranteed: false`."
        fields["bonus"].report("a bonus on a contract with parts is not supported", fix)
    if kind not in PART_KINDS:
        raise fields["parts"].error(f"a product of kind {kind} has no parts", f"They are for {', '.join(PART_KINDS)}.")
    if not 2 <= len(nodes) <= MAX_PARTS:
        raise fields["parts"].error(f"a contract has 2 to {MAX_PARTS} parts", "For one, give `benefits` instead.")


def _make_part(fields: Fields, name: str, kind: str, positions: range, premium: Premium, defined: Definitions) -> Part:
    place = fields.node.place
    method = fields.choice("policy_value", METHODS, _DEFAULT_METHODS.get(kind, "net_level"))
    with_lapses = fields.flag("lapse_in_pricing", False)
    cash_value = fields.take("cash_value", ScheduleReader(ALL_NAMES, defined).or_none, None)
    if cash_value and with_lapses and as_constant(cash_value) != 0:
        fix = "Write `cash_value: 0`, or put the benefits that have one in another of the contract's `parts`."
        fields["cash_value"].report("with lapse_in_pricing a lapse pays nothing", fix)
    cash_value = cash_value or (constant(0, place) if with_lapses else parse_formula("policy_value", place))
    return Part(name, place, kind, positions, premium, method, cash_value, with_lapses, "lapse_in_pricing" in fields)


def read_account(
    node: Node,
    pricing_rate: float,
    mortality: Mortality | None,
    read_table: Callable[[Node], Mortality],
    defined: Definitions,
) -> Account | None:
    """Return the account. It is None where it needs the spec's mortality, and that had a fault."""
    fields = section(node, schema.ACCOUNT)
    rate = fields.take("declared_rate", ScheduleReader(FIXED_NAMES, defined, parse_rate, INTEREST), None)
    start = fields.take("annuity_from", _annuity_start, Length())
    payout_rate = fields.parse("payout_rate", parse_rate, pricing_rate)
    table = fields.take("payout_table", read_table, mortality)
    fields.stop_if_faulty()
    if table and any(each.select is not None for each in table.tables.values()):
        raise node.error("the annuity would rest on a select table", "Give a `payout_table` by age alone.")
    return Account(node.place, rate, start, payout_rate, table) if table and rate else None


def _annuity_start(node: Node) -> Length:
    fields = section(node, schema.ANNUITY_FROM)
    if len(fields) != 1:
        raise node.wrong_form("one of `age` and `year` is needed", "Give exactly one.")
    if "age" in fields:
        return Length(to_age=fields["age"].whole(1, MAX_AGE))
    return Length(years=fields["year"].whole(1, MAX_AGE))


def account_cover(fields: Fields, kind: str, defined: Definitions) -> Cover:
    """An account implies two benefits: itself on death, and the annuity that it buys."""
    node = fields["account"]
    if kind not in ANNUITY_KINDS:
        raise node.error(f"a product of kind {kind} has no account", "Write `kind: interest_sensitive_annuity`.")
    for key in sorted(fields.keys() & {"benefits", "parts", "bonus", "policy_value", "lapse_in_pricing"}):
        fields[key].report("the account settles the benefits and the policy value", "Remove this key.")
    premium = read_premium(fields, defined, "issue_age", loaded=True)
    if premium.gross is None:
        premium = replace(premium, gross=parse_formula("sum_assured", node.place))
    death, annuity = (
        Benefit(event, node.place, event, Formula(name, node.place, (name,), frozenset()), EVENT_TIMES[event])
        for event, name in (("death", ACCOUNT), ("annuity", ANNUITY_BOUGHT))
    )
    if years := node.entries().get("guaranteed_years"):
        annuity = replace(annuity, guaranteed_years=years.whole(0, 100))
    return Cover((_make_part(fields, kind, kind, range(2), premium, defined),), (death, annuity))
