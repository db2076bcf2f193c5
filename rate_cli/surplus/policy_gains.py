"""One year's gains for a block of policies, whatever each holds: the basic policy, paid-up cover or extended term."""

import numpy as np

from rate_cli.arrays import Floats, Ints, added
from rate_cli.portfolio.holdings import Holdings
from rate_cli.portfolio.lookup import Block
from rate_cli.surplus.actuals import Actuals
from rate_cli.surplus.dividend_rules import unspent
from rate_cli.surplus.sources import DEATHS, SOURCES, WITHHELD, Surplus, accumulated_claims, surplus_by_source
from rate_cli.valuation.nonforfeiture import TermCover
from rate_cli.valuation.payments import payments_of


def policy_gains(block: Block, holdings: Holdings, year: Ints, actuals: Actuals) -> tuple[dict[str, Floats], Floats]:
    """By source and with what is withheld, in each policy's `year`; and its assumed maintenance expense."""
    priced = block.priced
    at = (block.unit, np.minimum(year, priced.cells.t.size) - 1)
    basic = surplus_by_source(priced, actuals)
    held = [(basic, holdings.basic)]
    if holdings.paid_up.any():
        held.append((surplus_by_source(priced.paid_up, actuals), holdings.paid_up))
    gains = {
        name: added((surplus.columns | surplus.withheld)[name][at] * share for surplus, share in held)
        for name in (*SOURCES, *WITHHELD)
    }
    maintenance = np.zeros(len(year))
    for outlay in basic.years.outlays:
        expense, spent = outlay.expense, (outlay.spent * outlay.growth)[at]
        weight = holdings.basic + (holdings.paid_up + holdings.extended) * (expense.per != "premium")
        if expense.is_fixed:
            # A policy bears it once, whatever its size.
            gains["expense"] += spent * (holdings.basic + holdings.paid_up - 1)
        elif expense.per != "premium":
            gains["expense"] -= spent * holdings.extended
        if expense.belongs_to == "maintenance":
            maintenance += outlay.assumed[at] * (1 if expense.is_fixed else weight)
    if len(rows := np.flatnonzero((holdings.extended > 0) & (holdings.expiry > year - 1))):
        for source, gain in _extended_term_gains(basic, block.unit[rows], year[rows], holdings, rows).items():
            gains[source][rows] += gain * holdings.extended[rows]
    return gains | {"allowance": unspent(gains["allowance"], gains["expense"])}, maintenance


def _extended_term_gains(basic: Surplus, unit: Ints, year: Ints, holdings: Holdings, rows: Ints) -> dict[str, Floats]:
    """It has death cover alone, pro rata in its last year."""
    priced, actual, at = basic.priced, basic.years.projection, (unit, year - 1)
    rate = priced.cells.spec.pricing_rate
    cover = TermCover(priced.projection, priced.payments, rate)
    opening, closing = (
        cover.value(unit, year - back, holdings.expiry[rows], holdings.endowment[rows]) for back in (1, 0)
    )
    payments = payments_of(actual, priced.amounts)
    expected, as_priced, as_earned = (
        accumulated_claims(of, DEATHS, rate, interest, priced.gross)[at]
        * np.minimum(holdings.expiry[rows] - year + 1, 1)
        for of, interest in ((priced.payments, rate), (payments, rate), (payments, basic.years.earned))
    )
    return {
        "mortality": expected - as_priced - (priced.projection.mortality - actual.mortality)[at] * closing,
        "interest": (basic.years.earned[0, year - 1] - rate) * opening - (as_earned - as_priced),
    }
