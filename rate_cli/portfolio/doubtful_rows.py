"""Rows whose persistency is in doubt: those that are rejected, and those in force with a year or more of arrears."""

from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.experience.deviation import TESTED_YEARS
from rate_cli.portfolio.calendar import whole_months, year_of
from rate_cli.portfolio.endings import ENDINGS, LAPSED, OTHER_END, tests_by
from rate_cli.portfolio.policies import ACTIVE, Policies, is_given
from rate_cli.portfolio.policy_file import PolicyFile
from rate_cli.portfolio.premiums_paid import premiums_paid
from rate_cli.reading.records.batch_columns import NO_DATE

UNKNOWN = -1


class Doubtful(NamedTuple):
    """Arrays with an entry for each row.

    `codes` has four columns: product, issue year, term and payment period. Any of them may be UNKNOWN.
    `best` and `worst` have two: the way of ending, and the tests passed. `premium` is NaN where it cannot be read.
    A row `in_arrears` is already counted, at its best. A rejected row is not counted at all.
    """

    codes: Ints
    reached: Ints
    best: Ints
    worst: Ints
    premium: Floats
    in_arrears: Flags
    lines: Ints

    def take(self, rows: Ints | Flags) -> "Doubtful":
        return Doubtful._make(each[rows] for each in self)


class DoubtfulRows:
    def __init__(self, file: PolicyFile) -> None:
        self._file = file
        self._parts: list[Doubtful] = []

    @property
    def found(self) -> Doubtful | None:
        return Doubtful._make(map(np.concatenate, zip(*self._parts, strict=True))) if self._parts else None

    def add(self, policies: Policies, term: Ints, ppp: Ints) -> None:
        """`term` and `ppp` are the codes of each policy's cohort."""
        day = self._file.as_of
        rejected = np.flatnonzero(~policies.usable & (policies.issue_date <= day))
        for rows, in_arrears in ((rejected, False), (self._in_arrears(policies), True)):
            if len(rows):
                own = policies.take(rows)
                issued = own.issue_date
                codes = [own.product, np.where(issued < 0, UNKNOWN, year_of(issued)), term[rows], ppp[rows]]
                reached = np.where(issued < 0, TESTED_YEARS, tests_by(whole_months(issued, day)))
                ways = _ways_in_arrears(own) if in_arrears else _ways_if_rejected(own, day)
                marks = np.full(len(rows), in_arrears)
                self._parts.append(
                    Doubtful(np.column_stack(codes), reached, *ways, own.annual_premium, marks, own.lines)
                )

    def _in_arrears(self, policies: Policies) -> Ints:
        day, paid_to = self._file.as_of, policies.paid_to_date
        if not is_given(paid_to):
            return np.zeros(0, dtype=np.int64)
        rows = np.flatnonzero((paid_to >= 0) & (paid_to < day - 330) & (policies.termination_date > day))
        # Most such dates only mark the end of the payment period, and are quickly told by it.
        ppp, months = policies.ppp[rows], whole_months(policies.issue_date[rows], paid_to[rows] + 1)
        rows = rows[policies.usable[rows] & ((ppp <= 0) | (months < 12 * ppp))]
        if not len(rows):
            return rows
        own = policies.take(rows)
        years = self._file.paying_years.known(own, self._file.products)
        return rows[premiums_paid(own, years, day, np.zeros(len(rows), dtype=bool)).in_arrears]


def _persisting(count: int) -> Ints:
    return np.tile([OTHER_END, TESTED_YEARS], (count, 1))


def _ways_in_arrears(policies: Policies) -> tuple[Ints, Ints]:
    """At best the policy has persisted. At worst it lapsed when the first unpaid premium fell due."""
    passed = tests_by(whole_months(policies.issue_date, policies.paid_to_date + 1))
    return _persisting(len(policies)), np.column_stack([np.full_like(passed, LAPSED), passed])


def _ways_if_rejected(policies: Policies, day: int) -> tuple[Ints, Ints]:
    """Return the best and the worst that the row's readable cells allow. With no date, it may have ended at once."""
    status, issued, ended = policies.status, policies.issue_date, policies.termination_date
    is_active = (status == ACTIVE) & (ended > day)
    is_dated = (issued >= 0) & (ended >= issued) & (ended != NO_DATE)
    passed = np.select([is_active, is_dated], [TESTED_YEARS, tests_by(whole_months(issued, ended))], 0)
    has_ended = status > ACTIVE
    worst = np.column_stack([np.where(has_ended, ENDINGS[status], LAPSED), passed])
    # A paid_up row may be fully paid.
    is_clear = has_ended & is_dated & ~policies.has_status("paid_up")
    return np.where(is_clear[:, None], worst, _persisting(len(policies))), worst
