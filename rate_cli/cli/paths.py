"""The files that an input on the command line stands for. Each is protected as an input of the run."""

import os
from pathlib import Path

from rate_cli.api.project import SPEC_SUFFIXES, spec_paths, specs_in
from rate_cli.errors import InputError
from rate_cli.reading.patterns import files_matching, is_lock_file, only_file
from rate_cli.run_files import protect


def one_input(path: Path) -> Path:
    return only_file(_files(path), str(path))


def inputs(paths: list[Path]) -> list[Path]:
    given = [path for path in paths if not is_lock_file(path)] or paths  # A shell's wildcard lets lock files in.
    return [file for path in given for file in _files(path)]


def spec_inputs(paths: list[Path]) -> list[Path]:
    return [spec for path in inputs(paths) for spec in spec_paths(path)]


def one_spec_input(path: Path) -> Path:
    return only_file(spec_inputs([path]), str(path))


def name_or_input(text: str) -> str:
    """For an option that takes a file, or else a bundled name or a figure."""
    return str(one_input(Path(text))) if _is_pattern(text) else text


def series_inputs(bindings: list[str]) -> list[str]:
    """NAME=FILE:COLUMN, once for each file. A colon may also follow a drive's letter, or be part of a name."""
    found = []
    for binding in bindings:
        name, _, target = binding.partition("=")
        ends = [*(at for at, char in enumerate(target) if char == ":" and at > 1), len(target)]
        file, column = target[: ends[0]], target[ends[0] :]
        as_written = not _is_pattern(file) or any(_exists(target[:end]) for end in ends)
        found += [binding] if as_written else [f"{name}={path}{column}" for path in _files(Path(file))]
    return found


def names_specs(path: Path) -> bool:
    if _exists(path) and path.is_dir():
        return bool(specs_in(path)) and not any(path.rglob("*.parquet"))
    return path.suffix.lower() in SPEC_SUFFIXES


def _exists(path: str | Path) -> bool:
    return os.path.exists(path)  # noqa: PTH110 (Path.exists raises on a name that is too long)


def _is_pattern(text: str) -> bool:
    return ("*" in text or "?" in text or text.startswith(("~/", "~\\"))) and not _exists(text)


def _files(path: Path) -> list[Path]:
    found = [path]
    if _is_pattern(str(path)):
        whole = Path.home().joinpath(*path.parts[1:]) if path.parts[0] == "~" else path
        if not (found := [whole] if _exists(whole) else files_matching(str(whole))):
            raise InputError(str(path), "no file matches", "Check the name and the folder.")
    protect(*found)
    return found
