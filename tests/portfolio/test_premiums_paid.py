"""Premiums paid and unpaid, fully paid and lapsed policies, and the whole top-up. All figures are made up."""

import random
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pyarrow.csv
import pyarrow.parquet
import pytest
from support import ROOT, as_json, cell, column, read_csv, refusal, run, screen, write

import rate_cli

FILES = ROOT / "tests" / "files" / "values"
SPEC = FILES / "s.yaml"
ANNUITY = ROOT / "specs" / "account_annuity_usd.yaml"
HEADER = "policy_id,issue_date,status,termination_date,sex,issue_age,ppp,sum_assured,additions,payment_mode"


def on_file(command, name, day):
    return [command, FILES / f"{name}.csv", "--product", SPEC, "--as-of", day]


def on_rows(*rows, command="value", day="2025-12-31", more="", spec=SPEC):
    file = write("p.csv", [HEADER + more, *(f"{number},{row}" for number, row in enumerate(rows))])
    return [command, file, "--product", spec, "--as-of", day]


def test_a_conversion_keeps_the_premium_of_its_year():
    (total,) = as_json(*on_file("value", "conversion-loses-premium", "2023-12-20"))["totals"]
    assert round(total["sum_assured"]) == 455_686


def test_a_monthly_payer_has_no_cash_value_for_months_not_paid():
    run(*on_file("value", "modal-cash-value", "2025-12-31"), "--per-policy=each.csv")
    assert [round(float(text)) for text in column(read_csv("each.csv"), "cash_value")] == [46_277, 3_829]


def test_fully_paid_policies_persist():
    review, counts = (on_file(name, "fully-paid-counted-as-lapse", "2025-12-31") for name in ("review", "persistency"))
    assert (as_json(*review)["failed"], as_json(*review)["totals"][0]["total_top_up"]) == (False, 0)
    for arguments in (counts, [*counts, "--pool-ppp"], counts[:2] + counts[4:]):
        assert set(column(as_json(*arguments)["rows"], "count_persistency")) == {1}
        assert "100 rows are paid_up with no premium left" in run(*arguments).stderr


def test_a_paid_up_row_with_no_payment_period_is_in_doubt():
    file = write("p.csv", ["policy_id,issue_date,status,termination_date", "1,2020-01-01,paid_up,2022-01-01"])
    assert "1 paid_up rows of products with no spec" in run("persistency", file, "--as-of=2025-12-31").stderr


def test_the_top_up_is_headlined_whole_with_its_parts():
    arguments = on_file("review", "top-up-omits-deficiency", "2023-12-31")
    (cohort,) = as_json(*arguments)["cohorts"]
    assert (round(cohort["total_top_up"]), round(cohort["extra_reserve"])) == (12_999_357, 3_885_731)
    headline = "The top-up is TWD 12,999,357: 3,885,731 of reserve, and 9,113,626 of deficiency reserve."
    assert headline in screen(*arguments, "--lang=en", "--output=m.html")
    assert headline in Path("m.html").read_text(encoding="utf-8")


def test_an_annuity_in_payment_is_at_its_payout_rate_and_has_no_cash_value():
    arguments = on_rows("2013-03-01,active,,M,60,1,10000,,single", day="2025-03-01", spec=ANNUITY)
    (row,) = as_json(*arguments, "--rate=2013=3%")["rows"]
    assert (round(row["reserve"]), row["cash_value"], row["lowest_rate"]) == (13_027, 0, 0.02)
    chosen = ("--age=60", "--sex=male", "--ppp=1")
    illustrated = as_json("illustrate", ANNUITY, *chosen)["cells"][0]["years"]
    for years, name in (
        (cell(ANNUITY, 60, "male", "--ppp=1")["years"], "cash_value"),
        (illustrated, "total_cash_value"),
    ):
        assert [bool(year[name]) for year in years] == [year["t"] <= 10 for year in years]


def test_no_annuity_in_payment_adds_to_a_books_cash_value():
    spec = ROOT / "tests" / "cases" / "deferred_annuity_aud.yaml"
    rows = [f"2023-06-01,active,,M,{age},3,12000,,annual" for age in (60, 50)]
    run(*on_rows(*rows, day="2030-01-01", spec=spec), "--per-policy=each.csv")
    assert [float(text) > 0 for text in column(read_csv("each.csv"), "cash_value")] == [False, True]


def dividends(*rows, spec, day):
    file = on_rows(*rows, more=",paid_to_date")[1]
    run("surplus", spec, "--policies", file, "--as-of", day, "--earned-rate=4%", "--share=70%", "--per-policy=each.csv")
    return [float(text) for text in column(read_csv("each.csv"), "dividend")]


def test_in_surplus_a_conversion_in_arrears_on_the_anniversary_belongs_to_the_year_that_it_ends():
    ends = ("paid_up,2023-06-14", "paid_up,2023-06-15", "active,")
    rows = [f"2019-06-15,{end},M,40,20,1000000,0,monthly,2022-07-15" for end in ends]
    before, on_the_day, active = dividends(*rows, spec=ROOT / "specs" / "endowment_twd.yaml", day="2023-12-31")
    assert on_the_day == pytest.approx(before, abs=1)
    assert 0 < on_the_day < active - 100


def test_extended_term_that_has_run_out_since_the_years_end_gets_no_dividend():
    ends = (("extended_term,2025-06-20", "2024-07-15"), ("active,", ""))
    rows = [f"2024-06-15,{end},M,60,20,100000,0,monthly,{paid_to}" for end, paid_to in ends]
    run_out, active = dividends(*rows, spec=ROOT / "specs" / "whole_life_usd.yaml", day="2026-05-31")
    assert (run_out, active > 0) == (0, True)


def test_the_run_counts_advances_arrears_and_premiums_in_grace():
    rows = [
        "2023-06-01,active,,M,40,6,1000000,0,annual,2027-06-01",
        "2023-06-01,active,,M,40,6,1000000,0,annual,2024-06-01",
        "2023-06-01,lapse,2025-07-31,M,40,6,1000000,0,annual,",
        "2023-06-01,lapse,2025-08-01,M,40,6,1000000,0,annual,",
    ]
    warnings = run(*on_rows(*rows, more=",繳費至日")).stderr
    for words in ("are paid beyond", "are a year or more in arrears", "lapsed or were converted within 60 days"):
        assert f"1 policies {words}" in warnings
    surplus = run("surplus", SPEC, "--policies=p.csv", "--as-of=2025-12-31", "--earned-rate=3%", "--share=70%")
    assert "1 policies are a year or more in arrears" in surplus.stderr
    early = on_rows("2023-06-01,active,,M,40,6,1000000,0,annual,2020-01-01", more=",繳費至日")
    assert "(line 2): paid_to_date is before issue_date" in refusal(*early)


def test_a_single_premium_is_paid_whatever_the_date_says():
    rows = [f"2025-06-01,active,,M,60,1,10000,,single,{day}" for day in ("", "2025-06-01")]
    run(*on_rows(*rows, more=",paid_to_date", spec=ANNUITY), "--per-policy=each.csv")
    plain, dated = column(read_csv("each.csv"), "cash_value")
    assert float(plain) == float(dated) > 9000
    monthly = on_rows("2025-06-01,active,,M,60,1,10000,,monthly", spec=ANNUITY)
    assert "For a single premium" in refusal(*monthly)


def test_an_annuity_coded_as_extended_term_does_not_leave_in_silence():
    row, spec = (
        "2013-01-31,extended_term,2023-06-01,M,55,10,12000,,annual",
        ROOT / "specs" / "deferred_annuity_aud.yaml",
    )
    assert "may still be owed an annuity" in refusal(*on_rows(row, day="2024-06-30", spec=spec))


def test_parquet_gives_what_csv_does():
    rows = [f"2020-01-01,paid_up,2023-01-01,M,40,2,1000000.0,0,annual,800000.0,{own}" for own in ("1.5", "")]
    arguments = [*on_rows(*rows, more=",converted_sum_assured,own_reserve"), "--reconcile"]
    pyarrow.parquet.write_table(pyarrow.csv.read_csv("p.csv"), "p.parquet")
    found = as_json("value", "p.parquet", *arguments[2:])
    assert (found["totals"], found["totals"][0]["sum_assured"]) == (as_json(*arguments)["totals"], 1_600_000)
    assert [(each["count"], each["blank"]) for each in found["comparison"]] == [(1, 1)]


def test_the_last_day_covered_and_the_next_due_date_may_both_be_given():
    row = "2023-06-01,active,,M,40,6,1000000,0,monthly,"
    expected = as_json(*on_rows(row + "2025-11-01", more=",paid_to_date"))["totals"]
    both = ",繳費至日,下次應繳日"
    assert as_json(*on_rows(row + "1141031,1141101", more=both))["totals"] == expected
    assert "here they differ" in refusal(*on_rows(row + "1141031,1141201", more=both))


def test_a_lapsed_policy_that_cannot_be_valued_stops_nothing():
    rows = [f"2023-06-01,lapse,2025-06-01,M,{age},6,1000000,0,annual" for age in (40, 99)]
    found = as_json(*on_rows(*rows))
    assert found["totals"][0]["lapsed_cash_value"] == pytest.approx(
        cell(SPEC, 40, "male", "--ppp=6")["years"][1]["cash_value"]
    )
    assert (found["totals"][0]["cash_value"], found["accounting"]["used"]) == (0, 0)
    assert "1 lapsed policies" in run(*on_rows(*rows)).stderr


def months_after(day, months):
    """For days up to the 28th."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, day.day)


def test_no_value_jumps_but_at_an_event():
    """The valuation date moves a day at a time, over an anniversary and a conversion of each policy."""
    draw, first_day, rows, events = random.Random(5), date(2025, 2, 1), [], []
    for _ in range(150):
        issued = date(draw.randrange(2019, 2025), draw.choice([2, 3, 9, 12]), draw.randrange(1, 29))
        status = draw.choice(["active", "paid_up", "extended_term"])
        ended = None if status == "active" else first_day + timedelta(draw.randrange(-30, 50))
        mode, step = draw.choice([("annual", 12), ("semiannual", 6), ("quarterly", 3), ("monthly", 1)])
        paid_to = draw.choice(["", months_after(issued, ((first_day - issued).days // 30 // step or 1) * step)])
        life = f"M,{draw.choice([30, 60])},6,1000000,{draw.choice([0, 5000]) * (issued.year < 2024)}"
        rows.append(f"{issued},{status},{ended or ''},{life},{mode},{paid_to}")
        # What falls due on an anniversary shows the day after, as does the step in the surrender charge.
        steps = {months_after(issued, 12 * year) + timedelta(1) for year in range(1, 9)}
        premiums = {months_after(issued, months) for months in range(0, 72, step) if months % 12 and not paid_to}
        due = {day for day in steps if day < months_after(issued, 72)}
        events.append([due | {ended}, premiums | (set() if paid_to else due) | {ended}, premiums | steps | {ended}])
    file, spec, values = on_rows(*rows, more=",paid_to_date")[1], rate_cli.load_spec(SPEC), []
    days = [first_day + timedelta(n) for n in range(60)]
    for day in days:
        rates = {str(year): "1.5%" for year in range(2019, 2025)}
        rate_cli.value_policies(file, [spec], day, rates=rates, per_policy="each.csv", rejects="faulty.csv")
        assert len(read_csv("faulty.csv")) <= 2  # They convert with nothing paid.
        names = ("reserve", "policy_value", "cash_value")
        values.append([[float(row[name] or 0) for name in names] for row in read_csv("each.csv")])
    # A day's interest and cover come to less than this, and a month's premium to over 4,000.
    jumps = np.argwhere(np.abs(np.diff(values, axis=0)) > 150)
    assert len(jumps) > 200
    for day, policy, figure in jumps:
        assert days[day + 1] in events[policy][figure], (rows[policy], days[day + 1], figure)


@pytest.mark.parametrize("mode", ["annual", "semiannual", "quarterly", "monthly"])
def test_on_an_anniversary_a_conversion_leaves_no_less_than_the_cash_value(mode):
    endings = ("active,", "paid_up,2025-03-01", "extended_term,2025-03-01")
    lives = [(year, age) for year in range(2020, 2025) for age in (20, 45, 70)]
    rows = [f"{year}-03-01,{end},M,{age},6,1000000,0,{mode}" for year, age in lives for end in endings]
    run(*on_rows(*rows, day="2025-03-01"), "--per-policy=each.csv")
    cash = np.array(column(read_csv("each.csv"), "cash_value"), dtype=float).reshape(-1, 3)
    assert (cash[:, 1:] >= cash[:, :1]).all()
    assert cash.min() > 0
