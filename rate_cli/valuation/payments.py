"""Benefits as payments: an amount, the chance that it falls due, and when."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from rate_cli.arrays import Flags, Floats, added
from rate_cli.products.clauses import Benefit
from rate_cli.valuation.discounting import Discounting, next_year, previous_year
from rate_cli.valuation.projection import InterestRate, Projection, guarantee_years


def delays(benefit: Benefit) -> Floats:
    """In years."""
    return np.arange(benefit.instalments) / benefit.per_year


def lasting(benefit: Benefit, years: Floats) -> Floats:
    """The chance that a claim lasts so long. It ends at a constant force within each of its years."""
    staying = 1 - np.array(benefit.claim_ends or [0.0])
    whole = np.minimum(years.astype(np.int64), len(staying) - 1)
    chance: Floats = np.insert(np.cumprod(staying), 0, 1)[whole] * staying[whole] ** (years - whole)
    return chance


def instalments_worth(benefit: Benefit, rate: float | Floats, *, timed: bool = False) -> Floats:
    """At the claim, of instalments of 1. With `timed`, each is weighted by its delay."""
    delay = delays(benefit)
    rates, which = np.unique(rate, return_inverse=True)
    worth: Floats = (lasting(benefit, delay) * delay**timed * (1 + rates[:, None]) ** -delay).sum(axis=1)
    return worth[which].reshape(np.shape(rate))


@dataclass(frozen=True, eq=False)
class Payment:
    """One benefit's payments.

    With `guarantee`, it is the rest of an annuity's guaranteed period after a death. With `share`, only that much of
    it is held when the event happens, as with a benefit of the paid-up policy.
    """

    benefit: Benefit
    amount: Floats
    chance: Floats
    guarantee: Flags | None = None
    share: Floats | None = None

    @property
    def time(self) -> float:
        return self.benefit.time if self.guarantee is None else 1.0

    @property
    def is_lump_sum(self) -> bool:
        return self.guarantee is None and self.benefit.instalments == 1

    @property
    def expected_total(self) -> Floats:
        """All that the year's claims go on to pay, without interest."""
        return self.chance * self.worth(0.0)

    def worth(self, rate: InterestRate) -> Floats:
        """The value, when the event happens, of everything that it sets off."""
        return self._held(self._whole_worth(rate))

    def in_year(self, year: int, rate: InterestRate) -> "Payment":
        """The year at this index as a column, to broadcast over scenarios. A guarantee is valued at their `rate`."""
        at = np.s_[:, year, None]
        if self.guarantee is None:
            return Payment(self.benefit, self.amount[at], self.chance[at])
        later = (self.amount * self.guarantee)[:, year + 1 :] * self.guarantee[at]
        delay = np.flatnonzero(later.any(axis=0))
        worth = later[:, delay] @ (1 + np.atleast_1d(rate)) ** -delay[:, None].astype(np.float64)
        return Payment(replace(self.benefit, time=self.time), worth, self.chance[at])

    def delay_worth(self, rate: float) -> Floats:
        """Like `worth`, with each later payment weighted by its years after the event."""
        if self.guarantee is not None:
            later = self._certain(rate).from_each_year(self._whole_worth(rate) / (1 + rate))
            return self._held(next_year(later) * self.guarantee)
        return self._held(self.amount * instalments_worth(self.benefit, rate, timed=True))

    def _whole_worth(self, rate: InterestRate) -> Floats:
        if self.guarantee is not None:
            return next_year(self._certain(rate).from_each_year(self.amount * self.guarantee)) * self.guarantee
        if self.is_lump_sum:
            return self.amount
        return self.amount * instalments_worth(self.benefit, rate)

    def _held(self, whole: Floats) -> Floats:
        return whole if self.share is None else whole * self.share

    def cost(self, rate: InterestRate) -> Floats:
        """The expected value at the start of the year."""
        expected: Floats = self.chance * self.worth(rate)
        expected *= (1 + rate) ** -self.time
        return expected

    def _certain(self, rate: InterestRate) -> Discounting:
        return Discounting(np.ones_like(self.chance) / (1 + rate), np.ones(self.chance.shape, dtype=bool))


def payments_of(projection: Projection, amounts: dict[int, Floats]) -> list[Payment]:
    """The payments of the benefits in `amounts`, which is keyed by position in the spec."""
    payments = []
    for position in sorted(amounts):
        benefit = projection.cells.spec.benefits[position]
        payment = Payment(benefit, amounts[position], projection.chance(position))
        payments.append(_limited(payment, projection.limits[position]) if position in projection.limits else payment)
        if benefit.guaranteed_years:
            years = guarantee_years(projection, position)
            payments.append(Payment(benefit, amounts[position], projection.exits * years, years))
    return payments


def _limited(payment: Payment, limit: Floats) -> Payment:
    """Claims are met until the mean claimant's total reaches the limit."""
    yearly = payment.expected_total
    room = np.maximum(limit - previous_year(yearly.cumsum(axis=-1)), 0)
    return replace(payment, chance=payment.chance * np.where(yearly > room, room / np.where(yearly > 0, yearly, 1), 1))


def claims_paid(payments: list[Payment]) -> Floats | float:
    """In the years before each, to a policy still in force."""
    counted = (payment for payment in payments if payment.benefit.counts_as_claims_paid)
    return sum((previous_year(payment.expected_total.cumsum(axis=-1)) for payment in counted), 0.0)


def total_cost(payments: list[Payment], rate: InterestRate, like: Floats) -> Floats:
    return added(payment.cost(rate) for payment in payments) if payments else np.zeros_like(like)


def accumulated(payments: Iterable[Payment], valued_at: InterestRate, earned: InterestRate, like: Floats) -> Floats:
    """The expected payments at the year's end. What a claim goes on to pay is valued at the claim, at `valued_at`."""
    return sum((p.chance * p.worth(valued_at) * (1 + earned) ** (1 - p.time) for p in payments), np.zeros_like(like))


def due_on(event: str, payments: list[Payment], rate: InterestRate, like: Floats) -> Floats:
    """What one kind of event pays in each year, should it happen."""
    chosen = (p for p in payments if p.benefit.event == event and p.guarantee is None)
    return sum((payment.worth(rate) for payment in chosen), np.zeros_like(like))
