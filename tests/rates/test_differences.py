"""A table that differs from the published one says why, and names the regulator only for what is left."""

import pytest
from support import SAMPLES, as_json, refusal, run, screen

FILES = [SAMPLES / "usd_yields.csv", SAMPLES / "usd_cpi.csv"]
BENCHMARKS = ["benchmarks", "--currency", "USD", "--year", 2025]


def test_the_table_leads_with_the_published_rates_alone():
    first, _, rest = run("table", "--currency", "USD").stdout.partition("binding")
    assert ("formula" in first.casefold(), first.count("%"), "2.50%*" in rest) == (False, 12, True)


def test_rounding_explains_one_published_rate_and_the_regulator_the_other():
    text = screen("table", "--currency", "AUD")
    assert "round to them give the published rate for D >= 20" in text
    assert "by one step for D <= 6. The regulator" in text
    assert screen("table").count("round to them") == 1
    assert "regulator" not in screen("table", "--currency", "CNY")


def test_a_yield_that_is_set_moves_the_spread():
    found = as_json("table", "--currency", "USD", "--set", "gb20=6%")
    assert found["inputs"]["r20_plus"] == pytest.approx(0.06 + (0.06 - 0.0433) / 2)
    assert found["formula"]["ppp_6_plus"][3] == 0.035


def test_a_ratio_that_cannot_be_worked_out_again_must_be_set():
    arguments = ["table", "--currency", "TWD", "--set", "gb10=2%"]
    advice = refusal(*arguments).partition("add ")[2].split()
    assert as_json(*arguments, *advice)["inputs"]["r20_plus"] == pytest.approx(0.02 * 1.05 + 0.0002)


def test_the_rates_that_an_input_moves_are_those_that_setting_it_moves():
    found = as_json(*BENCHMARKS, *FILES)
    printed = as_json("table", "--currency", "USD")["inputs"]
    assert [one["input"] for one in found["differences"]] == ["r6", "r10", "r20", "r20_plus", "x", "b", "cpi"]
    own = {one["input"]: one["computed"] for one in found["differences"]}
    for one in found["differences"]:
        assert (one["computed"], one["printed"]) == (found["inputs"][one["input"]], printed[one["input"]])
        settings = [f"--set={name}={value}" for name, value in (own | {one["input"]: one["printed"]}).items()]
        rates = as_json("table", "--currency", "USD", *settings)["formula"]["ppp_6_plus"]
        assert one["rates_moved"] == sum(a != b for a, b in zip(rates, found["formula"]["ppp_6_plus"], strict=True))
    assert sum(one["rates_moved"] for one in found["differences"]) > 0


def test_a_year_with_no_printed_inputs_has_no_differences_and_blames_nobody():
    for year in (2024, 2026):
        arguments = ["benchmarks", "--currency", "USD", "--year", year, *FILES]
        assert as_json(*arguments)["differences"] == []
        assert "may have held" not in screen(*arguments)


def test_the_users_own_terms_are_not_put_down_to_the_regulator():
    text = screen("table", "--currency", "CNY", "--alpha", "0%,0%,0%,0%")
    assert ("Alpha, L or last year's rates are not the edition's" in text, "regulator" in text) == (True, False)


def test_a_set_y_stands_in_for_b_and_cpi():
    found = as_json(*BENCHMARKS, FILES[0], "--set", "y=3%")["differences"]
    assert [one["input"] for one in found][4:] == ["x", "y"]


def test_b_alone_explains_the_gap_on_australias_own_files(reference):
    arguments = ["benchmarks", "--currency", "AUD", "--year", 2025, "--fill", reference / "data" / "aud"]
    moved = {one["input"]: one["rates_moved"] for one in as_json(*arguments)["differences"] if one["rates_moved"]}
    assert moved == {"b": 4}
    assert "b moves 4" in screen(*arguments)


@pytest.mark.parametrize("currency", ["usd", "twd", "aud", "eur", "cny"])
def test_each_currencys_real_files_run_and_explain_themselves(reference, currency):
    folders = [currency, "world"] if currency == "cny" else [currency]
    files = [file for folder in folders for file in (reference / "data" / folder).iterdir()]
    found = as_json("benchmarks", "--currency", currency, "--year", 2025, "--fill", *files)
    (r10,) = (one for one in found["differences"] if one["input"] == "r10")
    assert (r10["computed"], r10["rates_moved"]) == (pytest.approx(r10["printed"], abs=0.0004), 0)
