"""Whether there is a loss at issue, in every cell that the test covers."""

from dataclasses import dataclass, replace

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.errors import InputError, counted
from rate_cli.notices import Notice
from rate_cli.profit.curve import Curve
from rate_cli.profit.measures import Measures
from rate_cli.profit.yearly_profits import Assumptions, project_profits
from rate_cli.surplus.actuals import as_priced
from rate_cli.valuation.cells import Cell, Cells
from rate_cli.valuation.pricing import Priced, price
from rate_cli.verdicts import Verdict


@dataclass(frozen=True)
class MarginAtIssue:
    """The margin at issue at one set of premiums.

    `csm` and `loss` are by cell, and NaN where a cell has no premium. `fails` is true if the mix loses as a whole, or
    without a mix if any cell does. `target_margin` is None for the spec's own premiums.
    """

    cells: Cells
    csm: Floats
    loss: Floats
    fails: bool
    is_mix: bool
    target_margin: float | None
    notices: tuple[Notice, ...]

    @property
    def losing(self) -> list[tuple[Cell, float]]:
        """Each cell that has a loss, with that loss."""
        return [(cell, loss) for cell, loss in zip(self.cells.each, self.loss.tolist(), strict=True) if loss > 0]

    def failure(self, names_premium: bool) -> str | None:
        """Return the sentence that says what failed, if anything did."""
        if not self.fails:
            return None
        cells = "the cell tested" if len(self.cells) == 1 else f"{len(self.losing):,} of {len(self.cells):,} cells"
        where = f"in {'the mix' if self.is_mix else cells}"
        own = "the spec's premium"
        premium = own if self.target_margin is None else f"the premium for a margin of {self.target_margin:z.2%}"
        return f"There is a loss at issue {where}" + (f", at {premium}." if names_premium else ".")

    def passed(self, warnings: tuple[Notice, ...]) -> bool | None:
        """Return whether these premiums pass, or None where the run's warnings leave that undecided."""
        return Verdict("", self.failure(False), warnings).passed


def widest_scope(shown: Priced, every: Cells) -> tuple[Priced, list[Notice]]:
    """Return every cell as priced. Where the spec cannot value them all, return those shown, and bar a pass.

    A dividend scale is often given for the representative cells alone, which is all that D3 needs.
    """
    try:
        priced = price(every)
        project_profits(priced, np.zeros_like(priced.gross), Assumptions(as_priced(), np.zeros(every.t.size), None, 0))
    except InputError as error:
        return shown, [Notice("cells_not_valued", product=every.spec.name, cause=error.cause)]
    return priced, []


def margin_at_issue(
    priced: Priced,
    basis: Assumptions,
    curve: Curve,
    weights: Floats | None,
    target_margin: float | None = None,
    has_premium: Flags | bool = True,
) -> MarginAtIssue:
    """Test the cells on the curve, and again with its last spot rate held. `weights` are those of a mix."""

    def measures_on(spots: Curve) -> Measures:
        # Fulfilment cash flows do not depend on the reserve.
        found = project_profits(priced, np.zeros_like(priced.gross), replace(basis, curve=spots)).measures
        return replace(found, fulfilment=np.where(has_premium, found.fulfilment, np.nan))

    def loses(measures: Measures) -> Flags:
        return (measures if weights is None else measures.mean(weights)).loss > 0

    measures, years = measures_on(curve), int(priced.cells.term.max())
    notices = curve.doubts(years)
    if curve.path and (differs := loses(measures) != loses(measures_on(curve.with_last_spot_held))).any():
        where = counted(int(differs.sum()), "cell") if weights is None else "the mix"
        notices.append(curve.decides_verdict(where, years))
    fails, is_mix = bool(loses(measures).any()), weights is not None
    return MarginAtIssue(priced.cells, measures.csm, measures.loss, fails, is_mix, target_margin, tuple(notices))
