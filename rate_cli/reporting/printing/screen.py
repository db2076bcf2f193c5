"""Terminal layout. Users' text is never markup, and a figure is never cut short to fit."""

import os
import re
import shutil
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TextIO

from rich.cells import cell_len, chop_cells

if TYPE_CHECKING:
    from rich.console import Console

GOOD, BAD, NOTICE, STRONG, FAINT = "green", "bold red", "yellow", "bold", "dim"
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_WIDEST_PARAGRAPH = 100
_NARROWEST_TEXT_COLUMN = 14
_GAP = 2

Cell = str | tuple[str, str]
"""Text, or text and a style."""


def harmless(text: str) -> str:
    """Control characters spelt out, so that a file cannot drive the terminal."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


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

    def _line(self, parts: list[tuple[str, str]]) -> None:
        if self._console and any(style for _, style in parts):
            from rich.segment import Segment, Segments

            segments = [Segment(text, self._console.get_style(style) if style else None) for text, style in parts]
            self._console.print(Segments([*segments, Segment.line()]), crop=False, end="")
        else:
            self._stream.write("".join(text for text, _ in parts).rstrip() + "\n")
        self._fresh = False

    def gap(self) -> None:
        if not self._fresh:
            self._line([])
            self._fresh = True

    def heading(self, text: str) -> None:
        self.gap()
        self.say(text.replace("\n", " "), STRONG)

    def say(self, text: str, style: str = "", *, bullet: str = "") -> None:
        for paragraph in harmless(text).split("\n"):
            for number, line in enumerate(wrap(paragraph, min(self._width, _WIDEST_PARAGRAPH) - len(bullet))):
                self._line([((" " * len(bullet) if number else bullet) + line, style)])

    def table(
        self, headers: Sequence[str], rows: Iterable[Sequence[Cell]], *, text: Iterable[int] = (0,), keys: int = 1
    ) -> None:
        """Columns in `text` align left and may wrap. A table too wide is shown in parts, repeating its `keys`."""
        body = [[(cell, "") if isinstance(cell, str) else cell for cell in row] for row in rows]
        body = [[(harmless(words.replace("\n", " ")), style) for words, style in row] for row in body]
        titles = [harmless(header).split("\n") for header in headers]
        widths = [max(*map(_width, title), *(_width(row[i][0]) for row in body), 1) for i, title in enumerate(titles)]
        left = set(text)
        while sum(widths) + _GAP * (len(widths) - 1) > self._width and left:
            widest = max(left, key=widths.__getitem__)
            if widths[widest] <= max(_NARROWEST_TEXT_COLUMN, *map(_width, titles[widest])):
                break
            widths[widest] -= 1
        for part in self._parts(widths, keys):
            self.gap()
            depth = max(len(titles[i]) for i in part)
            for level in range(depth, 0, -1):
                self._row(
                    [(titles[i][-level] if level <= len(titles[i]) else "", STRONG) for i in part], part, widths, left
                )
            self._row([("-" * widths[i], FAINT) for i in part], part, widths, left)
            for row in body:
                wrapped = {i: wrap(row[i][0], widths[i]) if i in left else [row[i][0]] for i in part}
                for level in range(max(map(len, wrapped.values()))):
                    cells = [("".join(wrapped[i][level : level + 1]), row[i][1]) for i in part]
                    self._row(cells, part, widths, left)
        self.gap()

    def _parts(self, widths: list[int], keys: int) -> list[list[int]]:
        parts = [list(range(keys))]
        for index in range(keys, len(widths)):
            if len(parts[-1]) > keys and sum(widths[i] + _GAP for i in parts[-1]) + widths[index] > self._width:
                parts.append(list(range(keys)))
            parts[-1].append(index)
        return parts

    def _row(self, cells: list[tuple[str, str]], part: list[int], widths: list[int], left: set[int]) -> None:
        pieces = []
        for (words, style), index in zip(cells, part, strict=True):
            padding = " " * (widths[index] - _width(words))
            gap = "" if index == part[-1] else " " * _GAP
            pieces.append((words + padding + gap if index in left else padding + words + gap, style))
        self._line(pieces)
