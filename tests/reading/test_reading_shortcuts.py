"""The work that the reader skips would have changed nothing."""

from decimal import Decimal

import pytest

from rate_cli.reading.formats.cell_text import Typed, clean_cell, needs_cleaning
from rate_cli.reading.tables.dates import clear_period
from rate_cli.reading.tables.numbers import parse_cell


def test_every_character_that_cleaning_removes_is_looked_for():
    characters = set(map(chr, range(0x3001))) - {"\r", "\n"}  # Without a quotation mark, these end a row.
    for cell in [*(f"{character}=1" for character in characters), '="1"']:
        assert needs_cleaning(cell) or clean_cell(cell) == cell, repr(cell)


def test_a_workbooks_number_is_not_taken_for_the_same_text():
    assert parse_cell("1.234", "comma").digits == 1234
    assert parse_cell(Typed("1.234"), "comma").digits == Decimal("1.234")


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        ("1900-01-01", "1900-01-01"),
        ("2200-12-31", "2200-12-31"),
        ("113/06/28", "2024-06-28"),
        ("1899-12-31", None),
        ("2201-01-01", None),
        ("2023-02-29", None),
        ("01/02/2024", None),
        ("28/06/2024", None),
    ],
)
def test_a_date_is_clear_only_if_every_order_agrees(cell, day):
    period = clear_period(cell)
    assert (period and str(period.start)) == day
