"""Actual experience is used for what it says, or refused. All figures are made up."""

import pytest
from support import POLICY_HEADER, advised, as_json, refusal, run, spec_file, write

MAN = ("--age=35", "--sex=male")


def one_cell():
    return "surplus", spec_file(), *MAN


def a_book():
    policies = write("p.csv", [POLICY_HEADER, "A,P,2020-06-01,active,,1015,M,35,20,50000"])
    return "surplus", spec_file(), "--policies", policies, "--as-of=2025-12-31", "--share=interest=70%"


@pytest.mark.parametrize("command", [one_cell, a_book])
@pytest.mark.parametrize(("header", "value"), [("plan", "Q"), ("gender", "F"), ("mort_AE", "150%")])
def test_a_further_column_that_matters_is_refused(command, header, value):
    actual = ("--actual", write("a.csv", [f"t,earned_rate,{header}", f"1+,4%,{value}"]))
    assert f"--column none={header}" in refusal(*command(), *actual)
    unread, plain = as_json(*command(), *actual, f"--column=none={header}"), as_json(*command(), "--earned-rate=4%")
    assert unread.get("years", unread.get("products")) == plain.get("years", plain.get("products"))


def test_the_advice_names_the_column():
    actual = ("--actual", write("a.csv", ["t,lapse,mort_AE", "1+,3%,150%"]))
    option, setting = advised(refusal(*one_cell(), *actual))
    named = as_json(*one_cell(), *actual, option, setting.replace("NAME", "mortality_ratio"))
    assert named["years"] == as_json(*one_cell(), "--mortality-ratio=150%")["years"]


def test_a_year_with_no_deaths_is_written_as_zero_percent():
    assert "write it as 0%" in refusal(*one_cell(), "--actual", write("a.csv", ["t,mortality_ratio", "1,0"]))
    stated = as_json(*one_cell(), "--actual", write("a.csv", ["t,mortality_ratio", "1,0%"]))
    assert stated["years"][0] == as_json(*one_cell(), "--mortality-ratio=0")["years"][0]


@pytest.mark.parametrize("command", [one_cell, a_book])
@pytest.mark.parametrize(
    "options",
    [["--morbidity-ratio=90%"], ["--expense-ratio=90%"], ["--expense-timing=simple"], ["--lapse=5%", "--actual=a.csv"]],
)
def test_an_option_with_nothing_to_act_on_is_refused(command, options):
    write("a.csv", ["t,lapse", "1+,9%"])
    assert "no effect" in refusal(*command(), *options)


def test_a_spec_may_state_that_it_has_no_expenses():
    assert "whole loading counts as gain" in run(*one_cell()).stderr
    assert "whole loading" not in run("surplus", spec_file(expenses=[]), *MAN).stderr
