"""Large record files, CSV or Parquet or a workbook, as batches of Arrow columns with line numbers.

A block of text goes to Arrow's parser when it is perfectly regular. Any other block is read
row by row under the same rules as a small table.
"""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from rate_cli.arrays import Ints
from rate_cli.errors import InputError, first_few
from rate_cli.reading.options import Progress, ReadOptions
from rate_cli.reading.records.text_blocks import TextBlocks
from rate_cli.reading.tables.cells import Typed, clean_cell
from rate_cli.reading.tables.grid import Grid, Row, csv_rows, is_workbook, read_grid, text_grid
from rate_cli.reading.tables.layout import find_header, is_not_a_record, refuse_overflow
from rate_cli.reading.tables.text import read_bytes

MAX_FILE_BYTES = 64 * 2**30
MAX_ROWS = 200_000_000
_HEAD_BYTES = 2**16
_PARQUET_ROWS = 250_000
_BLOCKS_AHEAD = 2
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class Batch:
    """`skipped` holds the lines of notes, totals and repeated headers."""

    columns: dict[str, Any]
    lines: Ints
    skipped: list[int] = field(default_factory=list)


class RecordFile:
    """`dated` names a column that has a digit in every record, which tells records from notes."""

    def __init__(
        self, path: Path, required: Sequence[str], optional: Sequence[str], dated: str, options: ReadOptions
    ) -> None:
        self.path, self.options, self._dated = path, options, dated
        self._skipped: list[int] = []
        head = read_bytes(path, _HEAD_BYTES, head_only=True)
        if path.stat().st_size > MAX_FILE_BYTES:
            raise self._too_big()
        self._kind = "parquet" if head.startswith(b"PAR1") else "workbook" if is_workbook(head) else "text"
        self.grid = (
            self._parquet_head()
            if self._kind == "parquet"
            else read_grid(path, options)
            if self._kind == "workbook"
            else self._text_head(head)
        )
        self.header = find_header(self.grid, required, optional, options)
        self._header_cells = next(row.cells for row in self.grid.rows if row.line == self.header.line)
        self._sample = self.grid.rows[self.header.first_data_row :]

    def __contains__(self, name: str) -> bool:
        return name in self.header.positions

    def title(self, name: str) -> str:
        return self.header.titles[self.header.positions[name]]

    def every_column(self) -> dict[str, str]:
        """A name by which `batches` gives each of the file's columns, with its title."""
        names = {index: name for name, index in self.header.positions.items()}
        self.header.positions.update({f"#{index}": index for index in self.header.other_columns})
        return {names.get(index, f"#{index}"): title for index, title in enumerate(self.header.titles) if title}

    def unit_text(self, name: str) -> str:
        return self.header.unit_text(self.header.positions[name])

    def sample(self, name: str) -> list[str]:
        return [row.cell(self.header.positions[name]) for row in self._sample[:2000]]

    @property
    def notices(self) -> list[str]:
        """About the lines that the last pass found not to be records."""
        lines = f"{self.grid.line_word} {first_few(self._skipped)}"
        return [f"{self.path}: passed over {lines}: notes, totals or headers."] if self._skipped else []

    def _too_big(self) -> InputError:
        limits = f"{MAX_FILE_BYTES // 2**30} GB or {MAX_ROWS:,} rows"
        return InputError(str(self.path), f"the file is over the limit of {limits}", "Split it by issue year.")

    def batches(
        self, names: Sequence[str], free_text: Sequence[str] = (), progress: Progress = None
    ) -> Iterator[Batch]:
        """Columns of CSV come dictionary-encoded, but for those in `free_text`, which rarely repeat."""
        if self._kind == "workbook":
            source: Iterator[tuple[Batch, float]] = iter([(self._from_rows(self._sample, names), 1.0)])
        else:
            source = self._parquet_batches(names) if self._kind == "parquet" else self._text_batches(names, free_text)
        rows, skipped = 0, []
        for batch, share in source:
            rows += len(batch.lines)
            skipped += batch.skipped
            if rows > MAX_ROWS:
                raise self._too_big()
            yield batch
            if progress:
                progress(share)
        self._skipped = skipped
        if not rows:
            raise InputError(self.grid.place(self.header.line), "no rows follow the header", "Add the data under it.")

    def _parquet(self) -> Any:
        from pyarrow import parquet

        return parquet.ParquetFile(self.path, pre_buffer=False, buffer_size=2**20)

    def _unreadable(self, error: Exception) -> InputError:
        return InputError(str(self.path), f"the Parquet file cannot be read ({error})", "Export it again.")

    def _parquet_head(self) -> Grid:
        try:
            file = self._parquet()
        except (pa.ArrowException, OSError) as error:
            raise self._unreadable(error) from None
        for column in file.schema_arrow:
            if "period" in f"{column.type} {column.metadata}":
                cause = f"{column.name} holds pandas periods, which are not dates"
                raise InputError(str(self.path), cause, "Convert it with .dt.to_timestamp() before saving.")
        if file.metadata.num_rows > MAX_ROWS:
            raise self._too_big()
        return Grid(str(self.path), [Row(0, list(file.schema_arrow.names))], "")

    def _parquet_batches(self, names: Sequence[str]) -> Iterator[tuple[Batch, float]]:
        titles = {name: self._header_cells[self.header.positions[name]] for name in names}
        done = 0
        try:
            file = self._parquet()
            for batch in file.iter_batches(_PARQUET_ROWS, columns=list(titles.values())):
                lines = np.arange(done + 1, done + batch.num_rows + 1)
                done += batch.num_rows
                yield (
                    Batch({name: batch.column(title) for name, title in titles.items()}, lines),
                    done / file.metadata.num_rows,
                )
        except (pa.ArrowException, OSError) as error:
            raise self._unreadable(error) from None

    def _text_head(self, head: bytes) -> Grid:
        self._blocks = TextBlocks(self.path, head, self.options)
        self._spaced_quotes = bool(re.search(r'[,;\t|] +"', self._blocks.opening))
        grid = text_grid(self._blocks.opening, str(self.path))
        if not grid.rows:
            raise InputError(str(self.path), "no header row was found", "Give a table with a header row and data.")
        return grid

    def _text_batches(self, names: Sequence[str], free_text: Sequence[str]) -> Iterator[tuple[Batch, float]]:
        if not self._sample:
            return
        pending: deque[tuple[Future[Batch], float]] = deque()
        with ThreadPoolExecutor(_BLOCKS_AHEAD) as pool:
            for block, line, share in self._blocks:
                if (to_skip := self._sample[0].line - line) > 0:
                    parts = block.split(b"\n", to_skip)
                    block, line = parts[to_skip] if len(parts) > to_skip else b"", line + to_skip
                pending.append((pool.submit(self._parse, block.rstrip(b"\r\n\x1a"), line, names, free_text), share))
                if len(pending) > _BLOCKS_AHEAD:
                    future, done = pending.popleft()
                    yield future.result(), done
            for future, done in pending:
                yield future.result(), done

    def _parse(self, block: bytes, first_line: int, names: Sequence[str], free_text: Sequence[str]) -> Batch:
        last = block[block.rfind(b"\n") + 1 :].decode().split(self.grid.delimiter)
        regular = not self._spaced_quotes and not is_not_a_record(list(map(clean_cell, last)), self._header_cells)
        if regular and (batch := self._parse_regular(block, first_line, names, free_text)):
            return batch
        return self._from_rows(list(csv_rows(block.decode(), self.grid.delimiter, self.grid.name, first_line)), names)

    def _parse_regular(
        self, block: bytes, first_line: int, names: Sequence[str], free_text: Sequence[str]
    ) -> Batch | None:
        wanted = {name: str(self.header.positions[name]) for name in (*names, self._dated)}
        coded = pa.dictionary(pa.int32(), pa.string())
        try:
            table = arrow_csv.read_csv(
                pa.BufferReader(block),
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
        columns = {name: table.column(key).combine_chunks() for name, key in wanted.items()}
        if table.num_rows != block.count(b"\n") + 1 or not all(
            map(_DIGIT.search, columns[self._dated].dictionary.to_pylist())
        ):
            return None
        return Batch(columns, np.arange(first_line, first_line + table.num_rows))

    def _from_rows(self, rows: list[Row], names: Sequence[str]) -> Batch:
        records, skipped = [], []
        dated = self.header.positions[self._dated]
        for row in rows:
            if not _DIGIT.search(row.cell(dated)) or sum(map(bool, row.cells)) * 2 < len(self._header_cells):
                cells = [clean_cell(cell) for cell in row.cells]
                if not any(cells):
                    continue
                if is_not_a_record(cells, self._header_cells):
                    skipped.append(row.line)
                    continue
            refuse_overflow(self.grid, row, len(self._header_cells))
            records.append(row)
        columns = {name: _column([row.cell(self.header.positions[name]) for row in records]) for name in names}
        return Batch(columns, np.array([row.line for row in records], dtype=np.int64), skipped)


def _column(cells: list[str]) -> Any:
    """A workbook's column of numbers stays numbers, so that no decimal mark is judged for it."""
    if (
        cells
        and all(isinstance(cell, Typed) for cell in cells)
        and any("." in cell for cell in cells)
        and not any("%" in cell for cell in cells)
    ):
        return pa.array([float(cell) for cell in cells], pa.float64())
    return pa.array(cells, pa.string())
