"""Net and modified premiums and the values that follow, for given benefit amounts.

Every method takes an allowance off the first premium and wins it back, so P and NP are worth the same.
Taiwan's are those of 人壽保險責任準備金修正制修正保費之示範公式 (1997).
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints, added
from rate_cli.errors import InputError
from rate_cli.products.clauses import BENCHMARKS, Part
from rate_cli.products.mortality.life_tables import EARLIEST_END
from rate_cli.valuation.cells import net_share, premium_pattern
from rate_cli.valuation.discounting import Discounting, next_year, padded, previous_year
from rate_cli.valuation.expenses import incurred
from rate_cli.valuation.payments import Payment, due_on, total_cost
from rate_cli.valuation.projection import InterestRate, Projection

BRANCHES = ("net_level", "fpt", "benchmark", "adjusted_premium", "yearly_renewal")
_NET_LEVEL, _FPT, _BENCHMARK, _ADJUSTED, _RENEWED = range(5)
_AVERAGED_YEARS = 10
_TIE = 1e-12
_NOISE = 1e-13


@dataclass(frozen=True, eq=False)
class Valuation:
    """Per-cell figures are shaped (cell, 1). `value` is at each year's end, before flooring.

    For a contract with `parts` the amounts are their sums, and the basis and the branch are the first one's.
    A policy that is renewed yearly has a `net` premium for each year.
    """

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
    parts: tuple["Valuation", ...] = ()

    @property
    def each(self) -> tuple["Valuation", ...]:
        return self.parts or (self,)

    @property
    def h(self) -> Floats:
        return self.basis.equivalent_cover(self.death_cost)

    @property
    def first_year_cost(self) -> Floats:
        return self.cost[:, :1]

    @property
    def net_by_year(self) -> Floats:
        return added(part.net * part.basis.pattern for part in self.each)

    @property
    def at_issue(self) -> Floats:
        """The value before the first premium: nothing, unless the policy is paid up."""
        return np.where(self.net.any(axis=1, keepdims=True), 0.0, self.benefits_value)

    @property
    def adjustment(self) -> Floats:
        """What a year's initial value has beyond the last year's value and the net premium."""
        opening = previous_year(np.zeros_like(self.value), self.at_issue)
        return opening + self.modified - self.net_by_year

    @cached_property
    def floored(self) -> Floats:
        return added(np.maximum(part.value, 0) for part in self.each)

    @property
    def left_by_lapses(self) -> Floats:
        """The value that pricing counts on lapses to leave behind at each year's end."""
        return added(part.basis.lapses * part.value for part in self.each)


def summed(parts: list[Valuation]) -> Valuation:
    amounts = ("cost", "death_cost", "benefits_value", "net", "allowance", "modified", "value")
    sums: dict[str, Any] = {name: added(getattr(part, name) for part in parts) for name in amounts}
    return replace(parts[0], parts=tuple(parts), **sums)


class Basis:
    """One part on a projection and an interest rate, with all that does not depend on benefit amounts.

    `lapses` are those that its premiums and values count on, and `pattern` is the shape of its net premiums.
    """

    def __init__(self, projection: Projection, rate: InterestRate, part: Part, like: "Basis | None" = None) -> None:
        """`like` is the same part on another basis, whose work is used again where it can be."""
        self.projection = projection
        self.rate = rate
        self.part = part
        self.cells = cells = projection.cells
        if like and like.projection is projection:
            self.lapses: Floats | float = like.lapses
            self._staying: Floats = like._staying
        else:
            self.lapses = projection.lapses(projection.filed_lapse) if part.lapse_in_pricing else 0.0
            self._staying = 1 - projection.exits - self.lapses
        self.discounting = Discounting(self._staying / (1 + rate), projection.continuing)
        if like:
            self.pattern: Floats = like.pattern
        elif cells.spec.renews_to:
            self.pattern = cells.paying.astype(np.float64)
        elif cells.account:
            self.pattern = cells.account.deposits / cells.account.deposits[:, :1]
        else:
            self.pattern = premium_pattern(cells, part.premium)
        self.premium_annuity = self.discounting.at_issue(self.pattern[:, : cells.paying_years])

    @cached_property
    def net_share(self) -> Floats:
        return net_share(self.cells, self.part.premium)

    @cached_property
    def gross_terms(self) -> tuple[Floats, Floats | float]:
        """(a, b), by year, where the gross premium is a x the first net premium + b."""
        if not self.part.premium.from_expenses:
            return self.pattern / self.net_share, 0.0
        spec = self.cells.spec
        kept = self.pattern
        other = np.zeros_like(self.pattern)
        # Expenses that are not a share of premium are charged once, to the first part priced from expenses.
        bears_all = self.part is next(part for part in spec.parts if part.premium.from_expenses)
        for expense in spec.expenses:
            for time, amount in incurred(expense, self.projection, self.pattern, self._staying):
                if expense.per == "premium":
                    kept = kept - amount
                elif bears_all:
                    other = other + amount * (1 + self.rate) ** -time
        income = np.where(self.cells.paying, kept, 1) if spec.renews_to else self.discounting.at_issue(kept)
        if (none := (income <= 1e-9).any(axis=1)).any():
            cause = f"they take the whole premium for {self.cells.each[int(np.argmax(none))]}"
            fix = "Lower them, or give each payment period its own with bands."
            if spec.renews_to:
                fix = "Each renewal pays for its own. Lower them, or give a `loading` in place of `from_expenses`."
            raise InputError(f"{spec.path}, expenses", cause, fix)
        if spec.renews_to:
            return self.pattern / income, other / income
        return self.pattern * self.premium_annuity / income, self.pattern * self.discounting.at_issue(other) / income

    @cached_property
    def unit_cover(self) -> Floats:
        return self.discounting.at_issue(self.projection.mortality * (1 + self.rate) ** -0.5)

    def equivalent_cover(self, death_cost: Floats) -> Floats:
        """h: the level cover, paid mid-year, that is worth as much as the death benefits."""
        return _ratio(self.discounting.at_issue(death_cost), self.unit_cover)

    @cached_property
    def benchmark(self) -> Floats:
        """B: the benchmark's level net premium for a cover of 1, on mortality alone."""
        return self._benchmark(extended=False)

    def _require_benchmark(self, net: Floats, cover: Floats) -> None:
        """Refuse a table that ends too early for B, unless the net premium is below h B on any complete table."""
        mortality = self.projection.table
        short = [table for sex in self.cells.spec.sexes if (table := mortality.table(sex)).end_age < EARLIEST_END]
        if not short:
            return
        lowest = self._benchmark(extended=True)
        rests_on_it = (self.cells.ppp > 1) & (cover > 0) & (net > cover * lowest)
        if (rests_on_it & ~np.isclose(lowest, self.benchmark, rtol=_TIE, atol=0)).any():
            other_fix = f", which the benchmark of {self.part.method} needs, or choose another `policy_value`"
            short[0].require_whole_life(mortality.place, other_fix)

    def _benchmark(self, *, extended: bool) -> Floats:
        premiums, term = BENCHMARKS[self.part.method]
        deaths, alive = self.projection.benchmark_lives(term, extended=extended)
        rates, which = np.unique(np.broadcast_to(self.rate, self.pattern.shape)[:, 0], return_inverse=True)
        discount = (1 + rates) ** -np.arange(alive.shape[1])[:, None]
        cost = deaths @ discount[:-1] * (1 + rates) ** -0.5 + (alive[:, -1:] * discount[-1] if term else 0)
        paying = min(premiums, deaths.shape[1])
        benchmark: Floats = (cost / (alive[:, :paying] @ discount[:paying]))[np.arange(len(which)), which, None]
        return benchmark

    def value(self, payments: list[Payment], *, paid_up: bool = False) -> Valuation:
        """Premiums and values for guaranteed payments. A paid-up policy has no premiums."""
        cells, rate = self.cells, self.rate
        death_cost = total_cost([p for p in payments if p.benefit.event == "death"], rate, self.pattern)
        cost = sum((p.cost(rate) for p in payments if p.benefit.event != "death"), death_cost)
        benefits_value = _without_noise(self.discounting.at_issue(cost))
        if cells.spec.renews_to:
            none, each_year = np.zeros_like(cost), np.ones_like(cells.ppp)
            return Valuation(
                self, cost, death_cost, benefits_value, cost, none[:, :1], each_year * _RENEWED, each_year, cost, none
            )
        net = benefits_value / self.premium_annuity * (not paid_up)
        modified = net * self.pattern[:, : cells.paying_years]
        allowance = np.zeros_like(net)
        branch = np.full_like(cells.ppp, _NET_LEVEL)
        years = cells.ppp
        if self.part.method == "adjusted_premium" and not paid_up:
            allowance, branch, modified = self._adjusted(payments, benefits_value)
        elif self.part.method != "net_level" and not paid_up:
            allowance, branch, years = self._allowance(net, cost[:, :1], death_cost)
            shape, recoverable = self._shape(years)
            allowance = allowance * recoverable
            branch = np.where(recoverable, branch, _NET_LEVEL)
            modified = modified + allowance * shape
        modified = padded(modified, cells.t.size)
        value = next_year(self.discounting.from_each_year(cost - modified))
        value[np.abs(value) < _NOISE * benefits_value] = 0
        at_maturity = (np.arange(len(cells)), cells.term[:, 0] - 1)
        for payment in payments:
            if payment.benefit.event == "maturity":
                value[at_maturity] += payment.worth(rate)[at_maturity]
        return Valuation(self, cost, death_cost, benefits_value, net, allowance, branch, years, modified, value)

    def _adjusted(self, payments: list[Payment], benefits_value: Floats) -> tuple[Floats, Ints, Floats]:
        """The NAIC's Standard Nonforfeiture Law: the allowance, the branch, and premiums in the gross ones' shape."""
        cells = self.cells
        cover = due_on("death", payments, self.rate, self.pattern)[:, :_AVERAGED_YEARS].sum(axis=1, keepdims=True)
        insured = cover / np.minimum(cells.term, _AVERAGED_YEARS)
        level = benefits_value / self.discounting.at_issue(cells.paying)
        allowance = (0.01 * insured + 1.25 * np.minimum(level, 0.04 * insured)) * (cells.ppp > 1)
        shape = self.pattern / self.net_share
        adjusted = (benefits_value + allowance) * shape / self.discounting.at_issue(shape)
        return allowance, np.where(cells.ppp > 1, _ADJUSTED, _NET_LEVEL), adjusted - allowance * (cells.t == 1)

    def _allowance(self, net: Floats, first_year_cost: Floats, death_cost: Floats) -> tuple[Floats, Ints, Ints]:
        """The model formula: case 1 where NP > h B, else case 2, FPT (一年定期修正制)."""
        method, ppp = self.part.method, self.cells.ppp
        allowance = net - first_year_cost
        branch = np.full_like(ppp, _FPT)
        years = ppp
        if method in BENCHMARKS:
            cover = self.equivalent_cover(death_cost)
            self._require_benchmark(net, cover)
            limit = cover * self.benchmark
            above = net > limit * (1 + _TIE)
            allowance = np.where(above, limit - first_year_cost, allowance)
            years = np.where(above, np.minimum(ppp, BENCHMARKS[method][0]), ppp)
            branch = np.where(limit == 0, _NET_LEVEL, np.where(above, _BENCHMARK, _FPT))
        branch[ppp == 1] = _NET_LEVEL
        return allowance * (branch != _NET_LEVEL), branch, years

    def _shape(self, years: Ints) -> tuple[Floats, Flags]:
        """How an allowance of 1 changes each year's premium, and which cells have a later year to win it back in."""
        t = self.cells.t[:, : self.cells.paying_years]
        recovering = (t <= years) & (t > 1)
        annuity = self.discounting.at_issue(recovering)
        return _ratio(recovering.astype(float), annuity) - (t == 1), annuity > 0


def _without_noise(sums: Floats) -> Floats:
    """Rounded to the 14 digits that a long sum is good to, so that a certain payment costs exactly itself."""
    scale = 10.0 ** (13 - np.floor(np.log10(np.maximum(np.abs(sums), 1e-9))).clip(max=13))
    cleaned: Floats = np.round(sums * scale) / scale
    return cleaned


def _ratio(top: Floats, bottom: Floats) -> Floats:
    """Zero where the divisor is zero."""
    return top / np.where(bottom == 0, np.inf, bottom)
