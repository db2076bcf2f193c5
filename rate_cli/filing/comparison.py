"""A result beside the company's own table."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.errors import InputError, first_few
from rate_cli.filing.company_table_file import CompanyTable, TableRow
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.reading.tables.vocabulary import FOR_LIFE
from rate_cli.units import Rate, parse_number, plain
from rate_cli.valuation.cells import Cell, Cells, make_cells, open_choices
from rate_cli.verdicts import Verdict

_NOISE = 1e-10


class Tolerance(NamedTuple):
    """An amount, or with `relative` a share of the company's figure."""

    size: float
    relative: bool = False

    @classmethod
    def parse(cls, given: Rate) -> "Tolerance":
        if (size := parse_number(given, "--tolerance")) < 0:
            raise InputError("--tolerance", f"{given} is negative", "Give an amount like 0.5, or a share like 0.05%.")
        return cls(size, plain(str(given)).endswith(("%", "‰")))

    def allows(self, theirs: Floats | float, ours: Floats | float) -> Flags:
        size = np.abs(theirs)
        most = self.size * (size if self.relative else 1) + _NOISE * np.maximum(size, 1)
        return np.asarray(np.abs(ours - theirs) <= most)


class Pair(NamedTuple):
    """One figure of the company's, and ours."""

    line: int
    cell: Cell
    t: int
    theirs: float
    ours: float
    within: bool

    @property
    def gap(self) -> float:
        return self.ours - self.theirs


@dataclass(frozen=True)
class ColumnComparison:
    """`lacking` has the lines where the company has a figure and the result has none."""

    column: str
    tolerance: Tolerance
    pairs: list[Pair]
    lacking: list[int]

    @property
    def within(self) -> bool:
        return not self.lacking and all(pair.within for pair in self.pairs)

    @cached_property
    def scale(self) -> float:
        """The size of the company's figures."""
        return max((abs(pair.theirs) for pair in self.pairs), default=0)

    @property
    def largest(self) -> Pair | None:
        return max(self.pairs, key=lambda pair: abs(pair.gap), default=None)

    @property
    def largest_share(self) -> float | None:
        return max((abs(pair.gap / pair.theirs) for pair in self.pairs if pair.theirs), default=None)

    @property
    def departures(self) -> list[Pair]:
        """Each cell's first year beyond the tolerance."""
        first: dict[Cell, Pair] = {}
        for pair in sorted((pair for pair in self.pairs if not pair.within), key=lambda pair: pair.t):
            first.setdefault(pair.cell, pair)
        return sorted(first.values(), key=lambda pair: pair.line)


@dataclass(frozen=True)
class Comparison:
    """`unmatched` has each row that matches no cell and year, with the reason."""

    table: CompanyTable
    columns: tuple[ColumnComparison, ...]
    unmatched: list[tuple[TableRow, str]]

    @property
    def failed(self) -> bool:
        return not all(column.within for column in self.columns)

    @property
    def verdict(self) -> Verdict:
        figures = sum(len(column.pairs) for column in self.columns)
        failure = f"A figure departs from {self.table.path}." if self.failed else None
        return Verdict(f"{figures:,} of the figures in {self.table.path} were compared.", failure, tuple(self.warnings))

    @property
    def warnings(self) -> list[Notice]:
        path = self.table.path
        warnings = list(self.table.notices)
        if self.unmatched:
            wording = "{path}: rows that match no cell, and are not compared: {count:,} (line {lines})."
            lines = first_few(row.line for row, _ in self.unmatched)
            warnings.append(Notice("rows_match_no_cell", wording, path=path, count=len(self.unmatched), lines=lines))
        for column in self.columns:
            if column.lacking:
                wording = "{path}: the result has no {column} to compare with line {lines}."
                lines = first_few(column.lacking)
                warnings.append(Notice("nothing_to_compare", wording, path=path, column=column.column, lines=lines))
        return warnings


class Matching:
    """Which of the chosen cells each row of the table is for. `cells` holds just those that it names."""

    OUTSIDE = "outside the term"

    def __init__(self, table: CompanyTable, spec: Spec, chosen: list[Cell]) -> None:
        if other := [per for per in table.covers if per != spec.sum_assured]:
            wording = "{path} says that it is for {per:,} assured, and is compared with figures for {ours:,.10g}."
            notice = Notice("compared_per", wording, path=table.path, per=other[0], ours=spec.sum_assured)
            table = replace(table, notices=(*table.notices, notice))
        self.table = table
        self.unmatched: list[tuple[TableRow, str]] = []
        self._matched: dict[int, Cell] = {}
        known: dict[tuple[object, ...], Cell | None] = {}
        for index, row in enumerate(table.rows):
            key = (row.sex, row.age, row.ppp, row.term)
            if key not in known:
                known[key] = self._find(row, spec, chosen)
            cell = known[key]
            if cell is None:
                self.unmatched.append((row, "not offered, or not among the cells chosen"))
            elif not 1 <= row.t <= spec.term_at(cell.sex, cell.age, cell.option.term):
                self.unmatched.append((row, self.OUTSIDE))
            else:
                self._matched[index] = cell
        if not self._matched:
            fix = "Check that `age` is the issue age, and that the sexes, ages and payment periods are the spec's."
            raise InputError(str(table.path), f"no row matches a cell of {spec.name}", fix)
        named = set(self._matched.values())
        self.cells: Cells = make_cells(spec, (cell for cell in chosen if cell in named))

    def _find(self, row: TableRow, spec: Spec, chosen: list[Cell]) -> Cell | None:
        lives = [cell for cell in chosen if row.sex in (None, cell.sex) and row.age in (None, cell.age)]
        # A term or a payment period is matched by its label, and failing that by its count of years.
        if row.term and spec.has_several_terms:
            lives = [cell for cell in lives if cell.option.term_label == row.term] or [
                cell for cell in lives if str(spec.term_at(cell.sex, cell.age, cell.option.term)) == row.term
            ]
        found = [
            cell
            for cell in lives
            if row.ppp in (None, cell.option.label) or (row.ppp == FOR_LIFE and spec.pays_for_life(cell.option))
        ] or [cell for cell in lives if row.ppp == str(cell.option.length.years_at(cell.age, 0))]
        if len(found) > 1:
            unsaid = open_choices(found)
            raise InputError(
                f"{self.table.path}, line {row.line}",
                f"the row could be for any of {len(found)} cells",
                f"Add a column for {', '.join(unsaid)}, or give {', '.join(f'--{name}' for name in unsaid)}.",
            )
        return found[0] if found else None

    def _refuse_two_figures(self, name: str, figures: list[float | None]) -> None:
        rows, seen = self.table.rows, dict[tuple[Cell, int], int]()
        for index, cell in self._matched.items():
            first = index if figures[index] is None else seen.setdefault((cell, rows[index].t), index)
            if figures[first] != figures[index]:
                raise InputError(
                    f"{self.table.path}, line {rows[index].line}",
                    f"it gives another {name} than line {rows[first].line} for {cell}, policy year {rows[index].t}",
                    "Remove one of them, or add the sex, age, ppp or term that tells them apart.",
                )

    def figures(self, name: str) -> dict[tuple[Cell, int], float]:
        """One column's, by cell and policy year."""
        rows, figures = self.table.rows, self.table.figures[name]
        self._refuse_two_figures(name, figures)
        matched = self._matched.items()
        return {(cell, rows[index].t): figure for index, cell in matched if (figure := figures[index]) is not None}

    def compare(self, by_year: Mapping[str, Floats], tolerance: Tolerance | None) -> Comparison:
        """With no tolerance, each column's is half a unit in its last digit."""
        row_of = {cell: row for row, cell in enumerate(self.cells.each)}
        columns: list[ColumnComparison] = []
        for name, figures in self.table.figures.items():
            allowed = tolerance or Tolerance(self.table.last_digit[name] / 2)
            pairs, lacking = [], []
            self._refuse_two_figures(name, figures)
            for index, cell in self._matched.items():
                row, theirs = self.table.rows[index], figures[index]
                ours = float(by_year[name][row_of[cell], row.t - 1])
                if theirs is not None and not np.isnan(ours):
                    pairs.append(Pair(row.line, cell, row.t, theirs, ours, bool(allowed.allows(theirs, ours))))
                elif theirs:
                    lacking.append(row.line)
            columns.append(ColumnComparison(name, allowed, pairs, lacking))
        if not any(column.pairs for column in columns):
            raise InputError(
                str(self.table.path), "it has no figure to compare", "Fill in the rows of the cells chosen."
            )
        return Comparison(self.table, tuple(columns), self.unmatched)
