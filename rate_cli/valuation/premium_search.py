"""The multiple of a gross premium at which some condition holds."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.valuation.pricing import Priced, price

_ROUNDS = 40
_MULTIPLES = (0.01, 100)


def repriced(priced: Priced, multiples: Floats) -> Priced:
    """Benefits and values that rest on the premium move with it."""
    return price(replace(priced.cells, gross=priced.gross * multiples[:, None]))


def find_multiples(priced: Priced, gap: Callable[[Priced], Floats]) -> Floats:
    """By secants, and NaN where there is none. `gap` is per unit assured: each cell's, or one for all."""
    old_gap = gap(priced)
    old, new = np.ones_like(old_gap), np.full_like(old_gap, 1.05)
    for _ in range(_ROUNDS):
        new_gap = gap(repriced(priced, new))
        found = np.abs(new_gap) < 1e-12
        stuck = found | (new_gap == old_gap)
        if stuck.all():
            break
        step = np.where(stuck, 0, new_gap * (new - old) / np.where(stuck, 1, new_gap - old_gap))
        old, old_gap = new, new_gap
        new = np.clip(new - step, *_MULTIPLES)
    return np.where(found, new, np.nan) * np.ones(len(priced.cells))
