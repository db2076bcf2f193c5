"""`--curve` reads a curve as it is published, or refuses it."""

import pytest
from support import ROOT, advised, as_json, refusal, run, screen, spec_file, write

FILES = ROOT / "tests" / "files" / "small"
PROFIT = ["profit", FILES / "spec.yaml", "--age=40", "--sex=male", "--ppp=20", "--earned-rate=4%", "--curve"]
TENORS, RATES = [1, 2, 3, 5, 10], [3.0, 3.1, 3.2, 3.4, 3.8]
CURVE = pytest.approx(dict(zip(TENORS, (rate / 100 for rate in RATES), strict=True)))
ACROSS, OTHER = ",".join(map(str, RATES)), "2,2,2,2,2"


def points(*arguments):
    return {point["tenor"]: point["spot_rate"] for point in as_json(*PROFIT, *arguments)["assumptions"]["curve"]}


def down(header, row):
    return [header, *(row.format(t=t, r=r) for t, r in zip(TENORS, RATES, strict=True))]


@pytest.mark.parametrize(
    "name",
    ["tenor-unit/years", "tenor-unit/months", "curve-layouts/across", "curve-layouts/notes", "curve-layouts/unnamed"],
)
def test_one_curve_in_five_layouts(name):
    assert as_json(*PROFIT, FILES / f"{name}.csv")["cells"][0]["csm"] == pytest.approx(9404.20, abs=0.005)
    assert "Warning: " not in run(*PROFIT, FILES / f"{name}.csv").stderr.replace("Warning: Sample has", "")


DAY = ["--curve-date=114/12/31"]
LAYOUTS = {
    "across, bare": (["年期,1,2,3,5,10", f"即期利率(%),{ACROSS}"], []),
    "across, no names": (["1Y,2Y,3Y,5Y,10Y", ACROSS], []),
    "across, in months": (["期間(月),12,24,36,60,120", f"利率,{ACROSS}"], []),
    "across, by currency": (["幣別,1年,2年,3年,5年,十年", f"新臺幣,{OTHER}", f"美元,{ACROSS}"], []),
    "dates down": (["Date,1Y,2Y,3Y,5Y,10Y,20Y", f"2025-12-30,{OTHER},2", f"2025-12-31,{ACROSS},ND"], DAY),
    "dates down, bare": (["日期,1,2,3,5,10", f"114/12/30,{OTHER}", f"114/12/31,{ACROSS}"], DAY),
    "dates across": (down("tenor,2025-11-30,2025-12-31", "{t},2,{r}"), DAY),
    "three dates across": (down("tenor,2025-10-31,2025-11-30,2025-12-31", "{t},2,2,{r}"), DAY),
    "long": ([*down("date,tenor,spot_rate", "2025-12-31,{t},{r}"), "2025-11-30,1,2"], DAY),
    "long, by name": ([*down("rating,tenor,spot_rate", "AA,{t},{r}"), "A,1,5"], ["--where=rating=AA"]),
    "beside forwards": (down("year,forward,spot", "{t},2,{r}"), []),
    "parameters first": (
        ["Curves", ",Euro,Taiwan", "UFR,3.3,3.3", *down("LLP,20,10", "{t},2,{r}")],
        ["--column=spot_rate=Taiwan"],
    ),
    "by position": (down(",a,a", "{t},2,{r}"), ["--column=spot_rate=#3"]),
    "own tenors": (["TWD,,USD,", *down("年期,利率(%),年期,利率(%)", "2{t},1.2,{t},{r}")], []),
    "wrapped": (["年期,利率(%),年期,利率(%)", "1,3.0,5,3.4", "2,3.1,10,3.8", "3,3.2,,"], []),
    "named with currencies": (down("年期,TWD Spot,USD Spot", "{t},2,{r}"), []),
    "currencies down": (["幣別,1,2,3,5,10", f"TWD,{OTHER}", f"USD,{ACROSS}"], []),
    "harmless titles": (
        ["Ultimate forward rate 3.8%", "Updated in months 3 and 9", *down("Tenor,Rate", "{t},{r}")],
        [],
    ),
    "basis points": (["tenor,spot (bp)", "1,300", "2,310", "3,320", "5,340", "10,380"], []),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name):
    lines, options = LAYOUTS[name]
    path = write("c.csv", lines)
    assert points(path, *options) == CURVE
    if options:
        assert points(path, *advised(refusal(*PROFIT, path)))


def test_months_and_days_are_not_years():
    assert max(points(FILES / "tenor-unit/months_240.csv")) == 20
    message = refusal(*PROFIT, FILES / "tenor-unit/days.csv")
    assert "do not look like years" in message
    assert "days" in message
    assert max(points(FILES / "tenor-unit/days.csv", "--units=tenor=days")) == 180 / 365
    assert "do not look like years" in refusal(*PROFIT, write("c.csv", ["tenor,rate", "6,3%", "12,3%", "24,3%"]))
    assert list(points(write("c.csv", ["tenor,rate", "1W,3%", "6M,3%", "1Y6M,3%"]))) == pytest.approx(
        [7 / 365, 0.5, 1.5]
    )


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("factors", "discount factors"),
        ("forward", "a forward rate"),
        ("zeros", "may stand for no value"),
        ("percent_header", "look like fractions"),
    ],
)
def test_what_is_not_a_spot_rate(name, cause):
    assert cause in refusal(*PROFIT, FILES / "not-spot" / f"{name}.csv")


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (down("年期,信用利差(%)", "{t},{r}"), "does not look like a spot rate"),
        (["序號,到期日,利率(%)", "1,2027/03/31,3.9", "2,2031/12/31,4"], "tenor"),
        (["期間,期間單位,利率(%)", "6,月,3.9", "2,年,4"], "not one known unit"),
        (["tenor,spot(%)", "1,0", "2,3.8"], "no value"),
    ],
)
def test_what_is_no_curve(lines, cause):
    assert cause in refusal(*PROFIT, write("c.csv", lines))


def test_a_curve_may_pass_through_zero():
    assert points(write("c.csv", ["tenor,rate", "1,-0.4%", "5,0", "10,0.4%"]))[5] == 0


def test_the_rate_after_the_last_tenor_is_shown_and_a_wild_one_warns():
    kink, smooth = (FILES / "curve-tail" / f"{name}.csv" for name in ("kink", "smooth"))
    assert "After 30 years, the forward rate is -2.13%." in screen(*PROFIT, kink)
    assert "-2.13% for the 41 years after 30" in run(*PROFIT, kink).stderr
    assert "forward rate" not in run(*PROFIT, smooth).stderr


@pytest.mark.parametrize(
    "lines",
    [
        ["Par yield curve", *down("tenor,rate", "{t},{r}")],
        down("年期,到期殖利率(%)", "{t},{r}"),
        ["observation_date,DGS1,DGS2,DGS3,DGS5,DGS10", f"2025-12-31,{ACROSS}"],
    ],
)
def test_par_yields_are_converted(lines):
    assert points(write("c.csv", lines))[10] > 0.0385
    assert "par yields are converted to spot rates" in screen(*PROFIT, "c.csv")


def test_another_currencys_curve_is_refused():
    assert "said to be in TWD" in refusal(*PROFIT, write("c.csv", down("年期,台幣即期利率(%)", "{t},{r}")))
    assert "the product is in USD" in refusal(*PROFIT, FILES / "curve-layouts/unnamed.csv", "--column=spot_rate=EUR")


def in_currency(currency, *arguments):
    command = ["profit", spec_file(currency=currency), "--age=40", "--sex=male", "--earned-rate=4%", "--curve"]
    return {point["tenor"]: point["spot_rate"] for point in as_json(*command, *arguments)["assumptions"]["curve"]}


def test_eiopas_workbook(reference):
    (path,) = (reference / "data" / "curves").glob("*.xlsx")
    taiwan = in_currency("TWD", path, "--sheet=RFR_spot_no_VA", "--column=spot_rate=Taiwan")
    assert list(taiwan) == list(range(1, 151))
    euro = in_currency("EUR", path, "--sheet=RFR_spot_no_VA", "--column=spot_rate=Euro")
    assert 0 < taiwan[1] < euro[1] < 0.05


@pytest.mark.parametrize(
    ("file", "currency", "tenors"),
    [
        ("usd/daily-treasury-rates-2023.csv", "USD", 4 + 60),
        ("usd/FRB_H15.csv", "USD", 2 + 60),
        ("eur/ecb_aaa_spot_all_tenors_pivot.csv", "EUR", 27),
    ],
)
def test_publishers_files_of_many_dates(reference, file, currency, tenors):
    """The Treasury's par yields give a spot rate at each half-yearly coupon, after those of the shorter bills."""
    assert len(in_currency(currency, reference / "data" / file, "--curve-date=2023-06-30")) == tenors
