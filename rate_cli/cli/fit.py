from pathlib import Path
from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output, complain
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    reading: ReadOptions,
    economy: Annotated[Path | None, o.argument("ECONOMY", "Columns year, unemployment, interest, inflation.")] = None,
    lapses: Annotated[Path | None, o.argument("LAPSES", "A row per calendar year, a column per policy year.")] = None,
    series: o.Series = None,
    where: o.Where = None,
    fit_from: o.FitFrom = None,
    fit_to: Annotated[str | None, o.option("--fit-to", "YEAR", "End the sample here.")] = None,
    lags: Annotated[
        int | None, o.option("--lags", "N", "Lags in levels, in place of BIC's. 2 gives one lagged difference.")
    ] = None,
    rank: Annotated[
        int | None, o.option("--rank", "N", "Cointegrating relations, in place of the trace test's.")
    ] = None,
    max_ma: Annotated[
        int, o.option("--max-ma", "N", "The highest MA order to try for lapses, up to 4. Default: 2.")
    ] = 2,
) -> None:
    """Fit a model of the economy and of lapses.

    ratecli fit economy.csv lapses.csv --output model.yaml

    --output takes the model, and the tests go to the screen; a workbook takes the tests instead. It needs statsmodels.
    """
    from rate_cli.api.scenarios import fit_model

    to_workbook = output.file is not None and output.file.suffix.lower() in (".xlsx", ".xls")
    fit = fit_model(
        economy,
        lapses,
        output=None if to_workbook else output.file,
        series=o.bindings(series),
        fit_from=fit_from,
        fit_to=fit_to,
        lags=lags,
        rank=rank,
        max_ma=max_ma,
        reading=o.with_rows(reading, where),
    )
    from rate_cli.reporting.views.model_fit import view  # Only now is statsmodels known to be there.

    (output if to_workbook else output.on_screen).show(view(fit))
    if output.file and not to_workbook:
        complain("Wrote", str(output.file))
