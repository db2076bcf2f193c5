"""Fitting the lapse model: principal components, and an ARMA model for each score."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from statsmodels.tsa.arima.model import ARIMA

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.scenarios.model import VARIABLES, Component, LapseModel
from rate_cli.scenarios.unit_roots import SIGNIFICANCE, adf_tests, integration_order
from rate_cli.scenarios.yearly_data import History

EXPLAINED = 0.9
LARGEST_AR = 2


@dataclass(frozen=True)
class ScoreFit:
    """`economy_p_values` has each variable's p-value when it was dropped, or in the final model."""

    share: float
    adf_p_value: float
    order: tuple[int, int]
    bic: float
    economy_p_values: dict[str, float]
    component: Component


@dataclass(frozen=True)
class LapseFit:
    model: LapseModel
    years: range
    scores: tuple[ScoreFit, ...]
    max_ma: int


def fit_lapses(lapses: History, economy: History, max_ma: int) -> LapseFit:
    if lapses.years[0] < economy.years[0] or lapses.years[-1] != economy.years[-1]:
        raise InputError(
            lapses.source,
            f"it runs from {lapses.years[0]} to {lapses.years[-1]},"
            f" and the economy from {economy.years[0]} to {economy.years[-1]}",
            "The economy must cover the lapse years and end with them: use --fit-from or --fit-to.",
        )
    centre, scale = lapses.values.mean(axis=0), lapses.values.std(axis=0, ddof=1)
    standard = (lapses.values - centre) / scale
    _, singular, vectors = np.linalg.svd(standard, full_matrices=False)
    shares = singular**2 / (singular**2).sum()
    scores = []
    needed = np.searchsorted(shares.cumsum(), EXPLAINED - 1e-12) + 1
    same_years = economy.values[-len(lapses.years) :]
    for share, vector in zip(shares[:needed], vectors, strict=False):
        loadings = vector * np.sign(vector[np.abs(vector).argmax()])  # A component's sign is arbitrary.
        scores.append(_fit_score(standard @ loadings, loadings, float(share), same_years, lapses.source, max_ma))
    model = LapseModel(centre, scale, tuple(score.component for score in scores))
    return LapseFit(model, lapses.years, tuple(scores), max_ma)


def _fit_score(score: Floats, loadings: Floats, share: float, economy: Floats, source: str, max_ma: int) -> ScoreFit:
    tests = adf_tests("score", score)
    differenced = integration_order(tests) > 0
    series, drivers = (np.diff(score), np.diff(economy, axis=0)) if differenced else (score, economy)
    kept = list(VARIABLES)
    p_values: dict[str, float] = {}

    def fit(order: tuple[int, int]) -> Any:
        regressors = drivers[:, [VARIABLES.index(name) for name in kept]] if kept else None
        # A differenced score gets no constant: a drift would run on for ever.
        return ARIMA(series, regressors, (order[0], 0, order[1]), trend="n" if differenced else "c").fit(cov_type="oim")

    def best_order() -> tuple[int, int]:
        bics = {}
        for ar, ma in product(range(LARGEST_AR + 1), range(max_ma + 1)):
            if len(series) >= 4 * (ar + ma + len(kept)):
                try:
                    bics[ar, ma] = float(fit((ar, ma)).bic)
                except (np.linalg.LinAlgError, ValueError):
                    continue  # Another order will do.
        usable = {order: bic for order, bic in bics.items() if np.isfinite(bic)}
        if not usable:
            raise InputError(source, "no ARMA model fits one of its components", "Give more years.")
        return min(usable, key=usable.__getitem__)

    order = best_order()
    first = 0 if differenced else 1  # Where the economy's weights start among the parameters: after any constant.
    while kept:
        found = np.nan_to_num(fit(order).pvalues[first : first + len(kept)], nan=1)
        p_values |= dict(zip(kept, found.tolist(), strict=True))
        weakest = max(kept, key=p_values.__getitem__)
        if p_values[weakest] < SIGNIFICANCE:
            break
        kept.remove(weakest)
    order = order if kept else best_order()
    final = fit(order)
    constant = 0.0 if differenced else float(final.params[0])
    weights = final.params[first : first + len(kept)]
    process = series - constant - drivers[:, [VARIABLES.index(name) for name in kept]] @ weights
    component = Component(
        loadings=loadings,
        sigma=float(np.sqrt(final.params[-1])),
        constant=constant,
        ar=dict(enumerate(final.arparams.tolist(), 1)),
        ma=dict(enumerate(final.maparams.tolist(), 1)),
        economy=dict(zip(kept, weights.tolist(), strict=True)),
        differenced=differenced,
        last_score=float(score[-1]) if differenced else 0.0,
        recent=tuple(process[len(process) - order[0] :].tolist()),
        recent_shocks=tuple(final.resid[len(series) - order[1] :].tolist()),
    )
    level_test = next(test for test in tests if test.form == "constant" and not test.differenced)
    return ScoreFit(share, level_test.p_value, order, float(final.bic), p_values, component)
