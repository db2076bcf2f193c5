"""The cash-flow test: surpluses with their tail marked, and fans of the rates that move."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from rate_cli.cashflow.tail import tail_edge
from rate_cli.cashflow.testing import FundTest
from rate_cli.reporting.charts.axes import rates_up
from rate_cli.reporting.charts.bands import fan
from rate_cli.reporting.description import Chart
from rate_cli.reporting.drawing.pictures import ALERT, COLOURS
from rate_cli.reporting.wording.spec_words import fund_label
from rate_cli.reporting.wording.words import Words

_BARS = 40
_TITLES = {"lapse": "cf_lapse_rate", "dividend_multiple": "cf_dividend_multiple"}


def _surpluses(axes: Any, test: FundTest, words: Words) -> None:
    surplus, edge = test.counted.surplus, tail_edge(test.counted.surplus)
    # The few best scenarios lie far out, and would squeeze the tail that matters.
    low, high = surplus.min(), max(np.percentile(surplus, 99), edge)
    width = (high - low) / _BARS or max(abs(edge), 1) / _BARS
    bins = edge + width * (np.arange(np.floor((low - edge) / width) - 1, (high - edge) / width + 1) + 1e-9)
    shown = np.minimum(surplus, high)
    labels = [words("cf_tail"), words("cf_rest")]
    axes.hist(
        [shown[surplus <= edge], shown[surplus > edge]], bins, stacked=True, color=[ALERT, COLOURS[0]], label=labels
    )
    axes.axvline(test.cte65, color="black", linestyle="--", label=f"CTE65 = {test.cte65:z,.0f}")
    axes.axvline(0, color="black", linewidth=0.8)
    axes.set_title(words("cf_chart_surplus", year=test.horizon, fund=fund_label(test.option, words)))
    axes.set_ylabel(words("cf_scenarios"))
    axes.locator_params(axis="x", nbins=4)
    axes.locator_params(axis="y", integer=True)
    axes.xaxis.set_major_formatter("{x:z,.10g}")
    axes.legend(fontsize=7)


def _draw(figure: Any, tests: Sequence[FundTest], words: Words) -> None:
    for test, (surpluses, *panels) in zip(tests, figure.subplots(2 * len(tests), 2).reshape(-1, 4), strict=True):
        _surpluses(surpluses, test, words)
        spec = test.sold.cells.spec
        pays_a_scale = bool(spec.bonus and spec.bonus.scale) or (spec.has_dividends and not spec.has_declared_rate)
        names = ("book_yield", "dividend_multiple" if pays_a_scale else "declared_rate", "lapse")
        for axes, name in zip(panels, names, strict=True):
            fan(axes, words(_TITLES.get(name, name)), 1, test.fans[name], test.fans[name]["mean"], words)
            if name not in _TITLES:
                axes.axhline(spec.pricing_rate, color=ALERT, linestyle="--", linewidth=1, label=words("pricing_rate"))
            rates_up(axes, 1 if name in _TITLES else 2)
            axes.set_xlabel(words("policy_year"))
        panels[-1].legend(*panels[0].get_legend_handles_labels(), fontsize=7)


def cash_flow_chart(tests: Sequence[FundTest], words: Words) -> Chart:
    spec = tests[0].sold.cells.spec
    title = f"{spec.name}, in {spec.currency} per policy issued"
    return Chart(lambda figure: _draw(figure, tests, words), 10, 6.5 * len(tests), title)
