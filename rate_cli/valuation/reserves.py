"""The statutory reserve: the pricing method again, at the reserve rate, with amounts as priced."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.products.keyed_values import ppp_code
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


def as_priced(priced: Priced) -> Reserves:
    """Policy values in the same form: the reserve on the pricing basis."""
    rates = np.full_like(priced.cells.sum_assured, priced.cells.spec.pricing_rate)
    return Reserves(rates, priced.payments, priced.valuation, priced.policy_value, np.zeros_like(priced.gross))


def paid_up_reserves(priced: Priced, basic: Reserves) -> Reserves:
    """The paid-up policy on the same basis as `basic`."""
    payments = payments_of(basic.valuation.basis.projection, priced.paid_up.amounts)
    valuation = basic.valuation.basis.value(payments, paid_up=True)
    return Reserves(basic.rates, payments, valuation, valuation.floored, np.zeros_like(priced.gross))


def reserves_at(priced: Priced, rates: Mapping[str, ProductRate]) -> Reserves:
    """At the product's own rates, by the label of each payment period. One that is left out is at the pricing rate."""
    cells = priced.cells
    deferred, payout = np.full((2, len(cells)), cells.spec.pricing_rate)
    for label, rate in rates.items():
        own = cells.names["ppp_code"][:, 0] == ppp_code(label)
        for band in rate.bands:
            deferred[own & (cells.issue_age[:, 0] >= band.from_age)] = band.rate
        payout[own] = deferred[own] if rate.payout is None else rate.payout
    return statutory_reserves(priced, deferred, None if (payout == deferred).all() else payout)
