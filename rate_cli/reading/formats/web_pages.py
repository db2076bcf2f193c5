"""The tables of a web page or of Excel 2003 XML, row by row. Many a `.xls` download is one of these."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress

from rate_cli.errors import InputError
from rate_cli.reading.formats.archives import Content
from rate_cli.reading.formats.html_tables import HtmlTables
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.formats.spreadsheet_xml import SpreadsheetXml
from rate_cli.reading.formats.text import detect_encoding, encoding_fix
from rate_cli.reading.options import ReadOptions

_CHUNK_BYTES = 2**18
_MAX_BYTES_WITHOUT_A_ROW = 64 * 2**20
_SPREADSHEET = "urn:schemas-microsoft-com:office:spreadsheet"
_DECLARED = re.compile(rb"""<(?:meta|\?xml)[^>]{0,200}?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_WIDER_CODE_PAGES = {"big5": "cp950", "gb2312": "gb18030", "gbk": "gb18030"}


def page_rows(content: Content, options: ReadOptions) -> Iterator[tuple[str, Row, float]]:
    """Each row that is not blank, with its table's name and the share of the file that has been read."""
    is_xml = _SPREADSHEET.encode() in (head := content.head.replace(b"\0", b"")) and re.search(rb"[<:]Workbook\s", head)
    parser = SpreadsheetXml(content.name) if is_xml else HtmlTables(content.name)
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
    decoder, encoding, fix = None, "", encoding_fix(options)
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
