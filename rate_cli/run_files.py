"""Every file that one run reads and writes, whether it starts on the command line or in Python.

A run declares its outputs with `writing`, which checks them before any work is done. Each input is reported here as
it is opened, and is refused if it is also an output. Outputs are written beside their places, and are moved in
together once the run has succeeded.
"""

import errno
import hashlib
import os
import re
import shutil
import signal
import stat
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from rate_cli.errors import InputError
from rate_cli.notices import Notice

AnyPath = str | Path
_FIXES: dict[int | None, str] = {
    **dict.fromkeys((errno.ENOSPC, errno.EDQUOT, errno.EFBIG), "Free some space"),
    errno.ENAMETOOLONG: "Shorten the name",
}
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


def _identity(path: AnyPath) -> object:
    """Equal for two names of one file, whether through `..`, a link or another letter case."""
    real = os.path.realpath(path)
    try:
        status = Path(real).stat()
    except OSError:
        return os.path.normcase(real)
    # Some network drives give every file the number zero.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(real)


@contextmanager
def write_faults(place: AnyPath) -> Iterator[None]:
    """The system's refusals, as errors that name the output."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = f"it cannot be written ({error.strerror or error})"
        fix = _FIXES.get(error.errno, "Close it in Excel")
        raise InputError(str(place), cause, f"{fix}, or choose another place.") from None


class _Output:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.target = Path(os.path.realpath(path))
        # A folder of its own holds the new file, a writer's temporary files, and for a moment the old file.
        self._folder = self.target.with_name(f".ratecli-{os.urandom(4).hex()}") if self.target.name else self.target
        self._new, self._old = self._folder / "new", self._folder / "old"
        self._placing = False
        with write_faults(path):
            if self.target.is_dir():
                raise InputError(str(path), "this is a folder", "Give a file name.")
            # A device or a pipe has no content to keep, and is written directly.
            self.is_stream = path.exists() and not path.is_file()
            self.replaces = not self.is_stream and self.target.exists()
            if not self.is_stream:
                self._check()

    def _check(self) -> None:
        if not self.target.parent.is_dir():
            cause = f"the folder {self.path.parent} does not exist"
            raise InputError(str(self.path), cause, "Create it, or choose another.")
        if self.replaces:
            # An administrator may write to any file, so the mark is looked at too.
            if not (self.target.stat().st_mode & stat.S_IWUSR and os.access(self.target, os.W_OK)):
                raise InputError(str(self.path), "the file is read-only", "Make it writable, or choose another name.")
            self.target.open("r+b").close()  # This fails while Excel has it open.
        self._folder.mkdir()
        self._folder.rmdir()

    def scratch(self) -> Path:
        if self.is_stream:
            return self.path
        self._folder.mkdir(exist_ok=True)
        self._new.touch()
        return self._new

    @property
    def is_written(self) -> bool:
        return not self.is_stream and self._new.exists()

    def place(self, *, keep_old: bool) -> None:
        with write_faults(self.path):
            if self.target.is_file():
                old = self.target.stat()
                if sys.platform != "win32":
                    with suppress(PermissionError):  # A user can give a file only a group that they are in.
                        os.chown(self._new, -1, old.st_gid)
                self._new.chmod(old.st_mode)
                if keep_old:
                    self._keep_old()
            self._placing = keep_old
            self._new.replace(self.target)

    def _keep_old(self) -> None:
        """The old file keeps its name until the new one takes it, so that a kill never leaves the name empty."""
        try:
            self._old.hardlink_to(self.target)
        except OSError:  # FAT and some network drives have no links.
            shutil.copy2(self.target, self._old)

    def take_back(self) -> None:
        if self._placing and not self._new.exists():
            if self._old.exists():
                self._old.replace(self.target)
            else:
                self.target.unlink()

    def clean_up(self) -> None:
        if not self.is_stream:
            shutil.rmtree(self._folder, ignore_errors=True)


class _Run:
    def __init__(self) -> None:
        self.outputs: dict[object, _Output] = {}
        self.by_name: dict[Path, _Output] = {}
        self.inputs: set[object] = set()
        self.read: dict[Path, None] = {}
        self.taken: dict[str, str] = {}
        self.warnings: list[Notice] = []
        self._refusal: InputError | None = None

    def declare(self, paths: list[Path]) -> None:
        keys = [_identity(path) for path in paths]
        for key, path in zip(keys, paths, strict=True):
            if keys.count(key) > 1:
                raise InputError(str(path), "two outputs would go to this one file", "Give each its own name.")
            if key not in self.outputs:
                self.outputs[key] = _Output(path)
            self.by_name[path] = self.outputs[key]
            self.refuse_both(key)

    def refuse_both(self, key: object) -> None:
        if key in self.inputs and key in self.outputs and self.outputs[key].replaces:
            self.refuse(self.outputs[key], "this is also an input, and would be overwritten", "Choose another name.")

    def refuse(self, output: _Output, cause: str, fix: str) -> None:
        """It is kept too, since a reader may catch an error and go on without that file."""
        self._refusal = InputError(str(output.path), cause, fix)
        raise self._refusal

    def place_together(self) -> None:
        if self._refusal:
            raise self._refusal
        written = [output for output in self.outputs.values() if output.is_written]
        try:
            for output in written:
                output.place(keep_old=len(written) > 1)
        except BaseException:
            # If an old file cannot be put back, its folder must outlive the run.
            self.outputs = {key: output for key, output in self.outputs.items() if output not in written}
            for output in written:
                output.take_back()
                output.clean_up()
            raise


class LastRead(NamedTuple):
    """Where an input was, with the size and time of each of its files. `digest` is the SHA-256 of one read whole."""

    location: Path
    stamp: list[tuple[int, int]]
    digest: str | None = None

    @classmethod
    def now(cls, path: Path) -> "LastRead":
        location = Path(os.path.abspath(path))  # noqa: PTH100 (to resolve would lose a link's name)
        try:
            parts = sorted(location.rglob("[!._]*")) if location.is_dir() else [location]
            statuses = [part.stat() for part in parts if part.is_file() and not part.parent.name.startswith(".ratecli")]
        except OSError:
            statuses = []
        return cls(location, [(status.st_size, status.st_mtime_ns) for status in statuses])


_RUN: ContextVar[_Run | None] = ContextVar("run", default=None)
_LAST_READ: dict[Path, LastRead] = {}


class _Stopped(BaseException):
    """The system has asked the process to end."""


@contextmanager
def _unwinding_on_stop() -> Iterator[None]:
    """A signal to stop still ends the process, but only after the `finally` blocks inside have run."""

    def stop(number: int, _frame: object) -> None:
        raise _Stopped(number)

    on_main_thread = threading.current_thread() is threading.main_thread()
    taken = [number for number in _STOP_SIGNALS if on_main_thread and signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, stop)
    try:
        yield
    except _Stopped as stopped:
        signal.signal(stopped.args[0], signal.SIG_DFL)
        signal.raise_signal(stopped.args[0])
        raise SystemExit(128 + stopped.args[0]) from None  # A container's first process survives that signal.
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def writing(*outputs: AnyPath | None) -> Iterator[None]:
    """A run that writes these files. Inside another run it is part of that one, which puts them in place."""
    paths = [Path(output) for output in outputs if output is not None]
    if run := _RUN.get():
        run.declare(paths)
        yield
        return
    run = _Run()
    token = _RUN.set(run)
    with _unwinding_on_stop():
        try:
            run.declare(paths)
            yield
            run.place_together()
        finally:
            _RUN.reset(token)
            for output in run.outputs.values():
                output.clean_up()


@contextmanager
def scratch_for(output: AnyPath) -> Iterator[Path]:
    """Where to write a declared output. It is the same path each time that it is asked for."""
    run = _RUN.get()
    assert run, "An output is written inside `writing`."
    with write_faults(output):
        yield run.by_name[Path(output)].scratch()


def replaces_a_file() -> bool:
    run = _RUN.get()
    return bool(run and any(output.replaces for output in run.outputs.values()))


class _Pinned(type(Path())):  # type: ignore[misc]  # Before Python 3.12, Path itself cannot be a base.
    read: LastRead


def last_read(path: Path) -> LastRead:
    return getattr(path, "read", None) or _LAST_READ.get(path) or LastRead.now(path)


def pinned(path: Path) -> Path:
    """The same path, for a record to keep. It stands for the file as just read, whatever is read by that name later."""
    kept = _Pinned(path)
    kept.read = last_read(path)
    return kept


def protect(*inputs: Path) -> None:
    """These are inputs, though this run may not open them: they were read earlier, or are only named."""
    if (run := _RUN.get()) and run.outputs:
        for path in inputs:
            for place in (path, last_read(path).location):
                run.inputs.add(key := _identity(place))
                run.refuse_both(key)


def note_read(path: Path, whole: bytes | None = None) -> None:
    """`whole` is the file's content, where all of it was read at once."""
    _LAST_READ[path] = LastRead.now(path)
    if whole is not None:
        _LAST_READ[path] = _LAST_READ[path]._replace(digest=hashlib.sha256(whole).hexdigest())
    protect(path)
    if run := _RUN.get():
        run.read[path] = None


def protect_table_folder(folder: Path) -> None:
    """Every file in such a folder is part of one table, so a new one there would change the next run's input."""
    if (run := _RUN.get()) is None:
        return
    home = Path(os.path.realpath(folder))
    for output in run.outputs.values():
        inside = output.target.relative_to(home).parts if output.target.is_relative_to(home) else ()
        if inside and not any(name.startswith((".", "_")) and "=" not in name for name in inside):
            cause = f"it is in {folder}, whose files are together an input"
            run.refuse(output, cause, "Choose a place outside that folder.")


def files_read() -> list[Path]:
    """So far in this run. A table's folder stands for the files in it."""
    run = _RUN.get()
    read = run.read if run else {}
    return [path for path in read if read.keys().isdisjoint(path.parents)]


def note_taken(
    file: str, rows: int, columns: Sequence[str], remarks: Sequence[str] = (), *, so_far: bool = False
) -> None:
    """What a reader made of a small table: each column with its unit or range, and sentences on the rest.

    A reader that takes a column at a time says what it has `so_far`, in place of what it said before.
    """
    if run := _RUN.get():
        summary = " ".join([f"{rows:,} {'row' if rows == 1 else 'rows'}; {'; '.join(columns)}.", *remarks])
        line = f"{file}: {summary}"
        run.taken[file if so_far else line] = line


def tables_taken() -> list[str]:
    run = _RUN.get()
    return list(run.taken.values()) if run else []


def note_warning(warning: Notice) -> None:
    """Keep a warning that belongs to the run and to no result, for the pages and workbooks that it writes."""
    if run := _RUN.get():
        run.warnings.append(warning)


def warnings_for_files(of_result: Iterable[Notice]) -> list[str]:
    """Return every warning of this run, as a page or a workbook may hold it."""
    run = _RUN.get()
    return list(dict.fromkeys(warning.for_files for warning in (*(run.warnings if run else ()), *of_result)))


def folder_remover() -> Callable[[str], str]:
    """Return a function that cuts the path of each input and output in a text down to the file's name.

    A page or a workbook is handed on, and a path gives away a user's name and a company's folders.
    Two inputs of one name keep their nearest folder.
    """
    run = _RUN.get()
    paths = {*_LAST_READ, *(read.location for read in _LAST_READ.values()), *(run.by_name if run else ())}
    names = {str(path): path.name for path in paths if path.name and path.name != str(path)}
    counts = Counter(path.name for path in files_read())
    names |= {
        str(path): f"{path.parent.name}/{path.name}".lstrip("/") for path in files_read() if counts[path.name] > 1
    }
    # A full folder goes wherever it stands, since a pattern or a file that was not opened may follow it.
    names |= {f"{path.parent}{os.sep}": "" for path in paths if path.is_absolute() and path.parent.name}
    known = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))))
    return lambda text: known.sub(lambda found: names[found[0]], text) if names and os.sep in text else text
