"""Price files in their publishers' layouts, and columns that only look like yearly inflation. All are made up."""

from datetime import datetime

import pytest
from market_support import workbook
from support import as_json, refusal, run, write

MONTHS = [(year, month) for year in range(1992, 2025) for month in range(1, 13)]
NAMES = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def level(year, month, growth=0.025):
    return 100 * (1 + growth) ** (year - 1992 + (month - 1) / 12)


def command(*arguments, currency="USD"):
    return ["benchmarks", "--currency", currency, "--year", 2025, "--fill", *arguments]


def cpi(*arguments, currency="USD"):
    """Return the CPI in percent, after checking that it was not borrowed."""
    result = as_json(*command(*arguments, currency=currency))
    assert "cpi" not in [figure["name"] for figure in result["borrowed"]]
    return round(result["inputs"]["cpi"] * 100, 3)


def prices(header, row, step=1, name="prices.csv"):
    return write(name, [header, *(f"{y}-{m:02d}-01,{row(y, m)}" for y, m in MONTHS[::step])])


@pytest.mark.parametrize("index", ["Index", "Price level", "CPI", "指數"])
@pytest.mark.parametrize(("step", "change"), [(1, 0.21), (1, 0.2), (3, 0.62)])
def test_an_index_exposes_the_change_from_the_row_before(index, step, change):
    assert cpi(prices(f"Date,{index},Inflation", lambda y, m: f"{level(y, m):.3f},{change}", step)) == 2.5


def test_an_index_that_does_not_explain_the_rates_is_not_taken():
    assert cpi(prices("Date,Index,Inflation", lambda y, m: f"{level(y, m, 0.08):.3f},2.4")) == 2.4
    file = prices("Date,Index,Inflation", lambda y, m: f"{level(y, m, 0.08):.3f},0.21")
    assert "averages only 0.21%" in refusal(*command(file))


@pytest.mark.parametrize(("step", "change"), [(1, 0.21), (3, 0.62), (3, 0.95)])
def test_rates_that_are_too_small_for_a_year_are_refused(step, change):
    file = prices("Date,Inflation", lambda *_: change, step)
    assert "month or quarter before" in refusal(*command(file))
    assert "month or quarter before" in refusal(*command(f"--series=inflation={file}:Inflation"))
    assert "head it 'inflation (yoy)'" in refusal(*command(file))
    assert cpi(prices("Date,inflation (yoy)", lambda *_: change, step)) == change


def test_low_yearly_rates_are_accepted():
    assert cpi(prices("Date,Inflation", lambda *_: 1.2)) == 1.2
    assert cpi(prices("Date,Inflation", lambda *_: 0.6, step=12)) == 0.6


def test_fit_refuses_monthly_changes_too():
    pytest.importorskip("statsmodels")
    file = prices("Date,unemployment,interest,inflation", lambda y, m: f"{4 + y % 3},{2 + y % 5},0.{20 + m}")
    assert "month or quarter before" in refusal("fit", file)


@pytest.mark.parametrize("header", ["Inflation (MoM)", "Inflation (q/q)", "通膨率(季增率)"])
def test_a_header_may_say_that_the_change_is_not_yearly(header):
    assert "is a change from the month or quarter before" in refusal(*command(prices(f"Date,{header}", lambda *_: 1.5)))
    assert cpi(prices(f"Date,{header},Inflation (YoY)", lambda *_: "1.5,3")) == 3


def test_an_index_that_stays_near_100_is_on_a_moving_base():
    assert "moving base" in refusal(*command(prices("Date,CPI", lambda y, _: 101 + y % 3)))


def test_the_bls_layout_takes_every_month():
    def value(year, month):
        return level(year, month, 0.025 if month == 1 else 0.03)  # The Januaries alone would give 2.5%.

    rows = [f"CUUR0000SA0 \t{y}\tM{m:02d}\t {value(y, m):.3f}\t" for y, m in MONTHS]
    rows += [f"CUUR0000SA0 \t{y}\tM13\t{sum(value(y, m) for m in range(1, 13)) / 12:.3f}\t" for y, _ in MONTHS[::12]]
    rows += [f"CUUS0000SA0 \t{y}\tS0{half}\t100\t" for y, _ in MONTHS[::12] for half in (1, 2, 3)]
    file = write("prices.txt", ["series_id\tyear\tperiod\tvalue\tfootnote_codes", *rows])
    assert cpi(file) == cpi(prices("date,cpi_index", lambda y, m: f"{value(y, m):.3f}")) == 2.962


def test_the_bls_download_with_labels():
    rows = [f"CUSR0000SA0,{y},M{m:02d},{y} {NAMES[m - 1]},{level(y, m):.3f}" for y, m in MONTHS]
    assert cpi(write("prices.csv", ["Series ID,Year,Period,Label,Value", *rows])) == 2.5


@pytest.mark.parametrize(
    ("header", "parts"),
    [
        ("Month", NAMES),
        ("Period", [f"{month}月" for month in range(1, 13)]),
        ("Period", ["Q01", "Q02", "Q03", "Q04"]),
        ("Quarter", ["1", "2", "3", "4"]),
        ("Period", ["H1", "H2"]),
    ],
)
def test_a_year_beside_a_part_of_it(header, parts):
    rows = [
        f"{y},{part},{level(y, 1 + at * 12 // len(parts))}" for y, _ in MONTHS[::12] for at, part in enumerate(parts)
    ]
    file = write("prices.csv", [f"Year,{header},CPI", *rows])
    assert cpi(file) == 2.5
    assert "part of a year" not in run(*command(file)).stderr


def open_data(name, *items):
    rows = [
        f"{item}(指數基期：民國110年=100),{y}M{m:02d},M,{kind},{value}"
        for item, growth in items
        for y, m in MONTHS
        for kind, value in (("原始值", f"{level(y, m, growth):.3f}"), ("年增率(%)", "" if y == 1992 else growth * 100))
    ]
    return write(name, ["Item,TIME_PERIOD,FREQ,TYPE,Item_VALUE", *rows])


def test_the_statistics_bureaus_open_data():
    assert cpi(open_data("data.csv", ("總指數", 0.012), ("一.食物類", 0.025)), currency="TWD") == 1.2
    assert cpi(open_data("消費者物價指數.csv", ("總指數", 0.012)), currency="TWD") == 1.2
    producers = open_data("data.csv", ("總指數", 0.012), ("一.農林漁牧業產品", 0.025))
    assert "no series was recognised" in refusal(*command(producers, currency="TWD"))


def test_the_abs_workbook():
    titles = [f"Index Numbers ;  All groups CPI ;  {place} ;" for place in ("Sydney", "Australia")]
    codes, first, last = ["A2325806K", "A2325846C"], datetime(1992, 3, 1), datetime(2024, 12, 1)
    about = {"Unit": "Index Numbers", "Series Type": "Original", "Frequency": "Quarter", "Collection Month": 3}
    about |= {"Series Start": first, "Series End": last, "No. Obs": 132}
    data = [[None, *titles], *([key, value, value] for key, value in about.items()), ["Series ID", *codes]]
    data += [[datetime(y, m, 1), level(y, m, 0.03), level(y, m)] for y, m in MONTHS[2::3]]
    contents = [["Data Item Description", "Series Type", "Series ID", "Series Start", "Series End", "No. Obs."]]
    contents += [[title, "Original", code, first, last, 132] for title, code in zip(titles, codes, strict=True)]
    assert cpi(workbook({"Index": contents, "Data1": data}), currency="AUD") == 2.5


def test_years_before_1900_are_named_as_the_cause():
    def history(first):
        rows = [[y + m / 100, level(y, m)] for y in range(first, 2025) for m in range(1, 13)]
        return workbook({"Data": [["Date", "CPI"], *rows]})

    assert "row 2: '1871.01' is before 1900" in refusal(*command(history(1871)))
    assert "row 2: '1898.01' is before 1900" in refusal(*command(history(1898)))
    assert cpi(history(1900)) == 2.5
    assert "before 1900" in refusal(*command(write("old.csv", ["date,CPI", "1871-01-01,5", "1871-02-01,5.1"])))


def test_the_mean_needs_25_years():
    def history(first):
        return write("prices.csv", ["date,CPI", *(f"{y}-{m:02d},{level(y, m)}" for y, m in MONTHS if y >= first)])

    yields = [f"--set={name}=4%" for name in ("gb5", "gb7", "gb10", "gb20", "x", "b")]
    message = refusal("benchmarks", "--currency", "USD", history(1999), *yields)
    assert "only 24 of the years 1994 to 2023" in message
    assert "--set cpi=" in message
    assert "add --fill, to take cpi" in message
    assert cpi(history(1998)) == 2.5
    assert "averages 25 years" in run(*command(history(1998))).stderr
    assert "no year's inflation" in refusal(*command(history(2024)))
