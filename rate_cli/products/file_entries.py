"""A `{file: ...}` entry in a spec or a project: where the file is, and how to read it."""

import os
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.reading.options import DATE_ORDERS, DECIMAL_MARKS, UNITS, ReadOptions

READING_KEYS = ("encoding", "sheet", "decimal", "units", "columns", "codes")


def file_path(node: Node) -> Path:
    """Relative to the spec. A backslash is a folder mark, so that a Windows spec runs in CI."""
    path = Path(node.file).parent / node.text().replace("\\", "/")
    if "\0" in str(path) or len(path.name) > 255 or not path.is_file():
        cause = f"{path} is a folder" if os.path.isdir(path) else f"there is no file {path}"  # noqa: PTH112
        raise InputError(node.place, cause, "Give its path relative to the spec's folder.")
    return path


def reading_options(fields: dict[str, Node]) -> ReadOptions:
    def text(key: str) -> str | None:
        return fields[key].text() if key in fields else None

    def entries(key: str) -> dict[str, Node]:
        return fields[key].entries() if key in fields else {}

    try:
        "a".encode(text("encoding") or "utf-8")
    except (LookupError, ValueError):
        raise fields["encoding"].error("this encoding is unknown", "Try utf-8, cp950 or gb18030.") from None
    return ReadOptions(
        encoding=text("encoding"),
        sheet=text("sheet"),
        date_order=fields["date_order"].choice(DATE_ORDERS) if "date_order" in fields else None,
        decimal=fields["decimal"].choice(DECIMAL_MARKS) if "decimal" in fields else None,
        units={"": fields["units"].choice(UNITS)} if "units" in fields else {},
        columns={name: node.text() for name, node in entries("columns").items()},
        codes={meaning: [code.text() for code in node.items()] for meaning, node in entries("codes").items()},
        in_spec=True,
    )
