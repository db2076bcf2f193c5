"""Bonuses (增值回饋分享金, or dividends): what is declared each year, what it buys, and what that pays."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.errors import InputError
from rate_cli.products.clauses import BONUS_OPTIONS, EVENT_TIMES, Benefit, Bonus
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.payments import Payment, payments_of
from rate_cli.valuation.projection import Projection

ADDITIONS, CASH, ACCUMULATE = map(BONUS_OPTIONS.index, ("additions", "cash", "accumulate"))


class Held(NamedTuple):
    """`additions` is a share of the paid-up policy, and `fund` is what is on deposit."""

    additions: Floats
    fund: Floats

    def value(self, unit_value: Floats) -> Floats:
        return self.additions * unit_value + self.fund


@dataclass(frozen=True, eq=False)
class _Rule:
    """All that settles a bonus but the declared rate, by (cell, year). `saves` and `in_cash` follow the option."""

    terms: Bonus
    pricing_rate: float
    scale: Floats | None
    policy_value: Floats
    unit_value: Floats
    bought_per_unit: Floats
    saves: Flags
    in_cash: Flags

    def declare(self, at: Any, opening: Held, rate: Floats, multiple: Floats | float = 1.0) -> tuple[Floats, Held]:
        """The bonus of the year that `at` picks, and what is then held."""
        scale = None if self.scale is None else self.scale[at] * multiple
        values = self.policy_value[at], self.unit_value[at]
        on_basic, on_additions = _earned(self.terms, scale, rate - self.pricing_rate, *values)
        bonus = on_basic + opening.additions * on_additions
        additions = opening.additions + bonus * self.bought_per_unit[at]
        return bonus, Held(additions, opening.fund * (1 + rate) + bonus * self.saves[at])


def _earned(
    terms: Bonus, scale: Floats | None, excess_rate: Floats, policy_value: Floats, unit_value: Floats
) -> tuple[Floats, Floats]:
    """By the basic policy, and by each unit of additions."""
    if scale is not None:
        return scale, scale * bool(terms.on_additions)
    excess = np.maximum(excess_rate, 0)
    return excess * policy_value, excess * unit_value


@dataclass(frozen=True, eq=False)
class Bonuses:
    """For a policy that survives each year, at its end.

    `additions` is a share of the paid-up policy, whose value is `unit_value`. `fund` is what is on deposit.
    `scale` is the spec's own, before additions raise it.
    """

    declared_rate: Floats
    option: Ints
    paid_up_amounts: dict[int, Floats]
    declared: Floats
    cash: Floats
    additions: Floats
    fund: Floats
    rule: _Rule

    @property
    def terms(self) -> Bonus:
        return self.rule.terms

    @property
    def scale(self) -> Floats | None:
        return self.rule.scale

    @property
    def unit_value(self) -> Floats:
        return self.rule.unit_value

    @property
    def value(self) -> Floats:
        """What the additions and the fund are worth, and so what they add to a surrender."""
        return Held(self.additions, self.fund).value(self.unit_value)

    def payments(self, projection: Projection) -> list[Payment]:
        """All that they pay, beyond the basic policy."""
        closing = Held(self.additions, self.fund)
        opening = Held(*(previous_year(each) * projection.cells.live for each in closing))
        return self._paid(
            projection, np.s_[:], payments_of(projection, self.paid_up_amounts), opening, closing, self.cash
        )

    def declare_in(self, year: int, opening: Held, rate: Floats, multiple: Floats | float) -> tuple[Floats, Held]:
        """What the year at this index pays in cash, and what is then held, by (cell, scenario)."""
        at = np.s_[:, year, None]
        bonus, closing = self.rule.declare(at, opening, rate, multiple)
        return bonus * self.rule.in_cash[at], closing

    def payments_in(
        self, projection: Projection, year: int, paid_up: list[Payment], opening: Held, closing: Held, cash: Floats
    ) -> list[Payment]:
        """`payments` for the year at this index, by (cell, scenario). `paid_up` are that policy's in the year."""
        return self._paid(projection, np.s_[:, year, None], paid_up, opening, closing, cash)

    def _paid(
        self, projection: Projection, at: Any, paid_up: list[Payment], opening: Held, closing: Held, cash: Floats
    ) -> list[Payment]:
        cells = projection.cells
        payments = [
            replace(payment, share=(closing if payment.benefit.event == "maturity" else opening).additions)
            for payment in paid_up
        ]
        own = {"survival": cash}
        if opening.fund.any() or closing.fund.any():
            own["death"] = opening.fund
            own["incidence"] = opening.fund * (projection.exits[at] > projection.mortality[at])
            own["maturity"] = closing.fund * cells.last[at]
        own["surrender"] = closing.value(self.unit_value[at])
        for event, amount in own.items():
            if amount.any():
                benefit = Benefit(
                    "bonus", self.terms.place, event, self.terms.option, EVENT_TIMES[event], guaranteed=False
                )
                payments.append(Payment(benefit, amount, np.where(cells.live, projection.chance_of(event), 0.0)[at]))
        return payments


def bonus_options(terms: Bonus, cells: Cells) -> Ints:
    """Each year's index in BONUS_OPTIONS. Years past the term are given cash, which buys nothing."""
    return np.where(cells.live, cells.evaluate(terms.option, cells.live), CASH).astype(np.int64)


def _declared_rate(terms: Bonus, cells: Cells) -> Floats:
    return cells.interest_rates(terms.declared_rate, cells.live) if terms.declared_rate else np.zeros(cells.live.shape)


def _scale(terms: Bonus, cells: Cells, names: dict[str, Any], unit_value: Floats) -> Floats | None:
    """Return the dividend scale. Where additions have a value, the spec must say whether they earn it too."""
    if terms.scale is None:
        return None
    if terms.on_additions is None and unit_value.any():
        raise InputError(
            terms.place,
            "it is not said whether additions earn the dividend scale too, which can double the values by year 60",
            "Add `on_additions: true` or `on_additions: false` under `bonus`, as the contract has it.",
        )
    return cells.evaluate(terms.scale, cells.live, names) * cells.spec.dividend_multiple


def bonuses_earned(terms: Bonus, cells: Cells, names: dict[str, Any], unit_value: Floats) -> tuple[Floats, Floats]:
    """Each year's bonus for a policy with no additions, and what each unit of the paid-up policy adds to it."""
    excess = _declared_rate(terms, cells) - cells.spec.pricing_rate
    return _earned(terms, _scale(terms, cells, names, unit_value), excess, names["policy_value"], unit_value)


def declare_bonuses(
    terms: Bonus, cells: Cells, names: dict[str, Any], paid_up_amounts: dict[int, Floats], unit_value: Floats
) -> Bonuses:
    """`names` are the basic policy's. Additions are shares of the paid-up policy, whose value is `unit_value`."""
    option = bonus_options(terms, cells)
    rate = _declared_rate(terms, cells)
    scale = _scale(terms, cells, names, unit_value)
    buys = (option == ADDITIONS) & (unit_value > 0)
    saves = option == ACCUMULATE
    bought_per_unit = np.divide(1, unit_value, out=np.zeros_like(rate), where=buys)
    values = names["policy_value"], unit_value
    rule = _Rule(terms, cells.spec.pricing_rate, scale, *values, bought_per_unit, saves, ~(buys | saves))
    declared, additions, fund = np.zeros((3, *rate.shape))
    held = Held(*np.zeros((2, len(cells))))
    for year in range(rate.shape[1]):
        declared[:, year], held = rule.declare(np.s_[:, year], held, rate[:, year])
        additions[:, year], fund[:, year] = held
    return Bonuses(
        declared_rate=rate,
        option=option,
        paid_up_amounts=paid_up_amounts,
        declared=declared,
        cash=declared * rule.in_cash,
        additions=additions * cells.live,
        fund=fund * cells.live,
        rule=rule,
    )
