"""Policies coded `paid_up` because no premium was left to pay. They are in force, and have persisted."""

from dataclasses import replace

import numpy as np

from rate_cli.arrays import Flags, Ints
from rate_cli.notices import Notice
from rate_cli.portfolio.paying_years import PayingYears
from rate_cli.portfolio.policies import ACTIVE, Policies, is_given
from rate_cli.portfolio.premiums_paid import premiums_paid
from rate_cli.reading.records.batch_columns import NO_DATE
from rate_cli.reading.tables.further_columns import FurtherColumns


class FullyPaid:
    def __init__(self, years: PayingYears, further: FurtherColumns, as_of: int) -> None:
        self._years, self._further, self._as_of = years, further, as_of
        self._found = self._unknown = 0

    def as_active(self, policies: Policies, products: list[str]) -> Policies:
        rows = np.flatnonzero(
            policies.has_status("paid_up") & policies.usable & (policies.termination_date <= self._as_of)
        )
        if not len(rows):
            return policies
        coded = policies.take(rows)
        years = self._years.known(coded, products)
        if (years <= 0).any():
            self._require_period(coded.take(np.flatnonzero(years <= 0)), products)
        rows = rows[self._is_paid_for(coded, years)]
        self._found += len(rows)
        found = np.zeros(len(policies), dtype=bool)
        found[rows] = True
        changes = {"status": ACTIVE, "termination_date": NO_DATE}
        columns = {name: np.where(found, value, getattr(policies, name)) for name, value in changes.items()}
        if is_given(policies.sum_assured):
            restated = found & (policies.converted_sum_assured > 0)
            columns["sum_assured"] = np.where(restated, policies.converted_sum_assured, policies.sum_assured)
        return replace(policies, **columns)

    def _is_paid_for(self, policies: Policies, years: Ints) -> Flags:
        paid = premiums_paid(policies, np.maximum(years, 1), self._as_of, np.ones(len(policies), dtype=bool))
        is_paid: Flags = (years > 0) & (paid.months == 12 * years)
        return is_paid

    def _require_period(self, policies: Policies, products: list[str]) -> None:
        """Refuse policies whose payment period is not known, if their spec shows that it could have ended."""
        shortest = self._years.shortest(policies, products)
        if "ppp" not in self._further.options.lacks:
            self._unknown += int(np.count_nonzero(shortest == 0))
        could_be_paid = self._is_paid_for(policies, shortest)
        has_period = self._years.codes(policies, products) > 0
        for column, lacking in (("ppp", ~has_period), ("issue_age", has_period & (policies.issue_age < 0))):
            if len(lines := policies.lines[could_be_paid & lacking]):
                why = f"paid_up rows such as line {lines[0]} could be fully paid, and so have persisted"
                self._further.require(column, why, "every paid_up row is reduced paid-up")

    @property
    def warnings(self) -> list[Notice]:
        found = [Notice("fully_paid", count=self._found)] if self._found else []
        return found + ([Notice("fully_paid_unknown", count=self._unknown)] if self._unknown else [])
