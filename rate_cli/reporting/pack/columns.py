"""The columns of one cell's sheet, a row for each policy year.

In a column's formula, {name} is that column in the same row, {name_above} and {name_below} its neighbours,
and {name_before} the one above or, in the first year, zero.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.reporting.description import Unit
from rate_cli.reporting.drawing.sheets import Sheet
from rate_cli.reporting.wording.words import Words
from rate_cli.valuation.cells import Cells

FIRST_ROW = 8
ColumnFormula = str | Callable[[int], str] | None


@dataclass(frozen=True)
class _Column:
    title: str
    values: Floats
    unit: Unit
    formula: ColumnFormula


class Columns:
    def __init__(self, cells: Cells, row: int) -> None:
        self._shape, self._row, self.term = cells.live.shape, row, int(cells.term[row, 0])
        self._columns: dict[str, _Column] = {}

    def add(
        self, key: str, title: str, values: Floats | Ints | Flags, unit: Unit, formula: ColumnFormula = None
    ) -> None:
        """`values` covers all cells. A formula may be a function of the year's index."""
        own = np.broadcast_to(values, self._shape)[self._row]
        self._columns[key] = _Column(title, own.astype(float), unit, formula)

    def total(self, key: str, years: int | None = None) -> str:
        """The formula for a column's sum, over its first years or all."""
        letter = xl_col_to_name(list(self._columns).index(key))
        return f"SUM({letter}${FIRST_ROW + 1}:{letter}${FIRST_ROW + (years or self.term)})"

    def write(self, sheet: Sheet, words: Words) -> None:
        columns = self._columns.values()
        letters = {key: xl_col_to_name(index) for index, key in enumerate(self._columns)}
        sheet.row = FIRST_ROW - 2
        sheet.line((words("formula_column" if column.formula else "value_column") for column in columns), "mark")
        sheet.line((column.title for column in columns), "header")
        sheet.cells.set_row(sheet.row - 1, 48)
        sheet.cells.set_column(0, 1, 9)
        sheet.cells.set_column(2, len(columns), 14)
        sheet.cells.freeze_panes(FIRST_ROW, 1)
        for year in range(self.term):
            near = (("", 1), ("_above", 0), ("_below", 2))
            cells = {key + where: f"{at}{sheet.row + offset}" for key, at in letters.items() for where, offset in near}
            cells |= {f"{key}_before": cells[f"{key}_above"] if year else "0" for key in letters}
            for index, column in enumerate(columns):
                formula = column.formula(year) if callable(column.formula) else column.formula
                if formula:
                    sheet.formula(index, formula.format_map(cells), float(column.values[year]), column.unit)
                else:
                    sheet.value(index, float(column.values[year]), column.unit)
            sheet.row += 1
