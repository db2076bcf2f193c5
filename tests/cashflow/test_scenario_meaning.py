"""What a file of scenarios holds: which columns are yields, what kind they are, and which scenarios count."""

import numpy as np
import pandas as pd
import pytest
from cash_flow_support import BONDS, MAN, long_lines, only_test, product, rows, scenario_file
from support import advised, column, refusal, run

LONG = long_lines()


def result_of(lines, *options):
    return only_test(product(), *MAN, scenario_file(lines), *options)


def refused(lines, *options):
    return refusal("cashflow", product(), scenario_file(lines), *options)


def headed(header):
    return [header, *LONG[1:]]


def named(*names):
    """Each name has its own path, wherever it stands in the file."""
    rates = {name: 2 + sum(name.encode()) % 23 / 10 for name in names}
    return ["scenario,0,1,2,3,4", *(f"{name},3%{f',{rates[name]:.1f}%' * 4}" for name in names)]


def numbers(first, last, prefix=""):
    return [f"{prefix}{number}" for number in range(first, last + 1)]


@pytest.mark.parametrize("title", ["gov_10yr_rate", "UST10", "10Y (BBB)", "十年期中央政府債", "R120M"])
def test_a_column_that_may_be_a_missing_tenor_is_refused_until_it_is_named(title):
    lines = headed(f"scenario,year,1Y,{title},equity")
    assert result_of(lines, *advised(refused(lines))) == result_of(LONG)
    assert result_of(lines, f"--column=none={title}") == result_of(LONG, "--column=none=10Y") != result_of(LONG)


def test_a_rate_with_no_tenor_is_refused_in_every_layout():
    lines = headed("scenario,year,1Y,long_rate,equity")
    pd.DataFrame(rows(), columns=lines[0].split(",")).drop(columns="equity").to_parquet("s.parquet")
    stacked = ["scenario,year,series,value", *(f"{n},{t},{s},3%" for n, t, *_ in rows() for s in ("1Y", "long_rate"))]
    for said in (refused(lines), refused(stacked), refusal("cashflow", product(), "--scenarios=s.parquet")):
        assert "--column TENOR=long_rate" in said
    assert result_of(lines, "--column=10Y=long_rate") == result_of(lines, "--column=10Y=#4") == result_of(LONG)
    result_of(stacked, "--column=10Y=long_rate")


@pytest.mark.parametrize(
    ("title", "cell"), [("BBB 10Y", "5%"), ("inflation rate", "2%"), ("SP500", "7%"), ("note 2", "draft")]
)
def test_other_further_columns_are_listed_and_bar_nothing(title, cell):
    lines = [f"{LONG[0]},{title}", *(f"{line},{cell}" for line in LONG[1:])]
    assert result_of(lines) == result_of(LONG)
    assert title in run("cashflow", product(), scenario_file(lines)).output


def test_any_unknown_figures_are_refused_where_the_curve_stops_short_of_the_bonds():
    lines = headed("scenario,year,1Y,LT,equity")
    assert "--column TENOR=LT" in refused(lines)
    assert result_of(lines, "--column=10Y=none") == result_of(lines, "--column=none=LT")
    assert result_of([f"{LONG[0]},LT", *(f"{line},1" for line in LONG[1:])]) == result_of(LONG)


def test_scenarios_for_another_product_are_refused():
    lines = [f"{LONG[0]},product", *(f"{line},Q" for line in LONG[1:])]
    assert result_of(lines, *advised(refused(lines))) == result_of(LONG)


@pytest.mark.parametrize("option", ["yield=IntRate", "1Y=IntRate"])
def test_the_column_option_names_a_single_rate(option):
    lines = [f"{n},{t},{short}%" for n, t, short, *_ in rows()]
    assert "--column yield=HEADER" in refused(["scenario,year,IntRate", *lines])
    right = result_of(["scenario,year,yield", *lines])
    assert result_of(["scenario,year,IntRate", *lines], f"--column={option}") == right
    assert "no column 'IntRate'" in refused(["scenario,year,yield", *lines], f"--column={option}")


@pytest.mark.parametrize(
    ("header", "continuous"),
    [
        ("Zero-coupon rates\nscenario,year,1Y,3Y", False),
        ("scenario,year,spot_1Y,spot_3Y", False),
        ("即期利率（連續複利）\nscenario,year,1Y,3Y", True),
    ],
)
def test_spot_rates_are_turned_into_par_yields(header, continuous):
    lines = [header, *(f"1,{t},2%,6%" for t in range(5))]
    found = only_test(product([BONDS | {"term": 4}]), *MAN, scenario_file(lines), "--explain")
    short, long = np.expm1([0.02, 0.06]) if continuous else (0.02, 0.06)
    prices = (1 + np.array([short, (short + long) / 2, long, long])) ** -np.arange(1, 5)
    coupon = found["explained"]["years"][0]["class_1_rate"]
    assert coupon * prices.sum() + prices[-1] == pytest.approx(1, abs=1e-12)


def test_a_title_about_something_else_converts_nothing_and_mixed_kinds_are_refused():
    assert result_of(["Rates with a zero floor", *LONG]) == result_of(LONG)
    assert "Keep one kind" in refused(headed("scenario,year,1Y,spot_10Y,equity"))
    assert "Keep one kind" in refused(["Par yields from spot rates", *LONG])


def test_yields_in_another_currency_are_refused_until_a_curve_column_says_otherwise():
    assert "add a `curve` column with USD" in refused(["新臺幣利率情境", *LONG])
    assert result_of(["新臺幣利率情境", f"curve,{LONG[0]}", *(f"USD,{line}" for line in LONG[1:])]) == result_of(LONG)


def test_bare_figures_far_below_the_others_are_refused_until_their_unit_is_given():
    def lines(sign):
        return ["scenario,year,10Y", *(f"{n},{t},{0.03 if n == 3 else 3}{sign}" for n, t, *_ in rows(5))]

    found = result_of(lines(""), *advised(refused(lines(""))))
    assert found["cte65"] == pytest.approx(result_of(lines("%"))["cte65"])


def test_steps_that_may_be_months_bar_a_pass_until_they_are_said_to_be_years():
    arguments = ("cashflow", product(), scenario_file([LONG[0], *(f"1,{t},3%,4%," for t in range(61))]))
    said = run(*arguments).stderr
    assert "If they are months" not in run(*arguments, *advised(said[said.index("If they are months") :])).stderr


@pytest.mark.parametrize("prefix", ["", "S", "情境"])
@pytest.mark.parametrize("extras", [["best estimate", "up"], numbers(1, 7, "NY")])
def test_named_scenarios_do_not_count_wherever_they_stand(prefix, extras):
    main = numbers(1, 12, prefix)
    right = result_of(named(*main))
    for names, options in (([*main, *extras], ()), ([*extras, *main], ()), ([*extras, *main], ("--count=12",))):
        found = result_of(named(*names), *options)
        assert (found["cte65"], found["scenarios"]) == (right["cte65"], right["scenarios"])
        assert column(found["others"], "name") == extras
    too_many = refused(named(*main, *extras), "--count=13")
    assert result_of(named(*main, *extras), *advised(too_many))["cte65"] == right["cte65"]


def test_scenarios_that_all_have_names_all_count():
    assert len(result_of(named("up", "down", "flat"))["scenarios"]) == 3


@pytest.mark.parametrize(("last", "options"), [(20, ()), (20, ("--count=20",)), (22, ("--count=20",))])
def test_a_scenario_numbered_zero_that_may_be_a_best_estimate_is_refused(last, options):
    assert "give it a name like `best estimate`" in refused(named(*numbers(0, last)), *options)
    renamed = result_of(named("best estimate", *numbers(1, last)), *options)
    assert renamed["cte65"] == result_of(named(*numbers(1, 20)))["cte65"]


def test_a_set_may_be_numbered_from_zero():
    assert len(result_of(named(*numbers(0, 19)))["scenarios"]) == 20
    assert len(result_of(named(*numbers(0, 99)), "--count=20")["scenarios"]) == 20
    lines = named(*numbers(0, 20))
    assert len(result_of(lines, *advised(refused(lines)))["scenarios"]) == 21


def test_a_few_more_than_a_thousand_need_a_count():
    lines = named(*numbers(1, 1008))
    assert len(result_of(lines, *advised(refused(lines)))["scenarios"]) == 1000
    assert len(result_of(lines, "--count=1008")["scenarios"]) == 1008


def test_a_count_is_refused_where_the_first_scenarios_are_not_the_lowest_in_number():
    assert "Sort the file" in refused(named("1", "10", "2"), "--count=2")
    assert column(result_of(named("1", "2", "10"), "--count=2")["scenarios"], "name") == ["1", "2"]
