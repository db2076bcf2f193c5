"""The shape of the table: four duration buckets across, three payment-period rows down."""

from fractions import Fraction
from typing import Any

BUCKETS = ("D <= 6", "6 < D <= 10", "10 < D < 20", "D >= 20")
BUCKET_EDGES = (6, 10, 20)  # Point 1(3).
ROWS = {"ppp_6_plus": "PPP >= 6", "ppp_4_to_5": "3 < PPP < 6", "ppp_up_to_3": "PPP <= 3"}
LONG_PAY_ROW = "ppp_6_plus"
_DEDUCTIONS = {"ppp_4_to_5": Fraction("0.0025"), "ppp_up_to_3": Fraction("0.0075")}  # Point 1: I from J.
DURATION_DIGITS = 9

Four = tuple[Fraction, ...]
Grid = dict[str, Four | None]


def settled(years: float) -> float:
    """A duration without its binary noise, which must not decide a threshold."""
    return round(years, DURATION_DIGITS)


def bucket_of(duration: float) -> int:
    """Point 1(3): which of R6, R10, R20 and R20+ a duration takes."""
    return int(bucket_of_settled(settled(duration)))


def bucket_of_settled(years: Any) -> Any:
    """For one settled duration, or an array of them."""
    return 1 * (years > BUCKET_EDGES[0]) + (years > BUCKET_EDGES[1]) + (years >= BUCKET_EDGES[2])


def row_of(ppp_years: int) -> str:
    """Point 1: the three cases of I, by PPP (繳費期間)."""
    return LONG_PAY_ROW if ppp_years >= 6 else "ppp_4_to_5" if ppp_years > 3 else "ppp_up_to_3"


def grid_from(long_pay: Four, currency: str) -> Grid:
    """Point 1: all rows from J. CNY policies must be paid for over at least four years (its point 5)."""
    grid: Grid = {LONG_PAY_ROW: long_pay}
    for row, deduction in _DEDUCTIONS.items():
        grid[row] = tuple(max(rate - deduction, Fraction(0)) for rate in long_pay)
    if currency == "CNY":
        grid["ppp_up_to_3"] = None
    return grid
