from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output, progress_bar
from rate_cli.cli.project_use import ProjectUse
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
    model: Annotated[
        str, o.option("--model", "MODEL", "whole_life_2015 (the default), endowment_2015 or a file from fit.")
    ] = "whole_life_2015",
    paths: o.Paths = 10_000,
    seed: o.Seed = 1,
    table: o.MortalityTable = None,
    plot: o.Plot = None,
    year: o.Year = None,
    editions: o.Editions = None,
) -> None:
    """Premiums and reserves with random interest and lapses.

    ratecli simulate a.yaml --age 30 --sex male --ppp 20

    It also gives the chance that the lapse assumption fails its review. --table is scenario c's newer table.
    """
    from rate_cli.api.scenarios import simulate
    from rate_cli.reporting.simulation import view

    product = project.specs([spec])[0]
    with progress_bar("Simulating") as progress:
        result = simulate(
            product,
            age,
            sex,
            ppp,
            term=term,
            model=model,
            paths=paths,
            seed=seed,
            table=table,
            year=year,
            editions=editions or (),
            reading=reading,
            progress=progress,
        )
    if plot:
        from rate_cli.reporting.charts.fans import plot_simulation

        plot_simulation(result, plot)
    output.show(view(result))
