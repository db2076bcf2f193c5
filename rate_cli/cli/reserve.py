from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output
from rate_cli.cli.project_use import ProjectUse
from rate_cli.cli.running import finish, require_for_check
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    project: ProjectUse,
    reading: ReadOptions,
    spec: o.OneSpec,
    age: o.Age = None,
    sex: o.Sex = None,
    ppp: o.Ppp = None,
    term: o.Term = None,
    year: o.Year = None,
    editions: o.Editions = None,
    rate: Annotated[str | None, o.option("--rate", "RATE", "The reserve rate, in place of the edition's.")] = None,
    sum_assured: o.SumAssured = None,
    explain: o.Explain = False,
    against: o.Against = None,
    tolerance: o.Tolerance = None,
    check: o.CheckGaps = False,
) -> None:
    """Premiums, policy values, cash values and reserves.

    ratecli reserve product.yaml --age 35 --sex male

    With no --age, --sex or --ppp it writes the whole rate book, which is best sent to a CSV file.
    """
    from rate_cli.api.values import compute_reserves
    from rate_cli.reporting.views.rate_book import view

    require_for_check(check, against, "--against FILE")
    book = compute_reserves(
        project.specs([spec])[0],
        age,
        sex,
        ppp,
        term=term,
        year=year,
        editions=editions or (),
        rate=rate,
        sum_assured=sum_assured,
        against=against,
        tolerance=tolerance,
        reading=reading,
    )
    output.show(view(book, explain))
    finish(check, bool(book.comparison and book.comparison.failed), f"a figure departs from {against}.")
