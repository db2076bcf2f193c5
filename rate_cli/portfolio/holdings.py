"""What each policy of a block holds in a policy year: the basic policy, paid-up cover or extended term."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.portfolio.calendar import whole_months
from rate_cli.portfolio.lookup import PolicyBlock
from rate_cli.valuation.nonforfeiture import TermCover, conversion_fund, extended_term, paid_up_share


@dataclass(frozen=True, eq=False)
class Holdings:
    """Shares are of the block's priced unit. `paid_up` is reduced paid-up and `additions` together.

    Extended term runs to `expiry`, in years from issue, and has a pure `endowment` per unit.
    `nothing_bought` marks a conversion for which the spec gives no benefit.
    """

    basic: Floats
    paid_up: Floats
    additions: Floats
    extended: Floats
    expiry: Floats
    endowment: Floats
    sum_assured: Floats
    nothing_bought: Flags


def holdings_of(block: PolicyBlock, converted: Flags, months_paid: Ints, claimed: Flags | bool = False) -> Holdings:
    """`converted` marks the paid-up and extended-term policies whose conversion has taken effect.

    One that is `claimed` after a conversion goes on paying on its new sum assured.
    """
    policies, priced = block.policies, block.priced
    unit_assured = priced.cells.sum_assured[:, 0].take(block.unit)
    bought, extended, expiry, endowment = np.zeros((4, len(policies)))
    given = policies.converted_sum_assured / unit_assured
    if len(rows := np.flatnonzero(converted & policies.has_status("paid_up"))):
        fund = conversion_fund(priced, once_paid=True)
        shares = np.where(priced.cells.t < priced.cells.ppp, paid_up_share(priced, fund), ~np.isnan(fund))
        share = _stepped(shares, block.unit[rows], months_paid[rows])
        bought[rows] = np.where(given[rows] > 0, given[rows], share * block.scale[rows])
    if len(rows := np.flatnonzero(converted & policies.has_status("extended_term"))):
        unit, months = block.unit[rows], months_paid[rows]
        # A policy with nothing left to pay converts what it holds at the last anniversary.
        held = whole_months(policies.issue_date[rows], policies.termination_date[rows]) // 12 * 12
        months = np.where(months == 12 * priced.cells.ppp[unit, 0], np.maximum(months, held), months)
        cover = TermCover(priced.projection, priced.payments, block.spec.pricing_rate)
        tables = extended_term(cover, conversion_fund(priced, once_paid=True))
        years, endowment[rows], _ = (_stepped(table, unit, months) for table in tables)
        expiry[rows] = np.round(months / 12 + years, 12)
        extended[rows] = np.where(given[rows] > 0, given[rows], block.scale[rows]) * (years + endowment[rows] > 0)
    additions = policies.additions / unit_assured
    return Holdings(
        basic=np.where(claimed & (given > 0), given, block.scale) * ~converted,
        paid_up=bought + additions,
        additions=additions,
        extended=extended,
        expiry=expiry,
        endowment=endowment,
        sum_assured=np.where(converted, (bought + extended) * unit_assured, policies.sum_assured),
        nothing_bought=converted & (bought + extended + policies.additions == 0),
    )


def _stepped(table: Floats, unit: Ints, months: Ints) -> Floats:
    """From a table by year's end: the last whole year's figure, and as much of the next step as is paid for."""
    table = np.pad(np.nan_to_num(table), [(0, 0), (1, 2)])
    year = np.minimum(months // 12, table.shape[1] - 2)
    stepped: Floats = table[unit, year] + months % 12 / 12 * (table[unit, year + 1] - table[unit, year])
    return stepped
