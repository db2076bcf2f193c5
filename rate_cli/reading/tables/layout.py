"""Finding the header and the data among titles, stacked headers, totals and footnotes."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from rate_cli.errors import InputError, first_few, nearest, quoted
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import holds_a_figure, is_total, looks_numeric, squeeze
from rate_cli.reading.formats.grid import Grid
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.options import NONE, ReadOptions
from rate_cli.reading.tables.stated_units import Labels
from rate_cli.reading.tables.unit_words import is_unit, is_unit_line, period_named, states_a_unit
from rate_cli.reading.tables.vocabulary import HEADERS, header_keys, spellings

_HEADER_SEARCH_ROWS = 60
_RECORDS_COMPARED = 20
_POSITION = re.compile(r"#\d{1,5}")
_NOTE_START = re.compile(
    r"[#*※]|\(?\d\)\s*\D|(?:notes?|sources?|remarks?|generated|exported|printed)\b"
    r"|註|注[:：]|備註|附註|說明|資料來源|製表|單位[:：]",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    """Where each wanted column is. `first_data_row` indexes the grid's rows."""

    titles: list[str]
    positions: dict[str, int]
    line: int
    first_data_row: int
    groups: list[str]
    lines_above: Sequence[str]
    notices: list[Notice]
    below: Mapping[int, str] = field(default_factory=dict)
    """What further rows of the header say of a column, as in a second language."""
    notes: Sequence[str] = ()
    """The text of the footnotes."""
    values_above: Sequence[str] = ()
    """The values of the last columns, which the file states once, above the header, for every row."""

    def labels(self, index: int) -> Labels:
        own = f"{self.titles[index]} {self.below.get(index, '')}".strip()
        others = self.titles[:index] + self.titles[index + 1 :]
        return Labels(own, self.groups[index], self.lines_above, others, self.notes)

    @property
    def other_columns(self) -> list[int]:
        used = set(self.positions.values())
        return [i for i, title in enumerate(self.titles) if title and i not in used]


def known_headers(wanted: Sequence[str], options: ReadOptions) -> dict[str, str]:
    """The tool's name for each header. One that the user gives replaces the usual ones, and a position is no header."""
    options.heeded.update(wanted)
    usual = (name for name in wanted if name not in options.columns and name not in options.lacks)
    unread = {key for header in options.unread for key in header_keys(header)}
    known = {word: name for name in usual for word in spellings(name) if word not in unread}
    given = {name: title for name, title in options.columns.items() if not _POSITION.fullmatch(title)}
    return known | {squeeze(title): name for name, title in given.items() if name in wanted}


def placed_columns(grid: Grid, wanted: Sequence[str], options: ReadOptions) -> dict[str, int]:
    """The index of each column that the user names like `#1`. A column that is headed so comes first."""
    rows, placed = grid.rows[:_HEADER_SEARCH_ROWS], dict[str, int]()
    for name, title in options.columns.items():
        if name in wanted and _POSITION.fullmatch(title):
            index = next((row.cells.index(title) for row in rows if title in row.cells), int(title[1:]) - 1)
            if not 0 <= index < (width := max(len(row.cells) for row in rows)):
                refuse_space_aligned(grid)
                raise InputError(grid.name, f"there is no column {title} for {name}", f"Choose from #1 to #{width}.")
            if other := next((other for other in placed if placed[other] == index), None):
                raise InputError(grid.name, f"column {title} is named as {other} and as {name}", "Give each its own.")
            placed[name] = index
    return placed


def row_over_records(grid: Grid, columns: Collection[int]) -> int:
    """The header's index, where none of its words is known: the records start where these columns repeat a shape."""

    def shape(row: Row) -> list[bool] | None:
        is_full = all(map(row.cell, columns)) and any(map(looks_numeric, row.cells))
        return [any(map(str.isdigit, row.cell(index))) for index in columns] if is_full else None

    shapes = list(map(shape, grid.rows[: _HEADER_SEARCH_ROWS + 1]))
    first = next((i for i, own in enumerate(shapes) if own and shapes[i + 1 : i + 2] in ([own], [])), 0)
    index = first - 1
    while index > 0 and is_row_of_units(grid.rows[index].cells):
        index -= 1
    figures = [(i, cell) for i, cell in enumerate(grid.rows[index].cells) if looks_numeric(cell)]
    if index < 0 or any(i in columns or not cell.isdecimal() for i, cell in figures):
        raise InputError(grid.name, "no header row was found", "Put a row of headers above the first record.")
    return index


def refuse_space_aligned(grid: Grid) -> None:
    """Spaces are not taken to part columns, since an empty cell would shift the figures after it."""
    rows = grid.rows[: 2 * _HEADER_SEARCH_ROWS]
    spaced = [row for row in rows if is_spaced_record(row.cells)]
    if len(spaced) * 2 >= len(rows):
        raise InputError(
            grid.place(spaced[0].line),
            "its columns are parted by spaces, which are not read as separators",
            "Put a comma or a tab between the columns. In Excel, use Data > Text to Columns, and save it as CSV.",
        )


def two_candidates(place: str, name: str, titles: Sequence[str], options: ReadOptions) -> InputError:
    listed = " and ".join(map(quoted, titles)) if len(titles) == 2 else first_few(map(quoted, titles))
    can_choose = len(set(titles)) > 1 and name not in (options.shared or ())
    choose = f", or choose with {options.how_to_set('column', f'{name}=HEADER')}" if can_choose else ""
    return InputError(place, f"columns {listed} could each be {name}", f"Remove or rename one{choose}.")


def find_header(
    grid: Grid,
    required: Sequence[str],
    optional: Sequence[str],
    options: ReadOptions,
    twins: Sequence[str] = (),
    numbers_across: bool = False,
    *,
    takes_values_above: bool = False,
) -> Header:
    """The row that names the most wanted columns, alone or together with the row above it.

    A name in `twins` may have a second column, called `NAME 2`. The caller checks that the two agree.
    With `numbers_across`, the other columns may be headed by numbers.
    A wanted name and its value may stand above the header, in place of a column. That is refused, unless the caller
    `takes_values_above`.
    """
    wanted = [*required, *optional]
    known = known_headers(wanted, options)
    index, titles, found = _best_row(grid.rows, known, numbers_across)
    if len(found) < min(len(wanted), 2):
        refuse_space_aligned(grid)
    if placed := placed_columns(grid, wanted, options):
        index = index if found else row_over_records(grid, placed.values())
        titles = list(titles if found else grid.rows[index].cells)
        titles += [""] * (max(placed.values()) + 1 - len(titles))
        others = {name: [i for i in columns if i not in placed.values()] for name, columns in found.items()}
        found = {name: columns for name, columns in others.items() if columns}
        for name, column in placed.items():
            found[name], titles[column] = [column], titles[column] or options.columns[name]
    if numbers_across and index and any(grid.rows[index - 1].cells[1:]):
        above = grid.rows[index - 1].cells
        titles = [title or upper for title, upper in zip_longest(titles, above, fillvalue="")]
    line = grid.rows[index].line
    found |= {f"{name} 2": [found[name].pop()] for name in twins if len(found.get(name, ())) == 2}
    for name, columns in found.items():
        if len(columns) > 1:
            raise two_candidates(grid.place(line), name, [titles[i] for i in columns], options)
    for name in [*required, *(name for name in options.columns if name in optional)]:
        if name not in found:
            raise missing_column(grid.place(line), name, titles, options)
    start = index + 1
    below: dict[int, str] = {}
    while start < len(grid.rows) and _continues_header(grid.rows[start], grid.rows[index], known):
        units = grid.rows[start]
        titles = [_with_unit(title, units.cell(i)) for i, title in enumerate(titles)]
        below |= {i: f"{below.get(i, '')} {cell}" for i, cell in enumerate(units.cells) if cell and not is_unit(cell)}
        start += 1
    groups = _groups(grid.rows[index - 1] if index else None, len(titles))
    positions = {name: columns[0] for name, columns in found.items()}
    records = [row for row in grid.rows[start : start + _RECORDS_COMPARED] if not is_not_a_record(row.cells, [])]
    for row in grid.rows[:index]:
        if _could_be_a_record(row, list(positions.values()), records):
            raise record_above_header(grid.place(row.line))
    lines_above = [
        *title_lines(grid.rows[:index], groups),
        grid.sheet,
        *unit_columns_of(titles, grid.rows[start : start + 2000]),
    ]
    header = Header(titles, positions, line, start, groups, lines_above, [*grid.notices], below)
    absent = {word: name for word, name in known.items() if name not in found}
    for row in grid.rows[:index]:
        header = _with_values_of(row, header, absent, grid, options, takes_values_above)
    return header


def record_above_header(place: str) -> InputError:
    fix = "If it is a record, move it below the header. If it is not, remove it."
    return InputError(place, "this row looks like a record, but stands above the header", fix)


def _with_values_of(
    row: Row, header: Header, absent: Mapping[str, str], grid: Grid, options: ReadOptions, is_allowed: bool
) -> Header:
    """Return the header with a further column for each pair such as `issue year, 2021` in a row above it."""
    if not (row.cell(1) and squeeze(row.cells[0]) in absent):
        return header
    filled = list(filter(None, row.cells))
    for label, value in zip_longest(filled[::2], filled[1::2], fillvalue=""):
        name = absent.get(squeeze(label))
        if not (is_allowed and value) or name in header.positions or looks_numeric(label):
            unread = options.how_to_set("column", f"{NONE}={row.cells[0]}")
            raise InputError(
                grid.place(row.line),
                f"{quoted(row.cells[0])} stands above the table, and is not one of its columns",
                f"Make it a column, with a value on each row. If it does not describe them, say so with {unread}.",
            )
        if name:
            header = replace(
                header,
                titles=[*header.titles, label],
                positions=header.positions | {name: len(header.titles)},
                groups=[*header.groups, ""],
                values_above=[*header.values_above, value],
            )
    return header


def title_lines(rows: Sequence[Row], groups: Sequence[str] = ()) -> list[str]:
    """The text above a table, but for the headings that speak of some columns alone."""
    lines = []
    for row in rows:
        filled = list(dict.fromkeys(filter(None, row.cells)))
        # A label and its value may stand in two cells.
        joined = re.sub(r"(?i)(?<![^\t])([單单]位|units?) ?[:：]?\t", r"\1:", "\t".join(filled)).split("\t")
        lines += [line for line in joined if line not in groups or is_unit_line(line)]
    return lines


def unit_lines(rows: Sequence[Row]) -> list[str]:
    """Return the lines of these notes that state a unit."""
    return list(filter(states_a_unit, title_lines([row for row in rows if not is_total(row.cells)])))


def units_below(grid: Grid, notes: Sequence[Row], records: range, above: Sequence[str]) -> list[str]:
    """Return the units that the notes under a header state. They count as a title's do.

    `records` spans the lines of the records. A unit among them is refused, unless it repeats one that stands above or
    below them all. It could be for the rows before it, or for those after it.
    """
    outside = unit_lines([row for row in notes if row.line not in records])
    for row in (row for row in notes if row.line in records):
        if new := [line for line in unit_lines([row]) if line not in (*above, *outside)]:
            raise InputError(
                grid.place(row.line),
                f"{quoted(new[0])} states a unit between two records, so the rows that it is for cannot be told",
                "Write all the rows in one unit, and state it once, above the header.",
            )
    return outside


def unit_columns_of(titles: Sequence[str], records: Sequence[Row]) -> list[str]:
    """A column such as 保額單位, as the 單位 line that it amounts to. Several units in one are then refused."""
    lines = []
    for index, title in enumerate(titles):
        if match := re.fullmatch(r"(.*?)[ _]?(?:[單单]位|units?)", title, re.IGNORECASE):
            cells = dict.fromkeys(filter(None, (row.cell(index) for row in records)))
            if cells and all(is_unit(cell) or period_named(cell.casefold()) for cell in cells):
                lines.append(f"{match[1]}單位:{'、'.join(cells)}")
    return lines


def _could_be_a_record(row: Row, used: Sequence[int], records: Sequence[Row]) -> bool:
    """Return whether a row fills the used columns as the records do, with figures where they have them."""
    filled = [index for index in used if row.cell(index)]
    always = {index for index in used if all(record.cell(index) for record in records)}
    if not records or not always <= set(filled) or row.cells[0].startswith("#") or sum(map(bool, row.cells)) < 2:
        return False
    # A title may be a label and a date, so dates alone make a record only of three cells or more.
    has_figures = any(looks_numeric(row.cell(i)) for i in filled) or (len(filled) > 2 and holds_a_figure(row.cells))
    return has_figures and any(
        all(holds_a_figure([row.cell(i)]) == holds_a_figure([record.cell(i)]) for i in filled if record.cell(i))
        for record in records
    )


def _best_row(
    rows: list[Row], known: dict[str, str], numbers_across: bool
) -> tuple[int, list[str], dict[str, list[int]]]:
    """The header's index, its titles, and the columns that match each name. A tie goes to the fuller row."""
    best_index, best_titles = 0, rows[0].cells
    best_found: dict[str, list[int]] = {}
    for index, row in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        titles, found = _match_row(row, rows[index - 1] if index else None, known)
        numeric = sum(map(looks_numeric, row.cells))
        if numeric and len(found) <= numeric and not (numbers_across and found):
            if len(best_found) > 1:
                break
            continue  # A record, or a title such as `issue year, 2021`.
        # Keys that are merged down a stacked header stand in each of its rows, and the lowest names the others.
        is_lower_half = numbers_across and index == best_index + 1 and found.keys() == best_found.keys()
        is_fuller = (len(found), sum(map(bool, titles))) > (len(best_found), sum(map(bool, best_titles)))
        if found and (is_fuller or is_lower_half):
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


def _with_unit(title: str, cell: str) -> str:
    """After a digit the unit goes in brackets, since `TSO 90 %` would name a table."""
    if not is_unit(cell):
        return title
    return f"{title} ({cell.strip('()')})" if title[-1:].isdigit() else f"{title} {cell}"


def is_row_of_units(cells: Sequence[str]) -> bool:
    return all(is_unit(cell) or not squeeze(cell) for cell in cells)


def _continues_header(row: Row, header: Row, known: dict[str, str]) -> bool:
    """A row of units, the header again in another language, or the lower half of merged headers."""
    filled = [cell for cell in row.cells if cell]
    if any(looks_numeric(cell) for cell in filled):
        return False
    if any(cell == header.cell(i) and squeeze(cell) in known for i, cell in enumerate(row.cells)):
        return True
    named = sum(is_unit(cell) or any(key in known for key in header_keys(cell)) for cell in filled)
    return named * 2 >= len(filled) or is_row_of_units(filled)


def missing_column(place: str, names: str | Sequence[str], titles: list[str], options: ReadOptions) -> InputError:
    """Of several `names`, any one would do. A header is offered only if it is like that column's and no other's."""
    names = [names] if isinstance(names, str) else list(names)
    present = [title for title in titles if title]
    words = {word: name for name in HEADERS for word in spellings(name)}
    words |= {word: name for name in names for word in (squeeze(options.columns.get(name, name)), *spellings(name))}
    likest = {title: words.get(nearest(squeeze(title), words) or "") for title in present}
    name, header = next(((name, title) for title, name in likest.items() if name in names), (names[0], "HEADER"))
    cause = f"there is no column {quoted(options.columns.get(name, name))} among {first_few(map(quoted, present), 12)}"
    if len(names) > 1 and header == "HEADER":
        cause = f"none of {', '.join(names)} is among {first_few(map(quoted, present), 12)}"
    if header == "HEADER" and present and titles[0] == "" and len(names) == 1:
        cause += ", and column #1 has no header"
    if name in (options.shared or ()):
        return InputError(place, cause, f"Add it, or head yours {name}.")
    return InputError(place, cause, f"Add it, or name yours with {options.how_to_set('column', f'{name}={header}')}.")


def is_spaced_record(cells: Sequence[str]) -> bool:
    """Return whether a row is one cell that holds mostly figures, with spaces between them."""
    filled = [cell for cell in cells if cell]
    words = filled[0].split() if len(filled) == 1 else []
    figures = [word for word in words if any(map(str.isdigit, word))]
    return len(figures) > 1 and len(figures) * 2 >= len(words) and any(map(looks_numeric, figures))


def starts_a_note(cell: str) -> bool:
    return bool(_NOTE_START.match(cell))


def is_note(cells: Sequence[str]) -> bool:
    """A footnote, as opposed to a record that was cut short or was pasted into one cell."""
    filled = [cell for cell in cells if cell]
    if not filled or any(looks_numeric(cell) for cell in filled[1:]):
        return False
    if starts_a_note(filled[0]):
        return True
    if len(filled) > 2 or looks_numeric(filled[0]):
        return False
    first, *others = title_lines([Row(0, filled)])
    is_sentence = len(first.split()) > 3 or first.endswith(("。", ":", "："))
    is_record = first[:1].isdigit() and is_spaced_record([first])
    return not others and (states_a_unit(first) or (len(filled) == 1 and is_sentence and not is_record))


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


def data_rows(grid: Grid, header: Header) -> tuple[list[Row], Header]:
    """Return the records under a header, and the header with what the other rows say.

    It gains the units that they state, and a notice for each that is passed over.
    """
    header_cells = next(row.cells for row in grid.rows if row.line == header.line)
    records, others, notices = [], [], list(header.notices)
    width = len(header.titles) - len(header.values_above)
    for row in grid.rows[header.first_data_row :]:
        if not is_not_a_record(row.cells, header_cells):
            refuse_overflow(grid, row, len(header_cells))
            if header.values_above:
                row = Row(row.line, [*map(row.cell, range(width)), *header.values_above])
            records.append(row)
            continue
        if row.cells != header_cells:
            others.append(row)
        if not (row.cells[0].startswith("#") or (row.cells != header_cells and unit_lines([row]))):
            text = quoted(" ".join(filter(None, row.cells)))
            notices.append(Notice("row_passed_over", place=grid.place(row.line), text=text))
    if not records:
        raise InputError(grid.place(header.line), "no rows follow the header", "Add the data under it.")
    units = units_below(grid, others, range(records[0].line, records[-1].line), header.lines_above)
    notes = title_lines([row for row in others if not is_total(row.cells)])
    return records, replace(header, lines_above=[*header.lines_above, *units], notes=notes, notices=notices)
