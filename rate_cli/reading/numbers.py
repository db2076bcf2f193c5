"""Numbers in table cells: decimal marks, separators, missing marks and units."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from rate_cli.errors import InputError, quoted
from rate_cli.reading.grid import Typed
from rate_cli.reading.options import UNIT_DIVISORS, ReadOptions
from rate_cli.units import BARE_INTEREST_LIMIT, DIVISORS, plain

MISSING_MARKS = frozenset(
    ["", ".", "..", "...", "-", "--", "---", "—", "–", "nd", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"]
)
_CURRENCY = re.compile(r"^(?:nt\$|us\$|a\$|[$€¥£])\s*|\s*[€元$£]$")
_FORMS = {
    "point": re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d*)?|\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?", re.A),
    "comma": re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?|\d+,?\d*|,\d+)(?:e[+-]?\d{1,2})?", re.A),
}
_TO_POINT = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}

UnitRule = Callable[[list[float]], int | str]
"""From a column's bare numbers: what to divide them by, or the reason why that cannot be told."""


@dataclass(frozen=True)
class Number:
    """A cell's digits, and the % or ‰ that followed them, if any."""

    digits: Decimal
    sign: str

    def scaled(self, bare_divisor: int = 1) -> Decimal:
        return self.digits / (DIVISORS[self.sign] if self.sign else bare_divisor)


def is_missing(cell: str) -> bool:
    return plain(cell).casefold() in MISSING_MARKS


def _split(cell: str) -> tuple[str, str]:
    text = plain(cell).casefold().removeprefix("'")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    if text.endswith(("%", "‰")):
        return text[:-1].rstrip(), text[-1]
    return (text if text[:1].isdigit() and text[-1:].isdigit() else _CURRENCY.sub("", text)), ""


def looks_numeric(cell: str) -> bool:
    digits, _ = _split(cell)
    return any(form.fullmatch(digits) for form in _FORMS.values())


def judge_decimal_mark(cells: Iterable[str], delimiter: str, place: str, options: ReadOptions) -> str:
    """Point or comma, from the cells that can be read only one way."""
    if options.decimal:
        return options.decimal
    evidence: dict[str, str] = {}
    either: dict[str, str] = {}
    for cell in cells:
        if isinstance(cell, Typed) or not ("," in cell or "." in cell or not cell.isascii()):
            continue
        digits, _ = _split(cell)
        fits = [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]
        if len(fits) == 1:
            evidence.setdefault(fits[0], cell)
        elif fits and ("," in digits or "." in digits):
            either.setdefault("," if "," in digits else ".", cell)
    fix = f"Give {options.how_to_set('decimal', 'point')}, or comma."
    if len(evidence) == 2:
        both = " and ".join(quoted(cell) for cell in evidence.values())
        raise InputError(place, f"{both} use different decimal marks", "Write all the numbers one way.")
    if evidence:
        return next(iter(evidence))
    # Spreadsheets split by commas only where the decimal mark is a point.
    doubtful = list(either.values()) if delimiter == ";" else [either[","]] if "," in either else []
    if doubtful and delimiter != ",":
        raise InputError(place, f"{quoted(doubtful[0])} could hold a decimal mark or a thousands separator", fix)
    return "point"


def parse_cell(cell: str, mark: str) -> Number | None:
    """A cell's number, or None where it is marked missing. Raises ValueError for other text."""
    if isinstance(cell, Typed):
        return Number(Decimal(cell), "")
    digits, sign = _split(cell)
    if len(digits) < 40 and _FORMS[mark].fullmatch(digits):
        return Number(Decimal(digits.translate(_TO_POINT[mark])), sign)
    if is_missing(cell):
        return None
    raise ValueError(cell)


def not_a_number(place: str, cell: str) -> InputError:
    return InputError(place, f"{quoted(cell)} is not a number", "Correct it, or clear the cell if there is no value.")


def unit_in_header(header: str) -> str | None:
    text = plain(header).casefold()
    if re.search(r"‰|千分|per ?mille|per[ _]?1,?000\b", text):
        return "permille"
    return "percent" if re.search(r"%|百分|per ?cent|[_ ]pct\b", text) else None


def stated_divisor(
    numbers: Sequence[Number | None], name: str, header: str, place: str, options: ReadOptions
) -> int | None:
    """What to divide a column's bare numbers by, where the user, the cells or the header say."""
    if unit := options.unit_of(name):
        return UNIT_DIVISORS[unit]
    bare = [number.digits for number in numbers if number and not number.sign and number.digits]
    if not bare:
        return 1
    if any(number and number.sign for number in numbers):
        raise unclear_unit(place, name, f"some values have a % sign and {bare[0]} has none", options)
    unit = unit_in_header(header)
    return UNIT_DIVISORS[unit] if unit else None


def judge_divisor(
    numbers: Sequence[Number | None],
    name: str,
    header: str,
    place: str,
    options: ReadOptions,
    rule: UnitRule,
    in_workbook: bool,
) -> int:
    """What is stated, or else what `rule` makes of the values."""
    stated = stated_divisor(numbers, name, header, place, options)
    bare = [float(number.digits) for number in numbers if number and not number.sign and number.digits]
    judged = stated or rule(bare)
    if stated == 100 and in_workbook and bare and not options.unit_of(name) and max(bare) <= 1 and rule(bare) == 1:
        # Excel shows 0.88 as 88% under a header that says (%), and that format cannot be seen here.
        judged = "the header says percent, but the cells may be fractions shown as percentages"
    if isinstance(judged, str):
        raise unclear_unit(place, name, judged, options)
    return judged


def unclear_unit(place: str, name: str, reason: str, options: ReadOptions) -> InputError:
    option = options.how_to_set("units", "percent" if options.in_spec else f"{name}=percent")
    return InputError(
        place,
        f"the unit of {name} cannot be told: {reason}",
        f"Write each value with %, or give {option} (or fraction, or permille).",
    )


def shares_unit(bare: list[float]) -> int | str:
    """For a column of lapse rates or other shares: above 1 it is in percent, below 1 a fraction."""
    if max(bare) > 100:
        return f"{max(bare):g} is too large for a percentage"
    if max(bare) == 1 and min(bare) >= 0.5:
        return "1 could be 1% or 100%"
    return 100 if max(bare) > 1 else 1


def interest_unit(bare: list[float]) -> int | str:
    """For a column of interest rates that may be fractions or percentages."""
    sizes = [abs(number) for number in bare]
    if max(sizes) <= 0.1:
        return 1
    if max(sizes) > BARE_INTEREST_LIMIT and min(sizes) > 0.1:
        return 100
    return f"its values, from {min(sizes):g} to {max(sizes):g}, could be fractions or percentages"
