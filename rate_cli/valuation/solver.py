"""Solving the equations, in three stages: Newton's rounds, plain rounds where those fail, and then rounding."""

from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.products.formulas import INITIAL_VALUE, PREMIUM_NAMES
from rate_cli.products.schedules import rounds
from rate_cli.valuation.discounting import Discounting, next_year, previous_year
from rate_cli.valuation.equations import Equations, Guess, Others, Trial, size_of
from rate_cli.valuation.payments import Payment, claims_paid, payments_of, total_cost

_NEWTON_ROUNDS = 40
_PLAIN_ROUNDS = 360
_ROUNDING_ROUNDS = 100
_GOOD_STEP = 3e-3
_RUNAWAY = 1e12
_SETTLED = 2e-12
_NUDGE = 1e-7
# The closing value, the opening value and the premium, by the names that rest on each.
_UNKNOWNS = ({"policy_value"}, {"opening_policy_value", INITIAL_VALUE}, {*PREMIUM_NAMES, INITIAL_VALUE})


def solve_parts(parts: list[Equations]) -> list[Trial]:
    """Each in turn, until none changes the premiums or the claims that the others rest on."""
    if len(parts) == 1:
        return [solve(parts[0])]
    cells = parts[0].cells
    premium_is_whole = parts[0].paid_up or cells.share_one_premium
    shares = np.zeros((len(parts), len(Others._fields), *cells.live.shape))
    for _ in range(_PLAIN_ROUNDS):
        before = shares.copy()
        trials = []
        for index, part in enumerate(parts):
            part.others = Others(*np.delete(shares, index, axis=0).sum(axis=0))
            trial = solve(part)
            trials.append(trial)
            shares[index, 0] = 0 if premium_is_whole else part.gross(trial.valuation.net)
            shares[index, 1] = claims_paid(trial.payments)
        moved = np.abs(shares - before) > _SETTLED * (cells.sum_assured + np.abs(shares))
        if not moved.any():
            return trials
        if (shares > _RUNAWAY * cells.sum_assured).any():
            break
    cause = f"no premiums can pay for benefits that rest on one another's, for {cells.describe_first(moved)}"
    raise InputError(f"{cells.spec.path}, parts", cause, "Lower the refund of premiums, or narrow the issue ages.")


def solve(equations: Equations) -> Trial:
    """The least solution. `excess` is left above zero only in cells where round() allows no exact one."""
    if not equations.dependent:
        return equations.valued(equations.fixed)
    # Newton's step aims at one premium for all years, and a policy that is renewed has one for each.
    trial = equations.trial(_from_below(equations)) if equations.spec.renews_to else _newton_rounds(equations)
    if not trial.settled:
        trial = _plain_rounds(equations, trial)
    if not trial.settled:
        raise _no_solution(equations, trial)
    schedules = {position: equations.spec.benefits[position].amount for position in equations.dependent}
    if any(map(rounds, schedules.values())):
        trial = _rounding_rounds(equations, trial)
    for position, schedule in schedules.items():
        equations.cells.require_usable(schedule, trial.amounts[position])
    return trial


def _from_below(equations: Equations) -> Guess:
    """Starting here, the smallest solution is the one found."""
    lowest = equations.cells.sum_assured * 1e-11
    return Guess(lowest, lowest * equations.cells.live)


def _is_over(equations: Equations, trial: Trial) -> bool:
    return trial.settled or bool((trial.excess > _RUNAWAY * equations.cells.sum_assured).any())


def _newton_rounds(equations: Equations) -> Trial:
    """Measure how each year's cost moves with values and premium, then solve the linear product that this makes.

    Formulas are mostly piecewise linear, so a few steps land on the solution exactly.
    """
    trial = equations.trial(_from_below(equations))
    slopes = None
    for _ in range(_NEWTON_ROUNDS):
        if _is_over(equations, trial):
            break
        slopes = slopes or _slopes_at(equations, trial)
        before, trial = trial, equations.trial(_newton_step(equations, trial, slopes))
        # Slopes that close nearly all of every gap are still the right ones.
        slopes = slopes if (trial.excess <= before.excess * _GOOD_STEP).all() else None
    return trial


class _Slopes(NamedTuple):
    """Of each year's cost, and the linear product that they make: its discounting, and its value per net premium."""

    by_closing: Floats
    by_opening: Floats
    by_net: Floats
    linear: Discounting
    per_net: Floats


def _slopes_at(equations: Equations, trial: Trial) -> _Slopes:
    basis, cells = equations.basis, equations.cells
    net, value, adjustment = trial.guess
    opening = previous_year(value)
    nudge = np.maximum(size_of(trial.valuation), cells.sum_assured) * _NUDGE

    def cost_of(amounts: dict[int, Floats]) -> Floats:
        return total_cost(payments_of(equations.projection, amounts), cells.spec.pricing_rate, value)

    # Each unknown that a formula names is nudged in a trial of its own. The trials run at once, along a new first axis.
    named = set().union(*(equations.spec.benefits[position].amount.names for position in equations.dependent))
    nudged = [index for index, names in enumerate(_UNKNOWNS) if names & named]
    is_nudged = np.eye(len(_UNKNOWNS))[:, nudged, None, None]
    closings, openings, nets = (
        unknown + nudge * in_trial if in_trial.any() else unknown
        for unknown, in_trial in zip((value, opening, net), is_nudged, strict=True)
    )
    moved = equations.amounts(Guess(nets, closings, adjustment), openings, smooth=True)
    unmoved = {position: trial.amounts[position] for position in moved}
    slopes = np.zeros((len(_UNKNOWNS), *value.shape))
    if nudged:
        measured = (cost_of(moved) - cost_of(unmoved)) / nudge
        slopes[nudged] = measured if np.isfinite(measured).all() else np.nan_to_num(measured, posinf=0, neginf=0)
    by_closing, by_opening, by_net = slopes
    by_opening = np.where((cells.t > 1) & (by_opening < 1 - 1e-6), by_opening, 0.0)
    linear = Discounting((basis.discounting.carry + by_closing) / (1 - by_opening), equations.projection.continuing)
    per_net = linear.from_each_year((by_net - basis.pattern) / (1 - by_opening))
    return _Slopes(by_closing, by_opening, by_net, linear, per_net)


def _newton_step(equations: Equations, trial: Trial, slopes: _Slopes) -> Guess:
    """The allowance stays as it is: its effect is slight."""
    net, value, _ = trial.guess
    valuation = trial.valuation
    continuing = equations.projection.continuing
    by_closing, by_opening, by_net, linear, per_net = slopes
    constant = valuation.cost - (valuation.modified - valuation.net_by_year) - by_closing * value - by_net * net
    if by_opening.any():
        constant = (constant - by_opening * previous_year(value)) / (1 - by_opening)
    fixed_part = linear.from_each_year(constant)
    if equations.paid_up:
        return trial.outcome._replace(value=np.where(continuing, next_year(fixed_part), valuation.value))
    # Where more premium buys more benefit than it pays for, there is no root to aim at.
    solvable = per_net[:, :1] < -1e-9
    new_net = np.where(solvable, fixed_part[:, :1] / np.where(solvable, -per_net[:, :1], 1), valuation.net)
    aimed = next_year(fixed_part + new_net * per_net)
    return Guess(new_net, np.where(solvable & continuing, aimed, valuation.value), trial.outcome.adjustment)


def _plain_rounds(equations: Equations, failed: Trial) -> Trial:
    """Newton's method can overshoot a kink. Feeding each outcome back in, from below, is slower but cannot."""
    settled = failed.excess == 0
    starts = zip(failed.guess, _from_below(equations), strict=True)
    trial = equations.trial(Guess(*(np.where(settled, reached, start) for reached, start in starts)))
    for _ in range(_PLAIN_ROUNDS):
        if _is_over(equations, trial):
            break
        trial = equations.trial(trial.outcome)
    return trial


def _rounding_rounds(equations: Equations, unrounded: Trial) -> Trial:
    """Rounding may leave a cell with no exact solution. That cell takes the unrounded one's amounts, rounded."""
    first = trial = equations.trial(unrounded.outcome, smooth=False)
    for _ in range(_ROUNDING_ROUNDS):
        if trial.settled:
            return trial
        trial = equations.trial(trial.outcome, smooth=False)
    amounts = {key: np.where(trial.excess > 0, first.amounts[key], last) for key, last in trial.amounts.items()}
    return equations.valued(amounts)._replace(excess=trial.excess)


def _no_solution(equations: Equations, trial: Trial) -> InputError:
    row = int(np.argmax(trial.excess))

    def weight(payment: Payment) -> float:
        return float(equations.basis.discounting.at_issue(payment.cost(equations.spec.pricing_rate))[row, 0])

    suspects = payments_of(equations.projection, {p: trial.amounts[p] for p in equations.dependent})
    benefit = max(suspects, key=weight).benefit
    cell = equations.cells.each[row]
    if equations.paid_up:
        cause = f"no value can pay for the benefit '{benefit.name}' for {cell}: it rises as fast as the value does"
        return InputError(benefit.place, cause, "Lower its multiple, or cap it with min().")
    driver = "premium" if benefit.amount.names.intersection(PREMIUM_NAMES) else "policy value"
    return InputError(
        benefit.place,
        f"no premium can pay for the benefit '{benefit.name}' for {cell}:"
        f" it rises with the {driver} as fast as the premium does, or jumps past every solution",
        "Lower its multiple or the loading, cap it with min(), or narrow the issue ages.",
    )
