"""Dates that are not whole in one column: in parts, across a row, or with the year given once."""

import re
from itertools import pairwise

from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.formats.grid import Grid, Row
from rate_cli.reading.market.column_notes import SEARCH_ROWS
from rate_cli.reading.tables.dates import looks_like_date, readings_of
from rate_cli.reading.tables.numbers import is_missing

_DATE_PARTS = (("year", "年", "年度"), ("month", "月", "月份"), ("day", "日"))


def with_date_parts_joined(grid: Grid) -> Grid:
    """Columns for the year, the month and perhaps the day become one. An empty year is that of the row above."""
    for start, header in enumerate(grid.rows[:SEARCH_ROWS]):
        keys = list(map(squeeze, header.cells))
        year, month, day = (next((keys.index(w) for w in words if w in keys), None) for words in _DATE_PARTS)
        if year is None or month is None:
            continue
        later, last_year = [month] if day is None else [month, day], ""
        for row in grid.rows[start + 1 :]:
            last_year = row.cell(year).rstrip("年") or last_year
            parts = [row.cell(index).rstrip("月日") for index in later]
            if all(part.isdecimal() for part in parts):
                row.cells[year] = "/".join([last_year, *parts])
                for index in later:
                    row.cells[index] = ""
        for index in later:
            header.cells[index] = ""
        break
    return grid


def dates_across(row: Row) -> bool:
    filled = [cell for cell in row.cells if not is_missing(cell)]
    first = next((i for i, cell in enumerate(filled) if looks_like_date(cell)), len(filled))
    readings = [readings_of(cell) for cell in filled[first:]]
    if len(readings) < 3 or (first == 0 and row.cells[0]) or not all(readings):
        return False
    for order in set.intersection(*(set(reading) for reading in readings)):
        steps = [(b[order].start - a[order].start).days for a, b in pairwise(readings)]
        if all(0 < step <= 366 for step in steps) or all(0 < -step <= 366 for step in steps):
            return True
    return False


def carry_years(cells: list[str]) -> list[str]:
    """Printed tables give the year on January's row only: `114 1`, `2`, `3`."""
    if not any(map(str.isdecimal, cells)):
        return cells
    year = ""
    carried = []
    for cell in cells:
        if opening := re.fullmatch(r"(\d{2,4})\s+\d{1,2}", cell):
            year = opening[1]
        carried.append(f"{year} {cell}" if year and cell.isdecimal() and int(cell) <= 12 else cell)
    return carried
