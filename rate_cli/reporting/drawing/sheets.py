"""Writing cells. Text is always text, and every formula carries the value that ratecli computed."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from rate_cli.errors import InputError
from rate_cli.reporting.description import Unit
from rate_cli.run_files import folder_remover, scratch_for

_LONGEST_TEXT = 32_767
CHANCE = Unit("number", 8)
_FIXED_DATE = datetime(2000, 1, 1)  # The file's own creation date would make equal workbooks differ.
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "font_color": "#1F5FA8"},
    "header": {
        "bold": True,
        "bg_color": "#EEF3F9",
        "bottom": 1,
        "text_wrap": True,
        "valign": "vcenter",
        "align": "center",
    },
    "note": {"italic": True, "font_color": "#555555"},
    "mark": {"italic": True, "font_color": "#555555", "align": "center"},
    "alert": {"bold": True, "font_color": "#C0272D"},
    "link": {"font_color": "#0000FF", "underline": 1},
    "wrapped": {"text_wrap": True, "valign": "top"},
    "centred": {"align": "center"},
    "plain": {},
}


class Book:
    def __init__(self, workbook: Any, output: Path) -> None:
        self.workbook, self.output = workbook, output
        self.without_folders = folder_remover()
        self._formats: dict[str, Any] = {}

    def format(self, **properties: Any) -> Any:
        if str(properties) not in self._formats:
            self._formats[str(properties)] = self.workbook.add_format(properties)
        return self._formats[str(properties)]


@contextmanager
def new_book(output: Path, title: str, *, in_order: bool = False) -> Iterator[Book]:
    """Where cells are written `in_order`, each row waits on disk once it is done, and not in memory."""
    with scratch_for(output) as scratch:
        # Those rows are a user's data, so they wait where the run cleans up. A pipe has no such place.
        on_disk = in_order and scratch.is_file()
        # The zip is made in memory: one that fails half written would complain again when it is collected.
        packed = io.BytesIO()
        options = {"constant_memory": True, "tmpdir": str(scratch.parent)} if on_disk else {"in_memory": True}
        workbook = xlsxwriter.Workbook(packed, options)
        workbook.set_properties({"title": title, "created": _FIXED_DATE})
        try:
            yield Book(workbook, output)
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            # Windows cannot delete a file that is open.
            for sheet in workbook.worksheets():
                if sheet.row_data_fh:
                    with suppress(OSError):
                        sheet.row_data_fh.close()
        scratch.write_bytes(packed.getbuffer())


@cache
def number_format(unit: Unit, mark: str = "") -> str:
    if unit.kind == "plain":
        return "General"
    digits = ("0" if unit.kind == "rate" else "#,##0") + ("." + "0" * unit.places if unit.places else "")
    before, after = (f'"{words}"' if words else "" for words in (unit.prefix, mark))
    return before + digits + ("%" if unit.kind == "rate" else "") + after


class Sheet:
    """Writes downwards from `row`. Methods that write a figure return its address, for other formulas."""

    def __init__(self, book: Book, name: str) -> None:
        self.book, self.name, self.row = book, name, 0
        self.cells = book.workbook.add_worksheet(name)
        self.cells.set_paper(9)
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 0)

    def address(self, row: int, column: int, last_row: int | None = None, last_column: int | None = None) -> str:
        corners = (
            [(row, column)]
            if last_row is None
            else [(row, column), (last_row, column if last_column is None else last_column)]
        )
        return f"{quote_sheetname(self.name)}!" + ":".join(xl_rowcol_to_cell(r, c, True, True) for r, c in corners)

    def text(self, column: int, text: str, style: str = "plain") -> None:
        look, text = self.book.format(**_STYLES[style]), self.book.without_folders(text)
        if len(text) > _LONGEST_TEXT:
            cause = f"a text of {len(text):,} characters does not fit in a cell, which holds {_LONGEST_TEXT:,}"
            raise InputError(str(self.book.output), cause, "Shorten it, or write CSV.")
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take such a string for its own markup.
            self.cells.write_rich_string(self.row, column, text[:1], text[1:2], text[2:], look)
        else:
            self.cells.write_string(self.row, column, text, look)

    def line(self, texts: str | Iterable[str], style: str = "plain") -> None:
        for column, text in enumerate([texts] if isinstance(texts, str) else texts):
            self.text(column, text, style)
        if style == "header":
            self.cells.set_row(self.row, 32)
        self.row += 1

    def link(self, column: int, sheet: str, text: str) -> None:
        self.cells.write_url(self.row, column, f"internal:'{sheet}'!A1", string=" ")
        self.text(column, text, "link")

    def heading(self, text: str) -> None:
        self.row += 1
        self.line(text, "heading")

    def value(self, column: int, value: float, unit: Unit) -> str:
        self.cells.write_number(
            self.row, column, value, self.book.format(num_format=number_format(unit), font_color="#0000FF")
        )
        return self.address(self.row, column)

    def formula(self, column: int, formula: str, value: float | str, unit: Unit, *, bold: bool = False) -> str:
        look = self.book.format(num_format=number_format(unit), bold=bold, align="right")
        self.cells.write_formula(self.row, column, f"={formula}", look, value)
        return self.address(self.row, column)
