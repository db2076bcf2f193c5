import pytest
from support import (
    CASES,
    DEATH,
    EXPECTED,
    MATURITY,
    ROOT,
    WHOLE_LIFE,
    as_json,
    column,
    refusal,
    screen,
    spec_file,
    write,
)

MEASURES = ("d1", "d2", "d3")
NAMES = [name for name in EXPECTED if name.endswith(".yaml")]


def result(*options, **changes):
    return as_json("duration", spec_file(**changes), *options)["results"][0]


def bands(found):
    return [tuple(band.values()) for band in found["rates"]]


def flat_table(rate):
    write("flat.csv", ["age,male,female", *(f"{age},{rate},{rate}" for age in range(110)), "110,1,1"])
    return {"file": "flat.csv"}


@pytest.mark.parametrize("name", NAMES)
def test_durations_match_the_separate_calculation(name, request):
    path = request.getfixturevalue("reference") / "cases/specs" / name if "brochure" in name else CASES / name
    results = as_json("duration", path, "--experience", CASES / "experience.csv")["results"]
    for found, expected in zip(results, EXPECTED[name]["durations"], strict=True):
        for key in (*MEASURES, "d"):
            assert found[key] == pytest.approx(expected[key], rel=1e-7)
        for own, other in zip(found["cells"], expected["cells"], strict=True):
            assert (own["sex"], own["age"]) == (other["sex"], other["age"])
            assert [own[key] for key in MEASURES] == pytest.approx([other[key] for key in MEASURES], rel=1e-7)


def test_results_keep_the_order_given():
    results = as_json("duration", WHOLE_LIFE, CASES / "hospital_twd.yaml", WHOLE_LIFE)["results"]
    assert column(results, "ppp") == ["1", "6", "20", "20", "1", "6", "20"]
    assert set(column(results, "d3")) == {None}


@pytest.mark.parametrize(("term", "rate"), [(6, 0.0125), (10, 0.015), (19, 0.0175), (20, 0.02)])
def test_a_pure_endowments_duration_is_its_term(term, rate):
    found = result(currency="TWD", term=term, ppp=6, benefits=[MATURITY])
    assert (found["d1"], bands(found)) == (pytest.approx(term, rel=1e-14), [(20, 60, rate)])


def test_ages_move_inside_and_repeat():
    found = result(issue_ages={"from": 40, "to": 55}, sexes=["female"])
    assert [(cell["sex"], cell["age"]) for cell in found["cells"]] == [("female", 40), ("female", 40), ("female", 55)]
    assert "35 is moved the same way" in screen("duration", "spec.yaml")


def test_a_ppp_to_an_age_takes_each_ages_own_row():
    found = result(ppp={"to_age": 65}, issue_ages={"from": 20, "to": 64})
    assert (found["ppp"], bands(found)) == ("to_65", [(20, 59, 0.025), (60, 61, 0.0225), (62, 64, 0.0175)])


def test_the_pricing_rate_caps_the_rate():
    assert bands(result(pricing_rate="2.1%")) == [(20, 60, 0.021)]
    assert "The pricing rate caps it at 2.10%" in screen("duration", "spec.yaml")


def test_exempt_products_use_d1():
    ordinary, exempt = result(lapse="20%"), result(lapse="20%", kind="universal_life", policy_value="whole_life_20")
    assert (ordinary["d"], exempt["d"]) == (ordinary["d2"], ordinary["d1"])
    assert "reserve rules of its own" in screen("duration", "spec.yaml")


def test_the_uplift_is_judged_at_each_issue_age():
    term = {"term": {"to_age": 70}, "ppp": 10, "specified_protection": True, "pricing_rate": "4%"}
    assert bands(result(**term)) == [(20, 39, 0.0275), (40, 60, 0.03)]
    assert bands(result(**term, uplift="0.1%")) == [(20, 60, 0.026)]


def test_whole_life_is_not_term_cover_however_short():
    old = {"issue_ages": {"from": 85, "to": 90}, "ppp": 6, "specified_protection": True}
    assert bands(result(**old)) == [(85, 90, 0.025)]
    assert "at most 0.25%" in refusal("duration", spec_file(**old, uplift="0.5%"))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"benefits": [DEATH, {"name": "coupon", "event": "survival", "amount": 1}]}, "'coupon'"),
        ({"term": {"to_age": 94}, "benefits": [DEATH, MATURITY]}, "age 94"),
        ({"benefits": [DEATH | {"name": "rising", "amount": "sum_assured * 1.01 ^ (t - 1)"}]}, "'rising'"),
        ({"benefits": [DEATH | {"amount": "2 * sum_assured"}]}, "2 times"),
        ({"benefits": [DEATH | {"amount": "sum_assured / t"}]}, "nor decreasing term"),
        (
            {"kind": "health", "benefits": [{"event": "incidence", "rate": "1%", "amount": 1, "instalments": 16}]},
            "15 years",
        ),
        ({"kind": "health", "benefits": [DEATH | {"amount": "5 * sum_assured"}]}, "5 times"),
        ({"government_scheme": True}, "government-scheme"),
    ],
)
def test_a_false_claim_to_protection_is_refused(changes, message):
    assert message in refusal("duration", spec_file(specified_protection=True, **changes))


def test_a_longevity_benefit_is_allowed():
    assert bands(result(specified_protection=True, term={"to_age": 95}, benefits=[DEATH, MATURITY])) == [
        (20, 60, 0.0275)
    ]


def test_annuities_show_both_phases_and_cny_needs_four_premiums():
    deferred = as_json("duration", CASES / "deferred_annuity_aud.yaml")["results"][0]
    assert (bands(deferred), deferred["payout_rate"]) == ([(30, 60, 0.025)], 0.0325)
    immediate = as_json("duration", ROOT / "specs/immediate_annuity_cny.yaml")["results"][0]
    assert (bands(immediate), immediate["payout_rate"]) == ([(55, 80, 0.015)], 0.015)
    assert "at least 4 years" in refusal("duration", spec_file(currency="CNY", ppp=3))
    later = [{"event": "annuity", "amount": "if(age >= 65, 1, 0)"}]
    assert "at least 4 years" in refusal("duration", spec_file(currency="CNY", ppp=1, kind="annuity", benefits=later))


def macaulay(payments, rate=0.03):
    values = [(time, amount / (1 + rate) ** time) for time, amount in payments]
    return sum(time * value for time, value in values) / sum(value for _, value in values)


def test_instalments_against_every_payment_listed():
    found = result(mortality=flat_table(0.02), term=20, benefits=[DEATH | {"instalments": 7}])
    assert found["d1"] == pytest.approx(
        macaulay((t + 0.5 + k, 0.98**t) for t in range(20) for k in range(7)), rel=1e-12
    )


def test_a_guaranteed_annuity_against_every_payment_listed():
    annuity = {"event": "annuity", "amount": "t", "years": {"from": 6}, "guaranteed_years": 10}
    found = result(mortality=flat_table(0.05), term=30, ppp=5, kind="annuity", benefits=[annuity])
    assert found["d1"] == pytest.approx(
        macaulay((t, (t + 1) * 0.95 ** (5 if t < 15 else t)) for t in range(5, 30)), rel=1e-12
    )


def test_terminating_claims_and_priced_lapses_thin_the_survivors():
    claim = {"event": "incidence", "rate": "4%", "amount": 1, "terminates": True}
    found = result(
        mortality=flat_table(0.01), term=20, kind="health", benefits=[claim], decrements={"lapse_in_pricing": True}
    )
    assert found["d1"] == found["d2"] == pytest.approx(macaulay((t + 0.5, 0.92**t) for t in range(20)), rel=1e-12)


def test_explain_lists_cash_flows_that_give_the_duration():
    first = result("--explain")["cells"][0]
    flows = first["cash_flows"]["d2"]
    assert sum(column(flows, "time_x_pv")) / sum(column(flows, "pv")) == pytest.approx(first["d2"])
    assert sum(column(flows, "death")) + sum(row["in_force"] * row["lapse"] for row in flows) * 1000 == pytest.approx(
        1000
    )


def test_the_rate_changes_at_the_lapse_multiple():
    found = result("--explain", currency="TWD")
    multiple = found["margin"]["more_lapses"]["multiple"]
    assert found["margin"]["to_lower_bucket"] == pytest.approx(found["d"] - 20)
    assert result(currency="TWD", lapse=0.03 * multiple * 0.9999)["rates"] == found["rates"]
    assert (
        result(currency="TWD", lapse=0.03 * multiple * 1.0001)["rates"]
        == found["margin"]["more_lapses"]["rates"]
        != found["rates"]
    )


def test_a_first_year_coupon_does_not_make_an_annuity_immediate():
    benefits = [
        {"event": "annuity", "amount": 1, "ages": {"from": 65}},
        {"event": "survival", "amount": 1, "years": {"to": 1}},
    ]
    assert bands(result(kind="annuity", ppp=1, benefits=benefits)) == [(20, 60, 0.0175)]
