"""Market files as publishers and terminals export them, folders of them, and --fill. All figures are made up."""

import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest
from market_support import workbook
from support import ROOT, SAMPLES, as_json, refusal, run, screen, write

from rate_cli import InputError, ReadOptions, compute_benchmarks
from rate_cli.reading.market.publishers import MARKET_SERIES
from rate_cli.reading.market.series import read_series

FILES = ROOT / "tests" / "files" / "market"
WINDOW = [f"{2023 + (6 + i) // 12}-{(6 + i) % 12 + 1:02d}-15" for i in range(12)]
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def command(currency, *arguments):
    return ["benchmarks", "--currency", currency, "--year", 2025, "--fill", *arguments]


def means(currency, *arguments):
    series = as_json(*command(currency, *arguments))["series"]
    return {one["name"]: round(one["mean"] * 100, 6) for one in series if one["mean"]}


def warnings(currency, *arguments):
    return run(*command(currency, *arguments)).stderr


def borrowed(result):
    return {figure["name"]: figure["edition"] for figure in result["borrowed"]}


def advice(message, flag):
    """The first such option that a message spells out, as a shell would pass it."""
    return [flag, *shlex.split(re.search(rf'{flag} (\w*=?"[^"]+")', message)[1])]


def curve(header, values, name="m.csv", above=(), days=WINDOW):
    return write(name, [*above, header, *(f"{day},{values}" for day in days)])


def test_each_series_has_its_own_dates():
    assert means("USD", FILES / "two-date-columns") == {"gb10": 4, "gb20": 4.5}


@pytest.mark.parametrize(
    ("heading", "gap"),
    [
        (["日期,5年期,日期,10年期,日期,20年期"], ","),
        (["USGG5YR Index,,,USGG10YR Index,,,USGG20YR Index,", "Date,PX_LAST,,Date,PX_LAST,,Date,PX_LAST"], ",,"),
        ([",5Y,,,10Y,,,20Y", "Timestamp,Close,,Timestamp,Close,,Timestamp,Close"], ",,"),
        (["Yields", "Date,5Y,Date.1,10Y,Date.2,20Y"], ","),
        (["5Y,,10Y,,20Y,"], ","),
    ],
)
def test_three_series_of_different_lengths(heading, gap):
    lists = [["2023-01-15,9"] + [f"{d},3" for d in WINDOW], [f"{d},4" for d in WINDOW[::-1]]]
    lists += [[f"2022-{m:02d}-15,9" for m in range(1, 8)] + [f"{d},5" for d in WINDOW]]
    rows = [gap.join(one[i] if i < len(one) else "," for one in lists) for i in range(19)]
    assert means("USD", write("m.csv", [*heading, *rows, gap.join(["Total,1", ",1", ",1"])]), "--set=gb7=4%") == {
        "gb5": 3,
        "gb10": 4,
        "gb20": 5,
    }


def test_a_date_that_describes_a_bond_dates_nothing():
    rows = [f"{day},4,{2033 + i}-01-01,5" for i, day in enumerate(WINDOW)]
    assert means("USD", write("m.csv", ["date,10Y,maturity date,20Y", *rows])) == {"gb10": 4, "gb20": 5}


def test_a_second_table_below_does_not_continue_the_first():
    file = write("m.csv", ["date,10Y", "2023-01-02,4", "date,20Y", "2024-01-02,5"])
    assert "line 3: a second table" in refusal(*command("USD", file))


def test_zeros_for_missing_values():
    assert "gb20 is zero from 2023-07-01 to 2023-09-01" in refusal(*command("USD", FILES / "zeros-for-missing"))

    def at(level):
        rows = [f"{day},{0 if i in (3, 4) else level},2" for i, day in enumerate(WINDOW)]
        return write("m.csv", ["date,3M,10Y", *rows])

    assert "is zero from 2023-10-15" in refusal(*command("USD", at(0.5)))
    assert "is zero" not in warnings("USD", at(0.02))


def test_the_secondary_market_comes_first_and_says_so():
    assert means("TWD", FILES / "two-ten-year-columns") == {"gb10": 1.3}
    assert "not '政府公債-10年期(%)'" in warnings("TWD", FILES / "two-ten-year-columns")


def test_a_column_of_the_same_tenor_is_never_passed_over_in_silence():
    file = curve("date,10Y,10Y on the run", "4,4.1")
    assert "not '10Y on the run'" in warnings("USD", file)
    assert "2 columns could be gb10" in refusal(*command("USD", f"--series=gb10={file}"))


def test_real_yields_are_not_nominal():
    file = FILES / "real-yields" / "real.csv"
    message = refusal("benchmarks", "--currency", "USD", file)
    assert "inflation-indexed" in message
    others = [f"--set={name}=2%" for name in ("gb7", "gb10", "gb20")]
    assert means("USD", *advice(message, "--series"), *others) == {"gb5": 2}


@pytest.mark.parametrize("title", ["Treasury Par Real Yield Curve Rates", "TIPS", "遠期利率", "公債得標利率"])
def test_a_title_of_another_measure_is_heeded(title):
    file = curve("date,10Y", "2", above=[title])
    assert "m.csv: '10Y' is a" in refusal(*command("USD", file))
    assert means("USD", file, curve("date,10Y", "4", "nominal.csv")) == {"gb10": 4}


def test_a_workbook_with_a_sheet_of_notes():
    assert means("USD", FILES / "fred-workbook" / "DGS10.xlsx") == {"gb10": 4.25}


def test_a_sheet_for_each_file():
    folder, expected = FILES / "two-workbooks", {"gb6": 3.96, "short": 4.3}
    assert means("AUD", folder, "--sheet", "curve.xlsx=Yields", "--sheet", "bills.xlsx=Data") == expected
    message = refusal(*command("AUD", folder))
    assert means("AUD", folder, *advice(message, "--sheet")) == expected
    assert means("AUD", folder, *advice(message, "--series")) == expected
    assert "bills.xlsx=NAME\", from 'Data', 'Old'" in refusal(*command("AUD", folder, "--sheet", "Yields"))
    assert "not among the files" in refusal(*command("AUD", folder, "--sheet", "bils.xlsx=Data"))


def test_sheets_named_by_year_continue_one_another():
    sheets = {year: [["date", "10Y"], *([day, 4.5] for day in WINDOW if year in day)] for year in ("2023", "2024")}
    assert means("USD", workbook(sheets)) == {"gb10": 4.5}


def test_the_ecbs_new_key():
    assert as_json(*command("EUR", FILES / "ecb-new-key"))["inputs"]["cpi"] == pytest.approx(0.02)


def test_the_rbas_zero_coupon_curve():
    folder = FILES / "rba-zero-curve"
    assert means("AUD", folder) == {"gb6": 3.96, "gb10": 4}
    assert "is a zero-coupon yield" in warnings("AUD", folder)
    assert means("AUD", folder, curve("date,FCMYGBAG10D", "4.2")) == {"gb6": 3.96, "gb10": 4.2}
    assert "table F17" in refusal("benchmarks", "--currency", "AUD")


def test_a_terminals_export():
    assert means("USD", f"--series=gb10={FILES / 'vendor-missing-mark' / 'bbg.xlsx'}") == {"gb10": 4.25}


@pytest.mark.parametrize("mark", ["#N/A Field Not Applicable", "@NA", "N.A", ":", "$$ER: E100", "休市", "無成交"])
def test_vendors_marks_for_no_value(mark):
    assert means("USD", curve("date,10Y", "4", days=[f"2023-07-04,{mark}\n{WINDOW[0]}", *WINDOW[1:]])) == {"gb10": 4}


def test_several_curves():
    arguments = [FILES / "several-curves", "--set=gb20=3%"]
    assert means("CNY", *arguments) == {"gb5": 2.2, "gb7": 2.3, "gb10": 2.4}
    assert "中债中短期票据" in warnings("CNY", *arguments)
    assert "票据" not in warnings("CNY", *arguments, "--where", "曲线名称=中债国债收益率曲线")


@pytest.mark.parametrize(("header", "tenor"), [("date,country,10Y", ""), ("date,country,tenor,yield", "10Y,")])
def test_rows_are_chosen_by_a_value(header, tenor):
    file = write(
        "m.csv", [header, *(f"{d},{c},{tenor}{v}" for d in WINDOW for c, v in (("US", 4), ("New Zealand", 5)))]
    )
    message = refusal(*command("USD", file))
    assert means("USD", file, *advice(message, "--where")) == {"gb10": 4}
    assert means("USD", file, *advice(message, "--series")) == {"gb10": 4}
    assert means("USD", "--series=gb10=m.csv:Zealand 10Y") == {"gb10": 5}
    assert "'US', 'New Zealand'" in refusal(*command("USD", file, "--where", "country=UK"))
    assert "no file has a column" in refusal(*command("USD", file, "--where", "contry=US"))


def test_a_column_is_called_by_its_series_key():
    file, key = FILES / "series-key" / "bbk.csv", "BBSIS.D.I.ZST.ZI.EUR.S1311.B.A604.R10XX.R.A.A._Z._Z.A"
    assert f"among {key}" in refusal(*command("EUR", file))
    (series,) = as_json(*command("EUR", f"--series=gb10={file}:{key}"))["series"]
    assert (series["mean"], series["sources"][0]["column"]) == (0.0245, key)


def test_months_across():
    assert as_json(*command("TWD", FILES / "months-across"))["inputs"]["cpi"] == pytest.approx(0.01, abs=1e-6)


@pytest.mark.parametrize(
    ("above", "parts"),
    [
        (["Consumer Price Index, all items", "Base Period:,1982-84=100"], MONTHS),
        (["消費者物價指數及其年增率", "指數基期：民國110年=100"], ["第1季", "第2季", "第3季", "第4季"]),
    ],
)
def test_parts_of_a_year_across_with_growth_rates_below(above, parts):
    header, years = ",".join(["Year", *parts]), range(1993, 2024)
    index = [str(year) + f",{100 * 1.03 ** (year - 1993)}" * len(parts) for year in years]
    growth = [str(year) + ",3" * len(parts) for year in years]
    file = write("m.csv", [*above, header, *index, "年增率(%)", header, *growth])
    assert as_json(*command("USD", file))["inputs"]["cpi"] == pytest.approx(0.03)


def test_an_index_on_a_moving_base_is_not_a_level():
    file = curve("date,CPI", "102", above=["居民消费价格指数(上年同月=100)"])
    assert "moving base" in refusal(*command("CNY", file))


def test_every_unused_file_is_named():
    Path("data").mkdir()
    curve("date,10Y", "4", "data/used.csv")
    curve("date,30Y", "4", "data/long.csv")
    curve("date,20Y", "4", "data/overruled.csv")
    write("data/ages.csv", ["age,q", "1,0.1", "2,0.2"])
    write("data/~$used.xlsx", "\0")
    write("data/.hidden.csv", "\0")
    said = warnings("USD", "data", f"--series=gb20={curve('date,mine', '5')}")
    assert sorted(re.findall(r"(\w+)\.csv is not used", said)) == ["ages", "long", "overruled"]
    assert "also an input" in refusal(*command("USD", "data", "--output", "data/used.csv"))
    assert compute_benchmarks("USD", 2025, "data", fill=True).table.inputs["r10"] == 0.04


@pytest.mark.parametrize("last", ["2024-06-20,oops", "2024-13-45,4", "2024-06-15,5", "2024-06-20,#N/A Requesting Data"])
def test_a_faulty_file_is_no_reason_to_borrow(last):
    Path("data").mkdir()
    write("data/m.csv", ["date,10Y", *(f"{day},4" for day in WINDOW), last])
    assert "line 14" in refusal(*command("USD", "data"))


def test_a_damaged_first_value_is_reported():
    assert "line 2" in refusal(
        *command("USD", curve("date,10Y", "4", days=[f"2023-07-03,oops\n{WINDOW[0]}", *WINDOW[1:]]))
    )


def test_a_gap_in_the_window_is_no_reason_to_borrow():
    assert "no value for 2023-07" in refusal(*command("USD", curve("date,10Y", "4", days=WINDOW[1:])))


@pytest.mark.parametrize("currency", ["TWD", "USD", "AUD", "EUR", "CNY"])
def test_with_everything_borrowed_the_result_is_the_editions(currency):
    assert as_json(*command(currency))["k"] == as_json("table", "--currency", currency, "--year", 2025)["k"]


def test_borrowed_figures_are_marked():
    arguments = ["benchmarks", "--currency", "USD", "--year", 2026, SAMPLES / "usd_yields.csv"]
    assert "add --fill, to take cpi" in refusal(*arguments)
    assert borrowed(as_json(*arguments, "--fill")) == {"cpi": "2025"}
    assert "cpi 2.53% 2025" in screen(*arguments, "--fill")
    assert "borrowed from the 2025 edition" in run(*arguments, "--fill", "--format", "csv").stderr


def test_a_refused_fit_offers_to_borrow():
    arguments = ["benchmarks", "--currency", "USD", curve("date,3M,5Y,7Y,10Y,20Y", "5,4,4,4,4"), "--set=cpi=2%"]
    assert "add --fill, to take b" in refusal(*arguments)
    assert as_json(*arguments, "--fill")["inputs"]["b"] == 0.0209


def test_b_from_a_history_that_stops_early_warns():
    lines = (SAMPLES / "usd_yields.csv").read_text().splitlines()[1:]
    file = write("m.csv", [",".join(line.split(",")[:2]) for line in lines if not "2020" < line < "3"])
    assert "b" not in borrowed(as_json(*command("USD", file, "--set=x=5%")))
    assert "stops at 2019-12" in warnings("USD", file, "--set=x=5%")


def test_the_outlook_keeps_borrowed_figures_still():
    lines = (SAMPLES / "usd_yields.csv").read_text().splitlines()[1:]
    Path("data").mkdir()
    write("data/yields.csv", [line.rpartition(",")[0] for line in lines])
    shutil.copy(SAMPLES / "usd_cpi.csv", "data")
    result = as_json("outlook", "--currency", "USD", "data", "--fill", "--paths", 20)
    assert borrowed(result) == {"gb20": "2025", "spread": "2025"}
    assert result["inputs"]["r20"] == 0.0458


@pytest.mark.parametrize(
    ("currency", "r10", "lent", "rule"),
    [
        ("USD", 4.3010, "", "the unadjusted index comes second"),
        ("TWD", 1.3335, "a6 b", "cp_monthly_extract.csv is not used"),
        ("AUD", 4.2472, "gb6 gb15 spread", "only in the months for which no file has daily values"),
        ("EUR", 2.5508, "b", "SR_5Y_trimmed.csv is not used"),
        ("CNY", 2.8958, "spread6 spread10 spread20 spread20_plus x b cpi", "2015.xlsx"),
    ],
)
def test_publishers_folders(reference, currency, r10, lent, rule):
    folder = reference / "data" / currency.lower()
    figures = {"x": "1.64%"} if currency == "TWD" else {}  # Its short rates have no month of this window.
    result = compute_benchmarks(currency, 2025, [folder], fill=True, figures=figures)
    named = compute_benchmarks(currency, 2025, sorted(folder.iterdir()), fill=True, figures=figures)
    assert named.table.inputs == result.table.inputs
    assert round(result.table.inputs["r10"] * 100, 4) == r10
    assert {figure.name for figure in result.borrowed} == set(lent.split())
    assert rule in " ".join(result.warnings)


@pytest.mark.parametrize(
    "lines",
    [
        lambda n: [",".join(["1.5"] * n)],
        lambda n: ["title,group", "date" + ",10Y" * n, "2024-01-02" + ",1.5" * n],
        lambda n: ["Date,x," * n, "2024-01-02,1.5," * n],
        lambda n: ["date,3M" + ",1Y" * n, "2024-01-02" + ",0.1" * (n + 1)],
    ],
)
def test_work_grows_in_step_with_width(lines):
    def calls(width):
        file, count = write("m.csv", lines(width)), [0]
        sys.setprofile(lambda *_: count.__setitem__(0, count[0] + 1))
        try:
            found = read_series([file], {}, MARKET_SERIES, "USD", ReadOptions())
            found.remarks(found[name] for name in found.columns)
        except InputError:
            pass
        finally:
            sys.setprofile(None)
        return count[0]

    calls(10)  # Patterns are compiled once.
    assert calls(400) < 4.5 * calls(100)


def test_an_empty_series_is_no_crash():
    path = write("m.csv", ["name,2020-01-01,2020-02-01,2020-03-01", "cpi,,,", "10Y,1.1,1.2,1.3"])
    assert "unexpectedly" not in refusal("benchmarks", "--currency=USD", path)
