"""What goes into a product's filing: D1, D2 and D for each payment period."""

from dataclasses import dataclass, replace
from functools import cached_property

from rate_cli.errors import InputError
from rate_cli.filing.durations import D1_D2_LIMIT, CashFlows, d1_flows, d2_flows, governing_duration
from rate_cli.filing.exemptions import FIRST_TESTED_DESIGN, duration_test_exemption
from rate_cli.filing.product_rate import ProductRate, product_rate
from rate_cli.filing.protection import Protection, protection_of
from rate_cli.filing.rule_checks import RuleCheck, check_rules
from rate_cli.notices import Notice
from rate_cli.products.clauses import OWN_RESERVE_RULE_KINDS, PppOption
from rate_cli.products.spec import Spec
from rate_cli.rates.buckets import BUCKETS, bucket_of
from rate_cli.rates.editions import Edition
from rate_cli.units import figure, percent
from rate_cli.valuation.cells import Cells, representative_cells, select_cells
from rate_cli.valuation.pricing import Priced, price

LAST_TABLE_YEAR = 2025


@dataclass(frozen=True)
class OptionDurations:
    """`rows` are this option's cells in the filing's arrays. `chosen` says whether D is D1 or D2."""

    option: PppOption
    rows: list[int]
    d1: float
    d2: float
    d: float
    chosen: str

    @property
    def bucket(self) -> int:
        return bucket_of(self.d)


@dataclass(frozen=True, eq=False)
class Filing:
    """A product's durations. One that is renewed yearly has no `options`, as no duration or rate applies to it.

    `exemption` says why the D1 - D2 test does not apply, if it does not.
    """

    spec: Spec
    priced: Priced
    d1: CashFlows
    d2: CashFlows
    options: tuple[OptionDurations, ...]
    protection: Protection
    exemption: str | None

    def of(self, option: PppOption) -> OptionDurations:
        return next(found for found in self.options if found.option is option)

    def rate(self, option: PppOption, edition: Edition, bucket: int | None = None) -> ProductRate:
        """Return the option's rate in a bucket, which by default is that of D."""
        if bucket is None:
            bucket = self.of(option).bucket
            self._require_design_year(option, edition)
            if self.rate_needs_lapses(option, edition):
                raise self.missing_lapses("the reserve rate")
        key = (option, bucket, edition.long_pay, edition.uplift)
        if key not in self._rates:
            self._rates[key] = product_rate(self.spec, option, bucket, edition)
        return self._rates[key]

    def rates(self, edition: Edition, cells: Cells, *, only_known: bool = False) -> dict[str, ProductRate]:
        """Return the rate of each option that the cells have, by its key.

        With `only_known`, an option whose rate needs the spec's missing lapse rates is left out, and not refused.
        """
        held = {cell.option.key for cell in cells.each}
        return {
            each.option.key: self.rate(each.option, edition)
            for each in self.options
            if each.option.key in held and not (only_known and self.rate_needs_lapses(each.option, edition))
        }

    def duration_needs_lapses(self, option: PppOption) -> bool:
        """Return whether the spec gives no lapse rates, and some rates would change D."""
        if self.spec.states_lapses or not self.priced.projection.may_lapse[self.of(option).rows].any():
            return False
        return self.spec.lapse_in_pricing or (not self.exemption and self.of(option).d1 > D1_D2_LIMIT)

    def rate_needs_lapses(self, option: PppOption, edition: Edition) -> bool:
        """Return whether the spec gives no lapse rates, and some rates would change the reserve rate."""
        if not self.duration_needs_lapses(option):
            return False
        own = self.of(option)
        longest = len(BUCKETS) - 1 if self.spec.lapse_in_pricing else bucket_of(own.d1 - D1_D2_LIMIT)
        return not self._same_rate(option, edition, [own.bucket, *range(longest + 1)])

    def require_duration(self, option: PppOption) -> None:
        if self.duration_needs_lapses(option):
            raise self.missing_lapses("D")

    def missing_lapses(self, result: str) -> InputError:
        return InputError(
            f"{self.spec.path}, decrements",
            f"the spec gives no lapse rates, and they could change {result}",
            "Add the filed rates under `decrements`, like `lapse: [5%, 4%, 3%]`. If there are none, write `lapse: 0`.",
        )

    def _require_design_year(self, option: PppOption, edition: Edition) -> None:
        """Refuse a year of design, stated or assumed, that is after the year in which the policies were issued."""
        own, designed = self.of(option), self.spec.designed
        # A later design has no table of its own, and is rightly set beside the last one.
        if designed and edition.year < min(designed, LAST_TABLE_YEAR):
            cause = f"the product was designed in {designed}, so it has no policies of {edition.year}"
            raise InputError(f"{self.spec.path}, designed", cause, "Correct the year of design, or the issue year.")
        is_early = edition.year < FIRST_TESTED_DESIGN
        if is_early and not self._same_rate(option, edition, [own.bucket, bucket_of(own.d1)]):
            raise InputError(
                f"{self.spec.path}, designed",
                f"a product that was sold in {edition.year} was designed before {FIRST_TESTED_DESIGN}, so the"
                " D1 - D2 test does not apply, but the spec does not say so",
                f"Add its year of design, like `designed: {edition.year}`.",
            )

    def _same_rate(self, option: PppOption, edition: Edition, buckets: list[int]) -> bool:
        return len({tuple(self.rate(option, edition, bucket).every_rate) for bucket in buckets}) == 1

    @cached_property
    def _rates(self) -> dict[object, ProductRate]:
        """Those found so far: every cohort of a book asks for the same few."""
        return {}

    @cached_property
    def _tested(self) -> tuple[Priced, tuple[RuleCheck, ...], Notice | None]:
        """The cells on which the rules are tested, their findings, and a warning if those are not all the cells.

        A spec whose tables cover only the representative cells is tested at those, and then no rule is said to be met.
        """
        from rate_cli.filing.size_bands import check_rules_in_bands  # Only a filing pack asks for the rules.

        try:
            priced = price(select_cells(self.spec))
            return priced, check_rules_in_bands(priced), None
        except InputError as error:
            return (
                self.priced,
                check_rules(self.priced),
                Notice("rules_sampled", product=self.spec.name, error=str(error)),
            )

    @cached_property
    def rules(self) -> tuple[RuleCheck, ...]:
        _, checks, sampled = self._tested
        return tuple(check.leaving(sampled) for check in checks)

    @cached_property
    def new_product_rules(self) -> tuple[RuleCheck, ...]:
        from rate_cli.filing.new_product import check_new_product

        priced, _, sampled = self._tested
        return tuple(check.leaving(sampled) for check in check_new_product(priced))

    @property
    def rules_are_sampled(self) -> bool:
        return self._tested[0] is self.priced

    @property
    def warnings(self) -> list[Notice]:
        spec = self.spec
        warnings = [*spec.notices, *self.priced.notices, *self.protection.warnings]
        if spec.kind in OWN_RESERVE_RULE_KINDS:
            warnings.append(Notice("own_reserve_rules", product=spec.name, kind=spec.kind))
        return warnings


def file_product(spec: Spec) -> Filing:
    """Point 3, with the annex's mean over both sexes at ages 5, 35 and 65 for each payment period."""
    priced = price(representative_cells(spec))
    protection, exemption = protection_of(spec, priced), duration_test_exemption(spec)
    first, second = d1_flows(priced), d2_flows(priced)
    options = []
    for option in () if spec.renews_to else spec.options:
        rows = priced.cells.rows_of(option)
        d1, d2 = first.mean_duration(rows), second.mean_duration(rows)
        options.append(OptionDurations(option, rows, d1, d2, *governing_duration(d1, d2, exemption is not None)))
    return Filing(spec, priced, first, second, tuple(options), protection, exemption)


def lapse_pricing_warnings(filing: Filing, edition: Edition) -> list[Notice]:
    """Return what `lapse_in_pricing` would do to health cover with no cash value, where the spec leaves that key out.

    Such cover is nearly always priced with lapses, and then D1 counts them too.
    """
    spec = filing.spec
    unsaid = [p.name for p in spec.parts if p.kind == "health" and not (p.has_cash_value or p.states_lapse_in_pricing)]
    if not unsaid or not filing.priced.projection.filed_lapse.any():
        return []
    parts = tuple(replace(part, lapse_in_pricing=True) if part.name in unsaid else part for part in spec.parts)
    other = file_product(replace(spec, parts=parts))
    outcomes = []
    for each in other.options:
        rates = dict.fromkeys(percent(band.rate) for band in other.rate(each.option, edition).bands)
        outcomes.append(f"D1 is {figure(each.d1)} and the rate {' or '.join(rates)} for PPP {each.option.key}")
    section = "parts" if spec.has_parts else "decrements"
    return [Notice("lapse_in_pricing_unsaid", product=spec.name, outcomes="; ".join(outcomes), section=section)]
