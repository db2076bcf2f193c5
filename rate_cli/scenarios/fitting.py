"""The whole fit. This and the modules that it imports are the only ones that need statsmodels."""

import warnings
from dataclasses import dataclass

import numpy as np
from statsmodels.tools.sm_exceptions import ModelWarning

from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.scenarios.fit_economy import EconomyFit, fit_economy
from rate_cli.scenarios.fit_lapses import LapseFit, fit_lapses
from rate_cli.scenarios.model import Model
from rate_cli.scenarios.yearly_data import History

_COMFORTABLE_YEARS = 30


@dataclass(frozen=True)
class ModelFit:
    model: Model
    economy: EconomyFit
    lapses: LapseFit | None
    warnings: tuple[Notice, ...]


def fit_histories(
    economy: History, lapses: History | None, lags: int | None, rank: int | None, max_ma: int
) -> ModelFit:
    # The search tries orders that do not converge; those lose on BIC, and their warnings would only alarm.
    with warnings.catch_warnings():
        for category in (ModelWarning, RuntimeWarning):
            warnings.simplefilter("ignore", category)
        try:
            economy_fit = fit_economy(economy, lags, rank)
            lapse_fit = fit_lapses(lapses, economy, max_ma) if lapses else None
        except (np.linalg.LinAlgError, ValueError) as error:
            raise InputError(
                economy.source, f"the data are too regular to fit ({error})", "Give observed series."
            ) from None
    histories = [economy, *([lapses] if lapses else [])]
    notes = tuple(f"Fitted to {each.source}, {each.years[0]} to {each.years[-1]}." for each in histories)
    model = Model("Fitted model", notes, economy_fit.economy, lapse_fit.model if lapse_fit else None)
    found = [*(notice for each in histories for notice in each.notices), *economy_fit.warnings]
    fewest = min(len(each.years) for each in histories)
    if fewest < _COMFORTABLE_YEARS:
        found.append(Notice("few_years", years=fewest))
    return ModelFit(model, economy_fit, lapse_fit, tuple(found))
