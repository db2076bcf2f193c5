"""Statistics gathered batch by batch, so that the paths need not be kept."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

import numpy as np

from rate_cli.arrays import Floats

_GROUPS = 40
PERCENTILES = {"p5": 5, "p25": 25, "median": 50, "p75": 75, "p95": 95}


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


def bands_of(values: Floats) -> dict[str, Floats]:
    """Each of PERCENTILES by year, from values by (year, path)."""
    return dict(zip(PERCENTILES, np.percentile(values, list(PERCENTILES.values()), axis=1), strict=True))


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


class Spread:
    """Each year's mean, deviation and shape, of rates by (year, path) that are floored at zero.

    Percentiles are each batch's, averaged over the paths, so they are exact only for one batch. The rest is exact.
    """

    def __init__(self) -> None:
        self._sums: list[Floats] = []
        self._squares: list[Floats] = []
        self._counts: list[Floats] = []
        self._origin: Floats | None = None
        self._totals: Floats | float = 0.0
        self._lowest: Floats | float = np.inf
        self._highest: Floats | float = -np.inf

    def add(self, values: Floats) -> None:
        paths = values.shape[1]
        starts = np.arange(0, paths, ceil(paths / _GROUPS))
        padding = _GROUPS - len(starts)
        self._sums.append(np.pad(np.add.reduceat(values, starts, axis=1), [(0, 0), (0, padding)]))
        self._counts.append(np.pad(np.diff(starts, append=paths), (0, padding)).astype(float))
        self._squares.append(np.einsum("yp,yp->y", values, values))
        self._add_shape(values)

    def _add_shape(self, values: Floats) -> None:
        paths = values.shape[1]
        ordered = np.sort(values, axis=1)
        ranks = np.array(list(PERCENTILES.values())) / 100 * (paths - 1)
        below, above = ordered[:, np.floor(ranks).astype(int)], ordered[:, np.ceil(ranks).astype(int)]
        percentiles = below + (above - below) * (ranks % 1)
        self._lowest = np.minimum(self._lowest, ordered[:, 0])
        self._highest = np.maximum(self._highest, ordered[:, -1])
        # Powers are taken about a point near the mean, so that their sums do not cancel.
        if self._origin is None:
            self._origin = values.mean(axis=1, keepdims=True)
        gaps = np.subtract(ordered, self._origin, out=ordered)
        powers = [
            np.einsum("yp->y", gaps),
            np.einsum("yp,yp->y", gaps, gaps),
            np.einsum("yp,yp,yp->y", gaps, gaps, gaps),
        ]
        squares = np.square(gaps, out=gaps)
        powers.append(np.einsum("yp,yp->y", squares, squares))
        self._totals += np.array([*powers, np.count_nonzero(values <= 0, axis=1), *(percentiles.T * paths)])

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

    @property
    def shape(self) -> dict[str, Floats]:
        """Columns by year. Kurtosis is 3 for a normal distribution; it and skewness are NaN where nothing varies."""
        m1, m2, m3, m4, at_floor, *percentiles = np.asarray(self._totals) / self.paths
        variance = np.where(self.sd > 0, m2 - m1**2, np.nan)
        return {
            "minimum": np.asarray(self._lowest),
            **dict(zip(PERCENTILES, percentiles, strict=True)),
            "maximum": np.asarray(self._highest),
            "skewness": (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5,
            "kurtosis": (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2,
            "at_floor": at_floor,
        }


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
