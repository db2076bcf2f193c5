"""What a spec says of a premium, by cell and year, before anything is solved."""

from typing import TYPE_CHECKING

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.products.clauses import Premium

if TYPE_CHECKING:
    from rate_cli.valuation.cells import Cells


def premium_pattern(cells: "Cells", premium: Premium) -> Floats:
    """Each premium over the first."""
    pattern = cells.evaluate(premium.pattern, cells.paying)
    if (pattern[:, 0] == 0).any():
        cause = f"the first premium is zero for {cells.describe_first(pattern[:, :1] == 0)}"
        raise InputError(premium.pattern.place, cause, "Premiums are relative to the first, so it must be above zero.")
    return pattern / pattern[:, :1]


def net_share(cells: "Cells", premium: Premium) -> Floats:
    """1 less the loading."""
    loading = cells.evaluate(premium.loading, cells.paying)
    if loading.max() >= 1:
        cause = f"a loading of {loading.max():.0%} leaves no net premium"
        raise InputError(premium.loading.place, cause, "Give less than 100%, written like 8% or 0.08.")
    return 1 - loading


def given_gross(cells: "Cells", premium: Premium) -> Floats | None:
    if premium.gross is None or cells.gross is not None:
        return cells.gross
    return cells.evaluate(premium.gross, cells.t == 1)[:, :1] * premium_pattern(cells, premium)
