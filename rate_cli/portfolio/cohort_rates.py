"""The reserve rates of a product's issue year, before and after D3."""

from collections.abc import Mapping
from dataclasses import dataclass

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.experience.assessment import assess
from rate_cli.experience.cohorts import Experience
from rate_cli.products.spec import PppOption, Spec
from rate_cli.rates.editions import Editions
from rate_cli.reading.vocabulary import parse_ppp
from rate_cli.units import Rate, parse_rate, parse_year
from rate_cli.valuation.filing import Filing, file_product
from rate_cli.valuation.product_rate import ProductRate, RateBand

GIVEN = "--rate"


@dataclass(frozen=True)
class CohortRates:
    """One rate per option of the spec, in its order."""

    filed: tuple[ProductRate, ...]
    after_d3: tuple[ProductRate, ...]


class GivenRates:
    """Rates from the user, keyed `2021`, `Name:2021` for one product, and either with `/20` for one PPP."""

    def __init__(self, rates: Mapping[str, Rate], specs: Mapping[str, Spec], flag: str) -> None:
        self._rates = {}
        for key, rate in rates.items():
            name, _, cohort = str(key).rpartition(":")
            year, _, ppp = cohort.partition("/")
            if name and name not in specs:
                raise InputError(flag, f"no spec is named {quoted(name)}", suggest(name, specs))
            label = ppp and parse_ppp(ppp, flag)
            if label and not any(o.label == label for s in specs.values() if name in ("", s.name) for o in s.options):
                raise InputError(flag, f"no such spec has the payment period {label}", "Write it as `duration` does.")
            self._rates[name, parse_year(year, flag), label] = parse_rate(rate, flag)

    def of(self, spec: Spec, issue_year: int, option: PppOption) -> float | None:
        keys = ((name, issue_year, label) for name in (spec.name, "") for label in (option.label, ""))
        return next((self._rates[key] for key in keys if key in self._rates), None)


def _flat(option: PppOption, bucket: int, rate: float) -> ProductRate:
    return ProductRate(bucket, (RateBand(option.issue_ages[0], option.issue_ages[-1], rate, "", rate, 0, False),), None)


class RateFinder:
    """Never borrows another year's table: a year with no edition needs a rate from the user."""

    def __init__(
        self,
        editions: Editions,
        given: GivenRates,
        given_d3: GivenRates,
        experience: Experience | None,
        later: list[float] | None,
    ) -> None:
        self._editions, self._given, self._given_d3, self._experience, self._later = (
            editions,
            given,
            given_d3,
            experience,
            later,
        )
        self._filings: dict[str, Filing] = {}
        self.sources: dict[tuple[str, int], str] = {}
        self.warnings: list[str] = []
        if experience and (undated := [cohort for cohort in experience.cohorts if cohort.issue_year is None]):
            raise InputError(undated[0].place, "the rows have no issue year", "Add an issue_year column.")

    def __call__(self, spec: Spec, issue_year: int) -> CohortRates:
        if spec.name not in self._filings:
            self._filings[spec.name] = file_product(spec)
            self.warnings += self._filings[spec.name].warnings
        filing = self._filings[spec.name]
        filed, sources = zip(*(self._filed(filing, option, issue_year) for option in spec.options), strict=True)
        self.sources[spec.name, issue_year] = " and ".join(sorted(set(sources)))
        after = [
            self._after_d3(filing, option, issue_year, rate) for option, rate in zip(spec.options, filed, strict=True)
        ]
        return CohortRates(tuple(filed), tuple(after))

    def _filed(self, filing: Filing, option: PppOption, issue_year: int) -> tuple[ProductRate, str]:
        spec = filing.spec
        if (given := self._given.of(spec, issue_year, option)) is not None:
            if given > spec.pricing_rate:
                self.warnings.append(f"{spec.name}, {issue_year}: --rate is capped at the pricing rate.")
            return _flat(option, filing.of(option).bucket, min(given, spec.pricing_rate)), GIVEN
        if edition := self._editions.find(issue_year, spec.currency):
            return filing.rate(option, edition), edition.label
        fix = f"Give --edition FILE, or --rate {issue_year}=RATE, or --rate {issue_year}/{option.label}=RATE."
        raise InputError("", f"there is no {spec.currency} edition for issue year {issue_year}", fix)

    def _after_d3(self, filing: Filing, option: PppOption, issue_year: int, filed: ProductRate) -> ProductRate:
        spec = filing.spec
        cohorts = self._experience.of(spec) if self._experience else []
        cohort = next((c for c in cohorts if (c.issue_year, c.ppp) == (issue_year, option.label)), None)
        if cohort is None:
            return filed
        assessment = assess(filing, cohort, self._editions, issue_year, self._later)
        self.warnings += assessment.deviation.warnings
        if not assessment.applies or assessment.bucket == assessment.durations.bucket:
            return filed
        given = self._given_d3.of(spec, issue_year, option)
        lower = _flat(option, assessment.bucket, given) if given is not None else assessment.new_rate
        if lower is None:
            raise InputError(
                "",
                f"D3 moves {spec.name}, PPP {option.label}, to another bucket, and {issue_year} has no edition",
                f"Give --edition FILE, or that bucket's rate with --d3-rate {issue_year}=RATE.",
            )
        return filed.no_higher_than(lower)
