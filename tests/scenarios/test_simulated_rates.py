"""`simulate`: Vasicek interest, centred lapses, the yearly statistics and the warnings."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from support import DEATH, ROOT, SAMPLES, WHOLE_LIFE, as_json, cell, column, refusal, run, spec_file, write

import rate_cli
from rate_cli.scenarios import simulation
from rate_cli.scenarios.centring import centred_on, mean_lapses
from rate_cli.scenarios.model import Component, LapseModel
from rate_cli.scenarios.model_file import load_model
from rate_cli.scenarios.short_rate import Vasicek
from rate_cli.scenarios.statistics import Spread

POLICY = ["--age", 30, "--sex", "male", "--ppp", 20]
FEW = ["simulate", WHOLE_LIFE, *POLICY, "--paths", 50]


def test_vasicek_has_the_closed_form_mean_and_variance():
    # The rates are high enough for the floor not to matter, and the speed for an Euler step to fail.
    rates = rate_cli.simulate(WHOLE_LIFE, 30, "male", 20, vasicek=(0.6, "8%", "1%"), start_rate="5%").interest
    t = np.arange(1, len(rates.mean) + 1)
    mean, sd = 0.08 - 0.03 * np.exp(-0.6 * t), 0.01 * np.sqrt((1 - np.exp(-1.2 * t)) / 1.2)
    assert (np.abs(rates.mean - mean) < 4 * rates.se).all()
    assert rates.sd == pytest.approx(sd, rel=0.03)
    assert rates.shape["p95"] == pytest.approx(mean + 1.6449 * sd, abs=0.0008)


def test_with_no_sigma_the_path_is_known():
    found = as_json(*FEW, "--vasicek", "0.2,3%,0", "--start-rate", "1%")
    expected = 0.03 - 0.02 * np.exp(-0.2 * np.arange(1, len(found["interest"]) + 1))
    for key in ("minimum", "median", "maximum"):
        assert column(found["interest"], key) == pytest.approx(expected, rel=1e-12)
    assert found["scenarios"][5]["premium"] == pytest.approx(found["scenarios"][4]["premium"], rel=1e-12)
    assert as_json(*FEW, "--vasicek", "0.2,3%,0")["interest"][0]["mean"] == pytest.approx(0.03)


def test_a_process_about_zero_is_at_the_floor_half_the_time():
    result = rate_cli.simulate(WHOLE_LIFE, 30, "male", 20, vasicek="0.2,0,1%")
    assert result.interest.shape["at_floor"] == pytest.approx(0.5, abs=0.02)
    assert any("smaller sigma" in warning for warning in result.warnings)


def test_a_file_gives_the_fit_and_the_start():
    rates = 3 + 2 * 0.98 ** np.arange(150)
    write("r.csv", ["date,short", *(f"{2000 + i // 12}-{i % 12 + 1:02d},{r:.10f}%" for i, r in enumerate(rates))])
    found = as_json(*FEW, "--vasicek", "r*.csv", "--fit-from", 2001)["vasicek"]
    expected = (-12 * np.log(0.98), 0.03, rates[-1] / 100)
    assert (found["a"], found["b"], found["start_rate"]) == pytest.approx(expected)
    assert found["fit"]["first_month"] == "2001-01"
    assert "--set" not in refusal(*FEW, "--vasicek", "r.csv", "--fit-from", 2012)
    assert "also an input" in refusal(*FEW, "--vasicek", "r.csv", "--output", "r.csv")


def test_an_unrecognised_short_rate_can_be_bound(reference):
    path = reference / "data/usd/DTB3.csv"
    assert f"--series short={path}" in refusal(*FEW, "--vasicek", path)
    assert as_json(*FEW, "--vasicek", path, "--series", f"short={path}:DTB3")["vasicek"]["fit"]["pairs"] > 800


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--start-rate", "2%"], "Add --vasicek"),
        (["--vasicek", "0.1,3"], "three figures"),
        (["--vasicek", ""], "three figures"),
        (["--vasicek", "0,3%,1%"], "above 0"),
        (["--vasicek", "0.1,3,1%"], "Write 3%"),
        (["--vasicek", "0.1,3%,-1%"], "out of range"),
        (["--vasicek", "0.1,3%,1%", "--fit-from", 2000], "no short-rate file"),
        (["--vasicek", SAMPLES / "usd_cpi.csv"], "no USD short rate"),
    ],
)
def test_bad_interest_options(options, message):
    assert message in refusal(*FEW, *options)


def test_lapses_respond_to_the_interest_that_discounts():
    lapses = LapseModel(np.ones(3), np.ones(3), (Component(np.ones(3), 0.0, economy={"interest": 2.0}),))
    model = replace(load_model("whole_life_2015"), lapses=lapses, vasicek=Vasicek(0.3, 0.08, 0.005, 0.06))
    assert model.draw_lapses(20, 1, 0) == pytest.approx(0.01 + 2 * model.draw_interest(40, 20, 1, 0)[:3])


def test_a_level_term_passes_through_the_ar_term_and_is_then_summed():
    # Interest stays at 4%, so the score changes by 2, then 2 + 0.5 x 2 = 3, and then 2 + 0.5 x 3 = 3.5.
    score = Component(np.ones(3), 0.0, ar={1: 0.5}, economy_levels={"interest": 0.5}, differenced=True)
    lapses = LapseModel(np.ones(3), np.ones(3), (score,))
    model = replace(load_model("whole_life_2015"), lapses=lapses, vasicek=Vasicek(0.3, 0.04, 0.0, 0.04))
    assert model.draw_lapses(2, 1, 0)[:, 0] == pytest.approx([0.03, 0.06, 0.095])
    assert mean_lapses(model) == pytest.approx([0.03, 0.06, 0.095])
    centred = replace(model, lapses=replace(lapses, centred=True))
    assert centred.draw_lapses(2, 1, 0) == pytest.approx(0.01)


def test_vasicek_keeps_the_endowments_lapses_but_ends_their_link_with_interest():
    model = load_model("endowment_2015")
    replaced = replace(model, vasicek=Vasicek(0.15, 0.03, 0.008, 0.03))
    lapses = model.draw_lapses(10_000, 1, 0)
    assert (replaced.draw_lapses(10_000, 1, 0) == lapses).all()
    linked, unlinked = (np.corrcoef(lapses[9], m.draw_interest(10, 10_000, 1, 0)[9])[0, 1] for m in (model, replaced))
    assert linked > 0.3
    assert unlinked == pytest.approx(0, abs=0.04)


def test_statistics_by_batch_are_those_of_all_paths():
    values, spread = np.maximum(np.random.default_rng(2).normal(0.02, 0.03, (3, 25_000)), 0), Spread()
    for batch in np.split(values, [10_000, 20_000], axis=1):
        spread.add(batch)
    exact = {
        "minimum": values.min(axis=1),
        "maximum": values.max(axis=1),
        "skewness": stats.skew(values, axis=1),
        "kurtosis": stats.kurtosis(values, axis=1, fisher=False),
        "at_floor": (values == 0).mean(axis=1),
    }
    for name, expected in exact.items():
        assert spread.shape[name] == pytest.approx(expected, rel=1e-10)
    for name, level in (("median", 50), ("p95", 95)):
        assert spread.shape[name] == pytest.approx(np.percentile(values, level, axis=1), abs=2e-4)


def test_lapses_have_the_shape_of_the_published_table():
    # Policy years 1, 7 and 11 of the thesis's table 10, which rests on 10,000 paths and gives excess kurtosis.
    shape = rate_cli.simulate(spec_file(term=20), 30, "male", paths=50_000, model="whole_life_2015").lapse.shape
    assert shape["skewness"][[0, 6, 10]] == pytest.approx([0.0486, 0.4978, 0.9349], abs=0.06)
    assert shape["kurtosis"][[0, 6, 10]] - 3 == pytest.approx([-0.1635, -0.3138, 0.2695], abs=0.2)


@pytest.mark.parametrize("name", ["whole_life_2015", "endowment_2015"])
def test_centred_lapses_average_the_filed_rates(name):
    filed = np.array([0.3, 0.02, 0, *[0.005] * 12])
    model = centred_on(load_model(name), filed)
    drawn = model.draw_lapses(100_000, 1, 0)
    assert (np.abs(drawn.mean(axis=1) - filed) <= 4 * drawn.std(axis=1) / np.sqrt(100_000)).all()
    assert mean_lapses(model) == pytest.approx(filed, abs=1e-12)


def test_following_the_warnings_ends_them():
    annuity = ["simulate", ROOT / "specs/deferred_annuity_aud.yaml", "--age", 35, "--sex", "male", "--ppp", 10]
    advice = ["--vasicek", "0.15,3%,0.8%", "--centre"]
    warned = " ".join(run(*annuity, "--model=whole_life_2015").stderr.split())
    for words in ("not annuity", "not AUD", "in force after", "floor of zero", *advice):
        assert words in warned
    assert not run(*annuity, *advice).stderr
    assert as_json(*annuity, "--center", "--model=whole_life_2015")["review"][-1]["breach"] < 0.02


def test_a_product_like_the_model_is_not_warned_of_its_lapses():
    path = spec_file(currency="TWD", lapse=["12%", "7%", "6%", "5%", "3%", "3%", "2%"])
    assert "--centre" not in run("simulate", path, *POLICY, "--paths", 50).stderr


def test_loading_and_lapses_lie_between_the_filed_premium_and_scenario_a():
    path = spec_file(benefits=[DEATH | {"timing": "end_of_year"}], premium={"loading": "20%"}, cash_value=0)
    found, priced = as_json("simulate", path, *POLICY, "--paths", 10, "--model=whole_life_2015"), cell(path, 30)
    assert found["filed_premium"] == pytest.approx(priced["net_premium"] / 0.8)
    assert found["scenarios"][0]["premium"] < found["premium_without_lapses"] == pytest.approx(priced["net_premium"])


def test_drawing_lapses_again_changes_nothing_and_keeps_memory_flat(monkeypatch):
    product = rate_cli.load_spec(spec_file(term=20))

    def measured(paths):
        tracemalloc.start()
        result = rate_cli.simulate(product, 30, "male", paths=paths, model="whole_life_2015")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return rate_cli.to_dict(result), peak

    kept, _ = measured(30_000)
    monkeypatch.setattr(simulation, "_KEPT_BATCHES", 1)
    (again, small), (_, large) = measured(30_000), measured(130_000)
    assert again == kept
    assert large - small < 40 * 100_000  # A path's lapses alone take 120 bytes.
