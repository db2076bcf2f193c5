"""A table with named columns, read from any supported file. Every value knows its line."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.reading import numbers as cell_numbers
from rate_cli.reading.grid import Grid, read_grid
from rate_cli.reading.layout import data_rows, find_header, missing_column
from rate_cli.reading.numbers import Number, UnitRule
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.vocabulary import code_parser, parse_count

Value = TypeVar("Value")


class Table:
    """Columns are asked for by the tool's own names, whatever the file calls them."""

    def __init__(self, grid: Grid, required: Sequence[str], optional: Sequence[str], options: ReadOptions) -> None:
        self.grid = grid
        self.options = options
        self.header = find_header(grid, required, optional, options)
        self.positions = dict(self.header.positions)
        self.rows, self.notices = data_rows(grid, self.header)
        absent = [name for name in optional if name not in self.positions]
        for index in self.header.other_columns:
            hint = suggest(self.header.titles[index], absent)
            if hint.startswith("Did") and abs(len(hint.split("'")[1]) - len(self.header.titles[index])) <= 2:
                self.notices.append(f"{grid.name}: column {quoted(self.header.titles[index])} is not used. {hint}")

    @classmethod
    def read(cls, path: Path, required: Sequence[str], optional: Sequence[str], options: ReadOptions) -> "Table":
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

    def adopt_value_column(self) -> None:
        """Call the one column that is not a key `value`, whatever its header says."""
        others = [i for i in self.header.other_columns if any(cell_numbers.looks_numeric(r.cell(i)) for r in self.rows)]
        if "value" in self or len(others) == 1:
            self.positions.setdefault("value", others[0] if others else 0)
            return
        titles = " and ".join(quoted(self.header.titles[index]) for index in others)
        raise InputError(
            self.grid.place(self.header.line),
            f"{titles} could each be the value" if others else "there is no column of values",
            f"Keep one value column, or choose with {self.options.how_to_set('column', 'value=HEADER')}.",
        )

    def text(self, name: str) -> list[str]:
        index = self.positions[name]
        return [row.cell(index) for row in self.rows]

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

    def numbers(self, name: str, rule: UnitRule | None = None) -> list[float | None]:
        """A column's values. With `rule` it is a column of rates, returned as fractions."""
        cells = self.cells_as_numbers(name)
        divisor = 1
        if rule:
            title, in_workbook = self.title(name), not self.grid.delimiter
            place = f"{self.grid.name}, column {title}"
            divisor = cell_numbers.judge_divisor(cells, name, title, place, self.options, rule, in_workbook)
        return [None if cell is None else float(cell.scaled(divisor)) for cell in cells]
