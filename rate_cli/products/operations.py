"""What each operator and function in a formula does, on arrays.

A result that does not exist is NaN, and NaN survives every operation but an untaken `if` branch.
None is a lambda, so that a spec can be pickled.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

Operation = Callable[..., Any]
_NOISE = 1e-12


def _defined(values: Any) -> Any:
    return np.where(np.isfinite(values), values, np.nan)


@dataclass(frozen=True)
class _Comparison:
    """`accepted` are the signs that the left less the right may have."""

    accepted: tuple[int, ...]

    def __call__(self, left: Any, right: Any) -> Any:
        gap = np.subtract(left, right)
        # 0.1 + 0.2 equals 0.3 here, as it does in a spreadsheet.
        side = np.sign(gap) * (np.abs(gap) > _NOISE * np.abs(left))
        return reduce(np.logical_or, [side == sign for sign in self.accepted]) + 0 * gap


def _divide(left: Any, right: Any) -> Any:
    return _defined(np.divide(left, right))


def _power(base: Any, exponent: Any) -> Any:
    return _defined(np.power(base, exponent))


def _least(*values: Any) -> Any:
    return reduce(np.minimum, values)


def _greatest(*values: Any) -> Any:
    return reduce(np.maximum, values)


def _round(value: Any, digits: Any = 0) -> Any:
    """Half away from zero."""
    scale = 10.0 ** np.trunc(digits)
    return np.sign(value) * np.floor(np.abs(value) * scale * (1 + 1e-14) + 0.5) / scale


def _choose(test: Any, then: Any, otherwise: Any) -> Any:
    chosen = np.where(test != 0, then, otherwise)
    return chosen if np.isfinite(test).all() else chosen + 0 * test


def _truth(value: Any) -> Any:
    return np.abs(np.sign(value))


def _not(test: Any) -> Any:
    return 1 - _truth(test)


def _all(*tests: Any) -> Any:
    return reduce(np.minimum, map(_truth, tests))


def _any(*tests: Any) -> Any:
    return reduce(np.maximum, map(_truth, tests))


COMPARISONS: dict[str, Operation] = {
    "<": _Comparison((-1,)),
    "<=": _Comparison((-1, 0)),
    "=": _Comparison((0,)),
    "==": _Comparison((0,)),
    "<>": _Comparison((-1, 1)),
    "!=": _Comparison((-1, 1)),
    ">=": _Comparison((0, 1)),
    ">": _Comparison((1,)),
}
OPERATORS: dict[str, Operation] = {
    **COMPARISONS,
    "or": _any,
    "and": _all,
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": _divide,
    "^": _power,
}
MANY = 255
# name: (fewest arguments, most arguments, operation)
FUNCTIONS: dict[str, tuple[int, int, Operation]] = {
    "min": (1, MANY, _least),
    "max": (1, MANY, _greatest),
    "if": (3, 3, _choose),
    "mod": (2, 2, np.mod),
    "and": (1, MANY, _all),
    "or": (1, MANY, _any),
    "not": (1, 1, _not),
    "abs": (1, 1, np.abs),
    "round": (1, 2, _round),
}
ROUND: Operation = _round
