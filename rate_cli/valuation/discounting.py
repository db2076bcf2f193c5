"""Present values along the year axis, with survival and interest folded into one factor."""

import numpy as np

from rate_cli.arrays import Flags, Floats

_SMALLEST_WEIGHT = 1e-250


def running_product(factors: Floats) -> Floats:
    """1 in the first year, then the product of all earlier years' factors."""
    product = np.empty_like(factors)
    product[..., 0] = 1
    np.cumprod(factors[..., :-1], axis=-1, out=product[..., 1:])
    return product


def next_year(values: Floats) -> Floats:
    """Each year's entry replaced by the following year's, so start-of-year values become end-of-year ones."""
    shifted = np.empty_like(values)
    shifted[..., :-1], shifted[..., -1] = values[..., 1:], 0
    return shifted


def previous_year(values: Floats, first: Floats | float = 0.0) -> Floats:
    shifted = np.empty_like(values)
    shifted[..., :1] = first
    shifted[..., 1:] = values[..., :-1]
    return shifted


def padded(first_years: Floats, years: int) -> Floats:
    """With zeros for the later years."""
    whole = np.zeros((*first_years.shape[:-1], years))
    whole[..., : first_years.shape[-1]] = first_years
    return whole


class Discounting:
    """`carry` is the value at the start of a year of 1 held for each policy in force at its end.

    Flows are valued at the start of their year, and are zero past the term. They may stop short, as premiums do.
    """

    def __init__(self, carry: Floats, continuing: Flags) -> None:
        self.carry = np.where(continuing, carry, 1.0)
        self.weights = running_product(self.carry)

    def at_issue(self, flows: Floats | Flags) -> Floats:
        """Shaped (cell, 1)."""
        total: Floats = np.vecdot(flows, self.weights[..., : flows.shape[-1]])[..., None]
        return total

    def from_each_year(self, flows: Floats) -> Floats:
        """At the start of each year, for a policy then in force: that year's flows and all later ones."""
        weights = self.weights[..., : flows.shape[-1]]
        if np.abs(weights[..., -1]).min() > _SMALLEST_WEIGHT:
            remaining: Floats = flows * weights
            np.cumsum(remaining[..., ::-1], axis=-1, out=remaining[..., ::-1])
            remaining /= weights
            return remaining
        # Nobody survives some year, so later weights are zero and cannot be divided by.
        values = flows + np.zeros_like(weights)
        for year in range(values.shape[-1] - 2, -1, -1):
            values[..., year] += self.carry[..., year] * values[..., year + 1]
        return values
