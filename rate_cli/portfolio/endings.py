"""How a policy counts at the tests of persistency, at months 13 to 85."""

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.experience.deviation import TESTED_YEARS
from rate_cli.portfolio.policies import LAPSES, STATUSES

LAPSED, OTHER_END, CANCELLED = range(3)
ENDINGS = np.array([LAPSED if s in LAPSES else CANCELLED if s == "cancelled" else OTHER_END for s in STATUSES])
"""Each status's way of ending. An active policy has another end, which lies in the future."""
TESTS = TESTED_YEARS + 1
SHAPE = (3, TESTS, TESTS)
"""Way of ending, tests reached by the as-of date, and tests passed before the policy ended."""


def tests_by(months: Ints) -> Ints:
    """Return how many tests fall within so many whole months of issue."""
    return np.clip((months - 1) // 12, 0, TESTED_YEARS)


def _marks() -> Floats:
    """By way of ending, tests reached, tests passed and test: whether it persisted, was exposed, and was observed."""
    ending, reached, passed, test = np.ix_(*map(range, SHAPE), range(1, TESTS))
    observed = reached >= test
    marks = (observed & (passed >= test), observed & ((passed >= test) | (ending == LAPSED)), observed)
    return np.stack(np.broadcast_arrays(*marks), axis=-1).astype(np.float64)


_MARKS = _marks()


def at_each_test(sums: Floats) -> Floats:
    """Return a cohort's totals by test, then by persisted, exposed and observed, and then by basis."""
    return np.tensordot(sums, _MARKS, 3).transpose(1, 2, 0)
