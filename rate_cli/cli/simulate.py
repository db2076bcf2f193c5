import os
from pathlib import Path
from typing import Annotated

import typer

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
    centre: Annotated[
        bool, typer.Option("--centre", "--center", help="Move the model's mean lapses onto the filed rates.")
    ] = False,
    vasicek: Annotated[
        str | None,
        o.option(
            "--vasicek", "A,B,SIGMA|FILE", "Interest that reverts to a mean: like 0.15,3%,0.8%, or short rates to fit."
        ),
    ] = None,
    start_rate: Annotated[
        str | None, o.option("--start-rate", "RATE", "Where --vasicek starts. Default: the file's last rate, or B.")
    ] = None,
    series: o.Series = None,
    fit_from: o.FitFrom = None,
    where: o.Where = None,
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
    from rate_cli.reading.market.market_files import files_in
    from rate_cli.reporting.views.simulation import view

    product = project.specs([spec])[0]
    if vasicek and os.path.isdir(vasicek):  # noqa: PTH112 (Path.is_dir raises on a long name)
        project.refuse_overwriting(files_in(Path(vasicek)))
    with progress_bar("Simulating") as progress:
        result = simulate(
            product,
            age,
            sex,
            ppp,
            term=term,
            model=model,
            centre=centre,
            vasicek=vasicek,
            start_rate=start_rate,
            series=o.bindings(series),
            fit_from=fit_from,
            paths=paths,
            seed=seed,
            table=table,
            year=year,
            editions=editions or (),
            reading=o.with_rows(reading, where),
            progress=progress,
        )
    if plot:
        from rate_cli.reporting.charts.fans import plot_simulation

        plot_simulation(result, plot)
    output.show(view(result))
