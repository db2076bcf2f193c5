"""The profit test and the margin at issue."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from rate_cli.api.products import SpecSource, as_spec
from rate_cli.api.reserve_basis import reserve_basis
from rate_cli.errors import InputError, quoted, suggest
from rate_cli.filing.product_rate import reserves_at
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.profit.curve_file import read_curve
from rate_cli.profit.mix_file import read_mix
from rate_cli.profit.testing import ProfitTest, ReserveOf, sensitivities, solve_premium
from rate_cli.profit.yearly_profits import Assumptions, project_profits
from rate_cli.reading.options import DEFAULT_OPTIONS, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.surplus.actuals_file import make_actuals
from rate_cli.units import Rate, parse_rate, parse_ratio
from rate_cli.valuation.cells import Cells, Chosen, make_cells, offered_cells, representative_cells
from rate_cli.valuation.pricing import price

RESERVES = ("policy_value", "statutory")


def profit_test(
    spec: SpecSource,
    age: int | None = None,
    sex: str | None = None,
    ppp: int | str | None = None,
    *,
    earned_rate: Rate,
    term: int | str | None = None,
    mix: str | Path | None = None,
    discount_rate: Rate | None = None,
    actual: Mapping[str, Rate | None] | None = None,
    actual_file: str | Path | None = None,
    curve: Rate | Path | None = None,
    curve_date: str | date | None = None,
    risk_adjustment: Rate | None = None,
    reserve: str = "policy_value",
    target_margin: Rate | None = None,
    year: int | str | None = None,
    editions: Iterable[str | Path] = (),
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> ProfitTest:
    """The profit signature and its measures, with sensitivities, and with a `curve` the CSM or loss at issue.

    With no `age` it runs the representative cells, or those of the file `mix`. `actual` and `actual_file` are the
    best estimates, as in `analyse_surplus`. `curve` is one rate or a file of spot rates by tenor. `reserve` is
    policy_value, or statutory at the rates of `year`. `target_margin` asks for the premium that reaches it.
    `curve_date` picks one curve from a file that has many dates.
    """
    product = as_spec(spec)
    if mix is not None and (age, sex, ppp, term) != (None,) * 4:
        raise InputError("--mix", "the file says which cells are sold", "Leave out --age, --sex, --ppp and --term.")
    if risk_adjustment is not None and curve is None:
        raise InputError("--risk-adjustment", "it belongs to the margin at issue", "Add --curve.")
    if curve_date is not None and curve is None:
        raise InputError("--curve-date", "it picks a date of the curve's file", "Add --curve FILE.")
    day = None if curve_date is None else parse_date_option(curve_date, "--curve-date")
    if reading.shared is None and sum(file is not None for file in (actual_file, curve, mix)) > 1:
        reading = replace(reading, shared=frozenset())  # So that advice on a sheet names its file.
    earned = parse_rate(earned_rate, "--earned-rate")
    basis = Assumptions(
        make_actuals({**(actual or {}), "earned_rate": earned_rate}, actual_file, "start", reading),
        earned if discount_rate is None else parse_rate(discount_rate, "--discount-rate"),
        None if curve is None else read_curve(curve, product.currency, day, reading),
        0 if risk_adjustment is None else parse_ratio(risk_adjustment, "--risk-adjustment", bare_limit=0.5),
    )
    sold = None if mix is None else read_mix(Path(mix), product, reading)
    priced = price(sold.cells if sold else _cells(product, age, sex, ppp, term))
    reserve_of, source, warnings = _reserve(priced.cells, reserve, year, editions)
    held = reserve_of(priced)
    base, target = project_profits(priced, held, basis), None
    if target_margin is not None:
        wanted = parse_ratio(target_margin, "--target-margin", bare_limit=0.5, low=-1)
        target = solve_premium(base, reserve_of, basis, wanted, sold)
        if missed := int(np.isnan(target.premiums).sum()):
            wording = "No premium was found that reaches a margin of {margin:z.2%} in {cells} cells."
            warnings.append(Notice("no_target_premium", wording, margin=wanted, cells=missed))
    warnings += [*product.notices, *priced.notices, *product.expense_doubts, *basis.actuals.notices]
    warnings += [notice for each in (basis.curve, sold) if each for notice in each.notices]
    warnings += basis.curve.doubts(int(priced.cells.term.max())) if basis.curve else ()
    if not base.by_year["expenses"].any():
        wording = "{product} has no expenses, so its whole loading counts as profit. Add `expenses` to the spec."
        warnings.append(Notice("no_expenses", wording, product=product.name))
    return ProfitTest(
        base, basis, reserve, source, sold, sensitivities(priced, held, basis), target, tuple(dict.fromkeys(warnings))
    )


def _cells(spec: Spec, age: int | None, sex: str | None, ppp: Chosen, term: Chosen) -> Cells:
    offered = offered_cells(spec, age, sex, ppp, term)
    representative = set(representative_cells(spec).each if age is None else offered)
    return make_cells(spec, (cell for cell in offered if cell in representative))


def _reserve(
    cells: Cells, reserve: str, year: int | str | None, editions: Iterable[str | Path]
) -> tuple[ReserveOf, str | None, list[Notice]]:
    """How to find the reserve held, the table that it rests on, and warnings."""
    if reserve not in RESERVES:
        raise InputError("--reserve", f"{quoted(reserve)} is unknown", suggest(reserve, RESERVES))
    if reserve == "policy_value":
        return lambda priced: priced.policy_value, None, []
    rates, edition, warnings = reserve_basis(cells.spec, cells, year, editions)
    if edition is None:
        warnings.append(cells.spec.not_for_renewals("--reserve statutory holds none"))
    return lambda priced: reserves_at(priced, rates).reserve, edition.name if edition else None, warnings
