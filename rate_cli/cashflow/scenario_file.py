"""A file of scenarios as the yields and returns that a spec needs."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.cashflow.scenario_labels import TenorLabels, are_spot_rates, refuse_other_currency, said_of, tenor_of
from rate_cli.cashflow.scenario_order import counted_first
from rate_cli.cashflow.scenarios import FLOOR_TENOR, MAX_SCENARIOS, Market, Paths, Scenarios, from_spot_rates
from rate_cli.errors import InputError, did_you_mean, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.products.clauses import LONGEST_TENOR
from rate_cli.profit.curve_file import could_be_years
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.market.publishers import OTHER_MEASURES, compounds_continuously
from rate_cli.reading.options import RATE_UNITS, ReadOptions
from rate_cli.reading.records.scenario_table import ScenarioColumn, ScenarioTable
from rate_cli.reading.tables.quantities import INTEREST, Quantity
from rate_cli.reading.tables.stated_units import Labels, UnitJudge
from rate_cli.reading.tables.vocabulary import currencies_in, header_keys
from rate_cli.run_files import note_taken, pinned

_LIKE_MONTHS = 60
_FAR_BELOW = 20
_NOT_RETURNS = {
    r"\bindex\b(?! return)|指數(?!報酬)|淨值|\blevels?\b": "an index",
    r"累[計積计]|cumulative": "cumulative",
    r"\blog|對數|continuous|連續複利": "a log return",
    r"excess|超額": "an excess return",
    r"volatil|波動": "a volatility",
}


def _unit_by_size(bare: list[float], fractions_to: float, percents_from: float) -> int | str:
    """By the usual size, since some scenario comes near zero and another goes far."""
    usual = median(map(abs, bare))
    if fractions_to < usual < percents_from:
        return f"its values, of about {usual:.3g}, could be fractions or percentages"
    return 1 if usual <= fractions_to else 100


def _return_unit(bare: list[float]) -> int | str:
    unit = _unit_by_size(bare, 0.4, 1.5)
    if unit != 1 and min(bare) > 0:
        return "none is negative, so it could be an index or 1 plus the return, which must be converted first"
    return unit


_YIELD = replace(
    INTEREST,
    rule=lambda bare: _unit_by_size(bare, 0.12, 0.3),
    unlike=OTHER_MEASURES | {r"spread|利差|volatil|波動": "a spread or a volatility"},
    like="殖利率|yield",
)
_RETURN = replace(INTEREST, rule=_return_unit, unlike=_NOT_RETURNS, like="報酬率$|return$")


class Needs(NamedTuple):
    """What a spec asks of a file: each curve with its series, the curves whose yields count, and the last year.

    `tenors` are those at which bonds are bought, or that a formula names.
    """

    product: str
    currency: str
    series: Mapping[str, Collection[str]]
    yields: Collection[str]
    horizon: int
    tenors: Collection[int]


def _far_below(values: Floats, axis: int) -> Ints:
    """Along this axis, where every figure is tiny beside the rest's: a slip of the unit, or zeros for no value."""
    sizes = np.abs(values).max(axis=tuple(other for other in range(values.ndim) if other != axis))
    return np.flatnonzero(sizes * _FAR_BELOW < np.percentile(sizes, 75))


class _Reader:
    """`names` and every array have the scenarios that count first."""

    def __init__(self, path: Path, needs: Needs, count: int | None, options: ReadOptions) -> None:
        self._path, self._needs, self._options = path, needs, options
        self._series = {name for names in needs.series.values() for name in names}
        self._table = table = ScenarioTable(path, MAX_SCENARIOS, options)
        table.further.refuse_other_subjects({"product": [needs.product]})
        self._labels = TenorLabels(str(path), table.file.header.titles, options)
        columns = table.read(lambda label: bool(self._series_of(label) or self._labels.tenor(label)))
        self._labels.require_given([*columns, *table.idle])
        in_file = list(table.names["scenario"].numbers)
        order, self.count = counted_first(in_file, count, str(path))
        self.names, place = [in_file[at] for at in order], np.argsort(order)
        self._columns = {label: each._replace(scenario=place[each.scenario]) for label, each in columns.items()}
        self.curves = table.names["curve"].numbers
        self._tenors = self._find_tenors()
        self._last_year = self._find_last_year()
        self._units: dict[str, str] = {}
        self._remarks: list[str] = []
        self._notices = list(table.file.notices)

    def _series_of(self, label: str) -> str | None:
        keys = [] if self._labels.is_unread(label) else header_keys(label, halves=False)
        return next((name for name in sorted(self._series) if squeeze(name) in keys), None)

    def _find_tenors(self) -> dict[float, str]:
        found: dict[float, str] = {}
        labels = [label for label in self._columns if self._labels.tenor(label) and not self._series_of(label)]
        bare = [label for label in labels if re.fullmatch(r"[\d.]+", label)]
        stated = self._tenor_unit(self._columns[bare[0]].labels) if bare else None
        for label in labels:
            if (tenor := self._labels.tenor(label, stated)) and found.setdefault(tenor, label) != label:
                cause = f"{quoted(found[tenor])} and {quoted(label)} are the same tenor"
                raise InputError(str(self._path), cause, "Keep one. For several currencies, add a `curve` column.")
        if not found:
            cause = f"it has no yields, only {first_few(map(quoted, [*self._table.idle, *self._columns])) or 'keys'}"
            fix = (
                "Head them by tenor, like 1Y and 10Y, or name each with --column 10Y=HEADER."
                " Name a single rate with --column yield=HEADER."
            )
            raise InputError(str(self._path), cause, fix)
        self._labels.refuse_missed(self._table.idle_figures, found, self._needs.tenors)
        if np.inf in found and len(found) > 1:
            cause = f"it is not said what tenor {quoted(found[np.inf])} has"
            named, unread = (self._options.how_to_set("column", f"{to}={found[np.inf]}") for to in ("10Y", "none"))
            fix = f"Name its tenor, like {named}, or leave it unread with {unread}."
            raise InputError(str(self._path), cause, fix)
        sizes = sorted(tenor for tenor, label in found.items() if label in bare)
        if sizes and not stated and (sizes[-1] > LONGEST_TENOR or not could_be_years(sizes)):
            cause = f"the tenors {first_few(f'{tenor:g}' for tenor in sizes)} do not look like years"
            raise InputError(str(self._path), cause, "Head them like 6M and 10Y.")
        groups = (self._columns[label].labels.group for label in labels)
        headings = dict.fromkeys(group for group in groups if group and tenor_of(group) not in found)
        if len(mixed := headings if len(headings) > 1 else currencies_in(" ".join(labels))) > 1:
            cause = f"its tenors are not all of one curve: {first_few(map(quoted, sorted(mixed)))}"
            fix = "Keep one curve's yields. Put each currency in rows of its own, with a `curve` column."
            raise InputError(str(self._path), cause, fix)
        return dict(sorted(found.items()))

    def _tenor_unit(self, labels: Labels) -> str | None:
        """Of bare numbers, as the file or the user states it."""
        file = self._table.file
        said = labels._replace(own=file.title("series") if "series" in file else "")
        return UnitJudge("tenor", Quantity("tenor"), said, str(self._path), self._options).period()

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

    def _on_curve(self, label: str, curve: str) -> ScenarioColumn:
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
        bare = (label for label in tenors.values() if not self._columns[label].written.divisors.any())
        guessed = [label for label in bare if not re.search("[(%]", label)]
        if len(units := {self._units[label] for label in guessed}) > 1:
            cause = f"some of its yields look to be {' and some '.join(sorted(units))}"
            raise InputError(str(self._path), cause, "Write each with %, or give --units yield=percent (or fraction).")
        series = {name: self._returns(name, curve) for name in self._needs.series.get(curve, ())}
        market = Market(np.minimum(list(tenors), LONGEST_TENOR * 10.0), yields, series)
        if not tenors:
            return market
        labels = list(tenors.values())
        tiny = [f"year {at}" for at in _far_below(yields, 0)] + [labels[at] for at in _far_below(yields, 1)]
        self._check_tiny([*tiny, *(f"scenario {quoted(self.names[at])}" for at in _far_below(yields, 2))], labels)
        return self._as_par_yields(market, [said_of(self._columns[label].labels) for label in labels])

    def _as_par_yields(self, market: Market, said: list[str]) -> Market:
        """Convert rates that the file says are of another kind. `said` is what it says of each tenor."""
        if not self.curves:
            refuse_other_currency(" ".join(said), self._needs.currency, str(self._path))
        for index, text in enumerate(said):
            if compounds_continuously(text):
                market.yields[:, index] = np.expm1(market.yields[:, index])
                self._remarks.append("Continuous rates are turned into yearly ones.")
        if not are_spot_rates(said, str(self._path)):
            return market
        self._remarks.append("Spot rates are turned into par yields.")
        return from_spot_rates(market, max(FLOOR_TENOR, *self._needs.tenors))

    def _check_tiny(self, tiny: list[str], labels: list[str], name: str = "yield") -> None:
        """Refuse bare figures that are far below the others. If their unit is written or given, only warn."""
        if not tiny:
            return
        bare = [label for label in labels if not self._columns[label].written.divisors.any()]
        if bare and name not in self._options.units:
            read = self._units[bare[0]]
            unit = next((unit for unit in RATE_UNITS if unit.replace("_", " ") in read), "fraction")
            cause = (
                f"the figures of {first_few(tiny)} are far below the others, so they may be in another unit or empty"
            )
            fix = f"Correct them. If they are right {read}, say so with --units {name}={unit}."
            raise InputError(str(self._path), cause, fix)
        self._notices.append(Notice("scenarios_tiny", path=self._path, items=first_few(tiny)))

    def _returns(self, name: str, curve: str) -> Floats:
        labels = [label for label in self._columns if self._series_of(label) == name]
        if not labels:
            others = self._table.idle
            fix = did_you_mean(name, others) or "Add it, with the return over the year that ends in each row's."
            raise InputError(str(self._path), f"a `return` names the series {quoted(name)}, which the file lacks", fix)
        if len(labels) > 1:
            raise InputError(str(self._path), f"{' and '.join(map(quoted, labels))} could each be {name}", "Keep one.")
        holders = [other for other in self.curves if self._has_figures(labels[0], other)]
        returns = self._values(labels[0], holders[0] if len(holders) == 1 else curve, is_yield=False)
        place, usual, largest = f"{self._path}, {labels[0]}", np.median(returns[1:]), np.abs(returns).max()
        if usual > 0.4:
            cause = f"its usual value is {usual:.0%}, which is no yearly return"
            raise InputError(
                place, cause, "Give each year's own return, like 5%, and not an index or 1 plus the return."
            )
        if 0 < largest < 0.01 and "return" not in self._options.units and self._units[labels[0]] != "as fractions":
            cause = f"read {self._units[labels[0]]}, no return passes {largest:.2%}"
            raise InputError(place, cause, "Give --units return=fraction (or percent).")
        tiny = [f"{name} in {quoted(self.names[at])}" for at in _far_below(returns, 1) if returns[:, at].any()]
        self._check_tiny(tiny, labels, "return")
        return returns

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

    def finish(self, markets: dict[str, Market]) -> tuple[Notice, ...]:
        """Tells the run what was taken, and returns the warnings."""
        table, path = self._table, self._path
        taken = [f"{len(self.names):,} scenarios", f"years 0 to {self._last_year}"]
        taken += [f"{self.count:,} count in CTE65"] if self.count < len(self.names) else []
        taken += [f"curves {first_few(markets)}"] if self.curves else []
        for unit in dict.fromkeys(self._units.values()):
            taken.append(f"{first_few((label for label in self._units if self._units[label] == unit), 12)}, {unit}")
        unused = [f"Not used: {first_few(table.idle, 12)}."] if table.idle else []
        note_taken(table.file.grid.name, table.rows, taken, [*dict.fromkeys(self._remarks), *unused])
        if np.ptp(markets[self._needs.currency].yields[0, :, : self.count], axis=1).max() > 1e-4:
            self._notices.append(Notice("scenarios_start_apart", path=path))
        if self._last_year >= _LIKE_MONTHS and self._last_year % 12 == 0 and "year" not in self._options.units:
            self._notices.append(Notice("scenarios_like_months", path=path, steps=self._last_year))
        return tuple(self._notices)


def read_scenarios(path: Path, needs: Needs, count: int | None, options: ReadOptions) -> Scenarios:
    """`count` is how many of the numbered scenarios, from the first, count in CTE65."""
    reader = _Reader(path, needs, count, options)
    markets = {curve: reader.market(curve) for curve in dict.fromkeys([*needs.yields, *needs.series])}
    paths = Paths(reader.names, markets)
    return Scenarios(paths, reader.count, reader.finish(markets), pinned(path), bool(reader.curves))
