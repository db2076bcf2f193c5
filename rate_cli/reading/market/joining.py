"""One series from its columns: which of them count, their unit, and their agreement."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from operator import attrgetter

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.reading.market.dated_columns import DatedColumn
from rate_cli.reading.market.publishers import Identity, identify
from rate_cli.reading.tables.dates import DAY, MONTH, Period, looks_like_date
from rate_cli.reading.tables.numbers import Number, judge_divisor
from rate_cli.units import BARE_INTEREST_LIMIT

_SAME_VALUE = Decimal("1e-8")  # One publisher rounds to six places in one download and not in another.
_LARGEST_RATE = Decimal("0.5")
_AVERAGED_ONLY = ("gb", "irs", "hk")


@dataclass(frozen=True)
class Series:
    """Values by period: rates as fractions, an index as it stands. `origins` are (file, column) pairs.

    `notes` tell of each choice between sources, and of a source that is not the usual kind.
    """

    name: str
    points: dict[Period, Decimal]
    origins: tuple[tuple[str, str], ...]
    notes: tuple[Notice, ...] = ()

    @cached_property
    def by_day(self) -> dict[date, Decimal]:
        """Daily and monthly values in date order. A month's own row gives way to its days."""
        values = {period.start: value for period, value in self.points.items() if period.span == DAY}
        if len(values) < len(self.points):
            covered = _months_of(values)
            values |= {p.start: v for p, v in self.points.items() if p.span == MONTH and p.start not in covered}
        return values if list(values) == (days := sorted(values)) else {day: values[day] for day in days}

    @cached_property
    def days(self) -> list[date]:
        return list(self.by_day)

    @property
    def source(self) -> str:
        return " + ".join(f"{file} ({column})" for file, column in self.origins)

    def until(self, last: date) -> "Series":
        return Series(self.name, {p: v for p, v in self.points.items() if p.start <= last}, self.origins, self.notes)


@dataclass(frozen=True, eq=False)
class Source:
    """A column that is taken for a series, by recognition or because the user bound it."""

    column: DatedColumn
    identity: Identity
    bound: bool = False

    @cached_property
    def months(self) -> set[date]:
        return _months_of(map(attrgetter("start"), self.column.observed.periods))

    @property
    def daily(self) -> bool:
        return len(self.column.observed.periods) > 2 * len(self.months)


class _DisagreementError(InputError):
    """Two values for one date."""


def _months_of(days: Iterable[date]) -> set[date]:
    return {date(year, month, 1) for year, month in set(map(attrgetter("year", "month"), days))}


def listed(columns: Sequence[DatedColumn]) -> str:
    return first_few((f"{quoted(column.title)} in {column.file}" for column in columns), 3)


def join(name: str, sources: list[Source], needed: tuple[date, date] | None, others: list[DatedColumn]) -> Series:
    """`needed` spans the windows to be averaged. `others` are columns of the same tenor that were not recognised."""
    notes: list[Notice] = []

    def set_aside(losers: list[Source], reason: str) -> None:
        nonlocal sources
        if 0 < len(losers) < len(sources):
            dropped = set(losers)
            sources = [source for source in sources if source not in dropped]
            kept, left = (listed([source.column for source in group]) for group in (sources, losers))
            wording = "{series} is from {kept}, not {left}: {reason}. --series {series}=FILE:COLUMN overrules this."
            notes.append(Notice("source_set_aside", wording, series=name, kept=kept, left=left, reason=reason))

    free = [source for source in sources if not source.bound]
    traded = {source.column.sheet for source in free if source.identity.secondary}
    set_aside(
        [s for s in free if s.column.sheet in traded and not s.identity.secondary], "the secondary market comes first"
    )
    if stand_ins := [source for source in sources if not source.bound and source.identity.stand_in]:
        set_aside(stand_ins, f"{stand_ins[0].identity.stand_in} comes second")
    _refuse_rivals(name, sources)
    try:
        points = _points(name, sources, notes)
    except _DisagreementError:
        if not needed or not name.startswith(_AVERAGED_ONLY):
            raise
        first, last = needed
        idle = [source for source in sources if not any(first <= month <= last for month in source.months)]
        set_aside(idle, f"they disagree, and the latter has no value from {first} to {last}")
        points = _points(name, sources, notes)
    for source in sources:
        if kind := source.identity.stand_in or source.identity.unlike:
            wording = "{series} from {column} is {measure}."
            notes.append(Notice("source_unusual", wording, series=name, column=listed([source.column]), measure=kind))
    if others:
        wording = (
            "{series} is from {kept}, not {left}, which is not recognised as the same thing."
            " --series {series}=FILE:COLUMN overrules this."
        )
        kept = listed([source.column for source in sources])
        notes.append(Notice("source_not_recognised", wording, series=name, kept=kept, left=listed(others)))
    return Series(name, points, tuple((s.column.file, s.column.title) for s in sources), tuple(notes))


def _points(name: str, sources: list[Source], notes: list[Notice]) -> dict[Period, Decimal]:
    points: dict[Period, Decimal] = {}
    # Days displace another source's months, so a source alone need not be surveyed.
    daily_months = {month for source in sources if len(sources) > 1 and source.daily for month in source.months}
    taken: list[tuple[DatedColumn, set[date]]] = []
    for source in sources:
        column = source.column
        covered = daily_months & source.months if daily_months and not source.daily else set()
        if len(covered) > 1:
            wording = "{series} is from {column} only in the months for which no file has daily values."
            notes.append(Notice("source_fills_months", wording, series=name, column=listed([column])))
        taken.append((column, covered if len(covered) > 1 else set()))
        divisor = 1 if name == "cpi_index" else _rate_divisor(name, column)
        checked: dict[Number, Decimal] = {}
        for line, period, number in _outside(*taken[-1]):
            if (value := checked.get(number)) is None:
                value = checked[number] = number.scaled(divisor)
                _check_plausible(name, value, column, line)
            if (first := points.setdefault(period, value)) is not value and abs(first - value) > _SAME_VALUE:
                raise _disagreement(name, taken, line, period, number)
    return points


def _outside(column: DatedColumn, months: set[date]) -> Iterable[tuple[int, Period, Number]]:
    return (one for one in column.values if one[1].start.replace(day=1) not in months) if months else column.values


def _disagreement(
    name: str, taken: list[tuple[DatedColumn, set[date]]], line: int, period: Period, number: Number
) -> _DisagreementError:
    """`taken` has the columns so far, each with the months that it leaves to others. The last holds `number`."""
    column = taken[-1][0]
    earlier, earlier_line, digits = next(
        (one, at, given.digits) for one, months in taken for at, when, given in _outside(one, months) if when == period
    )
    return _DisagreementError(
        column.sheet.grid.place(line),
        f"{name} has two values for {period.start}: {number.digits} here"
        f" and {digits} at {earlier.sheet.grid.place(earlier_line)}",
        "Remove one, or choose rows with --where HEADER=VALUE."
        if earlier is column
        else f"Remove one, or choose with {earlier.binding(name)} or {column.binding(name)}.",
    )


def _refuse_rivals(name: str, sources: list[Source]) -> None:
    """Files may continue one another, as may sheets named by year. Days and months overlap only if they are known
    by their publisher's codes to be one series.
    """
    for index, source in enumerate(sources):
        for other in sources[:index]:
            column, rival = source.column, other.column
            sheets = {column.sheet.grid.sheet, rival.sheet.grid.sheet}
            continues = source.bound or (len(sheets) > 1 and all(map(looks_like_date, sheets)))
            if column.sheet is rival.sheet or (column.file == rival.file and not continues):
                clash = True
            else:
                coded = source.identity.coded and other.identity.coded
                clash = not coded and source.daily != other.daily and len(source.months & other.months) > 1
            if clash:
                fix = f"Choose one with {rival.binding(name)} or {column.binding(name)}."
                if column.file == rival.file and len(sheets) > 1:
                    fix += f' Or choose a sheet, as with --sheet "{rival.file}={rival.sheet.grid.sheet}".'
                elif column.sheet is rival.sheet and column.group != rival.group:
                    header, value = next(pair for pair in rival.group if pair not in column.group)
                    fix += f' Or choose rows, as with --where "{header}={value}".' if header else ""
                cause = f"{quoted(column.title)} here and {quoted(rival.title)} in {rival.file} could each be {name}"
                raise InputError(column.file, cause, fix)


def _rate_divisor(name: str, column: DatedColumn) -> int:
    """Market files are in percent. One whose every value could be a fraction must say so."""
    sheet, place = column.sheet, f"{column.file}, column {column.title}"

    def market_unit(bare: list[float]) -> int | str:
        if max(map(abs, bare)) > BARE_INTEREST_LIMIT or _is_near_zero(column):
            return 100
        return "every value is below 0.2, so it may be a fraction and not a percentage"

    header = "" if sheet.grid.hides_percent else " ".join((*reversed(column.labels), sheet.context))
    return judge_divisor(
        list(dict.fromkeys(column.observed.numbers)), name, header, place, sheet.options, market_unit, False
    )


def _is_near_zero(column: DatedColumn) -> bool:
    """Whether small values are a rate near zero: beside other rates in percent, or as their publisher writes them."""
    labels, others = " ".join(column.labels), column.sheet.neighbours
    rates = (other for other in others if (found := identify(other)) and found.series != "cpi_index")
    if any(not n.sign and abs(n.digits) > BARE_INTEREST_LIMIT for other in rates for _, _, n in other.values):
        return True
    two_places = all(number.digits == round(number.digits, 2) for _, _, number in column.values)
    return bool(column.sheet.grid.delimiter) and (
        "YC.B." in labels or (two_places and bool(re.match("DGS|DTB", labels)))
    )


def _check_plausible(name: str, value: Decimal, column: DatedColumn, line: int) -> None:
    if name == "cpi_index":
        if value <= 0:
            place = column.sheet.grid.place(line)
            raise InputError(place, f"a price index cannot be {value}", "For growth rates use --series inflation=.")
    elif abs(value) > _LARGEST_RATE:
        raise InputError(
            f"{column.sheet.grid.place(line)}, column {column.title}",
            f"{name} would be {value:.0%}",
            "Correct the value or the unit (--units). A price index is bound as cpi_index.",
        )
