"""Millions of result rows as CSV or Parquet, or fewer as a workbook, a batch at a time."""

import codecs
import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from rate_cli.errors import InputError
from rate_cli.reading.formats.text import FORMULA_STARTS
from rate_cli.reporting.printing.files import replacing
from rate_cli.reporting.printing.view import write_csv

Columns = Mapping[str, Any]
_FORMULA = "^('*[" + "".join(f"\\x{{{ord(char):x}}}" for char in FORMULA_STARTS) + "])"


def _guarded(text: Any) -> Any:
    return pc.replace_substring_regex(text, _FORMULA, "'\\1")


def _table(columns: Columns, guard: Callable[[Any], Any]) -> Any:
    def arrow(values: Any) -> Any:
        if isinstance(values, tuple):
            return guard(pa.array(values[0], pa.string())).take(pa.array(values[1]))
        return guard(values) if isinstance(values, pa.Array) else pa.array(values, from_pandas=True)

    return pa.table({name: arrow(values) for name, values in columns.items()})


def csv_bytes(columns: Columns, *, header: bool) -> bytes:
    sink = pa.BufferOutputStream()
    arrow_csv.write_csv(_table(columns, _guarded), sink, arrow_csv.WriteOptions(include_header=False))
    titles = io.StringIO()
    write_csv((), list(columns), titles)
    return (titles.getvalue().encode() if header else b"") + bytes(sink.getvalue())


@contextmanager
def column_file(path: str | Path | None) -> Iterator[Callable[[Columns], None] | None]:
    """A function that appends a batch, or None with no path. The file appears only if all goes well."""
    if path is None:
        yield None
        return
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".parquet", ".xlsx"):
        fix = "End the name in .csv, .parquet or .xlsx."
        raise InputError(str(path), "rows of policies are written as CSV, Parquet or a workbook", fix)
    if suffix == ".xlsx":
        from rate_cli.reporting.printing.sheets import new_book
        from rate_cli.reporting.printing.spreadsheet import ResultSheet

        with replacing(Path(path)) as scratch, new_book(scratch, "ratecli", in_order=True) as book:
            sheet = ResultSheet(book, str(path))
            yield lambda columns: sheet.append(_table(columns, lambda text: text).to_pylist(), list(columns))
        return
    with replacing(Path(path)) as scratch, scratch.open("wb") as stream, ExitStack() as stack:
        writers: list[Any] = []

        def append_csv(columns: Columns) -> None:
            first = not stream.tell()
            stream.write((codecs.BOM_UTF8 if first else b"") + csv_bytes(columns, header=first))

        def append_parquet(columns: Columns) -> None:
            from pyarrow import parquet

            table = _table(columns, lambda text: text)
            if not writers:
                writers.append(stack.enter_context(parquet.ParquetWriter(stream, table.schema)))
            writers[0].write_table(table)

        yield append_csv if suffix == ".csv" else append_parquet
