from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    Output,
    complain,
    gate,
)
from rate_cli.cli.project_use import UsedProject
from rate_cli.notices import Notice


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
    output.show(view(results, explain))
    if check and basis["experience"] is None:
        complain("Warning", Notice("nothing_to_check", "--check has nothing to test without --experience."))
    undecided = any(result.assessment and result.assessment.rate_falls is None for result in results.results)
    finding = "shortens the bucket; the rates of the issue year need --edition" if undecided else "lowers the rate"
    return gate(check, results.failed, f"DV is breached and D3 {finding}.", ())
