"""The cash-flow test."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from rate_cli.api.market import Bindings
from rate_cli.api.products import SpecSource, as_spec
from rate_cli.api.profit import refuse_cell_beside_mix, tested_cells
from rate_cli.api.short_rate import vasicek_process
from rate_cli.arrays import Floats
from rate_cli.cashflow.doubts import fund_doubts, setup_doubts
from rate_cli.cashflow.fund import horizon_of
from rate_cli.cashflow.policies import Sold
from rate_cli.cashflow.scenarios import MAX_SCENARIOS, REGULATORS_COUNT, Scenarios, new_york_7, vasicek_scenarios
from rate_cli.cashflow.terms import check_riskless_returns, require_hedge_costs, usable_terms
from rate_cli.cashflow.testing import CashFlowTest, run_fund
from rate_cli.errors import InputError, no_effect, quoted
from rate_cli.filing.rate_book import premium_warnings
from rate_cli.products.clauses import CashFlowTerms
from rate_cli.products.loading.cash_flow import series_needed
from rate_cli.products.spec import Spec
from rate_cli.profit.mix_file import read_mix
from rate_cli.profit.testing import spec_warnings
from rate_cli.reading.options import DEFAULT_OPTIONS, ReadOptions
from rate_cli.reporting.description import FINE_RATE
from rate_cli.run_files import writing
from rate_cli.scenarios.short_rate import EXAMPLE, Vasicek
from rate_cli.units import Rate, parse_whole
from rate_cli.valuation.cells import Cells, make_cells
from rate_cli.valuation.pricing import price

_USUAL_LONGEST_TENOR = 30


def cash_flow_test(
    spec: SpecSource,
    age: int | None = None,
    sex: str | None = None,
    ppp: int | str | None = None,
    *,
    term: int | str | None = None,
    mix: str | Path | None = None,
    scenarios: str | Path | None = None,
    count: int | None = None,
    vasicek: str | Path | Sequence[Rate] | None = None,
    start_rate: Rate | None = None,
    series: Bindings | None = None,
    fit_from: str | date | None = None,
    seed: int | None = None,
    write_scenarios: str | Path | None = None,
    lift_floor: bool = False,
    explain: bool | str = False,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> CashFlowTest:
    """CTE65 and New York 7, for the cells of the file `mix` or for each payment period's representative cells.

    `scenarios` is a file, of which the first `count` count. Or else `vasicek` makes `count` of them, and takes
    `start_rate`, `series`, `fit_from` and `seed` as in `simulate`; `write_scenarios` names a file to keep them in.
    `seed` also draws the returns of a class with a `volatility`.
    `lift_floor` lets New York 7 fall by more than half the five-year yield. `explain` follows the worst scenario
    year by year, or the one that it names.
    """
    with writing(write_scenarios):
        product = as_spec(spec)
        product.require_one_expense_list()
        terms, warnings = usable_terms(product)
        refuse_cell_beside_mix(mix, (age, sex, ppp, term))
        if (scenarios is None) == (vasicek is None):
            cause = "scenarios come from a file or from Vasicek's model" + (", and not both" if scenarios else "")
            raise InputError("--scenarios", cause, f"Give --scenarios FILE, or else {EXAMPLE}.")
        process = vasicek_process(vasicek, start_rate, series, fit_from, product.currency, reading)
        # A bare --sheet is the scenarios', so that they and the mix can share a workbook.
        beside = reading.for_side_file(()) if scenarios or (process and process.files) else reading
        sold = None if mix is None else read_mix(Path(mix), product, beside)
        if sold:
            funds = [Sold(price(_with_weight(sold.cells, sold.weights)), sold.weights[sold.weights > 0])]
        else:
            funds = _by_option(tested_cells(product, age, sex, ppp, term))
        drawn_from = 1 if seed is None else parse_whole(seed, "--seed", 0, 2**32)
        if process:
            found = _made(process, product, terms, count, drawn_from)
        else:
            from rate_cli.cashflow.scenario_file import Needs, read_scenarios

            if write_scenarios is not None:
                raise no_effect("--write-scenarios", "the scenarios are already in a file", "Drop --write-scenarios.")
            if seed is not None and not any(each.volatility for each in terms.assets):
                why = "the scenarios are in a file, and no class of assets has a volatility"
                raise no_effect("--seed", why, "Drop --seed.")
            curves = [product.currency, *(each.curve for each in terms.assets if each.needs_yields)]
            horizon = max(map(horizon_of, funds))
            needs = Needs(product.name, product.currency, series_needed(terms), curves, horizon, terms.tenors)
            found = read_scenarios(
                Path(scenarios or ""), needs, count, replace(reading, sheets={}) if reading.sheet else reading
            )
        require_hedge_costs(product, terms)
        found = found.with_volatility(terms.assets, drawn_from)
        new_york = new_york_7(found.counted, floored=not lift_floor)
        level = new_york[:1]
        for fund in funds:
            warnings += check_riskless_returns(fund, terms, level)
        tests = [run_fund(fund, terms, found, new_york, explain) for fund in funds]
        if write_scenarios:
            _write(found, write_scenarios)
    warnings += spec_warnings(product, has_own_lapses=bool(terms.lapse and "base_lapse" not in terms.lapse.names))
    warnings += [*found.notices, *(sold.notices if sold else ())]
    warnings += setup_doubts(product, terms, found)
    for test in tests:
        priced = test.sold.priced
        warnings += [*priced.notices, *premium_warnings(priced), *fund_doubts(test, terms, found, level)]
    distinct = tuple(dict.fromkeys(warnings))
    judged = tuple(replace(test, warnings=distinct) for test in tests)
    return CashFlowTest(product, terms, found, not lift_floor, sold, judged, distinct)


def _with_weight(cells: Cells, weights: Floats) -> Cells:
    """A cell that is not sold must not set the horizon."""
    rows = np.flatnonzero(weights)
    return make_cells(cells.spec, (cells.each[row] for row in rows), cells.sum_assured[rows, 0])


def _by_option(cells: Cells) -> list[Sold]:
    groups = [[cells.each[row] for row in rows] for option in cells.spec.options if (rows := cells.rows_of(option))]
    return [Sold(price(make_cells(cells.spec, each)), np.full(len(each), 1 / len(each))) for each in groups]


def _made(process: Vasicek, spec: Spec, terms: CashFlowTerms, count: int | None, seed: int) -> Scenarios:
    for each in terms.assets:
        if each.curve != spec.currency:
            cause = f"Vasicek's model makes the product's curve alone, and this class is in {each.curve}"
            raise InputError(each.place, cause, "Give a file of scenarios with a `curve` column.")
    if names := sorted(series_needed(terms).get(spec.currency, ())):
        cause = f"a `return` names the series {quoted(names[0])}, and Vasicek's model makes only yields"
        raise InputError(
            terms.place, cause, "Give a file of scenarios, or write the return like yield_10 + 2%, with a `volatility`."
        )
    return vasicek_scenarios(
        process,
        spec.currency,
        max(_USUAL_LONGEST_TENOR, *terms.tenors),
        REGULATORS_COUNT if count is None else parse_whole(count, "--count", 1, MAX_SCENARIOS),
        seed,
    )


def _write(scenarios: Scenarios, output: str | Path) -> None:
    from rate_cli.reporting.drawing.column_files import column_file

    ((currency, market),) = scenarios.paths.markets.items()
    labels, years = [f"{tenor:g}Y" for tenor in market.tenors], len(market.yields)
    with column_file(output, dict.fromkeys(labels, FINE_RATE)) as append:
        assert append
        for start in range(0, scenarios.count, REGULATORS_COUNT):
            yields = market.yields[..., start : start + REGULATORS_COUNT]
            numbers, year = np.indices((yields.shape[-1], years)).reshape(2, -1)
            keys = {"scenario": start + numbers + 1, "curve": ([currency], 0 * year), "year": year}
            append(keys | {label: yields[:, index].T.ravel() for index, label in enumerate(labels)})
