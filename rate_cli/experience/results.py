"""The results of `duration` and `dv`: filings and cohorts brought together."""

from dataclasses import dataclass, replace
from functools import cached_property

from rate_cli.errors import InputError, counted, first_few
from rate_cli.experience.assessment import Assessment, Later, assess
from rate_cli.experience.cohorts import Cohort, Experience
from rate_cli.experience.deviation import Deviation, measure
from rate_cli.filing.durations import CashFlows
from rate_cli.filing.exemptions import review_exemption
from rate_cli.filing.margins import Margin, margin_of
from rate_cli.filing.product_filing import Filing, OptionDurations, file_product, lapse_pricing_warnings
from rate_cli.filing.product_rate import ProductRate
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec, by_name
from rate_cli.rates.editions import Edition, Editions, caveats
from rate_cli.rates.issue_dates import IssueDates
from rate_cli.verdicts import Verdict


@dataclass(frozen=True, eq=False)
class OptionResult:
    """One payment period of one product."""

    filing: Filing
    durations: OptionDurations
    edition: Edition
    rate: ProductRate
    assessment: Assessment | None

    @property
    def editions(self) -> list[Edition]:
        """The filing's, then those of the cohort's issue year."""
        return [self.edition, *(self.assessment.editions if self.assessment else ())]

    @property
    def measures(self) -> dict[str, CashFlows]:
        """The cash flows behind D1, D2 and, with a cohort, D3."""
        flows = {"d1": self.filing.d1, "d2": self.filing.d2}
        return flows | {"d3": self.assessment.flows} if self.assessment else flows

    @cached_property
    def margin(self) -> Margin:
        return margin_of(self.filing, self.durations, self.edition)


@dataclass(frozen=True)
class DurationResults:
    """`filings` has every product. One that is renewed yearly has no `results`."""

    results: tuple[OptionResult, ...]
    year: int
    experience: Experience | None
    warnings: tuple[Notice, ...]
    filings: tuple[Filing, ...]

    @property
    def by_product(self) -> list[list[OptionResult]]:
        return [own for own in map(self.of, self.filings) if own]

    def of(self, filing: Filing) -> list[OptionResult]:
        return [result for result in self.results if result.filing is filing]

    @property
    def failed(self) -> bool:
        """DV is breached and D3 lowers the rate."""
        return any(result.assessment and result.assessment.fails_gate for result in self.results)

    @property
    def verdict(self) -> Verdict | None:
        """Whether D3 leaves every rate standing. It is None where no experience was given."""
        if self.experience is None:
            return None
        assessments = [result.assessment for result in self.results if result.assessment]
        applied = sum(one.deviation.exemption is None for one in assessments)
        tested = f"DV and D3 were tested for {counted(applied, 'payment period')} under review."
        failure = None
        if self.failed:
            is_known = all(one.rate_falls for one in assessments if one.fails_gate)
            finding = (
                "lowers the rate" if is_known else "shortens the bucket; the rates of the issue year need --edition"
            )
            failure = f"DV is breached and D3 {finding}."
        return Verdict(tested, failure, self.warnings)

    @property
    def unreviewed(self) -> list[Spec]:
        """The products that the lapse review applies to, and that have no rows of experience."""
        untested = (filing for filing in self.filings if not any(result.assessment for result in self.of(filing)))
        return [filing.spec for filing in untested if not review_exemption(filing.spec)]


@dataclass(frozen=True)
class CohortReview:
    """`assessments` has one entry per option, for a breach of a product whose spec was given."""

    deviation: Deviation
    assessments: tuple[Assessment, ...]


@dataclass(frozen=True)
class LapseReview:
    cohorts: tuple[CohortReview, ...]
    warnings: tuple[Notice, ...]

    @property
    def failed(self) -> bool:
        """A reviewed cohort fails the 14% test or the 70% test."""
        return any(cohort.deviation.failed for cohort in self.cohorts)

    @property
    def verdict(self) -> Verdict:
        reviewed = sum(cohort.deviation.exemption is None for cohort in self.cohorts)
        tested = f"The 14% and 70% tests were applied to {reviewed:,} of {counted(len(self.cohorts), 'cohort')}."
        tested += " The rest are outside the review." if reviewed < len(self.cohorts) else ""
        failure = "A cohort's DV is above 14%, or its early persistency is below 70%."
        return Verdict(tested, failure if self.failed else None, self.warnings)


def durations_of(
    specs: list[Spec],
    editions: Editions,
    dates: IssueDates,
    experience: Experience | None,
    issue_year: int | None,
    later: Later,
) -> DurationResults:
    warnings = [*experience.notices, *experience.unmatched(specs)] if experience else []
    results, filings = [], []
    year = dates.year
    for spec in specs:
        filings.append(filing := file_product(spec))
        if spec.renews_to:
            warnings += [*filing.warnings, spec.not_for_renewals("no duration, reserve rate or lapse review applies")]
            continue
        edition = editions.require(dates, spec.currency, str(spec.path))
        for durations in filing.options:
            filing.require_duration(durations.option)
        warnings += [*filing.warnings, *lapse_pricing_warnings(filing, edition), *caveats(edition)]
        cohorts = _one_issue_year(experience, spec, issue_year) if experience else {}
        for durations in filing.options:
            cohort = cohorts.get(durations.option.key)
            assessment = assess(filing, cohort, editions, year, later) if cohort else None
            warnings += assessment.warnings if assessment else ()
            results.append(OptionResult(filing, durations, edition, filing.rate(durations.option, edition), assessment))
    editions.refuse_unused(edition for result in results for edition in result.editions)
    return DurationResults(tuple(results), year, experience, tuple(dict.fromkeys(warnings)), tuple(filings))


def _one_issue_year(experience: Experience, spec: Spec, issue_year: int | None) -> dict[str, Cohort]:
    cohorts = experience.of(spec)
    years = sorted({cohort.issue_year for cohort in cohorts if cohort.issue_year})
    if (issue_year is None and len(years) > 1) or (issue_year and years and issue_year not in years):
        raise InputError(
            str(experience.path),
            f"{spec.name} has cohorts issued in {first_few(years, 12)}" + (f", not {issue_year}" if issue_year else ""),
            "Choose one with --issue-year.",
        )
    chosen = [cohort for cohort in cohorts if issue_year is None or cohort.issue_year in (None, issue_year)]
    return {
        cohort.option_in(spec).key: replace(cohort, issue_year=cohort.issue_year or issue_year) for cohort in chosen
    }


def review_of(experience: Experience, specs: list[Spec], editions: Editions, later: Later) -> LapseReview:
    named = by_name(specs)
    warnings = [*experience.notices, *experience.unmatched(specs)]
    filings = {name: file_product(spec) for name, spec in named.items()}
    by_option = {name: experience.of(spec) for name, spec in named.items()}
    reviews = []
    for cohort in experience.cohorts:
        matching = [spec for name, spec in named.items() if cohort.product in (None, name)]
        if not matching:
            reviews.append(CohortReview(measure(cohort), ()))
        for spec in matching:
            tied = [one for one in by_option[spec.name] if one.place == cohort.place]
            deviations = [measure(one, spec) for one in tied]
            assessments = [
                assess(filings[spec.name], one, editions, editions.default_year, later)
                if deviation.breached and not spec.renews_to
                else None
                for one, deviation in zip(tied, deviations, strict=True)
            ]
            reviews += _merged(deviations, assessments, cohort.ppp)
            warnings += [spec.not_for_renewals("the lapse review does not apply")] if spec.renews_to else []
            warnings += filings[spec.name].warnings
    warnings += [warning for review in reviews for warning in review.deviation.warnings]
    warnings += [warning for review in reviews for one in review.assessments for warning in one.warnings]
    return LapseReview(tuple(reviews), tuple(dict.fromkeys(warnings)))


def _merged(deviations: list[Deviation], assessments: list[Assessment | None], ppp: str | None) -> list[CohortReview]:
    """Return one review for rows that apply to every option, or one for each where their filed lapse rates differ."""
    if len({deviation.rows for deviation in deviations}) != 1:
        pairs = zip(deviations, assessments, strict=True)
        return [CohortReview(deviation, (one,) if one else ()) for deviation, one in pairs]
    shared = replace(deviations[0], cohort=replace(deviations[0].cohort, ppp=ppp))
    return [CohortReview(shared, tuple(filter(None, assessments)))]
