"""A Parquet file, or a folder of them, as one table."""

import re
import tempfile
import weakref
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import parquet

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.archives import Content, passed_over
from rate_cli.reading.formats.arrow import distinct_cells, from_numpy, text_array, to_numpy, without_nulls
from rate_cli.reading.formats.cell_text import Faulty
from rate_cli.reading.formats.folders import hidden_tables, parquet_files, partition_values
from rate_cli.reading.formats.instants import DAY_SECONDS, local_days
from rate_cli.reading.formats.rows import Row, refuse_too_many, refuse_too_wide
from rate_cli.reading.formats.text import detect_encoding, encoding_fix
from rate_cli.reading.options import ReadOptions

_DAMAGED = "the Parquet file cannot be read"
_BATCH_ROWS = 250_000
_BATCH_CELLS = 5_000_000
_TICKS = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_COUNTED = re.compile(r"days since (\d{4}-\d\d-\d\d)(?:[ T]00:00(?::00)?)?", re.IGNORECASE)
_DAYS_OF_A_CALENDAR = (-719_162, 2_932_896)  # The years 1 to 9999.


@dataclass(frozen=True)
class _File:
    name: str
    source: Path | IO[bytes]
    partition: dict[str, str]

    @contextmanager
    def opened(self) -> Iterator[Any]:
        try:
            # In nanoseconds, the year 9999 would wrap round to 1816.
            with parquet.ParquetFile(
                self.source,
                pre_buffer=False,
                buffer_size=2**20,
                coerce_int96_timestamp_unit="ms",
                page_checksum_verification=True,
            ) as file:
                yield file
        except (pa.ArrowException, OSError, UnicodeError) as error:
            raise InputError(self.name, f"{_DAMAGED} ({error})", "Export it again.") from None


class ParquetTable:
    """`source` is a folder or a file's content. `units` has what the metadata says of a column's unit."""

    def __init__(self, source: Path | Content, options: ReadOptions) -> None:
        self._options = options
        if isinstance(source, Path):
            files = parquet_files(source)
            self.name = str(source)
            self.notices = passed_over(self.name, hidden_tables(source, files))
            self.size = sum(file.stat().st_size for file in files)
            self._parts = [_File(str(file), file, partition_values(file, source)) for file in files]
        else:
            self.name, self.notices = source.name, source.notices
            self.size = source.path.stat().st_size
            self._parts = [_File(source.name, self._unpacked(source) if source.packing else source.path, {})]
        self.row_count = 0
        self.titles: list[str] = []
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

    def _survey(self, part: _File) -> None:
        with part.opened() as file:
            refuse_too_wide(file.metadata.num_columns, part.name)
            schema = file.schema_arrow
            self.row_count += file.metadata.num_rows
        known = set(self.titles)
        self.titles += [title for title in schema.names if title not in known]
        self.titles += [title for title in part.partition if title not in known and title not in schema.names]
        refuse_too_wide(len(self.titles), self.name)
        for field in schema:
            if self.units.setdefault(field.name, _stated_unit(field)) != _stated_unit(field):
                cause = f"{quoted(field.name)} has another unit here than in the files before"
                raise InputError(part.name, cause, "Export every file in one way.")

    def batches(self, titles: Sequence[str], used: Collection[str]) -> Iterator[tuple[dict[str, Any], int]]:
        """Those columns, with their length. Of them, the `used` ones must be in every file, and make sense."""
        plain = {
            title: _PlainColumn(f"{self.name}, column {title}", self._options, used=title in used) for title in titles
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
        header = [f"{title} ({unit})" if (unit := self.units.get(title)) else title for title in self.titles]
        records = [header, *map(list, zip(*self._cells(self.titles), strict=True))]
        return [Row(line, cells) for line, cells in enumerate(records) if any(cells)]

    def _cells(self, titles: list[str]) -> list[list[str]]:
        """Column by column. Which ones are used is not known yet, so one that cannot be read is `Faulty` throughout."""
        found: list[list[str]] = [[] for _ in titles]
        try:
            for columns, _ in self.batches(titles, set(titles)) if titles else ():
                for title, column in zip(titles, found, strict=True):
                    cells, rows = distinct_cells(columns[title])
                    column += [cells[row] for row in rows.tolist()]
        except InputError as error:
            if error.place == "--time-zone" or error.cause.startswith(_DAMAGED):
                raise
            if len(titles) > 1:
                return self._cells(titles[: len(titles) // 2]) + self._cells(titles[len(titles) // 2 :])
            return [[Faulty("(not read)", error.cause, error.fix)] * self.row_count]
        return found


def _repeated(text: str, count: int) -> Any:
    return pa.DictionaryArray.from_arrays(from_numpy(np.zeros(count, dtype=np.int32)), text_array([text]))


def _stated_unit(field: Any) -> str:
    notes = {key.lower(): value for key, value in (field.metadata or {}).items()}
    return bytes(notes.get(b"units") or notes.get(b"unit") or b"").decode(errors="replace").strip()


class _PlainColumn:
    """Turns a column, in whatever type its writer chose, into text, numbers or dates.

    One that is not `used` is only copied out, so nothing in it is a reason to stop.
    """

    def __init__(self, place: str, options: ReadOptions, *, used: bool) -> None:
        self._place, self._options, self._used = place, options, used
        self._encoding: str | None = None

    def __call__(self, column: Any, field: Any, *, is_int96: bool) -> Any:
        extension = getattr(field.type, "extension_name", None) or (field.metadata or {}).get(b"ARROW:extension:name")
        if self._used and extension in ("pandas.period", b"pandas.period"):
            cause = "it holds pandas periods, which are not dates"
            raise InputError(self._place, cause, "Convert it with .dt.to_timestamp() before saving.")
        column = column.storage if isinstance(column, pa.ExtensionArray) else column
        if pa.types.is_dictionary(column.type) and not (
            pa.types.is_string(column.type.value_type) and _is_sound(column.dictionary)
        ):
            column = column.dictionary_decode()
        kind = column.type
        if self._used and pa.types.is_nested(kind):
            raise InputError(self._place, "it holds lists or structures", "Export it with one value in each cell.")
        if pa.types.is_timestamp(kind):
            # Spark, Hive and Impala write instants in UTC as INT96, which has no room to say so.
            return self._dates(column, kind.tz or ("UTC" if is_int96 else None))
        if pa.types.is_nested(kind):
            return pa.nulls(len(column))
        if pa.types.is_string_view(kind):
            column, kind = column.cast(pa.string()), pa.string()
        if kind in (pa.string(), pa.large_string()) and not _is_ascii(column):
            coded = pc.dictionary_encode(column)  # As it would be later, and only distinct cells need checking.
            if not _is_sound(coded.dictionary):
                return self._text(column)
            return column if column.null_count else coded
        if "binary" in str(kind):
            return self._text(column)
        if pa.types.is_float16(kind):
            if self._used:
                raise InputError(self._place, "its numbers keep only three digits", "Export it as 64-bit numbers.")
            return column.cast(pa.float64())
        if pa.types.is_time(kind) or pa.types.is_duration(kind):
            return column.cast(pa.string())
        is_number = pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)
        if is_number and (counted := _COUNTED.fullmatch(_stated_unit(field))):
            counts = to_numpy(without_nulls(column.cast(pa.float64()), "nan"), np.float64)
            days = np.floor(np.nan_to_num(counts)) + np.datetime64(counted[1]).astype(np.int64)
            return _as_dates(days, pc.invert(pc.is_null(column, nan_is_null=True)))
        if pa.types.is_float32(kind):
            return column.cast(pa.string()).cast(pa.float64())  # So that 0.015 does not become 0.01499999966.
        return column

    def _dates(self, column: Any, zone: str | None) -> Any:
        seconds = to_numpy(without_nulls(column.cast(pa.int64()), "0"), np.int64) // _TICKS[column.type.unit]
        if zone and not self._used:
            written = np.datetime_as_string(seconds.astype("datetime64[s]"), timezone="UTC")
            return _only_where(pc.is_valid(column), text_array(written.tolist()))
        days = local_days(seconds, zone, self._place, self._options) if zone else seconds // DAY_SECONDS
        return _as_dates(days, pc.is_valid(column))

    def _text(self, column: Any) -> Any:
        padded = pa.types.is_fixed_size_binary(column.type)
        column = column.cast(pa.binary())
        if not (padded or self._encoding or self._options.encoding):
            with suppress(pa.ArrowInvalid):
                return column.cast(pa.string())
        coded = pc.dictionary_encode(column)
        values = coded.dictionary.to_pylist()
        try:
            cells = self._decoded([value.rstrip(b"\0") for value in values])
        except InputError:
            if self._used and not (padded and len(values[0]) == 16):
                raise
            cells = [value.hex() for value in values]  # A UUID, or something that was never text.
        return text_array(cells).take(coded.indices)

    def _decoded(self, values: list[bytes]) -> list[str]:
        fix = encoding_fix(self._options)
        if not self._encoding and (foreign := [value for value in values if not value.isascii()]):
            self._encoding = detect_encoding(b"\n".join(foreign[:500]), self._place, self._options.encoding, fix)
        try:
            return [value.decode(self._encoding or "utf-8") for value in values]
        except UnicodeError:
            raise InputError(self._place, f"the text is not valid {self._encoding}", fix) from None


def _is_ascii(text: Any) -> bool:
    return bool(np.frombuffer(text.buffers()[2] or b"", np.uint8).max(initial=0) < 128)


def _is_sound(text: Any) -> bool:
    """Some writers put Big5 in a column that they call UTF-8."""
    try:
        text.validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _as_dates(days: Any, valid: Any) -> Any:
    return _only_where(valid, from_numpy(np.clip(days, *_DAYS_OF_A_CALENDAR).astype(np.int32)).cast(pa.date32()))


def _only_where(valid: Any, column: Any) -> Any:
    return pc.if_else(valid, column, pa.nulls(len(column), column.type))
