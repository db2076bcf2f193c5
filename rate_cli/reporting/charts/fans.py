"""`simulate --plot`: fans of interest, lapses and the reserve shortfall."""

from typing import Any

import numpy as np

from rate_cli.reporting.charts.axes import amounts_up, legend_beside, rates_up
from rate_cli.reporting.charts.bands import fan
from rate_cli.reporting.description import Chart
from rate_cli.reporting.drawing.pictures import ALERT, COLOURS
from rate_cli.reporting.wording.words import Words
from rate_cli.scenarios.simulation import Simulation
from rate_cli.scenarios.statistics import bands_of


def simulation_chart(result: Simulation) -> Chart:
    spec, lapse_years = result.cells.spec, len(result.lapse.mean)
    words = Words("en")

    def draw(figure: Any) -> None:
        panels = figure.subplots(4 if lapse_years else 3, 1)
        interest, floor, shortfall = panels[0], panels[1], panels[-1]
        fan(interest, "Interest rate", 1, result.interest.shape, result.interest.mean, words)
        interest.axhline(spec.pricing_rate, color=ALERT, linestyle="--", label="pricing rate")
        at_floor = result.interest.shape["at_floor"]
        floor.sharex(interest)
        floor.plot(np.arange(len(at_floor)) + 1, at_floor, color=COLOURS[1], label="share of paths")
        floor.set(title="Interest at the floor of zero", ylim=(0, max(0.1, 1.1 * at_floor.max())))
        if lapse_years:
            fan(panels[2], "Lapse rate", 1, result.lapse.shape, result.lapse.mean, words)
            filed = result.filed_lapse[:lapse_years]
            panels[2].plot(np.arange(len(filed)) + 1, filed, color=ALERT, linestyle="--", label="filed")
        title = f"Reserve of scenario g less that of e, in {spec.currency}"
        fan(shortfall, title, 0, bands_of(result.samples["shortfall"]), result.reserves["shortfall_g"], words)
        shortfall.plot(result.reserves["shortfall_f"], color=COLOURS[1], linestyle=":", label="mean of f")
        amounts_up(shortfall)
        shortfall.set_xlabel("Policy year")
        for axes in panels:
            if axes is not shortfall:
                rates_up(axes, 1)
            legend_beside(axes)

    return Chart(
        draw, 9, 11 if lapse_years else 8.5, f"{result.cells.each[0]}: {result.paths:,} paths, seed {result.seed}"
    )
