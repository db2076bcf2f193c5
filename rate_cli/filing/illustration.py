"""The year-by-year table that a customer is shown, guaranteed and with bonuses."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints, added
from rate_cli.errors import no_effect
from rate_cli.filing.comparison import Comparison
from rate_cli.notices import Notice
from rate_cli.products.clauses import INSTALMENTS_A_YEAR
from rate_cli.products.spec import Spec
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.pricing import Priced, price

RATES = ("disclosure_ratio", "surrender_return", "total_surrender_return")
COMPARABLE = (
    "premium", "premiums_paid", "death_benefit", "survival_benefit", "policy_value", "cash_value", "bonus", "additions",
    "accumulated", "total_death_benefit", "total_survival_benefit", "total_cash_value", "total_maturity_benefit",
    *RATES,
)  # fmt: skip
_HIGHEST_RETURN = 1.0
_HALVINGS = 45


class Showing(NamedTuple):
    """Choices that change what the customer is shown, and no benefit or value."""

    deposit_rate: float | None = None
    mode: str = "annual"
    after_bonus: bool = False


@dataclass(frozen=True, eq=False)
class Illustration:
    """`by_year` holds (cell, year) arrays, for a policy that stays in force. NaN marks no such figure."""

    priced: Priced
    showing: Showing
    by_year: dict[str, Floats]
    warnings: tuple[Notice, ...]
    comparison: Comparison | None = None

    @property
    def spec(self) -> Spec:
        return self.priced.cells.spec

    @property
    def deposit_rate(self) -> float | None:
        return self.showing.deposit_rate

    def with_dividends_at(self, multiple: float) -> "Illustration":
        cells = self.priced.cells
        priced = price(replace(cells, spec=replace(cells.spec, dividend_multiple=multiple)))
        return make_illustration(priced, self.showing)


@dataclass(frozen=True, eq=False)
class _Policyholder:
    """The policyholder's side. Annuity payments fall at each year's start, and the other receipts at its end.

    Each cell pays `count` instalments a year, at equal steps from its start.
    """

    instalment: Floats
    count: Ints
    annuity: Floats
    survival: Floats
    cash_value: Floats

    @classmethod
    def of(cls, priced: Priced, mode: str, *, guaranteed: bool) -> "_Policyholder":
        annuity, survival = (priced.due_on(event, guaranteed=guaranteed) for event in ("annuity", "survival"))
        count = np.where(_is_single(priced.cells), 1, INSTALMENTS_A_YEAR[mode])
        instalment = priced.paid_premium * np.where(count > 1, priced.cells.spec.modal_factors.get(mode, 1), 1)
        return cls(instalment, count, annuity, survival, priced.cash_value if guaranteed else priced.total_cash_value)

    @property
    def premium(self) -> Floats:
        return self.instalment * self.count

    def _grown(self, growth: Floats | float) -> Floats:
        """A year's instalments of 1, at its end."""
        steps = range(int(self.count.max()))
        return added(np.where(step < self.count, growth ** np.maximum(1 - step / self.count, 0), 0) for step in steps)

    def disclosure_ratio(self, rate: float) -> Floats:
        """The cash value and benefits so far, over the premiums so far, all accumulated at a deposit rate."""
        growth = (1 + rate) ** np.arange(1, self.premium.shape[1] + 1)

        def accumulated(at_year_end: Floats) -> Floats:
            return np.cumsum(at_year_end / growth, axis=1) * growth

        paid = accumulated(self.instalment * self._grown(1 + rate))
        received = self.cash_value + accumulated(self.annuity * (1 + rate) + self.survival)
        return received / np.where(paid > 0, paid, np.nan)

    def surrender_return(self) -> Floats:
        """The yearly rate at which premiums grow to all that is received, by bisection for every year at once."""
        received = self.annuity + previous_year(self.survival)
        paying_years = np.flatnonzero(self.instalment.any(axis=0))[-1] + 1

        def gain(rate: Floats) -> Floats:
            total = np.zeros_like(rate)
            growth = 1 + rate
            grown = self._grown(growth)
            for year in range(rate.shape[1]):
                total[:, year:] += received[:, year, None]
                total[:, year:] *= growth[:, year:]
                if year < paying_years:
                    total[:, year:] -= self.instalment[:, year, None] * grown[:, year:]
            return total + self.survival + self.cash_value

        low, high = np.full_like(self.premium, -1), np.full_like(self.premium, _HIGHEST_RETURN)
        bounded = gain(high) < 0
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            ahead = gain(middle) > 0
            low, high = np.where(ahead, middle, low), np.where(ahead, high, middle)
        return np.where(bounded, low, np.nan)


def _is_single(cells: Cells) -> Flags:
    """A single premium is paid at once. That of a one-year contract may be spread."""
    single: Flags = (cells.names["ppp"] == 1) & (cells.names["term"] > 1)
    return single


def _total_death_benefit(priced: Priced, after_bonus: bool) -> Floats:
    total, bonuses = priced.due_on("death", guaranteed=False), priced.bonuses
    if not (after_bonus and bonuses):
        return total
    total = total + bonuses.fund - previous_year(bonuses.fund)
    if bonuses.additions.any():
        total += (bonuses.additions - previous_year(bonuses.additions)) * priced.paid_up.due_on("death")
    return total * priced.cells.live


def refuse_unused_choices(cells: Cells, showing: Showing) -> None:
    spec = cells.spec
    if showing.mode != "annual" and _is_single(cells).all():
        raise no_effect("--mode", "a single premium is paid at once")
    if showing.after_bonus and not (spec.bonus and (spec.bonus.offers("additions") or spec.bonus.offers("accumulate"))):
        raise no_effect("--after-bonus", f"{spec.name} has no bonus that buys additions or is left on deposit")


def make_illustration(priced: Priced, showing: Showing) -> Illustration:
    cells, bonuses, deposit_rate = priced.cells, priced.bonuses, showing.deposit_rate
    nothing = np.zeros_like(priced.gross)
    basic = _Policyholder.of(priced, showing.mode, guaranteed=True)
    total = _Policyholder.of(priced, showing.mode, guaranteed=False)
    basic_return = basic.surrender_return()
    by_year = {
        "premium": basic.premium,
        "premiums_paid": basic.premium.cumsum(axis=1),
        "death_benefit": priced.due_on("death"),
        "survival_benefit": basic.annuity + basic.survival,
        "policy_value": priced.policy_value,
        "cash_value": priced.cash_value,
        "bonus": bonuses.declared if bonuses else nothing,
        "additions": bonuses.additions * cells.sum_assured if bonuses else nothing,
        "accumulated": bonuses.fund if bonuses else nothing,
        "total_death_benefit": _total_death_benefit(priced, showing.after_bonus),
        "total_survival_benefit": total.annuity + total.survival,
        "total_cash_value": priced.total_cash_value,
        "total_maturity_benefit": np.where(cells.last, priced.due_on("maturity", guaranteed=False), np.nan),
        "disclosure_ratio": nothing * np.nan if deposit_rate is None else basic.disclosure_ratio(deposit_rate),
        "surrender_return": basic_return,
        "total_surrender_return": basic_return if cells.spec.all_guaranteed else total.surrender_return(),
        "instalment": basic.instalment,
    }
    warnings = [*cells.spec.notices, *priced.notices]
    if showing.mode != "annual" and _is_single(cells).any():
        warnings.append(Notice("single_premium_mode"))
    return Illustration(priced, showing, by_year, tuple(warnings))
