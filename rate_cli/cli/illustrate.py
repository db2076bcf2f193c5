from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output
from rate_cli.cli.project_use import ProjectUse
from rate_cli.cli.running import finish, require_for_check
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    project: ProjectUse,
    reading: ReadOptions,
    spec: o.OneSpec,
    age: o.Age = None,
    sex: o.Sex = None,
    ppp: o.Ppp = None,
    term: o.Term = None,
    sum_assured: o.SumAssured = None,
    declared_rate: Annotated[str | None, o.option("--declared-rate", "RATE", "In place of the spec's.")] = None,
    deposit_rate: Annotated[
        str | None, o.option("--deposit-rate", "RATE", "The bank rate for the disclosure ratio.")
    ] = None,
    plot: o.Plot = None,
    against: o.Against = None,
    tolerance: o.Tolerance = None,
    check: o.CheckGaps = False,
) -> None:
    """The customer's table, guaranteed and with bonuses.

    ratecli illustrate product.yaml --age 40 --sex male --ppp 6

    It gives benefits, cash values and the return on surrender for each policy year.
    """
    from rate_cli.api.values import illustrate
    from rate_cli.reporting.views.illustration import view

    require_for_check(check, against, "--against FILE")
    result = illustrate(
        project.specs([spec])[0],
        age,
        sex,
        ppp,
        term=term,
        sum_assured=sum_assured,
        declared_rate=declared_rate,
        deposit_rate=deposit_rate,
        against=against,
        tolerance=tolerance,
        reading=reading,
    )
    if plot:
        from rate_cli.reporting.charts.illustration import plot_illustration

        plot_illustration(result, plot)
    output.show(view(result))
    finish(check, bool(result.comparison and result.comparison.failed), f"a figure departs from {against}.")
