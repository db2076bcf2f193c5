"""Where a result goes: standard output or a file, with warnings and progress on standard error."""

import errno
import io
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

from rate_cli.cli.parameters import Made, Option, Writes
from rate_cli.cli.project_use import ProjectUse, UsedProject
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.reporting.description import GAP, Parts, Text, View, harmless
from rate_cli.reporting.drawing.data_files import write_csv, write_json
from rate_cli.reporting.drawing.screen import Screen, wrap
from rate_cli.run_files import files_read, scratch_for, tables_taken, write_faults
from rate_cli.verdicts import Verdict
from rate_cli.version import __version__

CHECK_FAILED, BAD_INPUT = 1, 2
WORKBOOK_SUFFIXES, PAGE_SUFFIXES = (".xlsx", ".xls"), (".html", ".htm")
_PANEL = "Output"


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


class Ending(NamedTuple):
    """What is said once a run's files are in place. Under --check, the verdict gives the exit code."""

    verdict: Verdict | None = None
    wrote: Path | str | None = None


def require_for_check(check: bool, given: object, option: str) -> None:
    """A gate with nothing to test must not pass."""
    if check and given is None:
        raise InputError("--check", "it has nothing to test", f"Add {option}.")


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
        """For a file that is to hold the result itself."""
        if self.suffix == ".xls":
            raise InputError(str(self.file), "the old workbook format is not written", "End the name in .xlsx.")
        if self.suffix == ".xlsx" and self.format is Format.json:
            fix = "Leave --format out, or end the name in .json."
            raise InputError(str(self.file), "a workbook cannot hold JSON", fix)
        return self

    def show(self, view: View, plot: Path | None = None) -> Ending:
        if plot and view.plot:
            from rate_cli.reporting.drawing.pictures import write_picture

            write_picture(view.plot(), plot)
        if self.file and self.suffix == ".xlsx":
            self._write_workbook(view, self.file)
        elif self.file and self.is_page:
            self._write_page(view, self.file)
        else:
            with self.stream(as_data=self.format is Format.csv) as stream:
                self._write(view, stream)
            if misnamed := self._misnamed():
                complain("Warning", misnamed)
        if view.records.note and self.format is Format.csv:
            complain("Note", view.records.note)
        self.remark(view.warnings, name_project=self.format is Format.csv, name_tables=self.format is not Format.table)
        return Ending(view.verdict)

    def remark(self, warnings: Iterable[Notice], *, name_project: bool = True, name_tables: bool = True) -> None:
        """On standard error, what the result itself had no place for."""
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
        if (
            as_data
            and isinstance(out, io.TextIOWrapper)
            and not (out.isatty() or out.encoding.lower().startswith("utf"))
        ):
            out.reconfigure(encoding="utf-8-sig", errors=out.errors)
        with write_faults("standard output"), until_closed(out):
            yield out

    def _misnamed(self) -> Notice | None:
        if self.format is Format.table and self.suffix in (".csv", ".json"):
            wording = "{path} holds the screen's text. For data, add --format {format}."
            return Notice("text_named_as_data", wording, path=self.file, format=self.suffix[1:])
        if self.suffix in PAGE_SUFFIXES:
            wording = "{path} holds {format}, and is not a page."
            return Notice("data_named_as_page", wording, path=self.file, format=self.format.upper())
        return None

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

    def _write_workbook(self, view: View, path: Path) -> None:
        from rate_cli.reporting.drawing import workbook

        workbook.require_room(sum(1 for _ in islice(view.records.rows(), workbook.MAX_ROWS + 1)), path)
        notes = [*self._provenance, *filter(None, [view.records.note]), *self.project.warnings(view.warnings)]
        workbook.write_workbook(path, view.records, notes, view.parts())

    def _write_page(self, view: View, path: Path) -> None:
        """A page travels alone, so it carries its warnings and names its inputs."""
        from rate_cli.reporting.drawing.page import write_page
        from rate_cli.reporting.views.sources import own_sources

        made_with: Parts = [Text(line, "faint") for line in (f"ratecli {__version__}", *self._provenance)]
        warnings = [Text(f"Warning: {warning}", "notice") for warning in self.project.warnings(view.warnings)]
        write_page(path, view.title, chain(made_with, warnings, view.parts(), own_sources(files_read())))


def _destination(
    output_format: Annotated[Format, Option("--format", None, "JSON and CSV are unrounded.", _PANEL, Format.table)],
    file: Annotated[Path | None, Writes("--output -o", "FILE", "Write here: text, .xlsx or an .html page.", _PANEL)],
    project: UsedProject,
) -> Destination:
    return Destination(output_format, file, project)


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
