from rate_cli.cli import options as o
from rate_cli.cli.output import Output, complain
from rate_cli.cli.project_use import ProjectUse
from rate_cli.cli.running import finish
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    project: ProjectUse,
    reading: ReadOptions,
    specs: o.Specs = None,
    year: o.Year = None,
    editions: o.Editions = None,
    experience: o.Experience = None,
    issue_year: o.IssueYear = None,
    later_lapses: o.LaterLapses = None,
    explain: o.Explain = False,
    check: o.Check = False,
) -> None:
    """D1, D2, D3 and the reserve rate of products.

    ratecli duration product.yaml

    With --experience it adds D3, and --check fails when DV is breached and D3 lowers the rate.
    """
    from rate_cli.api.products import compute_durations
    from rate_cli.reporting.views.durations import view

    results = compute_durations(
        project.specs(specs),
        year,
        editions=editions or (),
        experience=experience,
        issue_year=issue_year,
        later_lapses=later_lapses,
        reading=reading,
    )
    output.show(view(results, explain))
    if check and experience is None:
        complain("Warning", "--check has nothing to test without --experience.")
    undecided = any(result.assessment and result.assessment.rate_falls is None for result in results.results)
    finding = "shortens the bucket; the rates of the issue year need --edition" if undecided else "lowers the rate"
    finish(check, results.failed, f"DV is breached and D3 {finding}.")
