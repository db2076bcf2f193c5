"""The memorandum as a workbook: the summary, a sheet for each reviewed product, and the appendices."""

import re
from pathlib import Path

from rate_cli.reporting.description import Section, Table, in_order
from rate_cli.reporting.drawing.sheets import Sheet, new_book
from rate_cli.reporting.drawing.workbook import write_part
from rate_cli.reporting.pack.review_sheet import write_dv_tests
from rate_cli.reporting.views.lapse_review import DvTable
from rate_cli.reporting.views.memorandum import Memorandum
from rate_cli.reporting.wording.words import Words

_LONGEST_SHEET_NAME = 31


def write_memorandum_workbook(memorandum: Memorandum, path: Path) -> None:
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
    if isinstance(first := next(iter(section.parts)), Table):
        sheet.cells.freeze_panes(sheet.row + 1, 1)
        sheet.cells.autofilter(sheet.row, 0, sheet.row + len(first.rows), len(first.columns) - 1)
    for _, part in in_order(section.parts):
        if isinstance(part, DvTable):
            write_dv_tests(sheet, part.deviation, [], words)
        else:
            write_part(sheet, part)
