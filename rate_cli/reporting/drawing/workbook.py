"""A described result as a workbook: numbers as numbers in their unit, and text that stays text."""

import math
from collections.abc import Sequence
from itertools import chain, islice
from pathlib import Path

from rich.cells import cell_len

from rate_cli.errors import InputError
from rate_cli.reading.formats.text import OWN_REPORT_SHEET
from rate_cli.reporting.description import (
    AMOUNT,
    COUNT,
    FINE,
    FINE_RATE,
    GAP,
    PLAIN,
    RATE,
    Chart,
    Parts,
    Records,
    Section,
    Table,
    Text,
    Unit,
    in_order,
)
from rate_cli.reporting.drawing.sheets import Sheet, new_book, number_format

MAX_ROWS = 1_048_575
_MOST_REPORT_ROWS = 20_000
_ROWS_MEASURED = 500
_WIDEST = 60
_LONGEST_CENTRED = 30
_STYLES = {"bad": "alert", "notice": "alert", "faint": "note"}


def require_room(rows: int, output: Path) -> None:
    if rows > MAX_ROWS:
        fix = "Narrow the result, or write it as CSV."
        raise InputError(str(output), f"the result has more rows than Excel's {MAX_ROWS:,}", fix)


def write_workbook(output: Path, records: Records, notes: Sequence[str] = (), parts: Parts | None = None) -> None:
    """The records, then `notes`, so that the figures do not travel without their warnings, and then `parts`."""
    with new_book(output, "ratecli", in_order=True) as book:
        _write_records(Sheet(book, "Result"), records)
        if notes:
            sheet = Sheet(book, "Notes")
            sheet.cells.set_column(0, 0, 120)
            for note in notes:
                sheet.line(note, "wrapped")
        if parts is not None:
            write_report_sheet(Sheet(book, OWN_REPORT_SHEET), parts)


def _write_records(sheet: Sheet, records: Records) -> None:
    rows = iter(records.rows())
    first = list(islice(rows, _ROWS_MEASURED))
    if not (columns := list(records.columns or (first[0] if first else ()))):
        return
    for index, column in enumerate(columns):
        longest = max((_width(row.get(column)) for row in first), default=0)
        sheet.cells.set_column(index, index, min(max(longest, cell_len(column) + 3), _WIDEST) + 2)
        sheet.text(index, column, "header")
    sheet.cells.freeze_panes(1, 0)
    for row in chain(first, rows):
        sheet.row += 1
        for index, column in enumerate(columns):
            unit = records.units.get(column)
            _write_value(sheet, index, row.get(column), unit(row) if callable(unit) else unit)
    sheet.cells.autofilter(0, 0, sheet.row, len(columns) - 1)


def _width(value: object) -> int:
    return len(f"{value:,.2f}") + 2 if isinstance(value, float) else cell_len(str(value or ""))


def _write_value(sheet: Sheet, column: int, value: object, unit: Unit | None) -> None:
    if unit == PLAIN and isinstance(value, str) and value.isdecimal():
        value = int(value)
    if isinstance(value, bool):
        sheet.cells.write_boolean(sheet.row, column, value)
    elif isinstance(value, int | float):
        if math.isfinite(value):
            shown = sheet.book.format(num_format=number_format(_fitting(unit, value)))
            sheet.cells.write_number(sheet.row, column, value, shown)
    elif value:
        sheet.text(column, str(value))


def _fitting(unit: Unit | None, value: float) -> Unit:
    """Records are not rounded for display, so a figure gets more places where it needs them."""
    if unit == RATE:
        return RATE if round(value, 4) == value else FINE_RATE
    return unit or (COUNT if isinstance(value, int) else FINE if 0 < abs(value) < 1 else AMOUNT)


def write_report_sheet(sheet: Sheet, parts: Parts) -> None:
    sheet.cells.set_column(0, 0, 34)
    sheet.cells.set_column(1, 16, 17)
    for _, part in in_order(parts):
        if sheet.row > _MOST_REPORT_ROWS:
            sheet.line("This sheet stops here. The sheet Result has every row.", "alert")
            return
        write_part(sheet, part)


def write_parts(sheet: Sheet, parts: Parts) -> None:
    for _, part in in_order(parts):
        write_part(sheet, part)


def write_part(sheet: Sheet, part: Text | Table | Chart | Section) -> None:
    """One of the parts that `in_order` gives. A workbook has no charts."""
    if isinstance(part, Section):
        sheet.heading(part.title)
    elif isinstance(part, Table):
        _write_table(sheet, part)
    elif isinstance(part, Text) and part is not GAP:
        sheet.line(("" if part.bullet == "- " else part.bullet) + part.words, _STYLES.get(part.tone, "plain"))


def _write_table(sheet: Sheet, table: Table) -> None:
    sheet.line((column.title.replace("\n", " ") for column in table.columns), "header")
    for row in table.entries():
        for index, (entry, unit) in enumerate(row):
            if isinstance(entry.value, str):
                plain = "centred" if index and len(entry.value) < _LONGEST_CENTRED else "plain"
                sheet.text(index, entry.value + entry.mark, _STYLES.get(entry.tone, plain))
            elif entry.value is not None and math.isfinite(entry.value):
                shown = sheet.book.format(num_format=number_format(unit, entry.mark), bold=entry.tone == "strong")
                sheet.cells.write_number(sheet.row, index, float(entry.value), shown)
        sheet.row += 1
