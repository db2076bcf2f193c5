"""Reading a spot curve from a file, or from one rate."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise
from pathlib import Path

import numpy as np

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.profit.curve import Curve
from rate_cli.profit.curve_conversion import from_continuous, from_par
from rate_cli.reading.market.curves import read_curve_table, tenor_in_years, tenor_parts
from rate_cli.reading.market.publishers import (
    OTHER_MEASURES,
    compounds_continuously,
    holds_par_yields,
    pays_half_yearly,
    publishers_currencies,
)
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.quantities import INTEREST, Quantity, interest_unit
from rate_cli.reading.tables.table import InputTable
from rate_cli.reading.tables.vocabulary import currencies_in
from rate_cli.run_files import pinned
from rate_cli.units import Rate, parse_rate, percent, plain, try_number

_LONGEST_TENOR = 200
_FAR_FROM_ZERO = 0.0025
_SPOT_RATE = replace(INTEREST, unlike=OTHER_MEASURES, like=r"即期|零息|spot|zero")
_NO_RATE = re.compile(
    r"spread|premium|change|volatil|coupon(?<!zero.coupon)|price|shock|貼水|溢酬|利差|變動|漲跌|波動|票面|價格"
)

_CONVERTED = {
    "continuous": "Its continuously compounded rates are converted to yearly ones.",
    "par": "Its par yields are converted to spot rates, with one coupon a year.",
    "half_yearly_par": "Its par yields are converted to spot rates, with two coupons a year.",
}


def read_curve(source: Rate | Path, currency: str, day: date | None, options: ReadOptions) -> Curve:
    """One rate, or a file's curve for the product's currency. `day` picks one of a file's dates."""
    if not isinstance(source, Path) and try_number(plain(str(source))) is not None:
        if day:
            raise InputError("--curve-date", "one rate has no dates", "Leave it out, or give --curve FILE.")
        return Curve(np.ones(1), np.array([parse_rate(source, "--curve")]))
    path = Path(str(source))
    found = read_curve_table(path, currency, day, options)
    table = InputTable(found.grid, {"tenor": Quantity("tenor"), "spot_rate": _SPOT_RATE}, (), options, found.header)
    title = table.title("spot_rate")
    if (
        _NO_RATE.search(title.casefold())
        and not re.search(_SPOT_RATE.like, title.casefold())
        and not options.columns.get("spot_rate")
    ):
        fix = f"Give spot rates. If these are, say so with {options.how_to_set('column', f'spot_rate={title}')}."
        raise InputError(str(path), f"{quoted(title)} does not look like a spot rate", fix)
    _refuse_other_currency(path, found.said, title, currency)
    tenors = _tenors(table)
    table.quantities["spot_rate"] = replace(_SPOT_RATE, rule=lambda bare: _rate_unit(bare, tenors))
    rows: dict[float, int] = {}
    rates = table.numbers("spot_rate")
    for row, tenor in enumerate(tenors):
        if rates[row] is None:
            raise InputError(table.place(row, "spot_rate"), "the rate is missing", "Fill it in, or remove the row.")
        if rows.setdefault(tenor, row) != row:
            cause = f"the tenor of {tenor:g} years is repeated"
            raise InputError(table.place(row), cause, "Keep one curve, with one row for each.")
    remarks = [*found.remarks, *(["The tenor of zero discounts nothing."] if rows.pop(0, None) is not None else [])]
    if not rows:
        raise InputError(str(path), "it has no rate for a tenor above zero", "Add rows like 10,2.1%.")
    ordered = [rows[tenor] for tenor in sorted(rows)]
    spots = [parse_rate(f"{(rates[row] or 0) * 100:.12f}%", table.place(row, "spot_rate")) for row in ordered]
    if not options.units.keys() & {"spot_rate"}:
        _refuse_empty_zeros(table, ordered, spots)
    curve = _as_spot_rates(Curve(np.array(sorted(rows)), np.array(spots), pinned(path)), table, found.said)
    remarks += [_CONVERTED[curve.converted_from]] if curve.converted_from else []
    tail = f"After {curve.tenors[-1]:g} years, the forward rate is {percent(curve.last_forward)}."
    return replace(curve, notices=table.finish(*remarks, tail, subject={"currency": [currency]}))


def _tenors(table: InputTable) -> list[float]:
    """In years."""

    def parse(cell: str, place: str) -> list[tuple[float, str | None]]:
        if (parts := tenor_parts(cell)) is None:
            raise InputError(place, f"{quoted(cell)} is not a tenor", "Write years like 10 or 10Y, or months like 6M.")
        return parts

    cells, judge = table.parsed("tenor", parse), table.judge("tenor")
    stated = judge.period()
    bare = sorted({size for parts in cells for size, period in parts if period is None and size})
    if stated is None and bare and not could_be_years(bare):
        raise judge.unclear(f"{first_few(f'{size:g}' for size in bare)} do not look like years")
    tenors = [tenor_in_years(parts, stated) for parts in cells]
    if (longest := max(tenors)) > _LONGEST_TENOR:
        place = table.place(tenors.index(longest), "tenor")
        raise InputError(place, f"{longest:g} years is not a tenor", "Correct it, or its unit.")
    unit = f"in {stated}s, " if bare and stated not in (None, "year") else ""
    table.taken["tenor"] = f"{unit}{min(tenors):.4g} to {longest:.4g} years"
    return tenors


def could_be_years(sizes: Sequence[float]) -> bool:
    """Months go like 1, 3, 6, 12, 24, and days like 7, 14, 30, 90."""
    if len(sizes) == 1:
        return sizes[0] <= 100
    late = [size for size in sizes if size >= 12]
    in_months = len(late) > 1 and late[0] in (12, 24) and all(size % 6 == 0 for size in late)
    in_days = ({7, 14} <= set(sizes) and not {8, 10} & set(sizes)) or (sizes[0] >= 28 and sizes[1] >= 2 * sizes[0])
    return sizes[-1] <= 150 and not in_months and not in_days


def _rate_unit(bare: list[float], tenors: Sequence[float]) -> int | str:
    """Discount factors start near 1 and fall, each at about the same yearly rate."""
    points = sorted((tenor, value) for tenor, value in zip(tenors, bare, strict=False) if tenor)
    if len(bare) == len(tenors) and len(points) > 1 and all(0 < value <= 1 for _, value in points):
        yields = [-math.log(value) / tenor for tenor, value in points]
        falls = all(later < earlier for (_, earlier), (_, later) in pairwise(points))
        if falls and max(yields) < 0.15:
            return "its values look like discount factors, which are not read"
    return interest_unit(bare)


def _refuse_empty_zeros(table: InputTable, rows: Sequence[int], spots: Sequence[float]) -> None:
    """A curve may pass through zero, but does not jump to it."""
    for at in (at for at, spot in enumerate(spots) if spot == 0):
        nearest = [next(filter(None, side), None) for side in (reversed(spots[:at]), spots[at + 1 :])]
        beside = [spot for spot in nearest if spot is not None]
        if beside and min(beside) > _FAR_FROM_ZERO:
            cause = f"the rate is zero beside one of {percent(beside[0])}, so it may stand for no value"
            raise InputError(
                table.place(rows[at], "spot_rate"), cause, "Remove the row, or write 0.0001% for a real zero."
            )


def _refuse_other_currency(path: Path, said: str, title: str, currency: str) -> None:
    named = currencies_in(title) or publishers_currencies(said) or currencies_in(said)
    if named and currency not in named:
        raise InputError(
            str(path),
            f"the curve is said to be in {first_few(sorted(named))}, and the product is in {currency}",
            f"Give a curve in {currency}. If these rates are meant for it, head them `{currency} spot rate`"
            f" or `{currency} par yield`.",
        )


def _as_spot_rates(curve: Curve, table: InputTable, said: str) -> Curve:
    """Convert the rates, where the file says that they are par yields or compound continuously."""
    place, is_continuous = table.grid.name, compounds_continuously(said)
    if not _is_par(table, said):
        return (
            replace(curve, rates=from_continuous(curve.rates), converted_from="continuous") if is_continuous else curve
        )
    if is_continuous:
        raise InputError(place, "it speaks of both par yields and continuous compounding", "Give spot rates.")
    is_half_yearly = pays_half_yearly(said)
    tenors, rates = from_par(curve.tenors, curve.rates, 2 if is_half_yearly else 1)
    if np.isnan(rates).any():
        cause = f"its par yields rise so fast that no spot rate fits them at {tenors[np.isnan(rates)][0]:g} years"
        raise InputError(place, cause, "Correct them, or give spot rates.")
    return replace(curve, tenors=tenors, rates=rates, converted_from="half_yearly_par" if is_half_yearly else "par")


def _is_par(table: InputTable, said: str) -> bool:
    """Return whether the rates are par yields. A spot curve's title may name the par yields that it comes from."""
    title, options = table.title("spot_rate"), table.options

    def names_spot_rates(words: str) -> bool:
        return bool(re.search(_SPOT_RATE.like, words.casefold()))

    if not holds_par_yields(said):
        return False
    if not names_spot_rates(said) or (holds_par_yields(title) and not names_spot_rates(title)):
        return True
    if options.columns.get("spot_rate"):
        return False
    raise InputError(
        table.grid.name,
        "it speaks of both par yields and spot rates",
        f"If these are spot rates, say so with {options.how_to_set('column', f'spot_rate={title}')}."
        " If not, head them `par yield`.",
    )
