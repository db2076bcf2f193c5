"""`benchmarks`: the table with the data and the fit behind it."""

from collections.abc import Sequence
from dataclasses import asdict

from rate_cli.rates.benchmarks import Benchmarks, SeriesUse
from rate_cli.rates.borrowing import Borrowed, borrowing_warnings
from rate_cli.rates.currencies import RATIOS
from rate_cli.rates.differences import explain_table
from rate_cli.rates.editions import Edition
from rate_cli.rates.figures import INPUT_KEYS, leaves_needed
from rate_cli.rates.vasicek import HIGHEST_LONG_RUN_RATE
from rate_cli.reporting.charts.market import benchmarks_chart
from rate_cli.reporting.description import (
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
    Text,
    View,
    rate,
    text,
)
from rate_cli.reporting.views.rate_tables import (
    BUCKET_COLUMNS,
    TABLE_UNITS,
    formula_grid,
    side_by_side,
    table_document,
    table_rows,
    table_title,
    working,
)
from rate_cli.reporting.views.table_gaps import difference_records, input_name, inputs_table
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


def market_data(uses: Sequence[SeriesUse], borrowed: Sequence[Borrowed]) -> Parts:
    rows: list[Row] = []
    for use in uses:
        lead: Row = [use.series.name, use.mean, use.observations or None]
        for origin in use.series.origins:
            rows.append([*lead, *origin])
            lead = ["", "", ""]
    if rows:
        yield Table([text("Series"), rate("Average", 4), Column("Count"), text("File"), text("Column")], rows)
    if borrowed:
        yield Text("These figures are borrowed, and are not from the files:", "notice")
        rows = [
            [one.name, Entry(float(one.value), unit=PLAIN if one.name in RATIOS else RATE), one.edition, one.reason]
            for one in borrowed
        ]
        yield Table([text("Figure"), Column("Value"), text("Edition"), text("Because")], rows)


def borrowed_records(borrowed: Sequence[Borrowed]) -> list[Record]:
    return [asdict(figure) | {"value": float(figure.value)} for figure in borrowed]


def _year_document(run: Benchmarks) -> Record:
    return table_document(run.table) | {
        "vasicek": run.vasicek and asdict(run.vasicek),
        "window": {"from": str(run.window.first), "to": str(run.window.last)},
        "b_range": run.b_range,
        "series": series_records(run.series),
        "borrowed": borrowed_records(run.borrowed),
        "differences": difference_records(explain_table(run.table)),
    }


def _fit(run: Benchmarks) -> Parts:
    figures = run.table.figures
    shown = [
        f"{input_name(name)} {percent(figures[name].value, 4)}" for name in ("x", "b", "cpi", "y") if name in figures
    ]
    yield (", ".join([*shown, f"W_i {float(figures['w_i'].value):.4f}"]))
    if "cpi" in figures:
        yield (f"CPI: {figures['cpi'].origin}.")
    if fit := run.vasicek:
        yield (
            f"{figures['b'].origin} ({fit.pairs} monthly steps): a = {fit.a:.4f}, sigma = {percent(fit.sigma, 4)},"
            f" b = {percent(fit.b, 4)} with a standard error of {percent(fit.b_standard_error)}."
        )
    if run.b_range:
        low, high = run.b_range
        upper = "upwards" if high >= HIGHEST_LONG_RUN_RATE else f"to {percent(high)}"
        held = ", with last year's rates as they are" if run.table.terms.previous else ""
        yield (f"The table is the same for b from {percent(low)} {upper}{held}.")


def _year_by_year(run: Benchmarks) -> Parts:
    rows: list[Row] = []
    for table in (year.table for year in (*run.earlier, run)):
        rates = [Entry(float(step.rate), mark="h" if step.held else "") for step in table.steps]
        rows.append([table.year, table.inputs["x"], table.inputs["b"], *rates])
    yield Table([text("Year"), rate("X"), rate("b"), *BUCKET_COLUMNS], rows)
    for year in run.earlier:
        yield from (Text(line, "notice") for line in borrowing_warnings(year.table.year, year.borrowed))


def _wholly_borrowed(run: Benchmarks) -> list[str]:
    """Return the inputs to which the files add nothing."""
    borrowed = {figure.name for figure in run.borrowed}
    return [name for name in INPUT_KEYS if borrowed.issuperset(leaves_needed(run.table.currency, {}, [name]))]


def _beside_edition(run: Benchmarks, edition: Edition) -> Parts:
    explanation = explain_table(run.table)
    yield Text(edition.caveat, "notice") if edition.caveat else "The published rates are the binding ones."
    yield from side_by_side(run.table, edition, explanation)
    if explanation:
        yield from inputs_table(explanation.differences, _wholly_borrowed(run))
    if run.vasicek:
        yield "b depends on its sample, and the regulator does not disclose its own. So a match proves little."


def view(run: Benchmarks, explain: bool = False) -> View:
    years, table = [*run.earlier, run], run.table

    def parts() -> Parts:
        yield Section(f"{table_title(table)}, by the formula", formula_grid(table))
        if table.edition:
            yield Section(f"Beside the {table.edition.label}", _beside_edition(run, table.edition))
        data = [*market_data(run.series, run.borrowed), *_fit(run), benchmarks_chart(run)]
        yield Section(f"{table.currency} market data, {run.window}", data)
        if run.earlier:
            yield Section("The formula year by year, PPP >= 6 (h: held from the year before)", _year_by_year(run))
        yield from working(table) if explain else ()

    return View(
        "Reserve interest rates from market data",
        parts,
        lambda: _year_document(run) | {"history": [_year_document(year) for year in years] if run.earlier else []},
        Records(lambda: (row for year in years for row in table_rows(year.table)), TABLE_UNITS),
        run.warnings,
        lambda: benchmarks_chart(run),
    )
