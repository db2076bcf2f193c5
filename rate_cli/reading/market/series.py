"""Named series from market files: binding columns to names, and accounting for every file."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from rate_cli.errors import InputError, first_few, quoted, suggest
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.market.dated_columns import DatedColumn
from rate_cli.reading.market.joining import Series as Series
from rate_cli.reading.market.joining import Source, join
from rate_cli.reading.market.market_files import MarketFile, files_in, read_market_file
from rate_cli.reading.market.publishers import Identity, identify, tenor_mentioned
from rate_cli.reading.options import ReadOptions, is_name_of


@dataclass
class SeriesFiles:
    """The columns found for each name. A column is parsed only when its series is asked for.

    `near_misses` share a series' tenor without being recognised as it. `offers` has the series of each file that
    gives any. `needed` spans the windows that will be averaged.
    """

    columns: dict[str, list[Source]] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    near_misses: dict[str, list[DatedColumn]] = field(default_factory=dict)
    offers: dict[str, list[str]] = field(default_factory=dict)
    needed: tuple[date, date] | None = None
    _joined: dict[str, Series] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Series:
        if name not in self._joined:
            self._joined[name] = join(name, self.columns[name], self.needed, self.near_misses.get(name, []))
        return self._joined[name]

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
            raise file.no_table
        return file

    found = SeriesFiles()
    for name, targets in bindings.items():
        if name not in names:
            raise InputError("--series", f"{quoted(name)} is not a series", suggest(name, names))
        for target in [targets] if isinstance(targets, str | Path) else targets:
            path, label = _split_target(str(target))
            column = _pick_column(file_at(path), label, name, currency)
            source = Source(column, identify(column, currency) or Identity(name), bound=True)
            found.columns.setdefault(name, []).append(source)
            found.offers.setdefault(column.file, []).append(name)
    bound = {source.column for sources in found.columns.values() for source in sources}
    given = map(Path, [files] if isinstance(files, str | Path) else files)
    for file in dict.fromkeys(file_at(path, in_folder=path != one) for one in given for path in files_in(one)):
        known = {column: identify(column, currency) for column in file.columns if column not in bound}
        _take(found, file, known, names, bindings.keys(), currency)
    found.notices += [notice for file in read.values() for table in file.tables for notice in table.notices]
    _refuse_idle_options(list(read.values()), options, [*map(str, beside)])
    return found


def _take(
    found: SeriesFiles,
    file: MarketFile,
    known: dict[DatedColumn, Identity | None],
    names: Collection[str],
    bound: Collection[str],
    currency: str | None,
) -> None:
    ours = {
        column: identity
        for column, identity in known.items()
        if identity and identity.series in names and not identity.unlike
        if not currency or identity.currency in (None, currency)
    }
    for column, identity in ours.items():
        if identity.series not in bound:
            found.columns.setdefault(identity.series, []).append(Source(column, identity))
    if not ours:
        found.notices += (
            [] if file.name in found.offers else [_file_unused(file.name, _why_unused(file, known, currency))]
        )
        return
    found.offers.setdefault(file.name, []).extend(dict.fromkeys(identity.series for identity in ours.values()))
    # A publisher's code leaves no doubt; a plain header beside a similar one does.
    doubtful = {identity.series for identity in ours.values() if not identity.coded} - set(bound)
    for column, other in known.items():
        name = other.series if other else tenor_mentioned(column)
        if name and name in doubtful and column not in ours:
            found.near_misses.setdefault(name, []).append(column)


def _file_unused(file: str, reason: str) -> Notice:
    return Notice("file_unused", "{file} is not used: {reason}", file=file, reason=reason)


def _why_unused(file: MarketFile, known: dict[DatedColumn, Identity | None], currency: str | None) -> str:
    if file.no_table:
        return f"{file.no_table.cause}."
    identities = [identity for identity in known.values() if identity]
    if others := {identity.currency for identity in identities} - {None, currency}:
        return f"it holds {first_few(sorted(map(str, others)))} series."
    if unlike := next(((column, one) for column, one in known.items() if one and one.unlike), None):
        column, one = unlike
        return (
            f"{quoted(column.title)} is {one.unlike}."
            f" If it is not, bind each series, as with {column.binding(one.series)}."
        )
    titles = [column.title for column in known]
    if identities:
        return f"{first_few(dict.fromkeys(i.series for i in identities))} is not needed here."
    reason = " DTB3 is a discount rate; the formula takes the yield DGS3MO." if "DTB3" in titles else ""
    return f"no series was recognised among {first_few(titles)}.{reason} Bind one with --series NAME=FILE:COLUMN."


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
        known = [(column, found) for column in columns if (found := identify(column, currency)) and not found.unlike]
        fitting = [column for column, found in known if found.series == name and found.currency in (None, currency)]
        matches = fitting or columns
        if len(fitting) == 1 and not dict(known)[fitting[0]].coded:
            recognised = dict(known)
            matches += [c for c in columns if c not in recognised and tenor_mentioned(c) == name]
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
