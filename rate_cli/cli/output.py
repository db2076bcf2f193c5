"""Where a result goes: standard output or a file, with warnings and progress on standard error."""

import codecs
import errno
import io
import locale
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import chain, islice
from pathlib import Path
from typing import Annotated, NamedTuple, TextIO

from rate_cli.cli.option_effects import GivenReading, ReadingGiven
from rate_cli.cli.parameters import Made, Option, Writes
from rate_cli.cli.project_use import ProjectUse, UsedProject
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.reporting.description import GAP, Parts, Text, View, harmless
from rate_cli.reporting.drawing.data_files import write_csv, write_json
from rate_cli.reporting.drawing.screen import Screen, wrap
from rate_cli.reporting.drawing.suffixes import names_a_kind, require_suffix
from rate_cli.run_files import files_read, scratch_for, tables_taken, warnings_for_files, write_faults
from rate_cli.verdicts import Verdict
from rate_cli.version import __version__

CHECK_FAILED, BAD_INPUT = 1, 2
PAGE_SUFFIXES = (".html", ".htm")
_PANEL = "Output"


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


_BY_SUFFIX = {".csv": Format.csv, ".json": Format.json}


class Ending(NamedTuple):
    """What is said once a run's files are in place. Under --check, the verdict gives the exit code."""

    verdict: Verdict | None = None
    wrote: Path | str | None = None


@contextmanager
def until_closed(stream: TextIO) -> Iterator[None]:
    """Writing stops once the reader has seen enough, and the run goes on: `| head` must not hide an exit code."""
    try:
        yield
        stream.flush()
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        closed = error.errno == errno.EINVAL and stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
        # What is still buffered would fail again at exit.
        with suppress(io.UnsupportedOperation):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if not (closed or isinstance(error, BrokenPipeError)):
            raise


def complain(label: str, message: str) -> None:
    """In a log or a pipe a message stays on one line, so that it can be searched for."""
    lines = harmless(f"{label}: {message}").split("\n")
    if sys.stderr.isatty():
        with suppress(OSError):
            width = max(os.get_terminal_size(sys.stderr.fileno()).columns, 40)
            lines = [part for line in lines for part in wrap(line, width)]
    with until_closed(sys.stderr):
        print("\n".join(lines), file=sys.stderr)


@dataclass(frozen=True)
class Destination:
    format: Format
    file: Path | None
    project: ProjectUse
    is_format_given: bool
    reading: ReadingGiven

    @property
    def suffix(self) -> str:
        return self.file.suffix.lower() if self.file else ""

    @property
    def on_screen(self) -> "Destination":
        return replace(self, file=None)

    @property
    def is_page(self) -> bool:
        return self.suffix in PAGE_SUFFIXES and self.format is Format.table

    def checked(self) -> "Destination":
        """Return this destination for a file that holds the result itself. Its suffix chooses the format."""
        if self.suffix == ".xls":
            raise InputError(str(self.file), "the old workbook format is not written", "End the name in .xlsx.")
        if self.file and not self.is_format_given:
            require_suffix(self.file, (".txt", *_BY_SUFFIX, ".xlsx", *PAGE_SUFFIXES), "this result")
        if self.suffix == ".xlsx" and self.format is Format.json:
            fix = "Leave --format out, or end the name in .json."
            raise InputError(str(self.file), "a workbook cannot hold JSON", fix)
        return self if self.is_format_given else replace(self, format=_BY_SUFFIX.get(self.suffix, Format.table))

    def show(self, view: View, plot: Path | None = None) -> Ending:
        self.reading.refuse_unheeded()
        if plot and view.plot:
            from rate_cli.reporting.drawing.pictures import write_picture

            view = view._replace(warnings=[*view.warnings, *write_picture(view.plot(), plot)])
        if self.file and self.suffix == ".xlsx":
            self._write_workbook(view, self.file)
        elif self.file and self.is_page:
            self._write_page(view, self.file)
        else:
            with self.stream(as_data=self.format is Format.csv) as stream:
                self._write(view, stream)
            if self.file and names_a_kind(self.file) and _BY_SUFFIX.get(self.suffix) is not self.format:
                held = "the screen's text" if self.format is Format.table else self.format.upper()
                complain("Warning", Notice("format_against_suffix", path=self.file, held=held))
        if view.records.note and self.format is Format.csv:
            complain("Note", view.records.note)
        self.remark(view.warnings, name_project=self.format is Format.csv, name_tables=self.format is not Format.table)
        return Ending(view.verdict)

    def remark(self, warnings: Iterable[Notice], *, name_project: bool = True, name_tables: bool = True) -> None:
        """On standard error, what the result itself had no place for."""
        self.reading.refuse_unheeded()
        if name_project and self.project.name:
            complain("Note", f"the project file {self.project.name} is used.")
        for line in tables_taken() if name_tables else ():
            complain("Read", line)
        for warning in self.project.warnings(warnings):
            complain("Warning", warning)

    @contextmanager
    def stream(self, *, as_data: bool) -> Iterator[TextIO]:
        """Data that is redirected leaves the code page for UTF-8. Excel needs the byte-order mark to tell so."""
        if self.file:
            encoding = "utf-8-sig" if self.format is Format.csv else "utf-8"
            with suppress(BrokenPipeError), scratch_for(self.file) as path, path.open("w", encoding=encoding) as stream:
                yield stream
            return
        out = sys.stdout
        if as_data and isinstance(out, io.TextIOWrapper) and not out.isatty() and _has_code_page(out):
            out.reconfigure(encoding="utf-8-sig", errors=out.errors)
        with write_faults("standard output"), until_closed(out):
            yield out

    @property
    def _provenance(self) -> list[str]:
        project = [f"Project file: {self.project.name}"] if self.project.name else []
        return [*project, *(f"Read: {line}" for line in tables_taken())]

    def _write(self, view: View, stream: TextIO) -> None:
        records = view.records
        if self.format is Format.json:
            write_json(({"project": self.project.name} if self.project.name else {}) | view.document(), stream)
        elif self.format is Format.table:
            footer = [GAP, *(Text(line, "faint") for line in self._provenance)] if self._provenance else []
            Screen(stream, to_file=self.file is not None).draw(chain(view.parts(), footer))
        elif records.csv_text and not stream.isatty():
            stream.writelines(records.csv_text())
        else:
            write_csv(records.rows(), records.columns, stream)

    def _for_files(self, view: View) -> list[str]:
        return warnings_for_files(self.project.warnings(view.warnings))

    def _write_workbook(self, view: View, path: Path) -> None:
        from rate_cli.reporting.drawing import workbook

        workbook.require_room(sum(1 for _ in islice(view.records.rows(), workbook.MAX_ROWS + 1)), path)
        notes = [*self._provenance, *filter(None, [view.records.note]), *self._for_files(view)]
        workbook.write_workbook(path, view.records, notes, view.parts())

    def _write_page(self, view: View, path: Path) -> None:
        """A page travels alone, so it carries its warnings and names its inputs."""
        from rate_cli.reporting.drawing.page import write_page
        from rate_cli.reporting.views.sources import own_sources

        made_with: Parts = [Text(line, "faint") for line in (f"ratecli {__version__}", *self._provenance)]
        warnings = [Text(f"Warning: {warning}", "notice") for warning in self._for_files(view)]
        write_page(path, view.title, chain(made_with, warnings, view.parts(), own_sources(files_read())))


def _has_code_page(stream: TextIO) -> bool:
    """Return whether programs here read text as something other than UTF-8.

    From 3.15 Python's own streams are UTF-8 everywhere, so the locale is asked too.
    """
    of_stream, of_locale = (codecs.lookup(name).name for name in (stream.encoding, locale.getencoding()))
    is_chosen = "PYTHONIOENCODING" in os.environ
    return not of_stream.startswith("utf") or not (is_chosen or of_locale.startswith(("utf", "ascii")))


def _destination(
    output_format: Annotated[Format | None, Option("--format", None, "JSON and CSV are unrounded.", _PANEL)],
    file: Annotated[Path | None, Writes("--output -o", "FILE", "Write to .txt, .csv, .json, .xlsx or .html.", _PANEL)],
    project: UsedProject,
    reading: GivenReading,
) -> Destination:
    return Destination(output_format or Format.table, file, project, output_format is not None, reading)


OwnOutput = Annotated[Destination, Made(_destination)]
"""For a command that has its own use for the file."""


def _checked(destination: OwnOutput) -> Destination:
    return destination.checked()


Output = Annotated[Destination, Made(_checked)]


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None] | None]:
    """A callback for the share done, where a person is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task(label, total=1)
        yield lambda share: progress.update(task, completed=share)
