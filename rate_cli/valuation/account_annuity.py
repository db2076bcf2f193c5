"""An account annuity: premiums less their loading grow at the declared rate, and then buy an annuity."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.products.clauses import Account
from rate_cli.valuation.cell_mortality import death_rates
from rate_cli.valuation.discounting import running_product
from rate_cli.valuation.premium_terms import given_gross, net_share

if TYPE_CHECKING:
    from rate_cli.valuation.cells import Cells


class AccountYears(NamedTuple):
    """`rate` is the declared rate and then the payout rate, and `mortality` likewise changes table.

    On these the policy value, worked out as for any product, is the account itself.
    """

    paying_out: Flags
    deposits: Floats
    rate: Floats
    mortality: Floats
    on_death: Floats
    annuity: Floats


def account_years(cells: "Cells", account: Account) -> AccountYears:
    spec, gross = cells.spec, given_gross(cells, cells.spec.premium)
    assert gross is not None
    since_first = cells.t - np.array([account.first_year(cell.age) for cell in cells.each])[:, None]
    saving, paying_out = since_first < 0, (since_first >= 0) & cells.live
    deposits = gross * net_share(cells, spec.premium)
    rate = np.where(saving, cells.interest_rates(account.declared_rate, saving), account.payout_rate)
    growth = running_product(1 + rate)
    balance = np.cumsum(deposits / growth, axis=1) * growth  # At each year's start, after its premium.
    in_payment = death_rates(cells, account.payout_table, paying_out)
    paid = np.where(since_first < spec.benefits[-1].guaranteed_years, 1, running_product(1 - in_payment))
    factor = (paid * paying_out * (1 + account.payout_rate) ** -since_first.astype(float)).sum(axis=1, keepdims=True)
    annuity = (balance * (since_first == 0)).sum(axis=1, keepdims=True) / factor
    mortality = death_rates(cells, spec.mortality, saving) + in_payment
    return AccountYears(
        paying_out, deposits, rate, mortality, balance * (1 + rate) ** 0.5 * saving, annuity * paying_out
    )
