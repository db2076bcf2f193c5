from rate_cli.cli import options as o
from rate_cli.cli.output import Output
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    formula: o.FormulaOptions,
    reading: ReadOptions,
    currency: o.Currency,
    files: o.MarketFiles = None,
    year: o.Year = None,
    series: o.Series = None,
    fit_from: o.FitFrom = None,
    since: o.Since = None,
    plot: o.Plot = None,
    explain: o.Explain = False,
) -> None:
    """A year's table from yield-curve and CPI files.

    ratecli benchmarks --currency USD --year 2025 *.csv

    It averages the July-June window and fits the Vasicek long-run rate.

    Files from FRED, the US Treasury, the ECB and the RBA are recognised as downloaded.
    """
    from rate_cli.api.market import compute_benchmarks
    from rate_cli.reporting.benchmarks import view

    result = compute_benchmarks(
        currency,
        year,
        files or (),
        series=o.bindings(series),
        since=since,
        fit_from=fit_from,
        reading=reading,
        **formula,
    )
    if plot:
        from rate_cli.reporting.charts.market import plot_benchmarks

        plot_benchmarks(result, plot)
    output.show(view(result, explain))
