"""A profit test in words and tables, for the screen and the filing pack alike."""

from typing import NamedTuple

import numpy as np

from rate_cli.products.clauses import EXPENSE_GROUPS
from rate_cli.profit.measures import Measures
from rate_cli.profit.testing import ProfitTest
from rate_cli.reporting.pack.content import expense_rows, option_text, rate_text
from rate_cli.reporting.printing.view import Record, by_row
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent
from rate_cli.valuation.cells import Cell

YEAR_COLUMNS = ("premium", "expenses", "benefits", "surrenders", "interest", "reserve_increase", "profit", "signature")


class TextTable(NamedTuple):
    headers: list[str]
    rows: list[list[str]]


def measure_records(measures: Measures, *, with_returns: bool = True) -> list[Record]:
    returns = {"irr": measures.irr, "break_even_year": measures.break_even_year} if with_returns else {}
    columns = {"npv": measures.npv, "margin": measures.margin} | {
        k: np.array(v, dtype=object) for k, v in returns.items()
    }
    return by_row(columns | {"fulfilment": measures.fulfilment, "csm": measures.csm, "loss": measures.loss})


def cell_label(cell: Cell, words: Words) -> str:
    life = words("aged", sex=words(cell.sex), age=cell.age)
    return words("cell_with_ppp", cell=life, ppp=option_text(cell.option.label, cell.option.term_label, words))


def overall_label(result: ProfitTest, words: Words) -> str:
    return words("mean_of_mix" if result.mix else "average")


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
        words("from_file", file=basis.curve.path.name) if basis.curve.path else rate_text(basis.curve.rates[0])
    )
    rows = {
        "earned_rate": stated("earned_rate", ""),
        "discount_rate": rate_text(basis.discount_rate),
        "mortality": stated("mortality_ratio", words("as_in_pricing"), "of_priced"),
        "morbidity": result.base.priced.projection.claims
        and stated("morbidity_ratio", words("as_in_pricing"), "of_priced"),
        "lapses": stated("lapse", words("as_filed")),
        "expenses": stated("expense_ratio", words("as_below" if result.spec.expenses else "none"), "of_below"),
        **{f"group_{group}": stated(group, "") for group in EXPENSE_GROUPS},
        "reserve_held": words("statutory_of", name=result.rate_source) if result.rate_source else words("policy_value"),
        "spot_curve": curve,
        "risk_adjustment": curve and words("of_outgo", figure=f"{basis.risk_adjustment * 100:g}%"),
        "sales_mix": result.mix and words("from_file", file=result.mix.path.name),
    }
    return [(words(key), text) for key, text in rows.items() if text and isinstance(text, str)] + expense_rows(
        result.spec, words
    )


def _at_issue(result: ProfitTest, record: Record) -> list[str]:
    return [figure(record["csm"] - record["loss"])] if result.basis.curve else []


def results_table(result: ProfitTest, words: Words) -> TextTable:
    labels = [cell_label(cell, words) for cell in result.cells.each]
    records = measure_records(result.base.measures)
    if len(labels) > 1:
        labels, records = [*labels, overall_label(result, words)], records + measure_records(result.overall())
    keys = ["cell", "npv", "profit_margin", "irr", "break_even", *(["csm_or_loss"] if result.basis.curve else [])]
    rows = [
        [
            label,
            figure(r["npv"]),
            percent(r["margin"]),
            percent(r["irr"]),
            str(r["break_even_year"] or "-"),
            *_at_issue(result, r),
        ]
        for label, r in zip(labels, records, strict=True)
    ]
    return TextTable([words(key) for key in keys], rows)


def sensitivity_table(result: ProfitTest, words: Words) -> TextTable:
    runs = [(words("best_estimate"), result.base.measures)]
    runs += [
        (words(f"shock_{each.item}", change=f"{each.change * 100:+g}"), each.measures) for each in result.sensitivities
    ]
    records = [measure_records(result.overall(measures), with_returns=False)[0] for _, measures in runs]
    keys = ["change", "npv", "npv_change", "profit_margin", *(["csm_or_loss"] if result.basis.curve else [])]
    rows = [
        [label, figure(r["npv"]), figure(r["npv"] - records[0]["npv"]), percent(r["margin"]), *_at_issue(result, r)]
        for (label, _), r in zip(runs, records, strict=True)
    ]
    return TextTable([words(key) for key in keys], rows)


def target_table(result: ProfitTest, words: Words) -> TextTable:
    assert result.target
    now = result.base.priced.gross[:, 0]
    records = by_row({"now": now, "needed": result.target.premiums, "change": result.target.premiums / now - 1})
    headers = [
        words("cell"),
        words("premium"),
        words("premium_for", margin=percent(result.target.margin)),
        words("change"),
    ]
    rows = [
        [cell_label(cell, words), figure(r["now"]), figure(r["needed"]), percent(r["change"])]
        for cell, r in zip(result.cells.each, records, strict=True)
    ]
    return TextTable(headers, rows)


def findings(result: ProfitTest, words: Words) -> list[str]:
    losing = int((result.base.measures.loss > 0).sum())
    if result.basis.curve is None:
        verdict = words("no_curve")
    elif result.mix:
        verdict = words("mix_loses" if result.has_loss else "mix_has_csm", count=losing, cells=len(result.cells))
    else:
        verdict = words("cells_lose" if losing else "no_cell_loses", count=losing, cells=len(result.cells))
    return [verdict, *([words("no_irr")] if None in result.base.measures.irr else []), words("profit_scope")]
