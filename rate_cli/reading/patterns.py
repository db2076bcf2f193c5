"""Paths in a YAML file that may hold wildcards."""

import glob
from pathlib import Path

from rate_cli.errors import first_few, quoted
from rate_cli.reading.yaml.tree import Node


def matches(node: Node) -> list[Path]:
    """Relative to the YAML file, which never matches itself. Brackets are common in names, so they are no wildcard."""
    home = Path(node.file)
    pattern = node.text().replace("\\", "/").replace("[", "[[]")
    names = [] if "\0" in pattern else glob.glob(pattern, root_dir=home.parent, recursive=True)  # noqa: PTH207
    paths = (home.parent / name for name in sorted(names))
    return [path for path in paths if path.is_file() and not path.name.startswith("~$") and not path.samefile(home)]


def some_files(node: Node) -> list[Path]:
    if not (found := matches(node)):
        raise node.error(
            f"no file matches {quoted(node.text())}",
            f"Give a path relative to the folder of {Path(node.file).name}, or remove the entry.",
        )
    return found


def one_file(node: Node) -> Path:
    if len(found := some_files(node)) > 1:
        raise node.error(f"one file is needed, and {first_few(found)} match", "Name the one to use.")
    return found[0]
