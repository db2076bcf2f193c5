"""A fund's policies on many scenarios, a year at a time, from the payments, expenses and bonuses that `profit` uses.

Arrays are by (cell, scenario), or broadcast to that. What the fund pays and receives is per policy issued.
"""

from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.products.clauses import ACCOUNT
from rate_cli.products.formulas import INITIAL_VALUE
from rate_cli.surplus.actuals import as_priced
from rate_cli.surplus.roll_forward import ActualYears
from rate_cli.valuation.bonuses import Held
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.payments import Payment, accumulated, due_on, payments_of
from rate_cli.valuation.pricing import Priced


class Opening(NamedTuple):
    """`annuities` includes waived premiums, which also fall at the year's start."""

    premiums: Floats
    expenses: Floats
    annuities: Floats


class Closing(NamedTuple):
    """Benefits and claim expenses have their interest to the year's end.

    `reserve` is for those still in force. A policy's is never less than what its surrender would pay.
    """

    benefits: Floats
    claim_expenses: Floats
    surrenders: Floats
    reserve: Floats


class Sold:
    """The cells of one fund, with all that is the same in every scenario."""

    def __init__(self, priced: Priced, weights: Floats) -> None:
        self.priced, self.weights, self.cells = priced, weights, priced.cells
        self.years = ActualYears(priced, as_priced(), priced.cells.spec.expenses)
        self.payments = payments_of(self.years.projection, priced.all_amounts)
        self.paid_up = payments_of(self.years.projection, priced.bonuses.paid_up_amounts if priced.bonuses else {})

    @cached_property
    def fixed_rate(self) -> Floats:
        """The spec's own declared rate, by (cell, year). A product with none has its pricing rate."""
        if self.cells.account:
            return self.cells.account.rate
        if (bonuses := self.priced.bonuses) and bonuses.terms.declared_rate:
            return bonuses.declared_rate
        return np.full(self.cells.live.shape, self.cells.spec.pricing_rate)

    @cached_property
    def opening_value(self) -> Floats:
        return previous_year(self.priced.policy_value)


def surrender_charge(cash_value: Floats, policy_value: Floats) -> Floats:
    cash_value, policy_value = np.broadcast_arrays(cash_value, policy_value)
    return 1 - np.divide(cash_value, policy_value, out=np.ones(cash_value.shape), where=policy_value > 0)


class Policies:
    """Each year takes `open_year`, `declare` and then `close_year`.

    An account's amounts are those at the spec's declared rate, times the account's ratio to its size at that rate.
    """

    def __init__(self, sold: Sold, scenarios: int) -> None:
        self._sold, self._priced, self._cells = sold, sold.priced, sold.cells
        self._projection = sold.years.projection
        self.in_force = sold.weights[:, None].repeat(scenarios, axis=1)
        self._none = np.zeros((len(sold.cells), 1))
        self._held = Held(self._none, self._none)
        self._ratio = self._growth = self._none + 1
        self._last_value = self._none

    def total(self, per_policy: Floats) -> Floats:
        summed: Floats = np.einsum("cs,cs->s", self.in_force, np.broadcast_to(per_policy, self.in_force.shape))
        return summed

    def open_year(self, year: int) -> Opening:
        self._year, self._at = year, np.s_[:, year, None]
        at, spent = self._at, self._none
        if account := self._cells.account:
            fixed, own = (value + account.deposits[at] for value in (self._sold.opening_value[at], self._last_value))
            self._ratio = own / np.where(fixed > 0, fixed, 1)
        for outlay in self._sold.years.outlays:
            spent = spent + outlay.spent[at] * (outlay.time == 0)
        # What is not guaranteed awaits the year's dividend multiple, and so is paid at its end.
        due = [p.in_year(year, 0.0) for p in self._sold.payments if p.time == 0 and p.benefit.guaranteed]
        due = [replace(payment, share=self._ratio) for payment in due]
        if due and (bonuses := self._priced.bonuses):
            paid_up = [payment.in_year(year, 0.0) for payment in self._sold.paid_up if payment.time == 0]
            extra = bonuses.payments_in(self._projection, year, paid_up, self._held, self._held, self._none)
            due += [payment for payment in extra if payment.time == 0]
        self._paid_at_start = sum((payment.chance * payment.worth(0.0) for payment in due), self._none)
        return Opening(*map(self.total, (self._priced.paid_premium[at], spent, self._paid_at_start)))

    def declare(self, rate: Floats, multiple: Floats | float) -> dict[str, Any]:
        """Grows the account or the bonuses, and returns the names that a formula for lapses may use."""
        at, priced = self._at, self._priced
        self._multiple = multiple
        self._value, self._cash_value = priced.policy_value[at], priced.cash_value[at]
        if account := self._cells.account:
            self._growth = np.where(account.paying_out[at], 1, (1 + rate) / (1 + account.rate[at]))
            self._value = self._value * self._ratio * self._growth
            self._cash_value = self._account_cash_value(account.deposits[at])
        if priced.bonuses:
            self._cash_bonus, self._next_held = priced.bonuses.declare_in(self._year, self._held, rate, multiple)
        charge = surrender_charge(self._cash_value, self._value)
        own = {"declared_rate": rate, "base_lapse": self._projection.filed_lapse[at], "surrender_charge": charge}
        return self._in_year(self._cells.names) | own

    def _in_year(self, names: dict[str, Any]) -> dict[str, Any]:
        return {name: v[self._at] if np.ndim(v) and v.shape[1] > 1 else v for name, v in names.items()}

    def _account_cash_value(self, deposit: Floats) -> Floats:
        names = self._in_year(self._priced.names) | {"policy_value": self._value}
        names |= {"opening_policy_value": self._last_value, INITIAL_VALUE: self._last_value + deposit}
        schedule = self._priced.part.cash_value
        value = np.where(self._projection.has_cash_value[self._at], schedule.evaluate(names), 0.0)
        if not (value >= 0).all():
            cause = f"it is negative or has no value in policy year {self._year + 1}, at some scenario's declared rate"
            raise InputError(schedule.place, cause, "Wrap it in max(0, ...).")
        return value

    def _payments(self, rate: Floats | float) -> list[Payment]:
        payments = []
        for whole in self._sold.payments:
            payment = whole.in_year(self._year, rate)
            if not whole.benefit.guaranteed:
                payment = replace(payment, share=np.asarray(self._multiple))
            elif self._cells.account:
                grown = self._growth**whole.time if whole.benefit.amount.text == ACCOUNT else 1
                payment = replace(payment, share=self._ratio * grown)
            payments.append(payment)
        if bonuses := self._priced.bonuses:
            holdings = self._held, self._next_held, self._cash_bonus
            paid_up = [payment.in_year(self._year, rate) for payment in self._sold.paid_up]
            payments += bonuses.payments_in(self._projection, self._year, paid_up, *holdings)
        return payments

    def _accumulated(self, payments: list[Payment], rate: Floats, earned: Floats | float) -> Floats:
        paid = [payment for payment in payments if payment.chance.any() and payment.amount.any()]
        return self.total(accumulated(paid, rate, earned, self._none) - self._paid_at_start * (1 + earned))

    def _claim_expenses(self, earned: Floats | float) -> Floats:
        late = (outlay for outlay in self._sold.years.outlays if outlay.time)
        return self.total(sum((each.spent[self._at] * (1 + earned) ** (1 - each.time) for each in late), self._none))

    def without_interest(self, rate: Floats) -> tuple[Floats, Floats]:
        """The benefits and claim expenses of `close_year`, as they fall due."""
        return self._accumulated(self._payments(rate), rate, 0.0), self._claim_expenses(0.0)

    def close_year(self, rate: Floats, lapse_rate: Floats) -> Closing:
        """`rate` is the book yield."""
        at, projection, payments = self._at, self._projection, self._payments(rate)
        lapses = projection.lapses_in(self._year, lapse_rate)
        extra = due_on("surrender", payments, rate, self._none) * projection.has_cash_value[at]
        paid = self._accumulated(payments, rate, rate), self._claim_expenses(rate)
        total_cash_value = self._cash_value + extra
        surrenders = self.total(lapses * total_cash_value)
        self.in_force = self.in_force * np.maximum(1 - projection.exits[at] - lapses, 0) * projection.continuing[at]
        reserve = self._last_value = self._value
        if bonuses := self._priced.bonuses:
            self._held = self._next_held
            reserve = reserve + self._held.value(bonuses.unit_value[at])
        return Closing(*paid, surrenders, self.total(np.maximum(reserve, total_cash_value)))
