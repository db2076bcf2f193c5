"""The bundled models against the thesis's published figures. `tests/cases/thesis/README.md` names each table."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats
from support import CASES

import rate_cli
from rate_cli.scenarios.centring import mean_lapses
from rate_cli.scenarios.model import INTEREST
from rate_cli.scenarios.model_file import BUNDLED_MODELS, load_model

THESIS = CASES / "thesis"
ENDOWMENT = np.genfromtxt(THESIS / "endowment_statistics_percent.csv", delimiter=",", names=True)
APPENDIX_5 = np.genfromtxt(THESIS / "whole_life_reserves.csv", delimiter=",", names=True)
YEARS = APPENDIX_5["t"].astype(int)
RESIDUAL_COVARIANCE = np.array([[0.378, -0.420, -0.670], [-0.420, 0.656, 0.621], [-0.670, 0.621, 2.139]])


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


def test_the_endowment_is_centred_where_table_9_is_before_flooring(table_9_before_flooring):
    model, (means, _) = load_model("endowment_2015"), table_9_before_flooring
    assert np.maximum(model.lapses.centre, 0) == pytest.approx(ENDOWMENT["simulated_median"])
    assert model.lapses.centre == pytest.approx(means, abs=0.04)
    assert 100 * mean_lapses(model)[9:] == pytest.approx(ENDOWMENT["simulated_mean"][9:], abs=0.11)


def test_shared_shocks_would_give_the_deviations_of_table_9():
    """The manual gives this as the likely cause of the endowment's gap. The product keeps the shocks independent."""
    model, paths = load_model("endowment_2015"), 50_000
    independent = 100 * model.draw_lapses(paths, 1, 0).std(axis=1) / ENDOWMENT["simulated_sd"]
    assert (independent.min(), independent.max()) == pytest.approx((0.8, 2.1), abs=0.05)

    series = np.random.default_rng(2).standard_normal((17, paths))  # Seed 1 draws the economy's shocks.
    shocks = np.stack([series[:-1] if component == 3 else series[1:] for component in range(1, 7)], axis=1)
    rates = model.lapses.run(shocks, model.draw_economy(15, paths, 1, 0))
    rates += model.lapses.centre[:, None] - model.calm_lapses(model.lapses)
    assert np.maximum(rates, 0).std(axis=1) == pytest.approx(ENDOWMENT["simulated_sd"], rel=0.05)


@pytest.fixture(scope="module")
def whole_life():
    return rate_cli.simulate(THESIS / "whole_life.yaml", 30, "male", paths=50_000)


@pytest.mark.parametrize("name", BUNDLED_MODELS)
def test_the_covariance_is_the_fitted_multiple_and_a_note_says_so(name):
    model = load_model(name)
    assert model.economy.covariance == pytest.approx(1.75 * RESIDUAL_COVARIANCE)
    assert any("1.75" in note and "fitted" in note for note in model.notes)


def test_mean_interest_is_near_the_published_means(whole_life):
    means = [100 * whole_life.interest.mean[:years].mean() for years in (20, 75)]
    assert means == pytest.approx([3.14, 5.16], abs=0.005)
    assert means == pytest.approx([3.21, 5.13], abs=0.1)  # The thesis gives these in its comments on scenario d.


def test_the_reserves_are_those_of_appendix_5(whole_life):
    assert YEARS.tolist() == list(range(20, 75))
    assert whole_life.reserves["reserve_e"][YEARS] == pytest.approx(APPENDIX_5["reserve_e"], rel=0.006)
    assert whole_life.reserves["reserve_f"][YEARS] == pytest.approx(APPENDIX_5["reserve_f"], rel=0.031)


def test_the_gap_to_appendix_5_without_sampling_error_is_the_one_in_the_manual():
    """Each year's interest is normal before flooring, so its mean is known exactly from one path for each shock."""
    economy = load_model("whole_life_2015").economy
    calm = economy.run(np.zeros((75, 3, 1)))[1:, INTEREST]
    responses = economy.run(np.eye(75 * 3).reshape(75, 3, -1))[1:, INTEREST] - calm
    interest = floored_moments(calm[:, 0], np.linalg.norm(responses, axis=1))[0] / 100
    mortality = rate_cli.load_spec(THESIS / "whole_life.yaml").mortality
    deaths = mortality.scale * mortality.table("male").rates[30:105]
    reserves = {75: 1_000_000}
    for t in reversed(YEARS):
        reserves[t] = (deaths[t] * 1_000_000 + (1 - deaths[t]) * reserves[t + 1]) / (1 + interest[t])
    gaps = 100 * np.abs([reserves[t] for t in YEARS] / APPENDIX_5["reserve_e"] - 1)
    assert gaps[0] == pytest.approx(0.62, abs=0.01)
    assert gaps[1:].max() < 0.6
