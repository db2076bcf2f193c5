"""Market and price files as columns of dated values, whichever way round they are laid out."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from rate_cli.errors import InputError, quoted
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables import numbers
from rate_cli.reading.tables.dates import Period, judge_date_order, looks_like_date, not_a_date, readings_of
from rate_cli.reading.tables.grid import Grid, Row, read_grid
from rate_cli.reading.tables.layout import is_note, is_row_of_units, is_total, refuse_overflow
from rate_cli.reading.tables.numbers import Number, is_missing, looks_numeric
from rate_cli.reading.tables.vocabulary import header_keys, squeeze

_DATE_HEADER = re.compile(r"date|observationdate|timeperiod|period|month|year|日期|資料日期|統計期|年月|年度?|月份")
_NAME_HEADER = re.compile(r"key|series(id)?|name|curve|名稱|種類")
_TENOR_HEADER = re.compile(r"tenor|maturity|term|期限|年期|天期|標準期限(說明)?|标准期限(说明)?")
_VALUE_HEADER = re.compile(r"obsvalue|value|yield|rate|殖利率|收益率|利率|數值")
_DATE_PARTS = (("year", "年", "年度"), ("month", "月", "月份"), ("day", "日"))
_SEARCH_ROWS = 60


@dataclass(frozen=True)
class DatedColumn:
    """One series as a file holds it. `labels` runs from the outermost header to the innermost."""

    sheet: "DatedSheet"
    number: int
    labels: tuple[str, ...]
    cells: list[tuple[int, Period, str]]

    @property
    def file(self) -> str:
        return self.sheet.grid.name

    @property
    def title(self) -> str:
        label = self.labels[-1] if self.labels else ""
        repeated = sum(other.labels[-1:] == (label,) for other in self.sheet.columns) > 1
        return f"#{self.number} {label}".strip() if repeated or not label else label

    @cached_property
    def values(self) -> list[tuple[int, Period, Number]]:
        """The cells that are not marked missing."""
        sheet = self.sheet
        texts = [*(cell for _, _, cell in self.cells), *sheet.sample]
        mark = numbers.judge_decimal_mark(texts, sheet.grid.delimiter, self.file, sheet.options)
        parsed = []
        for line, period, cell in self.cells:
            try:
                number = numbers.parse_cell(cell, mark)
            except ValueError:
                raise numbers.not_a_number(f"{sheet.grid.place(line)}, column {self.title}", cell) from None
            if number is not None:
                parsed.append((line, period, number))
        return parsed


class DatedSheet:
    """The dated columns of one file. `context` is its title text."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.options = options
        self.grid = _with_date_parts_joined(read_grid(path, options))
        self.notices: list[str] = []
        self.context = ""
        across = next((i for i, row in enumerate(self.grid.rows[:_SEARCH_ROWS]) if _dates_across(row)), None)
        self.columns = self._dates_down() if across is None else self._transposed(across)
        self.sample = [cell for column in self.columns for _, _, cell in column.cells[:: len(column.cells) // 50 + 1]]

    def _periods(self, cells: list[tuple[int, str]]) -> list[Period]:
        lines = {cell: line for line, cell in reversed(cells)}
        order = judge_date_order((cell for _, cell in cells), lambda cell: self.grid.place(lines[cell]), self.options)
        return [readings_of(cell)[order] for _, cell in cells]

    def _transposed(self, index: int) -> list[DatedColumn]:
        header = self.grid.rows[index]
        self.context = " ".join(cell for row in self.grid.rows[:index] for cell in row.cells if cell)
        spots = [i for i, cell in enumerate(header.cells) if looks_like_date(cell)]
        periods = self._periods([(header.line, header.cells[i]) for i in spots])
        return [
            DatedColumn(
                self,
                row.line,
                tuple(cell for cell in reversed(row.cells[: spots[0]]) if cell),
                [(row.line, period, row.cell(i)) for i, period in zip(spots, periods, strict=True)],
            )
            for row in self.grid.rows[index + 1 :]
            if not is_note(row.cells)
        ]

    def _dates_down(self) -> list[DatedColumn]:
        when = self._date_column()
        rows = self.grid.rows
        dated = [i for i, row in enumerate(rows) if _has_values(row, when) and re.search(r"\d", row.cell(when))]
        if not dated:
            raise InputError(self.grid.name, "no row has a date and a value", "Check that it is the right file.")
        heading = [row for row in rows[: dated[0]] if not looks_like_date(row.cell(when))]
        records = self._records(rows[dated[0] :], when, heading)
        periods = self._periods(_carry_years([(row.line, row.cell(when)) for row in records]))
        named = [row for row in heading if not is_row_of_units(row.cells)]
        headers = [row for row in named[:-1] if sum(map(bool, row.cells)) > 1] + named[-1:]
        self.context = " ".join(cell for row in heading if row not in headers for cell in row.cells if cell)
        width = max(len(row.cells) for row in headers or records)
        for row in records:
            refuse_overflow(self.grid, row, width)
        if headers and (long := self._long_form(headers[-1], records, periods)):
            return long
        return [
            DatedColumn(
                self,
                index + 1,
                _stacked_labels(headers, index, when),
                [(row.line, period, row.cell(index)) for row, period in zip(records, periods, strict=True)],
            )
            for index in range(width)
            if index != when and any(looks_numeric(row.cell(index)) for row in reversed(records))
        ]

    def _date_column(self) -> int:
        rows = self.grid.rows[:400]
        chosen = self.options.columns.get("date")
        named = [
            index
            for row in rows[:_SEARCH_ROWS]
            for index, cell in enumerate(row.cells)
            if (squeeze(cell) == squeeze(chosen) if chosen else any(map(_DATE_HEADER.fullmatch, header_keys(cell))))
        ]
        candidates = named if chosen else [*named, *range(max(len(row.cells) for row in rows))]
        for index in dict.fromkeys(candidates):
            cells = _carry_years([(row.line, row.cell(index)) for row in rows if _has_values(row, index)])
            if cells and sum(looks_like_date(cell) for _, cell in cells) * 2 >= len(cells):
                return index
        raise InputError(
            self.grid.name,
            "no column of dates was found",
            f"Give the file a date column, or name it with {self.options.how_to_set('column', 'date=HEADER')}.",
        )

    def _records(self, rows: list[Row], when: int, heading: list[Row]) -> list[Row]:
        last = max(i for i, row in enumerate(rows) if _has_values(row, when))
        records = []
        for index, row in enumerate(rows[: last + 1]):
            cell = row.cell(when)
            if looks_like_date(cell) or (index and cell.isdecimal() and len(cell) <= 2):
                records.append(row)
            elif is_total(row.cells) or squeeze(cell) in ("average", "mean", "平均", "平均值"):
                self.notices.append(f"{self.grid.place(row.line)}: passed over the {quoted(cell)} row.")
            elif _has_values(row, when) and not any(row.cells == other.cells for other in heading):
                raise not_a_date(self.grid.place(row.line), cell)
        # Rows past the last value are footnotes, unless a date shows them to be damaged data.
        return records + [
            row for row in rows[last + 1 :] if len(row.cell(when)) > 4 and looks_like_date(row.cell(when))
        ]

    def _long_form(self, header: Row, records: list[Row], periods: list[Period]) -> list[DatedColumn]:
        def find(pattern: re.Pattern[str]) -> int | None:
            return next(
                (i for i, cell in enumerate(header.cells) if any(map(pattern.fullmatch, header_keys(cell)))), None
            )

        keys = [index for index in (find(_NAME_HEADER), find(_TENOR_HEADER)) if index is not None]
        if not keys or (value := find(_VALUE_HEADER)) is None:
            return []
        self.context += " " + " ".join(header.cells[i] for i in (*keys, value))
        groups: dict[tuple[str, ...], list[tuple[int, Period, str]]] = {}
        for row, period in zip(records, periods, strict=True):
            groups.setdefault(tuple(map(row.cell, keys)), []).append((row.line, period, row.cell(value)))
        return [DatedColumn(self, n, labels, cells) for n, (labels, cells) in enumerate(groups.items(), 1)]


def _with_date_parts_joined(grid: Grid) -> Grid:
    """Columns for the year, the month and perhaps the day become one. An empty year is that of the row above."""
    for start, header in enumerate(grid.rows[:_SEARCH_ROWS]):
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


def _has_values(row: Row, when: int) -> bool:
    return any(looks_numeric(cell) for index, cell in enumerate(row.cells) if index != when and cell)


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


def _carry_years(cells: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Printed tables give the year on January's row only: `114 1`, `2`, `3`."""
    year = ""
    carried = []
    for line, cell in cells:
        if opening := re.fullmatch(r"(\d{2,4})\s+\d{1,2}", cell):
            year = opening[1]
        carried.append((line, f"{year} {cell}" if year and cell.isdecimal() and int(cell) <= 12 else cell))
    return carried


def _stacked_labels(headers: list[Row], index: int, when: int) -> tuple[str, ...]:
    """A heading in a sparse row spans rightwards, as a merged cell does, until a new group starts."""
    labels = []
    group_start = 0
    for depth, row in enumerate(headers):
        spans = depth < len(headers) - 1 and sum(map(bool, row.cells)) < sum(map(bool, headers[-1].cells))
        reach = range(index, group_start - 1, -1) if spans else [index]
        origin = next((i for i in reach if i != when and row.cell(i)), None)
        if origin is not None:
            labels.append(row.cell(origin))
            group_start = origin if row.cell(when) else group_start
    return tuple(labels)
