"""The profit signature, and its discounted running total."""

from typing import Any

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.profit.measures import Measures
from rate_cli.profit.testing import ProfitTest
from rate_cli.reporting.charts.axes import amounts_up, years_across
from rate_cli.reporting.description import Chart
from rate_cli.reporting.drawing.pictures import ALERT, COLOURS
from rate_cli.reporting.wording.spec_words import cell_label
from rate_cli.reporting.wording.words import Words

_MOST_LINES = 6


def _draw(figure: Any, result: ProfitTest, words: Words) -> None:
    cells, overall = result.cells, result.overall()
    start = 0 if overall.at_issue.any() else 1
    years, signature = np.arange(start, cells.t.size + 1), np.append(overall.at_issue, overall.signature)[start:]

    def running(measures: Measures) -> Floats:
        return np.column_stack([measures.at_issue, measures.running_total])[:, start:]

    who = words("mean_of_mix" if result.mix else "average") if len(cells) > 1 else cell_label(cells.each[0], words)
    bars, totals = figure.subplots(1, 2)
    bars.bar(years, signature, color=np.where(signature < 0, ALERT, COLOURS[0]).tolist())
    bars.set_title(words("chart_signature", cell=who))
    for cell, row, term in zip(cells.each, running(result.base.measures), cells.term[:, 0] + 1 - start, strict=True):
        if len(cells) > 1:
            look = {"label": cell_label(cell, words)} if len(cells) <= _MOST_LINES else {"color": "#c8c8c8"}
            totals.plot(years[:term], row[:term], linewidth=0.9, **look)
    totals.plot(years, running(overall)[0], color="black", label=who)
    totals.set_title(words("chart_running_total"))
    totals.legend(fontsize=7)
    for axes in (bars, totals):
        axes.axhline(0, color="black", linewidth=0.6)
        years_across(axes, words("policy_year"))
        amounts_up(axes)


def profit_chart(result: ProfitTest, words: Words) -> Chart:
    title = f"{result.spec.name}, in {result.spec.currency} per policy issued"
    return Chart(lambda figure: _draw(figure, result, words), 10, 4, title)
