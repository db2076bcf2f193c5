"""What goes into a product's filing: D1, D2 and D for each payment period."""

from dataclasses import dataclass
from functools import cached_property

from rate_cli.errors import InputError
from rate_cli.filing.durations import CashFlows, d1_flows, d2_flows, governing_duration
from rate_cli.filing.product_rate import ProductRate, product_rate
from rate_cli.filing.protection import check_protection
from rate_cli.filing.rule_checks import RuleCheck, check_rules
from rate_cli.notices import Notice
from rate_cli.products.clauses import OWN_RESERVE_RULE_KINDS, PppOption
from rate_cli.products.spec import Spec
from rate_cli.rates.buckets import bucket_of
from rate_cli.rates.editions import Edition
from rate_cli.valuation.cells import Cells, representative_cells, select_cells
from rate_cli.valuation.pricing import Priced, price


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
    """A product that is renewed yearly has no `options`, as no duration or rate applies to it."""

    spec: Spec
    priced: Priced
    d1: CashFlows
    d2: CashFlows
    options: tuple[OptionDurations, ...]
    doubts: tuple[Notice, ...]

    def of(self, option: PppOption) -> OptionDurations:
        return next(found for found in self.options if found.option is option)

    def rate(self, option: PppOption, edition: Edition, bucket: int | None = None) -> ProductRate:
        bucket = self.of(option).bucket if bucket is None else bucket
        key = (option, bucket, edition.long_pay, edition.uplift)
        if key not in self._rates:
            self._rates[key] = product_rate(self.spec, option, bucket, edition)
        return self._rates[key]

    def rates(self, edition: Edition, cells: Cells) -> dict[str, ProductRate]:
        """By the key of each option that the cells have."""
        held = {cell.option.key for cell in cells.each}
        return {each.option.key: self.rate(each.option, edition) for each in self.options if each.option.key in held}

    @cached_property
    def _rates(self) -> dict[object, ProductRate]:
        """Those found so far: every cohort of a book asks for the same few."""
        return {}

    @cached_property
    def _tested(self) -> Priced:
        """Every cell. A spec whose tables cover only the representative cells is tested at those."""
        try:
            return price(select_cells(self.spec))
        except InputError:
            return self.priced

    @cached_property
    def rules(self) -> tuple[RuleCheck, ...]:
        from rate_cli.filing.size_bands import check_rules_in_bands  # Only a filing pack asks for the rules.

        try:
            return check_rules_in_bands(self._tested)
        except InputError:
            return check_rules(self.priced)

    @cached_property
    def new_product_rules(self) -> tuple[RuleCheck, ...]:
        from rate_cli.filing.new_product import check_new_product

        return check_new_product(self.priced if self.rules_are_sampled else self._tested)

    @property
    def rules_are_sampled(self) -> bool:
        return self.rules[0].cells is self.priced.cells

    @property
    def warnings(self) -> list[Notice]:
        spec = self.spec
        warnings = [*spec.notices, *self.priced.notices, *self.doubts]
        if spec.kind in OWN_RESERVE_RULE_KINDS:
            wording = "{product}: {kind} has reserve rules of its own, which are not applied here."
            warnings.append(Notice("own_reserve_rules", wording, product=spec.name, kind=spec.kind))
        return warnings


def file_product(spec: Spec) -> Filing:
    """Point 3, with the annex's mean over both sexes at ages 5, 35 and 65 for each payment period."""
    doubts = check_protection(spec)
    priced = price(representative_cells(spec))
    first, second = d1_flows(priced), d2_flows(priced)
    options = []
    for option in () if spec.renews_to else spec.options:
        rows = priced.cells.rows_of(option)
        d1, d2 = first.mean_duration(rows), second.mean_duration(rows)
        options.append(OptionDurations(option, rows, d1, d2, *governing_duration(d1, d2, spec.exempt_from_review)))
    return Filing(spec, priced, first, second, tuple(options), tuple(doubts))
