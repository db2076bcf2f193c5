"""`profit`: the profit test and the margin at issue."""

from collections.abc import Iterator

import numpy as np

from rate_cli.profit.testing import ProfitTest
from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record, View, by_row
from rate_cli.reporting.views.cell_years import cell_keys, year_records
from rate_cli.reporting.wording import profit_tables as tables
from rate_cli.reporting.wording.profit_tables import YEAR_COLUMNS, measure_records
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure


def _cells(result: ProfitTest) -> Iterator[Record]:
    cells = result.cells
    more = {"sum_assured": cells.sum_assured[:, 0], "gross_premium": result.base.priced.gross[:, 0]}
    more |= {"weight": result.mix.weights} if result.mix else {}
    more |= {"target_premium": result.target.premiums} if result.target else {}
    records = zip(cells.each, by_row(more), measure_records(result.base.measures), strict=True)
    for row, (cell, terms, measures) in enumerate(records):
        yield cell_keys(cell) | terms | measures | {"years": year_records(cells, row, result.base.by_year)}


def _rows(result: ProfitTest) -> Iterator[Record]:
    for cell in _cells(result):
        years = cell.pop("years")
        yield from (cell | year for year in years)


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


def view(result: ProfitTest) -> View:
    spec, words = result.spec, Words("en")

    def draw(screen: Screen) -> None:
        screen.heading(f"{spec.name}: profit test")
        size = "" if result.mix else f" of {spec.sum_assured:,.12g} assured"
        screen.say(f"In {spec.currency}, per policy issued{size}.")
        screen.table(*tables.results_table(result, words))
        for line in tables.findings(result, words):
            screen.say(line, bullet="- ")
        if result.target:
            screen.table(*tables.target_table(result, words))
        screen.heading("Sensitivities" + (", for the mean policy" if len(result.cells) > 1 else ""))
        screen.table(*tables.sensitivity_table(result, words))
        screen.table(["Assumption", ""], tables.assumptions(result, words), text=(0, 1))
        if len(result.cells) > 1:
            screen.say("--age, --sex and --ppp show one cell year by year; --format csv gives every cell's years.")
            return
        screen.heading("By year, per policy in force at its start; the signature is per policy issued")
        years = year_records(result.cells, 0, result.base.by_year)
        titles = [
            words("cash_value" if name == "surrenders" else f"flow_{name}").replace(" ", "\n") for name in YEAR_COLUMNS
        ]
        screen.table(
            ["Year", *titles],
            [
                [str(y["t"]), *(figure(y[name], 0 if spec.sum_assured >= 10_000 else 2) for name in YEAR_COLUMNS)]
                for y in years
            ],
            text=(),
        )

    return View(lambda: _document(result), lambda: _rows(result), draw, result.warnings)
