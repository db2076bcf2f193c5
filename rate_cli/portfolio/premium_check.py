"""The file's premiums beside the spec's. They show whether the sums assured, their unit and the spec are right."""

from dataclasses import dataclass
from math import log10

import numpy as np

from rate_cli.arrays import Flags, Ints
from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.portfolio.lookup import PolicyBlock
from rate_cli.portfolio.policies import is_given
from rate_cli.reading.options import AMOUNT_UNITS, NONE
from rate_cli.reading.tables.further_columns import FurtherColumns

# Wide enough for the usual monthly factor, 12 x 0.088, and for discounts.
TOLERANCE = 0.06
MOST_RATIO = 2


@dataclass
class _Tally:
    """One product's counts of rows. `example` is a row that differs: its line, its premium and the spec's."""

    compared: int = 0
    differing: int = 0
    far_above: int = 0
    far_below: int = 0
    example: tuple[int, float, float] = (0, 0.0, 0.0)

    def add(self, other: "_Tally") -> None:
        self.example = self.example if self.differing else other.example
        self.compared += other.compared
        self.differing += other.differing
        self.far_above += other.far_above
        self.far_below += other.far_below

    @property
    def shown(self) -> str:
        return "line {} has {:,.0f} for {:,.0f}".format(*self.example)


class PremiumCheck:
    """A few rows that differ only warn. A product is refused where its median ratio is over 2 or under a half."""

    def __init__(self) -> None:
        self._products: dict[str, _Tally] = {}

    def update(self, other: "PremiumCheck") -> None:
        for name, tally in other._products.items():
            self._products.setdefault(name, _Tally()).add(tally)

    def add(self, block: PolicyBlock, year: Ints, among: Flags) -> None:
        """Compare with the premium of year 1 and of `year`, before and after a discount. An extract may hold any."""
        priced, stated = block.priced, block.policies.annual_premium
        if not is_given(stated):
            return
        tables = [priced.paid_premium, priced.gross] if block.spec.discounts else [priced.gross]
        width = priced.cells.t.size
        first, now = block.unit * width, block.unit * width + np.minimum(year, width) - 1
        known = [table.take(index) * block.scale for table in tables for index in (first, now)]
        among = among & (stated > 0)
        differs = np.logical_and.reduce([among, *(np.abs(stated - own) > TOLERANCE * own + 0.5 for own in known)])
        tally = _Tally(int(np.count_nonzero(among)), int(np.count_nonzero(differs)))
        if tally.differing:
            above = np.logical_and.reduce([differs, *(stated > MOST_RATIO * own for own in known)])
            # No extract gives a premium for a year in which none is due.
            below = np.logical_and.reduce([differs, *((MOST_RATIO * stated < own) | (own == 0) for own in known)])
            tally.far_above, tally.far_below = int(np.count_nonzero(above)), int(np.count_nonzero(below & ~above))
            far = max(above, below, key=np.count_nonzero)
            row = np.argmax(far if 2 * np.count_nonzero(far) > tally.compared else differs)
            tally.example = (int(block.policies.lines[row]), float(stated[row]), float(known[0][row]))
        self._products.setdefault(block.spec.name, _Tally()).add(tally)

    def refuse_contradiction(self, further: FurtherColumns) -> None:
        for name, tally in self._products.items():
            for count, size in ((tally.far_above, "over twice"), (tally.far_below, "under half")):
                if 2 * count > tally.compared:
                    cause = (
                        f"annual_premium is {size} the spec's premium for the sum_assured in {count:,} of"
                        f" {tally.compared:,} policies of {name} ({tally.shown})"
                    )
                    raise InputError(further.file, cause, _advice(further, *tally.example[1:]))

    @property
    def warnings(self) -> list[Notice]:
        found = sorted(((n, t) for n, t in self._products.items() if t.differing), key=lambda each: -each[1].differing)
        if not found:
            return []
        products = first_few((f"{name} ({tally.differing:,}; {tally.shown})" for name, tally in found), 3)
        lines = first_few(
            (f"{name} ({tally.differing:,}; first on line {tally.example[0]})" for name, tally in found), 3
        )
        count = sum(tally.differing for _, tally in found)
        return [Notice("premium_differs", count=count, tolerance=TOLERANCE, products=products, lines=lines)]


def _advice(further: FurtherColumns, stated: float, computed: float) -> str:
    """Return the ways on. A unit comes first, where one would explain the ratio."""
    power = log10(stated / computed) if computed > 0 else 0
    column = "sum_assured" if power > 0 else "annual_premium"
    units = (unit for unit, size in AMOUNT_UNITS.items() if size > 1 and abs(abs(power) - log10(size)) < log10(2))
    advice = [
        f"If {column} is in {unit.replace('_', ' ')}, give {further.options.how_to_set('units', f'{column}={unit}')}."
        for unit in units
    ]
    unread = further.option("annual_premium", NONE)
    advice.append(f"Check the spec, and that the premium is for a year. If the file's are wrong, go on with {unread}.")
    return " ".join(advice)
