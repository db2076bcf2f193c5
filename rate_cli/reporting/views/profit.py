"""`profit`: the profit test and the margin at issue."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np

from rate_cli.products.clauses import EXPENSE_GROUPS
from rate_cli.profit.measures import Measures
from rate_cli.profit.testing import ProfitTest
from rate_cli.reporting.charts.profit import profit_chart
from rate_cli.reporting.description import (
    RATE,
    Column,
    Parts,
    Record,
    Records,
    Section,
    Table,
    View,
    bullets,
    number,
    rate,
    text,
)
from rate_cli.reporting.views.records import (
    by_row,
    cell_keys,
    table_of,
    year_records,
    year_rows,
)
from rate_cli.reporting.wording.spec_words import cell_label, discounts_text, exact_rate, expense_rows
from rate_cli.reporting.wording.words import Words
from rate_cli.units import percent

YEAR_COLUMNS = ("premium", "expenses", "benefits", "surrenders", "interest", "reserve_increase", "profit", "signature")
# These end a CSV row, so that programs which take the other columns by position still find them.
_LAST_COLUMNS = ("at_issue", "has_lower_irr", "break_even_policies", "break_even_premium")
_MOST_YEARS_LISTED = 5


def measure_records(measures: Measures, *, with_returns: bool = True) -> list[Record]:
    returns = {"irr": measures.irr, "break_even_year": measures.break_even_year} if with_returns else {}
    columns = {"npv": measures.npv, "margin": measures.margin} | {
        k: np.array(v, dtype=object) for k, v in returns.items()
    }
    return by_row(columns | {"fulfilment": measures.fulfilment, "csm": measures.csm, "loss": measures.loss})


def _whole_records(result: ProfitTest, measures: Measures) -> list[Record]:
    policies = measures.break_even_policies(np.nan if result.fixed_cost is None else result.fixed_cost)
    more = (measures.at_issue + 0.0, np.array(measures.has_lower_irr), policies, policies * measures.first_premium)
    pairs = zip(measure_records(measures), by_row(dict(zip(_LAST_COLUMNS, more, strict=True))), strict=True)
    return [first | last for first, last in pairs]


def _cells(result: ProfitTest) -> Iterator[Record]:
    cells = result.cells
    more = {"sum_assured": cells.sum_assured[:, 0], "gross_premium": result.base.priced.gross[:, 0]}
    more |= {"weight": result.mix.weights} if result.mix else {}
    more |= {"target_premium": result.target.premiums} if result.target else {}
    records = zip(cells.each, by_row(more), _whole_records(result, result.base.measures), strict=True)
    for row, (cell, terms, measures) in enumerate(records):
        yield cell_keys(cell) | terms | measures | {"years": year_records(cells, row, result.base.by_year)}


def _document(result: ProfitTest) -> Record:
    basis, curve = result.basis, result.basis.curve
    years = int(result.cells.term.max())
    stated = {item: values[:years] for item, values in basis.actuals.items.items() if not np.isnan(values).all()}
    return {
        "product": result.spec.name,
        "currency": result.spec.currency,
        "assumptions": {
            "discount_rate": basis.discount_rate,
            "reserve": result.reserve,
            "renews_to": result.spec.renews_to,
            "edition": result.rate_source,
            "curve": curve and by_row({"tenor": curve.tenors, "spot_rate": curve.rates}),
            "risk_adjustment": basis.risk_adjustment,
            "target_margin": result.target and result.target.margin,
            "expenses": [
                {"name": e.name, "per": e.per, "amount": e.amount.text, "at_issue": e.at_issue}
                for e in result.spec.expenses
            ],
            "fixed_cost": result.fixed_cost,
            "by_year": by_row({"t": result.cells.t[0]} | stated),
        },
        "cells": _cells(result),
        "overall": _whole_records(result, result.overall())[0],
        "sensitivities": [
            {"item": each.item, "change": each.change}
            | measure_records(result.overall(each.measures), with_returns=False)[0]
            | {"cells": measure_records(each.measures, with_returns=False)}
            for each in result.sensitivities
        ],
    }


def _by_year(said: list[str], otherwise: str, file: str, words: Words) -> str:
    """What holds in every year. A long stretch in which each year differs is left to the file."""
    runs = [(figure or otherwise, [t for t, _ in run]) for figure, run in groupby(enumerate(said, 1), itemgetter(1))]
    stretches: list[tuple[str, list[int]]] = []
    for varies, group in groupby(runs, lambda run: len(run[1]) == 1 and run[0] != otherwise):
        own = list(group)
        is_long = varies and len(own) > _MOST_YEARS_LISTED
        stretches += [(words("each_its_own"), [years[0] for _, years in own])] if is_long else own
    parts = (
        words("holds_in_years" if len(years) > 1 else "holds_in_year", first=years[0], last=years[-1], figure=figure)
        for figure, years in stretches
    )
    return words("by_year_from", figures=words.listed(parts), file=file)


def _reserve_held(result: ProfitTest, words: Words) -> str:
    if own := result.own_reserve:
        listed = ", ".join(f"{figure:.12g}" for figure in own.listed)
        return words("from_file", file=own.path.name) if own.path else words("as_given", figures=listed)
    return words("statutory_of", name=result.rate_source) if result.rate_source else words("policy_value")


def assumptions(result: ProfitTest, words: Words) -> list[tuple[str, str]]:
    basis, actuals = result.basis, result.basis.actuals

    def stated(item: str, otherwise: str, phrase: str = "plain_figure") -> str:
        values = actuals.items[item][: result.cells.t.size].tolist()
        said = [otherwise if np.isnan(value) else words(phrase, figure=f"{value * 100:g}%") for value in values]
        if len(set(said)) == 1 or actuals.file is None:
            return said[0]
        return _by_year(said, otherwise or words("as_below"), actuals.file.name, words)

    curve = basis.curve and (
        words("from_file", file=basis.curve.path.name) if basis.curve.path else exact_rate(basis.curve.rates[0])
    )
    rows = {
        "earned_rate": stated("earned_rate", ""),
        "discount_rate": exact_rate(basis.discount_rate),
        "mortality": stated("mortality_ratio", words("as_in_pricing"), "of_priced"),
        "morbidity": result.base.priced.projection.claims
        and stated("morbidity_ratio", words("as_in_pricing"), "of_priced"),
        "lapses": stated("lapse", words("as_filed")),
        "expenses": stated("expense_ratio", words("as_below" if result.spec.expenses else "none"), "of_below"),
        **{f"group_{group}": stated(group, "") for group in EXPENSE_GROUPS},
        "reserve_held": _reserve_held(result, words),
        "fixed_cost": result.fixed_cost is not None and f"{result.fixed_cost:,.12g}",
        "spot_curve": curve,
        "risk_adjustment": curve and words("of_outgo", figure=f"{basis.risk_adjustment * 100:g}%"),
        "premium_discount": discounts_text(result.spec, words),
        "sales_mix": result.mix and words("from_file", file=result.mix.path.name),
    }
    stated_rows = [(words(key), said) for key, said in rows.items() if said and isinstance(said, str)]
    return stated_rows + expense_rows(result.spec, words)


def assumptions_table(result: ProfitTest, words: Words) -> Table:
    return Table([text(words("assumption")), text("")], assumptions(result, words))


def overall_label(result: ProfitTest, words: Words) -> str:
    return words("mean_of_mix" if result.mix else "average")


def _measures_table(result: ProfitTest, records: list[Record], columns: dict[str, Column], words: Words) -> Table:
    """With a curve, the margin at issue is the last column."""
    if result.basis.curve:
        records = [record | {"net_csm": record["csm"] - record["loss"]} for record in records]
        columns = columns | {"net_csm": number(words("csm_or_loss"))}
    return table_of(records, columns)


def _labelled(result: ProfitTest, words: Words) -> list[Record]:
    """Each cell's measures, and then their mean's."""
    pairs = zip(result.cells.each, _whole_records(result, result.base.measures), strict=True)
    records = [record | {"cell": cell_label(cell, words)} for cell, record in pairs]
    if len(records) > 1:
        records.append(_whole_records(result, result.overall())[0] | {"cell": overall_label(result, words)})
    return records


def volume_table(result: ProfitTest, words: Words) -> Table:
    columns = {
        name: number(words(name), places) for name, places in (("break_even_policies", 1), ("break_even_premium", 0))
    }
    return table_of(_labelled(result, words), {"cell": text(words("cell"))} | columns)


def results_table(result: ProfitTest, words: Words) -> Table:
    records = _labelled(result, words)
    columns = {
        "cell": text(words("cell")),
        "npv": number(words("npv")),
        "margin": rate(words("profit_margin")),
        "irr": rate(words("irr")),
        "break_even_year": Column(words("break_even")),
    }
    return _measures_table(result, records, columns, words)


def sensitivity_table(result: ProfitTest, words: Words) -> Table:
    runs = {words("best_estimate"): result.base.measures}
    runs |= {words(f"shock_{s.item}", change=f"{s.change * 100:+g}"): s.measures for s in result.sensitivities}
    records: list[Record] = [
        measure_records(result.overall(run), with_returns=False)[0] | {"change": label} for label, run in runs.items()
    ]
    records = [record | {"npv_change": record["npv"] - records[0]["npv"]} for record in records]
    columns = {
        "change": text(words("change")),
        "npv": number(words("npv")),
        "npv_change": number(words("npv_change")),
        "margin": rate(words("profit_margin")),
    }
    return _measures_table(result, records, columns, words)


def profit_findings(result: ProfitTest, words: Words) -> list[str]:
    losing = int((result.base.measures.loss > 0).sum())
    if result.basis.curve is None:
        verdict = words("no_curve")
    elif result.mix:
        verdict = words("mix_loses" if result.has_loss else "mix_has_csm", count=losing, cells=len(result.cells))
    else:
        verdict = words("cells_lose" if losing else "no_cell_loses", count=losing, cells=len(result.cells))
    records = _labelled(result, words)
    lower = [record["cell"] for record in records if record["has_lower_irr"]]
    notes = {
        "no_irr": any(record["irr"] is None for record in records),
        "lower_irr": lower,
        "no_break_even": result.fixed_cost is not None and any(each["break_even_policies"] is None for each in records),
        "margin_counts_renewals": result.spec.renews_to,
    }
    cells = words.listed(lower)
    return [verdict, *(words(key, cells=cells) for key, applies in notes.items() if applies), words("profit_scope")]


def profit_results(result: ProfitTest, words: Words) -> Parts:
    yield results_table(result, words)
    yield from bullets(profit_findings(result, words))
    if result.fixed_cost is not None:
        yield volume_table(result, words)
    if target := result.target:
        now, needed = result.base.priced.gross[:, 0], target.premiums
        labels = [cell_label(cell, words) for cell in result.cells.each]
        premiums = [number(words("premium")), number(words("premium_for", margin=percent(target.margin)))]
        columns = [text(words("cell")), *premiums, rate(words("change"))]
        yield Table(columns, zip(labels, now, needed, target.multiples - 1, strict=True))
    yield profit_chart(result, words)


def _years_table(result: ProfitTest, words: Words) -> Table:
    places = 0 if result.spec.sum_assured >= 10_000 else 2
    titles = {name: words("cash_value" if name == "surrenders" else f"flow_{name}") for name in YEAR_COLUMNS}
    columns = {name: number(title.replace(" ", "\n"), places) for name, title in titles.items()}
    return table_of(years_from_issue(result, 0), {"t": Column("Year")} | columns)


def years_from_issue(result: ProfitTest, row: int) -> list[Record]:
    """A cell's years, after a row for time 0 if anything is spent at issue."""
    years = year_records(result.cells, row, result.base.by_year)
    if not (at_issue := float(result.base.measures.at_issue[row])):
        return years
    start = {"t": 0, "in_force": 1.0, "expenses": -at_issue, "profit": at_issue, "signature": at_issue}
    return [dict.fromkeys(years[0], 0.0) | start, *years]


def _rows(result: ProfitTest) -> Iterator[Record]:
    for row in year_rows(_cells(result)):
        last = {name: row.pop(name) for name in _LAST_COLUMNS}
        yield row | last


def view(result: ProfitTest) -> View:
    spec, words, several = result.spec, Words("en"), len(result.cells) > 1

    def parts() -> Parts:
        size = "" if result.mix else f" of {spec.sum_assured:,.12g} assured"
        basis = f"In {spec.currency}, per policy issued{size}."
        yield Section(f"{spec.name}: profit test", [basis, *profit_results(result, words)])
        tables = [sensitivity_table(result, words), assumptions_table(result, words)]
        yield Section("Sensitivities, for the mean policy" if several else "Sensitivities", tables)
        if several:
            yield "--age, --sex and --ppp show one cell year by year; --format csv gives every cell's years."
        else:
            title = "By year, per policy in force at its start; the signature is per policy issued"
            yield Section(title, [_years_table(result, words)])

    records = Records(lambda: _rows(result), {"margin": RATE, "irr": RATE})
    return View(
        "Profit test", parts, lambda: _document(result), records, result.warnings, lambda: profit_chart(result, words)
    ).judged(result.verdict)
