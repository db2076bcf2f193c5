"""The chance that simulated lapses breach DV, and that D3 then lowers the product's rate."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.experience.assessment import continued_lapses
from rate_cli.experience.deviation import DV_LIMIT, RATE_DIGITS, TESTED_YEARS
from rate_cli.filing.durations import benefit_values, d3_flows
from rate_cli.filing.exemptions import review_exemption
from rate_cli.filing.product_filing import Filing
from rate_cli.products.clauses import PppOption
from rate_cli.rates.buckets import BUCKETS, DURATION_DIGITS, bucket_of_settled
from rate_cli.rates.editions import Edition
from rate_cli.valuation.cells import make_cells
from rate_cli.valuation.pricing import price

_GRID_POINTS = 33
_BEND = 0.01


@dataclass(frozen=True)
class ReviewChance:
    """For one policy year; None stands for any of the first seven. Errors are Monte Carlo standard errors."""

    policy_year: int | None
    breach: float
    breach_se: float
    rate_falls: float
    rate_falls_se: float


class ReviewRisk:
    """Each path is one cohort's experience, reviewed at the end of each policy year."""

    def __init__(
        self, filing: Filing, option: PppOption, edition: Edition, filed: Floats, may_lapse_years: int
    ) -> None:
        cells = filing.priced.cells
        self.priced = price(make_cells(filing.spec, (cells.each[row] for row in filing.of(option).rows)))
        self.filed = filed[:TESTED_YEARS]
        self.years = len(self.filed)
        self.may_lapse_years = may_lapse_years
        self.value, self.timed = benefit_values(self.priced, self.priced.all_payments)
        rate = filing.rate(option, edition)
        lower = [rate.falls_to(filing.rate(option, edition, bucket)) for bucket in range(len(BUCKETS))]
        self.lower = np.array(lower) & (not review_exemption(filing.spec))
        self.counts = np.zeros((2, self.years + 1))
        self.paths = 0

    def add(self, simulated: Floats) -> None:
        """`simulated` is (policy year, path). Years that it lacks go as filed."""
        lapses = np.repeat(self.filed[:, None], simulated.shape[1], axis=1)
        known = min(len(simulated), self.years, self.may_lapse_years)
        lapses[:known] = simulated[:known]
        dv = np.cumprod(1 - self.filed)[:, None] - np.cumprod(1 - lapses, axis=0)
        breach = np.round(dv, RATE_DIGITS) > float(DV_LIMIT)
        falls = np.zeros_like(breach)
        for year in np.flatnonzero(breach.any(axis=1) & self.lower.any()):
            d3 = np.round(self.d3(lapses[: year + 1, breach[year]]), DURATION_DIGITS)
            falls[year, breach[year]] = self.lower[bucket_of_settled(d3)]
        self.counts += [[*events.sum(axis=1), events.any(axis=0).sum()] for events in (breach, falls)]
        self.paths += simulated.shape[1]

    def d3(self, observed: Floats) -> Floats:
        """D3 by path, from observed rates by (year, path).

        The observed years are exact. The rest depends on a path through one number only, so it is
        worked out on a grid of that number and interpolated.
        """
        projection, rate = self.priced.projection, self.priced.cells.spec.pricing_rate
        years = len(observed)
        cells, term = self.value.shape
        value, timed = np.zeros((2, cells, observed.shape[1]))
        weight = np.ones_like(value)
        for year in range(min(years, term)):
            staying = 1 - projection.exits[:, year, None]
            lapse = projection.lapses_in(year, observed[year])
            surrender = lapse * (self.priced.total_cash_value[:, year, None] / (1 + rate))
            value += weight * (self.value[:, year, None] + surrender)
            timed += weight * (self.timed[:, year, None] + surrender * (year + 1))
            weight *= (staying - lapse) / (1 + rate)
        if years < term:
            drivers = (observed.sum(axis=0), observed[-1])
            # Values bend most at low lapse rates, so the points are closest there.
            grids = [np.geomspace(d.min() + _BEND, d.max() + _BEND, _GRID_POINTS) - _BEND for d in drivers]
            later = continued_lapses(projection.filed_lapse, years, grids[0][:, None, None], grids[1][:, None, None])
            later[..., :years] = 0
            flows = d3_flows(self.priced, later)
            start = flows.in_force[0, :, years] * (1 + rate) ** -years
            for cell in np.flatnonzero(start):
                which = 0 if projection.filed_lapse[cell, :years].any() else 1
                for total, tail in ((value, flows.present_value), (timed, flows.timed_value)):
                    on_grid = tail[:, cell, years:].sum(axis=1) / start[cell]
                    total[cell] += weight[cell] * np.interp(drivers[which], grids[which], on_grid)
        average: Floats = (timed / value).mean(axis=0)
        return average

    def chances(self) -> tuple[ReviewChance, ...]:
        shares = self.counts / self.paths
        errors = np.sqrt(shares * (1 - shares) / self.paths)
        rows = np.column_stack([shares[0], errors[0], shares[1], errors[1]]).tolist()
        return tuple(
            ReviewChance(year, *row) for year, row in zip([*range(1, self.years + 1), None], rows, strict=True)
        )
