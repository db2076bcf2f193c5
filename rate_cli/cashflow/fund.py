"""The policy years of a fund: its policies and its assets, joined by the book yield and the spec's formulas."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.cashflow.assets import Assets
from rate_cli.cashflow.policies import Policies, Sold
from rate_cli.cashflow.scenarios import HORIZON, Paths
from rate_cli.errors import InputError
from rate_cli.products.clauses import CashFlowTerms, tenor_named
from rate_cli.products.schedules import Schedule

Year = dict[str, Floats]
"""A year's figures by name. Each one's last axis is the scenarios'."""


def horizon_of(sold: Sold) -> int:
    return min(HORIZON, int(sold.cells.term.max()))


class Fund:
    """It starts empty. With `detailed`, a year also has what is needed only to follow it by hand."""

    def __init__(self, sold: Sold, terms: CashFlowTerms, paths: Paths, *, detailed: bool = False) -> None:
        self._sold, self._terms, self._paths, self._detailed = sold, terms, paths, detailed
        self._spec = sold.cells.spec
        self.policies, self.assets = Policies(sold, len(paths)), Assets(terms.assets, paths, horizon_of(sold))
        self._cash = np.zeros(len(paths))
        self._last_rate = np.full(len(paths), sold.weights @ sold.fixed_rate[:, 0])

    def years(self) -> Iterator[Year]:
        return map(self._year, range(horizon_of(self._sold)))

    def _year(self, year: int) -> Year:
        policies, assets, terms, at = self.policies, self.assets, self._terms, np.s_[:, year, None]
        found = {"in_force": policies.in_force.sum(axis=0), "cash_brought": self._cash}
        opening = policies.open_year(year)
        dealing = assets.deal(self._cash + opening.premiums - opening.expenses - opening.annuities, year)
        book_yield = assets.book_yield(year)
        names: dict[str, Any] = {"t": year + 1.0, "pricing_rate": self._spec.pricing_rate}
        names |= {"book_yield": book_yield, "last_declared_rate": self._last_rate}

        rate = self._sold.fixed_rate[at]
        if terms.declared_rate:
            rate = self._evaluate(terms.declared_rate, names, year, low=-0.5, high=0.5)
        multiple: Floats | float = 1.0
        if terms.dividend_multiple:
            multiple = self._evaluate(terms.dividend_multiple, names, year, low=0, high=20)
        own = policies.declare(rate, multiple)
        may_lapse, lapse = self._sold.years.projection.may_lapse[at], own["base_lapse"]
        if terms.lapse:
            # With no formula, each cell keeps its own declared rate.
            last = (
                {} if terms.declared_rate else {"last_declared_rate": self._sold.fixed_rate[:, max(year - 1, 0), None]}
            )
            lapse = np.clip(self._evaluate(terms.lapse, own | names | last, year, needed=may_lapse), 0, 1)
        self._last_rate = rate if terms.declared_rate else self._mean(rate, self._sold.cells.live[at])
        found |= {"book_yield": book_yield, "declared_rate": self._last_rate, "lapse": self._mean(lapse, may_lapse)}
        found["dividend_multiple"] = multiple + np.zeros_like(book_yield)
        returns = {
            row: self._return(row, self._evaluate(each.returns, names, year, low=-1, curve=each.curve), year)
            for row, each in enumerate(terms.assets)
            if each.returns
        }
        rates = returns | {row: bonds.coupon[year] for row, bonds in assets.bonds.items()}
        found["class_rates"] = np.array([rates[row] for row in sorted(rates)])
        if self._detailed:
            found["lapse_by_cell"] = lapse + np.zeros_like(policies.in_force)
            found |= {name: self._mean(own[name], may_lapse) for name in ("base_lapse", "surrender_charge")}
            found |= dict(zip(("benefits", "claim_expenses"), policies.without_interest(book_yield), strict=True))

        closing = policies.close_year(book_yield, lapse)
        coupons, redemptions = assets.close_year(year + 1, returns)
        claims = closing.benefits + closing.claim_expenses
        self._cash = coupons + redemptions - claims - closing.surrenders
        surplus = self._cash + assets.values.sum(axis=0) - closing.reserve
        if self._detailed:
            found["interest_on_claims"] = claims - found["benefits"] - found["claim_expenses"]
        face, at_market = assets.face, assets.bonds_at_market
        return (found | opening._asdict() | dealing._asdict()) | {
            "coupons": coupons,
            "redemptions": redemptions,
            "surrenders": closing.surrenders,
            "cash": self._cash,
            "class_values": assets.values.copy(),
            "bonds_at_face": face,
            "bonds_at_market": at_market,
            "other_assets": assets.values.sum(axis=0) - at_market,
            "reserve": closing.reserve,
            "surplus": surplus,
            "surplus_at_face": surplus + face - at_market,
        }

    def _return(self, row: int, mean: Floats, year: int) -> Floats:
        """Return what a class earns after its random shock, if it has one, and after the cost of any hedge."""
        shocks = self._paths.shocks.get(row)
        earned = mean if shocks is None else (1 + mean) * shocks[year] - 1
        return np.maximum(earned - (self._terms.assets[row].hedge_cost or 0), -1)

    def _mean(self, values: Floats, among: Flags) -> Floats:
        """Over the policies in force. Where all have left, the cells count as they were sold."""
        weights, policies = self._sold.weights[:, None] * among, self.policies
        if not among.any():
            return np.full(len(self._paths), np.nan)
        count = policies.total(among.astype(np.float64))
        if count.all():
            return policies.total(values * among) / count
        as_sold = (weights * values).sum(axis=0) / (weights.sum() or np.nan)
        return np.where(count > 0, policies.total(values * among) / np.where(count > 0, count, 1), as_sold)

    def _evaluate(
        self,
        schedule: Schedule,
        names: dict[str, Any],
        year: int,
        *,
        low: float = -np.inf,
        high: float = np.inf,
        needed: Flags | bool = True,
        curve: str = "",
    ) -> Floats:
        # The spec's own definitions come before these names.
        scope = {name: value for name, value in names.items() if name not in dict(schedule.uses)}
        for name in schedule.names - names.keys():
            market = self._paths.markets[curve or self._spec.currency]
            tenor = tenor_named(name)
            scope[name] = market.yields_at(year, [tenor])[0] if tenor else market.series[name][year + 1]
        values: Floats = np.where(needed, schedule.evaluate(scope), 0.0) + np.zeros(len(self._paths))
        if not (usable := np.isfinite(values) & (values >= low) & (values <= high)).all():
            first = tuple(np.argwhere(~usable)[0])
            where = f"in policy year {year + 1} of scenario {self._paths.names[first[-1]]}"
            if not np.isfinite(values[first]):
                fix = "Look for a division by zero, or for bands or a file that leave out this year."
                raise InputError(schedule.place, f"it has no value {where}", fix)
            fix = "Write rates like 0.7% or 0.007. If the scenario itself goes so far, bound it with min() and max()."
            raise InputError(schedule.place, f"it is {values[first]:.0%} {where}", fix)
        return values
