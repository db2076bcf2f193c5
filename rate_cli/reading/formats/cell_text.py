"""A cell as text."""

from datetime import date, datetime

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.text import FORMULA_STARTS

NOT_CALCULATED = "a formula with no saved result"
_CALCULATE = "Open the workbook, calculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it."
_SPACES_AND_QUOTES = "\"' \t\v\f\x1c\x1d\x1e\x1f"


class Typed(str):
    """A workbook cell that held a number, so no decimal mark needs judging."""

    __slots__ = ()


def clean_cell(cell: str) -> str:
    """Trim a cell, and undo the two ways of protecting text from a spreadsheet."""
    cell = cell.strip().replace("\xa0", " ")
    if cell.startswith("'") and cell.lstrip("'").startswith(FORMULA_STARTS):
        return cell[1:]
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell


def needs_cleaning(text: str) -> bool:
    """Whether `clean_cell` could change any cell of a delimited text. Most downloads have no space or quote."""
    return not text.isascii() or any(mark in text for mark in _SPACES_AND_QUOTES)


def cell_text(value: object) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # Excel holds 15 digits; the rest is binary noise that could tip a threshold.
        return Typed(int(value) if value % 1 == 0 else f"{value:.15g}")
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()
    return clean_cell(str(value))


def unreadable(place: str, cell: str, wanted: str, fix: str) -> InputError:
    if cell == NOT_CALCULATED:
        return InputError(place, f"this is {NOT_CALCULATED}", _CALCULATE)
    return InputError(place, f"{quoted(cell)} is not {wanted}", fix)
