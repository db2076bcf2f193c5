"""Dates in table cells. The order of day and month is judged over a whole column."""

import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.cell_text import unreadable
from rate_cli.reading.options import DATE_ORDERS, ReadOptions
from rate_cli.units import ROC_OFFSET, plain

DAY, MONTH, QUARTER, YEAR = "day", "month", "quarter", "year"
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_SERIALS = range(12_000, 80_000)
_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_CHINESE_MONTHS = ("一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二")
_TIME = re.compile(
    r"[t ]\s*(?:[上下]午\s*)?\d{1,2}:\d{2}(?::\d{2}(?:\.\d+)?)?\s*(?:[ap]m)?\s*(?:z|utc|[+-]\d\d:?\d\d)?$"
)
_ISO = re.compile(r"[12]\d{3}-\d\d-\d\d", re.ASCII)
_CHINESE = re.compile(r"(\d{1,4})年度?(?:(\d{1,2})月(?:(\d{1,2})日?)?|第?([1-4])季)?")
_THREE_PARTS = re.compile(r"(\d{1,4})[-/. ]+(\d{1,2})[-/. ]+(\d{1,4})\.?")
_YEAR_MONTH = re.compile(r"(\d{2,4})(?:[-/]|-?m| +|\.(?=\d\d$))(\d{1,2})")
_MONTH_YEAR = re.compile(r"(\d{1,2})[-/](\d{4})")
_QUARTER = re.compile(r"(\d{2,4})[- ]?q([1-4])")


class Period(NamedTuple):
    """A day, or the month, quarter or year that starts on that day."""

    start: date
    span: str = DAY


def looks_like_date(cell: str) -> bool:
    return bool(readings_of(cell))


@cache  # It sees only small tables' dates, and ISO dates, of which a century has 36,525.
def clear_period(cell: str) -> Period | None:
    """What a cell means, if that is the same in every date order."""
    if _ISO.fullmatch(cell):
        try:
            return Period(date.fromisoformat(cell)) if "1900" <= cell < "2201" else None
        except ValueError:
            return None
    periods = list(readings_of(cell).values())
    return periods[0] if periods and periods.count(periods[0]) == len(DATE_ORDERS) else None


def month_of(header: str) -> int | None:
    """The month that a header such as Jan, M01, 1月 or 一月 names. A bare number may be a tenor, and is none."""
    text = re.sub(r"[\s.]", "", plain(header).casefold())
    if match := re.fullmatch(r"(\d{1,2}|[一二三四五六七八九十]{1,2})月份?[a-z]*|m(\d\d)", text):
        word = match[1] or match[2]
        if word.isdecimal():
            return int(word)
        return _CHINESE_MONTHS.index(word) + 1 if word in _CHINESE_MONTHS else None
    return _english_month(text)


def _english_month(word: str) -> int | None:
    return next((n for n, name in enumerate(_MONTHS, 1) if len(word) >= 3 and name.startswith(word)), None)


def judge_date_order(cells: Iterable[str], place_of: Callable[[str], str], options: ReadOptions) -> str:
    """The one order that reads every cell. `place_of` finds a cell again, for the message."""
    orders = [options.date_order] if options.date_order else list(DATE_ORDERS)
    distinct = list(dict.fromkeys(cells))
    for cell in distinct:
        readings = readings_of(cell)
        if not readings:
            raise not_a_date(place_of(cell), cell)
        if not any(order in readings for order in orders):
            raise InputError(
                place_of(cell),
                f"{quoted(cell)} is not in the column's date order ({' or '.join(orders)})",
                "Write every date one way, best as 2024-06-28.",
            )
        orders = [order for order in orders if order in readings]
    for cell in distinct if len(orders) > 1 else ():
        meanings = {readings_of(cell)[order].start for order in orders}
        if len(meanings) > 1:
            raise InputError(
                place_of(cell),
                f"{quoted(cell)} could be {' or '.join(map(str, sorted(meanings)))}, and no other date settles it",
                f"Give {' or '.join(options.how_to_set('date-order', order) for order in orders)}.",
            )
    return orders[0]


def not_a_date(place: str, cell: str) -> InputError:
    return unreadable(place, cell, "a date", "Write it like 2024-06-28 or 113/06/28.")


def parse_date_option(value: str | date, place: str, *, whole_day: bool = True) -> date:
    """A date typed as an option. Without `whole_day`, a year or a month stands for its first day."""
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    readings = set(readings_of(value).values())
    if len(readings) != 1 or (whole_day and next(iter(readings)).span != DAY):
        raise InputError(place, f"{quoted(value)} is not one clear day", "Write it like 2024-06-28 or 113/06/28.")
    return readings.pop().start


@lru_cache(maxsize=100_000)
def readings_of(cell: str) -> dict[str, Period]:
    """What a cell means in each date order that can read it."""
    if len(cell) > 48:
        return {}
    if _ISO.fullmatch(cell):
        period = clear_period(cell)
        return dict.fromkeys(DATE_ORDERS, period) if period else {}
    text = plain(cell).casefold().removeprefix("'")
    text = _TIME.sub("", text) if ":" in text else text
    roc = re.match(r"(?:中華)?民[國国]\s*|roc\s*", text)
    text = text[roc.end() :] if roc else text
    parts = _THREE_PARTS.fullmatch(text)
    if parts and len(parts[1]) <= 2 and not roc:
        first, middle, last = parts.groups()
        found = {
            "dmy": _period(_western(last), int(middle), int(first)),
            "mdy": _period(_western(last), int(first), int(middle)),
            # No ROC year in these files is as early as 40, so a smaller one is Western.
            "ymd": _period(_leading_year(first) or _western(first), int(middle), int(last)) if len(last) <= 2 else None,
        }
        return {order: period for order, period in found.items() if period}
    period = _period(_leading_year(parts[1]), int(parts[2]), int(parts[3])) if parts else _one_way(text)
    return dict.fromkeys(DATE_ORDERS, period) if period else {}


def _one_way(text: str) -> Period | None:
    if digits := re.fullmatch(r"(\d+)(\.\d+)?", text):
        whole = digits[1]
        if len(whole) == 5 and int(whole) in _EXCEL_SERIALS:
            return Period(_EXCEL_EPOCH + timedelta(days=int(whole)))
        if not (digits[2] or "").strip(".0"):
            return _packed(whole)
    if match := _CHINESE.fullmatch(text.replace(" ", "")):
        year, month, day, quarter = match.groups()
        if quarter:
            return _period(_leading_year(year), 3 * int(quarter) - 2, 1, QUARTER)
        return _period(_leading_year(year), int(month or 1), int(day or 1), DAY if day else MONTH if month else YEAR)
    if match := _QUARTER.fullmatch(text):
        return _period(_leading_year(match[1]), 3 * int(match[2]) - 2, 1, QUARTER)
    if match := _MONTH_YEAR.fullmatch(text):
        return _period(int(match[2]), int(match[1]), 1, MONTH)
    # A spreadsheet drops the last zero of 113.10.
    if match := _YEAR_MONTH.fullmatch(text + "0" if re.fullmatch(r"\d{2,4}\.1", text) else text):
        return _period(_leading_year(match[1]), int(match[2]), 1, MONTH)
    return _with_month_name(text)


def _packed(digits: str) -> Period | None:
    """2024 or 113; 11306 or 202406; 990628, 1130628 or 20240628."""
    if 2 <= len(digits) <= 4:
        return _period(_leading_year(digits), 1, 1, YEAR)
    if len(digits) == 5 or (len(digits) == 6 and digits.startswith(("19", "20"))):
        return _period(_leading_year(digits[:-2]), int(digits[-2:]), 1, MONTH)
    if 6 <= len(digits) <= 8:
        return _period(_leading_year(digits[:-4]), int(digits[-4:-2]), int(digits[-2:]))
    return None


def _with_month_name(text: str) -> Period | None:
    tokens = re.findall(r"[a-z]+|\d+|[^-/., ]", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text))
    words = [token for token in tokens if not token.isdecimal()]
    numbers = [token for token in tokens if token.isdecimal()]
    if len(words) == 2 and re.match("mon|tue|wed|thu|fri|sat|sun", words[0]):
        words = words[1:]
    month = _english_month(words[0]) if len(words) == 1 else None
    if month is None:
        return None
    if len(numbers) == 1:
        return _period(_western(numbers[0]), month, 1, MONTH)
    if len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _period(_western(year), month, int(day))
    return None


def _leading_year(digits: str) -> int:
    """A Western or an ROC year, or 0 for a number too small to be either."""
    year = int(digits)
    if year < 40:
        return 0
    return year + ROC_OFFSET if year <= 200 else year


def _western(digits: str) -> int:
    if len(digits) == 2:
        return int(digits) + (2000 if int(digits) < 50 else 1900)
    return int(digits) if len(digits) == 4 else 0


def _period(year: int, month: int, day: int, span: str = DAY) -> Period | None:
    try:
        return Period(date(year, month, day), span) if 1900 <= year <= 2200 else None
    except (ValueError, OverflowError):
        return None
