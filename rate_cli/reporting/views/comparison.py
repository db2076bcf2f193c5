"""`--against`: how a result compares with the company's own table, column by column."""

from collections.abc import Iterator

from rate_cli.filing.comparison import ColumnComparison, Comparison, Pair
from rate_cli.filing.illustration import RATES
from rate_cli.reporting.printing.screen import BAD, GOOD, Cell, Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.cell_years import cell_keys
from rate_cli.units import figure, percent
from rate_cli.valuation.cells import Cells

_MOST_LISTED = 20


def _pair_record(pair: Pair) -> Record:
    figures = {"t": pair.t, "line": pair.line, "theirs": pair.theirs, "ours": pair.ours, "gap": pair.gap}
    return cell_keys(pair.cell) | figures


def _column_record(column: ColumnComparison) -> Record:
    largest = column.largest
    return {
        "column": column.column,
        "count": len(column.pairs),
        "largest_gap": largest and abs(largest.gap),
        "within": column.within,
        "largest_relative_gap": column.largest_share,
        "at": largest and _pair_record(largest),
        "tolerance": column.tolerance.size,
        "tolerance_is_relative": column.tolerance.relative,
        "departures": [_pair_record(pair) for pair in column.departures],
        "lines_with_no_result": column.lacking,
    }


def _shown(column: ColumnComparison, value: float) -> str:
    if column.column in RATES:
        return percent(value, 3)
    return figure(value, next(places for places in (2, 4, 8) if places == 8 or column.scale >= 10 ** (3 - places)))


def _summary(column: ColumnComparison) -> list[Cell]:
    largest, allowed = column.largest, column.tolerance
    return [
        column.column,
        f"{len(column.pairs):,}",
        _shown(column, abs(largest.gap)) if largest else "-",
        percent(column.largest_share, 3),
        f"{allowed.size * 100:g}%" if allowed.relative or column.column in RATES else f"{allowed.size:g}",
        ("ok", GOOD) if column.within else ("DEPARTS", BAD),
    ]


def _draw(screen: Screen, comparison: Comparison) -> None:
    screen.heading(f"Against {comparison.table.path}")
    headers = ["Column", "Figures", "Largest\ngap", "Largest\nshare", "Tolerance", "Result"]
    screen.table(headers, map(_summary, comparison.columns))

    def figures(column: ColumnComparison, pair: Pair) -> list[str]:
        return [str(pair.cell), str(pair.t), *(_shown(column, value) for value in (pair.theirs, pair.ours))]

    screen.say("The largest gaps")
    rows = [[column.column, *figures(column, column.largest)] for column in comparison.columns if column.largest]
    screen.table(["Column", "Cell", "Year", "Yours", "ratecli"], rows, text=(0, 1))
    for column in comparison.columns:
        if departures := column.departures:
            screen.say(f"{column.column}: the first year in which each cell departs")
            rows = [[*figures(column, pair), _shown(column, pair.gap)] for pair in departures[:_MOST_LISTED]]
            screen.table(["Cell", "Year", "Yours", "ratecli", "Gap"], rows)
            _say_more(screen, len(departures), "cells")
    if comparison.unmatched:
        screen.say("Rows that match no cell")
        rows = [[*("-" if key is None else str(key) for key in row[:5]), why] for row, why in comparison.unmatched]
        screen.table(["Line", "Sex", "Age", "PPP", "Year", "Why"], rows[:_MOST_LISTED], text=(1, 5))
        _say_more(screen, len(rows), "rows")


def _say_more(screen: Screen, count: int, what: str) -> None:
    if count > _MOST_LISTED:
        screen.say(f"And {count - _MOST_LISTED:,} more {what}; --format json lists all.")
        screen.gap()


def with_comparison(view: View, comparison: Comparison | None, cells: Cells) -> View:
    """JSON gains the comparison, and CSV becomes the figures compared. The screen keeps the result for one cell."""
    if comparison is None:
        return view

    def document() -> Record:
        return view.document() | {
            "comparison": [_column_record(column) for column in comparison.columns],
            "unmatched": [row._asdict() | {"reason": why} for row, why in comparison.unmatched],
        }

    def rows() -> Iterator[Record]:
        for column in comparison.columns:
            yield from ({"column": column.column, **_pair_record(p), "within": p.within} for p in column.pairs)

    def draw(screen: Screen) -> None:
        if len(cells) == 1:
            view.draw(screen)
        else:
            screen.heading(
                f"{cells.spec.name}: {len(cells):,} cells, per {cells.spec.currency} {cells.spec.sum_assured:,.12g}"
            )
        _draw(screen, comparison)

    def is_rate(row: Record, column: str) -> bool:
        return column in ("theirs", "ours", "gap") and row["column"] in RATES

    return View(document, rows, draw, view.warnings, is_rate=is_rate)
