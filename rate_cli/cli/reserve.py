from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output


def command(
    output: Output,
    spec: o.OneSpec,
    age: o.Age = None,
    sex: o.Sex = None,
    ppp: o.Ppp = None,
    year: o.Year = None,
    editions: o.Editions = None,
    rate: Annotated[str | None, o.option("--rate", "RATE", "The reserve rate, in place of the edition's.")] = None,
    explain: o.Explain = False,
) -> None:
    """Premiums, policy values, cash values and reserves.

    ratecli reserve product.yaml --age 35 --sex male

    With no --age, --sex or --ppp it writes the whole rate book, which is best sent to a CSV file.
    """
    from rate_cli.api.products import compute_reserves
    from rate_cli.reporting.rate_book import view

    book = compute_reserves(output.load([spec])[0], age, sex, ppp, year=year, editions=editions or (), rate=rate)
    output.show(view(book, explain))
