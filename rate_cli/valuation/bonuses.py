"""Bonuses (增值回饋分享金, or dividends): what is declared each year, what it buys, and what that pays."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.products.clauses import BONUS_OPTIONS, EVENT_TIMES, Benefit, Bonus
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.payments import Payment, payments_of
from rate_cli.valuation.projection import Projection

ADDITIONS, CASH, ACCUMULATE = map(BONUS_OPTIONS.index, ("additions", "cash", "accumulate"))


@dataclass(frozen=True, eq=False)
class Bonuses:
    """For a policy that survives each year, at its end.

    `additions` is a share of the paid-up policy, whose value is `unit_value`. `fund` is what is on deposit.
    `scale` is the spec's own, before additions raise it.
    """

    terms: Bonus
    declared_rate: Floats
    scale: Floats | None
    option: Ints
    paid_up_amounts: dict[int, Floats]
    unit_value: Floats
    declared: Floats
    cash: Floats
    additions: Floats
    fund: Floats

    @property
    def value(self) -> Floats:
        """What the additions and the fund are worth, and so what they add to a surrender."""
        return self.additions * self.unit_value + self.fund

    def payments(self, projection: Projection) -> list[Payment]:
        """All that they pay, beyond the basic policy."""
        cells = projection.cells
        held = previous_year(self.additions) * cells.live
        payments = [
            replace(payment, share=self.additions if payment.benefit.event == "maturity" else held)
            for payment in payments_of(projection, self.paid_up_amounts)
        ]
        opening_fund = previous_year(self.fund) * cells.live
        own = {
            "survival": self.cash,
            "death": opening_fund,
            "incidence": opening_fund * (projection.exits > projection.mortality),
            "maturity": self.fund * cells.last,
            "surrender": self.value,
        }
        for event, amount in own.items():
            if amount.any():
                benefit = Benefit(
                    "bonus", self.terms.place, event, self.terms.option, EVENT_TIMES[event], guaranteed=False
                )
                payments.append(Payment(benefit, amount, np.where(cells.live, projection.chance_of(event), 0.0)))
        return payments


def bonus_options(terms: Bonus, cells: Cells) -> Ints:
    """Each year's index in BONUS_OPTIONS. Years past the term are given cash, which buys nothing."""
    return np.where(cells.live, cells.evaluate(terms.option, cells.live), CASH).astype(np.int64)


def _declared_rate(terms: Bonus, cells: Cells) -> Floats:
    return cells.interest_rates(terms.declared_rate, cells.live) if terms.declared_rate else np.zeros(cells.live.shape)


def bonus_on_basic(terms: Bonus, cells: Cells, names: dict[str, Any]) -> Floats:
    """Each year's bonus for a policy with no additions."""
    if terms.scale:
        return cells.evaluate(terms.scale, cells.live, names) * cells.spec.dividend_multiple
    bonus: Floats = np.maximum(_declared_rate(terms, cells) - cells.spec.pricing_rate, 0) * names["policy_value"]
    return bonus


def bonus_on_additions(terms: Bonus, cells: Cells, names: dict[str, Any], unit_value: Floats) -> Floats:
    """What each unit of the paid-up policy adds to it. `names` are the basic policy's."""
    if terms.scale:
        return bonus_on_basic(terms, cells, names) * (terms.on_additions is not False)
    return bonus_on_basic(terms, cells, {"policy_value": unit_value})


def declare_bonuses(
    terms: Bonus, cells: Cells, names: dict[str, Any], paid_up_amounts: dict[int, Floats], unit_value: Floats
) -> Bonuses:
    """`names` are the basic policy's. Additions are shares of the paid-up policy, whose value is `unit_value`."""
    option = bonus_options(terms, cells)
    rate = _declared_rate(terms, cells)
    on_basic = bonus_on_basic(terms, cells, names)
    scale = on_basic if terms.scale else None
    on_additions = bonus_on_additions(terms, cells, names, unit_value)
    buys = (option == ADDITIONS) & (unit_value > 0)
    saves = option == ACCUMULATE
    bought_per_unit = np.divide(1, unit_value, out=np.zeros_like(rate), where=buys)
    declared, additions, fund = np.zeros((3, *rate.shape))
    held, saved = np.zeros((2, len(cells)))
    for year in range(rate.shape[1]):
        declared[:, year] = bonus = on_basic[:, year] + held * on_additions[:, year]
        additions[:, year] = held = held + bonus * bought_per_unit[:, year]
        fund[:, year] = saved = saved * (1 + rate[:, year]) + bonus * saves[:, year]
    return Bonuses(
        terms=terms,
        declared_rate=rate,
        scale=scale,
        option=option,
        paid_up_amounts=paid_up_amounts,
        unit_value=unit_value,
        declared=declared,
        cash=declared * ~(buys | saves),
        additions=additions * cells.live,
        fund=fund * cells.live,
    )
