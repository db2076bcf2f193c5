"""The bundled models against the thesis's published figures. `tests/cases/thesis/README.md` names each table."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats
from support import CASES

from rate_cli.scenarios.model_file import load_model

THESIS = CASES / "thesis"
ENDOWMENT = np.genfromtxt(THESIS / "endowment_statistics_percent.csv", delimiter=",", names=True)


def floored_moments(mean, sd):
    """Return the mean and standard deviation of a normal variable whose negative values count as zero."""
    above, density = stats.norm.cdf(mean / sd), stats.norm.pdf(mean / sd)
    first = mean * above + sd * density
    second = (mean**2 + sd**2) * above + mean * sd * density
    return np.array([first, np.sqrt(second - first**2)])


@pytest.fixture(scope="module")
def table_9_before_flooring():
    """Return the means and deviations of the normal rates that give table 9's means and deviations once floored."""
    published = np.column_stack([ENDOWMENT["simulated_mean"], ENDOWMENT["simulated_sd"]])
    return np.array([optimize.fsolve(lambda x, to: floored_moments(*x) - to, year, (year,)) for year in published]).T


def test_the_level_of_unemployment_explains_the_means_of_table_9(table_9_before_flooring):
    model, (means, _) = load_model("endowment_2015"), table_9_before_flooring

    def root_mean_square_gap(first_component):
        lapses = replace(model.lapses, centre=ENDOWMENT["observed_mean"], components=(first_component,))
        return np.sqrt(np.mean((model.calm_lapses(lapses)[:, 0] - means) ** 2))

    on_level = model.lapses.components[0]
    on_change = replace(on_level, economy=on_level.economy_levels, economy_levels={})
    assert root_mean_square_gap(on_level) == pytest.approx(0.33, abs=0.005)
    assert root_mean_square_gap(on_change) == pytest.approx(2.60, abs=0.005)
