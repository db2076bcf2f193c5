"""Checks that a column of inflation is the change over a year, and not over a month or a quarter."""

from decimal import Decimal
from itertools import pairwise
from statistics import median

from rate_cli.errors import InputError, quoted
from rate_cli.reading.market.dated_columns import DatedColumn
from rate_cli.reading.market.publishers import PART_YEAR_CHANGE, Identity, could_be_a_price_index
from rate_cli.reading.tables.dates import YEAR, Period

_ROUNDING = Decimal("0.05")  # In points, for rates that are printed to one decimal.
_FEWEST_STEPS = 12
_YEARS_JUDGED = 30
# Over 30 years, yearly inflation averages more than this in all five currencies. Taiwan's is the lowest, near 1.3%.
_LOWEST_YEARLY_MEAN = Decimal("0.01")


def checked_against_indices(known: dict[DatedColumn, Identity | None]) -> dict[DatedColumn, Identity | None]:
    """Return the columns' identities, corrected where "inflation" is the step from row to row of an index beside it.

    Such a column is not yearly inflation. The match also shows that the other column is the price index.
    """
    checked = dict(known)
    for rates, identity in known.items():
        if not identity or identity.series != "inflation" or identity.coded:
            continue
        beside = [c for c in rates.sheet.columns if c is not rates and could_be_a_price_index(c)]
        if matching := [index for index in beside if _is_step_of(rates, index)]:
            checked[rates] = Identity("inflation", unlike=PART_YEAR_CHANGE)
            if not any(one and one.series == "cpi_index" and not one.unlike for one in known.values()):
                checked |= {index: Identity("cpi_index") for index in matching if index in known and not known[index]}
    return checked


def refuse_part_year_changes(name: str, column: DatedColumn, divisor: int) -> None:
    """Refuse monthly or quarterly rates that are too small, on average, to be changes over a year."""
    if not _is_within_years(column):
        return
    last_year = max(column.observed.periods).start.year
    rates = [n.scaled(divisor) for _, period, n in column.values if period.start.year > last_year - _YEARS_JUDGED]
    if (mean := sum(rates) / len(rates)) < _LOWEST_YEARLY_MEAN:
        raise InputError(
            f"{column.file}, column {column.title}",
            f"{name} averages only {mean:.2%}, so it looks like {PART_YEAR_CHANGE}",
            f"Give the price index or the yearly rates in place of this column. If {quoted(column.title)} is the change"
            " over twelve months, head it 'inflation (yoy)'.",
        )


def _is_within_years(column: DatedColumn) -> bool:
    """Return whether any year has more than one value."""
    days = {period.start for period in column.observed.periods if period.span != YEAR}
    return len(days) > len({day.year for day in days})


def _is_step_of(rates: DatedColumn, index: DatedColumn) -> bool:
    """Return whether monthly or quarterly rates are the index's changes from one row to the next."""
    try:
        if not _is_within_years(rates):
            return False
        levels = sorted(_by_period(index).items())
    except InputError:
        return False  # A faulty cell is reported when its series is read, and only then.
    steps = {period: 100 * (level / before - 1) for (_, before), (period, level) in pairwise(levels) if before > 0}
    gaps = [abs(rate - steps[period]) for period, rate in _by_period(rates).items() if period in steps]
    return len(gaps) >= _FEWEST_STEPS and median(gaps) <= _ROUNDING


def _by_period(column: DatedColumn) -> dict[Period, Decimal]:
    return {period: number.digits for _, period, number in column.values if period.span != YEAR}
