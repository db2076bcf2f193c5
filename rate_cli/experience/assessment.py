"""D3 for a cohort, and what it does to the product's rate."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.experience.cohorts import Cohort
from rate_cli.experience.deviation import Deviation, measure
from rate_cli.rates.buckets import bucket_of
from rate_cli.rates.editions import Edition, Editions
from rate_cli.units import exact
from rate_cli.valuation.durations import CashFlows, d3_flows
from rate_cli.valuation.filing import Filing, OptionDurations
from rate_cli.valuation.product_rate import ProductRate


@dataclass(frozen=True)
class Assessment:
    """`lapse_rates` and `flows` cover all the filing's cells; `durations.rows` picks this option's.

    `old_rate` and `new_rate` are None where the issue year has no edition.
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
    edition: Edition | None
    old_rate: ProductRate | None
    new_rate: ProductRate | None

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
    def rate_falls(self) -> bool | None:
        """None where the bucket changes and only the missing edition could tell."""
        if self.old_rate and self.new_rate:
            return self.old_rate.falls_to(self.new_rate)
        return None if self.applies and self.bucket != self.durations.bucket else False

    @property
    def fails_gate(self) -> bool:
        """A gate must not pass for want of an edition, so there a shorter bucket counts as a fall."""
        return self.bucket < self.durations.bucket if self.rate_falls is None else self.rate_falls

    @property
    def listed_row(self) -> int:
        """The option's longest cell."""
        return max(self.durations.rows, key=lambda row: self.filing.priced.projection.may_lapse[row].sum())

    @property
    def listed_lapses(self) -> list[tuple[int, float, bool]]:
        """(policy year, rate, observed) for the longest cell, up to its last possible lapse."""
        may_lapse, row = self.filing.priced.projection.may_lapse, self.listed_row
        rates = [*self.observed, *self.lapse_rates[row, self.observed_years : may_lapse[row].sum()].tolist()]
        return [(t, rate, t <= self.observed_years) for t, rate in enumerate(rates, 1)]


def observed_lapses(cohort: Cohort) -> tuple[str, list[float]]:
    """From the basis with the larger DV, so the lower persistency, in the latest year."""
    latest = {basis: values for basis, values in cohort.persistency.items() if len(values) == cohort.years}
    basis = min(latest, key=lambda each: latest[each][-1])
    steps = pairwise(map(exact, (1.0, *latest[basis])))
    return basis, [max(0.0, float(1 - after / before)) if before else 0.0 for before, after in steps]


def continued_lapses(filed: Floats, years: int, observed_sum: Floats | float, last: Floats | float) -> Floats:
    """Rates for the years after those observed: the filed ones scaled by experience, else the last observed."""
    filed_sum = filed[:, :years].sum(axis=1, keepdims=True)
    scaled = np.minimum(filed * observed_sum / np.where(filed_sum > 0, filed_sum, 1), 1)
    return np.where(filed_sum > 0, scaled, last)


def assess(filing: Filing, cohort: Cohort, editions: Editions, year: int, later: list[float] | None) -> Assessment:
    """`year` stands in for an issue year that the file does not give. `later` replaces the assumed rates."""
    spec = filing.spec
    durations = filing.of(spec.option(cohort.ppp or "", cohort.place))
    deviation = measure(cohort, spec)
    basis, observed = observed_lapses(cohort)
    filed = filing.priced.projection.filed_lapse
    rates = continued_lapses(filed, len(observed), sum(observed), observed[-1])
    rule = "scaled" if filed[durations.rows, : len(observed)].any() else "continued"
    stated = observed
    if later:
        rule, stated = "given", observed + later + later[-1:] * filed.shape[1]
    rates[:, : len(stated)] = stated[: filed.shape[1]]
    flows = d3_flows(filing.priced, rates)
    d3 = float(flows.duration[durations.rows].mean())
    issue_year = cohort.issue_year or year
    edition = editions.find(issue_year, spec.currency)
    old = new = filing.rate(durations.option, edition) if edition else None
    if edition and old and deviation.calls_for_d3:
        new = old.no_higher_than(filing.rate(durations.option, edition, bucket_of(d3)))
    return Assessment(
        filing, durations, deviation, issue_year, basis, tuple(observed), rule, rates, flows, d3, edition, old, new
    )
