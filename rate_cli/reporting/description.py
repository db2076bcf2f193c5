"""What a result says, apart from how it is drawn: sections of text, tables and charts.

Figures stay numbers, and their column knows the unit. The screen, the page and the workbook each draw this.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from rate_cli.notices import Notice
from rate_cli.units import figure, percent
from rate_cli.verdicts import Verdict

Record = dict[str, Any]
Tone = Literal["", "good", "bad", "notice", "strong", "faint", "code"]
Value = str | float | None

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def harmless(text: str) -> str:
    """Control characters spelt out, so that a file cannot drive a terminal or break a page."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


class Unit(NamedTuple):
    """A rate is a fraction, shown as a percentage. A plain figure, such as a year, has no separators."""

    kind: Literal["rate", "number", "plain"]
    places: int = 2
    prefix: str = ""

    def show(self, value: Value) -> str:
        """Text is shown as it is, in any column."""
        if isinstance(value, str):
            return value
        if value is None or value != value:
            return "-"
        if self.kind == "plain":
            return f"{value:g}"
        return self.prefix + (percent if self.kind == "rate" else figure)(value, self.places)


RATE, FINE_RATE = Unit("rate"), Unit("rate", 4)
AMOUNT, FINE, COUNT, PLAIN = Unit("number"), Unit("number", 4), Unit("number", 0), Unit("plain")


class Entry(NamedTuple):
    """A table's cell that is more than its value. `unit` overrules the column's, and a screen shows `short` instead."""

    value: Value
    tone: Tone = ""
    mark: str = ""
    unit: Unit | None = None
    short: str | None = None


class Column(NamedTuple):
    """A screen is narrow: it breaks `title` at each newline, prefers `short`, and leaves out a `detail`.

    A `marked` column keeps room after each figure for a mark, so that the digits line up.
    """

    title: str
    unit: Unit = PLAIN
    left: bool = False
    short: str | None = None
    detail: bool = False
    marked: bool = False


def text(title: str, *, short: str | None = None, detail: bool = False) -> Column:
    """Words, which align left and may wrap."""
    return Column(title, left=True, short=short, detail=detail)


def rate(title: str, places: int = 2) -> Column:
    return Column(title, Unit("rate", places))


def number(title: str, places: int = 2) -> Column:
    return Column(title, Unit("number", places))


Row = Sequence[Value | Entry]


class Table:
    """The first `keys` columns say what a row is about."""

    def __init__(self, columns: Iterable[Column], rows: Iterable[Row], *, keys: int = 1) -> None:
        self.columns, self.rows, self.keys = list(columns), list(rows), keys

    def entries(self) -> Iterator[list[tuple[Entry, Unit]]]:
        for row in self.rows:
            entries = (cell if isinstance(cell, Entry) else Entry(cell) for cell in row)
            yield [(entry, entry.unit or column.unit) for entry, column in zip(entries, self.columns, strict=True)]


class Text(NamedTuple):
    """On a page, `link` leads to the section with that anchor."""

    words: str
    tone: Tone = ""
    bullet: str = ""
    link: str = ""


GAP = Text("")
"""A blank line on a screen."""


def bullets(lines: Iterable[str], tone: Tone = "") -> list[Text]:
    return [Text(line, tone, "- ") for line in lines]


class Chart(NamedTuple):
    """`draw` takes a matplotlib figure. The size is in inches, and `title` is for a chart in a file of its own."""

    draw: Callable[[Any], None]
    width: float
    height: float
    title: str = ""


class Section(NamedTuple):
    title: str
    parts: "Parts"
    anchor: str = ""
    new_page: bool = False


Parts = Iterable[str | Text | Table | Chart | Section]


def in_order(parts: Parts, depth: int = 0) -> Iterator[tuple[int, Text | Table | Chart | Section]]:
    """Every part with its depth. A section comes as its heading, and its own parts follow."""
    for part in parts:
        yield depth, Text(part) if isinstance(part, str) else part
        if isinstance(part, Section):
            yield from in_order(part.parts, depth + 1)


Units = Mapping[str, Unit | Callable[[Record], Unit | None]]
"""By a column's name. Where rows hold different figures, a function gives each row's."""


class Records(NamedTuple):
    """A result as one flat table, for CSV and for a workbook's first sheet.

    `units` may leave out amounts and counts, and `columns` is needed only where there may be no rows.
    `note` is what such a table has no place for, and `csv_text` is a faster way to the same CSV.
    """

    rows: Callable[[], Iterable[Record]]
    units: Units = MappingProxyType({})
    columns: Sequence[str] = ()
    note: str = ""
    csv_text: Callable[[], Iterable[str]] | None = None


class View(NamedTuple):
    """A result for people (`parts`) and for programs (`document` and `records`). Each is built only when asked for.

    A list in `document` may be an iterator, to keep memory flat. `plot` is the chart for a file of its own.
    """

    title: str
    parts: Callable[[], Parts]
    document: Callable[[], Record]
    records: Records
    warnings: Sequence[Notice] = ()
    plot: Callable[[], Chart] | None = None
    verdict: Verdict | None = None

    def judged(self, verdict: Verdict | None) -> "View":
        """Return this view with its test's verdict, which ends the screen and joins the JSON.

        The view's own warnings count too, so that one which bars a pass cannot be overlooked.
        """
        if verdict is None:
            return self
        whole = verdict.with_warnings(self.warnings)
        record = {"state": whole.state, "tested": whole.tested, "failure": whole.failure}
        return self._replace(
            parts=lambda: chain(self.parts(), [Section("Verdict", _verdict_lines(whole))]),
            document=lambda: self.document() | {"verdict": record | {"reasons": list(map(str, whole.reasons))}},
            warnings=whole.warnings,
            verdict=whole,
        )


def _verdict_lines(verdict: Verdict) -> Parts:
    if verdict.failure:
        yield Text(f"Failed. {verdict.failure}", "bad")
    elif verdict.reasons:
        yield Text("Undecided. Nothing failed, but a pass needs more:", "notice")
        yield from bullets(reason.for_files for reason in verdict.reasons)
    else:
        yield Text("Passed.", "good")
    yield verdict.tested
