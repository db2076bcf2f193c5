"""The cash-flow test: its figures against outside answers and by hand, its warnings, and its outputs."""

import json
from pathlib import Path

import numpy as np
import pytest
from cash_flow_support import (
    BONDS,
    CASE,
    CHARGED,
    DIVIDENDS,
    FIXED,
    MAN,
    VASICEK,
    WITH_SHARES,
    long_lines,
    only_test,
    product,
    scenario_file,
)
from support import ROOT, TRICKY, as_csv, as_json, column, refusal, run, screen, write
from workbook_support import figures

import rate_cli
from rate_cli.cashflow import testing
from rate_cli.cashflow.assets import bond_value
from rate_cli.cashflow.tail import cte65, standard_error
from rate_cli.reporting.views.cash_flow import _CAVEATS
from rate_cli.reporting.wording.words import LANGUAGES, Words
from rate_cli.scenarios.short_rate import Vasicek

EXPECTED = json.loads((CASE / "expected.json").read_text(encoding="utf-8"))
THE_CASE = (CASE / "spec.yaml", "--scenarios", CASE / "scenarios.csv")
TEMPLATES = ("interest_sensitive_whole_life_twd", "participating_whole_life_usd", "account_annuity_usd")


@pytest.mark.parametrize(("key", "cells"), [("male 40", MAN), ("mix.csv", ("--mix", CASE / "mix.csv"))])
def test_the_separate_calculation(key, cells):
    found = only_test(*THE_CASE, *cells)
    assert (found["ppp"], found["passed"], found["others"]) == (6, False, [])
    for name, expected in EXPECTED[key].items():
        ours = column(found[name], "surplus") if isinstance(expected, list) else found[name]
        assert ours == pytest.approx(expected, abs=1e-7 * 100_000)


@pytest.mark.parametrize(
    ("process", "prices"),
    [
        (Vasicek(0.15, 0.03, 0.008, 0.02), [0.979508544079755, 0.7833203806698887, 0.44690045084217617]),
        (Vasicek(1.5, 0.04, 0.02, -0.005), [0.9834692230609264, 0.6912871328768773, 0.31116803034084534]),
        (Vasicek(0.002, 0.03, 0.006, 0.05), [0.9512541355569436, 0.6113397413241141, 0.2651539066318175]),
    ],
)
def test_zero_coupon_prices_are_quantlibs(process, prices):
    """From `Vasicek.discountBond` in QuantLib 1.44."""
    assert process.zero_coupon_prices(np.array([1.0, 10, 30]), process.start_rate) == pytest.approx(prices, rel=1e-10)


def test_with_almost_no_reversion_the_short_rate_is_a_random_walk():
    price = Vasicek(1e-12, 0.03, 0.01, 0.02).zero_coupon_prices(np.array(30.0), 0.02)
    assert price == pytest.approx(np.exp(-0.02 * 30 + 0.01**2 * 30**3 / 6), rel=1e-9)


def test_market_values_are_quantlibs():
    """From `FixedRateBond.cleanPrice` in QuantLib 1.44, with yearly coupons and compounding."""
    bonds = np.array([(0.045, 17, 0.0625), (0.02, 30, -0.004), (0.03, 1, 0.05), (0.03, 8, 0.0)])
    prices = [0.8199001345289613, 1.7666092434516998, 0.9809523809523809, 1.24]
    assert bond_value(*bonds.T) == pytest.approx(prices, rel=1e-12)


def test_the_last_of_the_tail_counts_in_part():
    assert cte65(np.arange(10.0)[::-1]) == pytest.approx((0 + 1 + 2 + 3 / 2) / 3.5)
    assert cte65(np.arange(20.0)) == 3


def test_the_standard_error_is_the_spread_between_samples():
    samples = np.random.default_rng(1).standard_normal((1000, 1000))
    assert np.mean(list(map(standard_error, samples))) == pytest.approx(np.std(list(map(cte65, samples))), rel=0.05)


def test_every_year_of_an_explanation_can_be_checked_by_hand():
    found = only_test(*THE_CASE, *MAN, "--follow=new york 2")
    years, bonds = found["explained"]["years"], found["explained"]["bonds"]
    assert all(any(year[name] for year in years) for name in ("invested", "loss_on_sale", "borrowed"))
    cash = face = 0
    for y in years:
        assert y["cash_brought"] == cash
        raised = y["invested"] - y["sold"] - y["borrowed"]
        assert cash + y["premiums"] - y["expenses"] - y["annuities"] == pytest.approx(raised)
        face = face * (1 - y["share_sold"]) + 0.9 * y["invested"] - y["borrowed"]
        assert y["coupons"] == pytest.approx(face * y["book_yield"])
        assert y["class_1_rate"] == pytest.approx(y["yield_20"] + 0.0095)
        assert y["declared_rate"] == pytest.approx(max(0.0225, y["book_yield"] - 0.007))
        gap = y["yield_10"] - y["declared_rate"] - y["surrender_charge"] / 5
        assert y["lapse"] == pytest.approx(y["base_lapse"] + min(0.3, 8 * max(0, gap)))
        assert y["interest_on_claims"] == pytest.approx(y["benefits"] * ((1 + y["book_yield"]) ** 0.5 - 1))
        cash, face = y["cash"], face - y["redemptions"]
        paid = y["benefits"] + y["claim_expenses"] + y["interest_on_claims"] + y["surrenders"]
        assert (cash, y["bonds_at_face"]) == pytest.approx((y["coupons"] + y["redemptions"] - paid, face), abs=1e-6)
        assert y["surplus"] == pytest.approx(y["bonds_at_market"] + y["other_assets"] + cash - y["reserve"])
    assert years[-1]["surplus"] == pytest.approx(found["new_york_7"][1]["surplus"])
    assert sum(column(bonds, "value")) == pytest.approx(years[-1]["bonds_at_market"])


def test_the_worst_scenario_is_explained_by_default():
    found = only_test(*THE_CASE, *MAN, "--explain")
    worst = min(found["scenarios"], key=lambda each: each["surplus"])
    last = found["explained"]["years"][-1]
    assert (found["explained"]["name"], last["surplus"]) == (worst["name"], pytest.approx(worst["surplus"]))
    assert sum(column(found["explained"]["bonds"], "value")) == pytest.approx(last["bonds_at_market"])
    assert float(as_csv("cashflow", *THE_CASE, *MAN, "--explain")[-1]["surplus"]) == last["surplus"]
    assert "no scenario is called '77'" in refusal("cashflow", *THE_CASE, "--follow=77")


@pytest.mark.parametrize(("options", "fall"), [((), 0.0357860 / 2), (("--lift-floor",), 0.03)])
def test_new_york_7_falls_by_half_the_five_year_yield_unless_the_floor_is_lifted(options, fall):
    years = only_test(*THE_CASE, *MAN, "--follow=New York 7", *options)["explained"]["years"]
    assert [years[0]["yield_10"] - year["yield_10"] for year in years[1:]] == pytest.approx([fall] * 29)


def test_the_cost_of_a_movement_is_the_test_without_its_formula():
    found = only_test(*THE_CASE, *MAN)["cte65_with_fixed"]
    lines = THE_CASE[0].read_text(encoding="utf-8").splitlines()
    for name, kept in (("lapse", lines[:-1]), ("declared_rate", [*lines[:-2], lines[-1]]), ("all", lines[:-2])):
        assert only_test(write("fixed.yaml", kept), *THE_CASE[1:], *MAN)["cte65"] == found[name]
    assert "the movements fail it together" in screen("cashflow", *THE_CASE, *MAN)


def test_the_last_declared_rate_starts_at_the_specs_own():
    years = only_test(product(declared_rate="last_declared_rate + 0.1%"), VASICEK, "--explain")["explained"]["years"]
    assert column(years, "declared_rate") == pytest.approx([0.036, 0.037, 0.038, 0.039])


def test_with_no_formula_each_cell_sees_its_own_last_declared_rate():
    changes = {"bonus": {"declared_rate": {"by": "sex", "male": "3%", "female": "5%"}}}
    found = only_test(
        product(changes=changes, lapse="base_lapse + 8 * abs(last_declared_rate - declared_rate)"), VASICEK
    )
    assert found["cte65"] == pytest.approx(found["cte65_with_fixed"]["lapse"])


def test_each_payment_period_is_a_fund_and_the_gate_needs_them_all():
    loading = {"by": "ppp", "1": "30%", "2": 0}
    changes = {"ppp": [1, 2], "premium": {"loading": loading}, "expenses": [{"per": "premium", "amount": "9%"}]}
    path = product(changes=changes, **FIXED)
    found = as_json("cashflow", path, VASICEK, "--check", code=1)["tests"]
    assert [(test["ppp"], test["passed"], len(test["cells"])) for test in found] == [(1, True, 6), (2, False, 6)]
    assert only_test(path, VASICEK, "--ppp=1", "--check") == found[0]
    mix = write("mix.csv", ["sex,age,ppp,weight", "male,30,1,1", "male,30,2,1"])
    assert only_test(path, VASICEK, "--mix", mix)["ppp"] is None


def test_a_cell_that_is_not_sold_does_not_set_the_horizon():
    mix = write("mix.csv", ["sex,age,term,weight", "male,30,4,1", "male,30,9,0"])
    assert only_test(product(changes={"term": [4, 9]}), VASICEK, "--mix", mix)["horizon"] == 4


def test_blocks_of_scenarios_change_nothing(monkeypatch):
    whole = only_test(*THE_CASE)
    monkeypatch.setattr(testing, "_BLOCK", 42)
    assert column(only_test(*THE_CASE)["scenarios"], "surplus") == pytest.approx(column(whole["scenarios"], "surplus"))


@pytest.mark.parametrize("name", ["made.csv", "made.parquet", "made.xlsx"])
def test_scenarios_that_are_written_out_give_the_same_test(name):
    path = product([BONDS | {"term": 35}], lapse="yield_7")
    made = only_test(path, VASICEK, "--count=12", "--seed=5", "--start-rate=1%", "--write-scenarios", name)
    read = only_test(path, "--scenarios", name)
    assert column(read["scenarios"], "surplus") == pytest.approx(column(made["scenarios"], "surplus"), abs=1e-9)
    assert (made["standard_error"] > 0, read["standard_error"]) == (True, None)


def test_more_scenarios_only_add_to_the_first_and_a_seed_changes_them():
    def surpluses(*options):
        return column(only_test(product(), VASICEK, *options)["scenarios"], "surplus")

    assert surpluses("--count=9")[:5] == pytest.approx(surpluses("--count=5"))
    assert surpluses("--count=5") != surpluses("--count=5", "--seed=2")


def test_a_short_rate_file_is_fitted_and_listed_among_the_packs_inputs():
    file = f"--vasicek={ROOT / 'sample_data' / 'usd_yields.csv'}"
    assert as_json("cashflow", product(), file, "--count=5")["assumptions"]["vasicek"]["sigma"] > 0
    run("report", product(), file, "--count=5", "--output=pack.html")
    assert "usd_yields.csv" in Path("pack.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_runs_with_one_command_and_no_warning(name):
    result = run("cashflow", ROOT / "specs" / f"{name}.yaml", VASICEK, "--check")
    assert (result.stdout.splitlines()[1].split(",")[0], result.stderr) == ("PASSES", "")
    assert "not the regulator's" in result.stdout


SAVED = {"bonus": {"declared_rate": "4%", "option": "accumulate"}}


@pytest.mark.parametrize(
    ("kind", "changes", "formulas"),
    [
        ("formula_left_out", {}, {}),
        ("formula_unused", {"bonus": None}, {"declared_rate": "book_yield"}),
        ("formula_never_moves", {}, {"declared_rate": "max(pricing_rate, book_yield - 0.7)"}),
        ("formula_never_moves", DIVIDENDS, {"dividend_multiple": "max(0, book_yield - 2)"}),
        ("formula_never_moves", {}, {"assets": [WITH_SHARES[0], {"share": 0.2, "return": "min(1%, yield_1 + 0.5)"}]}),
        (
            "return_unlikely",
            {},
            {"assets": [WITH_SHARES[0], {"share": 0.2, "return": "yield_1 + 0.5", "volatility": 0.1}]},
        ),
        ("definition_hides_name", {"define": {"surrender_charge": "3%"}}, {"lapse": "surrender_charge"}),
        ("declared_rate_negative", SAVED, {"declared_rate": "book_yield - 3%"}),
        ("no_lapse_shock", CHARGED, {}),
        ("fund_borrows", {"expenses": [{"per": "premium", "amount": "120%"}]}, {"declared_rate": "book_yield"}),
    ],
)
def test_warnings(kind, changes, formulas):
    def kinds(path):
        return {each.kind for each in rate_cli.cash_flow_test(path, 40, "male", vasicek=(0.15, 0.03, 0.008)).warnings}

    assert kind in kinds(product(changes=changes, **formulas))
    sound = product(
        declared_rate="book_yield", lapse="base_lapse + yield_1", changes=CHARGED | {"lapse": ["2%", "2%", "9%"]}
    )
    assert kind not in kinds(sound)


def test_a_verdict_that_rests_on_falling_yields_warns():
    lines = ["scenario,year,yield", *(f"1,{t},{2 if t < 4 else 0.5}%" for t in range(5))]
    path = product([BONDS | {"term": 30}], {"benefits": [{"event": "maturity", "amount": 1000}], "bonus": None})
    result = run("cashflow", path, scenario_file(lines), *MAN)
    assert "gives the other verdict" in result.stderr


@pytest.mark.parametrize(
    ("assets", "formulas", "said"),
    [
        ([BONDS | {"share": "90%"}], {}, "add up to 90%"),
        ([{"share": 1, "return": "3%"}], {}, "no class is a bond"),
        ([BONDS | {"return": "3%"}], {}, "either a `term` or a `return`"),
        ([BONDS | {"share": 0.5}] * 2, {}, "two classes are called"),
        ([BONDS | {"spread": 1.1}], {}, "would mean 110%"),
        ([WITH_SHARES[0], WITH_SHARES[1] | {"hedge_cost": "1%"}], {}, "for a class of bonds"),
        ([BONDS | {"volatility": "5%"}], {}, "for a class with a `return`"),
        ([WITH_SHARES[0], WITH_SHARES[1] | {"return": "equty"}], {}, "Did you mean 'equity'"),
        ([WITH_SHARES[0], WITH_SHARES[1] | {"return": "age"}], {}, "cannot be used in this field"),
        ([BONDS | {"curve": "AUD"}], {}, "no `curve` column"),
        ([BONDS], {"declared_rate": "equity"}, "unknown name"),
        ([BONDS], {"declared_rate": "declared_rate"}, "unknown name"),
        ([BONDS], {"declared_rate": {"by": "age", "0+": "3%"}}, "one formula serves every cell"),
        ([BONDS], {"declared_rate": "book_yield - 0.7"}, "in policy year 1 of scenario 1"),
        ([BONDS], {"lapse": "1 / (t - 2)"}, "no value in policy year 2"),
    ],
)
def test_terms_that_are_refused(assets, formulas, said):
    assert said in refusal("cashflow", product(assets, **formulas), scenario_file())


def test_options_that_do_not_go_together():
    assert "no `cash_flow_test`" in refusal("cashflow", ROOT / "specs" / "whole_life_usd.yaml", VASICEK)
    assert "Give --scenarios FILE" in refusal("cashflow", product())
    assert "not both" in refusal("cashflow", product(), VASICEK, scenario_file())
    assert "Drop --seed" in refusal("cashflow", product(), scenario_file(), "--seed=2")
    assert "makes only yields" in refusal("cashflow", product(WITH_SHARES), VASICEK)
    assert "product's curve alone" in refusal("cashflow", product([BONDS | {"curve": "AUD"}]), VASICEK)


def test_users_text_stays_text_in_every_output():
    lines = [line.replace("3,", f"{TRICKY},", 1) if line.startswith("3,") else line for line in long_lines()]
    arguments = ("cashflow", product([BONDS | {"name": TRICKY}]), scenario_file(lines), "--count=2")
    assert screen(*arguments).count(TRICKY) == 2
    assert as_csv(*arguments)[-1]["name"] == f"'{TRICKY}"
    for name in ("test.html", "test.xlsx"):
        run(*arguments, "--explain", "--output", name, "--plot=chart.svg")
    assert "<b>A" not in Path("test.html").read_text(encoding="utf-8")
    assert "CTE65 = " in Path("chart.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("lang", "sheet", "verdict"), [("en", "Cash-flow test", "FAILS"), ("zh-TW", "現金流量測試", "未通過")]
)
def test_the_filing_pack_holds_the_test(lang, sheet, verdict):
    for name in ("pack.html", "pack.xlsx"):
        result = run("report", *THE_CASE, "--mix", CASE / "mix.csv", f"--lang={lang}", "--output", name)
        assert "fails the cash-flow test" in result.stderr
    page = Path("pack.html").read_text(encoding="utf-8")
    assert all(said in page for said in (verdict, "-4,469.49", "scenarios.csv", "mix.csv", "1,000"))
    values = [value for row in figures("pack.xlsx")[sheet].iter_rows(values_only=True) for value in row]
    assert pytest.approx(EXPECTED["mix.csv"]["cte65"]) in values


def test_a_pack_of_several_products():
    plain, usd, twd = (ROOT / "specs" / f"{name}.yaml" for name in ("whole_life_usd", TEMPLATES[2], TEMPLATES[0]))
    options = (VASICEK, "--count=5", "--output=pack.xlsx")
    assert "so the pack has none for it" in run("report", plain, usd, *options).stderr
    assert "no `cash_flow_test`" in refusal("report", plain, *options)
    assert "different currencies" in refusal("report", usd, twd, *options)


def test_every_caveat_has_its_words():
    assert all(f"cf_warn_{kind}" in Words(lang)._phrases for kind in _CAVEATS for lang in LANGUAGES)
