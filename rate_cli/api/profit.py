"""The profit test and the margin at issue."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from rate_cli.api.products import SpecSource, as_spec
from rate_cli.api.reserve_basis import reserve_basis
from rate_cli.arrays import Floats
from rate_cli.errors import InputError, counted, quoted, suggest
from rate_cli.filing.product_rate import reserves_at
from rate_cli.filing.rate_book import premium_warnings
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.profit.at_issue import margin_at_issue, widest_scope
from rate_cli.profit.curve_file import read_curve
from rate_cli.profit.mix_file import read_mix
from rate_cli.profit.reserve_file import OwnReserve, is_list, read_own_reserve
from rate_cli.profit.testing import (
    ProfitTest,
    ReserveOf,
    expense_warnings,
    mortality_warnings,
    rows_of,
    sensitivities,
    solve_premium,
    spec_warnings,
)
from rate_cli.profit.yearly_profits import Assumptions, project_profits
from rate_cli.reading.options import DEFAULT_OPTIONS, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.surplus.actuals import Actuals
from rate_cli.surplus.actuals_file import make_actuals, refuse_replaced, replaced_items
from rate_cli.surplus.idle_items import refuse_idle
from rate_cli.surplus.subjects import subject_of
from rate_cli.units import Rate, parse_number, parse_rate, parse_ratio, plain
from rate_cli.valuation.cells import Cells, Chosen, make_cells, offered_cells, representative_cells, select_cells
from rate_cli.valuation.premium_search import repriced
from rate_cli.valuation.pricing import Priced, price

RESERVES = ("policy_value", "statutory")


def profit_test(
    spec: SpecSource,
    age: int | None = None,
    sex: str | None = None,
    ppp: int | str | None = None,
    *,
    earned_rate: Rate | None = None,
    term: int | str | None = None,
    mix: str | Path | None = None,
    discount_rate: Rate | None = None,
    actual: Mapping[str, Rate | None] | None = None,
    actual_file: str | Path | None = None,
    curve: Rate | Path | None = None,
    curve_date: str | date | None = None,
    risk_adjustment: Rate | None = None,
    reserve: str | Path | Sequence[float] = "policy_value",
    target_margin: Rate | None = None,
    fixed_cost: float | str | None = None,
    year: int | str | None = None,
    editions: Iterable[str | Path] = (),
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> ProfitTest:
    """The profit signature and its measures, with sensitivities, and with a `curve` the CSM or loss at issue.

    With no `age` it shows the representative cells and its `verdict` covers every age, unless the file `mix` names
    the cells. `actual` and `actual_file` are the best estimates, as in `analyse_surplus`. `earned_rate` is needed
    unless that file has it for every year. `curve` is one rate or a file of spot rates by tenor. `reserve` is
    policy_value, statutory at the rates of `year`, or your own as a list or a file. `target_margin` asks for the
    premium that reaches it, and `fixed_cost` for the break-even volume.
    `curve_date` picks one curve from a file that has many dates.
    """
    product = as_spec(spec)
    product.require_one_expense_list()
    refuse_cell_beside_mix(mix, (age, sex, ppp, term))
    if risk_adjustment is not None and curve is None:
        raise InputError("--risk-adjustment", "it belongs to the margin at issue", "Add --curve.")
    if curve_date is not None and curve is None:
        raise InputError("--curve-date", "it picks a date of the curve's file", "Add --curve FILE.")
    day = None if curve_date is None else parse_date_option(curve_date, "--curve-date")
    own_reserve = _own_reserve(reserve)
    cost = None if fixed_cost is None else _parse_cost(fixed_cost)
    if reading.shared is None and sum(file is not None for file in (actual_file, curve, mix, own_reserve)) > 1:
        reading = replace(reading, shared=frozenset())  # So that advice on a sheet names its file.
    sold = None if mix is None else read_mix(Path(mix), product, reading)
    shown = price(sold.cells if sold else tested_cells(product, age, sex, ppp, term))
    takes_every_age = curve is not None and age is None and not sold
    tested, skipped = (
        widest_scope(shown, select_cells(product, age, sex, ppp, term)) if takes_every_age else (shown, [])
    )
    years, subject = tested.cells.t.size, subject_of([product], tested.cells.each)
    actuals = make_actuals({**(actual or {}), "earned_rate": earned_rate}, actual_file, "start", reading, subject)
    refuse_idle(actual or {}, [product])
    refuse_replaced({**(actual or {}), "earned_rate": None}, actuals, years)
    basis = Assumptions(
        actuals,
        _discount_rates(discount_rate, earned_rate, actuals, years),
        None if curve is None else read_curve(curve, product.currency, day, reading),
        0 if risk_adjustment is None else parse_ratio(risk_adjustment, "--risk-adjustment", bare_limit=0.5),
    )
    # A margin at issue needs no reserve, but a cell's target premium does.
    reserved = shown if target_margin is None else tested
    own = None if own_reserve is None else read_own_reserve(own_reserve, reserved, reading)
    reserve_of, source, warnings = _reserve(reserved.cells, own or str(reserve), year, editions)
    weights, target = sold.weights if sold else None, None
    margins = [margin_at_issue(tested, basis, basis.curve, weights)] if basis.curve else []
    if target_margin is not None:
        wanted = parse_ratio(target_margin, "--target-margin", bare_limit=0.5, low=-1)
        solved = solve_premium(tested, reserve_of, basis, wanted, sold)
        target, found = solved.of_rows(rows_of(shown.cells, tested.cells)), ~np.isnan(solved.premiums)
        if not found.all():
            warnings.append(Notice("no_target_premium", margin=wanted, cells=counted(int((~found).sum()), "cell")))
        at_target = repriced(tested, np.nan_to_num(solved.multiples, nan=1))
        warnings += premium_warnings(at_target, "at the target margin, ")
        margins += [margin_at_issue(at_target, basis, basis.curve, weights, wanted, found)] if basis.curve else []
    if discount_rate is not None and replaced_items({"earned_rate": earned_rate}, actuals, years):
        warnings.append(Notice("earned_rate_replaced", path=actual_file))
    warnings += spec_warnings(product, has_own_lapses=actuals.covers("lapse", years))
    warnings += [*skipped, *tested.notices, *premium_warnings(tested)]
    warnings += [notice for each in (actuals, basis.curve, sold, own, *margins) if each for notice in each.notices]
    warnings += [*expense_warnings(product, actuals, years), *mortality_warnings(actuals, years)]
    held = reserve_of(shown)
    return ProfitTest(
        base=project_profits(shown, held, basis),
        basis=basis,
        reserve="given" if own else str(reserve),
        rate_source=source,
        mix=sold,
        sensitivities=sensitivities(shown, held, basis),
        target=target,
        warnings=tuple(dict.fromkeys(warnings)),
        own_reserve=own,
        fixed_cost=cost,
        margins_at_issue=tuple(margins),
    )


def _discount_rates(discount_rate: Rate | None, earned_rate: Rate | None, actuals: Actuals, years: int) -> Floats:
    """Return each year's risk discount rate. It defaults to the one earned rate, and failing that to the file's."""
    earned = actuals.items["earned_rate"][:years]
    if not actuals.covers("earned_rate", years):
        cause = "a profit test needs the rate that assets earn"
        if actuals.states("earned_rate"):
            cause += f", and the --actual file has none for policy year {np.isnan(earned).argmax() + 1}"
        raise InputError("--earned-rate", cause, "Give it like --earned-rate 3.5%.")
    if discount_rate is not None:
        return np.full(years, parse_rate(discount_rate, "--discount-rate"))
    return earned if earned_rate is None else np.full(years, parse_rate(earned_rate, "--earned-rate"))


def _parse_cost(given: float | str) -> float:
    if "%" in plain(str(given)) or (cost := parse_number(given, "--fixed-cost")) < 0:
        raise InputError("--fixed-cost", f"{quoted(str(given))} is not a cost", "Give an amount, like 5000000.")
    return cost


def _own_reserve(reserve: str | Path | Sequence[float]) -> str | Path | Sequence[float] | None:
    if not isinstance(reserve, str):
        return reserve
    if reserve in RESERVES:
        return None
    if not is_list(reserve) and not Path(reserve).suffix:
        fix = f"{suggest(reserve, RESERVES)} Or give your own, as a list like 400,800 or a file."
        raise InputError("--reserve", f"{quoted(reserve)} is unknown", fix)
    return reserve


def refuse_cell_beside_mix(mix: str | Path | None, cell: Iterable[object]) -> None:
    if mix is not None and any(key is not None for key in cell):
        raise InputError("--mix", "the file says which cells are sold", "Leave out --age, --sex, --ppp and --term.")


def tested_cells(spec: Spec, age: int | None, sex: str | None, ppp: Chosen, term: Chosen) -> Cells:
    """With no age, the representative cells, each once."""
    offered = offered_cells(spec, age, sex, ppp, term)
    representative = set(representative_cells(spec).each if age is None else offered)
    return make_cells(spec, (cell for cell in offered if cell in representative))


def _reserve(
    cells: Cells, reserve: OwnReserve | str, year: int | str | None, editions: Iterable[str | Path]
) -> tuple[ReserveOf, str | None, list[Notice]]:
    """Return how to find the reserve held for any of the cells, the table that it rests on, and warnings."""
    if isinstance(reserve, OwnReserve):
        return lambda priced: reserve.values[rows_of(priced.cells, cells), : priced.cells.t.size], None, []
    if reserve == "policy_value":
        return lambda priced: priced.policy_value, None, []
    rates, edition, warnings, unknown = reserve_basis(cells.spec, cells, year, editions)
    if unknown:
        raise unknown
    if edition is None:
        warnings.append(cells.spec.not_for_renewals("--reserve statutory holds none"))

    def statutory(priced: Priced) -> Floats:
        reserves = reserves_at(priced, rates)
        return reserves.reserve + reserves.deficiency

    return statutory, edition.name if edition else None, warnings
