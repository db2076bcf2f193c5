"""The tables of a web page or of Excel 2003 XML, row by row. Many a `.xls` download is one of these."""

import codecs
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
    as_percentage,
    cell_text,
    clean_cell,
    without_labels,
)
from rate_cli.reading.formats.rows import Row, refuse_too_wide
from rate_cli.reading.formats.text import detect_encoding, encoding_fix
from rate_cli.reading.options import ReadOptions

_CHUNK_BYTES = 2**18
_MAX_BYTES_WITHOUT_A_ROW = 64 * 2**20
_SPREADSHEET = "urn:schemas-microsoft-com:office:spreadsheet"
_DECLARED = re.compile(rb"""<(?:meta|\?xml)[^>]{0,200}?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_WIDER_CODE_PAGES = {"big5": "cp950", "gb2312": "gb18030", "gbk": "gb18030"}
_SAVE_AGAIN = "Download it again, or open it in Excel and save it as .xlsx."
_MAX_TABLES = 10_000


def page_rows(content: Content, options: ReadOptions) -> Iterator[tuple[str, Row, float]]:
    """Each row that is not blank, with its table's name and the share of the file that has been read."""
    head = content.head.replace(b"\0", b"")
    is_xml = _SPREADSHEET.encode() in head and re.search(rb"[<:]Workbook\s", head)
    parser = _SpreadsheetXml(content.name) if is_xml else _HtmlTables(content.name)
    idle = 0
    for text, share in _decoded(content, options):
        parser.feed(text)
        idle = 0 if parser.found else idle + _CHUNK_BYTES
        if idle > _MAX_BYTES_WITHOUT_A_ROW:
            raise InputError(content.name, "over 64 MB of the page hold no row", "Check that it is the right file.")
        yield from ((title, row, share) for title, row in parser.found)
        parser.found.clear()
    parser.close()
    yield from ((title, row, 1.0) for title, row in parser.found)


def _decoded(content: Content, options: ReadOptions) -> Iterator[tuple[str, float]]:
    """The encoding is judged where plain ASCII ends."""
    decoder, encoding = None, ""
    fix = encoding_fix(options)
    for chunk, share in content.chunks(_CHUNK_BYTES):
        if decoder is None and not (chunk.isascii() and b"\0" not in chunk[:400]):
            encoding = detect_encoding(chunk, content.name, options.encoding or _declared(content.head, chunk), fix)
            decoder = codecs.getincrementaldecoder(encoding)()
        try:
            yield decoder.decode(chunk) if decoder else chunk.decode(), share
        except UnicodeError:
            raise InputError(content.name, f"the text is not valid {encoding}", fix) from None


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


def _number_cell(text: str, *, percent: bool) -> str:
    try:
        value = cell_text(float(text))
    except ValueError:
        return clean_cell(text)
    return as_percentage(value) if percent and value else value


@dataclass
class _SpannedTable:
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
        cells, filled = self._cells, self._filled
        self._cells, self._filled = {}, 0
        if not filled:
            return []
        row = [cells.get(index, "") for index in range(max(cells) + 1)]
        if filled == 1:
            row = row[: next((index for index, cell in enumerate(row) if cell), 0) + 1]
        return [(self.title, Row(self.line, row))]


@dataclass
class _OpenTable:
    table: _SpannedTable
    cell: dict[str, str | None] | None = None
    text: list[str] = field(default_factory=list)
    in_row: bool = False


class _HtmlTables(HTMLParser):
    """Tables are named by their number. One inside another is a table of its own."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.found: list[tuple[str, Row]] = []
        self._name = name
        self._tables = 0
        self._in_script = False
        self._open: list[_OpenTable] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._tables += 1
            if self._tables > _MAX_TABLES:
                raise InputError(self._name, f"the page has over {_MAX_TABLES:,} tables", _SAVE_AGAIN)
            self._open.append(_OpenTable(_SpannedTable(self._name, str(self._tables))))
        elif tag in ("script", "style"):
            self._in_script = True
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
            self._in_script = False
        elif self._open and tag in ("td", "th"):
            self._end_cell()
        elif self._open and tag in ("tr", "table", "html"):
            self._end_row()
            if tag != "tr":
                self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].cell is not None and not self._in_script:
            self._open[-1].text.append(data)

    def _end_cell(self) -> None:
        current = self._open[-1]
        if (cell := current.cell) is None:
            return
        text = clean_cell(re.sub(r"[ \t\r\n]+", " ", "".join(current.text)))
        # Excel shows a rounded figure, and keeps the full one beside it.
        exact = cell.get("x:num") or ""
        if "." in exact and re.fullmatch(r"[-(]?[\d,]*\.?[\d,]+%?\)?", text):
            text = _number_cell(exact, percent="%" in text)
        current.table.add(text, _count_in(cell.get("colspan"), 1) or 1, _count_in(cell.get("rowspan"), 1))
        current.cell, current.text = None, []

    def _end_row(self) -> None:
        self._end_cell()
        self.found += self._open[-1].table.end_row()
        self._open[-1].in_row = False

    def close(self) -> None:
        super().close()
        if self._open:
            raise InputError(self._name, "the web page is cut short inside a table", _SAVE_AGAIN)
        if not self._tables:
            raise InputError(
                self._name,
                "this is a web page or XML with no table in it",
                "Download the data itself, as CSV. If Excel shows a table in this file, save that as .xlsx.",
            )


class _SpreadsheetXml:
    """A workbook in Excel 2003 XML. Like `_HtmlTables`, it puts rows in `found` as the file is fed in."""

    def __init__(self, name: str) -> None:
        self.found: list[tuple[str, Row]] = []
        self._name = name
        self._table = _SpannedTable(name, "")
        self._percent: dict[str, bool] = {}
        self._column_styles: dict[int, str] = {}
        self._latest: dict[str, dict[str, str]] = {}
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
            self._table.start_row(_count_in(given.get("Index"), 0))
        elif tag == "Worksheet":
            self._table = _SpannedTable(self._name, given.get("Name", ""))
            self._column_styles, self._last_styled = {}, 0
        elif tag == "Column":
            first = _count_in(given.get("Index"), self._last_styled + 1)
            self._last_styled = first + _count_in(given.get("Span"), 0)
            refuse_too_wide(self._last_styled, self._name)
            self._column_styles |= dict.fromkeys(range(first - 1, self._last_styled), given.get("StyleID", ""))
        elif tag == "Style":
            self._percent[given.get("ID", "")] = self._percent.get(given.get("Parent", ""), False)
        elif tag == "NumberFormat" and "Format" in given:
            shown = without_labels(given["Format"])
            self._percent[self._latest.get("Style", {}).get("ID", "")] = shown == "Percent" or "%" in shown

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if self._in_comment:
            self._in_comment = tag != "Comment"
        elif tag == "Data":
            self._in_data = False
        elif tag == "Row":
            self.found += self._table.end_row()
        elif tag == "Cell":
            cell = self._latest["Cell"]
            column = max(_count_in(cell.get("Index"), 0), 1) - 1 if "Index" in cell else None
            across, down = (_count_in(cell.get(key), 0) + 1 for key in ("MergeAcross", "MergeDown"))
            self._table.add(self._value(cell, self._table.column if column is None else column), across, down, column)

    def _value(self, cell: dict[str, str], column: int) -> str:
        kind, text = self._latest["Data"].get("Type"), "".join(self._text).strip()
        if "Formula" in cell and not text and kind != "String":
            return NOT_CALCULATED
        if kind == "Number":
            style = cell.get("StyleID") or self._latest.get("Row", {}).get("StyleID") or self._column_styles.get(column)
            return _number_cell(text, percent=self._percent.get(style or "Default", False))
        if kind == "Boolean":
            return cell_text(text == "1")
        return text.partition("T")[0] if kind == "DateTime" else clean_cell(text)
