"""The statutory reserve: the pricing method again, at the reserve rate, with amounts as priced."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.valuation.discounting import next_year
from rate_cli.valuation.payments import Payment, payments_of
from rate_cli.valuation.premiums import Basis, Valuation
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.product_rate import ProductRate
from rate_cli.valuation.projection import project


@dataclass(frozen=True)
class Reserves:
    """`reserve` and `deficiency` are at each year's end."""

    rates: Floats
    payments: list[Payment]
    valuation: Valuation
    reserve: Floats
    deficiency: Floats


def statutory_reserves(priced: Priced, rates: Floats, payout_rates: Floats | None = None) -> Reserves:
    """`rates` has one rate per cell; an annuity takes `payout_rates` from its first payment on."""
    spec = priced.cells.spec
    projection = project(priced.cells, spec.reserve_mortality) if spec.reserve_mortality else priced.projection
    by_year = rates[:, None]
    if payout_rates is not None:
        by_year = np.where(projection.payout_phase, payout_rates[:, None], by_year)
    basis = Basis(projection, by_year)
    payments = payments_of(projection, priced.amounts)
    valuation = basis.value(payments)
    shortfall = valuation.modified - priced.gross
    shortfall[shortfall < 1e-11 * priced.gross[:, :1]] = 0
    deficiency = next_year(basis.discounting.from_each_year(shortfall))
    return Reserves(by_year, payments, valuation, valuation.floored, deficiency)


def reserves_at(priced: Priced, rates: Mapping[str, ProductRate]) -> Reserves:
    """At the product's own rates, given by the label of each payment period."""
    each = [(rates[cell.option.label], cell.age) for cell in priced.cells.each]
    deferred = np.array([rate.at(age) for rate, age in each])
    if all(rate.payout is None for rate in rates.values()):
        return statutory_reserves(priced, deferred)
    return statutory_reserves(
        priced, deferred, np.array([r.at(age) if r.payout is None else r.payout for r, age in each])
    )
