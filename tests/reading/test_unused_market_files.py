"""Files that give nothing: which are refused, and which only warn. All figures are made up."""

import re
import shlex
from pathlib import Path

import pytest
from support import SAMPLES, as_json, refusal, run, write

YIELDS, PRICES = SAMPLES / "usd_yields.csv", SAMPLES / "usd_cpi.csv"
COMMANDS = [
    ["benchmarks", "--currency", "USD", "--year", 2025],
    ["outlook", "--currency", "USD", "--paths", 5],
]
BENCHMARKS = COMMANDS[0]


def window(year=2025):
    return [f"{year - 2 + (6 + i) // 12}-{(6 + i) % 12 + 1:02d}-15" for i in range(12)]


def table(name, header, values, year=2025, above=()):
    return write(name, [*above, header, *(f"{day},{values}" for day in window(year))])


def borrowed(result):
    return [figure["name"] for figure in result["borrowed"]]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_named_file_with_no_known_series_is_refused(command):
    message = refusal(*command, YIELDS, PRICES, table("mine.csv", "date,long bond", "4.5"))
    assert "mine.csv: no series was recognised among long bond" in message
    assert "leave the file out" in message


def test_the_binding_that_is_offered_works():
    file = table("mine.csv", "date,long bond", "4.5")
    option = shlex.split(re.search(r'--series NAME="[^"]+"', refusal(*BENCHMARKS, YIELDS, PRICES, file))[0])
    result = as_json(*BENCHMARKS, YIELDS, PRICES, file, option[0], option[1].replace("NAME", "gb7"))
    assert result["inputs"]["r6"] == pytest.approx((0.045 + result["series"][0]["mean"]) / 2)


def test_fit_and_vasicek_refuse_such_a_file_too():
    pytest.importorskip("statsmodels")
    file = table("mine.csv", "date,long bond", "4.5")
    assert "NAME is one of unemployment" in refusal("fit", file)
    spec = SAMPLES.parent / "specs" / "whole_life_usd.yaml"
    assert "NAME is one of short" in refusal("simulate", spec, "--age=40", "--sex=male", "--ppp=6", "--vasicek", file)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("header", "cause"), [("date,prices", "no series was recognised"), ("date,GCPIAG", "it holds AUD series")]
)
def test_a_doubtful_file_in_a_folder_stops_only_a_run_that_borrows(command, header, cause):
    Path("data").mkdir()
    table("data/other.csv", header, "120")
    assert f"other.csv is not used: {cause}" in run(*command, YIELDS, PRICES, "data", "--fill").stderr
    message = refusal(*command, YIELDS, "data", "--fill")
    assert cause in message
    assert "--fill would borrow cpi" in message
    assert "move the file out of the folder" in message


@pytest.mark.parametrize("header", ["UNRATE", "DTB3", "DGS30", "DGS2", "DGS1MO", "6M"])
def test_a_series_that_is_not_needed_only_warns(header):
    file = table("other.csv", f"date,{header}", "4")
    assert "other.csv is not used" in run(*BENCHMARKS, YIELDS, file, "--fill").stderr
    assert "no figure of the result comes from a file" in refusal(*BENCHMARKS, file, "--fill")


def test_a_column_that_looks_like_a_borrowed_figure_is_refused():
    file = table("m.csv", "date,10Y,20Y", "4,2", above=[",nominal,TIPS"])
    assert "'20Y' is an inflation-indexed yield" in refusal(*BENCHMARKS, file)
    assert "'20Y' is an inflation-indexed yield" in refusal(*BENCHMARKS, file, "--fill")
    assert as_json(*BENCHMARKS, file, "--fill", "--set=gb20=4.5%")["inputs"]["r20"] == 0.045


@pytest.mark.parametrize("cell", ["", "n/a"])
def test_a_blank_column_is_not_borrowed_for(cell):
    assert "'20Y' has no value" in refusal(*BENCHMARKS, table("m.csv", "date,10Y,20Y", f"4,{cell}"), "--fill")
    assert "gb20" in borrowed(as_json(*BENCHMARKS, table("m.csv", "date,10Y,30Y", f"4,{cell}"), "--fill"))


@pytest.mark.parametrize("year", [[], ["--year", 2025]])
def test_a_file_for_another_window_names_its_year(year):
    arguments = [
        "benchmarks",
        "--currency",
        "USD",
        table("m.csv", "date,3M,5Y,7Y,10Y,20Y", "5,4,4,4.1,4", 2027),
        "--fill",
    ]
    assert "give --year 2027" in refusal(*arguments, *year)
    result = as_json(*arguments, "--year", 2027)
    assert (result["inputs"]["r10"], borrowed(result)) == (0.041, ["b", "cpi"])


def test_one_series_outside_the_window_is_not_borrowed_for():
    arguments = [*BENCHMARKS, table("a.csv", "date,10Y", "4"), table("b.csv", "date,3M", "5", 2027), "--fill"]
    assert "give --set x=5.48%" in refusal(*arguments)
    assert "--year" not in refusal(*arguments)  # The yields do not cover 2027.
    assert "--set b=" in refusal(*arguments, "--set=x=5.48%")
    assert as_json(*arguments, "--set=x=5.48%", "--set=b=2%")["inputs"]["r10"] == 0.04


def test_a_missing_term_does_not_hide_another_that_is_outside_the_window():
    files = table("a.csv", "date,10Y", "1.3"), table("b.csv", "date,IRS 5Y", "1.5", 2027)
    assert "--set a6=0.94" in refusal("benchmarks", "--currency", "TWD", *files, "--fill")


def test_a_short_price_history_may_be_borrowed_for():
    file = write("cpi.csv", ["year,CPI", *(f"{year},{100 * 1.02 ** (year - 2019)}" for year in range(2019, 2025))])
    assert borrowed(as_json(*BENCHMARKS, YIELDS, file, "--fill")) == ["cpi"]


def test_the_treasurys_bill_rates_give_the_short_rate():
    header = ",".join(f"{n} WEEKS {kind}" for n in (4, 13) for kind in ("BANK DISCOUNT", "COUPON EQUIVALENT"))
    bills = table("bills.csv", f"Date,{header}", "4.80,4.89,4.90,5.03")
    assert as_json(*BENCHMARKS, bills, "--fill")["inputs"]["x"] == 0.0503
    assert as_json(*BENCHMARKS, bills, table("DGS3MO.csv", "date,DGS3MO", "5.1"), "--fill")["inputs"]["x"] == 0.051


@pytest.mark.parametrize(
    "comment", ["# It describes no real market, insurer or person.", "# Made up, in 2024, 10", "#note,y,real,x"]
)
def test_a_comment_with_a_comma_labels_no_column(comment):
    file = write("m.csv", [comment, "20Y,10Y,date", *(f"4.5,4,{day}" for day in window())])
    inputs = as_json(*BENCHMARKS, file, "--fill")["inputs"]
    assert (inputs["r10"], inputs["r20"]) == (0.04, 0.045)


@pytest.mark.parametrize("header", ["# date,10Y", "#day,10Y", "# observation date,10Y"])
def test_a_header_may_start_with_the_comment_mark(header):
    assert as_json(*BENCHMARKS, table("m.csv", header, "4"), "--fill")["inputs"]["r10"] == 0.04
