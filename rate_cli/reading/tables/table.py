"""A table with named columns, read from any supported file. Every value knows its line."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import NOT_CALCULATED, refuse_faulty, squeeze, unreadable
from rate_cli.reading.formats.grid import Grid, read_grid
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables import numbers as cell_numbers
from rate_cli.reading.tables.further_columns import FurtherColumns, Subject
from rate_cli.reading.tables.layout import Header, data_rows, find_header, missing_column
from rate_cli.reading.tables.numbers import Number
from rate_cli.reading.tables.quantities import (
    Quantity,
)
from rate_cli.reading.tables.stated_units import Scale, UnitJudge
from rate_cli.reading.tables.vocabulary import code_parser, parse_count, parse_span
from rate_cli.run_files import note_taken

Value = TypeVar("Value")


def _without_noise(number: Number) -> Number:
    """2634.1000000000004 is a float's way to write 2634.1."""
    is_long = len(number.digits.as_tuple().digits) > 15
    return number._replace(digits=Decimal(f"{float(number.digits):.15g}")) if is_long else number


class InputTable:
    """Columns are declared as quantities, and asked for by the tool's own names, whatever the file calls them."""

    def __init__(
        self,
        grid: Grid,
        columns: Mapping[str, Quantity],
        required: Sequence[str],
        options: ReadOptions,
        header: Header | None = None,
    ) -> None:
        optional = [name for name in columns if name not in required]
        self.grid = grid
        self.options = options
        self.quantities = dict(columns)
        header = header or find_header(grid, required, optional, options, takes_values_above=True)
        self.rows, self.header = data_rows(grid, header)
        self.positions = dict(self.header.positions)
        self.notices = list(self.header.notices)
        self.taken: dict[str, str] = {}
        """For each column that has been read: its unit, or its range."""
        self.absent = [name for name in optional if name not in self.positions]

    @classmethod
    def read(
        cls, path: Path, columns: Mapping[str, Quantity], required: Sequence[str], options: ReadOptions
    ) -> "InputTable":
        return cls(read_grid(path, options), columns, required, options)

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    def __len__(self) -> int:
        return len(self.rows)

    def is_filled(self, name: str) -> bool:
        """Return whether the table has this column, with something in it."""
        return name in self and any(row.cell(self.positions[name]) for row in self.rows)

    def title(self, name: str) -> str:
        return self.header.titles[self.positions[name]]

    def place(self, row: int, name: str | None = None) -> str:
        line = self.grid.place(self.rows[row].line)
        return f"{line}, column {self.title(name)}" if name else line

    def missing(self, *names: str) -> InputError:
        return missing_column(self.grid.place(self.header.line), names, self.header.titles, self.options)

    def text(self, name: str) -> list[str]:
        index = self.positions[name]
        cells = [row.cell(index) for row in self.rows]
        refuse_faulty(cells, lambda row: self.place(row, name))
        if NOT_CALCULATED in cells:
            raise unreadable(self.place(cells.index(NOT_CALCULATED), name), NOT_CALCULATED, "a value", "")
        self.taken.setdefault(name, "")
        return cells

    def parsed(self, name: str, parse: Callable[[str, str], Value]) -> list[Value]:
        """A column through `parse(cell, place)`."""
        return [parse(cell, self.place(row, name)) for row, cell in enumerate(self.text(name))]

    def judge(self, name: str, called: str = "") -> UnitJudge:
        """`called` is the name by which a user gives the unit, where several columns share one."""
        labels, place = self.header.labels(self.positions[name]), f"{self.grid.name}, column {self.title(name)}"
        return UnitJudge(called or name, self.quantities[name], labels, place, self.options)

    def wholes(self, name: str) -> list[int]:
        """Of a time that has no ranges."""
        self.parsed(name, lambda cell, place: parse_count(cell, place, self.quantities[name]))
        return [span.start for span in self.spans(name)]

    def spans(self, name: str) -> list[range]:
        """Of a time that may be written like 3-5 or 6+."""
        quantity = self.quantities[name]
        self.judge(name).period()
        spans = self.parsed(name, lambda cell, place: parse_span(cell, place, quantity))
        first, last = min(span.start for span in spans), max(spans, key=lambda span: span.stop)
        is_open = len(last) > 1 and last[-1] == quantity.high
        self.taken[name] = (
            f"{first} onwards" if is_open else f"{first} to {last[-1]}" if first < last[-1] else str(first)
        )
        return spans

    def codes(self, name: str, known: Mapping[str, str]) -> list[str]:
        return self.parsed(name, code_parser(name, known, self.options))

    @cached_property
    def _decimal_mark(self) -> str:
        cells = (row.cell(index) for row in self.rows for index in self.positions.values())
        return cell_numbers.judge_decimal_mark(cells, self.grid.delimiter, self.grid.name, self.options)

    def cells_as_numbers(self, name: str) -> list[Number | None]:
        values = []
        for row, cell in enumerate(self.text(name)):
            try:
                values.append(cell_numbers.parse_cell(cell, self._decimal_mark))
            except ValueError:
                raise cell_numbers.not_a_number(self.place(row, name), cell) from None
        return values

    def scale(self, name: str, called: str = "") -> Scale:
        scale = self.judge(name, called).scale(self.cells_as_numbers(name), self.grid.hides_percent)
        self.taken[name] = scale.said(self.quantities[name])
        return scale

    def numbers(self, name: str, called: str = "") -> list[float | None]:
        """Rates come as fractions, and amounts in ones."""
        scale = self.scale(name, called)
        values = [None if cell is None else scale.of(cell) for cell in self.cells_as_numbers(name)]
        if self.quantities[name].never_zero and 0 in values and any(values):
            self._check_zeros(name, values)
        return values

    def _check_zeros(self, name: str, values: Sequence[float | None]) -> None:
        """Refuse a column that ends in a bare 0, as a form does for the years not yet reached. Warn of other zeros."""
        last = max(row for row, value in enumerate(values) if value is not None)
        if self.text(name)[last] == "0":
            raise InputError(
                self.place(last, name),
                "the column ends in 0, which may stand for a value that is not yet known",
                "Clear each cell that has no value. If the rate is truly zero, write it as 0%.",
            )
        zeros = dict.fromkeys(self.rows[row].line for row, value in enumerate(values) if value == 0)
        lines = f"{self.grid.line_word} {first_few(zeros)}"
        self.notices.append(Notice("zero_in_doubt", file=self.grid.name, column=self.title(name), lines=lines))

    def last_digit(self, name: str, called: str = "") -> float:
        """What a unit in the finest digit that the column prints is worth."""
        scale, cells = self.scale(name, called), self.cells_as_numbers(name)
        numbers = [_without_noise(cell) for cell in cells if cell]
        places = [int(number.digits.as_tuple().exponent) for number in numbers]
        # Programs write a whole amount as 2634.0, which claims no tenths.
        is_whole = all(number.digits == number.digits.to_integral_value() for number in numbers)
        if is_whole and self.quantities[name].kind == "amount" and scale.multiplier == 1:
            places = [0 if place == -1 else place for place in places]
        units = (Number(Decimal(1).scaleb(place), number.sign) for place, number in zip(places, numbers, strict=True))
        return min(map(scale.of, units), default=0)

    @property
    def further(self) -> FurtherColumns:
        """The columns that have not been read."""
        used = {self.positions[name] for name in self.taken}
        titles = {index: title for index, title in enumerate(self.header.titles) if title and index not in used}
        return FurtherColumns(self.grid.name, titles, lambda i: (row.cell(i) for row in self.rows), self.options)

    def check_further_columns(self, subject: Subject | None = None) -> None:
        """Refuse an unread column that looks like a misspelt one, or that says the rows are not for `subject`."""
        known = set(self.header.positions.values())
        further = self.further
        replace(further, titles={i: t for i, t in further.titles.items() if i not in known}).refuse_misspelt(
            self.absent
        )
        further.refuse_other_subjects(subject or {})

    def finish(self, *remarks: str, subject: Subject | None = None) -> tuple[Notice, ...]:
        """Tell the run what was taken from the table, and return the warnings. `subject` is what its rows are for."""
        self.check_further_columns(subject)
        columns = []
        for name in sorted(self.taken, key=self.positions.__getitem__):
            title = self.title(name)
            named = name if squeeze(title) == squeeze(name) else f"{title} as {name}"
            columns.append(f"{named}, {self.taken[name]}" if self.taken[name] else named)
        note_taken(self.grid.name, len(self.rows), columns, [*remarks, *self.further.listed])
        return tuple(self.notices)
