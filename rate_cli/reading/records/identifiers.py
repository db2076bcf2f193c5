"""Finding repeated ids among tens of millions, at eight bytes each."""

from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from rate_cli.arrays import Flags, Ints, find_sorted
from rate_cli.reading.formats.arrow import without_nulls

_MIX = np.uint64(0x9E3779B97F4A7C15)
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(9)], dtype=np.uint64)
_LONGEST_HASHED = 256
_MOST_VERIFIED = 10_000


def as_text(column: Any) -> Any:
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        with suppress(pa.ArrowInvalid):
            column = column.cast(pa.int64())  # Not 1.2e+10, nor 12.00.
    text = column if pa.types.is_string(column.type) else column.cast(pa.string())
    return pc.utf8_trim_whitespace(without_nulls(text, ""))


def _offsets(text: Any) -> Ints:
    return np.frombuffer(text.buffers()[1], np.int32)[text.offset : text.offset + len(text) + 1].astype(np.int64)


def _hashes(text: Any) -> NDArray[np.uint64]:
    """Eight bytes at a time, read straight from the strings' buffer."""
    offsets = _offsets(text)
    starts, lengths = offsets[:-1], np.diff(offsets)
    data = (text.buffers()[2].to_pybytes() if text.buffers()[2] else b"") + bytes(_LONGEST_HASHED + 8)
    words = np.ndarray((len(data) - 7,), "<u8", data, strides=(1,))
    hashes = lengths.astype(np.uint64) * _MIX
    longest = int(lengths.max(initial=0))
    # Ids of one length, as most are, lie at even steps.
    even = longest and lengths.min() == longest
    for skip in range(0, min(longest, _LONGEST_HASHED), 8):
        if even:
            word = words[starts[0] + skip :: longest][: len(starts)] & _FIRST_BYTES[min(longest - skip, 8)]
        else:
            word = words[starts + skip] & _FIRST_BYTES[np.clip(lengths - skip, 0, 8)]
        word ^= hashes
        word *= _MIX
        word ^= word >> np.uint64(29)
        hashes = word if even else np.where(lengths > skip, word, hashes)
    return hashes


class IdBatch(NamedTuple):
    """An id need be unique only within its group, such as a product."""

    text: Any
    groups: Ints
    lines: Ints

    @property
    def empty(self) -> Flags:
        empty: Flags = np.diff(_offsets(self.text)) == 0
        return empty

    @property
    def hashes(self) -> NDArray[np.uint64]:
        return _hashes(self.text) + self.groups.astype(np.uint64) * _MIX


def _sort_in_halves(values: NDArray[np.uint64]) -> None:
    """A thread for each, as nothing else is left to run by then."""
    if len(values):
        values.partition(middle := len(values) // 2)
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(np.ndarray.sort, (values[:middle], values[middle:])))


class UniqueIds:
    def __init__(self) -> None:
        self._seen: list[NDArray[np.uint64]] = []

    def add(self, batch: IdBatch) -> None:
        self._seen.append(batch.hashes[~batch.empty])

    def repeats(self, again: Callable[[], Iterator[IdBatch]]) -> tuple[str, Ints]:
        """One repeated id, and the lines of all. Equal hashes are only suspects: a second pass compares their text."""
        hashes = np.concatenate(self._seen)
        self._seen = []
        _sort_in_halves(hashes)
        suspects = np.unique(hashes[1:][hashes[1:] == hashes[:-1]])
        del hashes
        examples: list[tuple[tuple[str, int], int]] = []  # ((id, group), line)
        found = [np.zeros(0, dtype=np.int64)]
        for batch in again() if len(suspects) else ():
            rows = np.flatnonzero(find_sorted(suspects, batch.hashes)[1])
            for row in rows[: _MOST_VERIFIED - len(examples)].tolist():
                examples.append(((batch.text[row].as_py(), int(batch.groups[row])), int(batch.lines[row])))
            found.append(batch.lines[rows])
        lines = np.concatenate(found)
        if len(lines) <= _MOST_VERIFIED:
            counts = Counter(key for key, _ in examples)
            examples = [(key, line) for key, line in examples if counts[key] > 1]
            lines = np.array([line for _, line in examples], dtype=np.int64)
        return next((text for (text, _), _ in examples), ""), lines
