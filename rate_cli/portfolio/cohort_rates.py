"""The reserve rates of a product's issue year, before and after D3."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from rate_cli.errors import InputError, first_few, no_effect
from rate_cli.experience.assessment import AS_FILED, Assessment, Later, assess
from rate_cli.experience.cohorts import Cohort, Experience
from rate_cli.experience.deviation import Deviation, exemption_of, measure
from rate_cli.filing.product_filing import Filing, file_product
from rate_cli.filing.product_rate import ProductRate, RateBand
from rate_cli.notices import Notice
from rate_cli.portfolio.given_rates import GivenRate, GivenRates
from rate_cli.products.clauses import PppOption
from rate_cli.products.spec import Spec
from rate_cli.rates.editions import Edition, Editions

GIVEN = "--rate"
# Article 4 of 保險業各種準備金提存辦法: from this year the reserve is on IFRS 17, and no table has been issued.
IFRS_17_YEAR = 2026

CohortOption = tuple[str, int, str]
"""A product, an issue year and an option's key."""


def why_no_rate(issue_year: int) -> str:
    """Return why policies of this issue year that are in force have no reserve."""
    is_on_ifrs_17 = issue_year >= IFRS_17_YEAR
    return "none, as " + ("reserves from 2026 are on IFRS 17" if is_on_ifrs_17 else "the product has its own rules")


@dataclass(frozen=True)
class TopUp:
    """Point 6(4), or 7(4) for CNY: a breach whose D3 picks the bucket, and the same with later years as filed."""

    assessment: Assessment
    as_filed: Assessment


@dataclass(frozen=True)
class OptionRates:
    """One payment period's rates, for policies issued under one edition. `edition` is None for a rate given.

    `given` has the user's rates that stand in for a table, and so must not cover periods that the table rates apart.
    """

    filed: ProductRate
    after_d3: ProductRate
    if_as_filed: ProductRate
    edition: Edition | None
    given: tuple[GivenRate, ...]

    @property
    def source(self) -> str:
        return self.edition.label if self.edition else GIVEN


class NoRateError(Exception):
    """A fault of the policies that need the rate, and of no others."""

    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(cause, fix)
        self.cause, self.fix = cause, fix


def _flat(option: PppOption, bucket: int, rate: float, payout: float | None = None) -> ProductRate:
    band = RateBand(option.issue_ages[0], option.issue_ages[-1], rate, "", rate, 0, False)
    return ProductRate(bucket, (band,), payout)


class RateFinder:
    """Never borrows another year's table: before 2026, a year with no edition needs a rate from the user."""

    def __init__(self, editions: Editions, given: GivenRates, given_d3: GivenRates, later: Later) -> None:
        self.editions, self.later = editions, later
        self.experience: Experience | None = None
        self._given, self._given_d3 = given, given_d3
        self._filings: dict[str, Filing] = {}
        self._cohorts: dict[str, dict[tuple[int | None, str | None], Cohort]] = {}
        self.deviations: dict[CohortOption, Deviation | None] = {}
        self._top_ups: dict[CohortOption, TopUp | None] = {}
        self._rates: dict[tuple[str, date, str], OptionRates | None] = {}
        self.warnings: dict[Notice, None] = {}

    def afresh(self) -> "RateFinder":
        """With the same sources, and nothing yet worked out from them."""
        finder = RateFinder(self.editions, self._given, self._given_d3, self.later)
        finder.experience = self.experience
        return finder

    def use(self, experience: Experience, day: date) -> None:
        """As much of it as could be known on the day. This comes before any rate is asked for."""
        if undated := [cohort for cohort in experience.cohorts if cohort.issue_year is None]:
            raise InputError(undated[0].place, "the rows have no issue year", "Add an issue_year column.")
        self.experience = experience.known_on(day)
        self.warn(*self.experience.notices)

    def refuse_unused(self, issue_years: Collection[int], currencies: Collection[str]) -> None:
        """Refuse --rate, --d3-rate or --edition where nothing that it gives is for a policy of the file."""
        self._given.refuse_unused(issue_years)
        self._given_d3.refuse_unused(issue_years)
        if self.editions.named and issue_years:
            tables = (edition for year in issue_years for edition in self.editions.in_year(year))
            if {edition.path for edition in tables if edition.currency in currencies}.isdisjoint(self.editions.named):
                fix = f"The file's issue years are {first_few(sorted(issue_years), 12)}. Correct it, or leave it out."
                why = "no policy has its year and its currency"
                raise no_effect(f"--edition {self.editions.named[0]}", why, fix)

    def warn(self, *warnings: Notice) -> None:
        self.warnings |= dict.fromkeys(warnings)

    def filing(self, spec: Spec) -> Filing:
        if spec.name not in self._filings:
            self._filings[spec.name] = file_product(spec)
            self.warn(*self._filings[spec.name].warnings)
        return self._filings[spec.name]

    def cohort(self, spec: Spec, issue_year: int, option: PppOption) -> Cohort | None:
        if spec.name not in self._cohorts:
            cohorts = self.experience.of(spec) if self.experience else []
            self._cohorts[spec.name] = {(cohort.issue_year, cohort.option_in(spec).key): cohort for cohort in cohorts}
        return self._cohorts[spec.name].get((issue_year, option.key))

    def deviation(self, spec: Spec, issue_year: int, option: PppOption) -> Deviation | None:
        key = (spec.name, issue_year, option.key)
        if key not in self.deviations:
            cohort = self.cohort(spec, issue_year, option)
            if cohort and not (cohort.expected_lapse or spec.states_lapses) and exemption_of(cohort, spec):
                cohort = None  # It has nothing to be measured against, and the review does not ask for that.
            self.deviations[key] = measure(cohort, spec) if cohort else None
        return self.deviations[key]

    def period_starts(self, currency: str, years: range) -> list[date]:
        """The first day of each year, and of each edition that starts later in one."""
        later = (edition.start for year in years for edition in self.editions.of_year(year, currency))
        return sorted({*(date(year, 1, 1) for year in years), *later})

    def top_up(self, spec: Spec, issue_year: int, option: PppOption) -> TopUp | None:
        key = (spec.name, issue_year, option.key)
        if key not in self._top_ups:
            self._top_ups[key] = None
            if deviation := self.deviation(spec, issue_year, option):
                self.warn(*deviation.warnings)
                if deviation.calls_for_d3:
                    chosen, as_filed = (
                        assess(self.filing(spec), deviation.cohort, self.editions, issue_year, later)
                        for later in (self.later, AS_FILED)
                    )
                    # Reported editions get one warning for the whole book.
                    self.warn(*(each for each in chosen.warnings if each.kind != "edition_reported"))
                    self._top_ups[key] = TopUp(chosen, as_filed)
        return self._top_ups[key]

    def rates(self, spec: Spec, start: date, option: PppOption) -> OptionRates | None:
        """For policies issued in the period from `start`. None where they have no reserve on this basis."""
        key = (spec.name, start, option.key)
        if key not in self._rates:
            self._rates[key] = self._find(self.filing(spec), start, option)
        return self._rates[key]

    def _find(self, filing: Filing, start: date, option: PppOption) -> OptionRates | None:
        spec, year = filing.spec, start.year
        if spec.renews_to:
            self.deviation(spec, year, option)
            return None
        begun = [edition for edition in self.editions.of_year(year, spec.currency) if edition.start <= start]
        edition = begun[-1] if begun else None
        if given := self._given.of(spec, year, option):
            if given.rate > min(spec.pricing_rate, spec.payout_pricing_rate):
                cap = "pricing rate. Once the annuity pays, that is its payout rate" if spec.account else "pricing rate"
                self.warn(Notice("given_rate_capped", product=spec.name, year=year, cap=cap))
            payout = min(given.rate, spec.payout_pricing_rate) if spec.account else None
            filed = _flat(option, filing.of(option).bucket, min(given.rate, spec.pricing_rate), payout)
        elif spec.has_own_reserve_rules:
            return None
        elif edition:
            filed = filing.rate(option, edition)
        elif year >= IFRS_17_YEAR:
            return None
        else:
            fix = f"Give --edition FILE, or --rate {year}=RATE, or --rate {year}/{option.label}=RATE."
            raise NoRateError(f"there is no {spec.currency} edition for issue year {year}", fix)
        after = as_filed = filed
        used = [given]
        if top_up := self.top_up(spec, year, option):
            lowered = self._after_d3(top_up.assessment, filed, edition, top_up.assessment.bucket)
            if lowered is None:
                raise NoRateError(
                    f"D3 moves {spec.name}, PPP {option.key}, to another bucket, and {year} has no edition",
                    f"Give --edition FILE, or that bucket's rate with --d3-rate {year}/{option.label}=RATE.",
                )
            after = lowered
            used.append(self._given_d3.of(spec, year, option) if after is not filed else None)
            # With later lapses as filed, D3 may pick a bucket whose rate is not known. The rate above then stands in.
            as_filed = self._after_d3(top_up.as_filed, filed, edition, top_up.assessment.bucket) or lowered
        for_a_table = tuple(filter(None, used)) if year < IFRS_17_YEAR and not spec.has_own_reserve_rules else ()
        return OptionRates(filed, after, as_filed, edition if given is None else None, for_a_table)

    def _after_d3(
        self, assessment: Assessment, filed: ProductRate, edition: Edition | None, given_bucket: int
    ) -> ProductRate | None:
        """`given_bucket` is the one that --d3-rate is for."""
        filing, option, bucket = assessment.filing, assessment.durations.option, assessment.bucket
        if bucket == assessment.durations.bucket:
            return filed
        given = self._given_d3.of(filing.spec, assessment.issue_year, option)
        if given is not None and bucket == given_bucket:
            return filed.no_higher_than(_flat(option, bucket, given.rate))
        if edition is None:
            return None
        return filed.no_higher_than(filing.rate(option, edition).no_higher_than(filing.rate(option, edition, bucket)))
