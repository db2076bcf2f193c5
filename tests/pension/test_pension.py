import calendar
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXPECTED, as_csv, as_json, column, refusal, write

import rate_cli
from rate_cli.pension import accounts

HEADER = "member,month,contribution,declared_rate,guaranteed_rate"
ROWS = [
    f"A,{month},6000,{2 if month < '2024' else 1}%,1.5%"
    for month in ("2023-11", "2023-12", "2024-01", "2024-02", "2024-03")
]
PAYOUT = ["pension", "payout", "--age=65", "--sex=male", "--rate=1.5%", "--guarantee=10"]


def values(rows, *options, header=HEADER):
    return as_json("pension", "value", write("l.csv", [header, *rows]), *options)["rows"]


def test_the_ledger_example():
    found, expected = values(ROWS), EXPECTED["pension"]["ledger"]
    for name in ("value", "guaranteed"):
        assert column(found, name) == pytest.approx(expected[name], rel=1e-11)
    assert column(found, "policy_value") == pytest.approx(list(map(max, expected["value"], expected["guaranteed"])))
    assert found[-1]["guarantee_cost"] == pytest.approx(expected["guaranteed"][-1] - expected["value"][-1])
    assert [float(row["value"]) for row in as_csv("pension", "value", "l.csv")] == column(found, "value")


def test_many_members_against_the_formula_as_written(monkeypatch):
    monkeypatch.setattr(accounts, "_CELLS_AT_ONCE", 150)
    draw, rows, expected = random.Random(1), [], {}
    for member in range(12):
        opening, year_so_far, balance = 0, [], 0
        for index in range(start := draw.randrange(20), start + draw.randint(1, 40)):
            year, month, paid, rate = 2022 + index // 12, index % 12 + 1, draw.randrange(5000), draw.randrange(400)
            if month == 1:
                opening, year_so_far = balance, []
            year_so_far.append((paid, calendar.monthrange(year, month)[1] / 365 * rate / 10_000))
            growth = [1 + sum(earned for _, earned in year_so_far[k:]) for k in range(len(year_so_far))]
            balance = opening * growth[0] + sum(
                paid * factor for (paid, _), factor in zip(year_so_far, growth, strict=True)
            )
            expected[f"M{member}", f"{year}-{month:02d}"] = balance
            rows.append(f"M{member},{year - 1911}年{month}月,{paid},{rate / 100}%,1%")
    draw.shuffle(rows)
    assert {(row["member"], row["month"]): row["value"] for row in values(rows)} == pytest.approx(expected)


def test_a_month_with_no_contribution_earns_interest_and_one_with_no_rate_is_an_error():
    explicit = values([*ROWS[:2], ROWS[2].replace("6000", "0"), *ROWS[3:]])
    assert values([*ROWS[:2], ROWS[2].replace("6000", ""), *ROWS[3:]]) == explicit
    gap = [*ROWS[:2], *ROWS[3:]]
    assert "member A: there is no declared_rate for 2024-01" in refusal(
        "pension", "value", write("l.csv", [HEADER, *gap])
    )
    assert values([*gap, "B,2024-01,1,1%,1.5%"])[:5] == explicit
    rates = write(
        "r.csv",
        ["month,declared_rate,guaranteed_rate", *(row[2:].replace(",6000", "").replace("%", "") for row in ROWS)],
    )
    assert (
        values([row.rsplit(",", 2)[0] for row in gap], "--rates", rates, header="member,month,contribution") == explicit
    )


def test_at_a_date_and_with_stated_days():
    (found,) = values(ROWS, "--as-of", "2023-12-10")
    assert found["value"] == pytest.approx(6000 * (2 + 0.02 * (40 + 10) / 365))
    assert values([ROWS[0] + ",", ROWS[1] + ",10"], header=HEADER + ",days")[-1] == found


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*ROWS, ROWS[1]], "(line 7): the member and month are repeated"),
        (["A,2024-01,5,0.15,1%"], "--units"),
        (["A,2024,5,1%,1%"], "whole year"),
        ([ROWS[0], "合計,2023-11,6000,,", ROWS[1]], "looks like a total"),
        (["A,2024-01,n/a,1%,1%"], "not a number"),
    ],
)
def test_bad_ledgers(rows, message):
    assert message in refusal("pension", "value", write("l.csv", [HEADER, *rows]))


def test_two_rates_for_one_month_are_an_error():
    rates = write("r.csv", ["month,declared_rate", "2023-12,2.5%"])
    assert "another declared_rate for 2023-12" in refusal(
        "pension", "value", write("l.csv", [HEADER, *ROWS]), "--rates", rates
    )


@pytest.mark.parametrize(("paid", "factor"), EXPECTED["pension"]["payout"]["factor"].items())
def test_the_payout_example(paid, factor):
    assert as_json(*PAYOUT, "--paid", paid)["factor"] == pytest.approx(factor, rel=1e-9)


def test_after_a_death_only_the_guarantee_remains():
    v = 1.015 ** (-1 / 12)
    assert as_json(*PAYOUT, "--paid=30", "--dead")["factor"] == pytest.approx((1 - v**90) / (1 - v) / 12)
    assert as_json(*PAYOUT, "--paid=120", "--dead", "--balance=1000")["policy_value"] == 0


def test_a_schedule_of_payments():
    level, rising = (
        as_json(*PAYOUT, "--paid=30", "--balance=1,000,000", *more) for more in ([], ["--payments=100%,102%,105%"])
    )
    assert rising["policy_value"] == pytest.approx(1.05 * level["policy_value"])


def test_an_age_past_the_table():
    assert "age 115 is outside ANNUITY2" in refusal(*PAYOUT, "--paid=600")


@given(
    st.integers(40, 110),
    st.sampled_from(["male", "female"]),
    st.integers(0, 600),
    st.integers(0, 30),
    st.integers(1, 10**8),
)
def test_the_value_at_the_start_is_the_balance(age, sex, rate, guarantee, balance):
    assert rate_cli.pension_payout(age, sex, rate / 10_000, guarantee, balance=balance).policy_value == pytest.approx(
        balance, rel=1e-13
    )
