"""What `--year` names: a year, a half of one, or a day."""

import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.units import parse_year, plain

_HALF = re.compile(r"(.+?)[- ]?(?:(h1|上半年)|h2|下半年)", re.IGNORECASE)
_DAY = re.compile(r"\d+[-/.]\d+[-/.]\d+")


class IssueDates(NamedTuple):
    """Days within one year, both ends included."""

    first: date
    last: date

    @classmethod
    def of_year(cls, year: int) -> "IssueDates":
        return cls(date(year, 1, 1), date(year, 12, 31))

    @classmethod
    def parse(cls, value: int | str, place: str) -> "IssueDates":
        text = plain(str(value))
        if _DAY.fullmatch(text):
            day = parse_date_option(text, place)
            return cls(day, day)
        if half := _HALF.fullmatch(text):
            year = parse_year(half[1], place)
            first, last = cls.of_year(year)
            return cls(first, date(year, 6, 30)) if half[2] else cls(date(year, 7, 1), last)
        return cls.of_year(parse_year(text, place))

    @property
    def year(self) -> int:
        return self.first.year


def edition_name(start: date, starts: Sequence[date]) -> str:
    """The name that `--year` takes for an edition, given the first days of all the editions of its year."""
    january, july = date(start.year, 1, 1), date(start.year, 7, 1)
    if set(starts) == {january}:
        return str(start.year)
    if set(starts) <= {january, july}:
        return f"{start.year}H{1 if start == january else 2}"
    return str(start)
