"""Writing a file so that a failed run leaves the old one as it was."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rate_cli.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path to write to, which takes the place of `path` only once all is written."""
    if path.is_dir():
        raise InputError(str(path), "this is a folder", "Give a file name.")
    if path.exists() and not path.is_file():
        yield path  # A device or a pipe has no content to keep.
        return
    target = path.resolve()
    if not target.parent.is_dir():
        raise InputError(str(path), f"the folder {path.parent} does not exist", "Create it, or choose another.")
    scratch = target.with_name(f".{os.getpid()}.{target.name}")
    try:
        scratch.touch()
        yield scratch
        if target.exists():
            scratch.chmod(target.stat().st_mode)
        scratch.replace(target)
    except OSError as error:
        raise InputError(
            str(path), f"it cannot be written ({error.strerror})", "Close it in Excel, or choose another place."
        ) from None
    finally:
        scratch.unlink(missing_ok=True)


def refuse_overwriting(output: Path, inputs: Iterable[str | Path]) -> None:
    if output.is_file() and any(os.path.isfile(path) and output.samefile(path) for path in inputs):  # noqa: PTH113
        raise InputError(str(output), "this is also an input, and would be overwritten", "Choose another name.")
