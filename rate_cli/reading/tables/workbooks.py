"""A workbook's sheets as rows of text.

calamine gives values only. What a cell shows matters too, so for xlsx the sheet's own XML is
searched for cells formatted as percentages, for errors, and for formulas with no stored result.
"""

import io
import re
import zipfile
from decimal import Decimal
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.cells import Typed, cell_text

MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_SHEET_CELLS = 30_000_000
NOT_CALCULATED = "a formula with no saved result"
_BUILT_IN_PERCENT_FORMATS = ("9", "10")
_CELL = re.compile(rb'<(?:\w+:)?c ([^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*)(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL)
_STYLE = re.compile(rb'\bs="(\d+)"')
_STORED = re.compile(rb"<(?:\w+:)?v>([^<]+)<")


def read_workbook(content: bytes, name: str, options: ReadOptions) -> tuple[dict[str, list[list[str]]], bool]:
    """Each sheet that may hold a table, as its rows from the first; and whether percentages could be told from plain numbers."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
        is_xlsx = archive is not None and "xl/workbook.xml" in archive.namelist()
        if archive:
            _refuse_oversized(archive, name)
        sheets = {
            title: [[cell_text(value) for value in row] for row in values]
            for title, values in _filled_sheets(content, name, options).items()
        }
        for title, rows in sheets.items() if archive and is_xlsx else ():
            assert archive
            _mark_cells(rows, archive.read(_sheet_path(archive, title)), _percent_styles(archive))
    except (CalamineError, zipfile.BadZipFile, ElementTree.ParseError, KeyError, RuntimeError, OSError) as error:
        fix = "Remove any password, and save it again as .xlsx."
        raise InputError(name, f"the workbook cannot be read ({error})", fix) from None
    return sheets, is_xlsx


def _filled_sheets(content: bytes, name: str, options: ReadOptions) -> dict[str, list[list[object]]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = book.sheet_names
    if options.sheet is not None and options.sheet not in names:
        raise InputError(name, f"no sheet is called {quoted(options.sheet)}", suggest(options.sheet, names))
    sheets = [book.get_sheet_by_name(title) for title in ([options.sheet] if options.sheet else names)]
    filled = [sheet for sheet in sheets if sheet.height]
    # A cover sheet of notes is one column wide; a table is not.
    filled = [sheet for sheet in filled if sheet.width > 1 and sheet.height > 1] or filled
    return {sheet.name: [list(row) for row in sheet.to_python(skip_empty_area=False)] for sheet in filled}


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * int(26**place) for place, letter in enumerate(letters[::-1]))


def _refuse_oversized(archive: zipfile.ZipFile, name: str) -> None:
    """An xlsx is a zip, and its sheets load as full rectangles: a small file can fill all memory."""

    def rectangle(sheet_xml: bytes) -> int:
        corners = [(0, 0), *((_column_number(cell[2]), int(cell[3])) for cell in _CELL.finditer(sheet_xml))]
        return max(column for column, _ in corners) * max(row for _, row in corners)

    sheets = (part for part in archive.namelist() if part.startswith("xl/worksheets/"))
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > MAX_UNPACKED_BYTES or any(rectangle(archive.read(part)) > MAX_SHEET_CELLS for part in sheets):
        raise InputError(
            name,
            f"the workbook is over the limit of {MAX_SHEET_CELLS:,} cells or 1 GB unpacked",
            "Delete stray cells far from the table, or save it as CSV.",
        )


def _sheet_path(archive: zipfile.ZipFile, title: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    links = {sheet.get("name"): link for sheet in sheets for key, link in sheet.items() if key.endswith("}id")}
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {each.get("Id"): each.get("Target", "") for each in relations}[links[title]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _percent_styles(archive: zipfile.ZipFile) -> set[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    # A % in quotes or after a backslash is only a label, and does not multiply by 100.
    own = {
        each.get("numFmtId"): "%" in re.sub(r'"[^"]*"|[\\_*].', "", each.get("formatCode", ""))
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    formats = [style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return {b"%d" % index for index, key in enumerate(formats) if own.get(key, key in _BUILT_IN_PERCENT_FORMATS)}


def _mark_cells(rows: list[list[str]], sheet_xml: bytes, percent_styles: set[bytes]) -> None:
    for attributes, letters, number, body in (cell.groups() for cell in _CELL.finditer(sheet_xml)):
        style, stored = _STYLE.search(attributes), _STORED.search(body)
        uncalculated = not stored and re.match(rb"\s*<(?:\w+:)?f\b", body) and b't="str"' not in attributes
        if b't="e"' in attributes or uncalculated or (style and style[1] in percent_styles):
            rows += [[] for _ in range(int(number) - len(rows))]
            row, index = rows[int(number) - 1], _column_number(letters) - 1
            row += [""] * (index + 1 - len(row))
            if b't="e"' in attributes or uncalculated:
                row[index] = stored[1].decode() if stored else NOT_CALCULATED
            elif isinstance(row[index], Typed):
                row[index] = Typed(f"{Decimal(row[index]).scaleb(2):f}%")
