from typing import Any

from rate_cli.cli import options as o
from rate_cli.cli.output import Format, Output, complain
from rate_cli.cli.project_use import ProjectUse
from rate_cli.errors import InputError
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    project: ProjectUse,
    reading: ReadOptions,
    profit: dict[str, Any],
    specs: o.Specs = None,
    lang: o.Lang = "zh-TW",
    year: o.Year = None,
    editions: o.Editions = None,
    experience: o.Experience = None,
    issue_year: o.IssueYear = None,
    later_lapses: o.LaterLapses = None,
) -> None:
    """The filing pack, as a workbook or a page.

    ratecli report product.yaml --output filing.xlsx

    --output is required, and ends in .xlsx or .html. With --format json or csv the figures go to the screen too.
    --earned-rate adds a profit test.
    """
    from rate_cli.api.report import write_report
    from rate_cli.reporting.views.durations import view

    if output.file is None:
        raise InputError("--output", "the report needs a file", "Give --output FILE.xlsx or --output FILE.html.")
    results = write_report(
        project.specs(specs),
        output.file,
        lang=lang,
        year=year,
        editions=editions or (),
        experience=experience,
        issue_year=issue_year,
        later_lapses=later_lapses,
        profit=profit,
        reading=reading,
    )
    if output.format is Format.table:
        output.remark(results.warnings, name_project=True)
    else:
        output.on_screen.show(view(results))
    complain("Wrote", str(output.file))
