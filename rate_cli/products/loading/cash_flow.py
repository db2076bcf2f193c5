"""A spec's `cash_flow_test`: its assets, and the formulas by which rates follow a scenario."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from rate_cli.errors import InputError, quoted, read_all
from rate_cli.products import schema
from rate_cli.products.clauses import LONGEST_TENOR, AssetClass, CashFlowTerms, tenor_named
from rate_cli.products.formulas import ALL_NAMES, FIXED_NAMES
from rate_cli.products.loading.sections import section
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Banded, Definitions, FromFile, Schedule, parts_of
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.reading.tables.quantities import INTEREST, LAPSE_RATE, MULTIPLE
from rate_cli.reading.tables.vocabulary import currency_or_label
from rate_cli.units import BARE_INTEREST_LIMIT, parse_rate, parse_ratio, parse_scale

FUND_NAMES = ("t", "pricing_rate", "book_yield", "last_declared_rate")
LAPSE_NAMES = tuple(dict.fromkeys((*FUND_NAMES, "declared_rate", "base_lapse", "surrender_charge", *FIXED_NAMES)))
MAX_CLASSES = 20
_parse_cost = partial(parse_ratio, bare_limit=BARE_INTEREST_LIMIT / 2, high=0.5)


@dataclass(frozen=True)
class _Names:
    """What a formula may use: these, any `yield_N`, and `with_series` any name that the tool does not know."""

    listed: tuple[str, ...]
    with_series: bool = False

    def __contains__(self, name: object) -> bool:
        is_series = self.with_series and name not in (*ALL_NAMES, *LAPSE_NAMES)
        return name in self.listed or is_series or tenor_named(str(name)) is not None

    def __iter__(self) -> Iterator[str]:
        return iter((*self.listed, "yield_10"))

    def __len__(self) -> int:
        return len(self.listed) + 1


def read_cash_flow(node: Node, defined: Definitions, currency: str) -> CashFlowTerms:
    fields = section(node, schema.CASH_FLOW_TEST)
    read_rate = ScheduleReader(_Names(FUND_NAMES), defined, parse_rate, INTEREST)
    read_multiple = ScheduleReader(_Names(FUND_NAMES), defined, parse_scale, MULTIPLE)
    return CashFlowTerms(
        node.place,
        fields.take("assets", lambda assets: _assets(assets, defined, currency), ()),
        fields.take("declared_rate", lambda rate: _for_the_fund(read_rate(rate)), None),
        fields.take("lapse", ScheduleReader(_Names(LAPSE_NAMES), defined, parse_ratio, LAPSE_RATE), None),
        fields.take("dividend_multiple", lambda multiple: _for_the_fund(read_multiple(multiple)), None),
    )


def _assets(node: Node, defined: Definitions, currency: str) -> tuple[AssetClass, ...]:
    items = node.items()
    if len(items) > MAX_CLASSES:
        raise node.error(f"there are more than {MAX_CLASSES} classes", "Merge those that are alike.")
    assets = read_all(lambda index: _asset(items[index], index + 1, defined, currency), range(len(items)))
    if abs((total := sum(each.share for each in assets)) - 1) > 1e-9:
        node.report(f"the shares add up to {total * 100:.10g}%", "Make them add up to 100%.")
    if not any(each.term for each in assets):
        node.report("no class is a bond, so there is no book yield", "Add one with a `term`.")
    for index, each in enumerate(assets):
        if each.name in (earlier.name for earlier in assets[:index]):
            items[index].report(f"two classes are called {quoted(each.name)}", "Give each its own `name`.")
    return tuple(assets)


def _asset(node: Node, number: int, defined: Definitions, currency: str) -> AssetClass:
    fields = section(node, schema.ASSET)
    read_return = ScheduleReader(_Names(FUND_NAMES, with_series=True), defined, parse_rate, INTEREST)
    asset = AssetClass(
        name=fields.text("name", f"class {number}"),
        place=node.place,
        share=fields.parse("share", parse_ratio, 0.0),
        curve=currency_or_label(fields.text("curve", currency)),
        returns=fields.take("return", lambda given: _for_the_fund(read_return(given)), None),
        term=fields.whole("term", 1, LONGEST_TENOR, 0),
        spread=fields.parse("spread", parse_rate, 0.0),
        default_cost=fields.parse("default_cost", _parse_cost, 0.0),
        hedge_cost=fields.parse("hedge_cost", _parse_cost, None),
        volatility=fields.parse("volatility", parse_ratio, None),
    )
    if ("term" in fields) == ("return" in fields):
        raise node.wrong_form("a class has either a `term` or a `return`", "Give bonds a term, and all else a return.")
    if "term" in fields and "volatility" in fields:
        raise fields["volatility"].error("it is for a class with a `return`", "Remove it. Bonds follow the yields.")
    for_bonds = ["spread", "default_cost", *(["hedge_cost"] if asset.curve == currency else [])]
    if "return" in fields and (stray := fields.keys() & for_bonds):
        raise fields[min(stray)].error("it is for a class of bonds", "Put it in the `return`, like equity - 0.5%.")
    fields.stop_if_faulty()
    return asset


def _for_the_fund(schedule: Schedule) -> Schedule:
    for part in parts_of(schedule):
        keys = [part.by] if isinstance(part, Banded) else []
        keys += [*part.keys, *(["sum_assured"] if part.per else [])] if isinstance(part, FromFile) else []
        if own := [key for key in keys if key != "t"]:
            cause = f"it goes by {own[0]}, and one formula serves every cell"
            raise InputError(schedule.place, cause, "Let it go by t and the scenario alone.")
    return schedule


def series_of(asset: AssetClass) -> set[str]:
    """Return the series of a file of scenarios that a class's `return` names."""
    return {name for name in asset.returns.names if name not in _Names(FUND_NAMES)} if asset.returns else set()


def series_needed(terms: CashFlowTerms) -> dict[str, set[str]]:
    """The names that a file of scenarios must give, by curve."""
    needed: dict[str, set[str]] = {}
    for each in filter(series_of, terms.assets):
        needed.setdefault(each.curve, set()).update(series_of(each))
    return needed
