from rate_cli.api.tables import rate_table, rate_tables
from rate_cli.cli import options as o
from rate_cli.cli.output import Output
from rate_cli.errors import InputError
from rate_cli.reporting.rate_tables import view


def command(
    output: Output,
    formula: o.FormulaOptions,
    currency: o.AnyCurrency = None,
    year: o.Year = None,
    explain: o.Explain = False,
) -> None:
    """The published reserve rates, beside the formula's.

    ratecli table --currency USD --explain

    With no --currency it prints all five. No input file is needed.
    """
    if currency:
        output.show(view(rate_table(currency, year, **formula), explain))
    elif any(value for name, value in formula.items() if name != "editions"):
        raise InputError("--currency", "--set, --previous, --alpha and --cap are for one currency", "Name it.")
    else:
        output.show(view(rate_tables(year, editions=formula["editions"]), explain))
