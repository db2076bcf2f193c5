from rate_cli.api.tables import rate_table, rate_tables
from rate_cli.cli import options as o
from rate_cli.cli.output import Output
from rate_cli.errors import InputError
from rate_cli.reporting.rate_tables import view


def command(
    output: Output,
    currency: o.AnyCurrency = None,
    year: o.Year = None,
    explain: o.Explain = False,
    editions: o.Editions = None,
    figures: o.Figures = None,
    previous: o.Previous = None,
    alpha: o.Alpha = None,
    cap: o.Cap = None,
) -> None:
    """The published reserve rates, beside the formula's.

    ratecli table --currency USD --explain

    With no --currency it prints all five. No input file is needed.
    """
    if currency is None:
        if figures or previous or alpha or cap:
            raise InputError("--currency", "--set, --previous, --alpha and --cap are for one currency", "Name it.")
        output.show(view(rate_tables(year, editions=editions or ()), explain))
        return
    changed = o.settings(figures, "--set", "b=2%")
    table = rate_table(
        currency, year, editions=editions or (), figures=changed, alpha=alpha, cap=cap, previous=previous
    )
    output.show(view(table, explain))
