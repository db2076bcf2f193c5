"""A product's rules in every band of sums assured that its schedules tell apart."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints, added
from rate_cli.filing.rule_checks import RuleCheck, check_rules
from rate_cli.notices import Notice
from rate_cli.products.operations import COMPARISONS
from rate_cli.products.schedules import Banded, ByYear, Formula, Schedule, follows_sum_assured, parts_of, size_edges
from rate_cli.products.spec import Spec
from rate_cli.valuation.cells import Cells, make_cells, paid_share
from rate_cli.valuation.pricing import Priced, price

_OPEN_END = 1e15
_TOP_MULTIPLE = 10  # Of the start of the last band, which has no end.


class AtSize(NamedTuple):
    """The `rows` that are sold at this sum assured, and the premiums that they pay."""

    size: float
    rows: Ints
    priced: Priced
    paid: Floats


def check_rules_in_bands(priced: Priced) -> tuple[RuleCheck, ...]:
    """The corridor and article 119, on which a discount has no bearing."""
    spec = priced.cells.spec
    return at_every_size(priced, telling_sizes(spec, value_schedules(spec)), lambda at: check_rules(at.priced))


def value_schedules(spec: Spec) -> list[Schedule]:
    """Return the schedules that can change a benefit, a value or the gross premium."""
    others = spec.discounts
    if not any(part.premium.from_expenses for part in spec.parts):
        others += [expense.amount for expense in spec.expenses]
    return [each for each in spec.schedules if not any(each is other for other in others)]


def has_plain_premium(spec: Spec) -> bool:
    """Return whether a premium is an amount for the spec's own sum assured, so that no other sum can be priced."""
    return any(part.premium.gross and not follows_sum_assured(part.premium.gross) for part in spec.parts)


def telling_sizes(spec: Spec, schedules: Sequence[Schedule]) -> set[float]:
    """Return the sums assured that these schedules tell apart: both ends of each band, and either side of each step."""
    steps = {step for schedule in schedules for step in _steps(schedule)}
    sizes = _band_ends(schedules) | {round(step) + side for step in steps for side in (-1, 0, 1)}
    discounts = (schedule for schedule in schedules if any(schedule is discount for discount in spec.discounts))
    if sizes or any("sum_assured" in discount.names for discount in discounts):
        sizes.add(_TOP_MULTIPLE * max([spec.sum_assured, *sizes]))
    return sizes


def at_every_size(
    priced: Priced, sizes: Iterable[float], check: Callable[[AtSize], tuple[RuleCheck, ...]]
) -> tuple[RuleCheck, ...]:
    """Return each rule's worst finding among the sizes. Amounts are scaled to the spec's own sum assured.

    One size is priced at a time, so memory does not grow with the number of bands.
    """
    spec, sold = priced.cells.spec, sold_at(priced, sizes)
    worst = check(next(sold))
    for number, at in enumerate(sold):
        if not number:
            worst = tuple(replace(own, sizes=(spec.sum_assured,) if own.found.any() else ()) for own in worst)
        worst = tuple(_worse(so_far, other, at) for so_far, other in zip(worst, check(at), strict=True))
    is_partial = has_plain_premium(spec) and telling_sizes(spec, value_schedules(spec))
    untested = Notice("bands_untested", product=spec.name, sum_assured=spec.sum_assured) if is_partial else None
    return tuple(each.leaving(untested) for each in worst)


def _worse(so_far: RuleCheck, other: RuleCheck, at: AtSize) -> RuleCheck:
    """Return the findings so far, joined with those at one more size."""
    found, shortfall = so_far.found.copy(), so_far.shortfall.copy()
    place = (at.rows, slice(other.found.shape[1]))
    scale = so_far.cells.sum_assured[at.rows] / other.cells.sum_assured if so_far.rule.unit == "amount" else 1
    found[place] |= other.found
    shortfall[place] = np.maximum(shortfall[place], other.shortfall * scale)
    return replace(
        so_far,
        applies=so_far.applies or other.applies,
        found=found,
        shortfall=shortfall,
        about=tuple(dict.fromkeys([*so_far.about, *other.about])),
        sizes=tuple(sorted([*so_far.sizes, at.size])) if other.found.any() else so_far.sizes,
        doubt=so_far.doubt or other.doubt,
    )


def sold_at(priced: Priced, sizes: Iterable[float]) -> Iterator[AtSize]:
    cells, spec = priced.cells, priced.cells.spec
    yield AtSize(spec.sum_assured, np.arange(len(cells)), priced, priced.paid_premium)
    for size in sorted(float(size) for size in sizes if 1 <= size < _OPEN_END and size != spec.sum_assured):
        resized = make_cells(spec, cells.each, np.full(len(cells), size))
        unsold = np.any([_in_gap(schedule, resized) & resized.live for schedule in spec.schedules], axis=(0, 2))
        if not len(rows := np.flatnonzero(~unsold)):
            continue
        sold = make_cells(spec, (cells.each[row] for row in rows), np.full(len(rows), size))
        if has_plain_premium(spec):
            # The spec's premiums hold only for its own sum assured, so the band's discount is set against those.
            own = price(make_cells(spec, sold.each))
            yield AtSize(size, rows, own, added(each.gross * paid_share(sold, each.part.premium) for each in own.each))
        else:
            other = price(sold)
            yield AtSize(size, rows, other, other.paid_premium)


def _band_ends(schedules: Iterable[Schedule]) -> set[float]:
    return {end for low, high in pairwise(size_edges(schedules)) for end in (low, high - 1) if end < _OPEN_END}


def _steps(schedule: Schedule) -> list[float]:
    """Where a comparison of the sum assured with a figure turns. Two trials fix it, as both sides are linear."""
    trials, steps = np.array([0.0, 1e9]), []
    known: dict[str, Any] = {"sum_assured": trials}
    named = [*schedule.uses, *(("", part) for part in parts_of(schedule))] if "sum_assured" in schedule.names else []
    for name, formula in named:
        stack: list[Any] = []
        for step in formula.steps if isinstance(formula, Formula) else [np.nan]:
            if not isinstance(step, tuple):
                stack.append(known.get(step, np.nan) if isinstance(step, str) else step)
                continue
            operation, count = step
            with np.errstate(all="ignore"):
                if operation in COMPARISONS.values():
                    low, high = np.broadcast_to(stack[-2] - stack[-1], 2)
                    steps += [float(trials[1] * low / (low - high))] if low * high < 0 else []
                stack[-count:] = [operation(*stack[-count:])]
        known[name] = stack[0]
    return steps


def _in_gap(schedule: Schedule, cells: Cells) -> Flags:
    gap = np.zeros_like(cells.live)
    if isinstance(schedule, Banded | ByYear):
        picked = schedule.picks(cells.names)
        gap |= (picked < 0) & (isinstance(schedule, Banded) and bool(schedule.edges))
        for index, item in enumerate(schedule.items):
            gap |= (picked == index) & _in_gap(item, cells)
    else:
        for _, definition in schedule.uses:
            gap |= _in_gap(definition, cells)
    return gap
