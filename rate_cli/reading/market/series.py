"""Named series from market files: which columns each takes, how they are joined, and what is left unused."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import compress, count
from operator import attrgetter, is_not
from pathlib import Path

from rate_cli.errors import InputError, first_few, no_effect, quoted, suggest
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.market.dated_columns import DatedColumn, Observations
from rate_cli.reading.market.market_files import MarketFile, files_in, read_market_file
from rate_cli.reading.market.price_checks import checked_against_indices, refuse_part_year_changes
from rate_cli.reading.market.publishers import Identity, identify, tenor_mentioned
from rate_cli.reading.options import ReadOptions, is_name_of
from rate_cli.reading.tables.dates import DAY, MONTH, Period, looks_like_date
from rate_cli.reading.tables.numbers import Number
from rate_cli.reading.tables.quantities import (
    INTEREST,
    Quantity,
)
from rate_cli.reading.tables.stated_units import Labels, Scale, UnitJudge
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
        days = sorted(values)
        return values if list(values) == days else {day: values[day] for day in days}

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

    series: str
    column: DatedColumn
    identity: Identity
    bound: bool = False

    @cached_property
    def months(self) -> set[date]:
        return _months_of(map(attrgetter("start"), self.column.observed.periods))

    @cached_property
    def scale(self) -> Scale:
        return _rate_scale(self.series, self.column)

    @property
    def daily(self) -> bool:
        return len(self.column.observed.periods) > 2 * len(self.months)


class _DisagreementError(InputError):
    """Two values for one date."""


def _months_of(days: Iterable[date]) -> set[date]:
    return {date(year, month, 1) for year, month in set(map(attrgetter("year", "month"), days))}


def _listed(columns: Sequence[DatedColumn]) -> str:
    return first_few((f"{quoted(column.title)} in {column.file}" for column in columns), 3)


def _join(name: str, sources: list[Source], needed: tuple[date, date] | None, others: list[DatedColumn]) -> Series:
    """`needed` spans the windows to be averaged. `others` are columns of the same tenor that were not recognised."""
    notes: list[Notice] = []

    def set_aside(losers: list[Source], reason: str) -> None:
        nonlocal sources
        if 0 < len(losers) < len(sources):
            dropped = set(losers)
            sources = [source for source in sources if source not in dropped]
            kept, left = (_listed([source.column for source in group]) for group in (sources, losers))
            notes.append(Notice("source_set_aside", series=name, kept=kept, left=left, reason=reason))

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
            notes.append(Notice("source_unusual", series=name, column=_listed([source.column]), measure=kind))
    if others:
        kept = _listed([source.column for source in sources])
        notes.append(Notice("source_not_recognised", series=name, kept=kept, left=_listed(others)))
    return Series(name, points, tuple((s.column.file, s.column.title) for s in sources), tuple(notes))


def _points(name: str, sources: list[Source], notes: list[Notice]) -> dict[Period, Decimal]:
    points: dict[Period, Decimal] = {}
    # Daily values displace another source's monthly ones. With one source there is no need to look for them.
    daily_months = {month for source in sources if len(sources) > 1 and source.daily for month in source.months}
    taken: list[tuple[DatedColumn, set[date]]] = []
    for source in sources:
        column = source.column
        covered = daily_months & source.months if daily_months and not source.daily else set()
        if len(covered) > 1:
            notes.append(Notice("source_fills_months", series=name, column=_listed([column])))
        else:
            covered = set()
        taken.append((column, covered))
        divisor = 1 if name == "cpi_index" else source.scale.divisor
        lines, periods, numbers, distinct = _outside(column, covered)
        scaled = {number: number.scaled(divisor) for number in distinct}
        for number, value in scaled.items():
            if not _is_plausible(name, value):
                raise _implausible(name, value, column, lines[numbers.index(number)])
        if name.startswith("inflation") and not source.identity.over_a_year:
            refuse_part_year_changes(name, column, divisor)
        values = list(map(scaled.__getitem__, numbers))
        kept = list(map(points.setdefault, periods, values))
        for at in compress(count(), map(is_not, kept, values)):
            if abs(kept[at] - values[at]) > _SAME_VALUE:
                raise _disagreement(name, taken, lines[at], periods[at], numbers[at])
    return points


def _outside(column: DatedColumn, months: set[date]) -> Observations:
    """Return the column's observations that fall in none of these months."""
    if not months:
        return column.observed
    lines, periods, numbers, _ = column.observed
    kept = [period.start.replace(day=1) not in months for period in periods]
    numbers = list(compress(numbers, kept))
    return Observations(
        list(compress(lines, kept)), list(compress(periods, kept)), numbers, list(dict.fromkeys(numbers))
    )


def _disagreement(
    name: str, taken: list[tuple[DatedColumn, set[date]]], line: int, period: Period, number: Number
) -> _DisagreementError:
    """`taken` has the columns so far, each with the months that it leaves to others. The last holds `number`."""
    column = taken[-1][0]
    earlier, earlier_line, digits = next(
        (one, at, given.digits)
        for one, months in taken
        for at, when, given in one.values
        if when == period and when.start.replace(day=1) not in months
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


def _rate_scale(name: str, column: DatedColumn) -> Scale:
    """Market files are in percent. One whose every value could be a fraction must say so."""
    sheet, place = column.sheet, f"{column.file}, column {column.title}"

    def market_unit(bare: list[float]) -> int | str:
        if max(map(abs, bare)) > BARE_INTEREST_LIMIT or _is_near_zero(column):
            return 100
        return "every value is below 0.2, so it may be a fraction and not a percentage"

    titles = [sheet.context, *(["(%)"] if re.search(r"(?i)%|per ?cent|百分", sheet.context) else [])]
    titles += sheet.units_below
    labels = Labels("") if sheet.grid.hides_percent else Labels(" ".join(reversed(column.labels)), "", titles)
    judge = UnitJudge(name, Quantity("rate", market_unit), labels, place, sheet.options)
    return judge.scale(column.observed.distinct)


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


def _is_plausible(name: str, value: Decimal) -> bool:
    return value > 0 if name == "cpi_index" else abs(value) <= _LARGEST_RATE


def _implausible(name: str, value: Decimal, column: DatedColumn, line: int) -> InputError:
    place = column.sheet.grid.place(line)
    if name == "cpi_index":
        fix = f"For growth rates use {column.binding('inflation')}."
        return InputError(place, f"a price index cannot be {value}", fix)
    fix = "Correct the value or the unit (--units). A price index is bound as cpi_index."
    return InputError(f"{place}, column {column.title}", f"{name} would be {value:.0%}", fix)


@dataclass
class SeriesFiles:
    """The columns found for each name. A column is parsed only when its series is asked for.

    `near_misses` share a series' tenor without being recognised as it. `offers` has the series of each file that
    gives any. `needed` spans the windows that will be averaged.

    Two fields hold errors that are raised only if a figure is borrowed. `doubtful` is for files that may have been
    meant for any figure. `lookalikes` is for columns that have a series' name or tenor, and are blank or of another
    measure.
    """

    columns: dict[str, list[Source]] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    near_misses: dict[str, list[DatedColumn]] = field(default_factory=dict)
    offers: dict[str, list[str]] = field(default_factory=dict)
    needed: tuple[date, date] | None = None
    files: list[MarketFile] = field(default_factory=list)
    doubtful: list[InputError] = field(default_factory=list)
    lookalikes: dict[str, InputError] = field(default_factory=dict)
    _joined: dict[str, Series] = field(default_factory=dict)
    _taken: dict[DatedColumn, tuple[str, str]] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Series:
        if name not in self._joined:
            self._joined[name] = _join(name, self.columns[name], self.needed, self.near_misses.get(name, []))
            self._note_taken(self._joined[name])
        return self._joined[name]

    def _note_taken(self, series: Series) -> None:
        name = series.name
        for source in self.columns[name]:
            if (source.column.file, source.column.title) in series.origins:
                self._taken[source.column] = (
                    name,
                    "as an index" if name == "cpi_index" else source.scale.said(INTEREST),
                )
        for file in self.files:
            if file.name in dict(series.origins):
                file.note_taken({column: self._taken[column] for column in file.columns if column in self._taken})

    def get(self, name: str) -> Series | None:
        return self[name] if name in self.columns else None

    def last_day(self, name: str) -> date | None:
        """The series' last date in any file, without joining them."""
        return max((period.start for one in self.columns[name] for _, period, _ in one.column.values), default=None)

    def remarks(self, used: Iterable[Series]) -> list[Notice]:
        """All that a result on these series must say of the files, naming each that it does not rest on."""
        series = list(used)
        drawn_on = {file for one in series for file, _ in one.origins}
        idle = [
            _file_unused(file, f"the result takes nothing from its {first_few(names)}.")
            for file, names in self.offers.items()
            if file not in drawn_on
        ]
        return list(dict.fromkeys([*self.notices, *(note for one in series for note in one.notes), *idle]))

    def refuse_unused(self, used: Sequence[Series], borrowed: Mapping[str, Sequence[str]]) -> None:
        """Refuse a file that may have been meant for a borrowed figure, and a result that rests on no file.

        `borrowed` has each borrowed figure, with those of its series that no file gives.
        """
        errors = [self.lookalikes[name] for names in borrowed.values() for name in names if name in self.lookalikes]
        if borrowed and (errors := list(dict.fromkeys([*errors, *self.doubtful]))):
            first, *others = errors
            cause = f"{first.cause}, and --fill would borrow {first_few(borrowed, 8)}"
            raise InputError(first.place, cause, "\n".join([first.fix, *map(str, others)]))
        self.refuse_idle_bindings(used)
        if self.files and not used:
            raise InputError(
                first_few(file.name for file in self.files),
                "no figure of the result comes from a file",
                "\n".join(["Give files with the series that the formula needs, or give no file.", *self.remarks([])]),
            )

    def refuse_idle_bindings(self, used: Iterable[Series]) -> None:
        """Refuse a series that the user has bound, if the result does not rest on it."""
        names = {series.name for series in used}
        for name, sources in self.columns.items():
            if name not in names and sources[0].bound:
                raise no_effect(f"--series {name}", "no figure of the result comes from that series")

    def until(self, last: date, last_prices: date) -> "SeriesFiles":
        """The same files as they stood on an earlier day. Prices are published later than yields."""
        return _Truncated(self, last, last_prices)


class _Truncated(SeriesFiles):
    def __init__(self, whole: SeriesFiles, last: date, last_prices: date) -> None:
        super().__init__(whole.columns, whole.notices, whole.near_misses, whole.offers)
        self._whole, self._last, self._last_prices = whole, last, last_prices

    def __getitem__(self, name: str) -> Series:
        if name not in self._joined:
            last = self._last_prices if name.startswith(("cpi", "inflation")) else self._last
            self._joined[name] = self._whole[name].until(last)
        return self._joined[name]


def read_series(
    files: str | Path | Iterable[str | Path],
    bindings: Mapping[str, str | Path | Sequence[str | Path]],
    names: Collection[str],
    currency: str | None,
    options: ReadOptions,
    beside: Iterable[str | Path] = (),
) -> SeriesFiles:
    """Recognise the columns of files and folders, then let `bindings` ({name: "FILE[:COLUMN]"}) overrule them.

    `beside` are the other files that the command reads with these options.
    """
    read: dict[Path, MarketFile] = {}

    def file_at(path: Path, *, in_folder: bool = False) -> MarketFile:
        if path.resolve() not in read:
            read[path.resolve()] = read_market_file(path, options)
        if (file := read[path.resolve()]).no_table and not in_folder:
            raise InputError(file.no_table.place, file.no_table.cause, f"{file.no_table.fix} Or leave the file out.")
        return file

    found = SeriesFiles()
    for name, targets in bindings.items():
        if name not in names:
            raise InputError("--series", f"{quoted(name)} is not a series", suggest(name, names))
        for target in [targets] if isinstance(targets, str | Path) else targets:
            path, label = _split_target(str(target))
            column = _pick_column(file_at(path), label, name, currency)
            source = Source(name, column, identify(column, currency) or Identity(name), bound=True)
            found.columns.setdefault(name, []).append(source)
            found.offers.setdefault(column.file, []).append(name)
    bound = {source.column for sources in found.columns.values() for source in sources}
    given = list(map(Path, [files] if isinstance(files, str | Path) else files))
    listed = dict.fromkeys(file_at(path, in_folder=path != one) for one in given for path in files_in(one))
    found.files = list(read.values())
    _refuse_idle_options(found.files, options, [*map(str, beside)])
    named = {read[path.resolve()] for path in given if not path.is_dir()}
    for file in listed:
        known = checked_against_indices({c: identify(c, currency) for c in file.columns if c not in bound})
        _take(found, known, names, bindings.keys(), currency)
        for column in (column for table in file.tables for column in table.blank_columns):
            if identity := identify(column, currency):
                error = InputError(
                    file.name, f"{quoted(column.title)} has no value", "Fill it in, or remove the column."
                )
                found.lookalikes.setdefault(identity.series, error)
        if file.name not in found.offers:
            _leave(found, file, known, names, currency, is_named=file in named)
    found.notices += [notice for file in read.values() for table in file.tables for notice in table.notices]
    return found


def _take(
    found: SeriesFiles,
    known: dict[DatedColumn, Identity | None],
    names: Collection[str],
    bound: Collection[str],
    currency: str | None,
) -> None:
    """Add one file's columns to the series that they are recognised as."""
    wanted = {
        column: identity
        for column, identity in known.items()
        if identity and identity.series in names
        if not currency or identity.currency in (None, currency)
    }
    ours = {column: identity for column, identity in wanted.items() if not identity.unlike}
    for column, identity in wanted.items():
        if identity.unlike:
            found.lookalikes.setdefault(identity.series, _lookalike(column, identity))
            continue
        if identity.series not in (offered := found.offers.setdefault(column.file, [])):
            offered.append(identity.series)
        if identity.series not in bound:
            found.columns.setdefault(identity.series, []).append(Source(identity.series, column, identity))
    # A publisher's code leaves no doubt; a plain header beside a similar one does.
    plainly_named = {identity.series for identity in ours.values() if not identity.coded} - set(bound)
    for column, other in known.items() if plainly_named else ():
        name = other.series if other else tenor_mentioned(column)
        if name and name in plainly_named and column not in ours:
            found.near_misses.setdefault(name, []).append(column)


def _lookalike(column: DatedColumn, identity: Identity) -> InputError:
    fix = f"Replace it, or leave it out. If it is the right series, bind it with {column.binding(identity.series)}."
    return InputError(column.file, f"{quoted(column.title)} is {identity.unlike}", fix)


def _leave(
    found: SeriesFiles,
    file: MarketFile,
    known: dict[DatedColumn, Identity | None],
    names: Collection[str],
    currency: str | None,
    *,
    is_named: bool,
) -> None:
    """Record why a file gives no series. Refuse it if the user named it, and nothing in it is recognised."""
    identities = {column: identity for column, identity in known.items() if identity}
    wanted = {column: identity for column, identity in identities.items() if identity.series in names}
    leave_out = "leave the file out" if is_named else "move the file out of the folder, or leave the folder out"
    if file.no_table:
        found.notices.append(Notice("file_has_no_table", file=file.name, cause=file.no_table.cause))
        return
    if not identities:
        handle = file.columns[0].handle if len(file.columns) == 1 else "COLUMN"
        error = InputError(
            file.name,
            f"no series was recognised among {first_few(column.title for column in known)}",
            f'Bind a column with --series NAME="{file.name}:{handle}", or {leave_out}.'
            f" NAME is one of {', '.join(names)}.",
        )
        if is_named:
            raise error
        found.doubtful.append(error)
        reason = f"{error.cause}. Bind one with --series NAME=FILE:COLUMN."
    elif others := sorted({one.currency for one in wanted.values() if one.currency}):
        cause = f"it holds {first_few(others)} series"
        found.doubtful.append(InputError(file.name, cause, f"The run is for {currency}, so {leave_out}."))
        reason = f"{cause}."
    elif wanted:
        error = _lookalike(*next(iter(wanted.items())))
        reason = f"{error.cause}. {error.fix}"
    else:
        reason = f"{first_few(dict.fromkeys(one.series for one in identities.values()))} is not needed here."
    found.notices.append(_file_unused(file.name, reason))


def _file_unused(file: str, reason: str) -> Notice:
    return Notice("file_unused", file=file, reason=reason)


def _refuse_idle_options(files: list[MarketFile], options: ReadOptions, beside: list[str]) -> None:
    """Each of these is for the files that it fits, so a misspelt one would otherwise do nothing."""
    headers = {header for file in files for table in file.tables for header in table.headers}
    wanted = [("--where", header) for header in options.where]
    wanted += [("--column", header) for name, header in options.columns.items() if name == "date" and not beside]
    for flag, header in wanted:
        if squeeze(header) not in headers:
            raise InputError(flag, f"no file has a column {quoted(header)}", "Write the header as the file has it.")
    paths = [*(file.name for file in files), *beside]
    for name in options.sheets:
        if not any(is_name_of(name, Path(path)) for path in paths):
            fix = suggest(name, paths)
            raise InputError("--sheet", f"{quoted(name)} is not among the files", fix)


def _split_target(target: str) -> tuple[Path, str | None]:
    """FILE or FILE:COLUMN, where a Windows drive and a column's name may hold colons too."""
    splits = [(target[:at], target[at + 1 :]) for at, char in enumerate(target) if char == ":" and at > 1]
    for file, label in [(target, ""), *splits]:
        if len(file) < 255 and Path(file).is_file():
            return Path(file), label or None
    return Path(splits[-1][0] if splits else target), None


def _pick_column(file: MarketFile, label: str | None, name: str, currency: str | None) -> DatedColumn:
    columns = file.columns
    if label is None:
        known = {column: found for column in columns if (found := identify(column, currency)) and not found.unlike}
        fitting = [c for c, found in known.items() if found.series == name and found.currency in (None, currency)]
        matches = fitting or columns
        if len(fitting) == 1 and not known[fitting[0]].coded:
            matches += [c for c in columns if c not in known and tenor_mentioned(c) == name]
    else:
        words = [squeeze(word) for word in label.replace("!", " ").split()]
        matches = (
            [c for c in columns if label in (c.position, c.title)]
            or [c for c in columns if squeeze(label) in map(squeeze, c.labels)]
            or [c for c in columns if all(_holds_word((c.sheet.prefix, *c.labels), word) for word in words)]
            or [c for c in columns if all(_holds_word((c.sheet.grid.sheet, c.sheet.name, *c.labels), w) for w in words)]
        )
    if len(matches) == 1:
        return matches[0]
    choices = first_few(
        (f"'{c.handle}'" + (f" ({quoted(c.name)})" if c.handle != c.title else "") for c in matches or columns), 12
    )
    cause = f"{len(matches)} columns could be {name}" if matches else f"no column matches {quoted(label or name)}"
    raise InputError(file.name, cause, f"Choose with --series {name}=FILE:COLUMN, from {choices}.")


def _holds_word(labels: tuple[str, ...], word: str) -> bool:
    """A part of a label, but not the tail of a number: 5Y is not in 15Y."""
    return any(
        (at := text.find(word)) >= 0 and not (word[:1].isdigit() and at and text[at - 1].isdigit())
        for text in map(squeeze, labels)
    )
