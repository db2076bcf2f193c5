"""A spec's lapse rates in the years that DV tests, worked out once for each payment period."""

import weakref
from typing import NamedTuple

import numpy as np

from rate_cli.products.clauses import PppOption
from rate_cli.products.schedules import Banded, FromFile, parts_of
from rate_cli.products.spec import Spec
from rate_cli.valuation.cells import Cell, make_cells, offered_cells
from rate_cli.valuation.projection import Projection, project

TESTED_YEARS = 7  # Point 6(1); 7(1) for CNY.


class _EarlyRates(NamedTuple):
    """`shared` counts the first years in which every cell has the same rate."""

    rates: tuple[float, ...]
    shared: int


# A spec cannot be hashed, so it is known by its identity, and its entry goes when it does.
_known: dict[int, dict[PppOption, _EarlyRates]] = {}


def filed_lapse_rates(spec: Spec, option: PppOption, years: int) -> tuple[float, ...] | None:
    """The spec's first lapse rates, for up to seven years, or None if they differ by sex or age."""
    if id(spec) not in _known:
        _known[id(spec)] = {}
        weakref.finalize(spec, _known.pop, id(spec))
    found = _known[id(spec)]
    if option not in found:
        found[option] = _early_rates(spec, option)
    return found[option].rates[:years] if years <= found[option].shared else None


def _early_rates(spec: Spec, option: PppOption) -> _EarlyRates:
    each = offered_cells(spec, ppp=option.label, term=option.term_label)
    projection = _first_years(spec, each[:1]) if _same_for_every_cell(spec, option) else None
    # One cell speaks for the rest only in years in which it may itself lapse.
    if projection is None or projection.may_lapse.sum() < TESTED_YEARS:
        projection = _first_years(spec, each)
    highest = projection.filed_lapse.max(axis=0)
    differs = (projection.may_lapse & (projection.filed_lapse != highest)).any(axis=0)
    rates = np.pad(highest, (0, TESTED_YEARS - len(highest)))
    return _EarlyRates(tuple(rates.tolist()), int(differs.argmax()) if differs.any() else TESTED_YEARS)


def _same_for_every_cell(spec: Spec, option: PppOption) -> bool:
    keys = set(spec.lapse.names)
    for part in parts_of(spec.lapse):
        keys.update(part.keys if isinstance(part, FromFile) else [part.by] if isinstance(part, Banded) else ())
    return keys <= ({"t", "ppp"} if option.length.years else {"t"})


def _first_years(spec: Spec, each: list[Cell]) -> Projection:
    return project(make_cells(spec, each).first_years(TESTED_YEARS))
