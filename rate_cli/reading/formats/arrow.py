"""To and from Arrow's arrays by way of their buffers, because its own conversions import pandas."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rate_cli.arrays import Ints
from rate_cli.reading.formats.cell_text import Typed, cell_text

_UNIX_DAY = date(1970, 1, 1).toordinal()


def to_numpy(array: Any, dtype: type) -> Any:
    return np.frombuffer(array.buffers()[1], dtype)[array.offset : array.offset + len(array)]


def from_numpy(values: Any) -> Any:
    buffers = [None, pa.py_buffer(np.ascontiguousarray(values))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def text_array(cells: Sequence[str]) -> Any:
    encoded = [cell.encode() for cell in cells]
    offsets = np.cumsum([0, *map(len, encoded)]).astype(np.int32)
    return pa.Array.from_buffers(
        pa.string(), len(cells), [None, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    )


def without_nulls(column: Any, text: str) -> Any:
    return pc.coalesce(column, text_array([text]).cast(column.type)[0]) if column.null_count else column


def distinct_cells(column: Any) -> tuple[list[str], Ints]:
    """A column's distinct cells as text, and each row's index among them."""
    if pa.types.is_dictionary(column.type) and (column.null_count or column.type.index_type != pa.int32()):
        column = column.dictionary_decode()
    if pa.types.is_null(column.type) or pa.types.is_nested(column.type):
        return [""], np.zeros(len(column), dtype=np.int64)
    if not pa.types.is_dictionary(column.type):
        column = pc.dictionary_encode(column, null_encoding="encode")
    if pa.types.is_date32(column.type.value_type):
        days = column.dictionary.cast(pa.int32()).to_pylist()
        return [_date_text(day) for day in days], to_numpy(column.indices, np.int32)
    as_cell = _decimal_text if pa.types.is_decimal(column.type.value_type) else cell_text
    return [as_cell(value) for value in column.dictionary.to_pylist()], to_numpy(column.indices, np.int32)


def _date_text(days: int | None) -> str:
    """A database's "infinity" lies past the calendar's end."""
    return "" if days is None else date.fromordinal(min(max(days + _UNIX_DAY, 1), date.max.toordinal())).isoformat()


def _decimal_text(value: Decimal | None) -> str:
    """A database pads 20 to 20.00."""
    if value is None:
        return ""
    text = f"{value:f}"
    return Typed(text.rstrip("0").rstrip(".") if "." in text else text)
