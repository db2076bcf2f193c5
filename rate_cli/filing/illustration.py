"""The year-by-year table that a customer is shown, guaranteed and with bonuses."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.filing.comparison import Comparison
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.pricing import Priced

RATES = ("disclosure_ratio", "surrender_return", "total_surrender_return")
COMPARABLE = (
    "premium", "premiums_paid", "death_benefit", "survival_benefit", "policy_value", "cash_value", "bonus", "additions",
    "accumulated", "total_death_benefit", "total_survival_benefit", "total_cash_value", "total_maturity_benefit",
    *RATES,
)  # fmt: skip
_HIGHEST_RETURN = 1.0
_HALVINGS = 45


@dataclass(frozen=True, eq=False)
class Illustration:
    """`by_year` holds (cell, year) arrays, for a policy that stays in force. NaN marks no such figure."""

    priced: Priced
    deposit_rate: float | None
    by_year: dict[str, Floats]
    warnings: tuple[Notice, ...]
    comparison: Comparison | None = None

    @property
    def spec(self) -> Spec:
        return self.priced.cells.spec


@dataclass(frozen=True, eq=False)
class _Policyholder:
    """The policyholder's side: premiums and annuity payments at each year's start, the rest at its end."""

    premium: Floats
    annuity: Floats
    survival: Floats
    cash_value: Floats

    @classmethod
    def of(cls, priced: Priced, *, guaranteed: bool) -> "_Policyholder":
        annuity, survival = (priced.due_on(event, guaranteed=guaranteed) for event in ("annuity", "survival"))
        return cls(priced.gross, annuity, survival, priced.cash_value if guaranteed else priced.total_cash_value)

    def disclosure_ratio(self, rate: float) -> Floats:
        """The cash value and benefits so far, over the premiums so far, all accumulated at a deposit rate."""
        growth = (1 + rate) ** np.arange(1, self.premium.shape[1] + 1)

        def accumulated(at_year_end: Floats) -> Floats:
            return np.cumsum(at_year_end / growth, axis=1) * growth

        paid = accumulated(self.premium * (1 + rate))
        received = self.cash_value + accumulated(self.annuity * (1 + rate) + self.survival)
        return received / np.where(paid > 0, paid, np.nan)

    def surrender_return(self) -> Floats:
        """The yearly rate at which premiums grow to all that is received, by bisection for every year at once."""
        net_at_start = self.annuity - self.premium + previous_year(self.survival)

        def gain(rate: Floats) -> Floats:
            total = np.zeros_like(rate)
            growth = 1 + rate
            for year in range(rate.shape[1]):
                total[:, year:] += net_at_start[:, year, None]
                total[:, year:] *= growth[:, year:]
            return total + self.survival + self.cash_value

        low, high = np.full_like(self.premium, -1), np.full_like(self.premium, _HIGHEST_RETURN)
        bounded = gain(high) < 0
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            ahead = gain(middle) > 0
            low, high = np.where(ahead, middle, low), np.where(ahead, high, middle)
        return np.where(bounded, low, np.nan)


def make_illustration(priced: Priced, deposit_rate: float | None) -> Illustration:
    cells, bonuses = priced.cells, priced.bonuses
    nothing = np.zeros_like(priced.gross)
    basic = _Policyholder.of(priced, guaranteed=True)
    total = _Policyholder.of(priced, guaranteed=False)
    basic_return = basic.surrender_return()
    by_year = {
        "premium": priced.gross,
        "premiums_paid": priced.names["premiums_paid"],
        "death_benefit": priced.due_on("death"),
        "survival_benefit": basic.annuity + basic.survival,
        "policy_value": priced.policy_value,
        "cash_value": priced.cash_value,
        "bonus": bonuses.declared if bonuses else nothing,
        "additions": bonuses.additions * cells.sum_assured if bonuses else nothing,
        "accumulated": bonuses.fund if bonuses else nothing,
        "total_death_benefit": priced.due_on("death", guaranteed=False),
        "total_survival_benefit": total.annuity + total.survival,
        "total_cash_value": priced.total_cash_value,
        "total_maturity_benefit": np.where(cells.last, priced.due_on("maturity", guaranteed=False), np.nan),
        "disclosure_ratio": nothing * np.nan if deposit_rate is None else basic.disclosure_ratio(deposit_rate),
        "surrender_return": basic_return,
        "total_surrender_return": basic_return if cells.spec.all_guaranteed else total.surrender_return(),
    }
    return Illustration(priced, deposit_rate, by_year, (*cells.spec.notices, *priced.notices))
