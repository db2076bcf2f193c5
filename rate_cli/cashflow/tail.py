"""The conditional tail expectation of a sample's lowest values."""

import numpy as np

from rate_cli.arrays import Floats

TAIL = 0.35


def _tail(sample: Floats) -> tuple[Floats, Floats]:
    """The lowest values and their weights. The last counts in part, where 35% is not a whole number of them."""
    weights = np.clip(round(TAIL * len(sample), 9) - np.arange(len(sample)), 0, 1)
    return np.sort(sample)[weights > 0], weights[weights > 0]


def cte65(sample: Floats) -> float:
    lowest, weights = _tail(sample)
    return float(np.average(lowest, weights=weights))


def tail_edge(sample: Floats) -> float:
    return float(_tail(sample)[0][-1])


def standard_error(sample: Floats) -> float:
    """Of CTE65, for independent draws, by Manistre and Hancock (2005). The second term is for the edge's own error."""
    (lowest, weights), mean = _tail(sample), cte65(sample)
    variance = np.average((lowest - mean) ** 2, weights=weights) + (1 - TAIL) * (mean - lowest[-1]) ** 2
    return float(np.sqrt(variance / weights.sum()))


def error_of_draws(sample: Floats, redrawn: Floats) -> float:
    """Return the standard error of CTE65 where the scenarios are given, and only the assets' returns are drawn.

    `redrawn` has the same scenarios with other draws. A scenario moves CTE65 by its depth below the tail's edge, and
    half the square of the change in that depth estimates its variance.
    """
    edge = tail_edge(sample)
    change = np.minimum(sample, edge) - np.minimum(redrawn, edge)
    return float(np.sqrt((change**2).sum() / 2) / (TAIL * len(sample)))
