"""Whether everything in a product scales with its sum assured, judged from its formulas' form."""

import numpy as np

from rate_cli.products.clauses import ACCOUNT, ANNUITY_BOUGHT
from rate_cli.products.formulas import SOLVED_NAMES, Formula
from rate_cli.products.operations import COMPARISONS, FUNCTIONS, OPERATORS, Operation
from rate_cli.products.schedules import FromFile, Schedule
from rate_cli.products.spec import Spec

_ANY = None  # Zero scales with anything.
_MIXED = float("nan")
_KEEP_DEGREE = (np.add, np.subtract, np.negative, *(FUNCTIONS[name][2] for name in ("min", "max", "abs", "mod")))

Degree = float | None


def is_proportional(spec: Spec) -> bool:
    """False is always safe: each sum assured is then priced by itself."""
    money = [spec.bonus and spec.bonus.scale, *(one for b in spec.benefits for one in (b.amount, b.lifetime_limit))]
    rates = [spec.lapse, *(terms.declared_rate for terms in (spec.bonus, spec.account) if terms)]
    rates += [*spec.scales, *(benefit.rate for benefit in spec.benefits)]
    rates += [expense.amount for expense in spec.expenses]
    if any(part.premium.from_expenses for part in spec.parts) and any(expense.is_fixed for expense in spec.expenses):
        return False
    for part in spec.parts:
        money += [part.cash_value, part.premium.gross]
        rates += [part.premium.loading, None if part.premium.pattern is part.premium.gross else part.premium.pattern]
    degrees: dict[str, Degree] = dict.fromkeys(("sum_assured", *SOLVED_NAMES, ACCOUNT, ANNUITY_BOUGHT), 1)
    for name, schedule in spec.definitions.items():
        degrees[name] = _degree(schedule, degrees)
    return all(
        _degree(schedule, degrees) in (wanted, _ANY)
        for wanted, schedules in ((1, money), (0, rates))
        for schedule in schedules
        if schedule
    )


def _degree(schedule: Schedule, of_names: dict[str, Degree]) -> Degree:
    """The power of the sum assured in a schedule."""
    if isinstance(schedule, FromFile):
        return 1 if schedule.per else 0
    if not isinstance(schedule, Formula):
        return _common([_degree(item, of_names) for item in schedule.items])
    stack: list[Degree] = []
    for step in schedule.steps:
        if isinstance(step, tuple):
            stack[-step[1] :] = [_result(step[0], stack[-step[1] :])]
        elif isinstance(step, str):
            stack.append(of_names.get(step, 0))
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
