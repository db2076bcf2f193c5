"""What has been read and is needed again, kept in a nameless temporary file so that its source is read only once."""

import os
import pickle
import tempfile
import weakref
from collections.abc import Iterator
from typing import IO, Any

from rate_cli.errors import InputError
from rate_cli.reading.formats.rows import Row


class Spool:
    """`name` is the source's, for an error."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._file: IO[bytes] | None = None

    def keep(self, item: object) -> int:
        """Gives the place from which to fetch it."""
        try:
            if self._file is None:
                self._file = tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, self._file.close)
            place = self._file.seek(0, os.SEEK_END)
            pickle.dump(item, self._file, pickle.HIGHEST_PROTOCOL)
            self._file.flush()
        except OSError as error:
            cause = f"its rows cannot be kept in a temporary file ({error.strerror})"
            raise InputError(
                self._name, cause, "Make room in the temporary folder, or set TMPDIR to another."
            ) from None
        return place

    def fetch(self, place: int) -> Any:
        assert self._file
        self._file.seek(place)
        return pickle.load(self._file)


class PageRows:
    """A large web page's. Fewer than `part_rows` are in memory, and several passes may be under way at once."""

    def __init__(self, name: str, part_rows: int) -> None:
        self._spool, self._part_rows = Spool(name), part_rows
        self._places: list[int] = []
        self._latest: list[tuple[str, int, list[str]]] = []

    @property
    def parts(self) -> int:
        return len(self._places) + bool(self._latest)

    def add(self, table: str, row: Row) -> None:
        self._latest.append((table, row.line, row.cells))
        if len(self._latest) == self._part_rows:
            self._places.append(self._spool.keep(self._latest))
            self._latest = []

    def rows_of(self, table: str) -> Iterator[list[Row]]:
        for index in range(self.parts):
            part = self._spool.fetch(self._places[index]) if index < len(self._places) else self._latest
            if rows := [Row(line, cells) for name, line, cells in part if name == table]:
                yield rows
