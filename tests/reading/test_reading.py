"""An ordinary file gives the clean file's result; an ambiguous one names the option that settles it."""

from datetime import date
from pathlib import Path

import openpyxl
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from support import advised, as_json, column, refusal, run, spec_file, write

from rate_cli import InputError, ReadOptions
from rate_cli.reading.market.publishers import MARKET_SERIES
from rate_cli.reading.market.series import read_series
from rate_cli.reading.tables.dates import judge_date_order, readings_of

CLEAN = [
    "product,issue_year,policy_year,expected_lapse,count_persistency",
    "終身壽險,2021,1,5%,88.5%",
    "終身壽險,2021,2,4%,75%",
]
CHINESE = ["商品,發單年度,保單年度,預期脫退率,件數繼續率", "終身壽險,110年,1,5%,88.5%", "終身壽險,110,2,4%,75%"]
ORDINARY = {
    "semicolons and decimal commas": [line.replace(",", ";").replace(".", ",") for line in CLEAN],
    "tabs": [line.replace(",", "\t") for line in CLEAN],
    "a declared separator": ["sep=|", *(line.replace(",", "|") for line in CLEAN)],
    "titles and footnotes": [
        "繼續率統計表",
        "單位：%",
        "",
        CLEAN[0],
        CLEAN[1],
        ",,,,",
        CLEAN[2],
        "",
        "註：資料截至年底",
    ],
    "any order": [CLEAN[0].upper().replace("_", " "), CLEAN[2], CLEAN[1]],
    "bare percentages": [line.replace("%", "") for line in CLEAN],
    "fractions": [CLEAN[0], "終身壽險,2021,1,0.05,0.885", "終身壽險,2021,2,0.04,0.75"],
    "full width": [CLEAN[0], "終身壽險,２０２１,１,５％,８８．５％", CLEAN[2]],
    "stacked headers": ["商品,發單年度,保單年度,預期,繼續率,", ",,,脫退率,件數,保費", *CLEAN[1:]],
    "two languages": [CHINESE[0], *CLEAN],
    "months": [CLEAN[0].replace("policy_year", "month"), "終身壽險,2021,13,5%,88.5%", "終身壽險,2021,25,4%,75%"],
    "a row of units": [CLEAN[0], "-,年,-,%,%", *CLEAN[1:]],
    "a total row": [*CLEAN, "合計,,,9%,80%"],
}


def dv(file, *options):
    return as_json("dv", file, *options)["rows"]


def series(name, *files, currency=None, bind=None, **options):
    found = read_series(
        files, {name: bind} if bind else {}, (*MARKET_SERIES, "unemployment"), currency, ReadOptions(**options)
    )
    return {str(period.start): float(value) for period, value in found[name].points.items()}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_layouts(name):
    assert dv(write("other.csv", ORDINARY[name])) == dv(write("clean.csv", CLEAN))


@pytest.mark.parametrize("lines", [CLEAN, CHINESE])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp950", "gb18030"])
def test_encodings(encoding, lines):
    assert dv(write("other.csv", "\r\n".join(lines), encoding)) == dv(write("clean.csv", CLEAN))


@pytest.mark.parametrize("name", ["Prämie", "Sécurité – 20", "Café"])
def test_western_text_is_not_taken_for_chinese(name):
    file = write("w.csv", [line.replace("終身壽險", name) for line in CLEAN], "cp1252")
    assert dv(file)[0]["product"] == name


def test_a_stray_byte_in_utf_8_is_reported_by_line():
    Path("e.csv").write_bytes("\n".join(CLEAN).encode() + b"\xe9")
    assert "line 3, column count_persistency: the text is not valid utf-8" in refusal("dv", "e.csv")


def test_workbooks():
    rows = [
        ["繼續率"],
        [],
        CHINESE[0].split(","),
        ["終身壽險", 2021, 1, 0.05, 0.885],
        ["終身壽險", 2021, 2, 0.04, 0.75],
    ]
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    sheet = old.add_sheet("data")
    for number, row in enumerate(rows):
        new.active.append(row)
        for index, value in enumerate(row):
            sheet.write(number, index, value)
    new.save("new.xlsx")
    old.save("old.xls")
    assert dv("new.xlsx") == dv("old.xls") == dv(write("clean.csv", CLEAN))
    new.copy_worksheet(new.active)
    new.save("two.xlsx")
    assert "--sheet" in refusal("dv", "two.xlsx")
    assert dv("two.xlsx", "--sheet", "Sheet") == dv("clean.csv")


def test_a_stray_far_cell_is_refused_before_it_fills_memory():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "policy_year", 1
    book.save("far.xlsx")
    assert "limit" in refusal("dv", "far.xlsx")


def test_own_column_names():
    file = write("own.csv", [CLEAN[0].replace("count_persistency", "P13"), *CLEAN[1:]])
    assert all(word in refusal("dv", file) for word in ("'P13'", "count_persistency", "--column NAME=HEADER"))
    assert dv(file, "--column", "count_persistency=P13") == dv(write("clean.csv", CLEAN))


def test_a_misspelt_optional_column_is_refused_until_it_is_named_or_left_unread():
    file = write("e.csv", [CLEAN[0] + ",premium_persistancy", *(line + ",50%" for line in CLEAN[1:])])
    assert len(dv(file, *advised(refusal("dv", file)))) == 2 * len(dv(file, "--column", "none=premium_persistancy"))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["1,0.5,88"], "--units expected_lapse=percent"),
        (["1,5%,88", "2,4%,0.75"], "--units count_persistency=percent"),
        (["1,5%,88%", "2,4%,75"], "--units"),
        (["1,5%,88%,3"], "quotation marks"),
        (["1,5%,eighty"], "line 2, column count_persistency"),
        (['1,5%,"88%', "2,4%,75%"], "quotation mark"),
        ([], "no rows"),
    ],
)
def test_unclear_tables(rows, message):
    assert message in refusal("dv", write("e.csv", ["policy_year,expected_lapse,count_persistency", *rows]))


def test_units_settle_it():
    file = write("e.csv", ["policy_year,expected_lapse,count_persistency", "1,0.5,88"])
    assert column(dv(file, "--units", "percent"), "expected") == [0.995]


@pytest.mark.parametrize("content", [b"", b"\x00\x01\x02\xff" * 50, b"PK\x03\x04broken", b"<html><table>"])
def test_files_that_are_not_tables(content):
    Path("x.csv").write_bytes(content)
    assert "x.csv" in refusal("dv", "x.csv")


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2024-06-28",
            "2024/6/28",
            "2024.06.28",
            "20240628",
            "45471",
            "2024-06-28T00:00:00",
            "2024/6/28 下午 03:00:00",
        ),
        *("6/28/2024", "28/06/2024", "28.06.2024", "28-Jun-2024", "28-Jun-24", "June 28, 2024", "2024年6月28日"),
        *("113/06/28", "1130628", "民國113年6月28日", "１１３／０６／２８", "113.06.28"),
    ],
)
def test_ways_to_write_a_day(text):
    assert {period.start for period in readings_of(text).values()} == {date(2024, 6, 28)}


@pytest.mark.parametrize(
    ("text", "start", "span"),
    [
        *(
            (text, date(2024, 6, 1), "month")
            for text in ("2024M06", "2024-06", "202406", "113年6月", "11306", "2024Jun")
        ),
        ("2024Q2", date(2024, 4, 1), "quarter"),
        ("113年", date(2024, 1, 1), "year"),
        ("990628", date(2010, 6, 28), "day"),
        ("99/06/28", date(2010, 6, 28), "day"),
    ],
)
def test_other_periods(text, start, span):
    assert {(period.start, period.span) for period in readings_of(text).values()} == {(start, span)}


def test_day_or_month_first_is_judged_over_the_column():
    assert judge_date_order(["01/02/2024", "13/02/2024"], str, ReadOptions()) == "dmy"
    with pytest.raises(InputError, match="--date-order dmy or --date-order mdy"):
        judge_date_order(["01/02/2024", "03/04/2024"], str, ReadOptions())
    with pytest.raises(InputError, match="date order"):
        judge_date_order(["13/02/2024", "02/13/2024"], str, ReadOptions())


@given(st.text("0123456789-/. :年月日mqT", max_size=14) | st.text(max_size=12))
def test_any_text_is_a_plausible_date_or_none(text):
    assert all(1900 <= period.start.year <= 2200 for period in readings_of(text).values())


WIDE = ["date,5Y,10Y", "2024-01-02,3.5,4.25", "2024-01-03,.,ND", "2024-01-04,3.6,4.5", "2024-01-05,--,--"]


@pytest.mark.parametrize(
    "lines",
    [
        WIDE,
        [WIDE[0], "-,%,%", *WIDE[1:]],
        ["date,tenor,yield", "2024-01-04,10Y,4.5", "2024-01-02,5Y,3.5", "2024-01-02,10Y,4.25"],
        ["tenor,2024-01-02,2024-01-03,2024-01-04", "5Y,3.5,,3.6", "10Y,4.25,,4.5"],
        ["殖利率表", "日期;10年期", "113/01/02;4,25%", "113/01/04;4,5%", "資料來源：櫃買中心"],
        [",Government,,Swaps,", "date,5Y,10Y,5Y,10Y", "2024-01-02,3.5,4.25,9,9", "2024-01-04,3.6,4.5,9,9"],
    ],
)
def test_market_layouts(lines):
    assert series("gb10", write("m.csv", lines)) == {"2024-01-02": 0.0425, "2024-01-04": 0.045}


def test_year_and_month_columns():
    assert series("gb10", write("m.csv", ["年,月,10Y", "113,1,1.2", "113,2,1.3"])) == {
        "2024-01-01": 0.012,
        "2024-02-01": 0.013,
    }


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([*WIDE, "2024-01-02,3.5,4.26"], "two values for 2024-01-02"),
        (["date,10Y,10 Yr", "2024-01-02,4,4.1"], "--series gb10="),
        (["date,10Y", "2024-01-02,0.0425"], "--units"),
        (["date,10Y", "2024-01-02,425"], "425%"),
        (["date;10Y", "2024-01-02;4,250"], "--decimal"),
        ([*WIDE, "2024-13-45,3.5,4.26"], "line 6"),
    ],
)
def test_unclear_market_files(lines, message):
    with pytest.raises(InputError, match=message):
        series("gb10", write("m.csv", lines))


PUBLISHERS = [
    ("usd/DGS3MO.csv", "short", None, "1981-09-01", 0.1701),
    ("usd/DGS5.csv", "gb5", None, "1962-01-02", 0.0388),
    ("usd/DGS7.csv", "gb7", None, "1969-07-01", 0.0688),
    ("usd/DGS10.csv", "gb10", None, "2026-06-24", 0.0441),
    ("usd/DGS20.csv", "gb20", None, "2026-06-24", 0.0487),
    ("usd/DTB3.csv", "short", "", "1954-01-04", 0.0133),
    ("usd/UNRATE.csv", "unemployment", None, "1948-01-01", 0.034),
    ("usd/CPIAUCSL.csv", "cpi_index", None, "1947-01-01", 21.48),
    ("usd/CPIAUCNS.csv", "cpi_index", None, "2024-11-01", 315.493),
    ("usd/FRB_H15.csv", "gb20", None, "2024-01-30", 0.044),
    ("usd/daily-treasury-rates-2023.csv", "short", None, "2023-01-04", 0.0455),
    ("usd/daily-treasury-rates-2024-to-06-25.csv", "gb7", None, "2024-01-02", 0.0395),
    ("eur/ecb_aaa_spot_all_tenors_pivot.csv", "short", None, "2026-07-22", 0.023337121399),
    ("eur/ecb_portal_aaa_SR_3M.csv", "short", None, "2025-10-02", 0.019481),
    ("eur/ecb_portal_aaa_SR_10Y.csv", "gb10", None, "2004-09-06", 0.0420922),
    ("eur/ecb_portal_aaa_SR_30Y.csv", "gb30", None, "2004-09-06", 0.0498868),
    ("eur/ecb_portal_hicp_yoy_monthly.csv", "inflation", None, "1997-02-28", 0.018),
    ("eur/ecb_sdmx_aaa_SR_5Y_trimmed.csv", "gb5", None, "2024-12-30", 0.021300184085),
    ("aud/rba_f1.1_monthly.csv", "short", None, "1969-06-30", 0.059),
    ("aud/rba_f1_daily.csv", "short", None, "2011-01-04", 0.0497),
    ("aud/rba_f2_daily.csv", "gb10", None, "2013-05-20", 0.03229),
    ("aud/rba_g1.csv", "cpi_index", None, "1922-06-30", 2.8),
    ("cny/chinabond_standard_tenors_2015.xlsx", "gb20", None, "2015-01-04", 0.040367),
    ("cny/chinabond_ytm_extract.csv", "gb7", None, "2008-01-02", 0.043307),
    ("twd/cbc_149_EG41_A4L.csv", "short", None, "2026-02-01", 0.0158),
    ("twd/cbc_149_EG41_A4L.csv", "short", ":商業本票 初級 31-90天", "2025-12-01", 0.0169),
    ("twd/cp_monthly_extract.csv", "short", None, "1997-02-01", 0.0632),
    ("twd/dgbas_cpi_annual.xlsx", "cpi_index", None, "1981-01-01", 54.7),
    ("twd/dgbas_labour_annual.xlsx", "unemployment", None, "2025-01-01", 0.0335),
    ("twd/macro_annual_extract.csv", "inflation", None, "2002-01-01", -0.00195),
    ("twd/tpex_10y_20y_extract.csv", "gb20", None, "2023-07-03", 0.013855),
    ("world/API_FP.CPI.TOTL.ZG_DS2_en_csv_v2_59.csv", "inflation", ":USA", "2023-01-01", 0.0411633838374488),
]


@pytest.mark.parametrize(("file", "name", "choice", "day", "value"), PUBLISHERS)
def test_publishers_files_read_as_they_are(reference, file, name, choice, day, value):
    path = reference / "data" / file
    found = series(name, path) if choice is None else series(name, bind=f"{path}{choice}")
    assert found[day] == value


def workbook(rows, number_format="General"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for row in book.active.iter_rows():
        for cell in row:
            if isinstance(cell.value, float):
                cell.number_format = number_format
    book.save("book.xlsx")
    return "book.xlsx"


@pytest.mark.parametrize("header", ["10Y", "DGS10", "10Y (%)"])
@pytest.mark.parametrize(("value", "shown"), [(0.0414, "0.00%"), (0.0414, "0.000%"), (4.14, '0.00"%"')])
def test_a_workbooks_percent_cells_are_read_as_shown(header, value, shown):
    assert series("gb10", workbook([["date", header], [date(2024, 1, 2), value]], shown)) == {"2024-01-02": 0.0414}


@pytest.mark.parametrize("lines", [["date,DGS10", "2024-01-02,0.0414"], ["date,10Y,EURUSD", "2024-01-02,0.04,1.08"]])
def test_fractions_are_not_taken_for_rates_near_zero(lines):
    with pytest.raises(InputError, match="--units"):
        series("gb10", write("m.csv", lines))
    assert series("short", write("m.csv", ["date,3M,10Y", "2021-01-04,0.05,0.9"])) == {"2021-01-04": 0.0005}
    assert series("short", write("m.csv", ["date,DGS3MO", "2021-01-04,0.05"])) == {"2021-01-04": 0.0005}


@pytest.mark.parametrize(("content", "message"), [("#DIV/0!", "#DIV/0!"), ("=B2*2", "no saved result")])
def test_a_workbooks_error_cells_are_not_blanks(content, message):
    rows = [["policy_year", "expected_lapse", "count_persistency", "premium_persistency"], [1, 0.05, 0.9, content]]
    assert message in refusal("dv", workbook(rows))


@pytest.mark.parametrize(
    "lines",
    [
        ["年,月,日,10Y", "113,9,1,1.2", "113,10,1,1.3"],
        ["年,月,10Y", "113年,9月,1.2", ",10月,1.3"],
        ["年月,10Y", "113.09,1.2", "113.1,1.3"],
        ["date,name,tenor,yield", "2024-09-01,Govt,10Y,1.2", "2024-10-01,Govt,10Y,1.3", "2024-10-01,Swap,10Y,2"],
    ],
)
def test_more_date_layouts(lines):
    assert series("gb10", write("m.csv", lines)) == {"2024-09-01": 0.012, "2024-10-01": 0.013}


@pytest.mark.parametrize("title", [",IRS,", "公司債殖利率"])
def test_a_title_of_other_yields_stops_recognition(title):
    assert "gb10" not in read_series([write("m.csv", [title, *WIDE])], {}, MARKET_SERIES, None, ReadOptions())


def test_growth_rates_under_an_indexs_name():
    assert series("inflation", write("c.csv", ["年,消費者物價指數(年增率%)", "112,2.5"])) == {"2023-01-01": 0.025}


@pytest.mark.parametrize(
    "lines",
    [
        ["件數繼續率", "商品,發單年度,13個月,25個月,37個月", "終身壽險,110,88.5%,75%,"],
        ["product,issue_year,basis,13,25", "終身壽險,2021,count,88.5,75"],
        ["商品,發單年度,件數繼續率(%),", ",,第13月,第25月", "終身壽險,110,88.5,75"],
    ],
)
def test_experience_with_the_months_across(lines):
    product = spec_file(name="終身壽險", lapse=["5%", "4%"])
    assert dv(write("wide.csv", lines), "--product", product) == dv(write("clean.csv", CLEAN), "--product", product)


def test_labels_above_the_table_are_read_and_unknown_figures_listed():
    lines = ["商品,WL20", "發單年度,2021", "policy_year,expected_lapse,count_persistency,P13", "1,5%,93%,60%"]
    result = run("dv", write("e.csv", lines))
    assert "發單年度 as issue_year" in " ".join(result.stdout.split())
    assert "Not used: P13" in " ".join(result.stdout.split())


def test_a_percent_title_over_fractions_is_not_trusted():
    assert "--units" in refusal(
        "dv", write("e.csv", ["單位：%", "policy_year,expected_lapse,count_persistency", "1,5,0.88"])
    )
