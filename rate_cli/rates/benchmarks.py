"""A year's table from market data."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from rate_cli.errors import InputError, no_effect
from rate_cli.notices import Notice
from rate_cli.rates.averages import (
    Window,
    missing_months,
    window_mean,
    years_covered,
)
from rate_cli.rates.bisection import last_true
from rate_cli.rates.borrowing import Borrowed, Lender, NotInDataError, borrowing_warnings
from rate_cli.rates.currencies import RATIOS, RULES
from rate_cli.rates.editions import Edition, Editions
from rate_cli.rates.figures import Figure, leaves_needed
from rate_cli.rates.formula import apply_formula, interest_weight
from rate_cli.rates.gaps import check_days, check_zeros
from rate_cli.rates.inflation import average_inflation
from rate_cli.rates.issue_dates import IssueDates
from rate_cli.rates.long_run import fit_long_run
from rate_cli.rates.rate_table import Overrides, RateTable, build_table
from rate_cli.rates.vasicek import HIGHEST_LONG_RUN_RATE, VasicekFit
from rate_cli.reading.market.series import Series, SeriesFiles
from rate_cli.units import exact


@dataclass(frozen=True)
class SeriesUse:
    """A series that fed the table. `mean` and `observations` are for the window, where it has one."""

    series: Series
    mean: float | None
    observations: int | None


@dataclass(frozen=True)
class Benchmarks:
    """`b_range` is where b leaves this year's table as it is. `earlier` holds the years run before it."""

    table: RateTable
    window: Window
    series: tuple[SeriesUse, ...]
    vasicek: VasicekFit | None
    b_range: tuple[float, float] | None
    earlier: tuple["Benchmarks", ...]
    warnings: tuple[Notice, ...]
    borrowed: tuple[Borrowed, ...] = ()


@dataclass(frozen=True)
class MarketInputs:
    """What every year of a run rests on. With `fill`, a figure that the files cannot give comes from an edition.

    `can_choose_year` is true where --year alone decides the window, so that an error may offer another year.
    """

    files: SeriesFiles
    currency: str
    editions: Editions
    overrides: Overrides
    fit_from: date | None = None
    fill: bool = False
    can_choose_year: bool = False


class MarketFigures:
    """Works out one year's averaged and fitted figures, and records what it drew on."""

    def __init__(self, inputs: MarketInputs, dates: IssueDates, window: Window) -> None:
        self.inputs = inputs
        self.files = inputs.files
        self.currency = inputs.currency
        self.dates = dates
        self.year = dates.year
        self.window = window
        self.lender = Lender(inputs.editions, inputs.currency, dates, inputs.fill)
        self.borrowed: dict[str, Borrowed] = {}
        self.constants = {name: figure.value for name, figure in inputs.overrides.figures.items()}
        self.uses: dict[str, SeriesUse] = {}
        self.vasicek: VasicekFit | None = None
        self.warnings: list[Notice] = []
        self.leaves = leaves_needed(self.currency, inputs.overrides.figures)
        self._refuse_missing()
        if inputs.fit_from and ("b" not in self.leaves or "short" not in self.files):
            raise no_effect("--fit-from", "b is not fitted to a file in this run")

    def series_for(self, leaf: str) -> list[str]:
        if leaf == "cpi":
            return [] if "inflation" in self.files else ["cpi_index"]
        if leaf == "b":
            return ["short"]
        return [name for name in RULES[self.currency].series_behind(leaf) if name not in self.constants]

    def absent(self, leaf: str) -> list[str]:
        return [name for name in self.series_for(leaf) if name not in self.files]

    def _refuse_missing(self) -> None:
        missing: dict[str, list[str]] = {}
        for leaf in self.leaves:
            if not (self.lender.allowed and self.lender.find(leaf)):
                for name in self.absent(leaf):
                    missing.setdefault(name, []).append(leaf)
        if missing:
            lines = [
                f"\n  {name}: {RULES[self.currency].where_to_get(name)}"
                f" (or --set {' and '.join([name] if name in leaves else leaves)})"
                for name, leaves in missing.items()
            ]
            raise InputError(
                f"{self.currency} market data",
                f"no file gives {', '.join(missing)}",
                "Add each file, or bind a column with --series NAME=FILE:COLUMN."
                + self.lender.offer(list(dict.fromkeys(leaf for leaves in missing.values() for leaf in leaves)))
                + "".join(lines)
                + "".join(f"\n{self.files.lookalikes[name]}" for name in missing if name in self.files.lookalikes)
                + "".join(f"\n{notice}" for notice in self.files.notices),
            )

    def __call__(self, name: str) -> Figure:
        try:
            return self._from_files(name)
        except NotInDataError as error:
            loan = self.lender.find(name, error.cause) if self.lender.allowed else None
            if loan is None:
                raise InputError(error.place, error.cause, error.fix + self.lender.offer([name])) from None
        self.borrowed[name] = loan
        return Figure(loan.value, f"borrowed from the {loan.edition} edition")

    def _from_files(self, name: str) -> Figure:
        # Each series is read and checked first, since borrowing must not hide a fault or a wrong window.
        for present in [self.files[one] for one in self.series_for(name) if one in self.files]:
            if name not in ("b", "cpi"):
                self._require_window(name, present)
        if absent := self.absent(name):
            raise NotInDataError(name, f"no file gives {', '.join(absent)}", "")
        if name == "b":
            return self._long_run_rate()
        if name == "cpi":
            value, origin, used, warnings = average_inflation(self.files, self.year)
            self.uses |= {series: SeriesUse(self.files[series], None, None) for series in used}
            self.warnings += warnings
            return Figure(value, origin)
        rule = RULES[self.currency].daily.get(name)
        series = [self.files[one] for one in self.series_for(name)]
        self.warnings += [doubt for one in series for doubt in check_zeros(one, self.window)]
        value, days = window_mean(name, rule, series, self.constants, self.window)
        for one in series:
            self._record(one)
        if rule and (fixed := [need for need in rule.needs if need in self.constants]):
            return Figure(value, f"{rule.text}, with {' and '.join(fixed)} as set")
        return Figure(value, f"{rule.text if rule else f'avg {series[0].name}'} over {days} observations")

    def _require_window(self, figure: str, series: Series) -> None:
        """Refuse a series that lacks a month of the window, and name the nearest year that the files do cover."""
        if not (missing := missing_months(self.window.cut(series), self.window)):
            return
        setting = f"--set {figure}=VALUE"
        if printed := self.lender.find(figure):
            value = f"{float(printed.value):g}" if figure in RATIOS else f"{float(printed.value * 100):g}%"
            setting = f"--set {figure}={value}, which is the {printed.edition} edition's figure"
        fix = f"For {self.year}, add a file with those months, or give {setting}."
        if self.inputs.can_choose_year and (covered := self._years_covered()):
            year = min(sorted(covered), key=lambda year: abs(year - self.year))
            fix += f" The files cover the window for {year}. For that year's table, give --year {year}."
        # An older history of the short rate still gives b, so its file is not idle, and X may be borrowed.
        error = NotInDataError if figure == "x" and self._only_gives_b(series) else InputError
        raise error(series.source, f"{series.name} has no value for {missing}", fix)

    def _only_gives_b(self, short: Series) -> bool:
        """Return whether the short rate has values before the window for b to be fitted to, and none in the window."""
        is_earlier = bool(short.days) and short.days[0] < self.window.first
        return "b" in self.leaves and is_earlier and not self.window.cut(short)

    def _years_covered(self) -> set[int]:
        """Return the years whose window is whole in every series that is given and must be averaged."""
        names = {name for leaf in self.leaves if leaf not in ("b", "cpi") for name in self.series_for(leaf)}
        return set.intersection(*(years_covered(self.files[name]) for name in sorted(names) if name in self.files))

    def _record(self, series: Series) -> None:
        if series.name not in self.uses or self.uses[series.name].mean is None:
            value, days = window_mean(series.name, None, [series], {}, self.window)
            self.uses[series.name] = SeriesUse(series, float(value), days)
            self.warnings += check_days(series, self.window)

    def _long_run_rate(self) -> Figure:
        short = self.files["short"]
        if "x" not in self.constants and not self._only_gives_b(short):
            self._require_window("x", short)  # A gap in the window is the plainer fault, so it is reported first.
            self._record(short)
        proxy, place = self.files.get("short_proxy"), f"Vasicek fit for {self.year} on {short.source}"
        found = fit_long_run(short, proxy, self.inputs.fit_from, self.window.last, place, "--set b=VALUE")
        fit, filled, last_month, _, warnings = found
        self.vasicek = fit
        self.warnings += warnings
        for series in filter(None, (short, proxy)):
            self.uses.setdefault(series.name, SeriesUse(series, None, None))
        if last_month < self.window.months[-1]:
            self.warnings.append(Notice("b_sample_stale", year=self.year, month=fit.last_month))
        origin = f"Vasicek fit, {fit.first_month} to {fit.last_month}" + (f"; {filled}" if filled else "")
        return Figure(exact(fit.b), origin)

    def table(self, source: Callable[[str], Figure], last_year: RateTable | None) -> RateTable:
        """The formula on figures from `source`, which is this object or a projection of it."""
        editions, overrides = self.inputs.editions, self.inputs.overrides
        return build_table(self.currency, self.dates, editions, overrides, source, self._corporate_yield(), last_year)

    def _corporate_yield(self) -> Figure | None:
        """For point 4 of the USD text: the lower of the 12-month and 36-month averages, where L is to be computed."""
        is_set = self.inputs.overrides.cap or "corporate" in self.constants
        if self.currency != "USD" or "corporate" not in self.files or is_set:
            return None
        series = self.files["corporate"]
        self._record(series)
        spans = (self.window, Window(Window.for_year(self.year, 3).first, self.window.last))
        self.warnings += check_zeros(series, spans[1])
        lower = min(window_mean("corporate", None, [series], {}, span)[0] for span in spans)
        return Figure(lower, "the lower of the 12-month and 36-month averages")


def run_years(inputs: MarketInputs, years: range, last_dates: IssueDates | None = None) -> Benchmarks:
    """Each year in turn, feeding the next one's hold rule. The result is the last year's.

    Each stands beside its year's first edition, unless `last_dates` picks another for the last.
    """
    done: list[Benchmarks] = []
    for year in years:
        last_year = done[-1].table if done else None
        dates = last_dates if last_dates and last_dates.year == year else IssueDates.of_year(year)
        market = MarketFigures(inputs, dates, Window.for_year(year))
        table = market.table(market, last_year)
        borrowed = tuple(market.borrowed.values())
        warnings = [*borrowing_warnings(year, borrowed), *market.warnings, *table.warnings]
        before = inputs.editions.to_hold_against(year - 1, inputs.currency)
        if last_year and before and before.long_pay != last_year.long_pay:
            warnings.append(Notice("held_against_formula", year=year, last_year=year - 1))
        uses = tuple(market.uses.values())
        done.append(
            Benchmarks(table, market.window, uses, market.vasicek, _b_range(table), (), tuple(warnings), borrowed)
        )
    every_warning = dict.fromkeys(warning for run in done for warning in run.warnings)
    return replace(done[-1], earlier=tuple(done[:-1]), warnings=tuple(every_warning))


def figures_borrowed(run: Benchmarks | None) -> list[Borrowed]:
    return [figure for year in (*run.earlier, run) for figure in year.borrowed] if run else []


def series_used(run: Benchmarks | None) -> list[Series]:
    return [use.series for year in (*run.earlier, run) for use in year.series] if run else []


def editions_used(inputs: MarketInputs, tables: Iterable[RateTable], borrowed: Iterable[Borrowed]) -> list[Edition]:
    """Return the editions that these tables rest on, and those that lent them a figure."""
    lenders = {figure.edition for figure in borrowed}
    known = inputs.editions.history(inputs.currency) if lenders else []
    lent = [edition for edition in known if edition.name in lenders]
    return [*(edition for table in tables for edition in table.editions), *lent]


def refuse_unused_files(inputs: MarketInputs, used: Sequence[Series], borrowed: Iterable[Borrowed]) -> None:
    """Refuse a file that may have been meant for a borrowed figure, and a result that rests on none of the files."""
    behind = {"cpi": ("cpi_index", "inflation"), "b": ("short",)}
    series = {one.name: behind.get(one.name) or RULES[inputs.currency].series_behind(one.name) for one in borrowed}
    absent = {figure: [name for name in names if name not in inputs.files] for figure, names in series.items()}
    inputs.files.refuse_unused(used, absent)


def _b_range(table: RateTable) -> tuple[float, float] | None:
    """Each bucket's rate moves one way with b, so the table is the same on one interval."""
    if not {"b", "cpi", "x", "y"} <= table.figures.keys() or table.figures["y"].origin != "(b + cpi) / 2":
        return None
    b, cpi, x = (table.figures[name].value for name in ("b", "cpi", "x"))
    benchmarks = tuple(step.r for step in table.steps)

    def unchanged(trial: float) -> bool:
        steps = apply_formula(benchmarks, interest_weight((Fraction(trial) + cpi) / 2, x), table.terms)
        return tuple(step.rate for step in steps) == table.long_pay

    low, high = min(0.0, float(b)), max(HIGHEST_LONG_RUN_RATE, float(b))
    return last_true(unchanged, float(b), low), last_true(unchanged, float(b), high)
