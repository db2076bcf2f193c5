"""Named series from market files: binding columns to names, and joining files."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from rate_cli.errors import InputError, first_few, quoted, suggest
from rate_cli.reading.market.dated_columns import DatedColumn, DatedSheet
from rate_cli.reading.market.publishers import identify
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.dates import DAY, MONTH, Period
from rate_cli.reading.tables.numbers import judge_divisor
from rate_cli.reading.tables.vocabulary import squeeze
from rate_cli.units import BARE_INTEREST_LIMIT

_SAME_VALUE = Decimal("1e-8")  # One publisher rounds to six places in one download and not in another.
_LARGEST_RATE = Decimal("0.5")


@dataclass(frozen=True)
class Series:
    """Values by period: rates as fractions, an index as it stands. `origins` are (file, column) pairs."""

    name: str
    points: dict[Period, Decimal]
    origins: tuple[tuple[str, str], ...]

    @cached_property
    def by_day(self) -> dict[date, Decimal]:
        """Daily and monthly values in date order. A month's own row gives way to its days."""
        daily = {period.start: value for period, value in self.points.items() if period.span == DAY}
        covered = {day.replace(day=1) for day in daily}
        monthly = {p.start: v for p, v in self.points.items() if p.span == MONTH and p.start not in covered}
        return dict(sorted((daily | monthly).items()))

    @property
    def source(self) -> str:
        return " + ".join(f"{file} ({column})" for file, column in self.origins)

    def until(self, last: date) -> "Series":
        return Series(self.name, {p: v for p, v in self.points.items() if p.start <= last}, self.origins)


@dataclass
class SeriesFiles:
    """The columns found for each name. A column is parsed only when its series is asked for."""

    columns: dict[str, list[DatedColumn]] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    _joined: dict[str, Series] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Series:
        if name not in self._joined:
            self._joined[name] = _join(name, self.columns[name])
        return self._joined[name]

    def until(self, last: date, last_prices: date) -> "SeriesFiles":
        """The same files as they stood on an earlier day. Prices are published later than yields."""
        return _Truncated(self, last, last_prices)


class _Truncated(SeriesFiles):
    def __init__(self, whole: SeriesFiles, last: date, last_prices: date) -> None:
        super().__init__(whole.columns, whole.notices)
        self._whole, self._last, self._last_prices = whole, last, last_prices

    def __getitem__(self, name: str) -> Series:
        if name not in self._joined:
            last = self._last_prices if name.startswith(("cpi", "inflation")) else self._last
            self._joined[name] = self._whole[name].until(last)
        return self._joined[name]


def read_series(
    files: Iterable[str | Path],
    bindings: Mapping[str, str | Path | Sequence[str | Path]],
    names: Collection[str],
    currency: str | None,
    options: ReadOptions,
) -> SeriesFiles:
    """Recognise the columns of `files`, then let `bindings` ({name: "FILE[:COLUMN]"}) overrule them."""
    sheets: dict[Path, DatedSheet] = {}

    def sheet_at(path: Path) -> DatedSheet:
        if path.resolve() not in sheets:
            sheets[path.resolve()] = DatedSheet(path, options)
        return sheets[path.resolve()]

    found = SeriesFiles()
    for name, targets in bindings.items():
        if name not in names:
            raise InputError("--series", f"{quoted(name)} is not a series", suggest(name, names))
        for target in [targets] if isinstance(targets, str | Path) else targets:
            path, label = _split_target(str(target))
            found.columns.setdefault(name, []).append(_pick_column(sheet_at(path), label, name, currency))
    bound = [column for columns in found.columns.values() for column in columns]
    for sheet in dict.fromkeys(sheet_at(Path(file)) for file in files):
        free = [column for column in sheet.columns if not any(column is other for other in bound)]
        known = [(column, identity) for column in free if (identity := identify(column))]
        ours = [
            (c, i.series) for c, i in known if i.series in names and (not currency or i.currency in (None, currency))
        ]
        for column, name in ours:
            if name not in bindings:
                found.columns.setdefault(name, []).append(column)
        if not ours and len(free) == len(sheet.columns):
            found.notices.append(_unused_notice(sheet, {i.currency for _, i in known} - {None, currency}))
    found.notices += [notice for sheet in sheets.values() for notice in sheet.notices]
    return found


def _unused_notice(sheet: DatedSheet, other_currencies: set[str | None]) -> str:
    titles = [column.title for column in sheet.columns]
    if other_currencies:
        return f"{sheet.grid.name} is not used: it holds {first_few(sorted(map(str, other_currencies)))} series."
    reason = " DTB3 is a discount rate; the formula takes the yield DGS3MO." if "DTB3" in titles else ""
    return (
        f"{sheet.grid.name} is not used: no series was recognised among {first_few(titles)}.{reason}"
        " Bind one with --series NAME=FILE:COLUMN."
    )


def _split_target(target: str) -> tuple[Path, str | None]:
    """FILE or FILE:COLUMN, where a Windows drive and a column's name may hold colons too."""
    splits = [(target[:at], target[at + 1 :]) for at, char in enumerate(target) if char == ":" and at > 1]
    for file, label in [(target, ""), *splits]:
        if len(file) < 255 and Path(file).is_file():
            return Path(file), label or None
    return Path(splits[-1][0] if splits else target), None


def _pick_column(sheet: DatedSheet, label: str | None, name: str, currency: str | None) -> DatedColumn:
    columns = sheet.columns
    if label is None:
        kind = name.removesuffix("_proxy")
        fitting = [c for c in columns if (i := identify(c)) and i.series == kind and i.currency in (None, currency)]
        matches = columns if len(columns) == 1 or not fitting or kind != name else fitting
    else:
        words = [squeeze(word) for word in label.split()]
        matches = (
            [c for c in columns if label in (f"#{c.number}", c.title)]
            or [c for c in columns if squeeze(label) in map(squeeze, c.labels)]
            or [c for c in columns if all(_holds_word(c.labels, word) for word in words)]
        )
    if len(matches) == 1:
        return matches[0]
    choices = first_few((quoted(column.title) for column in matches or columns), 12)
    cause = f"{len(matches)} columns could be {name}" if matches else f"no column matches {quoted(label or name)}"
    raise InputError(sheet.grid.name, cause, f"Choose with --series {name}=FILE:COLUMN, from {choices}.")


def _holds_word(labels: tuple[str, ...], word: str) -> bool:
    """A part of a label, but not the tail of a number: 5Y is not in 15Y."""
    return any(
        (at := text.find(word)) >= 0 and not (word[:1].isdigit() and at and text[at - 1].isdigit())
        for text in map(squeeze, labels)
    )


def _join(name: str, columns: list[DatedColumn]) -> Series:
    _refuse_rivals(name, columns)
    points: dict[Period, Decimal] = {}
    first_seen: dict[Period, tuple[DatedColumn, int, Decimal]] = {}
    for column in columns:
        divisor = 1 if name == "cpi_index" else _rate_divisor(name, column)
        for line, period, number in column.values:
            value = number.scaled(divisor)
            _check_plausible(name, value, column, line)
            earlier, earlier_line, digits = first_seen.setdefault(period, (column, line, number.digits))
            if abs(points.setdefault(period, value) - value) > _SAME_VALUE:
                raise InputError(
                    column.sheet.grid.place(line),
                    f"{name} has two values for {period.start}: {number.digits} here"
                    f" and {digits} at {earlier.sheet.grid.place(earlier_line)}",
                    f"Remove one, or choose a single source with --series {name}=FILE:COLUMN.",
                )
    return Series(name, points, tuple((column.file, column.title) for column in columns))


def _rate_divisor(name: str, column: DatedColumn) -> int:
    """Market files are in percent. One whose every value could be a fraction must say so."""
    sheet, place = column.sheet, f"{column.file}, column {column.title}"

    def market_unit(bare: list[float]) -> int | str:
        if max(map(abs, bare)) > BARE_INTEREST_LIMIT or _is_near_zero(column):
            return 100
        return "every value is below 0.2, so it may be a fraction and not a percentage"

    header = "" if sheet.grid.hides_percent else " ".join((*reversed(column.labels), sheet.context))
    return judge_divisor(
        [number for _, _, number in column.values], name, header, place, sheet.options, market_unit, False
    )


def _is_near_zero(column: DatedColumn) -> bool:
    """Whether small values are a rate near zero: beside other rates in percent, or as their publisher writes them."""
    labels, others = " ".join(column.labels), column.sheet.columns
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


def _refuse_rivals(name: str, columns: list[DatedColumn]) -> None:
    """Files may continue one another, but two columns of a file, or days and months, may not overlap."""
    for index, column in enumerate(columns):
        for other in columns[:index]:
            months, others = ({(p.start.year, p.start.month) for _, p, _ in c.values} for c in (column, other))
            daily, other_daily = len(column.values) > 2 * len(months), len(other.values) > 2 * len(others)
            if column.sheet is other.sheet or (daily != other_daily and len(months & others) > 1):
                raise InputError(
                    column.file,
                    f"{quoted(column.title)} here and {quoted(other.title)} in {other.file} could each be {name}",
                    f"Choose one with --series {name}=FILE:COLUMN.",
                )
