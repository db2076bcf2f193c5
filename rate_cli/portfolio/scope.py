"""Which products of an issue year are reviewed: the five largest with 3% or more, at their main PPP.

This is point 6(2), which the CNY text numbers 7(2).
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from rate_cli.experience.deviation import FIRST_REVIEWED_YEAR, RATE_DIGITS
from rate_cli.filing.exemptions import review_exemption
from rate_cli.products.clauses import option_key
from rate_cli.products.spec import Spec

MAIN_PRODUCTS = 5  # Point 6(2): 前 5 大主力保險商品.
SMALLEST_SHARE = 0.03  # Point 6(2), of first-year premium (初年度保費).


class CohortKey(NamedTuple):
    product: str
    issue_year: int
    ppp: str | None
    term: str | None

    def __str__(self) -> str:
        return f"{self.product}, issued {self.issue_year}, PPP {option_key(self.ppp, self.term)}"

    @property
    def order(self) -> tuple[str, int, str, str]:
        return self.product, self.issue_year, (self.term or "").zfill(6), (self.ppp or "").zfill(6)


@dataclass(frozen=True)
class Scope:
    """`share` is the whole product's share of the year's first-year premium."""

    reviewed: bool
    share: float | None


def review_scope(premiums: dict[CohortKey, float], specs: dict[str, Spec]) -> dict[CohortKey, Scope]:
    """Point 6(2): 檢視對象.

    A tie for fifth place, or for the main PPP, brings in all that are tied.
    """
    years: dict[int, dict[str, dict[CohortKey, float]]] = defaultdict(lambda: defaultdict(dict))
    for key, premium in premiums.items():
        # One-year products count neither as candidates nor in the year's total.
        if key.product not in specs or (key.term or specs[key.product].term.label) != "1":
            years[key.issue_year][key.product][key] = premium
    scope = dict.fromkeys(premiums, Scope(False, None))
    for year, products in years.items():
        total = sum(sum(options.values()) for options in products.values()) or 1.0
        shares = {name: sum(options.values()) / total for name, options in products.items()}
        eligible = {
            name: round(share, RATE_DIGITS)
            for name, share in shares.items()
            # The share is tested first, since a product may have to be priced to tell whether it is exempt.
            if year >= FIRST_REVIEWED_YEAR and round(share, RATE_DIGITS) >= SMALLEST_SHARE
            if not (name in specs and review_exemption(specs[name]))
        }
        bar = max(SMALLEST_SHARE, min(sorted(eligible.values())[-MAIN_PRODUCTS:], default=0))
        for name, options in products.items():
            by_ppp = {key.ppp: sum(p for other, p in options.items() if other.ppp == key.ppp) for key in options}
            for key in options:
                main = round((max(by_ppp.values()) - by_ppp[key.ppp]) / total, RATE_DIGITS) == 0
                scope[key] = Scope(main and eligible.get(name, 0) >= bar, shares[name])
    return scope
