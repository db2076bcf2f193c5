"""Warnings that a model does not suit the product, each with the option that answers it."""

from collections.abc import Iterator

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.products.spec import Spec
from rate_cli.scenarios.centring import mean_lapses
from rate_cli.scenarios.model import Model
from rate_cli.scenarios.short_rate import EXAMPLE
from rate_cli.units import percent

_MANY_AT_FLOOR = 0.2
_FAR_PERSISTENCY = 0.05


def interest_warnings(model: Model, spec: Spec, at_floor: Floats) -> Iterator[str]:
    doubts = []
    if not model.vasicek and model.currency not in (None, spec.currency):
        doubts.append(f"The model's interest is that of {model.currency}, and the product is in {spec.currency}.")
    if at_floor.max() >= _MANY_AT_FLOOR:
        doubts.append(
            f"Interest is at the floor of zero on {percent(at_floor.max(), 0)} of paths in year"
            f" {at_floor.argmax() + 1}, and scenarios d to g rest on those paths."
        )
    if doubts and model.vasicek:
        yield f"{doubts[0]} If that is not meant, give --vasicek a smaller sigma, or raise b or --start-rate."
    elif doubts:
        yield f"{' '.join(doubts)} For interest that reverts to a mean, give --vasicek FILE or, say, {EXAMPLE}."


def lapse_warnings(model: Model, spec: Spec, filed: Floats, may_lapse: Flags) -> Iterator[str]:
    """`may_lapse` marks the policy years in which this policy can lapse."""
    means = mean_lapses(model)[: len(filed)]
    open_years = may_lapse[: len(means)]
    if not open_years.any():
        return
    doubts = []
    if model.kind not in (None, spec.kind):
        doubts.append(f"they are for the kind {model.kind}, not {spec.kind}")
    if model.currency not in (None, spec.currency):
        doubts.append(f"they are for {model.currency}, not {spec.currency}")
    modelled, expected = (np.cumprod(1 - rates[: len(means)] * open_years) for rates in (means, filed))
    year = np.abs(modelled - expected).argmax()
    if abs(modelled[year] - expected[year]) > _FAR_PERSISTENCY:
        doubts.append(
            f"their means leave {percent(modelled[year], 0)} in force after year {year + 1},"
            f" and the filed rates {percent(expected[year], 0)}"
        )
    if doubts:
        yield (
            f"The model's lapses may not suit this product: {'; '.join(doubts)}. Scenarios e to g and the chances"
            " at the review rest on them. Add --centre to move their means onto the filed rates."
        )
