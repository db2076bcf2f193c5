"""A file of scenarios as the yields and returns that a spec needs."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.cashflow.scenarios import MAX_SCENARIOS, REGULATORS_COUNT, Market, Paths, Scenarios
from rate_cli.errors import InputError, did_you_mean, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.products.clauses import LONGEST_TENOR, tenor_named
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.market.curves import tenor_parts
from rate_cli.reading.market.publishers import OTHER_MEASURES
from rate_cli.reading.options import PERIOD_UNITS, ReadOptions
from rate_cli.reading.records.scenario_table import Figures, ScenarioTable
from rate_cli.reading.tables.quantities import INTEREST, UnitRule
from rate_cli.reading.tables.stated_units import UnitJudge
from rate_cli.reading.tables.vocabulary import currencies_in, header_keys, spellings
from rate_cli.run_files import note_taken, pinned
from rate_cli.units import parse_whole, plain

_FULL_SET = 1009
_BESIDE_A_TENOR = re.compile(r"\(.*?\)|\[.*?\]|%|\b(?:par|yields?|rates?)\b|殖利率|利率|公債")
_NOT_PAR = r"spot|zero|即期|零息"
_LIKE_MONTHS = 60


def _unit_by_size(fractions_to: float, percents_from: float) -> UnitRule:
    def rule(bare: list[float]) -> int | str:
        """By the usual size, since some scenario comes near zero and another goes far."""
        usual = median(map(abs, bare))
        if fractions_to < usual < percents_from:
            return f"its values, of about {usual:.3g}, could be fractions or percentages"
        return 1 if usual <= fractions_to else 100

    return rule


_YIELD = replace(INTEREST, rule=_unit_by_size(0.12, 0.3), unlike=OTHER_MEASURES)
_RETURN = replace(INTEREST, rule=_unit_by_size(0.4, 1.5))


class Needs(NamedTuple):
    """What a spec asks of a file: each curve with its series, the curves whose yields count, and the last year."""

    currency: str
    series: Mapping[str, Collection[str]]
    yields: Collection[str]
    horizon: int


def _tenor(label: str) -> float | None:
    """In years. A bare number is years, and a lone `yield` stands for every tenor."""
    text = plain(label).casefold()
    if spellings("yield").intersection(header_keys(text)[:2]):
        return np.inf
    if named := tenor_named(re.sub(r" ?(\(.*\)|%)$", "", text)):
        return named
    parts = tenor_parts(_BESIDE_A_TENOR.sub("", text.replace("_", " ")).strip())
    return sum(size / PERIOD_UNITS[f"{period or 'year'}s"] for size, period in parts or ()) or None


class _Reader:
    def __init__(self, path: Path, needs: Needs, options: ReadOptions) -> None:
        self._path, self._needs, self._options = path, needs, options
        self._series = {name for names in needs.series.values() for name in names}
        self._table = table = ScenarioTable(path, MAX_SCENARIOS, options)
        self._columns = table.read(lambda label: bool(self._series_of(label) or _tenor(label)))
        self.names = list(table.names["scenario"].numbers)
        self.curves = table.names["curve"].numbers
        self._tenors = self._find_tenors()
        self._last_year = self._find_last_year()
        self._units: dict[str, str] = {}
        self.notices = list(table.file.notices)

    def _series_of(self, label: str) -> str | None:
        keys = header_keys(label, halves=False)
        return next((name for name in sorted(self._series) if squeeze(name) in keys), None)

    def _find_tenors(self) -> dict[float, str]:
        found: dict[float, str] = {}
        for label in self._columns:
            if (tenor := _tenor(label)) and not self._series_of(label) and found.setdefault(tenor, label) != label:
                cause = f"{quoted(found[tenor])} and {quoted(label)} are the same tenor"
                raise InputError(str(self._path), cause, "Keep one. For several currencies, add a `curve` column.")
        if not found:
            cause = f"it has no yields, only {first_few(map(quoted, [*self._table.idle, *self._columns])) or 'keys'}"
            raise InputError(str(self._path), cause, "Head them by tenor, like 1Y and 10Y, or one rate as `yield`.")
        if np.inf in found and len(found) > 1:
            cause = f"it is not said what tenor {quoted(found[np.inf])} has"
            raise InputError(str(self._path), cause, "Head it like 10Y, or remove it.")
        bare = [tenor for tenor, label in found.items() if re.fullmatch(r"[\d.]+", label)]
        if bare and (max(bare) > LONGEST_TENOR or (max(bare) > 30 and {12, 60} <= set(bare) and 10 not in bare)):
            cause = f"the tenors {first_few(f'{tenor:g}' for tenor in bare)} do not look like years"
            raise InputError(str(self._path), cause, "Head them like 6M and 10Y.")
        return dict(sorted(found.items()))

    def _find_last_year(self) -> int:
        ends, starts = np.zeros(len(self.names), dtype=np.int64), []
        for column in map(self._columns.__getitem__, self._tenors.values()):
            given = ~np.isnan(column.written.digits) if self._table.across else slice(None)
            np.maximum.at(ends, column.scenario[given], column.year[given])
            starts.append(int(column.year.min()))
        if min(starts) > 0:
            fix = "Count the years from 0, which has the curve on the day of issue."
            raise InputError(str(self._path), f"its first year is {min(starts)}", fix)
        if ends.min() != ends.max():
            short, long = (f"{quoted(self.names[at])} to year {ends[at]}" for at in (ends.argmin(), ends.argmax()))
            cause = f"its scenarios are of unequal length: {short}, and {long}"
            raise InputError(str(self._path), cause, "Give every scenario the same years.")
        if ends[0] < self._needs.horizon:
            cause = f"its scenarios end at year {ends[0]}, and the test runs to year {self._needs.horizon}"
            raise InputError(str(self._path), cause, f"Give years 0 to {self._needs.horizon}.")
        return int(ends[0])

    def _on_curve(self, label: str, curve: str) -> Figures:
        column = self._columns[label]
        return column.where(column.curve == self.curves.get(curve, -1)) if self.curves else column

    def _has_figures(self, label: str, curve: str) -> bool:
        return not np.isnan(self._on_curve(label, curve).written.digits).all()

    def market(self, curve: str) -> Market:
        if curve not in (self.curves or [self._needs.currency]):
            if not self.curves:
                cause = f"the spec has assets in {curve}, and the file has no `curve` column"
                raise InputError(str(self._path), cause, f"Add one, with rows for {self._needs.currency} and {curve}.")
            cause = f"it has no curve for {curve}, only for {first_few(self.curves)}"
            raise InputError(str(self._path), cause, "Add its rows, or correct the spec's `curve`.")
        # Currencies need not have the same tenors.
        tenors = {t: label for t, label in self._tenors.items() if not self.curves or self._has_figures(label, curve)}
        tenors = (tenors or self._tenors) if curve in self._needs.yields else {}
        yields = np.empty((self._needs.horizon + 1, len(tenors), len(self.names)))
        for index, label in enumerate(tenors.values()):
            yields[:, index] = self._values(label, curve, is_yield=True)
        series = {name: self._returns(name, curve) for name in self._needs.series.get(curve, ())}
        return Market(np.minimum(list(tenors), LONGEST_TENOR * 10.0), yields, series)

    def _returns(self, name: str, curve: str) -> Floats:
        labels = [label for label in self._columns if self._series_of(label) == name]
        if not labels:
            others = self._table.idle
            fix = did_you_mean(name, others) or "Add it, with the return over the year that ends in each row's."
            raise InputError(str(self._path), f"a `return` names the series {quoted(name)}, which the file lacks", fix)
        if len(labels) > 1:
            raise InputError(str(self._path), f"{' and '.join(map(quoted, labels))} could each be {name}", "Keep one.")
        holders = [other for other in self.curves if self._has_figures(labels[0], other)]
        return self._values(labels[0], holders[0] if len(holders) == 1 else curve, is_yield=False)

    def _values(self, label: str, curve: str, *, is_yield: bool) -> Floats:
        """By (year, scenario), up to the horizon."""
        column, grid = self._on_curve(label, curve), self._table.file.grid
        what = f"{label} of {curve}" if self.curves else label
        place, first = f"{self._path}, {what}", 0 if is_yield else 1
        if not is_yield:
            start = column.written.digits[column.year == 0]
            if len(start) and np.isin(start, (1, 100, 1000)).all() and not column.written.divisors.any():
                cause = f"it starts at {start[0]:g}, so it looks like an index"
                raise InputError(place, cause, "Give each year's return, like 5%, and leave year 0 empty.")
            column = column.where(column.year > 0)
        name, quantity = ("yield", _YIELD) if is_yield else ("return", _RETURN)
        scale = UnitJudge(name, quantity, column.labels, place, self._options).scale(
            column.written.sample(), grid.hides_percent
        )
        self._units[label] = scale.said(quantity)
        rates = column.written.scaled(scale)
        slots = column.year.astype(np.int64) * len(self.names) + column.scenario
        counts = np.bincount(slots, minlength=(self._last_year + 1) * len(self.names))
        low, high = (-0.2, 0.5) if is_yield else (-1, 10)
        used = column.year <= self._needs.horizon
        faults = {
            "is repeated": (counts[slots] > 1, "Keep one row, or add the `curve` that tells them apart."),
            "is empty or not finite": (used & ~np.isfinite(rates), "Give a rate."),
            f"is outside {low:.0%} to {high:.0%}": (used & ((rates < low) | (rates > high)), "Check it and its unit."),
        }
        for cause, (wrong, fix) in faults.items():
            if wrong.any():
                at = int(wrong.argmax())
                spot = f"scenario {quoted(self.names[column.scenario[at]])}, year {column.year[at]}"
                raise InputError(grid.place(int(column.lines[at])), f"{what} {cause} for {spot}", fix)
        shape = (self._needs.horizon + 1, len(self.names))
        if len(gaps := np.argwhere(counts[: shape[0] * shape[1]].reshape(shape)[first:] == 0)):
            cause = f"scenario {quoted(self.names[gaps[0, 1]])} has no {what} for year {gaps[0, 0] + first}"
            raise InputError(str(self._path), cause, "Give every scenario each year from 0, with the same tenors.")
        values = np.zeros(shape)
        values.flat[slots[used]] = rates[used]
        return values

    def finish(self, markets: dict[str, Market], count: int) -> tuple[Notice, ...]:
        """Tells the run what was taken, and returns the warnings."""
        table, path = self._table, self._path
        taken = [f"{len(self.names):,} scenarios", f"years 0 to {self._last_year}"]
        taken += [f"curves {first_few(markets)}"] if self.curves else []
        for unit in dict.fromkeys(self._units.values()):
            taken.append(f"{first_few((label for label in self._units if self._units[label] == unit), 12)}, {unit}")
        note_taken(
            table.file.grid.name, table.rows, taken, [f"Not used: {first_few(table.idle)}."] if table.idle else []
        )
        said = " ".join([*self._tenors.values(), *table.file.header.lines_above, *table.file.header.groups])
        named = currencies_in(said) if not self.curves else set()
        own = markets[self._needs.currency].yields
        sizes = np.abs(own).max(axis=(0, 1))
        tiny = [quoted(self.names[at]) for at in np.flatnonzero(sizes * 20 < np.median(sizes))]
        numbers = [int(name) if name.isdecimal() else np.nan for name in self.names]
        worded = [quoted(name) for name in self.names[:count] if not any(map(str.isdigit, name))]
        like_tenors = [quoted(label) for label in table.idle if re.search(r"\d|yield|rate|利率", label.casefold())]
        doubts = {
            "scenario_column_unused": (like_tenors, "{items} is not used. If it is a yield, head it like 10Y."),
            "scenarios_not_par": (re.search(_NOT_PAR, said.casefold()), "its spot rates are used as par yields."),
            "scenarios_currency": (
                sorted(named) if self._needs.currency not in named else [],
                "it is said to be in {items}, which is not the product's currency.",
            ),
            "scenarios_tiny": (tiny, "the yields of {items} are far below the others'. Check their unit."),
            "scenarios_start_apart": (
                np.ptp(own[0, :, :count], axis=1).max() > 1e-4,
                "the scenarios start from different curves. Year 0 is the day of issue.",
            ),
            "scenarios_like_months": (
                self._last_year >= _LIKE_MONTHS and self._last_year % 12 == 0,
                f"its {self._last_year} steps are taken for years. If they are months, keep every twelfth.",
            ),
            "named_scenarios_counted": (
                worded if len(worded) * 2 < count else [],
                "{items} counts in CTE65. Put named scenarios last, and give --count.",
            ),
            "scenarios_out_of_order": (
                np.fmax.reduce(numbers[:count]) > np.fmin.reduce([np.inf, *numbers[count:]]),
                "the scenarios that count are the first in the file, not the lowest in number. Sort them by number.",
            ),
        }
        self.notices += [
            Notice(kind, "{path}: " + wording, path=path, items=first_few(found) if isinstance(found, list) else "")
            for kind, (found, wording) in doubts.items()
            if found
        ]
        return tuple(self.notices)


def read_scenarios(path: Path, needs: Needs, count: int | None, options: ReadOptions) -> Scenarios:
    """`count` is how many, from the first, count in CTE65."""
    reader = _Reader(path, needs, options)
    total = len(reader.names)
    if count is None and total == _FULL_SET:
        cause = f"it has {total:,} scenarios, of which the rule counts {REGULATORS_COUNT:,}"
        raise InputError(str(path), cause, f"Put those first, and give --count {REGULATORS_COUNT}.")
    counted = total if count is None else parse_whole(count, "--count", 1, total)
    markets = {curve: reader.market(curve) for curve in dict.fromkeys([*needs.yields, *needs.series])}
    return Scenarios(
        Paths(reader.names, markets), counted, reader.finish(markets, counted), pinned(path), bool(reader.curves)
    )
