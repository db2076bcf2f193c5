from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Output,
)
from rate_cli.cli.parameters import Option


def command(
    output: Output,
    files: o.MarketFiles,
    market: o.Market,
    as_of: o.AnyAsOf,
    count: Annotated[int, Option("--paths", "N", "How many paths to draw. Default: 2,000.", default=2000)],
    seed: o.Seed,
    explain: o.Explain,
) -> None:
    """The next table, from part-way through its window.

    ratecli outlook --currency USD *.csv

    It stands on the last day in the files, unless --as-of gives an earlier one.
    """
    from rate_cli.api.market import rate_outlook
    from rate_cli.reporting.views.outlook import view

    output.show(view(rate_outlook(files=files or (), as_of=as_of, paths=count, seed=seed, **market), explain))
