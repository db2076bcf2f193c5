import json
import re
from pathlib import Path

import pytest
from support import SAMPLES, as_csv, as_json, column, edition_file, refusal, run, screen, spec_file, write

from rate_cli import rate_table, to_dict
from rate_cli.api.tables import rate_history
from rate_cli.rates.edition_loading import load_editions
from rate_cli.reporting.wording.findings import edition_caveats
from rate_cli.reporting.wording.words import Words

# Basis points for PPP >= 6. A star marks a rate that a source states.
LOW = {"TWD": "75* 100* 125* 150*", "USD": "100* 125* 150* 175*"}
REPORTED = {
    "2019": {"TWD": "125 150 175 200", "USD": "175* 200 225 250*"},
    "2020H1": {"TWD": "100* 125* 150* 175*", "USD": "150* 175 200 225*"},
    "2020H2": LOW,
    "2021": LOW,
    "2022": LOW,
    "2023": {
        "TWD": "100 125 150 175*",
        "USD": "150* 175 200 225*",
        "AUD": "200 225 250 275",
        "EUR": "25 50 75 100*",
        "CNY": "100 125 150 175",
    },
    "2024": {
        "TWD": "125* 150 175 200*",
        "USD": "225* 225 250 250*",
        "AUD": "250 275 300 325*",
        "EUR": "125 150 175 200*",
        "CNY": "100 125 150 175",
    },
}
MARKET = ["--currency", "USD", SAMPLES / "usd_yields.csv", SAMPLES / "usd_cpi.csv"]
ALL_SET = [f"--set={name}=3%" for name in ("r6", "r10", "r20", "r20_plus", "x", "y")]
CAVEAT = "rates of 2024 are reported"


def own(year, more="", file="own.yaml"):
    return write(file, edition_file(year, "USD", "3%, 3%, 3%, 3%", file).read_text() + more + "\n")


def usd(*options):
    return as_json("table", "--currency", "USD", *options)


@pytest.mark.parametrize("name", REPORTED)
def test_the_reported_rates(name):
    tables = as_json("table", "--year", name)["tables"]
    found = {
        table["currency"]: " ".join(
            f"{rate * 10_000:.0f}{'*' * stated}"
            for rate, stated in zip(table["published"]["ppp_6_plus"], table["stated"], strict=True)
        )
        for table in tables
    }
    assert found == REPORTED[name]
    start = "2020-07-01" if name == "2020H2" else f"{name[:4]}-01-01"
    assert {(t["year"], t["status"], t["from"], t["formula"]) for t in tables} == {
        (int(name[:4]), "reported", start, None)
    }


def test_the_status_of_other_years():
    assert (usd()["status"], usd()["from"]) == ("published", "2025-01-01")
    assert usd("--year", 2027, *ALL_SET)["status"] is None
    assert "no AUD edition for 2021" in refusal("duration", spec_file(currency="AUD"), "--year", 2021)


@pytest.mark.parametrize(
    "command",
    [
        ["table", "--explain"],
        ["table", "--currency", "USD", "--explain", *ALL_SET],
        ["benchmarks", *MARKET, "--since", 2020, "--explain"],
        ["duration", "spec.yaml", "--explain"],
        ["reserve", "spec.yaml", "--age", 35],
        ["check", "spec.yaml"],
        ["simulate", "spec.yaml", "--age", 35, "--sex", "male", "--paths", 20, "--model=whole_life_2015"],
    ],
)
def test_every_result_says_that_it_rests_on_a_reported_edition(command):
    spec_file()
    shown = run(*command, "--year", 2024)
    assert CAVEAT in shown.stderr
    assert command[0] == "simulate" or not re.search("published|binding", shown.stdout + shown.stderr, re.IGNORECASE)
    assert CAVEAT in run(*command, "--year", 2024, "--format", "json").stderr
    assert "reported" not in run(*command).stderr


def test_the_outlook_says_so_and_holds_nothing():
    shown = run("outlook", *MARKET, "--as-of", "2023-03-31", "--paths", 20, "--format", "json")
    assert (json.loads(shown.stdout)["status"], json.loads(shown.stdout)["previous"]) == ("reported", None)
    assert CAVEAT in shown.stderr
    assert "2023 is only reported" in shown.stderr


def test_the_warning_and_the_packs_sentence_are_one():
    table = rate_table("TWD", "2020H1")
    assert list(table.warnings) == edition_caveats([table.edition], Words("en"))
    assert table.edition.label == "2020H1 reported edition"


def test_a_reported_edition_gives_the_formula_nothing():
    assert usd()["previous"] is None
    table = usd("--year", 2024, *ALL_SET)
    assert table["formula"]["ppp_6_plus"] == [0.0275] * 4
    assert table["origins"] == dict.fromkeys(("alpha", "cap"), "2025 edition, as none is known for 2024")
    assert usd("--edition", own(2024))["previous"] == [0.03] * 4


@pytest.mark.parametrize(
    ("year", "start"),
    [("109H1", "01"), ("109h2", "07"), ("民國109年下半年", "07"), ("2020-06-30", "01"), ("109/07/01", "07")],
)
def test_the_halves_of_2020(year, start):
    assert usd("--year", year)["from"] == f"2020-{start}-01"


def test_plain_2020_is_refused_where_one_table_is_needed():
    for command in (["table"], ["duration", spec_file()], ["reserve", "spec.yaml"]):
        assert "--year 2020H1 or --year 2020H2" in refusal(*command, "--year", 2020)
    first, second = (as_json("benchmarks", *MARKET, "--year", year) for year in (2020, "2020H2"))
    assert (first["from"], second["from"], first["formula"]) == ("2020-01-01", "2020-07-01", second["formula"])
    assert usd("--year", 2020, *ALL_SET)["from"] == "2020-01-01"


@pytest.mark.parametrize(
    ("year", "start", "labels"),
    [
        (2020, None, ["2020 edition (own.yaml)"]),
        (2020, "2020-01-01", ["2020H1 edition (own.yaml)", "2020H2 reported edition"]),
        (2020, "109/07/01", ["2020H1 reported edition", "2020H2 edition (own.yaml)"]),
        (2021, "2021-10-01", ["2021-01-01 reported edition", "2021-10-01 edition (own.yaml)"]),
        (2026, "2026-07-01", ["2026H2 edition (own.yaml)"]),
    ],
)
def test_what_a_users_edition_covers(year, start, labels):
    known = load_editions([own(year, f"from: {start}" if start else "")])
    editions = known.of_year(year, "USD")
    assert [edition.label for edition in editions] == labels
    assert [known.find(known.resolve(edition.name), "USD") for edition in editions] == editions
    assert known.of_year(year, "TWD") == load_editions().of_year(year, "TWD")


def test_the_default_is_the_newest_and_no_edition_reaches_back():
    assert usd("--edition", own(2025, "from: 2025-07-01"))["from"] == "2025-07-01"
    late = own(2026, "from: 2026-07-01")
    assert "2026 before 2026-07-01" in refusal("duration", spec_file(), "--edition", late, "--year", "2026H1")


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("from: 2022-01-01", "not in 2021"),
        ("from: July", "not one clear day"),
        ("uplift: {short_term: 5%, other: 0%}", "out of range"),
        ("uplift: {short_term: 0.5%}", "'other' is missing"),
        ("    reported: {ppp_6_plus: [1%, 1%, 1%, 1%]}", "has no `published`"),
    ],
)
def test_bad_editions(more, message):
    assert message in refusal("table", "--edition", own(2021, more))


def test_each_edition_has_its_own_uplift_limits():
    path = spec_file(specified_protection=True, term=20, pricing_rate="4%")

    def rate(*options):
        return as_json("duration", path, *options)["results"][0]["rates"][0]["rate"]

    assert (rate(), rate("--year", 2024)) == (0.03, 0.0275)
    assert "allows no more than 0.25%" in screen("duration", path, "--year", 2024)
    assert rate("--edition", own(2026)) == 0.035
    assert rate("--edition", own(2026, "uplift: {short_term: 0.1%, other: 0%}")) == 0.031


def test_the_history():
    found = as_json("table", "--currency", "USD", "--history")
    assert column(found["editions"], "edition") == [*REPORTED, "2025"]
    assert found == to_dict(rate_history("USD"))
    assert len(as_csv("table", "--currency", "CNY", "--history")) == 3 * 8
    assert "2020H1 2020-01-01 reported 1.50% 1.75%~" in screen("table", "--history")
    assert "Leave out --year" in refusal("table", "--history", "--year", 2021)


def test_charts_tell_reported_from_published():
    assert "by edition" in screen("table", "--plot", "history.svg")
    assert "reported, by inference" in Path("history.svg").read_text(encoding="utf-8")
    run("benchmarks", *MARKET, "--year", 2024, "--plot", "rates.svg")
    assert re.findall(">(published|reported)<", Path("rates.svg").read_text(encoding="utf-8")) == ["reported"]
