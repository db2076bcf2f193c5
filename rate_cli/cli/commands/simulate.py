from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli import paths
from rate_cli.cli.output import (
    Output,
    progress_bar,
)
from rate_cli.cli.parameters import Option, Reads
from rate_cli.cli.project_use import UsedProject

_MODEL_HELP = "whole_life_2015 (the default, with TWD interest), endowment_2015 or a file from fit."


class _Scenarios(o.CellChoice, o.EditionChoice, o.ShortRate, o.Sample):
    model: Annotated[str | None, Reads("--model", "MODEL", _MODEL_HELP, expand=paths.name_or_input)]
    centre: Annotated[bool, Option("--centre --center", None, "Move the model's mean lapses onto the filed rates.")]
    paths: Annotated[int, Option("--paths", "N", "How many paths to draw. Default: 10,000.", default=10_000)]
    seed: o.Seed
    table: o.MortalityTable


def command(output: Output, project: UsedProject, spec: o.OneSpec, scenarios: _Scenarios, plot: o.Plot) -> None:
    """Premiums and reserves with random interest and lapses.

    ratecli simulate a.yaml --age 30 --sex male --ppp 20 --vasicek 0.15,3%,0.8%

    It also gives the chance that the lapse assumption fails its review. --table is scenario c's newer table.
    """
    from rate_cli.api.scenarios import simulate
    from rate_cli.reporting.views.simulation import view

    product = project.load(spec)
    with progress_bar("Simulating") as progress:
        result = simulate(product, progress=progress, **scenarios)
    output.show(view(result), plot)
