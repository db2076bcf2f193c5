from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    Output,
)
from rate_cli.cli.parameters import Option
from rate_cli.cli.percent_signs import HIGH_INTEREST, whole_multiple
from rate_cli.cli.project_use import UsedProject


class _Policy(o.CellChoice):
    sum_assured: o.SumAssured
    declared_rate: Annotated[
        str | None, Option("--declared-rate", "RATE", "In place of the spec's.", doubt=HIGH_INTEREST)
    ]
    deposit_rate: o.DepositRate
    mode: Annotated[
        str, Option("--mode", "MODE", "annual (the default), semiannual, quarterly or monthly.", default="annual")
    ]
    after_bonus: Annotated[
        bool, Option("--after-bonus", None, "Count the year's own bonus in the total death benefit.")
    ]
    dividend_multiple: Annotated[
        str | None, Option("--dividend-multiple", "RATIO", "Of the spec's dividends, like 70%.", doubt=whole_multiple)
    ]


def command(
    output: Output,
    project: UsedProject,
    spec: o.OneSpec,
    policy: _Policy,
    plot: o.Plot,
    own: o.Against,
    check: o.CheckGaps,
) -> Ending:
    """The customer's table, guaranteed and with bonuses.

    ratecli illustrate product.yaml --age 40 --sex male --ppp 6

    It gives benefits, cash values and the return on surrender for each policy year.
    """
    from rate_cli.api.values import illustrate
    from rate_cli.reporting.views.illustration import view

    result = illustrate(project.load(spec), **policy, **own)
    return output.show(view(result), plot)
