"""Means of market series over the July-June window."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.rates.currencies import Rule
from rate_cli.reading.market.series import Series

_THIN_MONTH_DAYS = 10
_LONGEST_WEEKEND_DAYS = 3
_DOUBTFUL_DROP, _IMPOSSIBLE_DROP = Decimal("0.0025"), Decimal("0.01")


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


def thin_coverage(series: Series, window: Window) -> list[Notice]:
    """Warnings for a daily series that has every month, but only part of one."""
    days = list(window.cut(series))
    if len(days) <= 6 * len(window.months):
        return []
    counts = Counter(map(month_index, days))
    wording = "{series} has only {count} days in {month}; its average uses the days that it has."
    warnings = [
        Notice("month_thin", wording, series=series.name, count=counts[month], month=month_name(month))
        for month in window.months[:-1]
        if counts[month] < _THIN_MONTH_DAYS
    ]
    if (window.last - days[-1]).days > _LONGEST_WEEKEND_DAYS:
        wording = "{series} stops at {last}, before the window ends on {end}."
        warnings.append(Notice("series_stops_early", wording, series=series.name, last=days[-1], end=window.last))
    return warnings


def check_zeros(series: Series, last: date, window: Window | None = None) -> list[Notice]:
    """Warnings of zeros that the rate jumps to and from, as where an export writes 0 for no value.

    A rate that drifts to zero is left alone. A jump of a whole point inside `window` is refused.
    """
    if all(series.points.values()):
        return []
    points = list(series.by_day.items()) or sorted((period.start, value) for period, value in series.points.items())
    runs = [list(run) for _, run in groupby(points, key=lambda point: not point[1])]
    found = []
    for index, run in enumerate(runs):
        first, value = run[0]
        end = run[-1][0]
        if value or first > last or (len(run) < 3 and series.name.startswith("inflation")):
            continue
        before = [runs[index - 1][-1]] if index else []
        after = [runs[index + 1][0]] if index + 1 < len(runs) else []
        drop = min((abs(rate) for _, rate in before + after), default=None)
        when = f"on {first}" if len(run) == 1 else f"from {first} to {end} ({len(run)} values)"
        if window and drop and drop >= _IMPOSSIBLE_DROP and first <= window.last and end >= window.first:
            raise InputError(
                series.source,
                f"{series.name} is zero {when}, beside values of {drop:.2%} or more",
                "Put in the true values, or clear the cells if zero stands for no value.",
            )
        if drop is None or drop >= _DOUBTFUL_DROP:
            found.append(when)
    wording = "{series} is zero {when}. If zero stands for no value, clear those cells."
    return [Notice("series_zero", wording, series=series.name, when=first_few(found, 3))] if found else []


def short_rate_sample(
    short: Series, proxy: Series | None, first: date | None, last: date
) -> tuple[dict[int, float], str]:
    """Point 1, note 1(1): the monthly means to which Vasicek is fitted, and what the proxy filled."""
    monthly, filled = monthly_means(short, last), ""
    if proxy:
        monthly, filled = extend_back(monthly, monthly_means(proxy, last), proxy.name)
    start = month_index(first) if first else 0
    return {month: rate for month, rate in monthly.items() if month >= start}, filled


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
