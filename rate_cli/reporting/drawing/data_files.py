"""JSON and CSV."""

import csv
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TextIO

from rate_cli.reading.formats.text import FORMULA_STARTS
from rate_cli.reporting.description import Record, harmless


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


def _csv_cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str) and value.lstrip("'").startswith(FORMULA_STARTS):
        return "'" + value
    return value


def write_csv(rows: Iterable[Record], columns: Sequence[str], stream: TextIO) -> None:
    """A header can be the user's own text too, so it is guarded like any cell."""
    writer = csv.writer(stream, lineterminator="\n")
    on_terminal = stream.isatty()

    def write(values: Iterable[object]) -> None:
        cells = map(_csv_cell, values)
        writer.writerow([harmless(cell) if isinstance(cell, str) else cell for cell in cells] if on_terminal else cells)

    if columns:
        write(columns)
    for row in rows:
        if not columns:
            write(columns := list(row))
        write(map(row.get, columns))
