"""Each year's gain by source, per policy in force at its start and valued at its end."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.notices import Notice
from rate_cli.products.clauses import EXPENSE_GROUPS
from rate_cli.products.spec import Spec
from rate_cli.surplus.actuals import Actuals
from rate_cli.surplus.roll_forward import ActualYears
from rate_cli.valuation.bonuses import bonuses_earned
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.payments import Payment, accumulated, due_on, payments_of, total_cost
from rate_cli.valuation.pricing import Priced

SOURCES = ("mortality", "morbidity", "interest", "expense", "surrender")
EXPENSE_LINES = (*EXPENSE_GROUPS, "other_loading")
WITHHELD = ("allowance", "own_bonus")
PREMIUM_PARTS = ("savings_premium", "risk_premium", "benefit_premium")
DEATHS = ("death",)
_ILLNESSES = ("incidence", "waiver")


@dataclass(frozen=True)
class Surplus:
    """`columns` holds (cell, year) arrays: the sources and their total, the expense lines, and the premium's parts.

    `rolled_forward` is the surplus found by accumulating the fund, which the total must equal.
    `withheld` is what no dividend may come from, by the names in WITHHELD. The allowance is whole, and negative in the
    years that win it back.
    """

    priced: Priced
    columns: dict[str, Floats]
    rolled_forward: Floats
    withheld: dict[str, Floats]
    years: ActualYears
    warnings: tuple[Notice, ...] = ()


def expense_warnings(spec: Spec, actuals: Actuals) -> list[Notice]:
    has_none = spec.states_expenses and not spec.expenses
    if has_none or spec.expenses_for("surplus") or any(map(actuals.states, EXPENSE_GROUPS)):
        return []
    return [Notice("loading_counts_as_gain", product=spec.name)]


def accumulated_claims(
    payments: list[Payment], events: tuple[str, ...], priced_at: Floats | float, rate: Floats | float, like: Floats
) -> Floats:
    """The year's claims on these events, with interest to its end."""
    own = (p for p in payments if p.benefit.event in events and p.guarantee is None)
    return accumulated(own, priced_at, rate, like)


def surplus_by_source(priced: Priced, actuals: Actuals) -> Surplus:
    cells, expected, valuation = priced.cells, priced.projection, priced.valuation
    years = ActualYears(priced, actuals, cells.spec.expenses_for("surplus"))
    rate, value = valuation.basis.rate, valuation.value
    actual, earned = years.projection, years.earned
    payments = payments_of(actual, priced.amounts)

    def claims(of: list[Payment], events: tuple[str, ...], at: Floats | float) -> Floats:
        return accumulated_claims(of, events, rate, at, value)

    def claims_saved(events: tuple[str, ...]) -> Floats:
        return claims(priced.payments, events, rate) - claims(payments, events, rate)

    # What a policy that leaves no longer needs, less the guaranteed annuity that outlasts it.
    survival = due_on("survival", payments, rate, value)
    outlasting = sum((p.worth(rate) for p in payments if p.guarantee is not None), np.zeros_like(value))
    released = value + survival - outlasting
    fewer_deaths = expected.mortality - actual.mortality
    fewer_endings = expected.exits - actual.exits - fewer_deaths
    opening = previous_year(value, valuation.at_issue)
    fund = opening + valuation.modified - due_on("annuity", payments, rate, value)
    paid, paid_as_priced = (claims(payments, DEATHS + _ILLNESSES, at) for at in (earned, rate))
    lines = _expense_lines(years)
    outturn = years.outturn
    left = years.left_over(opening, years.accumulated(payments, rate), priced.cash_value, value)
    rolled = left
    if outturn is not priced:
        benefits = years.accumulated(payments_of(actual, outturn.amounts), rate)
        rolled = years.left_over(opening, benefits, outturn.cash_value, value)
    gains = {
        "mortality": claims_saved(DEATHS) - fewer_deaths * released,
        "morbidity": claims_saved(_ILLNESSES) - fewer_endings * released + (rolled - left),
        "interest": (earned - rate) * fund - (paid - paid_as_priced),
        "expense": np.sum(list(lines.values()), axis=0),
        "surrender": years.lapses * (value - priced.cash_value) - valuation.left_by_lapses,
    }
    columns = gains | {"total": np.sum(list(gains.values()), axis=0)} | lines | _premium_parts(priced)
    relief = (valuation.net_by_year - valuation.modified) * (1 + earned)
    return Surplus(
        priced,
        {name: column * cells.live + 0.0 for name, column in columns.items()},  # Adding zero turns -0.0 into 0.0.
        rolled,
        {"allowance": relief * (relief[:, :1] > 0), "own_bonus": _own_bonus(years) * cells.live},
        years,
    )


def _expense_lines(years: ActualYears) -> dict[str, Floats]:
    """Each group's assumed less its actual expenses, and the rest of the loading less what is in no group."""
    priced = years.priced
    lines = dict.fromkeys(EXPENSE_GROUPS, np.zeros_like(priced.gross))
    other = (priced.paid_premium - priced.valuation.modified) * (1 + years.earned)
    for outlay in years.outlays:
        if group := outlay.expense.belongs_to:
            lines[group] = lines[group] + (outlay.assumed - outlay.spent) * outlay.growth
        other = other - (outlay.assumed if group else outlay.spent) * outlay.growth
    return lines | {"other_loading": other}


def _own_bonus(years: ActualYears) -> Floats:
    """What the spec's bonus and its other benefits that are not guaranteed cost in the year."""
    priced, rate = years.outturn, years.priced.valuation.basis.rate
    extras = {position: amount for position, amount in priced.all_amounts.items() if position not in priced.amounts}
    payments = payments_of(years.projection, extras)
    cost = years.accumulated(payments, rate) + years.lapses * due_on("surrender", payments, rate, priced.gross)
    if terms := priced.cells.spec.bonus:
        cost += (1 - years.projection.exits) * bonuses_earned(terms, priced.cells, priced.names, np.zeros(1))[0]
    return cost


def bonus_of_additions(basic: Surplus) -> Floats:
    """What the spec's bonus costs for each unit of additions. Terminal dividends do not grow with them."""
    priced = basic.years.outturn
    if (terms := priced.cells.spec.bonus) is None:
        return np.zeros_like(priced.gross)
    _, bonus = bonuses_earned(terms, priced.cells, priced.names, basic.priced.paid_up.policy_value)
    return (1 - basic.years.projection.exits) * bonus


def _premium_parts(priced: Priced) -> dict[str, Floats]:
    projection, valuation, rate = priced.projection, priced.valuation, priced.valuation.basis.rate
    closing = valuation.value / (1 + rate)
    living = [p for p in priced.payments if p.benefit.event not in ("death", "maturity")]
    living_cost = total_cost(living, rate, closing)
    other_exits = projection.exits - projection.mortality
    return {
        "modified_premium": valuation.modified,
        "savings_premium": closing - previous_year(valuation.value),
        "risk_premium": valuation.death_cost - projection.mortality * closing,
        "benefit_premium": living_cost - other_exits * closing - valuation.left_by_lapses / (1 + rate),
    }
