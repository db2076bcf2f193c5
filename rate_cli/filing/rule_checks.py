"""The filing rules on a priced product: the death-benefit corridor, and the floor on cash values."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rate_cli.arrays import Flags, Floats, added
from rate_cli.errors import first_few
from rate_cli.notices import Notice
from rate_cli.products.clauses import ANNUITY_KINDS
from rate_cli.products.filing_rules import FilingRule, english_phrases, filing_rules
from rate_cli.valuation.cells import Cell, Cells
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.pricing import Priced

CORRIDOR_FROM_AGE = 16
_NOISE = 1e-9
_MISS = {"amount": "{:,.2f}", "rate": "{:.2%}", "years": "{:g} year(s)", "days": "{:g} day(s)"}


@dataclass(frozen=True)
class Failure:
    """One cell's failing policy years, and its largest shortfall, for the spec's sum assured."""

    cell: Cell
    years: tuple[int, ...]
    shortfall: float
    worst_year: int


@dataclass(frozen=True, eq=False)
class RuleCheck:
    """`found` marks the cells and years that miss the rule, and `shortfall` is by how much, or else zero.

    `about` names the benefits or factors concerned. Where several sums assured are tested, `sizes` are those that miss.
    `doubt` names a reason why the rule may not cover the product, so that a miss is for the actuary.
    `untested` is the warning that the rule could not be tested on part of the product.
    """

    rule: FilingRule
    applies: bool
    cells: Cells
    shortfall: Floats
    found: Flags
    about: tuple[str, ...] = ()
    sizes: tuple[float, ...] = ()
    doubt: str | None = None
    untested: Notice | None = None

    @classmethod
    def not_applying(cls, rule: FilingRule, cells: Cells) -> "RuleCheck":
        return cls(rule, False, cells, np.zeros(cells.live.shape), np.zeros_like(cells.live))

    @property
    def failed(self) -> bool:
        return bool(self.found.any()) and not self.for_actuary

    @property
    def for_actuary(self) -> bool:
        return bool(self.found.any() and (self.rule.for_actuary or self.doubt))

    @property
    def is_question(self) -> bool:
        """Whether it is listed with the questions for the actuary, and not with the rules that pass or fail."""
        return self.rule.for_actuary or self.for_actuary

    def leaving(self, untested: Notice | None) -> "RuleCheck":
        """Return this check with the warning that part of the product was not tested, if the rule covers it."""
        return replace(self, untested=untested) if untested and self.applies else self

    @cached_property
    def failures(self) -> list[Failure]:
        worst = np.where(self.found, self.shortfall, -1).argmax(axis=1)
        return [
            Failure(cell, tuple((np.flatnonzero(found) + 1).tolist()), float(short[year]), int(year) + 1)
            for cell, found, short, year in zip(self.cells.each, self.found, self.shortfall, worst, strict=True)
            if found.any()
        ]

    @property
    def _at_sizes(self) -> str:
        return f", at sums assured of {first_few(f'{size:,.15g}' for size in self.sizes)}" if self.sizes else ""

    @property
    def warning(self) -> Notice:
        """The warning about a rule that is missed."""
        rule, largest = self.rule, float(self.shortfall.max())
        facts = {
            "rule": rule.name,
            "product": self.cells.spec.name,
            "finding": rule.finding,
            "count": len(self.failures),
            "cells": len(self.cells),
            "shortfall": largest,
            "by": f"by up to {_MISS[rule.unit].format(largest)}," if rule.unit else "first",
            "worst": self.cells.describe_first(self.found & (self.shortfall == largest)) + self._at_sizes,
            "source": f"{rule.source}, point {rule.point}" if rule.point else rule.source,
        }
        if self.failed:
            return Notice("rule_fails", **facts)
        doubt = f" {english_phrases()[f'doubt_{self.doubt}']}" if self.doubt else ""
        return Notice("rule_for_actuary", doubt=doubt, **facts)

    @property
    def warnings(self) -> list[Notice]:
        """The warnings about a miss, and about what was not tested."""
        return [*([self.warning] if self.found.any() else []), *([self.untested] if self.untested else [])]


def check_rules(priced: Priced) -> tuple[RuleCheck, ...]:
    cells, spec, projection = priced.cells, priced.cells.spec, priced.projection

    def check(
        rule: FilingRule, short: Callable[[Floats, list[Priced]], Floats], tested: Flags, *, exempt: bool = False
    ) -> RuleCheck:
        """`short` takes the rule's ratio, and the parts of the kinds that it is for."""
        parts = [each for each in priced.each if each.part.kind in rule.kinds and not exempt and not spec.renews_to]
        if not parts:
            return RuleCheck.not_applying(rule, cells)
        shortfall = short(cells.evaluate(rule.ratio, cells.live), parts)
        noise = _NOISE * np.maximum(cells.sum_assured, priced.policy_value)
        found = tested & (shortfall > noise)
        return RuleCheck(rule, True, cells, np.where(found, shortfall, 0.0), found)

    def below_corridor(ratio: Floats, parts: list[Priced]) -> Floats:
        """人壽保險商品死亡給付對保單價值準備金之最低比率規範."""
        # The rule does not say when in the year it is tested, so a benefit passes on the opening or the closing value.
        value = added(each.policy_value for each in parts)
        first_premium = added(np.maximum(each.valuation.modified[:, :1], 0) for each in parts)
        return ratio * np.minimum(value, previous_year(value, first_premium)) - priced.due_on("death")

    def below_floor(ratio: Floats, parts: list[Priced]) -> Floats:
        """Article 119 of the Insurance Act (保險法), which article 135-4 extends to annuities not yet in payment."""
        return added(ratio * each.policy_value - each.cash_value for each in parts)

    corridor, child = filing_rules()["corridor"], cells.age < CORRIDOR_FROM_AGE
    adults = check(corridor, below_corridor, cells.live & ~child, exempt=spec.government_scheme)
    # The life association's table has no lowest age, but the law limits a child's death benefit.
    for_children = replace(corridor, name="corridor_children", for_actuary=True)
    may_surrender = projection.may_lapse & ~(projection.payout_phase & (spec.kind in ANNUITY_KINDS))
    return (
        replace(adults, doubt="wealth_management" if spec.wealth_management else None),
        check(for_children, below_corridor, cells.live & child, exempt=spec.government_scheme or not child.any()),
        check(filing_rules()["article_119"], below_floor, may_surrender),
    )
