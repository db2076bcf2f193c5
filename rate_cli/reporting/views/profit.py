"""`profit`: the profit test and the margin at issue."""

from collections.abc import Iterator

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
from rate_cli.reporting.wording.spec_words import cell_label, exact_rate, expense_rows, schedule_text
from rate_cli.reporting.wording.words import Words
from rate_cli.units import percent

YEAR_COLUMNS = ("premium", "expenses", "benefits", "surrenders", "interest", "reserve_increase", "profit", "signature")


def measure_records(measures: Measures, *, with_returns: bool = True) -> list[Record]:
    returns = {"irr": measures.irr, "break_even_year": measures.break_even_year} if with_returns else {}
    columns = {"npv": measures.npv, "margin": measures.margin} | {
        k: np.array(v, dtype=object) for k, v in returns.items()
    }
    return by_row(columns | {"fulfilment": measures.fulfilment, "csm": measures.csm, "loss": measures.loss})


def _cells(result: ProfitTest) -> Iterator[Record]:
    cells = result.cells
    more = {"sum_assured": cells.sum_assured[:, 0], "gross_premium": result.base.priced.gross[:, 0]}
    more |= {"weight": result.mix.weights} if result.mix else {}
    more |= {"target_premium": result.target.premiums} if result.target else {}
    records = zip(cells.each, by_row(more), measure_records(result.base.measures), strict=True)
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
            "expenses": [{"name": e.name, "per": e.per, "amount": e.amount.text} for e in result.spec.expenses],
            "by_year": by_row({"t": result.cells.t[0]} | stated),
        },
        "cells": _cells(result),
        "overall": measure_records(result.overall())[0],
        "sensitivities": [
            {"item": each.item, "change": each.change}
            | measure_records(result.overall(each.measures), with_returns=False)[0]
            | {"cells": measure_records(each.measures, with_returns=False)}
            for each in result.sensitivities
        ],
    }


def assumptions(result: ProfitTest, words: Words) -> list[tuple[str, str]]:
    basis, actuals = result.basis, result.basis.actuals

    def stated(item: str, otherwise: str, phrase: str = "plain_figure") -> str:
        values = actuals.items[item]
        if np.isnan(values).all():
            return otherwise
        if (values == values[0]).all() or actuals.file is None:
            return words(phrase, figure=f"{values[0] * 100:g}%")
        return words("by_year_from", file=actuals.file.name)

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
        "reserve_held": words("statutory_of", name=result.rate_source) if result.rate_source else words("policy_value"),
        "spot_curve": curve,
        "risk_adjustment": curve and words("of_outgo", figure=f"{basis.risk_adjustment * 100:g}%"),
        "premium_discount": words.listed(dict.fromkeys(schedule_text(each, words) for each in result.spec.discounts)),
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
        records = [record | {"at_issue": record["csm"] - record["loss"]} for record in records]
        columns = columns | {"at_issue": number(words("csm_or_loss"))}
    return table_of(records, columns)


def results_table(result: ProfitTest, words: Words) -> Table:
    pairs = zip(result.cells.each, measure_records(result.base.measures), strict=True)
    records = [record | {"cell": cell_label(cell, words)} for cell, record in pairs]
    if len(records) > 1:
        records.append(measure_records(result.overall())[0] | {"cell": overall_label(result, words)})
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
    notes = {"no_irr": None in result.base.measures.irr, "margin_counts_renewals": result.spec.renews_to}
    return [verdict, *(words(key) for key, applies in notes.items() if applies), words("profit_scope")]


def profit_results(result: ProfitTest, words: Words) -> Parts:
    yield results_table(result, words)
    yield from bullets(profit_findings(result, words))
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
    return table_of(year_records(result.cells, 0, result.base.by_year), {"t": Column("Year")} | columns)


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

    records = Records(lambda: year_rows(_cells(result)), {"margin": RATE, "irr": RATE})
    return View(
        "Profit test", parts, lambda: _document(result), records, result.warnings, lambda: profit_chart(result, words)
    )
