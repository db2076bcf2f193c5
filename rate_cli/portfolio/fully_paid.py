"""Policies coded `paid_up` because no premium was left to pay. They are in force, and have persisted."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from rate_cli.arrays import Ints
from rate_cli.notices import Notice
from rate_cli.portfolio.policies import ACTIVE, Policies, is_given
from rate_cli.portfolio.premiums_paid import premiums_paid
from rate_cli.products.keys import FOR_LIFE_CODE, TO_AGE_CODE, ppp_code
from rate_cli.products.spec import Spec
from rate_cli.reading.records.batch_columns import NO_DATE

_NEVER = 200


class FullyPaid:
    def __init__(self, specs: Mapping[str, Spec], as_of: int) -> None:
        self._periods = {name: {ppp_code(o.label) for o in spec.options} for name, spec in specs.items()}
        self._renewed = {name for name, spec in specs.items() if spec.renews_to}
        self._as_of = as_of
        self._found = self._unknown = 0

    def as_active(self, policies: Policies, products: list[str]) -> Policies:
        rows = np.flatnonzero(
            policies.has_status("paid_up") & policies.usable & (policies.termination_date <= self._as_of)
        )
        if not len(rows):
            return policies
        coded = policies.take(rows)
        years = self._years(coded, products)
        self._unknown += int((years <= 0).sum())
        years[years <= 0] = _NEVER
        paid = premiums_paid(coded, years, self._as_of, np.ones(len(rows), dtype=bool))
        rows = rows[paid.months == 12 * years]
        self._found += len(rows)
        found = np.zeros(len(policies), dtype=bool)
        found[rows] = True
        changes = {"status": ACTIVE, "termination_date": NO_DATE}
        columns = {name: np.where(found, value, getattr(policies, name)) for name, value in changes.items()}
        if is_given(policies.sum_assured):
            restated = found & (policies.converted_sum_assured > 0)
            columns["sum_assured"] = np.where(restated, policies.converted_sum_assured, policies.sum_assured)
        return replace(policies, **columns)

    def _years(self, policies: Policies, products: list[str]) -> Ints:
        """The payment period, from the file or a spec that has only one. It is 0 where neither tells."""
        periods = (self._periods.get(name, ()) for name in products)
        only = np.array([min(codes) if len(codes) == 1 else 0 for codes in periods])
        code = np.where(policies.ppp > 0, policies.ppp, only[policies.product])
        to_age = (code - TO_AGE_CODE - policies.issue_age) * (policies.issue_age >= 0)
        renewed = np.array([name in self._renewed for name in products])[policies.product]
        return np.select([(code == FOR_LIFE_CODE) | renewed, code >= TO_AGE_CODE], [_NEVER, to_age], code)

    @property
    def warnings(self) -> list[Notice]:
        found = "{count:,} rows are paid_up with no premium left to pay. They are fully paid, and have persisted."
        unknown = (
            "{count:,} paid_up rows are taken as reduced paid-up, though they may be fully paid."
            " To tell, give a ppp column, and for a period to an age also issue_age and the spec."
        )
        counts = (("fully_paid", found, self._found), ("fully_paid_unknown", unknown, self._unknown))
        return [Notice(kind, wording, count=count) for kind, wording, count in counts if count]
