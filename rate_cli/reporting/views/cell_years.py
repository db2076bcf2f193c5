"""Figures by cell and policy year as records, for the results that are laid out so."""

from collections.abc import Mapping

from rate_cli.arrays import Floats, Ints
from rate_cli.reporting.printing.view import Record, by_row
from rate_cli.valuation.cells import Cell, Cells


def term_key(cell: Cell) -> Record:
    """Only where the product has several terms, so that the columns of any other stay as they were."""
    return {"term": cell.option.term.years or cell.option.term_label} if cell.option.term_label else {}


def cell_keys(cell: Cell) -> Record:
    return {"sex": cell.sex, "age": cell.age, "ppp": cell.option.length.years or cell.option.label} | term_key(cell)


def cell_title(cell: Cell) -> str:
    return str(cell)[0].upper() + str(cell)[1:]


def year_records(cells: Cells, row: int, columns: Mapping[str, Floats | Ints]) -> list[Record]:
    term = int(cells.term[row, 0])
    return by_row({"t": cells.t[0, :term]} | {name: values[row, :term] for name, values in columns.items()})
