"""From benchmark rates to J, in exact fractions: binary rounding never decides a tie.

Points are those of 新契約責任準備金利率自動調整精算公式, here and throughout the code.
docs/evidence/rule.md lists them.
"""

from fractions import Fraction
from math import floor
from typing import NamedTuple

from rate_cli.rates.buckets import Four

STEP = Fraction("0.0025")  # Point 1(2): 一碼.
HOLD_WITHIN = Fraction("0.005")  # Point 2.
CEILING = Fraction("0.06")  # Point 1(1).
DURATION_WEIGHTS = (Fraction("0.95"), Fraction("0.925"), Fraction("0.9"), Fraction("0.9"))  # Point 1(8): W_D.
_NAIC_WEIGHTS = (Fraction("0.5"), Fraction("0.5"), Fraction("0.45"), Fraction("0.35"))
_NAIC_BASE, _NAIC_KINK = Fraction("0.03"), Fraction("0.09")


class Terms(NamedTuple):
    """What the regulator sets beside the market: alpha, the cap L, and last year's J."""

    alpha: Four
    cap: Four | None = None
    previous: Four | None = None


class BucketSteps(NamedTuple):
    """One bucket's way from R to its rate."""

    r: Fraction
    k: Fraction
    rounded: Fraction
    capped: Fraction
    held: bool
    rate: Fraction

    @property
    def to_step_up(self) -> Fraction:
        return self.rounded + STEP / 2 - self.k

    @property
    def to_step_down(self) -> Fraction:
        return self.k - (self.rounded - STEP / 2)


def nearest_step(rate: Fraction) -> Fraction:
    """Point 1(2): to the nearest 0.25%, a tie going up."""
    return floor(rate / STEP + Fraction(1, 2)) * STEP


def short_rate_ratio(y: Fraction, x: Fraction) -> Fraction:
    """Point 1(7): W' = min(1, Y / X), read as 1 where X <= 0 and as 0 where Y < 0 < X."""
    return Fraction(1) if x <= 0 else min(Fraction(1), max(Fraction(0), y / x))


def interest_weight(y: Fraction, x: Fraction) -> Fraction:
    """Point 1(7): W_i."""
    ratio = short_rate_ratio(y, x)
    return ratio + (1 - ratio) ** 2 / 2


def apply_formula(benchmarks: Four, w_i: Fraction, terms: Terms) -> tuple[BucketSteps, ...]:
    """Point 1(1) to (3), with alpha and the hold rule of point 2, and the cap L of point 4."""
    steps = []
    for bucket, r in enumerate(benchmarks):
        k = DURATION_WEIGHTS[bucket] * w_i * r
        rounded = nearest_step(k)
        limit = min(CEILING, terms.cap[bucket]) if terms.cap else CEILING
        capped = min(rounded + terms.alpha[bucket], limit)
        rate = min(_hold(capped, terms.previous, bucket), limit)
        steps.append(BucketSteps(r, k, rounded, capped, rate != capped, rate))
    return tuple(steps)


def naic_cap(corporate_yield: Fraction, previous: Four | None) -> Four:
    """Point 4 of the USD text: L, the NAIC life valuation rate for each bucket. The text does not print its formula."""
    low, high = min(corporate_yield, _NAIC_KINK), max(corporate_yield, _NAIC_KINK)
    return tuple(
        _hold(nearest_step(_NAIC_BASE + w * (low - _NAIC_BASE) + w / 2 * (high - _NAIC_KINK)), previous, bucket)
        for bucket, w in enumerate(_NAIC_WEIGHTS)
    )


def _hold(rate: Fraction, previous: Four | None, bucket: int) -> Fraction:
    """Point 2: last year's rate stays unless the new one is 0.5% or more away."""
    return previous[bucket] if previous and abs(rate - previous[bucket]) < HOLD_WITHIN else rate
