from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_csv, as_json, edition_file, refusal, run, screen, write

from rate_cli import rate_table
from rate_cli.rates.buckets import bucket_of
from rate_cli.rates.formula import naic_cap, nearest_step

PUBLISHED = {
    "TWD": [125, 150, 175, 200, 100, 125, 150, 175, 50, 75, 100, 125],
    "USD": [225, 225, 250, 250, 200, 200, 225, 225, 150, 150, 175, 175],
    "AUD": [250, 275, 300, 325, 225, 250, 275, 300, 175, 200, 225, 250],
    "EUR": [125, 150, 175, 200, 100, 125, 150, 175, 50, 75, 100, 125],
    "CNY": [100, 125, 150, 175, 75, 100, 125, 150],
}
FORMULA = {
    "TWD": [125, 125, 175, 200],
    "USD": [250, 225, 250, 250],
    "AUD": [275, 275, 300, 300],
    "EUR": [150, 150, 150, 200],
    "CNY": [100, 125, 150, 175],
}


def points(rates):
    return [rate / 10_000 for rate in rates]


def formula(*options, currency="USD"):
    return as_json("table", "--currency", currency, *options)["formula"]["ppp_6_plus"]


@pytest.mark.parametrize("currency", PUBLISHED)
def test_published_and_formula_rates(currency):
    table = as_json("table", "--currency", currency)
    assert [rate for row in table["published"].values() for rate in row or ()] == points(PUBLISHED[currency])
    assert table["formula"]["ppp_6_plus"] == points(FORMULA[currency])
    assert list(table["inputs"]) == ["r6", "r10", "r20", "r20_plus", "x", "b", "cpi", "y", "w_i"]
    assert table["vasicek"] is None


def test_all_five_currencies_give_56_cells_with_six_misses_marked():
    rows = as_csv("table")
    assert len(rows) == 56
    assert sum(row["differs"] == "true" for row in rows if row["ppp"] == "ppp_6_plus") == 6
    assert "2.50%*" in screen("table")


def test_aliases_and_roc_years():
    assert as_json("table", "--currency", "ntd", "--year", "114") == as_json("table", "--currency", "TWD")


def test_a_tie_goes_up_where_floats_would_send_it_down():
    # 0.95 x 2.5% is 2.375% exactly; 0.9 x 3.75% is 3.375%.
    assert formula("--set", "w_i=1", "--set", "r6=2.5%", "--set", "r20=3.75%")[::2] == [0.025, 0.035]


def test_the_hold_rule_keeps_less_than_half_a_point_and_still_caps():
    assert formula("--previous", "2.25%,1.75%,3%,2.75%") == points([225, 225, 250, 275])
    assert formula("--previous", "2.75%,2.5%,2.5%,2.5%", "--cap", "2.5%,2%,4%,4%") == points([250, 200, 250, 250])


def test_six_percent_is_the_ceiling():
    assert formula("--set", "w_i=1", "--set", "r6=9%", currency="AUD")[0] == 0.06


@pytest.mark.parametrize(("setting", "w_i", "warning"), [("x=-0.5%", 1, "taken as 1"), ("y=-1%", 0.5, "taken as 0")])
def test_negative_rates_warn(setting, w_i, warning):
    assert as_json("table", "--currency", "EUR", "--set", setting)["inputs"]["w_i"] == w_i
    assert warning in run("table", "--currency", "EUR", "--set", setting).stderr


def test_a_negative_j_is_shown_and_its_lower_rows_are_floored():
    table = as_json("table", "--currency", "USD", "--alpha", "-3%,0,0,0")["formula"]
    assert (table["ppp_6_plus"][0], table["ppp_4_to_5"][0]) == (-0.005, 0)


def test_explain_shows_the_distance_to_the_next_step():
    assert "K steps up after +0.2056% +0.0165%" in screen("table", "--currency", "USD", "--explain")


def test_a_users_edition_takes_last_years_table_for_the_hold_rule():
    run("new", "edition", "--output", "next.yaml")
    table = as_json("table", "--currency", "USD", "--edition", "next.yaml")
    assert (table["year"], table["previous"]) == (2026, points(PUBLISHED["USD"][:4]))


def test_an_edition_with_only_its_table():
    table = as_json("table", "--currency", "USD", "--edition", edition_file(2026, "USD", "1%, 1%, 1.5%, 0.5%"))
    assert table["published"]["ppp_up_to_3"] == points([25, 25, 75, 0])
    assert table["formula"] is None


def test_an_editions_rows_must_agree():
    text = edition_file(2021, "USD", "1%, 1%, 1%, 1%], ppp_4_to_5: [1%, 1%, 1%, 1%").read_text()
    assert "does not follow" in refusal("table", "--edition", write("e.yaml", text))


def test_a_year_with_no_edition_is_never_the_law():
    settings = [f"--set={name}=3%" for name in ("r6", "r10", "r20", "r20_plus", "x", "y")]
    assert as_json("table", "--currency", "USD", "--year", 2027, *settings)["published"] is None
    text = screen("table", "--currency", "USD", "--year", 2027, *settings)
    assert "not the law" in text
    assert "2025 edition, as none is known for 2027" in text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--currency", "JPY"], "no reserve-rate formula"),
        (["--currency", "USD", "--set", "b=2.25"], "Write 2.25% or 0.0225"),
        (["--currency", "USD", "--alpha", "0.75,0,0,0"], "Write 0.75% or 0.0075"),
        (["--currency", "USD", "--set", "sprad=1%"], "Did you mean 'spread'"),
        (["--currency", "USD", "--cap", "1%,2%"], "4 rates are needed"),
        (["--currency", "USD", "--set", "b=nan"], "not a number"),
        (["--year", "2030"], "--edition"),
        (["--set", "b=2%"], "--currency"),
    ],
)
def test_bad_options(options, message):
    assert message in refusal("table", *options)


@pytest.mark.parametrize(("corporate", "cap"), [("0.054", [425, 425, 400, 375]), ("0.12", [675, 675, 650, 575])])
def test_naic_cap(corporate, cap):
    assert [rate * 10_000 for rate in naic_cap(Fraction(corporate), None)] == cap


@pytest.mark.parametrize(
    ("duration", "bucket"), [(6, 0), (6 + 1e-13, 0), (6.0001, 1), (10, 1), (19.9999, 2), (20 - 1e-13, 3)]
)
def test_bucket_edges(duration, bucket):
    assert bucket_of(duration) == bucket


@given(st.fractions(-1, 1))
def test_rounding_is_to_the_nearest_step(rate):
    assert (nearest_step(rate) * 400).denominator == 1
    assert -Fraction(1, 800) < nearest_step(rate) - rate <= Fraction(1, 800)


@given(st.integers(0, 800), st.integers(0, 800))
def test_a_higher_b_never_lowers_a_rate(one, other):
    low, high = (rate_table("USD", figures={"b": b / 10_000}).long_pay for b in sorted((one, other)))
    assert all(a <= b for a, b in zip(low, high, strict=True))
