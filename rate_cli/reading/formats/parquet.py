"""A Parquet file, or a folder of them, as one table."""

import tempfile
import weakref
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyarrow as pa
from pyarrow import parquet

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.archives import Content
from rate_cli.reading.formats.arrow import distinct_cells, from_numpy, text_array
from rate_cli.reading.formats.folders import parquet_files, partition_values
from rate_cli.reading.formats.parquet_columns import PlainColumn, stated_unit
from rate_cli.reading.formats.rows import Row, refuse_too_many, refuse_too_wide
from rate_cli.reading.options import ReadOptions

_BATCH_ROWS = 250_000
_BATCH_CELLS = 5_000_000


@dataclass(frozen=True)
class _Part:
    name: str
    source: Path | IO[bytes]
    partition: dict[str, str]

    @contextmanager
    def opened(self) -> Iterator[Any]:
        try:
            # In nanoseconds, the year 9999 would wrap round to 1816.
            with parquet.ParquetFile(
                self.source, pre_buffer=False, buffer_size=2**20, coerce_int96_timestamp_unit="ms"
            ) as file:
                yield file
        except (pa.ArrowException, OSError) as error:
            raise InputError(self.name, f"the Parquet file cannot be read ({error})", "Export it again.") from None


class ParquetTable:
    """`source` is a folder or a file's content. `units` has what the metadata says of a column's unit."""

    def __init__(self, source: Path | Content, options: ReadOptions) -> None:
        self._options = options
        if isinstance(source, Path):
            files = parquet_files(source)
            self.name, self.size = str(source), sum(file.stat().st_size for file in files)
            self._parts = [_Part(str(file), file, partition_values(file, source)) for file in files]
        else:
            self.name, self.size = source.name, source.path.stat().st_size
            self._parts = [_Part(source.name, self._unpacked(source) if source.packing else source.path, {})]
        self.row_count, self.titles = 0, list[str]()
        self.units: dict[str, str] = {}
        for part in self._parts:
            self._survey(part)

    def _unpacked(self, content: Content) -> IO[bytes]:
        """Parquet is read from its end, so it cannot be unpacked as it is read."""
        try:
            file = tempfile.TemporaryFile()  # noqa: SIM115
            weakref.finalize(self, file.close)
            file.writelines(chunk for chunk, _ in content.chunks(2**20))
        except OSError as error:
            cause = f"it cannot be unpacked to a temporary file ({error.strerror})"
            raise InputError(content.name, cause, "Unpack it, and name the file inside.") from None
        return file

    def _survey(self, part: _Part) -> None:
        with part.opened() as file:
            refuse_too_wide(file.metadata.num_columns, part.name)
            schema, self.row_count = file.schema_arrow, self.row_count + file.metadata.num_rows
        known = set(self.titles)
        self.titles += [title for title in schema.names if title not in known]
        self.titles += [title for title in part.partition if title not in known and title not in schema.names]
        refuse_too_wide(len(self.titles), self.name)
        for field in schema:
            if self.units.setdefault(field.name, stated_unit(field)) != stated_unit(field):
                cause = f"{quoted(field.name)} has another unit here than in the files before"
                raise InputError(part.name, cause, "Export every file in one way.")

    def batches(self, titles: Sequence[str], used: Collection[str]) -> Iterator[tuple[dict[str, Any], int]]:
        """Those columns, with their length. Of them, the `used` ones must be in every file, and make sense."""
        plain = {
            title: PlainColumn(f"{self.name}, column {title}", self._options, used=title in used) for title in titles
        }
        for part in self._parts:
            with part.opened() as file:
                fields = {field.name: field for field in file.schema_arrow if field.name in plain}
                absent = [title for title in plain if title not in fields]
                lacking = [title for title in absent if title in used and title not in part.partition]
                if lacking and file.metadata.num_rows:
                    cause = f"it has no column {quoted(lacking[0])}, which other files of the folder have"
                    raise InputError(part.name, cause, "Export every file with the same columns, or move this one out.")
                int96 = {column.path for column in file.schema if column.physical_type == "INT96"}
                for batch in file.iter_batches(min(_BATCH_ROWS, _BATCH_CELLS // len(plain)), columns=list(fields)):
                    columns = {
                        title: plain[title](column, fields[title], is_int96=title in int96)
                        for title, column in zip(batch.schema.names, batch.columns, strict=True)
                    }
                    columns |= {title: _repeated(part.partition.get(title, ""), len(batch)) for title in absent}
                    yield columns, len(batch)

    def rows(self) -> list[Row]:
        """All of a small table. The header is row 0."""
        refuse_too_many(self.row_count * len(self.titles), self.name)
        if len(set(self.titles)) < len(self.titles):
            raise InputError(self.name, "two columns have the same name", "Export it with a name for each.")
        records = [[f"{title} ({unit})" if (unit := self.units.get(title)) else title for title in self.titles]]
        for columns, _ in self.batches(self.titles, set(self.titles)) if self.titles else ():
            coded = (distinct_cells(columns[title]) for title in self.titles)
            records += map(list, zip(*([cells[row] for row in rows.tolist()] for cells, rows in coded), strict=True))
        return [Row(line, cells) for line, cells in enumerate(records) if any(cells)]


def _repeated(text: str, count: int) -> Any:
    return pa.DictionaryArray.from_arrays(from_numpy(np.zeros(count, dtype=np.int32)), text_array([text]))
