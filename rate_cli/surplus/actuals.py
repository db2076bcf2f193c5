"""Actual experience by policy year. Whatever is not given is as priced."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.notices import Notice
from rate_cli.products.clauses import EXPENSE_GROUPS
from rate_cli.units import MAX_AGE

RATIOS = ("mortality_ratio", "morbidity_ratio", "expense_ratio")
ITEMS = ("earned_rate", *RATIOS, "lapse", *EXPENSE_GROUPS)
EXPENSE_TIMINGS = ("start", "compound", "simple")


@dataclass(frozen=True)
class Actuals:
    """Each item by policy year, with NaN for "as priced". `expense_timing` is that of maintenance.

    `multiples` scale an item, whether it is given or as priced.
    """

    items: dict[str, Floats]
    expense_timing: str
    notices: tuple[Notice, ...]
    file: Path | None = None
    multiples: Mapping[str, float] = field(default_factory=dict)

    def states(self, item: str) -> bool:
        """Return whether the item is given for any year."""
        return not np.isnan(self.items[item]).all()

    def covers(self, item: str, years: int) -> bool:
        """Return whether the item is given for each of the first years."""
        return not np.isnan(self.items[item][:years]).any()

    def by_year(self, item: str, priced: Floats | float, years: int) -> Floats:
        given = self.items[item][None, :years]
        return np.where(np.isnan(given), priced, given) * self.multiples.get(item, 1)


def as_priced() -> Actuals:
    return Actuals({item: np.full(MAX_AGE + 1, np.nan) for item in ITEMS}, "start", ())
