"""Statistics gathered batch by batch, so that the paths need not be kept."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats

_GROUPS = 40


@dataclass(frozen=True)
class Distribution:
    """`kurtosis` is 3 for a normal distribution. It and `skewness` are None where nothing varies."""

    mean: float
    sd: float
    median: float
    minimum: float
    maximum: float
    skewness: float | None
    kurtosis: float | None


def describe(values: Floats) -> Distribution:
    mean, spread = float(values.mean()), float(values.std())
    varies = spread > 1e-12 * abs(mean)
    standard = (values - mean) / (spread or 1)
    squared = standard * standard
    return Distribution(
        mean,
        float(values.std(ddof=1)),
        float(np.median(values)),
        float(values.min()),
        float(values.max()),
        float((squared * standard).mean()) if varies else None,
        float((squared * squared).mean()) if varies else None,
    )


class Means:
    """Means and deviations by year, of arrays shaped (year, path)."""

    def __init__(self) -> None:
        self._sums: list[Floats] = []
        self._squares: list[Floats] = []
        self._counts: list[Floats] = []

    def add(self, values: Floats) -> None:
        paths = values.shape[1]
        starts = np.arange(0, paths, -(-paths // _GROUPS))
        padding = _GROUPS - len(starts)
        self._sums.append(np.pad(np.add.reduceat(values, starts, axis=1), [(0, 0), (0, padding)]))
        self._counts.append(np.pad(np.diff(starts, append=paths), (0, padding)).astype(float))
        self._squares.append(np.einsum("yp,yp->y", values, values))

    @property
    def paths(self) -> float:
        return float(np.sum(self._counts))

    @property
    def mean(self) -> Floats:
        mean: Floats = np.sum(self._sums, axis=(0, 2)) / self.paths
        return mean

    @property
    def sd(self) -> Floats:
        squares = np.sum(self._squares, axis=0)
        return _deviation(squares, self.mean, self.paths, squares)

    @property
    def se(self) -> Floats:
        error: Floats = self.sd / np.sqrt(self.paths)
        return error

    @property
    def group_means(self) -> Floats:
        """By (year, group), over disjoint groups of paths."""
        counts = np.sum(self._counts, axis=0)
        means: Floats = np.sum(self._sums, axis=0)[:, counts > 0] / counts[counts > 0]
        return means


def _deviation(squares: Floats, mean: Floats, count: float, size: Floats) -> Floats:
    """Zero where the spread is lost in the rounding of sums as large as `size`."""
    excess = squares - count * mean**2
    return np.sqrt(np.where(excess > 1e-12 * size, excess, 0) / (count - 1))


class ReserveSums:
    """A reserve is outgo - premium x income, so its moments can be gathered before the premium is known."""

    def __init__(self, term: int) -> None:
        self._sums = np.zeros((term, 2))
        self._products = np.zeros((term, 3))
        self._premiums: list[Floats] = []

    def add(self, backwards: Iterator[tuple[int, Floats]]) -> None:
        for year, values in backwards:
            outgo, income = values
            self._sums[year] += values.sum(axis=1)
            # einsum, not dot: a threaded dot product would make the last digits depend on the machine.
            self._products[year] += [
                np.einsum("p,p", a, b) for a, b in ((outgo, outgo), (outgo, income), (income, income))
            ]
        self._premiums.append(outgo / income)

    @property
    def premiums(self) -> Floats:
        return np.concatenate(self._premiums)

    def reserve(self, premium: float) -> tuple[Floats, Floats]:
        """The mean by year, and its standard error."""
        paths = sum(map(len, self._premiums))
        mean = (self._sums[:, 0] - premium * self._sums[:, 1]) / paths
        squares = self._products[:, 0] - 2 * premium * self._products[:, 1] + premium**2 * self._products[:, 2]
        return mean, _deviation(squares, mean, paths, self._products[:, 0]) / np.sqrt(paths)
