"""DV: how far actual persistency has fallen below the filed assumption.

This is point 6, which the CNY text numbers 7.
"""

from dataclasses import dataclass, replace
from decimal import Context, Decimal
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from rate_cli.errors import InputError
from rate_cli.experience.cohorts import Cohort
from rate_cli.filing.exemptions import review_exemption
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
_COARSEST_ROUNDING = 0.005  # A rate such as 0.1 is not taken for a rounded 14%.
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
    if spec and spec.states_lapses:
        _refuse_other_rates(cohort, spec)
    lapses = filed or cohort.expected_lapse
    if lapses is None:
        raise _no_expected_rates(cohort, spec)
    exemption = exemption_of(cohort, spec)
    warnings = [Notice("later_years_untested", cohort=cohort.label)] if cohort.years > TESTED_YEARS else []
    warnings += [
        Notice("basis_incomplete", cohort=cohort.label, basis=basis, year=len(values) + 1)
        for basis, values in cohort.persistency.items()
        if len(values) < years and not exemption
    ]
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
    return Deviation(filled, tuple(rows), exemption, tuple(warnings), filed is not None)


def _no_expected_rates(cohort: Cohort, spec: Spec | None) -> InputError:
    cause, fix = f"{cohort.label} has no expected lapse rates", "Add an expected_lapse column"
    if spec is None:
        return InputError(cohort.place, cause, f"{fix}, or give the product's spec with --product.")
    if spec.states_lapses:
        return InputError(cohort.place, f"{cause}, and the spec's differ by sex or age", f"{fix}.")
    fix = "Add the filed rates to the spec, under `decrements`, like `lapse: [5%, 4%, 3%]`."
    return InputError(cohort.place, f"{cause}, and {spec.path} gives none", fix)


def _refuse_other_rates(cohort: Cohort, spec: Spec) -> None:
    """Refuse a file's expected lapse rates where they are not the filed ones, to the digits that the file prints.

    Where the filed rates differ by sex or age, the file's must lie between the lowest and the highest.
    """
    if cohort.expected_lapse is None or cohort.expected_rounding is None:
        return
    filed = _early_rates(spec, cohort.option_in(spec))
    allowed = min(cohort.expected_rounding, _COARSEST_ROUNDING) + 10.0**-RATE_DIGITS
    for t, (given, low, high) in enumerate(zip(cohort.expected_lapse, filed.lowest, filed.highest, strict=False), 1):
        if not low - allowed <= given <= high + allowed:
            rates = " to ".join(dict.fromkeys(f"{rate * 100:.6g}%" for rate in (low, high)))
            raise InputError(
                cohort.place,
                f"the file expects lapses of {given * 100:.6g}% in policy year {t}, and {spec.path} has {rates}"
                f" for PPP {cohort.option_in(spec).key}",
                "DV rests on the rates that were filed. Correct the spec, or remove the file's expected rates."
                + (" If the rows are for one payment period, add a ppp column." if len(spec.options) > 1 else ""),
            )


@lru_cache(maxsize=256)
def _expected_persistency(lapses: tuple[float, ...]) -> tuple[Decimal, ...]:
    return tuple(accumulate((_EXACT.subtract(1, Decimal(str(lapse))) for lapse in lapses), _EXACT.multiply))


def _rounded(rate: Decimal) -> Decimal:
    return _EXACT.quantize(rate, Decimal(10) ** -RATE_DIGITS)


def exemption_of(cohort: Cohort, spec: Spec | None) -> str | None:
    """Return why point 6(2) leaves the cohort out of the review, or None if it is reviewed."""
    if spec and (exemption := review_exemption(spec)):
        return exemption
    if cohort.issue_year and cohort.issue_year < FIRST_REVIEWED_YEAR:
        return "before_2018"
    return None if cohort.in_scope else "not_a_main_product"


class _EarlyRates(NamedTuple):
    """The lowest and highest filed rates of any cell, for each of the first seven years in which a policy can lapse."""

    lowest: tuple[float, ...]
    highest: tuple[float, ...]


def filed_lapse_rates(spec: Spec, option: PppOption, years: int) -> tuple[float, ...] | None:
    """Return the spec's first lapse rates, for up to seven years.

    Return None if they differ by sex or age, or if policies can lapse and the spec gives no rates.
    """
    lowest, highest = _early_rates(spec, option)
    if lowest[:years] != highest[:years] or (highest and not spec.states_lapses):
        return None
    return (*highest, *[0.0] * TESTED_YEARS)[:years]


def _early_rates(spec: Spec, option: PppOption) -> _EarlyRates:
    if (key := (_EarlyRates, option.key)) not in spec.memo:
        each = offered_cells(spec, ppp=option.label, term=option.term_label)
        projection = _first_years(spec, each[:1]) if _same_for_every_cell(spec, option) else None
        # One cell speaks for the rest only in years in which it may itself lapse.
        if projection is None or projection.may_lapse.sum() < TESTED_YEARS:
            projection = _first_years(spec, each)
        rates, may_lapse = projection.filed_lapse, projection.may_lapse
        ends = (rates.min(axis=0, where=may_lapse, initial=1), rates.max(axis=0))
        spec.memo[key] = _EarlyRates(*(tuple(end[may_lapse.any(axis=0)].tolist()) for end in ends))
    found: _EarlyRates = spec.memo[key]
    return found


def _same_for_every_cell(spec: Spec, option: PppOption) -> bool:
    keys = set(spec.lapse.names)
    for part in parts_of(spec.lapse):
        keys.update(part.keys if isinstance(part, FromFile) else [part.by] if isinstance(part, Banded) else ())
    return keys <= ({"t", "ppp"} if option.length.years else {"t"})


def _first_years(spec: Spec, each: list[Cell]) -> Projection:
    return project(make_cells(spec, each).first_years(TESTED_YEARS))
