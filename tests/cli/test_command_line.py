"""What holds for every command."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest
import typer
from rich.cells import cell_len
from support import (
    POLICY_HEADER,
    ROOT,
    SAMPLES,
    SPECS,
    TRICKY,
    WHOLE_LIFE,
    as_csv,
    as_json,
    edition_file,
    read_csv,
    refusal,
    run,
    run_process,
    spec_file,
    write,
)

import rate_cli
from rate_cli.cli.app import COMMANDS, build_app

MARKET = ["--currency", "USD", SAMPLES / "usd_yields.csv", SAMPLES / "usd_cpi.csv"]
TWD = [ROOT / "specs" / name for name in ("endowment_twd.yaml", "interest_sensitive_whole_life_twd.yaml")]
POLICY = ["--age", 35, "--sex", "male", "--ppp", 20]
RECORDS = [SAMPLES / "policies.csv", "--as-of", "2026-11-30"]
EVERY_COMMAND = [
    ["table", "--explain"],
    ["benchmarks", *MARKET, "--since", 2024, "--explain"],
    ["outlook", *MARKET, "--paths", 50],
    ["duration", *SPECS, "--experience", SAMPLES / "experience.csv", "--explain"],
    ["dv", SAMPLES / "experience.csv", "--product", WHOLE_LIFE],
    ["new"],
    ["check", *SPECS],
    ["reserve", TWD[0], *POLICY, "--explain"],
    ["persistency", *RECORDS],
    ["value", *RECORDS, "--product", *TWD],
    ["fit", SAMPLES / "economy.csv", SAMPLES / "lapses.csv"],
    ["simulate", TWD[0], *POLICY, "--paths", 50],
    ["surplus", TWD[0], *POLICY, "--share", "70%"],
    ["surplus", *TWD, "--policies", *RECORDS, "--share", "70%"],
    ["pension", "value", SAMPLES / "pension_ledger.csv"],
    ["pension", "payout", "--age", 65, "--sex", "f", "--rate", "1%", "--balance", 1000],
]


@pytest.mark.parametrize("arguments", EVERY_COMMAND, ids=lambda arguments: arguments[0])
@pytest.mark.long
def test_three_formats_and_eighty_columns(arguments):
    assert max(map(cell_len, run(*arguments).stdout.splitlines())) <= 80
    assert isinstance(as_json(*arguments), dict)
    assert all(None not in row and None not in row.values() for row in as_csv(*arguments) or [{None: 0}])


def test_a_name_stays_text_on_the_screen_and_in_json_and_csv():
    path = spec_file(name=TRICKY)
    for command in (
        ["duration", path],
        ["reserve", path, *POLICY],
        ["surplus", path, *POLICY],
        ["simulate", path, *POLICY, "--paths", 9, "--model=whole_life_2015"],
    ):
        assert TRICKY in run(*command).stdout
    assert as_json("duration", path)["results"][0]["product"] == TRICKY
    assert as_csv("duration", path)[0]["product"] == "'" + TRICKY


@pytest.mark.parametrize("name", [TRICKY, "-5", "@home", "'=quoted", "終身"])
def test_csv_files_open_in_excel_and_read_back(name):
    text = "'" + name if name[0] == "'" else name
    policies = write("p.csv", [POLICY_HEADER, f"+1,{text},2025-01-01,active,,20,M,35,20,1000"])
    options = ["--as-of=2026-06-30", "--product", spec_file(name=name)]
    run("persistency", policies, *options, "--format=csv", "--output=e.csv")
    run("value", policies, *options, "--per-policy=each.csv")
    for file in ("e.csv", "each.csv"):
        assert Path(file).read_bytes().startswith(b"\xef\xbb\xbf")
        assert read_csv(file)[0]["product"] == (name if name == "終身" else "'" + name)
    assert read_csv("each.csv")[0]["policy_id"] == "'+1"
    assert as_json("dv", "e.csv")["rows"][0]["product"] == name


def test_control_characters_never_reach_the_terminal():
    result = run("duration", spec_file(name="A\x1b[2JB"))
    assert "A\\x1b[2JB" in result.stdout
    assert "\x1b" not in refusal("duration", spec_file(kind="\x1b[2J"))


def test_a_cp950_console():
    path = spec_file(name="終身壽險 终 ✓")
    table, data, usage = (
        run_process(*words, PYTHONIOENCODING="cp950")
        for words in (["duration", path], ["duration", path, "--format=json"], ["--help"])
    )
    assert (table.returncode, usage.returncode) == (0, 0)
    assert "終身壽險" in table.stdout.decode("cp950")
    assert json.loads(data.stdout.decode("cp950"))["results"][0]["product"] == "終身壽險 终 ✓"


def test_a_failed_run_leaves_the_output_as_it_was():
    kept = write("kept.json", "old")
    for command in ("duration", "check", "reserve"):
        run(command, spec_file(pricing_rate=3), "--format=json", "--output", kept, code=2)
    assert kept.read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["kept.json", "spec.yaml"]


def test_an_input_is_never_overwritten():
    lapses = write("l.csv", ["t,lapse", *(f"{t},3%" for t in range(1, 100))])
    for target in (spec_file(lapse={"file": "l.csv"}), lapses):
        assert "also an input" in refusal("duration", "spec.yaml", "--output", target)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["duration", "absent.yaml"], "no such file"),
        (["dv", "."], "folder"),
        (["table", "-o", "t.xls"], "End the name in .xlsx"),
        (["table", "-o", "no/x"], "does not exist"),
    ],
)
def test_paths_that_do_not_work(arguments, message):
    assert message in refusal(*arguments)


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["table"], ["numpy", "pandas"]),
        (["duration", WHOLE_LIFE, "--experience", SAMPLES / "experience.csv"], ["pandas", "pyarrow", "matplotlib"]),
        (
            ["simulate", WHOLE_LIFE, *POLICY, "--paths", 9, "--model=whole_life_2015"],
            ["pandas", "scipy", "statsmodels"],
        ),
        (["value", *RECORDS, "--product", *TWD], ["pandas"]),
    ],
)
def test_heavy_libraries_load_only_where_needed(arguments, absent):
    edition = edition_file(2019, "USD", "1%, 1%, 1%, 1%")
    write("ratecli.yaml", ["format: 1", f"products: {spec_file()}", f"editions: {edition}", "tables: {OWN: q.csv}"])
    code = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from rate_cli.cli.app import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments), "--format=json"], capture_output=True, check=True
    )
    assert not set(absent) & set(done.stdout.decode().splitlines()[-1].split())


def test_help_lists_the_main_four_first_each_with_an_example():
    text = run_process("--help", PYTHONIOENCODING="utf-8", NO_COLOR="1").stdout.decode()
    names = [name for group in COMMANDS.values() for name in group]
    places = [text.index(f"ratecli {name} ") for name in names]
    assert names[:4] == ["table", "benchmarks", "duration", "dv"]
    assert places == sorted(places)


def test_version_and_completion():
    assert run_process("--version").stdout.decode().strip() == f"ratecli {rate_cli.__version__}"
    for words, expected in (("ratecli du", b"duration"), ("ratecli dv --che", b"--check")):
        done = run_process(_RATECLI_COMPLETE="complete_bash", COMP_WORDS=words, COMP_CWORD=str(words.count(" ")))
        assert done.stdout.strip() == expected


def test_every_command_takes_format_and_output():
    commands = typer.main.get_command(build_app()).commands
    for command in [*commands.pop("pension").commands.values(), *commands.values()]:
        assert {"--format", "--output", "--project", "--no-project"} <= {
            flag for parameter in command.params for flag in parameter.opts
        }


def test_public_functions_are_documented_and_give_the_commands_data():
    assert all(inspect.getdoc(getattr(rate_cli, name)) for name in rate_cli.__all__ if name != "__version__")
    results = rate_cli.compute_durations(WHOLE_LIFE)
    assert rate_cli.to_dict(results) == as_json("duration", WHOLE_LIFE)
    assert rate_cli.to_frame(results)["rate"].tolist() == [0.0175, 0.025, 0.025]
