"""Bonuses, the paid-up policy and the illustration, against plain loops and identities."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DEATH, MATURITY, ROOT, as_csv, as_json, cell, column, refusal, run, screen, spec, spec_file, write

from rate_cli import illustrate, simulate, to_frame
from rate_cli.filing.durations import d2_flows, d3_flows
from rate_cli.products.mortality.life_tables import bundled_tables
from rate_cli.valuation.cells import representative_cells, select_cells
from rate_cli.valuation.pricing import price

Q = bundled_tables("TSO2011")["male"].rates
COVER = {"event": "death", "amount": "max(sum_assured, 1.05 * premiums_paid, 1.2 * policy_value)"}
COUPON = {"event": "survival", "years": {"from": 3, "every": 2}, "amount": "2% * sum_assured + 1% * premium"}
ILLNESS = {"event": "incidence", "rate": "0.4%", "terminates": True, "amount": "sum_assured / 3", "instalments": 3}
ANNUITY = {"event": "annuity", "years": {"from": 11}, "amount": "sum_assured / 10", "guaranteed_years": 5}
TERMINAL = [
    {"event": event, "guaranteed": False, "amount": f"{share} * policy_value"}
    for event, share in (("death", 0.1), ("surrender", 0.05), ("maturity", 0.2))
]
SHAPES = [[COVER, MATURITY], [COVER, COUPON, MATURITY], [DEATH, ILLNESS], [COVER, ANNUITY]]
OPTIONS = ["additions", "cash", "accumulate", ["accumulate", "accumulate", "cash", "additions"]]


def product(benefits, **changes):
    return spec(**{"benefits": benefits, "term": 25, "ppp": 6, "premium": {"loading": "8%"}} | changes)


def by_hand(priced, option, scale):
    """COVER, COUPON, ILLNESS, MATURITY and TERMINAL at 3%, with 4.5% declared and 6% lapses, a year at a time."""
    v, term, values = 1 / 1.03, 25, priced.policy_value[0]
    gross = priced.gross[0]
    paid, illness = np.cumsum(gross), 1000 / 3 * (1 + v + v * v)

    def coupon(t, premium):
        return (20 + 0.01 * premium) * (t >= 3 and t % 2)

    unit, cover = [0.0] * term + [1000.0], [0.0] * (term + 1)
    for t in range(term, 0, -1):
        q = Q[34 + t]
        cover[t] = max(1000, 1.05 * paid[t - 1], 1.2 * unit[t])
        unit[t - 1] = (q * cover[t] + 0.004 * illness) * v**0.5 + (1 - q - 0.004) * v * (unit[t] + coupon(t, 0))
    flows, rows, held, fund, alive = [], [], 0.0, 0.0, 1.0
    for t in range(1, term + 1):
        q, value = Q[34 + t], values[t - 1]
        death = max(1000, 1.05 * paid[t - 1], 1.2 * value) + held * cover[t] + fund + 0.1 * value
        flows += [(t - 0.5, alive * q * death), (t - 0.5, alive * 0.004 * fund)]
        flows += [(t - 0.5 + k, alive * 0.004 * (1 + held) * 1000 / 3) for k in range(3)]
        on_survival = coupon(t, gross[t - 1]) + held * coupon(t, 0)
        bonus = 0.01 * value * (1 + held) if scale else 0.015 * (value + held * unit[t])
        use = option if isinstance(option, str) else option[min(t, len(option)) - 1]
        held += bonus / unit[t] * (use == "additions")
        fund = fund * 1.045 + bonus * (use == "accumulate")
        on_survival += bonus * (use == "cash") + (t == term) * (1000 * (1 + held) + fund + 0.2 * value)
        surrender, lapse = 1.05 * value + held * unit[t] + fund, 0.06 * (t < term)
        flows += [(t, alive * (1 - q - 0.004) * on_survival), (t, alive * lapse * surrender)]
        rows.append((bonus, 1000 * held, death, surrender))
        alive *= 1 - q - 0.004 - lapse
    return sum(t * x * v**t for t, x in flows) / sum(x * v**t for t, x in flows), rows, unit[1:]


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize("option", OPTIONS, ids=str)
def test_a_plain_loop_agrees(option, scale):
    bonus = {"option": option} | ({"amount": "1% * policy_value", "on_additions": True} if scale else {})
    bonus |= {"declared_rate": "4.5%"} if not scale or "accumulate" in option else {}
    result = illustrate(product([COVER, COUPON, ILLNESS, MATURITY, *TERMINAL], bonus=bonus), 35, "male")
    d3, rows, unit = by_hand(result.priced, option, scale)
    assert d3_flows(result.priced, np.full((1, 25), 0.06)).duration[0] == pytest.approx(d3, rel=1e-11)
    shown = to_frame(result)[["bonus", "additions", "total_death_benefit", "total_cash_value"]]
    assert shown.to_numpy() == pytest.approx(np.array(rows), rel=1e-10)
    assert result.priced.paid_up.valuation.value[0] == pytest.approx(unit, rel=1e-10)


@given(st.sampled_from(SHAPES), st.sampled_from(OPTIONS), st.integers(0, 40), st.integers(0, 30))
def test_with_nothing_declared_above_the_pricing_rate_d3_is_d2(benefits, option, tenths, lapse):
    rate = f"{tenths / 10}%"
    bonus = {"declared_rate": rate, "option": option}
    young = {"issue_ages": {"from": 20, "to": 35}, "premium": None}
    priced = price(representative_cells(product(benefits, pricing_rate=rate, lapse=f"{lapse}%", bonus=bonus, **young)))
    assert d3_flows(priced, priced.projection.filed_lapse).duration == pytest.approx(
        d2_flows(priced).duration, abs=1e-12
    )


@given(st.sampled_from(SHAPES), st.integers(1, 25), st.integers(20, 45), st.booleans())
def test_one_bonus_is_worth_the_same_in_cash_or_as_additions(benefits, year, age, scale):
    source = (
        {"amount": f"if(t = {year}, 50, 0)", "on_additions": True}
        if scale
        else {"declared_rate": f"if(t = {year}, 9%, 0%)"}
    )

    def present_value(bonus):
        priced = price(select_cells(product(benefits, bonus=bonus), age, "female"))
        return d3_flows(priced, np.zeros((1, 25))).present_value.sum()

    cash, additions = (present_value(source | {"option": option}) for option in ("cash", "additions"))
    assert additions == pytest.approx(cash, rel=1e-11)
    assert cash > present_value(None) or (not scale and year in (1, 25))


def test_a_bonus_changes_nothing_that_is_guaranteed():
    def figures(**changes):
        path = spec_file(**{"benefits": [COVER, MATURITY], "term": 25} | changes)
        return cell(path), as_json("duration", path)

    assert figures(bonus={"declared_rate": "5%"}, benefits=[COVER, MATURITY, *TERMINAL]) == figures()


def test_simulate_counts_the_bonus_in_scenario_a_only():
    plain, with_bonus = (
        [
            s.premium
            for s in simulate(
                product([COVER, MATURITY], bonus=bonus), 35, "male", paths=20, model="whole_life_2015"
            ).scenarios
        ]
        for bonus in (None, {"declared_rate": "5%"})
    )
    assert with_bonus[0] > 1.1 * plain[0]
    assert with_bonus[1:] == plain[1:]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bonus": {"option": "cash"}}, "one of `declared_rate` and `amount`"),
        ({"bonus": {"amount": 5, "option": "accumulate"}}, "need a rate to grow at"),
        ({"bonus": {"amount": 5, "declared_rate": "3%"}}, "never accumulate"),
        ({"bonus": {"declared_rate": 2.4}}, "Write 2.4% or 0.024"),
        ({"bonus": {"declared_rate": "2.4 + 0"}}, "it is 240%"),
        ({"bonus": {"declared_rate": "4%", "option": "addition"}}, "Did you mean 'additions'"),
        ({"benefits": [DEATH, {"event": "surrender", "amount": 5}]}, "guaranteed: false"),
        ({"bonus": {"declared_rate": "4%"}, "specified_protection": True}, "not a specified protection product"),
    ],
)
def test_refusals(changes, words):
    assert words in run("check", spec_file(**changes), code=2).stderr


def test_reduced_paid_up_rests_on_the_paid_up_policys_own_value():
    priced = price(select_cells(product([COVER, COUPON, ILLNESS, MATURITY]), 35, "male"))
    unit = by_hand(priced, "cash", scale=False)[2]
    assert column(cell("spec.yaml")["years"], "paid_up")[:5] == pytest.approx(
        1000 * priced.policy_value[0, :5] / unit[:5]
    )


def test_a_paid_up_policy_that_cannot_be_valued_leaves_the_rest_of_the_rate_book():
    path = spec_file(benefits=[{"event": "death", "amount": "sum_assured * if(t > ppp, 1, premium / premium)"}])
    assert "No reduced paid-up amounts" in run("reserve", path, "--age", 35).stderr
    assert cell(path)["years"][5]["paid_up"] is None


def test_the_disclosure_ratio_and_the_return_follow_their_definitions():
    path = spec_file(benefits=[COVER, COUPON, ANNUITY], term=25, ppp=6, bonus={"declared_rate": "4%", "option": "cash"})
    years = as_json("illustrate", path, "--age", 35, "--sex", "male", "--deposit-rate", "1.5%")["cells"][0]["years"]

    def accumulated(upto, rate, total):
        annuity = [100 * (y["t"] >= 11) for y in upto]
        at_end = [y[f"{total}survival_benefit"] - early for y, early in zip(upto, annuity, strict=True)]
        growth = (1 + rate) ** np.arange(len(upto), 0, -1)
        received = upto[-1][f"{total}cash_value"] + growth @ annuity + growth @ at_end / (1 + rate)
        return received / (growth @ column(upto, "premium"))

    for t in (1, 4, 10, 17):
        year = years[t - 1]
        assert year["disclosure_ratio"] == pytest.approx(accumulated(years[:t], 0.015, ""))
        for total in ("", "total_"):
            assert accumulated(years[:t], year[f"{total}surrender_return"], total) == pytest.approx(1)


def test_illustrate_takes_another_sum_assured_and_declared_rate():
    one = [
        "illustrate",
        ROOT / "specs" / "interest_sensitive_whole_life_twd.yaml",
        "--age",
        40,
        "--sex",
        "f",
        "--ppp",
        6,
    ]
    usual, larger = (as_json(*one, *more)["cells"][0]["years"][9] for more in ([], ["--sum-assured", "3,000,000"]))
    assert larger["total_cash_value"] == pytest.approx(3 * usual["total_cash_value"])
    assert usual["disclosure_ratio"] is None
    assert {row["additions"] for row in as_csv(*one, "--declared-rate", "1%")} == {"0.0"}
    assert "with bonuses, not guaranteed" in screen(*one, "--plot", "chart.png")
    assert Path("chart.png").read_bytes().startswith(b"\x89PNG")
    assert "draws one policy" in refusal(*one[:2], "--age", 40, "--plot", "chart.png")
    assert "has no declared rate" in refusal("illustrate", spec_file(), "--declared-rate", "3%")
    assert "do not scale" in run("illustrate", spec_file(cash_value=5), "--age", 40, "--sum-assured", 5).stderr


@pytest.mark.parametrize(
    ("command", "folder", "file", "name", "count", "measure", "reached"),
    [
        *(
            ("illustrate", "yongkang", "published", name, 12, "largest_relative_gap", 0.00042)
            for name in ("cash_value", "bonus", "total_cash_value")
        ),
        ("illustrate", "yongkang", "published", "total_death_benefit", 12, "largest_gap", 15),
        ("illustrate", "yongkang", "published_ratios", "disclosure_ratio", 24, "largest_gap", 0.0007),
        *(("illustrate", "jimeifu", "published", n, 90, "largest_gap", 0.18) for n in ("policy_value", "cash_value")),
        *(
            ("illustrate", "jimeifu", "published", name, 90, "largest_relative_gap", 0.00036)
            for name in ("additions", "total_cash_value")
        ),
        ("reserve", "meifuhongyun", "published", "policy_value", 603, "largest_gap", 0.5),
        ("reserve", "meifuhongyun", "published", "cash_value", 603, "largest_gap", 0.61),
        ("reserve", "meifuhongyun", "published", "paid_up", 37, "largest_gap", 2.4),
        ("reserve", "meihongwang", "values", "policy_value", 11100, "largest_gap", 0.005),
        ("reserve", "meihongwang", "values", "cash_value", 11100, "largest_gap", 0.011),
        ("reserve", "meiligude", "values", "policy_value", 1958, "largest_relative_gap", 0.000245),
        ("reserve", "meiligude", "net_premiums", "net_premium", 178, "largest_relative_gap", 0.000265),
        ("reserve", "meihaoyoutui", "published", "cash_value", 217, "largest_relative_gap", 0.0032),
    ],
)
def test_insurers_own_figures(reference, command, folder, file, name, count, measure, reached):
    home = reference / "data" / "products" / folder
    deposit = ["--deposit-rate", "1.59%"] if command == "illustrate" else []
    found = as_json(command, home / "spec.yaml", "--against", home / f"{file}.csv", *deposit)["comparison"]
    compared = next(each for each in found if each["column"] == name)
    assert compared["count"] == count
    assert compared[measure] <= reached


@pytest.mark.parametrize(
    ("file", "options", "reached"),
    [
        (
            "meihongwang/with_dividends.yaml",
            ["--sum-assured=43054", "--after-bonus"],
            {"total_cash_value": (107, 0.00012), "total_death_benefit": (108, 0.00002)},
        ),
        (
            "meilichengzhen/spec.yaml",
            ["--sum-assured=3701867"],
            {"premiums_paid": (1, 1 / 2655727), "total_death_benefit": (39, 1e-6), "total_cash_value": (38, 0.0014)},
        ),
        (
            "shunshun/spec.yaml",
            ["--after-bonus"],
            {"total_death_benefit": (90, 0.0013), "total_cash_value": (90, 0.0037)},
        ),
    ],
)
def test_insurers_own_illustrations(reference, file, options, reached):
    path = reference / "data" / "products" / file
    found = as_json("illustrate", path, "--against", path.with_name("published.csv"), *options)["comparison"]
    compared = {each["column"]: each for each in found}
    for name, (count, gap) in reached.items():
        assert (compared[name]["count"], compared[name]["largest_relative_gap"] <= gap) == (count, True)


@pytest.mark.parametrize(
    ("file", "d3"), [("yongkang/spec.yaml", 16.472584), ("meifuhongyun/with_dividends.yaml", 18.725905)]
)
def test_d3_of_real_products(reference, file, d3):
    persistency = np.cumprod(1 - np.array([8, 8, 6, 5, 5, 5, 25]) / 100)
    write("e.csv", ["policy_year,count_persistency", *(f"{t},{p}" for t, p in enumerate(persistency, 1))])
    found = as_json("duration", reference / "data" / "products" / file, "--experience", "e.csv", "--later-lapses", "5%")
    assert found["results"][0]["d3"] == pytest.approx(d3, abs=5e-7)
