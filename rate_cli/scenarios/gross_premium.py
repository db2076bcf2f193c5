"""One policy's gross premium and reserve on any number of interest and lapse paths.

Benefits fall at the year's end; premiums, expenses and annuity payments at its start.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.valuation.expenses import incurred
from rate_cli.valuation.payments import payments_of
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.projection import Projection


@dataclass(frozen=True)
class PolicyFlows:
    """By policy year, per policy in force at its start. `income` is per unit of first premium, after its expenses."""

    projection: Projection
    at_start: Floats
    at_end: Floats
    income: Floats
    cash_value: Floats
    filed_lapse: Floats

    @property
    def term(self) -> int:
        return len(self.at_end)

    def backwards(self, discount: Floats, first_lapses: Floats) -> Iterator[tuple[int, Floats]]:
        """From the last year to the first: its index, and (outgo, income) from its start on, by path.

        `discount` is (year, path). `first_lapses` replaces the filed rates of the first years.
        The array that is yielded is reused.
        """
        staying = 1 - self.projection.exits[0]
        values = np.zeros((2, max(discount.shape[1], first_lapses.shape[1])))
        for year in reversed(range(self.term)):
            stated = first_lapses[year] if year < len(first_lapses) else self.filed_lapse[year]
            lapse = self.projection.lapses_in(year, stated)[0]
            values *= staying[year] - lapse
            values[0] += self.at_end[year] + lapse * self.cash_value[year]
            values *= discount[year]
            values[0] += self.at_start[year]
            values[1] += self.income[year]
            yield year, values

    def premium(self, discount: Floats, first_lapses: Floats) -> Floats:
        *_, first_year = self.backwards(discount, first_lapses)
        _, (outgo, income) = first_year
        premium: Floats = outgo / income
        return premium


def policy_flows(priced: Priced, projection: Projection, *, dividends: bool) -> PolicyFlows:
    """Amounts and cash values stay as priced, whatever table `projection` is on."""
    spec = priced.cells.spec
    at_start, at_end = np.zeros((2, *priced.gross.shape))
    for payment in priced.all_payments_on(projection) if dividends else payments_of(projection, priced.amounts):
        side = at_start if payment.time == 0 else at_end
        side += payment.chance * payment.worth(spec.pricing_rate)
    income = pattern = priced.paid_premium / priced.paid_premium[:, :1]
    for expense in spec.expenses_for("simulate"):
        for time, amount in incurred(expense, projection, pattern, 1.0):
            if expense.per == "premium":
                income = income - amount
            else:
                side = at_start if time == 0 else at_end
                side += amount
    if priced.valuation.basis.discounting.at_issue(income).min() <= 0:
        raise InputError(f"{spec.path}, expenses", "they take the whole premium", "Lower the shares of premium.")
    cash_value = priced.total_cash_value if dividends else priced.cash_value
    return PolicyFlows(projection, at_start[0], at_end[0], income[0], cash_value[0], projection.filed_lapse[0])
