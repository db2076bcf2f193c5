"""Yearly inflation from a price index or from published rates, and its 30-year mean."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.rates.averages import Window, extend_back
from rate_cli.rates.borrowing import NotInDataError
from rate_cli.rates.gaps import check_zeros
from rate_cli.reading.market.series import Series, SeriesFiles
from rate_cli.reading.tables.dates import YEAR
from rate_cli.units import exact

CPI_YEARS = 30  # Point 1, note 1(2).
_FEWEST_YEARS = 25
_LARGEST_INFLATION = 0.3
_LOWEST_MEAN_GROWTH = 0.0025  # An index on a moving base stays near 100, so it shows a growth near zero.


@dataclass(frozen=True)
class Yearly:
    """A value for each calendar year, and the years that rest on only some of their months."""

    values: dict[int, float]
    incomplete: set[int]


def _mean(values: Collection[Decimal]) -> Decimal:
    return sum(values, Decimal(0)) / len(values)


def _months_by_year(series: Series) -> tuple[dict[int, dict[int, Decimal]], dict[int, Decimal], int]:
    """Return each year's monthly means, the years given whole, and how many entries make a full year.

    A year with under half as many entries as the years beside it is left out, since they cannot stand for it.
    """
    days: dict[int, dict[int, list[Decimal]]] = {}
    whole = {}
    for period, value in series.points.items():
        if period.span == YEAR:
            whole[period.start.year] = value
        else:
            days.setdefault(period.start.year, {}).setdefault(period.start.month, []).append(value)
    months = {year: {month: _mean(values) for month, values in found.items()} for year, found in days.items()}
    beside = {year: [len(days[other]) for other in (year - 1, year + 1) if other in days] for year in days}
    months = {year: found for year, found in months.items() if 2 * len(found) >= min(beside[year], default=0)}
    most = max(map(len, months.values()), default=1)
    full_year = next(count for count in (1, 2, 4, 12) if most <= count)  # From yearly to monthly.
    return months, whole, full_year


def yearly_means(series: Series) -> Yearly:
    months, whole, full = _months_by_year(series)
    values = {year: _mean(found.values()) for year, found in months.items()}
    partial = {year for year, found in months.items() if len(found) < full}
    values |= {year: value for year, value in whole.items() if year not in values or year in partial}
    return Yearly({year: float(value) for year, value in values.items()}, partial - whole.keys())


def yearly_growth(index: Series) -> Yearly:
    """Growth of annual averages. Beside a year with a month missing, only the months in both count."""
    months, _, _ = _months_by_year(index)
    levels = yearly_means(index)
    growth, incomplete = {}, set()
    for year in levels.values:
        if year - 1 not in levels.values:
            continue
        if not {year, year - 1} & levels.incomplete:
            growth[year] = levels.values[year] / levels.values[year - 1] - 1
        elif shared := months.get(year, {}).keys() & months.get(year - 1, {}).keys():
            growth[year] = float(sum(months[year][m] for m in shared) / sum(months[year - 1][m] for m in shared) - 1)
            incomplete.add(year)
    return Yearly(growth, incomplete)


def yearly_inflation(files: SeriesFiles, wanted: range | None = None) -> tuple[Yearly, list[str]]:
    """An index is preferred; published rates fill the years that it lacks. Also names the series used."""
    values: dict[int, float] = {}
    incomplete: set[int] = set()
    used = []
    for name, convert in (("cpi_index", yearly_growth), ("inflation", yearly_means)):
        if name in files and (wanted is None or not values.keys() >= set(wanted)):
            found = convert(files[name])
            incomplete |= found.incomplete - values.keys()
            values = found.values | values
            used.append(name)
    return Yearly(values, incomplete), used


def average_inflation(files: SeriesFiles, year: int) -> tuple[Fraction, str, list[str], list[Notice]]:
    """Point 1, note 1(2): the mean for the table of `year`, how it was made, the series used, and warnings."""
    wanted = range(year - 1 - CPI_YEARS, year - 1)
    found, used = yearly_inflation(files, wanted)
    values = {y: rate for y, rate in found.values.items() if y < wanted.stop}
    filled = ""
    if "inflation_proxy" in files and values:
        proxy = yearly_means(files["inflation_proxy"]).values
        values, filled = extend_back(values, {y: r for y, r in proxy.items() if y in wanted}, "inflation_proxy")
        used.append("inflation_proxy")
    years = [y for y in wanted if y in values]
    if not years:
        raise InputError(
            files[used[0]].source,
            f"it gives no year's inflation from {wanted[0]} to {wanted[-1]}",
            "Give a file that covers those years, or --set cpi=VALUE. Or leave the file out, and give --fill.",
        )
    if wild := [y for y in years if abs(values[y]) > _LARGEST_INFLATION]:
        raise InputError(
            files[used[0]].source,
            f"inflation in {wild[0]} would be {values[wild[0]]:.0%}",
            "Give an index on one base throughout, or bind growth rates with --series inflation=FILE.",
        )
    if len(years) < _FEWEST_YEARS:
        raise NotInDataError(
            files[used[0]].source,
            f"it gives inflation for only {len(years)} of the years {wanted[0]} to {wanted[-1]},"
            f" and the mean needs at least {_FEWEST_YEARS}",
            "Give a longer history, or the mean itself with --set cpi=VALUE.",
        )
    mean = sum((exact(values[y]) for y in years), Fraction(0)) / len(years)
    if "cpi_index" in used and mean < _LOWEST_MEAN_GROWTH:
        raise InputError(
            files["cpi_index"].source,
            f"the index grows by only {float(mean):.2%} a year, so it looks like an index on a moving base (上年=100)",
            "Give an index on one base throughout, or the yearly rates, or --set cpi=VALUE.",
        )
    averaged = Window(date(wanted[0], 1, 1), date(wanted[-1], 12, 31))
    warnings = [doubt for name in used for doubt in check_zeros(files[name], averaged)]
    if len(years) < CPI_YEARS:
        absent = first_few(y for y in wanted if y not in values)
        warnings.append(Notice("cpi_years_missing", year=year, count=len(years), wanted=CPI_YEARS, absent=absent))
    if partial := sorted(found.incomplete.intersection(years)):
        warnings.append(Notice("cpi_months_missing", years=first_few(partial)))
    origin = f"mean of {len(years)} years, {years[0]} to {years[-1]}" + (f"; {filled}" if filled else "")
    return mean, origin, used, warnings
