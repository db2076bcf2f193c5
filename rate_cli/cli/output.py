"""Where a result goes: standard output or a file, with warnings and progress on standard error."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, TextIO

import typer

from rate_cli.cli.project_use import ProjectUse
from rate_cli.cli.streams import keep_every_character, until_closed
from rate_cli.errors import InputError
from rate_cli.reporting.printing.files import replacing
from rate_cli.reporting.printing.screen import Screen, harmless, wrap
from rate_cli.reporting.printing.view import View, write_csv, write_json

PANEL = "Output"


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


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
class Output:
    format: Format
    file: Path | None
    project: ProjectUse

    @property
    def on_screen(self) -> "Output":
        return replace(self, file=None)

    def show(self, view: View) -> None:
        if self.project.name:
            view = view.naming(self.project.name)
        if self.file is None:
            with until_closed(sys.stdout):
                if self.format is Format.csv:  # JSON has escapes of its own.
                    keep_every_character(sys.stdout)
                self._write(view, sys.stdout)
        elif self.file.suffix.lower() in (".xlsx", ".xls"):
            self._write_workbook(view, self.file)
        else:
            # Excel reads a CSV as UTF-8 only if it starts with a byte-order mark.
            encoding = "utf-8-sig" if self.format is Format.csv else "utf-8"
            with suppress(BrokenPipeError), replacing(self.file) as path, path.open("w", encoding=encoding) as stream:
                self._write(view, stream)
            if self.format is Format.table and (suffix := self.file.suffix.lower()[1:]) in ("csv", "json"):
                complain("Warning", f"{self.file} holds the screen's text. For data, add --format {suffix}.")
        if view.csv_note and self.format is Format.csv:
            complain("Note", view.csv_note)
        self.remark(view.warnings, name_project=self.format is Format.csv)

    def remark(self, warnings: Iterable[str], *, name_project: bool) -> None:
        if name_project and self.project.name:
            complain("Note", f"the project file {self.project.name} is used.")
        for warning in self.project.warnings(warnings):
            complain("Warning", warning)

    def _write_workbook(self, view: View, path: Path) -> None:
        from rate_cli.reporting.printing.spreadsheet import write_spreadsheet

        if path.suffix.lower() == ".xls":
            raise InputError(str(path), "the old workbook format is not written", "End the name in .xlsx.")
        if self.format is Format.json:
            raise InputError(str(path), "a workbook cannot hold JSON", "Leave --format out, or end the name in .json.")
        notes = [*([f"Project file: {self.project.name}"] if self.project.name else []), view.csv_note]
        with replacing(path) as scratch:
            write_spreadsheet(view, [*filter(None, notes), *self.project.warnings(view.warnings)], scratch, str(path))

    def _write(self, view: View, stream: TextIO) -> None:
        if self.format is Format.json:
            write_json(view.document(), stream)
        elif self.format is Format.table:
            view.draw(Screen(stream, to_file=self.file is not None))
        elif view.csv_text and not stream.isatty():
            stream.writelines(view.csv_text())
        else:
            write_csv(view.rows(), view.columns, stream)


def output_options(
    project: ProjectUse,
    output_format: Annotated[
        Format,
        typer.Option("--format", case_sensitive=False, help="JSON and CSV are unrounded.", rich_help_panel=PANEL),
    ] = Format.table,
    output_file: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write here, not to the screen.", rich_help_panel=PANEL),
    ] = None,
) -> Output:
    return Output(output_format, output_file, project)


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
