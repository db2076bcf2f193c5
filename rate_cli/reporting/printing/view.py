"""A result in its three forms, and the writers for JSON and CSV."""

import csv
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TextIO

from rate_cli.reading.formats.text import FORMULA_STARTS
from rate_cli.reporting.printing.screen import FAINT, Screen, harmless

Record = dict[str, Any]


class View(NamedTuple):
    """Each form is built only when asked for. A list in `document` may be an iterator, to keep memory flat.

    `columns` is needed only where there may be no rows. `csv_text` is a faster way to the same CSV,
    and `csv_note` is what a CSV has no place for. `is_rate(row, column)` tells a workbook which figures are
    fractions, where a column's name does not.
    """

    document: Callable[[], Record]
    rows: Callable[[], Iterable[Record]]
    draw: Callable[[Screen], None]
    warnings: Sequence[str] = ()
    columns: Sequence[str] = ()
    csv_text: Callable[[], Iterable[str]] | None = None
    csv_note: str = ""
    is_rate: Callable[[Record, str], bool] | None = None

    def naming(self, project: str) -> "View":
        """The same result, saying which project file went into it."""

        def draw(screen: Screen) -> None:
            self.draw(screen)
            screen.gap()
            screen.say(f"Project file: {project}", FAINT)

        return self._replace(document=lambda: {"project": project, **self.document()}, draw=draw)


def write_json(document: Mapping[str, Any], stream: TextIO) -> None:
    """A key a line, and a record a line, so that two runs compare well."""
    escape = not (stream.encoding or "utf-8").lower().startswith("utf")
    encode = json.JSONEncoder(ensure_ascii=escape, allow_nan=False).encode
    for number, (key, value) in enumerate(document.items()):
        stream.write(f"{',' if number else '{'}\n  {encode(key)}: ")
        if isinstance(value, Iterator) or (isinstance(value, list) and value and isinstance(value[0], dict)):
            stream.write("[")
            for index, item in enumerate(value):
                stream.write(f"{',' if index else ''}\n    {encode(item)}")
            stream.write("\n  ]")
        else:
            stream.write(encode(value))
    stream.write("\n}\n")


def csv_cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str) and value.lstrip("'").startswith(FORMULA_STARTS):
        return "'" + value
    return value


def write_csv(rows: Iterable[Record], columns: Sequence[str], stream: TextIO) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    on_terminal = stream.isatty()
    if columns:
        writer.writerow(columns)
    for row in rows:
        if not columns:
            writer.writerow(columns := list(row))
        cells = [csv_cell(row.get(column)) for column in columns]
        writer.writerow([harmless(cell) if isinstance(cell, str) else cell for cell in cells] if on_terminal else cells)


def by_row(columns: Mapping[str, Any]) -> list[Record]:
    """Equally long arrays as records. NaN marks no such figure, and becomes null."""
    lists = [[None if item != item else item for item in values.tolist()] for values in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
