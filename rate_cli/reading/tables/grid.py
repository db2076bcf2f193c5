"""A CSV, TSV, xlsx or xls file as rows of text cells, before any header is looked for."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from rate_cli.errors import InputError, first_few
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.cells import clean_cell
from rate_cli.reading.tables.text import decode, read_bytes

MAX_TABLE_BYTES = 64 * 2**20
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_LINES_IN_A_ROW = 20
_DELIMITERS = ("\t", ";", "|", ",")


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    """The rows of one file that are not blank. `delimiter` is empty for a workbook.

    With `hides_percent`, as in an xls, a cell that holds 0.88 may have been shown as 88%.
    """

    name: str
    rows: list[Row]
    delimiter: str
    hides_percent: bool = False
    sheet: str = ""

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
    """A file's one table."""
    grids = read_sheets(path, options)
    if len(grids) > 1:
        raise InputError(
            str(path),
            f"several sheets hold data ({first_few(grid.sheet for grid in grids)})",
            f"Choose one with {options.how_to_set('sheet', 'NAME')}.",
        )
    return grids[0]


def read_sheets(path: Path, options: ReadOptions) -> list[Grid]:
    """At least one. Read by content, not by file name: many a `.xls` download is really text."""
    content = read_bytes(path, MAX_TABLE_BYTES)
    if is_workbook(content):
        from rate_cli.reading.tables.workbooks import read_workbook

        sheets, shows_percent = read_workbook(content, str(path), options)
        grids = [
            Grid(str(path), [Row(n, row) for n, row in enumerate(cells, 1) if any(row)], "", not shows_percent, title)
            for title, cells in sheets.items()
        ]
    elif content.startswith(b"PAR1"):
        raise InputError(str(path), "Parquet is read for policy files and ledgers only", "Save this table as CSV.")
    else:
        grids = [text_grid(decode(content, str(path), options.encoding, encoding_fix(options)), str(path))]
    if not (grids := [grid for grid in grids if grid.rows]):
        raise InputError(str(path), "the file is empty", "Give a table with a header row and data.")
    return grids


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
