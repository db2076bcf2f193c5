"""The paths on a command line: wildcards and folders among the inputs, and outputs that must not replace one."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rate_cli.api.spec_folders import SPEC_SUFFIXES, spec_paths, specs_in
from rate_cli.errors import InputError
from rate_cli.reading.patterns import files_matching, is_lock_file, only_file
from rate_cli.reporting.printing.files import refuse_overwriting

# These are names of commands' parameters. Any other that holds a Path is an input.
_WRITTEN = ("output_file", "plot", "per_policy", "rejects", "dividend_scale")
_SPECS = ("spec", "specs", "products", "more")
_NAME_OR_FILE = ("table", "model", "curve", "vasicek")


def expand_inputs(values: dict[str, Any]) -> None:
    """cmd and PowerShell leave wildcards to the program."""
    _sort_arguments(values)
    for name, value in values.items():
        if name in _WRITTEN or not value:
            continue
        if name == "series":
            values[name] = [each for binding in value for each in _bindings(binding)]
        elif name in _NAME_OR_FILE:
            values[name] = str(only_file(_files(Path(value)), value)) if _is_pattern(value) else value
        elif isinstance(value, Path):
            values[name] = only_file(_inputs(value, name), str(value))
        elif isinstance(value, list | tuple) and isinstance(value[0], Path):
            given = [path for path in value if not is_lock_file(path)] or value  # A shell's wildcard lets them in.
            values[name] = [each for path in given for each in _inputs(path, name)]


def _exists(path: str | Path) -> bool:
    return os.path.exists(path)  # noqa: PTH110 (Path.exists raises on a name that is too long)


def _is_pattern(text: str) -> bool:
    return ("*" in text or "?" in text or text.startswith(("~/", "~\\"))) and not _exists(text)


def _files(path: Path) -> list[Path]:
    if not _is_pattern(str(path)):
        return [path]
    whole = Path.home().joinpath(*path.parts[1:]) if path.parts[0] == "~" else path
    if not (found := [whole] if _exists(whole) else files_matching(str(whole))):
        raise InputError(str(path), "no file matches", "Check the name and the folder.")
    return found


def _inputs(path: Path, parameter: str) -> list[Path]:
    files = _files(path)
    return [spec for file in files for spec in spec_paths(file)] if parameter in _SPECS else files


def _bindings(binding: str) -> list[str]:
    """NAME=FILE:COLUMN, once for each file. A colon may also follow a drive's letter, or be part of a name."""
    name, _, target = binding.partition("=")
    ends = [*(at for at, char in enumerate(target) if char == ":" and at > 1), len(target)]
    file, column = target[: ends[0]], target[ends[0] :]
    if not _is_pattern(file) or any(_exists(target[:end]) for end in ends):
        return [binding]
    return [f"{name}={path}{column}" for path in _files(Path(file))]


def _sort_arguments(values: dict[str, Any]) -> None:
    """With no policy file named, `--product a.yaml b.yaml` leaves its second spec in that file's place."""
    first = values.get("policies")
    if first and "more" in values and _names_specs(first):
        given = [first, *(values["more"] or ())]
        values["policies"] = next((path for path in given if not _names_specs(path)), None)
        values["more"] = [path for path in given if path is not values["policies"]]


def _names_specs(path: Path) -> bool:
    if _exists(path) and path.is_dir():
        return bool(specs_in(path)) and not any(path.rglob("*.parquet"))
    return path.suffix.lower() in SPEC_SUFFIXES


def protect_inputs(values: dict[str, Any]) -> list[Path]:
    """The files to be written, none of which is named as an input."""
    outputs = [values[name] for name in _WRITTEN if values.get(name)]
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise InputError(str(outputs[0]), "two outputs would go to this one file", "Give each its own name.")
    inputs = [path for name, value in values.items() if name not in _WRITTEN for path in _paths_in(value)]
    for output in outputs:
        refuse_overwriting(output, inputs)
    return outputs


def _paths_in(value: object) -> Iterator[str | Path]:
    for item in value if isinstance(value, list) else [value]:
        if isinstance(item, Path):
            yield item
        elif isinstance(item, str):
            target = item.partition("=")[2] or item  # NAME=FILE:COLUMN
            yield from (target, target.rpartition(":")[0])
