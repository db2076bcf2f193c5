"""Warnings about a cash-flow test: where it is not the one that the rule asks for, or its verdict is not safe."""

from collections.abc import Iterator

import numpy as np

from rate_cli.cashflow.fund import Fund
from rate_cli.cashflow.policies import surrender_charge
from rate_cli.cashflow.scenarios import REGULATORS_COUNT, Paths, Scenarios
from rate_cli.cashflow.testing import FundTest
from rate_cli.notices import Notice
from rate_cli.products.clauses import CashFlowTerms
from rate_cli.products.formulas import FIXED_NAMES
from rate_cli.products.schedules import Schedule
from rate_cli.products.spec import Spec

_LIKELY_RETURN = 0.2
_HEDGE_MARGIN = 0.01
_NOISE = 1e-9
_SAME_IN_EVERY_SCENARIO = {"t", "pricing_rate", "base_lapse", "surrender_charge", "last_declared_rate", *FIXED_NAMES}


def setup_doubts(spec: Spec, terms: CashFlowTerms, scenarios: Scenarios) -> Iterator[Notice]:
    if spec.has_declared_rate and not terms.declared_rate:
        choice = "write the rate itself as the formula"
        yield Notice("formula_left_out", place=terms.place, name="declared_rate", what="declared rate", choice=choice)
    if scenarios.count < REGULATORS_COUNT:
        yield Notice("few_scenarios", count=scenarios.count)
    if not spec.states_expenses:
        yield spec.no_expenses
    markets = scenarios.counted.markets
    short = {code: float(each.yields_at(0, [1]).mean()) for code, each in markets.items() if len(each.tenors)}
    for each in terms.assets:
        gap = short.get(each.curve, -np.inf) - short[spec.currency]
        if (cost := each.hedge_cost or 0) < gap - _HEDGE_MARGIN - _NOISE:
            yield Notice("hedge_cost_low", product=spec.name, name=each.name, cost=cost, gap=gap)


def fund_doubts(test: FundTest, terms: CashFlowTerms, scenarios: Scenarios, level: Paths) -> Iterator[Notice]:
    """`level` is one scenario that stays at the curve of year 0."""
    spec = test.sold.cells.spec
    who = spec.name + (f", PPP {test.option.key}" if test.option else "")
    if not terms.lapse and test.sold.priced.projection.may_lapse.any():
        choice = "write `lapse: base_lapse`"
        yield Notice("formula_left_out", place=terms.place, name="lapse", what="lapse rate", choice=choice)
    yield from _close_verdict(test, who, scenarios)
    if test.borrowing and any("book_yield" in schedule.names for schedule in terms.schedules):
        yield Notice("fund_borrows", product=who, count=test.borrowing)
    for name in _stuck(test, terms) if test.moves["book_yield"] else ():
        yield Notice("formula_never_moves", product=who, name=name)
    for each, mean in zip(terms.assets, test.mean_returns.tolist(), strict=True):
        if each.returns and abs(mean) > _LIKELY_RETURN:
            yield Notice("return_unlikely", product=who, name=each.name, rate=mean)
    if test.lowest_declared_rate < 0 and (spec.account or (spec.bonus and spec.bonus.offers("accumulate"))):
        yield Notice("declared_rate_negative", product=who, rate=test.lowest_declared_rate)
    if where := _no_rise_in_lapses(test, terms, level):
        yield Notice("no_lapse_shock", product=who, where=where)


def _close_verdict(test: FundTest, who: str, scenarios: Scenarios) -> Iterator[Notice]:
    """Warn where bonds at face value, or another seed, may give the other verdict."""
    is_above_zero, at_face = test.is_above_zero(test.deciding.cte65), min(run.cte65_at_face for run in test.runs)
    if is_above_zero != test.is_above_zero(at_face):
        yield Notice("verdict_differs_at_face", product=who, cte65=at_face)
    if not is_above_zero:
        if all(run.cte65 + 2 * (run.standard_error or 0) > 0 for run in test.runs) and test.standard_error:
            yield Notice("failure_within_error", product=who)
    elif any(run.cte65 < 2 * (run.standard_error or 0) for run in test.runs):
        fix = "Give a larger --count." if scenarios.vasicek else "Put each risky class's returns in the file instead."
        yield Notice("verdict_within_error", product=who, fix=fix)


def _stuck(test: FundTest, terms: CashFlowTerms) -> Iterator[str]:
    """Return the formulas that name a figure of the scenario, and yet are the same in every scenario."""

    def follows(schedule: Schedule | None) -> bool:
        return bool(schedule and schedule.names - _SAME_IN_EVERY_SCENARIO)

    meant = {
        "declared_rate": follows(terms.declared_rate),
        "lapse": follows(terms.lapse) and test.sold.priced.projection.may_lapse.any(),
        "dividend_multiple": follows(terms.dividend_multiple),
    }
    yield from (name for name in meant if meant[name] and not test.moves[name])
    for row, each in enumerate(terms.assets):
        if follows(each.returns) and not test.moves[row]:
            yield f"{each.name}, return"


def _no_rise_in_lapses(test: FundTest, terms: CashFlowTerms, level: Paths) -> str | None:
    """Name a cell whose lapses in the test do not rise in its first year with no surrender charge.

    The level scenario is used, since lapses that rise with yields are a separate demand of the rule.
    """
    priced = test.sold.priced
    projection, cells = priced.projection, priced.cells
    charged = surrender_charge(priced.cash_value, priced.policy_value) > _NOISE
    free = np.logical_or.accumulate(charged, axis=1) & ~charged & (priced.policy_value > 0)
    first = free & (free.cumsum(axis=1) == 1) & projection.may_lapse & (cells.t <= test.horizon)
    if not first.any():
        return None
    lapses = np.zeros(first.shape)
    for index, year in enumerate(Fund(test.sold, terms, level, detailed=True).years()):
        lapses[:, index] = year["lapse_by_cell"][:, 0]
    flat = first & (np.diff(lapses, prepend=0) <= _NOISE)
    return cells.describe_first(flat) if flat.any() else None
