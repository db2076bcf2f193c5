import typer

from rate_cli.cli import options as o
from rate_cli.cli.output import Output, complain
from rate_cli.cli.running import BAD_INPUT, finish


def command(
    output: Output, specs: o.Specs, year: o.Year = None, editions: o.Editions = None, check: o.Check = False
) -> None:
    """Check specs at every age, sex and payment period.

    ratecli check specs/*.yaml

    It reports on every spec, and exits 2 if any has a fault.

    It also tests the filing rules: the death-benefit corridor, and article 119. --check makes them a gate.
    """
    from rate_cli.api.products import check_specs
    from rate_cli.reporting.spec_checks import view

    checks = check_specs(specs, year, editions=editions or ())
    # A failed run leaves an existing output file as it was.
    (Output(output.format, None) if checks.errors else output).show(view(checks))
    for error in checks.errors:
        complain("Error", str(error))
    if checks.errors:
        raise typer.Exit(BAD_INPUT)
    finish(check, checks.failed, "a spec fails a filing rule.")
