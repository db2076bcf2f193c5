from typing import Annotated, Any

from rate_cli.cli import options as o
from rate_cli.cli.output import Output
from rate_cli.cli.profit_options import needs_earned_rate
from rate_cli.cli.project_use import ProjectUse
from rate_cli.cli.running import finish, require_for_check
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    project: ProjectUse,
    reading: ReadOptions,
    profit: dict[str, Any],
    spec: o.OneSpec,
    age: o.Age = None,
    sex: o.Sex = None,
    ppp: o.Ppp = None,
    term: o.Term = None,
    year: o.Year = None,
    editions: o.Editions = None,
    plot: o.Plot = None,
    check: Annotated[bool, o.option("--check", None, "With --curve, exit 1 on a loss at issue.")] = False,
) -> None:
    """The profit test, its sensitivities, and the margin at issue.

    ratecli profit product.yaml --earned-rate 4% --curve 3.5%

    With no --age it runs the representative cells of each payment period.
    """
    from rate_cli.api.profit import profit_test
    from rate_cli.reporting.views.profit import view

    if not profit:
        raise needs_earned_rate()
    require_for_check(check, profit.get("curve"), "--curve FILE or --curve RATE")
    result = profit_test(
        project.specs([spec])[0],
        age,
        sex,
        ppp,
        term=term,
        year=year,
        editions=editions or (),
        reading=reading,
        **profit,
    )
    if plot:
        from rate_cli.reporting.charts.profit import plot_profit

        plot_profit(result, plot)
    output.show(view(result))
    finish(check, result.has_loss, "there is a loss at issue.")
