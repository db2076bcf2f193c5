"""The reserve-rate table from market files, for a finished window or one in progress."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from rate_cli.api.tables import FourRates
from rate_cli.errors import InputError
from rate_cli.rates.averages import Window
from rate_cli.rates.benchmarks import (
    Benchmarks,
    MarketInputs,
    editions_used,
    figures_borrowed,
    refuse_unused_files,
    run_years,
    series_used,
)
from rate_cli.rates.edition_loading import load_editions
from rate_cli.rates.editions import caveats
from rate_cli.rates.rate_table import Overrides
from rate_cli.reading.market.publishers import MARKET_SERIES
from rate_cli.reading.market.series import read_series
from rate_cli.reading.options import DEFAULT_OPTIONS, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.units import Rate, parse_currency, parse_whole, parse_year

if TYPE_CHECKING:
    from rate_cli.rates.outlook import Outlook

Bindings = Mapping[str, str | Path | Sequence[str | Path]]


def compute_benchmarks(
    currency: str,
    year: int | str | None = None,
    files: str | Path | Iterable[str | Path] = (),
    *,
    series: Bindings | None = None,
    since: int | str | None = None,
    fit_from: str | date | None = None,
    fill: bool = False,
    editions: Iterable[str | Path] = (),
    figures: Mapping[str, Rate] | None = None,
    alpha: FourRates = None,
    cap: FourRates = None,
    previous: FourRates = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> Benchmarks:
    """A year's table from yield and CPI files, with the Vasicek fit and the source of every series.

    `series` binds columns by hand, like {"gb10": "curve.csv:10Y"}. With `since`, every year from then on
    is computed and feeds the next one's hold rule. `files` may name folders. With `fill`, a figure that the files
    cannot give comes from an edition, and is listed in the result's `borrowed`.
    The other arguments are those of `rate_table`.
    """
    code = parse_currency(currency, "--currency")
    known = load_editions(editions)
    overrides = Overrides.parse(code, figures, alpha, cap, previous)
    dates = known.resolve(year)
    years = _years(since, dates.year)
    found = read_series(files, series or {}, MARKET_SERIES, code, reading)
    found.needed = (Window.for_year(years[0]).first, Window.for_year(years[-1]).last)
    inputs = MarketInputs(found, code, known, overrides, _fit_start(fit_from), fill, can_choose_year=since is None)
    run = run_years(inputs, years, dates)
    refuse_unused_files(inputs, series_used(run), figures_borrowed(run))
    known.refuse_unused(editions_used(inputs, (each.table for each in (*run.earlier, run)), figures_borrowed(run)))
    return replace(run, warnings=(*found.remarks(series_used(run)), *run.warnings, *caveats(run.table.edition)))


def rate_outlook(
    currency: str,
    files: str | Path | Iterable[str | Path] = (),
    *,
    as_of: str | date | None = None,
    paths: int = 2000,
    seed: int = 1,
    series: Bindings | None = None,
    since: int | str | None = None,
    fit_from: str | date | None = None,
    fill: bool = False,
    editions: Iterable[str | Path] = (),
    figures: Mapping[str, Rate] | None = None,
    alpha: FourRates = None,
    cap: FourRates = None,
    previous: FourRates = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> "Outlook":
    """The table of the window in progress at `as_of`, by default the files' last common day.

    Gives the table if yields stay, the yields at which each bucket steps, and each outcome's chance.
    The other arguments are those of `compute_benchmarks`.
    """
    from rate_cli.rates.outlook import compute_outlook, standing_day, year_in_progress

    code = parse_currency(currency, "--currency")
    known = load_editions(editions)
    overrides = Overrides.parse(code, figures, alpha, cap, previous)
    found = read_series(files, series or {}, MARKET_SERIES, code, reading)
    inputs = MarketInputs(found, code, known, overrides, fill=fill)
    day = standing_day(inputs, None if as_of is None else parse_date_option(as_of, "--as-of"))
    inputs = replace(inputs, fit_from=_fit_start(fit_from))
    earlier = run_years(inputs, _years(since, year_in_progress(day) - 1)) if since else None
    count, seed = parse_whole(paths, "--paths", 1, 200_000), parse_whole(seed, "--seed", 0, 2**32)
    return compute_outlook(inputs, day, earlier, count, seed)


def _years(since: int | str | None, last: int) -> range:
    first = last if since is None else parse_year(since, "--since")
    if first > last:
        raise InputError("--since", f"{first} is after {last}", f"Give {last} or an earlier year.")
    return range(first, last + 1)


def _fit_start(fit_from: str | date | None) -> date | None:
    return None if fit_from is None else parse_date_option(fit_from, "--fit-from", whole_day=False)
