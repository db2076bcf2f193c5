"""The statutory reserve of the policies in force on a day, and the extra that D3 calls for."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.errors import first_few
from rate_cli.portfolio.calendar import add_months, whole_months, year_of
from rate_cli.portfolio.cohort_rates import GIVEN, CohortRates, RateFinder
from rate_cli.portfolio.lookup import Found, Lookup
from rate_cli.portfolio.policies import Policies, PolicyFile, status_among
from rate_cli.products.spec import Spec
from rate_cli.rates.buckets import row_of
from rate_cli.reading.options import Progress
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.payments import due_on
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.product_rate import ProductRate
from rate_cli.valuation.reserves import reserves_at

USED = "used"
CONVERTED = "paid-up or extended term, which needs its own valuation"
REASONS = (
    USED,
    "issued after the as-of date",
    CONVERTED,
    "ended by the as-of date",
    "no spec for the product",
    "active but past its term",
)
AMOUNTS = ("sum_assured", "reserve", "deficiency_reserve", "extra_reserve", "extra_deficiency_reserve")

_FIGURES = 5

PolicyColumns = dict[str, Any]
"""A batch of per-policy results: Arrow text, (names, indices) pairs, or numpy arrays with NaN for no value."""


@dataclass(frozen=True)
class CohortTotal:
    """Rates are the lowest and highest among the cohort's policies."""

    product: str
    currency: str
    issue_year: int
    policies: int
    amounts: dict[str, float]
    rates: tuple[float, float]
    d3_rates: tuple[float, float]
    rate_source: str


@dataclass(frozen=True)
class PortfolioValue:
    as_of: date
    cohorts: tuple[CohortTotal, ...]
    with_experience: bool
    accounting: dict[str, int]
    warnings: tuple[str, ...]

    def totals(self, key: str) -> dict[str, dict[str, float]]:
        """By `product` or by `currency`. Amounts in different currencies are never added."""
        totals: dict[str, dict[str, float]] = {}
        for cohort in self.cohorts:
            total = totals.setdefault(getattr(cohort, key), {"policies": 0, **dict.fromkeys(AMOUNTS, 0.0)})
            for name, amount in {"policies": cohort.policies, **cohort.amounts}.items():
                total[name] += amount
        return totals


def _year_figures(priced: Priced, rates: tuple[ProductRate, ...]) -> list[Floats]:
    """The reserve just after the year starts, just before it ends and once it has; then the deficiency at each end."""
    labels = [option.label for option in priced.cells.spec.options]
    found = reserves_at(priced, dict(zip(labels, rates, strict=True)))
    valuation = found.valuation
    annuity, survival = (due_on(event, found.payments, found.rates, found.reserve) for event in ("annuity", "survival"))
    opening = np.maximum(previous_year(found.reserve) + valuation.modified - annuity, 0)
    opening_deficiency = valuation.basis.discounting.carry * found.deficiency
    return [opening, found.reserve + survival, found.reserve, opening_deficiency, found.deficiency]


def _figures(priced: Priced, rates: CohortRates) -> Floats:
    figures = _year_figures(priced, rates.filed)
    return np.stack(figures if rates.after_d3 == rates.filed else figures + _year_figures(priced, rates.after_d3))


def _policy_years(issued: Ints, as_of: int) -> tuple[Ints, Floats]:
    """The policy year and the share of it gone. An anniversary ends a year; the issue date starts the first."""
    days = np.arange(issued.min(), issued.max() + 1)
    done = np.maximum(whole_months(days, as_of - 1) // 12, 0)
    start, end = add_months(days, 12 * done), add_months(days, 12 * done + 12)
    return (done + 1)[issued - days[0]], ((as_of - start) / (end - start))[issued - days[0]]


def _interpolate(figures: Floats, gone: Floats) -> tuple[Floats, Floats]:
    opening, closing, terminal, opening_deficiency, deficiency = figures
    reserve = np.where(gone == 1, terminal, opening + gone * (closing - opening))
    return reserve, opening_deficiency + gone * (deficiency - opening_deficiency)


def _reasons(policies: Policies, as_of: int, no_spec: Flags) -> Ints:
    """Each row's index in REASONS."""
    ended = policies.ended <= as_of
    converted = ended & status_among(policies.status, ("paid_up", "extended_term"))
    return np.select([policies.issued > as_of, converted, ended, no_spec], [1, 2, 3, 4], 0)


class _Tally:
    """One product and issue year: running sums, and which cells have policies, for the range of rates."""

    def __init__(self, found: Found[CohortRates]) -> None:
        self.spec, self.issue_year, self.ppp = found.spec, found.issue_year, found.cells.ppp[:, 0]
        by_option = {option.label: index for index, option in enumerate(found.spec.options)}
        self.cell_rates = np.array(
            [
                [rates[by_option[cell.option.label]].at(cell.age) for cell in found.cells.each]
                for rates in (found.basis.filed, found.basis.after_d3)
            ]
        )
        self.seen = np.zeros(len(found.cells), dtype=bool)
        self.sums, self.policies = np.zeros(len(AMOUNTS)), 0

    def add(self, found: Found[CohortRates], amounts: Floats) -> None:
        self.sums += amounts.sum(axis=1)
        self.policies += int(found.in_term.sum())
        self.seen[found.cell[found.in_term]] = True

    @property
    def one_rate_for_several_rows(self) -> bool:
        rows = {row_of(years) for years in self.ppp[self.seen].tolist()}
        return len(rows) > 1 and not np.ptp(self.cell_rates[0, self.seen])

    def total(self, rate_source: str) -> CohortTotal:
        filed, after = ((float(rates.min()), float(rates.max())) for rates in self.cell_rates[:, self.seen])
        amounts = dict(zip(AMOUNTS, self.sums.tolist(), strict=True))
        return CohortTotal(
            self.spec.name, self.spec.currency, self.issue_year, self.policies, amounts, filed, after, rate_source
        )


def _amounts(found: Found[CohortRates], assured: Floats, gone: Floats) -> Floats:
    """AMOUNTS by policy. The figures after D3 are there only where its rates differ."""
    amounts = np.zeros((len(AMOUNTS), len(found.rows)))
    filed, after_d3 = found.figures[:_FIGURES], found.figures[_FIGURES:]
    amounts[0], amounts[1:3] = assured * found.in_term, _interpolate(filed, gone)
    if len(after_d3):
        amounts[3:] = np.maximum(_interpolate(after_d3, gone) - amounts[1:3], 0)
    return amounts


def value_in_force(
    file: PolicyFile,
    specs: dict[str, Spec],
    as_of: date,
    finder: RateFinder,
    *,
    with_experience: bool,
    skip_others: bool,
    each_batch: Callable[[PolicyColumns], None] | None,
    progress: Progress,
) -> PortfolioValue:
    lookup = Lookup(file, specs, as_of, finder, _figures)
    tallies: dict[tuple[str, int], _Tally] = {}
    counts: Counter[str] = Counter(dict.fromkeys(REASONS, 0))
    for policies in file.batches(progress):
        reason = _reasons(policies, file.as_of, ~lookup.has_spec(policies) & skip_others)
        issued = np.clip(policies.issued, 0, file.as_of)
        year, gone = _policy_years(issued, file.as_of)
        listed = np.full((len(AMOUNTS) + 2, len(reason) if each_batch else 0), np.nan)
        for found in lookup.groups(policies, policies.usable & (reason == 0), year):
            amounts = _amounts(found, policies.amounts["sum_assured"][found.rows], gone[found.rows])
            reason[found.rows[~found.in_term]] = len(REASONS) - 1
            if (key := (found.spec.name, found.issue_year)) not in tallies:
                tallies[key] = _Tally(found)
            tallies[key].add(found, amounts)
            if each_batch:
                rates = tallies[key].cell_rates[:, found.cell]
                listed[:, found.rows[found.in_term]] = np.vstack([rates, amounts])[:, found.in_term]
        counts.update(dict(zip(REASONS, np.bincount(reason, minlength=len(REASONS)).tolist(), strict=True)))
        if each_batch and not file.faults:
            each_batch(
                {
                    "policy_id": policies.ids,
                    "product": (file.products, policies.codes["product"]),
                    "issue_year": year_of(policies.issued),
                    "outcome": (REASONS, reason),
                    "policy_year": np.where(reason == 0, year, np.nan),
                    "share_of_year": np.where(reason == 0, gone, np.nan),
                    **dict(zip(("rate", "d3_rate", *AMOUNTS), listed, strict=True)),
                }
            )
    warnings = [*file.records.notices, *finder.warnings]
    warnings += [
        f"{counts[why]:,} policies are not in the totals: {why}." for why in (CONVERTED, *REASONS[-2:]) if counts[why]
    ]
    if flat := sorted(
        f"{key[0]} {key[1]}"
        for key, t in tallies.items()
        if finder.sources[key] == GIVEN and t.one_rate_for_several_rows
    ):
        warnings.append(
            f"One --rate covers payment periods that the table rates differently, in {first_few(flat)}."
            " Give each its own, like --rate 2021/1=1.25%, or give --edition."
        )
    cohorts = tuple(tallies[key].total(finder.sources[key]) for key in sorted(tallies) if tallies[key].policies)
    return PortfolioValue(as_of, cohorts, with_experience, dict(counts), tuple(dict.fromkeys(warnings)))
