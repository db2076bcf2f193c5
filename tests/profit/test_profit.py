"""Expenses, gross premiums from them, the profit test and the margin at issue."""

import math
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from health_support import HEALTH_PART, LIFE_PART, TERM, Q, in_parts, product
from hypothesis import given, settings
from hypothesis import strategies as st
from profit_support import with_effect
from support import (
    DEATH,
    MATURITY,
    POLICY_HEADER,
    ROOT,
    SAMPLES,
    SPECS,
    WHOLE_LIFE,
    as_json,
    cell,
    column,
    refusal,
    run,
    screen,
    spec_file,
    write,
)
from workbook_support import assert_same_figures, figures, recalculated, report

import rate_cli

POLICY = ["--age=35", "--sex=male"]
EXPENSES = [
    {"name": "commission", "per": "premium", "amount": ["105%", "5%"], "belongs_to": "acquisition"},
    {"per": "policy", "amount": [10, 2], "belongs_to": "maintenance"},
    {"per": "sum_assured", "amount": "0.1%"},
    {"per": "claim", "amount": 7},
]
FROM_EXPENSES = {"from_expenses": True}


def profit(path, *options):
    return as_json("profit", path, *POLICY, *options)["cells"][0]


@pytest.mark.parametrize(
    ("age", "terms", "of_premium", "per_policy", "answer", "digits"),
    [
        (50, {"term": 20, "ppp": 10}, ["42%", "12%"], [75, 25], 646.86, 2),
        (35, {"ppp": "whole_life"}, ["19%", "4%"], 0, 534.41, 2),
        (45, {"ppp": "whole_life"}, ["60%", "2%"], [500, 50], 977.595, 3),
    ],
)
def test_the_society_of_actuaries_sample_questions(age, terms, of_premium, per_policy, answer, digits):
    rates = [1 - math.exp(-0.00022 - 2.7e-6 * 1.124**x * 0.124 / math.log(1.124)) for x in range(20, 130)] + [1]
    write("sult.csv", ["age,q", *(f"{x},{rate!r}" for x, rate in enumerate(rates, 20))])
    path = spec_file(
        mortality={"file": "sult.csv"},
        pricing_rate="5%",
        sum_assured=100_000,
        benefits=[DEATH | {"timing": "end_of_year"}],
        premium=FROM_EXPENSES,
        expenses=[{"per": "premium", "amount": of_premium}, {"per": "policy", "amount": per_policy}],
        **terms,
    )
    assert round(cell(path, age)["gross_premium"], digits) == answer


def test_a_premium_from_expenses_breaks_even_on_the_pricing_basis():
    refund = {"event": "death", "amount": "premiums_paid"}
    terms = {"premium": FROM_EXPENSES, "expenses": EXPENSES}
    for make in (
        lambda: product([DEATH, refund], **terms),
        lambda: in_parts(LIFE_PART, HEALTH_PART | {"lapse_in_pricing": False}, **terms),
    ):
        assert profit(make(), "--earned-rate=3%", "--lapse=0")["npv"] == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("reserve", ["policy_value", "statutory"])
@pytest.mark.parametrize("path", SPECS, ids=lambda path: path.stem)
@settings(max_examples=4)
@given(rate=st.floats(-0.01, 0.09), ratios=st.tuples(*[st.floats(0.2, 2)] * 3), lapse=st.floats(0, 0.3))
def test_on_one_flat_rate_the_npv_is_minus_the_fulfilment_cash_flows(path, reserve, rate, ratios, lapse):
    actual = dict(zip(("mortality_ratio", "morbidity_ratio", "expense_ratio"), ratios, strict=True)) | {"lapse": lapse}
    rate, actual = round(rate, 6), {name: round(value, 6) for name, value in actual.items()}
    reserve = "policy_value" if rate_cli.load_spec(path).has_own_reserve_rules else reserve
    actual = with_effect(actual, rate_cli.load_spec(path))
    test = rate_cli.profit_test(path, 55, earned_rate=rate, curve=rate, actual=actual, reserve=reserve)
    assert np.abs(test.base.measures.npv + test.base.measures.fulfilment).max() < 1e-9 * test.spec.sum_assured


@pytest.mark.parametrize("reserve", ["policy_value", "statutory"])
def test_a_plain_loop_agrees_year_by_year(reserve):
    care = {"event": "incidence", "rate": "1%", "amount": 30, "instalments": 4, "per_year": 2}
    path = product(
        [DEATH, care, MATURITY], expenses=EXPENSES, premium={"loading": "30%"}, cash_value="0.9 * policy_value"
    )
    write("curve.csv", ["tenor,spot_rate", "6M,1%", "5,2%", "10Y,3%"])
    options = ["--earned-rate=4%", "--discount-rate=9%", "--mortality-ratio=80%", "--morbidity-ratio=120%"]
    found = profit(path, *options, "--curve=curve.csv", "--risk-adjustment=3%", f"--reserve={reserve}")

    def discount(time):
        points = [(0, 1), (0.5, 1.01**-0.5), (5, 1.02**-5), (10, 1.03**-10)]
        (a, first), (b, second) = next((p for p in pairwise(points) if time <= p[1][0]), points[-2:])
        return first * (second / first) ** ((time - a) / (b - a))

    in_force, opening, profits, signature, premiums, fulfilment = 1.0, 0.0, [], [], 0.0, 0.0
    for t, year in enumerate(cell(path)["years"], 1):
        q, claims, lapses, gross = 0.8 * Q, 0.012, 0.05 * (t < TERM), year["gross_premium"]
        closing = year["reserve" if reserve == "statutory" else "policy_value"] * (t < TERM)
        start = gross * (1.05 if t == 1 else 0.05) + (10 if t == 1 else 2) + 1
        paid = [(0, start), (0.5, q * 1007 + claims * 7), (1, (1 - q) * 1000 * (t == TERM))]
        paid += [(0.5 + k / 2, claims * 30) for k in range(4)]
        surrenders, staying = lapses * year["cash_value"], 1 - q - lapses
        profits.append(
            (opening + gross) * 1.04 - sum(a * 1.04 ** (1 - s) for s, a in paid) - surrenders - staying * closing
        )
        signature.append(profits[-1] * in_force)
        premiums += in_force * gross / 1.09 ** (t - 1)
        outgo = 1.03 * sum(amount * discount(t - 1 + s) for s, amount in paid)
        fulfilment += in_force * (outgo + surrenders * discount(t) - gross * discount(t - 1))
        in_force, opening = in_force * staying, closing
    running = np.cumsum([amount / 1.09**t for t, amount in enumerate(signature, 1)])
    assert column(found["years"], "profit") == pytest.approx(profits, rel=1e-10)
    assert column(found["years"], "signature") == pytest.approx(signature, rel=1e-10)
    assert (found["npv"], found["margin"]) == pytest.approx((running[-1], running[-1] / premiums), rel=1e-10)
    assert (found["fulfilment"], found["csm"], found["loss"]) == pytest.approx(
        (fulfilment, max(-fulfilment, 0), max(fulfilment, 0)), rel=1e-10
    )
    assert found["break_even_year"] == next(t + 1 for t in range(TERM) if min(running[t:]) >= 0)
    assert sum(amount / (1 + found["irr"]) ** t for t, amount in enumerate(signature)) == pytest.approx(0, abs=1e-8)


def test_the_rate_of_return_with_no_root_and_with_two():
    assert profit(product([DEATH], premium={"loading": "30%"}), "--earned-rate=4%")["irr"] is None
    costly_end = [{"per": "policy", "amount": "if(t = 1, 60, if(t = 15, 60, 0))"}]
    found = profit(product([DEATH], premium={"loading": "40%"}, expenses=costly_end), "--earned-rate=3%")
    values = [sum(y["signature"] / (1 + rate) ** y["t"] for y in found["years"]) for rate in (-0.5, 0.2, 9)]
    assert (np.sign(values).tolist(), found["has_lower_irr"]) == ([-1, 1, -1], True)
    assert 0.2 < found["irr"] < 9
    assert sum(y["signature"] / (1 + found["irr"]) ** y["t"] for y in found["years"]) == pytest.approx(0, abs=1e-9)


def test_the_gate_needs_a_curve_and_fails_on_a_loss():
    arguments = ["profit", WHOLE_LIFE, "--earned-rate=4%"]
    assert "--curve" in refusal(*arguments, "--check")
    assert "--earned-rate" in refusal("profit", WHOLE_LIFE, "--curve=3%")
    assert {found["csm"] for found in as_json(*arguments)["cells"]} == {None}
    run(*arguments, "--ppp=20", "--curve=4%", "--check")
    assert "loss at issue" in run(*arguments, "--curve=1%", "--check", code=1).stderr


def test_the_default_cells_are_the_representative_ones():
    cells = as_json("profit", spec_file(issue_ages={"from": 0, "to": 70}), "--earned-rate=4%")["cells"]
    assert [(c["sex"], c["age"]) for c in cells] == [(sex, age) for sex in ("male", "female") for age in (5, 35, 65)]


def test_a_mix_is_the_weighted_mean_and_is_judged_whole():
    path = spec_file(expenses=EXPENSES, premium={"loading": "30%"})
    write("mix.csv", ["性別,投保年齡,件數,保額", "男,35,30,1000", "女,20,10,100"])
    found = as_json("profit", path, "--mix=mix.csv", "--earned-rate=4%", "--curve=4%", "--check")
    first, small = found["cells"]
    assert first["npv"] == pytest.approx(profit(path, "--earned-rate=4%")["npv"])
    assert small["loss"] > 0
    assert found["overall"]["npv"] == pytest.approx(0.75 * first["npv"] + 0.25 * small["npv"])
    for rows, message in ((["age,weight", "35,1"], "Add the column sex"), (["sex,age,weight", "M,99,1"], "line 2")):
        assert message in refusal("profit", path, "--mix", write("mix.csv", rows), "--earned-rate=4%")


def test_each_sensitivity_is_the_run_with_that_assumption():
    path = product(
        [DEATH, {"event": "incidence", "rate": "1%", "amount": 30}], expenses=EXPENSES, premium=FROM_EXPENSES
    )
    base = ["--earned-rate=4%", "--discount-rate=7%", "--curve=3%"]
    ups = [each for each in as_json("profit", path, *POLICY, *base)["sensitivities"] if each["change"] > 0]
    options = [
        ["--earned-rate=4.5%", "--curve=3.5%"],
        ["--mortality-ratio=110%"],
        ["--morbidity-ratio=110%"],
        ["--lapse=6.25%"],
        ["--expense-ratio=110%"],
    ]
    for each, option in zip(ups, options, strict=True):
        direct = profit(path, *{each.partition("=")[0]: each for each in (*base, *option)}.values())
        assert (each["npv"], each["fulfilment"]) == pytest.approx((direct["npv"], direct["fulfilment"]))


def test_the_solved_premium_reaches_the_margin_though_benefits_rest_on_it():
    terms = {"benefits": [DEATH | {"amount": "max(sum_assured, 3 * premiums_paid)"}, MATURITY], "expenses": EXPENSES}
    options = ["--earned-rate=4%", "--reserve=statutory"]
    needed = profit(product(**terms), *options, "--target-margin=6%")["target_premium"]
    assert profit(product(**terms, premium={"amount": needed}), *options)["margin"] == pytest.approx(0.06, abs=1e-9)
    unreachable = run("profit", product(**terms), *POLICY, *options, "--target-margin=95%")
    assert "No premium was found" in unreachable.stderr


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["tenor,rate", "1,2%", "12M,3%"], "repeated"),
        (["tenor,rate", "soon,2%"], "not a tenor"),
        (["tenor,rate", "1,2%", "2,"], "missing"),
    ],
)
def test_a_faulty_curve(rows, message):
    assert message in refusal("profit", WHOLE_LIFE, "--earned-rate=4%", "--curve", write("c.csv", rows))


def test_simulate_takes_a_list_as_it_takes_the_keys():
    keys = {"commission": ["105%", "5%"], "fixed": [10, 2], "maintenance": "1%"}
    found = [
        as_json("simulate", spec_file(expenses=each), *POLICY, "--paths=20", "--model=whole_life_2015")["scenarios"]
        for each in (keys, EXPENSES[:2])
    ]
    assert found[0] == found[1]


def test_surplus_sorts_a_list_into_its_lines():
    path = spec_file(expenses=EXPENSES, premium={"loading": "30%"}, policy_value="net_level")
    gross = cell(path)["gross_premium"]
    first, second = as_json("surplus", path, *POLICY, "--acquisition=90%", "--expense-ratio=50%")["years"][:2]
    assert (first["acquisition"], second["acquisition"]) == pytest.approx((0.15 * gross * 1.03, 0.025 * gross * 1.03))
    assert (first["maintenance"], first["collection"]) == pytest.approx((5 * 1.03, 0))
    assert first["total"] == pytest.approx(first["rolled_forward"])


def test_a_policy_bears_its_own_expense_once_whatever_its_size():
    terms = {"expenses": EXPENSES, "premium": {"loading": "30%"}}
    file = write("p.csv", [POLICY_HEADER, "A,P,2020-06-01,active,,0,M,35,20,50000"])
    (found,) = as_json("surplus", spec_file(**terms), "--policies", file, "--as-of=2025-12-31", "--share=70%")[
        "products"
    ]
    alone = as_json("surplus", spec_file(sum_assured=50_000, **terms), *POLICY)["years"][4]
    assert found["expense"] == pytest.approx(alone["expense"])


def test_the_first_year_allowance_is_not_shared():
    years = as_json("surplus", spec_file(), *POLICY, "--share=70%")["years"]
    assert years[0]["allowance"] == pytest.approx(years[0]["expense"])
    assert years[0]["expense"] > 10
    assert max(column(years, "dividend")) < 1e-9
    file = write("p.csv", [POLICY_HEADER, "A,P,2024-06-01,active,,0,M,35,20,50000"])
    assert (
        as_json("surplus", "spec.yaml", "--policies", file, "--as-of=2025-12-31", "--share=70%")["products"][0]["paid"]
        == 0
    )


def test_the_specs_own_bonus_is_not_paid_twice():
    path = ROOT / "specs" / "interest_sensitive_whole_life_twd.yaml"
    declared = rate_cli.load_spec(path).bonus.declared_rate.text
    arguments = ["surplus", path, "--share=interest=100%"]
    years = as_json(*arguments, *POLICY, "--ppp=6", f"--earned-rate={declared}")["years"][:40]
    assert sum(column(years, "dividend")) < 0.01 * sum(column(years, "interest"))
    year = as_json(*arguments, *POLICY, "--ppp=6", "--earned-rate=5%")["years"][9]
    assert year["dividend"] == pytest.approx(year["interest"] - year["own_bonus"])
    book = ["--policies", SAMPLES / "policies.csv", "--as-of=2026-11-30", "--skip-other-products"]
    (found,) = as_json(*arguments, *book, f"--earned-rate={declared}")["products"]
    assert found["paid"] < 0.01 * found["interest"]


def test_libreoffice_recalculates_the_profit_test_in_the_pack():
    options = [
        "--earned-rate=4%",
        "--curve",
        SAMPLES / "spot_curve.csv",
        "--mix",
        SAMPLES / "sales_mix.csv",
        "--target-margin=5%",
    ]
    path = report(WHOLE_LIFE, *options)
    fresh = recalculated(path)
    assert_same_figures(figures(path), fresh)
    row = next(row for row in fresh["Profit test"].values if row[0] == "male 30, 20 years")
    first = as_json("profit", WHOLE_LIFE, *options)["cells"][0]
    assert row[1:3] == pytest.approx((first["npv"], first["margin"]))


def test_the_page_and_the_chart_show_what_the_screen_does():
    options = [WHOLE_LIFE, "--earned-rate=4%", "--curve", SAMPLES / "spot_curve.csv"]
    npv = f"{as_json('profit', *options)['overall']['npv']:,.2f}"
    assert npv in screen("profit", *options, "--plot=p.svg")
    assert "Profit signature" in Path("p.svg").read_text(encoding="utf-8")
    page = report(*options, output="p.html", lang="zh-TW").read_text(encoding="utf-8")
    assert all(text in page for text in (npv, "利潤測試", 'spot_curve.csv</td><td class="code'))
