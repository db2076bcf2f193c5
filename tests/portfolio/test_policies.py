"""Persistency and reserves from policy records."""

import calendar
import random
from datetime import date, timedelta

import openpyxl
import pandas as pd
import pytest
from support import (
    DEATH,
    MATURITY,
    POLICY_HEADER,
    ROOT,
    SAMPLES,
    as_json,
    cell,
    column,
    edition_file,
    read_csv,
    refusal,
    run,
    spec_file,
    write,
)

from rate_cli.reading.records import batches, text_blocks

SAMPLE_SPECS = [ROOT / "specs" / name for name in ("interest_sensitive_whole_life_twd.yaml", "endowment_twd.yaml")]
LAPSING = ("lapse", "surrender", "paid_up", "extended_term")


def policy(issued, status="active", ended="", premium=0, product="P", ppp=20, age=35, assured=1000):
    return f"{product},{issued},{status},{ended},{premium},M,{age},{ppp},{assured}"


def policies(*rows):
    return write("p.csv", [POLICY_HEADER, *(f"N{number},{row}" for number, row in enumerate(rows))])


def persistency(file, as_of="2026-11-30", *options):
    return as_json("persistency", file, "--as-of", as_of, *options)


def value(file, as_of, *options):
    return as_json("value", file, "--as-of", as_of, "--product", "spec.yaml", *options)


def months_after(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


@pytest.mark.parametrize("as_of", [date(2025, 2, 28), date(2024, 2, 28), date(2026, 3, 30)])
def test_persistency_against_a_policy_by_policy_count(as_of, monkeypatch):
    monkeypatch.setattr(text_blocks, "BLOCK_BYTES", 20_000)
    draw, records = random.Random(1), []
    for _ in range(3000):
        issued = months_after(date(2016, 1, draw.choice([1, 28, 29, 30, 31])), draw.randrange(110))
        ended = months_after(issued, 12 * draw.randrange(8) + 1) + timedelta(days=draw.randint(-2, 2))
        status = draw.choice(["active"] * 6 + [*LAPSING, "death", "disability", "cancelled", "matured"])
        records.append((issued, status, "" if status == "active" else ended, draw.randint(1, 999)))
    expected = []
    for year, t in ((year, t) for year in range(2016, 2026) for t in range(1, 8)):
        tested = [(r, months_after(r[0], 12 * t + 1)) for r in records if r[0].year == year]
        outcomes = [(r[3], r[1] if r[2] and r[2] < day else "kept") for r, day in tested if day <= as_of]
        exposed = [premium for premium, outcome in outcomes if outcome in ("kept", *LAPSING)]
        kept = [premium for premium, outcome in outcomes if outcome == "kept"]
        expected += [(year, t, len(kept) / len(exposed), sum(kept) / sum(exposed))] if exposed else []
    found = persistency(policies(*(policy(*record) for record in records)), as_of)
    keys = ("issue_year", "policy_year", "count_persistency", "premium_persistency")
    assert [tuple(row[key] for key in keys) for row in found["rows"]] == expected
    assert found["accounting"]["used"] + sum(found["accounting"]["left_out"].values()) == 3000


@pytest.mark.parametrize(
    ("issued", "test_date"),
    [("2020-02-29", date(2021, 3, 29)), ("2021-01-31", date(2022, 2, 28)), ("2023-01-31", date(2024, 2, 29))],
)
def test_leap_day_and_month_end_policies(issued, test_date):
    day_before = test_date - timedelta(days=1)
    file = policies(policy(issued, "lapse", test_date), policy(issued, "lapse", day_before))
    assert persistency(file, day_before)["rows"] == []
    assert column(persistency(file, test_date)["rows"], "count_persistency") == [0.5]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (policy("2021-01-01", "gone", "2022-01-01"), "'gone' is not a known status"),
        (policy("2021-01-01", "surrender"), "has no termination_date"),
        (policy("2021-01-01", "lapse", "2020-12-31"), "before issue_date"),
        (policy("2021-01-01", "active", "2022-01-01"), "active but has a termination_date"),
        (policy("2021-02-30"), "not a date"),
        (policy(""), "not a date"),
        (policy("2021-01"), "whole month"),
        (policy("2021-01-01", premium="nan"), "not a number"),
        (policy("2021-01-01", premium=-1), "negative"),
        (policy("2021-01-01", product=""), "empty"),
    ],
)
def test_faulty_rows_are_counted_with_their_lines(row, message):
    found = refusal("persistency", policies(policy("2021-01-01"), *[row] * 7), "--as-of", "2025-12-31")
    assert "7 rows (line 3, 4, 5, 6, 7, ...)" in found
    assert message in found


def test_a_repeated_id_is_found_across_batches(monkeypatch):
    monkeypatch.setattr(text_blocks, "BLOCK_BYTES", 1000)
    lines = policies(*[policy("2021-01-01")] * 200).read_text().splitlines()
    file = write("p.csv", [*lines[:100], "", *lines[100:], lines[4].replace("N3", " N3 ")])
    assert "(line 5, 203): policy_id is repeated, such as 'N3'" in refusal("persistency", file, "--as-of", "2025-12-31")


def sample_frame():
    return pd.read_csv(SAMPLES / "policies.csv", comment="#", parse_dates=["issue_date", "termination_date"])


def chinese_export():
    frame = sample_frame()
    for name in ("issue_date", "termination_date"):
        frame[name] = frame[name].map(lambda day: "" if pd.isna(day) else f"{day.year - 1911}/{day:%m/%d}")
    frame["annual_premium"] = frame["annual_premium"].map("{:,}".format)
    frame = frame.replace(
        {"active": "有效", "lapse": "停效", "surrender": "解約", "death": "身故", "M": "男", "F": "女"}
    )
    frame.columns = "保單號碼 商品 生效日 狀態 終止日 年繳保費 性別 投保年齡 繳費期間 保額 增額繳清保額".split()  # noqa: SIM905
    return (
        "保單明細\r\n\r\n" + frame.to_csv(index=False, lineterminator="\r\n") + "合計,,,,,999,,,,\r\n註：虛構資料\r\n"
    )


@pytest.mark.parametrize("form", ["big5", "utf16", "parquet", "xlsx", "european", "us", "multiline", "mac"])
def test_every_form_of_a_policy_file_gives_the_same(form, monkeypatch):
    monkeypatch.setattr(text_blocks, "BLOCK_BYTES", 30_000)
    writers = {
        "big5": lambda: write("f", chinese_export(), "cp950"),
        "utf16": lambda: write("f", chinese_export(), "utf-16"),
        "parquet": lambda: sample_frame().astype({"product": "category"}).to_parquet("f"),
        "xlsx": lambda: write_workbook(sample_frame(), "f"),
        "european": lambda: (
            sample_frame()
            .astype({"annual_premium": float})
            .to_csv("f", sep=";", decimal=",", date_format="%d.%m.%Y", index=False)
        ),
        "us": lambda: sample_frame().sample(frac=1, random_state=1).to_csv("f", date_format="%m/%d/%Y", index=False),
        "multiline": lambda: sample_frame().assign(address="1 Road,\nTaipei").to_csv("f", index=False),
        "mac": lambda: sample_frame().to_csv("f", index=False, lineterminator="\r"),
    }
    writers[form]()
    assert persistency("f") == persistency(SAMPLES / "policies.csv")
    totals = [
        as_json("value", file, "--as-of=2026-11-30", "--product", *SAMPLE_SPECS)["totals"][0]
        for file in ("f", SAMPLES / "policies.csv")
    ]
    assert totals[0]["reserve"] == pytest.approx(totals[1]["reserve"], rel=1e-12)


def write_workbook(frame, name):
    book = openpyxl.Workbook()
    for row in [frame.columns, *frame.itertuples(index=False)]:
        book.active.append([None if pd.isna(item) else item for item in row])
    book.save(name)


def test_big5_that_first_appears_deep_in_the_file():
    rows = [policy("2021-01-01")] * 3000 + [policy("2021-01-01", product="終身壽險")]
    file = write("p.csv", policies(*rows).read_text(encoding="utf-8"), "cp950")
    assert persistency(file, "2022-06-30")["rows"][1]["product"] == "終身壽險"


def test_own_headers_codes_and_date_order():
    file = write(
        "p.csv",
        ["NO,product,issue_date,ST,termination_date", "1,P,01/02/2021,1,9999-12-31", "2,P,01/02/2021,9,01/03/2022"],
    )
    options = ["--column=policy_id=NO", "--column=status=ST", "--code=active=1", "--code=lapse=8,9"]
    assert "--date-order" in refusal("persistency", file, "--as-of=2022-06-30", *options)
    found = [persistency(file, "2022-06-30", *options, "--date-order", order)["rows"][0] for order in ("dmy", "mdy")]
    assert column(found, "count_persistency") == [1, 0.5]


def test_limits_refuse_quickly(monkeypatch):
    monkeypatch.setattr(batches, "MAX_FILE_BYTES", 10)
    assert "over the limit" in refusal("persistency", policies(policy("2021-01-01")), "--as-of=2025-12-31")


def reviewed(premiums, *options):
    file = policies(
        *(
            policy("2021-01-01", product=name[0], ppp=name[1:] or 20, premium=amount)
            for name, amount in premiums.items()
        )
    )
    return [row["product"] + row["ppp"] for row in persistency(file, "2022-06-30", *options)["rows"] if row["reviewed"]]


def test_the_review_scope():
    assert reviewed({"A6": 20, "A20": 10, "B": 20, "C": 15, "D": 14, "E": 11, "F": 10}) == [
        "A6",
        "B20",
        "C20",
        "D20",
        "E20",
    ]
    assert reviewed({"A": 94.1, "B": 3, "C": 2.9}) == ["A20", "B20"]


def test_exempt_products_count_in_the_total_and_one_year_products_do_not():
    premiums = {"A1": 900, "B": 98, "C": 2}
    exempt = spec_file("a.yaml", name="A", kind="universal_life", ppp=1)
    assert reviewed(premiums, "--product", exempt) == ["B20"]
    yearly = spec_file("a.yaml", name="A", term=1, ppp=1)
    assert reviewed(premiums | {"C": 4}, "--product", yearly) == ["B20", "C20"]


def test_currencies_are_converted_for_the_scope():
    specs = ["--product", spec_file("a.yaml", name="A", currency="TWD"), spec_file("b.yaml", name="B")]
    assert reviewed({"A": 1000, "B": 10}, *specs, "--fx", "USD=32") == ["A20", "B20"]
    assert "--fx" in refusal("persistency", "p.csv", "--as-of=2022-06-30", *specs)


def test_the_reserve_on_and_between_anniversaries():
    path = spec_file(
        term=20, benefits=[DEATH, MATURITY, {"event": "survival", "amount": "3% * sum_assured"}], pricing_rate="2%"
    )
    years = cell(path)["years"]
    file = policies(policy("2025-03-01", assured=5000))
    on_the_day, later, at_issue = (
        value(file, day)["totals"][0]["reserve"] / 5 for day in ("2028-03-01", "2028-05-13", "2025-03-01")
    )
    assert on_the_day == pytest.approx(years[2]["reserve"])
    assert later == pytest.approx(
        0.8 * (years[2]["reserve"] + years[3]["modified_premium"]) + 0.2 * (years[3]["reserve"] + 30)
    )
    assert at_issue == pytest.approx(years[0]["modified_premium"])


@pytest.mark.parametrize(("as_of", "t"), [("2025-02-28", 1), ("2028-02-29", 4)])
def test_a_leap_day_policy_has_its_anniversaries(as_of, t):
    expected = cell(spec_file(policy_value="net_level"), 35, "male", "--rate", "2%")["years"][t - 1]
    found = value(policies(policy("2024-02-29")), as_of, "--rate", "2024=2%")["totals"][0]
    assert (found["reserve"], found["deficiency_reserve"]) == pytest.approx(
        (expected["reserve"], expected["deficiency_reserve"])
    )


def test_an_issue_year_never_borrows_another_years_rate():
    spec_file()
    file = policies(policy("2018-06-01"), policy("2025-06-01"))
    assert "no USD edition for issue year 2018" in refusal(
        "value", file, "--as-of=2026-06-01", "--product", "spec.yaml"
    )
    by_edition = value(file, "2026-06-01", "--edition", edition_file(2018, "USD", "1%, 1%, 1%, 1.5%"))
    assert column(by_edition["rows"], "lowest_rate") == [0.015, 0.025]
    assert by_edition["totals"] == value(file, "2026-06-01", "--rate", "P:107=1.5%")["totals"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (policy("2025-01-01", product="Q"), "no spec is named 'Q'"),
        (policy("2025-01-01", age=61), "aged 61"),
        (policy("2025-01-01", ppp=7), "PPP 7"),
    ],
)
def test_a_failed_look_up_never_drops_out_of_the_totals(row, message):
    kept = write("kept.csv", "old")
    arguments = ["value", policies(policy("2025-01-01"), row), "--as-of=2026-01-01", "--product", spec_file()]
    assert message in refusal(*arguments, "--per-policy", kept)
    assert kept.read_text() == "old"


def test_every_row_is_accounted_for():
    spec_file(term=1, ppp=1)
    rows = [
        ("2025-12-01",),
        ("2025-12-01", "lapse", "2026-07-01"),
        ("2026-07-01",),
        ("2025-12-01", "death", "2026-06-30"),
    ]
    rows += [("2025-01-01", "extended_term", "2026-01-01"), ("2025-01-01",), ("2025-12-01", "active", "", 1, "Q")]
    found = value(
        policies(*(policy(*row, ppp=1) for row in rows)),
        "2026-06-30",
        "--skip-other-products",
        "--per-policy",
        "each.csv",
    )
    assert (found["accounting"]["used"], list(found["accounting"]["left_out"].values())) == (2, [1] * 5)
    each = read_csv("each.csv")
    assert len(each) == 7
    assert sum(float(row["reserve"] or 0) for row in each) == pytest.approx(found["totals"][0]["reserve"])


def test_benefits_that_do_not_scale_are_priced_at_each_sum_assured():
    benefits = [DEATH | {"amount": "max(sum_assured, 3000)"}]
    expected = sum(
        cell(spec_file(benefits=benefits, sum_assured=each))["years"][2]["reserve"] for each in (9000, 500, 500)
    )
    file = policies(*(policy("2025-01-01", assured=each) for each in (9000, 500, 500)))
    assert value(file, "2028-01-01")["totals"][0]["reserve"] == pytest.approx(expected)


def test_from_policies_to_the_top_up():
    path = spec_file(currency="TWD", ppp=6)
    staying, leaving = (policy("2025-01-01", *end, ppp=6, premium=55) for end in ((), ("surrender", "2025-09-01")))
    file = policies(*[staying] * 6, *[leaving] * 4)
    run("persistency", file, "--as-of=2027-01-01", "--format=csv", "--output=e.csv")
    new_rate = as_json("dv", "e.csv", "--product", path)["d3"][0]["new_rates"][0]["rate"]
    before, after = (cell(path, 35, "male", "--rate", rate)["years"][1]["reserve"] for rate in (0.02, new_rate))
    found = value(file, "2027-01-01", "--experience", "e.csv", "--per-policy", "each.parquet")["totals"][0]
    assert found["extra_reserve"] == pytest.approx(6 * (after - before))
    assert pd.read_parquet("each.parquet")["extra_reserve"].sum() == pytest.approx(found["extra_reserve"])
    assert found["extra_reserve"] > 0


def test_d3_without_an_edition_needs_its_own_rate():
    experience = write("e.csv", ["issue_year,policy_year,count_persistency", "2018,1,60%"])
    arguments = [policies(policy("2018-01-01")), "2026-01-01", "--rate=2018=2%", "--experience", experience]
    assert "--d3-rate" in refusal("value", "--product", spec_file(), arguments[0], "--as-of", *arguments[1:])
    assert value(*arguments, "--d3-rate=2018=1.5%")["rows"][0]["lowest_d3_rate"] == 0.015


def test_amounts_in_ten_thousands_footers_and_open_ends():
    spec_file(ppp=[20, "whole_life"])
    plain = value(
        policies(policy("2025-01-01", assured=15_000), policy("2025-01-01", ppp="to_111", assured=10_000)), "2026-06-30"
    )
    rows = ["A,P,1140101,有效,999/12/31,0,男,35,20年繳,1.5", "B,P,1140101,有效,000/00/00,0,男,35,終身,1"]
    lines = [
        POLICY_HEADER.replace("sum_assured", "保額(萬元)"),
        *rows,
        "小計,,,,,2,,,,2.5",
        "共2筆",
        "製表日期,,114/01/05,,,,,,,",
    ]
    assert value(write("own.csv", lines), "2026-06-30")["totals"] == plain["totals"]


def test_one_rate_for_several_rows_is_refused_and_can_be_split():
    spec_file(ppp=[1, 20])
    file = policies(policy("2025-01-01", ppp=1), policy("2025-01-01"))
    assert "one --rate" in refusal("value", file, "--as-of=2027-01-01", "--product=spec.yaml", "--rate=2025=2.5%")
    assert (
        value(file, "2027-01-01", "--rate=2025=2.5%", "--rate=2025/1=1.75%")["totals"]
        == value(file, "2027-01-01")["totals"]
    )


def test_utf_16_with_no_mark_and_pandas_periods():
    file = write("p.csv", policies(policy("2021-01-01")).read_text(), "utf-16-le")
    assert persistency(file, "2022-06-30", "--encoding=utf-16")["accounting"]["used"] == 1
    frame = sample_frame()
    frame.assign(issue_date=frame["issue_date"].dt.to_period("D")).to_parquet("p.parquet")
    assert "pandas periods" in refusal("persistency", "p.parquet", "--as-of=2026-01-01")
