"""What a policy buys when premiums stop: reduced paid-up (繳清) or extended term (展期)."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.valuation.discounting import Discounting, next_year
from rate_cli.valuation.payments import total_cost
from rate_cli.valuation.pricing import Priced

_LARGEST_CHARGE = 0.01


@dataclass(frozen=True)
class Nonforfeiture:
    """At each year's end. NaN where there is no such choice: no premium is left, or no cash value exists."""

    paid_up: Floats
    extended_years: Floats
    pure_endowment: Floats


def nonforfeiture(priced: Priced) -> Nonforfeiture:
    cells, valuation = priced.cells, priced.valuation
    charge = np.clip(priced.policy_value - priced.cash_value, 0, _LARGEST_CHARGE * cells.sum_assured)
    offered = (cells.t < cells.ppp) & priced.cash_value.any(axis=1, keepdims=True)
    fund = np.where(offered, priced.policy_value - charge, np.nan)
    remaining = next_year(valuation.basis.discounting.from_each_year(valuation.cost))
    paid_up = cells.sum_assured * fund / np.where(remaining > 0, remaining, np.nan)
    return Nonforfeiture(paid_up, *_extended_term(priced, fund))


def _extended_term(priced: Priced, fund: Floats) -> tuple[Floats, Floats]:
    """The death benefits as priced, for as long as the fund lasts, pro rata in the last year."""
    cells, rate = priced.cells, priced.cells.spec.pricing_rate
    carry = (1 - priced.projection.mortality) / (1 + rate)
    weights = Discounting(carry, cells.live).weights
    closing = weights * carry
    costs = weights * total_cost([p for p in priced.payments if p.benefit.event == "death"], rate, weights)
    years, endowment = np.full_like(fund, np.nan), np.full_like(fund, np.nan)
    for row in np.flatnonzero(costs.any(axis=1)):
        term = int(cells.term[row, 0])
        spent = costs[row, :term].cumsum()
        budget = spent + fund[row, :term] * closing[row, :term]
        whole = np.minimum(np.searchsorted(spent, budget, side="right"), term - 1)
        last_cost = np.where(costs[row, whole] > 0, costs[row, whole], np.inf)
        lasts = np.where(budget >= spent[-1], term, whole + 1 - (spent[whole] - budget) / last_cost)
        years[row, :term] = np.maximum(lasts - np.arange(1, term + 1), 0) * np.sign(fund[row, :term])
        survivors = closing[row, term - 1] or np.inf
        endowment[row, :term] = np.maximum(budget - spent[-1], 0) / survivors
    return years, endowment
