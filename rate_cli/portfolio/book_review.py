"""The yearly review of a whole book: persistency, scope, DV, D3 and the top-up, for every cohort."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from pathlib import Path

from rate_cli.errors import first_few
from rate_cli.experience.assessment import Assessment, assess
from rate_cli.experience.cohorts import Cohort, Experience
from rate_cli.experience.deviation import FIRST_REVIEWED_YEAR, Deviation
from rate_cli.filing.exemptions import review_exemption
from rate_cli.notices import Notice
from rate_cli.portfolio.cohort_rates import RateFinder, TopUp
from rate_cli.portfolio.persistency import Persistency, PersistencyRow, persistency_by_basis
from rate_cli.portfolio.scope import CohortKey
from rate_cli.portfolio.totals import OptionTotal, PortfolioValue, added_up, with_no_rate_marked
from rate_cli.products.clauses import PppOption, option_key
from rate_cli.products.spec import Spec
from rate_cli.rates.editions import Edition
from rate_cli.verdicts import Verdict, joined


@dataclass(frozen=True)
class ReviewedCohort:
    """One product, issue year and payment period, or all its periods where they are pooled.

    `deviation` is None before month 13, and for a product with no spec. `assessments` has one for each option,
    where the cohort is reviewed or breaches. `totals` is empty once nothing is in force.
    """

    product: str
    issue_year: int
    ppp: str | None
    term: str | None
    spec: Spec | None
    reviewed: bool
    share: float | None
    rows: tuple[PersistencyRow, ...]
    deviation: Deviation | None
    assessments: tuple[Assessment, ...]
    top_ups: tuple[TopUp, ...]
    totals: tuple[OptionTotal, ...]

    @property
    def option(self) -> str:
        return option_key(self.ppp, self.term)

    @property
    def breach(self) -> bool:
        return bool(self.deviation and self.deviation.breached)

    @property
    def low_persistency(self) -> bool:
        return bool(self.deviation and self.deviation.low_persistency)

    @property
    def untested(self) -> bool:
        """It is due for review and has experience, but no spec to test it against."""
        return self.reviewed and bool(self.rows) and self.deviation is None

    @property
    def needs_action(self) -> bool:
        return self.untested or bool(self.deviation and self.deviation.failed)

    @property
    def d3(self) -> float | None:
        """With pooled periods, the shortest."""
        return min((assessment.d3 for assessment in self.assessments), default=None)

    @property
    def sums(self) -> dict[str, float | None]:
        sums = with_no_rate_marked(added_up(self.totals))
        return sums if self.spec else dict.fromkeys(sums)


@dataclass(frozen=True)
class BookReview:
    """`inputs` are the files that the figures rest on, bundled ones included."""

    cohorts: tuple[ReviewedCohort, ...]
    persistency: Persistency
    value: PortfolioValue
    editions: tuple[Edition, ...]
    inputs: tuple[Path, ...]
    warnings: tuple[Notice, ...]

    @property
    def as_of(self) -> date:
        return self.value.as_of

    @property
    def actions(self) -> list[ReviewedCohort]:
        return [cohort for cohort in self.cohorts if cohort.needs_action]

    @property
    def failed(self) -> bool:
        """Whether a reviewed cohort fails the 14% test or the 70% test."""
        return any(cohort.deviation and cohort.deviation.failed for cohort in self.cohorts)

    @property
    def by_count_only(self) -> bool:
        return not any(self.persistency.scope.values())

    @property
    def lapse_verdict(self) -> Verdict:
        reviewed = sum(cohort.reviewed and cohort.deviation is not None for cohort in self.cohorts)
        tested = f"The 14% and 70% tests were applied to {reviewed:,} of the book's {len(self.cohorts):,} cohorts"
        failure = "A reviewed cohort fails the 14% or the 70% test." if self.failed else None
        others = {warning for column in self.value.comparison for warning in column.warnings}
        own = tuple(warning for warning in self.warnings if warning not in others)
        return Verdict(f"{tested}{', by count only' if self.by_count_only else ''}.", failure, own)

    @property
    def verdict(self) -> Verdict:
        """The lapse review's verdict, with that of any reconciliation."""
        return joined(self.lapse_verdict, self.value.verdict)


def _rows_by_cohort(persistency: Persistency) -> dict[CohortKey, tuple[PersistencyRow, ...]]:
    groups = groupby(persistency.rows, lambda row: CohortKey(row.product or "", row.issue_year, row.ppp, row.term))
    return {key: tuple(rows) for key, rows in groups}


def as_experience(persistency: Persistency, path: Path, specs: dict[str, Spec]) -> Experience:
    """What `dv` would read from the CSV of `persistency`, for the products that have a spec."""
    cohorts = []
    for key, rows in _rows_by_cohort(persistency).items():
        if key.product not in specs:
            continue
        expected = tuple(row.expected_lapse for row in rows if row.expected_lapse is not None)
        persistencies = persistency_by_basis(rows)
        place = f"{path}, {key}"
        in_scope = rows[0].reviewed is not False
        cohorts.append(
            Cohort(key.product, key.issue_year, key.ppp, in_scope, expected or None, persistencies, place, key.term)
        )
    return Experience(path, tuple(cohorts), ())


def untested_scope(cohorts: Sequence[ReviewedCohort], day: date) -> Iterator[Notice]:
    """Yield a warning if a cohort that is due cannot be tested, or if a book that is not exempt has no test at all."""
    if products := dict.fromkeys(cohort.product for cohort in cohorts if cohort.untested):
        yield Notice("cohorts_without_spec", products=first_few(products))
    elif not any(cohort.reviewed and cohort.deviation for cohort in cohorts):
        recent = (cohort.spec for cohort in cohorts if cohort.issue_year >= FIRST_REVIEWED_YEAR)
        if not all(spec and review_exemption(spec) for spec in recent):
            yield Notice("nothing_tested", day=day)


def review_cohorts(
    persistency: Persistency, value: PortfolioValue, specs: dict[str, Spec], finder: RateFinder
) -> tuple[ReviewedCohort, ...]:
    rows = _rows_by_cohort(persistency)
    totals = {(total.product, total.issue_year, total.option): total for total in value.options}
    cohorts = []
    for key, scope in persistency.scope.items():
        spec = specs.get(key.product)
        options = spec.options_for(key.ppp, key.term, "") if spec else []
        reviewed = scope.reviewed if scope else not (spec and review_exemption(spec))
        deviation, assessments, top_ups = _tests(spec, key, options, finder) if spec else (None, [], [])
        cohorts.append(
            ReviewedCohort(
                *key,
                spec=spec,
                reviewed=reviewed and not (deviation and deviation.exemption),
                share=scope.share if scope else None,
                rows=rows.get(key, ()),
                deviation=deviation,
                assessments=tuple(assessments),
                top_ups=tuple(top_ups),
                totals=tuple(filter(None, (totals.get((key.product, key.issue_year, o.key)) for o in options))),
            )
        )
    return tuple(cohorts)


def _tests(
    spec: Spec, key: CohortKey, options: list[PppOption], finder: RateFinder
) -> tuple[Deviation | None, list[Assessment], list[TopUp]]:
    """Where pooled periods were filed with different lapse rates, the deviation is the worst of theirs."""
    deviations, assessments, top_ups = [], [], []
    for option in options:
        if deviation := finder.deviation(spec, key.issue_year, option):
            deviations.append(deviation)
            if top_up := finder.top_up(spec, key.issue_year, option):
                top_ups.append(top_up)
                assessments.append(top_up.assessment)
            elif deviation.exemption is None or (deviation.breached and not spec.renews_to):
                assessments.append(
                    assess(finder.filing(spec), deviation.cohort, finder.editions, key.issue_year, finder.later)
                )
    return max(deviations, key=lambda each: max(row.dv for row in each.rows), default=None), assessments, top_ups
