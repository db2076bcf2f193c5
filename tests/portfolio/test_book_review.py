"""`review`: the three commands in one, and the memorandum's section."""

import hashlib
import html
import pickle
import re
import shutil
import sys
from pathlib import Path

import openpyxl
import pytest
from support import (
    POLICY_HEADER,
    ROOT,
    SAMPLES,
    TRICKY,
    as_csv,
    as_json,
    column,
    refusal,
    run,
    screen,
    spec_file,
    write,
)
from workbook_support import assert_same_figures, figures, recalculated

import rate_cli
from rate_cli.portfolio import book, reserves_in_force, shelves
from rate_cli.portfolio.lot_value import LotValuer
from rate_cli.reading.records import text_blocks
from rate_cli.reading.records.batches import RecordFile
from rate_cli.valuation.cells import representative_cells
from rate_cli.valuation.pricing import price
from rate_cli.valuation.proportionality import proportional_cells

COMPANY = SAMPLES / "company"
PROJECT = ["--project", COMPANY / "ratecli.yaml"]
ON_THE_DAY = [*PROJECT, "--as-of", "2026-11-30"]


@pytest.mark.parametrize("options", [[], ["--pool-ppp"]])
def test_it_gives_the_figures_of_persistency_dv_and_value_in_turn(options):
    review = as_json("review", *ON_THE_DAY, *options)
    run("persistency", *ON_THE_DAY, *options, "--format=csv", "--output=e.csv")
    dv, value = as_json("dv", "e.csv", *PROJECT), as_json("value", *ON_THE_DAY, "--experience=e.csv")
    assert review["persistency"] == as_json("persistency", *ON_THE_DAY, *options)["rows"]
    assert all(each in review["d3"] for each in dv["d3"])
    assert options or review["dv"] == dv["rows"]
    assert {key: review[key] for key in ("totals", "top_ups", "twd_total", "accounting")} == {
        key: value[key] for key in ("totals", "top_ups", "twd_total", "accounting")
    }
    for row in value["rows"]:
        own = [c for c in review["cohorts"] if (c["product"], c["issue_year"]) == (row["product"], row["issue_year"])]
        for name in ("reserve", "extra_reserve", "policy_value"):
            assert sum(cohort[name] or 0 for cohort in own) == pytest.approx(row[name] or 0)


def test_a_file_too_large_for_memory_is_read_once_to_the_same_end(monkeypatch):
    whole, passes, batches_of = as_json("review", *ON_THE_DAY), [], RecordFile.batches
    monkeypatch.setattr(text_blocks, "BLOCK_BYTES", 50_000)
    monkeypatch.setattr(shelves, "BYTES_IN_MEMORY", 60_000)
    monkeypatch.setattr(book, "ROWS_OF_A_LOT", 500)
    monkeypatch.setattr(RecordFile, "batches", lambda *given: passes.append(1) or batches_of(*given))
    pieces = as_json("review", *ON_THE_DAY)
    assert pieces["cohorts"] == [pytest.approx(cohort) for cohort in whole["cohorts"]]
    assert (pieces["accounting"], passes) == (whole["accounting"], [1])


@pytest.mark.parametrize("python", [sys.executable, "no such program", shutil.which("false") or "none"])
def test_a_second_process_changes_nothing_whether_or_not_it_works(python, monkeypatch):
    def results():
        found = run("review", *ON_THE_DAY, "--format=json", "--per-policy=each.csv")
        return found.stdout, found.stderr, Path("each.csv").read_bytes()

    alone, done_here, work = results(), [], LotValuer.__call__
    monkeypatch.setattr(reserves_in_force, "SPECS_FOR_TWO_CORES", 1)
    monkeypatch.setattr(reserves_in_force, "has_second_core", lambda: True)
    monkeypatch.setattr(LotValuer, "__call__", lambda *given: done_here.append(1) or work(*given))
    works = python == sys.executable
    monkeypatch.setattr(sys, "executable", python)
    assert results() == alone
    assert (len(done_here) < 5) == works


@pytest.mark.parametrize("path", sorted((ROOT / "specs").glob("*.yaml")), ids=lambda path: path.stem)
def test_a_spec_is_the_same_once_pickled(path):
    spec = rate_cli.load_spec(path)
    own, copy = (price(representative_cells(each)) for each in (spec, pickle.loads(pickle.dumps(spec))))
    assert (own.cash_value == copy.cash_value).all()
    assert (proportional_cells(own.cells) == proportional_cells(copy.cells)).all()


def test_the_sample_company_has_one_breach_which_leads_the_screen_and_fails_the_gate():
    cohorts = as_json("review", *ON_THE_DAY, "--check", code=1)["cohorts"]
    (found,) = [cohort for cohort in cohorts if cohort["needs_action"]]
    assert (found["issue_year"], found["ppp"], found["breach"], found["extra_reserve"] > 0) == (2022, "6", True, True)
    assert set(column(cohorts, "issue_year")) == set(range(2019, 2027))
    assert len(as_csv("review", *ON_THE_DAY)) == len(cohorts)
    text = screen("review", *ON_THE_DAY)
    assert text.index("need action: 1 of") < text.index("DV above 14%") < text.index("In force on")
    assert "An extract belongs to one date" in refusal("review", *PROJECT, "--as-of=2022-12-31")
    run("review", *PROJECT, "--as-of=2022-12-31", "--column=additions=none", "--check")


@pytest.mark.parametrize(
    ("lang", "words"), [("en", "If later years lapsed as filed"), ("zh-TW", "若其後各年度脫退率同送審假設")]
)
def test_the_page_is_traceable(lang, words):
    run("review", *ON_THE_DAY, "--lang", lang, "--output", "m.html")
    page = Path("m.html").read_text(encoding="utf-8")
    assert words in page
    assert not re.search(r"https?:|<script|src=", page)
    for path in (COMPANY / "ratecli.yaml", COMPANY / "policies.csv", *COMPANY.glob("specs/*")):
        assert hashlib.sha256(path.read_bytes()).hexdigest() in page
    assert page.count(f">{as_json('review', *ON_THE_DAY)['accounting']['rows']:,}<") == 2


def test_libreoffice_recalculates_the_memorandum():
    run("review", *ON_THE_DAY, "--lang", "en", "--output", "m.xlsx")
    stored = figures("m.xlsx")
    assert_same_figures(stored, recalculated("m.xlsx"))
    reserves = next(row for row in stored["Summary"].values if row[0] == "Reserve, former basis, issues to 2025")
    assert reserves[3] == pytest.approx(as_json("review", *ON_THE_DAY)["twd_total"]["reserve"])


def small_book(product="P"):
    rows = [
        f'{n},"{product}",2023-01-01,{"active," if n % 2 else "lapse,2023-06-01"},20,M,35,20,1000' for n in range(4)
    ]
    return ["review", write("p.csv", [POLICY_HEADER, *rows]), "--as-of=2025-12-31"]


def test_a_products_name_stays_text():
    name = TRICKY + "/:?*'" * 4
    arguments = [*small_book(name), "--product", spec_file(name=name)]
    run(*arguments, "--output=m.html")
    assert html.escape(TRICKY) in Path("m.html").read_text(encoding="utf-8")
    run(*arguments, "--output=m.xlsx")
    cells = [
        c for sheet in openpyxl.load_workbook("m.xlsx") for row in sheet.iter_rows() for c in row if c.value == name
    ]
    assert {c.data_type for c in cells} == {"s"}


def test_a_main_product_with_no_spec_does_not_pass_the_gate():
    arguments = [*small_book("Q"), "--product", spec_file(), "--check"]
    assert "no spec is named 'Q'" in refusal(*arguments)
    assert "has no spec to be tested against" in run(*arguments, "--skip-other-products", code=2).stdout.replace(
        "\n  ", " "
    )


def test_a_bad_language_is_refused_before_the_work():
    assert "--lang" in refusal("review", "missing.csv", "--as-of=2025-12-31", "--lang=fr", "--output=m.html")
