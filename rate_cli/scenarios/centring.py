"""A model's exact mean lapse rates, and moving them onto the filed ones."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.scenarios.model import VARIABLES, LapseModel, Model

_NORMAL = NormalDist()
_NEVER_REACHED = 40  # Standard deviations.
_HALVINGS = 60


def mean_lapses(model: Model) -> Floats:
    """As fractions by policy year, after flooring, with no sampling error."""
    if (lapses := model.lapses) is None:
        return np.zeros(0)
    centres = lapses.centre if lapses.centred else model.calm_lapses(lapses)[:, 0]
    return np.array([_floored_mean(*year) / 100 for year in zip(centres, _deviations(model, lapses), strict=True)])


def centred_on(model: Model, filed: Floats) -> Model:
    """Each year's rates shifted so that their mean, after flooring, is the filed rate. The shocks stay as they are."""
    if (lapses := model.lapses) is None:
        return model
    targets = 100 * np.pad(filed, (0, lapses.years))[: lapses.years]
    centre = np.array(list(map(_centre_for, targets, _deviations(model, lapses))))
    return replace(model, lapses=replace(lapses, centre=centre, centred=True))


def _deviations(model: Model, lapses: LapseModel) -> Floats:
    """Before flooring. Rates are linear in independent normal shocks, so a path for each unit shock gives them."""
    years = lapses.years
    size = len(VARIABLES) + 1  # The last shock is the short rate's.
    units = np.eye(years * size).reshape(years, size, -1)
    quiet = np.zeros((years + 1, len(lapses.components), years * size))
    responses = [lapses.run(quiet, model.run_economy(units[:, :-1], units[:, -1])) - model.calm_lapses(lapses)]
    for part in lapses.components:
        scores = part.run(np.eye(years + 1), None) - part.run(np.zeros((years + 1, 1)), None)
        responses.append((lapses.scale * part.loadings)[:, None] * scores)
    deviations: Floats = np.linalg.norm(np.hstack(responses), axis=1)
    return deviations


def _floored_mean(centre: float, sd: float) -> float:
    """Of a normal rate that is held between 0 and 100."""

    def excess(gap: float) -> float:
        return gap * _NORMAL.cdf(gap / sd) + sd * _NORMAL.pdf(gap / sd) if sd > 1e-12 else max(gap, 0)

    return excess(centre) - excess(centre - 100)


def _centre_for(mean: float, sd: float) -> float:
    low, high = mean - _NEVER_REACHED * sd, mean + _NEVER_REACHED * sd
    for _ in range(_HALVINGS if mean else 0):
        middle = (low + high) / 2
        low, high = (middle, high) if _floored_mean(middle, sd) < mean else (low, middle)
    return low
