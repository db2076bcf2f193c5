"""`--output FILE.html`: the screen's description of any result, as a page."""

import hashlib
import html
import os
import pickle
import re
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest
import yaml
from support import SAMPLES, TRICKY, WHOLE_LIFE, command_id, run, spec_file

import rate_cli

ONE = [WHOLE_LIFE, "--age=35", "--sex=male", "--ppp=20"]
COMPANY = ["--project", SAMPLES / "company" / "ratecli.yaml", "--as-of=2026-11-30"]
MARKET = ["--currency=USD", SAMPLES / "usd_yields.csv", SAMPLES / "usd_cpi.csv"]
CHARTS = [
    (["table", "--explain"], 0),
    (["table", "--currency=TWD", "--history"], 1),
    (["benchmarks", *MARKET], 1),
    (["outlook", *MARKET, "--paths=50"], 0),
    (["duration", WHOLE_LIFE], 3),
    (["dv", SAMPLES / "experience.csv"], 3),
    (["check", WHOLE_LIFE], 0),
    (["new"], 0),
    (["reserve", *ONE, "--explain"], 0),
    (["illustrate", *ONE], 1),
    (["persistency", *COMPANY], 0),
    (["value", *COMPANY], 0),
    (["fit", SAMPLES / "economy.csv"], 0),
    (["simulate", *ONE, "--paths=50", "--model=whole_life_2015"], 1),
    (["profit", *ONE, "--earned-rate=4%"], 1),
    (["surplus", *ONE, "--earned-rate=4%"], 0),
    (["surplus", *COMPANY, "--share=70%"], 0),
    (["pension", "value", SAMPLES / "pension_ledger.csv"], 0),
    (["pension", "payout", "--age=65", "--sex=male", "--rate=1.5%"], 0),
]


class Page(HTMLParser):
    """Its tags must nest, and `words` is its text outside the charts."""

    def __init__(self, path):
        super().__init__()
        self.open, self.tags, self.words = [], [], ""
        self.feed(Path(path).read_text(encoding="utf-8"))
        assert self.open == []

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.open += [] if tag in ("meta", "link", "br") else [tag]

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.words += f" {data}" if "body" in self.open and "svg" not in self.open else ""


def figures(text):
    return re.findall(r"-?\d[\d,]*\.\d+%?|\d{1,3}(?:,\d{3})+", text)


@pytest.mark.parametrize(("arguments", "charts"), CHARTS, ids=[command_id(a) for a, _ in CHARTS])
def test_the_page_has_the_screens_figures_in_order_with_its_charts_and_warnings(arguments, charts, monkeypatch):
    monkeypatch.setenv("COLUMNS", "400")
    on_screen, written = run(*arguments), run(*arguments, "--output=out.html")
    page = Page("out.html")
    remaining = iter(figures(page.words))
    assert all(figure in remaining for figure in figures(on_screen.stdout.partition("Read: ")[0]))
    assert (written.stdout, written.stderr, page.tags.count("svg")) == ("", on_screen.stderr, charts)
    assert all(line in page.words for line in on_screen.stderr.splitlines())
    assert not {"script", "img"} & set(page.tags)


def test_a_page_names_the_files_that_it_rests_on():
    run("duration", spec_file(), "--experience", SAMPLES.parent / "tests/cases/experience.csv", "--output=out.htm")
    words = Page("out.htm").words
    assert f"spec.yaml {hashlib.sha256(Path('spec.yaml').read_bytes()).hexdigest()}" in words
    assert "experience.csv" in words


def test_two_files_of_one_name_are_told_apart():
    for folder in "ab":
        Path(folder).mkdir()
        spec_file(f"{folder}/p.yaml", name=folder)
    run("duration", "a", "b", "--output=out.html")
    assert re.findall(r"\S*p\.yaml", Page("out.html").words) == ["a/p.yaml", "b/p.yaml"]


@pytest.mark.skipif(os.name != "posix", reason="it needs /dev/stdin")
def test_the_hash_of_a_pipe_is_that_of_what_came_through_it():
    content = (SAMPLES / "experience.csv").read_bytes()
    command = [sys.executable, "-m", "rate_cli", "report", WHOLE_LIFE, "--experience=/dev/stdin", "--output=f.html"]
    subprocess.run(command, input=content, check=True, capture_output=True)
    assert hashlib.sha256(content).hexdigest() in Page("f.html").words


def test_users_text_stays_text():
    run("profit", spec_file(name=f"{TRICKY}\x1b</title>"), "--age=35", "--earned-rate=4%", "--output=out.html")
    assert "b" not in Page("out.html").tags
    assert html.escape(f"{TRICKY}\\x1b</title>") in Path("out.html").read_text(encoding="utf-8")


def test_data_is_still_data_under_a_pages_name():
    result = run("table", "--format=csv", "--output=out.html")
    assert Path("out.html").read_text(encoding="utf-8-sig").startswith("currency,year")
    assert "holds CSV" in result.stderr


def test_a_warning_is_a_sentence_with_a_kind_and_facts():
    path = spec_file("{odd}.yaml", term=5, ppp=5, lapse=None)
    (warning,) = rate_cli.compute_durations(path).warnings
    copy = pickle.loads(pickle.dumps(warning))
    assert (copy, copy.kind, copy.facts["path"]) == (str(warning), "no_lapse_rates", path)
    assert yaml.safe_load(yaml.safe_dump([warning])) == [warning]
    assert warning.startswith("{odd}.yaml gives no lapse rates")
