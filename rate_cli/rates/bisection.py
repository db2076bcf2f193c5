"""Finding where a rate steps."""

from collections.abc import Callable


def last_true(holds: Callable[[float], bool], start: float, limit: float) -> float:
    """How far from `start` towards `limit` a condition still holds, by bisection."""
    if holds(limit):
        return limit
    for _ in range(36):
        middle = (start + limit) / 2
        start, limit = (middle, limit) if holds(middle) else (start, middle)
    return start
