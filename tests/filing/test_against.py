"""`--against`: a result beside a company's own table."""

import pytest
from support import as_csv, as_json, cell, refusal, run, screen, spec_file, write


@pytest.fixture
def values():
    spec_file(ppp=[10, "to_65"])
    return {age: [y["policy_value"] for y in cell("spec.yaml", age, "male", "--ppp", 10)["years"]] for age in (30, 40)}


def table(values, slip=0.0, extra=()):
    rows = [
        f"男,{age},10,{t},{v[t - 1] + slip * (age == 40) * max(t - 2, 0):.1f}"
        for age, v in values.items()
        for t in range(1, 6)
    ]
    return write("own.csv", ["性別,投保年齡,繳費期間,保單年度,保單價值準備金", *rows, *extra], "cp950")


@pytest.mark.parametrize("command", ["reserve", "illustrate"])
def test_a_rounded_copy_matches_within_half_its_last_digit(values, command):
    found = as_json(command, "spec.yaml", "--against", table(values), "--check")
    (compared,) = found["comparison"]
    assert (compared["column"], compared["count"], compared["within"]) == ("policy_value", 10, True)
    assert 0 < compared["largest_gap"] <= compared["tolerance"] == 0.05
    assert [one["age"] for one in found["cells"]] == [30, 40]


def test_the_largest_gap_and_the_first_departure_are_placed(values):
    arguments = ["reserve", "spec.yaml", "--against", table(values, slip=1)]
    (compared,) = as_json(*arguments, "--check", code=1)["comparison"]
    assert compared["largest_gap"] == pytest.approx(3, abs=0.05)
    assert (compared["at"]["age"], compared["at"]["t"], compared["at"]["line"]) == (40, 5, 11)
    assert [(each["age"], each["t"]) for each in compared["departures"]] == [(40, 3)]
    assert "male aged 40, PPP 10 3" in screen(*arguments)
    assert [row["within"] for row in as_csv(*arguments)].count("false") == 3
    for tolerance, code in (("3.1", 0), ("2.9", 1), ("5%", 0), ("0.1%", 1)):
        run(*arguments, "--check", "--tolerance", tolerance, code=code)


def test_rows_that_match_no_cell_are_reported(values):
    path = table(values, extra=["男,70,10,1,5", "男,30,7,1,5", "女,30,10,99,5"])
    result = run("reserve", "spec.yaml", "--against", path)
    assert "rows that match no cell, and are not compared: 3 (line 12, 13, 14)" in result.stderr
    assert [row["line"] for row in as_json("reserve", "spec.yaml", "--against", path)["unmatched"]] == [12, 13, 14]


def test_keys_that_options_fix_may_be_left_out(values):
    path = write("own.csv", ["t,policy_value,other", f"3,{values[30][2]:.2f},1"])
    assert "Add a column for sex, ppp" in refusal("reserve", "spec.yaml", "--against", path, "--age", 30)
    result = run("reserve", "spec.yaml", "--against", path, "--age", 30, "--sex", "m", "--ppp", 10, "--check")
    assert "Not used: other." in result.stderr + result.stdout


def test_a_table_of_premiums_needs_no_year_and_a_ppp_may_be_in_years(values):
    premium = cell("spec.yaml", 40, "male", "--ppp", "to_65")["gross_premium"]
    path = write("own.csv", ["sex,age,ppp,gross_premium", f"male,40,25,{10 * premium:.0f}"])
    assert as_json("reserve", "spec.yaml", "--against", path, "--sum-assured", 10000)["comparison"][0]["within"]


def test_a_figure_that_the_result_lacks_does_not_pass(values):
    path = write("own.csv", ["sex,age,ppp,t,paid_up,policy_value", f"male,30,10,15,900,{values[30][14]:.2f}"])
    assert (
        "no paid_up to compare with line 2" in run("reserve", "spec.yaml", "--against", path, "--check", code=1).stderr
    )


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["sex,age,ppp,t,amount", "male,30,10,1,5"], "no column is one of the result's"),
        (["sex,age,ppp,cash_value", "male,30,10,5"], "'t'"),
        (["sex,age,ppp,t,cash_value", "male,90,10,1,5"], "no row matches"),
        (["sex,age,ppp,t,disclosure_ratio", "male,30,10,1,5%"], "--deposit-rate"),
    ],
)
def test_refusals(values, lines, words):
    assert words in refusal("illustrate", "spec.yaml", "--against", write("own.csv", lines))


def test_a_gate_needs_a_table(values):
    assert "--against" in refusal("reserve", "spec.yaml", "--check")
    assert "--against" in refusal("reserve", "spec.yaml", "--tolerance", 1)
