"""What the cells of HTML and of Excel 2003 XML have in common."""

import re
from dataclasses import dataclass, field
from decimal import Decimal

from rate_cli.reading.formats.cell_text import Typed, cell_text, clean_cell
from rate_cli.reading.formats.rows import Row, refuse_too_wide

SAVE_AGAIN = "Download it again, or open it in Excel and save it as .xlsx."


def count_in(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"\s*[0-9]{1,9}\s*", text) else default


def number_cell(text: str, *, percent: bool) -> str:
    try:
        value = cell_text(float(text))
    except ValueError:
        return clean_cell(text)
    return Typed(f"{Decimal(value).scaleb(2):f}%") if percent and value else value


@dataclass
class SpannedTable:
    """Lays cells out in rows. A merged cell holds for all that it covers, unless it is a title, alone in its row."""

    file: str
    title: str
    line: int = 0
    column: int = 0
    _cells: dict[int, str] = field(default_factory=dict)
    _from_above: dict[int, tuple[str, int]] = field(default_factory=dict)
    _filled: int = 0

    def start_row(self, line: int = 0) -> None:
        self.line, self.column = line or self.line + 1, 0
        self._from_above = {index: held for index, held in self._from_above.items() if held[1] >= self.line}
        self._cells = {index: text for index, (text, _) in self._from_above.items()}
        self._filled = len(set(self._cells.values()) - {""})

    def add(self, text: str, across: int, down: int, column: int | None = None) -> None:
        self.column = self.column if column is None else column
        while column is None and self.column in self._cells:
            self.column += 1
        refuse_too_wide(self.column + across, self.file)
        for index in range(self.column, self.column + across):
            self._cells[index] = text
            if down > 1:
                self._from_above[index] = (text, self.line + down - 1)
        self.column += across
        self._filled += bool(text)

    def end_row(self) -> list[tuple[str, Row]]:
        cells, filled, self._cells, self._filled = self._cells, self._filled, {}, 0
        if not filled:
            return []
        row = [cells.get(index, "") for index in range(max(cells) + 1)]
        if filled == 1:
            row = row[: next((index for index, cell in enumerate(row) if cell), 0) + 1]
        return [(self.title, Row(self.line, row))]
