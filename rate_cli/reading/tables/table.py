"""A table with named columns, read from any supported file. Every value knows its line."""

from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from rate_cli.errors import InputError, did_you_mean, quoted
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import NOT_CALCULATED, looks_numeric, unreadable
from rate_cli.reading.formats.grid import Grid, read_grid
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables import numbers as cell_numbers
from rate_cli.reading.tables.layout import Header, data_rows, find_header, missing_column
from rate_cli.reading.tables.numbers import Number, UnitRule
from rate_cli.reading.tables.vocabulary import code_parser, parse_count

Value = TypeVar("Value")


class InputTable:
    """Columns are asked for by the tool's own names, whatever the file calls them."""

    def __init__(
        self,
        grid: Grid,
        required: Sequence[str],
        optional: Sequence[str],
        options: ReadOptions,
        header: Header | None = None,
    ) -> None:
        self.grid = grid
        self.options = options
        self.header = header or find_header(grid, required, optional, options)
        self.positions = dict(self.header.positions)
        self.rows, self.notices = data_rows(grid, self.header)
        self._absent = [name for name in optional if name not in self.positions]

    @classmethod
    def read(cls, path: Path, required: Sequence[str], optional: Sequence[str], options: ReadOptions) -> "InputTable":
        return cls(read_grid(path, options), required, optional, options)

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    def __len__(self) -> int:
        return len(self.rows)

    def title(self, name: str) -> str:
        return self.header.titles[self.positions[name]]

    def place(self, row: int, name: str | None = None) -> str:
        line = self.grid.place(self.rows[row].line)
        return f"{line}, column {self.title(name)}" if name else line

    def missing(self, name: str) -> InputError:
        return missing_column(self.grid.place(self.header.line), name, self.header.titles, self.options)

    def text(self, name: str) -> list[str]:
        index = self.positions[name]
        cells = [row.cell(index) for row in self.rows]
        if NOT_CALCULATED in cells:
            raise unreadable(self.place(cells.index(NOT_CALCULATED), name), NOT_CALCULATED, "a value", "")
        return cells

    def parsed(self, name: str, parse: Callable[[str, str], Value]) -> list[Value]:
        """A column through `parse(cell, place)`."""
        return [parse(cell, self.place(row, name)) for row, cell in enumerate(self.text(name))]

    def wholes(self, name: str, low: int, high: int) -> list[int]:
        return self.parsed(name, lambda cell, place: parse_count(cell, place, low, high))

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

    def numbers(self, name: str, rule: UnitRule | None = None, called: str = "") -> list[float | None]:
        """With `rule` it is a column of rates, returned as fractions. Otherwise it is one of amounts.

        `called` is the name by which a user gives its unit, where several columns share one.
        """
        cells, divisor, multiplier = self._with_unit(name, rule, called or name)
        return [None if cell is None else float(cell.scaled(divisor) * multiplier) for cell in cells]

    def last_digit(self, name: str, rule: UnitRule | None = None, called: str = "") -> float:
        """What a unit in the finest digit that the column prints is worth."""
        cells, divisor, multiplier = self._with_unit(name, rule, called or name)
        units = (Number(Decimal(1).scaleb(int(c.digits.as_tuple().exponent)), c.sign) for c in cells if c)
        return min((float(unit.scaled(divisor) * multiplier) for unit in units), default=0)

    def _with_unit(self, name: str, rule: UnitRule | None, called: str) -> tuple[list[Number | None], int, int]:
        cells = self.cells_as_numbers(name)
        header = self.header.unit_text(self.positions[name])
        place = f"{self.grid.name}, column {self.title(name)}"
        divisor = cell_numbers.judge_divisor(cells, called, header, place, self.options, rule, self.grid.hides_percent)
        return cells, divisor, 1 if rule else cell_numbers.amount_multiplier(header)

    def unused_figures(self, expected: Collection[str] = ()) -> list[Notice]:
        """A warning for each column of figures that is not read: it may be a wanted one under another name."""
        titles = [self.header.titles[index] for index in self._numeric_others()]
        hints = {title: did_you_mean(title, self._absent) for title in titles if title not in expected}
        fix = f"If it should be, name it with {self.options.how_to_set('column', 'NAME=HEADER')}."
        wording = "{file}: column {column} is not used. {fix}"
        return [
            Notice("column_unused", wording, file=self.grid.name, column=quoted(title), fix=hint or fix)
            for title, hint in hints.items()
        ]

    def _numeric_others(self) -> list[int]:
        used = set(self.positions.values())
        others = (index for index, title in enumerate(self.header.titles) if title and index not in used)
        return [index for index in others if any(looks_numeric(row.cell(index)) for row in self.rows)]
