"""What a policy buys when premiums stop: reduced paid-up (繳清) or extended term (展期)."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats, Ints, added
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.valuation.payments import Payment, total_cost
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.projection import InterestRate, Projection

_LARGEST_CHARGE = 0.01


@dataclass(frozen=True, eq=False)
class Nonforfeiture:
    """At each year's end. NaN where there is no such choice: no premium is left, or no cash value exists.

    `refund` is what extended term leaves over where nobody survives to be paid a pure endowment.
    """

    paid_up: Floats
    extended_years: Floats
    pure_endowment: Floats
    refund: Floats
    warnings: tuple[Notice, ...] = ()


class TermCover:
    """The death benefits on mortality alone, valued at issue. Column s is for the s-th anniversary.

    `spent` is the cost of the cover up to then, and `survival` the value of 1 paid to those alive then.
    """

    def __init__(self, projection: Projection, payments: list[Payment], rate: InterestRate) -> None:
        carry = (1 - projection.mortality) / (1 + rate)
        self.survival: Floats = np.cumprod(np.insert(carry, 0, 1, axis=1), axis=1, dtype=np.float64)
        deaths = [payment for payment in payments if payment.benefit.event == "death"]
        costs = self.survival[:, :-1] * total_cost(deaths, rate, carry)
        self.spent: Floats = np.cumsum(np.insert(costs, 0, 0, axis=1), axis=1)
        self.end: Ints = np.where(costs > 0, projection.cells.t, 0).max(axis=1)

    def value(self, row: Ints, anniversary: Ints, expiry: Floats, endowment: Floats) -> Floats:
        """Of cover until `expiry`, in years from issue and pro rata in the last, with a pure endowment at its end."""
        whole = np.minimum(expiry.astype(np.int64), self.spent.shape[1] - 2)
        before, after = self.spent[row, whole], self.spent[row, whole + 1]
        cover = np.maximum(before + (expiry - whole) * (after - before) - self.spent[row, anniversary], 0)
        alive = self.survival[row, anniversary]
        worth: Floats = (cover + endowment * self.survival[row, self.end[row]]) / np.where(alive > 0, alive, np.inf)
        return worth


def conversion_fund(priced: Priced, *, once_paid: bool = False) -> Floats:
    """What a policy has to buy with at each year's end, or NaN where it has no such choice.

    With `once_paid`, it has its whole value from the last premium on.
    """
    cells = priced.cells
    value = added(each.policy_value * each.part.has_cash_value for each in priced.each)
    paying = cells.t < cells.ppp
    charge = np.clip(value - priced.cash_value, 0, _LARGEST_CHARGE * cells.sum_assured) * paying
    # An account that gets no more premiums simply goes on growing.
    offered = (paying | once_paid) & priced.cash_value.any(axis=1, keepdims=True) & (cells.account is None)
    return np.where(offered, value - charge, np.nan)


def paid_up_share(priced: Priced, fund: Floats) -> Floats:
    """How much of the paid-up policy the fund buys."""
    if np.isnan(fund).all():
        return fund
    unit_value = priced.paid_up.valuation.floored
    return fund / np.where(unit_value > 0, unit_value, np.nan)


def extended_term(cover: TermCover, fund: Floats) -> tuple[Floats, Floats, Floats]:
    """The years of cover that the fund buys, then the pure endowment or the refund for what is left."""
    years, endowment, refund = np.full((3, *fund.shape), np.nan)
    for row in np.flatnonzero((cover.end > 0) & ~np.isnan(fund[:, 0])):
        end = int(cover.end[row])
        spent, alive = cover.spent[row, : end + 1], cover.survival[row, 1 : end + 1]
        budget = spent[1:] + fund[row, :end] * alive
        whole = np.minimum(np.searchsorted(spent, budget, side="right"), end) - 1
        last_cost = spent[whole + 1] - spent[whole]
        part_year = (budget - spent[whole]) / np.where(last_cost > 0, last_cost, np.inf)
        lasts = np.where(budget >= spent[-1], end, whole + part_year)
        years[row, :end] = np.maximum(lasts - np.arange(1, end + 1), 0) * np.sign(fund[row, :end])
        left = np.maximum(budget - spent[-1], 0)
        endowment[row, :end] = left / (alive[-1] or np.inf)
        refund[row, :end] = left / np.where((alive[-1] == 0) & (alive > 0), alive, np.inf)
    return years, endowment, refund


def nonforfeiture(priced: Priced) -> Nonforfeiture:
    fund = conversion_fund(priced)
    extended = extended_term(TermCover(priced.projection, priced.payments, priced.cells.spec.pricing_rate), fund)
    try:
        return Nonforfeiture(priced.cells.sum_assured * paid_up_share(priced, fund), *extended)
    except InputError as error:
        notice = Notice("no_paid_up_amounts", error=str(error))
        return Nonforfeiture(fund * np.nan, *extended, (notice,))
