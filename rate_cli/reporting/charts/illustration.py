"""One policy's benefits and returns by year."""

from pathlib import Path

import numpy as np
from matplotlib.ticker import MaxNLocator, PercentFormatter

from rate_cli.errors import InputError
from rate_cli.filing.illustration import Illustration
from rate_cli.reporting.charts.style import COLOURS, chart, save

_LOWEST_RETURN_SHOWN = -0.05


def plot_illustration(result: Illustration, path: Path) -> None:
    cells, spec = result.priced.cells, result.spec
    if len(cells) > 1:
        raise InputError(
            "--plot", f"it draws one policy, and there are {len(cells)}", "Give --age, --sex, --ppp and --term."
        )
    shown = int(cells.term[0, 0]) - (
        cells.each[0].option.term.for_life and cells.term[0, 0] > 1
    )  # Nobody is alive at the very end.
    years = np.arange(1, shown + 1)
    with chart(10, 4) as figure:
        amounts, returns = figure.subplots(1, 2, width_ratios=(3, 2))
        amounts.plot(years, result.by_year["premiums_paid"][0, :shown], color=COLOURS[4], label="Premiums paid")
        lines = [(amounts, "death_benefit", "Death benefit"), (amounts, "cash_value", "Cash value")]
        for (axes, key, label), colour in zip(
            [*lines, (returns, "surrender_return", "Guaranteed")], (0, 1, 1), strict=True
        ):
            axes.plot(years, result.by_year[key][0, :shown], color=COLOURS[colour], label=label)
            if not spec.all_guaranteed:
                total = result.by_year[f"total_{key}"][0, :shown]
                axes.plot(years, total, "--", color=COLOURS[colour], label="with bonuses, not guaranteed")
        amounts.set_title(f"Benefits, in {spec.currency}")
        amounts.yaxis.set_major_formatter("{x:,.10g}")
        amounts.set_ylim(bottom=0)
        returns.set_title("Yearly return on surrender")
        returns.yaxis.set_major_formatter(PercentFormatter(1))
        returns.axhline(0, color="black", linewidth=0.8)
        if (best := np.nanmax(result.by_year["total_surrender_return"][0, :shown], initial=-1)) > _LOWEST_RETURN_SHOWN:
            returns.set_ylim(_LOWEST_RETURN_SHOWN, max(best, 0) + 0.01)
        for axes in (amounts, returns):
            axes.set_xlabel("Policy year")
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
            axes.legend()
        figure.suptitle(f"{spec.name}: {cells.each[0]}", x=0.01, ha="left")
        save(figure, path)
