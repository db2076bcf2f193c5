"""How far each policy's premiums are paid, in months from issue."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Ints
from rate_cli.notices import Notice
from rate_cli.portfolio.calendar import add_months, policy_years, policy_years_until, whole_months
from rate_cli.portfolio.policies import Policies, is_given
from rate_cli.reading.tables.vocabulary import MODE_CODES

GRACE_DAYS = 60
_MONTHS_APART = {"semiannual": 6, "quarterly": 3, "monthly": 1}
# By payment mode, and last for a mode that is not given.
_MONTHS_BY_MODE = np.array([_MONTHS_APART.get(mode, 12) for mode in (*MODE_CODES, "")])


class PremiumsPaid(NamedTuple):
    """`months` stops at the end of the policy year, and of the payment period.

    `in_advance` marks those paid further than that year, and `in_arrears` those a year or more behind.
    `in_grace` marks those whose latest instalment is taken as unpaid, for want of a paid-to date.
    `in_instalments` marks those that still owe part of their only year's premium.
    """

    months: Ints
    in_advance: Flags
    in_arrears: Flags
    in_grace: Flags
    in_instalments: Flags


def premiums_paid(policies: Policies, ppp: Ints, day: int, stopped: Flags) -> PremiumsPaid:
    """On the day, or for a policy that has `stopped`, on that of its lapse or conversion. `ppp` is in years."""
    issued, period = policies.issue_date, 12 * ppp
    elapsed = whole_months(issued, np.where(stopped, policies.termination_date, day))
    year_end = np.minimum(12 * policy_years_until(issued, day, stopped, policies.termination_date)[0], period)
    apart = _MONTHS_BY_MODE[policies.payment_mode] if is_given(policies.payment_mode) else 12
    latest = elapsed // apart * apart
    months = np.minimum(latest + apart, year_end)
    in_advance, in_arrears, in_grace = np.zeros((3, len(policies)), dtype=bool)

    may_owe = apart < period  # No policy is issued without its single premium.
    dated = policies.paid_to_date >= 0
    rows = np.flatnonzero(may_owe & stopped & ~dated & (latest < year_end))
    rows = rows[policies.termination_date[rows] - add_months(issued[rows], latest[rows]) <= GRACE_DAYS]
    months[rows], in_grace[rows] = latest[rows], True

    rows = np.flatnonzero(may_owe & dated)
    paid_to = np.minimum(_months_to(issued[rows], policies.paid_to_date[rows]), period[rows])
    months[rows] = np.minimum(paid_to, year_end[rows])
    in_advance[rows] = paid_to > year_end[rows]
    in_arrears[rows] = (paid_to < period[rows]) & (paid_to + 12 <= elapsed[rows])
    return PremiumsPaid(months, in_advance, in_arrears, in_grace, ~dated & (period == 12) & (months < 12))


def _months_to(issued: Ints, paid_to: Ints) -> Ints:
    """Counted back from the end of its policy year, so that the last day covered reads as the next due date does."""
    year_end = 12 * policy_years(issued, paid_to)[0]
    return year_end - whole_months(paid_to, add_months(issued, year_end))


_DOUBTS = ("in_advance", "in_arrears", "in_grace")


def count_doubts(paid: PremiumsPaid, among: Flags) -> Counter[str]:
    return Counter({kind: int(np.count_nonzero(getattr(paid, kind) & among)) for kind in _DOUBTS})


def doubts_about(counts: Counter[str]) -> list[Notice]:
    notices = [
        Notice("premiums_in_advance", count=counts["in_advance"]),
        Notice("premiums_in_arrears", count=counts["in_arrears"]),
        Notice("premiums_in_grace", count=counts["in_grace"]),
    ]
    return [notice for notice in notices if notice.facts["count"]]
