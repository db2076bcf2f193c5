"""A stated unit is heeded or refused, in every reader, and each run says what it took from its small tables."""

from pathlib import Path

import pytest
from support import POLICY_HEADER, ROOT, advised, as_json, refusal, run, screen, spec_file, write

from rate_cli import InputError, ReadOptions
from rate_cli.reading.tables.numbers import parse_cell
from rate_cli.reading.tables.quantities import FIGURE, INTEREST, MONEY, POLICY_YEAR, Quantity
from rate_cli.reading.tables.stated_units import Labels, UnitJudge
from rate_cli.reading.tables.vocabulary import parse_span

FILES = ROOT / "tests" / "files" / "small"
SPEC = FILES / "spec.yaml"
PROFIT = ["profit", SPEC, "--age=40", "--sex=male", "--ppp=20", "--earned-rate=4%"]
MIX = ["profit", SPEC, "--earned-rate=4%", "--mix"]
VALUE = ["value", "--product", SPEC, "--as-of=2025-12-31"]


def judge(quantity, header, *titles, name="sum_assured"):
    return UnitJudge(name, quantity, Labels(header, "", titles, ["年繳保費", "性別"]), "f.csv", ReadOptions())


def multiplier(*labels):
    try:
        return judge(MONEY, *labels).scale().multiplier
    except InputError:
        return None


QUOTING = [
    "有效契約明細 總保額 20 萬元",
    "新契約保費 3.2 億元",
    "平均保額 7 萬美元",
    "In-force extract (10k sample)",
    "Plan 401(k)",
    "Total 3 million policies",
    "百萬圓桌會員保單明細",
    "業務單位：三千通訊處",
    "提繳單位：三商行 (員工 2 千人)",
]
SCALES = {
    1: ["美元", "USD", "NT$", "元", "新臺幣元", "日圓", "萬能壽險", "含附約", "元/日", "2025年12月底", "原幣"],
    10**2: ["百元", "hundreds"],
    10**3: [
        "千元",
        "仟元",
        "美元千元",
        "美金千元",
        "千美元",
        "新台幣仟元",
        "千",
        "USD '000",
        "$000",
        "000s",
        "NT$K",
        "in thousands",
        "thousands of USD",
        "ＵＳＤ　千元",
    ],
    10**4: ["萬元", "萬", "万元", "人民幣萬元", "10k", "ten thousands", "1萬元"],
    10**5: ["十萬元", "10萬元"],
    10**6: ["百萬元", "佰萬元", "USD mn", "millions", "NT$ million"],
    10**7: ["千萬元"],
    10**8: ["億元"],
    10**9: ["十億元", "bn"],
    None: [
        "x1000",
        "×10^3",
        "1,000",
        "1,000元",
        "10³",
        "USD m",
        "USD mm",
        "lakh",
        "5千元",
        "1e3",
        "每萬元",
        "千元、萬元",
    ],
}


@pytest.mark.parametrize(("unit", "expected"), [(unit, size) for size, units in SCALES.items() for unit in units])
def test_an_amounts_unit_is_the_same_in_a_header_a_unit_line_and_a_title(unit, expected):
    assert multiplier(f"保額({unit})") == expected
    assert multiplier("保額", f"單位：{unit}") == expected
    assert multiplier("保額", f"保單明細（{unit}）") == expected


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (("保額(元)", "單位：千元"), 1),
        (("保額(美元)", "單位：千元"), 1000),
        (("保額", "單位：保額萬元，保費元"), 10_000),
        (("保額", "單位：保費千元"), 1),
        (("保額", "保費單位：千元"), 1),
        (("保額", "保額及保費單位：千元"), 1000),
        (("保額", "單位：千元、件、%"), 1000),
        (("保額", "金額以千元計"), 1000),
        (("face_amount", "All amounts in thousands of USD"), 1000),
        (("sum_assured_k",), 1000),
        (("保額千元",), 1000),
        (("保額", "千禧萬能終身壽險 民國114年12月31日"), 1),
        (("保額", "終身壽險(最高500萬元)"), 1),
        (("保額", "保額100萬元以上"), 1),
        *((("保額", title), 1) for title in QUOTING),
        (("保額", "百萬元醫療險"), None),
        (("保額", "單位：保費元/保額萬元"), None),
        (("保額(W)",), None),
        (("保額(%)",), None),
    ],
)
def test_the_nearest_statement_about_the_column_counts(labels, expected):
    assert multiplier(*labels) == expected


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (("利率(%)",), 0.25),
        (("rate (bp)",), 0.0025),
        (("利率(萬分之)",), 0.0025),
        (("利率", "單位：基點"), 0.0025),
        (("利率", "單位：千元、‰"), 0.025),
        (("rate (% p.a.)",), 0.25),
        (("利率(%)", "利率統計(月)"), 0.25),
        (("利率(%/月)",), None),
        (("rate (monthly)",), None),
        (("利率", "單位：%/季"), None),
        (("月利率",), None),
        (("rate (x100)",), None),
        (("利率(千元)",), None),
        (("利率", "單位：%、‰"), None),
    ],
)
def test_a_rates_unit(labels, expected):
    number = parse_cell("25", "point")
    if expected is None:
        with pytest.raises(InputError, match=r"--units earned_rate=percent|as a rate"):
            judge(INTEREST, *labels, name="earned_rate").scale([number])
    else:
        assert judge(INTEREST, *labels, name="earned_rate").scale([number]).of(number) == expected


@pytest.mark.parametrize(
    "labels", [("保費(每萬元保額)",), ("保費(萬元保額)",), ("保費", "單位：元/萬元保額"), ("premium (per 10,000)",)]
)
def test_per_so_much_cover_is_no_scale_of_a_premium(labels):
    assert judge(FIGURE, *labels, name="value").scale() == (1, 1, 10_000)


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (("期間(月)",), "month"),
        (("Maturity (days)",), "day"),
        (("months",), "month"),
        (("期間", "單位：月、%"), "month"),
        (("tenor", "Tenors in months"), "month"),
        (("年期", "單位：月"), "year"),
        (("期間", "即期利率(2025年12月)"), None),
        (("天期",), None),
    ],
)
def test_a_tenors_unit(labels, expected):
    assert judge(Quantity("tenor"), *labels, name="tenor").period() == expected


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        *(
            (cell, range(3, 151))
            for cell in ("3+", "3以上", "第3年以後", "3年(含)以上", "≥3", ">= 3", "3 and over", "3~")
        ),
        *((cell, range(3, 6)) for cell in ("3-5", "3～5", "第3至5年", "3 to 5 years")),
        *((cell, range(3, 4)) for cell in ("3", "3.0", "第3年度", "3,0")),
    ],
)
def test_ranges(cell, expected):
    assert parse_span(cell, "", POLICY_YEAR) == expected


@pytest.mark.parametrize("cell", ["24個月", "3以下", "<3", "5-3", "3+5", "3.5", ""])
def test_what_is_no_range_of_years(cell):
    with pytest.raises(InputError):
        parse_span(cell, "", POLICY_YEAR)


@pytest.mark.parametrize("name", ["usd.csv", "title.csv"])
def test_thousands_beside_a_currency(name):
    assert as_json(*VALUE, FILES / "amount-unit" / name) == as_json(*VALUE, FILES / "amount-unit" / "known.csv")


def policies(*head, row="1,Sample,2025-01-31,active,,0,M,40,20,100"):
    return write("p.csv", [*head, row])


@pytest.mark.parametrize(
    "second", [",,,,,千元,,歲,年,千元", "保單號碼,商品,生效日,狀態,終止日,年繳保費,性別,投保年齡,繳費年期,保額(千元)"]
)
def test_a_unit_in_the_headers_second_row(second):
    assert as_json(*VALUE, policies(POLICY_HEADER, second))["rows"][0]["sum_assured"] == 100_000


@pytest.mark.parametrize("title", ["共 1,000 筆", "Source: AS/400, run 000"])
def test_a_title_that_a_comma_has_split_states_no_unit(title):
    assert as_json(*VALUE, policies(title, POLICY_HEADER))["rows"][0]["sum_assured"] == 100


def test_a_column_of_units():
    row = "1,Sample,2025-01-31,active,,0,M,40,20,100,萬元"
    path = policies(f"{POLICY_HEADER},保額單位", row=row)
    assert as_json(*VALUE, path)["rows"][0]["sum_assured"] == 1_000_000
    assert "are both said" in refusal(*VALUE, policies(f"{POLICY_HEADER},保額單位", f"2{row[1:-2]}元", row=row))


def test_a_heading_speaks_only_of_the_columns_under_it():
    assert as_json(*VALUE, policies(",,,,,金額(千元),被保險人,,契約,", POLICY_HEADER))["rows"][0]["sum_assured"] == 100


@pytest.mark.parametrize(
    ("old", "new"), [("ppp", "ppp (months)"), ("issue_age", "issue_age(月)"), ("sum_assured", "sum_assured (x1000)")]
)
def test_a_policy_files_unit_is_refused_until_it_is_given(old, new):
    expected = as_json(*VALUE, policies(POLICY_HEADER))
    path = policies(POLICY_HEADER.replace(old, new))
    assert as_json(*VALUE, path, *advised(refusal(*VALUE, path))) == expected


def test_a_monthly_premium_is_no_annual_one():
    path = policies(POLICY_HEADER.replace("annual_premium", "月繳保費"))
    assert "another period" in refusal("persistency", path, "--as-of=2026-06-30", "--column=annual_premium=月繳保費")


@pytest.mark.parametrize("age", ["70+", "40-44", "40個月"])
def test_an_issue_age_is_one_number_of_years(age):
    assert age in refusal(*VALUE, policies(POLICY_HEADER, row=f"1,Sample,2025-01-31,active,,5,M,{age},20,100"))


def test_an_open_last_year_holds_from_then_on():
    plus, full = (as_json(*PROFIT, "--actual", FILES / "open-last-year" / f"{name}.csv") for name in ("plus", "full"))
    assert plus["cells"] == full["cells"]
    assert "保單年度 as t, 1 onwards" in screen(*PROFIT, "--actual", FILES / "open-last-year" / "plus.csv")
    assert "year 4 is repeated" in refusal(*PROFIT, "--actual", write("a.csv", ["t,lapse", "1-2,9%", "3+,6%", "4,5%"]))


def test_a_run_says_what_it_took_and_what_holds_beyond():
    path = write("a.csv", ["保單年度,死亡率比率(%),脫退率,備註", "1,80,0.1,x", "2,,0.08,y", "3,90,0.06,z"])
    line = (
        "Read: a.csv: 3 rows; 保單年度 as t, 1 to 3; 死亡率比率(%) as mortality_ratio, in percent; 脫退率 as lapse,"
        " as fractions. In year 2 and after year 3, mortality_ratio is 70%."
        " After year 3, lapse is as priced. Not used: 備註."
    )
    command = [*PROFIT, "--actual", path, "--mortality-ratio=70%"]
    assert line in screen(*command)
    assert line in run(*command, "--format=json").stderr.splitlines()
    run(*command, "--output=p.html")
    assert line in Path("p.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["t,lapse (monthly)", "1,1%"], "another period"),
        (["月脫退率", "t,lapse", "1,1%"], "another period"),
        (["t (months),lapse", "1,1%"], "must be in years"),
        (["t,脫退率(累計)", "1,10%"], "cumulative"),
        (["累積脫退率", "t,lapse", "1,10%"], "cumulative"),
        (["t,lapse (A/E)", "1,95%"], "ratio to what was expected"),
        (["t,lapse (% p.m.)", "1,1"], "another period"),
        (["t,maintenance(元/件)", "1,20"], "is an amount"),
        (["t,earned_rate (%)", "1,0.04"], "look like fractions"),
    ],
)
def test_actuals_that_are_something_else(lines, message):
    assert message in refusal(*PROFIT, "--actual", write("a.csv", lines))


def test_a_zero_that_may_stand_for_no_value_warns():
    assert "zero on line 3" in run(*PROFIT, "--actual", write("a.csv", ["t,earned_rate", "1,4%", "2,0%"])).stderr
    experience = write("e.csv", ["policy_year,expected_lapse,count_persistency", "1,5%,90%", "2,5%,0%"])
    assert "zero on line 3" in run("dv", experience).stderr
    assert "Warning" not in run(*PROFIT, "--actual", write("a.csv", ["t,lapse", "1,4%", "2,0"])).stderr


def test_a_table_with_months_across_keeps_its_unit_and_reports_its_notes():
    path = write("e.csv", ["件數繼續率", "product,13個月(‰),25個月(‰)", "P,900,850", "合計,900,850"])
    result = run("dv", path, "--product", spec_file(), "--format=csv")
    assert ",0.85," in result.stdout
    assert "passed over '合計'" in result.stderr


def test_a_mix_heeds_its_products_and_refuses_a_share_of_premium():
    own = as_json(*MIX, FILES / "mix-columns" / "variant_character.csv")
    assert as_json(*MIX, FILES / "mix-columns" / "two_products.csv")["cells"] == own["cells"]
    assert "'別的商品' are left out" in run(*MIX, FILES / "mix-columns" / "two_products.csv").stderr
    assert "share of premium" in refusal(*MIX, FILES / "mix-columns" / "by_premium.csv")
    rows = ["product,sex,age,ppp,weight", "A,m,30,20,1"]
    assert "none is of 'Sample'" in refusal(*MIX, write("m.csv", rows))
    assert "none is of 'Sample'" in refusal(*MIX, write("m.csv", [*rows, "B,f,30,20,1"]))


def test_a_unit_for_the_rates_leaves_a_mixs_sums_assured_alone():
    path = write("m.csv", ["sex,age,ppp,weight,sum_assured", "m,30,20,1,50000"])
    assert as_json(*MIX, path, "--units=percent")["cells"][0]["sum_assured"] == 50_000
