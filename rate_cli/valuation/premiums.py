"""Net and modified premiums and the values that follow, for given benefit amounts.

Every method takes an allowance off the first premium and wins it back, so P and NP are worth the same.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.errors import InputError
from rate_cli.products.keyed_values import MAX_AGE
from rate_cli.valuation.discounting import Discounting, next_year
from rate_cli.valuation.payments import Payment, due_on, total_cost
from rate_cli.valuation.projection import InterestRate, Projection, rates_by_age

# method: (K, the benchmark's term or None for whole life)
BENCHMARKS = {"whole_life_20": (20, None), "endowment_25": (25, 25), "endowment_20": (20, 20)}
BRANCHES = ("net_level", "fpt", "benchmark", "adjusted_premium")
_NET_LEVEL, _FPT, _BENCHMARK, _ADJUSTED = range(4)
_AVERAGED_YEARS = 10
_TIE = 1e-12
_NOISE = 1e-13


@dataclass(frozen=True)
class Valuation:
    """Per-cell figures are shaped (cell, 1). `value` is at each year's end, before flooring."""

    basis: "Basis"
    cost: Floats
    death_cost: Floats
    benefits_value: Floats
    net: Floats
    allowance: Floats
    branch: Ints
    recovery_years: Ints
    modified: Floats
    value: Floats

    @property
    def h(self) -> Floats:
        return self.basis.equivalent_cover(self.death_cost)

    @property
    def first_year_cost(self) -> Floats:
        return self.cost[:, :1]

    @property
    def net_by_year(self) -> Floats:
        return self.net * self.basis.pattern

    @property
    def at_issue(self) -> Floats:
        """The value before the first premium: nothing, unless the policy is paid up."""
        return np.where(self.net == 0, self.benefits_value, 0.0)

    @property
    def floored(self) -> Floats:
        return np.maximum(self.value, 0)


class Basis:
    """A projection and an interest rate, with all that does not depend on benefit amounts."""

    def __init__(self, projection: Projection, rate: InterestRate) -> None:
        self.projection = projection
        self.cells = cells = projection.cells
        self.rate = rate
        self.discounting = projection.discounting(rate)
        self.paying: Flags = cells.t <= cells.ppp
        schedule = cells.spec.premium.pattern
        pattern = cells.evaluate(schedule, self.paying)
        if (pattern[:, 0] == 0).any():
            cause = f"the first premium is zero for {cells.describe_first(pattern[:, :1] == 0)}"
            raise InputError(schedule.place, cause, "Premiums are relative to the first, so it must be above zero.")
        self.pattern: Floats = pattern / pattern[:, :1]
        self.premium_annuity = self.discounting.at_issue(self.pattern)

    @cached_property
    def net_share(self) -> Floats:
        """1 less the loading."""
        schedule = self.cells.spec.premium.loading
        loading = self.cells.evaluate(schedule, self.paying)
        if loading.max() >= 1:
            cause = f"a loading of {loading.max():.0%} leaves no net premium"
            raise InputError(schedule.place, cause, "Give less than 100%, written like 8% or 0.08.")
        return 1 - loading

    @cached_property
    def unit_cover(self) -> Floats:
        return self.discounting.at_issue(self.projection.mortality * (1 + self.rate) ** -0.5)

    def equivalent_cover(self, death_cost: Floats) -> Floats:
        """h: the level cover, paid mid-year, that is worth as much as the death benefits."""
        return _ratio(self.discounting.at_issue(death_cost), self.unit_cover)

    @cached_property
    def benchmark(self) -> Floats:
        """B: the benchmark's level net premium for a cover of 1, on mortality alone."""
        cells = self.cells
        premiums, term = BENCHMARKS[cells.spec.method]
        t = np.arange(term or MAX_AGE + 1 - int(cells.issue_age.min()))
        rates = rates_by_age(self.projection.table, cells.spec.sexes, closed=True)
        deaths = rates[cells.names["sex"], cells.issue_age + t]
        v = 1 / (1 + (self.rate if isinstance(self.rate, float) else self.rate[:, :1]))
        discounting = Discounting((1 - deaths) * v, np.ones(deaths.shape, dtype=bool))
        cost = deaths * v**0.5 + (1 - deaths) * v * (t + 1 == term)
        return discounting.at_issue(cost) / discounting.at_issue(t < premiums)

    def value(self, payments: list[Payment], *, paid_up: bool = False) -> Valuation:
        """Premiums and values for guaranteed payments. A paid-up policy has no premiums."""
        cells, rate = self.cells, self.rate
        death_cost = total_cost([p for p in payments if p.benefit.event == "death"], rate, self.pattern)
        cost = sum((p.cost(rate) for p in payments if p.benefit.event != "death"), death_cost)
        benefits_value = _without_noise(self.discounting.at_issue(cost))
        net = benefits_value / self.premium_annuity * (not paid_up)
        modified = net * self.pattern
        allowance, branch, years = np.zeros_like(net), np.full_like(cells.ppp, _NET_LEVEL), cells.ppp
        if cells.spec.method == "adjusted_premium" and not paid_up:
            allowance, branch, modified = self._adjusted(payments, benefits_value)
        elif cells.spec.method != "net_level" and not paid_up:
            allowance, branch, years = self._allowance(net, cost[:, :1], death_cost)
            shape, recoverable = self._shape(years)
            allowance, branch = allowance * recoverable, branch * recoverable
            modified = modified + allowance * shape
        value = next_year(self.discounting.from_each_year(cost - modified))
        value[np.abs(value) < _NOISE * benefits_value] = 0
        for payment in payments:
            if payment.benefit.event == "maturity":
                value += payment.worth(rate) * cells.last
        return Valuation(self, cost, death_cost, benefits_value, net, allowance, branch, years, modified, value)

    def _adjusted(self, payments: list[Payment], benefits_value: Floats) -> tuple[Floats, Ints, Floats]:
        """The NAIC's Standard Nonforfeiture Law: the allowance, the branch, and premiums in the gross ones' shape."""
        cells = self.cells
        cover = due_on("death", payments, self.rate, self.pattern)[:, :_AVERAGED_YEARS].sum(axis=1, keepdims=True)
        insured = cover / np.minimum(cells.term, _AVERAGED_YEARS)
        level = benefits_value / self.discounting.at_issue(self.paying)
        allowance = (0.01 * insured + 1.25 * np.minimum(level, 0.04 * insured)) * (cells.ppp > 1)
        shape = self.pattern / self.net_share
        adjusted = (benefits_value + allowance) * shape / self.discounting.at_issue(shape)
        return allowance, np.where(cells.ppp > 1, _ADJUSTED, _NET_LEVEL), adjusted - allowance * (cells.t == 1)

    def _allowance(self, net: Floats, first_year_cost: Floats, death_cost: Floats) -> tuple[Floats, Ints, Ints]:
        method, ppp = self.cells.spec.method, self.cells.ppp
        allowance, branch, years = net - first_year_cost, np.full_like(ppp, _FPT), ppp
        if method in BENCHMARKS:
            limit = self.equivalent_cover(death_cost) * self.benchmark
            above = net > limit * (1 + _TIE)
            allowance = np.where(above, limit - first_year_cost, allowance)
            years = np.where(above, np.minimum(ppp, BENCHMARKS[method][0]), ppp)
            branch = np.where(limit == 0, _NET_LEVEL, np.where(above, _BENCHMARK, _FPT))
        branch[ppp == 1] = _NET_LEVEL
        return allowance * (branch != _NET_LEVEL), branch, years

    def _shape(self, years: Ints) -> tuple[Floats, Flags]:
        """-1 in the first year, won back evenly over the recovery years; and where there are any."""
        t = self.cells.t
        recovering = (t <= years) & (t > 1)
        annuity = self.discounting.at_issue(recovering)
        return _ratio(recovering.astype(float), annuity) - (t == 1), annuity > 0


def _without_noise(sums: Floats) -> Floats:
    """A sum of a hundred terms is good to 14 digits. Without the rest, a certain payment costs exactly itself."""
    scale = 10.0 ** (13 - np.floor(np.log10(np.maximum(np.abs(sums), 1e-9))).clip(max=13))
    cleaned: Floats = np.round(sums * scale) / scale
    return cleaned


def _ratio(top: Floats, bottom: Floats) -> Floats:
    """Zero where the divisor is."""
    return top / np.where(bottom == 0, np.inf, bottom)
