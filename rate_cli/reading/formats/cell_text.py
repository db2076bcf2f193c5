"""A cell as text, and what it looks like before its column is known: a number, or a total's label."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.text import FORMULA_STARTS
from rate_cli.units import plain

NOT_CALCULATED = "a formula with no saved result"
_CALCULATE = "Open the workbook, calculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it."
_SPACES_AND_QUOTES = "\"' \t\v\f\x1c\x1d\x1e\x1f"
_TOTAL = re.compile(r"(grand|sub)?totals?|[合總总小][計计]|共計?[\d,]+[筆件]")
_CURRENCY = re.compile(r"^(?:nt\$|us\$|a\$|[$€¥£])\s*|\s*[€元$£]$")
NUMBER_FORMS = {
    "point": re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d*)?|\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?", re.A),
    "comma": re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?|\d+,?\d*|,\d+)(?:e[+-]?\d{1,2})?", re.A),
}
REMEMBERED_CELLS = 10_000  # Decades of daily yields hold only a few thousand different figures.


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


def as_percentage(number: str) -> Typed:
    """A workbook's 0.88 as the 88% that it shows."""
    return Typed(f"{Decimal(number).scaleb(2):f}%")


def without_labels(number_format: str) -> str:
    """A % in quotes or after a backslash is only a label, and does not multiply by 100."""
    return re.sub(r'"[^"]*"|[\\_*].', "", number_format)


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


def squeeze(text: str) -> str:
    """Text with letter case, width, spaces and joining marks taken out."""
    return re.sub(r"[\s_\-./*:#]+", "", plain(text).casefold())


def is_total(cells: Sequence[str]) -> bool:
    return bool(_TOTAL.fullmatch(squeeze(next((cell for cell in cells if cell), ""))))


def split_number(cell: str) -> tuple[str, str]:
    """A cell without its currency sign or an accountant's brackets, and the % or ‰ that ended it."""
    text = plain(cell).casefold().removeprefix("'")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    if text.endswith(("%", "‰")):
        return text[:-1].rstrip(), text[-1]
    return (text if text[:1].isdigit() and text[-1:].isdigit() else _CURRENCY.sub("", text)), ""


def looks_numeric(cell: str) -> bool:
    return bool(marks_that_fit(cell)[1])


@lru_cache(maxsize=REMEMBERED_CELLS)
def marks_that_fit(cell: str) -> tuple[str, tuple[str, ...]]:
    """A cell's digits, and the decimal marks with which they are a number."""
    digits, _ = split_number(cell)
    return digits, tuple(mark for mark, form in NUMBER_FORMS.items() if form.fullmatch(digits))
