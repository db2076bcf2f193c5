"""`benchmarks`: the table with the data and the fit behind it."""

from collections.abc import Sequence
from dataclasses import asdict

from rate_cli.rates.benchmarks import Benchmarks, SeriesUse
from rate_cli.rates.borrowing import Borrowed, borrowing_warnings
from rate_cli.rates.buckets import BUCKETS
from rate_cli.rates.currencies import RATIOS
from rate_cli.rates.vasicek import HIGHEST_LONG_RUN_RATE
from rate_cli.reporting.printing.screen import NOTICE, Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.rate_tables import draw_legend, draw_steps, draw_table, table_document, table_rows
from rate_cli.units import percent


def series_records(uses: Sequence[SeriesUse]) -> list[Record]:
    return [
        {
            "name": use.series.name,
            "mean": use.mean,
            "observations": use.observations,
            "sources": [{"file": file, "column": column} for file, column in use.series.origins],
            "notes": list(use.series.notes),
        }
        for use in uses
    ]


def draw_series(screen: Screen, uses: Sequence[SeriesUse]) -> None:
    rows = [
        [use.series.name, percent(use.mean, 4), str(use.observations or "-"), *origin]
        if not index
        else ["", "", "", *origin]
        for use in uses
        for index, origin in enumerate(use.series.origins)
    ]
    if rows:
        screen.table(["Series", "Average", "Count", "File", "Column"], rows, text=(0, 3, 4))


def borrowed_records(borrowed: Sequence[Borrowed]) -> list[Record]:
    return [asdict(figure) | {"value": float(figure.value)} for figure in borrowed]


def draw_borrowed(screen: Screen, borrowed: Sequence[Borrowed]) -> None:
    if borrowed:
        screen.say("These figures are borrowed, and are not from the files:", NOTICE)
        rows = [
            [one.name, f"{float(one.value):g}" if one.name in RATIOS else percent(one.value), one.edition, one.reason]
            for one in borrowed
        ]
        screen.table(["Figure", "Value", "Edition", "Because"], rows, text=(0, 2, 3))


def _year_document(run: Benchmarks) -> Record:
    return table_document(run.table) | {
        "vasicek": run.vasicek and asdict(run.vasicek),
        "window": {"from": str(run.window.first), "to": str(run.window.last)},
        "b_range": run.b_range,
        "series": series_records(run.series),
        "borrowed": borrowed_records(run.borrowed),
    }


def _draw_fit(screen: Screen, run: Benchmarks) -> None:
    figures = run.table.figures
    shown = [
        f"{name.upper() if name != 'b' else name} {percent(figures[name].value, 4)}"
        for name in ("x", "b", "cpi", "y")
        if name in figures
    ]
    screen.say(", ".join([*shown, f"W_i {float(figures['w_i'].value):.4f}"]))
    if "cpi" in figures:
        screen.say(f"CPI: {figures['cpi'].origin}.")
    if fit := run.vasicek:
        screen.say(
            f"{figures['b'].origin} ({fit.pairs} monthly steps): a = {fit.a:.4f}, sigma = {percent(fit.sigma, 4)},"
            f" b = {percent(fit.b, 4)} with a standard error of {percent(fit.b_standard_error)}."
        )
    if run.b_range:
        low, high = run.b_range
        upper = "upwards" if high >= HIGHEST_LONG_RUN_RATE else f"to {percent(high)}"
        held = ", with last year's rates as they are" if run.table.terms.previous else ""
        screen.say(f"The table is the same for b from {percent(low)} {upper}{held}.")


def view(run: Benchmarks, explain: bool = False) -> View:
    years = [*run.earlier, run]

    def draw(screen: Screen) -> None:
        screen.heading(f"{run.table.currency} market data, {run.window}")
        draw_series(screen, run.series)
        draw_borrowed(screen, run.borrowed)
        _draw_fit(screen, run)
        if run.earlier:
            screen.heading("The formula year by year, PPP >= 6 (h: held from the year before)")
            rows = [
                [str(year.table.year), *(percent(year.table.inputs[name]) for name in ("x", "b"))]
                + [percent(step.rate) + ("h" if step.held else " ") for step in year.table.steps]
                for year in years
            ]
            screen.table(["Year", "X", "b", *(f"{bucket} " for bucket in BUCKETS)], rows)
            for year in run.earlier:
                for line in borrowing_warnings(year.table.year, year.borrowed):
                    screen.say(line, NOTICE)
        draw_table(screen, run.table)
        if explain:
            draw_steps(screen, run.table)
        draw_legend(screen, [run.table])
        if run.vasicek and run.table.edition:
            screen.say("The regulator's sample for b is not disclosed, so a match proves little.")

    return View(
        lambda: _year_document(run) | {"history": [_year_document(year) for year in years] if run.earlier else []},
        lambda: (row for year in years for row in table_rows(year.table)),
        draw,
        run.warnings,
    )
