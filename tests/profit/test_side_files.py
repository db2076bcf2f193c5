"""The files beside a profit test are used for what they say, or refused. All figures are made up."""

import math

import pytest
from support import DEATH, MATURITY, advised, as_json, refusal, run, screen, spec_file, write
from workbook_support import assert_same_figures, figures, recalculated, report

MAN = ("--age=40", "--sex=male")
EXPENSES = [{"per": "premium", "amount": ["60%", "5%"]}]


def product(file="spec.yaml", **changes):
    terms = {"term": 4, "ppp": 4, "sum_assured": 100_000, "premium": {"loading": "20%"}, "expenses": EXPENSES}
    return spec_file(file, **terms | {"benefits": [DEATH, MATURITY]} | changes)


def command(*more):
    return ("profit", product(), *MAN, "--earned-rate=3%", *more)


def result(*more):
    return as_json(*command(*more))["cells"][0]


def spots(lines, *more):
    points = as_json(*command("--curve", write("c.csv", lines), *more))["assumptions"]["curve"]
    return {point["tenor"]: point["spot_rate"] for point in points}


@pytest.mark.parametrize(
    "lines",
    [
        ["tenor,TWD spot rate", "1,2%", "5,2%"],
        ["TWD government bonds", "tenor,rate", "1,2%", "5,2%"],
        ["currency,tenor,rate", "JPY,1,2%", "JPY,5,2%"],
        ["currency,tenor,rate", "USD,1,2%", "TWD,5,2%"],
        ["date,TW1YT=RR,TW5YT=RR", "2025-12-31,2,2"],
    ],
)
def test_a_curve_in_another_currency_is_refused(lines):
    assert "USD" in refusal(*command("--curve", write("c.csv", lines)))
    assert spots(["TWD government bonds", "tenor,USD spot rate", "1,2%", "5,2%"]) == {1: 0.02, 5: 0.02}


@pytest.mark.parametrize(("header", "coupons"), [("par yield", 1), ("par yield (bond-equivalent)", 2)])
def test_each_par_bond_is_worth_par_on_the_converted_curve(header, coupons):
    found = spots([f"tenor,{header}", "1,2%", "3,3%", "5,5%"])
    for term, par in ((1, 0.02), (2, 0.025), (3, 0.03), (5, 0.05)):
        factors = [(1 + rate) ** -tenor for tenor, rate in found.items() if tenor <= term]
        assert par / coupons * sum(factors) + factors[-1] == pytest.approx(1, abs=1e-12)
    assert "converted from par yields" in screen(*command("--curve=c.csv"))


def test_continuous_rates_are_converted():
    assert spots(["tenor,spot (continuously compounded)", "5,3%"]) == pytest.approx({5: math.expm1(0.03)})


def test_a_file_that_speaks_of_par_yields_and_spot_rates_must_say_which_it_holds():
    lines = ["Bootstrapped from par yields", "tenor,spot rate", "1,2%", "5,4%"]
    message = refusal(*command("--curve", write("c.csv", lines)))
    assert spots(lines, *advised(message)) == {1: 0.02, 5: 0.04}
    assert spots([lines[0], "tenor,par yield", *lines[2:]])[5] > 0.04


def test_par_yields_that_no_spot_rates_fit():
    assert "no spot rate fits" in refusal(*command("--curve", write("c.csv", ["tenor,par yield", "29,1%", "30,9%"])))


@pytest.mark.parametrize("lines", [["t,lapse,mort_AE", "1+,3%,150%"], ["t,mort_AE", "1+,150%"]])
def test_figures_under_an_unknown_header_are_refused(lines):
    actual = ("--actual", write("a.csv", lines))
    message = refusal(*command(*actual))
    assert "mortality_ratio, morbidity_ratio" in message
    assert result(*actual, "--column=mortality_ratio=mort_AE") == result("--mortality-ratio=150%")


def test_a_further_column_may_be_left_unread_and_words_bar_nothing():
    actual = write("a.csv", ["t,lapse,exposure,source", "1+,9%,1200,study"])
    assert result("--actual", actual, "--column=none=exposure") == result("--lapse=9%")


@pytest.mark.parametrize("item", ["mortality_ratio", "expense_ratio", "earned_rate"])
@pytest.mark.parametrize("rows", [["1,9%", "2+,0"], ["1,0", "2+,9%"], ["1+,0"]])
def test_a_bare_zero_may_stand_for_no_value(item, rows):
    assert "may stand for no value" in refusal(*command("--actual", write("a.csv", [f"t,{item}", *rows])))


def test_a_cleared_cell_is_as_priced_and_a_true_zero_is_used():
    def expenses(cell):
        years = result("--actual", write("a.csv", ["t,expense_ratio", "1,100%", f"2+,{cell}"]))["years"]
        return years[1]["expenses"]

    assert (expenses(""), expenses("0%")) == (result()["years"][1]["expenses"], 0)


def test_there_is_no_pass_where_nobody_dies():
    gate = command("--curve=4%", "--check", "--actual")
    assert "nobody dies" in run(*gate, write("a.csv", ["t,mortality_ratio", "1,90%", "2+,0%"]), code=2).stderr
    run(*gate, write("a.csv", ["t,mortality_ratio", "1+,90%"]))


@pytest.mark.parametrize(
    ("key", "other", "own"),
    [("product", "Q", "P"), ("性別", "女", "男"), ("issue_age", 30, 40), ("ppp", 6, 4), ("currency", "TWD", "USD")],
)
def test_experience_that_is_for_something_else_is_refused(key, other, own):
    def actual(value):
        return "--actual", write("a.csv", [f"{key},t,lapse", f"{value},1+,9%"])

    message = refusal(*command(*actual(other)))
    assert result(*actual(other), *advised(message)) == result(*actual(own)) == result("--lapse=9%")


def test_experience_for_one_sex_is_not_used_for_both():
    actual = write("a.csv", ["sex,t,lapse", "male,1+,9%"])
    assert "male, female" in refusal("profit", product(), "--earned-rate=3%", "--actual", actual)


def test_the_file_may_give_the_earned_rate():
    actual = ("--actual", write("a.csv", ["t,earned_rate", "1-4,3%"]))
    assert as_json("profit", product(), *MAN, *actual)["cells"][0] == result()
    assert "Profit test" in figures(report(product(), *actual)).sheetnames
    write("a.csv", ["t,earned_rate", "1-3,3%"])
    assert "none for policy year 4" in refusal("profit", product(), *MAN, *actual)
    assert "none for policy year 4" in refusal("report", product(), *actual, "--output=pack.html")


def test_with_no_rate_given_each_year_is_discounted_at_its_earned_rate():
    actual = ("--actual", write("a.csv", ["t,earned_rate", "1,1%", "2+,5%"]))
    found = as_json("profit", product(), *MAN, *actual)
    (cell,) = found["cells"]
    assert found["assumptions"]["discount_rate"] is None
    assert cell["npv"] == pytest.approx(sum(y["signature"] / 1.01 / 1.05 ** (y["t"] - 1) for y in cell["years"]))
    pack = report(product(expenses=[*EXPENSES, {"per": "policy", "amount": 90, "at_issue": True}]), *actual)
    assert_same_figures(figures(pack), recalculated(pack))
    assert "in place of --earned-rate" in run(*command(*actual, "--discount-rate=8%")).stderr


def test_an_option_with_nothing_to_act_on_is_refused():
    assert "no effect" in refusal(*command("--morbidity-ratio=120%"))
    assert "no effect" in refusal(*command("--lapse=5%", "--actual", write("a.csv", ["t,lapse", "1-4,9%"])))
    bare = product("bare.yaml", name="Bare", expenses=[])
    options = ("--earned-rate=3%", "--expense-ratio=120%")
    assert "no effect" in refusal("profit", bare, *options)
    assert "no effect" in refusal("report", bare, *options, "--output=pack.html")
    run("report", bare, product(), *options, "--output=pack.html")


RESERVES = [24_000, 48_000, 73_000]


def reserves(*head, per=100_000, lead=""):
    rows = (f"{lead}{t},{reserve * per / 100_000:g}" for t, reserve in enumerate(RESERVES, 1))
    return "--reserve", write("r.csv", [*head, *rows])


@pytest.mark.parametrize("per", [1000, 10_000, 1_000_000])
def test_reserves_for_another_sum_assured_must_state_it(per):
    assert "`Per 10000 sum assured`" in refusal(*command(*reserves("t,reserve", per=per)))
    stated = result(*reserves(f"Per {per} sum assured", "t,reserve", per=per))
    assert [year["reserve"] for year in stated["years"]] == pytest.approx([*RESERVES, 0])


def test_reserves_that_state_their_sum_assured_may_be_of_any_size():
    assert "times the policy values" in run(*command(*reserves("Per 100000 sum assured", "t,reserve", per=1000))).stderr


@pytest.mark.parametrize(("key", "other", "own"), [("product", "Q", "P"), ("sum_assured", 50_000, 100_000)])
def test_reserves_that_are_for_something_else_are_refused(key, other, own):
    header, right = f"{key},t,reserve", result("--reserve=24000,48000,73000")
    message = refusal(*command(*reserves(header, lead=f"{other},")))
    assert result("--reserve=r.csv", *advised(message)) == result(*reserves(header, lead=f"{own},")) == right


def mixed(lines):
    return "profit", product(), "--earned-rate=3%", "--mix", write("mix.csv", lines)


@pytest.mark.parametrize(("key", "other"), [("product", "Q1"), ("currency", "TWD")])
def test_a_mix_for_something_else_is_refused(key, other):
    mix = mixed([f"{key},sex,age,weight", f"{other},male,40,1"])
    assert as_json(*mix, *advised(refusal(*mix)))["cells"][0]["npv"] == result()["npv"]


def test_unknown_figures_in_a_mix_may_be_its_sums_assured():
    mix = mixed(["sex,age,weight,SA", "male,40,1,50000"])
    assert "may have sum_assured" in refusal(*mix)
    for setting, assured in (("sum_assured=SA", 50_000), ("none=SA", 100_000), ("sum_assured=none", 100_000)):
        assert as_json(*mix, "--column", setting)["cells"][0]["sum_assured"] == assured
