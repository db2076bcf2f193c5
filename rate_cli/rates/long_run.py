"""The sample of short rates from which the long-run rate b is fitted."""

from datetime import date
from typing import NamedTuple

from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.rates.averages import Window, extend_back, month_index, month_name, monthly_means
from rate_cli.rates.borrowing import NotInDataError
from rate_cli.rates.gaps import without_false_zeros
from rate_cli.rates.vasicek import NO_FIT, VasicekFit, fit_vasicek
from rate_cli.reading.market.series import Series

_FEWEST_MONTHS = 60
_COMFORTABLE_MONTHS = 120


class LongRunFit(NamedTuple):
    """`filled` says what the proxy filled. `last_month` is the index of the sample's last, and `last_rate` its end."""

    fit: VasicekFit
    filled: str
    last_month: int
    last_rate: float
    warnings: list[Notice]


def fit_long_run(
    short: Series, proxy: Series | None, first: date | None, last: date, place: str, by_hand: str
) -> LongRunFit:
    """Point 1, note 1(1): fit Vasicek to the monthly means from `first`, or from the start, up to `last`.

    A few years show the rates of those years, and no long-run rate. So they are refused, unless `first` chose them.
    `by_hand` is the option that gives b with no fit.
    """
    span = Window(first or date.min, last)
    with_zeros = set(map(month_index, short.days))
    short, warnings = without_false_zeros(short, span)
    own, filled = monthly_means(short, last), ""
    if proxy:
        proxy, more = without_false_zeros(proxy, span)
        own, filled = extend_back(own, monthly_means(proxy, last), proxy.name)
        warnings += more
    start = month_index(span.first)
    monthly = {month: rate for month, rate in own.items() if month >= start}
    if not monthly:
        dates = (f" from {first}" if first else "") + (f" up to {last}" if last < date.max else "")
        cause = f"short has no daily or monthly value{dates}, so b cannot be fitted"
        raise InputError(short.source, cause, f"Give a file with those months, or {by_hand}.")
    fit = fit_vasicek(monthly, place)
    months = fit.pairs + 1
    if months < _FEWEST_MONTHS and min(own) > start:
        cause = f"short has only {months} months, {fit.first_month} to {fit.last_month}, and b needs {_FEWEST_MONTHS}"
        raise NotInDataError(place, cause, NO_FIT)
    if months < _COMFORTABLE_MONTHS:
        warnings.append(Notice("b_sample_short", months=months, first=fit.first_month, last=fit.last_month))
    if gaps := sorted(set(range(min(monthly), max(monthly))) - monthly.keys() - with_zeros):
        warnings.append(Notice("b_sample_gaps", series=short.name, months=first_few(map(month_name, gaps))))
    return LongRunFit(fit, filled, max(monthly), float(short.by_day[short.days[-1]]), warnings)
