"""Checking a spec by running it at every age, sex and payment period."""

from dataclasses import dataclass, replace
from pathlib import Path

from rate_cli.errors import InputError, counted, first_few
from rate_cli.filing.durations import d3_flows
from rate_cli.filing.new_product import check_new_product
from rate_cli.filing.product_filing import file_product
from rate_cli.filing.product_rate import reserves_at
from rate_cli.filing.rate_book import pricing_warnings
from rate_cli.filing.rule_checks import RuleCheck
from rate_cli.filing.size_bands import check_rules_in_bands
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.rates.editions import Edition, caveats
from rate_cli.valuation.cells import select_cells
from rate_cli.valuation.expenses import incurred
from rate_cli.valuation.payments import Payment
from rate_cli.valuation.pricing import price
from rate_cli.verdicts import Verdict

_FAILURE = "A spec fails a filing rule."


@dataclass(frozen=True)
class SpecCheck:
    path: Path
    product: str | None = None
    cells: int = 0
    warnings: tuple[Notice, ...] = ()
    error: InputError | None = None
    rules: tuple[RuleCheck, ...] = ()

    @property
    def fails_a_rule(self) -> bool:
        return any(rule.failed for rule in self.rules)

    @property
    def for_actuary(self) -> list[RuleCheck]:
        """The findings that the spec cannot settle."""
        return [rule for rule in self.rules if rule.for_actuary]

    @property
    def rules_passed(self) -> bool | None:
        """True or false, or None where the spec does not run or its test is undecided."""
        return None if self.error else Verdict("", _FAILURE if self.fails_a_rule else None, self.warnings).passed


@dataclass(frozen=True)
class SpecChecks:
    specs: tuple[SpecCheck, ...]
    new_product: bool = False

    @property
    def errors(self) -> list[InputError]:
        return [check.error for check in self.specs if check.error]

    @property
    def failed(self) -> bool:
        """A spec that runs fails a filing rule."""
        return any(check.fails_a_rule for check in self.specs)

    @property
    def verdict(self) -> Verdict | None:
        """Whether every spec meets the filing rules. It is None where a spec does not run."""
        if self.errors:
            return None
        warnings = tuple(warning for check in self.specs for warning in check.warnings)
        return Verdict(self._tested, _FAILURE if self.failed else None, warnings)

    @property
    def _tested(self) -> str:
        covered = [check for check in self.specs if any(rule.applies for rule in check.rules)]
        rules = "The filing rules and the rules for a new product" if self.new_product else "The filing rules"
        cells = counted(sum(check.cells for check in covered), "cell")
        sentences = [f"{rules} were tested in {cells}."] if covered else []
        if len(covered) < len(self.specs):
            others = (check.product for check in self.specs if not any(rule.applies for rule in check.rules))
            sentences.append(f"No filing rule covers {first_few(others)}.")
        if questions := sum(len(check.for_actuary) for check in self.specs):
            sentences.append(f"The verdict leaves out {counted(questions, 'finding')} that the actuary must settle.")
        return " ".join(sentences)


def _is_ever_paid(payment: Payment) -> bool:
    # A maturity benefit that nobody lives to get still sets the last policy value. A surrender has no chance yet.
    if payment.benefit.event in ("maturity", "surrender"):
        return bool(payment.amount.any())
    return bool((payment.amount * payment.chance).any())


def check_spec(spec: Spec, edition: Edition, *, new_product: bool = False) -> SpecCheck:
    filing = file_product(spec)
    if spec.bonus and spec.bonus.on_additions is None:
        spec = replace(spec, bonus=replace(spec.bonus, on_additions=False))  # No check rests on what additions earn.
    cells = select_cells(spec)
    rates = filing.rates(edition, cells, only_known=True)
    priced = price(cells)
    # These are run only for their errors: they evaluate the schedules that pricing does not.
    d3_flows(priced, priced.projection.filed_lapse)
    for expense in spec.expenses:
        incurred(expense, priced.projection, priced.paid_premium, 1.0)
    paid = [payment for payment in priced.all_payments if _is_ever_paid(payment)]
    warnings = [*filing.warnings, *caveats(edition), *pricing_warnings(priced, reserves_at(priced, rates))]
    for benefit in spec.benefits:
        if not any(payment.benefit is benefit for payment in paid):
            warnings.append(Notice("benefit_never_paid", place=benefit.place, benefit=benefit.name))
    if priced.bonuses and not priced.bonuses.declared.any():
        warnings.append(Notice("bonus_never_declared", place=priced.bonuses.terms.place))
    rules = check_rules_in_bands(priced) + (check_new_product(priced) if new_product else ())
    if new_product:
        warnings = [warning for warning in warnings if warning.kind not in ("gross_below_net", "paid_below_net")]
    warnings += [warning for rule in rules for warning in rule.warnings]
    return SpecCheck(spec.path, spec.name, len(priced.cells), tuple(dict.fromkeys(warnings)), rules=rules)
