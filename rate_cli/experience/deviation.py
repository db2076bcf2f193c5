"""DV: how far actual persistency has fallen below the filed assumption.

This is point 6, which the CNY text numbers 7.
"""

import weakref
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from rate_cli.errors import InputError
from rate_cli.experience.cohorts import Cohort
from rate_cli.notices import Notice
from rate_cli.products.clauses import PppOption
from rate_cli.products.schedules import Banded, FromFile, parts_of
from rate_cli.products.spec import Spec
from rate_cli.valuation.cells import Cell, make_cells, offered_cells
from rate_cli.valuation.projection import Projection, project

TESTED_YEARS = 7  # Point 6(1).
DV_LIMIT = Decimal("0.14")  # Point 6(3).
LOW_PERSISTENCY = Decimal("0.70")  # Point 6(4), item 2.
LOW_PERSISTENCY_YEARS = 3  # The same item: 銷售 3 年內.
FIRST_REVIEWED_YEAR = 2018  # Point 6(2): ROC 107.
RATE_DIGITS = 12  # A persistency that was computed, not typed, carries binary noise past this.
_EXACT = Context(prec=200)  # Enough for the product of seven rates.


@dataclass(frozen=True)
class DvRow:
    policy_year: int
    basis: str
    expected: float
    actual: float
    dv: float
    breach: bool
    low_persistency: bool


@dataclass(frozen=True)
class Deviation:
    """`exemption` says why the cohort is outside the review, if it is; its rows are then for information."""

    cohort: Cohort
    rows: tuple[DvRow, ...]
    exemption: str | None
    warnings: tuple[Notice, ...]
    expected_from_spec: bool

    @property
    def breached(self) -> bool:
        return any(row.breach for row in self.rows)

    @property
    def low_persistency(self) -> bool:
        return any(row.low_persistency for row in self.rows)

    @property
    def calls_for_d3(self) -> bool:
        """Point 6(3)."""
        return self.breached and self.exemption is None

    @property
    def failed(self) -> bool:
        return self.exemption is None and (self.breached or self.low_persistency)


def measure(cohort: Cohort, spec: Spec | None = None) -> Deviation:
    """Point 6(1): DV (偏離程度), with the tests of 6(3) and 6(4).

    With a spec, the cohort must be tied to one of its options.
    """
    years = min(cohort.years, TESTED_YEARS)
    filed = filed_lapse_rates(spec, cohort.option_in(spec), years) if spec else None
    lapses = cohort.expected_lapse or filed
    if lapses is None:
        raise InputError(
            cohort.place,
            f"{cohort.label} has no expected lapse rates" + (", and the spec's differ by sex or age" if spec else ""),
            "Add an expected_lapse column" + ("." if spec else ", or give the product's spec with --product."),
        )
    warnings = []
    if filed and any(abs(given - own) > 1e-9 for given, own in zip(lapses, filed, strict=False)):
        wording = "{product}: the file's expected_lapse is not the spec's. DV uses the file's, D3 the spec's."
        warnings.append(Notice("expected_lapse_differs", wording, product=cohort.product))
    if cohort.years > TESTED_YEARS:
        wording = "{cohort}: policy years after {years} are not tested."
        warnings.append(Notice("later_years_untested", wording, cohort=cohort.label, years=TESTED_YEARS))
    rows = []
    for t, expected in enumerate(_expected_persistency(lapses[:years]), 1):
        for basis, values in cohort.persistency.items():
            if t <= len(values):
                actual = Decimal(str(values[t - 1]))
                dv = _EXACT.subtract(expected, actual)
                # Each test is made unrounded first: rounding is slow, and can only take a finding away.
                low = t <= LOW_PERSISTENCY_YEARS and actual < LOW_PERSISTENCY and _rounded(actual) < LOW_PERSISTENCY
                breach = dv > DV_LIMIT and _rounded(dv) > DV_LIMIT
                rows.append(DvRow(t, basis, float(expected), values[t - 1], float(dv), breach, low))
    filled = replace(cohort, expected_lapse=lapses)
    return Deviation(filled, tuple(rows), _exemption(cohort, spec), tuple(warnings), cohort.expected_lapse is None)


@lru_cache(maxsize=256)
def _expected_persistency(lapses: tuple[float, ...]) -> tuple[Decimal, ...]:
    return tuple(accumulate((_EXACT.subtract(1, Decimal(str(lapse))) for lapse in lapses), _EXACT.multiply))


def _rounded(rate: Decimal) -> Decimal:
    return _EXACT.quantize(rate, Decimal(10) ** -RATE_DIGITS)


def _exemption(cohort: Cohort, spec: Spec | None) -> str | None:
    """Point 6(2)."""
    if spec and spec.renews_to:
        return "renewed_yearly"
    if spec and spec.exempt_from_review:
        return "specified_protection" if spec.specified_protection else spec.kind
    if cohort.issue_year and cohort.issue_year < FIRST_REVIEWED_YEAR:
        return "before_2018"
    return None if cohort.in_scope else "not_a_main_product"


class _EarlyRates(NamedTuple):
    """`shared` counts the first years in which every cell has the same rate."""

    rates: tuple[float, ...]
    shared: int


# A spec cannot be hashed, so it is known by its identity, and its entry goes when it does.
_known: dict[int, dict[PppOption, _EarlyRates]] = {}


def filed_lapse_rates(spec: Spec, option: PppOption, years: int) -> tuple[float, ...] | None:
    """The spec's first lapse rates, for up to seven years, or None if they differ by sex or age."""
    if id(spec) not in _known:
        _known[id(spec)] = {}
        weakref.finalize(spec, _known.pop, id(spec))
    found = _known[id(spec)]
    if option not in found:
        found[option] = _early_rates(spec, option)
    return found[option].rates[:years] if years <= found[option].shared else None


def _early_rates(spec: Spec, option: PppOption) -> _EarlyRates:
    each = offered_cells(spec, ppp=option.label, term=option.term_label)
    projection = _first_years(spec, each[:1]) if _same_for_every_cell(spec, option) else None
    # One cell speaks for the rest only in years in which it may itself lapse.
    if projection is None or projection.may_lapse.sum() < TESTED_YEARS:
        projection = _first_years(spec, each)
    highest = projection.filed_lapse.max(axis=0)
    differs = (projection.may_lapse & (projection.filed_lapse != highest)).any(axis=0)
    rates = np.pad(highest, (0, TESTED_YEARS - len(highest)))
    return _EarlyRates(tuple(rates.tolist()), int(differs.argmax()) if differs.any() else TESTED_YEARS)


def _same_for_every_cell(spec: Spec, option: PppOption) -> bool:
    keys = set(spec.lapse.names)
    for part in parts_of(spec.lapse):
        keys.update(part.keys if isinstance(part, FromFile) else [part.by] if isinstance(part, Banded) else ())
    return keys <= ({"t", "ppp"} if option.length.years else {"t"})


def _first_years(spec: Spec, each: list[Cell]) -> Projection:
    return project(make_cells(spec, each).first_years(TESTED_YEARS))
