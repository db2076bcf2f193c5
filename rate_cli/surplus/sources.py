"""Each year's gain by source, per policy in force at its start and valued at its end."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.products.spec import Spec
from rate_cli.surplus.actuals import EXPENSES, Actuals
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.payments import Payment, due_on, payments_of, total_cost
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.projection import Projection, project

SOURCES = ("mortality", "morbidity", "interest", "expense", "surrender")
EXPENSE_LINES = (*EXPENSES, "other_loading")
PREMIUM_PARTS = ("savings_premium", "risk_premium", "benefit_premium")
DEATHS, _ILLNESSES = ("death",), ("incidence", "waiver")


@dataclass(frozen=True)
class Surplus:
    """`columns` holds (cell, year) arrays: the sources and their total, the expense lines, and the premium's parts.

    `rolled_forward` is the surplus found by accumulating the fund, which the total must equal. `upkeep` is the
    maintenance that was spent, with interest.
    """

    priced: Priced
    columns: dict[str, Floats]
    rolled_forward: Floats
    assured_in_force: Floats
    actual: Projection
    earned: Floats
    upkeep: Floats
    warnings: tuple[str, ...] = ()


def expense_warnings(spec: Spec, actuals: Actuals) -> list[str]:
    if any(getattr(spec.expenses, name) or not np.isnan(actuals.items[name]).all() for name in EXPENSES):
        return []
    return [f"{spec.name} has no acquisition, maintenance or collection expense, so its whole loading counts as gain."]


def accumulated_claims(
    payments: list[Payment], events: tuple[str, ...], priced_at: Floats | float, rate: Floats | float, like: Floats
) -> Floats:
    """The year's claims on these events, with interest to its end."""
    own = (p for p in payments if p.benefit.event in events and p.guarantee is None)
    return sum((p.chance * p.worth(priced_at) * (1 + rate) ** (1 - p.time) for p in own), np.zeros_like(like))


def surplus_by_source(priced: Priced, actuals: Actuals) -> Surplus:
    cells, expected, valuation = priced.cells, priced.projection, priced.valuation
    rate, years, value = valuation.basis.rate, cells.t.size, valuation.value
    earned = actuals.by_year("earned_rate", rate, years)
    actual = project(
        cells,
        mortality_ratio=actuals.by_year("mortality_ratio", 1, years),
        morbidity_ratio=actuals.by_year("morbidity_ratio", 1, years),
    )
    payments = payments_of(actual, priced.amounts)
    lapses = actual.lapses(actuals.by_year("lapse", expected.filed_lapse, years))
    staying = 1 - actual.exits - lapses

    def claims(of: list[Payment], events: tuple[str, ...], at: Floats | float) -> Floats:
        return accumulated_claims(of, events, rate, at, value)

    # What a policy that leaves no longer needs, less the guaranteed annuity that outlasts it.
    survival = due_on("survival", payments, rate, value)
    outlasting = sum((p.worth(rate) for p in payments if p.guarantee is not None), np.zeros_like(value))
    released = value + survival - outlasting
    fewer_deaths = expected.mortality - actual.mortality
    fewer_endings = expected.exits - actual.exits - fewer_deaths
    fund = previous_year(value, valuation.at_issue) + valuation.modified - due_on("annuity", payments, rate, value)
    paid, paid_as_priced = (claims(payments, DEATHS + _ILLNESSES, at) for at in (earned, rate))
    in_force = cells.sum_assured * (1 + staying) / 2
    lines, spent = _expenses(priced, actuals, earned, in_force)
    gains = {
        "mortality": claims(priced.payments, DEATHS, rate) - claims(payments, DEATHS, rate) - fewer_deaths * released,
        "morbidity": claims(priced.payments, _ILLNESSES, rate)
        - claims(payments, _ILLNESSES, rate)
        - fewer_endings * released,
        "interest": (earned - rate) * fund - (paid - paid_as_priced),
        "expense": np.sum(list(lines.values()), axis=0),
        "surrender": lapses * (value - priced.cash_value) - valuation.left_by_lapses,
    }
    rolled = (
        (fund - valuation.modified + priced.gross) * (1 + earned)
        - sum(spent.values())
        - paid
        - (1 - actual.exits) * survival
        - actual.exits * outlasting
        - lapses * priced.cash_value
        - staying * value
    )
    columns = gains | {"total": np.sum(list(gains.values()), axis=0)} | lines | _premium_parts(priced)
    return Surplus(
        priced,
        {name: column * cells.live + 0.0 for name, column in columns.items()},
        rolled * cells.live,
        in_force * cells.live,
        actual,
        earned,
        spent["maintenance"],
    )


def _expenses(
    priced: Priced, actuals: Actuals, earned: Floats, in_force: Floats
) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """The expense gain's four lines, and what was spent, with interest."""
    cells = priced.cells
    through_year = {"start": 1 + earned, "compound": (1 + earned) ** 0.5, "simple": 1 + earned / 2}[
        actuals.expense_timing
    ]
    bases = (cells.sum_assured * (cells.t == 1) * (1 + earned), in_force * through_year, priced.gross * (1 + earned))
    lines, spent = {}, {}
    other = (priced.gross - priced.valuation.modified) * (1 + earned)
    for name, base in zip(EXPENSES, bases, strict=True):
        loaded: float = getattr(cells.spec.expenses, name)
        actual = actuals.by_year(name, loaded, cells.t.size)
        lines[name], spent[name], other = (loaded - actual) * base, actual * base, other - loaded * base
    return lines | {"other_loading": other}, spent


def _premium_parts(priced: Priced) -> dict[str, Floats]:
    projection, valuation, rate = priced.projection, priced.valuation, priced.valuation.basis.rate
    closing = valuation.value / (1 + rate)
    living = [p for p in priced.payments if p.benefit.event not in ("death", "maturity")]
    other_exits = projection.exits - projection.mortality
    return {
        "modified_premium": valuation.modified,
        "savings_premium": closing - previous_year(valuation.value),
        "risk_premium": valuation.death_cost - projection.mortality * closing,
        "benefit_premium": total_cost(living, rate, closing)
        - other_exits * closing
        - valuation.left_by_lapses / (1 + rate),
    }
