"""Finding repeated ids among tens of millions, at eight bytes each."""

from collections import Counter
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from rate_cli.arrays import Ints, find_sorted
from rate_cli.errors import quoted
from rate_cli.reading.batches import RecordFile
from rate_cli.reading.faults import Faults

_MIX = np.uint64(0x9E3779B97F4A7C15)
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(9)], dtype=np.uint64)
_LONGEST_HASHED = 256
_MOST_VERIFIED = 10_000


def as_text(column: Any) -> Any:
    text = column if pa.types.is_string(column.type) else column.cast(pa.string())
    return pc.utf8_trim_whitespace(text.fill_null("") if text.null_count else text)


def _offsets(text: Any) -> Ints:
    return np.frombuffer(text.buffers()[1], np.int32)[text.offset : text.offset + len(text) + 1].astype(np.int64)


def _hashes(text: Any) -> NDArray[np.uint64]:
    """Eight bytes at a time, read straight from the strings' buffer."""
    offsets = _offsets(text)
    starts, lengths = offsets[:-1], np.diff(offsets)
    data = (text.buffers()[2].to_pybytes() if text.buffers()[2] else b"") + bytes(_LONGEST_HASHED + 8)
    words = np.ndarray((len(data) - 7,), "<u8", data, strides=(1,))
    hashes = lengths.astype(np.uint64) * _MIX
    for skip in range(0, min(int(lengths.max(initial=0)), _LONGEST_HASHED), 8):
        mixed = (hashes ^ (words[starts + skip] & _FIRST_BYTES[np.clip(lengths - skip, 0, 8)])) * _MIX
        hashes = np.where(lengths > skip, mixed ^ (mixed >> np.uint64(29)), hashes)
    return hashes


class UniqueIds:
    def __init__(self, file: RecordFile, name: str, faults: Faults) -> None:
        self._file, self._name, self._faults = file, name, faults
        self._seen: list[NDArray[np.uint64]] = []

    def add(self, text: Any, lines: Ints) -> None:
        empty = np.diff(_offsets(text)) == 0
        self._faults.add(f"{self._file.title(self._name)} is empty", "Give each policy its number.", lines[empty])
        self._seen.append(_hashes(text)[~empty])

    def report_repeats(self) -> None:
        """Equal hashes are only suspects: a second pass compares their text, and finds their lines."""
        hashes = np.concatenate(self._seen)
        self._seen = []
        hashes.sort()
        suspects = np.unique(hashes[1:][hashes[1:] == hashes[:-1]])
        del hashes
        if not len(suspects):
            return
        examples: list[tuple[str, int]] = []
        later = []
        for batch in self._file.batches([self._name], [self._name]):
            text = as_text(batch.columns[self._name])
            rows = np.flatnonzero(find_sorted(suspects, _hashes(text))[1])
            examples += [
                (text[int(row)].as_py(), int(batch.lines[row])) for row in rows[: _MOST_VERIFIED - len(examples)]
            ]
            later.append(batch.lines[rows])
        lines = np.concatenate(later)
        if len(lines) <= _MOST_VERIFIED:
            counts = Counter(text for text, _ in examples)
            examples = [(text, line) for text, line in examples if counts[text] > 1]
            lines = np.array([line for _, line in examples], dtype=np.int64)
        if examples:
            cause = f"{self._file.title(self._name)} is repeated, such as {quoted(examples[0][0])}"
            self._faults.add(cause, "Keep one row for each policy.", lines)
