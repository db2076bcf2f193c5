from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    Output,
)
from rate_cli.cli.parameters import Option
from rate_cli.cli.project_use import UsedProject
from rate_cli.cli.reading_options import MarketReading


def command(
    output: Output,
    project: UsedProject,
    spec: o.OneSpec,
    cell: o.CellChoice,
    edition: o.EditionChoice,
    profit: o.ProfitTest,
    reading: MarketReading,
    plot: o.Plot,
    check: Annotated[bool, Option("--check", None, "With --curve, exit 1 on a loss at issue, and 2 if undecided.")],
) -> Ending:
    """The profit test, its sensitivities, and the margin at issue.

    ratecli profit product.yaml --earned-rate 4% --curve 3.5%

    With no --age it shows the representative cells of each payment period, and tests every age for a loss.
    """
    from rate_cli.api.profit import profit_test
    from rate_cli.reporting.views.profit import view

    result = profit_test(project.load(spec), reading=reading, **cell, **edition, **profit)
    return output.show(view(result), plot)
