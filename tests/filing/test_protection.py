"""Specified protection is judged from the benefits, and a fact that a spec leaves out is never guessed."""

import pytest
from support import (
    DEATH,
    MATURITY,
    POLICY_HEADER,
    as_json,
    cell,
    column,
    edition_file,
    refusal,
    run,
    screen,
    spec_file,
    write,
)

TWD = {"currency": "TWD", "issue_ages": "0-70", "sum_assured": 1_000_000, "pricing_rate": "4%", "lapse": "5%"}
CLAIMS = {"event": "incidence", "rate": "10%", "amount": 1000}
BREACH = ["policy_year,count_persistency", "1,82%", "2,68%", "3,61%"]


def product(**changes):
    return spec_file(**{**TWD, "specified_protection": None, **changes})


def result(*options, **changes):
    return as_json("duration", product(**changes), *options)["results"][0]


def death(amount, **more):
    return [{"event": "death", "amount": amount, **more}]


def test_level_whole_life_is_exempt_with_no_claim_and_takes_no_uplift():
    found = result()
    assert (round(found["d"], 2), found["rates"][0]["rate"], found["specified_protection"]) == (39.40, 0.02, True)
    assert found == result(specified_protection=True, uplift="0%")
    assert "could claim up to 0.25%" in screen("duration", product())
    assert "could claim up to 0.50%" in screen("duration", product(term=20))
    assert result(specified_protection=True)["rates"][0]["rate"] == 0.0225
    run("dv", write("e.csv", BREACH), "--product", product(), "--check")


def test_false_applies_the_ordinary_rules_and_says_that_the_definition_is_met():
    found = result(specified_protection=False)
    assert (round(found["d"], 2), found["rates"][0]["rate"], found["specified_protection"]) == (19.56, 0.0175, False)
    assert "meet the definition" in screen("duration", "spec.yaml")
    run("dv", write("e.csv", BREACH), "--product", "spec.yaml", "--check", code=1)
    assert "definition" not in screen(
        "duration", product(specified_protection=False, benefits=death("2 * sum_assured"))
    )


@pytest.mark.parametrize(
    ("changes", "meets"),
    [
        ({"benefits": death(1_000_000)}, True),
        ({"benefits": death("max(sum_assured, policy_value)")}, True),
        ({"benefits": death("sum_assured / 2") * 2}, True),
        ({"benefits": death("sum_assured / 4", instalments=4)}, True),
        ({"benefits": death("sum_assured * (1 - (t - 1) / 20)"), "term": 20}, True),
        ({"benefits": [DEATH, MATURITY], "term": {"to_age": 95}}, True),
        ({"benefits": [CLAIMS], "kind": "health"}, True),
        ({"benefits": death("3 * sum_assured"), "kind": "accident"}, True),
        ({"benefits": [DEATH, MATURITY], "term": {"to_age": 94}}, False),
        ({"benefits": death("sum_assured * 0.99 ^ (t - 1)")}, False),
        ({"benefits": death("if(issue_age = 47, 1.1, 1) * sum_assured")}, False),
        ({"benefits": death("if(issue_age = 47, 1.1, 1) * max(sum_assured, policy_value)")}, False),
        ({"benefits": death({"by": "sum_assured", "0-1999999": "sum_assured", "2000000+": "2 * sum_assured"})}, False),
        ({"benefits": [DEATH, {"event": "survival", "ages": "95+", "amount": 200}]}, False),
        ({"benefits": [CLAIMS | {"instalments": 16}], "kind": "health"}, False),
        ({"bonus": {"declared_rate": "1%"}}, False),
        ({"government_scheme": True}, False),
    ],
)
def test_the_definition_is_judged_from_the_benefits(changes, meets):
    found = result(**changes)
    assert found["specified_protection"] is meets
    assert found["exemption"] == ("specified_protection" if meets else None)


def test_a_spec_that_cannot_be_priced_in_every_cell_must_say_whether_it_is_protection():
    rates = write("p.csv", ["issue_age,premium", "5,100", "35,200", "65,400"])
    changes = {"premium": {"file": str(rates), "per": 10_000}, "benefits": death("max(sum_assured, premiums_paid)")}
    assert "`specified_protection: false`" in refusal("duration", product(**changes))
    assert result(**changes, specified_protection=False)["specified_protection"] is False


def test_an_exempt_product_takes_no_place_in_the_review():
    rows = [f"{n},P,2022-01-01,lapse,2022-06-01,100,male,40,20,1000000" for n in range(5)]
    arguments = ["review", write("p.csv", [POLICY_HEADER, *rows]), "--as-of", "2025-12-31", "--check", "--product"]
    assert column(as_json(*arguments, product(specified_protection=False), code=1)["cohorts"], "reviewed") == [True]
    assert column(as_json(*arguments[:-2], "--product", product())["cohorts"], "reviewed") == [False]


INCREASING = {"ppp": 6, "benefits": death("sum_assured * (1 + 0.02 * (t - 1))")}


@pytest.mark.parametrize(("designed", "d"), [(None, 17.20), (2018, 17.20), (107, 17.20), (2016, 41.95), (106, 41.95)])
def test_a_design_before_2018_takes_d1_and_is_still_reviewed(designed, d):
    assert round(result("--year", 2019, designed=designed, **INCREASING)["d"], 2) == d
    run("dv", write("e.csv", BREACH), "--product", "spec.yaml", "--check", code=1)


def test_an_edition_before_2018_needs_the_year_of_design():
    old = ["--year", 2016, "--edition", edition_file(2016, "TWD", "1%, 1.25%, 1.5%, 1.75%")]
    assert "`designed: 2016`" in refusal("duration", product(**INCREASING), *old)
    assert result(*old, designed=2016, **INCREASING)["rates"][0]["rate"] == 0.0175


def test_health_cover_with_no_cash_value_is_told_what_pricing_with_lapses_gives():
    health = {"kind": "health", "benefits": [CLAIMS], "cash_value": 0, "specified_protection": False}
    assert "D1 is 9.37 and the rate 1.50%" in run("duration", product(**health)).stderr
    for stated, d1 in ((True, 9.37), (False, 15.81)):
        assert round(result(**health, decrements={"lapse_in_pricing": stated})["d1"], 2) == d1
        assert "lapse_in_pricing" not in run("duration", "spec.yaml").stderr


NO_LAPSES = {"specified_protection": False, "pricing_rate": "2.25%", "lapse": None}
ONE_POLICY = [POLICY_HEADER, "1,P,2023-01-01,active,,25000,male,40,20,1000000"]


@pytest.mark.parametrize(
    "command",
    [
        ["duration"],
        ["report", "-o", "pack.html"],
        ["profit", "--age=40", "--earned-rate=3%", "--reserve=statutory"],
        ["value", "p.csv", "--as-of=2025-12-31", "--product"],
        ["review", "p.csv", "--as-of=2025-12-31", "--product"],
        ["dv", "e.csv", "--product"],
    ],
    ids=lambda command: command[0],
)
def test_a_command_that_needs_lapse_rates_stops_until_they_are_stated(command):
    write("p.csv", ONE_POLICY), write("e.csv", BREACH)
    assert "`lapse: [5%, 4%, 3%]`" in refusal(*command, product(**NO_LAPSES))
    run(*command, product(**NO_LAPSES | {"lapse": 0}))


def test_a_reserve_whose_rate_needs_lapse_rates_is_left_out_and_the_rest_stands():
    stated = cell(product(**NO_LAPSES | {"lapse": 0}))
    found = cell(product(**NO_LAPSES))
    assert (found["reserve_rate"], set(column(found["years"], "reserve"))) == (None, {None})
    assert column(found["years"], "cash_value") == column(stated["years"], "cash_value")
    assert "reserve is left out" in screen("reserve", "spec.yaml", "--age=35", "--explain")
    assert cell("spec.yaml", 35, "male", "--rate=2%") == stated
    own = write("own.csv", ["sex,age,t,reserve", "male,35,1,0"])
    assert "no lapse rates" in refusal("reserve", "spec.yaml", "--against", own, "--check")
    run("check", "spec.yaml")
    assert (
        as_json("simulate", "spec.yaml", "--age=35", "--sex=male", "--paths=100", "--model=whole_life_2015")["review"]
        == []
    )


def test_lapse_rates_are_not_needed_where_they_could_change_nothing():
    assert result(lapse=None)["d"] == result()["d"]
    assert result(**NO_LAPSES, term=10, ppp=10)["d"] < 10
    assert cell(product(**NO_LAPSES | {"pricing_rate": "1%"}))["reserve_rate"] == 0.01
    run("review", write("p.csv", ONE_POLICY), "--as-of=2025-12-31", "--product", product(lapse=None))


def test_a_product_has_no_policies_from_before_its_design():
    assert "designed in 2024" in refusal("duration", product(designed=2024), "--year", 2019)
    assert result(designed=2027) == result()
