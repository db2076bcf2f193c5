"""Benefits as payments: an amount, the chance that it falls due, and when."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.products.spec import Benefit
from rate_cli.valuation.discounting import Discounting, next_year
from rate_cli.valuation.projection import InterestRate, Projection, guarantee_years


@dataclass(frozen=True)
class Payment:
    """One benefit's payments.

    With `guarantee`, it is the rest of an annuity's guaranteed period after a death. With `share`, it is a
    benefit of the paid-up policy, of which that much is held when the event happens.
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

    def worth(self, rate: InterestRate) -> Floats:
        """The value, when the event happens, of everything that it sets off."""
        return self._held(self._whole_worth(rate))

    def delay_worth(self, rate: float) -> Floats:
        """Like `worth`, with each later payment weighted by its years after the event."""
        if self.guarantee is not None:
            later = self._certain(rate).from_each_year(self._whole_worth(rate) / (1 + rate))
            return self._held(next_year(later) * self.guarantee)
        return self._held(self.amount * sum(k * (1 + rate) ** -k for k in range(self.benefit.instalments)))

    def _whole_worth(self, rate: InterestRate) -> Floats:
        if self.guarantee is not None:
            return next_year(self._certain(rate).from_each_year(self.amount * self.guarantee)) * self.guarantee
        if self.is_lump_sum:
            return self.amount
        total: Floats = self.amount * sum((1 + rate) ** -k for k in range(self.benefit.instalments))
        return total

    def _held(self, whole: Floats) -> Floats:
        return whole if self.share is None else whole * self.share

    def cost(self, rate: InterestRate) -> Floats:
        """The expected value at the start of the year."""
        expected: Floats = self.chance * self.worth(rate) * (1 + rate) ** -self.time
        return expected

    def _certain(self, rate: InterestRate) -> Discounting:
        return Discounting(np.ones_like(self.chance) / (1 + rate), np.ones(self.chance.shape, dtype=bool))


def payments_of(projection: Projection, amounts: dict[int, Floats]) -> list[Payment]:
    """The payments of the benefits in `amounts`, which is keyed by position in the spec."""
    payments = []
    for position in sorted(amounts):
        benefit = projection.cells.spec.benefits[position]
        payments.append(Payment(benefit, amounts[position], projection.chance(position)))
        if benefit.guaranteed_years:
            years = guarantee_years(projection, position)
            payments.append(Payment(benefit, amounts[position], projection.exits * years, years))
    return payments


def total_cost(payments: list[Payment], rate: InterestRate, like: Floats) -> Floats:
    return sum((payment.cost(rate) for payment in payments), np.zeros_like(like))


def due_on(event: str, payments: list[Payment], rate: InterestRate, like: Floats) -> Floats:
    """What one kind of event pays in each year, should it happen."""
    chosen = (p for p in payments if p.benefit.event == event and p.guarantee is None)
    return sum((payment.worth(rate) for payment in chosen), np.zeros_like(like))
