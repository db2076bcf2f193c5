"""Macaulay durations of the expected payments, at the pricing rate."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.rates.buckets import settled
from rate_cli.valuation.discounting import running_product
from rate_cli.valuation.payments import Payment
from rate_cli.valuation.pricing import Priced

D1_D2_LIMIT = 10  # Point 3(1).


@dataclass(frozen=True, eq=False)
class CashFlows:
    """Per policy issued.

    The lapse rates may have extra leading axes, such as simulated paths; the results then have them too.
    """

    rate: float
    payments: list[Payment]
    in_force: Floats
    lapses: Floats
    surrenders: Floats
    present_value: Floats
    timed_value: Floats

    def paid(self, event: str) -> Floats:
        """The expected payments on one kind of event, each valued when it happens."""
        due = (p.chance * p.worth(self.rate) for p in self.payments if p.benefit.event == event)
        return self.in_force * sum(due, np.zeros_like(self.in_force))

    @cached_property
    def duration(self) -> Floats:
        """The annex (附件): the ratio that D1, D2 and D3 share."""
        years: Floats = self.timed_value.sum(axis=-1) / self.present_value.sum(axis=-1)
        return years

    def mean_duration(self, rows: list[int]) -> float:
        return float(self.duration[rows].mean())


def benefit_values(priced: Priced, payments: list[Payment]) -> tuple[Floats, Floats]:
    """Each year's benefits valued at its start, and the same weighted by their time from issue."""
    cells, rate = priced.cells, priced.cells.spec.pricing_rate
    value = timed = np.zeros_like(priced.gross)
    for payment in payments:
        cost = payment.cost(rate)
        value = value + cost
        timed = timed + cost * (cells.t - 1 + payment.time)
        if not payment.is_lump_sum:
            timed = timed + payment.chance * payment.delay_worth(rate) * (1 + rate) ** -payment.time
    return value, timed


def _cash_flows(priced: Priced, payments: list[Payment], lapses: Floats, cash_value: Floats | float) -> CashFlows:
    cells, rate = priced.cells, priced.cells.spec.pricing_rate
    in_force = running_product(np.maximum(1 - priced.projection.exits - lapses, 0)) * cells.live
    surrendered = lapses * cash_value
    value, timed = benefit_values(priced, payments)
    weight = in_force * (1 + rate) ** (1.0 - cells.t)
    on_lapse = surrendered / (1 + rate)
    return CashFlows(
        rate,
        payments,
        in_force,
        lapses,
        in_force * surrendered,
        weight * (value + on_lapse),
        weight * (timed + on_lapse * cells.t),
    )


def d1_flows(priced: Priced) -> CashFlows:
    """The annex, D1: guaranteed benefits, and only the lapses that pricing counts on."""
    lapses = [np.zeros_like(priced.gross) + each.valuation.basis.lapses for each in priced.each]
    if not is_partly_priced_with_lapses(priced):
        return _cash_flows(priced, priced.payments, lapses[0], 0.0)
    payments = [
        replace(payment, share=not_lapsed(priced) if each.part.lapse_in_pricing else None)
        for each in priced.each
        for payment in each.payments
    ]
    return _cash_flows(priced, payments, np.zeros_like(priced.gross), 0.0)


def is_partly_priced_with_lapses(priced: Priced) -> bool:
    return len({each.part.lapse_in_pricing for each in priced.each}) > 1


def not_lapsed(priced: Priced) -> Floats:
    """Of the policies that no death or claim has ended, the share that has not lapsed either."""
    projection = priced.projection
    staying = np.where(projection.exits < 1, 1 - projection.exits, np.inf)
    return running_product(1 - projection.lapses(projection.filed_lapse) / staying)


def d2_flows(priced: Priced, multiple: float = 1) -> CashFlows:
    """The annex, D2: guaranteed benefits and surrenders, at a multiple of the filed lapse rates."""
    projection = priced.projection
    lapses = projection.lapses(np.minimum(projection.filed_lapse * multiple, 1))
    return _cash_flows(priced, priced.payments, lapses, priced.cash_value)


def d3_flows(priced: Priced, stated_lapses: Floats) -> CashFlows:
    """The annex, D3: all benefits, bonuses and surrenders, at lapse rates drawn from experience."""
    return _cash_flows(priced, priced.all_payments, priced.projection.lapses(stated_lapses), priced.total_cash_value)


def governing_duration(d1: float, d2: float, exempt: bool) -> tuple[float, str]:
    """Point 3(1): D, and which of the two it is. Point 3(3) says what is exempt."""
    return (d1, "D1") if exempt or settled(d1 - d2) <= D1_D2_LIMIT else (d2, "D2")
