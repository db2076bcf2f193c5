"""Discounts, instalments, waiting periods and yearly renewal."""

import numpy as np
import pytest
from support import (
    DEATH,
    MATURITY,
    POLICY_HEADER,
    as_json,
    cell,
    column,
    read_csv,
    refusal,
    run,
    screen,
    spec_file,
    write,
)

from rate_cli.portfolio import lookup
from rate_cli.products.mortality.life_tables import bundled_tables

Q = bundled_tables("TSO2011")["male"].rates
MAN = ("--age", 35, "--sex", "male")
BANDS = {"by": "sum_assured", "0-1999": 0, "2000-9999": "2%", "1萬+": "12%"}
REFUNDING = [{"event": "death", "amount": "max(sum_assured, premiums_paid)"}, MATURITY]
STAY = {"event": "incidence", "rate": "0.1 + age / 100", "amount": "sum_assured", "waiting_days": 73}


def saving(premium=(), **changes):
    return spec_file(
        **{"benefits": REFUNDING, "term": 20, "ppp": 6, "premium": {"loading": "8%", **dict(premium)}} | changes
    )


def renewed(**changes):
    base = {"kind": "health", "term": 1, "ppp": 1, "renewable": {"to_age": 65}, "benefits": [STAY, DEATH]}
    return spec_file(**base | {"premium": {"loading": "20%", "discount": "10%"}} | changes)


def shown(path, *options):
    return as_json("illustrate", path, *MAN, *options)["cells"][0]["years"]


@pytest.mark.parametrize(("size", "paid"), [(1999.5, 1), (2000, 0.98), (9999.99, 0.98), (10_000, 0.88)])
def test_a_discount_goes_by_its_band_and_changes_no_value(size, paid):
    plain = cell(saving(), 35, "male", "--sum-assured", size)
    found = cell(saving({"discount": BANDS}), 35, "male", "--sum-assured", size)
    assert (found["gross_premium"], found["paid_premium"]) == (
        plain["gross_premium"],
        pytest.approx(paid * plain["gross_premium"]),
    )
    assert column(found["years"], "reserve") == column(plain["years"], "reserve")
    last = found["years"][5]
    assert found["years"][4]["deficiency_reserve"] == pytest.approx(
        max(0, last["valuation_premium"] - last["paid_premium"])
    )
    assert shown("spec.yaml", "--sum-assured", size)[9]["premiums_paid"] == pytest.approx(6 * found["paid_premium"])


def test_profit_and_its_expenses_are_on_the_premium_paid():
    def npv(premium):
        path = spec_file(premium=premium, expenses=[{"per": "premium", "amount": "7%"}])
        return as_json("profit", path, *MAN, "--earned-rate", "4%", "--curve", "3%")["overall"]

    assert npv({"amount": 50, "discount": "10%"}) == pytest.approx(npv({"amount": 45}))


def test_a_part_takes_the_contracts_discount_unless_it_has_its_own():
    parts = [
        {"name": name, "benefits": [DEATH], "premium": {"loading": "20%"} | own}
        for name, own in (("a", {}), ("b", {"discount": 0}), ("c", {"discount": "5%"}))
    ]
    found = cell(spec_file(benefits=None, parts=parts, premium={"discount": "10%"}))["parts"]
    assert [part["paid_premium"] / part["gross_premium"] for part in found] == pytest.approx([0.9, 1, 0.95])


def test_value_prices_each_band_once(monkeypatch):
    priced = []
    monkeypatch.setattr(lookup, "price", lambda cells, price=lookup.price: priced.append(len(cells)) or price(cells))
    rows = [f"{size},P,2024-03-01,active,,0,M,35,6,{size}" for size in range(500, 20_000, 250)]
    run(
        "value",
        write("p.csv", [POLICY_HEADER, *rows]),
        "--product",
        saving({"discount": BANDS}),
        "--as-of",
        "2025-12-31",
    )
    assert priced == [1, 1, 1]


@pytest.mark.parametrize(
    ("premium", "message"),
    [
        ({"discount": 2}, "Write 2%"),
        ({"discount": "100%"}, "leaves nothing to pay"),
        ({"discount": {"by": "sum_assured", "5000+": "1%"}}, "leave a gap for 1,000"),
        ({"discount": {"by": "sum_assured", "0-5000": 0, "5000+": "1%"}}, "overlap"),
        ({"discount": {"by": "sum_assured", "0-9": 0, "10-20萬": "1%"}}, "may be meant for both ends"),
        ({"modal_factors": {"monthly": 1.056}}, "1267% of the yearly premium"),
    ],
)
def test_a_slip_in_how_it_is_charged_is_refused(premium, message):
    assert message in " ".join(refusal("reserve", saving(premium), *MAN).split())


@pytest.mark.parametrize(
    ("mode", "count", "factor"), [("半年繳", 2, 0.52), ("quarterly", 4, 0.262), ("monthly", 12, 0.085)]
)
def test_each_instalment_counts_from_its_own_day(mode, count, factor):
    path = saving({"discount": "2%", "modal_factors": {"monthly": 0.085}})
    each = cell(path)["paid_premium"] * factor
    tenth = shown(path, "--mode", mode, "--deposit-rate", "1.5%")[9]

    def grown(rate):
        return sum(each * (1 + rate) ** (10 - step / count) for step in range(6 * count))

    assert tenth["premiums_paid"] == pytest.approx(6 * count * each)
    assert grown(tenth["surrender_return"]) == pytest.approx(tenth["cash_value"])
    assert tenth["disclosure_ratio"] == pytest.approx(tenth["cash_value"] / grown(0.015))
    assert tenth["death_benefit"] == shown(path)[9]["death_benefit"]


def test_a_single_premium_is_paid_at_once_in_any_mode():
    path = saving(ppp=[1, 6])
    assert shown(path, "--mode", "monthly") == shown(path)
    assert "paid at once" in run("illustrate", path, *MAN, "--mode", "monthly").stderr
    assert "--mode: it has no effect" in refusal("illustrate", path, *MAN, "--ppp", 1, "--mode", "monthly")


def test_a_scale_says_whether_additions_earn_it():
    def bonuses(**more):
        return shown(saving(bonus={"amount": 10, **more}))

    assert column(bonuses(on_additions=False), "bonus") == [10] * 20
    years = bonuses(on_additions=True)
    assert years[7]["bonus"] == pytest.approx(10 * (1 + years[6]["additions"] / 1000))
    assert "on_additions" not in run("check", "spec.yaml").stderr
    saving(bonus={"amount": 10})
    assert "on_additions" in run("check", "spec.yaml").stderr


def test_after_bonus_counts_the_years_own_additions_and_fund():
    path = saving(
        benefits=[DEATH, MATURITY], bonus={"declared_rate": "5%", "option": ["additions"] * 5 + ["accumulate"]}
    )
    after, before = shown(path, "--after-bonus"), shown(path)
    assert column(after, "total_death_benefit") == pytest.approx(
        [1000 + y["additions"] + y["accumulated"] for y in after]
    )
    assert column(after, "total_cash_value") == column(before, "total_cash_value")


def test_a_multiple_of_the_dividends_is_a_spec_with_lower_ones():
    def product(share):
        terminal = {"event": "surrender", "guaranteed": False, "amount": f"{share} * policy_value"}
        return saving(benefits=[*REFUNDING, terminal], bonus={"amount": 100 * share, "on_additions": True})

    expected = shown(product(0.07))
    assert shown(product(0.1), "--dividend-multiple", "70%") == [pytest.approx(year) for year in expected]
    assert "at each level of dividends" in screen("illustrate", "spec.yaml", *MAN, "--dividend-multiple", "70%")


def test_each_renewal_pays_for_itself_and_waits_only_once():
    years = cell(renewed())["years"]
    claims = [(0.1 + age / 100) * (0.8 if age == 35 else 1) + Q[age] for age in range(35, 65)]
    net = 1000 * np.array(claims) / 1.03**0.5
    assert column(years, "net_premium") == pytest.approx(net)
    assert column(years, "paid_premium") == pytest.approx(net / 0.8 * 0.9)
    assert not any(
        year[name] for year in years for name in ("policy_value", "cash_value", "reserve", "deficiency_reserve")
    )


def test_each_renewal_pays_for_its_own_expenses_and_refund():
    expenses = [{"per": "premium", "amount": ["40%", "10%"]}, {"per": "policy", "amount": 3}]
    refund = {"event": "death", "amount": "sum_assured + premium"}
    years = cell(renewed(benefits=[refund], expenses=expenses, premium={"from_expenses": True}))["years"]
    for age, kept, year in ((35, 0.6, years[0]), (44, 0.9, years[9])):
        cost = Q[age] / 1.03**0.5
        assert year["gross_premium"] == pytest.approx((1000 * cost + 3) / (kept - cost))


@pytest.mark.parametrize("header", ["age", "投保年齡"])
def test_a_premium_file_is_by_attained_age(header):
    write("rates.csv", [f"{header},premium", *(f"{age},{age * 2}" for age in range(65))])
    years = cell(renewed(premium={"file": "rates.csv", "per": 100}))["years"]
    assert column(years, "gross_premium") == pytest.approx([20 * age for age in range(35, 65)])


def test_the_profit_test_counts_every_renewal():
    path = renewed(benefits=[DEATH])
    options = ("profit", path, *MAN, "--earned-rate", "3%")
    alive, npv = 1, 0
    for t, q in enumerate(Q[35:65]):
        npv += alive * 1000 * q / 1.03**0.5 * (0.9 / 0.8 - 1) / 1.03**t
        alive *= 1 - q - 0.03
    assert as_json(*options)["overall"]["npv"] == pytest.approx(npv)
    assert "counts every renewal" in screen(*options)


def test_in_force_it_is_worth_its_unearned_premium():
    path = renewed()
    premium = 2 * cell(path)["years"][3]["paid_premium"]
    rows = {"annual,": 1, "monthly,": 7 / 12, "annual,2025-03-01": 0, "quarterly,2025-12-01": 0.75}
    lines = [f"{n},P,2022-03-01,active,,0,M,35,1,2000,{more}" for n, more in enumerate(rows)]
    book = write("p.csv", [POLICY_HEADER + ",payment_mode,paid_to_date", *lines])
    found = as_json("value", book, "--product", path, "--as-of", "2025-09-10", "--per-policy", "each.csv")
    expected = [premium * max(0, paid - 193 / 365) for paid in rows.values()]
    assert [float(row["unearned_premium"]) for row in read_csv("each.csv")] == pytest.approx(expected)
    (total,) = found["totals"]
    assert (total["unearned_premium"], total["policies"]) == (pytest.approx(sum(expected)), 4)
    assert not any(
        total[name] for name in ("reserve", "policy_value", "cash_value", "deferred_premium", "without_reserve")
    )


def test_what_does_not_apply_says_so_where_it_is_asked():
    path = renewed(kind="life", currency="CNY")
    lapses = write("e.csv", ["issue_year,policy_year,count_persistency", "2023,1,40%"])
    for command in (["duration", path, "--experience", lapses], ["dv", lapses, "--product", path], ["check", path]):
        assert "renewed yearly" in screen(*command, "--check")
    assert "rate table does not apply" in screen("reserve", path, *MAN)
    assert as_json("duration", path)["results"] == []
    for name in ("pack.html", "pack.xlsx"):
        assert "renewed yearly" in run("report", path, "--output", name, "--earned-rate", "2%").stderr


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"term": 5}, "a term other than 1"),
        ({"ppp": 2}, "a ppp other than 1"),
        ({"kind": "annuity"}, "the kind annuity"),
        ({"bonus": {"declared_rate": "4%"}}, "`bonus`"),
        ({"cash_value": 5}, "a cash value"),
        ({"benefits": [DEATH, MATURITY]}, "the event maturity"),
        ({"premium": {"pattern": [1, 2]}}, "`pattern`"),
        ({"decrements": {"lapse_in_pricing": True}}, "`lapse_in_pricing`"),
        ({"specified_protection": True}, "specified protection"),
        ({"renewable": {"to_age": 60}}, "cover ends before it starts at issue age 60"),
    ],
)
def test_what_a_renewal_cannot_have_is_refused_by_name(changes, named):
    assert named in " ".join(refusal("reserve", renewed(**changes), *MAN).split())


def test_a_part_that_gives_only_a_discount_keeps_the_contracts_loading():
    def contract(own):
        parts = [
            {"name": "life", "kind": "life", "benefits": REFUNDING},
            {"name": "care", "kind": "health", "benefits": [STAY], "premium": own},
        ]
        found = cell(saving({"discount": "2%"}, benefits=None, parts=parts), 35, "male")
        return found["gross_premium"], found["paid_premium"]

    assert contract({"discount": 0}) == contract({"discount": 0, "loading": "8%"})


def test_a_modal_factor_in_the_wrong_slot_is_refused():
    assert "52% of the yearly premium" in refusal("reserve", saving({"modal_factors": {"semiannual": 0.262}}))


def test_no_dividends_still_leaves_the_bonus_of_a_declared_rate():
    terminal = {"event": "death", "amount": "sum_assured / 10", "guaranteed": False}
    path = saving(benefits=[*REFUNDING, terminal], bonus={"declared_rate": "4%"})
    text = screen("illustrate", path, *MAN, "--dividend-multiple", "50%")
    full, half, none = (
        float(figure.replace(",", "")) for figure in text.split("dividends")[-1].split(" 20 ")[1].split()[:3]
    )
    assert (full - half, half - none) == pytest.approx((50, 50), abs=0.011)
