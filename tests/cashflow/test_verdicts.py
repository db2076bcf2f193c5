"""A pass of the cash-flow test is earned: what the surplus owes, what the spec must state, and what bars a pass."""

from pathlib import Path

import numpy as np
import pytest
from cash_flow_support import BONDS, CHARGED, DIVIDENDS, FIXED, MAN, VASICEK, only_test, product, rows, scenario_file
from support import DEATH, MATURITY, as_csv, as_json, column, refusal, run, screen

import rate_cli
from rate_cli.cashflow.tail import cte65, error_of_draws

LOADED = {"premium": {"loading": "10%"}, "expenses": []}
PROCESS = (0.15, 0.03, 0.008)


def sound(assets=(BONDS,), changes=None, **formulas):
    """A product that passes, unless something is changed. None removes a formula."""
    kept = {name: formula for name, formula in (FIXED | formulas).items() if formula is not None}
    return product(assets, LOADED | (changes or {}), **kept)


def with_property(**keys):
    return [BONDS | {"share": "80%"}, {"name": "property", "share": "20%", "return": "yield_10 + 2%"} | keys]


def result_of(path, **options):
    return rate_cli.cash_flow_test(path, 40, "male", **{"vasicek": PROCESS} | options)


def kinds(result):
    return {each.kind for each in result.warnings}


def flat(count=1000, years=4):
    header = f"scenario,{','.join(map(str, range(years + 1)))}"
    return scenario_file([header, *(f"{n}{',3%' * (years + 1)}" for n in range(1, count + 1))])


def assert_undecided(path, *options):
    arguments = ("cashflow", path, *MAN, *options)
    shown = run(*arguments, "--check", code=2).stdout
    assert "UNDECIDED" in shown
    assert "PASSES" not in shown
    found = as_json(*arguments)
    assert (found["verdict"]["state"], found["tests"][0]["passed"]) == ("undecided", None)
    assert found["tests"][0]["cte65"] > 0
    assert as_csv(*arguments)[0]["passed"] == ""
    return " ".join(found["verdict"]["reasons"])


def test_a_complete_test_passes():
    result = result_of(sound())
    assert (result.passed, result.tests[0].passed, result.warnings) == (True, True, ())
    assert "PASSES" in screen("cashflow", sound(), *MAN, flat(), "--check")


def test_a_terminal_dividend_that_is_owed_at_the_horizon_is_no_surplus():
    terminal = {"event": "surrender", "guaranteed": False, "amount": "if(t >= 30, 50% * policy_value, 0)"}
    changes = {"term": 40, "bonus": None, "cash_value": "90% * policy_value"}

    def reserve(*more, **formulas):
        path = product(changes=changes | {"benefits": [DEATH, MATURITY, *more]}, **formulas)
        return only_test(path, *MAN, flat(1, 30), "--explain")["explained"]["years"][-1]["reserve"]

    assert reserve(terminal) == pytest.approx(1.4 * reserve())
    assert reserve(terminal, dividend_multiple=0.6) == pytest.approx(1.2 * reserve())
    assert reserve(terminal, dividend_multiple=0.1) == pytest.approx(reserve())


def test_the_illustrated_dividends_must_pass_too():
    changes = DIVIDENDS | {"expenses": []}
    illustrated = only_test(product(changes=changes, lapse="base_lapse"), *MAN, VASICEK)
    arguments = ("cashflow", product(changes=changes, lapse="base_lapse", dividend_multiple=0), *MAN, VASICEK)
    (found,) = as_json(*arguments, "--check", code=1)["tests"]
    assert found["cte65"] > 0 > found["deciding_cte65"] == illustrated["cte65"]
    assert found["passed"] is False
    shown = " ".join(screen(*arguments).split())
    assert f"FAILS, PPP 2 years: CTE65 at year 4 is {illustrated['cte65']:,.2f}" in shown
    assert "it fails with the dividends as illustrated" in shown


@pytest.mark.parametrize(("name", "advice"), [("lapse", "lapse: base_lapse"), ("declared_rate", "the rate itself")])
def test_a_formula_that_is_left_out_bars_a_pass_until_the_choice_is_stated(name, advice):
    assert advice in assert_undecided(sound(**{name: None}), VASICEK)
    left_out, stated = result_of(sound(**{name: None})), result_of(sound())
    assert (left_out.passed, stated.passed) == (None, True)
    assert stated.tests[0].cte65 == pytest.approx(left_out.tests[0].cte65)


def test_a_formula_with_nothing_to_act_on_bars_a_pass():
    assert "has no declared rate" in assert_undecided(sound(changes={"bonus": None}), VASICEK)
    assert "has no dividends" in assert_undecided(sound(dividend_multiple="70%"), VASICEK)
    assert result_of(sound(changes={"bonus": None}, declared_rate=None, dividend_multiple=1)).passed


def test_a_spec_with_no_expenses_does_not_pass_until_it_says_that_there_are_none():
    assert "no expenses" in assert_undecided(sound(changes={"expenses": None}), VASICEK)
    assert result_of(sound(changes={"expenses": []})).passed


def test_fewer_than_a_thousand_scenarios_can_fail_but_cannot_pass():
    assert "1,000" in assert_undecided(sound(), VASICEK, "--count=999")
    assert "1,000" in assert_undecided(sound(), flat(999))
    assert result_of(sound(declared_rate="20%"), count=10).passed is False


def test_no_pass_within_two_standard_errors_until_the_count_is_larger():
    def with_cost(amount):
        return sound(changes={"expenses": [{"per": "policy", "amount": amount, "at_issue": True}]})

    free, costly = (result_of(with_cost(amount), count=20_000).tests[0] for amount in (0, 10))
    per_unit = (free.cte65 - costly.cte65) / 10
    error = result_of(with_cost(0)).tests[0].standard_error
    close = with_cost(round((free.cte65 - 1.2 * error) / per_unit, 4))
    seed = next(seed for seed in range(1, 9) if result_of(close, seed=seed).passed is None)
    assert "larger --count" in assert_undecided(close, VASICEK, f"--seed={seed}")
    assert result_of(close, count=20_000).passed


def test_an_undecided_test_neither_passes_nor_fails_in_the_pack():
    for lang, said in (("en", "UNDECIDED"), ("zh-TW", "無法判定")):
        result = run("report", sound(), VASICEK, "--count=9", f"--lang={lang}", "--output=pack.html")
        page = Path("pack.html").read_text(encoding="utf-8")
        assert said in page
        assert not any(word in page for word in ("PASSES", "通過（"))
        assert "fails the cash-flow test" not in result.stderr


def test_the_verdict_counts_the_new_york_scenarios_below_zero():
    path = sound([BONDS | {"term": 30}])
    found = as_json("cashflow", path, *MAN, flat(), "--check")
    below = sum(each["surplus"] < 0 for each in found["tests"][0]["new_york_7"])
    assert 0 < below == found["tests"][0]["new_york_below_zero"]
    assert f"in {below} of the 7" in found["verdict"]["tested"]
    assert f"in {below} of the 7 New York" in " ".join(screen("cashflow", path, *MAN, flat()).split())


def test_the_rise_in_lapses_is_judged_on_the_tests_own_rates():
    filed_rise = CHARGED | {"lapse": ["2%", "2%", "9%"]}
    dynamic = "6 * max(0, yield_10 - declared_rate - surrender_charge / 5)"
    assert "no_lapse_shock" in kinds(result_of(sound(changes=filed_rise, lapse=f"2% + {dynamic}")))
    assert "no_lapse_shock" not in kinds(result_of(sound(changes=CHARGED, lapse="base_lapse + if(t = 3, 30%, 0)")))


def test_a_definition_with_a_name_of_the_test_is_refused_until_it_is_renamed():
    message = refusal(
        "cashflow", sound(changes={"define": {"book_yield": "3.5%"}}, declared_rate="book_yield"), VASICEK
    )
    assert "like own_book_yield" in message
    renamed = result_of(sound(changes={"define": {"own_book_yield": "3.5%"}}, declared_rate="own_book_yield"))
    assert renamed.tests[0].cte65 == result_of(sound()).tests[0].cte65


def two_curves():
    lines = (f"{n},{curve},{t},{rate}" for n, t, *_ in rows() for curve, rate in (("USD", "3%"), ("AUD", "6%")))
    return scenario_file(["scenario,curve,year,yield", *lines])


@pytest.mark.parametrize("kind", [{"term": 1}, {"return": "yield_1"}])
def test_a_foreign_class_must_state_its_hedge_cost(kind):
    def path(**keys):
        return sound([BONDS | {"share": "50%", "term": 1}, {"share": "50%"} | kind | keys])

    run("check", path(curve="AUD"))
    assert "like `hedge_cost: 3%`" in refusal("cashflow", path(curve="AUD"), two_curves())
    hedged = only_test(path(curve="AUD", hedge_cost="3%"), two_curves())
    assert hedged["cte65"] == pytest.approx(only_test(path(), two_curves())["cte65"])
    for cost, warns in ((0, True), ("1.9%", True), ("2%", False)):
        assert (
            "A full hedge costs" in run("cashflow", path(curve="AUD", hedge_cost=cost), two_curves()).stderr
        ) is warns


@pytest.mark.parametrize("formula", ["yield_10 + 2%", "6%", "if(t < 3, 1%, 9%)", "book_yield + 1%"])
def test_a_return_above_every_yield_needs_a_volatility(formula):
    run("check", sound(with_property(**{"return": formula})))
    assert "like `volatility: 15%`" in refusal("cashflow", sound(with_property(**{"return": formula})), VASICEK)
    risky, certain = (result_of(sound(with_property(**{"return": formula}, volatility=v))) for v in ("15%", 0))
    assert risky.tests[0].cte65 < certain.tests[0].cte65
    assert kinds(certain) - kinds(risky) == {"return_riskless"}


def test_a_return_that_is_no_higher_than_a_yield_needs_none():
    assert result_of(sound(with_property(**{"return": "yield_30"}))).passed


def test_a_volatility_gives_independent_lognormal_years_with_the_stated_mean():
    result = result_of(sound(with_property(**{"return": "6%"}, volatility="18%")), count=20_000)
    logs = np.log(result.scenarios.paths.shocks[1])
    assert logs.std() == pytest.approx(0.18, rel=0.005)
    assert result.tests[0].mean_returns[1] == pytest.approx(0.06, abs=0.002)
    yields = result.scenarios.paths.markets["USD"].yields
    assert np.abs(np.corrcoef([logs[0], logs[1], yields[1, 0]]) - np.eye(3)).max() < 0.03


def test_the_seed_draws_the_returns_of_the_counted_scenarios_of_a_file_too():
    path = sound(with_property(volatility="10%"))
    made = only_test(path, *MAN, VASICEK, "--count=12", "--seed=5", "--write-scenarios=made.csv")
    same, other = (only_test(path, *MAN, "--scenarios=made.csv", "--count=10", f"--seed={seed}") for seed in (5, 6))
    assert column(same["scenarios"], "surplus") == pytest.approx(column(made["scenarios"], "surplus")[:10])
    assert same["cte65"] != other["cte65"]
    assert (same["others"], same["new_york_7"]) == (other["others"], other["new_york_7"])
    assert same["standard_error"] > 0


def test_the_error_of_draws_is_the_spread_between_seeds():
    random = np.random.default_rng(1)
    samples = 3 * random.standard_normal(1000) + random.standard_normal((1000, 1000))
    errors = list(map(error_of_draws, samples[1:], samples[:-1]))
    assert np.mean(errors) == pytest.approx(np.std(list(map(cte65, samples))), rel=0.05)
