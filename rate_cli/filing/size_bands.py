"""A product in every band of sums assured that its schedules tell apart."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints, added
from rate_cli.products.schedules import Banded, ByYear, Formula, Schedule, parts_of
from rate_cli.products.spec import Spec
from rate_cli.valuation.cells import Cells, make_cells, paid_share
from rate_cli.valuation.pricing import Priced, price
from rate_cli.valuation.proportionality import scaling_doubts

_OPEN_END = 1e15


class AtSize(NamedTuple):
    """The premiums of the `rows` that are sold at this sum assured, by year, scaled to the spec's own."""

    size: float
    rows: Ints
    net: Floats
    gross: Floats
    paid: Floats


def premiums_by_size(priced: Priced) -> Iterator[AtSize]:
    cells, spec = priced.cells, priced.cells.spec
    net = priced.valuation.net_by_year
    yield AtSize(spec.sum_assured, np.arange(len(cells)), net, priced.gross, priced.paid_premium)
    for size in _sizes(spec):
        resized = make_cells(spec, cells.each, np.full(len(cells), size))
        unsold = np.any([_in_gap(schedule, resized) & resized.live for schedule in spec.schedules], axis=(0, 2))
        if not len(rows := np.flatnonzero(~unsold)):
            continue
        sold = make_cells(spec, (cells.each[row] for row in rows), np.full(len(rows), size))
        if any(part.premium.gross for part in spec.parts) and scaling_doubts(sold):
            # The spec's premiums hold only for its own sum assured, so the band's discount is set against those.
            years = slice(sold.t.size)
            paid = added(each.gross[rows, years] * paid_share(sold, each.part.premium) for each in priced.each)
            yield AtSize(size, rows, net[rows, years], priced.gross[rows, years], paid)
        else:
            other, scale = price(sold), spec.sum_assured / size
            yield AtSize(
                size, rows, *(x * scale for x in (other.valuation.net_by_year, other.gross, other.paid_premium))
            )


def _sizes(spec: Spec) -> list[float]:
    """Both ends of each band, and each figure that a formula for the premium may compare the sum assured with."""
    sizes = {end for low, high in pairwise(spec.size_edges) for end in (low, high - 1)}
    premiums = (each for part in spec.parts for each in (part.premium.discount, part.premium.loading) if each)
    for schedule in premiums:
        for part in (part for each in (schedule, *dict(schedule.uses).values()) for part in parts_of(each)):
            if isinstance(part, Formula) and "sum_assured" in schedule.names:
                figures = [step for step in part.steps if isinstance(step, float) and step > spec.sum_assured / 1000]
                sizes |= {figure + step for figure in figures for step in (-1, 0, 1)}
    return sorted(float(size) for size in sizes if 1 <= size < _OPEN_END and size != spec.sum_assured)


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
