"""One step of Newton's method: measure each year's cost against values and premium, then solve that linear product.

Formulas are mostly piecewise linear, so a few steps land on the solution exactly.
"""

import numpy as np

from rate_cli.valuation.discounting import Discounting, next_year, previous_year
from rate_cli.valuation.equations import Equations, Guess, Trial, size_of
from rate_cli.valuation.payments import payments_of, total_cost

_NUDGE = 1e-7
# Four trials at once: as it stands, then with the closing value, the opening value and the premium nudged.
_TRIALS = np.eye(4)[1:, :, None, None]


def newton_step(equations: Equations, trial: Trial) -> Guess:
    """The allowance stays as it is: its effect is slight."""
    basis, cells, continuing = equations.basis, equations.cells, equations.projection.continuing
    (net, value), valuation = trial.guess, trial.valuation
    opening, nudge = previous_year(value), np.maximum(size_of(valuation), cells.sum_assured) * _NUDGE
    closings, openings, nets = (base + nudge * of for base, of in zip((value, opening, net), _TRIALS, strict=True))
    amounts = equations.amounts(nets, closings, openings, smooth=True)
    cost = total_cost(payments_of(equations.projection, amounts), cells.spec.pricing_rate, closings)
    by_closing, by_opening, by_net = np.nan_to_num((cost[1:] - cost[0]) / nudge, posinf=0, neginf=0)
    by_opening = np.where((cells.t > 1) & (by_opening < 1 - 1e-6), by_opening, 0.0)
    recovery = valuation.modified - valuation.net_by_year
    constant = valuation.cost - recovery - by_closing * value - by_opening * opening - by_net * net
    linear = Discounting((basis.discounting.carry + by_closing) / (1 - by_opening), continuing)
    fixed_part, per_net = linear.from_each_year(np.stack([constant, by_net - basis.pattern]) / (1 - by_opening))
    if equations.paid_up:
        return Guess(valuation.net, np.where(continuing, next_year(fixed_part), valuation.value))
    # Where more premium buys more benefit than it pays for, there is no root to aim at.
    solvable = per_net[:, :1] < -1e-9
    new_net = np.where(solvable, fixed_part[:, :1] / np.where(solvable, -per_net[:, :1], 1), valuation.net)
    aimed = next_year(fixed_part + new_net * per_net)
    return Guess(new_net, np.where(solvable & continuing, aimed, valuation.value))
