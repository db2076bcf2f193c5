"""The statutory reserve of the policies in force on a day, and the extra that D3 calls for."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.portfolio.calendar import add_months, whole_months, year_of
from rate_cli.portfolio.cohort_rates import CohortRates, RateFinder
from rate_cli.portfolio.lookup import Found, Lookup
from rate_cli.portfolio.policies import Policies, PolicyFile, status_among
from rate_cli.products.spec import Spec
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


def reasons_to_leave_out(policies: Policies, as_of: int, no_spec: Flags) -> Ints:
    """Each row's index in REASONS."""
    ended = policies.ended <= as_of
    converted = ended & status_among(policies.status, ("paid_up", "extended_term"))
    return np.select([policies.issued > as_of, converted, ended, no_spec], [1, 2, 3, 4], 0)


class _Totals:
    def __init__(self) -> None:
        self.sums: dict[tuple[str, int], Floats] = {}
        self.cells_seen: dict[tuple[str, int], tuple[Found[CohortRates], Flags]] = {}

    def add(self, found: Found[CohortRates], amounts: Floats) -> None:
        key = (found.spec.name, found.issue_year)
        if found.in_term.any():
            self.sums[key] = self.sums.get(key, 0) + np.append(amounts.sum(axis=1), found.in_term.sum())
            if key not in self.cells_seen:
                nothing = found.rows[:0]
                light = Found(
                    found.spec,
                    found.issue_year,
                    found.basis,
                    nothing,
                    nothing,
                    found.cells,
                    nothing > 0,
                    amounts[:, :0].copy(),
                )
                self.cells_seen[key] = (light, np.zeros(len(found.cells), dtype=bool))
            self.cells_seen[key][1][found.cell[found.in_term]] = True

    def cohorts(self, sources: dict[tuple[str, int], str]) -> tuple[CohortTotal, ...]:
        cohorts = []
        for key, sums in sorted(self.sums.items(), key=lambda item: item[0]):
            found, seen = self.cells_seen[key]
            filed, after = (_cell_rates(found, rates)[seen] for rates in (found.basis.filed, found.basis.after_d3))
            amounts = dict(zip(AMOUNTS, sums[:-1].tolist(), strict=True))
            spans = [(float(rates.min()), float(rates.max())) for rates in (filed, after)]
            cohorts.append(
                CohortTotal(
                    key[0], found.spec.currency, key[1], int(sums[-1]), amounts, spans[0], spans[1], sources[key]
                )
            )
        return tuple(cohorts)


def _cell_rates(found: Found[CohortRates], rates: tuple[ProductRate, ...]) -> Floats:
    by_label = {option.label: rate for option, rate in zip(found.spec.options, rates, strict=True)}
    return np.array([by_label[cell.option.label].at(cell.age) for cell in found.cells.each])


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
    totals = _Totals()
    counts: Counter[str] = Counter(dict.fromkeys(REASONS, 0))
    for policies in file.batches(progress):
        reason = reasons_to_leave_out(policies, file.as_of, ~lookup.has_spec(policies) & skip_others)
        issued = np.clip(policies.issued, 0, file.as_of)
        year, gone = _policy_years(issued, file.as_of)
        listed = np.full((len(AMOUNTS) + 2, len(reason) if each_batch else 0), np.nan)
        for found in lookup.groups(policies, policies.usable & (reason == 0), year):
            amounts = np.zeros((len(AMOUNTS), len(found.rows)))
            amounts[0] = policies.amounts["sum_assured"][found.rows] * found.in_term
            amounts[1:3] = _interpolate(found.figures[:5], gone[found.rows])
            if len(found.figures) > 5:
                amounts[3:] = np.maximum(np.array(_interpolate(found.figures[5:], gone[found.rows])) - amounts[1:3], 0)
            reason[found.rows[~found.in_term]] = len(REASONS) - 1
            totals.add(found, amounts)
            if each_batch:
                rates = [_cell_rates(found, each)[found.cell] for each in (found.basis.filed, found.basis.after_d3)]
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
    warnings = [*file.notices, *finder.warnings]
    warnings += [
        f"{counts[why]:,} policies are not in the totals: {why}." for why in (CONVERTED, *REASONS[-2:]) if counts[why]
    ]
    return PortfolioValue(
        as_of, totals.cohorts(finder.sources), with_experience, dict(counts), tuple(dict.fromkeys(warnings))
    )
