"""A cell as text, and what it looks like before its column is known: a number, or a total's label."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from functools import lru_cache
from math import isfinite
from typing import Self

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.text import FORMULA_STARTS
from rate_cli.units import plain

NOT_CALCULATED = "a formula with no saved result"
_CALCULATE = "Open the workbook, calculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it."
_SPACES_AND_QUOTES = "\"' \t\v\f\x1c\x1d\x1e\x1f"
_TOTAL = re.compile(r"(grand|sub)?totals?|[合總总小][計计]|共計?[\d,]+[筆件]")
_CURRENCY = re.compile(r"^(?:nt\$|us\$|a\$|[$€¥£])\s*|\s*[€元$£]$")
_DATE = re.compile(r'[ "]*\d{1,4}[-/.]\d\d?([-/.]\d+)?([ T][\d:]+)?[ "]*$')
_ERROR = re.compile(r"#(N/A|NAME\?|(NULL|DIV/0|VALUE|REF|NUM|SPILL|CALC)!)")
NUMBER_FORMS = {
    "point": re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d*)?|\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?", re.A),
    "comma": re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?|\d+,?\d*|,\d+)(?:e[+-]?\d{1,2})?", re.A),
}
REMEMBERED_CELLS = 10_000  # Decades of daily yields hold only a few thousand different figures.


class Typed(str):
    """A workbook cell that held a number, so no decimal mark needs judging."""

    __slots__ = ()


class Faulty(str):
    """A cell that could not be read. It is an error only in a column that is used, and never looks like a number."""

    cause: str
    fix: str

    def __new__(cls, text: str, cause: str, fix: str) -> Self:
        cell = super().__new__(cls, text)
        cell.cause, cell.fix = cause, fix
        return cell

    def __reduce__(self) -> tuple[type, tuple[str, str, str]]:
        return Faulty, (str(self), self.cause, self.fix)

    def error(self, place: str) -> InputError:
        return InputError(place, self.cause, self.fix)


def refuse_faulty(cells: Sequence[str], place_of: Callable[[int], str]) -> None:
    """For the cells of a column that is used."""
    if Faulty in map(type, cells):
        raise next(cell.error(place_of(index)) for index, cell in enumerate(cells) if isinstance(cell, Faulty))


def clean_cell(cell: str) -> str:
    """Trim a cell, and undo the two ways of protecting text from a spreadsheet."""
    if type(cell) is Faulty:
        return cell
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
    if isinstance(value, int | float) and isfinite(value):
        # Excel holds 15 digits; the rest is binary noise that could tip a threshold.
        return Typed(int(value) if value % 1 == 0 else f"{value:.15g}")
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()
    return clean_cell(str(value))


def unreadable(place: str, cell: str, wanted: str, fix: str) -> InputError:
    if isinstance(cell, Faulty):
        return cell.error(place)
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


def holds_a_figure(cells: Iterable[str]) -> bool:
    """A number or a date, as every record has."""
    return any(_DATE.match(cell) or looks_numeric(cell.strip('"')) for cell in cells if cell)


def split_pasted(cell: str) -> list[str]:
    """Return the parts of a line of CSV that was pasted into one cell."""
    return re.split(r"[;|\t]|,(?! |\d{3}\b)", cell)


def could_be_a_record(cells: Sequence[str]) -> bool:
    """A figure, or a line of CSV that was pasted into one cell."""
    lines = (split_pasted(cell) for cell in cells if cell)
    return any(map(looks_numeric, cells)) or any(
        (len(parts) > 1 or sum(map(bool, cells)) > 2) and holds_a_figure(parts) for parts in lines
    )


def is_without_value(cell: str) -> bool:
    """A spreadsheet's error, or a formula that was never calculated."""
    return cell == NOT_CALCULATED or bool(_ERROR.fullmatch(cell))


@lru_cache(maxsize=REMEMBERED_CELLS)
def marks_that_fit(cell: str) -> tuple[str, tuple[str, ...]]:
    """A cell's digits, and the decimal marks with which they are a number."""
    digits, _ = split_number(cell)
    return digits, tuple([mark for mark, form in NUMBER_FORMS.items() if form.fullmatch(digits)])
