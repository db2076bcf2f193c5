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
_FINDINGS = {
    "reserve_below_cash_value": "the reserve is below the cash value",
    "allowance_negative": "the first-year allowance is negative, and is kept so",
    "gross_below_net": "the gross premium is below the net premium",
    "paid_below_net": "the discount takes the premium paid below the net premium",
}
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
    found = [*warnings, *pricing_warnings(priced, reserves), *broken, *options.warnings]
    return RateBook(priced, reserves, has_reserve, options, rate_source, tuple(dict.fromkeys(found)))


def pricing_warnings(priced: Priced, reserves: Reserves) -> list[Notice]:
    noise = 1e-9 * priced.cells.sum_assured
    checks = {
        "reserve_below_cash_value": priced.projection.may_lapse & (reserves.reserve < priced.cash_value - noise),
        "allowance_negative": np.any([each.allowance < -noise for each in priced.valuation.each], axis=0),
    }
    return priced.notices + _found(priced, checks, "") + premium_warnings(priced)


def premium_warnings(priced: Priced, when: str = "") -> list[Notice]:
    net = priced.valuation.net_by_year - 1e-9 * priced.cells.sum_assured
    checks = {
        "gross_below_net": priced.gross < net,
        "paid_below_net": (priced.paid_premium < net) & (priced.gross >= net),
    }
    return _found(priced, checks, when)


def _found(priced: Priced, checks: dict[str, Flags], when: str) -> list[Notice]:
    cells = priced.cells
    return [
        Notice(
            kind,
            "{product}: {finding}, in {count} of {cells} cells; first for {first}.",
            product=cells.spec.name,
            finding=when + _FINDINGS[kind],
            count=int(np.count_nonzero(where.any(axis=1))),
            cells=len(cells),
            first=cells.describe_first(where),
        )
        for kind, where in checks.items()
        if where.any()
    ]
