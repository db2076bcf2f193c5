"""The filing rules on a priced product: the death-benefit corridor, and the floor on cash values."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.products.filing_rules import FilingRule, filing_rules
from rate_cli.products.spec import ANNUITY_KINDS
from rate_cli.valuation.cells import Cell, Cells
from rate_cli.valuation.pricing import Priced

CORRIDOR_FROM_AGE = 16
_NOISE = 1e-9
_FINDINGS = {
    "corridor": "the death benefit is below the corridor, its least ratio to the policy value",
    "article_119": "the cash value is below the legal floor of three quarters of the policy value (article 119)",
}


@dataclass(frozen=True)
class Failure:
    """One cell's failing policy years, and its largest shortfall, for the spec's sum assured."""

    cell: Cell
    years: tuple[int, ...]
    shortfall: float
    worst_year: int


@dataclass(frozen=True)
class RuleCheck:
    """`shortfall` is by (cell, year), and zero where the rule is met or does not apply."""

    rule: FilingRule
    applies: bool
    cells: Cells
    shortfall: Floats

    @property
    def failed(self) -> bool:
        return bool(self.shortfall.any())

    @cached_property
    def failures(self) -> list[Failure]:
        return [
            Failure(cell, tuple((np.flatnonzero(short) + 1).tolist()), float(short.max()), int(short.argmax()) + 1)
            for cell, short in zip(self.cells.each, self.shortfall, strict=True)
            if short.any()
        ]

    @property
    def warning(self) -> str:
        largest = self.shortfall.max()
        return (
            f"{self.cells.spec.name}: {_FINDINGS[self.rule.name]}, in {len(self.failures)} of {len(self.cells)} cells;"
            f" by up to {largest:,.2f}, for {self.cells.describe_first(self.shortfall == largest)}."
            f" Source: {self.rule.source}."
        )


def check_rules(priced: Priced) -> tuple[RuleCheck, ...]:
    cells, spec, projection = priced.cells, priced.cells.spec, priced.projection

    def check(name: str, amount: Floats, value: Floats, tested: Flags, *, exempt: bool = False) -> RuleCheck:
        rule = filing_rules()[name]
        applies = spec.kind in rule.kinds and not exempt
        short = cells.evaluate(rule.ratio, cells.live) * value - amount
        noise = _NOISE * np.maximum(cells.sum_assured, value)
        return RuleCheck(rule, applies, cells, np.where(tested & applies & (short > noise), short, 0.0))

    # The rule does not say when in the year it is tested, so a benefit passes on either value.
    lesser_value = np.minimum(priced.policy_value, priced.names["opening_policy_value"])
    adult = cells.live & (cells.age >= CORRIDOR_FROM_AGE)
    may_surrender = projection.may_lapse & ~(projection.payout_phase & (spec.kind in ANNUITY_KINDS))
    return (
        check("corridor", priced.due_on("death"), lesser_value, adult, exempt=spec.government_scheme),
        check("article_119", priced.cash_value, priced.policy_value, may_surrender),
    )
