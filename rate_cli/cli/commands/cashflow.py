from pathlib import Path
from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Ending, Output
from rate_cli.cli.parameters import Option, Reads, Writes
from rate_cli.cli.project_use import UsedProject
from rate_cli.cli.reading_options import MarketReading


def command(
    output: Output,
    project: UsedProject,
    spec: o.OneSpec,
    cell: o.CellChoice,
    mix: Annotated[Path | None, Reads("--mix", "FILE", o.MIX_HELP)],
    scenarios: o.ScenarioChoice,
    write_scenarios: Annotated[
        Path | None, Writes("--write-scenarios", "FILE", "Keep Vasicek's scenarios in a .csv, .parquet or .xlsx file.")
    ],
    explain: Annotated[bool, Option("--explain", None, "Follow the worst scenario year by year.")],
    follow: Annotated[str | None, Option("--follow", "NAME", "Explain this scenario instead.")],
    reading: MarketReading,
    plot: o.Plot,
    check: Annotated[bool, Option("--check", None, "Exit 1 unless every CTE65 is above zero, or 2 if undecided.")],
) -> Ending:
    """The cash-flow test: CTE65 and New York 7.

    ratecli cashflow product.yaml --vasicek 0.15,3%,0.8%

    The spec needs a cash_flow_test. With no --age or --mix, each payment period's representative cells are one fund.
    """
    from rate_cli.api.cash_flow import cash_flow_test
    from rate_cli.reporting.views.cash_flow import view

    result = cash_flow_test(
        project.load(spec),
        mix=mix,
        write_scenarios=write_scenarios,
        explain=follow or explain,
        reading=reading,
        **cell,
        **scenarios,
    )
    return output.show(view(result), plot)
