"""Any result's CSV as a workbook: numbers as numbers, rates as percentages, and text that stays text."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice
from pathlib import Path

from rich.cells import cell_len

from rate_cli.errors import InputError
from rate_cli.reporting.printing.sheets import Book, Sheet, new_book
from rate_cli.reporting.printing.view import Record, View

RateTest = Callable[[Record, str], bool]
MAX_ROWS = 1_048_575
_ROWS_MEASURED = 500
_WIDEST = 60
# The columns that hold fractions.
_RATE = re.compile(
    r"(.+_)?(rate|persistency|share|lapse|dv|ratio|return)|published|formula|expected|actual|margin|irr|chance"
    r"|rate_if_unchanged|benchmark_now|steps_(down_below|up_from)"
)
_FINE = ("h", "factor", "d", "d1", "d2", "d3", "multiple", "extended_term_years")
_PLAIN_WHOLES = ("year", "issue_year", "line", "rejected_line")


class ResultSheet:
    """Rows under a frozen header, in as many instalments as the caller likes. `name` is the file's, for errors."""

    def __init__(self, book: Book, name: str, is_rate: RateTest | None = None) -> None:
        self._sheet, self._name, self._is_rate = Sheet(book, "Result"), name, is_rate
        self._columns: list[str] = []

    def append(self, records: Iterable[Record], columns: Sequence[str] = ()) -> None:
        sheet, rows = self._sheet, iter(records)
        first = list(islice(rows, _ROWS_MEASURED))
        if not self._columns:
            self._write_header(list(columns or (first[0] if first else ())), first)
        for row in chain(first, rows):
            sheet.row += 1
            if sheet.row > MAX_ROWS:
                fix = "Narrow the result, or write it as CSV."
                raise InputError(self._name, f"the result has more rows than Excel's {MAX_ROWS:,}", fix)
            for index, column in enumerate(self._columns):
                self._write_cell(index, column, row)
        if self._columns:
            sheet.cells.autofilter(0, 0, sheet.row, len(self._columns) - 1)

    def _write_header(self, columns: list[str], sample: list[Record]) -> None:
        self._columns = columns
        for index, column in enumerate(columns):
            longest = max((_width(row.get(column)) for row in sample), default=0)
            self._sheet.cells.set_column(index, index, min(max(longest, cell_len(column) + 3), _WIDEST) + 2)
            self._sheet.text(index, column, "header")
        self._sheet.cells.freeze_panes(1, 0)

    def _write_cell(self, index: int, column: str, row: Record) -> None:
        sheet, value = self._sheet, row.get(column)
        if isinstance(value, bool):
            sheet.cells.write_boolean(sheet.row, index, value)
        elif isinstance(value, int | float):
            is_rate = self._is_rate(row, column) if self._is_rate else bool(_RATE.fullmatch(column))
            if math.isfinite(value):
                shown = sheet.book.format(num_format=_number_format(column, value, is_rate))
                sheet.cells.write_number(sheet.row, index, value, shown)
        elif column == "ppp" and str(value).isdecimal():
            sheet.cells.write_number(sheet.row, index, int(str(value)))
        elif value:
            sheet.text(index, str(value))


def write_spreadsheet(view: View, notes: Sequence[str], path: Path, name: str) -> None:
    """`notes` go on a sheet of their own, so that the figures do not travel without their warnings."""
    with new_book(path, "ratecli", in_order=True) as book:
        ResultSheet(book, name, view.is_rate).append(view.rows(), view.columns)
        _write_notes(book, notes)


def _width(value: object) -> int:
    return len(f"{value:,.2f}") + 2 if isinstance(value, float) else cell_len(str(value or ""))


def _number_format(column: str, value: float, is_rate: bool) -> str:
    if is_rate:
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
