"""Millions of result rows as CSV or Parquet, or fewer as a workbook, a batch at a time."""

import codecs
import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from rate_cli.errors import InputError
from rate_cli.reading.formats.text import FORMULA_STARTS
from rate_cli.reporting.description import Records, Units
from rate_cli.reporting.drawing.data_files import write_csv
from rate_cli.run_files import scratch_for

ColumnBatch = Mapping[str, Any]
"""Columns by name. A pair stands for the distinct texts of a column, and each row's index among them."""

Append = Callable[[ColumnBatch], None]
_FORMULA = "^('*[" + "".join(f"\\x{{{ord(char):x}}}" for char in FORMULA_STARTS) + "])"


def _guarded(text: Any) -> Any:
    return pc.replace_substring_regex(text, _FORMULA, "'\\1")


def _table(columns: ColumnBatch, guard: Callable[[Any], Any] = lambda text: text) -> Any:
    def arrow(values: Any) -> Any:
        if isinstance(values, tuple):
            return guard(pa.array(values[0], pa.string())).take(pa.array(values[1]))
        return guard(values) if isinstance(values, pa.Array) else pa.array(values, from_pandas=True)

    return pa.table({name: arrow(values) for name, values in columns.items()})


def csv_bytes(columns: ColumnBatch, *, header: bool) -> bytes:
    sink = pa.BufferOutputStream()
    arrow_csv.write_csv(_table(columns, _guarded), sink, arrow_csv.WriteOptions(include_header=False))
    titles = io.StringIO()
    write_csv((), list(columns), titles)
    return (titles.getvalue().encode() if header else b"") + bytes(sink.getvalue())


@contextmanager
def column_file(output: str | Path | None, units: Units) -> Iterator[Append | None]:
    """A function that appends a batch to one of the run's outputs, or None where none is wanted."""
    if output is None:
        yield None
        return
    path = Path(output)
    if path.suffix.lower() not in (".csv", ".parquet", ".xlsx"):
        fix = "End the name in .csv, .parquet or .xlsx."
        raise InputError(str(path), "these rows are written as CSV, Parquet or a workbook", fix)
    with _workbook(path, units) if path.suffix.lower() == ".xlsx" else _streamed(path) as append:
        yield append


@contextmanager
def _workbook(path: Path, units: Units) -> Iterator[Append]:
    """Writing cells is slow, so the rows are held until they are known to fit on a sheet."""
    from rate_cli.reporting.drawing.workbook import require_room, write_workbook

    tables: list[Any] = []

    def append(batch: ColumnBatch) -> None:
        tables.append(_table(batch))
        require_room(sum(map(len, tables)), path)

    yield append
    rows = (row for table in tables for part in table.to_batches(10_000) for row in part.to_pylist())
    write_workbook(path, Records(lambda: rows, units, tables[0].column_names if tables else ()))


@contextmanager
def _streamed(path: Path) -> Iterator[Append]:
    """Each step asks for the file anew, so that a fault in it is blamed on this output and no other."""
    with scratch_for(path) as scratch:
        stream = scratch.open("wb")
    writers: list[Any] = []
    started = False

    def append(batch: ColumnBatch) -> None:
        nonlocal started
        with scratch_for(path):
            if path.suffix.lower() == ".csv":
                stream.write((b"" if started else codecs.BOM_UTF8) + csv_bytes(batch, header=not started))
            else:
                from pyarrow import parquet

                table = _table(batch)
                if not started:
                    writers.append(parquet.ParquetWriter(stream, table.schema))
                writers[0].write_table(table)
        started = True

    try:
        yield append
        with scratch_for(path):
            for opened in (*writers, stream):
                opened.close()
    finally:
        for opened in (*writers, stream):
            with suppress(OSError):  # The first fault is the one to report.
                opened.close()
