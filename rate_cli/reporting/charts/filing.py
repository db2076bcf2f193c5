"""The filing page's charts, as inline SVG."""

from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator, PercentFormatter

from rate_cli.experience.deviation import DV_LIMIT, Deviation
from rate_cli.experience.results import OptionResult
from rate_cli.reporting.charts.style import ALERT, COLOURS, chart, inline_svg
from rate_cli.reporting.views.durations import measures
from rate_cli.reporting.wording.words import Words


def _finish(axes: Any, title: str, words: Words) -> None:
    axes.set_title(title)
    axes.set_xlabel(words("policy_year"))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.legend(fontsize=8)


def cell_charts(result: OptionResult, words: Words, prefix: str) -> str:
    """Cash flows with their durations, and values, for the first sex at the middle age."""
    priced, row = result.filing.priced, result.durations.rows[1]
    cell = words("aged", sex=words(priced.cells.each[row].sex), age=priced.cells.each[row].age)
    term = int(priced.cells.term[row, 0])
    shown = term - 1 if result.durations.option.term.for_life else term  # Nobody is alive at the very end.
    years = np.arange(1, shown + 1)
    with chart(7.4, 2.7) as figure:
        flows_axes, values_axes = figure.subplots(1, 2)
        for colour, (name, flows) in zip(COLOURS, measures(result).items(), strict=False):
            label = f"{name.upper()} = {flows.duration[row]:.2f}"
            flows_axes.stairs(
                flows.present_value[row, :term], np.arange(term + 1), color=colour, linewidth=1.3, label=label
            )
            flows_axes.axvline(flows.duration[row], color=colour, linestyle="--", linewidth=1)
        marker = "o" if term < 4 else None
        values_axes.plot(years, priced.policy_value[row, :shown], marker=marker, label=words("policy_value"))
        values_axes.plot(years, priced.cash_value[row, :shown], "--", marker=marker, label=words("cash_value"))
        if result.assessment and not result.filing.spec.all_guaranteed:
            total = priced.total_cash_value[row, :shown]
            values_axes.plot(years, total, ":", marker=marker, label=words("on_surrender"))
        for axes, title in ((flows_axes, "chart_flows"), (values_axes, "chart_values")):
            axes.yaxis.set_major_formatter("{x:,.10g}")
            axes.set_ylim(bottom=0)
            _finish(axes, words(title, cell=cell), words)
        return inline_svg(figure, prefix)


def persistency_chart(deviation: Deviation, words: Words, prefix: str) -> str:
    expected = {0: 1.0} | {row.policy_year: row.expected for row in deviation.rows}
    with chart(7.4, 2.3) as figure:
        axes: Any = figure.subplots()
        axes.plot(list(expected), list(expected.values()), color="black", label=words("expected"))
        limit = [rate - float(DV_LIMIT) for rate in expected.values()]
        axes.plot(list(expected), limit, color=ALERT, linestyle="--", label=words("line_14"))
        for marker, basis in zip("os", deviation.cohort.persistency, strict=False):
            actual = {0: 1.0} | {row.policy_year: row.actual for row in deviation.rows if row.basis == basis}
            label = f"{words('actual')} ({words(f'basis_{basis}')})"
            axes.plot(list(actual), list(actual.values()), marker=marker, markersize=4, label=label)
        axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
        _finish(axes, words("chart_persistency"), words)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
        return inline_svg(figure, prefix)
