"""Each year's profit on best-estimate assumptions, and the fulfilment cash flows at issue."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats, added
from rate_cli.profit.curve import Curve
from rate_cli.profit.measures import Measures, without_noise
from rate_cli.surplus.actuals import Actuals
from rate_cli.surplus.roll_forward import ActualYears
from rate_cli.valuation.discounting import next_year, previous_year, running_product
from rate_cli.valuation.payments import Payment, delays, lasting
from rate_cli.valuation.pricing import Priced


@dataclass(frozen=True)
class Assumptions:
    """`discount_rates` are by policy year, and cover every cell's term."""

    actuals: Actuals
    discount_rates: Floats
    curve: Curve | None
    risk_adjustment: float

    @property
    def discount_rate(self) -> float | None:
        """The one risk discount rate, or None where it follows earned rates that differ by year."""
        return None if np.ptp(self.discount_rates) else float(self.discount_rates[0])


@dataclass(frozen=True)
class Profits:
    """`by_year` holds (cell, year) arrays. All but `in_force` and `signature` are per policy in force at the start."""

    priced: Priced
    by_year: dict[str, Floats]
    measures: Measures


def project_profits(priced: Priced, reserve: Floats, basis: Assumptions) -> Profits:
    """`reserve` is the basic policy's, at each year's end."""
    cells = priced.cells
    years = ActualYears(priced, basis.actuals, cells.spec.expenses)
    priced = years.outturn
    held = (reserve + priced.bonuses.value if priced.bonuses else reserve) * years.projection.continuing
    payments = priced.all_payments_on(years.projection)
    profit = years.left_over(
        previous_year(held), years.accumulated(payments, years.earned), priced.total_cash_value, held
    )
    early = [outlay for outlay in years.outlays if outlay.expense.at_issue]
    at_issue = sum((-outlay.spent[:, 0] for outlay in early), np.zeros(len(cells)))
    profit += sum(outlay.spent * outlay.growth for outlay in early)
    profit = without_noise(profit, np.maximum(held, cells.sum_assured))
    in_force = running_product(np.maximum(years.staying, 0)) * cells.live
    outgo = {
        "expenses": sum((each.spent for each in years.outlays if not each.expense.at_issue), np.zeros_like(profit)),
        "benefits": sum((p.chance * p.worth(years.earned) for p in payments), np.zeros_like(profit)),
        "surrenders": years.lapses * priced.total_cash_value,
        "reserve_increase": years.staying * held - previous_year(held),
    }
    interest = profit - priced.paid_premium + sum(outgo.values())
    signature = profit * in_force
    v = 1 / (1 + basis.discount_rates[: cells.t.size])
    from_start = running_product(v)
    by_year = {"in_force": in_force, "premium": priced.paid_premium, **outgo, "interest": interest, "reserve": held}
    measures = Measures(
        signature,
        signature * from_start * v,
        (in_force * priced.paid_premium * from_start).sum(axis=1),
        (in_force * _fulfilment(years, payments, basis)).sum(axis=1),
        cells.sum_assured[:, 0],
        at_issue,
        priced.paid_premium[:, 0],
    )
    return Profits(priced, by_year | {"profit": profit, "signature": signature}, measures)


def _fulfilment(years: ActualYears, payments: list[Payment], basis: Assumptions) -> Floats:
    """Each year's outgo less its premium, valued at issue."""
    priced, curve = years.outturn, basis.curve
    if curve is None:
        return np.full_like(priced.gross, np.nan)
    start = (priced.cells.t - 1).astype(np.float64)
    outgo = added(_at_issue(payment, curve, start) for payment in payments)
    outgo += sum(outlay.spent * curve.discount(start + outlay.time) for outlay in years.outlays)
    surrenders = years.lapses * priced.total_cash_value * curve.discount(start + 1)
    flows: Floats = outgo * (1 + basis.risk_adjustment) + surrenders - priced.paid_premium * curve.discount(start)
    return flows


def _at_issue(payment: Payment, curve: Curve, start: Floats) -> Floats:
    """Every instalment and guaranteed payment is discounted from its own date."""
    if payment.guarantee is not None:
        due = payment.amount * payment.guarantee * curve.discount(start)
        worth = next_year(due[:, ::-1].cumsum(axis=1)[:, ::-1])
    else:
        delay = delays(payment.benefit)
        discounts = curve.discount((start + payment.time)[..., None] + delay)
        worth = payment.amount * (discounts @ lasting(payment.benefit, delay))
    return payment.chance * worth * (1 if payment.share is None else payment.share)
