from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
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
    as_json,
    cell,
    column,
    read_csv,
    refusal,
    run,
    spec_file,
    write,
)

import rate_cli
from rate_cli.surplus.dividend_rules import round_to_total
from rate_cli.surplus.sources import EXPENSE_LINES, PREMIUM_PARTS

POLICY = ["--age", 35, "--sex", "male"]
EXPENSES = {"acquisition": "3%", "maintenance": "0.4%", "collection": "3%"}
ACTUAL = st.fixed_dictionaries(
    {"earned_rate": st.floats(-0.02, 0.1), "mortality_ratio": st.floats(0, 3), "morbidity_ratio": st.floats(0, 3)}
    | {name: st.floats(0, 0.2) for name in ("lapse", *EXPENSES)}
).map(lambda actual: {name: round(value, 6) for name, value in actual.items()})


def timed(path, time):
    product = rate_cli.load_spec(path)
    benefits = tuple(replace(b, time=time) if b.event in ("death", "incidence") else b for b in product.benefits)
    return replace(product, benefits=benefits)


def years(path, *options):
    return as_json("surplus", path, *POLICY, *options)["years"]


@pytest.mark.parametrize("time", [0.5, 1.0])
@pytest.mark.parametrize("path", SPECS, ids=lambda path: path.stem)
@settings(max_examples=6)
@given(actual=ACTUAL, timing=st.sampled_from(["start", "compound", "simple"]))
def test_the_gains_add_up_to_the_rolled_forward_surplus(path, time, actual, timing):
    product = timed(path, time)
    surplus = rate_cli.analyse_surplus(product, 55, actual=with_effect(actual, product), expense_timing=timing)
    found, close = surplus.columns, 1e-9 * product.sum_assured
    assert np.abs(found["total"] - surplus.rolled_forward).max() < close
    assert np.abs(sum(found[line] for line in EXPENSE_LINES) - found["expense"]).max() < close
    assert np.abs(sum(found[part] for part in PREMIUM_PARTS) - found["modified_premium"]).max() < close


@pytest.mark.parametrize("path", SPECS, ids=lambda path: path.stem)
def test_experience_as_priced_gives_no_gain(path):
    found = rate_cli.analyse_surplus(path, 55).columns
    assert not any(found[name].any() for name in ("mortality", "morbidity", "interest", *EXPENSES))


def test_each_source_by_its_textbook_formula():
    path = spec_file(
        benefits=[DEATH | {"timing": "end_of_year"}],
        premium={"loading": "20%"},
        expenses=EXPENSES,
        cash_value="0.8 * policy_value",
    )
    priced = cell(path)
    opening, closing = column(priced["years"], "policy_value")[3:5]
    premium, gross, q = (
        priced["years"][4]["modified_premium"],
        priced["gross_premium"],
        rate_cli.load_spec(path).mortality.table("male").rates[39],
    )
    found = years(
        path, "--earned-rate=4%", "--mortality-ratio=70%", "--lapse=6%", "--maintenance=0.3%", "--collection=2%"
    )[4]
    in_force = 1000 * (2 - 0.7 * q - 0.06) / 2
    expected = {
        "mortality": 0.3 * q * (1000 - closing),
        "interest": 0.01 * (opening + premium),
        "surrender": 0.06 * 0.2 * closing,
        "expense": (gross - premium - 0.003 * in_force - 0.02 * gross) * 1.04,
        "maintenance": 0.001 * in_force * 1.04,
        "savings_premium": closing / 1.03 - opening,
        "risk_premium": q * (1000 - closing) / 1.03,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_a_file_by_year_outranks_the_options():
    file = write("a.csv", ["保單年度,實際利率,mortality_ratio", "2,5,", "3,,50"])
    found = years(spec_file(policy_value="net_level"), "--actual", file, "--earned-rate", "2%")
    assert np.sign(column(found[:4], "interest")).tolist() == [-1, 1, -1, -1]
    assert np.sign(column(found[:4], "mortality")).tolist() == [0, 0, 1, 0]


def test_a_loss_offsets_a_gain_only_if_asked():
    options = [
        spec_file(),
        "--earned-rate=6%",
        "--mortality-ratio=200%",
        "--share=interest=50%",
        "--share=mortality=50%",
    ]
    apart, offset = years(*options)[9], years(*options, "--offset")[9]
    assert apart["dividend"] == pytest.approx(apart["interest"] / 2)
    assert offset["dividend"] == pytest.approx((offset["interest"] + offset["mortality"]) / 2)
    assert min(column(years(*options, "--offset"), "dividend")) == 0


def test_a_dividend_scale_reaches_d3_alone():
    experience = ["--experience", write("e.csv", ["policy_year,count_persistency", "1,90%"])]
    common = {"term": 30, "ppp": [6, {"to_age": 50, "issue_ages": {"to": 40}}], "benefits": [DEATH, MATURITY]}
    plain = as_json("duration", spec_file(**common), *experience)["results"]
    run("surplus", "spec.yaml", "--earned-rate=5%", "--share=interest=80%", "--dividend-scale", "scale.csv")
    common["benefits"].append({"event": "survival", "guaranteed": False, "amount": {"file": "scale.csv", "per": 1000}})
    for before, after in zip(plain, as_json("duration", spec_file(**common), *experience)["results"], strict=True):
        assert after["d2"] == before["d2"]
        assert after["d3"] != pytest.approx(before["d3"])


@pytest.mark.parametrize("options", [[], ["--base=premium", "--offset"], ["--base=maintenance", "--expense-cap=500"]])
def test_dividends_add_up_to_the_pool_exactly(options):
    specs = [ROOT / "specs" / name for name in ("endowment_twd.yaml", "interest_sensitive_whole_life_twd.yaml")]
    arguments = [
        "--policies",
        SAMPLES / "policies.csv",
        "--as-of=2026-11-30",
        "--earned-rate=4.1%",
        "--expense-ratio=20%",
        "--mortality-ratio=130%",
    ]
    found = as_json("surplus", *specs, *arguments, "--share=70%", "--per-policy=each.csv", *options)
    for product in found["products"]:
        dividends = [Decimal(row["dividend"]) for row in read_csv("each.csv") if row["product"] == product["product"]]
        assert sum(dividends) == product["paid"] == product["pool"] - product["held_back"] > 0
        assert all(dividend >= 0 and dividend % 1 == 0 for dividend in dividends)
        assert bool(product["held_back"]) == ("--expense-cap=500" in options)


def test_only_policies_in_force_for_a_year_share_by_the_base():
    rows = [
        "A,P,2020-06-01,active,,0,M,35,20,1000",
        "B,P,2020-06-01,active,,0,M,35,20,3000",
        "C,P,2025-06-01,active,,0,M,35,20,1000",
    ]
    rows += ["D,P,2020-06-01,lapse,2025-01-01,0,M,35,20,1000", "E,P,2020-06-01,lapse,2024-01-01,0,M,35,20,1000"]
    path = spec_file(premium={"loading": "30%"})
    arguments = ["surplus", path, "--policies", write("p.csv", [POLICY_HEADER, *rows]), "--as-of=2025-12-31"]
    (found,) = as_json(*arguments, "--share=expense=100%", "--per-policy=each.csv")["products"]
    assert found["expense"] == pytest.approx(5 * years(path)[4]["expense"])
    paid = {row["policy_id"]: float(row["dividend"]) for row in read_csv("each.csv")}
    assert paid == pytest.approx({"A": found["pool"] / 4, "B": found["pool"] * 0.75, "D": 0}, abs=0.01)
    assert "--share" in refusal(*arguments)


@given(st.lists(st.floats(0, 1e6), min_size=1, max_size=30))
def test_rounding_keeps_the_total_and_stays_within_a_unit(amounts):
    units = round_to_total(np.array(amounts), round(sum(amounts)), np.arange(len(amounts)))
    assert units.sum() == round(sum(amounts))
    assert np.abs(units - amounts).max() < 1
