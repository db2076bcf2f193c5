"""A company's own table of figures by cell and policy year, to compare a result with."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from rate_cli.errors import InputError
from rate_cli.products.keyed_values import MAX_AGE
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.table import Table
from rate_cli.reading.tables.vocabulary import SEX_CODES, parse_ppp

_PREMIUMS = ("net_premium", "gross_premium", "premium")


class TableRow(NamedTuple):
    """A key that the file lacks is None. `age` is the issue age."""

    line: int
    sex: str | None
    age: int | None
    ppp: str | None
    t: int


@dataclass(frozen=True)
class CompanyTable:
    """`last_digit` is a unit in the last digit that each column prints."""

    path: Path
    rows: list[TableRow]
    figures: dict[str, list[float | None]]
    last_digit: dict[str, float]
    notices: tuple[str, ...]


def read_company_table(
    path: Path, columns: Sequence[str], rates: Collection[str], options: ReadOptions
) -> CompanyTable:
    """`columns` are those of the result, and `rates` the ones among them that are not amounts."""
    table = Table.read(path, (), ("sex", "age", "issue_age", "ppp", "t", *columns), options)
    found = [name for name in columns if name in table]
    if not found:
        fix = f"Head them like {', '.join(columns)}, or name yours with --column cash_value=HEADER."
        raise InputError(table.grid.place(table.header.line), "no column is one of the result's", fix)
    if "t" not in table and not set(found) <= set(_PREMIUMS):
        raise table.missing("t")
    absent = [None] * len(table)
    age = "issue_age" if "issue_age" in table else "age"
    rows = map(
        TableRow,
        (row.line for row in table.rows),
        table.codes("sex", SEX_CODES) if "sex" in table else absent,
        table.wholes(age, 0, MAX_AGE) if age in table else absent,
        table.parsed("ppp", parse_ppp) if "ppp" in table else absent,
        table.wholes("t", 0, MAX_AGE) if "t" in table else [1] * len(table),
    )
    rules = {
        name: _ratio_unit if name == "disclosure_ratio" else _return_unit if name in rates else None for name in found
    }
    return CompanyTable(
        path,
        list(rows),
        {name: table.numbers(name, rule) for name, rule in rules.items()},
        {name: table.last_digit(name, rule) for name, rule in rules.items()},
        (*table.notices, *table.unused_figures()),
    )


def _ratio_unit(bare: list[float]) -> int:
    return 100 if max(bare) > 10 else 1


def _return_unit(bare: list[float]) -> int:
    return 100 if max(bare) > 0.2 or min(bare) < -1 else 1
