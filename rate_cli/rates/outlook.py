"""Next year's table, seen from part-way through its window.

Every average is the observed part and the remaining part, weighted by their weekdays.
b and CPI stay at what the data give so far.
"""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta
from fractions import Fraction
from math import ceil

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.rates.averages import Window, month_index
from rate_cli.rates.benchmarks import (
    Benchmarks,
    MarketFigures,
    MarketInputs,
    SeriesUse,
    editions_used,
    figures_borrowed,
    refuse_unused_files,
    series_used,
)
from rate_cli.rates.bisection import last_true
from rate_cli.rates.borrowing import Borrowed, borrowing_warnings
from rate_cli.rates.buckets import BUCKETS, Four
from rate_cli.rates.currencies import RULES
from rate_cli.rates.editions import caveats
from rate_cli.rates.figures import Figure, from_values
from rate_cli.rates.formula import apply_formula
from rate_cli.rates.issue_dates import IssueDates
from rate_cli.rates.rate_table import RateTable
from rate_cli.reading.market.series import Series

HISTORY_YEARS = 10
BLOCK_DAYS = 20
_FEWEST_HISTORY_DAYS = 120
_LARGEST_SHIFT = 0.15
_LOWEST_DIVISOR = 0.0005  # The TWD and CNY rules divide by a yield.
_DRAWS_AT_ONCE = 1000
_STALE_DAYS = 10


@dataclass(frozen=True)
class Step:
    """The bucket's benchmark R, averaged over the remaining days, past which its rate becomes `rate`."""

    benchmark: float
    rate: float


@dataclass(frozen=True)
class BucketOutlook:
    benchmark_now: float
    step_down: Step | None
    step_up: Step | None
    chances: dict[float, float]


@dataclass(frozen=True)
class Outlook:
    """`flat` is the table if yields stay where they are. `outcomes` are whole rows, likeliest first."""

    flat: RateTable
    as_of: date
    window: Window
    remaining_days: int
    series: tuple[SeriesUse, ...]
    buckets: tuple[BucketOutlook, ...]
    outcomes: tuple[tuple[Four, float], ...]
    paths: int
    seed: int
    history_from: date
    warnings: tuple[Notice, ...]
    borrowed: tuple[Borrowed, ...] = ()


def standing_day(inputs: MarketInputs, as_of: date | None) -> date:
    """`as_of`, or the last day that every series has reached. A monthly value covers its whole month."""
    year = year_in_progress(as_of or date.today())
    files = inputs.files
    market = MarketFigures(inputs, IssueDates.of_year(year), Window.for_year(year))
    reached = as_of or min(filter(None, map(files.last_day, _moving_series(market))), default=date.today())
    files.needed = (Window.for_year(year_in_progress(reached)).first, reached)
    ends = []
    for name in _moving_series(market):
        days = list(files[name].by_day)
        if not days:
            raise InputError(files[name].source, f"{name} has no daily or monthly values", "Give a fuller file.")
        monthly = len(days) > 1 and (days[-1] - days[-2]).days > 27
        ends.append(_month_start(month_index(days[-1]) + 1) - timedelta(days=1) if monthly else days[-1])
    if as_of and (as_of - min(ends)).days > _STALE_DAYS:
        raise InputError("--as-of", f"the data stop at {min(ends)}", "Give newer files, or leave --as-of out.")
    return as_of or min(ends)


def _month_start(index: int) -> date:
    return date(index // 12, index % 12 + 1, 1)


def _moves(leaf: str, market: MarketFigures) -> bool:
    return leaf not in ("b", "cpi", *market.borrowed)


def _moving_series(market: MarketFigures) -> list[str]:
    averaged = [leaf for leaf in market.leaves if _moves(leaf, market) and not market.absent(leaf)]
    names = list(dict.fromkeys(name for leaf in averaged for name in market.series_for(leaf)))
    if not names:
        cause = "every yield is set or borrowed, so nothing is left to move"
        fix = "\n".join(["Give files of yields, or use `ratecli table`.", *market.files.notices])
        raise InputError("--fill" if market.lender.allowed else "--set", cause, fix)
    return names


def year_in_progress(as_of: date) -> int:
    return as_of.year + (2 if as_of.month >= 7 else 1)


class _Projection:
    """Final averages, and from them the rates, for any future of the yields."""

    def __init__(self, market: MarketFigures, remaining_share: float) -> None:
        self.market = market
        self.share = remaining_share
        self.observed = {leaf: market(leaf) for leaf in market.leaves}
        self.names = _moving_series(market)
        self.now = np.array([float(next(reversed(market.files[n].by_day.values()))) for n in self.names])

    def leaves(self, future: Floats, share: float) -> list[dict[str, Fraction]]:
        """`future` is (draw, day, series). With a share of 1 the observed part plays no role."""
        rules = RULES[self.market.currency]
        if self.market.currency in ("TWD", "CNY"):
            future = np.maximum(future, _LOWEST_DIVISOR)
        series = {name: float(value) for name, value in self.market.constants.items()}
        columns: dict[str, Floats | float] = {**series, **{name: future[:, :, i] for i, name in enumerate(self.names)}}
        averages = {}
        for leaf, figure in self.observed.items():
            if _moves(leaf, self.market) and share:
                terms = [columns[name] for name in rules.series_behind(leaf)]
                daily = rules.daily[leaf].apply(*terms) if leaf in rules.daily else terms[0]
                rest = np.broadcast_to(daily, future.shape[:2]).mean(axis=1)
                averages[leaf] = np.round((1 - share) * float(figure.value) + share * rest, 12).tolist()
        fixed = self.market.constants | {leaf: figure.value for leaf, figure in self.observed.items()}
        return [
            fixed | {leaf: Fraction(str(values[draw])) for leaf, values in averages.items()}
            for draw in range(len(future))
        ]

    def shifted(self, shift: float) -> Floats:
        """Today's curve with every yield but the short rate moved in parallel."""
        moved: Floats = self.now + shift * np.array([name != "short" for name in self.names])
        return moved.reshape(1, 1, -1)

    def flat_table(self, last_year: RateTable | None) -> RateTable:
        """The table if yields stay where they are."""
        leaves = self.leaves(self.shifted(0), self.share)[0]

        def figure(name: str) -> Figure:
            origin = self.observed[name].origin
            return Figure(leaves[name], f"{origin}, then today's level" if _moves(name, self.market) else origin)

        return self.market.table(figure, last_year)

    def rates(self, future: Floats, flat: RateTable) -> list[Four]:
        """Each draw's rates, with the alpha, cap and previous rates of the flat table."""
        rows = []
        for leaves in self.leaves(future, self.share):
            figures = from_values(flat.currency, leaves)
            rows.append(tuple(step.rate for step in apply_formula(figures.benchmarks, figures("w_i"), flat.terms)))
        return rows


def compute_outlook(inputs: MarketInputs, as_of: date, earlier: Benchmarks | None, paths: int, seed: int) -> Outlook:
    """`earlier` is a run up to the year before, for the hold rule."""
    year = year_in_progress(as_of)
    window = Window.for_year(year)
    known = inputs.files.until(as_of, last_prices=_month_start(month_index(as_of)) - timedelta(days=1))
    market = MarketFigures(replace(inputs, files=known), IssueDates.of_year(year), Window(window.first, as_of))
    day_after = window.last + timedelta(days=1)
    remaining = int(np.busday_count(as_of + timedelta(days=1), day_after))
    projection = _Projection(market, remaining / int(np.busday_count(window.first, day_after)))
    flat = projection.flat_table(earlier.table if earlier else None)
    used = [*series_used(earlier), *(use.series for use in market.uses.values())]
    borrowed = [*figures_borrowed(earlier), *market.borrowed.values()]
    refuse_unused_files(inputs, used, borrowed)
    tables = [flat, *(run.table for run in ((*earlier.earlier, earlier) if earlier else ()))]
    inputs.editions.refuse_unused(editions_used(inputs, tables, borrowed), f"The outlook is for {year}. Leave it out.")
    changes, history_from = _past_changes([known[name] for name in projection.names], as_of)
    generator = np.random.default_rng(seed)
    counts: Counter[Four] = Counter()
    for done in range(0, paths, _DRAWS_AT_ONCE):
        moves = _resample(changes, min(_DRAWS_AT_ONCE, paths - done), max(remaining, 1), generator)
        counts.update(projection.rates(projection.now + moves, flat))
    return Outlook(
        flat=replace(flat, warnings=()),
        as_of=as_of,
        window=window,
        remaining_days=remaining,
        series=tuple(market.uses.values()),
        buckets=tuple(_bucket_outlook(projection, flat, counts, bucket) for bucket in range(len(BUCKETS))),
        outcomes=tuple((row, count / paths) for row, count in counts.most_common()),
        paths=paths,
        seed=seed,
        history_from=history_from,
        warnings=_warnings(inputs, market, flat, earlier, used),
        borrowed=tuple(market.borrowed.values()),
    )


def _bucket_outlook(projection: _Projection, flat: RateTable, counts: Counter[Four], bucket: int) -> BucketOutlook:
    """`counts` has the number of paths that ended in each row of rates."""

    def rate_at(shift: float) -> Fraction:
        return projection.rates(projection.shifted(shift), flat)[0][bucket]

    def benchmark_at(shift: float) -> float:
        leaves = projection.leaves(projection.shifted(shift), share=1)[0]
        return float(from_values(flat.currency, leaves).benchmarks[bucket])

    def step(limit: float) -> Step | None:
        edge = last_true(lambda shift: rate_at(shift) == flat.long_pay[bucket], 0, limit)
        return None if edge == limit else Step(benchmark_at(edge), float(rate_at(edge + limit * 1e-6)))

    paths_at: Counter[float] = Counter()
    for row, count in counts.items():
        paths_at[float(row[bucket])] += count
    chances = {rate: paths_at[rate] / counts.total() for rate in sorted(paths_at)}
    return BucketOutlook(benchmark_at(0), step(-_LARGEST_SHIFT), step(_LARGEST_SHIFT), chances)


def _warnings(
    inputs: MarketInputs, market: MarketFigures, flat: RateTable, earlier: Benchmarks | None, used: list[Series]
) -> tuple[Notice, ...]:
    warnings = [
        *inputs.files.remarks(used),
        *(earlier.warnings if earlier else ()),
        *borrowing_warnings(flat.year, list(market.borrowed.values())),
        *market.warnings,
        *flat.warnings,
        *caveats(flat.edition),
    ]
    if not flat.terms.previous:
        state = "only reported" if inputs.editions.of_year(flat.year - 1, flat.currency) else "not known"
        warnings.append(Notice("nothing_held", year=flat.year - 1, state=state))
    return tuple(dict.fromkeys(warnings))


def _past_changes(series: list[Series], as_of: date) -> tuple[Floats, date]:
    """Weekday changes of all series together, less their mean so that no past trend is projected."""
    start = max(as_of - timedelta(days=round(365.25 * HISTORY_YEARS)), *(next(iter(one.by_day)) for one in series))
    calendar = np.arange(np.datetime64(start), np.datetime64(as_of + timedelta(days=1)), np.timedelta64(1, "D"))
    weekdays = calendar[np.is_busday(calendar)]
    if len(weekdays) < _FEWEST_HISTORY_DAYS:
        raise InputError(
            ", ".join(one.source for one in series),
            f"the series share only {len(weekdays)} weekdays of history, too few to resample",
            f"Give files that go back at least a year, and best {HISTORY_YEARS}.",
        )
    levels = []
    for one in series:
        latest = np.searchsorted(np.array(one.days, dtype="datetime64[D]"), weekdays, side="right") - 1
        levels.append(np.array(list(one.by_day.values()), dtype=float)[latest])
    changes = np.diff(np.column_stack(levels), axis=0)
    return changes - changes.mean(axis=0), start


def _resample(changes: Floats, draws: int, days: int, generator: np.random.Generator) -> Floats:
    """Cumulative moves from blocks of consecutive days, which keep runs and the curve's shape."""
    starts = generator.integers(len(changes), size=(draws, ceil(days / BLOCK_DAYS), 1))
    picked = (starts + np.arange(BLOCK_DAYS)).reshape(draws, -1)[:, :days] % len(changes)
    moves: Floats = changes[picked].cumsum(axis=1)
    return moves
