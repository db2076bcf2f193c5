"""What Windows' shells, code pages and pipes do to a run. Only the test of cmd itself needs Windows."""

import errno
import io
import json
import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
import typer
from support import (
    ROOT,
    SAMPLES,
    WHOLE_LIFE,
    as_json,
    column,
    edition_file,
    read_csv,
    refusal,
    run,
    run_process,
    spec_file,
    write,
)

import rate_cli
from rate_cli.cli.app import COMMANDS, main
from rate_cli.cli.output import until_closed
from rate_cli.cli.parameters import Reads, Writes, options_of

EXPERIENCE = SAMPLES / "experience.csv"
D3 = ["duration", WHOLE_LIFE, "--experience", EXPERIENCE]
POLICY = [WHOLE_LIFE, "--age", 35, "--sex", "male", "--ppp", 20]
PAYOUT = ["pension", "payout", "--age", 65, "--sex", "f"]
DAY = ["--as-of", "2026-11-30"]
TWD = [ROOT / "specs" / name for name in ("endowment_twd.yaml", "interest_sensitive_whole_life_twd.yaml")]


def products(*arguments):
    return column(as_json("duration", *arguments)["results"], "product")


@pytest.fixture
def folder():
    """Three specs, among files that are not specs."""
    Path("co [1]/old.yaml").mkdir(parents=True)
    for file in ("c.YAML", "a.yaml", "b.yml", "old.yaml/d.yaml"):
        spec_file(f"co [1]/{file}", name=Path(file).stem)
    for file in ("~$a.yaml", "notes.txt"):
        write(f"co [1]/{file}", "not a spec")
    write("co [1]/ratecli.yaml", "format: 1")
    write("co [1]/branch.yaml", ["format: 1", "fx: {USD: 32}"])
    edition_file(2018, "USD", "1%, 1%, 1%, 1%", "co [1]/2018.yaml")
    return "co [1]"


def test_brackets_are_part_of_a_name_and_an_output_is_never_a_pattern():
    for name in ("plan1", "plan[1]"):
        spec_file(f"{name}.yaml", name=name)
    kept = write("out1.csv", "old")
    assert run_process("duration", "plan[1].yaml", "--format", "csv", "--output", "out[1].csv").returncode == 0
    assert column(read_csv("out[1].csv"), "product") == ["plan[1]"]
    run_process("table", "--output", "out?.csv")
    assert kept.read_text() == "old"
    assert "no such file" in refusal("duration", "pla[n]1.yaml")


def test_typer_is_told_not_to_expand_arguments(monkeypatch):
    seen = {}
    monkeypatch.setattr(typer.Typer, "__call__", lambda _, **settings: seen.update(settings))
    monkeypatch.setattr("rate_cli.cli.app.gc", type("Idle", (), {"set_threshold": int, "freeze": int}))
    main()
    assert seen["windows_expand_args"] is False


def test_wildcards_give_files_in_name_order_without_lock_files(folder):
    assert products(f"{folder}/*a.y*", f"{folder}\\?.yml", "**/d.yaml") == ["a", "b", "d"]
    assert products(f"{folder}/a.yaml", f"{folder}/~$a.yaml") == ["a"]
    assert "no file matches" in refusal("duration", f"{folder}/a.yaml", "absent*.yaml")
    assert "one file is needed" in refusal("reserve", f"{folder}/*.yaml")


def test_a_name_that_exists_is_no_pattern():
    try:
        spec_file("a?.yaml", name="literal")
    except OSError:
        pytest.skip("this file system allows no ? in a name")
    spec_file("ab.yaml")
    assert products("a?.yaml") == ["literal"]


def test_the_home_folder(folder, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(Path(folder).resolve()))
    assert products("~/a.yaml", "~/*.yml") == ["a", "b"]


@pytest.mark.parametrize(
    ("command", "pattern", "names"),
    [
        (["dv", EXPERIENCE, "--product"], ROOT / "specs/whole_life_us?.yaml", [WHOLE_LIFE]),
        (["dv"], SAMPLES / "exp*.csv", [EXPERIENCE]),
        (["table", "--currency=USD", "--edition"], "ed*.yaml", ["edition.yaml"]),
        (
            ["benchmarks", "--currency=USD"],
            SAMPLES / "usd_*.csv",
            [SAMPLES / "usd_cpi.csv", SAMPLES / "usd_yields.csv"],
        ),
        (
            ["benchmarks", "--currency=USD", SAMPLES / "usd_yields.csv", "--series"],
            "cpi_index=c?i.csv",
            ["cpi_index=cpi.csv"],
        ),
        ([*PAYOUT, "--rate=1%", "--table"], "q*.csv", ["q1.csv"]),
        (["duration", "--project"], "pro*.yaml", ["project.yaml"]),
    ],
)
def test_every_kind_of_input_takes_wildcards(command, pattern, names):
    edition_file(2025, "USD", "1%, 1%, 1%, 1%")
    shutil.copy(SAMPLES / "usd_cpi.csv", "cpi.csv")
    write(
        "q1.csv",
        ["age,male,female", *(f"{age},{1.08 ** (age - 110):.8f},{1.09 ** (age - 110):.8f}" for age in range(111))],
    )
    write("project.yaml", ["format: 1", f"products: {spec_file()}"])
    assert as_json(*command, pattern) == as_json(*command, *names)


def test_an_input_found_by_a_wildcard_or_in_a_folder_is_never_overwritten(folder):
    edition, data = edition_file(2025, "USD", "1%, 1%, 1%, 1%"), write("cpi.csv", "old")
    for arguments, target in (
        (["table", "--edition", "ed*.yaml"], edition),
        (["benchmarks", "--currency=USD", "*.csv"], data),
        (["benchmarks", "--currency=USD", "--series", "cpi_index=*.csv:CPI"], data),
        (["check", folder], f"{folder}/b.yml"),
    ):
        assert "also an input" in refusal(*arguments, "--output", target)


def test_a_folder_stands_for_its_specs(folder):
    assert products(folder) == ["a", "b", "c"]
    assert rate_cli.to_dict(rate_cli.compute_durations(folder)) == as_json("duration", folder)
    assert rate_cli.to_dict(rate_cli.check_specs([folder])) == as_json("check", folder)
    assert [spec.name for spec in rate_cli.load_project(f"{folder}/branch.yaml").specs([folder])] == ["a", "b", "c"]
    assert "one file is needed" in refusal("reserve", folder)
    with pytest.raises(rate_cli.InputError, match="one file is needed"):
        rate_cli.compute_reserves(folder)


def test_a_folder_with_no_spec_or_a_faulty_one_is_not_passed_over():
    Path("specs").mkdir()
    assert "holds no spec" in refusal("duration", "specs")
    assert "holds no spec" in str(rate_cli.check_specs("specs").errors[0])
    spec_file("specs/good.yaml")
    spec_file("specs/slip.yaml", currency=None, currencies="USD")
    write("specs/broken.yaml", "a: [")
    assert len(rate_cli.check_specs("specs").errors) == 2


def test_folders_and_wildcards_after_product_are_not_taken_for_the_policy_file():
    for name, path in zip("ab", TWD, strict=True):
        Path(name).mkdir()
        shutil.copy(path, name)
    shutil.copy(SAMPLES / "policies.csv", "policies.csv")
    expected = as_json("persistency", "policies.csv", *DAY, "--product", *TWD)
    for specs in (["a", "b"], ["a", "b/*.yaml"], ["?/*.yaml"]):
        assert as_json("persistency", *DAY, "--product", *specs, "policies.csv") == expected


@pytest.mark.parametrize(
    ("command", "flag", "left", "reading"),
    [
        (D3, "--later-lapses", "0.5", "50%"),
        (["surplus", *POLICY], "--mortality-ratio", "1", "100%"),
        (["surplus", *POLICY], "--maintenance", "0.1", "10%"),
        (["reserve", *POLICY], "--rate", "0.125", "12.5%"),
        (["table", "--currency=USD"], "--set", "spread=0.2", "20%"),
    ],
)
def test_a_number_that_may_have_lost_its_sign_is_warned_of(command, flag, left, reading):
    bare, signed = run(*command, flag, left), run(*command, flag, left[: left.find("=") + 1] + reading)
    assert f"Warning: {flag}: {left.split('=')[-1]} is read as {reading}." in bare.stderr
    assert "write %% for %" in bare.stderr
    assert "%%" not in signed.stderr
    assert bare.stdout == signed.stdout


def test_ordinary_fractions_pass_and_a_refusal_names_the_batch_file():
    assert "%%" not in run(*D3, "--later-lapses", "0.08,0.05").stderr
    assert "%%" not in run("surplus", *POLICY, "--share=0.7", "--mortality-ratio=1.1", "--earned-rate=0.04").stderr
    assert refusal("surplus", *POLICY, "--share", "70").count("write %% for %") == 1
    assert "%%" not in refusal("duration", spec_file(pricing_rate=3))


def test_a_bare_tolerance_is_warned_of_only_under_cmd(monkeypatch):
    command = ["reserve", *POLICY, "--against", write("own.csv", ["t,cash_value", "5,100"]), "--tolerance"]
    assert "%%" not in run(*command, "0.05").stderr
    monkeypatch.setenv("COMSPEC", "cmd.exe")
    monkeypatch.setenv("PROMPT", "$P$G")
    assert "0.05 is read as an amount" in run(*command, "0.05").stderr
    assert "%%" not in run(*command, "0.05%").stderr


def every_option():
    modules = [import_module(f"rate_cli.cli.commands.{name}") for group in COMMANDS.values() for name in group]
    commands = [each for m in modules for each in ([m.command] if hasattr(m, "command") else m.SUBCOMMANDS.values())]
    return {option: declared for command in commands for option, declared in options_of(command).items()}


def test_every_option_that_takes_a_rate_is_watched():
    rates = {
        option for option in every_option() if option.metavar in ("RATE", "RATIO", "YEAR=RATE", "R,R,R,R", "R,R,...")
    }
    watched = {option for option in every_option() if option.doubt}
    # --payments starts with 100%, and a bare 100 is refused.
    assert {option.flag for option in rates ^ watched} == {"--payments", "--set", "--share", "--tolerance"}


def test_every_path_is_declared_an_input_or_an_output():
    paths = [
        option
        for option, declared in every_option().items()
        if "Path" in str(declared) or "FILE" in str(option.metavar)
    ]
    assert len(paths) > 20
    assert all(isinstance(option, Reads | Writes) for option in paths)


@pytest.mark.skipif(not shutil.which("cmd"), reason="there is no cmd")
def test_a_real_batch_file():
    def batch(*words):
        write("job.bat", f'@"{sys.executable}" -m rate_cli {" ".join(map(str, words))} --format json\r\n')
        return subprocess.run(["cmd", "/c", "job.bat"], input=b"", capture_output=True, check=False)

    shutil.copy(WHOLE_LIFE, "a.yaml")
    shutil.copy(EXPERIENCE, "e.csv")
    write("own.csv", ["t,cash_value", "5,100"])
    command = ["duration", "a.yaml", "--experience", "e.csv", "--later-lapses"]
    assert b"1 is read as 100%" in batch(*command, "1%,0.5%").stderr
    assert json.loads(batch(*command, "1%%,0.5%%").stdout) == as_json(*command, "1%,0.5%")
    assert b"70 would mean 7000%" in batch("surplus", "a.yaml", *POLICY[1:], "--share 70%").stderr
    assert b"as an amount" in batch("reserve", "a.yaml", *POLICY[1:], "--against own.csv --tolerance 0.05%").stderr


@pytest.mark.parametrize("code_page", ["cp950", "cp1252", "cp437", "gbk", "utf-8"])
def test_redirected_data_loses_no_character(code_page):
    name = "双喜 é 𠀀"
    command = ["duration", spec_file(name=name), "--format"]
    data = run_process(*command, "csv", PYTHONIOENCODING=code_page).stdout
    assert data.startswith(b"\xef\xbb\xbf") == (code_page != "utf-8")
    Path("out.csv").write_bytes(data)
    assert read_csv("out.csv")[0]["product"] == name
    data = run_process(*command, "json", PYTHONIOENCODING=code_page).stdout
    assert json.loads(data.decode(code_page))["results"][0]["product"] == name


def test_a_redirected_template_loses_no_character():
    data = run_process("new", "whole_life", PYTHONIOENCODING="ascii").stdout
    assert data.decode("utf-8-sig").splitlines() == rate_cli.template_text("whole_life").splitlines()


@pytest.mark.parametrize("colour", [{}, {"FORCE_COLOR": "1"}], ids=["plain", "colour"])
@pytest.mark.parametrize("errors_too", [False, True])
@pytest.mark.parametrize(("arguments", "code"), [(["dv", EXPERIENCE, "--check"], 1), (["dv", EXPERIENCE], 0)])
def test_a_closed_pipe_keeps_the_exit_code(arguments, code, errors_too, colour):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "rate_cli", *map(str, arguments)]
    errors = writer if errors_too else subprocess.PIPE
    done = subprocess.run(command, stdout=writer, stderr=errors, env=os.environ | colour, check=False)
    os.close(writer)
    assert done.returncode == code
    assert b"Error" not in (done.stderr or b"")


def test_an_invalid_argument_means_a_closed_pipe_only_on_a_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    with io.TextIOWrapper(io.FileIO(writer, "w")) as pipe:
        with until_closed(pipe):
            raise OSError(errno.EINVAL, "Invalid argument")
        assert os.write(writer, b"unread") == 6
    with Path("out.csv").open("w") as file, pytest.raises(OSError, match="Invalid"), until_closed(file):
        raise OSError(errno.EINVAL, "Invalid argument")
