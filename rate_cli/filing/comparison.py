"""A result beside the company's own table."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.errors import InputError, counted, first_few
from rate_cli.filing.company_table_file import PREMIUMS, CompanyTable, TableRow
from rate_cli.filing.size_bands import has_plain_premium, value_schedules
from rate_cli.notices import Notice
from rate_cli.products.schedules import size_edges
from rate_cli.products.spec import Spec
from rate_cli.reading.tables.vocabulary import FOR_LIFE
from rate_cli.units import Rate, parse_number, plain
from rate_cli.valuation.cells import Cell, Cells, make_cells, open_choices
from rate_cli.valuation.proportionality import proportional_cells
from rate_cli.verdicts import Verdict

_NOISE = 1e-10
_AFTER_DISCOUNT = ("paid_premium", "premium", "premiums_paid", "instalment")
_UNTIL_MATURITY = ("policy_value", "cash_value", "total_cash_value", "reserve")  # Often left blank in the last year.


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
    """`lacking` has the lines where the company has a figure and the result has none, and `blank` the reverse.

    `sums_assured` are those that the figures are for. Both the company's and ours are for those sums.
    """

    column: str
    tolerance: Tolerance
    pairs: list[Pair]
    lacking: list[int]
    blank: list[int]
    sums_assured: list[float]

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
    """`unmatched` has each row that matches no cell and year, with the reason.

    `missed` has the lines among those that hold a figure, and that the user's choice of cells did not leave out.
    """

    table: CompanyTable
    columns: tuple[ColumnComparison, ...]
    unmatched: list[tuple[TableRow, str]]
    missed: list[int]

    @property
    def failed(self) -> bool:
        return not all(column.within for column in self.columns)

    @property
    def verdict(self) -> Verdict:
        path = self.table.path
        tested = f"{sum(len(column.pairs) for column in self.columns):,} of the figures in {path} were compared."
        if left_out := {row.line for row, why in self.unmatched if why == Matching.NOT_CHOSEN}:
            tested += f" The figures of cells that were not chosen are left out, in {counted(len(left_out), 'row')}."
        if self.table.unread:
            tested += f" These columns were not compared: {first_few(self.table.unread, 12)}."
        return Verdict(tested, f"A figure departs from {path}." if self.failed else None, tuple(self.warnings))

    @property
    def warnings(self) -> list[Notice]:
        path = self.table.path
        warnings = list(self.table.notices)
        if self.missed:
            lines = first_few(self.missed)
            warnings.append(Notice("rows_match_no_cell", path=path, count=len(self.missed), lines=lines))
        for column in self.columns:
            name, blank = column.column, column.blank
            if column.lacking:
                warnings.append(Notice("nothing_to_compare", path=path, column=name, lines=first_few(column.lacking)))
            if blank:
                lines = first_few(dict.fromkeys(blank))
                warnings.append(Notice("figures_blank", path=path, column=name, count=len(blank), lines=lines))
        return warnings


class Matching:
    """Which of the chosen cells each row of the table is for. `cells` holds just those that it names.

    `stated` names what the user gave, among sex, age, ppp, term and sum_assured.
    """

    OUTSIDE = "outside the term"
    NOT_OFFERED = "not offered"
    NOT_CHOSEN = "not among the cells chosen"

    def __init__(self, table: CompanyTable, spec: Spec, chosen: list[Cell], stated: Collection[str] = ()) -> None:
        self.table, self._stated = table, stated
        self._unmatched: dict[int, str] = {}
        self._matched: dict[int, Cell] = {}
        known: dict[tuple[object, ...], Cell | str] = {}
        for index, row in enumerate(table.rows):
            key = (row.sex, row.age, row.ppp, row.term)
            if key not in known:
                known[key] = _only_cell(table, row, spec, chosen) or self._why_no_cell(row, spec, chosen)
            cell = known[key]
            if isinstance(cell, str):
                self._unmatched[index] = cell
            elif not 1 <= row.t <= spec.term_at(cell.sex, cell.age, cell.option.term):
                self._unmatched[index] = self.OUTSIDE
            else:
                self._matched[index] = cell
        if not self._matched:
            fix = "Check that `age` is the issue age, and that the sexes, ages and payment periods are the spec's."
            raise InputError(str(table.path), f"no row matches a cell of {spec.name}", fix)
        named = set(self._matched.values())
        self.cells: Cells = make_cells(spec, (cell for cell in chosen if cell in named))

    @property
    def unmatched(self) -> list[tuple[TableRow, str]]:
        return [(self.table.rows[index], why) for index, why in self._unmatched.items()]

    def _why_no_cell(self, row: TableRow, spec: Spec, chosen: list[Cell]) -> str:
        """Return whether the row is for a cell that the user's options leave out, or one that the spec lacks."""
        unstated: dict[str, Any] = {key: None for key in ("sex", "age", "ppp", "term") if key not in self._stated}
        return self.NOT_OFFERED if _cells_for(row._replace(**unstated), spec, chosen) else self.NOT_CHOSEN

    def _refuse_two_figures(self, name: str, figures: list[float | None]) -> None:
        rows, seen = self.table.rows, dict[tuple[Cell, int, int | None], int]()
        for index, cell in self._matched.items():
            if figures[index] is None:
                continue
            first = seen.setdefault((cell, rows[index].t, self.table.per[name][index]), index)
            if figures[first] != figures[index]:
                raise InputError(
                    f"{self.table.path}, line {rows[index].line}",
                    f"it gives another {name} than line {rows[first].line} for {cell}, policy year {rows[index].t}",
                    "Remove one of them, or add the sex, age, ppp or term that tells them apart.",
                )

    def _refuse_two_readings(self) -> None:
        """Refuse a table for another sum assured, where a policy of that size is not the spec's own scaled down."""
        spec = self.cells.spec
        if "sum_assured" in self._stated or has_plain_premium(spec):
            return
        for name, rows in self.table.per.items():
            for per in set(filter(None, rows.values())) - {spec.sum_assured}:
                has_discounts = name in _AFTER_DISCOUNT
                edges = size_edges([*value_schedules(spec), *(spec.discounts if has_discounts else ())])
                in_one_band = all((per < edge) == (spec.sum_assured < edge) for edge in edges)
                if not (in_one_band and proportional_cells(self.cells, with_discounts=has_discounts).all()):
                    raise InputError(
                        str(self.table.path),
                        f"its {name} is for {per:,} assured, and the figures of {spec.name} are not in proportion to"
                        " the sum assured",
                        f"Give --sum-assured {per} if the table is for a policy of that size. If it is a rate per"
                        f" {per:,} for a larger or smaller policy, give that policy's, like --sum-assured"
                        f" {spec.sum_assured:.15g}.",
                    )

    def figures(self, name: str) -> dict[tuple[Cell, int], float]:
        """One column's, by cell and policy year."""
        rows, figures = self.table.rows, self.table.figures[name]
        self._refuse_two_figures(name, figures)
        matched = self._matched.items()
        return {(cell, rows[index].t): figure for index, cell in matched if (figure := figures[index]) is not None}

    def compare(self, by_year: Mapping[str, Floats], tolerance: Tolerance | None) -> Comparison:
        """Compare each column at the sum assured that the file says it is for, or else at the spec's."""
        self._refuse_two_readings()
        columns = [self._column(name, by_year[name], self._allowed(name, tolerance)) for name in self.table.figures]
        if not any(column.pairs for column in columns):
            raise InputError(
                str(self.table.path), "it has no figure to compare", "Fill in the rows of the cells chosen."
            )
        missed = {
            self.table.rows[index].line
            for index, why in self._unmatched.items()
            if why != self.NOT_CHOSEN and any(figures[index] for figures in self.table.figures.values())
        }
        return Comparison(self.table, tuple(columns), self.unmatched, sorted(missed))

    def _allowed(self, name: str, given: Tolerance | None) -> Tolerance:
        """Return a column's tolerance, which by default is half a unit in its last digit.

        In a table of both amounts and rates, an amount such as 0.5 is not for the rates, where it would be 50 points.
        """
        is_for_others = name in self.table.rates and not self.table.figures.keys() <= self.table.rates
        return given if given and (given.relative or not is_for_others) else Tolerance(self.table.last_digit[name] / 2)

    def _column(self, name: str, values: Floats, allowed: Tolerance) -> ColumnComparison:
        figures, own_sum = self.table.figures[name], self.cells.spec.sum_assured
        self._refuse_two_figures(name, figures)
        row_of = {cell: row for row, cell in enumerate(self.cells.each)}
        pairs, lacking, sums = [], [], set()
        compared, blank = set[tuple[Cell, float]](), list[tuple[int, tuple[Cell, float]]]()
        for index, per in self.table.per[name].items():
            if (cell := self._matched.get(index)) is None:
                continue
            row, theirs = self.table.rows[index], figures[index]
            unscaled = float(values[row_of[cell], row.t - 1])
            ours = unscaled * ((per or own_sum) / own_sum)
            # A table may print a premium once for all the years in which it stays the same.
            figure = (cell, round(unscaled, 6) if name in (*PREMIUMS, "premiums_paid") else row.t)
            if np.isnan(ours):
                lacking += [row.line] if theirs else []
            elif theirs is not None:
                pairs.append(Pair(row.line, cell, row.t, theirs, ours, bool(allowed.allows(theirs, ours))))
                compared.add(figure)
                sums.add(float(per or own_sum))
            elif not (
                allowed.allows(0, ours) or (name in _UNTIL_MATURITY and row.t == self.cells.term[row_of[cell], 0])
            ):
                blank.append((row.line, figure))
        lines = sorted(line for line, figure in blank if figure not in compared)
        return ColumnComparison(name, allowed, pairs, lacking, lines, sorted(sums))


def _cells_for(row: TableRow, spec: Spec, chosen: list[Cell]) -> list[Cell]:
    lives = [cell for cell in chosen if row.sex in (None, cell.sex) and row.age in (None, cell.age)]
    # A term or a payment period is matched by its label, and failing that by its count of years.
    if row.term and spec.has_several_terms:
        lives = [cell for cell in lives if cell.option.term_label == row.term] or [
            cell for cell in lives if str(spec.term_at(cell.sex, cell.age, cell.option.term)) == row.term
        ]
    return [
        cell
        for cell in lives
        if row.ppp in (None, cell.option.label) or (row.ppp == FOR_LIFE and spec.pays_for_life(cell.option))
    ] or [cell for cell in lives if row.ppp == str(cell.option.length.years_at(cell.age, 0))]


def _only_cell(table: CompanyTable, row: TableRow, spec: Spec, chosen: list[Cell]) -> Cell | None:
    found = _cells_for(row, spec, chosen)
    if len(found) > 1:
        unsaid = open_choices(found)
        raise InputError(
            f"{table.path}, line {row.line}",
            f"the row could be for any of {len(found)} cells",
            f"Add a column for {', '.join(unsaid)}, or give {', '.join(f'--{name}' for name in unsaid)}.",
        )
    return found[0] if found else None
