"""One year's gains for a block of policies, whatever each holds: the basic policy, paid-up cover or extended term."""

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.portfolio.holdings import Holdings
from rate_cli.portfolio.lookup import Block
from rate_cli.surplus.actuals import Actuals
from rate_cli.surplus.sources import DEATHS, SOURCES, Surplus, accumulated_claims, surplus_by_source
from rate_cli.valuation.nonforfeiture import TermCover
from rate_cli.valuation.payments import payments_of


def policy_gains(block: Block, holdings: Holdings, year: Ints, actuals: Actuals) -> tuple[dict[str, Floats], Floats]:
    """By source, in each policy's `year`; and the mean sum assured in force during it."""
    priced = block.priced
    at = (block.unit, np.minimum(year, priced.cells.t.size) - 1)
    basic = surplus_by_source(priced, actuals)
    gains = {source: basic.columns[source][at] * holdings.basic for source in SOURCES}
    assured = basic.assured_in_force[at] * (holdings.basic + holdings.paid_up + holdings.extended)
    if holdings.paid_up.any():
        paid_up = surplus_by_source(priced.paid_up, actuals)
        gains = {source: gain + paid_up.columns[source][at] * holdings.paid_up for source, gain in gains.items()}
    if len(rows := np.flatnonzero((holdings.extended > 0) & (holdings.expiry > year - 1))):
        for source, gain in _extended_term_gains(basic, block.unit[rows], year[rows], holdings, rows).items():
            gains[source][rows] += gain * holdings.extended[rows]
    return gains, assured


def _extended_term_gains(basic: Surplus, unit: Ints, year: Ints, holdings: Holdings, rows: Ints) -> dict[str, Floats]:
    """It has death cover alone, pro rata in its last year, and no premium to meet its upkeep."""
    priced, actual, at = basic.priced, basic.actual, (unit, year - 1)
    rate = priced.cells.spec.pricing_rate
    cover = TermCover(priced.projection, priced.payments, rate)
    opening, closing = (
        cover.value(unit, year - back, holdings.expiry[rows], holdings.endowment[rows]) for back in (1, 0)
    )
    payments = payments_of(actual, priced.amounts)
    expected, as_priced, as_earned = (
        accumulated_claims(of, DEATHS, rate, interest, priced.gross)[at]
        * np.minimum(holdings.expiry[rows] - year + 1, 1)
        for of, interest in ((priced.payments, rate), (payments, rate), (payments, basic.earned))
    )
    return {
        "mortality": expected - as_priced - (priced.projection.mortality - actual.mortality)[at] * closing,
        "interest": (basic.earned[0, year - 1] - rate) * opening - (as_earned - as_priced),
        "expense": -basic.upkeep[at],
    }
