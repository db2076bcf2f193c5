"""Each rule for a new product at its limit and just past it, and the exhibits of the pack."""

import re
from pathlib import Path

import pytest
from support import DEATH, MATURITY, ROOT, as_json, cell, run, screen, spec_file

from rate_cli.products.filing_rules import new_product_rules

STAY = {"name": "stay", "event": "incidence", "rate": "10%", "amount": "sum_assured"}
CHARGED = "policy_value * if(t <= 6, 99%, 1)"
SAVING = {"benefits": [DEATH, MATURITY], "term": 20, "ppp": 6}
SENSITIVE = SAVING | {"bonus": {"declared_rate": "4%"}, "cash_value": CHARGED}


def ages(low, high=35):
    return {"issue_ages": {"from": low, "to": high}}


def coupons(share, **more):
    return {"event": "survival", "amount": f"{share} * sum_assured"} | more


def health(ppp=10, **stay):
    return {"kind": "health", "term": 20, "ppp": ppp, "benefits": [STAY | stay]}


def account(years, cash_value=CHARGED):
    terms = {
        "declared_rate": "3%",
        "annuity_from": {"year": years + 1},
        "payout_rate": "2%",
        "payout_table": {"table": "ANNUITY2"},
    }
    return {
        "kind": "interest_sensitive_annuity",
        "benefits": None,
        "ppp": 1,
        "account": terms,
        "cash_value": cash_value,
    }


def discounted(top):
    return {
        "premium": {"loading": "5%", "discount": {"by": "sum_assured", "0-4999": 0, "5000-8999": top, "9000+": "1%"}}
    }


def single(premium, cover="sum_assured"):
    return {"term": 10, "ppp": 1, "premium": {"amount": premium}, "benefits": [{"event": "death", "amount": cover}]}


def bonus_from(year):
    option = {"by": "t", f"1-{year - 1}": "additions", f"{year}+": "cash"}
    return SENSITIVE | {"bonus": {"declared_rate": "4%", "option": option}}


def longevity(age):
    paid = coupons(0.1, name="祝壽保險金", ages={"from": age - 1, "to": age - 1})
    return {"name": "終身壽險", "benefits": [DEATH, paid]}


WITH_LAPSES = {"decrements": {"lapse_in_pricing": True}}
FALLING = "if(t < 10, 1000, 500)"
EVERY_SECOND = {"years": {"from": 2, "to": 6, "every": 2}}
# test: (a spec at its limit, one just past it, and by how much that misses)
LIMITS = {
    "short_term_loading": (*(health(1) | {"term": 1, "premium": {"loading": x}} for x in ("36%", "36.1%")), 0.001),
    "early_longevity_benefit": (longevity(95), longevity(94), 1),
    "surrender_charge_term": (*(SENSITIVE | {"term": term, "ppp": 3} for term in (6, 5)), 1),
    "whole_life_name": (*({"name": "美好終身壽險"} | SAVING | {"term": {"to_age": age}} for age in (95, 94)), 1),
    "savings_term": (*(SAVING | {"term": term, "ppp": 3} for term in (5, 4)), 1),
    "savings_term_at_limit": (*(SAVING | {"term": term, "ppp": 3} for term in (6, 5)), 0),
    "survival_single_premium": (*(SAVING | {"ppp": ppp, "benefits": [DEATH, coupons(0.01)]} for ppp in (2, 1)), 0),
    "survival_ratio": (
        *(SAVING | {"benefits": [DEATH, coupons(s, **EVERY_SECOND)]} for s in ("0.4", "0.4012")),
        0.0006,
    ),
    "survival_without_cover": (
        *(SAVING | {"benefits": [DEATH | {"years": {"from": 1, "to": last}}, coupons(0.01)]} for last in (19, 18)),
        10,
    ),
    "surrender_charge": (SENSITIVE, SENSITIVE | {"cash_value": f"{CHARGED} + if(t = 6, 0.001, 0)"}, 0.001),
    "early_cash_bonus": (bonus_from(7), bonus_from(6), None),
    "child_bonus": (SENSITIVE | ages(16), SENSITIVE | ages(15), 0),
    "waiting_period": (health(waiting_days=90), health(waiting_days=91), 1),
    "long_waiting_period": (health(waiting_days=30), health(waiting_days=31), 1),
    "unlimited_claims": (health(lifetime_limit="50 * sum_assured"), health(), 0),
    "lapses_with_short_pay": (health(10) | WITH_LAPSES, health(9) | WITH_LAPSES, 1),
    "annuity_deferral": (account(6), account(5), 1),
    "annuity_surrender_charge": (account(8), account(8, f"{CHARGED} + if(t = 6, 0.001, 0)"), 0.001),
    "discount_within_loading": (discounted("5%"), discounted("5.001%"), 0.00001),
    "single_premium": (single(1000), single(1000.01), 0.01),
    "single_premium_some_years": (single(500, FALLING), single(500.01, FALLING), 0.01),
    "loading_not_negative": ({"premium": {"loading": 0}}, {"premium": {"amount": 1}}, None),
    "modal_factors": (*({"premium": {"modal_factors": {"monthly": factor}}} for factor in (0.088, 0.0881)), 0),
}


def checked(changes):
    found = as_json("check", spec_file(**ages(35) | changes), "--new-product")["specs"][0]
    return {each["rule"]: each for each in found["rules"] + found["for_actuary"]}


def missed(record):
    return record.get("failures", record.get("cells"))


# No figure raises the question of a bonus that is not described, so it has no limit.
WITH_LIMITS = [rule for rule in new_product_rules().tests if rule.name != "bonus_not_described"]


@pytest.mark.parametrize("rule", WITH_LIMITS, ids=lambda rule: rule.name)
def test_each_rule_passes_at_its_limit_and_not_past_it(rule):
    at_limit, past, by = LIMITS[rule.name]
    met = checked(at_limit)[rule.name]
    assert (met["applies"], missed(met)) == (True, [])
    found = checked(past)[rule.name]
    assert found["needed"] if rule.for_actuary else not found["passed"]
    assert by is None or missed(found)[0]["shortfall"] == pytest.approx(by)


def test_the_gate_takes_the_rules_only_when_asked_and_never_what_is_for_the_actuary():
    failing = spec_file(**health(waiting_days=91))
    run("check", failing, "--check")
    assert "by up to 1 day" in run("check", failing, "--new-product", "--check", code=1).stderr
    text = screen("check", spec_file(**health(waiting_days=60)), "--new-product", "--check")
    assert "FOR THE ACTUARY" in text
    assert "Passing is not approval" in text
    assert "40-3" in text


def test_a_finding_names_its_cells_and_years():
    found = checked(SENSITIVE | {"cash_value": "policy_value * if(t <= 4 or issue_age = 34, 99%, 1)"} | ages(34))
    cells = [(each["sex"], each["age"], each["years"]) for each in found["surrender_charge"]["failures"]]
    assert cells == [("male", 35, [5, 6]), ("female", 35, [5, 6])]


@pytest.mark.parametrize(
    ("premium", "sizes"),
    [
        (discounted("6%")["premium"], [5_000, 8_999]),
        ({"loading": "5%", "discount": "if(sum_assured > 50000, 6%, 0)"}, [50_001, 500_010]),
        ({"loading": "5%", "discount": "if(sum_assured / 10000 >= 5, 6%, 0)"}, [50_000, 50_001, 500_010]),
        ({"amount": 30, "discount": {"by": "sum_assured", "1000-4999": 0, "5000+": "60%"}}, [5_000, 50_000]),
    ],
)
def test_a_discount_is_tested_in_every_band(premium, sizes):
    found = checked({"premium": premium})
    assert found["discount_within_loading"]["sums_assured"] == sizes
    assert found["loading_not_negative"]["passed"]


def test_every_rule_is_tested_in_every_band():
    def from_5000(below, above):
        return {"by": "sum_assured", "0-4999": below, "5000+": above}

    found = checked(SENSITIVE | {"cash_value": from_5000(CHARGED, "policy_value")})["surrender_charge"]
    everywhere = checked(SENSITIVE | {"cash_value": "policy_value"})["surrender_charge"]
    assert found["sums_assured"] == [5_000, 50_000]
    assert found["failures"][0]["shortfall"] == pytest.approx(everywhere["failures"][0]["shortfall"])
    assert not checked(SAVING | {"cash_value": from_5000(CHARGED, "policy_value / 2")})["article_119"]["passed"]
    cheap = {"define": {"units": "sum_assured / 1000"}, "premium": {"amount": "if(units > 9, 1%, 20%) * sum_assured"}}
    assert checked(SAVING | cheap)["loading_not_negative"]["sums_assured"][0] == 9_001


def test_a_rule_goes_by_what_the_contract_does_however_it_is_written():
    short = health() | WITH_LAPSES | {"premium": {"pattern": [1, 1, 1, 0]}}
    assert "Write `ppp: 3`" in run("reserve", spec_file(**short), "--age=35", code=2).stderr
    assert not checked(account(5) | {"kind": "annuity"})["annuity_deferral"]["passed"]
    last = coupons(1, years={"from": 20})
    assert not checked(SAVING | {"name": "終身", "benefits": [DEATH, last]})["whole_life_name"]["passed"]
    assert checked(SAVING | {"benefits": [DEATH, coupons(0.2), last]})["survival_ratio"]["passed"]


def test_rules_for_long_terms_leave_a_renewable_policy_alone():
    found = checked(health(1) | {"term": 1, "renewable": {"to_age": 65}})
    assert not any(found[name]["applies"] for name in ("unlimited_claims", "lapses_with_short_pay", "single_premium"))


def test_every_template_passes():
    assert "RULE" not in screen("check", ROOT / "specs", "--new-product", "--check")


def test_approved_products_pass(reference):
    specs = as_json("check", *(reference / "data" / "products").glob("*/spec.yaml"), "--new-product")["specs"]
    assert len(specs) >= 9
    assert [
        (each["product"], r["rule"]) for each in specs for r in each["rules"] if r["point"] and not r["passed"]
    ] == []


def page_of(path, *options):
    run("report", path, "--lang=en", "--output=pack.html", *options)
    return " ".join(re.sub("<[^>]+>", " ", Path("pack.html").read_text(encoding="utf-8")).split())


@pytest.mark.parametrize("lang", ["en", "zh-TW"])
def test_the_pack_has_the_checklist_in_both_forms(lang):
    path = spec_file(**health(9, waiting_days=60) | WITH_LAPSES)
    for name in ("pack.xlsx", "pack.html"):
        warned = run("report", path, "--new-product", f"--lang={lang}", f"--output={name}").stderr
    assert "point 80" in warned
    assert "for the actuary" in warned
    assert "120-1" in Path("pack.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("given", [False, True])
def test_point_86_gives_the_premium_of_the_same_product_without_lapses(given):
    refund = {"event": "death", "amount": "premiums_paid"}
    terms = health() | ages(35) | {"sexes": ["male"], "benefits": [STAY, refund], "premium": {"loading": "20%"}}
    without, filed = cell(spec_file(**terms)), cell(spec_file(**terms | WITH_LAPSES))
    path = spec_file(**terms | WITH_LAPSES | ({"premium": {"amount": filed["gross_premium"]}} if given else {}))
    premiums = [each[name] for each in (filed, without) for name in ("net_premium", "gross_premium")]
    assert " ".join(f"{x:,.2f}" for x in (*premiums, without["years"][9]["policy_value"])) in page_of(path)


def test_the_disclosure_ratios_are_the_illustrations():
    path = spec_file(**SAVING | ages(0, 70))
    page = page_of(path, "--deposit-rate=1.6%")
    for age in (5, 35, 65):
        years = as_json("illustrate", path, "--age", age, "--sex=female", "--deposit-rate=1.6%")["cells"][0]["years"]
        ratios = [years[t - 1]["disclosure_ratio"] for t in (1, 2, 3, 4, 5, 10, 15, 20)]
        assert f"female {age}, 6 years " + " ".join(f"{ratio:.1%}" for ratio in ratios) in page
    assert (
        "no disclosure ratios"
        in run("report", spec_file(**health()), "--deposit-rate=1.6%", "--output=pack.html").stderr
    )
