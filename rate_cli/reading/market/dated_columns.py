"""Market and price files as columns of dated values, whichever way round they are laid out."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, islice, pairwise
from operator import not_
from typing import NamedTuple

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import Typed, looks_numeric, squeeze
from rate_cli.reading.formats.grid import Grid
from rate_cli.reading.formats.rows import Row, column_of
from rate_cli.reading.market.column_notes import SEARCH_ROWS, ColumnNotes, is_date_header, is_summary
from rate_cli.reading.market.panels import Panel
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables import numbers
from rate_cli.reading.tables.dates import (
    Period,
    clear_period,
    judge_date_order,
    looks_like_date,
    month_of,
    not_a_date,
    readings_of,
)
from rate_cli.reading.tables.layout import (
    is_note,
    placed_columns,
    refuse_overflow,
    refuse_space_aligned,
    title_lines,
    units_below,
)
from rate_cli.reading.tables.numbers import Number, is_missing, is_no_quote
from rate_cli.reading.tables.vocabulary import header_keys

_LONGEST_QUOTED = 60
_QUARTER_HEADERS = ("quarter", "季", "季度")
_DATE_PARTS = (("year", "年", "年度"), ("month", "月", "月份", "period", *_QUARTER_HEADERS), ("day", "日"))
_WHOLE_YEAR = ("m13", "q05", "s03", "a01", "annual", "全年")  # The codes are the US Bureau of Labor Statistics'.
_HALF_YEARS = {"h1": 6, "s01": 6, "上半年": 6, "h2": 12, "s02": 12, "下半年": 12}  # Each is dated by its last month.
_CURVE_HEADER = re.compile(r"curve(name|type)?|曲[線线](名[稱称]|[類类]型)?|[債债]券[類类][型別别]|種類")
_NAME_HEADER = re.compile(rf"key|series(id)?|item|name|ticker|名[稱称]|{_CURVE_HEADER.pattern}")
_TENOR_HEADER = re.compile(r"tenor|maturity|term|期限|年期|天期|標準期限(說明)?|标准期限(说明)?")
_VALUE_HEADER = re.compile(r"(?:obs|item)?value|yield|(?:spot|zero)?rate|即期利率|殖利率|收益率|利率|數值")


class Observations(NamedTuple):
    """The cells of a column that are not marked missing. `distinct` has each of their numbers once."""

    lines: list[int]
    periods: list[Period]
    numbers: list[Number]
    distinct: list[Number]


@dataclass(frozen=True, eq=False)
class DatedColumn:
    """One series as a file holds it. `labels` runs from the outermost header to the one that names it.

    `group` has the header and the value by which its rows differ from those of other curves.
    `lines` and `periods` have an entry for each of the `cells`.
    """

    sheet: "DatedSheet"
    number: int
    labels: tuple[str, ...]
    lines: list[int]
    periods: list[Period]
    cells: list[str]
    group: tuple[tuple[str, str], ...] = ()

    @property
    def file(self) -> str:
        return self.sheet.file

    @property
    def name(self) -> str:
        return " ".join((*(value for _, value in self.group), *self.labels[-1:]))

    @property
    def title(self) -> str:
        """A name that no other column of the file has."""
        repeated = self.sheet.name_counts[self.sheet.grid.sheet, self.name] > 1
        return f"{self.position} {self.name}".strip() if repeated or not self.name else self.sheet.prefix + self.name

    @property
    def position(self) -> str:
        return f"{self.sheet.prefix}#{self.number}"

    @property
    def handle(self) -> str:
        """What to write after FILE: for this column."""
        can_be_typed = len(self.title) <= _LONGEST_QUOTED and not re.search(r'["$\n]', self.title)
        return self.title if can_be_typed else self.position

    def binding(self, series: str) -> str:
        return f'--series {series}="{self.file}:{self.handle}"'

    @cached_property
    def observed(self) -> Observations:
        sheet = self.sheet
        texts = self.cells if sheet.grid.delimiter else [cell for cell in self.cells if type(cell) is not Typed]
        written = dict.fromkeys(texts)
        mark = numbers.judge_decimal_mark([*written, *sheet.sample], sheet.grid.delimiter, self.file, sheet.options)
        read = {cell: self._number(cell, mark) for cell in written}
        parsed = [self._number(cell, mark) if type(cell) is Typed else read[cell] for cell in self.cells]
        distinct = dict.fromkeys(filter(None, read.values() if len(texts) == len(parsed) else parsed))
        lines, periods = list(compress(self.lines, parsed)), list(compress(self.periods, parsed))
        return Observations(lines, periods, list(filter(None, parsed)), list(distinct))

    def _number(self, cell: str, mark: str) -> Number | None:
        try:
            return numbers.parse_cell(cell, mark)
        except ValueError:
            if is_no_quote(cell):
                return None
            place = self.sheet.grid.place(self.lines[self.cells.index(cell)])
            raise numbers.not_a_number(f"{place}, column {self.title}", cell) from None

    @property
    def values(self) -> Iterator[tuple[int, Period, Number]]:
        return zip(*self.observed[:3], strict=True)


class DatedSheet:
    """The dated columns of one table. `context` is its title text, and `headers` its squeezed header cells.

    `header_lines` and `data_lines` account for its rows, whether or not a column takes them.
    `blank_columns` have a header and no figure. `units_below` are the footnotes that state a unit.
    """

    def __init__(self, panel: Panel, options: ReadOptions, file: str) -> None:
        self.options = options
        self.file = file
        self._offset = panel.offset
        self.grid = _with_date_parts_joined(panel.grid)
        self.notices = list(panel.grid.notices)
        self.header_lines: set[int] = set()
        self.data_lines: set[int] = set()
        self.context = " ".join(panel.titles)
        self.name = ""
        self.headers: set[str] = set()
        self.blank_columns: list[DatedColumn] = []
        across = next((i for i, row in enumerate(self.grid.rows[:SEARCH_ROWS]) if _dates_across(row)), None)
        self.columns = self._dates_down() if across is None else self._transposed(across)
        self.units_below = [*panel.units_below, *self._units_in_notes()]
        # The columns hold the cells now. Keeping the rows too would slow the reading of every later file.
        self.grid = replace(self.grid, rows=[])
        self.names = {column.name for column in self.columns}
        self.place_among(self.columns, Counter((self.grid.sheet, column.name) for column in self.columns), "")

    def _units_in_notes(self) -> list[str]:
        rows, data = self.grid.rows, self.data_lines
        if not data or rows[-len(data)].line == (first := min(data)):
            return []
        notes = [row for row in rows if row.line > first and row.line not in data and is_note(row.cells)]
        above = title_lines([row for row in rows[:SEARCH_ROWS] if row.line < first])
        return units_below(self.grid, notes, range(first, max(data)), above)

    def place_among(self, neighbours: list[DatedColumn], names: Counter[tuple[str, str]], prefix: str) -> None:
        """Take note of all the file's columns. `prefix` names the sheet, where there are several."""
        self.neighbours, self.name_counts, self.prefix = neighbours, names, prefix

    @cached_property
    def sample(self) -> list[str]:
        """One number of each shape, from which to judge the decimal mark."""
        cells = (cell for column in self.columns for cell in column.cells[:: len(column.cells) // 50 + 1])
        written = (cell for cell in cells if not isinstance(cell, Typed) and looks_numeric(cell))
        return list({re.sub(r"(?<=\d)\d|[1-9]", "1", cell): cell for cell in written}.values())

    def _periods(self, lines: list[int], cells: list[str], clear: list[Period | None]) -> list[Period]:
        """Return each cell's period. `clear` has those that are the same in every date order, and None for the rest."""
        self.grid.refuse_day_numbers(lines, cells)
        if all(clear):
            return list(filter(None, clear))
        cells = _carry_years(cells)
        unclear = compress(cells, map(not_, clear))
        order = judge_date_order(unclear, lambda cell: self.grid.place(lines[cells.index(cell)]), self.options)
        return [period or readings_of(cell)[order] for cell, period in zip(cells, clear, strict=True)]

    def _transposed(self, index: int) -> list[DatedColumn]:
        header, rows = self.grid.rows[index], self.grid.rows[index + 1 :]
        self.context = " ".join(cell for row in self.grid.rows[:index] for cell in row.cells if cell)
        self.headers = set(map(squeeze, header.cells))
        self.header_lines, self.data_lines = {header.line}, {row.line for row in rows if not is_note(row.cells)}
        spots = [i for i, cell in enumerate(header.cells) if looks_like_date(cell)]
        dates = [header.cells[i] for i in spots]
        periods = self._periods([header.line] * len(spots), dates, list(map(clear_period, dates)))
        return [
            DatedColumn(
                self,
                row.line,
                tuple(cell for cell in reversed(row.cells[: spots[0]]) if cell),
                [row.line] * len(spots),
                periods,
                list(map(row.cell, spots)),
            )
            for row in rows_where(header, rows, self.options.where, self.grid.name)
            if not is_note(row.cells)
        ]

    def _dates_down(self) -> list[DatedColumn]:
        when = self._date_column()
        rows = self.grid.rows
        start = self._first_dated_row(when)
        above = [row for row in rows[:start] if not looks_like_date(row.cell(when))]
        dated, cells, clear = self._records(rows[start:], when, above)
        records, lines = dated, [row.line for row in dated]
        periods = self._periods(lines, cells, clear)
        notes = ColumnNotes(above, when)
        self.name = notes.name
        self.header_lines, self.data_lines = {row.line for row in notes.headers}, set(lines)
        self.context = " ".join((self.context, *notes.titles)).strip()
        header = notes.headers[-1] if notes.headers else Row(0, [])
        self.headers |= set(map(squeeze, header.cells))
        width = max(len(row.cells) for row in notes.headers or records)
        width = max(width, 2) if notes.name == header.cell(when) else width
        for row in records if self.grid.width > width else ():
            if len(row.cells) > width:
                refuse_overflow(self.grid, row, width)
        records = rows_where(header, records, self.options.where, self.grid.name)
        keys, value = _long_form(header) or ([], None)
        if value is None:
            held = [i for i in range(width) if i != when and any(looks_numeric(r.cell(i)) for r in reversed(records))]
            blank = sorted(set(range(width)) - {when, *held})
            self.blank_columns = [DatedColumn(self, self._offset + i + 1, notes.labels(i), [], [], []) for i in blank]
        else:
            held = [value]
            self.context += " " + " ".join(header.cells[i] for i in (*keys, value))
        extra = _group_columns(header, records, when, keys)
        groups = _grouped(records, (*extra, *keys))
        divided = any(len(members) < len(dated) for members in groups.values())
        period_of = dict(zip(map(id, dated), periods, strict=True)) if divided else {}
        columns: list[DatedColumn] = []
        for count, (names, members) in enumerate(groups.items()):
            group = tuple((header.cell(index), name) for index, name in zip(extra, names, strict=False))
            if divided:
                lines, periods = [row.line for row in members], [period_of[id(row)] for row in members]
            for index in held:
                number = self._offset + (count + 1 if keys else count * width + index + 1)
                labels = names if keys else names + notes.labels(index)
                columns.append(DatedColumn(self, number, labels, lines, periods, column_of(members, index), group))
        return columns

    def _first_dated_row(self, when: int) -> int:
        rows = self.grid.rows
        start = next((i for i, r in enumerate(rows) if re.search(r"\d", r.cell(when)) and _has_values(r, when)), None)
        if start is None:
            raise InputError(self.grid.name, "no row has a date and a value", "Check that it is the right file.")
        while start > 1 and looks_like_date(rows[start - 1].cell(when)):
            start -= 1  # A first value that is damaged must be reported like any other.
        return start

    def _date_column(self) -> int:
        rows = self.grid.rows[:400]
        heads = [(index, cell) for row in rows[:SEARCH_ROWS] for index, cell in enumerate(row.cells) if cell]
        wanted = squeeze(self.options.columns.get("date", ""))
        # The option is for the files that have that header, since several are read at once.
        chosen = [index for index, cell in heads if wanted and squeeze(cell) == wanted]
        if placed := placed_columns(self.grid, ["date"], self.options):
            chosen = [placed["date"]]
        self.headers = {wanted} if chosen else set()
        named = [index for index, cell in heads if not cell[0].isdigit() and is_date_header(cell)]
        figures = [set(islice((i for i, c in enumerate(row.cells) if c and looks_numeric(c)), 2)) for row in rows]
        for index in dict.fromkeys(chosen or [*named, *range(max(len(row.cells) for row in rows))]):
            valued = [row for row, found in zip(rows, figures, strict=True) if found - {index}]
            cells = _carry_years(column_of(valued, index))
            if cells and sum(map(looks_like_date, cells)) * 2 >= len(cells):
                return index
        refuse_space_aligned(self.grid)
        for row in rows[:SEARCH_ROWS]:
            _refuse_early_date(self.grid.place(row.line), row.cell([*chosen, *named, 0][0]))
        raise InputError(
            self.grid.name,
            "no column of dates was found",
            "Give the file a column of dates like 2024-06-28, with figures beside them.",
        )

    def _records(
        self, rows: list[Row], when: int, above: list[Row]
    ) -> tuple[list[Row], list[str], list[Period | None]]:
        """Return the rows that are records, with each one's date cell and its `clear_period`."""
        last = next(i for i in reversed(range(len(rows))) if _has_values(rows[i], when))
        cells = column_of(rows, when)
        clear = list(map(clear_period, cells))
        kept = [True] * (last + 1)
        for index in compress(range(last + 1), map(not_, clear)):
            cell = cells[index]
            if not (looks_like_date(cell) or (index and cell.isdecimal() and len(cell) <= 2)):
                self._pass_over(rows[index], when, above)
                kept[index] = False
        # Rows past the last value are footnotes, unless a date shows them to be damaged data.
        kept += [len(cell) > 4 and looks_like_date(cell) for cell in cells[last + 1 :]]
        return list(compress(rows, kept)), list(compress(cells, kept)), list(compress(clear, kept))

    def _pass_over(self, row: Row, when: int, above: list[Row]) -> None:
        """Accept a row without a date if it is a total, a repeated header or a note. Refuse any other."""
        cell, place = row.cell(when), self.grid.place(row.line)
        if is_summary(row.cells, cell):
            self.notices.append(Notice("row_passed_over", place=place, text=quoted(cell)))
        elif any(row.cells == other.cells for other in above):
            return
        elif is_date_header(cell) and any(cell == other.cell(when) for other in above):
            fix = "Put each table in a file of its own."
            raise InputError(place, "a second table starts here, under other headers", fix)
        elif _has_values(row, when):
            _refuse_early_date(place, cell)
            raise not_a_date(place, cell)


def _has_values(row: Row, when: int) -> bool:
    return any(looks_numeric(cell) for index, cell in enumerate(row.cells) if index != when and cell)


def _refuse_early_date(place: str, cell: str) -> None:
    """Refuse a cell that would be a date if its year were not before 1900."""
    later = re.sub(r"(?<!\d)1[5-8]\d\d", "2000", cell, count=1)
    if later != cell and looks_like_date(later):
        cause = f"{quoted(cell)} is before 1900, and such early dates are not read"
        raise InputError(place, cause, "Remove the rows before 1900.")


def _with_date_parts_joined(grid: Grid) -> Grid:
    """Join the columns for the year, the month or quarter, and perhaps the day. An empty year is the one above it."""
    for start, header in enumerate(grid.rows[:SEARCH_ROWS]):
        keys = list(map(squeeze, header.cells))
        year, part, day = (next((keys.index(w) for w in words if w in keys), None) for words in _DATE_PARTS)
        if year is None or part is None:
            continue
        later = [part] if day is None else [part, day]
        last_year, joined = "", False
        for row in grid.rows[start + 1 :]:
            last_year = row.cell(year).rstrip("年") or last_year
            ending = _date_ending(row.cell(part), keys[part])
            days = [row.cell(index).rstrip("日") for index in later[1:]]
            if ending is not None and all(map(str.isdecimal, days)):
                row.cells[year], joined = "/".join([last_year + ending, *days]), True
                for index in later:
                    row.cells[index] = ""
        for index in later if joined else ():
            header.cells[index] = ""
        break
    return grid


def _date_ending(cell: str, header: str) -> str | None:
    """Return what follows the year in a date: "/6" for June, "Q2" for a quarter, and "" for the whole year."""
    text = squeeze(cell)
    if text in _WHOLE_YEAR:
        return ""
    if quarter := re.fullmatch(
        r"q0?([1-4])|第?([1-4])季", f"q{text}" if header in _QUARTER_HEADERS and text.isdecimal() else text
    ):
        return f"Q{quarter[1] or quarter[2]}"
    month = cell if cell.isdecimal() else _HALF_YEARS.get(text) or month_of(cell)
    return f"/{month}" if month else None


def _dates_across(row: Row) -> bool:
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


def _carry_years(cells: list[str]) -> list[str]:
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


def _find(header: Row, pattern: re.Pattern[str]) -> int | None:
    return next((i for i, cell in enumerate(header.cells) if any(map(pattern.fullmatch, header_keys(cell)))), None)


def _long_form(header: Row) -> tuple[list[int], int] | None:
    """The columns that name a row's series, and the one column of values."""
    keys = [index for index in (_find(header, _NAME_HEADER), _find(header, _TENOR_HEADER)) if index is not None]
    value = _find(header, _VALUE_HEADER)
    return (keys, value) if keys and value is not None else None


def _group_columns(header: Row, records: list[Row], when: int, keys: list[int]) -> list[int]:
    """Beyond `keys`: a column that names the curve, and those of text that tell rows of one date apart."""

    def is_text(index: int, rows: list[Row] = records) -> bool:
        cells = (row.cell(index) for row in rows)
        return not any(is_no_quote(cell) or looks_numeric(cell) or looks_like_date(cell) for cell in cells)

    if not any(is_text(index, records[:1]) for index in range(len(header.cells))):
        return []
    curve, name = _find(header, _CURVE_HEADER), _find(header, _NAME_HEADER)
    if curve is None and name is not None and len({row.cell(name) for row in records}) == 1:
        curve = name
    found = [curve] if curve is not None and curve not in keys and is_text(curve) else []
    marks: Sequence[object] = column_of(records, when)
    for index in (*keys, *found):
        marks = list(zip(marks, column_of(records, index), strict=True))
    distinct = len(set(marks))
    for index in range(len(header.cells)):
        if distinct < len(records) and is_text(index):
            numbered: dict[object, int] = {}
            pairs = zip(marks, records, strict=True)
            finer: list[object] = [numbered.setdefault((mark, row.cell(index)), len(numbered)) for mark, row in pairs]
            if len(numbered) > distinct:
                found.append(index)
                marks, distinct = finer, len(numbered)
    return found


def _grouped(records: list[Row], columns: Sequence[int]) -> dict[tuple[str, ...], list[Row]]:
    """The records by what they hold in those columns."""
    if not columns:
        return {(): records} if records else {}
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in records:
        groups.setdefault(tuple(map(row.cell, columns)), []).append(row)
    return groups


def rows_where(header: Row, records: list[Row], where: Mapping[str, str], place: str) -> list[Row]:
    """The records that have each wanted value, in those of the named columns that this table has."""
    titles = list(map(squeeze, header.cells))
    for title, value in where.items():
        if squeeze(title) in titles:
            index = titles.index(squeeze(title))
            values = dict.fromkeys(row.cell(index) for row in records)
            # AA and AA- are two ratings, so a loose match counts only where there is no exact one.
            wanted = [value] if value in values else [one for one in values if squeeze(one) == squeeze(value)]
            if len(wanted) != 1:
                fix = f'Give --where "{title}=VALUE", with one of {first_few(map(quoted, values), 12)}.'
                raise InputError(place, f"no row has {quoted(value)} under {quoted(title)}", fix)
            records = [row for row in records if row.cell(index) == wanted[0]]
    return records
