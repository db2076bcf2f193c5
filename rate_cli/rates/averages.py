"""Means of market series over the July-June window."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from rate_cli.errors import InputError, first_few
from rate_cli.rates.currencies import Rule
from rate_cli.reading.market.series import Series


@dataclass(frozen=True)
class Window:
    first: date
    last: date

    @classmethod
    def for_year(cls, year: int, years_long: int = 1) -> "Window":
        """Point 1(6) and (7): 前一年度 7 月至本年度 6 月, for the table of the year after."""
        return cls(date(year - 1 - years_long, 7, 1), date(year - 1, 6, 30))

    def __str__(self) -> str:
        return f"{self.first} to {self.last}"

    @property
    def months(self) -> range:
        return range(month_index(self.first), month_index(self.last) + 1)

    def cut(self, series: Series) -> dict[date, Decimal]:
        days = series.days[bisect_left(series.days, self.first) : bisect_right(series.days, self.last)]
        return {day: series.by_day[day] for day in days}


def month_index(day: date) -> int:
    return day.year * 12 + day.month - 1


def month_name(index: int) -> str:
    return f"{index // 12}-{index % 12 + 1:02d}"


def monthly_means(series: Series, last: date) -> dict[int, float]:
    days = series.days[: bisect_right(series.days, last)]
    months = {month: [series.by_day[day] for day in own] for month, own in groupby(days, month_index)}
    return {month: float(sum(values) / len(values)) for month, values in months.items()}


def window_mean(
    name: str, rule: Rule | None, series: list[Series], constants: Mapping[str, Fraction], window: Window
) -> tuple[Fraction, int]:
    """Point 1(6) and (7): the exact mean, over the days on which every series has a value, and the count of those days.

    `constants` stand in for terms of the rule whose average the user has set.
    """
    cuts = {one.name: window.cut(one) for one in series}
    for one in series:
        _require_every_month(one.source, one.name, set(cuts[one.name]), window)
    if not series and rule:
        return rule.checked(name, [constants[need] for need in rule.needs]), 0
    days = set.intersection(*(set(cut) for cut in cuts.values()))
    _require_every_month(name, f"the set of days common to {' and '.join(cuts)}", days, window)
    if rule is None:
        return Fraction(sum(cuts[series[0].name].values())) / len(days), len(days)
    values = (
        rule.checked(name, [constants[n] if n in constants else Fraction(cuts[n][day]) for n in rule.needs])
        for day in days
    )
    return sum(values, Fraction(0)) / len(days), len(days)


def _require_every_month(place: str, what: str, days: set[date], window: Window) -> None:
    if missing := missing_months(days, window):
        fix = "Add a file with those months, or give the average with --set."
        raise InputError(place, f"{what} has no value for {missing}", fix)


def missing_months(days: Iterable[date], window: Window) -> str:
    """Return the words for the window's months in which none of these days falls, or "" if it has every month."""
    missing = sorted(set(window.months) - set(map(month_index, days)))
    if len(missing) == len(window.months):
        return f"{month_name(missing[0])} to {month_name(missing[-1])}, the whole window"
    return f"{first_few(map(month_name, missing), 12)} in the window {window}" if missing else ""


def years_covered(series: Series) -> set[int]:
    """Return the years whose window has a value of the series in every month."""
    months = set(map(month_index, series.days))
    candidates = {day.year + 1 for day in series.days}
    return {year for year in candidates if months.issuperset(Window.for_year(year).months)}


def extend_back(values: dict[int, float], proxy: dict[int, float], name: str) -> tuple[dict[int, float], str]:
    """Note 1 of the EUR text, which takes German rates plus a spread where the ECB's are too short.

    Fill the time before a series starts with its proxy plus their mean gap. Also says what was done.
    """
    overlap = values.keys() & proxy.keys()
    if not overlap:
        raise InputError(
            f"--series {name}", "the proxy and its series never overlap", "Give a proxy that runs into the series."
        )
    gap = sum(values[key] - proxy[key] for key in sorted(overlap)) / len(overlap)
    start = min(values)
    filled = {key: value + gap for key, value in proxy.items() if key < start}
    return filled | values, f"{len(filled)} from {name} with a gap of {gap:+.4%}"
