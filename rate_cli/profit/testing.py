"""The whole profit test: the base run, its sensitivities, and the premium that reaches a target margin.

Article 9 of 保險商品銷售前程序作業準則 asks for the test and its sensitivities.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.profit.measures import Measures
from rate_cli.profit.mix_file import Mix
from rate_cli.profit.reserve_file import OwnReserve
from rate_cli.profit.yearly_profits import Assumptions, Profits, project_profits
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.premium_search import find_multiples
from rate_cli.valuation.pricing import Priced
from rate_cli.verdicts import Verdict

# item: how far it is moved each way. Interest moves by this much, and the others by this share of themselves.
SHOCKS = {"earned_rate": 0.005, "mortality_ratio": 0.1, "morbidity_ratio": 0.1, "lapse": 0.25, "expense_ratio": 0.1}

ReserveOf = Callable[[Priced], Floats]


class Sensitivity(NamedTuple):
    item: str
    change: float
    measures: Measures


class Target(NamedTuple):
    """`premiums` are each cell's first, and NaN where none reaches the margin. In a mix, all move by one multiple."""

    margin: float
    multiples: Floats
    premiums: Floats


@dataclass(frozen=True)
class ProfitTest:
    """`reserve` is policy_value, statutory or given. `rate_source` names the statutory reserve's table."""

    base: Profits
    basis: Assumptions
    reserve: str
    rate_source: str | None
    mix: Mix | None
    sensitivities: tuple[Sensitivity, ...]
    target: Target | None
    warnings: tuple[Notice, ...]
    own_reserve: OwnReserve | None = None
    fixed_cost: float | None = None

    @property
    def cells(self) -> Cells:
        return self.base.priced.cells

    @property
    def spec(self) -> Spec:
        return self.cells.spec

    @property
    def sources(self) -> list[Path]:
        """Its files, beside the spec's."""
        paths = (each.path for each in (self.basis.curve, self.mix, self.own_reserve) if each)
        return list(filter(None, (self.basis.actuals.file, *paths)))

    def overall(self, measures: Measures | None = None) -> Measures:
        """For the mean policy of the mix, or else of the cells."""
        if measures is None:
            return self._overall
        return measures.mean(self.mix.weights if self.mix else np.full(len(self.cells), 1 / len(self.cells)))

    @cached_property
    def _overall(self) -> Measures:
        """Kept, since each table would otherwise search for its rate of return again."""
        return self.overall(self.base.measures)

    @property
    def has_loss(self) -> bool:
        """A mix is judged as a whole, and otherwise each cell."""
        return bool(((self.overall() if self.mix else self.base.measures).loss > 0).any())

    @property
    def verdict(self) -> Verdict | None:
        """Whether there is no loss at issue. It is None where no curve was given."""
        if self.basis.curve is None:
            return None
        tested = f"The margin at issue was tested in {len(self.cells):,} of the cells."
        return Verdict(tested, "There is a loss at issue." if self.has_loss else None, self.warnings)


def sensitivities(priced: Priced, reserve: Floats, basis: Assumptions) -> tuple[Sensitivity, ...]:
    """Premiums, benefits and reserves stay as priced."""
    spec = priced.cells.spec
    idle = {"morbidity_ratio": not priced.projection.claims, "expense_ratio": not spec.expenses}
    return tuple(
        Sensitivity(item, change, project_profits(priced, reserve, _shocked(basis, item, change)).measures)
        for item, size in SHOCKS.items()
        if not idle.get(item)
        for change in (-size, size)
    )


def _shocked(basis: Assumptions, item: str, change: float) -> Assumptions:
    actuals, curve = basis.actuals, basis.curve
    if item != "earned_rate":
        return replace(basis, actuals=replace(actuals, multiples={item: 1 + change}))
    moved = replace(actuals, items=actuals.items | {item: actuals.items[item] + change})
    return replace(basis, actuals=moved, curve=curve and replace(curve, rates=curve.rates + change))


def solve_premium(priced: Priced, reserve_of: ReserveOf, basis: Assumptions, margin: float, mix: Mix | None) -> Target:
    if priced.cells.account:
        fix = "Change `premium.loading` or the declared rate, and run the test again."
        raise InputError(
            "--target-margin", "an account annuity's premium is its deposit, so none can be solved for", fix
        )

    def gap(trial: Priced) -> Floats:
        measures = project_profits(trial, reserve_of(trial), basis).measures
        judged = measures.mean(mix.weights) if mix else measures
        return (judged.npv - margin * judged.premiums) / judged.size

    multiples = find_multiples(priced, gap)
    return Target(margin, multiples, priced.gross[:, 0] * multiples)
