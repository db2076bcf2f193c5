"""The memorandum as a workbook: the summary, a sheet for each reviewed product, and the appendices."""

import re
from pathlib import Path

from rate_cli.experience.deviation import Deviation
from rate_cli.reporting.memorandum.content import Alert, Figure, Memorandum, Section, Table
from rate_cli.reporting.pack.review_sheet import write_dv_tests
from rate_cli.reporting.printing.sheets import RATE, WHOLE, Sheet, new_book
from rate_cli.reporting.wording.words import Words

_FORMATS = {"amount": "#,##0", "rate": RATE, "years": "0.00", "whole": WHOLE}
_LONGEST_SHEET_NAME = 31


def write_workbook(memorandum: Memorandum, path: Path) -> None:
    words = memorandum.words
    products = {_sheet_name(number, section.title): section for number, section in enumerate(memorandum.products, 1)}
    others = {section.title: section for section in (memorandum.cohorts, *memorandum.appendices)}
    with new_book(path, words("memorandum_title")) as book:
        summary = Sheet(book, words("summary"))
        _write_sheet(summary, Section(words("memorandum_title"), memorandum.summary.parts), words, 40)
        summary.heading(words("contents"))
        for name, section in (products | others).items():
            summary.link(0, name, section.title)
            summary.row += 1
            _write_sheet(Sheet(book, name), section, words, 16 if name in products else 40)


def _sheet_name(number: int, product: str) -> str:
    """The number keeps names apart once they are cut to fit."""
    allowed = re.sub(r"[][:*?/\\'\x00-\x1f\U00010000-\U0010ffff]", " ", product)
    return f"{number} {allowed}"[:_LONGEST_SHEET_NAME].strip()


def _write_sheet(sheet: Sheet, section: Section, words: Words, first_width: int) -> None:
    sheet.cells.set_column(0, 0, first_width)
    sheet.cells.set_column(1, 16, 17)
    sheet.line(section.title, "title")
    if isinstance(first := section.parts[0], Table):
        sheet.cells.freeze_panes(sheet.row + 1, 1)
        sheet.cells.autofilter(sheet.row, 0, sheet.row + len(first.rows), len(first.headers) - 1)
    _write_parts(sheet, section, words)


def _write_parts(sheet: Sheet, section: Section, words: Words) -> None:
    for part in section.parts:
        if isinstance(part, Section):
            sheet.heading(part.title)
            _write_parts(sheet, part, words)
        elif isinstance(part, Deviation):
            write_dv_tests(sheet, part, [], words)
        elif isinstance(part, Table):
            _write_table(sheet, part)
        else:
            sheet.line(part, "alert" if isinstance(part, Alert) else "plain")


def _write_table(sheet: Sheet, table: Table) -> None:
    sheet.line(table.headers, "header")
    for row in table.rows:
        for column, entry in enumerate(row):
            if not isinstance(entry, Figure):
                sheet.text(
                    column,
                    entry,
                    "alert" if isinstance(entry, Alert) else "centred" if column and len(entry) < 30 else "plain",
                )
            elif entry.value is not None:
                sheet.value(column, entry.value, _FORMATS[entry.kind])
        sheet.row += 1
