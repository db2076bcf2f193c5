"""What a policy buys when premiums stop: reduced paid-up (繳清) or extended term (展期)."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.valuation.discounting import Discounting
from rate_cli.valuation.payments import total_cost
from rate_cli.valuation.pricing import Priced

_LARGEST_CHARGE = 0.01


@dataclass(frozen=True)
class Nonforfeiture:
    """At each year's end. NaN where there is no such choice: no premium is left, or no cash value exists.

    `refund` is what extended term leaves over where nobody survives to be paid a pure endowment.
    """

    paid_up: Floats
    extended_years: Floats
    pure_endowment: Floats
    refund: Floats
    warnings: tuple[str, ...] = ()


def nonforfeiture(priced: Priced) -> Nonforfeiture:
    cells = priced.cells
    charge = np.clip(priced.policy_value - priced.cash_value, 0, _LARGEST_CHARGE * cells.sum_assured)
    offered = (cells.t < cells.ppp) & priced.cash_value.any(axis=1, keepdims=True)
    fund = np.where(offered, priced.policy_value - charge, np.nan)
    extended = _extended_term(priced, fund)
    try:
        unit_value = priced.paid_up.valuation.floored if offered.any() else fund
    except InputError as error:
        return Nonforfeiture(fund * np.nan, *extended, (f"No reduced paid-up amounts are given. {error}",))
    return Nonforfeiture(cells.sum_assured * fund / np.where(unit_value > 0, unit_value, np.nan), *extended)


def _extended_term(priced: Priced, fund: Floats) -> tuple[Floats, Floats, Floats]:
    """The death benefits as priced, for as long as the fund and the cover last, pro rata in the last year."""
    cells, rate = priced.cells, priced.cells.spec.pricing_rate
    carry = (1 - priced.projection.mortality) / (1 + rate)
    weights = Discounting(carry, cells.live).weights
    closing = weights * carry
    costs = weights * total_cost([p for p in priced.payments if p.benefit.event == "death"], rate, weights)
    years, endowment, refund = np.full((3, *fund.shape), np.nan)
    for row in np.flatnonzero(costs.any(axis=1) & ~np.isnan(fund[:, 0])):
        end = int(np.flatnonzero(costs[row])[-1]) + 1
        spent = costs[row, :end].cumsum()
        budget = spent + fund[row, :end] * closing[row, :end]
        whole = np.minimum(np.searchsorted(spent, budget, side="right"), end - 1)
        last_cost = np.where(costs[row, whole] > 0, costs[row, whole], np.inf)
        lasts = np.where(budget >= spent[-1], end, whole + 1 - (spent[whole] - budget) / last_cost)
        years[row, :end] = np.maximum(lasts - np.arange(1, end + 1), 0) * np.sign(fund[row, :end])
        left, survivors = np.maximum(budget - spent[-1], 0), closing[row, end - 1]
        endowment[row, :end] = left / (survivors or np.inf)
        refund[row, :end] = left / np.where((survivors == 0) & (closing[row, :end] > 0), closing[row, :end], np.inf)
    return years, endowment, refund
