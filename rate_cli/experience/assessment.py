"""D3 for a cohort, and what it does to the product's rate."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import Final, Literal

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.experience.cohorts import Cohort
from rate_cli.experience.deviation import RATE_DIGITS, Deviation, measure
from rate_cli.filing.durations import CashFlows, d3_flows
from rate_cli.filing.product_filing import Filing, OptionDurations
from rate_cli.filing.product_rate import ProductRate
from rate_cli.notices import Notice
from rate_cli.rates.buckets import bucket_of
from rate_cli.rates.editions import Edition, Editions, caveats
from rate_cli.units import exact

AS_FILED: Final = "filed"
HIGH_MULTIPLE = 3

Later = list[float] | Literal["filed"] | None
"""D3's lapse rates after the observed years: the user's, the spec's as filed, or by default those scaled."""


@dataclass(frozen=True)
class RateChange:
    """The rate before and after D3, in one edition."""

    edition: Edition
    old_rate: ProductRate
    new_rate: ProductRate

    @cached_property
    def rate_falls(self) -> bool:
        return self.old_rate.falls_to(self.new_rate)


@dataclass(frozen=True, eq=False)
class Assessment:
    """`lapse_rates` and `flows` cover all the filing's cells; `durations.rows` picks this option's.

    `outcomes` has one entry for each edition of the issue year. `edition`, `old_rate` and `new_rate` are from
    the first in which the rate falls, or else the first, and are None where the year has no edition.
    """

    filing: Filing
    durations: OptionDurations
    deviation: Deviation
    issue_year: int
    basis: str
    observed: tuple[float, ...]
    later_rule: str
    lapse_rates: Floats
    flows: CashFlows
    d3: float
    outcomes: tuple[RateChange, ...]

    @property
    def editions(self) -> list[Edition]:
        return [outcome.edition for outcome in self.outcomes]

    @property
    def _deciding(self) -> RateChange | None:
        return max(self.outcomes, key=lambda outcome: outcome.rate_falls, default=None)

    @property
    def edition(self) -> Edition | None:
        return self._deciding.edition if self._deciding else None

    @property
    def old_rate(self) -> ProductRate | None:
        return self._deciding.old_rate if self._deciding else None

    @property
    def new_rate(self) -> ProductRate | None:
        return self._deciding.new_rate if self._deciding else None

    @property
    def observed_years(self) -> int:
        return len(self.observed)

    @property
    def bucket(self) -> int:
        return bucket_of(self.d3)

    @property
    def applies(self) -> bool:
        """Whether D3 picks the bucket, or is for information only."""
        return self.deviation.calls_for_d3

    @property
    def _bucket_moves(self) -> bool:
        return self.applies and self.bucket != self.durations.bucket

    @property
    def unjudged_until(self) -> date | None:
        """The first edition's first day, where the bucket moves and no edition covers the year's earlier policies."""
        start = self.editions[0].start if self.outcomes else None
        return start if self._bucket_moves and start != date(self.issue_year, 1, 1) else None

    @property
    def rate_falls(self) -> bool | None:
        """Whether D3 lowers the rate. It is None where the bucket moves and only a missing edition could tell."""
        if any(outcome.rate_falls for outcome in self.outcomes):
            return True
        return None if self._bucket_moves and (self.unjudged_until or not self.outcomes) else False

    @property
    def fails_gate(self) -> bool:
        """A gate must not pass for want of an edition, so there a shorter bucket counts as a fall."""
        return self.bucket < self.durations.bucket if self.rate_falls is None else self.rate_falls

    @cached_property
    def listed_row(self) -> int:
        """The option's longest cell."""
        rows = self.durations.rows
        return rows[int(self.filing.priced.projection.may_lapse[rows].sum(axis=1).argmax())]

    @cached_property
    def multiple(self) -> float | None:
        """Observed over filed for the listed cell, where it has later years and they are scaled."""
        projection, row, years = self.filing.priced.projection, self.listed_row, self.observed_years
        filed = float(projection.filed_lapse[row, :years].sum())
        scaled = self.later_rule == "scaled" and filed > 0 and projection.may_lapse[row, years:].any()
        return sum(self.observed) / filed if scaled else None

    @property
    def multiple_is_high(self) -> bool:
        return self.multiple is not None and round(self.multiple, RATE_DIGITS) > HIGH_MULTIPLE

    @property
    def scaled_to_certainty(self) -> bool:
        """Whether scaling takes a later year's rate to 100%, in any of the option's cells."""
        projection = self.filing.priced.projection
        later = np.s_[self.durations.rows, self.observed_years :]
        raised = projection.may_lapse[later] & (projection.filed_lapse[later] < 1)
        return self.later_rule == "scaled" and bool((self.lapse_rates[later][raised].round(RATE_DIGITS) >= 1).any())

    @property
    def warnings(self) -> list[Notice]:
        warnings = [*self.deviation.warnings, *caveats(*self.editions)]
        label = self.deviation.cohort.label
        if self.unjudged_until:
            warnings.append(Notice("issued_before_edition", cohort=label, start=self.unjudged_until))
        if self.applies and (self.multiple_is_high or self.scaled_to_certainty):
            how = "" if self.multiple is None else f" by {self.multiple:,.2f}"
            how += ", which takes a rate to 100%" if self.scaled_to_certainty else ""
            warnings.append(Notice("later_lapses_high", cohort=label, multiple=self.multiple, how=how))
        return warnings

    @property
    def listed_lapses(self) -> list[tuple[int, float, bool]]:
        """(policy year, rate, observed) for the longest cell, up to its last possible lapse."""
        may_lapse, row = self.filing.priced.projection.may_lapse, self.listed_row
        rates = [*self.observed, *self.lapse_rates[row, self.observed_years : may_lapse[row].sum()].tolist()]
        return [(t, rate, t <= self.observed_years) for t, rate in enumerate(rates, 1)]


def observed_lapses(cohort: Cohort) -> tuple[str, list[float]]:
    """The annex, D3: actual lapse rates (實際脫退率).

    From the basis with the larger DV, so the lower persistency, in the latest year.
    """
    latest = {basis: values for basis, values in cohort.persistency.items() if len(values) == cohort.years}
    basis = min(latest, key=lambda each: latest[each][-1])
    steps = pairwise(map(exact, (1.0, *latest[basis])))
    return basis, [max(0.0, float(1 - after / before)) if before else 0.0 for before, after in steps]


def continued_lapses(filed: Floats, years: int, observed_sum: Floats | float, last: Floats | float) -> Floats:
    """The annex, D3, asks that later years reflect experience, and does not say how.

    Rates for the years after those observed: the filed ones scaled by experience, else the last observed.
    """
    filed_sum = filed[:, :years].sum(axis=1, keepdims=True)
    scaled = np.minimum(filed * observed_sum / np.where(filed_sum > 0, filed_sum, 1), 1)
    return np.where(filed_sum > 0, scaled, last)


def assess(filing: Filing, cohort: Cohort, editions: Editions, year: int, later: Later) -> Assessment:
    """Point 6(3), or 7(3) for CNY: D3 picks the bucket again. A lower rate calls for the top-up of 6(4), item 1.

    `year` stands in for an issue year that the file does not give. `later` replaces the assumed rates.
    """
    spec = filing.spec
    durations = filing.of(cohort.option_in(spec))
    filing.require_duration(durations.option)
    deviation = measure(cohort, spec)
    basis, observed = observed_lapses(cohort)
    filed = filing.priced.projection.filed_lapse
    rates = continued_lapses(filed, len(observed), sum(observed), observed[-1])
    rule = "scaled" if filed[durations.rows, : len(observed)].any() else "continued"
    stated = observed
    if later == AS_FILED:
        rule = AS_FILED
        rates = filed.copy()
    elif later:
        rule = "given"
        stated = observed + later + later[-1:] * filed.shape[1]  # The last rate given goes on to the end.
    rates[:, : len(stated)] = stated[: filed.shape[1]]
    flows = d3_flows(filing.priced, rates)
    d3 = flows.mean_duration(durations.rows)
    issue_year = cohort.issue_year or year
    outcomes = []
    for edition in editions.of_year(issue_year, spec.currency):
        old = new = filing.rate(durations.option, edition)
        if deviation.calls_for_d3:
            new = old.no_higher_than(filing.rate(durations.option, edition, bucket_of(d3)))
        outcomes.append(RateChange(edition, old, new))
    return Assessment(
        filing, durations, deviation, issue_year, basis, tuple(observed), rule, rates, flows, d3, tuple(outcomes)
    )
