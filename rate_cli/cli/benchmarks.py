from rate_cli.cli import options as o
from rate_cli.cli.output import Output
from rate_cli.cli.project_use import ProjectUse
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    project: ProjectUse,
    formula: o.FormulaOptions,
    reading: ReadOptions,
    currency: o.Currency,
    files: o.MarketFiles = None,
    year: o.Year = None,
    series: o.Series = None,
    fit_from: o.FitFrom = None,
    since: o.Since = None,
    fill: o.Fill = False,
    where: o.Where = None,
    plot: o.Plot = None,
    explain: o.Explain = False,
) -> None:
    """A year's table from yield-curve and CPI files.

    ratecli benchmarks --currency USD --year 2025 *.csv

    It averages the July-June window and fits the Vasicek long-run rate.

    Files from FRED, the US Treasury, the ECB and the RBA are recognised as downloaded.
    """
    from rate_cli.api.market import compute_benchmarks
    from rate_cli.reading.market.market_files import files_in
    from rate_cli.reporting.views.benchmarks import view

    project.refuse_overwriting([file for given in files or () for file in files_in(given)])
    result = compute_benchmarks(
        currency,
        year,
        files or (),
        series=o.bindings(series),
        since=since,
        fit_from=fit_from,
        fill=fill,
        reading=o.with_rows(reading, where),
        **formula,
    )
    if plot:
        from rate_cli.reporting.charts.market import plot_benchmarks

        plot_benchmarks(result, plot)
    output.show(view(result, explain))
