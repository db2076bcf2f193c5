"""A review or a reconciliation passes only on all of its evidence."""

import re
from pathlib import Path

import openpyxl
import pytest
from book_support import SURRENDER, book, on, total
from support import advised, as_json, column, refusal, run, screen, spec_file, write

UNDATED = SURRENDER | {"termination_date": ""}
BEHIND = {"paid_to_date": "2024-03-01"}


@pytest.fixture(autouse=True)
def _spec():
    spec_file()


def gate(file, *options, code, **when):
    return as_json(*on("review", file, "--check", *options, **when), code=code)


def test_products_in_two_currencies_need_an_exchange_rate():
    spec_file("twd.yaml", name="T", currency="TWD")
    large = {"product": "T", "sum_assured": 3_000_000, "annual_premium": 60_000}
    arguments = [book(*[large] * 9, {}, SURRENDER), "--product=twd.yaml"]
    message = refusal(*on("review", *arguments))
    assert message == refusal(*on("persistency", *arguments))
    assert gate(*arguments, *(word.replace("RATE", "32") for word in advised(message)), code=1)["failed"]
    gate(book(large, {"issue_date": "2022-03-01"}), "--product=twd.yaml", code=0)


def test_a_product_with_no_spec_may_not_mix_currencies():
    file = book({"currency": "USD"}, {"currency": "TWD"})
    assert "in TWD and USD" in refusal("persistency", file, "--as-of=2025-12-31")


@pytest.mark.parametrize(
    "row",
    [
        UNDATED,
        {"status": "gone"},
        {"termination_date": "2023-12-01"},
        *(SURRENDER | {name: "?"} for name in ("sex", "annual_premium", "issue_date", "ppp")),
        SURRENDER | {"product": ""},
        SURRENDER | {"policy_id": "same"},
    ],
)
def test_rejected_rows_that_decide_a_verdict_stop_the_review(row):
    message = refusal(*on("review", book(*[row] * 4, *[{}] * 6), "--rejects=r.csv"))
    assert "decide whether P, issued 2023, PPP 20 fails the review: 4 rejected (line 2, 3, 4, 5)" in message
    gate(book(*[SURRENDER] * 4, *[{}] * 6), code=1)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([UNDATED, *[{}] * 30], 0),
        ([UNDATED, *[SURRENDER] * 4, *[{}] * 6], 1),
        ([*[{"sex": "?"}] * 4, *[{}] * 6], 0),
        ([*[UNDATED | {"status": "death"}] * 4, *[{}] * 6], 0),
        ([*[UNDATED | {"issue_date": "2017-03-01"}] * 4, *[{}] * 6], 0),
        ([BEHIND, *[{}] * 30], 0),
    ],
)
def test_doubtful_rows_that_decide_nothing_stop_nothing(rows, code):
    assert gate(book(*rows), "--rejects=r.csv", code=code)["failed"] == bool(code)


def test_rejected_rows_may_undo_a_failure_make_a_cohort_or_move_the_scope():
    spec_file(ppp=[6, 20])
    for rows in (
        [SURRENDER, {}, *[{"sex": "?"}] * 20],
        [{}, *[UNDATED | {"issue_date": "2022-03-01"}] * 2],
        [{"ppp": 6, "annual_premium": 5000}, SURRENDER, SURRENDER | {"sex": "?"}, SURRENDER | {"sex": "?"}],
    ):
        assert "doubtful rows decide" in refusal(*on("review", book(*rows), "--rejects=r.csv"))


def test_arrears_that_decide_a_verdict_stop_the_review():
    file = book(*[BEHIND] * 4, *[{}] * 6)
    message = refusal(*on("review", file))
    assert "4 in force and a year or more in arrears (line 2, 3, 4, 5)" in message
    gate(file, *advised(message), code=0)
    assert "4 policies are a year or more in arrears" in run(*on("persistency", file)).stderr
    gate(book(*[BEHIND | {"status": "lapse", "termination_date": "2024-03-01"}] * 4, *[{}] * 6), code=1)


def test_a_policy_paid_to_the_end_of_its_period_is_not_in_arrears():
    spec_file(ppp=2)
    gate(book({}, {}, ppp=2, issue_date="2020-03-01", paid_to_date="2022-02-28", annual_premium=15_000), code=0)


def purged():
    """At 3% a year, the filed rates expect 20.1 exits from 340 policies in two years."""
    return book(*[{}] * 339, SURRENDER | {"termination_date": "2025-06-01"})


def test_an_extract_that_seems_purged_cannot_pass_until_it_is_said_to_be_complete():
    found = gate(purged(), code=2)
    assert (found["failed"], found["verdict"]["state"]) == (None, "undecided")
    assert {found["cohorts"][0]["needs_action"], *column(found["dv"], "breach")} == {None}
    assert "--complete" in found["verdict"]["reasons"][0]
    gate("p.csv", "--complete", code=0)
    assert "may have lost" in run(*on("persistency", "p.csv")).stderr
    write("ratecli.yaml", ["format: 1", "policies: {complete: true}"])
    assert gate("p.csv", code=0)["project"] == "ratecli.yaml"


def test_one_early_exit_or_few_expected_is_no_sign_of_a_purge():
    gate(book(*[{}] * 339, SURRENDER | {"status": "death"}), code=0)
    gate(book(*[{}] * 338), code=0)


@pytest.mark.parametrize(("lang", "met", "undecided"), [("en", "met", "undecided"), ("zh-TW", "符合", "無法判定")])
def test_an_undecided_review_shows_no_pass_anywhere(lang, met, undecided):
    arguments = on("review", purged(), "--lang", lang)
    assert not re.search(r"\b(met|ok|Passed)\b", screen(*arguments, "-o", "m.html"))
    run(*arguments, "-o", "m.xlsx")
    cells = {
        value for sheet in openpyxl.load_workbook("m.xlsx", data_only=True) for row in sheet.values for value in row
    }
    page = Path("m.html").read_text(encoding="utf-8")
    assert (met in cells, undecided in cells, f">{met}<" in page, f">{undecided}<" in page) == (False, True) * 2


def test_a_review_needs_premiums_unless_it_is_by_count_only():
    large = SURRENDER | {"annual_premium": 20_000, "sum_assured": 1_000_000}
    file = write("p.csv", book(*[{}] * 9, large).read_text().replace("annual_premium", "ANN_PRM"))
    message = refusal(*on("review", file))
    assert "not used: 'ANN_PRM'" in message
    gate(file, *(word.replace("HEADER", "ANN_PRM") for word in advised(message)), code=1)
    assert "by count only" in gate(file, "--column=annual_premium=none", code=0)["verdict"]["tested"]


def test_lapses_whose_premiums_were_cleared_bar_a_pass():
    (reason,) = gate(book(*[{}] * 30, SURRENDER | {"annual_premium": 0}), code=2)["verdict"]["reasons"]
    gate("p.csv", *advised(reason), code=0)


@pytest.mark.parametrize("options", [[], ["--pool-ppp"]])
def test_filed_rates_that_differ_by_age_are_weighted_by_the_cohorts_policies(options):
    spec_file(lapse={"by": "issue_age", "20-29": "20%", "30-60": "3%"})
    file = book({"issue_age": 25}, {}, {}, SURRENDER, {"issue_age": 25} | SURRENDER | {"status": "cancelled"})
    expected = [0.25 * 0.8**t + 0.75 * 0.97**t for t in (1, 1, 2, 2)]
    found = gate(file, *options, code=1)["dv"]
    assert column(found, "expected") == pytest.approx(expected, abs=1e-12)
    run(*on("persistency", file, *options, "--format=csv", "--output=e.csv"))
    assert column(as_json("dv", "e.csv", "--product=spec.yaml")["rows"], "expected") == pytest.approx(
        expected, abs=1e-12
    )


def test_no_pass_where_the_scope_depends_on_a_product_with_no_spec():
    yearly = {"product": "Y", "ppp": 1, "status": "matured", "termination_date": "2024-03-01"}
    file = book({}, SURRENDER, yearly | {"annual_premium": 900_000})
    found = gate(file, "--skip-other-products", code=2)
    assert "Products with no spec (Y) decide" in found["verdict"]["reasons"][0]
    gate(file, "--product", spec_file("y.yaml", name="Y", term=1, ppp=1), code=1)
    gate(book({}, {}, {"product": "Y", "annual_premium": 10}), "--skip-other-products", code=0)


def test_a_review_of_nothing_does_not_pass():
    assert "nothing to review" in refusal(*on("review", book({}), day="2015-12-31"))
    assert "nothing was tested" in gate("p.csv", code=2, day="2023-12-31")["verdict"]["reasons"][0]
    spec_file(specified_protection=None)
    gate("p.csv", code=0)


@pytest.mark.parametrize("row", [{"own_reserve": ""}, {"issue_age": 75}, {"own_reserve": "lots"}])
@pytest.mark.parametrize("command", ["value", "review"])
def test_a_policy_that_is_not_compared_bars_agreement(command, row):
    own = round(total(book({})))
    arguments = on(command, book({}, row, own_reserve=own), "--reconcile", "--rejects=r.csv")
    found = as_json(*arguments, "--check", code=2)
    assert (found["comparison"][0]["within"], found.get("failed", False)) == (None, False)
    assert "agrees" not in screen(*arguments)
    book({}, {}, own_reserve=own)
    run(*arguments, "--check")
    book({"own_reserve": 1}, row, own_reserve=own)
    run(*arguments, "--check", code=1)


def test_rows_that_hold_nothing_or_are_skipped_on_request_bar_nothing():
    own = round(total(book({})))
    file = book({"own_reserve": own}, {"product": "Y", "own_reserve": 5}, SURRENDER | {"sex": "?"})
    run(*on("value", file, "--reconcile", "--rejects=r.csv", "--skip-other-products", "--check"))
