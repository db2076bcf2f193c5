"""The corridor and article 119, and the other doubts that `check` raises."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest
from support import DEATH, MATURITY, ROOT, SPECS, as_json, cell, column, run, screen, spec_file

ENDOWMENT = {"term": 10, "ppp": 10, "issue_ages": {"from": 5, "to": 25}, "benefits": [DEATH, MATURITY]}
ILLNESS = [{"event": "incidence", "rate": "age / 100", "amount": "sum_assured"}]


def rules(**changes):
    return {rule["rule"]: rule for rule in as_json("check", spec_file(**changes))["specs"][0]["rules"]}


def test_the_examples_pass():
    assert {spec["rules_passed"] for spec in as_json("check", *SPECS, "--check")["specs"]} == {True}


def test_the_corridor_names_each_cell_year_and_shortfall():
    failures = rules(**ENDOWMENT)["corridor"]["failures"]
    values = [0, *column(cell("spec.yaml", 25)["years"], "policy_value")]
    short = {t: (1.9 if 24 + t <= 30 else 1.6) * min(values[t - 1 : t + 1]) - 1000 for t in range(1, 11)}
    found = next(each for each in failures if (each["sex"], each["age"]) == ("male", 25))
    assert found["years"] == [t for t in short if short[t] > 0] == [8, 9, 10]
    assert found["shortfall"] == pytest.approx(max(short.values()))
    assert min(each["age"] for each in failures) == 7  # Younger lives mature before they are 16.
    assert "10 male 7-25" in screen("check", "spec.yaml")


def test_a_failure_is_a_warning_and_with_check_a_gate():
    path = spec_file(**ENDOWMENT)
    assert "最低比率規範" in run("check", path).stderr
    run("check", path, "--check", code=1)
    run("check", path, "missing.yaml", "--check", code=2)
    assert not rules(**ENDOWMENT, government_scheme=True)["corridor"]["applies"]


@pytest.mark.parametrize(
    ("changes", "passed"),
    [
        ({"cash_value": 0}, False),
        ({"cash_value": "0.01 * policy_value"}, False),
        ({"cash_value": "0.75 * policy_value"}, True),
        ({"decrements": {"lapse_in_pricing": True}}, False),
        ({"kind": "health", "benefits": ILLNESS, "cash_value": "0.5 * policy_value"}, True),
        ({"kind": "accident", "cash_value": 0}, True),
        *(
            (
                {
                    "kind": "annuity",
                    "benefits": [{"event": event, "years": {"from": 21}, "amount": 1}],
                    "cash_value": value,
                },
                ok,
            )
            for event in ("annuity", "survival")
            for value, ok in (("if(t <= 20, policy_value, 0)", True), ("if(t < 20, policy_value, 0)", False))
        ),
    ],
)
def test_article_119(changes, passed):
    assert rules(**changes)["article_119"]["passed"] is passed
    assert ("119" in run("reserve", "spec.yaml", "--age", 35).stderr) is not passed


@pytest.mark.parametrize(
    ("lang", "words"), [("en", "NOT MET in 38 of 42 cells"), ("zh-TW", "42 個組合中有 38 個不符合")]
)
def test_the_findings_are_in_the_filing_pack(lang, words):
    for output in ("pack.html", "pack.xlsx"):
        assert "below the corridor" in run("report", spec_file(**ENDOWMENT), "--lang", lang, "-o", output).stderr
    assert words in Path("pack.html").read_text(encoding="utf-8")
    assert any(words in str(row[0]) for row in openpyxl.load_workbook("pack.xlsx").worksheets[0].values)


def test_a_maturity_benefit_at_the_tables_end_counts_and_its_omission_is_refused():
    death = {"event": "death", "amount": "max(premiums_paid, corridor * policy_value)"}
    common = {"term": {"to_age": 111}, "premium": {"file": "p.csv", "per": 1000}}
    Path("p.csv").write_text("sex,premium\nmale,60\nfemale,60\n")
    assert "maturity" not in run("check", spec_file(benefits=[death, MATURITY | {"amount": 5000}], **common)).stderr
    for command in ("check", "duration", "reserve", "illustrate"):
        one = ["--age", 35] if command in ("reserve", "illustrate") else []
        assert (
            "there is no maturity benefit" in run(command, spec_file(benefits=[death], **common), *one, code=2).output
        )
    run("reserve", spec_file(benefits=[death, MATURITY | {"amount": 0}], **common), "--age", 35)


def test_a_maturity_benefit_that_names_the_policy_value_takes_the_least_solution():
    circular = MATURITY | {"amount": "max(sum_assured, policy_value)"}
    assert cell(spec_file(term=20, benefits=[DEATH, circular])) == cell(spec_file(term=20, benefits=[DEATH, MATURITY]))


def test_extended_term_stops_where_death_cover_does():
    found = cell(ROOT / "specs" / "deferred_annuity_aud.yaml", 30, "female", "--ppp", 10)["years"][8]
    assert found["extended_term_years"] == 26
    assert found["extended_term_endowment"] > found["policy_value"] * 1.0325**26 * 0.9


def test_what_extended_term_cannot_buy_is_shown():
    years = cell(spec_file(benefits=[DEATH, {"event": "survival", "amount": 100}], ppp=10))["years"]
    cover = cell(spec_file(ppp=1))["years"][8]["policy_value"]
    assert years[8]["extended_term_refund"] == pytest.approx(years[8]["policy_value"] - cover)


def test_a_reserve_below_the_cash_value_warns():
    assert "the reserve is below the cash value" in run("reserve", spec_file(), "--age", 35, "--rate", "4%").stderr
    assert "the reserve is below the cash value" in run("check", spec_file(cash_value="2 * policy_value")).stderr


def test_the_premium_behind_a_deficiency_reserve_is_shown():
    path = spec_file(premium={"loading": "8%"}, pricing_rate="4%")
    year = cell(path)["years"][1]
    assert year["modified_premium"] < year["gross_premium"] < year["valuation_premium"]
    assert f"{year['valuation_premium']:.2f} {year['gross_premium']:.2f}" in screen("reserve", path, "--age", 35)


@pytest.mark.parametrize(("amount", "sum_assured"), [("3 * sum_assured", 1000), ("sum_assured", 3000)])
def test_the_adjusted_premium_rests_on_the_death_benefit(amount, sum_assured):
    path = spec_file(benefits=[DEATH | {"amount": amount}], sum_assured=sum_assured, policy_value="adjusted_premium")
    assert round(cell(path)["years"][1]["policy_value"], 2) == 19.66


def test_adjusted_premiums_are_a_level_share_of_the_gross_on_ten_years_mean_cover():
    stepped = {"pattern": "if(t <= 5, 1, 2)", "loading": "10%"}
    found = cell(spec_file(premium=stepped, benefits=[DEATH | {"amount": "t"}], policy_value="adjusted_premium"))
    assert found["allowance"] == pytest.approx(0.01 * 5.5 + 1.25 * 0.04 * 5.5)
    adjusted = np.array(column(found["years"][:20], "modified_premium")) + found["allowance"] * (np.arange(20) == 0)
    assert np.ptp(adjusted / column(found["years"][:20], "gross_premium")) < 1e-12


@pytest.mark.parametrize(("ages", "warns"), [({"from": 95}, True), ({"from": 99, "to": 99}, False)])
def test_recurring_survival_benefits_put_the_protection_uplift_in_doubt(ages, warns):
    path = spec_file(specified_protection=True, benefits=[DEATH, {"event": "survival", "ages": ages, "amount": 200}])
    assert ("祝壽保險金" in run("duration", path).stderr) is warns
