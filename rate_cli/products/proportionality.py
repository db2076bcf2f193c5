"""Whether everything in a product scales with its sum assured, judged from its formulas' form."""

import numpy as np

from rate_cli.products.formulas import SOLVED_NAMES, Formula
from rate_cli.products.operations import COMPARISONS, FUNCTIONS, OPERATORS, Operation
from rate_cli.products.schedules import ByYear, FromFile, Schedule
from rate_cli.products.spec import Spec

_ANY = None  # Zero scales with anything.
_MIXED = float("nan")
_KEEP_DEGREE = (np.add, np.subtract, np.negative, *(FUNCTIONS[name][2] for name in ("min", "max", "abs", "mod")))

Degree = float | None


def is_proportional(spec: Spec) -> bool:
    """False is always safe: each sum assured is then priced by itself."""
    money = [benefit.amount for benefit in spec.benefits] + [spec.cash_value]
    pattern = None if spec.premium.pattern is spec.premium.gross else spec.premium.pattern
    rates = [spec.lapse, pattern, *(benefit.rate for benefit in spec.benefits)]
    return all(_degree(schedule) in (1, _ANY) for schedule in money) and all(
        _degree(schedule) in (0, _ANY) for schedule in rates if schedule
    )


def _degree(schedule: Schedule) -> Degree:
    """The power of the sum assured in a schedule."""
    if isinstance(schedule, FromFile):
        return 1 if schedule.per else 0
    if isinstance(schedule, ByYear):
        return _common([_degree(item) for item in schedule.items])
    return _formula_degree(schedule)


def _formula_degree(formula: Formula) -> Degree:
    stack: list[Degree] = []
    for step in formula.steps:
        if isinstance(step, tuple):
            stack[-step[1] :] = [_result(step[0], stack[-step[1] :])]
        elif isinstance(step, str):
            stack.append(1 if step in ("sum_assured", *SOLVED_NAMES) else 0)
        else:
            stack.append(0 if step else _ANY)
    return stack[0]


def _result(operation: Operation, degrees: list[Degree]) -> Degree:
    if operation in _KEEP_DEGREE:
        return _common(degrees)
    if operation in (np.multiply, OPERATORS["/"]):
        left, right = degrees
        return _ANY if left is None or right is None else left + right if operation is np.multiply else left - right
    if operation is FUNCTIONS["if"][2]:
        return _common(degrees[1:]) if degrees[0] in (0, _ANY) else _MIXED
    if operation in COMPARISONS.values():
        return 0 * (_common(degrees) or 0)
    return 0 if all(degree in (0, _ANY) for degree in degrees) else _MIXED


def _common(degrees: list[Degree]) -> Degree:
    known = [degree for degree in degrees if degree is not None]
    return _ANY if not known else known[0] if all(degree == known[0] for degree in known) else _MIXED
