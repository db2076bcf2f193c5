"""Market files and folders, as the dated tables that they hold."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_
from pathlib import Path

from rate_cli.errors import InputError, counted, first_few, quoted
from rate_cli.reading.formats.cell_text import looks_numeric
from rate_cli.reading.formats.grid import Grid, read_sheets
from rate_cli.reading.market.column_notes import SEARCH_ROWS, with_comments_whole
from rate_cli.reading.market.dated_columns import DatedColumn, DatedSheet
from rate_cli.reading.market.panels import panels_of
from rate_cli.reading.market.publishers import names_a_series
from rate_cli.reading.options import ReadOptions
from rate_cli.run_files import note_taken

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xls", ".xlsx", ".xlsm", ".ods")


@dataclass(eq=False)
class MarketFile:
    """`no_table` is why a file has no dated table, where nothing in it names a series either.

    `rows` has the count of each sheet's rows.
    """

    name: str
    tables: list[DatedSheet] = field(default_factory=list)
    no_table: InputError | None = None
    rows: dict[str, int] = field(default_factory=dict)

    @property
    def columns(self) -> list[DatedColumn]:
        return [column for table in self.tables for column in table.columns]

    def note_taken(self, taken: Mapping[DatedColumn, tuple[str, str]], *remarks: str) -> None:
        """Tells the run of these columns, each with its meaning and its unit, and of every other row."""
        by_unit: dict[str, list[str]] = {}
        for column, (name, unit) in taken.items():
            by_unit.setdefault(unit, []).append(name if column.title == name else f"{column.handle} as {name}")
        days = [period.start for column in taken for period in column.observed.periods]
        columns = [f"{first_few(names, 8)}, {unit}" for unit, names in by_unit.items()]
        dated = {table.grid.sheet for table in self.tables}
        used = others = notes = 0
        for sheet in dated:
            tables = [table for table in self.tables if table.grid.sheet == sheet]
            data = reduce(or_, (table.data_lines for table in tables))
            heads = reduce(or_, (table.header_lines for table in tables))
            left = len(data.difference(*(column.lines for column in taken if column.sheet.grid.sheet == sheet)))
            used += len(data) - left
            others += left
            notes += self.rows[sheet] - len(data) - len(heads - data)
        idle = [column.handle for column in self.columns if column not in taken]
        undated = [f"{quoted(sheet)} ({counted(n, 'row')})" for sheet, n in self.rows.items() if sheet not in dated]
        unused = [
            first_few(idle, 4),
            counted(others, "other row") if others else "",
            f"{counted(notes, 'line')} of titles and notes" if notes else "",
            f"sheet {first_few(undated, 3)}, with no dated table" if undated else "",
        ]
        remarks += (f"Not used: {'; '.join(filter(None, unused))}.",) if any(unused) else ()
        dates = [f"dates, {min(days)} to {max(days)}"] if days else []
        note_taken(self.name, used, [*dates, *columns], remarks, so_far=True)


def files_in(path: Path) -> list[Path]:
    """A file itself, or a folder's tables without Excel's lock files and hidden ones."""
    if not path.is_dir():
        return [path]
    try:
        listed = sorted(path.iterdir())
    except OSError as error:
        raise InputError(str(path), f"it cannot be read ({error.strerror})", "Check the folder's access.") from None
    shown = (file for file in listed if not file.name.startswith(("~$", ".")))
    found = [file for file in shown if file.suffix.lower() in TABLE_SUFFIXES and file.is_file()]
    if not found:
        raise InputError(str(path), "the folder holds no CSV file or workbook", "Name the folder that holds the files.")
    return found


def read_market_file(path: Path, options: ReadOptions) -> MarketFile:
    """Every sheet is read, so that notes beside the data need no option."""
    file = MarketFile(str(path))
    if path.is_file() and not path.stat().st_size:
        return replace(file, no_table=InputError(file.name, "the file is empty", "Download it again."))
    grids = list(map(with_comments_whole, _sheets(path, options)))
    file.rows = {grid.sheet: len(grid.rows) for grid in grids}
    for grid in grids:
        named = replace(grid, name=f"{path}, sheet {grid.sheet}") if len(grids) > 1 else grid
        try:
            file.tables += [DatedSheet(panel, options, file.name) for panel in panels_of(named)]
        except InputError as error:
            if faults := grid.faults():
                raise faults[0] from None
            if _holds_a_series(grid):
                other = f' If the data are on another sheet, give --sheet "{path}=NAME".' if len(grids) > 1 else ""
                raise InputError(error.place, error.cause, error.fix + other) from None
            if not file.no_table or len(grid.rows) == max(len(other.rows) for other in grids):
                file.no_table = error
    several = len({table.grid.sheet for table in file.tables}) > 1
    columns = file.columns
    names = Counter((column.sheet.grid.sheet, column.name) for column in columns)
    for table in file.tables:
        table.place_among(columns, names, f"{table.grid.sheet}!" if several else "")
    return replace(file, no_table=None) if file.tables else file


def _sheets(path: Path, options: ReadOptions) -> list[Grid]:
    own = options.for_file(path)
    try:
        return read_sheets(path, own)
    except InputError as error:
        if own.sheet is None:
            raise
        names = first_few((quoted(grid.sheet) for grid in read_sheets(path, replace(own, sheet=None, sheets={}))), 12)
        fix = f'Name this file\'s own with --sheet "{path}=NAME", from {names}.'
        raise InputError(error.place, error.cause, fix) from None


def _holds_a_series(grid: Grid) -> bool:
    """Whether a table that cannot be read has figures under or beside a series' name, and so is a faulty one."""
    named: set[int] = set()
    for row in grid.rows[:SEARCH_ROWS]:
        numeric = {index for index, cell in enumerate(row.cells) if cell and looks_numeric(cell)}
        here = {index for index, cell in enumerate(row.cells) if index not in numeric and names_a_series(cell)}
        if numeric & named or (0 in here and len(numeric) > 2):
            return True
        named |= {0, 1} if here and not any(row.cells[1:]) else here
    return False
