"""One yield curve from a file as it is published: tenors down or across, among other curves, or on many dates.

Whatever the layout, the chosen curve comes back as a plain table of `tenor` and `spot_rate`.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.reading.formats.cell_text import looks_numeric, squeeze
from rate_cli.reading.formats.grid import Grid, read_sheets, several_sheets
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.market.column_notes import SEARCH_ROWS, is_date_header, with_comments_whole
from rate_cli.reading.market.dated_columns import DatedColumn, DatedSheet, rows_where
from rate_cli.reading.market.panels import Panel
from rate_cli.reading.market.publishers import coded_tenor, with_digits
from rate_cli.reading.options import PERIOD_UNITS, ReadOptions
from rate_cli.reading.tables import unit_words
from rate_cli.reading.tables.dates import DAY, MONTH, readings_of
from rate_cli.reading.tables.layout import (
    Header,
    find_header,
    is_note,
    missing_column,
    title_lines,
    unit_columns_of,
    unit_lines,
    units_below,
)
from rate_cli.reading.tables.numbers import is_no_quote
from rate_cli.reading.tables.vocabulary import currencies_in, header_keys, spellings
from rate_cli.units import plain

_TERM = re.compile(r"(\d+(?:[.,]\d+)?)[ _-]?([a-z]+|[個个]?[年月週周日天季])?期?")
_AMONG_WORDS = re.compile(r"(?<![\d.])\d+(?:\.\d+)?[ _-]?(?:(?:y|yr|year|m|mo|mth|month)s?(?![a-z])|年(?!度)|[個个]月)")
_ROW_NUMBER = re.compile(r"序號|序号|項次|編號|no|id|row|index")
_LONGEST_YEARS = 200
_LONGEST_NAME = 40


def tenor_parts(cell: str) -> list[tuple[float, str | None]] | None:
    """Each number with its period, if it has one: `1Y6M` has two, and a bare 10 none."""
    text = with_digits(plain(cell).casefold()).replace("半年", "6月")
    found = list(_TERM.finditer(text))
    if not found or _TERM.sub("", text).strip():
        return None
    parts = [(float(match[1].replace(",", ".")), match[2] and unit_words.period_named(match[2])) for match in found]
    if any(match[2] and f"{period}s" not in PERIOD_UNITS for match, (_, period) in zip(found, parts, strict=True)):
        return None
    is_a_date = any(period == "year" and size > _LONGEST_YEARS for size, period in parts) or len(parts) > 2
    return None if is_a_date or (len(parts) > 1 and not all(period for _, period in parts)) else parts


def tenor_in_years(parts: Iterable[tuple[float, str | None]], bare_unit: str | None) -> float:
    """Of `tenor_parts`. A bare number is in `bare_unit`, or else in years."""
    return sum(size / PERIOD_UNITS[f"{period or bare_unit or 'year'}s"] for size, period in parts)


def _named_tenor(labels: Sequence[str]) -> str | None:
    """The tenor that a column's labels name, by a publisher's code or in words."""
    if coded := coded_tenor(" ".join(labels)):
        return coded
    for label in reversed(labels):
        if (parts := tenor_parts(label)) and parts[0][1]:
            return label
        if len(found := _AMONG_WORDS.findall(with_digits(plain(label).casefold()))) == 1 and tenor_parts(found[0]):
            return str(found[0])
    return None


@dataclass(frozen=True)
class CurveTable:
    """`grid` and `header` are for an `InputTable`. `said` is all that the file says of this curve, in any header."""

    grid: Grid
    header: Header
    said: str
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Candidate:
    """`labels` run from the one that names it. Each point is a line, with a tenor and a rate."""

    labels: tuple[str, ...]
    handle: str
    points: list[Row]


def read_curve_table(path: Path, currency: str, day: date | None, options: ReadOptions) -> CurveTable:
    """Of several curves, it takes the one that the user names, or else the one headed with the `currency`."""
    grids = list(map(with_comments_whole, read_sheets(path, options)))
    layouts = [layout for grid in grids if (layout := _layout(grid, options))]
    if len(layouts) > 1:
        raise several_sheets(str(path), (layout.grid.sheet for layout in layouts), options)
    if not layouts:
        find_header(grids[0], ("tenor", "spot_rate"), (), options)
        raise InputError(str(path), "it has no row with a tenor and a rate", "Add rows like 10,2.1%.")
    (layout,) = layouts
    chosen = layout.choose(currency, day)
    others = first_few(grid.sheet for grid in grids if grid is not layout.grid)
    return replace(chosen, remarks=(*chosen.remarks, f"Sheets with no curve: {others}.")) if others else chosen


def _layout(grid: Grid, options: ReadOptions) -> "_Named | _Dated | _Sheet | None":
    return _Named.of(grid, options) or _Dated.of(grid, options) or _Sheet.of(grid, options)


def _heads(name: str, cell: str) -> bool:
    return not spellings(name).isdisjoint(header_keys(cell))


def _is_day(cell: str, day: date) -> bool:
    return any(period.start == day and period.span == DAY for period in readings_of(cell).values())


def _no_day(place: str, days: Sequence[str], day: date | None) -> InputError:
    span = f"{days[0]} to {days[-1]}" if len(days) > 1 else days[0]
    cause = f"it has no curve for {day}, only for {span}" if day else f"it has curves for {len(days):,} dates, {span}"
    return InputError(place, cause, f"Choose one with --curve-date {days[-1]}.")


def _refuse_day(place: str, day: date | None) -> None:
    if day:
        raise InputError(place, "it has no dates to choose from", "Leave out --curve-date.")


def _two_columns(grid: Grid, tenor_title: str, curve: _Candidate, titles: Sequence[str]) -> tuple[Grid, Header]:
    names = [tenor_title or "tenor", curve.labels[0] if curve.labels else curve.handle]
    rest = {1: " ".join(label for label in curve.labels[1:] if len(label) < 40 or " " in label)}
    header = Header(names, {"tenor": 0, "spot_rate": 1}, 0, 1, ["", ""], [*titles, grid.sheet], [*grid.notices], rest)
    return replace(grid, rows=[Row(0, names), *curve.points]), header


def _pick(curves: list[_Candidate], currency: str, place: str, options: ReadOptions) -> _Candidate:
    def named(wanted: str) -> list[_Candidate]:
        exact = [curve for curve in curves if wanted.strip() == curve.handle]
        return exact or [curve for curve in curves if any(squeeze(wanted) in header_keys(x) for x in curve.labels)]

    names = [curve.labels[0] if curve.labels else curve.handle for curve in curves]
    options.heeded.add("spot_rate")
    if wanted := options.columns.get("spot_rate"):
        if not (found := named(wanted)):
            raise missing_column(place, "spot_rate", names, options)
    elif len(curves) == 1:
        found = curves
    else:
        found = [curve for curve in curves if currencies_in(" ".join(curve.labels)) == {currency}] or curves
        if len(found) > 1:
            found = [c for c in found if any(_heads("spot_rate", label) for label in c.labels)] or found
    if len(found) == 1:
        return found[0]
    choices = [name if names.count(name) == 1 else curve.handle for name, curve in zip(names, curves, strict=True)]
    likeliest = next((name for name in choices if re.search(r"(?i)rate|yield|率", name)), choices[0])
    fix = f"Choose with {options.how_to_set('column', f'spot_rate={likeliest}')}, or another of them."
    raise InputError(place, f"it has several curves ({first_few(map(quoted, choices), 60)})", fix)


@dataclass(frozen=True)
class _Named:
    """A column of tenors and one of rates, both under known headers. Other columns may tell curves apart."""

    grid: Grid
    header: Header
    options: ReadOptions

    @classmethod
    def of(cls, grid: Grid, options: ReadOptions) -> "_Named | None":
        try:
            header = find_header(grid, ("tenor", "spot_rate"), (), options)
        except InputError:
            return None
        first = grid.rows[header.first_data_row : header.first_data_row + 1]
        has_parameters = first and not re.search(r"\d", first[0].cell(header.positions["tenor"]))
        return None if has_parameters and _Sheet.of(grid, options) else cls(grid, header, options)

    def choose(self, currency: str, day: date | None) -> CurveTable:
        grid, header = self.grid, self.header
        start, titles = header.first_data_row, Row(header.line, header.titles)
        records = rows_where(titles, grid.rows[start:], self.options.where, grid.name)
        tenor, remarks = header.positions["tenor"], []
        valued = [row for row in records if tenor_parts(row.cell(tenor))]
        if when := [index for index in header.other_columns if is_date_header(header.titles[index])][:1]:
            cells = list(dict.fromkeys(row.cell(when[0]) for row in valued))
            chosen = [cell for cell in cells if day is None or _is_day(cell, day)]
            if len(chosen) != 1 and cells:
                days = {min(str(period.start) for period in readings_of(c).values()) for c in cells if readings_of(c)}
                raise _no_day(grid.name, sorted(days) or cells, day)
            records = [row for row in records if row.cell(when[0]) in chosen or not tenor_parts(row.cell(tenor))]
            remarks += [f"It is the curve of {cell}." for cell in chosen if readings_of(cell)]
        else:
            _refuse_day(grid.name, day)
        if left := len(grid.rows) - start - len(records):
            remarks.append(f"{left:,} rows are of other curves.")
        valued = [row for row in records if tenor_parts(row.cell(tenor))]
        said = [*header.lines_above, header.labels(header.positions["spot_rate"]).own]
        for index in header.other_columns:
            names = list(dict.fromkeys(row.cell(index) for row in valued))
            if len(names) == 1:
                said += names
            elif len({row.cell(tenor) for row in valued}) < len(valued) and not any(map(looks_numeric, names)):
                fix = f"Choose one with {self.options.how_to_set('where', f'{header.titles[index]}={names[0]}')}."
                raise InputError(grid.name, f"it has several curves ({first_few(map(quoted, names))})", fix)
        # A column that is the same on every row says what the curve is, as a title does.
        header = replace(header, lines_above=[line for line in said if line != said[len(header.lines_above)]])
        return CurveTable(replace(grid, rows=[*grid.rows[:start], *records]), header, " | ".join(said), tuple(remarks))


@dataclass(frozen=True)
class _Dated:
    """A market file: a row or a column for each date, and a series for each tenor."""

    grid: Grid
    sheet: DatedSheet
    tenors: dict[DatedColumn, str]

    @classmethod
    def of(cls, grid: Grid, options: ReadOptions) -> "_Dated | None":
        try:
            copy = replace(grid, rows=[Row(row.line, list(row.cells)) for row in grid.rows])
            sheet = DatedSheet(Panel(copy), options, grid.name)
        except InputError:
            return None
        # Tenors from 40 up could be ROC years, which are not days.
        dated = [column for column in sheet.columns if {period.span for period in column.periods} <= {DAY, MONTH}]
        bare = {column: column.labels[-1] for column in dated if column.labels and tenor_parts(column.labels[-1])}
        tenors = {column: tenor for column in dated if (tenor := _named_tenor(column.labels) or bare.get(column))}
        return cls(grid, sheet, tenors) if tenors else None

    def choose(self, currency: str, day: date | None) -> CurveTable:
        sheet, place = self.sheet, self.grid.name
        days = sorted({period.start for column in self.tenors for period in column.observed.periods})
        if not days:
            raise InputError(place, "it has no rate on any date", "Check that it is the right file.")
        if day not in days if day else len(days) > 1:
            # The last curve before a holiday is the likely one, and is still for the user to choose.
            raise _no_day(place, [str(each) for each in days if day is None or each < day] or [str(days[0])], day)
        day = day or days[0]
        families: dict[tuple[str, ...], list[DatedColumn]] = {}
        for column, tenor in self.tenors.items():
            families.setdefault(_family(column, tenor), []).append(column)
        curves: list[_Candidate] = []
        for names, columns in families.items():
            points = [
                Row(line, [self.tenors[column], cell])
                for column in columns
                for line, period, cell in zip(column.lines, column.periods, column.cells, strict=True)
                if period.start == day and not is_no_quote(cell)
            ]
            curves.append(_Candidate(names, f"#{len(curves) + 1}", points))
        curve = _pick(curves, currency, place, sheet.options)
        columns = list(families.values())[curves.index(curve)]
        labels = list(dict.fromkeys(label for column in columns for label in column.labels))
        units = [f"({unit})" for label in labels for unit in re.findall(r"(?i)%|per ?cent|\bbps?\b", label)]
        name = next((label for label in curve.labels[:1] if len(label) <= _LONGEST_NAME), "rate")
        titles = [sheet.context, *labels, *units, *sheet.units_below]
        grid, header = _two_columns(self.grid, "", replace(curve, labels=(name,)), titles)
        idle = [column.title for column in sheet.columns if column not in columns]
        remarks = [f"It is the curve of {day}" + (f", of {len(days):,} dates." if len(days) > 1 else ".")]
        remarks += [f"Tenors with no rate then: {len(columns) - len(curve.points)}."] * (
            len(curve.points) < len(columns)
        )
        remarks += [f"Not used: {first_few(idle)}."] if idle else []
        return CurveTable(grid, header, " | ".join([sheet.context, *labels]), tuple(remarks))


def _family(column: DatedColumn, tenor: str) -> tuple[str, ...]:
    """What a column's labels say apart from its tenor, which those of one curve share. Its name comes first."""

    def without_tenor(label: str) -> str:
        words = re.sub(r"\((?:%|percent)\)|\S*\d\S*", " ", _AMONG_WORDS.sub(" ", with_digits(plain(label).casefold())))
        return " ".join(words.replace("_", " ").split())

    labels = sorted((label for label in column.labels if label != tenor), key=lambda label: not _named_tenor([label]))
    # One publisher's codes may differ only in the kind of rate.
    kinds = re.findall(r"\b(?:SR|PY|IF|SVENPY)(?=_?\d)", " ".join(labels))
    return tuple(filter(None, [*kinds, *map(without_tenor, labels)]))


@dataclass(frozen=True)
class _Sheet:
    """Tenors down one column or across one row, beside curves with any names, and perhaps with parameters first."""

    grid: Grid
    options: ReadOptions
    tenor_title: str
    titles: list[str]
    curves: list[_Candidate]
    passed_over: list[Row]

    @classmethod
    def of(cls, grid: Grid, options: ReadOptions) -> "_Sheet | None":
        return cls._across(grid, options) or cls._down(grid, options)

    @classmethod
    def _across(cls, grid: Grid, options: ReadOptions) -> "_Sheet | None":
        for index, row in enumerate(grid.rows[:SEARCH_ROWS]):
            spots = [i for i, cell in enumerate(row.cells) if tenor_parts(cell)]
            corner = next((cell for cell in reversed(row.cells[: spots[0]]) if cell), "") if spots else ""
            is_headed = _heads("tenor", corner)
            if len(spots) < 2 or not (
                is_headed or _heads("currency", corner) or all(_named_tenor([row.cell(i)]) for i in spots)
            ):
                continue
            below = grid.rows[index + 1 :]
            valued = [each for each in below if any(looks_numeric(each.cell(i)) for i in spots)]
            # Where the tenors run down, numbers across the top are the curves' own names.
            if not valued or (all(tenor_parts(each.cell(spots[0] - 1)) for each in valued if spots[0]) and spots[0]):
                return None
            curves = [
                _Candidate(
                    tuple(filter(None, reversed(each.cells[: spots[0]]))),
                    f"#{each.line}",
                    [Row(each.line, [row.cell(i), each.cell(i)]) for i in spots],
                )
                for each in valued
            ]
            notes = [each for each in below if each not in valued]
            titles = [*title_lines(grid.rows[:index]), *unit_lines(notes)]
            return cls(grid, options, corner if is_headed else "", titles, curves, notes)
        return None

    @classmethod
    def _down(cls, grid: Grid, options: ReadOptions) -> "_Sheet | None":
        rows = grid.rows
        opening = [(index, cell) for row in rows[:SEARCH_ROWS] for index, cell in enumerate(row.cells) if cell]
        headed = sorted({index for index, cell in opening if _heads("tenor", cell)})
        numbering = {index for index, cell in opening if _ROW_NUMBER.fullmatch(squeeze(cell))}
        for first in [*headed, *(index for index in range(4) if index not in numbering)]:
            is_point = [
                bool(tenor_parts(r.cell(first))) and any(map(looks_numeric, r.cells[first + 1 :])) for r in rows
            ]
            if sum(is_point) > 1:
                break
        else:
            return None
        # Curves side by side may each have tenors of their own.
        tenor_columns = [first, *(index for index in headed if index > first)]
        start = is_point.index(True)
        stop = max(n for n, row in enumerate(rows, 1) if any(tenor_parts(row.cell(at)) for at in tenor_columns))
        points, above = rows[start:stop], rows[:start]
        filled = {i for row in points for i, cell in enumerate(row.cells) if i > first and looks_numeric(cell)}
        held = sorted(filled - set(tenor_columns))
        heads = [row for row in above if any(row.cell(i) and not _is_parameter(row.cell(i)) for i in filled)]
        if not (heads and held):
            return None
        curves: list[_Candidate] = []
        for index in held:
            at = max(column for column in tenor_columns if column < index)
            labels = [row.cell(index) or (row.cell(at) if len(tenor_columns) > 1 else "") for row in heads]
            own = [Row(row.line, [row.cell(at), row.cell(index)]) for row in points if row.cell(at) or row.cell(index)]
            curve = _Candidate(tuple(filter(None, labels)), f"#{index + 1}", own)
            if curves and _goes_on(curves[-1], curve):
                curves[-1].points.extend(own)
            else:
                curves.append(curve)
        corner = next((cell for row in heads if _heads("tenor", cell := row.cell(first))), "")
        corner = corner or " ".join(row.cell(first) for row in heads if row.cell(first))
        titles = [row for row in above if row.line < heads[0].line]
        passed_over = [row for row in (*above[len(titles) :], *rows[stop:]) if row not in heads]
        notes = [row for row in rows[start:] if is_note(row.cells)]
        below = units_below(grid, notes, range(points[0].line, points[-1].line), title_lines(titles))
        units = [*unit_columns_of(heads[-1].cells, points), *below]
        return cls(grid, options, corner, [*title_lines(titles), *units], curves, passed_over)

    def choose(self, currency: str, day: date | None) -> CurveTable:
        curves, place = self.curves, self.grid.name
        dated = {curve.handle: cell for curve in curves for cell in curve.labels if _is_a_day(cell)}
        if not dated:
            _refuse_day(place, day)
        elif day or (len(set(dated.values())) > 1 and "spot_rate" not in self.options.columns):
            curves = [curve for curve in curves if day and _is_day(dated.get(curve.handle, ""), day)]
            if not curves:
                days = {min(str(period.start) for period in readings_of(cell).values()) for cell in dated.values()}
                raise _no_day(place, sorted(days), day)
        curve = _pick(curves, currency, place, self.options)
        points = [point for point in curve.points if not is_no_quote(point.cell(1))]
        blank = [point for point in curve.points if is_no_quote(point.cell(1))]
        notes = [point for point in blank if not tenor_parts(point.cell(0))]
        grid, header = _two_columns(self.grid, self.tenor_title, replace(curve, points=points), self.titles)
        others = [each.labels[0] if each.labels else each.handle for each in self.curves if each is not curve]
        remarks: dict[str, Sequence[object]] = {
            "Tenors with no rate": [point.cell(0) for point in blank if tenor_parts(point.cell(0))],
            f"{self.grid.line_word.title()}s passed over": sorted(row.line for row in (*self.passed_over, *notes)),
            "Not used": others,
        }
        said = " | ".join([*self.titles, self.grid.sheet, *curve.labels])
        return CurveTable(
            grid, header, said, tuple(f"{what}: {first_few(it, 8)}." for what, it in remarks.items() if it)
        )


def _goes_on(curve: _Candidate, beside: _Candidate) -> bool:
    """A long curve is often printed in two or three pairs of columns."""
    tenors = {point.cell(0) for point in curve.points}
    return curve.labels == beside.labels and tenors.isdisjoint(point.cell(0) for point in beside.points)


def _is_a_day(cell: str) -> bool:
    return any(period.span == DAY for period in readings_of(cell).values())


def _is_parameter(cell: str) -> bool:
    return (looks_numeric(cell) and not _is_a_day(cell)) or is_no_quote(cell)
