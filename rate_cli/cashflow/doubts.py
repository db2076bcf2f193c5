"""Warnings about a cash-flow test: where it is not the one that the rule asks for, or its verdict is not safe."""

from collections.abc import Iterator

import numpy as np

from rate_cli.cashflow.policies import surrender_charge
from rate_cli.cashflow.scenarios import REGULATORS_COUNT, Scenarios
from rate_cli.cashflow.testing import FundTest
from rate_cli.notices import Notice
from rate_cli.products.clauses import CashFlowTerms, tenor_named
from rate_cli.products.loading.cash_flow import LAPSE_NAMES
from rate_cli.products.schedules import Schedule
from rate_cli.products.spec import Spec

_MOVEMENTS = {"declared_rate": "declared rate", "lapse": "lapse rate"}
_LIKELY_RETURN = 0.2


def setup_doubts(spec: Spec, terms: CashFlowTerms, scenarios: Scenarios) -> Iterator[Notice]:
    for name, what in _MOVEMENTS.items():
        if not getattr(terms, name) and (name == "lapse" or spec.has_declared_rate):
            wording = "{place}: with no `{name}` formula, the {what} stays fixed. The rule asks for one that moves."
            yield Notice("formula_left_out", wording, place=terms.place, name=name, what=what)
    for name in dict.fromkeys(name for schedule in terms.schedules for name, _ in schedule.uses):
        if name in LAPSE_NAMES or tenor_named(name):
            wording = "{place}: {name} means the spec's own definition here, and not the test's. Rename it if need be."
            yield Notice("definition_hides_name", wording, place=terms.place, name=name)
    if scenarios.count < REGULATORS_COUNT:
        wording = "CTE65 rests on {count:,} scenario(s), and the rule asks for 1,000."
        yield Notice("few_scenarios", wording, count=scenarios.count)
    if not spec.expenses:
        yield spec.no_expenses


def fund_doubts(test: FundTest, terms: CashFlowTerms) -> Iterator[Notice]:
    spec = test.sold.cells.spec
    who = spec.name + (f", PPP {test.option.key}" if test.option else "")
    if test.passed != test.passes(test.cte65_at_face):
        wording = "{product}: with bonds at face value CTE65 is {cte65:z,.2f}, which gives the other verdict."
        yield Notice("verdict_differs_at_face", wording, product=who, cte65=test.cte65_at_face)
    if test.passed and not test.passes(illustrated := test.with_fixed.get("dividend_multiple", test.cte65)):
        wording = (
            "{product}: with the dividends as illustrated CTE65 is {cte65:z,.2f}. The rule asks that they pass too."
        )
        yield Notice("illustrated_scale_fails", wording, product=who, cte65=illustrated)
    if test.standard_error and abs(test.cte65) < 2 * test.standard_error:
        wording = "{product}: CTE65 is within two standard errors of zero, so another seed may give the other verdict."
        yield Notice("verdict_within_error", wording, product=who)
    if test.borrowing and any("book_yield" in schedule.names for schedule in terms.schedules):
        wording = "{product}: the fund borrows in {count:,} scenario(s), where the formulas follow the loan's rate."
        yield Notice("fund_borrows", wording, product=who, count=test.borrowing)
    for name in _stuck(test, terms) if test.moves["book_yield"] else ():
        wording = "{product}: `{name}` is the same in every scenario. Check the formula's units and limits."
        yield Notice("formula_never_moves", wording, product=who, name=name)
    for each, mean in zip(terms.assets, test.mean_returns.tolist(), strict=True):
        if each.returns and abs(mean) > _LIKELY_RETURN:
            wording = "{product}: {name} returns {rate:.0%} a year on average. Check the formula's units."
            yield Notice("return_unlikely", wording, product=who, name=each.name, rate=mean)
    if test.lowest_declared_rate < 0 and (spec.account or (spec.bonus and spec.bonus.offers("accumulate"))):
        wording = "{product}: the declared rate falls to {rate:.2%}, so what is saved shrinks. Give it a floor."
        yield Notice("declared_rate_negative", wording, product=who, rate=test.lowest_declared_rate)
    if where := _no_rise_in_lapses(test):
        wording = (
            "{product}: the filed lapse rate does not rise when the surrender charge ends, for {where}."
            " The rule asks for more lapses in that year."
        )
        yield Notice("no_lapse_shock", wording, product=who, where=where)


def _stuck(test: FundTest, terms: CashFlowTerms) -> Iterator[str]:
    """The formulas that should follow the scenario, and do not. A plain return or multiple is a fair choice."""

    def follows(schedule: Schedule | None) -> bool:
        return bool(schedule and schedule.names - {"t", "pricing_rate"})

    meant = {
        "declared_rate": bool(terms.declared_rate),
        "lapse": bool(terms.lapse and test.sold.priced.projection.may_lapse.any()),
        "dividend_multiple": follows(terms.dividend_multiple),
    }
    yield from (name for name in meant if meant[name] and not test.moves[name])
    for row, each in enumerate(terms.assets):
        if follows(each.returns) and not test.moves[row]:
            yield f"{each.name}, return"


def _no_rise_in_lapses(test: FundTest) -> str | None:
    priced = test.sold.priced
    projection, cells = priced.projection, priced.cells
    charged = surrender_charge(priced.cash_value, priced.policy_value) > 1e-9
    free = np.logical_or.accumulate(charged, axis=1) & ~charged & (priced.policy_value > 0)
    first = free & (free.cumsum(axis=1) == 1) & projection.may_lapse & (cells.t <= test.horizon)
    flat = first & (np.diff(projection.filed_lapse, prepend=0) <= 0)
    return cells.describe_first(flat) if flat.any() else None
