"""`define`, bands, and what the schema and the loader agree on."""

import jsonschema
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from schema_support import validate
from support import DEATH, MATURITY, as_json, cell, column, refusal, run, spec, spec_file, write

from rate_cli import compute_reserves, load_spec, spec_schema
from rate_cli.valuation.cells import select_cells
from rate_cli.valuation.proportionality import proportional_cells


def amounts(amount, age=35, sex="male", ppp=None, **changes):
    benefits = [{"event": "death", "amount": amount}]
    return compute_reserves(spec(benefits=benefits, **changes), age, sex, ppp).priced.amounts[0][0]


def test_names_stand_for_what_they_define():
    written_out = cell(spec_file(benefits=[{"event": "death", "amount": "max(2 * sum_assured, 1.1 * policy_value)"}]))
    define = {"倍數": 2, "Cover": "倍數 * sum_assured", "floor": "1.1 * policy_value"}
    assert cell(spec_file(define=define, benefits=[{"event": "death", "amount": "max(cover, floor)"}])) == written_out


def test_a_chain_of_definitions_is_worked_out_once_each():
    define = {"a0": 1} | {f"a{n}": f"(a{n - 1} + a{n - 1}) / 2" for n in range(1, 90)}
    assert amounts("a89 * sum_assured", define=define)[0] == 1000


@pytest.mark.parametrize(
    ("bands", "changes", "first_years"),
    [
        ({"by": "age", "0-35": 1, "36": 2, "37+": "10 * t"}, {}, [1, 2, 30, 40]),
        ({"by": "t", "1~2": 5, "３以上": [0, 0, 7, 8]}, {}, [5, 5, 7, 8]),
        ({"by": "sex", "男": {"by": "issue_age", "20-34": 1, "35-60": 2}, "female": 9}, {}, [2, 2, 2, 2]),
        ({"by": "ppp", 6: 1, 20: 2}, {"ppp": 20}, [2, 2, 2, 2]),
        ({"by": "term", "whole_life": 3, "1+": 4}, {}, [3, 3, 3, 3]),
    ],
)
def test_bands(bands, changes, first_years):
    assert amounts(bands, **changes)[:4].tolist() == first_years


def test_a_payment_period_to_an_age_takes_its_own_band_before_its_years():
    path = spec_file(ppp=[30, "to_65"], premium={"loading": {"by": "ppp", "1-40": "10%", "to_65": "20%"}})
    cells = as_json("reserve", path, "--age", 35, "--sex", "male")["cells"]
    assert [one["net_premium"] / one["gross_premium"] for one in cells] == pytest.approx([0.9, 0.8])


def test_a_loading_by_year_changes_the_gross_premium_and_says_so():
    path = spec_file(premium={"loading": ["50%", "0%"]})
    assert column(cell(path)["years"], "gross_premium")[:2] == pytest.approx(
        cell(path)["net_premium"] * np.array([2, 1])
    )
    assert "varies by policy year" in run("duration", path).stderr


def test_corridor_is_the_rules_ratio_by_attained_age():
    found = amounts("corridor", age=0, issue_ages={"from": 0, "to": 0})
    edges = {0: 1.9, 30: 1.9, 31: 1.6, 40: 1.6, 41: 1.4, 51: 1.2, 61: 1.1, 70: 1.1, 71: 1.02, 90: 1.02, 91: 1, 110: 1}
    assert {age: found[age] for age in edges} == edges


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"define": {"r": {"by": "age", "0-30": 1, "32+": 1}}}, "gap at age 31"),
        ({"define": {"r": {"by": "age", "0-30": 1, "30+": 1}}}, "0-30 and 30+ overlap"),
        ({"define": {"r": {"by": "age", "40-30": 1}}}, "runs backwards"),
        ({"define": {"r": {"0-30": 1}}}, "Add `by:`"),
        ({"define": {"r": {"by": "age", "young": 1}}}, "'young' is not a band"),
        ({"define": {"r": {"by": "age", "0-90": 1}}, "cash_value": "r"}, "define.r: the bands of age leave a gap"),
        ({"define": {"a": "b", "b": 1}}, "'b' is an unknown name"),
        ({"define": {"age": 1}}, "is taken"),
        ({"define": {"corridor": 1}}, "is taken"),
        ({"define": {"my ratio": 1}}, "cannot be a name"),
        ({"define": {"v": "policy_value"}, "lapse": "v / 1000"}, "v rests on policy_value"),
        ({"define": {"heavy": 8}, "premium": {"loading": "heavy"}}, "a loading of 800%"),
        ({"define": {"f": {"file": "f.csv"}}, "cash_value": "2 * f"}, "f.csv has no value for male aged 20"),
    ],
)
def test_refusals(changes, words):
    write("f.csv", ["t,value", "1,5"])
    assert words in run("check", spec_file(**changes), code=2).stderr


def test_a_definition_that_is_never_used_warns_and_its_file_is_an_input():
    write("f.csv", ["t,value", "1,5"])
    path = spec_file(define={"idle": {"file": "f.csv"}})
    assert "idle is defined but never used" in run("check", path).stderr
    assert "would be overwritten" in refusal("duration", path, "--output", "f.csv")


@pytest.mark.parametrize(
    ("changes", "proportional"),
    [
        ({"define": {"c": {"by": "t", "1+": "sum_assured"}}, "cash_value": "corridor * c"}, True),
        ({"define": {"c": {"by": "t", "1": 500, "2+": "sum_assured"}}, "cash_value": "c"}, False),
        ({"premium": {"loading": "if(sum_assured > 5000, 5%, 8%)"}}, False),
        ({"bonus": {"amount": 20}}, False),
    ],
)
def test_scaling_is_judged_through_definitions(changes, proportional):
    assert proportional_cells(select_cells(spec(**changes))).all() == proportional


def with_amount(text):
    return write("a.yaml", spec_file(benefits=None).read_text() + f"benefits:\n  - event: death\n    amount: {text}\n")


@pytest.mark.parametrize("text", ["[1,500, 2,500]", "[900, 1,500.50]", "[1,000]", "{by: t, 1: 1,500, 2+: 900}"])
def test_thousands_separators_are_refused(text):
    assert "thousands separators" in refusal("duration", with_amount(text))


@pytest.mark.parametrize("text", ["[250, 500]", "[2500,5000]", "if(t<5,100,200)"])
def test_commas_with_one_reading_give_no_warning(text):
    assert not run("duration", with_amount(text)).stderr


SPELLINGS = {
    "format": [1, "1", 1.0],
    "name": ["P", 7, False],
    "currency": ["usd", "NTD", "ＵＳＤ"],
    "kind": ["Life", "ｌｉｆｅ"],
    "sexes": [["男"], "M", ["Female", "male"]],
    "issue_ages": [{"from": "20", "to": 60.0}],
    "term": ["to_105", "105歲", "Whole Life", "終身", "50", {"to_age": "105"}, "@105"],
    "ppp": ["single", "20年", [6, "to_65"], {"years": "6"}],
    "sum_assured": ["1,000", 1e4],
    "pricing_rate": ["0.0275", "2.75 %", "２.75％", "2e-2", "27.5‰"],
    "government_scheme": ["no", "否", "True", False],
    "policy_value": ["FPT"],
    "premium": [{"loading": "0.1"}, {"loading": {"by": "PPP", "1+": ["5%"]}}],
    "bonus": [{"declared_rate": "4%", "option": "Cash"}, {"amount": 100, "option": {"by": "t", "1+": ["cash"]}}],
    "mortality": ["tso2011", {"table": "tso2011", "scale": "0.9"}],
    "benefits": [DEATH | {"event": "DEATH", "timing": "End_Of_Year", "guaranteed": "yes"}, [DEATH, MATURITY]],
}


@given(st.fixed_dictionaries({key: st.sampled_from(values) for key, values in SPELLINGS.items()}))
def test_the_schema_accepts_whatever_the_loader_does(changes):
    path = spec_file(**changes)
    assert load_spec(path).sum_assured > 0
    validate(path, spec_schema())


@pytest.mark.parametrize("changes", [{"kind": "lfe"}, {"term": "forever"}, {"bonus": {"option": "buy"}}])
def test_the_schema_still_catches_slips(changes):
    with pytest.raises(jsonschema.ValidationError):
        validate(spec_file(**changes), spec_schema())
