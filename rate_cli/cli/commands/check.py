import typer

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    BAD_INPUT,
    Ending,
    Output,
    complain,
)
from rate_cli.cli.project_use import UsedProject
from rate_cli.errors import InputError


def command(
    output: Output,
    project: UsedProject,
    specs: o.Specs,
    edition: o.EditionChoice,
    new_product: o.NewProduct,
    check: o.Check,
) -> Ending:
    """Check specs at every age, sex and payment period.

    ratecli check specs/*.yaml

    It reports on every spec, and exits 2 if any has a fault.

    It also tests the filing rules: the death-benefit corridor, and article 119. --new-product adds the regulator's
    points for a new product, and --check makes them all a gate. A finding that is for the actuary is listed, and
    does not fail the gate.
    """
    from rate_cli.api.products import check_specs
    from rate_cli.filing.checking import SpecCheck, SpecChecks
    from rate_cli.products.spec import Spec
    from rate_cli.reporting.views.spec_checks import view

    loaded: list[Spec | SpecCheck] = []
    for path in project.spec_paths(specs):
        try:
            loaded.append(project.load(path))
        except InputError as error:
            loaded.append(SpecCheck(path, error=error))
    sound = [each for each in loaded if isinstance(each, Spec)]
    results = iter(check_specs(sound, new_product=new_product, **edition).specs if sound else ())
    checks = SpecChecks(tuple(next(results) if isinstance(each, Spec) else each for each in loaded), new_product)
    # A failed run leaves an existing output file as it was.
    ending = (output.on_screen if checks.errors else output).show(view(checks))
    for fault in checks.errors:
        complain("Error", str(fault))
    if checks.errors:
        raise typer.Exit(BAD_INPUT)
    return ending
