"""A CSV, TSV, xlsx or xls file as rows of text cells, before any header is looked for."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from rate_cli.errors import InputError, first_few, quoted, suggest
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.text import FORMULA_STARTS, decode, read_bytes

MAX_TABLE_BYTES = 64 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_SHEET_CELLS = 30_000_000
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_LINES_IN_A_ROW = 20
_DELIMITERS = ("\t", ";", "|", ",")


class Typed(str):
    """A workbook cell that held a number, so no decimal mark needs judging."""

    __slots__ = ()


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    """The rows of one file that are not blank. `delimiter` is empty for a workbook."""

    name: str
    rows: list[Row]
    delimiter: str

    @property
    def line_word(self) -> str:
        return "line" if self.delimiter else "row"

    def place(self, line: int) -> str:
        return f"{self.name}, {self.line_word} {line}" if line else self.name


def is_workbook(head: bytes) -> bool:
    return head.startswith(_WORKBOOK_MARKS)


def encoding_fix(options: ReadOptions) -> str:
    return f"Save it as UTF-8, or give {options.how_to_set('encoding', 'cp950')} (or gb18030, cp1252)."


def read_grid(path: Path, options: ReadOptions) -> Grid:
    """Read by content, not by file name: many a `.xls` download is really text."""
    content = read_bytes(path, MAX_TABLE_BYTES)
    if is_workbook(content):
        grid = _workbook_grid(content, str(path), options)
    else:
        grid = text_grid(decode(content, str(path), options.encoding, encoding_fix(options)), str(path))
    if not grid.rows:
        raise InputError(str(path), "the file is empty", "Give a table with a header row and data.")
    return grid


def clean_cell(cell: str) -> str:
    """Trim a cell, and undo the two ways of protecting text from a spreadsheet."""
    cell = cell.strip().replace("\xa0", " ")
    if cell.startswith("'") and cell.lstrip("'").startswith(FORMULA_STARTS):
        return cell[1:]
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell


def text_grid(text: str, name: str) -> Grid:
    if text.lstrip()[:14].lower().startswith(("<!doctype", "<html", "<?xml", "<table")):
        raise InputError(name, "this is a web page or XML, not a table", "Open it in Excel and save it as CSV.")
    declared = re.match(r'"?sep=(.)"?\s*$', text[:12].split("\n")[0].split("\r")[0], re.IGNORECASE)
    delimiter = declared[1] if declared else _sniff_delimiter(text[:200_000])
    rows = [Row(row.line, list(map(clean_cell, row.cells))) for row in csv_rows(text, delimiter, name)]
    return Grid(name, [row for row in rows[bool(declared) :] if any(row.cells)], delimiter)


def csv_rows(text: str, delimiter: str, name: str, first_line: int = 1) -> Iterator[Row]:
    """A quotation mark left open would swallow the rows after it, so it is an error."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line, spanning = first_line, 0
    try:
        for cells in reader:
            if first_line + reader.line_num - line > _MOST_LINES_IN_A_ROW:
                raise csv.Error("a quotation mark is never closed")
            spanning = spanning or (line if first_line + reader.line_num - line > 1 else 0)
            yield Row(line, cells)
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(f"{name}, line {line}", f"broken CSV ({error})", "Check the quotation marks.") from None
    if spanning and text.count('"') % 2:
        raise InputError(f"{name}, line {spanning}", "a quotation mark is never closed", "Close or remove it.")


def _sniff_delimiter(sample: str) -> str:
    """The comma comes last: in a file split by anything else it may be a decimal mark."""
    lines = [line for line in re.sub(r'"[^"]*"', "x", sample).splitlines() if line.strip()][:400]
    lines = [line for line in lines if not line.startswith("#")] or lines
    counts = {mark: Counter(line.count(mark) for line in lines if mark in line) for mark in _DELIMITERS}
    agreeing = {mark: max(found.values(), default=0) for mark, found in counts.items()}
    best = max(agreeing.values())
    return next(mark for mark in _DELIMITERS if agreeing[mark] >= 0.6 * best) if best else ","


def _workbook_grid(content: bytes, name: str, options: ReadOptions) -> Grid:
    from python_calamine import CalamineError, CalamineWorkbook

    _refuse_oversized(content, name)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = book.sheet_names
        if options.sheet is not None and options.sheet not in names:
            raise InputError(name, f"no sheet is called {quoted(options.sheet)}", suggest(options.sheet, names))
        sheets = [book.get_sheet_by_name(title) for title in ([options.sheet] if options.sheet else names)]
        filled = [sheet for sheet in sheets if sheet.height]
        # A cover sheet of notes is one column wide; a table is not.
        filled = [sheet for sheet in filled if sheet.width > 1 and sheet.height > 1] or filled
        if len(filled) > 1:
            raise InputError(
                name,
                f"several sheets hold data ({first_few(sheet.name for sheet in filled)})",
                f"Choose one with {options.how_to_set('sheet', 'NAME')}.",
            )
        values = filled[0].to_python(skip_empty_area=False) if filled else []
    except CalamineError as error:
        raise InputError(
            name, f"the workbook cannot be read ({error})", "Remove any password, and save it again as .xlsx."
        ) from None
    rows = [Row(number, [cell_text(value) for value in row]) for number, row in enumerate(values, start=1)]
    return Grid(name, [row for row in rows if any(row.cells)], "")


def _refuse_oversized(content: bytes, name: str) -> None:
    """An xlsx is a zip, and its sheets load as full rectangles: a small file can fill all memory."""
    import zipfile

    if not zipfile.is_zipfile(io.BytesIO(content)):
        return
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
            too_big = sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES
            for part in parts:
                if not too_big and part.filename.startswith("xl/worksheets/"):
                    too_big = _rectangle(archive.read(part)) > MAX_SHEET_CELLS
    except (zipfile.BadZipFile, RuntimeError, OSError):
        return  # The workbook reader reports it.
    if too_big:
        raise InputError(
            name,
            f"the workbook is over the limit of {MAX_SHEET_CELLS:,} cells or 1 GB unpacked",
            "Delete stray cells far from the table, or save it as CSV.",
        )


def _rectangle(sheet_xml: bytes) -> int:
    columns = set(re.findall(rb'<c r="([A-Z]{1,3})\d+"[^>/]*>', sheet_xml))
    if not columns:
        return 0
    width = max(sum((letter - 64) * 26**place for place, letter in enumerate(name[::-1])) for name in columns)
    last_value = max(sheet_xml.rfind(b"</v>"), sheet_xml.rfind(b"</is>"))
    last_row = re.match(rb'<row r="(\d+)"', sheet_xml[sheet_xml.rfind(b"<row ", 0, last_value) :][:30])
    return int(width) * (int(last_row[1]) if last_row else 1)


def cell_text(value: object) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # Excel holds 15 digits; the rest is binary noise that could tip a threshold.
        return Typed(int(value) if value % 1 == 0 else f"{value:.15g}")
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()
    return clean_cell(str(value))
