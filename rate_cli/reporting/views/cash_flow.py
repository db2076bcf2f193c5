"""`cashflow`: the verdict on CTE65 and what lies behind it, for the screen and the filing pack."""

from collections.abc import Callable, Iterator

import numpy as np

from rate_cli.cashflow.testing import CashFlowTest, FundTest, Outcomes
from rate_cli.products.schedules import Schedule
from rate_cli.reporting.charts.cash_flow import cash_flow_chart
from rate_cli.reporting.description import (
    COUNT,
    FINE_RATE,
    RATE,
    Column,
    Entry,
    Parts,
    Record,
    Records,
    Row,
    Section,
    Table,
    Text,
    Value,
    View,
    bullets,
    number,
    rate,
    text,
)
from rate_cli.reporting.views.cash_flow_years import explanation, explanation_record, is_rate, year_rows
from rate_cli.reporting.views.records import by_row, cell_keys
from rate_cli.reporting.wording.spec_words import (
    cell_label,
    discounts_text,
    exact_rate,
    expense_rows,
    fund_label,
    schedule_text,
)
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent

_FORMULAS = ("declared_rate", "lapse", "dividend_multiple")
_MIX_YEARS = (1, 5, 10, 15, 20, 25)
_MOST_LISTED = 30
_CAVEATS = (
    "formula_left_out",
    "formula_unused",
    "few_scenarios",
    "no_expenses",
    "verdict_differs_at_face",
    "verdict_within_error",
    "failure_within_error",
    "hedge_cost_low",
    "return_riskless",
    "fund_borrows",
    "formula_never_moves",
    "return_unlikely",
    "declared_rate_negative",
    "no_lapse_shock",
)


def _verdict(test: FundTest, words: Words) -> Text:
    run, state = test.deciding, test.verdict.state
    facts = {"fund": fund_label(test.option, words), "cte65": figure(run.cte65), "year": test.horizon}
    said = words(f"cf_{state}", margin=percent(test.margin and abs(test.margin), 1), **facts)
    if run.standard_error is not None:
        said = words("cf_with_error", verdict=said, error=figure(run.standard_error))
    if run is test.illustrated:
        said = words("cf_as_illustrated", verdict=said, cte65=figure(test.cte65))
    if below := test.count_below_zero(test.new_york):
        said = words("cf_with_new_york", verdict=said, count=below)
    if below := test.count_below_zero(test.others):
        said = words("cf_with_others", verdict=said, count=below)
    return Text(said, "good" if test.passed else "notice" if test.passed is None else "bad")


def _by_fund(result: CashFlowTest, words: Words, *keys: str) -> list[Column]:
    return [*map(text, keys), *(number(fund_label(test.option, words)) for test in result.tests)]


def _figures(result: CashFlowTest, words: Words) -> Table:
    def row(label: str, of: Callable[[FundTest], Value | Entry]) -> Row:
        return [label, *map(of, result.tests)]

    shapes = [test.percentiles for test in result.tests]
    percentiles: list[Row] = [
        [words("cf_percentile", share=share), *(shape[share] for shape in shapes)] for share in shapes[0]
    ]
    rows = [
        row(words("cf_lowest"), lambda test: float(test.counted.surplus.min())),
        *percentiles,
        row(words("cf_mean"), lambda test: float(test.counted.surplus.mean())),
        row(words("cf_below_zero"), lambda test: Entry(test.share_below_zero, unit=RATE._replace(places=1))),
        row(words("cf_borrowing"), lambda test: Entry(test.borrowing, unit=COUNT)),
        row("CTE65", lambda test: Entry(test.cte65, "strong")),
        row(words("cf_at_face"), lambda test: test.cte65_at_face),
    ]
    return Table(_by_fund(result, words, words("cf_surplus")), rows)


def _cause(test: FundTest, words: Words) -> str:
    """Of a failure: the one movement without which it passes, or else all of them, or else none."""
    cures = [name for name, cte65 in test.with_fixed.items() if test.is_above_zero(cte65)]
    if test.illustrated and "dividend_multiple" not in cures and (cures or test.is_above_zero(test.cte65)):
        return words("cf_cause_illustrated", fund=fund_label(test.option, words))
    single = [name for name in cures if name != "all"]
    key = max(single, key=test.with_fixed.__getitem__) if single else "all" if cures else "none"
    return words(f"cf_cause_{key}", fund=fund_label(test.option, words))


def _movements(result: CashFlowTest, words: Words) -> Parts:
    for test in result.tests:
        if test.with_fixed:
            rows: list[Row] = [(words("cf_as_tested"), test.cte65, "")]
            rows += [(words(f"cf_fixed_{name}"), again, again - test.cte65) for name, again in test.with_fixed.items()]
            yield Table([text(fund_label(test.option, words)), number("CTE65"), number(words("cf_cost"))], rows)
    yield from bullets(_cause(test, words) for test in result.tests if test.verdict.failure)


def _listed(result: CashFlowTest, words: Words, of: Callable[[FundTest], Outcomes], about: list[str]) -> Table:
    surpluses = [of(test).surplus.tolist() for test in result.tests]
    labels = zip(of(result.tests[0]).names[:_MOST_LISTED], *([about] if about else []), strict=True)
    rows = (
        [*label, *(Entry(each[index], "bad" if each[index] < 0 else "") for each in surpluses)]
        for index, label in enumerate(labels)
    )
    return Table(_by_fund(result, words, words("cf_scenario"), *([words("cf_yields")] if about else [])), rows)


def _asset_mix(result: CashFlowTest, test: FundTest, words: Words) -> Table:
    years = [*(year for year in _MIX_YEARS if year < test.horizon), test.horizon]
    columns = [text(fund_label(test.option, words)), *(rate(words("year_number", year=year), 1) for year in years)]
    shares = test.asset_mix[np.array(years) - 1].T.tolist()
    return Table(columns, ([each.name, *row] for each, row in zip(result.terms.assets, shares, strict=True)))


def _assets(result: CashFlowTest, words: Words) -> Table:
    columns = [text(words("cf_class")), rate(words("cf_share"), 1), text(words("cf_earns"))]
    rows = []
    for each in result.terms.assets:
        costs = {name: exact_rate(getattr(each, name) or 0) for name in ("spread", "default_cost", "hedge_cost")}
        earns = [words("cf_bond", curve=each.curve, term=each.term, **costs)]
        if each.returns:
            earns = [schedule_text(each.returns, words)]
            earns += [] if each.volatility is None else [words("cf_volatility", rate=exact_rate(each.volatility))]
            earns += [] if each.hedge_cost is None else [words("cf_hedged", rate=costs["hedge_cost"])]
        rows.append((each.name, each.share, words.listed(earns)))
    return Table(columns, rows)


def _source(result: CashFlowTest, words: Words) -> str:
    scenarios = result.scenarios
    if not (process := scenarios.vasicek):
        file = scenarios.file.name if scenarios.file else ""
        read = words("cf_from_file", count=f"{scenarios.count:,}", total=f"{len(scenarios.paths):,}", file=file)
        return words.listed([read, *([] if scenarios.seed is None else [words("cf_drawn", seed=scenarios.seed)])])
    rates = {name: f"{getattr(process, name) * 100:.6g}%" for name in ("b", "sigma", "start_rate")}
    made = words("cf_from_vasicek", count=f"{scenarios.count:,}", a=f"{process.a:.6g}", seed=scenarios.seed, **rates)
    return words.listed([made, *(words("cf_fitted_to", file=path.name) for path in process.files)])


def _assumptions(result: CashFlowTest, words: Words) -> Table:
    spec, terms = result.spec, result.terms

    def said(schedule: Schedule | None, otherwise: str) -> str:
        return schedule_text(schedule, words) if schedule else otherwise

    fixed = spec.account or spec.bonus
    rows = {
        "cf_scenarios": _source(result, words),
        "cf_new_york": words("cf_floored" if result.floored else "cf_not_floored"),
        "cf_cells": words("from_file", file=result.mix.path.name)
        if result.mix
        else words.listed(cell_label(cell, words) for test in result.tests for cell in test.sold.cells.each),
        "pricing_rate": exact_rate(spec.pricing_rate),
        "declared_rate": spec.has_declared_rate and said(terms.declared_rate, words("cf_fixed")),
        "cf_own_rate": fixed and said(fixed.declared_rate, ""),
        "cf_dividend_multiple": spec.has_dividends and said(terms.dividend_multiple, "1"),
        "cf_lapse_rate": said(terms.lapse, words("as_filed")),
        "cf_base_lapse": schedule_text(spec.lapse, words),
        "cf_claims": words("as_in_pricing"),
        "premium_discount": discounts_text(spec, words),
        "reserve_held": words("cf_reserve"),
    }
    stated = [(words(key), value) for key, value in rows.items() if value and isinstance(value, str)]
    used = {name: schedule for each in (*terms.schedules, spec.lapse) for name, schedule in each.uses}
    stated += [(name, schedule_text(schedule, words)) for name, schedule in used.items()]
    return Table([text(words("assumption")), text("")], stated + expense_rows(spec, words))


def _caveats(result: CashFlowTest, words: Words) -> list[Text]:
    """Warnings for a pack, which travels alone. The tool's own wording is English, and may hold a path."""
    said = [words(f"cf_warn_{each.kind}", **each.facts) for each in result.warnings if each.kind in _CAVEATS]
    return bullets([*said, *([words("cf_warn_file")] if result.scenarios.notices else [])], "notice")


def cash_flow_parts(result: CashFlowTest, words: Words, *, with_caveats: bool = False) -> Parts:
    yield from (_verdict(test, words) for test in result.tests)
    yield from _caveats(result, words) if with_caveats else ()
    size = words("cf_per_mix") if result.mix else words("cf_per_policy", size=f"{result.spec.sum_assured:,.12g}")
    yield words("cf_basis", currency=result.spec.currency, policy=size, count=f"{result.scenarios.count:,}")
    if result.scenarios.vasicek:
        yield Text(words("cf_not_regulators"), "notice")
    yield _figures(result, words)
    if result.tests[0].with_fixed or result.failure:
        yield Section(words("cf_movements"), _movements(result, words))
    shifts = [words(f"cf_new_york_{number}") for number in range(1, 8)]
    yield Section(words("cf_new_york"), [_listed(result, words, lambda test: test.new_york, shifts)])
    if others := len(result.scenarios.others):
        more = [words("cf_more_others", count=f"{others - _MOST_LISTED:,}")] if others > _MOST_LISTED else []
        yield Section(words("cf_others"), [_listed(result, words, lambda test: test.others, []), *more])
    yield from (cash_flow_chart([test], words) for test in result.tests)
    if len(result.terms.assets) > 1:
        yield Section(words("cf_asset_mix"), [_asset_mix(result, test, words) for test in result.tests])
    yield Section(words("assumptions"), [_assets(result, words), _assumptions(result, words)])
    yield from bullets([words("cf_reading"), words("cf_left_out")])


def _fund_keys(test: FundTest) -> Record:
    keys = cell_keys(test.sold.cells.each[0])
    return {name: keys[name] if test.option else None for name in ("ppp", "term") if name in keys}


def _outcomes(outcomes: Outcomes) -> list[Record]:
    figures = {
        "surplus": outcomes.surplus,
        "surplus_at_face": outcomes.surplus_at_face,
        "borrows": outcomes.borrows > 0,
    }
    return by_row({"name": np.array(outcomes.names, dtype=object)} | figures)


def _groups(test: FundTest) -> dict[str, Outcomes]:
    return {"scenarios": test.counted, "new_york_7": test.new_york, "others": test.others}


def _test_record(result: CashFlowTest, test: FundTest) -> Record:
    cells = test.sold.cells
    sold = by_row({"sum_assured": cells.sum_assured[:, 0], "weight": test.sold.weights})
    means = by_row({"t": np.arange(1, test.horizon + 1)} | {name: shape["mean"] for name, shape in test.fans.items()})
    mix = by_row({each.name: shares for each, shares in zip(result.terms.assets, test.asset_mix.T, strict=True)})
    return _fund_keys(test) | {
        "horizon": test.horizon,
        "cte65": test.cte65,
        "deciding_cte65": test.deciding.cte65,
        "passed": test.passed,
        "new_york_below_zero": test.count_below_zero(test.new_york),
        "standard_error": test.standard_error,
        "cte65_at_face": test.cte65_at_face,
        "cte65_with_fixed": test.with_fixed,
        "percentiles": {str(share): value for share, value in test.percentiles.items()},
        "share_below_zero": test.share_below_zero,
        "borrowing": test.borrowing,
        "cells": [cell_keys(cell) | more for cell, more in zip(cells.each, sold, strict=True)],
        "years": [year | {"asset_mix": shares} for year, shares in zip(means, mix, strict=True)],
        **{name: _outcomes(outcomes) for name, outcomes in _groups(test).items()},
        "explained": test.explanation and explanation_record(result, test.explanation),
    }


def _document(result: CashFlowTest) -> Record:
    scenarios, terms, process = result.scenarios, result.terms, result.scenarios.vasicek
    figures = ("name", "share", "curve", "spread", "default_cost")
    return {
        "product": result.spec.name,
        "currency": result.spec.currency,
        "assumptions": {
            "scenarios": scenarios.file and scenarios.file.name,
            "vasicek": process and {name: getattr(process, name) for name in ("a", "b", "sigma", "start_rate")},
            "seed": scenarios.seed,
            "count": scenarios.count,
            "new_york_floor": result.floored,
            "assets": [
                {name: getattr(each, name) for name in figures}
                | {"hedge_cost": each.hedge_cost or 0.0, "term": each.term or None}
                | {"return": each.returns and each.returns.text, "volatility": each.volatility}
                for each in terms.assets
            ],
            **{name: (formula := getattr(terms, name)) and formula.text for name in _FORMULAS},
            "note": Words("en")("cf_reading"),
        },
        "tests": (_test_record(result, test) for test in result.tests),
    }


def _rows(result: CashFlowTest) -> Iterator[Record]:
    """A row for each scenario, or for each year of the one that is explained."""
    for test in result.tests:
        keys, verdict = _fund_keys(test), {"cte65": test.cte65, "passed": test.passed}
        if followed := test.explanation:
            yield from (keys | {"name": followed.paths.names[0]} | year for year in year_rows(result, followed))
            continue
        for group, outcomes in _groups(test).items():
            yield from (keys | {"group": group} | record | verdict for record in _outcomes(outcomes))


def view(result: CashFlowTest) -> View:
    words = Words("en")

    def parts() -> Parts:
        yield Section(f"{result.spec.name}: cash-flow test", cash_flow_parts(result, words))
        for test in result.tests:
            if test.explanation:
                yield explanation(result, test.explanation, fund_label(test.option, words))

    units = {key: FINE_RATE for key in next(_rows(result)) if is_rate(key)} if result.tests[0].explanation else {}
    return View(
        "Cash-flow test",
        parts,
        lambda: _document(result),
        Records(lambda: _rows(result), units),
        result.warnings,
        lambda: cash_flow_chart(result.tests, words),
    ).judged(result.verdict)
