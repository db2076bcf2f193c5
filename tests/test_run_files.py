"""No input is ever lost, and a run's outputs appear together or not at all."""

import errno
import hashlib
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import pyarrow.csv
import pyarrow.parquet
import pytest
from support import POLICY_HEADER, SAMPLES, as_json, read_csv, refusal, run, spec_file, write

import rate_cli
from rate_cli import InputError
from rate_cli.reading.formats.text import read_bytes
from rate_cli.reporting.drawing import workbook
from rate_cli.run_files import scratch_for, writing

DAY = "2025-12-31"
ONE = ["--age=35", "--sex=male"]
posix = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals, links or limits")


def policies(name="p.csv", first=0, count=4):
    rows = (f"{number},P,2024-03-01,active,,20,M,35,20,1000" for number in range(first, first + count))
    return write(name, [POLICY_HEADER, *rows])


def value(file="p.csv"):
    return ["value", file, "--product", spec_file(), "--as-of", DAY]


def snapshot():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def refused_with_nothing_changed(*arguments):
    before = snapshot()
    message = refusal(*arguments)
    assert snapshot() == before
    return message


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr("rate_cli.api.portfolio.BookValuation", lambda *_, **__: pytest.fail("the work began"))


@pytest.fixture
def parquet_folder():
    Path("book").mkdir()
    for part in (0, 1):
        table = pyarrow.csv.read_csv(policies(first=4 * part))
        pyarrow.parquet.write_table(table, f"book/part-{part}.parquet")


@pytest.mark.parametrize("option", ["--rejects", "--per-policy", "--output"])
@pytest.mark.parametrize("name", ["book/part-1.parquet", "book/new.parquet", "book/notes.csv"])
def test_nothing_is_written_into_a_folder_that_is_one_table(parquet_folder, no_work, option, name):
    assert "an input" in refused_with_nothing_changed(*value("book"), option, name, "--format", "csv")


def test_a_name_that_such_a_folder_ignores_may_be_written(parquet_folder):
    run(*value("book"), "--rejects", "book/_rejects.csv")
    assert as_json(*value("book"))["accounting"]["used"] == 8


@pytest.mark.parametrize("name", ["p.csv", "./p.csv", "nofolder/../p.csv", "spec.yaml/../p.csv"])
def test_an_input_under_another_spelling(no_work, name):
    assert "also an input" in refused_with_nothing_changed(*value(policies()), "--rejects", name)


@posix
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_through_a_link(no_work, link):
    link(policies(), "other.csv")
    assert "also an input" in refused_with_nothing_changed(*value(), "--rejects", "other.csv")


def test_an_input_whose_name_looks_like_a_setting():
    write("q=1.csv", ["age,male,female", *(f"{age},0.02,0.02" for age in range(100)), "100,1,1"])
    pension = ["pension", "payout", "--age=65", "--sex=male", "--rate=1%", "--table", "q=1.csv"]
    assert "also an input" in refused_with_nothing_changed(*pension, "--output", "q=1.csv")


def scale_over(name, **options):
    rate_cli.write_dividend_scale(rate_cli.analyse_surplus("spec.yaml", 35, "male", **options), name, "70%")


CALLS = {
    "value": lambda: rate_cli.value_policies("p.csv", "spec.yaml", DAY, rejects="p.csv"),
    "persistency": lambda: rate_cli.compute_persistency("p.csv", DAY, rejects="p.csv"),
    "review": lambda: rate_cli.review_book("p.csv", "spec.yaml", DAY, per_policy="p.csv"),
    "dividends": lambda: rate_cli.allocate_dividends("p.csv", "spec.yaml", DAY, "70%", per_policy="p.csv"),
    "a spec's file": lambda: rate_cli.value_policies("p.csv", "spec.yaml", DAY, per_policy="l.csv"),
    "a loaded spec's file": lambda: rate_cli.value_policies(
        "p.csv", rate_cli.load_spec("spec.yaml"), DAY, rejects="l.csv"
    ),
    "scale": lambda: scale_over("l.csv"),
    "scale over actuals": lambda: scale_over("actual.csv", actual_file="actual.csv"),
    "fit": lambda: rate_cli.fit_model("economy.csv", output="economy.csv"),
    "report": lambda: rate_cli.write_report("spec.yaml", "e.xlsx", experience="e.xlsx"),
    "memorandum": lambda: rate_cli.write_review(rate_cli.review_book("p.html", "spec.yaml", DAY), "p.html"),
}


@pytest.mark.parametrize("name", CALLS)
def test_python_has_the_same_guard(name):
    rows = (line.replace(",", "<td>") for line in policies().read_text().splitlines())
    write("p.html", "<html><table>" + "".join(f"<tr><td>{row}" for row in rows) + "</table></html>")
    write("l.csv", ["t,lapse", *(f"{t},3%" for t in range(1, 100))])
    write("actual.csv", ["t,earned_rate", "1,4%"])
    write("economy.csv", (SAMPLES / "economy.csv").read_text(encoding="utf-8"))
    write("e.xlsx", "never read")
    spec_file(lapse={"file": "l.csv"})
    before = snapshot()
    with pytest.raises(InputError, match="also an input"):
        CALLS[name]()
    assert snapshot() == before


def test_a_refusal_that_a_reader_catches_still_stops_the_run():
    path = write("kept.csv", "old")
    with pytest.raises(InputError, match="also an input"), writing(path):
        with suppress(InputError):
            read_bytes(path, 10)
        with scratch_for(path) as scratch:
            scratch.write_text("new")
    assert path.read_text() == "old"


def test_the_projects_folder_of_policies_is_kept_by_a_run_that_does_not_read_it(parquet_folder):
    write("ratecli.yaml", ["format: 1", "policies: {file: book}"])
    assert "an input" in refused_with_nothing_changed("duration", spec_file(), "--output=book/part-0.parquet")


@posix
def test_a_linked_part_of_a_folder(parquet_folder, no_work):
    Path("outside").mkdir()
    Path("book/more").symlink_to("../outside")
    assert "an input" in refused_with_nothing_changed(*value("book"), "--per-policy=outside/new.parquet")


def test_a_project_file_among_a_folders_specs():
    Path("co").mkdir()
    spec_file("co/a.yaml")
    assert "also an input" in refused_with_nothing_changed("check", "co", "-o", write("co/ratecli.yaml", "format: 1"))


def test_a_result_keeps_its_inputs_when_the_working_folder_changes(monkeypatch):
    surplus, review = (
        rate_cli.analyse_surplus(spec_file("spec.txt"), 35),
        rate_cli.review_book(policies(), spec_file(), DAY),
    )
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    rate_cli.review_book(policies(count=9), spec_file(lapse="9%"), DAY)
    with pytest.raises(InputError, match="also an input"):
        rate_cli.write_dividend_scale(surplus, "../spec.txt", "70%")
    rate_cli.write_review(review, "m.html")
    assert hashlib.sha256(Path("../p.csv").read_bytes()).hexdigest() in Path("m.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("source", "changed"), [("p.csv", "p.csv"), ("book", "book/part-0.parquet")])
def test_a_file_that_has_changed_since_is_not_vouched_for(parquet_folder, source, changed):
    review = rate_cli.review_book(source, spec_file(), DAY)
    policies(changed, count=9)
    with pytest.raises(InputError, match="has changed"):
        rate_cli.write_review(review, "m.html")


def test_two_outputs_in_one_file(no_work):
    assert "two outputs" in refused_with_nothing_changed(
        *value(policies()), "--rejects=a.csv", "--per-policy=x/../a.csv"
    )
    with pytest.raises(InputError, match="two outputs"):
        rate_cli.value_policies("p.csv", "spec.yaml", DAY, rejects="a.csv", per_policy="a.csv")


def test_a_read_only_output(no_work):
    write("kept.csv", "old").chmod(0o444)
    assert "read-only" in refused_with_nothing_changed(*value(policies()), "--per-policy=kept.csv")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--output=nofolder/x.json"], "does not exist"),
        (["--output=x.xls"], "End the name in .xlsx"),
        (["--output=x.xlsx", "--format=json"], "cannot hold JSON"),
        (["--rejects=x.txt"], "CSV, Parquet or a workbook"),
        (["--output=."], "a folder"),
    ],
)
def test_every_output_is_checked_before_the_work(no_work, options, message):
    write("good.csv", "old")
    assert message in refused_with_nothing_changed(*value(policies()), "--per-policy=good.csv", *options)


def test_a_chart_is_not_left_by_a_run_that_fails_later(monkeypatch):
    write("chart.svg", "old")
    monkeypatch.setattr(workbook, "MAX_ROWS", 10)
    assert "more rows" in refused_with_nothing_changed(
        "illustrate", spec_file(), *ONE, "--plot=chart.svg", "-o", "a.xlsx"
    )


@pytest.mark.parametrize("failing", ["each.csv", "rejects.csv", "out.txt"])
def test_if_one_output_cannot_be_put_in_place_the_others_are_taken_back(monkeypatch, failing):
    write("each.csv", "old"), write("out.txt", "old")
    arguments, replace = value(policies()), Path.replace

    def locked(source, target):
        if source.name == "new" and target.name == failing:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    message = refused_with_nothing_changed(
        *arguments, "--per-policy=each.csv", "--rejects=rejects.csv", "-o", "out.txt"
    )
    assert f"{failing}: it cannot be written" in message


def test_a_failed_check_still_writes_its_result():
    run("dv", SAMPLES / "experience.csv", "--check", "--format=csv", "--output=dv.csv", code=1)
    assert any(row["breach"] == "true" for row in read_csv("dv.csv"))


def test_too_many_rows_for_a_workbook_are_refused_before_any_cell_is_written(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 3)
    monkeypatch.setattr(workbook, "new_book", lambda *_, **__: pytest.fail("a workbook was begun"))
    assert "more rows than Excel's" in refused_with_nothing_changed(*value(policies()), "--per-policy=x.xlsx")


def run_after(preparation, *arguments):
    """In a process of its own, whose temporary folder is one that the test can see."""
    Path("temp").mkdir()
    before = snapshot()
    code = f"{preparation}\nfrom rate_cli.cli.app import main\nmain()"
    environment = os.environ | {
        "TMPDIR": str(Path("temp").resolve()),
        "RATECLI_DEBUG": "",
        "PYTHONDONTWRITEBYTECODE": "1",
    }
    done = subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)], env=environment, capture_output=True, text=True, check=False
    )
    assert snapshot() == before
    return done


@posix
@pytest.mark.parametrize(
    "output",
    ["--per-policy=x.xlsx", "--per-policy=x.parquet", "--per-policy=x.csv", "--output=x.xlsx", "--output=x.html"],
)
def test_a_disk_that_fills(output):
    write(name := output.partition("=")[2], "old")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))"
    done = run_after(limit, *value(policies(count=300)), output)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert f"{name}: it cannot be written (File too large). Free some space" in done.stderr


@posix
def test_a_signal_to_stop_leaves_no_rows_behind():
    stop = (
        "import os; from rate_cli.reporting.drawing import workbook as w; write = w._write_value\n"
        "w._write_value = lambda sheet, *cell: write(sheet, *cell) or sheet.row == 200 and os.kill(os.getpid(), 15)"
    )
    done = run_after(stop, *value(policies(count=300)), "--per-policy=x.xlsx", "--rejects=r.csv")
    assert (done.returncode, done.stderr) == (-signal.SIGTERM, "")


def test_a_header_is_not_written_as_a_formula():
    write(
        "p.csv",
        [f"{POLICY_HEADER},=1+1", "1,P,2024-03-01,active,,20,M,35,20,1000,a", "2,P,never,active,,1,M,35,20,1,b"],
    )
    run(*value(), "--rejects=x.csv")
    assert read_csv("x.csv")[0]["'=1+1"] == "b"


@pytest.mark.parametrize("command", [["illustrate"], ["profit", "--earned-rate=3%"]])
def test_a_chart_is_well_formed_whatever_the_name(command):
    run(*command, spec_file(name="A\x1b[2J\uffff<&"), *ONE, "--plot=x.svg")
    assert "A\\x1b[2J\\uffff<&" in "".join(ElementTree.parse("x.svg").getroot().itertext())
