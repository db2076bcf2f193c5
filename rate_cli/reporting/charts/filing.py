"""A product's cash flows and values, and a cohort's persistency."""

from typing import Any

import numpy as np

from rate_cli.experience.deviation import DV_LIMIT, Deviation
from rate_cli.experience.results import OptionResult
from rate_cli.reporting.charts.axes import amounts_up, legend_beside, rates_up, years_across
from rate_cli.reporting.description import Chart
from rate_cli.reporting.drawing.pictures import ALERT, COLOURS, PAGE_WIDTH
from rate_cli.reporting.wording.words import Words


def _finish(axes: Any, title: str, words: Words) -> None:
    axes.set_title(title)
    years_across(axes, words("policy_year"))


def cell_chart(result: OptionResult, words: Words) -> Chart:
    """Cash flows with their durations, and values, for the first sex at the middle age."""
    priced, row = result.filing.priced, result.durations.rows[1]
    cell = words("aged", sex=words(priced.cells.each[row].sex), age=priced.cells.each[row].age)
    term = int(priced.cells.term[row, 0])
    shown = term - 1 if result.durations.option.term.for_life else term  # Nobody is alive at the very end.
    years = np.arange(1, shown + 1)

    def draw(figure: Any) -> None:
        flows_axes, values_axes = figure.subplots(1, 2)
        for colour, (name, flows) in zip(COLOURS, result.measures.items(), strict=False):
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
            amounts_up(axes)
            axes.legend(fontsize=8)
            axes.set_ylim(bottom=0)
            _finish(axes, words(title, cell=cell), words)

    return Chart(draw, PAGE_WIDTH, 2.7)


def persistency_chart(deviation: Deviation, words: Words) -> Chart:
    expected = {0: 1.0} | {row.policy_year: row.expected for row in deviation.rows}

    def draw(figure: Any) -> None:
        axes = figure.subplots()
        axes.plot(list(expected), list(expected.values()), color="black", label=words("expected"))
        limit = [rate - float(DV_LIMIT) for rate in expected.values()]
        axes.plot(list(expected), limit, color=ALERT, linestyle="--", label=words("line_14"))
        for marker, basis in zip("os", deviation.cohort.persistency, strict=False):
            actual = {0: 1.0} | {row.policy_year: row.actual for row in deviation.rows if row.basis == basis}
            label = f"{words('actual')} ({words(f'basis_{basis}')})"
            axes.plot(list(actual), list(actual.values()), marker=marker, markersize=4, label=label)
        rates_up(axes, 0)
        _finish(axes, words("chart_persistency"), words)
        legend_beside(axes)

    return Chart(draw, PAGE_WIDTH, 2.3)
