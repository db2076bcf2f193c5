"""A `{file: ...}` entry in a spec or a project: where the file is, and how to read it."""

import os
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.reading.options import DATE_ORDERS, DECIMAL_MARKS, NONE, UNITS, ReadOptions

READING_KEYS = ("encoding", "sheet", "decimal", "units", "columns", "codes")


def file_path(node: Node) -> Path:
    """Relative to the spec. A backslash is a folder mark, so that a Windows spec runs in CI."""
    path = Path(node.file).parent / node.text().replace("\\", "/")
    if "\0" in str(path) or len(path.name) > 255 or not path.is_file():
        cause = f"{path} is a folder" if os.path.isdir(path) else f"there is no file {path}"  # noqa: PTH112
        raise InputError(node.place, cause, "Give its path relative to the spec's folder.")
    return path


def reading_options(fields: Fields) -> ReadOptions:
    """Return how to read the file that these keys stand beside."""
    units = fields.choice("units", UNITS, None)
    return ReadOptions(
        encoding=fields.take("encoding", _encoding, None),
        sheet=fields.text("sheet", None),
        date_order=fields.choice("date_order", DATE_ORDERS, None),
        decimal=fields.choice("decimal", DECIMAL_MARKS, None),
        units={"": units} if units else {},
        columns=fields.take("columns", _headers, dict[str, str]()),
        codes=fields.take("codes", _codes, dict[str, list[str]]()),
        in_spec=True,
    )


def _encoding(node: Node) -> str:
    try:
        "a".encode(node.text())
    except (LookupError, ValueError):
        raise node.error("this encoding is unknown", "Try utf-8, cp950 or gb18030.") from None
    return node.text()


def _headers(node: Node) -> dict[str, str]:
    return {
        name: ",".join(map(Node.text, own.items())) if name == NONE else own.text()
        for name, own in node.entries().items()
    }


def _codes(node: Node) -> dict[str, list[str]]:
    return {meaning: [code.text() for code in codes.items()] for meaning, codes in node.entries().items()}
