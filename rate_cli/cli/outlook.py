from rate_cli.cli import options as o
from rate_cli.cli.output import Output
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    reading: ReadOptions,
    currency: o.Currency,
    files: o.MarketFiles = None,
    as_of: o.AnyAsOf = None,
    paths: o.Paths = 2000,
    seed: o.Seed = 1,
    series: o.Series = None,
    fit_from: o.FitFrom = None,
    since: o.Since = None,
    explain: o.Explain = False,
    editions: o.Editions = None,
    figures: o.Figures = None,
    previous: o.Previous = None,
    alpha: o.Alpha = None,
    cap: o.Cap = None,
) -> None:
    """The next table, from part-way through its window.

    ratecli outlook --currency USD *.csv

    It stands on the last day in the files, unless --as-of gives an earlier one.
    """
    from rate_cli.api.market import rate_outlook
    from rate_cli.reporting.outlook import view

    result = rate_outlook(
        currency,
        files or (),
        as_of=as_of,
        paths=paths,
        seed=seed,
        series=o.bindings(series),
        since=since,
        fit_from=fit_from,
        editions=editions or (),
        figures=o.settings(figures, "--set", "b=2%"),
        alpha=alpha,
        cap=cap,
        previous=previous,
        reading=reading,
    )
    output.show(view(result, explain))
