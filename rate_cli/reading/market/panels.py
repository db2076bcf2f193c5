"""A sheet as the tables that it holds: several side by side, or years down and months across."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from rate_cli.reading.formats.cell_text import is_total, looks_numeric, squeeze
from rate_cli.reading.formats.grid import Grid
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.market.column_notes import SEARCH_ROWS, is_date_header, is_summary
from rate_cli.reading.tables.dates import YEAR, looks_like_date, month_of, not_a_date, readings_of
from rate_cli.reading.tables.layout import is_note, refuse_overflow, unit_lines

_SAMPLE_CELLS = 30
_OTHER_DATE = re.compile(
    r"matur|issue|settle|updat|publi|releas|realtime|^label$|到期|[發发]行|更新|公[布佈]", re.IGNORECASE
)
_QUARTER = re.compile(r"q([1-4])|([1-4])q|第?([1-4一二三四])季度?")


@dataclass(frozen=True)
class Panel:
    """One table with one column of dates. `offset` counts the columns before it; `titles` stand over the sheet."""

    grid: Grid
    offset: int = 0
    titles: tuple[str, ...] = ()
    units_below: tuple[str, ...] = ()


def panels_of(grid: Grid) -> list[Panel]:
    if not (panels := _months_across(grid) or _side_by_side(grid)):
        return [Panel(grid)]
    footnotes = list(takewhile(lambda row: is_note(row.cells), reversed(grid.rows)))
    return [replace(panel, units_below=tuple(unit_lines(footnotes))) for panel in panels]


def _side_by_side(grid: Grid) -> list[Panel]:
    """Terminals give each series its own dates, and the lists differ in length and in holidays."""
    start, dates, values = _survey(grid)
    firsts = [index for index in sorted(dates) if index - 1 not in dates]
    if len(firsts) < 2 or not values:
        return []
    if min(values) < firsts[0] and max(values) < firsts[-1]:
        edges = [0, *(index + 1 for index in sorted(dates) if index + 1 not in dates)]  # Dates follow their values.
    else:
        edges = [0, *firsts[1:], grid.width]
    spans = [(left, right) for left, right in pairwise(edges) if not values.isdisjoint(range(left, right))]
    if len(spans) == 1 and spans[0][0] == 0:
        return []
    rows: list[list[Row]] = [[] for _ in spans]
    for row in grid.rows:
        total = is_total(row.cells)
        for kept, (left, right) in zip(rows, spans, strict=True):
            if left >= len(row.cells):
                break
            if any(cells := row.cells[left:right]) and not (total and left and not cells[0]):
                kept.append(Row(row.line, cells))
    titles = tuple(row.cells[0] for row in grid.rows[:start] if not any(row.cells[1:]))
    return [Panel(replace(grid, rows=kept), left, titles) for kept, (left, _) in zip(rows, spans, strict=True)]


def _survey(grid: Grid) -> tuple[int, set[int], set[int]]:
    """The first row of data, the columns that date observations, and the columns of figures."""
    headers: dict[int, str] = {}
    named: set[int] = set()
    for start, row in enumerate(grid.rows[:SEARCH_ROWS]):  # noqa: B007
        filled = [(index, cell) for index, cell in enumerate(row.cells) if cell]
        numeric = {index for index, cell in filled if looks_numeric(cell)}
        if numeric and any((i in named or i not in numeric or _is_day(c)) and looks_like_date(c) for i, c in filled):
            break
        headers.update(filled)
        named.update(index for index, cell in filled if is_date_header(cell))
    else:
        return 0, set(), set()
    samples: dict[int, list[str]] = defaultdict(list)
    full = 0  # The columns before this one have their samples.
    for row in grid.rows[start:]:
        if len(row.cells) > full:
            for index, cell in enumerate(row.cells):
                if cell and len(samples[index]) < _SAMPLE_CELLS and any(map(str.isdigit, cell)):
                    samples[index].append(cell)
            while len(samples.get(full, ())) == _SAMPLE_CELLS:
                full += 1
            if full == grid.width:
                break
    dates: set[int] = set()
    values: set[int] = set()
    first_header = None
    for index, cells in sorted(samples.items()):
        header = headers.get(index, "")
        maybe = index in named or not header or re.search("date|日期", header.casefold())
        days = [
            cell
            for cell in cells
            if (index in named or (maybe and _is_day(cell)) or not looks_numeric(cell)) and looks_like_date(cell)
        ]
        if len(days) * 2 <= len(cells):
            if index not in named and any(map(looks_numeric, cells)):
                values.add(index)
        elif not _OTHER_DATE.search(header) and (first_header in (None, header) or len(set(days)) * 2 > len(days)):
            first_header = header if first_header is None else first_header
            dates.add(index)
    return start, dates, values


def _is_day(cell: str) -> bool:
    """A whole number that may be a day: an Excel serial, 1130628 or 20240628."""
    return cell.isdecimal() and len(cell) in (5, 7, 8)


def _months_across(grid: Grid) -> list[Panel]:
    """Each such table, rewritten with a row for each month. A new title starts a new table."""
    if not any(map(_parts_of_year, grid.rows[:SEARCH_ROWS])):
        return []
    tables: list[list[Row]] = []
    titles: list[Row] = []
    top: tuple[str, ...] = ()
    parts: dict[int, str] = {}
    header = Row(0, [])
    for row in grid.rows:
        if found := _parts_of_year(row):
            parts, header = found, row
            top = top if tables else tuple(title.cells[0] for title in titles)
            if titles or not tables:
                tables.append([*titles, Row(row.line, ["date", *row.cells[1 : min(parts)], "value"])])
            titles = []
        elif not any(looks_numeric(row.cell(index)) for index in parts):
            if not _year_in(row.cell(0)):
                titles.append(Row(row.line, [" ".join(filter(None, row.cells))]))
        elif spots := [(i, year) for i, cell in enumerate(row.cells[: min(parts)]) if (year := _year_in(cell))]:
            refuse_overflow(grid, row, len(header.cells))
            year_column, year = spots[0]
            names = [cell for index, cell in enumerate(row.cells[: min(parts)]) if index != year_column]
            names = ["" if _year_in(name) else name for name in names]
            tables[-1] += [Row(row.line, [f"{year}{part}", *names, row.cell(i)]) for i, part in parts.items()]
            titles = []
        elif len(tables[0]) < 2 or tables[0][-1].line == header.line:
            return []  # Days run down the side, so the months across are tenors.
        elif not is_summary(row.cells, row.cell(0)):
            raise not_a_date(grid.place(row.line), row.cell(0))
    return [Panel(replace(grid, rows=rows), n * len(header.cells), top) for n, rows in enumerate(tables)]


def _year_in(cell: str) -> int | None:
    return next((period.start.year for period in readings_of(cell).values() if period.span == YEAR), None)


def _parts_of_year(row: Row) -> dict[int, str]:
    """Where a header has all twelve months or all four quarters: each one's column, and its ending in a date."""
    if not any(row.cells[4:]) or looks_like_date(row.cells[0]):
        return {}
    months = {index: month for index, cell in enumerate(row.cells) if index and (month := month_of(cell))}
    if sorted(months.values()) == list(range(1, 13)):
        return {index: f"-{month:02d}" for index, month in months.items()}
    quarters = [index for index, cell in enumerate(row.cells) if index and _QUARTER.fullmatch(squeeze(cell))]
    digits = "".join(re.sub("[^1-4一二三四]", "", squeeze(row.cells[index])) for index in quarters)
    return {index: f"Q{n}" for n, index in enumerate(quarters, 1)} if digits in ("1234", "一二三四") else {}
