"""Reading a spot curve from a file, or from one rate."""

import re
from pathlib import Path

import numpy as np

from rate_cli.errors import InputError, quoted
from rate_cli.profit.curve import Curve
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.numbers import interest_unit
from rate_cli.reading.tables.table import InputTable
from rate_cli.units import Rate, parse_rate, plain, try_number

_TENOR = re.compile(r"(\d+(?:\.\d+)?) ?(?:(m|mo|months?|個?月期?)|y|yrs?|years?|年期?)?", re.IGNORECASE)
_LONGEST_TENOR = 200


def read_curve(source: Rate | Path, options: ReadOptions) -> Curve:
    """One rate, or a file of spot rates by tenor."""
    if not isinstance(source, Path) and try_number(plain(str(source))) is not None:
        return Curve(np.ones(1), np.array([parse_rate(source, "--curve")]))
    path = Path(str(source))
    table = InputTable.read(path, ("tenor", "spot_rate"), (), options)
    points: dict[float, float] = {}
    rows = zip(table.parsed("tenor", _tenor), table.numbers("spot_rate", interest_unit), strict=True)
    for row, (tenor, rate) in enumerate(rows):
        if rate is None:
            raise InputError(table.place(row, "spot_rate"), "the rate is missing", "Fill it in, or remove the row.")
        if tenor in points:
            raise InputError(
                table.place(row), f"the tenor of {tenor:g} years is repeated", "Keep one curve, with one row for each."
            )
        points[tenor] = parse_rate(f"{rate * 100:.12f}%", table.place(row, "spot_rate"))
    points.pop(0, None)  # Nothing is discounted over no time.
    if not points:
        raise InputError(str(path), "it has no rate for a tenor above zero", "Add rows like 10,2.1%.")
    tenors, rates = np.array(sorted(points.items())).T
    return Curve(tenors, rates, path, (*table.notices, *table.unused_figures()))


def _tenor(cell: str, place: str) -> float:
    match = _TENOR.fullmatch(plain(cell))
    if match is None or (years := float(match[1]) / (12 if match[2] else 1)) > _LONGEST_TENOR:
        raise InputError(place, f"{quoted(cell)} is not a tenor", "Write years like 10 or 10Y, or months like 6M.")
    return years
