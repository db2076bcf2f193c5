"""How gains become dividends."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.errors import InputError, quoted, suggest
from rate_cli.surplus.sources import SOURCES, Surplus
from rate_cli.units import Rate, parse_number, parse_ratio

_EXPENSE_BASES = ("sum_assured", "premium", "maintenance")
INTEREST, EXPENSE = map(SOURCES.index, ("interest", "expense"))


@dataclass(frozen=True)
class DividendRules:
    """`shares` follows SOURCES. `cap` is the most that one policy gets as an expense dividend."""

    shares: Floats
    base: str
    cap: float | None
    offset: bool

    @classmethod
    def parse(cls, share: Rate | Mapping[str, Rate], base: str, cap: Rate | None, offset: bool) -> "DividendRules":
        """`share` is one rate for all sources, or a mapping by source with "" for the rest."""
        given = share if isinstance(share, Mapping) else {"": share}
        if not given:
            raise InputError("--share", "the payout share is not stated", "Give it like --share 70%.")
        for name in given.keys() - {"", *SOURCES}:
            raise InputError("--share", f"{quoted(name)} is not a source", suggest(name, SOURCES))
        if base not in _EXPENSE_BASES:
            raise InputError("--base", f"{quoted(base)} is unknown", suggest(base, _EXPENSE_BASES))
        limit = None if cap is None else parse_number(cap, "--expense-cap")
        if limit is not None and (limit < 0 or str(cap).endswith("%")):
            raise InputError("--expense-cap", f"{cap} is not an amount", "Give the most for one policy, like 500.")
        shares = [parse_ratio(given.get(source, given.get("", 0)), "--share") for source in SOURCES]
        return cls(np.array(shares), base, limit, offset)

    def pools(self, gains: Floats) -> Floats:
        """What each source pays out, along the first axis. With `offset`, losses shrink all in proportion."""
        shared = gains * self.shares.reshape(-1, *[1] * (gains.ndim - 1))
        positive = np.maximum(shared, 0)
        if not self.offset:
            return positive
        total = positive.sum(axis=0)
        reduced: Floats = positive * np.maximum(shared.sum(axis=0), 0) / np.where(total > 0, total, 1)
        return reduced

    def scale(self, surplus: Surplus) -> Floats:
        """Each cell's own dividend by year, for the spec's sum assured."""
        gains = np.stack([surplus.columns[source] for source in SOURCES])
        pools = self.pools(shareable(gains, **withheld_from(surplus)))
        pools[EXPENSE] = np.minimum(pools[EXPENSE], np.inf if self.cap is None else self.cap)
        dividends: Floats = pools.sum(axis=0)
        return dividends


def unspent_share(allowance: Floats, expense_gain: Floats) -> Floats:
    """The share of the allowance that shows as gain in the first year. It is withheld, and later released."""
    return np.clip(expense_gain / np.where(allowance > 0, allowance, np.inf), 0, 1)


def withheld_from(surplus: Surplus) -> dict[str, Floats]:
    allowance = surplus.withheld["allowance"]
    share = unspent_share(allowance[:, :1], surplus.columns["expense"][:, :1])
    return surplus.withheld | {"allowance": allowance * share + 0.0}


def shareable(gains: Floats, allowance: Floats, own_bonus: Floats) -> Floats:
    """Gains by source, along the first axis, less what is not there to be shared.

    The bonus comes out of the interest gain, and what that cannot meet out of the other gains in proportion.
    """
    left = gains.copy()
    left[EXPENSE] -= allowance
    from_interest = np.clip(left[INTEREST], 0, own_bonus)
    left[INTEREST] -= from_interest
    positive = np.maximum(left, 0)
    total = positive.sum(axis=0)
    rest: Floats = left - positive * np.minimum(own_bonus - from_interest, total) / np.where(total > 0, total, 1)
    return rest


def round_to_total(amounts: Floats, total: int, tie_order: Ints) -> Ints:
    """Whole units that add up to `total`: all are rounded down, and the largest remainders get the rest."""
    units = np.floor(amounts).astype(np.int64)
    ranked = np.lexsort((tie_order, units - amounts))
    units[ranked[: total - int(units.sum())]] += 1
    return units
