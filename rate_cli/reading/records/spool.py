"""The rows of a large web page, kept in a temporary file so that the page is parsed only once."""

import pickle
import tempfile
import weakref
from collections.abc import Iterator
from typing import IO

from rate_cli.errors import InputError
from rate_cli.reading.formats.rows import Row


class Spool:
    """Holds fewer than `part_rows` rows in memory. Several passes over it may be under way at once."""

    def __init__(self, name: str, part_rows: int) -> None:
        self._name, self._part_rows = name, part_rows
        self._file: IO[bytes] | None = None
        self._starts: list[int] = []
        self._latest: list[tuple[str, int, list[str]]] = []

    @property
    def parts(self) -> int:
        return len(self._starts) + bool(self._latest)

    def add(self, table: str, row: Row) -> None:
        self._latest.append((table, row.line, row.cells))
        if len(self._latest) < self._part_rows:
            return
        try:
            if self._file is None:
                self._file = tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, self._file.close)
            self._starts.append(self._file.tell())
            pickle.dump(self._latest, self._file)
            self._file.flush()
        except OSError as error:
            cause = f"its rows cannot be kept in a temporary file ({error.strerror})"
            raise InputError(self._name, cause, "Make room in the temporary folder, or save it as CSV.") from None
        self._latest = []

    def rows_of(self, table: str) -> Iterator[list[Row]]:
        for index in range(self.parts):
            part = self._latest
            if self._file and index < len(self._starts):
                self._file.seek(self._starts[index])
                part = pickle.load(self._file)
            if rows := [Row(line, cells) for name, line, cells in part if name == table]:
                yield rows
