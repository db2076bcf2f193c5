"""The profit signature, and its discounted running total."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from rate_cli.profit.testing import ProfitTest
from rate_cli.reporting.charts.style import ALERT, COLOURS, chart, inline_svg, save
from rate_cli.reporting.wording.profit_tables import cell_label, overall_label
from rate_cli.reporting.wording.words import Words

_MOST_LINES = 6


def _draw(figure: Figure, result: ProfitTest, words: Words) -> None:
    cells, overall = result.cells, result.overall()
    years, signature = cells.t[0], overall.signature[0]
    who = overall_label(result, words) if len(cells) > 1 else cell_label(cells.each[0], words)
    bars, totals = figure.subplots(1, 2)
    bars.bar(years, signature, color=np.where(signature < 0, ALERT, COLOURS[0]).tolist())
    bars.set_title(words("chart_signature", cell=who))
    for cell, row, term in zip(cells.each, result.base.measures.discounted, cells.term[:, 0], strict=True):
        if len(cells) > 1:
            look = {"label": cell_label(cell, words)} if len(cells) <= _MOST_LINES else {"color": "#c8c8c8"}
            totals.plot(years[:term], row.cumsum()[:term], linewidth=0.9, **look)
    totals.plot(years, overall.discounted[0].cumsum(), color="black", label=who)
    totals.set_title(words("chart_running_total"))
    totals.legend(fontsize=7)
    for axes in (bars, totals):
        axes.axhline(0, color="black", linewidth=0.6)
        axes.set_xlabel(words("policy_year"))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.yaxis.set_major_formatter("{x:,.10g}")


def plot_profit(result: ProfitTest, path: Path) -> None:
    with chart(10, 4) as figure:
        _draw(figure, result, Words("en"))
        figure.suptitle(f"{result.spec.name}, in {result.spec.currency} per policy issued", x=0.01, ha="left")
        save(figure, path)


def profit_chart(result: ProfitTest, words: Words, prefix: str) -> str:
    with chart(7.4, 2.7) as figure:
        _draw(figure, result, words)
        return inline_svg(figure, prefix)
