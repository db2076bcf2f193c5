"""`--against`: how a result compares with the company's own table, column by column."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rate_cli.filing.comparison import ColumnComparison, Comparison, Pair
from rate_cli.filing.illustration import RATES
from rate_cli.reporting.description import (
    GAP,
    PLAIN,
    RATE,
    Column,
    Entry,
    Parts,
    Record,
    Records,
    Row,
    Section,
    Table,
    Unit,
    Units,
    View,
    number,
    rate,
    text,
)
from rate_cli.reporting.views.records import (
    cell_keys,
)
from rate_cli.valuation.cells import Cells
from rate_cli.verdicts import Verdict

_MOST_LISTED = 20
_RESULTS = {True: Entry("ok", "good"), False: Entry("DEPARTS", "bad"), None: Entry("undecided", "notice")}


def _pair_record(pair: Pair) -> Record:
    figures = {"t": pair.t, "line": pair.line, "theirs": pair.theirs, "ours": pair.ours, "gap": pair.gap}
    return cell_keys(pair.cell) | figures


def _within(column: ColumnComparison, verdict: Verdict) -> bool | None:
    """Return whether the column agrees, or None if it has no gap but part of the test is undecided."""
    return None if column.within and verdict.reasons else column.within


def _column_record(column: ColumnComparison, verdict: Verdict) -> Record:
    largest = column.largest
    return {
        "column": column.column,
        "count": len(column.pairs),
        "largest_gap": largest and abs(largest.gap),
        "within": _within(column, verdict),
        "largest_relative_gap": column.largest_share,
        "at": largest and _pair_record(largest),
        "tolerance": column.tolerance.size,
        "tolerance_is_relative": column.tolerance.relative,
        "departures": [_pair_record(pair) for pair in column.departures],
        "lines_with_no_result": column.lacking,
        "blank_lines": column.blank,
        "sums_assured": column.sums_assured,
    }


def _unit(column: ColumnComparison) -> Unit:
    """Smaller figures get more places."""
    if column.column in RATES:
        return Unit("rate", 3)
    return Unit("number", 2 if column.scale >= 10 else 4 if column.scale >= 0.1 else 8)


def _summary(column: ColumnComparison, verdict: Verdict) -> Row:
    largest, allowed = column.largest, column.tolerance
    return [
        column.column,
        len(column.pairs),
        Entry(abs(largest.gap), unit=_unit(column)) if largest else None,
        column.largest_share,
        f"{allowed.size * 100:g}%" if allowed.relative or column.column in RATES else allowed.size,
        _RESULTS[_within(column, verdict)],
    ]


def _pair_row(column: ColumnComparison, pair: Pair, *more: float) -> Row:
    return [str(pair.cell), pair.t, *(Entry(value, unit=_unit(column)) for value in (pair.theirs, pair.ours, *more))]


def _first_few(columns: list[Column], rows: Sequence[Row], what: str) -> Parts:
    yield Table(columns, rows[:_MOST_LISTED])
    if len(rows) > _MOST_LISTED:
        yield f"And {len(rows) - _MOST_LISTED:,} more {what}; --format json lists all."
        yield GAP


def _parts(comparison: Comparison, verdict: Verdict, sum_assured: float) -> Parts:
    for sums, same in groupby(comparison.columns, lambda column: column.sums_assured):
        if set(sums) - {sum_assured}:
            names, stated = ", ".join(column.column for column in same), " and ".join(f"{per:,.15g}" for per in sums)
            yield f"The table gives {names} for {stated} assured, so ratecli's figures are scaled to that."
    gaps = [Column("Largest\ngap"), rate("Largest\nshare", 3), Column("Tolerance"), Column("Result")]
    summaries = (_summary(column, verdict) for column in comparison.columns)
    yield Table([text("Column"), number("Figures", 0), *gaps], summaries)
    pair = [text("Cell"), Column("Year"), Column("Yours"), Column("ratecli")]
    yield "The largest gaps"
    rows: list[Row] = [[each.column, *_pair_row(each, each.largest)] for each in comparison.columns if each.largest]
    yield Table([text("Column"), *pair], rows)
    for column in comparison.columns:
        if rows := [_pair_row(column, departure, departure.gap) for departure in column.departures]:
            yield f"{column.column}: the first year in which each cell departs"
            yield from _first_few([*pair, Column("Gap")], rows, "cells")
    if rows := [[*("-" if key is None else str(key) for key in row[:5]), why] for row, why in comparison.unmatched]:
        yield "Rows that match no cell"
        keys = [Column("Line"), text("Sex"), Column("Age"), Column("PPP"), Column("Year")]
        yield from _first_few([*keys, text("Why")], rows, "rows")


def with_comparison(view: View, comparison: Comparison | None, cells: Cells) -> View:
    """JSON gains the comparison, and CSV becomes the figures compared. The screen keeps the result for one cell."""
    if comparison is None:
        return view
    verdict = comparison.verdict.with_warnings(view.warnings)

    def document() -> Record:
        return view.document() | {
            "comparison": [_column_record(column, verdict) for column in comparison.columns],
            "unmatched": [row._asdict() | {"reason": why} for row, why in comparison.unmatched],
        }

    def rows() -> Iterator[Record]:
        for column in comparison.columns:
            yield from ({"column": column.column, **_pair_record(p), "within": p.within} for p in column.pairs)

    def parts() -> Parts:
        spec = cells.spec
        if len(cells) == 1:
            yield from view.parts()
        else:
            yield Section(f"{spec.name}: {len(cells):,} cells, per {spec.currency} {spec.sum_assured:,.12g}", [])
        yield Section(f"Against {comparison.table.path}", _parts(comparison, verdict, spec.sum_assured))

    def unit(row: Record) -> Unit | None:
        return RATE if row["column"] in RATES else None

    units: Units = {"ppp": PLAIN, "line": PLAIN, "theirs": unit, "ours": unit, "gap": unit}
    return view._replace(parts=parts, document=document, records=Records(rows, units)).judged(verdict)
