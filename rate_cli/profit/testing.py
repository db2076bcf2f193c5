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
from rate_cli.errors import InputError, counted, first_few
from rate_cli.notices import Notice
from rate_cli.products.clauses import EXPENSE_GROUPS
from rate_cli.products.spec import Spec
from rate_cli.profit.at_issue import MarginAtIssue
from rate_cli.profit.measures import Measures
from rate_cli.profit.mix_file import Mix
from rate_cli.profit.reserve_file import OwnReserve
from rate_cli.profit.yearly_profits import Assumptions, Profits, project_profits
from rate_cli.surplus.actuals import Actuals
from rate_cli.valuation.cells import Cells, offered_cells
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

    def of_rows(self, rows: list[int]) -> "Target":
        return Target(self.margin, self.multiples[rows], self.premiums[rows])


@dataclass(frozen=True)
class ProfitTest:
    """`reserve` is policy_value, statutory or given. `rate_source` names the statutory reserve's table.

    `base` and `target` are for the cells that are shown. `margins_at_issue` may cover more cells. It has the spec's
    premiums and then any target's, and is empty with no curve.
    """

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
    margins_at_issue: tuple[MarginAtIssue, ...] = ()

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
    def cells_tested(self) -> int:
        """How many different cells the verdict rests on."""
        return len(set((self.margins_at_issue[0].cells if self.margins_at_issue else self.cells).each))

    @property
    def cells_offered(self) -> int:
        return len(offered_cells(self.spec))

    @property
    def has_loss(self) -> bool | None:
        """Whether there is a loss at issue. It is None with no curve, or where the verdict is undecided."""
        return self.verdict.failed if self.verdict else None

    @property
    def verdict(self) -> Verdict | None:
        """Whether there is no loss at issue, at the spec's premiums and at any target's. It is None with no curve."""
        if not self.margins_at_issue:
            return None
        cells = f"{self.cells_tested:,} of the product's {counted(self.cells_offered, 'cell')}"
        scope = f"for a mix of {cells}, as a whole" if self.mix else f"in {cells}"
        premiums = ", at the spec's premium and at the one for the target margin" if self.target else ""
        failures = filter(None, (each.failure(self.target is not None) for each in self.margins_at_issue))
        return Verdict(f"The margin at issue was tested {scope}{premiums}.", " ".join(failures) or None, self.warnings)


def rows_of(some: Cells, among: Cells) -> list[int]:
    """Return the row of each of `some` in `among`. A mix is always taken whole, and may hold a cell twice."""
    if len(some) == len(among):
        return list(range(len(some)))
    row_of = {cell: row for row, cell in enumerate(among.each)}
    return [row_of[cell] for cell in some.each]


def expense_warnings(spec: Spec, actuals: Actuals, years: int) -> list[Notice]:
    """Return the warning that expenses are not stated. The spec states them, or else the actuals do for every group."""
    spans = {group: 1 if group == "acquisition" else years for group in EXPENSE_GROUPS}
    if spec.states_expenses or all(actuals.covers(group, span) for group, span in spans.items()):
        return []
    if any(map(actuals.states, EXPENSE_GROUPS)):
        return [Notice("expenses_partly_given", product=spec.name, path=actuals.file or "`actual`")]
    return [spec.no_expenses]


def spec_warnings(spec: Spec, *, has_own_lapses: bool) -> list[Notice]:
    """Return the spec's warnings for a test. If it gives no lapse rates, only a test with its own can pass."""
    kept = [notice for notice in spec.notices if notice.kind != "no_lapse_rates"]
    if has_own_lapses or len(kept) == len(spec.notices):
        return kept
    return [*kept, Notice("lapses_unstated", product=spec.name)]


def mortality_warnings(actuals: Actuals, years: int) -> list[Notice]:
    """Return the warning that a file expects no deaths in some years, which is no best estimate."""
    zeros = (np.flatnonzero(actuals.items["mortality_ratio"][:years] == 0) + 1).tolist()
    return [Notice("nobody_dies", path=actuals.file, years=first_few(zeros))] if zeros and actuals.file else []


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
