"""Tables that a new product's filing must show: point 86's premiums, and point 3's disclosure ratios."""

from dataclasses import dataclass, replace

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.filing.illustration import Showing, make_illustration
from rate_cli.products.formulas import parse_formula
from rate_cli.products.spec import Spec
from rate_cli.valuation.cells import make_cells
from rate_cli.valuation.premium_search import find_multiples, repriced
from rate_cli.valuation.pricing import Priced, price

DISCLOSED_YEARS = (1, 2, 3, 4, 5, 10, 15, 20)


@dataclass(frozen=True)
class WithoutLapses:
    """The first premiums by cell, and the cash value after the last, which are NaN where the cell has no price."""

    net: Floats
    gross: Floats
    cash_value: Floats


def prices_health_with_lapses(spec: Spec) -> bool:
    return any(part.kind == "health" and part.lapse_in_pricing for part in spec.parts)


def without_lapses(filed: Priced) -> WithoutLapses:
    """The same benefits and loading, priced with no lapses, and with the policy value paid on surrender."""
    spec = filed.cells.spec
    parts = tuple(
        replace(part, lapse_in_pricing=False, cash_value=parse_formula("policy_value", part.place))
        if part.lapse_in_pricing
        else part
        for part in spec.parts
    )
    other = replace(spec, parts=parts)
    net_shares = filed.valuation.net[:, 0] / filed.gross[:, 0]
    figures = np.full((3, len(filed.cells)), np.nan)
    # One at a time, since a benefit that refunds premiums may have no price at some ages.
    for row, cell in enumerate(filed.cells.each):
        try:
            priced = price(make_cells(other, [cell]))
            if any(part.premium.gross for part in parts):
                priced = _at_loading(priced, float(net_shares[row]))
        except InputError:
            continue
        last_premium = int(priced.cells.ppp[0, 0]) - 1
        figures[:, row] = priced.valuation.net[0, 0], priced.gross[0, 0], priced.cash_value[0, last_premium]
    return WithoutLapses(*figures)


def _at_loading(priced: Priced, net_share: float) -> Priced:
    """A premium that the spec gives would not move, so it is solved for at the loading that it implies."""

    def gap(trial: Priced) -> Floats:
        return (trial.gross[:, 0] * net_share - trial.valuation.net[:, 0]) / priced.gross[:, 0]

    multiples = find_multiples(priced, gap)
    if np.isnan(multiples).any():
        raise InputError(str(priced.cells.spec.path), "no premium has this loading", "Lower the refund of premiums.")
    return repriced(priced, multiples)


def has_disclosure(spec: Spec) -> bool:
    return any(part.kind in ("life", "universal_life") for part in spec.parts) and not spec.renews_to


def disclosure_ratios(priced: Priced, deposit_rate: float) -> Floats:
    """By (cell, year), and NaN after the term."""
    ratios = make_illustration(priced, Showing(deposit_rate)).by_year["disclosure_ratio"]
    return np.where(priced.cells.live, ratios, np.nan)
