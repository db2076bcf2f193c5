"""Finding the header and the data among titles, stacked headers, totals and footnotes."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rate_cli.errors import InputError, first_few, nearest, quoted
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import is_total, looks_numeric, squeeze
from rate_cli.reading.formats.grid import Grid
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.vocabulary import header_keys, spellings
from rate_cli.units import plain

_HEADER_SEARCH_ROWS = 60
_NOTE_START = re.compile(
    r"[#*※]|\(?\d\)\s*\D|(?:notes?|sources?|remarks?|generated|exported|printed)\b"
    r"|註|注[:：]|備註|附註|說明|資料來源|製表|單位[:：]",
    re.IGNORECASE,
)
_UNITS = frozenset(["%", "‰", "percent", "years", "yyyymmdd", "twd", "ntd", "nt$", "usd", "元", "年", "歲", "件"])
_STATED_UNIT = re.compile(r"(單位|单位|units?) ?:.*|\([^()]*[%‰][^()]*\)$|每十?[千萬]人", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """Where each wanted column is. `first_data_row` indexes the grid's rows."""

    titles: list[str]
    positions: dict[str, int]
    line: int
    first_data_row: int
    groups: list[str]
    stated_units: str
    notices: list[Notice]

    def unit_text(self, index: int) -> str:
        """Where a column's unit may be said: its header, the heading over it, then a title's `單位：`."""
        return f"{self.titles[index]} {self.groups[index]} {self.stated_units}"

    @property
    def other_columns(self) -> list[int]:
        used = set(self.positions.values())
        return [i for i, title in enumerate(self.titles) if title and i not in used]


def known_headers(wanted: Sequence[str], options: ReadOptions) -> dict[str, str]:
    """The tool's name for each header. One that the user gives replaces the usual ones."""
    known = {word: name for name in wanted if name not in options.columns for word in spellings(name)}
    return known | {squeeze(title): name for name, title in options.columns.items() if name in wanted}


def stated_units(cells: Iterable[str]) -> str:
    return " ".join(dict.fromkeys(match[0] for cell in cells if (match := _STATED_UNIT.search(plain(cell)))))


def two_candidates(place: str, name: str, titles: Sequence[str], options: ReadOptions) -> InputError:
    listed = " and ".join(map(quoted, titles)) if len(titles) == 2 else first_few(map(quoted, titles))
    choose = f", or choose with {options.how_to_set('column', f'{name}=HEADER')}" if len(set(titles)) > 1 else ""
    return InputError(place, f"columns {listed} could each be {name}", f"Remove or rename one{choose}.")


def find_header(grid: Grid, required: Sequence[str], optional: Sequence[str], options: ReadOptions) -> Header:
    """The row that names the most wanted columns, alone or together with the row above it."""
    wanted = [*required, *optional]
    known = known_headers(wanted, options)
    index, titles, found = _best_row(grid.rows, known)
    line = grid.rows[index].line
    for name, columns in found.items():
        if len(columns) > 1:
            raise two_candidates(grid.place(line), name, [titles[i] for i in columns], options)
    for name in [*required, *(name for name in options.columns if name in optional)]:
        if name not in found:
            raise missing_column(grid.place(line), name, titles, options)
    start = index + 1
    while start < len(grid.rows) and _continues_header(grid.rows[start], grid.rows[index], known):
        units = grid.rows[start]
        titles = [_with_unit(title, units.cell(i)) for i, title in enumerate(titles)]
        start += 1
    above = [cell for row in grid.rows[:index] for cell in row.cells]
    wording = "{place}: {cell} stands above the table, and is not read. Make it a column."
    notices = [
        Notice("value_above_table", wording, place=grid.place(row.line), cell=quoted(row.cells[0]))
        for row in grid.rows[:index]
        if row.cell(1) and known.get(squeeze(row.cells[0]), "") in set(wanted) - found.keys()
    ]
    return Header(
        titles,
        {name: columns[0] for name, columns in found.items()},
        line,
        start,
        _groups(grid.rows[index - 1] if index else None, len(titles)),
        stated_units(above),
        [*grid.notices, *notices],
    )


def _best_row(rows: list[Row], known: dict[str, str]) -> tuple[int, list[str], dict[str, list[int]]]:
    """The header's index, its titles, and the columns that match each name. A tie goes to the fuller row."""
    best_index, best_titles = 0, rows[0].cells
    best_found: dict[str, list[int]] = {}
    for index, row in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        titles, found = _match_row(row, rows[index - 1] if index else None, known)
        numeric = sum(map(looks_numeric, row.cells))
        if numeric and len(found) <= numeric:
            if len(best_found) > 1:
                break
            continue  # A record, or a title such as `issue year, 2021`.
        if found and (len(found), sum(map(bool, titles))) > (len(best_found), sum(map(bool, best_titles))):
            best_index, best_titles, best_found = index, titles, found
    return best_index, best_titles, best_found


def _groups(above: Row | None, width: int) -> list[str]:
    """The heading over each column. A merged cell spans the columns to its right; a lone first cell is a title."""
    if above is None or not any(above.cells[1:]):
        return [""] * width
    groups = [""]
    for index in range(width):
        groups.append(above.cell(index) or groups[-1])
    return groups[1:]


def _match_row(row: Row, above: Row | None, known: dict[str, str]) -> tuple[list[str], dict[str, list[int]]]:
    titles = list(row.cells)
    found: dict[str, list[int]] = {}
    for index, (cell, group) in enumerate(zip(row.cells, _groups(above, len(row.cells)), strict=True)):
        upper = above.cell(index) if above and group else ""
        joined = [f"{group} {cell}", f"{cell} {group}"] if cell and group else []
        for title in [*joined, cell] if cell else [upper]:
            keys = header_keys(title, halves=title not in joined)
            if name := next((known[key] for key in keys if key in known), None):
                found.setdefault(name, []).append(index)
                titles[index] = title
                break
    return titles, found


def _is_unit(cell: str) -> bool:
    return squeeze(cell).strip("()[]") in _UNITS


def _with_unit(title: str, cell: str) -> str:
    """After a digit the unit goes in brackets, since `TSO 90 %` would name a table."""
    if not _is_unit(cell):
        return title
    return f"{title} ({cell.strip('()')})" if title[-1:].isdigit() else f"{title} {cell}"


def is_row_of_units(cells: Sequence[str]) -> bool:
    return all(_is_unit(cell) or not squeeze(cell) for cell in cells)


def _continues_header(row: Row, header: Row, known: dict[str, str]) -> bool:
    """A row of units, the header again in another language, or the lower half of merged headers."""
    filled = [cell for cell in row.cells if cell]
    if any(looks_numeric(cell) for cell in filled):
        return False
    if any(cell == header.cell(i) and squeeze(cell) in known for i, cell in enumerate(row.cells)):
        return True
    named = sum(_is_unit(cell) or any(key in known for key in header_keys(cell)) for cell in filled)
    return named * 2 >= len(filled) or is_row_of_units(filled)


def missing_column(place: str, name: str, titles: list[str], options: ReadOptions) -> InputError:
    present = [title for title in titles if title]
    sought = options.columns.get(name, name)
    header = nearest(sought, present) or "HEADER"
    return InputError(
        place,
        f"there is no column {quoted(sought)} among {first_few(map(quoted, present), 12)}",
        f"Add it, or name yours with {options.how_to_set('column', f'{name}={header}')}.",
    )


def starts_a_note(cell: str) -> bool:
    return bool(_NOTE_START.match(cell))


def is_note(cells: Sequence[str]) -> bool:
    """A footnote, as opposed to a record that was cut short."""
    filled = [cell for cell in cells if cell]
    if not filled or any(looks_numeric(cell) for cell in filled[1:]):
        return False
    sentence = len(filled) == 1 and (len(filled[0].split()) > 3 or filled[0].endswith(("。", ":", "：")))
    return starts_a_note(filled[0]) or sentence


def is_not_a_record(cells: list[str], header_cells: list[str]) -> bool:
    return cells == header_cells or is_total(cells) or is_note(cells)


def refuse_overflow(grid: Grid, row: Row, width: int) -> None:
    """More cells than the header has: an unquoted `1,000` has shifted every column after it."""
    if grid.delimiter and any(cell.strip() for cell in row.cells[width:]):
        raise InputError(
            grid.place(row.line),
            f"the row has {len(row.cells)} cells and the header has {width}",
            f"Put quotation marks around any value that holds {grid.delimiter!r}.",
        )


def data_rows(grid: Grid, header: Header) -> tuple[list[Row], list[Notice]]:
    """The records under a header, and a notice for each line that was passed over."""
    header_cells = next(row.cells for row in grid.rows if row.line == header.line)
    records, notices = [], list(header.notices)
    for row in grid.rows[header.first_data_row :]:
        if not is_not_a_record(row.cells, header_cells):
            refuse_overflow(grid, row, len(header_cells))
            records.append(row)
        elif not row.cells[0].startswith("#"):
            text = quoted(" ".join(filter(None, row.cells)))
            wording = "{place}: passed over {text}, which is not a record."
            notices.append(Notice("row_passed_over", wording, place=grid.place(row.line), text=text))
    if not records:
        raise InputError(grid.place(header.line), "no rows follow the header", "Add the data under it.")
    return records, notices
