import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from support import DEATH, ROOT, SAMPLES, SPECS, WHOLE_LIFE, as_json, cell, column, refusal, run, spec_file, write

import rate_cli
from rate_cli.experience.assessment import assess
from rate_cli.experience.cohorts import Cohort
from rate_cli.filing.product_filing import file_product
from rate_cli.rates.edition_loading import load_editions
from rate_cli.scenarios.model import Component, Economy, LapseModel, Model
from rate_cli.scenarios.model_file import load_model, model_text
from rate_cli.scenarios.review_risk import ReviewRisk

POLICY = ["--age", 30, "--sex", "male", "--ppp", 20]
# The simulated standard deviations published for whole life, in percent.
PUBLISHED_SD = [
    *(5.0908, 3.2632, 1.5780, 2.4639, 2.1374, 1.5806, 1.7263, 1.0242),
    *(1.2308, 1.0089, 1.6295, 0.8192, 0.8256, 1.0699, 0.6989),
]


def calm_model(lapses=None):
    model = load_model("whole_life_2015")
    parts = tuple(replace(part, sigma=0.0) for part in model.lapses.components)
    quiet = replace(model.lapses, components=parts)
    return replace(model, economy=replace(model.economy, covariance=np.zeros((3, 3))), lapses=lapses or quiet)


def premiums(result):
    return {scenario.name: scenario.premium for scenario in result.scenarios}


def test_the_bundled_model_gives_the_published_deviations():
    found = as_json("simulate", WHOLE_LIFE, *POLICY, "--paths", 50_000, "--model=whole_life_2015")
    assert [100 * sd for sd in column(found["lapse"], "sd")] == pytest.approx(PUBLISHED_SD, rel=0.03)
    assert column(found["scenarios"], "name") == list("abcdefg")


@pytest.mark.parametrize("path", [path for path in SPECS if "renewable" not in path.stem], ids=lambda path: path.stem)
def test_with_no_randomness_f_and_g_equal_e(path):
    product = rate_cli.load_spec(path)
    option = product.options[-1]
    result = rate_cli.simulate(
        product, option.issue_ages[0], "female", option.label, term=option.term_label, model=calm_model(), paths=50
    )
    found = premiums(result)
    assert (found["f"], found["g"]) == pytest.approx((found["e"], found["e"]), rel=1e-12)
    assert np.abs(result.reserves["shortfall_g"]).max() < 1e-9 * product.sum_assured
    assert not result.reserves["se_g"].any()


def test_a_flat_rate_with_no_lapses_or_expenses_gives_the_net_level_premium():
    path = spec_file(lapse=0, benefits=[DEATH | {"timing": "end_of_year"}], policy_value="net_level")
    flat = "format: 1\nname: flat\neconomy:\n  form: var_in_differences\n  start: [[4, 3, 1]]\n"
    model = write("flat.yaml", flat + "  covariance: [[0, 0, 0], [0, 0, 0], [0, 0, 0]]\n")
    found, expected = as_json("simulate", path, *POLICY, "--model", model, "--paths", 10), cell(path, 30)
    assert column(found["scenarios"], "premium") == pytest.approx([expected["net_premium"]] * 7, rel=1e-12)
    assert column(found["reserves"], "reserve_g")[1:] == pytest.approx(column(expected["years"], "policy_value")[:-1])


def test_a_path_rolls_forward_to_nothing_at_its_premium():
    bonus = {"event": "survival", "amount": 5, "guaranteed": False}
    expenses = {"commission": ["40%", "5%"], "levy": "1%", "fixed": [9, 2]}
    path = spec_file(term=20, benefits=[DEATH, {"event": "maturity", "amount": 800}, bonus], expenses=expenses)
    result = rate_cli.simulate(path, 30, "male", paths=100, table="TSO2002", model="whole_life_2015")
    found, cash, fund = premiums(result), column(cell(path, 30)["years"], "cash_value"), 0
    deaths = rate_cli.load_spec(spec_file("t.yaml", mortality="TSO2002")).mortality.table("male").rates[30:50]
    for t, q in enumerate(deaths):
        lapse = result.lapse.mean[t] if t < 15 else 0.03 * (t < 19)
        fund = (fund + found["e"] * (0.94 if t else 0.59) - (2 if t else 9)) * (1 + result.interest.mean[t])
        fund = (fund - q * 1000 - lapse * cash[t]) / (1 - q - lapse)
    assert fund == pytest.approx(800, rel=1e-10)
    assert found["a"] > found["b"] != found["c"]


def test_a_seed_repeats_and_the_errors_match_the_spread_between_seeds():
    product = rate_cli.load_spec(spec_file(term=20, benefits=[DEATH, {"event": "maturity", "amount": 1000}]))
    runs = [
        rate_cli.simulate(product, 30, "male", paths=400, seed=seed, model="whole_life_2015")
        for seed in [0, *range(60)]
    ]
    assert rate_cli.to_dict(runs[0]) == rate_cli.to_dict(runs[1])
    for index in (3, 4, 6):
        spread = np.std([run.scenarios[index].premium for run in runs[1:]])
        assert np.mean([run.scenarios[index].se for run in runs]) == pytest.approx(spread, rel=0.25)


@pytest.mark.parametrize("lapse", [["5%", "3%"], 0, "if(issue_age < 30, 0, 4%)"])
def test_the_simulated_d3_is_that_of_the_lapse_review(lapse):
    filing, editions = file_product(rate_cli.load_spec(spec_file(lapse=lapse))), load_editions()
    risk = ReviewRisk(filing, filing.spec.options[0], editions.find(2025, "USD"), np.zeros(7), 7)
    observed = np.random.default_rng(1).uniform(0.02, 0.2, (3, 25))
    cohorts = [
        Cohort("P", 2025, "20", True, (0.1,) * 3, {"count": tuple(np.cumprod(1 - path).tolist())}, "")
        for path in observed.T
    ]
    assert risk.d3(observed) == pytest.approx(
        [assess(filing, cohort, editions, 2025, None).d3 for cohort in cohorts], abs=0.01
    )


def test_the_chance_of_a_breach_is_the_normal_tail():
    # First-year lapses are N(17%, 5%) against 3% filed, so DV passes 14% on half the paths.
    lapses = LapseModel(np.array([17.0]), np.array([5.0]), (Component(np.ones(1), 1.0),))
    first = rate_cli.simulate(spec_file(currency="TWD"), 30, "male", model=calm_model(lapses)).review[0]
    assert first.breach == pytest.approx(0.5, abs=3 * first.breach_se)
    assert first.rate_falls == first.breach


def test_simulate_plots_and_needs_one_policy():
    run("simulate", WHOLE_LIFE, *POLICY, "--paths", 200, "--model", "endowment_2015", "--plot", "fans.svg")
    assert "Lapse rate" in Path("fans.svg").read_text(encoding="utf-8")
    assert "Give --sex, --ppp" in refusal("simulate", WHOLE_LIFE, "--age", 30)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{1: 0.7507}", "{1: 1.2}", "explodes"),
        ("0.6615", "0.001", "covariance"),
        ("0.6429", "2.6", "explodes"),
        ("sigma:", "sigmaa:", "Did you mean"),
    ],
)
def test_a_damaged_model_file(old, new, message):
    text = (ROOT / "rate_cli/data/models/whole_life_2015.yaml").read_text(encoding="utf-8")
    assert message in refusal("simulate", WHOLE_LIFE, *POLICY, "--model", write("m.yaml", text.replace(old, new)))


KNOWN = Economy(
    form="error_correction",
    constant=np.zeros(3),
    relations=np.array([[1, 0.5, 0.3, -6.1]]),
    adjustment=np.array([[-0.3], [-0.5], [-0.2]]),
    short_run=np.array([[[0.4, 0, 0.2], [0, 0.3, 0], [-0.3, 0, -0.4]]]),
    covariance=np.array([[0.04, -0.02, 0], [-0.02, 0.06, 0.01], [0, 0.01, 0.05]]),
    start=np.array([[4.0, 3, 2], [4.0, 3, 2]]),
)


def economy_file(levels, name="economy.csv"):
    return write(
        name,
        ["year,unemployment,interest,inflation", *(f"{1901 + i},{u}%,{r}%,{p}%" for i, (u, r, p) in enumerate(levels))],
    )


def history(seed):
    """Simulated by its own loop, so that the model's recursion is not checked against itself."""
    random, levels, score = np.random.default_rng(seed), list(KNOWN.start), [0.0]
    for shock in random.multivariate_normal(np.zeros(3), KNOWN.covariance, 296):
        gap = KNOWN.relations[0] @ [*levels[-1], 1]
        levels.append(
            levels[-1] + KNOWN.adjustment[:, 0] * gap + KNOWN.short_run[0] @ (levels[-1] - levels[-2]) + shock
        )
    for shock in random.normal(0, 1, 297):
        score.append(0.6 * score[-1] + shock)
    return np.array(levels), np.array(score), random.normal(0, 0.02, (298, 3))


@pytest.fixture(scope="module")
def known_history():
    return history(7)


def test_fit_recovers_a_known_economy():
    """One history of 298 years leaves an error of about 0.05, so twelve are averaged."""
    fits = [rate_cli.fit_model(economy_file(history(seed)[0]), lags=2, rank=1).model.economy for seed in range(12)]
    for name, within in (("relations", 0.1), ("adjustment", 0.04), ("short_run", 0.05), ("covariance", 0.004)):
        mean = np.mean([getattr(fit, name) for fit in fits], axis=0)
        assert mean == pytest.approx(getattr(KNOWN, name), abs=within)


def lapse_file(rates):
    return write(
        "lapses.csv",
        ["year,1,2,3", *(f"{1901 + i}," + ",".join(f"{rate}%" for rate in row) for i, row in enumerate(rates))],
    )


@pytest.mark.long
def test_fit_chooses_the_known_form_and_recovers_the_lapses(known_history):
    levels, score, noise = known_history
    fit = rate_cli.fit_model(
        economy_file(levels), lapse_file(np.array([12, 9, 7]) + np.outer(score, [1, 0.7, 0.5]) + noise), output="m.yaml"
    )
    economy, (part,) = fit.model.economy, fit.model.lapses.components
    assert (economy.form, fit.economy.lags, fit.economy.rank) == ("error_correction", 2, 1)
    assert (part.ar, part.ma, part.differenced) == (pytest.approx({1: 0.6}, abs=0.1), {}, False)
    assert part.sigma * part.loadings * fit.model.lapses.scale == pytest.approx([1, 0.7, 0.5], rel=0.1)
    assert model_text(load_model("m.yaml")) == Path("m.yaml").read_text(encoding="utf-8")
    gap, change = economy.relations[0] @ [*levels[-1], 1], levels[-1] - levels[-2]
    expected = levels[-1] + economy.adjustment[:, 0] * gap + economy.short_run[0] @ change
    assert economy.run(np.zeros((1, 3, 1)))[1, :, 0] == pytest.approx(expected)
    first_year = Model("", (), economy, fit.model.lapses).draw_lapses(20_000, 1, 0)[0]
    assert first_year.mean() * 100 == pytest.approx(12 + 0.6 * score[-1], abs=0.25)


@pytest.mark.long
def test_fit_recovers_a_fourth_order_moving_average_when_allowed(known_history):
    levels, _, noise = known_history
    shocks = np.random.default_rng(5).normal(0, 1, 302)
    rates = np.array([12, 9, 7]) + np.outer(shocks[4:] + 0.7 * shocks[:-4], [1, 0.7, 0.5]) + noise
    run("fit", economy_file(levels), lapse_file(rates), "--max-ma", 4, "--output", "m.yaml")
    (part,) = load_model("m.yaml").lapses.components
    assert part.ma == pytest.approx({1: 0, 2: 0, 3: 0, 4: 0.7}, abs=0.12)
    assert len(part.recent_shocks) == 4
    assert "0 to 4" in refusal("fit", "economy.csv", "--max-ma", 5)


def test_fit_says_how_to_get_a_lagged_difference(known_history):
    path = economy_file(known_history[0][:60])
    assert "--lags 2 --rank 1" in " ".join(run("fit", path, "--lags", 1).stdout.split())
    economy = as_json("fit", path, "--lags", 2, "--rank", 1)["model"]["economy"]
    assert (economy["form"], len(economy["short_run"])) == ("error_correction", 1)


def test_fit_finds_the_economic_variable_that_drives_lapses(known_history):
    levels, score, noise = known_history
    driver = 0.1 * score.cumsum() + 2 * levels[:, 1]
    fit = rate_cli.fit_model(economy_file(levels), lapse_file(50 + np.outer(driver, [1, 0.7, 0.5]) + noise))
    (part,), scale = fit.model.lapses.components, fit.model.lapses.scale
    assert part.differenced
    assert part.economy["interest"] * part.loadings[0] * scale[0] == pytest.approx(2, rel=0.05)


@pytest.mark.parametrize(("summed", "form"), [(False, "var_in_levels"), (True, "var_in_differences")])
def test_series_that_are_not_cointegrated_get_a_var(summed, form):
    shocks = np.random.default_rng(3).normal(0, 0.3, (150, 3))
    assert (
        rate_cli.fit_model(economy_file(5 + (shocks.cumsum(axis=0) if summed else shocks))).model.economy.form == form
    )


def test_data_that_cannot_be_fitted(known_history):
    levels = known_history[0][:60]
    assert "10 years, too few" in refusal("fit", economy_file(levels[:10]))
    assert "interest is constant" in refusal("fit", economy_file(levels * [1, 0, 1]))
    assert "explosive" in refusal(
        "fit", economy_file(levels + np.outer(1.12 ** np.arange(60), [0.04, 0, 0])), "--output", "m.yaml"
    )
    assert not Path("m.yaml").exists()


def test_the_economic_step_on_real_series(reference):
    taiwan = as_json("fit", reference / "data/twd/macro_annual_extract.csv", "--output", "taiwan.yaml")
    assert (taiwan["from_year"], taiwan["to_year"], len(taiwan["adf"])) == (1997, 2018, 18)
    files = {"unemployment": "UNRATE", "interest": "DTB3", "cpi_index": "CPIAUCSL"}
    us = as_json(
        "fit",
        *(f"--series={name}={reference}/data/usd/{file}.csv" for name, file in files.items()),
        "--output",
        "us.yaml",
    )
    assert (us["from_year"], us["to_year"]) == (1954, 2024)
    for model in ("taiwan.yaml", "us.yaml"):
        assert as_json("simulate", WHOLE_LIFE, *POLICY, "--model", model, "--paths", 100)["lapse"] == []


def test_without_statsmodels_fit_says_how_to_get_it_and_simulate_works():
    code = "import sys; sys.modules['statsmodels'] = None; from rate_cli.cli.app import main; main()"
    fit, simulate = (
        subprocess.run([sys.executable, "-c", code, *map(str, arguments)], capture_output=True, check=False)
        for arguments in (
            ["fit", SAMPLES / "economy.csv"],
            ["simulate", WHOLE_LIFE, *POLICY, "--paths", 10, "--model=whole_life_2015"],
        )
    )
    assert (fit.returncode, simulate.returncode) == (2, 0)
    assert b"pip install" in fit.stderr
