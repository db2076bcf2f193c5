"""Whom a finding is for, how it is headed, and what a pass of the filing rules rests on."""

import re
import tracemalloc
from pathlib import Path

import openpyxl
import pytest
from support import DEATH, MATURITY, as_json, run, screen, spec_file, write

from rate_cli import check_specs
from rate_cli.products.filing_rules import filing_rules, new_product_rules
from rate_cli.reporting.wording.words import LANGUAGES, Words

ONE_CELL = {"issue_ages": {"from": 35, "to": 35}, "sexes": ["male"]}
SAVING = ONE_CELL | {"term": 20, "ppp": 6, "benefits": [DEATH, MATURITY]}
COVERED = {"event": "death", "amount": "max(sum_assured, corridor * policy_value)"}
SOUND = SAVING | {"benefits": [COVERED, MATURITY]}
CHARGED = "policy_value * if(t <= 6, 99%, 1)"
CHILDREN = {"issue_ages": {"from": 0, "to": 15}, "sexes": ["male"], "ppp": 6}
EXCESS_INTEREST = {"event": "survival", "guaranteed": False, "amount": "1% * policy_value"}


def checked(changes, *options, code=0):
    return as_json("check", spec_file(**changes), "--check", *options, code=code)["specs"][0]


def questions(spec):
    return [each["rule"] for each in spec["for_actuary"] if each["needed"]]


def page(path, *options):
    run("report", path, "--output=pack.html", *options)
    return " ".join(re.sub("<[^>]+>", " ", Path("pack.html").read_text(encoding="utf-8")).split())


@pytest.mark.parametrize("kind", ["life", "universal_life"])
def test_the_corridor_covers_universal_life(kind):
    assert checked(SAVING | {"kind": kind}, code=1)["rules"][0]["failures"]


def test_the_corridor_of_a_wealth_management_product_is_for_the_actuary():
    failures = checked(SAVING, code=1)["rules"][0]["failures"]
    spec = checked(SAVING | {"wealth_management": True})
    assert (questions(spec), spec["for_actuary"][0]["cells"]) == (["corridor"], failures)
    text = screen("check", "spec.yaml", "--check")
    assert text.startswith("ACTUARY ")
    assert "may be exempt" in text
    assert "leaves out 1 finding that the actuary must settle" in text
    assert questions(checked(SOUND | {"wealth_management": True})) == []
    checked(SAVING | {"wealth_management": True, "cash_value": "policy_value / 2"}, code=1)


def test_a_childs_shortfall_is_for_the_actuary():
    limited = {"event": "death", "amount": f"if(age < 16, policy_value, {COVERED['amount']})"}
    spec = checked(CHILDREN | {"term": {"to_age": 105}, "benefits": [limited, MATURITY]})
    assert questions(spec) == ["corridor_children"]
    assert max(each["age"] + each["years"][-1] - 1 for each in spec["for_actuary"][0]["cells"]) == 15
    assert questions(checked(CHILDREN | {"term": {"to_age": 105}, "benefits": [COVERED, MATURITY]})) == []


def test_a_warning_has_the_rule_as_a_fact():
    (spec,) = check_specs(spec_file(**SAVING, wealth_management=True, cash_value="policy_value / 2")).specs
    assert [(each.kind, each.facts["rule"]) for each in spec.warnings] == [
        ("rule_for_actuary", "corridor"),
        ("rule_fails", "article_119"),
    ]


@pytest.mark.parametrize(
    "changes",
    [
        {"name": "利率變動型養老保險"},
        {"name": "Interest-sensitive endowment"},
        {"benefits": [COVERED, MATURITY, EXCESS_INTEREST]},
        {
            "benefits": None,
            "parts": [
                {"kind": "life", "benefits": [COVERED, MATURITY, EXCESS_INTEREST]},
                # The health part has no cash value, which must not pass for the life part's surrender charge.
                {"kind": "health", "cash_value": 0, "benefits": [{"event": "waiver", "rate": "age / 1000"}]},
            ],
        },
    ],
)
def test_a_product_that_only_seems_interest_sensitive_goes_to_the_actuary(changes):
    assert questions(checked(SOUND | changes, "--new-product")) == ["surrender_charge", "bonus_not_described"]


def test_a_spec_that_settles_whether_it_is_interest_sensitive_raises_no_question():
    named = SOUND | {"name": "利率變動型養老保險", "bonus": {"declared_rate": "4%"}}
    assert questions(checked(named, "--new-product", code=1)) == []
    assert questions(checked(named | {"cash_value": CHARGED}, "--new-product")) == []
    participating = {"benefits": [COVERED, MATURITY, EXCESS_INTEREST], "bonus": {"amount": "1% * policy_value"}}
    assert questions(checked(SOUND | participating, "--new-product")) == []


def test_a_name_also_raises_the_points_of_universal_life_and_annuities():
    assert questions(checked(SOUND | {"name": "萬能壽險"}, "--new-product")) == ["surrender_charge"]
    pays = {"event": "annuity", "years": {"from": 4}, "amount": "sum_assured"}
    annuity = ONE_CELL | {"kind": "annuity", "ppp": 1, "benefits": [pays], "cash_value": CHARGED}
    assert questions(checked(annuity, "--new-product")) == []
    assert questions(checked(annuity | {"name": "利率變動型年金"}, "--new-product")) == ["annuity_deferral"]


@pytest.mark.parametrize("changes", [{"premium": {"loading": "45%"}}, {"premium": {"amount": "20% * sum_assured"}}])
@pytest.mark.parametrize("renewable", [None, {"to_age": 60}])
def test_point_3_takes_a_stated_or_an_implied_loading(changes, renewable):
    stay = {"event": "incidence", "rate": "10%", "amount": "sum_assured"}
    health = ONE_CELL | {"kind": "health", "term": 1, "ppp": 1, "renewable": renewable, "benefits": [stay]}
    assert questions(checked(health | changes, "--new-product")) == ["short_term_loading"]


@pytest.mark.parametrize(
    "paid",
    [
        [{"years": {"from": 5, "to": 15, "every": 5}, "amount": "75% * sum_assured"}],
        [{"years": {"from": 10, "to": 10}, "amount": "30% * sum_assured"}],
        [
            {"years": {"from": 10, "to": 10}, "amount": "30% * sum_assured"},
            {"years": {"from": 11, "to": 11}, "amount": 1},
        ],
    ],
)
def test_point_25_averages_from_issue(paid):
    benefits = [COVERED, *({"event": "survival"} | each for each in paid)]
    spec = checked(ONE_CELL | {"sum_assured": 1_000_000, "benefits": benefits}, "--new-product")
    assert next(rule for rule in spec["rules"] if rule["rule"] == "survival_ratio")["applies"]


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_rule_has_its_phrases(lang):
    words = Words(lang)
    for rule in (*filing_rules().values(), *new_product_rules().tests):
        assert words(f"found_{rule.name}")
        assert rule.for_actuary or words(f"rule_{rule.name}")


@pytest.mark.parametrize(
    ("lang", "heading", "opposite", "subject"),
    [
        ("en", "It is sold below age 16", "Not sold below", "30 (the offer of extended term cover)"),
        ("zh-TW", "承保未滿 16 歲", "無未滿 16 歲", "第 30 點（展期定期保險之提供）"),
    ],
)
def test_a_finding_is_headed_by_what_was_found(lang, heading, opposite, subject):
    path = spec_file(**SOUND | CHILDREN, bonus={"declared_rate": "4%"}, cash_value=CHARGED)
    text = page(path, "--new-product", f"--lang={lang}")
    assert (text.count(heading), opposite in text, subject in text) == (2, False, True)


@pytest.mark.parametrize(("lang", "words"), [("en", "very probably ended"), ("zh-TW", "極可能僅適用至 114 年度")])
def test_a_new_products_pack_says_that_the_rate_has_very_probably_ended(lang, words):
    path = spec_file(**SOUND)
    assert words in page(path, "--new-product", f"--lang={lang}")
    assert words not in page(path, f"--lang={lang}")
    run("report", path, "--new-product", f"--lang={lang}", "--output=pack.xlsx")
    assert any(words in str(row[0]) for row in openpyxl.load_workbook("pack.xlsx").worksheets[0].values)
    assert words in page(spec_file(**SOUND, designed=2026), f"--lang={lang}")


def test_dv_orders_no_filing_without_saying_that_the_duty_has_very_probably_ended():
    path = write("e.csv", ["policy_year,expected_lapse,count_persistency", "1,5%,60%"])
    assert "very probably stopped being a duty" in screen("dv", path)
    assert "it has no effect" in run("dv", path, "--later-lapses=5%", code=2).stderr
    run("dv", path, "--later-lapses=5%", "--product", spec_file(lapse="5%"))


def test_the_standing_rules_are_tested_past_a_step_in_the_sum_assured():
    spec = checked(SOUND | {"cash_value": "if(sum_assured >= 5000, 50%, 1) * policy_value"}, code=1)
    assert spec["rules"][1]["sums_assured"] == [5_000, 5_001, 50_010]


def test_bands_that_a_plain_premium_hides_bar_a_pass():
    banded = SOUND | {"cash_value": {"by": "sum_assured", "0-4999": "policy_value", "5000+": "policy_value / 2"}}
    spec = checked(banded | {"premium": {"amount": 150}}, code=2)
    assert {spec["rules_passed"], *(rule["passed"] for rule in spec["rules"])} == {None}
    assert "Give the premium as a rate" in spec["warnings"][-1]
    assert screen("check", "spec.yaml", "--new-product").startswith("NO PASS ")
    checked(banded | {"premium": {"amount": "15% * sum_assured"}}, code=1)


def test_a_pack_calls_no_rule_met_on_the_representative_cells_alone():
    write("p.csv", ["age,premium", "20,150", "35,150", "60,200"])
    path = spec_file(**SOUND | {"issue_ages": {"from": 20, "to": 60}}, premium={"file": "p.csv", "per": 1000})
    text = page(path, "--lang=en", "--new-product")
    assert ("UNDECIDED" in text, "met in all" in text) == (True, False)
    assert "representative cells only" in run("report", path, "--output=pack.html").stderr


def test_the_verdict_says_when_no_rule_covers_a_product():
    assert "No filing rule covers P." in screen("check", spec_file(kind="accident"), "--check")


def test_memory_does_not_grow_with_the_bands():
    def peak(count):
        bands = {f"{100 * band}-{100 * band + 99}": "1%" for band in range(count)} | {f"{100 * count}+": "1%"}
        path = spec_file(premium={"loading": {"by": "sum_assured"} | bands})
        tracemalloc.start()
        assert check_specs(path, new_product=True).verdict.passed
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(20) < 1.5 * peak(2)
