"""An option that would change nothing is refused, and so is one that is given twice."""

import shlex
from importlib import import_module
from pathlib import Path

import pytest
from support import SAMPLES, WHOLE_LIFE, as_json, refusal, run, write

from rate_cli.cli import option_effects
from rate_cli.cli.app import _NAMES
from rate_cli.cli.parameters import options_of

MAN = "--age 40 --sex male --ppp 20"
PROFIT = f"profit SPEC {MAN} --earned-rate 4%"
BOOK = "--project PROJECT --as-of 2026-11-30"


def words(command):
    files = {
        "SPEC": WHOLE_LIFE,
        "PROJECT": SAMPLES / "company" / "ratecli.yaml",
        "LEDGER": SAMPLES / "pension_ledger.csv",
    }
    return [files.get(word, word) for word in shlex.split(command)]


@pytest.mark.parametrize(
    ("command", "idle"),
    [
        ("duration SPEC", "--later-lapses 5%"),
        ("duration SPEC", "--issue-year 2020"),
        ("duration SPEC", "--units percent"),
        ("duration SPEC", "--check"),
        (f"reserve SPEC {MAN}", "--tolerance 1"),
        (f"reserve SPEC {MAN} --rate 2%", "--year 2024"),
        (f"illustrate SPEC {MAN}", "--sheet Rates"),
        (PROFIT, "--year 2024"),
        (PROFIT, "--risk-adjustment 2%"),
        (PROFIT, "--encoding cp950"),
        (f"surplus SPEC {MAN} --earned-rate 5%", "--offset"),
        (f"surplus SPEC {MAN} --earned-rate 5%", "--base sum_assured"),
        (f"value {BOOK}", "--d3-rate 2021=1%"),
        (f"review {BOOK}", "--lang en"),
        ("report SPEC --output pack.html", "--seed 0"),
        ("report SPEC --output pack.html", "--count 100"),
        ("pension value LEDGER", "--by-month"),
        ("new whole_life", "--force"),
    ],
)
def test_an_idle_option_is_refused_and_the_run_goes_without_it(command, idle):
    assert f"{idle.split()[0]}: it has no effect" in refusal(*words(f"{command} {idle}"))
    run(*words(command))


def test_the_year_counts_once_the_reserve_is_statutory():
    by_year = [
        as_json(*words(f"{PROFIT} --discount-rate 8% --reserve statutory --year {year}")) for year in (2023, 2025)
    ]
    assert by_year[0]["overall"]["npv"] != by_year[1]["overall"]["npv"]


@pytest.mark.parametrize(
    "repeat", ["--age 30", "--sex female", "--format csv --format json", "-o a.csv --output b.csv"]
)
def test_a_second_value_is_refused(repeat):
    assert "takes one value" in refusal(*words(f"reserve SPEC {MAN} {repeat}"))


def test_the_same_value_twice_is_taken():
    assert as_json(*words(f"reserve SPEC {MAN} --age 40")) == as_json(*words(f"reserve SPEC {MAN}"))


def test_every_rule_names_real_commands_and_options():
    modules = {name: import_module(f"rate_cli.cli.commands.{name}") for name in _NAMES}
    commands = {
        name: {
            option.name
            for function in (getattr(module, "SUBCOMMANDS", None) or {name: module.command}).values()
            for option in options_of(function)
        }
        for name, module in modules.items()
    }
    for rule in (*option_effects._NEEDS_ONE_OF, *option_effects._IS_OVERRULED_BY):
        taken = set().union(*(commands[name] for name in rule.commands.split() or commands))
        assert {*rule.flags.split(), *(other.split()[0] for other in rule.others)} - {"--where"} <= taken, rule


@pytest.mark.parametrize(
    "idle",
    ["--column tenor=Years", "--units sum_assured=thousands", "--units thousands", "--code lapse=L", "--sheet A"],
)
def test_an_option_about_something_that_no_file_has_is_refused(idle):
    experience = write("e.csv", ["year,expected_lapse,actual_lapse", "1,5%,6%"])
    assert "it has no effect" in refusal("dv", experience, *idle.split(), "-o", "out.csv")
    assert not Path("out.csv").exists()
