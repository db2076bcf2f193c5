"""Files of scenarios in each layout, and what is wrong with others."""

import pandas as pd
import pytest
from cash_flow_support import BONDS, CASE, MAN, WITH_SHARES, long_lines, only_test, product, rows, scenario_file
from support import ROOT, advised, column, refusal, run, write

from rate_cli.reading.market.curves import tenor_parts

LONG = long_lines()
LABELS = ("1Y", "10Y", "equity")


def surpluses(*arguments, assets=WITH_SHARES):
    return column(only_test(product(assets, lapse="yield_3"), *MAN, *arguments)["scenarios"], "surplus")


def frame():
    table = pd.DataFrame(rows(), columns=["scenario", "year", *LABELS]).set_index(["scenario", "year"])
    return table.apply(pd.to_numeric).rename_axis(columns="series") / 100


def bare(header, delimiter=","):
    return [header, *(delimiter.join(map(str, row)) for row in rows())]


def across(header="scenario,series,0,1,2,3,4"):
    own = [[row for row in rows() if row[0] == n] for n in (1, 2, 3)]
    return [
        header,
        *(
            f"{each[0][0]},{label}," + ",".join(f"{row[at]}%".removeprefix("%") for row in each)
            for each in own
            for at, label in enumerate(LABELS, 2)
        ),
    ]


LAYOUTS = {
    "years across": across(),
    "years across, in Chinese": across("情境,項目,第0年,第1年,第2年,第3年,第4年"),
    "bare percentages": bare("scenario,year,yield_1,yield_10,Equity"),
    "Chinese under a title": ["利率情境", "單位：%", *bare("情境編號,年度,1年期殖利率,10年期殖利率,equity")],
    "bare tenors": bare("path,year,1,10.0,equity (%)"),
    "a stacked header": bare("情境,年度,殖利率,殖利率,equity\n情境,年度,一年期,十年期,equity"),
    "two languages": bare("情境,年度,1年期,10年期,股票\nscenario,year,1Y,10Y,equity"),
    "a series headed above": bare("scenario,year,殖利率,,equity\n,,1Y,10Y,"),
    "months by a heading": [
        line.replace("1Y", "12").replace("10Y", "120") for line in across("情境,天期(月),0,1,2,3,4")
    ],
    "months": bare("scenario,year,12M,120M,equity"),
    "decimal commas": [line.replace(".", ",") for line in bare("scenario;year;1Y;10Y;equity", ";")],
    "sorted by year": [LONG[0], *sorted(LONG[1:], key=lambda line: line.split(",")[1])],
    "a column of notes": [f"{LONG[0]},note", *(f"{line},draft" for line in LONG[1:])],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_figures(layout):
    assert surpluses(scenario_file(LAYOUTS[layout])) == pytest.approx(surpluses(scenario_file()))


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize("shape", ["long", "across", "a row for each figure"])
def test_what_pandas_saves(shape, suffix):
    stacked = frame().reset_index().melt(["scenario", "year"], value_name="value").set_index(["scenario", "series"])
    table = {"long": frame(), "across": stacked.pivot(columns="year", values="value")}.get(shape, stacked)
    getattr(table.rename(columns=str), f"to_{suffix.replace('xlsx', 'excel')}")(f"saved.{suffix}")
    assert surpluses(f"--scenarios=saved.{suffix}") == pytest.approx(surpluses(scenario_file()))


def test_one_rate_with_the_years_across_is_a_flat_curve():
    pd.DataFrame(frame()["1Y"].unstack().to_numpy()).to_csv("one.csv")
    frame()[["1Y"]].to_csv("long.csv")
    assert surpluses("--scenarios=one.csv", assets=[BONDS]) == surpluses("--scenarios=long.csv", assets=[BONDS])


def test_scenarios_of_the_academy_model():
    """Made by `AcademyRateModel` of pyesg 0.1.5 in monthly steps, with every twelfth kept and saved by pandas."""
    path = ROOT / "tests" / "files" / "scenarios" / "academy.csv"
    spec = product([BONDS | {"term": 15}], {"term": 30})
    years = only_test(spec, *MAN, "--scenarios", path, "--follow=2")["explained"]["years"]
    saved = pd.read_csv(path, index_col=[0, 1]).rename(columns=float).loc[2].iloc[:30]
    assert column(years, "yield_15") == pytest.approx(list((saved[10] + saved[20]) / 2))


def test_a_foreign_class_follows_its_own_curve():
    lines = ["scenario,幣別,year,1Y,10Y,equity"]
    for n, t, short, long, gain in rows():
        lines += [f"{n},美元,{t},{short}%,{long}%,", f"{n},JPY,{t},,{long - 3}%,{gain}"]
    foreign = [BONDS | {"share": "80%", "curve": "jpy", "hedge_cost": "0.5%"}, WITH_SHARES[1]]
    years = only_test(product(foreign, lapse="yield_1"), *MAN, scenario_file(lines), "--follow=3")["explained"]["years"]
    third = [row for row in rows() if row[0] == 3]
    assert column(years, "class_1_rate") == pytest.approx([(row[3] - 3.5) / 100 for row in third[:-1]])
    assert column(years, "class_2_rate") == pytest.approx([row[4] / 100 for row in third[1:]])
    assert column(years, "lapse")[:3] == pytest.approx([row[2] / 100 for row in third[:3]])
    assert "no curve for AUD" in refusal("cashflow", product([BONDS | {"curve": "AUD"}]), scenario_file(lines))


def test_a_class_may_take_its_series_from_a_curve_with_no_yields():
    lines = ["scenario,curve,year,1Y,10Y,equity"]
    for n, t, short, long, gain in rows():
        lines += [f"{n},USD,{t},{short}%,{long}%,1", f"{n},JPY,{t},,,{gain}"]
    foreign = [WITH_SHARES[0], WITH_SHARES[1] | {"curve": "JPY", "hedge_cost": 0}]
    assert surpluses(scenario_file(lines), assets=foreign) == pytest.approx(surpluses(scenario_file()))


def test_the_scenarios_and_the_mix_may_share_a_workbook():
    with pd.ExcelWriter("both.xlsx") as book:
        frame().to_excel(book, sheet_name="情境")
        pd.DataFrame({"sex": ["male"], "age": [40], "weight": [1]}).to_excel(book, sheet_name="組合", index=False)
    options = ("--scenarios=both.xlsx", "--mix=both.xlsx", "--sheet=情境", "--sheet=both.xlsx=組合")
    found = only_test(product(WITH_SHARES, lapse="yield_3"), *options)["scenarios"]
    assert column(found, "surplus") == pytest.approx(surpluses(scenario_file()))


def test_scenarios_past_the_count_are_listed_by_name():
    options = (CASE / "spec.yaml", "--scenarios", CASE / "scenarios.csv", *MAN)
    whole, part = only_test(*options), only_test(*options, "--count=18")
    assert [(each["name"], pytest.approx(each["surplus"])) for each in whole["scenarios"][18:]] == [
        (each["name"], each["surplus"]) for each in part["others"]
    ]
    assert "from 1 to 20" in refusal("cashflow", *options, "--count=21")


def test_the_regulators_full_set_needs_a_count():
    arguments = (
        product(),
        *MAN,
        scenario_file(["scenario,0,1,2,3,4", *(f"{n},3%,3%,3%,3%,3%" for n in range(1, 1010))]),
    )
    found = only_test(*arguments, *advised(refusal("cashflow", *arguments)))
    assert (len(found["scenarios"]), len(found["others"])) == (1000, 9)


def changed(line, text):
    return [*LONG[:line], *filter(None, [text]), *LONG[line + 1 :]]


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (changed(8, None), "scenario '2' has no 1Y for year 2"),
        (changed(8, "2,2,3%,,1%"), "line 9: 10Y is empty or not finite for scenario '2', year 2"),
        (changed(8, "2,2,3%,inf,1%"), "not finite"),
        (changed(8, "2,2,3%,NaN,1%"), "not finite"),
        (changed(8, "2,2,3%,4%,"), "equity is empty"),
        (changed(8, "2,2,3%,#DIV/0!,1%"), "10Y is not a number"),
        (changed(8, "2,2,3%,4,1%"), "some values have a % sign"),
        (changed(8, "2,2,3%,400%,1%"), "is outside -20% to 50%"),
        (changed(8, "2,1,3%,4%,1%"), "is repeated"),
        (changed(8, "2,1.5,3%,4%,1%"), "1.5 is not a year"),
        (changed(10, None), "unequal length: '2' to year 3"),
        (changed(0, "scenario,year,1Y,12M,equity"), "the same tenor"),
        (changed(0, "scenario,year,1Y,1Y,equity"), "is repeated"),
        (changed(0, "scenario,year,rate,10Y,equity"), "what tenor 'rate' has"),
        (changed(0, "scenario,year,short,long,equity"), "it has no yields"),
        (changed(0, "scenario,year,12,120,equity"), "do not look like years"),
        (changed(0, "scenario,year,1Y,10Y,stocks"), "the series 'equity', which the file lacks"),
        (changed(0, "scenario,when,1Y,10Y,equity"), "no column 'year'"),
        (long_lines(years=3), "end at year 3, and the test runs to year 4"),
        ([line for line in LONG if line.split(",")[1] != "0"], "its first year is 1"),
        ([line for line in across() if not line.startswith("2,10Y")], "scenario '2' has no 10Y for year 0"),
        ([LONG[0], *(f"{n},{t},3%,4%,{100 + t}" for n, t, *_ in rows())], "looks like an index"),
        ([LONG[0], *(f"{n},{t},3%,4%,{1.05 if t else ''}" for n, t, *_ in rows())], "1 plus the return"),
        ([LONG[0], *(f"{n},{t},3%,4%,{10 + t}" for n, t, *_ in rows())], "could be an index"),
        ([LONG[0], *(f"{n},{t},3%,4%,106%" for n, t, *_ in rows())], "no yearly return"),
        (changed(0, "scenario,year,1Y,10Y,equity (log return)"), "a log return"),
        (["單位：bp", LONG[0], *(f"{n},{t},300,400,0.06" for n, t, *_ in rows())], "--units return=fraction"),
        ([LONG[0], *(f"{n},{t},0.05,1.2,5%" for n, t, *_ in rows())], "some of its yields look to be"),
        ([",,台幣,美元,", *LONG], "not all of one curve"),
    ],
)
def test_files_that_are_refused(lines, said):
    assert said in refusal("cashflow", product(WITH_SHARES), scenario_file(lines))


def test_an_unclear_unit_is_settled_as_advised():
    unclear = scenario_file([LONG[0], *(f"{n},{t},0.2,0.25,1%" for n, t, *_ in rows())])
    plain = write("plain.csv", [LONG[0], *(f"{n},{t},0.2%,0.25%,1%" for n, t, *_ in rows())])
    option = advised(refusal("cashflow", product(), unclear))
    assert surpluses(unclear, *option) == pytest.approx(surpluses("--scenarios", plain))


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ([LONG[0], *(f"{n},{t},{3 * bool(t)}%,{4 * bool(t)}%," for n, t, *_ in rows())], "year 0 are far below"),
        ([*LONG[:11], *(f"3,{t},0.03%,0.04%," for t in range(5))], "far below the others"),
        (changed(6, "2,0,5%,5%,"), "start from different curves"),
        ([LONG[0], *(f"1,{t},3%,4%," for t in range(121))], "If they are months"),
    ],
)
def test_files_that_warn(lines, said):
    assert said in run("cashflow", product(), scenario_file(lines)).stderr
    assert said not in run("cashflow", product(), scenario_file()).stderr


@pytest.mark.parametrize(
    ("label", "years"), [("一年", 1), ("兩年期", 2), ("十年", 10), ("十六年期", 16), ("二十五年期", 25), ("三十年", 30)]
)
def test_tenors_in_chinese_numerals(label, years):
    assert tenor_parts(label) == [(years, "year")]
