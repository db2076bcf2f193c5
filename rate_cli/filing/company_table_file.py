"""A company's own table of figures by cell and policy year, to compare a result with."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from rate_cli.errors import InputError, quoted
from rate_cli.notices import Notice
from rate_cli.products.keys import KEYS
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.formats.grid import read_sheets
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.printed.printed_table import Keys, PrintedColumn, PrintedTable, Subtable, by_subtable
from rate_cli.reading.tables.further_columns import Subject
from rate_cli.reading.tables.layout import two_candidates
from rate_cli.reading.tables.quantities import (
    Quantity,
)

PREMIUMS = ("net_premium", "gross_premium", "paid_premium", "premium", "instalment")
_IN_YEARS = "extended_term_years"
_AT_YEAR_END = ("reserve", "policy_value", "cash_value")
_OPENING = re.compile(r"[期年度]初|\b(?:start|beginning|opening|bo[yp])\b")


class TableRow(NamedTuple):
    """A key that the file lacks is None. `age` is the issue age."""

    line: int
    sex: str | None
    age: int | None
    ppp: str | None
    t: int
    term: str | None


@dataclass(frozen=True)
class CompanyTable:
    """`last_digit` is a unit in the last digit that each column prints.

    `per` has, for each column, the rows that it runs through, each with the sum assured that the file says it is for.
    That is None where the file does not say, and for a rate or a count of years. `rates` are the columns of rates.
    `unread` has the headers of the other columns of figures.
    """

    path: Path
    rows: list[TableRow]
    figures: dict[str, list[float | None]]
    last_digit: dict[str, float]
    notices: tuple[Notice, ...]
    per: dict[str, dict[int, int | None]]
    rates: frozenset[str]
    unread: tuple[str, ...]

    @property
    def covers(self) -> list[int]:
        """The sums assured that the file names."""
        return sorted({per for rows in self.per.values() for per in rows.values() if per})


def read_company_table(
    path: Path,
    columns: Sequence[str],
    rates: Collection[str],
    options: ReadOptions,
    remark: str = "Nothing else is compared.",
    subject: Subject | None = None,
) -> CompanyTable:
    """Read a table whose rows are for `subject`. `columns` are those of the result, and `rates` those of its rates."""
    # A title such as 單位：千元 is about the amounts, and not about a count of years.
    units = {_IN_YEARS: "ones", **options.units}
    table = PrintedTable(read_sheets(path, options), KEYS, columns, replace(options, units=units))
    unwanted = set(map(squeeze, options.unread))
    skipped = [c for c in table.columns if c.figure in options.lacks or squeeze(c.header.title) in unwanted]
    found = [column for column in table.columns if column.figure and column not in skipped]
    if not found:
        example = "cash_value" if "cash_value" in columns else columns[0]
        fix = f"Head them like {', '.join(columns)}, or name yours with --column {example}=HEADER."
        if any(column.header.keys or column.header.bare for column in table.columns):
            fix = f"Put one of {', '.join(columns)} in a line above the table."
        raise InputError(table.subtables[0].place, "no column is one of the result's", fix)
    table.name_bare_numbers(found)
    # Columns of one block with the same keys share their rows, and may hold each figure only once.
    slots: dict[tuple[Subtable, frozenset[tuple[str, str]]], dict[str | None, PrintedColumn]] = {}
    for column in found:
        if "t" not in column.key_names and column.figure not in PREMIUMS:
            raise table.missing("t", column.subtable)
        if column.figure in _AT_YEAR_END and _OPENING.search(column.header.title.casefold()):
            cause = f"{quoted(column.header.title)} is at the year's start, and {column.figure} is at its end"
            raise InputError(column.subtable.place, cause, "Give each year's closing figure.")
        beside = slots.setdefault((column.subtable, frozenset(column.keys.items())), {})
        other = beside.setdefault(column.figure, column)
        if other is not column:
            titles = [other.header.title, column.header.title]
            raise two_candidates(column.subtable.place, str(column.figure), titles, options)
        for key, span, place in column.ranges():
            cause = f"the {key} {quoted(span)} is a range, and a figure is compared with one cell in one year"
            raise InputError(place, cause, "Give each its own row or column.")
    table.take(found, skipped)
    rows: list[TableRow] = []
    starts: dict[PrintedColumn, int] = {}
    for (part, _), beside in slots.items():
        starts |= dict.fromkeys(beside.values(), len(rows))
        any_column = next(iter(beside.values()))
        rows += map(_row, (row.line for row in part.table.rows), any_column.row_keys())
    figures: dict[str, list[float | None]] = {}
    last_digit = {}
    per: dict[str, dict[int, int | None]] = {}
    for name in columns:
        if own := [column for column in found if column.figure == name]:
            rule = _ratio_unit if name == "disclosure_ratio" else _return_unit
            quantity = Quantity("rate", rule) if name in rates else Quantity("amount", per_cover=True)
            figures[name], per[name] = [None] * len(rows), {}
            last_digit[name] = table.last_digit(own, quantity)
            for column, values in zip(own, table.numbers(own, quantity), strict=True):
                figures[name][starts[column] : starts[column] + len(values)] = values
                stated = table.covers([column]) if name not in (*rates, _IN_YEARS) else []
                own_rows = range(starts[column], starts[column] + len(values))
                per[name] |= dict.fromkeys(own_rows, stated[0] if stated else None)
    for subtable in by_subtable(found):
        subtable.table.further.refuse_other_subjects(subject or {})
    unread = dict.fromkeys(title for part in by_subtable(found) for title in part.table.further.titles.values())
    notices = tuple(table.finish(found, *filter(None, [remark])))
    return CompanyTable(path, rows, figures, last_digit, notices, per, frozenset(rates), tuple(unread))


def _row(line: int, keys: Keys) -> TableRow:
    age = keys.get("issue_age", keys.get("age"))
    return TableRow(
        line,
        keys.get("sex"),
        None if age is None else int(age),
        keys.get("ppp"),
        int(keys.get("t", 1)),
        keys.get("term"),
    )


def _ratio_unit(bare: list[float]) -> int:
    return 100 if max(bare) > 10 else 1


def _return_unit(bare: list[float]) -> int:
    return 100 if max(bare) > 0.2 or min(bare) < -1 else 1
