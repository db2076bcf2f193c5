"""A file of any format as rows of text cells, before any header is looked for."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.reading.formats.archives import Content
from rate_cli.reading.formats.cell_text import (
    Faulty,
    clean_cell,
    could_be_a_record,
    holds_a_figure,
    needs_cleaning,
    split_pasted,
)
from rate_cli.reading.formats.delimited import Dialect, may_give_faults
from rate_cli.reading.formats.folders import PARQUET_MARK
from rate_cli.reading.formats.rows import Row, refuse_too_many
from rate_cli.reading.formats.text import UNDECODED, Encoding
from rate_cli.reading.options import SHEET, ReadOptions

MAX_TABLE_BYTES = 64 * 2**20
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKUP = re.compile(
    rb"[\s\xef\xbb\xbf\xfe\xff]*<(!doctype|!--|\?xml|(html|head|meta|title|style|link|script|body|form|div|span|center"
    rb"|font|h\d|p|br?|table|(\w+:)?workbook)[\s/>])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Grid:
    """The rows of one file that are not blank. `delimiter` is empty unless the file is delimited text.

    Titles that stand outside a web page's table are numbered up to 0.
    With `hides_percent`, as in an ods, a cell that holds 0.88 may have been shown as 88%.
    With `from_1904`, the workbook counts its days from 1904, so a plain number is no sure date.
    `may_have_faults` is false where no cell can be `Faulty`, which saves a search of every cell.
    `notices` tell of what the file holds beside this table, and is not read. Every reader passes them on.
    """

    name: str
    rows: list[Row]
    delimiter: str
    hides_percent: bool = False
    sheet: str = ""
    notices: tuple[Notice, ...] = ()
    from_1904: bool = False
    may_have_faults: bool = True

    @cached_property
    def width(self) -> int:
        """The number of cells in the longest row."""
        return max([len(row.cells) for row in self.rows], default=0)

    @property
    def line_word(self) -> str:
        return "line" if self.delimiter else "row"

    def place(self, line: int) -> str:
        return f"{self.name}, {self.line_word} {line}" if line > 0 else self.name

    def refuse_day_numbers(self, lines: Iterable[int], dates: Iterable[str]) -> None:
        """For a small table's dates, where a plain number is taken to count from 1900."""
        for line, cell in zip(lines, dates, strict=True) if self.from_1904 else ():
            if re.fullmatch(r"(1[2-9]|[2-7]\d)\d{3}(\.\d+)?", cell):
                cause = f"the workbook counts days from 1904, so {cell} could be either of two dates four years apart"
                raise InputError(self.place(line), cause, "Give the cells a date format, and check what they show.")

    def refuse_undecoded(self, head: Iterable[Row]) -> None:
        """A header or a title that was not decoded may name a column that is wanted, or a unit."""
        for row in head:
            for cell in row.cells:
                if isinstance(cell, Faulty) and UNDECODED in cell:
                    raise cell.error(self.place(row.line))

    def faults(self) -> list[InputError]:
        """The first cell that could not be read in each column that has one."""
        found: dict[int, InputError] = {}
        for row in (row for row in self.rows if Faulty in map(type, row.cells)) if self.may_have_faults else ():
            for index, cell in enumerate(row.cells):
                if isinstance(cell, Faulty) and index not in found:
                    found[index] = cell.error(self.place(row.line))
        return list(found.values())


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
    fix = f"Choose one with {options.how_to_name_sheet(place)}."
    return InputError(place, f"several sheets hold data ({first_few(sheets)})", fix)


def read_sheets(path: Path, options: ReadOptions) -> list[Grid]:
    """A file's tables, of which there is at least one."""
    options = options.for_file(path)
    content = None if path.is_dir() else Content(path, MAX_TABLE_BYTES, held=True)
    if content is None or (kind := format_of(content)) == "parquet":
        grids = [_parquet_grid(content or path, options)]
    elif kind == "workbook":
        grids = _workbook_grids(content, options)
    elif kind == "page":
        grids = page_grids(content, options)
    else:
        whole = content.whole()
        encoding = Encoding.of(whole, content.name, options)
        text = encoding.whole_text(whole, content.name)
        grids = [text_grid(text, Dialect.of(text), encoding, content)]
    grids = [_with_faults_noted(grid) for grid in grids if grid.rows]
    if not grids:
        raise _empty(str(path))
    return grids


def _with_faults_noted(grid: Grid) -> Grid:
    """A reader stops at such a cell if it takes its value. It may also be a label, by which a row is left out."""
    noted = [Notice("cell_not_read", place=fault.place, cause=fault.cause) for fault in grid.faults()[:5]]
    return replace(grid, notices=(*grid.notices, *noted)) if noted else grid


def _empty(name: str) -> InputError:
    return InputError(name, "the file is empty", "Give a table with a header row and data.")


def _workbook_grids(content: Content, options: ReadOptions) -> list[Grid]:
    from rate_cli.reading.formats.workbooks import read_workbook

    book = read_workbook(content.whole(), content.name, options)
    left = _sheets_left(content.name, book.titles, options)
    blank = Grid(content.name, [], "", book.hides_percent, notices=left, from_1904=book.from_1904)
    grids = [replace(blank, rows=rows, sheet=name) for name, rows in book.sheets.items() if rows]
    return _tables_among(grids, content, options)


def _sheets_left(file: str, sheets: Iterable[str], options: ReadOptions) -> tuple[Notice, ...]:
    """Return the warning that names the sheets which --sheet leaves unread. A spec often has a sheet for each table."""
    options.heeded.update([SHEET] if options.sheet else [])
    others = [quoted(sheet) for sheet in sheets if sheet != options.sheet]
    if options.sheet is None or options.in_spec or not others:
        return ()
    return (Notice("sheets_not_chosen", file=file, sheet=quoted(options.sheet), others=first_few(others, 12)),)


def _tables_among(grids: list[Grid], content: Content, options: ReadOptions) -> list[Grid]:
    """Sheets of one row or one column are covers, notes, titles and menus. One that holds a figure is reported.

    One whose row is like a table's last row is refused, since it may be that table's last record.
    """
    own = [[row.cells for row in grid.rows if row.line > 0] for grid in grids]
    is_table = [sum(len(cells) - cells.count("") > 1 for cells in rows) > 1 for rows in own]
    is_table = is_table if any(is_table) else [True] * len(grids)
    ends = [_figures_in(cells) for rows, kept in zip(own, is_table, strict=True) if kept for cells in rows[-5:]]
    doubtful = []
    for grid, rows, kept in zip(grids, own, is_table, strict=True):
        if kept or not any(map(could_be_a_record, rows)):
            continue
        if any(len(shape := _figures_in(cells)) > 1 and _is_like(shape, ends) for cells in rows):
            table = grids[is_table.index(True)].sheet
            choice = options.how_to_set("sheet", table if options.shared is None else f"{content.name}={table}")
            cause = f"sheet {quoted(grid.sheet)} has no header, but holds a row like the records of another sheet"
            fix = f"Move that row into the table. If it is no record, choose the table with {choice}."
            raise InputError(content.name, cause, fix)
        doubtful.append(quoted(grid.sheet))
    passed = [Notice("sheet_passed_over", file=content.name, sheets=first_few(doubtful))] if doubtful else []
    notices = (*content.notices, *passed)
    return [replace(grid, notices=grid.notices + notices) for grid, kept in zip(grids, is_table, strict=True) if kept]


def _figures_in(cells: list[str]) -> dict[int, bool]:
    """Return whether each filled cell is a figure, by its position. A line of CSV in one cell counts as its parts."""
    filled = list(filter(None, cells))
    parts = split_pasted(filled[0]) if len(filled) == 1 else cells
    return {index: holds_a_figure([cell]) for index, cell in enumerate(parts) if cell}


def _is_like(shape: dict[int, bool], records: list[dict[int, bool]]) -> bool:
    """Return whether a row fills most of some record's cells, with figures in the same places. A label is no figure."""
    shared = [(record, record.keys() & shape.keys()) for record in records if any(record.values())]
    return any(
        len(both) * 3 > 2 * max(len(record), len(shape)) and all(record[index] == shape[index] for index in both)
        for record, both in shared
    )


def _with_clear_head(grid: Grid) -> Grid:
    grid.refuse_undecoded(takewhile(lambda row: not holds_a_figure(row.cells), grid.rows))
    return grid


def _parquet_grid(source: Path | Content, options: ReadOptions) -> Grid:
    from rate_cli.reading.formats.parquet import ParquetTable

    table = ParquetTable(source, options)
    if table.size > MAX_TABLE_BYTES:
        cause = f"the folder is over the limit of {MAX_TABLE_BYTES // 2**20} MB"
        raise InputError(table.name, cause, "Remove what is not needed.")
    return Grid(table.name, table.rows(), "", notices=table.notices)


def page_grids(
    content: Content, options: ReadOptions, most_rows: int | None = None, rest: Callable[[str, Row], None] | None = None
) -> list[Grid]:
    """At least one table of a web page or of XML. Rows past the first `most_rows` of each go to `rest`."""
    from rate_cli.reading.formats.web_pages import PageTable, page_rows

    tables: dict[PageTable, list[Row]] = {}
    cells = 0
    for table, row in page_rows(content, options):
        rows = tables.setdefault(table, [])
        if len(rows) != most_rows:
            rows.append(row)
            cells += len(row.cells)
            refuse_too_many(cells, content.name)
        elif rest and options.sheet in (None, table.name):
            rest(table.name, row)
    names = [table.name for table in tables]
    if not names:
        raise _empty(content.name)
    if options.sheet is not None and options.sheet not in names:
        raise options.no_such_sheet(content.name, names)
    if len(set(names)) < len(names):
        raise InputError(content.name, "two sheets have one name", "Give each sheet a name of its own.")
    blank = Grid(content.name, [], "", from_1904=bool(re.search(rb"[<:]Date1904\b", content.head.replace(b"\0", b""))))
    grids = []
    for table, rows in tables.items():
        if options.sheet in (None, table.name):
            notices = list(_sheets_left(content.name, names, options))
            if table.inner_figure:
                notices.append(Notice("inner_table", file=content.name, figure=quoted(table.inner_figure)))
            rows[:0] = map(Row, range(1 - len(table.titles), 1), table.titles)
            grids.append(replace(blank, rows=rows, sheet=table.name, notices=tuple(notices)))
    return list(map(_with_clear_head, _tables_among(grids, content, options)))


def text_grid(text: str, dialect: Dialect, encoding: Encoding, content: Content) -> Grid:
    refuse_too_many(text.count(dialect.delimiter) + max(text.count("\n"), text.count("\r")), content.name)
    rows: Iterable[Row] = dialect.rows(text, content.name, encoding)
    if needs_cleaning(text):
        rows = (Row(row.line, list(map(clean_cell, row.cells))) for row in rows)
    kept = [row for row in rows if any(row.cells)][dialect.declared :]
    grid = Grid(content.name, kept, dialect.delimiter, notices=content.notices, may_have_faults=may_give_faults(text))
    return _with_clear_head(grid)
