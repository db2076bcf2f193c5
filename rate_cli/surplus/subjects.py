"""What a run applies the rows of a side file to, so that a file for something else can be refused."""

from collections.abc import Collection

from rate_cli.products.spec import Spec
from rate_cli.reading.tables.further_columns import Subject
from rate_cli.valuation.cells import Cell


def subject_of(specs: Collection[Spec], cells: Collection[Cell] = ()) -> Subject:
    """Return the products and their currencies, and the keys of the cells if any are given."""
    ages = [cell.age for cell in cells]
    values: Subject = {
        "product": [spec.name for spec in specs],
        "currency": [spec.currency for spec in specs],
        "sex": [cell.sex for cell in cells],
        "issue_age": ages,
        "age": ages,
        "ppp": [cell.option.label for cell in cells],
        "term": [cell.option.term.label for cell in cells],
    }
    return {key: list(dict.fromkeys(own)) for key, own in values.items() if own}
