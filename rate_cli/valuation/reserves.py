"""The statutory reserve: the pricing method again, at the reserve rate, with amounts as priced."""

from dataclasses import dataclass, replace

import numpy as np

from rate_cli.arrays import Floats, added
from rate_cli.valuation.discounting import next_year, padded
from rate_cli.valuation.payments import Payment, payments_of
from rate_cli.valuation.premiums import Basis, Valuation, summed
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.projection import Projection, project


@dataclass(frozen=True, eq=False)
class Reserves:
    """`reserve` and `deficiency` are at each year's end. A contract with `parts` is their sum."""

    rates: Floats
    payments: list[Payment]
    valuation: Valuation
    reserve: Floats
    deficiency: Floats
    parts: tuple["Reserves", ...] = ()

    @property
    def each(self) -> tuple["Reserves", ...]:
        return self.parts or (self,)


def _contract(parts: list[Reserves]) -> Reserves:
    if len(parts) == 1:
        return parts[0]
    valuation = summed([part.valuation for part in parts])
    payments = [payment for part in parts for payment in part.payments]
    deficiency = added(part.deficiency for part in parts)
    return Reserves(parts[0].rates, payments, valuation, valuation.floored, deficiency, tuple(parts))


def statutory_reserves(priced: Priced, rates: Floats, payout_rates: Floats | None = None) -> Reserves:
    """`rates` has one rate per cell; an annuity takes `payout_rates` from its first payment on."""
    spec = priced.cells.spec
    if spec.renews_to:
        return as_priced(priced)
    projection = project(priced.cells, spec.reserve_mortality) if spec.reserve_mortality else priced.projection
    by_year = rates[:, None]
    if payout_rates is not None:
        by_year = np.where(projection.payout_phase, payout_rates[:, None], by_year)
    return _contract([_part_reserves(each, projection, by_year) for each in priced.each])


def _part_reserves(priced: Priced, projection: Projection, rates: Floats) -> Reserves:
    basis = Basis(projection, rates, priced.part, priced.valuation.basis)
    payments = priced.payments if projection is priced.projection else payments_of(projection, priced.amounts)
    valuation = basis.value(payments, paid_up=priced.is_paid_up)
    if account := priced.cells.account:
        # No annuity is promised until it is bought, so until then the reserve is the account.
        bought = account.paying_out | (next_year(account.annuity) > 0)
        valuation = replace(priced.valuation, basis=basis, value=np.where(bought, valuation.value, priced.policy_value))
    # The deficiency reserve (保費不足準備金).
    paying = slice(priced.cells.paying_years)
    shortfall = valuation.modified[:, paying] - priced.paid_premium[:, paying]
    shortfall[shortfall < 1e-11 * priced.gross[:, :1]] = 0
    deficiency = padded(basis.discounting.from_each_year(shortfall)[:, 1:], priced.cells.t.size)
    return Reserves(rates, payments, valuation, valuation.floored, deficiency)


def as_priced(priced: Priced) -> Reserves:
    """Policy values in the same form: the reserve on the pricing basis."""
    rates = priced.valuation.basis.rate + np.zeros_like(priced.cells.sum_assured)
    nothing = np.zeros_like(priced.gross)
    return _contract(
        [Reserves(rates, each.payments, each.valuation, each.policy_value, nothing) for each in priced.each]
    )


def paid_up_reserves(priced: Priced, basic: Reserves) -> Reserves:
    """The paid-up policy on the same basis as `basic`."""
    projection = basic.valuation.basis.projection
    return _contract([_part_reserves(each, projection, basic.rates) for each in priced.paid_up.each])
