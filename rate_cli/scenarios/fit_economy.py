"""Choosing and fitting the economic model: unit roots, lags, cointegration."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from statsmodels.tsa.vector_ar.var_model import VAR
from statsmodels.tsa.vector_ar.vecm import VECM

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.scenarios.model import LARGEST_STABLE_ROOT, VARIABLES, Economy
from rate_cli.scenarios.unit_roots import AdfTest, adf_tests, integration_order
from rate_cli.scenarios.yearly_data import History

_SIZE = len(VARIABLES)
# 5% points for three series with the constant inside the relation (MacKinnon, Haug and Michelis), by rank.
_TRACE_CRITICAL = (35.1928, 20.2618, 9.1645)
_EIGENVALUE_CRITICAL = (22.2996, 15.8921, 9.1645)


@dataclass(frozen=True)
class LagChoice:
    lags: int
    aic: float
    bic: float


@dataclass(frozen=True)
class JohansenTest:
    rank: int
    trace: float
    trace_critical: float
    max_eigenvalue: float
    max_eigenvalue_critical: float


@dataclass(frozen=True)
class EconomyFit:
    economy: Economy
    years: range
    adf: tuple[AdfTest, ...]
    orders: dict[str, int]
    lag_choices: tuple[LagChoice, ...]
    lags: int
    johansen: tuple[JohansenTest, ...]
    rank: int
    warnings: tuple[Notice, ...]


def fit_economy(history: History, lags: int | None, rank: int | None) -> EconomyFit:
    """`lags` and `rank` overrule the tests."""
    data = history.values
    changes = np.diff(data, axis=0)
    if np.linalg.matrix_rank(changes - changes.mean(axis=0), tol=1e-8) < _SIZE:
        cause = "a column is a straight line, or follows exactly from the others"
        raise InputError(history.source, cause, "Give three separately observed series.")
    tests = {name: adf_tests(name, column) for name, column in zip(VARIABLES, data.T, strict=True)}
    orders = {name: integration_order(found) for name, found in tests.items()}
    warnings = [Notice("not_stationary", series=name) for name, order in orders.items() if order == 2]
    most = min(4, max(1, (len(data) - 10) // 6))
    criteria = VAR(data).select_order(most, trend="c").ics
    choices = tuple(LagChoice(p, float(criteria["aic"][p]), float(criteria["bic"][p])) for p in range(1, most + 1))
    lags = lags or min(choices, key=lambda choice: choice.bic).lags
    if len(data) - lags < _SIZE * lags + _SIZE + 2:
        raise InputError("--lags", f"{len(data)} years are too few for {lags} lags", "Give fewer lags.")
    johansen = _johansen(data, lags) if any(orders.values()) else ()
    if rank is None:
        rank = next((test.rank for test in johansen if test.trace < test.trace_critical), _SIZE)
        other = next((test.rank for test in johansen if test.max_eigenvalue < test.max_eigenvalue_critical), _SIZE)
        if other != rank:
            warnings.append(Notice("rank_tests_differ", rank=rank, other=other))
    economy = _economy(data, lags, rank)
    if economy.largest_root > LARGEST_STABLE_ROOT:
        raise InputError(
            history.source,
            f"the fitted economy is explosive (a root of {economy.largest_root:.3f}), so it cannot be simulated",
            "Try other years (--fit-from, --fit-to), or choose --lags or --rank yourself.",
        )
    every_test = tuple(test for found in tests.values() for test in found)
    return EconomyFit(economy, history.years, every_test, orders, choices, lags, johansen, rank, tuple(warnings))


def _vecm(data: Floats, lags: int, rank: int) -> Any:
    return VECM(data, k_ar_diff=lags - 1, coint_rank=rank, deterministic="ci").fit()


def _johansen(data: Floats, lags: int) -> tuple[JohansenTest, ...]:
    """As likelihood ratios between ranks: `coint_johansen` cannot keep the constant inside the relation."""
    likelihood = [float(np.real(_vecm(data, lags, rank).llf)) for rank in range(_SIZE + 1)]
    return tuple(
        JohansenTest(
            r,
            2 * (likelihood[_SIZE] - likelihood[r]),
            _TRACE_CRITICAL[r],
            2 * (likelihood[r + 1] - likelihood[r]),
            _EIGENVALUE_CRITICAL[r],
        )
        for r in range(_SIZE)
    )


def _economy(data: Floats, lags: int, rank: int) -> Economy:
    """One fit serves all three forms: at full rank it is the VAR in levels, and at rank 0 that in differences."""
    fit = _vecm(data, lags, rank)
    return Economy(
        form="var_in_differences" if rank == 0 else "var_in_levels" if rank == _SIZE else "error_correction",
        constant=np.zeros(_SIZE),
        relations=np.real(np.vstack([fit.beta, fit.det_coef_coint]).T),
        adjustment=np.real(fit.alpha),
        short_run=np.real(fit.gamma).reshape(_SIZE, lags - 1, _SIZE).transpose(1, 0, 2),
        covariance=np.real(fit.sigma_u),
        start=data[-lags:],
    )
