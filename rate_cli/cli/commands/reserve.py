from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    Output,
)
from rate_cli.cli.parameters import Option
from rate_cli.cli.percent_signs import HIGH_INTEREST
from rate_cli.cli.project_use import UsedProject


class _Basis(o.CellChoice, o.EditionChoice):
    rate: Annotated[
        str | None, Option("--rate", "RATE", "The reserve rate, in place of the edition's.", doubt=HIGH_INTEREST)
    ]
    sum_assured: o.SumAssured


def command(
    output: Output,
    project: UsedProject,
    spec: o.OneSpec,
    basis: _Basis,
    explain: o.Explain,
    own: o.Against,
    check: o.CheckGaps,
) -> Ending:
    """Premiums, policy values, cash values and reserves.

    ratecli reserve product.yaml --age 35 --sex male

    With no --age, --sex or --ppp it writes the whole rate book, which is best sent to a CSV file.
    """
    from rate_cli.api.values import compute_reserves
    from rate_cli.reporting.views.rate_book import view

    result = compute_reserves(project.load(spec), **basis, **own)
    return output.show(view(result, explain))
