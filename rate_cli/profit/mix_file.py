"""A sales mix: the cells that are sold, and how many of each."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.table import InputTable
from rate_cli.reading.tables.vocabulary import SEX_CODES
from rate_cli.units import MAX_AGE
from rate_cli.valuation.cells import Cell, Cells, make_cells, offered_cells, open_choices


@dataclass(frozen=True)
class Mix:
    """`weights` add up to 1."""

    cells: Cells
    weights: Floats
    path: Path
    notices: tuple[Notice, ...]


def read_mix(path: Path, spec: Spec, options: ReadOptions) -> Mix:
    table = InputTable.read(path, ("weight",), ("sex", "issue_age", "age", "ppp", "term", "sum_assured"), options)
    if "age" in table and "issue_age" in table:
        raise InputError(str(path), "it has both `age` and `issue_age`", "Keep the one that holds the age at issue.")
    absent = [None] * len(table)
    age_column = "age" if "age" in table else "issue_age"
    ages = table.wholes(age_column, 0, MAX_AGE) if age_column in table else absent
    sexes = table.codes("sex", SEX_CODES) if "sex" in table else absent
    ppps, terms = (table.text(key) if key in table else absent for key in ("ppp", "term"))
    each = [_cell(spec, table.place(row), *keys) for row, keys in enumerate(zip(ages, sexes, ppps, terms, strict=True))]
    stated = [None if cell is None else float(cell.scaled(1)) for cell in table.cells_as_numbers("weight")]
    weights = _amounts(table, "weight", stated)
    assured = _amounts(table, "sum_assured", table.numbers("sum_assured")) if "sum_assured" in table else None
    if not weights.sum() or (assured is not None and not assured.all()):
        raise InputError(str(path), "its weights add up to zero, or a sum assured is zero", "Give amounts above zero.")
    return Mix(
        make_cells(spec, each, assured), weights / weights.sum(), path, (*table.notices, *table.unused_figures())
    )


def _cell(spec: Spec, place: str, age: int | None, sex: str | None, ppp: str | None, term: str | None) -> Cell:
    try:
        found = offered_cells(spec, age, sex, ppp, term)
    except InputError as error:
        raise InputError(place, error.cause, error.fix) from None
    if unsaid := open_choices(found):
        raise InputError(place, "the row fits several cells", f"Add the column {', '.join(unsaid)}.")
    return found[0]


def _amounts(table: InputTable, name: str, values: list[float | None]) -> Floats:
    for row, value in enumerate(values):
        if value is None or value < 0:
            raise InputError(table.place(row, name), "it is empty or negative", "Give zero or more, or remove the row.")
    return np.array(values, dtype=float)
