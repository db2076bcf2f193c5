from pathlib import Path

import numpy as np
import pytest
from support import SAMPLES, as_json, column, refusal, run, screen, write

from rate_cli.rates.vasicek import fit_vasicek

WINDOW = [f"{2023 + (6 + i) // 12}-{(6 + i) % 12 + 1:02d}-15" for i in range(12)]
FIXED = ["--set", "b=2%", "--set", "cpi=2%"]
SAMPLE = ["--currency", "USD", SAMPLES / "usd_yields.csv", SAMPLES / "usd_cpi.csv"]


def curve(header="date,3M,5Y,7Y,10Y,20Y", values="5,4,4.2,4.4,4.6", days=WINDOW, name="curve.csv"):
    return write(name, [header, *(f"{day},{values}" for day in days)])


def usd(*arguments):
    return as_json("benchmarks", "--currency", "USD", *arguments)


def means(result):
    return {series["name"]: round(series["mean"] * 100, 4) for series in result["series"] if series["mean"]}


def usd_files(reference):
    names = ("DGS3MO", "DGS5", "DGS7", "DGS10", "DGS20", "CPIAUCSL")
    return [reference / "data" / "usd" / f"{name}.csv" for name in names]


def test_usd_from_fred(reference):
    result = usd("--year", 2025, "--since", 2024, *usd_files(reference))
    assert means(result) == {"short": 5.4954, "gb5": 4.3327, "gb7": 4.3315, "gb10": 4.3010, "gb20": 4.5803}
    assert round(result["inputs"]["cpi"] * 100, 4) == 2.5289
    assert [round(year["vasicek"]["b"] * 100, 4) for year in result["history"]] == [2.6496, 2.7121]
    assert [year["formula"]["ppp_6_plus"] for year in result["history"]] == [[0.0225, 0.0225, 0.025, 0.025]] * 2
    assert result["held"] == [True, True, False, False]


@pytest.mark.parametrize(("start", "b"), [("1990", 1.99), ("1994-07-01", 3.64)])
def test_b_swings_with_its_sample(reference, start, b):
    assert round(usd("--fit-from", start, *usd_files(reference))["vasicek"]["b"] * 100, 2) == b


def test_eur_from_the_ecb(reference):
    arguments = ["benchmarks", "--currency", "EUR", reference / "data/eur/ecb_aaa_spot_all_tenors_pivot.csv"]
    result = as_json(*arguments, "--set", "b=1.6%", "--set", "cpi=2.07%")
    assert means(result) == {"short": 3.6845, "gb6": 2.4509, "gb10": 2.5508, "gb20": 2.7257, "gb30": 2.6396}
    assert "--set b=" in refusal(*arguments, "--set", "cpi=2.07%")


def test_aud_from_the_rba(reference):
    files = [reference / "data/aud" / name for name in ("rba_f1_daily.csv", "rba_f2_daily.csv", "rba_g1.csv")]
    result = as_json("benchmarks", "--currency", "AUD", *files, "--set=gb6=4.01%", "--set=gb15=4.47%", "--set=b=2.86%")
    assert means(result) == {"short": 4.3054, "gb10": 4.2472}
    assert round(result["inputs"]["cpi"] * 100, 4) == 2.6827
    assert result["inputs"]["r20"] == pytest.approx(2 * 0.0447 - result["inputs"]["r10"])


def test_cny_and_twd(reference):
    spreads = [f"--set=spread{tenor}=0" for tenor in ("6", "10", "20", "20_plus")]
    cny = as_json(
        "benchmarks", "--currency=CNY", reference / "data/cny/chinabond_ytm_extract.csv", "--set=w_i=1", *spreads
    )
    assert [round(cny["inputs"][key] * 100, 4) for key in ("r6", "r10", "r20")] == [2.4133, 2.4958, 2.6644]
    files = [reference / "data/twd" / name for name in ("tpex_10y_20y_extract.csv", "dgbas_cpi_annual.xlsx")]
    twd = as_json("benchmarks", "--currency=TWD", *files, "--set=a6=0.94", "--set=x=1.64%", "--set=b=2.48%")
    figures = {figure["name"]: figure["value"] for figure in twd["figures"]}
    assert round(figures["r10"] * 100, 4) == 1.3335
    assert [round(figures[name], places) for name, places in (("cpi", 4), ("a20", 2), ("spread", 4))] == [
        0.0135,
        1.11,
        0.0014,
    ]


def test_treasury_files_join_and_a_short_june_warns(reference):
    result = run("benchmarks", "--currency", "USD", *(reference / "data/usd").glob("daily-treasury*"), *FIXED)
    assert "stops at 2024-06-25" in result.stderr


def test_the_cny_spreads():
    file = curve("date,short,gb5,gb7,gb10,gb20,hk5,hk7,hk10", "2,2,3,2.5,3,2.6,2.8,3")
    inputs = as_json("benchmarks", "--currency", "CNY", file, *FIXED)["inputs"]
    assert [inputs[key] for key in ("r6", "r10", "r20", "r20_plus")] == [0.027, 0.03, 0.036, 0.039]


def test_twd_ratios_are_averaged_day_by_day_on_common_days():
    rows = [f"{day},1,{1 + i % 2},2,1,2,2" for i, day in enumerate(WINDOW)] + ["2024-06-20,1,1.5,,,,"]
    file = write("twd.csv", ["日期,短期利率,10年期公債,二十年期公債,IRS 5Y,IRS 7Y,IRS 10Y", *rows])
    inputs = as_json("benchmarks", "--currency", "TWD", file, *FIXED)["inputs"]
    assert [inputs[key] for key in ("r6", "r10", "r20", "r20_plus")] == [0.01125, 0.015, 0.0225, 0.025]


def test_the_window_is_july_to_june():
    outside = curve(values="9,9,9,9,9", days=["2023-06-30", "2024-07-01"], name="outside.csv")
    assert usd(curve(), outside, *FIXED)["inputs"]["r10"] == 0.044


def test_a_missing_month_is_named():
    message = refusal("benchmarks", "--currency", "USD", curve(days=WINDOW[:4] + WINDOW[5:]), *FIXED)
    assert "gb5 has no value for 2023-11" in message


def test_a_missing_series_says_where_to_get_it():
    assert "gb7: DGS7, from FRED" in refusal("benchmarks", "--currency", "USD", curve("date,3M,5Y,1Y,10Y,20Y"), *FIXED)


def test_series_binds_by_hand():
    file = curve("date,3M,5Y,7Y,ten,twenty")
    assert usd(file, "--series", f"gb10={file}:ten", "--series", f"gb20={file}:#6", *FIXED)["inputs"]["r20"] == 0.046


def test_another_currencys_file_is_not_used():
    assert "holds USD series" in refusal("benchmarks", "--currency", "EUR", curve("date,DGS10", "4"), *FIXED)


def test_the_naic_cap_takes_the_lower_average():
    rows = [f"{2021 + (6 + i) // 12}-{(6 + i) % 12 + 1:02d},{3 if i < 24 else 6}" for i in range(36)]
    assert usd(curve(), write("c.csv", ["month,corporate", *rows]), *FIXED)["cap"] == [0.035, 0.035, 0.035, 0.0325]


def test_cpi_compares_a_short_year_on_shared_months():
    months = [(year, month) for year in range(1993, 2024) for month in range(1, 13) if (year, month) != (2010, 10)]
    index = write("cpi.csv", ["date,cpi_index", *(f"{y}M{m:02d},{1.02 ** (y - 1993) * (100 + m)}" for y, m in months)])
    assert usd(curve(), index, "--set", "b=2%")["inputs"]["cpi"] == pytest.approx(0.02, abs=1e-14)
    assert "2010, 2011" in run("benchmarks", "--currency", "USD", curve(), index, "--set", "b=2%").stderr


def test_a_proxy_fills_the_years_before_with_the_mean_gap():
    own = write("own.csv", ["year,inflation", *(f"{year},3" for year in range(2004, 2024))])
    proxy = write("proxy.csv", ["year,other", *(f"{year},{2 + 3 * (year < 2004)}" for year in range(1980, 2010))])
    assert "only 20 of the years" in refusal("benchmarks", "--currency", "USD", curve(), own, "--set", "b=2%")
    result = usd(curve(), own, "--series", f"inflation_proxy={proxy}", "--set", "b=2%")
    assert result["inputs"]["cpi"] == pytest.approx(0.04)


def test_a_short_proxy_that_differs_by_a_constant_restores_the_whole_fit():
    rows = [line.split(",") for line in (SAMPLES / "usd_yields.csv").read_text().splitlines()[2:]]
    late = write("late.csv", ["date,3M,5Y,7Y,10Y,20Y", *(",".join(row) for row in rows if row[0] > "2010")])
    proxy = write("proxy.csv", ["date,rate", *(f"{row[0]},{float(row[1]) + 1:.2f}" for row in rows)])
    filled = usd(late, "--series", f"short_proxy={proxy}", "--set", "cpi=2%")
    assert filled["vasicek"]["b"] == pytest.approx(as_json("benchmarks", *SAMPLE)["vasicek"]["b"], rel=1e-9)


def test_vasicek_recovers_known_parameters_and_its_error():
    random, a, b, sigma = np.random.default_rng(1), 0.6, 0.03, 0.01
    phi, fits = np.exp(-a / 12), []
    for _ in range(200):
        rates = [b]
        for shock in random.normal(0, sigma * np.sqrt((1 - phi**2) / (2 * a)), 2400):
            rates.append(b + phi * (rates[-1] - b) + shock)
        fits.append(fit_vasicek(dict(enumerate(rates)), ""))
    assert np.mean([[fit.a, fit.b, fit.sigma] for fit in fits], axis=0) == pytest.approx([a, b, sigma], rel=0.05)
    assert np.std([fit.b for fit in fits]) == pytest.approx(np.mean([fit.b_standard_error for fit in fits]), rel=0.15)


def test_a_rate_that_only_grows_has_no_mean_reversion():
    rows = [f"{2015 + i // 12}-{i % 12 + 1:02d},{1.01**i:.4f}" for i in range(120)]
    arguments = [curve("date,5Y,7Y,10Y,20Y", "4,4,4,4"), write("s.csv", ["date,short", *rows]), "--set", "cpi=2%"]
    assert "no mean reversion" in refusal("benchmarks", "--currency", "USD", *arguments)


def test_the_table_changes_just_outside_the_range_of_b():
    def table(b):
        return usd(curve(), "--set", "cpi=2%", "--set", f"b={b:.9f}")["formula"]

    low, high = usd(curve(), *FIXED)["b_range"]
    assert table(low - 1e-6) != table(low + 1e-6) == table(high - 1e-6) != table(high + 1e-6)


def test_since_shows_each_year_and_plots():
    assert "2023" in screen("benchmarks", *SAMPLE, "--since", 2023, "--plot", "chart.png")
    assert Path("chart.png").read_bytes().startswith(b"\x89PNG")


def outlook(*options):
    return as_json("outlook", *SAMPLE, "--paths", 300, *options)


def test_outlook_at_the_windows_end_is_the_final_table():
    result = outlook("--as-of", "2024-06-30")
    assert result["outcomes"] == [{"ppp_6_plus": as_json("benchmarks", *SAMPLE)["formula"]["ppp_6_plus"], "chance": 1}]


def test_outlook_is_seeded_and_its_chances_add_up():
    result = outlook()
    assert result == outlook() != outlook("--seed", 2)
    assert sum(column(result["outcomes"], "chance")) == pytest.approx(1)


def test_outlook_does_not_see_past_its_day():
    lines = (SAMPLES / "usd_yields.csv").read_text().splitlines()
    cut = write("cut.csv", [*lines[:2], *(line for line in lines[2:] if line < "2023-12-30")])
    early = as_json("outlook", "--currency", "USD", cut, SAMPLES / "usd_cpi.csv", "--paths", 300)
    assert early["buckets"] == outlook("--as-of", "2023-12-29")["buckets"]


def test_outlook_steps_and_the_hold_rule():
    days = np.arange("2022-01-03", "2023-12-30", dtype="datetime64[D]")
    arguments = [
        "outlook",
        "--currency",
        "USD",
        curve(days=days[np.is_busday(days)]),
        "--set",
        "w_i=1",
        "--cap",
        "6%,6%,6%,6%",
    ]
    # Half the weekdays are left. K = 0.925 x 4.4% = 4.07% steps at 4.125%, or at 4.375% when 4% is held.
    for options, k, rate in (([], 0.04125, 0.0425), (["--previous", "4%,4%,4%,4%"], 0.04375, 0.045)):
        bucket = as_json(*arguments, *options, "--paths", 10)["buckets"][1]
        assert bucket["step_up"] == pytest.approx({"benchmark": 2 * k / 0.925 - 0.044, "rate": rate})
        assert bucket["chances"] == [{"rate": 0.04, "chance": 1}]
