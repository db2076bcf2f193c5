"""One step of Newton's method: measure each year's cost against values and premium, then solve that linear product.

Formulas are mostly piecewise linear, so a few steps land on the solution exactly.
"""

from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.products.formulas import PREMIUM_NAMES
from rate_cli.valuation.discounting import Discounting, next_year, previous_year
from rate_cli.valuation.equations import Equations, Guess, Trial, size_of
from rate_cli.valuation.payments import payments_of, total_cost

_NUDGE = 1e-7
# The closing value, the opening value and the premium, by the names that rest on each.
_UNKNOWNS = ({"policy_value"}, {"opening_policy_value"}, set(PREMIUM_NAMES))


class Slopes(NamedTuple):
    """Of each year's cost, and the linear product that they make: its discounting, and its value per net premium."""

    by_closing: Floats
    by_opening: Floats
    by_net: Floats
    linear: Discounting
    per_net: Floats


def slopes_at(equations: Equations, trial: Trial) -> Slopes:
    basis, cells = equations.basis, equations.cells
    (net, value), valuation = trial.guess, trial.valuation
    opening, nudge = previous_year(value), np.maximum(size_of(valuation), cells.sum_assured) * _NUDGE
    # Trials side by side, one with each unknown that matters nudged.
    named = set().union(*(equations.spec.benefits[position].amount.names for position in equations.dependent))
    nudged = [index for index, names in enumerate(_UNKNOWNS) if names & named]
    trials = np.eye(len(_UNKNOWNS))[:, nudged, None, None]
    closings, openings, nets = (
        base + nudge * of if of.any() else base for base, of in zip((value, opening, net), trials, strict=True)
    )
    moved = equations.amounts(nets, closings, openings, smooth=True)
    cost, as_it_stands = (
        total_cost(payments_of(equations.projection, amounts), cells.spec.pricing_rate, value)
        for amounts in (moved, {position: trial.amounts[position] for position in moved})
    )
    slopes = np.zeros((len(_UNKNOWNS), *value.shape))
    if nudged:
        measured = (cost - as_it_stands) / nudge
        slopes[nudged] = measured if np.isfinite(measured).all() else np.nan_to_num(measured, posinf=0, neginf=0)
    by_closing, by_opening, by_net = slopes
    by_opening = np.where((cells.t > 1) & (by_opening < 1 - 1e-6), by_opening, 0.0)
    linear = Discounting((basis.discounting.carry + by_closing) / (1 - by_opening), equations.projection.continuing)
    return Slopes(
        by_closing, by_opening, by_net, linear, linear.from_each_year((by_net - basis.pattern) / (1 - by_opening))
    )


def newton_step(equations: Equations, trial: Trial, slopes: Slopes) -> Guess:
    """The allowance stays as it is: its effect is slight."""
    (net, value), valuation, continuing = trial.guess, trial.valuation, equations.projection.continuing
    by_closing, by_opening, by_net, linear, per_net = slopes
    constant = valuation.cost - (valuation.modified - valuation.net_by_year) - by_closing * value - by_net * net
    if by_opening.any():
        constant = (constant - by_opening * previous_year(value)) / (1 - by_opening)
    fixed_part = linear.from_each_year(constant)
    if equations.paid_up:
        return Guess(valuation.net, np.where(continuing, next_year(fixed_part), valuation.value))
    # Where more premium buys more benefit than it pays for, there is no root to aim at.
    solvable = per_net[:, :1] < -1e-9
    new_net = np.where(solvable, fixed_part[:, :1] / np.where(solvable, -per_net[:, :1], 1), valuation.net)
    aimed = next_year(fixed_part + new_net * per_net)
    return Guess(new_net, np.where(solvable & continuing, aimed, valuation.value))
