"""Rates, years, currencies and sexes as people type them in specs and options."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from rate_cli.errors import InputError, quoted, suggest

CURRENCIES = ("TWD", "USD", "AUD", "EUR", "CNY")
MAX_AGE = 150
SEXES = ("male", "female")
ROC_OFFSET = 1911
BARE_INTEREST_LIMIT = 0.2
BARE_SCALE_LIMIT = 5
CURRENCY_ALIASES = {
    "NTD": "TWD",
    "RMB": "CNY",
    "新台幣": "TWD",
    "新臺幣": "TWD",
    "美元": "USD",
    "澳幣": "AUD",
    "歐元": "EUR",
    "人民幣": "CNY",
}
SEX_ALIASES = {"m": "male", "男": "male", "男性": "male", "f": "female", "女": "female", "女性": "female"}
_NUMBER = re.compile(
    r"([+-]?(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?|\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?) ?([%‰]?)", re.ASCII | re.IGNORECASE
)
BATCH_FILE_HINT = "In a .bat file write %% for %, or cmd drops the sign and what lies between two of them."
DIVISORS = {"": 1, "%": 100, "‰": 1000}

Rate = float | str
"""A rate given to a public function: 0.0225 or "2.25%"."""


def plain(text: str) -> str:
    """Text with full-width characters and the typographic minus made ordinary, and trimmed."""
    if not text.isascii():
        text = re.sub(r"(?<=\d)(?=[¹²³⁰⁴-⁹①-⑳])", "^", text)  # A power or a footnote's mark is no further digit.
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("\u200b", "")
    return text.strip()


def exact(value: float | Fraction) -> Fraction:
    """The decimal number that a float prints as, so that ties and thresholds are judged exactly."""
    return value if isinstance(value, Fraction) else Fraction(*Decimal(str(value)).as_integer_ratio())


@lru_cache(maxsize=1024)
def try_number(text: str) -> float | None:
    """The value of `12`, `1,000`, `2.25%` or `3‰`, or None for anything else."""
    match = _NUMBER.fullmatch(plain(text).replace("–", "-")) if len(text) < 60 else None
    if match is None:
        return None
    return float(Decimal(match[1].replace(",", "")) / DIVISORS[match[2]])


def parse_number(value: Rate, place: str) -> float:
    number = try_number(str(value))
    if number is None:
        raise InputError(place, f"{quoted(str(value))} is not a number", "Write it like 1000, 0.25 or 25%.")
    return number


def parse_ratio(value: Rate, place: str, *, bare_limit: float = 1, low: float = 0, high: float = 1) -> float:
    """A share such as a lapse rate or a scale. A bare number past the limit is taken for a slip.

    An option that takes a share is also refused a bare 1, which is more often meant as 1% than as the whole.
    """
    text = plain(str(value))
    number = parse_number(text, place)
    is_bare, hint = not text.endswith(("%", "‰")), f" {BATCH_FILE_HINT}" if place.startswith("--") else ""
    if is_bare and place.startswith("--") and number == bare_limit == 1:
        raise InputError(place, f"{text} could mean 1% or 100%", f"Write 1% or 100%.{hint}")
    if is_bare and abs(number) > bare_limit:
        fix = f"Write {text}% or {Decimal(str(number)).scaleb(-2).normalize():f}."
        raise InputError(place, f"{text} would mean {number * 100:g}%", fix + hint)
    if not low <= number <= high:
        raise InputError(place, f"{text} is out of range", f"Give a value from {low:.0%} to {high:.0%}.")
    return number


def parse_rate(value: Rate, place: str) -> float:
    """An interest rate, alpha, cap or spread: `2.25%` or `0.0225`, but never `2.25`."""
    return parse_ratio(value, place, bare_limit=BARE_INTEREST_LIMIT, low=-0.5, high=0.5)


def parse_scale(value: Rate, place: str) -> float:
    """A multiple of a table's rates: `90%` or `0.9`, but never `90`."""
    return parse_ratio(value, place, bare_limit=BARE_SCALE_LIMIT, high=20)


def parse_whole(value: str | int, place: str, low: int, high: int) -> int:
    number = try_number(str(value))
    if number is None or not number.is_integer() or not low <= number <= high:
        raise InputError(
            place, f"{quoted(str(value))} is not allowed here", f"Give a whole number from {low} to {high:,}."
        )
    return int(number)


def parse_year(value: str | int, place: str) -> int:
    """A Western year from `2025`, `114` or `民國114年`."""
    match = re.fullmatch(r"(?:民國)?\s*(\d{2,4})(?:\.0)?\s*(?:年度?)?", plain(str(value)))
    year = int(match[1]) if match else 0
    if 40 <= year <= 200:
        return year + ROC_OFFSET
    if 1900 <= year <= 2200:
        return year
    raise InputError(place, f"{quoted(str(value))} is not a year", "Write it like 2025, or 114 for ROC.")


def parse_currency(value: str, place: str) -> str:
    code = plain(value).upper()
    code = CURRENCY_ALIASES.get(code, code)
    if code not in CURRENCIES:
        raise InputError(place, f"{quoted(value)} has no reserve-rate formula", suggest(code, CURRENCIES))
    return code


def parse_sex(value: str, place: str) -> str:
    word = plain(value).casefold()
    word = SEX_ALIASES.get(word, word)
    if word not in SEXES:
        raise InputError(place, f"{quoted(value)} is not a sex", "Write male or female.")
    return word


def percent(rate: float | Fraction | None, places: int = 2) -> str:
    """A rate for a screen. A dash stands for no value."""
    return "-" if rate is None else f"{float(rate) * 100:z.{places}f}%"


def figure(value: float | None, places: int = 2) -> str:
    """An amount or a duration for a screen. A dash stands for no value."""
    return "-" if value is None or value != value else f"{value:z,.{places}f}"
