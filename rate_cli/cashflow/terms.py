"""What a spec's `cash_flow_test` must state before the test can run. A spec that lacks it still loads."""

from collections.abc import Iterator

import numpy as np

from rate_cli.cashflow.fund import Fund
from rate_cli.cashflow.policies import Sold
from rate_cli.cashflow.scenarios import Paths
from rate_cli.errors import InputError, quoted
from rate_cli.notices import Notice
from rate_cli.products.clauses import CashFlowTerms, tenor_named
from rate_cli.products.loading.cash_flow import FUND_NAMES, LAPSE_NAMES, series_of
from rate_cli.products.spec import Spec
from rate_cli.units import percent

_FORMULAS = ("declared_rate", "lapse", "dividend_multiple")


def usable_terms(spec: Spec) -> tuple[CashFlowTerms, list[Notice]]:
    """Return the spec's `cash_flow_test`, without a formula for something that the product does not have."""
    if (terms := spec.cash_flow_test) is None:
        fix = "Add one, with the assets. `ratecli new interest_sensitive_whole_life` shows an example."
        raise InputError(str(spec.path), "it has no `cash_flow_test`", fix)
    notices = []
    if terms.declared_rate and not spec.has_declared_rate:
        notices.append(_unused(spec, terms, "declared_rate", "declared rate"))
    if terms.dividend_multiple and not spec.has_dividends and terms.dividend_multiple.text not in ("1", "100%"):
        notices.append(_unused(spec, terms, "dividend_multiple", "dividends"))
    has = {"declared_rate": spec.has_declared_rate, "dividend_multiple": spec.has_dividends}
    terms = terms.without([name for name in has if not has[name]])
    return terms, [*notices, *_check_definitions(terms)]


def _unused(spec: Spec, terms: CashFlowTerms, name: str, what: str) -> Notice:
    return Notice("formula_unused", place=terms.place, product=spec.name, what=what, name=name)


def _check_definitions(terms: CashFlowTerms) -> Iterator[Notice]:
    """Refuse a name that is both the test's and under `define`. A surrender charge is the same thing in both."""
    for schedule in terms.schedules:
        for name, _ in schedule.uses:
            if not (tenor_named(name) or name in (LAPSE_NAMES if schedule is terms.lapse else FUND_NAMES)):
                continue
            if name != "surrender_charge":
                cause = f"{name} could be the figure of the scenario, or the spec's own definition"
                raise InputError(schedule.place, cause, f"Give the one under `define` another name, like own_{name}.")
            yield Notice("definition_hides_name", place=terms.place, name=name)


def require_hedge_costs(spec: Spec, terms: CashFlowTerms) -> None:
    for each in terms.assets:
        if each.curve != spec.currency and each.hedge_cost is None:
            cause = f"{quoted(each.name)} is in {each.curve} and is taken as fully hedged, but has no `hedge_cost`"
            fix = (
                f"Add the yearly cost, like `hedge_cost: 3%`. It is about the gap between the one-year yields in"
                f" {each.curve} and {spec.currency}. If there is no cost, or it is counted elsewhere, write 0."
            )
            raise InputError(each.place, cause, fix)


def check_riskless_returns(sold: Sold, terms: CashFlowTerms, level: Paths) -> list[Notice]:
    """Refuse a return that beats every yield with no risk. If the spec states a volatility of zero, only warn.

    `level` is one scenario that stays at the curve of year 0.
    """
    certain = {
        row: each for row, each in enumerate(terms.assets) if each.returns and not (each.volatility or series_of(each))
    }
    if not certain:
        return []
    spec, notices = sold.cells.spec, []
    returns = np.max([year["class_rates"][:, 0] for year in Fund(sold, terms.without(_FORMULAS), level).years()], 0)
    for row, each in certain.items():
        highest = float(level.markets[each.curve if each.needs_yields else spec.currency].yields[0].max())
        if returns[row] <= highest + 1e-12:
            continue
        if each.volatility is None:
            cause = (
                f"the `return` of {quoted(each.name)} is {percent(returns[row])} with no risk, which is above the"
                f" highest yield in year 0, {percent(highest)}"
            )
            fix = (
                "Add its risk, like `volatility: 15%`, or let the `return` name a series of the file of scenarios."
                " If the return is certain, write `volatility: 0`."
            )
            raise InputError(each.place, cause, fix)
        notices.append(Notice("return_riskless", product=spec.name, name=each.name))
    return notices
