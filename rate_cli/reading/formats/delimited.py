"""Delimited text as rows. A cell may run over many lines, but a stray quotation mark never takes in records."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from rate_cli.errors import InputError
from rate_cli.reading.formats.cell_text import Faulty, clean_cell, holds_a_figure
from rate_cli.reading.formats.rows import MAX_COLUMNS, Row, refuse_too_wide
from rate_cli.reading.formats.text import UNDECODED, Encoding

_DELIMITERS = ("\t", ";", "|", ",")
_LONGEST_CELL = 2**17  # As in the csv module.
_STRAY = '\u200b"'  # No longer first in its cell, the mark opens nothing.
_NEVER_CLOSED = ("a quotation mark is never closed", "Close or remove it.")
_LINE_END = re.compile(r"\r\n?|\n|\Z")
_FILLED_LINE = re.compile(r"(?<![^\r\n])[^\S\r\n]*\S[^\r\n]*")
_QUOTED_TEXT = re.compile(r'[^"]*(?:""[^"]*)*')
_UNPAIRED_MARK = re.compile(rb'"(?<!"")(?:"")*(?!") *(.?)', re.DOTALL)


class _LongCell(NamedTuple):
    """A quoted cell that its line does not close. `closes` is None if nothing closes it within a cell's length."""

    row_start: int
    opens: int
    closes: int | None
    is_stray: bool
    holds_records: bool


def may_give_faults(text: str) -> bool:
    """Return whether any cell of this text could be `Faulty`. That takes a quotation mark or an undecoded byte."""
    return '"' in text or UNDECODED in text


@dataclass(frozen=True)
class Dialect:
    """`width` is the usual number of cells in a row. With `declared`, the first line only names the delimiter."""

    delimiter: str
    width: int
    declared: bool = False

    @classmethod
    def of(cls, text: str) -> "Dialect":
        """The comma comes last: in a file split by anything else it may be a decimal mark."""
        declared = re.match(r'"?sep=([^"])"?\s*$', text[:12].split("\n")[0].split("\r")[0], re.IGNORECASE)
        marks = (declared[1],) if declared else _DELIMITERS
        unquoted = re.sub(r'"(?<![^\s,;|=]")[^"]*(?:""[^"]*)*"(?![^\s,;|])', "x", text[:200_000])
        lines = [line[0] for line in islice(_FILLED_LINE.finditer(unquoted), bool(declared), 400)]
        lines = [line for line in lines if not line.startswith("#")] or lines
        counts = {mark: Counter(line.count(mark) for line in lines if mark in line) for mark in marks}
        agreeing = {mark: max(found.values(), default=0) for mark, found in counts.items()}
        best = max(agreeing.values())
        mark = next(mark for mark in marks if agreeing[mark] >= 0.6 * best) if best else marks[-1]
        return cls(mark, max(counts[mark], key=counts[mark].__getitem__, default=0) + 1, bool(declared))

    def rows(self, text: str, name: str, encoding: Encoding, first_line: int = 1) -> Iterator[Row]:
        """A cell with a stray quotation mark, or with bytes that were not decoded, is `Faulty`."""
        cuts = [0]
        for cell in self._long_cells(text):
            if cell.is_stray:
                cuts.append(cell.opens)
            elif cell.holds_records:
                line = first_line + len(_LINE_END.findall(text, 0, cell.opens)) - 1
                raise InputError(
                    f"{name}, line {line}",
                    "a quotation mark opens a cell that takes in lines which look like records",
                    f"Close or remove it. If the lines are one cell, take each {self.delimiter!r} out of them.",
                )
        if len(cuts) > 1:
            text = _STRAY[0].join(text[start:end] for start, end in zip(cuts, [*cuts[1:], None], strict=True))
        marked = len(cuts) > 1 or UNDECODED in text
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=self.delimiter, skipinitialspace=True)
        line = first_line
        try:
            for cells in reader:
                if len(cells) > MAX_COLUMNS:
                    refuse_too_wide(len(cells), name)
                if marked and any(cell.startswith(_STRAY) for cell in cells):
                    if len(cells) != self.width:  # The mark may have been meant to hold a delimiter in.
                        raise InputError(f"{name}, line {line}", *_NEVER_CLOSED)
                    cells = [Faulty(cell[1:], *_NEVER_CLOSED) if cell.startswith(_STRAY) else cell for cell in cells]
                if marked:
                    cells = [
                        Faulty(clean_cell(c), encoding.cause, encoding.fix) if UNDECODED in c else c for c in cells
                    ]
                if cells:
                    yield Row(line, cells)
                line = first_line + reader.line_num
        except csv.Error as error:
            raise InputError(f"{name}, line {line}", f"broken CSV ({error})", "Check the quotation marks.") from None

    def leaves_a_cell_open(self, line: str) -> bool:
        return any(self._long_cells(line))

    def whole_rows(self, block: bytes) -> int:
        """The length of the rows that are surely whole, in a block that starts with a row."""
        cut = block.rfind(b"\n") + 1 or block.rfind(b"\r", 0, -1) + 1
        # After a mark that is not first in its cell no cell is open, so most blocks need only their end looked at.
        last = block.rfind(b'"', 0, cut) + 1
        mark = _UNPAIRED_MARK.search(block[max(last - _LONGEST_CELL, 0) : last][::-1])
        if not mark or mark[1] not in f"\r\n{self.delimiter}".encode():
            return cut
        for cell in self._long_cells(block[:cut].decode("latin-1")):
            if cell.closes is None and cut - cell.opens < _LONGEST_CELL:
                return cell.row_start
        return cut

    def _long_cells(self, text: str) -> Iterator[_LongCell]:
        mark = re.escape(self.delimiter)
        suspect = re.compile(rf'"(?<![^{mark}\r\n ]")[^"\r\n]*(?:""[^"\r\n]*)*(?:[\r\n]|\Z)')
        quoted = re.compile(rf'(?<![^{mark}\r\n]) *(")[^"]*(?:""[^"]*)*("?)')
        at = row_start = 0
        while found := suspect.search(text, at):
            # The mark may close a cell that ends with a delimiter, so its line is read from the start.
            line_start = max(text.rfind("\n", at, found.start()), text.rfind("\r", at, found.start())) + 1
            at, row_start = max(at, line_start), line_start or row_start
            line_end = found.end()
            opened = next((cell for cell in quoted.finditer(text, at, line_end) if not cell[2]), None)
            if opened is None:
                at = row_start = line_end
                continue
            cell = self._long_cell(text, row_start, opened.start(1))
            yield cell
            at = (cell.opens if cell.is_stray or cell.closes is None else cell.closes) + 1

    def _long_cell(self, text: str, row_start: int, opens: int) -> _LongCell:
        inside = _QUOTED_TEXT.match(text, opens + 1, opens + _LONGEST_CELL)
        if not inside or inside.end() in (len(text), opens + _LONGEST_CELL):
            return _LongCell(row_start, opens, None, is_stray=True, holds_records=False)
        closes, mark, usual = inside.end(), self.delimiter, self.width - 1
        first, *later = re.split(r"\r\n?|\n", inside[0])
        rest = next(_LINE_END.finditer(text, closes)).start()
        last_line = "".join(later[-1:]) + text[closes:rest]
        if text[closes + 1 : rest].lstrip(" ")[:1] not in ("", mark):
            stray = any(line.count(mark) * 2 > usual for line in (*later, last_line))
            return _LongCell(row_start, opens, closes, stray, holds_records=False)
        first_line = text[max(row_start, opens - _LONGEST_CELL) : opens] + first
        records = [line for line in later if line.count(mark) * 2 > usual]
        if mark in inside[0] and min(first_line.count(mark), last_line.count(mark)) >= usual:
            records.append(last_line)
        return _LongCell(row_start, opens, closes, False, any(holds_a_figure(line.split(mark)) for line in records))
