"""Scenarios of yields and returns, with those that the tool makes itself: Vasicek's, and New York 7."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.notices import Notice
from rate_cli.products.clauses import AssetClass
from rate_cli.scenarios.short_rate import Vasicek

HORIZON = 30
REGULATORS_COUNT = 1000
MAX_SCENARIOS = 50_000
FLOOR_TENOR = 5
NEW_YORK_NAMES = tuple(f"New York {number}" for number in range(1, 8))


@dataclass(frozen=True, eq=False)
class Market:
    """One currency's par `yields` by (year, tenor, scenario), and `series` by (year, scenario). Years count from 0."""

    tenors: Floats
    yields: Floats
    series: dict[str, Floats] = field(default_factory=dict)

    def yields_at(self, year: int, terms: Sequence[float] | Floats) -> Floats:
        """By (term, scenario): linear between tenors, and flat outside them."""
        place = np.interp(terms, self.tenors, np.arange(len(self.tenors)))
        low, share = place.astype(np.int64), (place % 1)[:, None]
        curve = self.yields[year]
        found: Floats = curve[low] + share * (curve[np.minimum(low + 1, len(curve) - 1)] - curve[low])
        return found

    def __getitem__(self, chosen: slice) -> "Market":
        series = {name: each[:, chosen] for name, each in self.series.items()}
        return Market(self.tenors, self.yields[..., chosen], series)


@dataclass(frozen=True, eq=False)
class Paths:
    """Scenarios side by side. `markets` are by currency.

    `shocks` multiply the growth of the asset class at an index, by (year, scenario). Their mean is 1.
    """

    names: Sequence[str]
    markets: dict[str, Market]
    shocks: dict[int, Floats] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, chosen: slice) -> "Paths":
        markets = {code: each[chosen] for code, each in self.markets.items()}
        return Paths(self.names[chosen], markets, {row: each[:, chosen] for row, each in self.shocks.items()})


@dataclass(frozen=True, eq=False)
class Scenarios:
    """The first `count` of `paths` count in CTE65. They come from `file`, or from `vasicek`.

    `seed` is None where nothing is drawn at random.
    """

    paths: Paths
    count: int
    notices: tuple[Notice, ...]
    file: Path | None = None
    names_curves: bool = False
    vasicek: Vasicek | None = None
    seed: int | None = None

    @property
    def counted(self) -> Paths:
        return self.paths[: self.count]

    @property
    def others(self) -> Paths:
        return self.paths[self.count :]

    def with_volatility(self, assets: Sequence[AssetClass], seed: int) -> "Scenarios":
        """Return these scenarios with independent lognormal years for each class that has a volatility.

        Each class has a stream of draws of its own, so a larger count only adds scenarios. A scenario that does not
        count, such as a best estimate, earns the mean return.
        """
        shocks = {}
        for row, each in enumerate(assets):
            if sigma := each.volatility:
                draws = np.random.default_rng([seed, row + 1]).standard_normal((self.count, HORIZON)).T
                shocks[row] = np.ones((HORIZON, len(self.paths)))
                shocks[row][:, : self.count] = np.exp(sigma * draws - sigma**2 / 2)
        return replace(self, paths=replace(self.paths, shocks=shocks), seed=seed) if shocks else self


def _par_yields(prices: Floats) -> Floats:
    """Return par yields from the zero-coupon prices at 1, 2, 3 years and so on, by (tenor, scenario)."""
    yields: Floats = (1 - prices) / prices.cumsum(axis=0)
    return yields


def from_spot_rates(spot: Market, longest_tenor: int) -> Market:
    """Return the par yield of every whole tenor. The spot rates are linear between tenors, and flat outside them."""
    tenors = np.arange(1.0, longest_tenor + 1)
    yields = np.empty((len(spot.yields), longest_tenor, spot.yields.shape[-1]))
    for year in range(len(yields)):
        yields[year] = _par_yields((1 + spot.yields_at(year, tenors)) ** -tenors[:, None])
    return Market(tenors, yields, spot.series)


def vasicek_scenarios(process: Vasicek, currency: str, longest_tenor: int, count: int, seed: int) -> Scenarios:
    """Every whole tenor has its own yield, so none is interpolated. A larger count only adds scenarios."""
    short_rates = process.run(np.random.default_rng(seed).standard_normal((count, HORIZON)).T)
    tenors = np.arange(1.0, longest_tenor + 1)
    yields = np.empty((HORIZON + 1, longest_tenor, count))
    for year, short_rate in enumerate(short_rates):
        yields[year] = _par_yields(process.zero_coupon_prices(tenors[:, None], short_rate))
    paths = Paths([str(number) for number in range(1, count + 1)], {currency: Market(tenors, yields)})
    return Scenarios(paths, count, process.warnings, vasicek=process, seed=seed)


def new_york_7(counted: Paths, *, floored: bool) -> Paths:
    """Parallel shifts of the first scenario's starting curves. New York's Regulation 126 sets the floor."""
    markets = {}
    for code, market in counted.markets.items():
        k = np.arange(len(market.yields))
        rises = np.column_stack([0.005 * np.minimum(k, 10), 0.01 * np.clip(10 - k, 0, k), 0.03 * (k > 0)])
        shifts = np.column_stack([0 * k, rises, -rises])
        if floored and len(market.tenors):
            shifts = np.maximum(shifts, -max(market.yields_at(0, [FLOOR_TENOR])[0, 0], 0) / 2)
        means = {name: each.mean(axis=1, keepdims=True).repeat(7, axis=1) for name, each in market.series.items()}
        markets[code] = Market(market.tenors, market.yields[:1, :, :1] + shifts[:, None, :], means)
    return Paths(NEW_YORK_NAMES, markets)
