"""A workbook's sheets as rows of text. calamine gives the values, and a scan of the file gives the rest."""

import io
import lzma
import struct
import zipfile
import zlib
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from rate_cli.errors import InputError
from rate_cli.reading.formats import rows as limits
from rate_cli.reading.formats.cell_text import Typed, cell_text, is_total, looks_numeric
from rate_cli.reading.formats.number_formats import ScaleWatch
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.formats.sheet_scan import MAX_UNPACKED_BYTES, Marks, Scan, oversized, refuse_oversized, scan_xlsx
from rate_cli.reading.formats.text import OWN_REPORT_SHEET
from rate_cli.reading.formats.xls_scan import scan_xls
from rate_cli.reading.options import ReadOptions

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_DAMAGE = (
    *(CalamineError, ElementTree.ParseError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error),
    *(LookupError, ValueError, OverflowError, RuntimeError, OSError, EOFError),
)
_Area = tuple[range, range]
"""Rows and columns, counted from 0."""


class Workbook(NamedTuple):
    sheets: dict[str, list[Row]]
    hides_percent: bool
    from_1904: bool
    titles: list[str]
    """Those of all its sheets of data, whether they were read or not."""


def read_workbook(content: bytes, name: str, options: ReadOptions) -> Workbook:
    if not content.startswith(b"PK") and _ENCRYPTED in content:
        fix = "Open it in Excel, remove its password or sensitivity label, and save it again."
        raise InputError(name, "this is an encrypted workbook", fix)
    try:
        return _read(content, name, options)
    except BaseException as error:
        # A panic in calamine is no Exception, and its class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        fix = "Open it in Excel, remove any password, and save it again as .xlsx."
        raise InputError(name, f"the workbook cannot be read ({error})", fix) from None


def _read(content: bytes, name: str, options: ReadOptions) -> Workbook:
    chosen = options.sheet

    def is_wanted(title: str) -> bool:
        return title != OWN_REPORT_SHEET if chosen is None else title == chosen

    scan: Scan | None = None
    is_ods = False
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise oversized(name)
        scan = scan_xlsx(archive, is_wanted, name) if "xl/workbook.xml" in archive.namelist() else None
        is_ods = "content.xml" in archive.namelist()
    else:
        scan = scan_xls(content, name)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    titles = book.sheet_names
    if chosen is not None and chosen not in titles:
        raise options.no_such_sheet(name, titles)
    if len(set(titles)) < len(titles):
        raise ValueError("two sheets have one name")
    sheets: dict[str, list[Row]] = {}
    sizes, merged = [], 0
    for title, marks in zip(titles, scan.sheets if scan else [Marks() for _ in titles], strict=True):
        if not is_wanted(title):
            continue
        sheet = book.get_sheet_by_name(title, load_merged_cells=not is_ods)  # calamine cannot give those of an ods.
        last_row, last_column = sheet.end or (-1, -1)
        if scan and (last_row >= marks.height or last_column >= marks.width):
            raise ValueError("it has cells whose format cannot be found")
        if not scan:
            sizes.append(Marks(height=last_row + 1, width=last_column + 1))
            refuse_oversized(sizes, name)
        rows = _rows(sheet, marks)
        areas = _areas_within(rows, [] if is_ods else sheet.merged_cell_ranges or [])
        merged += sum(len(down) * len(across) for down, across in areas)
        if merged > limits.MAX_CELLS:
            raise oversized(name)
        _spread_merged(rows, areas)
        sheets[title] = [Row(line, cells) for line, cells in enumerate(rows, 1) if any(cells)]
        if marks.formatted:
            sheets[title] = list(map(ScaleWatch().see, sheets[title]))
    of_data = [title for title in titles if title != OWN_REPORT_SHEET]
    return Workbook(sheets, scan is None, bool(scan and scan.from_1904), of_data)


def _rows(sheet: CalamineSheet, marks: Marks) -> list[list[str]]:
    values = sheet.to_python(skip_empty_area=False)
    rows = [[] if row.count("") == len(row) else [cell_text(value) for value in row] for row in values]
    for line, column, meaning in marks.formatted:
        cell = rows[line][column] if line < len(rows) and column < len(rows[line]) else ""
        if type(cell) is Typed and not cell.endswith("%"):  # A cell may be written twice.
            rows[line][column] = meaning(cell)
    for (line, column), text in marks.faulty.items():
        rows += [[] for _ in range(line + 1 - len(rows))]
        rows[line] += [""] * (column + 1 - len(rows[line]))
        rows[line][column] = text
    return rows


def _areas_within(rows: list[list[str]], corners: Sequence[tuple[tuple[int, int], tuple[int, int]]]) -> list[_Area]:
    width = max(map(len, rows), default=0)
    areas = [
        (range(top, min(bottom + 1, len(rows))), range(left, min(right + 1, width)))
        for (top, left), (bottom, right) in corners
    ]
    return [(down, across) for down, across in areas if down and across]


def _spread_merged(rows: list[list[str]], areas: Sequence[_Area]) -> None:
    """Give a merged cell's value to every cell that it covers.

    A merge that only makes room is left alone: a title, a total's label, or a row or column with nothing else.
    """
    if not areas:
        return
    width = max(map(len, rows))
    touched = {line for down, _ in areas for line in down}
    held = [row for line, row in enumerate(rows) if row or line in touched]
    for row in held:
        row += [""] * (width - len(row))
    values = [rows[down[0]][across[0]] for down, across in areas]
    for (down, across), value in zip(areas, values, strict=True):
        for line in down:  # Some programs keep what a merge has hidden.
            rows[line][across.start : across.stop] = [""] * len(across)
        rows[down[0]][across[0]] = value
    filled = [sum(map(bool, row)) for row in rows]
    used = [any(column) for column in zip(*held, strict=True)]
    first = used.index(True) if any(used) else 0
    totals = {line for line in touched if is_total(rows[line])}
    worded = {line for line in touched if not any(map(looks_numeric, filter(None, rows[line])))}
    for (down, across), value in zip(areas, values, strict=True):
        is_title = across[0] <= first and down[0] in worded
        for line in down:
            other_cells = filled[line] - 1 if line == down[0] else filled[line]
            if other_cells > 0 and line not in totals:
                for column in across[:1] if is_title else across:
                    rows[line][column] = value if used[column] else ""
