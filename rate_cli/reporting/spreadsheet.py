"""Any result's CSV as a workbook: numbers as numbers, rates as percentages, and text that stays text."""

import re
from collections.abc import Sequence
from itertools import chain, islice
from pathlib import Path

from rich.cells import cell_len

from rate_cli.errors import InputError
from rate_cli.reporting.pack.sheets import Book, Sheet, new_book
from rate_cli.reporting.view import Record, View

MAX_ROWS = 1_048_575
_ROWS_MEASURED = 500
_WIDEST = 60
# A column, or a figure of a table in long form, that holds fractions.
_RATE = re.compile(r"(.+_)?(rate|persistency|share|lapse|dv|ratio|return)|published|formula|expected|actual|margin|irr")
_FINE = ("h", "factor", "d", "d1", "d2", "d3", "multiple", "extended_term_years")
_PLAIN_WHOLES = ("year", "issue_year", "line")


def write_spreadsheet(view: View, notes: Sequence[str], path: Path, name: str) -> None:
    """`notes` go on a sheet of their own, so that the figures do not travel without their warnings."""
    rows = iter(view.rows())
    first = list(islice(rows, _ROWS_MEASURED))
    columns = list(view.columns or (first[0] if first else ()))
    with new_book(path, "ratecli", in_order=True) as book:
        sheet = Sheet(book, "Result")
        for index, column in enumerate(columns):
            longest = max((_width(row.get(column)) for row in first), default=0)
            sheet.cells.set_column(index, index, min(max(longest, len(column) + 3), _WIDEST) + 2)
            sheet.text(index, column, "header")
        sheet.cells.freeze_panes(1, 0)
        for sheet.row, row in enumerate(chain(first, rows), 1):
            if sheet.row > MAX_ROWS:
                fix = "Narrow the result, or write it with --format csv to a .csv file."
                raise InputError(name, f"the result has more rows than Excel's {MAX_ROWS:,}", fix)
            for index, column in enumerate(columns):
                _write_cell(sheet, index, column, row, view)
        if columns:
            sheet.cells.autofilter(0, 0, sheet.row, len(columns) - 1)
        _write_notes(book, notes)


def _width(value: object) -> int:
    return len(f"{value:,.2f}") + 2 if isinstance(value, float) else cell_len(str(value or ""))


def _write_cell(sheet: Sheet, index: int, column: str, row: Record, view: View) -> None:
    value = row.get(column)
    if isinstance(value, bool):
        sheet.cells.write_boolean(sheet.row, index, value)
    elif isinstance(value, int | float):
        if value == value:
            shown = _number_format(column, value, view.is_rate(row, column) if view.is_rate else None)
            sheet.cells.write_number(sheet.row, index, value, sheet.book.format(num_format=shown))
    elif column == "ppp" and str(value).isdigit():
        sheet.cells.write_number(sheet.row, index, int(str(value)))
    elif value is not None:
        sheet.text(index, str(value))


def _number_format(column: str, value: float, is_rate: bool | None) -> str:
    if _RATE.fullmatch(column) if is_rate is None else is_rate:
        return "0.00%" if round(value, 4) == value else "0.0000%"
    if isinstance(value, int):
        return "0" if column in _PLAIN_WHOLES else "#,##0"
    return "#,##0.0000" if column in _FINE or 0 < abs(value) < 1 else "#,##0.00"


def _write_notes(book: Book, notes: Sequence[str]) -> None:
    if notes:
        sheet = Sheet(book, "Notes")
        sheet.cells.set_column(0, 0, 120)
        for note in notes:
            sheet.line(note, "wrapped")
