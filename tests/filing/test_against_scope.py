"""`--against`: the sum assured that a table is for, and what a pass must have compared."""

import pytest
from support import DEATH, advised, as_json, cell, refusal, run, screen, spec_file, write

HEADER = "sex,age,ppp,t,policy_value,cash_value"


def year(t=10, *options):
    return cell("spec.yaml", 40, "male", *options)["years"][t - 1]


def row(t):
    return f"male,40,20,{t},{year(t)['policy_value']:.2f},{year(t)['cash_value']:.2f}"


def gate(lines, *options, code=0, command="reserve"):
    return as_json(command, "spec.yaml", "--against", write("own.csv", lines), "--check", *options, code=code)


@pytest.mark.parametrize("command", ["reserve", "illustrate"])
@pytest.mark.parametrize("title", ["每萬元保額", "Per 10000 sum assured"])
def test_a_table_is_compared_at_the_sum_that_it_states(command, title):
    spec_file(sum_assured=1_000_000)
    value = year()["policy_value"] / 100
    (compared,) = gate([title, "sex,age,t,policy_value", f"male,40,10,{value:.0f}"], command=command)["comparison"]
    assert (compared["largest_gap"], compared["sums_assured"]) == (pytest.approx(abs(value - round(value))), [10_000])
    assert "for 10,000 assured, so ratecli's figures are scaled" in screen(command, "spec.yaml", "--against", "own.csv")
    gate([title, "sex,age,t,policy_value", f"male,40,10,{100 * value:.0f}"], code=1, command=command)


def test_each_column_has_its_own_sum_and_years_have_none():
    spec_file(sum_assured=1_000_000)
    ours = year()
    years = f"{ours['extended_term_years']:.2f}"
    header = "sex,age,t,gross_premium (per 1000),cash_value,extended_term_years"
    gate([header, f"male,40,10,{ours['gross_premium'] / 1000:.2f},{ours['cash_value']:.0f},{years}"])
    for title, scale in (("每萬元保額", 100), ("單位：千元", 1000)):
        gate(
            [title, "sex,age,t,cash_value,extended_term_years", f"male,40,10,{ours['cash_value'] / scale:.1f},{years}"]
        )


@pytest.mark.parametrize(
    "changes",
    [
        {"benefits": [DEATH, {"event": "death", "amount": 5000}]},
        {"premium": {"loading": {"by": "sum_assured", "0-99999": "20%", "100000+": "10%"}}},
    ],
)
def test_a_product_that_is_not_in_proportion_needs_the_size_of_policy(changes):
    spec_file(sum_assured=1_000_000, **changes)
    small, large = year(1, "--sum-assured=10000")["gross_premium"], year(1)["gross_premium"] / 100
    lines = ["每萬元保額", "sex,age,gross_premium", f"male,40,{small:.2f}"]
    message = refusal("reserve", "spec.yaml", "--against", write("own.csv", lines))
    gate(lines, *advised(message))
    assert "--sum-assured 1000000" in message
    gate([*lines[:2], f"male,40,{large:.2f}"], "--sum-assured=1000000")


def test_a_discount_leaves_the_values_in_proportion():
    spec_file(sum_assured=1_000_000, premium={"discount": {"by": "sum_assured", "0-99999": 0, "100000+": "1%"}})
    gate(["每萬元保額", "sex,age,t,cash_value", f"male,40,10,{year()['cash_value'] / 100:.0f}"])


@pytest.mark.parametrize("stray", ["male,70,20,1,5,5", "male,40,6,1,5,5", "male,40,20,99,5,5"])
def test_a_row_that_matches_no_cell_bars_a_pass(stray):
    spec_file()
    found = gate([HEADER, row(10), stray], code=2)
    assert {column["within"] for column in found["comparison"]} == {None}
    assert " ok " not in screen("reserve", "spec.yaml", "--against", "own.csv")
    gate([HEADER, row(10)[:-1] + "999", "male,40,20,11,5,5", stray], code=1)


def test_rows_outside_the_users_choice_or_with_no_figure_bar_nothing():
    spec_file()
    lines = [HEADER, row(10), "male,70,20,1,5,5", "male,40,6,1,5,5", "male,40,20,0,0,0", "male,40,20,99,,"]
    gate(lines, "--age=40", code=2)
    assert "not chosen are left out, in 2 rows" in gate(lines, "--age=40", "--ppp=20")["verdict"]["tested"]


def test_a_blank_figure_bars_a_pass():
    spec_file()
    lines = [HEADER, row(9), row(10).rpartition(",")[0] + ","]
    found = gate(lines, code=2)
    assert found["comparison"][1]["blank_lines"] == [3]
    (compared,) = gate(lines, *advised(found["verdict"]["reasons"][0]))["comparison"]
    assert compared["column"] == "policy_value"
    assert "not compared: cash_value" in gate(lines, "--column=none=cash_value")["verdict"]["tested"]


def test_a_table_may_leave_out_a_zero_a_repeated_premium_and_the_value_at_maturity():
    spec_file(term=20, ppp=10, benefits=[DEATH, {"event": "maturity", "amount": "sum_assured"}])
    rows = [f"male,40,{t},{year(t)['policy_value']:.2f}," for t in (1, 2, 11)]
    gate(
        ["sex,age,t,policy_value,gross_premium", rows[0] + f"{year(1)['gross_premium']:.2f}", *rows[1:], "male,40,20,,"]
    )


def test_a_premium_paid_is_compared_though_the_spec_has_no_discount():
    spec_file()
    premium = year(1)["gross_premium"]
    gate(["sex,age,總保費,實繳保費", f"male,40,{premium:.2f},{0.9 * premium:.2f}"], code=1)


@pytest.mark.parametrize(("header", "own", "other"), [("product", "P", "Q"), ("currency", "USD", "TWD")])
def test_a_table_for_something_else_is_refused(header, own, other):
    spec_file()
    gate([f"{HEADER},{header}", f"{row(10)},{own}"])
    lines = [f"{HEADER},{header}", f"{row(10)},{other}"]
    gate(lines, *advised(refusal("reserve", "spec.yaml", "--against", write("own.csv", lines))))


def test_a_tolerance_for_amounts_does_not_excuse_a_rate():
    spec_file()
    path = write("own.csv", ["sex,age,t,cash_value,disclosure_ratio", f"male,40,10,{year()['cash_value']:.0f},80.0%"])
    found = run("illustrate", "spec.yaml", "--against", path, "--deposit-rate=1%", "--tolerance=1", "--check", code=1)
    assert "DEPARTS" in found.stdout
