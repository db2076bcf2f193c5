"""A workbook's sheets as rows of text.

calamine gives values only. What a cell shows matters too, so for xlsx the sheet's own XML is
searched for cells formatted as percentages, for errors, and for formulas with no stored result.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.reading.formats.cell_text import (
    NOT_CALCULATED,
    Typed,
    as_percentage,
    cell_text,
    is_total,
    looks_numeric,
    without_labels,
)
from rate_cli.reading.formats.text import OWN_REPORT_SHEET
from rate_cli.reading.options import ReadOptions

MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_SHEET_CELLS = 30_000_000
_BUILT_IN_PERCENT_FORMATS = ("9", "10")
_CELL = re.compile(rb'<(?:\w+:)?c ([^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*)(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL)
_STYLE = re.compile(rb'\bs="(\d+)"')
_FORMULA = re.compile(rb"\s*<(?:\w+:)?f\b")
_STORED = re.compile(rb"<(?:\w+:)?v>([^<]+)<")
_Area = tuple[range, range]
"""Rows and columns, counted from 0."""


class _Marks(NamedTuple):
    """By row and column from 0: the cells shown as percentages, and the text for those that hold no value."""

    percent: list[tuple[int, int]]
    faulty: dict[tuple[int, int], str]


def read_workbook(content: bytes, name: str, options: ReadOptions) -> tuple[dict[str, list[list[str]]], bool]:
    """The rows of each sheet that may hold a table, and whether percentages could be told from plain numbers."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
        if archive and sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise _oversized(name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if options.sheet is not None and options.sheet not in book.sheet_names:
            raise InputError(
                name, f"no sheet is called {quoted(options.sheet)}", suggest(options.sheet, book.sheet_names)
            )
        titles = [options.sheet] if options.sheet else [t for t in book.sheet_names if t != OWN_REPORT_SHEET]
        marks = _scan(archive, titles, name) if archive and "xl/workbook.xml" in archive.namelist() else {}
        filled = [sheet for sheet in map(book.get_sheet_by_name, titles) if sheet.height]
        # A cover sheet of notes is one column wide; a table is not.
        filled = [sheet for sheet in filled if sheet.width > 1 and sheet.height > 1] or filled
        return {sheet.name: _rows(sheet, marks.get(sheet.name, _Marks([], {})), name) for sheet in filled}, bool(marks)
    except (CalamineError, zipfile.BadZipFile, ElementTree.ParseError, KeyError, RuntimeError, OSError) as error:
        fix = "Remove any password, and save it again as .xlsx."
        raise InputError(name, f"the workbook cannot be read ({error})", fix) from None


def _rows(sheet: CalamineSheet, marks: _Marks, name: str) -> list[list[str]]:
    rows = [[cell_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for line, column in marks.percent:
        if line < len(rows) and column < len(rows[line]) and isinstance(rows[line][column], Typed):
            rows[line][column] = as_percentage(rows[line][column])
    for (line, column), text in marks.faulty.items():
        rows += [[] for _ in range(line + 1 - len(rows))]
        rows[line] += [""] * (column + 1 - len(rows[line]))
        rows[line][column] = text
    areas = _areas_within(rows, sheet.merged_cell_ranges or [])
    if sum(len(down) * len(across) for down, across in areas) > MAX_SHEET_CELLS:
        raise _oversized(name)
    _spread_merged(rows, areas)
    return rows


def _oversized(name: str) -> InputError:
    return InputError(
        name,
        f"the workbook is over the limit of {MAX_SHEET_CELLS:,} cells or 1 GB unpacked",
        "Delete stray cells far from the table, or save it as CSV.",
    )


@cache
def _column_index(letters: bytes) -> int:
    return sum((letter - ord("@")) * int(26**place) for place, letter in enumerate(letters[::-1])) - 1


def _scan(archive: zipfile.ZipFile, titles: list[str], name: str) -> dict[str, _Marks]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    paths, styles = _sheet_paths(archive, book), _percent_styles(archive)
    settings = book.find("{*}calcPr")
    said = {key: {"true": "1", "false": "0"}.get(v, v) for key, v in ([] if settings is None else settings.items())}
    stale = said.get("calcCompleted") == "0" or (said.get("calcMode") == "manual" and said.get("calcOnSave") == "0")
    deferred = said.get("fullCalcOnLoad") == "1"
    return {title: _scan_sheet(archive.read(paths[title]), styles, stale, deferred, name) for title in titles}


def _scan_sheet(xml: bytes, percent_styles: set[bytes], stale: bool, deferred: bool, name: str) -> _Marks:
    """A sheet loads as a full rectangle, so a small file could fill all memory: this comes before loading.

    With `stale`, no formula's result can be trusted. With `deferred`, the writer left the calculating to
    whoever opens the file, and a column of formulas that all hold 0 was never calculated.
    """
    marks = _Marks([], {})
    height = width = 0
    zeros: list[tuple[int, int]] = []
    calculated: set[int] = set()
    for attributes, letters, number, body in (cell.groups() for cell in _CELL.finditer(xml)):
        at = (int(number) - 1, _column_index(letters))
        height, width = max(height, at[0] + 1), max(width, at[1] + 1)
        if percent_styles and (style := _STYLE.search(attributes)) and style[1] in percent_styles:
            marks.percent.append(at)
        if b't="e"' in attributes:
            marks.faulty[at] = stored[1].decode() if (stored := _STORED.search(body)) else NOT_CALCULATED
        elif _FORMULA.match(body):
            stored = _STORED.search(body)
            if stale or not (stored or b't="str"' in attributes):
                marks.faulty[at] = NOT_CALCULATED
            elif deferred and stored and stored[1] in (b"0", b"0.0"):
                zeros.append(at)
            else:
                calculated.add(at[1])
    if height * width > MAX_SHEET_CELLS:
        raise _oversized(name)
    marks.faulty.update((at, NOT_CALCULATED) for at in zeros if at[1] not in calculated)
    return marks


def _sheet_paths(archive: zipfile.ZipFile, book: ElementTree.Element) -> dict[str | None, str]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {each.get("Id"): each.get("Target", "") for each in relations}
    sheets = book.iterfind(".//{*}sheet")
    found = {each.get("name"): targets[link] for each in sheets for key, link in each.items() if key.endswith("}id")}
    return {title: target[1:] if target.startswith("/") else f"xl/{target}" for title, target in found.items()}


def _percent_styles(archive: zipfile.ZipFile) -> set[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = {
        each.get("numFmtId"): "%" in without_labels(each.get("formatCode", ""))
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    formats = [style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return {b"%d" % index for index, key in enumerate(formats) if own.get(key, key in _BUILT_IN_PERCENT_FORMATS)}


def _areas_within(rows: list[list[str]], corners: Sequence[tuple[tuple[int, int], tuple[int, int]]]) -> list[_Area]:
    width = max(map(len, rows), default=0)
    areas = [
        (range(top, min(bottom + 1, len(rows))), range(left, min(right + 1, width)))
        for (top, left), (bottom, right) in corners
    ]
    return [(down, across) for down, across in areas if down and across]


def _spread_merged(rows: list[list[str]], areas: Sequence[_Area]) -> None:
    """Give a merged cell's value to every cell that it covers.

    A merge that only makes room is left alone: a title, a total's label, or a row or column with nothing else.
    """
    if not areas:
        return
    width = max(map(len, rows))
    for row in rows:
        row += [""] * (width - len(row))
    values = [rows[down[0]][across[0]] for down, across in areas]
    for (down, across), value in zip(areas, values, strict=True):
        for line in down:  # Some programs keep what a merge has hidden.
            rows[line][across.start : across.stop] = [""] * len(across)
        rows[down[0]][across[0]] = value
    filled = [sum(map(bool, row)) for row in rows]
    used = [any(column) for column in zip(*rows, strict=True)]
    first = used.index(True) if any(used) else 0
    touched = {line for down, _ in areas for line in down}
    totals = {line for line in touched if is_total(rows[line])}
    worded = {line for line in touched if not any(map(looks_numeric, filter(None, rows[line])))}
    for (down, across), value in zip(areas, values, strict=True):
        is_title = across[0] <= first and down[0] in worded
        for line in down:
            other_cells = filled[line] - 1 if line == down[0] else filled[line]
            if other_cells > 0 and line not in totals:
                for column in across[:1] if is_title else across:
                    rows[line][column] = value if used[column] else ""
