"""A file of any format as rows of text cells, before any header is looked for."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from rate_cli.errors import InputError, first_few, quoted, suggest
from rate_cli.notices import Notice
from rate_cli.reading.formats.archives import Content
from rate_cli.reading.formats.cell_text import clean_cell, needs_cleaning
from rate_cli.reading.formats.folders import PARQUET_MARK
from rate_cli.reading.formats.rows import MAX_COLUMNS, Row, refuse_too_many, refuse_too_wide
from rate_cli.reading.formats.text import decode, encoding_fix
from rate_cli.reading.options import ReadOptions

MAX_TABLE_BYTES = 64 * 2**20
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ENCRYPTED_WORKBOOK = "EncryptedPackage".encode("utf-16-le")
_MARKUP = re.compile(
    rb"[\s\xef\xbb\xbf\xfe\xff]*<(!doctype|!--|\?xml|(html|head|meta|title|style|link|script|body|form|div|span|center"
    rb"|font|h\d|p|br?|table|(\w+:)?workbook)[\s/>])",
    re.IGNORECASE,
)
_MOST_LINES_IN_A_ROW = 20
_DELIMITERS = ("\t", ";", "|", ",")


@dataclass(frozen=True)
class Grid:
    """The rows of one file that are not blank. `delimiter` is empty unless the file is delimited text.

    With `hides_percent`, as in an xls, a cell that holds 0.88 may have been shown as 88%.
    `notices` tell of what the file holds beside this table, and is not read. Every reader passes them on.
    """

    name: str
    rows: list[Row]
    delimiter: str
    hides_percent: bool = False
    sheet: str = ""
    notices: tuple[Notice, ...] = ()

    @property
    def line_word(self) -> str:
        return "line" if self.delimiter else "row"

    def place(self, line: int) -> str:
        return f"{self.name}, {self.line_word} {line}" if line else self.name


def format_of(content: Content) -> str:
    """Told by content, not by file name: many a `.xls` download is really text or a web page."""
    if content.head.startswith(_WORKBOOK_MARKS):
        return "workbook"
    if content.head.startswith(PARQUET_MARK):
        return "parquet"
    return "page" if _MARKUP.match(content.head.replace(b"\0", b"")) else "text"


def read_grid(path: Path, options: ReadOptions) -> Grid:
    """A file's one table."""
    return only_grid(read_sheets(path, options), options)


def only_grid(grids: list[Grid], options: ReadOptions) -> Grid:
    if len(grids) > 1:
        raise several_sheets(grids[0].name, (grid.sheet for grid in grids), options)
    return grids[0]


def several_sheets(place: str, sheets: Iterable[str], options: ReadOptions) -> InputError:
    fix = f"Choose one with {options.how_to_set('sheet', 'NAME')}."
    return InputError(place, f"several sheets hold data ({first_few(sheets)})", fix)


def read_sheets(path: Path, options: ReadOptions) -> list[Grid]:
    """A file's tables, of which there is at least one."""
    options = options.for_file(path)
    content = None if path.is_dir() else Content(path, MAX_TABLE_BYTES, held=True)
    if content is None or (kind := format_of(content)) == "parquet":
        grids = [_parquet_grid(content or path, options)]
    elif kind == "workbook":
        grids = _workbook_grids(content.whole(), str(path), options)
    elif kind == "page":
        grids = page_grids(content, options)
    else:
        grids = [text_grid(decode(content.whole(), str(path), options.encoding, encoding_fix(options)), str(path))]
    grids = [grid for grid in grids if grid.rows]
    if not grids:
        raise _empty(str(path))
    return grids


def _empty(name: str) -> InputError:
    return InputError(name, "the file is empty", "Give a table with a header row and data.")


def _workbook_grids(content: bytes, name: str, options: ReadOptions) -> list[Grid]:
    from rate_cli.reading.formats.workbooks import read_workbook

    if not content.startswith(b"PK") and _ENCRYPTED_WORKBOOK in content:
        fix = "Open it in Excel, remove its password or sensitivity label, and save it again."
        raise InputError(name, "this is an encrypted workbook", fix)
    try:
        sheets, shows_percent = read_workbook(content, name, options)
    except InputError as error:
        if "column number overflow" in error.cause:  # As calamine puts it.
            refuse_too_wide(MAX_COLUMNS + 1, name)
        raise
    refuse_too_wide(max((len(row) for cells in sheets.values() for row in cells), default=0), name)
    return [
        Grid(name, [Row(n, row) for n, row in enumerate(cells, 1) if any(row)], "", not shows_percent, title)
        for title, cells in sheets.items()
    ]


def _parquet_grid(source: Path | Content, options: ReadOptions) -> Grid:
    from rate_cli.reading.formats.parquet import ParquetTable

    table = ParquetTable(source, options)
    if table.size > MAX_TABLE_BYTES:
        cause = f"the folder is over the limit of {MAX_TABLE_BYTES // 2**20} MB"
        raise InputError(table.name, cause, "Remove what is not needed.")
    return Grid(table.name, table.rows(), "")


def page_grids(content: Content, options: ReadOptions, most_rows: int | None = None) -> list[Grid]:
    """At least one table of a web page or of XML, or the first `most_rows` of each."""
    from rate_cli.reading.formats.web_pages import page_rows

    tables: dict[str, list[Row]] = {}
    cells = 0
    for title, row, _ in page_rows(content, options):
        rows = tables.setdefault(title, [])
        if len(rows) != most_rows:
            rows.append(row)
            cells += len(row.cells)
            refuse_too_many(cells, content.name)
    if not tables:
        raise _empty(content.name)
    if options.sheet is not None and options.sheet not in tables:
        raise InputError(content.name, f"no sheet is called {quoted(options.sheet)}", suggest(options.sheet, tables))
    grids = [
        Grid(content.name, rows, "", sheet=title) for title, rows in tables.items() if options.sheet in (None, title)
    ]
    # Pages use tables of one row or one column for titles and menus.
    return [grid for grid in grids if sum(len(row.cells) > 1 for row in grid.rows) > 1] or grids


def text_grid(text: str, name: str) -> Grid:
    declared = re.match(r'"?sep=(.)"?\s*$', text[:12].split("\n")[0].split("\r")[0], re.IGNORECASE)
    delimiter = declared[1] if declared else _sniff_delimiter(text[:200_000])
    rows: Iterable[Row] = islice(csv_rows(text, delimiter, name), 1 if declared else 0, None)
    if needs_cleaning(text):
        rows = (Row(row.line, list(map(clean_cell, row.cells))) for row in rows)
    return Grid(name, [row for row in rows if any(row.cells)], delimiter)


def csv_rows(text: str, delimiter: str, name: str, first_line: int = 1) -> Iterator[Row]:
    """A quotation mark left open would swallow the rows after it, so it is an error."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = first_line
    spanning = 0  # The first line of a row that runs over several.
    try:
        for cells in reader:
            following = first_line + reader.line_num
            if following - line > 1 or len(cells) > MAX_COLUMNS:
                refuse_too_wide(len(cells), name)
                if following - line > _MOST_LINES_IN_A_ROW:
                    raise csv.Error("a quotation mark is never closed")
                spanning = spanning or line
            yield Row(line, cells)
            line = following
    except csv.Error as error:
        raise InputError(f"{name}, line {line}", f"broken CSV ({error})", "Check the quotation marks.") from None
    if spanning and text.count('"') % 2:
        raise InputError(f"{name}, line {spanning}", "a quotation mark is never closed", "Close or remove it.")


def _sniff_delimiter(sample: str) -> str:
    """The comma comes last: in a file split by anything else it may be a decimal mark."""
    lines = list(islice(filter(str.strip, re.sub(r'"[^"]*"', "x", sample).splitlines()), 400))
    lines = [line for line in lines if not line.startswith("#")] or lines
    counts = {mark: Counter(line.count(mark) for line in lines if mark in line) for mark in _DELIMITERS}
    agreeing = {mark: max(found.values(), default=0) for mark, found in counts.items()}
    best = max(agreeing.values())
    return next(mark for mark in _DELIMITERS if agreeing[mark] >= 0.6 * best) if best else ","
