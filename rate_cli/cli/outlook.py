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
    as_of: o.AnyAsOf = None,
    paths: o.Paths = 2000,
    seed: o.Seed = 1,
    series: o.Series = None,
    fit_from: o.FitFrom = None,
    since: o.Since = None,
    fill: o.Fill = False,
    where: o.Where = None,
    explain: o.Explain = False,
) -> None:
    """The next table, from part-way through its window.

    ratecli outlook --currency USD *.csv

    It stands on the last day in the files, unless --as-of gives an earlier one.
    """
    from rate_cli.api.market import rate_outlook
    from rate_cli.reading.market.market_files import files_in
    from rate_cli.reporting.views.outlook import view

    project.refuse_overwriting([file for given in files or () for file in files_in(given)])
    result = rate_outlook(
        currency,
        files or (),
        as_of=as_of,
        paths=paths,
        seed=seed,
        series=o.bindings(series),
        since=since,
        fit_from=fit_from,
        fill=fill,
        reading=o.with_rows(reading, where),
        **formula,
    )
    output.show(view(result, explain))
