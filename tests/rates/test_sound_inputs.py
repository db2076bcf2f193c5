"""A table rests on whole samples and on every option that it is given, or the run stops. All data is made up."""

from datetime import date, timedelta
from math import sin
from pathlib import Path

import pytest
from support import SAMPLES, advised, as_json, edition_file, refusal, run, write

from rate_cli import compute_benchmarks

USD = ["benchmarks", "--currency=USD", "--year=2025"]
YIELDS = [f"--set={name}=4%" for name in ("gb5", "gb7", "gb10", "gb20")]
FOR_B = [*USD, *YIELDS, "--set=cpi=2%"]
FOR_GB10 = [*USD, "--set=w_i=1", *(option for option in YIELDS if "gb10" not in option)]
FOR_CPI = [*USD, *YIELDS, "--set=b=2%", "--set=x=5%"]
SAMPLE = ["--currency=USD", SAMPLES / "usd_yields.csv", SAMPLES / "usd_cpi.csv"]
WEEKDAYS = [day for n in range(366) if (day := date(2023, 7, 1) + timedelta(n)).weekday() < 5]


def short_rates(months, name="short.csv", changes=None):
    """They end in June 2024. `changes` has cells by their month."""
    indices = range(2024 * 12 + 6 - months, 2024 * 12 + 6)
    cells = {f"{i // 12}-{i % 12 + 1:02d}": round(3 + sin(i), 2) for i in indices} | (changes or {})
    return write(name, ["month,short", *(f"{month},{cell}" for month, cell in cells.items())])


def daily(days, value=lambda day: 4):
    return write("daily.csv", ["date,10Y", *(f"{day},{value(day)}" for day in days)])


def inputs(*arguments):
    return as_json(*arguments)["inputs"]


def test_b_is_not_fitted_to_a_few_years():
    message = refusal(*FOR_B, short_rates(17))
    assert "only 17 months" in message
    assert "only 17 months" in refusal(*FOR_B, "short.csv", "--fit-from=1990")
    assert "--set b=" in message
    assert inputs(*FOR_B, "short.csv", "--set=b=2%")["b"] == 0.02
    assert inputs(*FOR_B, "short.csv", "--fill")["b"] == 0.0209
    assert "only 60 months" in run(*FOR_B, short_rates(60)).stderr
    assert not run(*FOR_B, short_rates(120)).stderr


def test_a_short_sample_that_the_user_chooses_is_fitted():
    assert "only 18 months" in run(*FOR_B, short_rates(200), "--fit-from=2023").stderr


def test_a_zero_that_stands_for_no_value_does_not_feed_b():
    zero, blank = short_rates(200, "zero.csv", {"2015-03": "0.00"}), short_rates(200, "blank.csv", {"2015-03": ""})
    assert inputs(*FOR_B, zero)["b"] == inputs(*FOR_B, blank)["b"]
    assert "is zero on 2015-03-01" in run(*FOR_B, zero).stderr
    assert "no value for 2015-03" in run(*FOR_B, blank).stderr


def test_a_rate_that_drifts_to_zero_feeds_b():
    path = {"2015-02": 0.05, "2015-03": 0, "2015-04": 0.05}
    assert (
        as_json(*FOR_B, short_rates(200, changes=path))["vasicek"]
        != (as_json(*FOR_B, short_rates(200, changes=path | {"2015-03": ""}))["vasicek"])
    )


@pytest.mark.parametrize(
    ("kept", "words"),
    [
        (lambda day: day.month != 10 or day.day < 5, "only 3 in 2023-10"),
        (lambda day: day < date(2024, 6, 5), "stops on 2024-06-04"),
        (lambda day: day > date(2023, 7, 16), "starts on 2023-07-17"),
    ],
)
def test_daily_yields_that_lack_much_of_a_month_are_refused(kept, words):
    file = daily(filter(kept, WEEKDAYS))
    assert words in refusal(*FOR_GB10, file)
    rest = write("rest.csv", ["date,10Y", *(f"{day},4" for day in WEEKDAYS if not kept(day))])
    assert inputs(*FOR_GB10, file, rest)["r10"] == 0.04


def test_a_bond_that_is_not_quoted_every_day_is_averaged():
    assert "not quoted every day" in run(*FOR_GB10, daily(day for day in WEEKDAYS if day.weekday() < 2)).stderr


def test_zeros_among_low_yields_are_refused():
    assert "is zero on 2023-10-10" in refusal(*FOR_GB10, daily(WEEKDAYS, lambda day: 0.5 * (day != date(2023, 10, 10))))
    cleared = daily(WEEKDAYS, lambda day: "" if day == date(2023, 10, 10) else 0.5)
    assert inputs(*FOR_GB10, cleared)["r10"] == 0.005
    assert "gb10 is zero from" in refusal(*FOR_GB10, daily(WEEKDAYS, lambda day: 0))


def test_inflation_that_ends_in_zeros_is_refused():
    def rates(last):
        return write("cpi.csv", ["year,inflation", *(f"{y},{2 if y < 2021 else last}" for y in range(1990, 2024))])

    assert "inflation is zero from 2021" in refusal(*FOR_CPI, rates(0))
    assert inputs(*FOR_CPI, rates(""))["cpi"] == 0.02


def test_one_month_does_not_stand_for_a_years_inflation():
    months = [f"{y}-{m:02d},2" for y in range(1990, 2023) for m in range(1, 13)]
    file = write("cpi.csv", ["month,inflation", *months, "2023-01,8"])
    assert inputs(*FOR_CPI, file)["cpi"] == 0.02
    assert "it lacks 2023" in run(*FOR_CPI, file).stderr


@pytest.mark.parametrize(
    ("command", "idle"),
    [
        (["table", "--currency=USD", "--set=y=2%"], "--set=b=3%"),
        (["table", "--currency=USD", "--cap=3%,3%,3%,3%"], "--set=corporate=5%"),
        (["table", "--currency=USD", "--year=2024"], "--alpha=0,0,0,0"),
        (["benchmarks", *SAMPLE, "--set=w_i=1"], "--set=x=3%"),
        (["benchmarks", *SAMPLE, "--set=b=2%"], "--fit-from=2000"),
        (["benchmarks", *SAMPLE], f"--series=inflation={SAMPLES / 'economy.csv'}:inflation"),
        (["outlook", *SAMPLE, "--paths=5", "--set=y=2%"], "--set=cpi=2%"),
    ],
)
def test_an_option_that_changes_nothing_is_refused(command, idle):
    message = refusal(*command, idle)
    assert "it has no effect" in message
    assert idle.partition("=")[0] in message
    run(*command)


def test_benchmarks_refuses_an_edition_that_it_does_not_use():
    command = ["benchmarks", *SAMPLE, "--edition", edition_file(2022, "USD", "1%, 1%, 1%, 1%")]
    message = refusal(*command)
    assert "add --year 2022" in message
    assert as_json(*command, "--year=2022")["published"]["ppp_6_plus"] == [0.01] * 4
    run(*command, "--year=2023")  # It is the table to hold against.
    run(*command, "--since=2022")


def test_outlook_refuses_an_edition_that_it_does_not_use():
    command = ["outlook", *SAMPLE, "--paths=5", "--as-of=2024-12-31", "--edition"]
    assert "Leave it out" in refusal(*command, edition_file(2025, "TWD", "1%, 1%, 1%, 1%"))
    command.append(edition_file(2025, "USD", "1%, 1%, 1%, 1%"))
    assert as_json(*command, *advised(refusal(*command)))["previous"] == [0.01] * 4


def test_a_page_does_not_quote_a_file_that_has_no_table():
    folder = Path("data")
    folder.mkdir()
    write("data/notes.csv", ["when,what", "1871-01-01,5"])
    warnings = compute_benchmarks("USD", 2025, [*SAMPLE[1:], folder]).warnings
    assert any("1871" in warning for warning in warnings)
    assert not any("1871" in warning.for_files for warning in warnings)
