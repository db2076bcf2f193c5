"""A folder that stands for the specs in it."""

import os
from pathlib import Path

from rate_cli.api.project import PROJECT_FILE, PROJECT_KEYS
from rate_cli.errors import InputError
from rate_cli.reading.formats.yaml_tree import load_yaml
from rate_cli.reading.patterns import files_matching

SPEC_SUFFIXES = (".yaml", ".yml")


def spec_paths(given: str | Path) -> list[Path]:
    """A folder's specs in name order, or else the one path."""
    if not (given and os.path.isdir(given)):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return [Path(given)]
    if not (found := specs_in(Path(given))):
        raise InputError(
            str(given), "this folder holds no spec", "Name a spec, or the folder that has the .yaml files."
        )
    return found


def specs_in(folder: Path) -> list[Path]:
    files = files_matching("*", folder)
    return [path for path in files if path.suffix.lower() in SPEC_SUFFIXES and not _is_project_or_edition(path)]


def _is_project_or_edition(path: Path) -> bool:
    """A file in doubt counts as a spec, so that its fault is reported and no product is left out unseen."""
    if path.name == PROJECT_FILE:
        return True
    try:
        keys = load_yaml(path).entries().keys()
    except InputError:
        return False
    return keys.isdisjoint(("name", "benefits")) and not keys.isdisjoint(("currencies", *PROJECT_KEYS))
