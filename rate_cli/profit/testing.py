"""The whole profit test: the base run, its sensitivities, and the premium that reaches a target margin.

Article 9 of 保險商品銷售前程序作業準則 asks for the test and its sensitivities.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.profit.measures import Measures
from rate_cli.profit.mix_file import Mix
from rate_cli.profit.yearly_profits import Assumptions, Profits, project_profits
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.pricing import Priced, price

# item: how far it is moved each way. Interest moves by this much, and the others by this share of themselves.
SHOCKS = {"earned_rate": 0.005, "mortality_ratio": 0.1, "morbidity_ratio": 0.1, "lapse": 0.25, "expense_ratio": 0.1}
_SOLVING_ROUNDS = 40
_MULTIPLES = (0.01, 100)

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
    """`reserve` is policy_value or statutory, and `rate_source` names the table of the latter."""

    base: Profits
    basis: Assumptions
    reserve: str
    rate_source: str | None
    mix: Mix | None
    sensitivities: tuple[Sensitivity, ...]
    target: Target | None
    warnings: tuple[Notice, ...]

    @property
    def cells(self) -> Cells:
        return self.base.priced.cells

    @property
    def spec(self) -> Spec:
        return self.cells.spec

    @property
    def sources(self) -> list[Path]:
        """Its files, beside the spec's."""
        curve, mix = self.basis.curve, self.mix
        return list(filter(None, (self.basis.actuals.file, curve.path if curve else None, mix.path if mix else None)))

    def overall(self, measures: Measures | None = None) -> Measures:
        """For the mean policy of the mix, or else of the cells."""
        weights = self.mix.weights if self.mix else np.full(len(self.cells), 1 / len(self.cells))
        return (measures or self.base.measures).mean(weights)

    @property
    def has_loss(self) -> bool:
        """A mix is judged as a whole, and otherwise each cell."""
        return bool(((self.overall() if self.mix else self.base.measures).loss > 0).any())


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


def solve_premium(base: Profits, reserve_of: ReserveOf, basis: Assumptions, margin: float, mix: Mix | None) -> Target:
    """By secants on a multiple of the premium. Benefits and values that rest on the premium move with it."""
    cells, gross = base.priced.cells, base.priced.gross
    if cells.account:
        fix = "Change `premium.loading` or the declared rate, and run the test again."
        raise InputError(
            "--target-margin", "an account annuity's premium is its deposit, so none can be solved for", fix
        )

    def gap(measures: Measures) -> Floats:
        judged = measures.mean(mix.weights) if mix else measures
        return (judged.npv - margin * judged.premiums) / judged.size

    def gap_at(multiple: Floats) -> Floats:
        priced = price(replace(cells, gross=gross * multiple[:, None]))
        return gap(project_profits(priced, reserve_of(priced), basis).measures)

    old_gap = gap(base.measures)
    old, new = np.ones_like(old_gap), np.full_like(old_gap, 1.05)
    for _ in range(_SOLVING_ROUNDS):
        new_gap = gap_at(new)
        found = np.abs(new_gap) < 1e-12
        stuck = found | (new_gap == old_gap)
        if stuck.all():
            break
        step = np.where(stuck, 0, new_gap * (new - old) / np.where(stuck, 1, new_gap - old_gap))
        old, old_gap = new, new_gap
        new = np.clip(new - step, *_MULTIPLES)
    multiples = np.where(found, new, np.nan) * np.ones(len(cells))
    return Target(margin, multiples, gross[:, 0] * multiples)
