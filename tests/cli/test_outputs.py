"""What an output holds, and what it does not give away."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from support import WHOLE_LIFE, as_csv, as_json, read_csv, refusal, run, run_process, spec_file, write

from rate_cli import run_files

MAN = ("--age", 40, "--sex", "male", "--ppp", 20)
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="It needs a Unix system.")


def text_of(path):
    if path.endswith(".html"):
        return Path(path).read_text(encoding="utf-8")
    with zipfile.ZipFile(path) as book:
        return " ".join(book.read(name).decode() for name in book.namelist() if name.endswith(".xml"))


def test_the_suffix_chooses_the_format():
    for name in ("d.CSV", "d.json", "d.txt", "d.2025"):
        assert "Warning" not in run("duration", WHOLE_LIFE, "-o", name).stderr
    assert read_csv("d.CSV") == as_csv("duration", WHOLE_LIFE)
    assert json.loads(Path("d.json").read_text(encoding="utf-8")) == as_json("duration", WHOLE_LIFE)
    assert Path("d.txt").read_bytes() == Path("d.2025").read_bytes()
    assert "D1" in Path("d.txt").read_text(encoding="utf-8")


def test_a_format_that_is_given_outranks_the_suffix():
    assert "holds JSON" in run("duration", WHOLE_LIFE, "-o", "d.csv", "--format", "json").stderr
    assert json.loads(Path("d.csv").read_text(encoding="utf-8"))["results"]


@pytest.mark.parametrize(
    ("command", "wrong", "right"),
    [
        (("duration", WHOLE_LIFE), "x.pdf", "x.html"),
        (("table",), "x.yaml", "x.json"),
        (("check", WHOLE_LIFE), "x.docx", "x.xlsx"),
        (("schema",), "x.yaml", "x.json"),
        (("new", "whole_life"), "x.json", "x.yaml"),
        (("new", "experience"), "x.yaml", "x.csv"),
        (("surplus", WHOLE_LIFE, "--earned-rate", "5%", "--share", "70%", "--dividend-scale"), "x.json", "x.csv"),
    ],
)
def test_a_suffix_of_another_kind_is_refused(command, wrong, right):
    flag = () if command[-1] == "--dividend-scale" else ("-o",)
    assert Path(right).suffix in refusal(*command, *flag, wrong)
    assert not Path(wrong).exists()
    run(*command, *flag, right)


@pytest.mark.parametrize("suffix", [".html", ".xlsx"])
@pytest.mark.parametrize("command", ["duration", "check", "report", "profit"])
def test_a_page_or_workbook_names_its_inputs_without_their_folders(command, suffix):
    folder = Path("private_folder").absolute()
    folder.mkdir()
    spec = spec_file(folder / "plan.yaml", define={"idle": 1})
    write(folder / "ratecli.yaml", ["format: 1", "products: [plan.yaml]"])
    more = {
        "duration": ("--experience", write(folder / "e.csv", ["product,year,persistency", "P,1,90%"])),
        "profit": (
            spec,
            *MAN[:4],
            "--earned-rate",
            "4%",
            "--curve",
            write(folder / "c.csv", ["tenor,spot_rate", "1,3%", "80,3%"]),
        ),
    }
    run(command, *more.get(command, ()), "--project", folder / "ratecli.yaml", "-o", f"out{suffix}")
    assert "plan.yaml" in text_of(f"out{suffix}")
    assert "private_folder" not in text_of(f"out{suffix}")


@pytest.mark.parametrize("output", ["pack.html", "pack.xlsx"])
@pytest.mark.parametrize("lang", ["en", "zh-TW"])
def test_the_pack_carries_every_warning_of_its_run(output, lang):
    spec = spec_file(define={"idle": 1})
    options = ("--earned-rate", "2%", "--mortality-ratio", 2, "--curve", "0.5%", "--lang", lang)
    said = [line for line in run("report", spec, *options, "-o", output).stderr.splitlines() if "Warning: " in line]
    held = text_of(output).replace("&#x27;", "'")
    assert len(said) >= 3
    assert [line for line in said if line.removeprefix("Warning: ") not in held] == []


def test_a_file_that_another_product_of_the_project_reads_is_not_overwritten():
    table = write("q.csv", ["age,qx", *(f"{age},0.01" for age in range(111))]).read_bytes()
    spec_file("a.yaml")
    spec_file("b.yaml", name="Q", mortality={"file": "q.csv"}, term="a slip")
    write("ratecli.yaml", ["format: 1", "products: [a.yaml, b.yaml]"])
    assert "also an input" in refusal("duration", "a.yaml", "-o", "q.csv")
    assert Path("q.csv").read_bytes() == table
    run("duration", "a.yaml", "-o", write("old.csv", "old"))


def test_a_workbook_of_too_many_payment_periods_is_refused():
    specs = [spec_file(f"{number}.yaml", name=f"P{number}", ppp=list(range(1, 21))) for number in range(7)]
    assert "140 payment periods" in refusal("report", *specs, "-o", "pack.xlsx")


def test_text_that_a_cell_cannot_hold_is_refused():
    ledger = write(
        "l.csv", ["member,month,contribution,declared_rate,guaranteed_rate", "A" * 40_000 + ",2025-01,1,2%,1%"]
    )
    assert "40,000 characters" in refusal("pension", "value", ledger, "-o", "out.xlsx")
    run("pension", "value", ledger, "-o", "out.csv")
    assert "A" * 40_000 in Path("out.csv").read_text(encoding="utf-8-sig")


def test_each_name_holds_the_old_file_or_the_new_at_every_step(monkeypatch):
    outputs, seen, replace = [write("a.txt", "old"), write("b.txt", "old")], [], Path.replace

    def watched(self, target):
        replace(self, target)
        seen.append([path.read_text(encoding="utf-8") for path in outputs])

    monkeypatch.setattr(Path, "replace", watched)
    with run_files.writing(*outputs):
        for path in outputs:
            with run_files.scratch_for(path) as scratch:
                write(scratch, "new")
    assert seen == [["new", "old"], ["new", "new"]]


@posix_only
def test_a_replaced_file_keeps_its_group():
    groups = {*os.getgroups(), *([1] if os.geteuid() == 0 else [])} - {os.getegid()}
    if not groups:
        pytest.skip("This user is in one group only.")
    os.chown(write("t.csv", "old"), -1, group := min(groups))
    run("table", "-o", "t.csv")
    assert Path("t.csv").stat().st_gid == group


@pytest.mark.parametrize("command", [("duration",), ("dv",), ("table", "--edition"), ("table", "-o")])
def test_a_name_that_is_too_long_is_bad_input(command):
    assert "unexpectedly" not in refusal(*command, "a" * 300 + ".csv")


@posix_only
@pytest.mark.parametrize(("redirect", "code"), [(">&-", 0), ("| true", 0), (">/dev/full", 2)])
def test_help_into_a_closed_or_full_stream(redirect, code):
    if "full" in redirect and not Path("/dev/full").exists():
        pytest.skip("This system has no full device.")
    script = f'set -o pipefail; "$0" -m rate_cli table --help {redirect}'
    done = subprocess.run(["bash", "-c", script, sys.executable], capture_output=True, check=False)
    assert (done.returncode, b"Traceback" in done.stderr) == (code, False)


def test_the_users_matplotlib_settings_change_no_chart():
    run("table", "--currency", "USD", "--plot", "plain.svg")
    write("matplotlibrc", ["axes.facecolor: black", "lines.linestyle: dotted", "savefig.bbox: tight"])
    done = run_process("table", "--currency", "USD", "--plot", "own.svg", MPLBACKEND="inline_elsewhere")
    assert done.returncode == 0, done.stderr
    assert Path("own.svg").read_bytes() == Path("plain.svg").read_bytes()


def test_a_character_that_no_font_has_is_told():
    spec = spec_file(name="P\U00030edd")
    assert "shows boxes" in run("illustrate", spec, *MAN[:4], "--plot", "chart.png").stderr
    assert "shows boxes" not in run("illustrate", spec, *MAN[:4], "--plot", "chart.svg").stderr


@pytest.mark.parametrize(("code_page", "marked"), [("cp950", True), ("UTF-8", False)])
def test_redirected_csv_has_its_mark_where_python_itself_writes_utf_8(code_page, marked, monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr("locale.getencoding", lambda: code_page)
    assert run("table", "--format", "csv").stdout_bytes.startswith(b"\xef\xbb\xbf") is marked
