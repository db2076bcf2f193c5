"""Premiums and values for a set of cells: the rate book."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.filing.rule_checks import check_rules
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.valuation.discounting import running_product
from rate_cli.valuation.nonforfeiture import Nonforfeiture, nonforfeiture
from rate_cli.valuation.pricing import Priced
from rate_cli.valuation.reserves import Reserves

if TYPE_CHECKING:
    from rate_cli.filing.comparison import Comparison

_RADIX = 100_000
COMPARABLE = (
    "net_premium", "gross_premium", "modified_premium", "policy_value", "cash_value", "reserve", "deficiency_reserve",
    "paid_up", "extended_term_years", "extended_term_endowment", "extended_term_refund", "valuation_premium",
)  # fmt: skip
ON_RESERVE_BASIS = ("reserve", "deficiency_reserve", "valuation_premium")


@dataclass(frozen=True, eq=False)
class RateBook:
    """Arrays are (cell, year); `priced.cells.each` says which cell is which. `rate_source` names the table.

    `has_reserve` is false for a cell whose reserve rate is not known. `by_year` then has NaN for its reserves.
    """

    priced: Priced
    reserves: Reserves
    has_reserve: Flags
    options: Nonforfeiture
    rate_source: str
    warnings: tuple[Notice, ...]
    comparison: "Comparison | None" = None

    @property
    def spec(self) -> Spec:
        return self.priced.cells.spec

    @property
    def by_year(self) -> dict[str, Floats]:
        priced = self.priced
        return {
            "net_premium": priced.valuation.net_by_year,
            "gross_premium": priced.gross,
            "modified_premium": priced.valuation.modified,
            "policy_value": priced.policy_value,
            "cash_value": priced.cash_value,
            "reserve": self.where_known(self.reserves.reserve),
            "deficiency_reserve": self.where_known(self.reserves.deficiency),
            "paid_up": self.options.paid_up,
            "extended_term_years": self.options.extended_years,
            "extended_term_endowment": self.options.pure_endowment,
            "extended_term_refund": self.options.refund,
            "valuation_premium": self.where_known(self.reserves.valuation.modified),
            "paid_premium": priced.paid_premium,
        }

    def where_known(self, reserves: Floats) -> Floats:
        """Return figures on the reserve basis, with NaN for each cell whose reserve rate is not known."""
        return reserves if self.has_reserve.all() else np.where(self.has_reserve, reserves, np.nan)

    def commutation(self, row: int) -> dict[str, Floats]:
        """Columns from the issue age, on the pricing decrements, with C paid mid-year."""
        projection = self.priced.projection
        v = 1 / (1 + self.spec.pricing_rate)
        term = int(projection.cells.term[row, 0])
        lives = _RADIX * running_product(1 - projection.exits - self.priced.valuation.basis.lapses)[row, :term]
        deaths = projection.mortality[row, :term]
        d = lives * v ** projection.cells.age[row, :term]
        c = d * deaths * v**0.5
        return {"q": deaths, "l": lives, "D": d, "N": d[::-1].cumsum()[::-1], "C": c, "M": c[::-1].cumsum()[::-1]}


def make_rate_book(
    priced: Priced, reserves: Reserves, has_reserve: Flags, rate_source: str, warnings: list[Notice]
) -> RateBook:
    options = nonforfeiture(priced)
    broken = [check.warning for check in check_rules(priced) if check.failed]
    found = [*warnings, *pricing_warnings(priced, reserves, has_reserve), *broken, *options.warnings]
    return RateBook(priced, reserves, has_reserve, options, rate_source, tuple(dict.fromkeys(found)))


def pricing_warnings(priced: Priced, reserves: Reserves, has_reserve: Flags | bool = True) -> list[Notice]:
    noise = 1e-9 * priced.cells.sum_assured
    warnings = list(priced.notices)
    if (low := has_reserve & priced.projection.may_lapse & (reserves.reserve < priced.cash_value - noise)).any():
        warnings.append(Notice("reserve_below_cash_value", **_cells_found(priced, low)))
    if (negative := np.any([each.allowance < -noise for each in priced.valuation.each], axis=0)).any():
        warnings.append(Notice("allowance_negative", **_cells_found(priced, negative)))
    return warnings + premium_warnings(priced)


def premium_warnings(priced: Priced, when: str = "") -> list[Notice]:
    net = priced.valuation.net_by_year - 1e-9 * priced.cells.sum_assured
    warnings = []
    if (low := priced.gross < net).any():
        warnings.append(Notice("gross_below_net", when=when, **_cells_found(priced, low)))
    if (discounted := (priced.paid_premium < net) & ~low).any():
        warnings.append(Notice("paid_below_net", when=when, **_cells_found(priced, discounted)))
    return warnings


def _cells_found(priced: Priced, where: Flags) -> dict[str, object]:
    """Return the facts of a warning that holds in some cells."""
    cells, count = priced.cells, int(np.count_nonzero(where.any(axis=1)))
    return {"product": cells.spec.name, "count": count, "cells": len(cells), "first": cells.describe_first(where)}
