"""Days that a market series lacks, and zeros that stand for them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import groupby
from statistics import median
from typing import NamedTuple

from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.rates.averages import Window, month_index, month_name
from rate_cli.reading.market.series import Series

_DAILY_DAYS = 6  # A series with more days than this in a month is not weekly or monthly.
_EVERY_DAY = 18  # A series that is quoted on every trading day has at least these in a usual month.
_THIN_MONTH_DAYS = 10  # No holiday leaves a month fewer trading days.
_LONGEST_WEEKEND_DAYS = 3
_MOST_DAYS_AT_AN_END = 10
_DOUBTFUL_DROP, _IMPOSSIBLE_DROP = Decimal("0.0025"), Decimal("0.01")


def check_days(series: Series, window: Window) -> list[Notice]:
    """Refuse a daily series that has every month of the window, but lacks much of one. Warn of lesser gaps.

    A bond that is not quoted every day may have a thin month, and its mean is that of the days that it has.
    """
    days = list(window.cut(series))
    counts = Counter(map(month_index, days))
    if len(days) <= _DAILY_DAYS * len(window.months):
        return []
    thin = [month for month in window.months[:-1] if counts[month] < _THIN_MONTH_DAYS]
    late, early = (days[0] - window.first).days, (window.last - days[-1]).days
    faults = [
        *([f"starts on {days[0]}"] if late > _MOST_DAYS_AT_AN_END else []),
        *([f"stops on {days[-1]}"] if early > _MOST_DAYS_AT_AN_END else []),
        *(f"has only {counts[month]} in {month_name(month)}" for month in thin),
    ]
    if faults and median(counts.values()) >= _EVERY_DAY:
        raise InputError(
            series.source,
            f"{series.name} has daily values, but {faults[0]}, so it lacks part of the window {window}",
            f"Add a file with the missing days, or give the average with --set {series.name}=VALUE.",
        )
    warnings = [
        Notice("month_thin", series=series.name, count=counts[month], month=month_name(month)) for month in thin
    ]
    if early > _LONGEST_WEEKEND_DAYS:
        warnings.append(Notice("series_stops_early", series=series.name, last=days[-1], end=window.last))
    return warnings


class _Zeros(NamedTuple):
    """A run of zeros. `beside` has the sizes of the values before and after it, where there are any."""

    days: list[date]
    beside: list[Decimal]

    def __str__(self) -> str:
        first, last = self.days[0], self.days[-1]
        return f"on {first}" if first == last else f"from {first} to {last} ({len(self.days)} values)"

    @property
    def is_impossible(self) -> bool:
        """Whether the rate would have jumped a whole point."""
        return bool(self.beside) and min(self.beside) >= _IMPOSSIBLE_DROP

    @property
    def is_no_value(self) -> bool:
        """Whether it is impossible, or the rate would have jumped to zero and back."""
        return self.is_impossible or len(self.beside) == 2


def _doubtful_zeros(series: Series, window: Window) -> Iterator[_Zeros]:
    """Yield the zeros in a window that the rate jumps to or from. A rate that drifts to zero is left alone."""
    if all(series.points.values()):
        return
    points = list(series.by_day.items()) or sorted((period.start, value) for period, value in series.points.items())
    runs = [list(run) for _, run in groupby(points, key=lambda point: not point[1])]
    for index, run in enumerate(runs):
        if not run[0][1] and run[0][0] <= window.last and run[-1][0] >= window.first:
            before = [runs[index - 1][-1]] if index else []
            after = [runs[index + 1][0]] if index + 1 < len(runs) else []
            beside = [abs(rate) for _, rate in before + after]
            if all(rate >= _DOUBTFUL_DROP for rate in beside):
                yield _Zeros([day for day, _ in run], beside)


def check_zeros(series: Series, window: Window) -> list[Notice]:
    """Refuse zeros in a window that stand for no value, as some exports write them. Warn of those that may.

    The yearly series of an economy move in larger steps than yields do, and inflation is often zero for a month or two.
    A short rate may be zero throughout, but no bond's yield is.
    """
    name, is_inflation = series.name, series.name.startswith("inflation")
    found = [zeros for zeros in _doubtful_zeros(series, window) if len(zeros.days) > 2 or not is_inflation]
    is_yearly = is_inflation or name in ("unemployment", "interest")
    for zeros in found:
        if zeros.is_impossible if is_yearly else zeros.beside or name != "short":
            beside = f", beside values of {min(zeros.beside):.2%} or more" if zeros.beside else ""
            true = "write 0.0001 for each" if is_yearly else f"give the average with --set {name}=VALUE"
            raise InputError(
                series.source,
                f"{name} is zero {zeros}{beside}",
                f"Put in the true values, or clear the cells if zero stands for no value. If they are true, {true}.",
            )
    return [Notice("series_zero", series=name, when=first_few(found, 3))] if found else []


def without_false_zeros(series: Series, sample: Window) -> tuple[Series, list[Notice]]:
    """Return a short rate without the zeros that stand for no value, and the warnings about its zeros."""
    found = list(_doubtful_zeros(series, sample))
    false, kept = ([zeros for zeros in found if zeros.is_no_value == wanted] for wanted in (True, False))
    warnings = [Notice("series_zero", series=series.name, when=first_few(kept, 3))] if kept else []
    if not false:
        return series, warnings
    days = {day for zeros in false for day in zeros.days}
    points = {period: value for period, value in series.points.items() if value or period.start not in days}
    warnings.append(Notice("zero_left_out", series=series.name, when=first_few(false, 3)))
    return replace(series, points=points), warnings
