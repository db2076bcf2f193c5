"""The rows of a web page's tables, as the page is fed in."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from rate_cli.errors import InputError
from rate_cli.reading.formats.cell_text import clean_cell
from rate_cli.reading.formats.markup_cells import SAVE_AGAIN, SpannedTable, count_in, number_cell
from rate_cli.reading.formats.rows import Row

_MAX_TABLES = 10_000


@dataclass
class _OpenTable:
    table: SpannedTable
    cell: dict[str, str | None] | None = None
    text: list[str] = field(default_factory=list)
    in_row: bool = False


class HtmlTables(HTMLParser):
    """Tables are named by their number. One inside another is a table of its own."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.found: list[tuple[str, Row]] = []
        self._name, self._tables, self._unseen = name, 0, False
        self._open: list[_OpenTable] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._tables += 1
            if self._tables > _MAX_TABLES:
                raise InputError(self._name, f"the page has over {_MAX_TABLES:,} tables", SAVE_AGAIN)
            self._open.append(_OpenTable(SpannedTable(self._name, str(self._tables))))
        elif tag in ("script", "style"):
            self._unseen = True
        elif not self._open:
            return
        elif tag in ("td", "th"):
            current = self._open[-1]
            self._end_cell()
            if not current.in_row:
                current.table.start_row()
            current.cell, current.in_row = dict(attrs), True
        elif tag == "tr":
            self._end_row()
        elif tag in ("br", "p", "div", "sup"):
            self.handle_data(" ^" if tag == "sup" else " ")  # A footnote's mark must not become a digit.

    def handle_endtag(self, tag: str) -> None:
        if tag in ("script", "style"):
            self._unseen = False
        elif self._open and tag in ("td", "th"):
            self._end_cell()
        elif self._open and tag in ("tr", "table", "html"):
            self._end_row()
            if tag != "tr":
                self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].cell is not None and not self._unseen:
            self._open[-1].text.append(data)

    def _end_cell(self) -> None:
        current = self._open[-1]
        if (cell := current.cell) is None:
            return
        text = clean_cell(re.sub(r"[ \t\r\n]+", " ", "".join(current.text)))
        # Excel shows a rounded figure, and keeps the full one beside it.
        if "." in (exact := cell.get("x:num") or "") and re.fullmatch(r"[-(]?[\d,]*\.?[\d,]+%?\)?", text):
            text = number_cell(exact, percent="%" in text)
        current.table.add(text, count_in(cell.get("colspan"), 1) or 1, count_in(cell.get("rowspan"), 1))
        current.cell, current.text = None, []

    def _end_row(self) -> None:
        self._end_cell()
        self.found += self._open[-1].table.end_row()
        self._open[-1].in_row = False

    def close(self) -> None:
        super().close()
        if self._open:
            raise InputError(self._name, "the web page is cut short inside a table", SAVE_AGAIN)
        if not self._tables:
            raise InputError(
                self._name,
                "this is a web page or XML with no table in it",
                "Download the data itself, as CSV. If Excel shows a table in this file, save that as .xlsx.",
            )
