"""A profit signature's measures. The first axis is that of the policies, which may be cells or a mix."""

import math
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.rates.bisection import last_true

_NOISE = 1e-10
_HIGHEST_RETURN = 1.0
# Values of log(1 + rate), finest near zero, from a rate of nearly -100% to one of millions.
_FORCES = np.sinh(np.linspace(-7.5, 7.5, 3001)) / 50


@dataclass(frozen=True)
class Measures:
    """Per policy issued. `premiums` is their present value, and `size` the amount beside which noise is judged.

    `signature` and `discounted` are by policy year, and `at_issue` is the signature at time 0.
    """

    signature: Floats
    discounted: Floats
    premiums: Floats
    fulfilment: Floats
    size: Floats
    at_issue: Floats
    first_premium: Floats

    def mean(self, weights: Floats) -> "Measures":
        return Measures(*((weights @ getattr(self, field.name))[None] for field in fields(self)))

    @property
    def npv(self) -> Floats:
        total: Floats = self.at_issue + self.discounted.sum(axis=1)
        return total

    @property
    def running_total(self) -> Floats:
        """Discounted, at each year's end."""
        total: Floats = self.at_issue[:, None] + self.discounted.cumsum(axis=1)
        return total

    @property
    def margin(self) -> Floats:
        return self.npv / self.premiums

    @property
    def csm(self) -> Floats:
        """NaN with no curve, as is `loss`."""
        return np.where(self.fulfilment >= -_NOISE * self.size, 0, -self.fulfilment)

    @property
    def loss(self) -> Floats:
        return np.where(self.fulfilment <= _NOISE * self.size, 0, self.fulfilment)

    @property
    def break_even_year(self) -> list[int | None]:
        behind = self.running_total < -_NOISE * self.size[:, None]
        # The year after the last that ends behind: 1 is added for that, and 1 as columns count from 0.
        return [None if row[-1] else int(np.flatnonzero(row).max(initial=-1)) + 2 for row in behind]

    def break_even_policies(self, fixed_cost: float) -> Floats:
        """NaN where a policy earns nothing."""
        return fixed_cost / np.where(self.npv > _NOISE * self.size, self.npv, np.nan)

    @cached_property
    def _returns(self) -> list[tuple[float | None, bool]]:
        return [_rate_of_return(row) for row in np.column_stack([self.at_issue, self.signature])]

    @property
    def irr(self) -> list[float | None]:
        """None where there is no rate of return, or where it is too high to be meaningful."""
        return [None if high else rate for (rate, _), high in zip(self._returns, self.irr_too_high, strict=True)]

    @property
    def irr_too_high(self) -> list[bool]:
        """A rate above 100% says only that the first loss is small."""
        return [rate is not None and rate > _HIGHEST_RETURN for rate, _ in self._returns]

    @property
    def has_lower_irr(self) -> list[bool]:
        return [others and rate is not None for (_, others), rate in zip(self._returns, self.irr, strict=True)]


def without_noise(profit: Floats, size: Floats) -> Floats:
    """Rounding leaves tiny profits of either sign, and each would bring a rate of return of its own."""
    return np.where(np.abs(profit) < 1e-3 * _NOISE * size, 0.0, profit)


def _rate_of_return(signature: Floats) -> tuple[float | None, bool]:
    """The highest rate that makes the net present value zero, and whether there are others.

    A signature that begins with a profit has none, as such a rate would be a cost of borrowing.
    """
    years = np.flatnonzero(signature)
    if not len(years) or signature[years[0]] > 0:
        return None, False
    signs, logs = np.sign(signature[years]), np.log(np.abs(signature[years]))

    def is_ahead(forces: Floats) -> Floats:
        exponents = logs - forces[:, None] * years
        return np.where(np.exp(exponents - exponents.max(axis=1, keepdims=True)) @ signs > 0, 1.0, 0.0)

    ahead = is_ahead(_FORCES)
    crossings = np.flatnonzero(np.diff(ahead))
    if ahead[-1]:
        return math.inf, False
    if not len(crossings):
        return None, False
    at = crossings[-1]
    force = last_true(lambda trial: bool(is_ahead(np.array([trial]))[0] == ahead[at]), _FORCES[at], _FORCES[at + 1])
    return float(np.expm1(force)), len(crossings) > 1
