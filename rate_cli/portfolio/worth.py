"""What policies are worth on a day, between anniversaries, on the pricing basis or a reserve basis."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints, added
from rate_cli.filing.product_rate import ProductRate, reserves_at
from rate_cli.portfolio.holdings import Holdings
from rate_cli.portfolio.lookup import PolicyBlock
from rate_cli.portfolio.payments_due import payments_due
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.nonforfeiture import TermCover
from rate_cli.valuation.payments import due_on
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.reserves import Reserves, as_priced, paid_up_reserves

OptionsRates = tuple[tuple[str, ProductRate], ...]
"""Each option's key with its rate, in order."""


class Position(NamedTuple):
    """Where a block's policies stand on the day, or for one that has lapsed, on the day that it did.

    `claimed` marks those ended by a claim that may still be paying.
    """

    block: PolicyBlock
    holdings: Holdings
    day: int
    year: Ints
    gone: Floats
    claimed: Flags
    months_paid: Ints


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


class ProductTables:
    """A priced product's tables, on its pricing basis and at each set of reserve rates that its policies have."""

    def __init__(self, priced: Priced) -> None:
        self.as_priced = Tables(priced, as_priced(priced))
        self._by_rates: dict[OptionsRates, Tables] = {}

    def at(self, rates: OptionsRates) -> Tables:
        if (tables := self._by_rates.get(rates)) is None:
            priced = self.as_priced.priced
            tables = self._by_rates[rates] = Tables(priced, reserves_at(priced, dict(rates)))
        return tables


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
        self._holding = (year <= cells.term[:, 0].take(block.unit)) & ~position.claimed
        self._on_anniversary = np.flatnonzero(position.gone == 1)
        self._index = (which * len(cells) + block.unit) * self._years + np.minimum(year, self._years) - 1

    def _this_year(self, tables: Sequence[Floats], rows: Ints | slice = slice(None)) -> Floats:
        values: Floats = np.concatenate([table[:, : self._years] for table in tables]).take(self._index[rows])
        return values

    def _along(self, track: Callable[[Reserves, int], Track], reserves: list[Reserves], share: Floats) -> Floats:
        tracks = [track(each, self._years) for each in reserves]
        opening, closing, terminal = zip(*tracks, strict=True)
        start = self._this_year(opening)
        along = start + self._position.gone * (self._this_year(closing) - start)
        along[self._on_anniversary] = self._this_year(terminal, self._on_anniversary)
        along *= share * self._holding
        return along

    @cached_property
    def basic(self) -> Floats:
        if self._position.block.spec.renews_to:
            return np.zeros_like(self._position.gone)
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
        block, holdings, _, year, gone, *_ = self._position
        terms = (holdings.expiry[rows], holdings.endowment[rows])
        opening, closing = (cover.value(block.unit[rows], year[rows] - back, *terms) for back in (1, 0))
        covered = np.clip(holdings.expiry[rows] - (year[rows] - 1), 1e-12, 1)
        along = opening + np.minimum(gone[rows] / covered, 1) * (closing - opening)
        return along * holdings.extended[rows] * (year[rows] - 1 + gone[rows] <= holdings.expiry[rows])

    @cached_property
    def payments_due(self) -> Floats:
        block, holdings, day, *_, claimed, _ = self._position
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
    def rate(self) -> Floats:
        """That of the policy year, since an annuity's changes once it pays."""
        shape = self._position.block.priced.gross.shape
        return self._this_year([np.broadcast_to(basis.basic.rates, shape) for basis in self._bases])

    @property
    def deferred_premium(self) -> Floats:
        return self._unpaid([basis.basic for basis in self._bases])

    def _unpaid(self, reserves: list[Reserves]) -> Floats:
        """The modified premiums of the months not paid, to the end of the policy year."""
        block, holdings, _, year, *_, months_paid = self._position
        unpaid = np.zeros(len(year))
        due = 12 * np.minimum(year, block.priced.cells.ppp[:, 0].take(block.unit))
        if len(rows := np.flatnonzero((months_paid < due) & self._holding)):
            premiums = np.maximum([each.valuation.modified[:, : self._years] for each in reserves], 0)
            so_far, own = premiums.cumsum(axis=-1), (self._which[rows], block.unit[rows])
            first, months = np.divmod(months_paid[rows], 12)
            later = so_far[*own, year[rows] - 1] - so_far[*own, first]
            unpaid[rows] = (premiums[*own, first] * (1 - months / 12) + later) * holdings.basic[rows]
        return unpaid

    def _by_basis(self, where: Flags) -> list[tuple[Tables, Ints]]:
        rows = np.flatnonzero(where)
        return [(self._bases[index], rows[self._which[rows] == index]) for index in np.unique(self._which[rows])]


class PolicyValues(Worth):
    """On the pricing basis, where a policy has no credit for premiums that it has not paid."""

    def __init__(self, position: Position, tables: Tables) -> None:
        super().__init__(position, [tables], np.zeros_like(position.block.unit))

    @cached_property
    def _parts(self) -> list[tuple[Priced, Floats, Floats]]:
        """Each part of the basic policy, its value if the year were paid for, and what comes off that."""
        priced, parts = self._position.block.priced, []
        apart = priced.parts and not priced.cells.spec.renews_to
        for each, values in zip(priced.each, self._bases[0].basic.each, strict=True):
            line = self._along(_value_track, [values], self._position.holdings.basic) if apart else self.basic
            parts.append((each, line, np.minimum(self._unpaid([values]), line)))
        return parts

    @property
    def policy_value(self) -> Floats:
        return np.maximum(self.total - added(unpaid for *_, unpaid in self._parts), 0)

    @property
    def unearned_premium(self) -> Floats:
        """Of a policy that is renewed yearly: the year's premium, for the part that is paid for and has not yet run."""
        block, holdings, _, year, gone, _, months_paid = self._position
        to_run = np.maximum(months_paid / 12 - (year - 1) - gone, 0)
        return self._this_year([block.priced.paid_premium]) * to_run * holdings.basic * self._holding

    @property
    def cash_value(self) -> Floats:
        """The basic policy's value at the year's surrender factor, and the rest in full."""
        priced, holdings = self._position.block.priced, self._position.holdings
        cash = added(self._surrendered(*part) for part in self._parts) + self.bought
        for each in priced.paid_up.parts if priced.parts and holdings.paid_up.any() else ():
            if not each.part.has_cash_value:
                cash -= self._along(_value_track, [as_priced(each)], holdings.paid_up)
        return cash * self._this_year([priced.projection.may_surrender[:, : self._years].astype(float)])

    def _surrendered(self, part: Priced, line: Floats, unpaid: Floats) -> Floats:
        value, cash = part.policy_value[:, : self._years], part.cash_value[:, : self._years]
        factor = cash / np.where(value > 0, value, np.inf)
        factor = self._this_year([np.where(value > 0, factor, previous_year(factor))])
        if_paid, rows = line * factor, self._on_anniversary
        if_paid[rows] = self._this_year([cash], rows) * self._position.holdings.basic[rows] * self._holding[rows]
        return np.maximum(if_paid - unpaid * factor, 0)
