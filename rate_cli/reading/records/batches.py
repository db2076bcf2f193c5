"""Large record files, in any format, as batches of Arrow columns with line numbers.

A block of text goes to Arrow's parser when it is perfectly regular. Any other block is read
row by row under the same rules as a small table.
"""

import csv
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, takewhile
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from rate_cli.arrays import Ints
from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.reading.formats.archives import Content
from rate_cli.reading.formats.arrow import distinct_cells, from_numpy, text_array
from rate_cli.reading.formats.cell_text import Typed, clean_cell, refuse_faulty
from rate_cli.reading.formats.grid import Grid, format_of, only_grid, page_grids, read_grid, text_grid
from rate_cli.reading.formats.rows import Row, column_of
from rate_cli.reading.options import Progress, ReadOptions
from rate_cli.reading.records.spool import PageRows
from rate_cli.reading.records.text_blocks import TextBlock, TextBlocks
from rate_cli.reading.tables.further_columns import FurtherColumns
from rate_cli.reading.tables.layout import find_header, is_not_a_record, refuse_overflow, unit_lines, units_below
from rate_cli.reading.tables.quantities import (
    Quantity,
)
from rate_cli.reading.tables.stated_units import Labels, UnitJudge

MAX_FILE_BYTES = 64 * 2**30
MAX_ROWS = 200_000_000
_PAGE_ROWS = 10_000
_PARSING_THREADS = 2
_SAMPLE_ROWS = 2000
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class Batch:
    """`skipped` holds the rows of notes, totals and repeated headers."""

    columns: dict[str, Any]
    lines: Ints
    skipped: list[Row] = field(default_factory=list)


_BatchRead = tuple[Batch, float]
"""A batch, and the share of the file that has been read."""


class RecordFile:
    """`dated` names a column that has a digit in every record, which tells records from notes.

    `twins` and `numbers_across` are as `find_header` says.
    """

    def __init__(
        self,
        path: Path,
        required: Sequence[str],
        optional: Sequence[str],
        dated: str,
        options: ReadOptions,
        twins: Sequence[str] = (),
        numbers_across: bool = False,
    ) -> None:
        self.path = path
        self.options = options
        self.dated = dated
        self._skipped: list[int] = []
        self._units: dict[str, str] = {}
        content = None if path.is_dir() else Content(path, MAX_FILE_BYTES)
        self._source: Callable[[Sequence[str], Sequence[str]], Iterator[_BatchRead]]
        last_rows: Iterable[Row] = ()
        if content is None or (kind := format_of(content)) == "parquet":
            self.grid = self._parquet_head(content or path)
            self._source = self._parquet_batches
        elif kind == "workbook":
            self.grid = read_grid(path, options)
            last_rows = reversed(self.grid.rows)
            self._source = self._sheet_batches
        elif kind == "page":
            self._page_rows = PageRows(content.name, _PAGE_ROWS)
            self.grid = only_grid(page_grids(content, options, _PAGE_ROWS, self._page_rows.add), options)
            last_rows = reversed(self.grid.rows)
            self._source = self._page_batches
        else:
            self.grid = self._text_head(content)
            last_rows = self._last_text_rows()
            self._source = self._text_batches
        self.header = find_header(self.grid, required, optional, options, twins, numbers_across)
        self.grid.refuse_undecoded(self.grid.rows[: self.header.first_data_row])
        self._header_cells = next(row.cells for row in self.grid.rows if row.line == self.header.line)
        self._sample = self.grid.rows[self.header.first_data_row :]
        notes = takewhile(lambda row: is_not_a_record(row.cells, []), last_rows)
        self._add_units(unit_lines(list(notes)))

    def _add_units(self, lines: list[str]) -> None:
        """Count the units that stand below the table as if they stood above it."""
        self.header = replace(self.header, lines_above=list(dict.fromkeys([*self.header.lines_above, *lines])))

    def __contains__(self, name: str) -> bool:
        return name in self.header.positions

    def title(self, name: str) -> str:
        return self.header.titles[self.header.positions[name]]

    @property
    def further(self) -> FurtherColumns:
        """The columns that are not read, with the cells of the file's first rows."""
        titles = {index: self.header.titles[index] for index in self.header.other_columns}
        return FurtherColumns(str(self.path), titles, self._first_cells, self.options)

    def _first_cells(self, index: int) -> list[str]:
        if self._source != self._parquet_batches:
            return [row.cell(index) for row in self._first_records]
        batch = next(self._parquet_batches([f"#{index}"], ()), None)
        return distinct_cells(batch[0].columns[f"#{index}"][:_SAMPLE_ROWS])[0] if batch else []

    @cached_property
    def _first_records(self) -> list[Row]:
        first = self._sample[:_SAMPLE_ROWS]
        return [row for row in first if not is_not_a_record(row.cells, self._header_cells)]

    def every_column(self) -> dict[str, str]:
        """Return a name by which `batches` gives each of the file's columns, with its title."""
        names = {index: name for name, index in self.header.positions.items()}
        return {names.get(index, f"#{index}"): title for index, title in enumerate(self.header.titles) if title}

    def _position(self, name: str) -> int:
        """Return a column's index. One that has no name goes by that index, as `#3`."""
        return int(name[1:]) if name.startswith("#") else self.header.positions[name]

    def labels(self, name: str) -> Labels:
        labels = self.header.labels(self.header.positions[name])
        unit = self._units.get(self.title(name))
        return labels._replace(own=f"{labels.own} ({unit})") if unit else labels

    def judge(self, name: str, quantity: Quantity) -> UnitJudge:
        return UnitJudge(name, quantity, self.labels(name), f"{self.path}, column {self.title(name)}", self.options)

    def sample(self, name: str) -> list[str]:
        return [row.cell(self.header.positions[name]) for row in self._sample[:_SAMPLE_ROWS]]

    @property
    def notices(self) -> list[Notice]:
        """About what stands beside the table, and the lines that the last pass found not to be records."""
        lines = f"{self.grid.line_word} {first_few(self._skipped)}"
        skipped = [Notice("lines_passed_over", path=self.path, lines=lines)] if self._skipped else []
        return [*self.header.notices, *skipped]

    def _too_big(self) -> InputError:
        limits = f"{MAX_FILE_BYTES // 2**30} GB or {MAX_ROWS:,} rows"
        return InputError(str(self.path), f"the file is over the limit of {limits}", "Split it by issue year.")

    def batches(
        self, names: Sequence[str], free_text: Sequence[str] = (), progress: Progress = None
    ) -> Iterator[Batch]:
        """Columns of CSV come dictionary-encoded, but for those in `free_text`, which rarely repeat."""
        rows, skipped, notes, ends = 0, [], [], []
        for batch, share in self._source(names, free_text):
            rows += len(batch.lines)
            skipped += [row.line for row in batch.skipped]
            notes += [row for row in batch.skipped if row.cells != self._header_cells]
            ends += [*batch.lines[:1].tolist(), *batch.lines[-1:].tolist()]
            if rows > MAX_ROWS:
                raise self._too_big()
            yield batch
            if progress:
                progress(share)
        if not rows:
            raise InputError(self.grid.place(self.header.line), "no rows follow the header", "Add the data under it.")
        self._add_units(units_below(self.grid, notes, range(ends[0], ends[-1]), self.header.lines_above))
        units = {row.line for row in notes if unit_lines([row])}
        self._skipped = [line for line in skipped if line not in units]

    def _sheet_batches(self, names: Sequence[str], _: Sequence[str]) -> Iterator[_BatchRead]:
        yield self._from_rows(self._sample, names), 1.0

    def _page_batches(self, names: Sequence[str], _: Sequence[str]) -> Iterator[_BatchRead]:
        parts = self._page_rows.parts + 1
        for done, rows in enumerate(chain([self._sample], self._page_rows.rows_of(self.grid.sheet)), 1):
            yield self._from_rows(rows, names), done / parts

    def _parquet_head(self, source: Path | Content) -> Grid:
        from rate_cli.reading.formats.parquet import ParquetTable

        self._parquet = table = ParquetTable(source, self.options)
        if table.row_count > MAX_ROWS or table.size > MAX_FILE_BYTES:
            raise self._too_big()
        self._units = table.units
        return Grid(table.name, [Row(0, table.titles)], "", notices=table.notices)

    def _parquet_batches(self, names: Sequence[str], _: Sequence[str]) -> Iterator[_BatchRead]:
        titles = {name: self._header_cells[self._position(name)] for name in names}
        used = {title for name, title in titles.items() if not name.startswith("#")}
        done = 0
        for columns, count in self._parquet.batches(list(titles.values()), used):
            lines = np.arange(done + 1, done + count + 1)
            done += count
            yield Batch({name: columns[title] for name, title in titles.items()}, lines), done / self._parquet.row_count

    def _text_head(self, content: Content) -> Grid:
        self._blocks = TextBlocks(content, self.options)
        self._spaced_quotes = bool(re.search(r'[,;\t|] +"', self._blocks.opening))
        grid = text_grid(self._blocks.opening, self._blocks.dialect, self._blocks.encoding, content)
        if not grid.rows:
            raise InputError(str(self.path), "no header row was found", "Give a table with a header row and data.")
        return grid

    def _last_text_rows(self) -> Iterator[Row]:
        """Yield the last rows, from the end backwards. Their line numbers are not known."""
        for line in reversed(self._blocks.closing()):
            cells = next(csv.reader([line], delimiter=self._blocks.dialect.delimiter), [])
            if any(cells := list(map(clean_cell, cells))):
                yield Row(0, cells)

    def _text_batches(self, names: Sequence[str], free_text: Sequence[str]) -> Iterator[_BatchRead]:
        def parsed(block: TextBlock) -> _BatchRead:
            content, line, ends, share, undecoded = block
            above_records = self._sample[0].line - line
            if above_records > 0:
                parts = content.split(b"\n", above_records)
                content = parts[above_records] if len(parts) > above_records else b""
                line += above_records
                ends = max(ends - above_records, 0)
            return self._parse(content, range(line, line + ends), names, free_text, undecoded), share

        return _parsed_ahead(parsed, self._blocks if self._sample else ())

    def _parse(
        self, block: bytes, ended: range, names: Sequence[str], free_text: Sequence[str], undecoded: bool
    ) -> Batch:
        """`ended` has the number of each line that ends in the block."""
        end = len(block)
        while end and block[end - 1] in b"\r\n\x1a":
            end -= 1
        lines = range(ended.start, ended.stop + 1 - block.count(b"\n", end))
        dialect = replace(self._blocks.dialect, width=len(self._header_cells))
        last = block[block.rfind(b"\n", 0, end) + 1 : end].decode()
        regular = not (
            undecoded
            or self._spaced_quotes
            or dialect.leaves_a_cell_open(last)
            or is_not_a_record(list(map(clean_cell, last.split(dialect.delimiter))), self._header_cells)
        )
        if regular and (batch := self._parse_regular(memoryview(block)[:end], lines, names, free_text)):
            return batch
        rows = dialect.rows(block[:end].decode(), self.grid.name, self._blocks.encoding, lines.start)
        return self._from_rows(list(rows), names)

    def _parse_regular(
        self, block: memoryview, lines: range, names: Sequence[str], free_text: Sequence[str]
    ) -> Batch | None:
        wanted = {name: str(self._position(name)) for name in (*names, self.dated)}
        coded = pa.dictionary(pa.int32(), pa.string())
        try:
            table = arrow_csv.read_csv(
                pa.BufferReader(pa.py_buffer(block)),
                arrow_csv.ReadOptions(
                    column_names=[str(i) for i in range(len(self._header_cells))],
                    block_size=len(block) + 2,
                    use_threads=False,
                ),
                arrow_csv.ParseOptions(delimiter=self.grid.delimiter),
                arrow_csv.ConvertOptions(
                    include_columns=list(wanted.values()),
                    column_types={key: pa.string() if name in free_text else coded for name, key in wanted.items()},
                    check_utf8=False,
                ),
            )
        except pa.ArrowException:
            return None
        columns = {name: _whole(table.column(key)) for name, key in wanted.items()}
        all_dated = pc.all(pc.match_substring_regex(columns[self.dated].dictionary, r"\p{Nd}")).as_py()
        if table.num_rows != len(lines) or not all_dated:
            return None
        return Batch(columns, np.arange(lines.start, lines.stop))

    def _from_rows(self, rows: list[Row], names: Sequence[str]) -> Batch:
        records, skipped = [], []
        dated = self.header.positions[self.dated]
        for row in rows:
            if not _DIGIT.search(row.cell(dated)) or sum(map(bool, row.cells)) * 2 < len(self._header_cells):
                cells = [clean_cell(cell) for cell in row.cells]
                if not any(cells):
                    continue
                if is_not_a_record(cells, self._header_cells):
                    skipped.append(Row(row.line, cells))
                    continue
            refuse_overflow(self.grid, row, len(self._header_cells))
            records.append(row)
        columns = {name: _column(self._cells(records, name)) for name in names}
        return Batch(columns, np.array([row.line for row in records], dtype=np.int64), skipped)

    def _cells(self, records: list[Row], name: str) -> list[str]:
        cells = column_of(records, self._position(name))
        if not name.startswith("#"):  # Such a column is only copied out.
            refuse_faulty(cells, lambda row: f"{self.grid.place(records[row].line)}, column {self.title(name)}")
        return cells


def _whole(column: Any) -> Any:
    """As one array. `combine_chunks` would copy even a lone chunk."""
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _column(cells: list[str]) -> Any:
    """A workbook's column of numbers stays numbers, so that no decimal mark is judged for it."""
    if (
        cells
        and all(isinstance(cell, Typed) for cell in cells)
        and any("." in cell for cell in cells)
        and not any("%" in cell for cell in cells)
    ):
        return from_numpy(np.array([float(cell) for cell in cells]))
    return text_array(cells)


def _parsed_ahead(parse: Callable[[TextBlock], _BatchRead], blocks: Iterable[TextBlock]) -> Iterator[_BatchRead]:
    """Other threads parse while the caller's reads blocks and uses batches. Few are held, so memory stays flat."""
    pending: deque[Future[_BatchRead]] = deque()
    with ThreadPoolExecutor(_PARSING_THREADS) as pool:
        for block in blocks:
            pending.append(pool.submit(parse, block))
            if len(pending) > 2:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
