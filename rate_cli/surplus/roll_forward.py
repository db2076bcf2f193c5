"""One policy year as it turns out: who leaves, what is paid and spent, and what is left over.

Surplus by source and the profit test both stand on this. Amounts are per policy in force at the year's start.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.products.clauses import EXPENSE_GROUPS, MEAN_IN_FORCE, Expense
from rate_cli.products.schedules import constant
from rate_cli.surplus.actuals import Actuals
from rate_cli.valuation.expenses import incurred
from rate_cli.valuation.payments import Payment, accumulated
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.projection import InterestRate, project


@dataclass(frozen=True)
class Outlay:
    """An expense as assumed and as spent, at `time` in the year. `growth` takes it to the year's end."""

    expense: Expense
    time: float
    assumed: Floats
    spent: Floats
    growth: Floats


class ActualYears:
    """`priced` is the policy as priced, and `outturn` the same with amounts that follow the actual claims."""

    def __init__(self, priced: Priced, actuals: Actuals, expenses: Sequence[Expense]) -> None:
        self.priced = priced
        self.actuals = actuals
        self.earned = self._given("earned_rate", priced.valuation.basis.rate)
        self.projection = project(
            priced.cells,
            mortality_ratio=self._given("mortality_ratio", 1),
            morbidity_ratio=self._given("morbidity_ratio", 1),
        )
        self.outturn = priced.following(self.projection)
        self.lapses = self.projection.lapses(np.minimum(self._given("lapse", priced.projection.filed_lapse), 1))
        self.staying: Floats = 1 - self.projection.exits - self.lapses
        self.outlays = [
            outlay
            for group in (*EXPENSE_GROUPS, None)
            for outlay in self._outlays(group, [expense for expense in expenses if expense.belongs_to == group])
        ]

    def _given(self, item: str, otherwise: Floats | float) -> Floats:
        return self.actuals.by_year(item, otherwise, self.priced.cells.t.size)

    def _outlays(self, group: str | None, expenses: list[Expense]) -> list[Outlay]:
        """A figure that is stated for the group takes the place of all its expenses in that year."""
        cells, gross = self.priced.cells, self.priced.paid_premium
        stated = self._given(group, np.nan) if group else np.full(cells.t.shape, np.nan)
        replaced = ~np.isnan(stated) & ((cells.t == 1) | (group != "acquisition"))
        ratio = self._given("expense_ratio", 1) * ~replaced
        outlays = [
            Outlay(expense, time, amount, amount * ratio, self._growth(None if expense.at_issue else group, time))
            for expense in expenses
            for time, amount in incurred(expense, self.projection, gross, self.staying)
        ]
        if group and replaced.any():
            at_issue = group == "acquisition" and {expense.at_issue for expense in expenses} == {True}
            whole = Expense(group, _stated_base(group, expenses), constant(1, group), group, at_issue=at_issue)
            _, base = incurred(whole, self.projection, gross, self.staying)[0]
            spent = np.where(replaced, stated, 0) * base * self.actuals.multiples.get("expense_ratio", 1)
            outlays.append(Outlay(whole, 0, np.zeros_like(base), spent, self._growth(group, 0)))
        return outlays

    def _growth(self, group: str | None, time: float) -> Floats:
        timing = self.actuals.expense_timing if group == "maintenance" and time == 0 else "start"
        if timing == "simple":
            return 1 + self.earned / 2
        return (1 + self.earned) ** (0.5 if timing == "compound" else 1 - time)

    def accumulated(self, payments: list[Payment], valued_at: InterestRate) -> Floats:
        return accumulated(payments, valued_at, self.earned, self.staying)

    def left_over(self, opening: Floats, benefits: Floats, cash_value: Floats, closing: Floats) -> Floats:
        """`opening` and `closing` are the reserves held, and `benefits` is accumulated."""
        spent = sum(outlay.spent * outlay.growth for outlay in self.outlays)
        held = self.staying * closing * self.projection.continuing
        grown = (opening + self.priced.paid_premium) * (1 + self.earned)
        left: Floats = grown - spent - benefits - self.lapses * cash_value - held
        return left * self.priced.cells.live


def _stated_base(group: str, expenses: Sequence[Expense]) -> str:
    """What a group's actual figure is a share of: premium, if all its expenses are, and otherwise the study's base."""
    if group == "collection" or {expense.per for expense in expenses} == {"premium"}:
        return "premium"
    on_mean = group == "maintenance" and all(expense.per != "sum_assured" for expense in expenses)
    return MEAN_IN_FORCE if on_mean else "sum_assured"
