"""The tables of a web page or of Excel 2003 XML, row by row. Many a `.xls` download is one of these."""

import codecs
import heapq
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser
from xml.parsers import expat

from rate_cli.errors import InputError
from rate_cli.reading.formats.archives import Content
from rate_cli.reading.formats.cell_text import (
    NOT_CALCULATED,
    Faulty,
    cell_text,
    clean_cell,
    holds_a_figure,
    looks_numeric,
)
from rate_cli.reading.formats.number_formats import ScaleWatch, behind, meaning_of, stored_number
from rate_cli.reading.formats.rows import Row, refuse_too_many, refuse_too_wide
from rate_cli.reading.formats.text import UNDECODED, Encoding
from rate_cli.reading.options import ReadOptions

_CHUNK_BYTES = 2**18
_MAX_BYTES_WITHOUT_A_ROW = 64 * 2**20
_SPREADSHEET = "urn:schemas-microsoft-com:office:spreadsheet"
_DECLARED = re.compile(rb"""<(?:meta|\?xml)[^>]{0,200}?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_WIDER_CODE_PAGES = {"big5": "cp950", "gb2312": "gb18030", "gbk": "gb18030"}
_SAVE_AGAIN = "Download it again, or open it in Excel and save it as .xlsx."
_MAX_TABLES = 10_000
_MOST_TITLES = 20
_MOST_ROWS_OF_A_TITLE_TABLE = 8
_TO_THE_END = 10**9
_UNSEEN = frozenset(("script", "style", "title", "comment"))
_MARKS = frozenset(("sup", "s", "del", "strike"))
_BEARS_ON_FIGURES = re.compile(
    r"[單单]位|[註注每元%‰]|['$]000|\b(?:units?|notes?|per|percent|bps?|basis|(?:thousand|[mb]illion)s?)\b",
    re.IGNORECASE,
)
_BREAKS = frozenset(("br", "p", "div", "li", "hr", "center", "h1", "h2", "h3", "h4", "h5", "h6"))
_NESTED = Faulty("(a table)", "the cell holds a table of its own", "Put one value in the cell.")


def page_rows(content: Content, options: ReadOptions) -> Iterator[tuple["PageTable", Row]]:
    """Each row that is not blank, with its table."""
    head = content.head.replace(b"\0", b"")
    is_xml = _SPREADSHEET.encode() in head and re.search(rb"[<:]Workbook\s", head)
    page = _Page(content.name)
    parser = _SpreadsheetXml(page) if is_xml else _HtmlTables(page)
    decoder, idle = None, 0
    for chunk, _ in content.chunks(_CHUNK_BYTES):
        # The encoding is judged where plain ASCII ends.
        if decoder is None and not (chunk.isascii() and b"\0" not in chunk[:400]):
            page.encoding = Encoding.of(chunk, content.name, options, _declared(content.head, chunk))
            decoder = page.encoding.decoder()
        parser.feed(page.encoding.decode(chunk, content.name, decoder) if page.encoding else chunk.decode())
        idle = 0 if page.found else idle + _CHUNK_BYTES
        if idle > _MAX_BYTES_WITHOUT_A_ROW:
            raise InputError(content.name, "over 64 MB of the page hold no row", "Check that it is the right file.")
        yield from page.found
        page.found.clear()
    parser.close()
    yield from page.found


def _declared(head: bytes, chunk: bytes) -> str | None:
    """A Chinese code page that the page names. Templates often name one over text that is plainly UTF-8."""
    with suppress(UnicodeError):
        codecs.getincrementaldecoder("utf-8")().decode(chunk)
        return None
    with suppress(LookupError):
        name = codecs.lookup(found[1].decode()).name if (found := _DECLARED.search(head)) else ""
        return name if name in _WIDER_CODE_PAGES.values() else _WIDER_CODE_PAGES.get(name)
    return None


def _count_in(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"\s*[0-9]{1,9}\s*", text) else default


@dataclass
class _Page:
    """What the tables of one file share. `added` counts the cells that spans and gaps make beyond a fair share."""

    name: str
    encoding: Encoding | None = None
    found: list[tuple["PageTable", Row]] = field(default_factory=list)
    tables: int = 0
    added: int = 0

    def checked(self, cell: str) -> str:
        return Faulty(cell, self.encoding.cause, self.encoding.fix) if self.encoding and UNDECODED in cell else cell

    def count_table(self) -> None:
        self.tables += 1
        if self.tables > _MAX_TABLES:
            raise InputError(self.name, f"the page has over {_MAX_TABLES:,} tables", _SAVE_AGAIN)


class PageTable:
    """Lays cells out in rows. A merged cell holds for all that it covers, unless it is a title, alone in its row.

    `titles` are the caption, and the text that stands just above. `inner_figure` is the first that came from a
    table inside a cell.
    """

    def __init__(self, page: _Page, name: str, titles: list[list[str]]) -> None:
        page.count_table()
        self.name, self.titles = name, titles
        self.line = self.column = 0
        self.inner_figure = ""
        self._page = page
        self._scales = ScaleWatch()
        self._scales.head += titles
        self._cells: list[str | None] = []
        self._from_above: list[str | None] = []
        self._spans: list[tuple[int, int, int, bool]] = []  # A heap: last line, first column, width, is filled.
        self._own = self._others = self._filled = 0

    def end_spans(self) -> None:
        self._from_above, self._spans, self._filled = [], [], 0

    def add_title(self, text: str) -> None:
        self.titles.append([text])
        self._scales.head.append([text])

    def note_row(self, text: str) -> Row:
        """Return a line of text from below the table as its next row, marked as a footnote."""
        self.line += 1
        return self._scales.see(Row(self.line, [f"* {text}"]))

    def start_row(self, line: int = 0) -> None:
        self.line, self.column, self._own = line or self.line + 1, 0, 0
        while self._spans and self._spans[0][0] < self.line:
            _, first, across, filled = heapq.heappop(self._spans)
            self._from_above[first : first + across] = [None] * across
            self._filled -= filled
        self._cells = self._from_above.copy() if self._spans else []
        self._others = self._filled

    def next_column(self) -> int:
        try:
            return self._cells.index(None, self.column)
        except ValueError:
            return max(self.column, len(self._cells))

    def add(self, text: str, across: int, down: int, column: int) -> None:
        self.column = end = column + across
        refuse_too_wide(end, self._page.name)
        filled = bool(text) and text is not _NESTED
        for cells in (self._cells, self._from_above) if down > 1 else (self._cells,):
            if column > len(cells):
                cells += [None] * (column - len(cells))
            cells[column:end] = [text] * across
        if down > 1:
            heapq.heappush(self._spans, (self.line + down - 1, column, across, filled))
            self._filled += filled
        self._own += filled
        self._page.added += (across if column + across < len(self._cells) else 0) - 10

    def so_far(self) -> list[str]:
        return [cell for cell in dict.fromkeys(self._cells) if cell and cell is not _NESTED]

    def end_row(self) -> Row | None:
        """None for a row with nothing of its own: a merge that only makes a row taller adds no record."""
        cells, own = self._cells, self._own
        self._cells, self._own = [], 0
        self._page.added += len(cells)
        refuse_too_many(self._page.added, self._page.name)
        if not own:
            return None
        if own + self._others == 1:
            cells = cells[: next((at for at, cell in enumerate(cells) if cell and cell is not _NESTED), 0) + 1]
        return self._scales.see(Row(self.line, [cell or "" for cell in cells]))


@dataclass
class _OpenTable:
    """A table inside a cell has its first row `held` back, since a lone cell is only that cell's value."""

    table: PageTable
    cell: dict[str, str | None] | None = None
    text: list[str] = field(default_factory=list)
    in_row: bool = False
    in_caption: bool = False
    holds_a_table: bool = False
    held: Row | None = None
    rows: int = 0
    first_rows: list[list[str]] = field(default_factory=list)


def _lines(parts: list[str]) -> list[str]:
    """The parts are text, with NUL for each break."""
    return [line for each in re.sub(r"[ \t\r\n]+", " ", "".join(parts)).split("\0") if (line := clean_cell(each))]


class _HtmlTables(HTMLParser):
    """Tables are named by their number. One inside another is a table of its own, unless it is a single cell."""

    def __init__(self, page: _Page) -> None:
        super().__init__()
        self._page = page
        self._number = 0
        self._unseen = ""
        self._open: list[_OpenTable] = []
        self._loose: list[str] = []
        self._above: list[list[str]] = []
        self._last: PageTable | None = None
        self._below: list[str] = []  # The text since the last table of data.

    def feed(self, data: str) -> None:
        try:
            super().feed(data.replace("\0", ""))
        except (AssertionError, ValueError) as error:
            raise InputError(self._page.name, f"the web page is broken ({error})", _SAVE_AGAIN) from None
        if len(self.rawdata) > 16 * _CHUNK_BYTES and not self._unseen:  # It would be searched anew with each chunk.
            raise InputError(self._page.name, "a tag or comment of the web page is never closed", _SAVE_AGAIN)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        current = self._open[-1] if self._open else None
        if tag in ("td", "th", "tr", "table", "body"):
            self._unseen = ""
        if tag in ("td", "th") and current:
            self._end_cell(current)
            if not current.in_row:
                current.table.start_row()
            current.cell, current.in_row = dict(attrs), True
        elif tag in ("tr", "thead", "tbody", "tfoot", "caption") and current:
            self._end_row(current)
            if tag == "tr":
                current.table.start_row()
            elif tag != "caption":
                current.table.end_spans()
            current.in_row, current.in_caption = tag == "tr", tag == "caption"
        elif tag == "table":
            self._start_table(current)
        elif tag in _UNSEEN:
            self._unseen = tag
        elif tag in _BREAKS or tag in _MARKS:
            # A footnote's mark, or a figure struck out, must not add digits to the cell.
            self.handle_data(" ^" if tag in _MARKS else "\0")

    def handle_endtag(self, tag: str) -> None:
        current = self._open[-1] if self._open else None
        if tag == self._unseen:
            self._unseen = ""
        elif tag in ("td", "th", "caption") and current:
            self._end_cell(current)
        elif tag in ("tr", "thead", "tbody", "tfoot") and current:
            self._end_row(current)
            if tag != "tr":
                current.table.end_spans()
        elif tag in ("table", "html") and current:
            self._end_table(current)
        elif tag in _BREAKS:
            self.handle_data("\0")

    def handle_data(self, data: str) -> None:
        if self._unseen:
            return
        if self._open and (self._open[-1].cell is not None or self._open[-1].in_caption):
            self._open[-1].text.append(data)
        elif not self._open or not data.isspace():
            self._loose.append(data)
            if len(self._loose) > 2000:
                del self._loose[:1000]

    def _start_table(self, outer: _OpenTable | None) -> None:
        above = [*self._above, *([line] for line in _lines(self._loose))]
        self._below += _lines(self._loose)
        if outer:
            beside = [*outer.table.so_far()[-_MOST_TITLES:], *_lines(outer.text[-1000:])]
            above = [*(above if outer.holds_a_table else self._left_by(outer) + above), *([line] for line in beside)]
        titles = [list(map(self._page.checked, cells)) for cells in dict.fromkeys(map(tuple, above))]
        self._number += 1
        self._open.append(_OpenTable(PageTable(self._page, str(self._number), titles[-_MOST_TITLES:])))
        self._above, self._loose = [], []

    def _left_by(self, done: _OpenTable) -> list[list[str]]:
        """The titles for the next table. A table of data keeps its own."""
        wide = [cells for cells in done.first_rows if len(cells) > 1]
        if done.rows > _MOST_ROWS_OF_A_TITLE_TABLE or (len(wide) > 1 and any(map(holds_a_figure, wide[1:]))):
            # A title table may give a date or a page number, but it has no header over them.
            return [cells for cells in wide if done.rows <= _MOST_ROWS_OF_A_TITLE_TABLE and _states_a_unit(cells)]
        return [*done.table.titles, *done.first_rows]

    def _end_table(self, current: _OpenTable) -> None:
        self._end_row(current)
        for line in _lines(self._loose):  # A browser shows text that is in no cell above the table.
            current.table.add_title(self._page.checked(line))
        self._loose = []
        self._open.pop()
        outer = self._open[-1] if self._open and self._open[-1].cell is not None else None
        if outer and current.held and len(values := list(filter(None, current.held.cells))) == 1:
            outer.text += ["\0", values[0], "\0"]
            self._page.tables -= 1
            if not outer.table.inner_figure and looks_numeric(values[0]):
                outer.table.inner_figure = values[0]
            return
        if current.held:
            self._page.found.append((current.table, current.held))
        if outer and current.rows:
            outer.holds_a_table = True
        self._above = self._left_by(current)
        if current.rows > _MOST_ROWS_OF_A_TITLE_TABLE or sum(len(cells) > 1 for cells in current.first_rows) > 1:
            self._last, self._below = current.table, []
        else:
            self._below += [": ".join(filter(None, cells)) for cells in current.first_rows]

    def _end_cell(self, current: _OpenTable) -> None:
        if current.in_caption:
            for line in _lines(current.text):
                current.table.add_title(self._page.checked(line))
            current.in_caption, current.text = False, []
        if (cell := current.cell) is None:
            return
        parts = current.text
        lines = _lines(parts)
        text = " ".join(lines)
        if len(lines) > 1 and looks_numeric(text) and all(map(looks_numeric, lines)):
            text = "\n".join(lines)  # 100 over 200 is not 100,200.
        elif stored := cell.get("x:num") or cell.get("sdval"):
            text = behind(text, stored, "".join((cell.get("sdnum") or "").split(";", 2)[2:]))
        elif len(parts) == 3 and parts[1] == text:
            text = parts[1]  # The cell of an inner table, with what was known of it.
        text = _NESTED if current.holds_a_table and not text else self._page.checked(text)
        down = _count_in(cell.get("rowspan"), 1) or _TO_THE_END
        current.table.add(text, _count_in(cell.get("colspan"), 1) or 1, down, current.table.next_column())
        current.cell, current.text, current.holds_a_table = None, [], False

    def _end_row(self, current: _OpenTable) -> None:
        self._end_cell(current)
        current.in_row = False
        if (row := current.table.end_row()) is None:
            return
        current.rows += 1
        if current.rows <= _MOST_ROWS_OF_A_TITLE_TABLE:
            current.first_rows.append(row.cells)
        if current.rows == 1 and len(self._open) > 1:
            current.held = row
        else:
            self._page.found += [(current.table, each) for each in (current.held, row) if each]
            current.held = None

    def close(self) -> None:
        # What is left is text or an unfinished tag, which the parser would take quadratic time over.
        if self._open:
            raise InputError(self._page.name, "the web page is cut short inside a table", _SAVE_AGAIN)
        if re.search(r"<t[dr]\b", self.rawdata, re.IGNORECASE):
            raise InputError(self._page.name, "a tag or comment of the web page is never closed", _SAVE_AGAIN)
        if self._last:
            notes = dict.fromkeys(filter(_BEARS_ON_FIGURES.search, [*self._below, *_lines(self._loose)]))
            self._page.found += [(self._last, self._last.note_row(note)) for note in notes]
        if not self._number:
            raise InputError(
                self._page.name,
                "this is a web page or XML with no table in it",
                "Download the data itself, as CSV. If Excel shows a table in this file, save that as .xlsx.",
            )


def _states_a_unit(cells: list[str]) -> bool:
    return any(re.match(r"\W*([單单]位|units?)\s*([:：]|$)", cell, re.IGNORECASE) for cell in cells)


class _SpreadsheetXml:
    """A workbook in Excel 2003 XML. Like `_HtmlTables`, it puts rows in the page's `found` as the file is fed in."""

    def __init__(self, page: _Page) -> None:
        self._page, self._name = page, page.name
        self._table = PageTable(page, "", [])
        self._formats: dict[str, str] = {}
        self._column_styles: dict[int, str] = {}
        self._latest: dict[str, dict[str, str]] = {"Data": {}, "Row": {}, "Table": {}, "Style": {}}
        self._text: list[str] = []
        self._in_data = self._in_comment = self._started = False
        self._last_styled = 0
        self._parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._data, self._refuse_entity

    def feed(self, text: str, *, final: bool = False) -> None:
        if not self._started:
            text = text.lstrip()
            self._started = True
        try:
            self._parser.Parse(text, final)
        except expat.ExpatError as error:
            raise InputError(self._name, f"this Excel 2003 XML is broken ({error})", _SAVE_AGAIN) from None

    def close(self) -> None:
        self.feed("", final=True)

    def _refuse_entity(self, *_: object) -> None:
        raise InputError(self._name, "it declares XML entities, which a workbook does not use", _SAVE_AGAIN)

    def _data(self, text: str) -> None:
        if self._in_data:
            self._text.append(text)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        given = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if self._in_comment or tag == "Comment":
            self._in_comment = True
            return
        self._latest[tag] = given
        if tag == "Cell":
            self._text, self._latest["Data"] = [], {}
        elif tag == "Data":
            self._in_data = True
        elif tag == "Row":
            self._end_row()
            self._table.start_row(_count_in(given.get("Index"), 0))
        elif tag == "Worksheet":
            self._table = PageTable(self._page, given.get("Name", ""), [])
            self._column_styles, self._last_styled = {}, 0
        elif tag == "Column":
            first = _count_in(given.get("Index"), self._last_styled + 1)
            self._last_styled = first + _count_in(given.get("Span"), 0)
            refuse_too_wide(self._last_styled, self._name)
            self._column_styles |= dict.fromkeys(range(first - 1, self._last_styled), given.get("StyleID", ""))
            self._page.added += max(self._last_styled - first, 0)
            refuse_too_many(self._page.added, self._name)
        elif tag == "Style":
            self._formats[given.get("ID", "")] = self._formats.get(given.get("Parent", "Default"), "")
        elif tag == "NumberFormat":
            self._formats[self._latest["Style"].get("ID", "")] = given.get("Format", "")

    def _end_row(self) -> None:
        if row := self._table.end_row():
            self._page.found.append((self._table, row))

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if self._in_comment:
            self._in_comment = tag != "Comment"
        elif tag == "Data":
            self._in_data = False
        elif tag in ("Row", "Table"):
            self._end_row()
            self._table.line += _count_in(self._latest["Row"].pop("Span", None), 0)
        elif tag == "Cell":
            cell = self._latest["Cell"]
            column = max(_count_in(cell["Index"], 0), 1) - 1 if "Index" in cell else self._table.next_column()
            across, down = (_count_in(cell.get(key), 0) + 1 for key in ("MergeAcross", "MergeDown"))
            self._table.add(self._value(cell, column), across, down, column)

    def _value(self, cell: dict[str, str], column: int) -> str:
        kind, text = self._latest["Data"].get("Type"), "".join(self._text).strip()
        if "Formula" in cell and not text and kind != "String":
            return NOT_CALCULATED
        if kind == "Number":
            style = cell.get("StyleID") or self._latest["Row"].get("StyleID") or self._column_styles.get(column)
            number_format = self._formats.get(style or self._latest["Table"].get("StyleID", "Default"), "")
            if (number := stored_number(text, meaning_of(number_format))) is not None:
                return number
        if kind == "Boolean":
            return cell_text(text == "1")
        return self._page.checked(text.partition("T")[0] if kind == "DateTime" else clean_cell(text))
