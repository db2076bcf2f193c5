"""Checking a spec by running it at every age, sex and payment period."""

from dataclasses import dataclass
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.products.spec import Spec
from rate_cli.rates.editions import Edition
from rate_cli.valuation.cells import select_cells
from rate_cli.valuation.durations import d3_flows
from rate_cli.valuation.filing import file_product
from rate_cli.valuation.pricing import price
from rate_cli.valuation.rate_book import pricing_warnings


@dataclass(frozen=True)
class SpecCheck:
    path: Path
    product: str | None = None
    cells: int = 0
    warnings: tuple[str, ...] = ()
    error: InputError | None = None


@dataclass(frozen=True)
class SpecChecks:
    specs: tuple[SpecCheck, ...]

    @property
    def errors(self) -> list[InputError]:
        return [check.error for check in self.specs if check.error]


def check_spec(spec: Spec, edition: Edition) -> SpecCheck:
    filing = file_product(spec)
    for option in spec.options:
        filing.rate(option, edition)
    priced = price(select_cells(spec))
    d3_flows(priced, priced.projection.filed_lapse)  # This reaches every schedule that pricing does not.
    for schedule in (spec.expenses.commission, spec.expenses.fixed):
        priced.cells.evaluate(schedule, priced.cells.live)
    unpaid = [
        f"{benefit.place}: the benefit '{benefit.name}' is never paid; check its ages, years and amount."
        for benefit in spec.benefits
        if not any((p.amount * p.chance).any() for p in priced.all_payments if p.benefit is benefit)
    ]
    return SpecCheck(spec.path, spec.name, len(priced.cells), (*filing.warnings, *pricing_warnings(priced), *unpaid))
