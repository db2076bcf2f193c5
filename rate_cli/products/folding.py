"""Working out once whatever in a schedule rests on nothing solved, for a solver that evaluates it many times."""

from dataclasses import replace
from typing import Any

import numpy as np

from rate_cli.products.formulas import SOLVED_NAMES
from rate_cli.products.operations import ROUND
from rate_cli.products.schedules import Formula, Schedule, Scope, rounds


def folded(schedule: Schedule, scope: Scope) -> Schedule:
    """The same schedule, for this scope only. round() is left alone, since the solver first runs without it."""
    if not isinstance(schedule, Formula):
        return schedule
    known, uses = dict(scope), []
    for name, definition in schedule.uses:
        if definition.names.intersection(SOLVED_NAMES) or rounds(definition):
            uses.append((name, _steps_folded(definition, known) if isinstance(definition, Formula) else definition))
        else:
            known[name] = definition.evaluate(known)
    return replace(_steps_folded(schedule, known), uses=tuple(uses))


def _steps_folded(formula: Formula, known: Scope) -> Formula:
    steps: list[Any] = []
    with np.errstate(all="ignore"):
        for step in formula.steps:
            if not isinstance(step, tuple):
                steps.append(known.get(step, step) if isinstance(step, str) else step)
                continue
            operation, count = step
            operands = steps[-count:]
            if operation is ROUND or any(isinstance(each, str | tuple) for each in operands):
                steps.append(step)
            else:
                steps[-count:] = [operation(*operands)]
    # The schedule that uses a definition has already worked out those that it rests on.
    return replace(formula, steps=tuple(steps), uses=())
