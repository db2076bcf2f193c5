"""Paths that may hold wildcards, in a YAML file or on the command line."""

import glob
import os
from pathlib import Path

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.reading.formats.yaml_tree import Node


def is_lock_file(path: Path) -> bool:
    """Excel keeps one beside each file that it has open."""
    return path.name.startswith("~$")


def files_matching(pattern: str, folder: Path = Path()) -> list[Path]:
    """In name order. Brackets are common in names, so they are no wildcard."""
    pattern = pattern.replace("\\", "/").replace("[", "[[]")
    names = [] if "\0" in pattern else glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
    paths = sorted((folder / name for name in names), key=Path.as_posix)
    return [path for path in paths if path.is_file() and not is_lock_file(path)]


def only_file(found: list[Path], place: str) -> Path:
    if len(found) > 1:
        raise InputError(place, f"one file is needed, and {first_few(found)} match", "Name the one to use.")
    return found[0]


def matches(node: Node) -> list[Path]:
    """Relative to the YAML file, which never matches itself."""
    home = Path(node.file)
    return [path for path in files_matching(node.text(), home.parent) if not path.samefile(home)]


def some_files(node: Node) -> list[Path]:
    if not (found := matches(node)):
        raise node.error(
            f"no file matches {quoted(node.text())}",
            f"Give a path relative to the folder of {Path(node.file).name}, or remove the entry.",
        )
    return found


def one_file(node: Node) -> Path:
    return only_file(some_files(node), node.place)


def folder_named(node: Node) -> Path | None:
    folder = Path(node.file).parent / node.text().replace("\\", "/")
    return folder if os.path.isdir(folder) else None  # noqa: PTH112 (Path.is_dir raises on a name that is too long)


def one_file_or_folder(node: Node) -> Path:
    return folder_named(node) or one_file(node)
