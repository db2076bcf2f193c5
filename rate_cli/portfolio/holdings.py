"""What each policy of a block holds in a policy year: the basic policy, paid-up cover or extended term."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.portfolio.calendar import whole_months
from rate_cli.portfolio.lookup import PolicyBlock
from rate_cli.valuation.nonforfeiture import TermCover, conversion_fund, extended_term, paid_up_share


@dataclass(frozen=True, eq=False)
class Holdings:
    """Shares are of the block's priced unit. `paid_up` is reduced paid-up and additions together.

    Extended term runs to `expiry`, in years from issue, and has a pure `endowment` per unit.
    `nothing_bought` marks a conversion for which the spec gives no benefit.
    """

    basic: Floats
    paid_up: Floats
    extended: Floats
    expiry: Floats
    endowment: Floats
    sum_assured: Floats
    nothing_bought: Flags


def conversion_year(block: PolicyBlock) -> Ints:
    """The last anniversary on or before each policy's termination date."""
    return whole_months(block.policies.issue_date, block.policies.termination_date) // 12


def holdings_of(block: PolicyBlock, converted: Flags) -> Holdings:
    """`converted` marks the paid-up and extended-term policies whose conversion has taken effect."""
    policies, priced = block.policies, block.priced
    unit_assured = priced.cells.sum_assured[block.unit, 0]
    bought, extended, expiry, endowment = np.zeros((4, len(policies)))
    if converted.any():
        fund = conversion_fund(priced)
        year = conversion_year(block)
        given = policies.converted_sum_assured / unit_assured

        def at_conversion(table: Floats, rows: Ints) -> Floats:
            inside = (year[rows] >= 1) & (year[rows] <= table.shape[1])
            found = table[block.unit[rows], np.clip(year[rows], 1, table.shape[1]) - 1]
            return np.where(inside, np.nan_to_num(found), 0.0)

        rows = np.flatnonzero(converted & policies.has_status("paid_up"))
        if len(rows):
            fully_paid = year[rows] >= priced.cells.ppp[block.unit[rows], 0]
            share = np.where(fully_paid, 1, at_conversion(paid_up_share(priced, fund), rows))
            bought[rows] = np.where(given[rows] > 0, given[rows], share * block.scale[rows])
        rows = np.flatnonzero(converted & policies.has_status("extended_term"))
        if len(rows):
            cover = TermCover(priced.projection, priced.payments, block.spec.pricing_rate)
            years, endowment[rows], _ = (at_conversion(table, rows) for table in extended_term(cover, fund))
            expiry[rows] = year[rows] + years
            extended[rows] = np.where(given[rows] > 0, given[rows], block.scale[rows]) * (years > 0)
    return Holdings(
        basic=block.scale * ~converted,
        paid_up=bought + policies.additions / unit_assured,
        extended=extended,
        expiry=expiry,
        endowment=endowment,
        sum_assured=np.where(converted, (bought + extended) * unit_assured, policies.sum_assured),
        nothing_bought=converted & (bought + extended + policies.additions == 0),
    )
