"""Waivers, instalments, limits, parts and accounts, each beside a plain loop over states and payments."""

import math

import numpy as np
import pytest
from health_support import (
    ASSURED,
    CARE,
    DAYS,
    HEALTH_PART,
    ILLNESS,
    LAPSE,
    LIFE_PART,
    PPP,
    RATE,
    REFUND,
    TERM,
    WAIVER,
    Q,
    in_parts,
    product,
)
from support import DEATH, POLICY_HEADER, ROOT, as_json, cell, column, refusal, run, spec, write
from workbook_support import EXPERIENCE, assert_same_figures, figures, recalculated, report

import rate_cli

V = 1 / (1 + RATE)
NEW_SPECS = [
    ROOT / "specs" / f"{name}.yaml"
    for name in (
        "long_term_care_twd",
        "lifetime_medical_twd",
        "critical_illness_with_cash_value_twd",
        "account_annuity_usd",
    )
]


def durations(path):
    return as_json("duration", path)["results"][0]


def value_and_duration(payments):
    """Of (time, expected amount) pairs."""
    value = sum(amount * V**time for time, amount in payments)
    return value, sum(time * amount * V**time for time, amount in payments) / value


def annuity_due(stay=1 - Q):
    return sum((stay * V) ** t for t in range(PPP))


def deaths(amount=lambda t: ASSURED, stay=1 - Q):
    return [(t - 0.5, stay ** (t - 1) * Q * amount(t)) for t in range(1, TERM + 1)]


def settled_premium(payments_at, loading=0.0):
    gross = 0.0
    for _ in range(300):
        gross = value_and_duration(payments_at(gross))[0] / annuity_due() / (1 - loading)
    return gross


def test_a_waiver_against_a_loop_over_two_states():
    def payments(gross):
        paying, waived, paid = 1.0, 0.0, deaths()
        for t in range(1, PPP + 1):
            paid.append((t - 1, waived * gross))
            onset = (0.02 + 0.005 * t) * (t <= 3)
            paying, waived = paying * (1 - onset) * (1 - Q), (waived + paying * onset) * (1 - Q)
        return paid

    path = product([DEATH, WAIVER | {"years": {"to": 3}}], premium={"loading": "20%"})
    gross = settled_premium(payments, 0.2)
    assert cell(path)["gross_premium"] == pytest.approx(gross, rel=1e-10)
    assert durations(path)["d1"] == pytest.approx(value_and_duration(payments(gross))[1], rel=1e-10)


def test_monthly_instalments_against_a_loop_over_months():
    payments, ends = [], [0.3, 0.15]
    for t in range(1, TERM + 1):
        claiming = (1 - Q) ** (t - 1) * 0.01
        for month in range(50):
            payments.append((t - 0.5 + month / 12, claiming * 10))
            claiming *= math.exp(math.log(1 - ends[min(month // 12, 1)]) / 12)
    path = product([CARE | {"claim_ends": ["30%", "15%"]}])
    value, duration = value_and_duration(payments)
    assert cell(path)["net_premium"] == pytest.approx(value / annuity_due(), rel=1e-12)
    assert durations(path)["d1"] == pytest.approx(duration, rel=1e-12)


def test_a_refund_less_claims_with_a_limit_against_a_loop():
    def payments(gross):
        paid, so_far = [], 0.0
        for t in range(1, TERM + 1):
            claims = min((0.5 + 0.1 * t) * 10, 100 - so_far)
            refund = max(0, 1.05 * gross * min(t, PPP) - so_far)
            paid.append((t - 0.5, (1 - Q) ** (t - 1) * (claims + Q * refund)))
            so_far += claims
        return paid

    path = product([DAYS | {"lifetime_limit": "sum_assured / 10"}, REFUND], premium={"loading": "10%"})
    gross = settled_premium(payments, 0.1)
    assert cell(path)["gross_premium"] == pytest.approx(gross, rel=1e-10)
    assert durations(path)["d1"] == pytest.approx(value_and_duration(payments(gross))[1], rel=1e-10)


def test_claims_paid_leaves_out_claims_that_end_the_policy_or_are_not_guaranteed():
    benefits = [DAYS, ILLNESS, DAYS | {"guaranteed": False}, CARE, {"event": "death", "amount": "claims_paid"}]
    years = as_json("illustrate", product(benefits), "--age=35", "--sex=male")["cells"][0]["years"]
    assert column(years, "death_benefit")[:3] == pytest.approx([0, 6 + 5, 13 + 10])


@pytest.mark.parametrize(
    ("on", "off"),
    [
        ([DEATH, WAIVER | {"rate": 0}], [DEATH]),
        ([CARE | {"per_year": 1, "claim_ends": 0}], [{k: v for k, v in CARE.items() if k != "per_year"}]),
        ([CARE | {"claim_ends": "100%"}], [{"event": "incidence", "rate": "1%", "amount": 10}]),
        ([DAYS | {"lifetime_limit": 1e9}], [DAYS]),
        ([DEATH | {"amount": "sum_assured - claims_paid"}, ILLNESS], [DEATH, ILLNESS]),
    ],
)
def test_a_feature_that_is_switched_off_changes_nothing(on, off):
    found = [(durations(product(each))["d2"], *column(cell("spec.yaml")["years"], "reserve")) for each in (on, off)]
    assert found[0] == pytest.approx(found[1], rel=1e-11)


def test_parts_against_a_loop():
    stay, lapsing = 1 - Q - 0.015, 1 - Q - 0.015 - LAPSE

    def illnesses(stay):
        return [(t - 0.5, stay ** (t - 1) * 0.015 * 100 * t) for t in range(1, TERM + 1)]

    health, life = value_and_duration(illnesses(lapsing))[0] / annuity_due(lapsing) / 0.75, 0.0

    def cover(t):
        return 500 + (life + health) * min(t, PPP)

    for _ in range(300):
        life = value_and_duration(deaths(cover, stay))[0] / annuity_due(stay)
    values = [0.0] * (TERM + 1)
    for t in range(TERM, 0, -1):
        values[t - 1] = Q * cover(t) * V**0.5 + stay * V * values[t] - life * (t <= PPP)
    path = in_parts(LIFE_PART, HEALTH_PART | {"premium": {"loading": "25%"}})
    found = cell(path)
    assert column(found["parts"], "gross_premium") == pytest.approx([life, health], rel=1e-10)
    assert found["gross_premium"] == pytest.approx(life + health, rel=1e-10)
    assert column(found["years"], "cash_value") == pytest.approx(values[1:], rel=1e-9)
    for key in ("policy_value", "reserve"):
        assert column(found["years"], key) == pytest.approx(
            np.sum([column(p["years"], key) for p in found["parts"]], 0)
        )
    surrenders = [(t, lapsing ** (t - 1) * LAPSE * values[t]) for t in range(1, TERM)]
    assert (durations(path)["d1"], durations(path)["d2"]) == pytest.approx(
        (
            value_and_duration(deaths(cover, stay) + illnesses(lapsing))[1],
            value_and_duration(deaths(cover, lapsing) + illnesses(lapsing) + surrenders)[1],
        ),
        rel=1e-10,
    )


def test_like_parts_add_up_to_the_whole():
    benefits = [[DAYS, WAIVER], [REFUND, {"event": "maturity", "amount": 500}]]
    whole = cell(product([*benefits[0], *benefits[1]], premium={"loading": "10%"}))
    parts = [{"name": n, "policy_value": "net_level", "benefits": b} for n, b in zip("ab", benefits, strict=True)]
    split = cell(in_parts(*parts, premium={"loading": "10%"}))
    assert split["gross_premium"] == pytest.approx(whole["gross_premium"], rel=1e-10)
    for key, years in (("reserve", TERM), ("cash_value", TERM), ("paid_up", PPP - 1)):
        assert column(split["years"], key)[:years] == pytest.approx(column(whole["years"], key)[:years], rel=1e-9)


def test_a_premium_given_for_the_contract_is_shared_by_net_premium():
    found = cell(in_parts(LIFE_PART, HEALTH_PART, premium={"amount": 90}))
    assert found["gross_premium"] == pytest.approx(90)
    assert [p["gross_premium"] / p["net_premium"] for p in found["parts"]] == pytest.approx(
        [90 / found["net_premium"]] * 2
    )


def test_only_the_life_part_is_held_to_the_floor_on_cash_values():
    assert "article 119" not in run("check", in_parts(LIFE_PART, HEALTH_PART)).stderr
    assert "article 119" in run("check", in_parts(LIFE_PART | {"cash_value": 0}, HEALTH_PART)).stderr


ACCOUNT = {"declared_rate": ["4%", "3.5%"], "annuity_from": {"year": 9}, "payout_rate": "2%", "guaranteed_years": 3}


def annuity_product(account=ACCOUNT, **changes):
    terms = {"kind": "interest_sensitive_annuity", "policy_value": None, "premium": {"loading": ["5%", "1%"]}}
    return product(account=account, **terms | changes)


def test_an_account_annuity_against_a_loop():
    write("payout.csv", ["age,male,female", *(f"{age},0.05,0.05" for age in range(101))])
    balance, balances, payments = 0.0, [], []
    for t in range(1, 9):
        balance += ASSURED * (0.95 if t == 1 else 0.99) * (t <= PPP)
        growth = 1.04 if t == 1 else 1.035
        payments.append((t - 0.5, (1 - Q) ** (t - 1) * Q * balance * growth**0.5))
        balances.append(balance := balance * growth)
    chances = [1 if k < 3 else 0.95**k for k in range(TERM - 8)]
    annuity = balance / sum(chance / 1.02**k for k, chance in enumerate(chances))
    payments += [(8 + k, (1 - Q) ** 8 * chance * annuity) for k, chance in enumerate(chances)]
    path = annuity_product(ACCOUNT | {"payout_table": {"file": "payout.csv"}})
    found = cell(path, 35, "male", "--rate=2%")
    assert (found["gross_premium"], found["annuity"]) == pytest.approx((ASSURED, annuity), rel=1e-12)
    assert column(found["years"], "policy_value")[:8] == pytest.approx(balances, rel=1e-11)
    assert column(found["years"], "reserve")[:8] == pytest.approx(balances, rel=1e-11)
    assert durations(path)["d1"] == pytest.approx(value_and_duration(payments)[1], rel=1e-12)
    assert durations(path)["payout_rate"] == 0.02


def test_an_account_at_the_pricing_rate_is_the_annuity_solved_by_hand():
    found = cell(
        annuity_product(
            {"declared_rate": "3%", "annuity_from": {"age": 43}}, premium=None, issue_ages={"from": 35, "to": 35}
        )
    )
    by_hand = [
        {"event": "death", "ages": {"to": 42}, "amount": "policy_value / 1.03 ^ 0.5"},
        {"event": "annuity", "ages": {"from": 43}, "amount": found["annuity"]},
    ]
    plain = cell(product(by_hand, kind="annuity", issue_ages={"from": 35, "to": 35}))
    assert plain["net_premium"] == pytest.approx(ASSURED, rel=1e-10)
    assert column(plain["years"], "policy_value") == pytest.approx(column(found["years"], "policy_value"), rel=1e-9)


def test_an_annuity_that_rests_on_the_policy_value_is_pointed_to_the_account():
    benefits = [{"event": "annuity", "years": {"from": 9}, "amount": "opening_policy_value / 12"}]
    assert "give `account` in place of `benefits`" in " ".join(
        refusal("duration", product(benefits, kind="annuity")).split()
    )
    assert durations(annuity_product(kind="annuity"))["d1"] > 8


@pytest.mark.parametrize(
    ("benefit", "allowed"),
    [(CARE | {"instalments": 180}, True), (CARE | {"instalments": 181}, False), (WAIVER, True), (REFUND, False)],
)
def test_specified_protection_counts_years_of_instalments(benefit, allowed):
    run("duration", product([DAYS, benefit], specified_protection=True, term=20, ppp=20), code=0 if allowed else 2)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: product([{"event": "waiver"}]), "a waiver benefit needs a `rate`"),
        (lambda: product([{"event": "death"}]), "amount"),
        (lambda: product([DEATH, WAIVER | {"rate": 2}]), "it is 200%"),
        (lambda: product([DAYS | {"per_year": 12}]), "Add `instalments`"),
        (lambda: product([CARE | {"per_year": 5}]), "Give 1, 2, 3, 4, 6 or 12"),
        (lambda: product([CARE | {"claim_ends": 30}]), "claim_ends"),
        (lambda: product([DAYS | {"lifetime_limit": "10 * t"}]), "a lifetime limit is one amount"),
        (lambda: product([ILLNESS | {"lifetime_limit": 10}]), "paid only once"),
        (lambda: product([DAYS | {"amount": "100 - claims_paid"}]), "give it a `lifetime_limit`"),
        (product, "benefits"),
        (lambda: in_parts(LIFE_PART), "2 to 6 parts"),
        (lambda: in_parts(LIFE_PART, LIFE_PART), "two parts are called 'life'"),
        (lambda: in_parts(LIFE_PART, HEALTH_PART, cash_value=0), "each part has its own"),
        (lambda: in_parts(LIFE_PART, HEALTH_PART, bonus={"declared_rate": "4%"}), "a bonus on a contract with parts"),
        (lambda: annuity_product(kind="life"), "has no account"),
        (lambda: annuity_product(ppp=12), "starts before the premiums of PPP 12 end"),
        (lambda: annuity_product(term=8), "starts after the term"),
        (lambda: annuity_product(ACCOUNT | {"guaranteed_years": 20}), "outlasts the policy"),
    ],
)
def test_refusals(make, message):
    assert message in " ".join(refusal("duration", make()).split())


def policy_row(number, name, status="active,", issued="2021-12-31", more=""):
    return f"{number},{name},{issued},{status},0,M,35,{more or PPP},{ASSURED}"


def test_monthly_instalments_still_due_after_a_claim():
    path = product([CARE | {"terminates": True, "claim_ends": "20%"}], currency="TWD")
    file = write("p.csv", [POLICY_HEADER, policy_row(1, "P", "disability,2024-12-31")])
    found = as_json("value", file, "--product", path, "--as-of=2025-12-31", "--rate=2021=3%")
    expected = sum(10 * (0.8 * V) ** (month / 12 - 1) for month in range(12, 50))
    assert found["totals"][0]["payments_due"] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("path", NEW_SPECS, ids=lambda path: path.stem)
def test_each_example_is_short_and_values_a_policy_as_its_rate_book_does(path):
    assert len(path.read_text(encoding="utf-8").splitlines()) < 40
    own = rate_cli.load_spec(path)
    option = own.options[-1]
    row = f"1,{own.name},2022-12-31,active,,0,M,35,{option.label},{own.sum_assured},{option.term.label}"
    file = write("p.csv", [f"{POLICY_HEADER},term", row])
    given = ["--rate=2022=2%"] if own.account else []
    total = as_json("value", file, "--product", path, "--as-of=2025-12-31", *given)["totals"][0]
    basis = "--rate=2%" if own.account else "--year=2022"
    year = cell(path, 35, "male", "--ppp", option.label, "--term", option.term.label, basis)["years"][2]
    assert [total[key] for key in ("reserve", "policy_value", "cash_value")] == pytest.approx(
        [year[key] for key in ("reserve", "policy_value", "cash_value")]
    )
    run("surplus", path, "--policies", file, "--as-of=2025-12-31", "--earned-rate=4%", "--share=70%")


def test_between_anniversaries_a_contract_is_worth_what_its_parts_are():
    file = write("p.csv", [POLICY_HEADER, policy_row(1, "P")])

    def total(path):
        return as_json("value", file, "--product", path, "--as-of=2025-06-30")["totals"][0]

    ends = [DEATH | {"amount": "100 * t"}, DAYS]
    whole = total(in_parts(LIFE_PART | {"benefits": ends[0]}, HEALTH_PART | {"benefits": ends[1]}))
    apart = [total(product([ends[0]])), total(product([ends[1]], decrements={"lapse_in_pricing": True}))]
    for key in ("policy_value", "cash_value"):
        assert whole[key] == pytest.approx(sum(column(apart, key)), rel=1e-12)


@pytest.mark.long
def test_libreoffice_with_a_limit_on_instalments_a_bonus_and_independent_lapses():
    limited = CARE | {"claim_ends": ["30%", "100%"], "lifetime_limit": 7}
    first = product([limited, WAIVER, REFUND, DEATH], bonus={"declared_rate": "4%"}, name="A").rename("a.yaml")
    second = in_parts(LIFE_PART, HEALTH_PART, decrements={"lapse_basis": "independent"}, term=[10, 15])
    for path in (report(first, *EXPERIENCE, output="a.xlsx"), report(second, lang="zh-TW")):
        assert_same_figures(figures(path), recalculated(path))


def test_a_part_is_known_by_its_benefits():
    own = spec(benefits=None, parts=[LIFE_PART, HEALTH_PART | {"kind": "health"}])
    assert [own.part_of(benefit).name for benefit in own.benefits] == ["life", "health"]
