"""What expenses come to in each year, for a policy in force at its start."""

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.products.clauses import MEAN_IN_FORCE, Expense
from rate_cli.valuation.projection import Projection


def incurred(
    expense: Expense, projection: Projection, gross: Floats, staying: Floats | float
) -> list[tuple[float, Floats]]:
    """Expected amounts, each with its time in the year. `staying` is the chance of being in force at the year's end."""
    cells = projection.cells
    years = cells.paying if expense.per == "premium" else cells.live
    amount = cells.evaluate(expense.amount, years & (cells.t == 1) if expense.at_issue else years)
    if expense.per == "claim":
        return [(time, amount * claims) for time, claims in _claims(projection)]
    assured = cells.sum_assured
    bases = {"premium": gross, "policy": np.ones(1), "sum_assured": assured, MEAN_IN_FORCE: assured * (1 + staying) / 2}
    return [(0.0, amount * bases[expense.per])]


def _claims(projection: Projection) -> list[tuple[float, Floats]]:
    """Each incidence benefit has its own claims. A death is one claim, settled with its earliest benefit."""
    claims = []
    counted = np.zeros_like(projection.cells.live)
    for position, benefit in sorted(enumerate(projection.cells.spec.benefits), key=lambda item: item[1].time):
        if benefit.guaranteed and benefit.event == "incidence":
            claims.append((benefit.time, projection.chance(position)))
        elif benefit.guaranteed and benefit.event == "death":
            claims.append((benefit.time, projection.chance(position) * ~counted))
            counted = counted | projection.windows[position]
    return claims
