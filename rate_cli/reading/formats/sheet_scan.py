"""What calamine does not tell of a workbook, found before it loads one: number formats, errors and each sheet's size.

A sheet loads as a full rectangle, so a small file could otherwise fill all memory.
"""

import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree import ElementTree

from rate_cli.errors import InputError
from rate_cli.reading.formats import rows
from rate_cli.reading.formats.cell_text import NOT_CALCULATED
from rate_cli.reading.formats.number_formats import Meaning, meaning_of

MAX_UNPACKED_BYTES = 1024 * 2**20
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}
_PIECE_BYTES = 2**22
_LARGEST_INDEX_BYTES = 64 * 2**20
_TAG = re.compile(
    rb'<(?:\w+:)?(?:c(?=[\s/>])(?: r="([A-Z]{1,3})(\d{1,9})")?([^<>]*)>\s*'
    rb"(<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>\s*)?)?(?:<(?:\w+:)?v\b[^<>]*>([^<]*))?|row(?=[\s/>])([^<>]*))"
)
_CELL_START = re.compile(rb"<(?:\w+:)?c[\s>]")
_ATTRIBUTE = re.compile(rb"""(?<![\w:])([rst])\s*=\s*["']([^"']*)""")
_REFERENCE = re.compile(rb"([A-Z]{1,7})(\d{1,9})")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["']\+?(\d{1,30})""")


@dataclass
class Marks:
    """By row and column from 0: the cells whose format says more than their number, and those that hold no value."""

    formatted: list[tuple[int, int, Meaning]] = field(default_factory=list)
    faulty: dict[tuple[int, int], str] = field(default_factory=dict)
    height: int = 0
    width: int = 0


@dataclass
class Scan:
    """`sheets` are in the workbook's order."""

    sheets: list[Marks]
    from_1904: bool


def oversized(name: str) -> InputError:
    return InputError(
        name,
        f"the workbook is over the limit of {rows.MAX_CELLS:,} cells or 1 GB unpacked",
        "Delete stray cells far from the tables, and sheets that are not needed, or save the table as CSV.",
    )


def refuse_oversized(sheets: Iterable[Marks], name: str) -> None:
    cells = 0
    for marks in sheets:
        rows.refuse_too_wide(marks.width, name)
        cells += marks.height * marks.width
        if cells > rows.MAX_CELLS:
            raise oversized(name)


def scan_xlsx(archive: zipfile.ZipFile, is_wanted: Callable[[str], bool], name: str) -> Scan:
    book = _tree(archive, "xl/workbook.xml", name)
    listed = _sheet_paths(archive, book, name)
    paths = {title: path for title, path in listed.items() if is_wanted(title)}
    settings = (*book.iterfind("{*}calcPr"), *book.iterfind("{*}workbookPr"))
    said = {key: {"true": "1", "false": "0"}.get(value, value) for each in settings for key, value in each.items()}
    stale = said.get("calcCompleted") == "0" or (said.get("calcMode") == "manual" and said.get("calcOnSave") == "0")
    deferred = said.get("fullCalcOnLoad") == "1"
    _check_strings(archive)
    if sum(archive.getinfo(path).file_size for path in paths.values()) > 4 * _PIECE_BYTES:
        _glance(archive, paths.values(), name)
    styles = _styles(archive, name)
    sheets = [
        _scan_sheet(_pieces(archive, path), styles, stale, deferred) if title in paths else Marks()
        for title, path in listed.items()
    ]
    refuse_oversized(sheets, name)
    return Scan(sheets, said.get("date1904") == "1")


def _tree(archive: zipfile.ZipFile, path: str, name: str) -> ElementTree.Element:
    if archive.getinfo(path).file_size > _LARGEST_INDEX_BYTES:
        raise InputError(name, "the workbook's list of styles or sheets is over 64 MB", "Save the table as CSV.")
    return ElementTree.fromstring(archive.read(path))


def _check_strings(archive: zipfile.ZipFile) -> None:
    """calamine makes room for as many strings as the part claims, and stops short of the part's checksum."""
    for part in archive.infolist():
        if part.filename.lower().endswith("sharedstrings.xml"):
            with archive.open(part) as stream:
                while piece := stream.read(_PIECE_BYTES):
                    if any(int(count) > rows.MAX_CELLS for count in _STRING_COUNT.findall(piece)):
                        raise ValueError("its count of strings is wrong")


def _pieces(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    """A sheet's XML, cut only where a cell starts."""
    rest = b""
    with archive.open(path) as stream:
        while more := stream.read(_PIECE_BYTES):
            piece = rest + more
            starts = [found.start() for found in _CELL_START.finditer(piece, max(len(piece) - 2**12, 0))]
            starts = starts or [found.start() for found in _CELL_START.finditer(piece, 1)] or [piece.rfind(b"<")]
            if len(piece) - starts[-1] > 4 * _PIECE_BYTES:
                raise ValueError("a cell has no end")
            yield piece[: starts[-1]]
            rest = piece[starts[-1] :]
    yield rest


def _glance(archive: zipfile.ZipFile, paths: Iterable[str], name: str) -> None:
    """The end of each piece shows most workbooks that are too large, in a small part of a full scan's time."""
    sheets = []
    for path in paths:
        sheets.append(least := Marks())
        for piece in _pieces(archive, path):
            for letters, number, attributes, *_ in _TAG.findall(piece, max(len(piece) - 2**12, 0)):
                if letters and not attributes.endswith(b"/"):
                    least.height = max(least.height, int(number))
                    least.width = max(least.width, _column_number(letters))
            refuse_oversized(sheets, name)


@lru_cache(maxsize=rows.MAX_COLUMNS)
def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * int(26**place) for place, letter in enumerate(letters[::-1]))


@lru_cache(maxsize=1000)
def _attributes(text: bytes) -> tuple[bytes | None, int, bytes | None, bool]:
    """A tag's reference, style and type, and whether it is empty."""
    given = dict(_ATTRIBUTE.findall(text))
    return given.get(b"r"), int(given.get(b"s") or 0), given.get(b"t"), text.endswith(b"/")


def _scan_sheet(pieces: Iterable[bytes], styles: dict[int, Meaning], stale: bool, deferred: bool) -> Marks:
    """A row or a cell with no reference follows the one before.

    With `stale`, no formula's result can be trusted. With `deferred`, the writer left the calculating to
    whoever opens the file, and a column of formulas that all hold 0 was never calculated.
    """
    marks = Marks()
    row = column = height = width = 0
    zeros: list[tuple[int, int]] = []
    calculated: set[int] = set()
    for tag in (tag for piece in pieces for tag in _TAG.finditer(piece)):
        letters, number, attributes, formula, stored, of_row = tag.groups()
        if attributes is None:
            row, column = int(_attributes(of_row)[0] or row + 1), 0
            continue
        reference, style, kind, empty = _attributes(attributes)
        if reference is not None:
            if not (found := _REFERENCE.fullmatch(reference.upper())):
                raise ValueError("a cell's reference is wrong")
            letters, number = found.groups()
        line, column = (int(number), _column_number(letters)) if letters else (row, column + 1)
        if empty:
            continue
        if line < 1:
            raise ValueError("a cell is in no row")
        if line > height:
            height = line
        if column > width:
            width = column
        if style in styles:
            marks.formatted.append((line - 1, column - 1, styles[style]))
        if kind == b"e":
            marks.faulty[line - 1, column - 1] = stored.decode() if stored else NOT_CALCULATED
        elif formula:
            if stale or not (stored or kind in (b"str", b"inlineStr")):
                marks.faulty[line - 1, column - 1] = NOT_CALCULATED
            elif deferred and stored in (b"0", b"0.0"):
                zeros.append((line - 1, column - 1))
            else:
                calculated.add(column - 1)
    marks.faulty.update((at, NOT_CALCULATED) for at in zeros if at[1] not in calculated)
    marks.height, marks.width = height, width
    return marks


def _sheet_paths(archive: zipfile.ZipFile, book: ElementTree.Element, name: str) -> dict[str, str]:
    targets = {each.get("Id"): each.get("Target", "") for each in _tree(archive, "xl/_rels/workbook.xml.rels", name)}
    sheets = book.findall(".//{*}sheet")
    found = {s.get("name", ""): targets[link] for s in sheets for key, link in s.items() if key.endswith("}id")}
    if len(found) < len(sheets):
        raise ValueError("its list of sheets is wrong")
    return {title: target[1:] if target.startswith("/") else f"xl/{target}" for title, target in found.items()}


def _styles(archive: zipfile.ZipFile, name: str) -> dict[int, Meaning]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = _tree(archive, "xl/styles.xml", name)
    own = {int(f.get("numFmtId", 0)): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
    return meanings([int(style.get("numFmtId", 0)) for style in styles.iterfind("{*}cellXfs/{*}xf")], own)


def meanings(styles: list[int], own_formats: dict[int, str]) -> dict[int, Meaning]:
    """By the number of each style that has one. `styles` has the number of each style's format."""
    formats = BUILT_IN_FORMATS | own_formats
    return {index: meaning for index, key in enumerate(styles) if (meaning := meaning_of(formats.get(key, "")))}
