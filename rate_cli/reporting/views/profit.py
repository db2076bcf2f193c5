"""`profit`: the profit test and the margin at issue."""

from collections.abc import Iterator

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.profit.measures import Measures
from rate_cli.profit.testing import ProfitTest, Target, rows_of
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
from rate_cli.reporting.wording.profit_assumptions import assumptions
from rate_cli.reporting.wording.profit_verdict import verdict_findings
from rate_cli.reporting.wording.spec_words import cell_label
from rate_cli.reporting.wording.words import Words
from rate_cli.units import percent

YEAR_COLUMNS = ("premium", "expenses", "benefits", "surrenders", "interest", "reserve_increase", "profit", "signature")
# These end a CSV row, so that programs which take the other columns by position still find them.
_LAST_COLUMNS = ("at_issue", "has_lower_irr", "break_even_policies", "break_even_premium", "irr_too_high")
_TARGET_COLUMNS = ("target_csm", "target_loss")


def measure_records(measures: Measures, *, with_returns: bool = True) -> list[Record]:
    returns = {"irr": measures.irr, "break_even_year": measures.break_even_year} if with_returns else {}
    columns = {"npv": measures.npv, "margin": measures.margin} | {
        k: np.array(v, dtype=object) for k, v in returns.items()
    }
    return by_row(columns | {"fulfilment": measures.fulfilment, "csm": measures.csm, "loss": measures.loss})


def _whole_records(result: ProfitTest, measures: Measures) -> list[Record]:
    policies = measures.break_even_policies(np.nan if result.fixed_cost is None else result.fixed_cost)
    volume = (policies, policies * measures.first_premium)
    more = (measures.at_issue + 0.0, np.array(measures.has_lower_irr), *volume, np.array(measures.irr_too_high))
    pairs = zip(measure_records(measures), by_row(dict(zip(_LAST_COLUMNS, more, strict=True))), strict=True)
    return [first | last for first, last in pairs]


def _at_target(result: ProfitTest) -> dict[str, Floats]:
    """Return the CSM and the loss of each cell that is shown, at its target premium, where that was tested."""
    if not (result.target and result.margins_at_issue):
        return {}
    margin = result.margins_at_issue[-1]
    rows = rows_of(result.cells, margin.cells)
    return dict(zip(_TARGET_COLUMNS, (margin.csm[rows], margin.loss[rows]), strict=True))


def _cells(result: ProfitTest) -> Iterator[Record]:
    cells = result.cells
    more = {"sum_assured": cells.sum_assured[:, 0], "gross_premium": result.base.priced.gross[:, 0]}
    more |= {"weight": result.mix.weights} if result.mix else {}
    more |= {"target_premium": result.target.premiums} if result.target else {}
    more |= _at_target(result)
    records = zip(cells.each, by_row(more), _whole_records(result, result.base.measures), strict=True)
    for row, (cell, terms, measures) in enumerate(records):
        yield cell_keys(cell) | terms | measures | {"years": year_records(cells, row, result.base.by_year)}


def _document(result: ProfitTest) -> Record:
    basis, curve = result.basis, result.basis.curve
    years, bonus, account = int(result.cells.term.max()), result.spec.bonus, result.spec.account
    declared = (account and account.declared_rate) or (bonus and bonus.declared_rate)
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
            "declared_rate": declared and declared.text,
            "bonus_scale": bonus and bonus.scale and bonus.scale.text,
            "bonus_option": bonus and bonus.option.text,
            "expenses": [
                {"name": e.name, "per": e.per, "amount": e.amount.text, "at_issue": e.at_issue}
                for e in result.spec.expenses
            ],
            "fixed_cost": result.fixed_cost,
            "by_year": by_row({"t": result.cells.t[0]} | stated),
        },
        "cells_tested": result.cells_tested,
        "cells_offered": result.cells_offered,
        "margins_at_issue": [
            {
                "premium": "spec" if margin.target_margin is None else "target",
                "passed": margin.passed(result.warnings),
                "cells_with_loss": [cell_keys(cell) | {"loss": loss} for cell, loss in margin.losing],
            }
            for margin in result.margins_at_issue
        ],
        "cells": _cells(result),
        "overall": _whole_records(result, result.overall())[0],
        "sensitivities": [
            {"item": each.item, "change": each.change}
            | measure_records(result.overall(each.measures), with_returns=False)[0]
            | {"cells": measure_records(each.measures, with_returns=False)}
            for each in result.sensitivities
        ],
    }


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
    records = [
        each | {"irr": words("not_meaningful")} if each["irr_too_high"] else each for each in _labelled(result, words)
    ]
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
    records = _labelled(result, words)
    lower = [record["cell"] for record in records if record["has_lower_irr"]]
    notes = {
        "no_irr": any(record["irr"] is None and not record["irr_too_high"] for record in records),
        "irr_too_high": any(record["irr_too_high"] for record in records),
        "lower_irr": lower,
        "no_break_even": result.fixed_cost is not None and any(each["break_even_policies"] is None for each in records),
        "margin_counts_renewals": result.spec.renews_to,
    }
    cells = words.listed(lower)
    remarks = (words(key, cells=cells) for key, applies in notes.items() if applies)
    return [*verdict_findings(result, words), *remarks, words("profit_scope")]


def target_table(result: ProfitTest, target: Target, words: Words) -> Table:
    """Return each cell's premium beside the one for the target margin, and with a curve the CSM at that one."""
    needed = number(words("premium_for", margin=percent(target.margin)))
    columns = [text(words("cell")), number(words("premium")), needed, rate(words("change"))]
    figures = [result.base.priced.gross[:, 0], target.premiums, target.multiples - 1]
    if at_target := _at_target(result):
        columns[2] = needed._replace(short=f"For a margin\nof {percent(target.margin)}")
        columns.append(number(words("csm_at_target"))._replace(short="CSM / -loss\nat target"))
        figures.append(at_target["target_csm"] - at_target["target_loss"])
    labels = [cell_label(cell, words) for cell in result.cells.each]
    return Table(columns, zip(labels, *(each.tolist() for each in figures), strict=True))


def profit_results(result: ProfitTest, words: Words) -> Parts:
    yield results_table(result, words)
    yield from bullets(profit_findings(result, words))
    if result.fixed_cost is not None:
        yield volume_table(result, words)
    if result.target:
        yield target_table(result, result.target, words)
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
        last = {name: row.pop(name) for name in (*_LAST_COLUMNS, *_TARGET_COLUMNS) if name in row}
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
