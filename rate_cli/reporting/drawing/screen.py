"""Terminal layout. Users' text is never markup, and a figure is never cut short to fit."""

import os
import shutil
from typing import TYPE_CHECKING, TextIO

from rich.cells import cell_len, chop_cells

from rate_cli.reporting.description import GAP, Parts, Section, Table, Text, Tone, harmless, in_order

if TYPE_CHECKING:
    from rich.console import Console

_STYLES = {"good": "green", "bad": "bold red", "notice": "yellow", "strong": "bold", "faint": "dim"}
_WIDEST_PARAGRAPH = 100
_NARROWEST_TEXT_COLUMN = 14
_GAP = 2

Toned = tuple[str, Tone]


def _width(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def wrap(text: str, width: int) -> list[str]:
    if _width(text) <= width:
        return [text]
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and _width(lines[-1]) + 1 + _width(word) <= width:
            lines[-1] += " " + word
        else:
            lines[-1:] = [*filter(None, lines[-1:]), *(chop_cells(word, width) or [""])]
    return lines


def _colour_console(stream: TextIO) -> "Console":
    import rich.console

    class Lasting(rich.console.Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # Rich would exit 1, which here means that a test failed.

    return Lasting(file=stream)


class Screen:
    """Rich is loaded only where colour can be seen: a pipe or a file gets the same text sooner."""

    def __init__(self, stream: TextIO, *, to_file: bool = False) -> None:
        self._stream = stream
        self._console: Console | None = None
        self._width = _WIDEST_PARAGRAPH if to_file else max(shutil.get_terminal_size().columns, 40)
        self._fresh = True
        if not to_file and (stream.isatty() or os.environ.get("FORCE_COLOR")):
            self._console = _colour_console(stream)

    def draw(self, parts: Parts) -> None:
        for _, part in in_order(parts):
            if part is GAP:
                self._gap()
            elif isinstance(part, Section):
                self._gap()
                self._say(Text(part.title.replace("\n", " "), "strong"))
            elif isinstance(part, Text):
                self._say(part)
            elif isinstance(part, Table):
                self._table(part)

    def _line(self, pieces: list[Toned]) -> None:
        if self._console and any(tone for _, tone in pieces):
            from rich.segment import Segment, Segments

            style = self._console.get_style
            segments = [Segment(words, style(_STYLES[tone]) if tone in _STYLES else None) for words, tone in pieces]
            self._console.print(Segments([*segments, Segment.line()]), crop=False, end="")
        else:
            self._stream.write("".join(words for words, _ in pieces).rstrip() + "\n")
        self._fresh = False

    def _gap(self) -> None:
        if not self._fresh:
            self._line([])
            self._fresh = True

    def _say(self, text: Text) -> None:
        indent = " " * len(text.bullet)
        for paragraph in harmless(text.words).split("\n"):
            for number, line in enumerate(wrap(paragraph, min(self._width, _WIDEST_PARAGRAPH) - len(indent))):
                self._line([((indent if number else text.bullet) + line, text.tone)])

    def _table(self, table: Table) -> None:
        """Text columns wrap to fit. A table that is still too wide is shown in pieces, which repeat its keys."""
        titles, body, left = _as_text(table)
        widths = [max(*map(_width, title), *(_width(row[i][0]) for row in body), 1) for i, title in enumerate(titles)]
        while left and sum(widths) + _GAP * (len(widths) - 1) > self._width:
            widest = max(left, key=widths.__getitem__)
            if widths[widest] <= max(_NARROWEST_TEXT_COLUMN, *map(_width, titles[widest])):
                break
            widths[widest] -= 1

        def write(cells: dict[int, list[str]], tones: list[Tone]) -> None:
            """One row, whose cells are lists of lines."""
            for level in range(max(map(len, cells.values()))):
                pieces: list[Toned] = []
                for index, lines in cells.items():
                    words = lines[level] if level < len(lines) else ""
                    padding = " " * (widths[index] - _width(words))
                    aligned = words + padding if index in left else padding + words
                    pieces.append((" " * _GAP * bool(pieces) + aligned, tones[index]))
                self._line(pieces)

        for piece in self._pieces(widths, table.keys):
            self._gap()
            depth = max(len(titles[i]) for i in piece)
            write({i: [""] * (depth - len(titles[i])) + titles[i] for i in piece}, ["strong"] * len(titles))
            write({i: ["-" * widths[i]] for i in piece}, ["faint"] * len(titles))
            for row in body:
                cells = {i: wrap(row[i][0], widths[i]) if i in left else [row[i][0]] for i in piece}
                write(cells, [tone for _, tone in row])
        self._gap()

    def _pieces(self, widths: list[int], keys: int) -> list[list[int]]:
        pieces = [list(range(keys))]
        for index in range(keys, len(widths)):
            if len(pieces[-1]) > keys and sum(widths[i] + _GAP for i in pieces[-1]) + widths[index] > self._width:
                pieces.append(list(range(keys)))
            pieces[-1].append(index)
        return pieces


def _as_text(table: Table) -> tuple[list[list[str]], list[list[Toned]], set[int]]:
    """Each title's lines, the rows, and the positions of the columns that align left."""
    columns = [column for column in table.columns if not column.detail]
    titles = [harmless((c.title if c.short is None else c.short) + " " * c.marked).split("\n") for c in columns]
    body = []
    for row in table.entries():
        cells = []
        for (entry, unit), column in zip(row, table.columns, strict=True):
            if not column.detail:
                words = unit.show(entry.value if entry.short is None else entry.short) + entry.mark.ljust(column.marked)
                cells.append((harmless(words.replace("\n", " ")), entry.tone))
        body.append(cells)
    return titles, body, {index for index, column in enumerate(columns) if column.left}
