"""Solving for benefit amounts, premiums and policy values that depend on one another.

Formulas are mostly piecewise linear, so Newton's method lands in a few rounds: measure each
year's cost against the policy value and the premium, then solve that linear product exactly.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.products.formulas import PREMIUM_NAMES, SOLVED_NAMES
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.discounting import Discounting, next_year, previous_year
from rate_cli.valuation.payments import Payment, payments_of, total_cost
from rate_cli.valuation.premiums import Basis, Valuation
from rate_cli.valuation.projection import Projection, project

_TOLERANCE = 1e-12
_FLOAT_NOISE = 3e-13
_NEWTON_ROUNDS = 40
_ALL_ROUNDS = 400
_ROUNDING_ROUNDS = 100
_RUNAWAY = 1e12
_NUDGE = 1e-7
# Four trials at once: as it stands, then with the closing value, the opening value and the premium nudged.
_TRIALS = np.eye(4)[1:, :, None, None]


@dataclass(frozen=True)
class Priced:
    """A product on its pricing basis. `amounts` holds the guaranteed benefits, by position in the spec."""

    projection: Projection
    amounts: dict[int, Floats]
    payments: list[Payment]
    valuation: Valuation
    gross: Floats
    notices: tuple[str, ...]

    @property
    def cells(self) -> Cells:
        return self.projection.cells

    @cached_property
    def policy_value(self) -> Floats:
        return self.valuation.floored

    @cached_property
    def _names(self) -> dict[str, Any]:
        return _names(self.cells, self.gross, self.policy_value, previous_year(self.policy_value))

    @cached_property
    def cash_value(self) -> Floats:
        return self.cells.evaluate(self.cells.spec.cash_value, self.cells.live, self._names)

    @cached_property
    def all_amounts(self) -> dict[int, Floats]:
        """With the benefits that are not guaranteed."""
        return self.amounts | {
            position: self.cells.evaluate(benefit.amount, self.projection.windows[position], self._names)
            for position, benefit in enumerate(self.cells.spec.benefits)
            if not benefit.guaranteed
        }

    @cached_property
    def all_payments(self) -> list[Payment]:
        return payments_of(self.projection, self.all_amounts)


def _names(cells: Cells, gross: Floats, closing: Floats, opening: Floats) -> dict[str, Any]:
    solved = (gross, gross.cumsum(axis=-1), closing, opening)
    return cells.names | dict(zip(SOLVED_NAMES, solved, strict=True))


def price(cells: Cells, lapse_multiple: float = 1) -> Priced:
    """Benefit amounts, premiums and policy values for all cells at once."""
    solver = _Solver(project(cells, lapse_multiple=lapse_multiple))
    amounts, payments, valuation, excess = solver.solve()
    if (worthless := valuation.benefits_value <= 1e-10 * cells.sum_assured).any():
        raise InputError(
            f"{cells.spec.path}, benefits",
            f"no guaranteed benefit has any value for {cells.each[int(np.argmax(worthless))]}",
            "Check the benefits' ages and years. If all rest on the premium, give the premiums in a file.",
        )
    notice = (
        f"{cells.spec.name}: with round(), no amounts agree exactly with the values that they lead to, in"
        f" {np.count_nonzero(excess)} of {len(cells)} cells. There the amounts are those solved without it, rounded."
    )
    gross = solver.gross(valuation.net)
    return Priced(solver.projection, amounts, payments, valuation, gross, (notice,) if excess.any() else ())


class _Trial(NamedTuple):
    """`excess` is how far each cell is past the tolerance, and zero where it has settled."""

    amounts: dict[int, Floats]
    payments: list[Payment]
    valuation: Valuation
    excess: Floats


def _size(valuation: Valuation) -> Floats:
    size: Floats = np.maximum(np.abs(valuation.value).max(axis=1, keepdims=True), valuation.net)
    return size


class _Solver:
    def __init__(self, projection: Projection) -> None:
        self.projection = projection
        self.cells = cells = projection.cells
        self.spec = spec = cells.spec
        self.basis = Basis(projection, spec.pricing_rate)
        self.stated_gross = None
        if spec.premium.gross:
            self.stated_gross = cells.evaluate(spec.premium.gross, cells.t == 1)[:, :1] * self.basis.pattern
        guaranteed = {position: benefit for position, benefit in enumerate(spec.benefits) if benefit.guaranteed}
        dependent = [position for position, b in guaranteed.items() if b.amount.names.intersection(SOLVED_NAMES)]
        # The last year's policy value is the maturity benefit, so maturities are worked out first.
        self.dependent = sorted(dependent, key=lambda position: spec.benefits[position].event != "maturity")
        self.fixed = {
            position: cells.evaluate(benefit.amount, projection.windows[position])
            for position, benefit in guaranteed.items()
            if position not in dependent
        }

    def gross(self, net: Floats) -> Floats:
        if self.stated_gross is not None:
            return self.stated_gross
        return net / (1 - self.spec.premium.loading) * self.basis.pattern

    def solve(self) -> _Trial:
        if not self.dependent:
            payments = payments_of(self.projection, self.fixed)
            return _Trial(self.fixed, payments, self.basis.value(payments), np.zeros_like(self.cells.sum_assured))
        # From below, so that the smallest solution is the one found.
        net = lowest = self.cells.sum_assured * 1e-11
        value = lowest * self.cells.live
        newton_rounds = _NEWTON_ROUNDS
        for attempt in range(_ALL_ROUNDS):
            trial = self._try(net, value, smooth=True)
            if not trial.excess.any():
                rounds = any(self.spec.benefits[position].amount.rounds for position in self.dependent)
                return self._checked(self._with_rounding(trial) if rounds else trial)
            runaway = (trial.excess > _RUNAWAY * self.cells.sum_assured).any()
            if attempt < newton_rounds and not runaway:
                net, value = self._newton_step(net, value, trial.valuation)
            elif attempt <= newton_rounds:
                # Newton's method can overshoot a kink. Plain rounds from below are slower, but cannot.
                newton_rounds, settled = attempt, trial.excess == 0
                net, value = np.where(settled, net, lowest), np.where(settled, value, lowest * self.cells.live)
            elif runaway:
                break
            else:
                net, value = trial.valuation.net, trial.valuation.value
        raise self._no_solution(trial)

    def _try(self, net: Floats, value: Floats, *, smooth: bool) -> _Trial:
        amounts = self._amounts(net, value, previous_year(value), smooth=smooth)
        for position in self.dependent:
            self.cells.require_usable(self.spec.benefits[position].amount, np.abs(amounts[position]))
        payments = payments_of(self.projection, self.fixed | amounts)
        valuation = self.basis.value(payments)
        gap = np.abs(valuation.value - value).max(axis=1, keepdims=True) + np.abs(valuation.net - net)
        allowed = _TOLERANCE * self.cells.sum_assured + _FLOAT_NOISE * _size(valuation)
        return _Trial(self.fixed | amounts, payments, valuation, np.maximum(gap - allowed, 0))

    def _with_rounding(self, unrounded: _Trial) -> _Trial:
        """Rounding may leave a cell with no exact solution. That cell takes the unrounded one's amounts, rounded."""
        first = trial = self._try(unrounded.valuation.net, unrounded.valuation.value, smooth=False)
        for _ in range(_ROUNDING_ROUNDS):
            if not trial.excess.any():
                return trial
            trial = self._try(trial.valuation.net, trial.valuation.value, smooth=False)
        amounts = {key: np.where(trial.excess > 0, first.amounts[key], last) for key, last in trial.amounts.items()}
        payments = payments_of(self.projection, amounts)
        return _Trial(amounts, payments, self.basis.value(payments), trial.excess)

    def _amounts(self, net: Floats, closing: Floats, opening: Floats, *, smooth: bool = False) -> dict[int, Floats]:
        closing = np.maximum(closing, 0) * self.projection.continuing
        names = _names(self.cells, self.gross(net), closing, np.maximum(opening, 0))
        amounts: dict[int, Floats] = {}
        with_maturity = False
        for position in self.dependent:
            benefit = self.spec.benefits[position]
            if benefit.event != "maturity" and not with_maturity:
                names["policy_value"], with_maturity = closing + self._maturity(self.fixed | amounts), True
            evaluated = benefit.amount.evaluate(names, smooth=smooth)
            amounts[position] = np.where(self.projection.windows[position], evaluated, 0.0)
        return amounts

    def _maturity(self, amounts: dict[int, Floats]) -> Floats | float:
        maturing = {p: amount for p, amount in amounts.items() if self.spec.benefits[p].event == "maturity"}
        return sum((p.worth(self.spec.pricing_rate) for p in payments_of(self.projection, maturing)), 0.0)

    def _newton_step(self, net: Floats, value: Floats, valuation: Valuation) -> tuple[Floats, Floats]:
        """Solve the linearised product. The allowance stays as it is: its effect is slight."""
        basis, continuing = self.basis, self.projection.continuing
        opening, nudge = previous_year(value), np.maximum(_size(valuation), self.cells.sum_assured) * _NUDGE
        trial = [base + nudge * which for base, which in zip((value, opening, net), _TRIALS, strict=True)]
        amounts = self._amounts(trial[2], trial[0], trial[1], smooth=True)
        cost = total_cost(payments_of(self.projection, amounts), self.spec.pricing_rate, trial[0])
        by_closing, by_opening, by_net = np.nan_to_num((cost[1:] - cost[0]) / nudge, posinf=0, neginf=0)
        by_opening = np.where((self.cells.t > 1) & (by_opening < 1 - 1e-6), by_opening, 0.0)
        recovery = valuation.modified - valuation.net_by_year
        constant = valuation.cost - recovery - by_closing * value - by_opening * opening - by_net * net
        linear = Discounting((basis.discounting.carry + by_closing) / (1 - by_opening), continuing)
        fixed_part, per_net = linear.from_each_year(np.stack([constant, by_net - basis.pattern]) / (1 - by_opening))
        # Where more premium buys more benefit than it pays for, there is no root to aim at.
        solvable = per_net[:, :1] < -1e-9
        new_net = np.where(solvable, fixed_part[:, :1] / np.where(solvable, -per_net[:, :1], 1), valuation.net)
        aimed = next_year(fixed_part + new_net * per_net)
        return new_net, np.where(solvable & continuing, aimed, valuation.value)

    def _checked(self, trial: _Trial) -> _Trial:
        valuation, floored = trial.valuation, trial.valuation.floored
        for position in self.dependent:
            benefit, amount = self.spec.benefits[position], trial.amounts[position]
            self.cells.require_usable(benefit.amount, amount)
            if (
                benefit.event == "annuity"
                and (self.projection.annuity_years(position).argmax(axis=1) != (amount > 0).argmax(axis=1)).any()
            ):
                cause = f"the start of the annuity '{benefit.name}' depends on premiums or policy values"
                raise InputError(benefit.place, cause, "State when it starts with `ages` or `years`.")
            if benefit.event == "maturity" and "policy_value" in benefit.amount.names:
                names = _names(self.cells, self.gross(valuation.net), floored, previous_year(floored))
                again = self.cells.evaluate(benefit.amount, self.projection.windows[position], names)
                if not amount.any() or not np.allclose(again, amount, rtol=1e-10):
                    raise InputError(
                        benefit.place,
                        f"the benefit '{benefit.name}' defines itself: the last year's policy value is this benefit",
                        "State the maturity amount without policy_value.",
                    )
        return trial

    def _no_solution(self, trial: _Trial) -> InputError:
        row = int(np.argmax(trial.excess))

        def weight(payment: Payment) -> float:
            return float(self.basis.discounting.at_issue(payment.cost(self.spec.pricing_rate))[row, 0])

        suspects = payments_of(self.projection, {position: trial.amounts[position] for position in self.dependent})
        benefit = max(suspects, key=weight).benefit
        driver = "premium" if benefit.amount.names.intersection(PREMIUM_NAMES) else "policy value"
        return InputError(
            benefit.place,
            f"no premium can pay for the benefit '{benefit.name}' for {self.cells.each[row]}:"
            f" it rises with the {driver} as fast as the premium does, or jumps past every solution",
            "Lower its multiple or the loading, cap it with min(), or narrow the issue ages.",
        )
