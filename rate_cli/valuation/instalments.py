"""A benefit's instalments: when each falls after the claim, and the chance that the claim lasts until then."""

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.products.clauses import Benefit


def delays(benefit: Benefit) -> Floats:
    """In years."""
    return np.arange(benefit.instalments) / benefit.per_year


def lasting(benefit: Benefit, years: Floats) -> Floats:
    """The chance that a claim lasts so long. It ends at a constant force within each of its years."""
    staying = 1 - np.array(benefit.claim_ends or [0.0])
    whole = np.minimum(years.astype(np.int64), len(staying) - 1)
    chance: Floats = np.insert(np.cumprod(staying), 0, 1)[whole] * staying[whole] ** (years - whole)
    return chance


def instalments_worth(benefit: Benefit, rate: float | Floats, *, timed: bool = False) -> Floats:
    """At the claim, of instalments of 1. With `timed`, each is weighted by its delay."""
    delay = delays(benefit)
    rates, which = np.unique(rate, return_inverse=True)
    worth: Floats = (lasting(benefit, delay) * delay**timed * (1 + rates[:, None]) ** -delay).sum(axis=1)
    return worth[which].reshape(np.shape(rate))
