"""Calendar months between day numbers, with a day that a month lacks moved back to its last."""

from datetime import date, timedelta
from functools import cache

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.reading.records.batch_columns import EPOCH

_MONTHS = 12 * 304  # Dates run to 2200, and the last needs an anniversary after it.
_DAY_BITS = 5


@cache
def _calendar() -> tuple[Ints, Ints, Ints]:
    """Each month's first day, and two tables of each day as month x 32 + day: for a period's start, and its end."""
    months = np.datetime64(EPOCH, "M") + np.arange(_MONTHS + 1).astype("timedelta64[M]")
    firsts = (months.astype("datetime64[D]") - np.datetime64(EPOCH)).astype(np.int64)
    month = np.repeat(np.arange(_MONTHS), np.diff(firsts))
    as_start = (month << _DAY_BITS) + np.arange(len(month)) - firsts[month]
    as_end = as_start.copy()
    as_end[firsts[1:] - 1] |= 2**_DAY_BITS - 1  # A month's last day completes a month begun on any day.
    return firsts, as_start, as_end


def whole_months(start: Ints, end: Ints | int) -> Ints:
    """The most calendar months that can be added to `start` without passing `end`."""
    _, as_start, as_end = _calendar()
    months: Ints = (as_end.take(end, mode="clip") - as_start[start]) >> _DAY_BITS
    return months


def month_number(day: Ints) -> Ints:
    """Months since January 1900."""
    return _calendar()[1][day] >> _DAY_BITS


def year_of(day: Ints) -> Ints:
    return month_number(day) // 12 + EPOCH.year


def add_months(day: Ints, months: Ints) -> Ints:
    firsts, _, _ = _calendar()
    month = month_number(day)
    later: Ints = np.minimum(firsts[month + months] + day - firsts[month], firsts[month + months + 1] - 1)
    return later


def policy_years(start: Ints, end: Ints | int) -> tuple[Ints, Floats]:
    """The year from `start` that `end` is in, and the share of it gone.

    An anniversary ends a year, and the starting day begins the first.
    """
    if isinstance(end, int):
        earliest = int(start.min(initial=end))
        if len(start) > 2 * (end + 1 - earliest):
            # Many policies share a few thousand days, so each day is worked out once.
            year, gone = policy_years(np.arange(earliest, end + 1), end)
            return year[start - earliest], gone[start - earliest]
    done = np.maximum(whole_months(start, np.maximum(end - 1, 0)) // 12, 0)
    first, last = add_months(start, 12 * done), add_months(start, 12 * done + 12)
    return done + 1, (end - first) / (last - first)


def policy_years_until(start: Ints, day: int, stopped: Flags, ends: Ints) -> tuple[Ints, Floats]:
    """On the day, or for the few that have `stopped`, at their own end."""
    year, gone = policy_years(start, day)
    rows = np.flatnonzero(stopped)
    year[rows], gone[rows] = policy_years(start[rows], ends[rows])
    return year, gone


def as_date(day: int) -> date:
    return EPOCH + timedelta(days=day)
