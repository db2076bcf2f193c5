from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Output,
)


def command(
    output: Output, files: o.MarketFiles, year: o.Year, market: o.Market, plot: o.Plot, explain: o.Explain
) -> None:
    """A year's table from yield-curve and CPI files.

    ratecli benchmarks --currency USD --year 2025 *.csv

    It averages the July-June window and fits the Vasicek long-run rate.

    Files from FRED, the US Treasury, the ECB and the RBA are recognised as downloaded.
    """
    from rate_cli.api.market import compute_benchmarks
    from rate_cli.reporting.views.benchmarks import view

    output.show(view(compute_benchmarks(year=year, files=files or (), **market), explain), plot)
