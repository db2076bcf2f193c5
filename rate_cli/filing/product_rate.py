"""The reserve rate of a product, from its duration and an edition."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from rate_cli.errors import InputError
from rate_cli.filing.protection import uplift_at
from rate_cli.products.clauses import ANNUITY_KINDS, PppOption
from rate_cli.products.spec import Spec
from rate_cli.rates.buckets import LONG_PAY_ROW, row_of
from rate_cli.rates.editions import Edition
from rate_cli.units import exact
from rate_cli.valuation.cells import Cell, make_cells
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.projection import project
from rate_cli.valuation.reserves import Reserves, statutory_reserves

NO_RATE_FOR_RENEWALS = "none, as it is renewed yearly"


@dataclass(frozen=True)
class RateBand:
    """Issue ages that share a rate, and how it was reached."""

    from_age: int
    to_age: int
    rate: float
    row: str
    table_rate: float
    uplift: float
    capped: bool


@dataclass(frozen=True)
class ProductRate:
    """`bands` is split wherever a reason changes. `payout` is an annuity's rate while in payment."""

    bucket: int
    bands: tuple[RateBand, ...]
    payout: float | None

    def band_at(self, issue_age: int) -> RateBand:
        return next(band for band in self.bands if band.from_age <= issue_age <= band.to_age)

    def at(self, issue_age: int) -> float:
        return self.band_at(issue_age).rate

    @property
    def by_age(self) -> list[RateBand]:
        """Split only where the rate itself changes."""
        merged: list[RateBand] = []
        for band in self.bands:
            if merged and merged[-1].rate == band.rate:
                merged[-1] = replace(merged[-1], to_age=band.to_age)
            else:
                merged.append(band)
        return merged

    @property
    def every_rate(self) -> list[float]:
        """One entry per issue age, then the payout rate: for comparing two rates of one option."""
        ages = [band.rate for band in self.bands for _ in range(band.from_age, band.to_age + 1)]
        return ages if self.payout is None else [*ages, self.payout]

    def no_higher_than(self, other: "ProductRate") -> "ProductRate":
        """The lower of two rates at each issue age."""
        bands = []
        for own in self.bands:
            for rival in other.bands:
                first, last = max(own.from_age, rival.from_age), min(own.to_age, rival.to_age)
                if first <= last:
                    lower = rival if rival.rate < own.rate else own
                    bands.append(replace(lower, from_age=first, to_age=last))
        if self.payout is None and other.payout is None:
            return ProductRate(other.bucket, tuple(bands), None)
        payouts = [rate.bands[0].rate if rate.payout is None else rate.payout for rate in (self, other)]
        return ProductRate(other.bucket, tuple(bands), min(payouts))

    def falls_to(self, other: "ProductRate") -> bool:
        return any(new < old for old, new in zip(self.every_rate, other.every_rate, strict=True))


def _immediate_ages(spec: Spec, option: PppOption) -> set[int]:
    """Point 5 of the CNY text excepts an immediate annuity (即期年金) from its four years of premiums.

    Issue ages at which an annuity is bought with one premium and pays in its first year.
    """
    if spec.kind not in ANNUITY_KINDS:
        return set()
    single = [age for age in option.issue_ages if option.length.years_at(age, 0) == 1]
    if not single:
        return set()
    projection = project(make_cells(spec, (Cell(spec.sexes[0], age, option) for age in single)))
    return {age for age, pays in zip(single, projection.payout_phase[:, 0], strict=True) if pays}


def product_rate(spec: Spec, option: PppOption, bucket: int, edition: Edition) -> ProductRate:
    """Point 4: no more than the pricing rate (預定利率), and the PPP >= 6 row for an annuity in payment."""
    pricing_rate = exact(spec.pricing_rate)
    bands: list[RateBand] = []
    previous = None
    immediate = _immediate_ages(spec, option)
    varies = option.length.to_age or immediate or spec.specified_protection
    for age in option.issue_ages if varies else option.issue_ages[:1]:
        years = option.length.years_at(age, 0)
        row = LONG_PAY_ROW if age in immediate else row_of(years)
        uplift = uplift_at(spec, option, age, edition.uplift)
        if (row, uplift) == previous:
            continue
        previous = (row, uplift)
        if (rates := edition.published[row]) is None:
            raise InputError(
                option.place,
                f"a {spec.currency} policy with a PPP of {years} (issue age {age}) has no reserve rate",
                "Offer at least 4 years of premiums; only an immediate annuity is excepted.",
            )
        if bands:
            bands[-1] = replace(bands[-1], to_age=age - 1)
        uncapped = rates[bucket] + uplift
        rate = float(min(uncapped, pricing_rate))
        capped = uncapped > pricing_rate
        bands.append(RateBand(age, option.issue_ages[-1], rate, row, float(rates[bucket]), float(uplift), capped))
    payout = None
    if spec.kind in ANNUITY_KINDS:
        payout = float(min(edition.long_pay[bucket], exact(spec.payout_pricing_rate)))
    return ProductRate(bucket, tuple(bands), payout)


def reserves_at(priced: Priced, rates: Mapping[str, ProductRate]) -> Reserves:
    """At the product's own rates, by each option's key. One that is left out is at the pricing rate."""
    cells = priced.cells
    deferred, payout = np.full((2, len(cells)), cells.spec.pricing_rate)
    for index, option in enumerate(cells.spec.options):
        if (rate := rates.get(option.key)) is None:
            continue
        own = cells.option_index == index
        for band in rate.bands:
            deferred[own & (cells.issue_age[:, 0] >= band.from_age)] = band.rate
        payout[own] = deferred[own] if rate.payout is None else rate.payout
    return statutory_reserves(priced, deferred, None if (payout == deferred).all() else payout)
