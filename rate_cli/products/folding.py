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
            operands = steps[-step[1] :] if isinstance(step, tuple) and step[0] is not ROUND else None
            if operands and isinstance(step, tuple) and not any(isinstance(each, str | tuple) for each in operands):
                steps[-step[1] :] = [step[0](*operands)]
            else:
                steps.append(known.get(step, step) if isinstance(step, str) else step)
    # The schedule that uses a definition has already worked out those that it rests on.
    return replace(formula, steps=tuple(steps), uses=())
