"""Rows of columns, put aside under keys and taken back a key at a time. What memory cannot hold goes to disk."""

from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any

import numpy as np
import pyarrow as pa

from rate_cli.arrays import Ints
from rate_cli.reading.formats.arrow import from_numpy
from rate_cli.reading.records.spool import Spool

Columns = dict[str, Any]
"""Arrays of one length, numpy's or Arrow's."""
BYTES_IN_MEMORY = 250 * 2**20


class Shelves:
    def __init__(self, name: str) -> None:
        self._spool = Spool(name)
        self._held: dict[int, list[Columns]] = {}
        self._stored: dict[int, list[int]] = {}
        self._bytes = 0

    def add(self, columns: Columns, keys: Ints, rows: Ints) -> None:
        """Those rows, each under its key, which is below 32,768. They keep their order."""
        rows = rows[np.argsort(keys[rows].astype(np.int16), kind="stable")]
        keys = keys[rows]
        in_order = {
            name: each.take(rows if isinstance(each, np.ndarray) else from_numpy(rows))
            for name, each in columns.items()
        }
        for start, stop in pairwise([*np.flatnonzero(np.diff(keys, prepend=-1)).tolist(), len(keys)]):
            piece = {name: each[start:stop] for name, each in in_order.items()}
            self._held.setdefault(int(keys[start]), []).append(piece)
        self._bytes += sum(each.nbytes for each in in_order.values())
        if self._bytes > BYTES_IN_MEMORY:
            for key, pieces in self._held.items():
                self._stored.setdefault(key, []).append(self._spool.keep(_joined(pieces)))
            self._held, self._bytes = {}, 0

    @property
    def keys(self) -> list[int]:
        return sorted({*self._held, *self._stored})

    def take(self, key: int, enough: int) -> Iterator[Columns]:
        """In parts, each of which ends once it has `enough` rows."""
        pieces, rows = [], 0
        for piece in chain(map(self._spool.fetch, self._stored.pop(key, ())), self._held.pop(key, ())):
            pieces.append(piece)
            rows += len(next(iter(piece.values())))
            if rows >= enough:
                yield _joined(pieces)
                pieces, rows = [], 0
        if pieces:
            yield _joined(pieces)


def _joined(pieces: list[Columns]) -> Columns:
    def join(arrays: list[Any]) -> Any:
        return np.concatenate(arrays) if isinstance(arrays[0], np.ndarray) else pa.concat_arrays(arrays)

    return {name: join([piece[name] for piece in pieces]) for name in pieces[0]}
