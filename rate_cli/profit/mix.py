"""A sales mix: the cells that are sold, and how many of each."""

from dataclasses import dataclass
from pathlib import Path

from rate_cli.arrays import Floats
from rate_cli.valuation.cells import Cells


@dataclass(frozen=True)
class Mix:
    """`weights` add up to 1."""

    cells: Cells
    weights: Floats
    path: Path
    notices: tuple[str, ...]
