"""Yearly spot rates from a curve that its file says is quoted in another way."""

import math

import numpy as np

from rate_cli.arrays import Floats


def from_continuous(rates: Floats) -> Floats:
    """Return the yearly rates that equal these continuously compounded ones."""
    yearly: Floats = np.expm1(rates)
    return yearly


def from_par(tenors: Floats, yields: Floats, coupons: int) -> tuple[Floats, Floats]:
    """Return the tenors and spot rates at which every bond is worth par, with so many `coupons` a year.

    Par yields are linear between the tenors, and level outside them. A spot rate is NaN where no discount factor
    above zero gives the bond its price.
    """
    dates = np.arange(1, math.ceil(tenors[-1] * coupons) + 1) / coupons
    factors: list[float] = []
    for coupon in np.interp(dates, tenors, yields) / coupons:
        factors.append((1 - coupon * sum(factors)) / (1 + coupon))
    spots = np.where(np.array(factors) > 0, factors, np.nan) ** (-1 / dates) - 1
    short = tenors < dates[0]
    return np.append(tenors[short], dates), np.append((1 + yields[short] / coupons) ** coupons - 1, spots)
