"""One policy's benefits and returns by year."""

from typing import Any

import numpy as np

from rate_cli.filing.illustration import Illustration
from rate_cli.reporting.charts.axes import amounts_up, rates_up, years_across
from rate_cli.reporting.description import Chart
from rate_cli.reporting.drawing.pictures import COLOURS

_LOWEST_RETURN_SHOWN = -0.05


def illustration_chart(result: Illustration, row: int) -> Chart:
    cells, spec = result.priced.cells, result.spec
    term = int(cells.term[row, 0])
    shown = max(term - 1, 1) if cells.each[row].option.term.for_life else term  # Nobody is alive at the very end.
    years = np.arange(1, shown + 1)

    def draw(figure: Any) -> None:
        amounts, returns = figure.subplots(1, 2, width_ratios=(3, 2))
        amounts.plot(years, result.by_year["premiums_paid"][row, :shown], color=COLOURS[4], label="Premiums paid")
        for axes, key, label, colour in (
            (amounts, "death_benefit", "Death benefit", 0),
            (amounts, "cash_value", "Cash value", 1),
            (returns, "surrender_return", "Guaranteed", 1),
        ):
            axes.plot(years, result.by_year[key][row, :shown], color=COLOURS[colour], label=label)
            if not spec.all_guaranteed:
                total = result.by_year[f"total_{key}"][row, :shown]
                axes.plot(years, total, "--", color=COLOURS[colour], label="with bonuses, not guaranteed")
        amounts.set_title(f"Benefits, in {spec.currency}")
        amounts_up(amounts)
        amounts.set_ylim(bottom=0)
        returns.set_title("Yearly return on surrender")
        rates_up(returns, 1)
        returns.axhline(0, color="black", linewidth=0.8)
        best = np.nanmax(result.by_year["total_surrender_return"][row, :shown], initial=-1)
        if best > _LOWEST_RETURN_SHOWN:
            returns.set_ylim(_LOWEST_RETURN_SHOWN, max(best, 0) + 0.01)
        for axes in (amounts, returns):
            years_across(axes, "Policy year")
            axes.legend()

    return Chart(draw, 10, 4, f"{spec.name}: {cells.each[row]}")
