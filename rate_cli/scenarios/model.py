"""A model of the economy and of lapse rates, and how each runs forward. Everything here is in percent.

Shocks and results are shaped (year, series, path).
"""

from dataclasses import dataclass, field

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.scenarios.short_rate import Vasicek

VARIABLES = ("unemployment", "interest", "inflation")
INTEREST = VARIABLES.index("interest")
ECONOMY_FORMS = ("error_correction", "var_in_levels", "var_in_differences")
LARGEST_STABLE_ROOT = 1 + 1e-6


@dataclass(frozen=True)
class Economy:
    """dy = constant + adjustment z + sum of short_run[k] dy(k + 1 years before) + shock.

    z = relations [y, 1] of the year before. A VAR in levels has three relations, one in differences none.
    `start` holds the latest levels, oldest first.
    """

    form: str
    constant: Floats
    relations: Floats
    adjustment: Floats
    short_run: Floats
    covariance: Floats
    start: Floats

    @property
    def in_levels(self) -> tuple[Floats, list[Floats]]:
        """The same model as y = c + sum of A[k] y(k + 1 years before)."""
        size = len(VARIABLES)
        pull = self.adjustment @ self.relations
        steps = [-np.eye(size) - pull[:, :size], *self.short_run, np.zeros((size, size))]
        return self.constant + pull[:, size], [steps[k + 1] - steps[k] for k in range(len(steps) - 1)]

    @property
    def largest_root(self) -> float:
        return largest_root(np.hstack(self.in_levels[1]))

    def run(self, shocks: Floats) -> Floats:
        """Levels before flooring, from standard normal shocks. The last year of `start` comes first."""
        constant, lags = self.in_levels
        years, size, paths = shocks.shape
        levels = np.empty((len(lags) + years, size, paths))
        levels[: len(lags)] = self.start[-len(lags) :, :, None]
        # The symmetric root exists with no randomness too, and does not depend on the variables' order.
        values, vectors = np.linalg.eigh(self.covariance)
        root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
        oldest_first = np.hstack(lags[::-1])
        for year in range(years):
            level = np.matmul(root, shocks[year], out=levels[len(lags) + year])
            level += oldest_first @ levels[year : year + len(lags)].reshape(-1, paths)
            level += constant[:, None]
        return levels[len(lags) - 1 :]


def largest_root(lags_side_by_side: Floats) -> float:
    """Of a recursion's companion matrix. Above 1, the recursion explodes."""
    size, width = lags_side_by_side.shape
    return float(np.abs(np.linalg.eigvals(np.vstack([lags_side_by_side, np.eye(width - size, width)]))).max())


@dataclass(frozen=True)
class Component:
    """A principal component's score, or its change if `differenced`: constant + economy + an ARMA process.

    The weights in `economy` apply to the economy's changes if the score is differenced, and otherwise to its levels.
    The weights in `economy_levels` always apply to levels. That term is inside the ARMA equation, so the AR terms
    carry it into later years, as in equation 15 of the thesis.
    `recent` and `recent_shocks` are the ARMA process's last values, oldest first.
    """

    loadings: Floats
    sigma: float
    constant: float = 0.0
    ar: dict[int, float] = field(default_factory=dict)
    ma: dict[int, float] = field(default_factory=dict)
    economy: dict[str, float] = field(default_factory=dict)
    differenced: bool = False
    differenced_shocks: bool = False
    last_score: float = 0.0
    recent: tuple[float, ...] = ()
    recent_shocks: tuple[float, ...] = ()
    economy_levels: dict[str, float] = field(default_factory=dict)

    def run(self, normals: Floats, economy: Floats | None) -> Floats:
        """Scores by (year, path). `normals` has one extra year first, which differenced shocks need."""
        drawn = self.sigma * (np.diff(normals, axis=0) if self.differenced_shocks else normals[1:])
        shocks: list[Floats | float] = [*[0.0] * max(self.ma, default=0), *self.recent_shocks]
        process: list[Floats | float] = [*[0.0] * max(self.ar, default=0), *self.recent]
        inputs = drawn
        if economy is not None:
            for name, weight in self.economy_levels.items():
                inputs = inputs + weight * economy[1 : len(drawn) + 1, VARIABLES.index(name)]
        for shock, new_input in zip(drawn, inputs, strict=True):
            from_process = sum(weight * process[-lag] for lag, weight in self.ar.items())
            from_shocks = sum(weight * shocks[-lag] for lag, weight in self.ma.items())
            process.append(new_input + (from_process + from_shocks))
            shocks.append(shock)
        scores: Floats = np.array(process[-len(drawn) :]) + self.constant
        if economy is not None:
            for name, weight in self.economy.items():
                series = economy[: len(drawn) + 1, VARIABLES.index(name)]
                scores += weight * (np.diff(series, axis=0) if self.differenced else series[1:])
        return self.last_score + scores.cumsum(axis=0) if self.differenced else scores


@dataclass(frozen=True)
class LapseModel:
    """rate = centre + scale x sum of loading x score. With `centred`, each score first loses its mean."""

    centre: Floats
    scale: Floats
    components: tuple[Component, ...]
    centred: bool = False

    @property
    def years(self) -> int:
        return len(self.centre)

    @property
    def follows_economy(self) -> bool:
        return any(component.economy or component.economy_levels for component in self.components)

    def run(self, normals: Floats, economy: Floats | None) -> Floats:
        """Rates by (policy year, path), before flooring. Policy year t is read in future year t."""
        total = np.zeros((self.years, normals.shape[-1]))
        for index, component in enumerate(self.components):
            total += component.loadings[:, None] * component.run(normals[:, index], economy)
        return self.centre[:, None] + self.scale[:, None] * total


@dataclass(frozen=True)
class Model:
    """`currency` and `kind` say what it describes, if known. `vasicek` takes the place of the economy's interest."""

    name: str
    notes: tuple[str, ...]
    economy: Economy
    lapses: LapseModel | None
    currency: str | None = None
    kind: str | None = None
    vasicek: Vasicek | None = None

    def _normals(self, seed: int, batch: int, stream: int, shape: tuple[int, ...]) -> Floats:
        return np.random.default_rng([seed, batch, stream]).standard_normal(shape)

    def run_economy(self, shocks: Floats, rate_shocks: Floats) -> Floats:
        """Lapses that respond to interest must see the rate that discounts them."""
        levels = self.economy.run(shocks)
        if self.vasicek:
            levels[:, INTEREST] = 100 * self.vasicek.run(rate_shocks)
        return levels

    def calm_lapses(self, lapses: LapseModel) -> Floats:
        """The path with no shocks. The model is linear, so this is its mean before centring and flooring."""
        economy = self.run_economy(np.zeros((lapses.years, len(VARIABLES), 1)), np.zeros((lapses.years, 1)))
        return lapses.run(np.zeros((lapses.years + 1, len(lapses.components), 1)), economy)

    def draw_economy(self, years: int, paths: int, seed: int, batch: int) -> Floats:
        """A shorter run is the start of a longer one, so lapses and interest see the same economy."""
        shocks = self._normals(seed, batch, 0, (years, len(VARIABLES), paths))
        return self.run_economy(shocks, self._normals(seed, batch, 2, (years if self.vasicek else 0, paths)))

    def draw_interest(self, years: int, paths: int, seed: int, batch: int) -> Floats:
        """As fractions from 0, by (year, path)."""
        rates: Floats = np.maximum(self.draw_economy(years, paths, seed, batch)[1:, INTEREST], 0)
        rates /= 100
        return rates

    def draw_lapses(self, paths: int, seed: int, batch: int) -> Floats:
        """As fractions from 0 to 1, by (policy year, path). With no lapse model there are no years."""
        if (lapses := self.lapses) is None:
            return np.zeros((0, paths))
        shape = (lapses.years + 1, len(lapses.components))
        economy = self.draw_economy(lapses.years, paths, seed, batch) if lapses.follows_economy else None
        rates = lapses.run(self._normals(seed, batch, 1, (*shape, paths)), economy)
        if lapses.centred:
            rates += lapses.centre[:, None] - self.calm_lapses(lapses)
        return np.clip(rates / 100, 0, 1)
