from pathlib import Path
from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    OwnOutput,
)
from rate_cli.cli.parameters import ARGUMENT, Option, Reads
from rate_cli.reporting.drawing.suffixes import require_suffix


class _Fitting(o.Sample):
    economy: Annotated[Path | None, Reads(ARGUMENT, "ECONOMY", "Columns year, unemployment, interest, inflation.")]
    lapses: Annotated[Path | None, Reads(ARGUMENT, "LAPSES", "A row per calendar year, a column per policy year.")]
    fit_to: Annotated[str | None, Option("--fit-to", "YEAR", "End the sample here.")]
    lags: Annotated[
        int | None, Option("--lags", "N", "Lags in levels, in place of BIC's. 2 gives one lagged difference.")
    ]
    rank: Annotated[int | None, Option("--rank", "N", "Cointegrating relations, in place of the trace test's.")]
    max_ma: Annotated[
        int, Option("--max-ma", "N", "The highest MA order to try for lapses, up to 4. Default: 2.", default=2)
    ]


def command(output: OwnOutput, fitting: _Fitting) -> Ending:
    """Fit a model of the economy and of lapses.

    ratecli fit economy.csv lapses.csv --output model.yaml

    --output takes the model, and the tests go to the screen; a workbook or a page takes the tests instead.
    It needs statsmodels.
    """
    from rate_cli.api.scenarios import fit_model

    model_file = None if output.suffix == ".xlsx" or output.is_page else output.file
    if model_file:
        require_suffix(model_file, (".yaml", ".yml"), "a model")
    tests = output.on_screen if model_file else output.checked()
    fit = fit_model(output=model_file, **fitting)
    from rate_cli.reporting.views.model_fit import view  # Only now is statsmodels known to be there.

    tests.show(view(fit))
    return Ending(wrote=model_file)
