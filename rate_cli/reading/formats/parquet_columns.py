"""A Parquet column, in whatever type its writer chose, as text, numbers or dates."""

import re
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rate_cli.errors import InputError
from rate_cli.reading.formats.arrow import from_numpy, text_array, to_numpy, without_nulls
from rate_cli.reading.formats.instants import DAY_SECONDS, local_days
from rate_cli.reading.formats.text import detect_encoding, encoding_fix
from rate_cli.reading.options import ReadOptions

_TICKS = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_COUNTED = re.compile(r"days since (\d{4}-\d\d-\d\d)(?:[ T]00:00(?::00)?)?", re.IGNORECASE)
_DAYS_OF_A_CALENDAR = (-719_162, 2_932_896)  # The years 1 to 9999.


def stated_unit(field: Any) -> str:
    notes = {key.lower(): value for key, value in (field.metadata or {}).items()}
    return bytes(notes.get(b"units") or notes.get(b"unit") or b"").decode(errors="replace").strip()


class PlainColumn:
    """A column that is not `used` is only copied out, so nothing in it is a reason to stop."""

    def __init__(self, place: str, options: ReadOptions, *, used: bool) -> None:
        self._place, self._options, self._used = place, options, used
        self._encoding: str | None = None

    def __call__(self, column: Any, field: Any, *, is_int96: bool) -> Any:
        extension = getattr(field.type, "extension_name", None) or (field.metadata or {}).get(b"ARROW:extension:name")
        if self._used and extension in ("pandas.period", b"pandas.period"):
            cause = "it holds pandas periods, which are not dates"
            raise InputError(self._place, cause, "Convert it with .dt.to_timestamp() before saving.")
        column = column.storage if isinstance(column, pa.ExtensionArray) else column
        if pa.types.is_dictionary(column.type) and not pa.types.is_string(column.type.value_type):
            column = column.dictionary_decode()
        kind = column.type
        if self._used and pa.types.is_nested(kind):
            raise InputError(self._place, "it holds lists or structures", "Export it with one value in each cell.")
        if pa.types.is_timestamp(kind):
            # Spark, Hive and Impala write instants in UTC as INT96, which has no room to say so.
            return self._dates(column, kind.tz or ("UTC" if is_int96 else None))
        if "binary" in str(kind) and not pa.types.is_nested(kind):
            return self._text(column)
        if pa.types.is_string_view(kind) or pa.types.is_time(kind) or pa.types.is_duration(kind):
            return column.cast(pa.string())
        is_number = pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)
        if is_number and (counted := _COUNTED.fullmatch(stated_unit(field))):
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


def _as_dates(days: Any, valid: Any) -> Any:
    return _only_where(valid, from_numpy(np.clip(days, *_DAYS_OF_A_CALENDAR).astype(np.int32)).cast(pa.date32()))


def _only_where(valid: Any, column: Any) -> Any:
    return pc.if_else(valid, column, pa.nulls(len(column), column.type))
