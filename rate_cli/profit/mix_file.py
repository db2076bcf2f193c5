"""A sales mix: the cells that are sold, and how many of each."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.options import NONE, ReadOptions
from rate_cli.reading.tables.quantities import (
    CODE,
    YEARS,
    Quantity,
)
from rate_cli.reading.tables.table import InputTable
from rate_cli.reading.tables.vocabulary import SEX_CODES
from rate_cli.surplus.subjects import subject_of
from rate_cli.valuation.cells import Cell, Cells, make_cells, offered_cells, open_choices

_NOT_POLICIES = {
    r"保[費费]|premium|\b(?:ape|fyp|anp)\b": "a share of premium",
    r"保[額额]|保險金額|sum.(?:as|in)sured|face.amount": "a share of the sum assured",
}
_COLUMNS = {
    "weight": Quantity("rate", unlike=_NOT_POLICIES, like="件|policies|count"),
    **dict.fromkeys(("product", "sex"), CODE),
    **dict.fromkeys(("issue_age", "age", "ppp", "term"), YEARS),
    "sum_assured": Quantity("amount", unlike={r"合計|總|total": "a total"}, like="保[額险險]|sum|face"),
}


@dataclass(frozen=True)
class Mix:
    """`weights` add up to 1."""

    cells: Cells
    weights: Floats
    path: Path
    notices: tuple[Notice, ...]


def read_mix(path: Path, spec: Spec, options: ReadOptions) -> Mix:
    table = InputTable.read(path, _COLUMNS, ("weight",), options)
    if "product" in table:
        _keep_own_rows(table, spec)
    for key in ("ppp", "term"):
        if key in table:
            table.judge(key).period()
    if "age" in table and "issue_age" in table:
        raise InputError(str(path), "it has both `age` and `issue_age`", "Keep the one that holds the age at issue.")
    absent = [None] * len(table)
    age_column = "age" if "age" in table else "issue_age"
    ages = table.wholes(age_column) if age_column in table else absent
    sexes = table.codes("sex", SEX_CODES) if "sex" in table else absent
    ppps, terms = (table.text(key) if key in table else absent for key in ("ppp", "term"))
    each = [_cell(spec, table.place(row), *keys) for row, keys in enumerate(zip(ages, sexes, ppps, terms, strict=True))]
    weights = _amounts(table, "weight")
    table.taken["weight"] = "in proportion"
    assured = _amounts(table, "sum_assured") if "sum_assured" in table else None
    if not weights.sum() or (assured is not None and not assured.all()):
        raise InputError(str(path), "its weights add up to zero, or a sum assured is zero", "Give amounts above zero.")
    notices = table.finish(subject=subject_of([spec]))
    if assured is None and "sum_assured" not in options.lacks:
        table.further.refuse_figures(["sum_assured"])
    return Mix(make_cells(spec, each, assured), weights / weights.sum(), path, notices)


def _keep_own_rows(table: InputTable, spec: Spec) -> None:
    """Keep the rows of the spec's product, and refuse a file that names only other products."""
    products = table.text("product")
    own = [row for row, product in zip(table.rows, products, strict=True) if squeeze(product) == squeeze(spec.name)]
    others = first_few(map(quoted, dict.fromkeys(p for p in products if squeeze(p) != squeeze(spec.name))))
    if "" in products and any(products):
        raise InputError(
            table.place(products.index(""), "product"), "the cell is empty", "Name the product on every row."
        )
    if any(products) and not own:
        fix = "Write the spec's name in this product's rows."
        if len(set(products)) == 1:
            fix += (
                f" If they all are, leave the column unread with {table.further.option(NONE, table.title('product'))}."
            )
        raise InputError(table.grid.name, f"its rows are of {others}, and none is of {quoted(spec.name)}", fix)
    if own and others:
        table.rows = own
        table.notices.append(Notice("mix_of_other_products", file=table.grid.name, others=others, product=spec.name))


def _cell(spec: Spec, place: str, age: int | None, sex: str | None, ppp: str | None, term: str | None) -> Cell:
    try:
        found = offered_cells(spec, age, sex, ppp, term)
    except InputError as error:
        raise InputError(place, error.cause, error.fix) from None
    if unsaid := open_choices(found):
        raise InputError(place, "the row fits several cells", f"Add the column {', '.join(unsaid)}.")
    return found[0]


def _amounts(table: InputTable, name: str) -> Floats:
    values = table.numbers(name)
    for row, value in enumerate(values):
        if value is None or value < 0:
            raise InputError(table.place(row, name), "it is empty or negative", "Give zero or more, or remove the row.")
    return np.array(values, dtype=float)
