"""What policies are worth on a day, between anniversaries, on the pricing basis or a reserve basis."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints, added
from rate_cli.portfolio.holdings import Holdings
from rate_cli.portfolio.lookup import PolicyBlock
from rate_cli.portfolio.payments_due import payments_due
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.nonforfeiture import TermCover
from rate_cli.valuation.payments import due_on
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.reserves import Reserves, as_priced, paid_up_reserves


class Position(NamedTuple):
    """Where a block's policies stand on the day. `claimed` marks those ended by a claim that may still be paying."""

    block: PolicyBlock
    holdings: Holdings
    day: int
    year: Ints
    gone: Floats
    claimed: Flags


class Track(NamedTuple):
    """A value just after each year starts, just before it ends, and once it has."""

    opening: Floats
    closing: Floats
    terminal: Floats


class Tables:
    """One basis's values by (unit, year), each worked out when first needed."""

    def __init__(self, priced: Priced, basic: Reserves) -> None:
        self.priced, self.basic = priced, basic

    @cached_property
    def paid_up(self) -> Reserves:
        return paid_up_reserves(self.priced, self.basic)

    @cached_property
    def term_cover(self) -> TermCover:
        return TermCover(self.basic.valuation.basis.projection, self.basic.payments, self.basic.rates)


def _value_track(reserves: Reserves, years: int) -> Track:
    value = reserves.reserve[:, :years]
    events = {payment.benefit.event for payment in reserves.payments}
    annuity, survival = (
        due_on(event, reserves.payments, reserves.rates, reserves.reserve)[:, :years] if event in events else 0.0
        for event in ("annuity", "survival")
    )
    waived = sum(payment.cost(0.0)[:, :years] for payment in reserves.payments if payment.benefit.event == "waiver")
    income = reserves.valuation.modified[:, :years] - annuity - waived
    opening = np.maximum(previous_year(value, reserves.valuation.at_issue) + income, 0)
    return Track(opening, value + survival, value)


def _deficiency_track(reserves: Reserves, years: int) -> Track:
    closing = reserves.deficiency[:, :years]
    return Track(
        added(each.valuation.basis.discounting.carry[:, :years] * each.deficiency[:, :years] for each in reserves.each),
        closing,
        closing,
    )


class Worth:
    """Each policy is valued on `bases[which]`. Figures are zero past a policy's term."""

    def __init__(self, position: Position, bases: Sequence[Tables], which: Ints) -> None:
        self._position, self._bases, self._which = position, bases, which
        block, year = position.block, position.year
        cells = block.priced.cells
        self._years = min(int(year.max()), cells.t.size)
        self._holding = (year <= cells.term[block.unit, 0]) & ~position.claimed
        self._index = (which * len(cells) + block.unit) * self._years + np.minimum(year, self._years) - 1

    def _this_year(self, tables: Sequence[Floats]) -> Floats:
        values: Floats = np.concatenate([table[:, : self._years] for table in tables]).take(self._index)
        return values

    def _along(self, track: Callable[[Reserves, int], Track], reserves: list[Reserves], share: Floats) -> Floats:
        tracks = [track(each, self._years) for each in reserves]
        gone = self._position.gone
        opening, closing, terminal = map(self._this_year, zip(*tracks, strict=True))
        along: Floats = np.where(gone == 1, terminal, opening + gone * (closing - opening)) * (share * self._holding)
        return along

    @cached_property
    def basic(self) -> Floats:
        return self._along(_value_track, [basis.basic for basis in self._bases], self._position.holdings.basic)

    @cached_property
    def bought(self) -> Floats:
        """Paid-up cover, additions and extended term."""
        holdings = self._position.holdings
        worth = np.zeros_like(self._position.gone)
        if holdings.paid_up.any():
            worth += self._along(_value_track, [basis.paid_up for basis in self._bases], holdings.paid_up)
        for basis, rows in self._by_basis((holdings.extended > 0) & self._holding):
            worth[rows] += self._extended(basis.term_cover, rows)
        return worth

    def _extended(self, cover: TermCover, rows: Ints) -> Floats:
        """A straight line, to zero where the cover runs out within the year."""
        block, holdings, _, year, gone, _ = self._position
        terms = (holdings.expiry[rows], holdings.endowment[rows])
        opening, closing = (cover.value(block.unit[rows], year[rows] - back, *terms) for back in (1, 0))
        covered = np.clip(holdings.expiry[rows] - (year[rows] - 1), 1e-12, 1)
        along = opening + np.minimum(gone[rows] / covered, 1) * (closing - opening)
        return along * holdings.extended[rows] * (year[rows] - 1 + gone[rows] <= holdings.expiry[rows])

    @cached_property
    def payments_due(self) -> Floats:
        block, holdings, day, *_, claimed = self._position
        worth = np.zeros(len(claimed))
        for basis, rows in self._by_basis(claimed):
            own, unit = block.policies.take(rows), block.unit[rows]
            worth[rows] = holdings.basic[rows] * payments_due(basis.basic, own, unit, day)
            if holdings.paid_up[rows].any():
                worth[rows] += holdings.paid_up[rows] * payments_due(basis.paid_up, own, unit, day)
        return worth

    @cached_property
    def total(self) -> Floats:
        return self.basic + self.bought + self.payments_due

    @cached_property
    def deficiency(self) -> Floats:
        reserves = [basis.basic for basis in self._bases]
        if not any(each.deficiency.any() for each in reserves):
            return np.zeros_like(self._position.gone)
        return self._along(_deficiency_track, reserves, self._position.holdings.basic)

    @property
    def modified_premium(self) -> Floats:
        premium = self._this_year([basis.basic.valuation.modified for basis in self._bases])
        premium *= self._position.holdings.basic * self._holding
        return premium

    def cash_value(self) -> Floats:
        """On the pricing basis: the basic policy's value at the year's surrender factor, and the rest in full."""
        priced, holdings = self._position.block.priced, self._position.holdings
        cash = added(self._surrendered(each, holdings.basic) for each in priced.each) + self.bought
        for each in priced.paid_up.parts if priced.parts and holdings.paid_up.any() else ():
            if not each.part.has_cash_value:
                cash -= self._along(_value_track, [as_priced(each)], holdings.paid_up)
        return cash

    def _surrendered(self, priced: Priced, share: Floats) -> Floats:
        value, cash = priced.policy_value[:, : self._years], priced.cash_value[:, : self._years]
        factor = cash / np.where(value > 0, value, np.inf)
        factor = np.where(value > 0, factor, previous_year(factor))
        today = self._along(_value_track, [as_priced(priced)], share) if priced.cells.spec.has_parts else self.basic
        on_anniversary = self._this_year([cash]) * share * self._holding
        return np.where(self._position.gone == 1, on_anniversary, today * self._this_year([factor]))

    def _by_basis(self, where: Flags) -> list[tuple[Tables, Ints]]:
        rows = np.flatnonzero(where)
        return [(self._bases[index], rows[self._which[rows] == index]) for index in np.unique(self._which[rows])]
