"""`--output FILE.xlsx`: the CSV of any command, for those who live in Excel."""

from pathlib import Path

import openpyxl
import pytest
from support import POLICY_HEADER, SAMPLES, WHOLE_LIFE, as_csv, as_json, command_id, refusal, run, spec_file, write

from rate_cli.reporting.drawing import workbook

ONE = [WHOLE_LIFE, "--age=35", "--sex=male", "--ppp=20"]
COMPANY = ["--project", SAMPLES / "company" / "ratecli.yaml", "--as-of=2026-11-30"]
MARKET = ["--currency=USD", SAMPLES / "usd_yields.csv", SAMPLES / "usd_cpi.csv"]
COMMANDS = [
    (["table"], {"published", "formula"}),
    (["table", "--currency=TWD", "--history"], {"rate"}),
    (["benchmarks", *MARKET], {"published", "formula"}),
    (
        ["outlook", *MARKET, "--paths=50"],
        {"rate", "chance", "rate_if_unchanged", "benchmark_now", "steps_down_below", "steps_up_from"},
    ),
    (["duration", WHOLE_LIFE], {"rate"}),
    (["dv", SAMPLES / "experience.csv"], {"expected", "actual", "dv"}),
    (["check", WHOLE_LIFE], set()),
    (["new"], set()),
    (["reserve", *ONE], {"reserve_rate"}),
    (["illustrate", *ONE, "--deposit-rate=1%"], {"disclosure_ratio", "surrender_return", "total_surrender_return"}),
    (["persistency", *COMPANY], {"expected_lapse", "count_persistency", "premium_persistency", "premium_share"}),
    (["value", *COMPANY], {"lowest_rate", "highest_rate", "lowest_d3_rate", "highest_d3_rate"}),
    (["fit", SAMPLES / "economy.csv"], set()),
    (["simulate", *ONE, "--paths=50", "--model=whole_life_2015"], {"value"}),
    (["profit", *ONE, "--earned-rate=4%", "--expense-ratio=300%"], {"margin", "irr"}),
    (["surplus", *ONE, "--earned-rate=4%"], set()),
    (["surplus", *COMPANY, "--share=70%"], set()),
    (["pension", "value", SAMPLES / "pension_ledger.csv"], set()),
    (["pension", "payout", "--age=65", "--sex=male", "--rate=1.5%"], {"rate"}),
]


@pytest.mark.parametrize(("arguments", "percentages"), COMMANDS, ids=[command_id(a) for a, _ in COMMANDS])
def test_the_workbook_is_the_csv_with_real_numbers(arguments, percentages):
    run(*arguments, "--output", "out.xlsx")
    sheet, expected = openpyxl.load_workbook("out.xlsx")["Result"], as_csv(*arguments)
    header, *rows = sheet.iter_rows()
    assert sheet.freeze_panes == "A2"
    assert [cell.value for cell in header] == list(expected[0])
    shown_as_percent = set()
    for row, record in zip(rows, expected, strict=True):
        for cell, (name, text) in zip(row, record.items(), strict=True):
            if name != "edition" and text.removeprefix("-").replace(".", "", 1).replace("e-", "").isdigit():
                assert cell.value == pytest.approx(float(text), rel=1e-14), name
            else:
                assert (
                    str("" if cell.value is None else cell.value).lower()
                    == (Path(text).name if name == "file" else text).lower()
                )
            shown_as_percent |= {name} if "%" in cell.number_format else set()
    assert shown_as_percent == percentages


@pytest.mark.parametrize("name", ["=1+1", "007", "<r>x</r>", "mailto:a", "双喜"])
def test_users_text_stays_text(name):
    path = write("p.csv", [POLICY_HEADER, f"0012,{name},2025-01-01,active,,0,M,35,20,1000"])
    run("value", path, "--product", spec_file(name=name), "--as-of=2026-01-01", "-o", "a.xlsx", "--per-policy=b.xlsx")
    totals, each = (openpyxl.load_workbook(file)["Result"] for file in ("a.xlsx", "b.xlsx"))
    assert [(cell.value, cell.data_type) for cell in (totals["A2"], each["A2"], each["B2"])] == [
        (name, "s"),
        ("0012", "s"),
        (name, "s"),
    ]


def test_a_workbook_keeps_its_warnings_and_can_be_read_back():
    run("persistency", *COMPANY, "--output=e.xlsx")
    run("persistency", *COMPANY, "--output=e.csv", "--format=csv")
    assert "4,928 rows" in openpyxl.load_workbook("e.xlsx")["Notes"]["A2"].value
    from_workbook, from_csv = (as_json("dv", file)["rows"] for file in ("e.xlsx", "e.csv"))
    assert from_workbook == [pytest.approx(row) for row in from_csv]


def test_a_workbook_has_the_screens_tables_too_and_still_reads_back_as_one_table():
    run("profit", *ONE, "--earned-rate=4%", "--output=profit.xlsx")
    book = openpyxl.load_workbook("profit.xlsx")
    assert (book.sheetnames[0], book.sheetnames[-1]) == ("Result", "Report (ratecli)")
    npv, margin = next(row[1:4:2] for row in book.worksheets[-1].iter_rows() if row[0].value == "Best estimate")
    expected = as_json("profit", *ONE, "--earned-rate=4%")["overall"]
    assert (npv.value, margin.value) == pytest.approx((expected["npv"], expected["margin"]), rel=1e-14)
    assert (npv.number_format, margin.number_format) == ("#,##0.00", "0.00%")
    run("reserve", *ONE, "--output=own.xlsx")
    compared = run("reserve", *ONE, "--against=own.xlsx", "--tolerance=1e-9", "--check")
    assert "sheet" not in compared.stderr


def test_a_dividend_scale_may_be_a_workbook():
    def d3(file):
        run("surplus", spec_file(), "--earned-rate=5%", "--share=interest=80%", "--dividend-scale", file)
        with_scale = spec_file(bonus={"on_additions": True, "amount": {"file": file, "per": 1000}})
        return as_json("duration", with_scale, "--experience", SAMPLES.parent / "tests/cases/experience.csv")[
            "results"
        ][0]["d3"]

    assert d3("scale.xlsx") == pytest.approx(d3("scale.csv"))


def test_what_cannot_be_a_workbook_is_refused_and_leaves_the_old_file(monkeypatch):
    old = write("out.xlsx", "old")
    assert ".xlsx" in refusal("table", "--output=out.xls")
    assert "cannot hold JSON" in refusal("table", "--format=json", "--output", old)
    monkeypatch.setattr(workbook, "MAX_ROWS", 10)
    assert "more rows than Excel's" in refusal("table", "--output", old)
    assert [path.name for path in Path().iterdir()] == ["out.xlsx"]
    assert old.read_text() == "old"
