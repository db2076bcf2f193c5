"""`--reconcile`. The sample company's reserves come from a script that shares no code with the tool."""

from pathlib import Path

import pytest
from support import SAMPLES, WHOLE_LIFE, as_csv, as_json, read_csv, refusal, run, screen, write

from rate_cli.portfolio import shelves
from rate_cli.reading.records import text_blocks

SAMPLE = ("--project", SAMPLES / "company" / "ratecli.yaml", "--as-of=2026-11-30", "--reconcile")
HEADER = "policy_id,product,issue_date,status,termination_date,sex,issue_age,ppp,sum_assured,payment_mode"


@pytest.mark.parametrize("in_pieces", [False, True])
def test_the_sample_company_agrees_but_for_its_planted_error(in_pieces, monkeypatch):
    if in_pieces:
        monkeypatch.setattr(text_blocks, "BLOCK_BYTES", 50_000)
        monkeypatch.setattr(shelves, "BYTES_IN_MEMORY", 60_000)
    found = as_json("value", *SAMPLE, "--check", "--per-policy=each.csv", code=1)
    (reserve,) = found["comparison"]
    lines = (SAMPLES / "company" / "policies.csv").read_text(encoding="utf-8").splitlines()[2:]
    rows = read_csv("each.csv")
    assert [row["policy_id"] for row in rows] == [line.partition(",")[0] for line in lines]
    differing = {n for n, row in enumerate(rows) if abs(float(row["reserve_gap"] or 0)) > 0.5}
    planted = {n for n, line in enumerate(lines) if "END" in line and "paid_up" in line and rows[n]["rate"] != "0.0175"}
    assert differing == planted
    assert (reserve["count"], reserve["beyond"], reserve["within"]) == (3666, len(planted), False)
    assert {gap["line"] for gap in reserve["largest"]} == {n + 3 for n in planted}
    assert [(each["trait"], each["value"]) for each in reserve["shared"][:2]] == [
        ("status", "paid_up"),
        ("product", "還本養老 END"),
    ]
    stated = [row for row in found["rows"] if row["reserve"] is not None and row["issue_year"] < 2026]
    ours = {(row["product"], row["issue_year"]): row["reserve"] for row in stated}
    assert {(each["product"], each["issue_year"]): each["ours"] for each in reserve["cohorts"]} == pytest.approx(ours)


def test_review_compares_the_same_and_puts_it_in_the_memorandum():
    assert as_json("review", *SAMPLE)["comparison"] == as_json("value", *SAMPLE)["comparison"]
    for name in ("m.xlsx", "m.html"):
        run("review", *SAMPLE, "--output", name)
    assert "8,644.75" in Path("m.html").read_text(encoding="utf-8")
    assert sum(int(row["reserve_beyond"] or 0) for row in as_csv("value", *SAMPLE)) == 7


def reconcile(header, *rows, command="value"):
    """Each row is an issue date, an ending and the company's figures."""
    lines = [f"P{n},Level whole life,{day},{end},M,35,20,100000,annual,{own}" for n, (day, end, own) in enumerate(rows)]
    file = write("p.csv", [f"{HEADER},{header}", *lines])
    return [command, file, "--product", WHOLE_LIFE, "--as-of=2026-12-31", "--reconcile"]


def ours(name):
    return as_json(*reconcile("note", ("2025-06-01", "active,", ""))[:-1])["totals"][0][name]


@pytest.mark.parametrize(
    ("header", "name"), [("責任準備金", "reserve"), ("保價金", "policy_value"), ("own_cash_value", "cash_value")]
)
def test_the_tolerance_is_half_the_last_digit_unless_given(header, name):
    def within(own, *options, header=header):
        (column,) = as_json(*reconcile(header, ("2025-06-01", "active,", own)), *options)["comparison"]
        assert column["column"] == name
        return column["within"]

    exact = ours(name)
    assert within(round(exact))
    assert within(round(exact / 1000, 1), header=f"{header}(千元)")
    assert not within(round(exact + 0.02, 2))
    assert within(round(exact + 9, 2), "--tolerance=10")
    assert within(round(exact * 1.009, 2), "--tolerance=1%")
    assert not within(round(exact * 1.011, 2), "--tolerance=1%")


@pytest.mark.parametrize(
    ("row", "count", "beyond", "code", "warning"),
    [
        (("2025-06-01", "surrender,2026-01-01", "0"), 1, 0, 0, ""),
        (("2025-06-01", "surrender,2026-01-01", "500"), 2, 1, 1, ""),
        (("2025-06-01", "active,", "-"), 2, 1, 1, ""),
        (("2025-06-01", "active,", "-500"), 2, 1, 1, ""),
        (("2025-06-01", "active,", ""), 1, 0, 2, "1 policies in force have no own_reserve"),
        (("2026-06-01", "active,", "500"), 1, 0, 2, "no reserve here to compare it with"),
    ],
)
@pytest.mark.parametrize("command", ["value", "review"])
def test_no_row_escapes_the_comparison_in_silence(command, row, count, beyond, code, warning):
    arguments = reconcile("own_reserve", ("2025-06-01", "active,", round(ours("reserve"))), row, command=command)
    arguments.append("--column=annual_premium=none")
    (column,) = as_json(*arguments)["comparison"]
    assert (column["count"], column["beyond"], column["within"]) == (count, beyond, [True, False, None][code])
    assert ("DIFFERS" in screen(*arguments)) == (code == 1)
    assert warning in run(*arguments).stderr
    if command == "value":
        run(*arguments, "--check", code=code)


def test_a_comparison_needs_figures_and_a_gate_needs_a_comparison():
    arguments = reconcile("V", ("2025-06-01", "active,", round(ours("reserve"))))
    assert "--column own_reserve=HEADER" in refusal(*arguments)
    run(*arguments, "--column", "own_reserve=V", "--check")
    for option in ("--check", "--tolerance=1"):
        assert "Add --reconcile" in refusal(*arguments[:-1], option)
    unreadable = reconcile("own_reserve", ("2025-06-01", "active,", "lots"))
    assert "(line 2): own_reserve is not a number" in refusal(*unreadable)
    run(*unreadable[:-1])
    run(*reconcile("own_reserve", ("2025-06-01", "active,", "")), "--check", code=2)
