from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    Output,
)
from rate_cli.cli.project_use import UsedProject
from rate_cli.errors import InputError, first_few, quoted


def command(
    output: Output, project: UsedProject, specs: o.Specs, basis: o.DurationBasis, explain: o.Explain, check: o.Check
) -> Ending:
    """D1, D2, D3 and the reserve rate of products.

    ratecli duration product.yaml

    With --experience it adds D3, and --check fails when DV is breached and D3 lowers the rate.
    """
    from rate_cli.api.products import compute_durations
    from rate_cli.reporting.views.durations import view

    results = compute_durations(project.specs(specs), **basis)
    if check and results.experience and results.unreviewed and not results.failed:
        strangers = results.experience.strangers([filing.spec for filing in results.filings])
        # A project lists every product, and only the main ones are reviewed. A spec that is named is meant to be.
        if specs or strangers:
            others = f" The file also has rows for {first_few(map(quoted, strangers))}." if strangers else ""
            raise InputError(
                str(results.experience.path),
                f"it has no rows for {first_few(spec.name for spec in results.unreviewed)}, so --check cannot pass",
                f"Add the rows under the spec's name, or name only the specs that are reviewed.{others}",
            )
    return output.show(view(results, explain))
