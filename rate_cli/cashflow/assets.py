"""A fund's holdings on many scenarios: bonds by the year of purchase, other classes, and a loan."""

from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats, added
from rate_cli.cashflow.scenarios import Market, Paths
from rate_cli.products.clauses import AssetClass


def bond_value(coupon: Floats, years: Floats, rate: Floats) -> Floats:
    """Of a face of 1 with yearly coupons, just after one is paid."""
    discount = -np.expm1(-years * np.log1p(rate))
    annuity = np.divide(discount, rate, out=years + np.zeros_like(discount), where=rate != 0)
    value: Floats = 1 + (coupon - rate) * annuity
    return value


class Dealing(NamedTuple):
    """What is done with a year's opening cash. `loss_on_sale` is the face of the bonds sold, less their price."""

    invested: Floats
    share_sold: Floats
    sold: Floats
    loss_on_sale: Floats
    borrowed: Floats


class Bonds:
    """One class. `face` and `coupon` are by (year of purchase, scenario), and a redeemed bond has no face."""

    def __init__(self, terms: AssetClass, market: Market, shape: tuple[int, int]) -> None:
        self.terms, self.market = terms, market
        self.face, self.coupon = np.zeros((2, *shape))

    def rates(self, time: int, years: Floats | list[float]) -> Floats:
        return self.market.yields_at(time, years) + self.terms.net_spread

    def held(self, time: int) -> tuple[slice, Floats]:
        """The purchases that outlast this time, and the years that each has left."""
        first = max(time - self.terms.term + 1, 0)
        return slice(first, time), np.arange(first, time, dtype=np.float64) + self.terms.term - time

    def values(self, time: int) -> Floats:
        bought, years = self.held(time)
        return self.face[bought] * bond_value(self.coupon[bought], years[:, None], self.rates(time, years))


class Assets:
    """`values` are each class's at market, by (class, scenario), as of the last year's end or the last dealing."""

    def __init__(self, classes: tuple[AssetClass, ...], paths: Paths, horizon: int) -> None:
        self.shares = np.array([each.share for each in classes])[:, None]
        self.bonds = {
            row: Bonds(each, paths.markets[each.curve], (horizon, len(paths)))
            for row, each in enumerate(classes)
            if each.term
        }
        self._first = next(iter(self.bonds.values()))
        self.values = np.zeros((len(classes), len(paths)))
        self.loan, self.loan_rate = np.zeros((2, len(paths)))

    @property
    def face(self) -> Floats:
        return added(bonds.face.sum(axis=0) for bonds in self.bonds.values())

    @property
    def bonds_at_market(self) -> Floats:
        return added(self.values[row] for row in self.bonds)

    @property
    def _coupons(self) -> Floats:
        return added((bonds.face * bonds.coupon).sum(axis=0) for bonds in self.bonds.values())

    def deal(self, cash: Floats, time: int) -> Dealing:
        """Invest the cash, or raise it: first by selling the same share of everything, and then by a loan."""
        invested, short, worth = np.maximum(cash, 0), np.maximum(-cash, 0), self.values.sum(axis=0)
        sold = np.minimum(short, worth)
        share = np.divide(sold, worth, out=np.zeros_like(sold), where=worth > 0)
        loss = share * (self.face - self.bonds_at_market)
        self.values = self.values * (1 - share) + self.shares * invested
        for bonds in self.bonds.values():
            bonds.face *= 1 - share
            bonds.face[time] = bonds.terms.share * invested
            bonds.coupon[time] = bonds.rates(time, [bonds.terms.term])[0]
        self.loan, self.loan_rate = short - sold, self._first.rates(time, [1])[0]
        return Dealing(invested, share, sold, loss, self.loan)

    def book_yield(self, time: int) -> Floats:
        face = self.face
        mean = np.divide(self._coupons, face, out=self._first.coupon[time].copy(), where=face > 0)
        return np.where(self.loan > 0, self.loan_rate, mean)

    def close_year(self, time: int, returns: dict[int, Floats]) -> tuple[Floats, Floats]:
        """Coupons and redemptions at the year's end, which is `time`. Those of a loan are negative."""
        coupons, redeemed = self._coupons - self.loan * self.loan_rate, -self.loan
        for row, bonds in self.bonds.items():
            if time >= bonds.terms.term:
                redeemed = redeemed + bonds.face[time - bonds.terms.term]
                bonds.face[time - bonds.terms.term] = 0
            self.values[row] = bonds.values(time).sum(axis=0)
        for row, rate in returns.items():
            self.values[row] *= 1 + rate
        return coupons, redeemed
