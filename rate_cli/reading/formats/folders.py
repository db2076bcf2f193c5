"""The files of a folder that holds one table in Parquet, as Spark and other tools write it."""

import os
from pathlib import Path
from urllib.parse import unquote

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.archives import is_clutter
from rate_cli.reading.formats.text import read_bytes
from rate_cli.run_files import note_read, protect_table_folder

PARQUET_MARK = b"PAR1"
_NO_VALUE = "__HIVE_DEFAULT_PARTITION__"
_LOGS = {"_delta_log": "Delta Lake", ".hoodie": "Hudi", "metadata": "Iceberg"}


def parquet_files(folder: Path) -> list[Path]:
    """In the order of their paths. Any other file might hold rows too, so it is never passed over in silence."""

    def refuse(error: OSError) -> None:
        raise InputError(str(error.filename), f"it cannot be read ({error.strerror})", "Check its permissions.")

    note_read(folder)
    found: list[Path] = []
    visited: set[Path] = set()
    for home, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        if Path(home).resolve() in visited:
            raise InputError(home, "this folder is reached twice, through a link", "Remove the link.")
        visited.add(Path(home).resolve())
        protect_table_folder(Path(home))
        _refuse_unsettled(Path(home), folders)
        folders[:] = sorted(name for name in folders if "=" in name or not name.startswith((".", "_")))
        paths = [Path(home, name) for name in sorted(names) if not (name.startswith("_") or is_clutter(name))]
        others = [path for path in paths if not path.is_file() or read_bytes(path, 4, head_only=True) != PARQUET_MARK]
        if others:
            raise InputError(
                str(folder),
                f"this is a folder, and {quoted(others[0].relative_to(folder).as_posix())} in it is not Parquet",
                "Name one file. A folder is read as a table only if it holds Parquet files alone.",
            )
        found += paths
    if not found:
        raise InputError(str(folder), "this is a folder with no Parquet file in it", "Name a file.")
    return found


def hidden_tables(folder: Path, read: list[Path]) -> list[str]:
    """Parquet files in the folder that their names keep from being read."""
    others = set(folder.rglob("*.parquet")) - set(read)
    return sorted(path.relative_to(folder).as_posix() for path in others if path.is_file() and path.name[:2] != "._")


def _refuse_unsettled(home: Path, folders: list[str]) -> None:
    for name in folders:
        if name in _LOGS and (name != "metadata" or any((home / name).glob("*.metadata.json"))):
            cause = f"this folder is a table of {_LOGS[name]}, whose files include deleted rows"
            raise InputError(str(home), cause, "Export the table as plain Parquet.")
        if name == "_temporary":
            raise InputError(str(home), "this folder is an unfinished export: it holds _temporary", "Export it again.")


def partition_values(file: Path, folder: Path) -> dict[str, str]:
    """The columns that a path such as `product=A/year=2024/part-0.parquet` stands for."""
    pairs = (name.split("=", 1) for name in file.relative_to(folder).parts[:-1] if "=" in name)
    return {unquote(key): "" if value == _NO_VALUE else unquote(value) for key, value in pairs}
