"""The scan of an old xls: a compound file (MS-CFB) that holds a stream of records (MS-XLS)."""

from collections.abc import Iterator, Sequence
from struct import iter_unpack, unpack_from

from rate_cli.reading.formats import rows
from rate_cli.reading.formats.number_formats import Meaning
from rate_cli.reading.formats.sheet_scan import Marks, Scan, meanings, refuse_oversized

_MOST_COLUMNS = 256
_LAST_SECTOR = 0xFFFFFFFA
_END, _DATE_MODE, _PASSWORD, _SHEET, _STYLE, _STRINGS, _FORMAT = 0x0A, 0x22, 0x2F, 0x85, 0xE0, 0xFC, 0x41E
_FORMULA, _NUMBERS, _SIZE, _ERROR = 0x06, 0xBD, 0x200, 0x205
_CELLS = frozenset((_FORMULA, _NUMBERS, _ERROR, 0xD6, 0xFD, 0x203, 0x204, 0x27E))
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def scan_xls(content: bytes, name: str) -> Scan:
    """Every sheet counts toward the limit, because calamine loads them all."""
    stream = _workbook_stream(content)
    in_unicode = unpack_from("<H", stream, 4)[0] >= 0x600
    starts: list[int] = []
    styles: list[int] = []
    formats: dict[int, str] = {}
    from_1904 = False
    for kind, data in _records(stream, 0):
        if kind == _PASSWORD:
            raise ValueError("it has a password")
        if kind == _STRINGS and unpack_from("<I", data, 4)[0] > len(stream):
            raise ValueError("its count of strings is wrong")
        if kind == _DATE_MODE:
            from_1904 = data[0] == 1
        elif kind == _SHEET:
            starts.append(unpack_from("<I", data)[0])
        elif kind == _STYLE:
            styles.append(unpack_from("<H", data, 2)[0])
        elif kind == _FORMAT:
            text = data[5:].decode("utf-16-le" if data[4] & 1 else "latin-1", "replace") if in_unicode else None
            formats[unpack_from("<H", data)[0]] = data[3:].decode("cp950", "replace") if text is None else text
    if len(set(starts)) < len(starts):
        raise ValueError("its list of sheets is wrong")
    meant = meanings(styles, formats)
    sheets = [_scan_sheet(stream, start, meant) for start in starts]
    refuse_oversized(sheets, name)
    return Scan(sheets, from_1904)


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while True:
        kind, size = unpack_from("<HH", stream, at)
        if kind == _END:
            return
        at += 4 + size
        yield kind, stream[at - size : at]


def _scan_sheet(stream: bytes, start: int, styles: dict[int, Meaning]) -> Marks:
    marks = Marks()
    for kind, data in _records(stream, start):
        if kind == _SIZE:  # calamine makes room for what this claims.
            top, bottom, left, right = unpack_from("<IIHH" if len(data) == 14 else "<HHHH", data)
            if bottom and right and (top > bottom or left > right or (bottom - top) * (right - left) > rows.MAX_CELLS):
                raise ValueError("a sheet's size is wrong")
        if kind not in _CELLS:
            continue
        line, first, style = unpack_from("<HHH", data)
        several = [each for each, _ in iter_unpack("<HI", data[4:-2])] if kind == _NUMBERS else [style]
        marks.height, marks.width = max(marks.height, line + 1), max(marks.width, first + len(several))
        if marks.width > _MOST_COLUMNS:
            raise ValueError("a cell is past the last column")
        for column, style in enumerate(several, first):
            if style in styles:
                marks.formatted.append((line, column, styles[style]))
        if kind == _ERROR and data[7]:
            marks.faulty[line, first] = _ERRORS.get(data[6], "#VALUE!")
        elif kind == _FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
            marks.faulty[line, first] = _ERRORS.get(data[8], "#VALUE!")
    return marks


def _workbook_stream(content: bytes) -> bytes:
    """Every chain that calamine will follow is checked, since it does not notice one that runs in a circle."""
    shift, _, _, _, table_size, directory, _, _, small_table, small_size, more, _ = unpack_from("<HH6s9I", content, 30)
    if shift not in (9, 12) or max(table_size, small_size) << shift > len(content):
        raise ValueError("its header is wrong")
    size = 1 << shift
    sectors = [content[at : at + size] for at in range(size, len(content), size)]
    listed = _numbers(content[76:512])
    while more < _LAST_SECTOR and len(listed) <= len(sectors) + 109:
        *others, more = _numbers(sectors[more])
        listed += others
    if more < _LAST_SECTOR:
        raise ValueError("its sectors run in a circle")
    table = _numbers(b"".join(sectors[number] for number in listed if number < _LAST_SECTOR))
    entries = list(iter_unpack("<64s52xII4x", _chain(sectors, table, directory)))
    named = {title.decode("utf-16-le", "replace").split("\0")[0].lower(): place for title, *place in entries[::-1]}
    if not (place := named.get("workbook") or named.get("book")):
        raise ValueError("it holds no sheets")
    start, length = place
    if small_size:
        small, links = _chain(sectors, table, entries[0][1]), _numbers(_chain(sectors, table, small_table))
        if length < 4096:
            sectors, table = [small[at : at + 64] for at in range(0, len(small), 64)], links
    if max(length, entries[0][2]) > len(content):
        raise ValueError("it is cut short")
    return _chain(sectors, table, start)[:length]


def _numbers(content: bytes) -> list[int]:
    return list(unpack_from(f"<{len(content) // 4}I", content))


def _chain(sectors: Sequence[bytes], table: Sequence[int], at: int) -> bytes:
    parts: list[bytes] = []
    while at != 0xFFFFFFFE:
        if len(parts) > len(sectors):
            raise ValueError("its sectors run in a circle")
        parts.append(sectors[at])
        at = table[at]
    return b"".join(parts)
