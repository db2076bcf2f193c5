from pathlib import Path
from typing import Annotated

from rate_cli.api.tables import rate_history, rate_table, rate_tables
from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Output,
)
from rate_cli.cli.parameters import Option, Writes
from rate_cli.errors import InputError
from rate_cli.reporting.drawing.pictures import picture_path
from rate_cli.reporting.views.rate_tables import history_view, view


def command(
    output: Output,
    currency: Annotated[str | None, Option("--currency", "CODE", o.CURRENCY_HELP)],
    year: o.Year,
    formula: o.FormulaChanges,
    history: Annotated[bool, Option("--history", None, "Every edition, with its status and source.")],
    plot: Annotated[
        Path | None, Writes("--plot", "FILE", "Draw the history to a .png, .svg or .pdf file.", check=picture_path)
    ],
    explain: o.Explain,
) -> None:
    """An edition's reserve rates, beside the formula's.

    ratecli table --currency USD --explain

    With no --currency it prints all five. No input file is needed.
    """
    changed = any(value for name, value in formula.items() if name != "editions")
    if history or plot:
        if year or changed:
            fix = "Leave out --year, --set, --previous, --alpha and --cap."
            raise InputError("--history" if history else "--plot", "it shows every edition as it stands", fix)
        output.show(history_view(rate_history(currency, editions=formula["editions"]), explain), plot)
    elif currency:
        output.show(view(rate_table(currency, year, **formula), explain))
    elif changed:
        raise InputError("--currency", "--set, --previous, --alpha and --cap are for one currency", "Name it.")
    else:
        output.show(view(rate_tables(year, editions=formula["editions"]), explain))
