"""A fan of percentiles over the years."""

from typing import Any

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.reporting.charts.axes import years_across
from rate_cli.reporting.drawing.pictures import COLOURS
from rate_cli.reporting.wording.words import Words


def fan(axes: Any, title: str, first_year: int, shape: dict[str, Floats], mean: Floats, words: Words) -> None:
    years = np.arange(len(mean)) + first_year
    for low, opacity in ((5, 0.15), (25, 0.3)):
        band = shape[f"p{low}"], shape[f"p{100 - low}"]
        axes.fill_between(
            years, *band, color=COLOURS[0], alpha=opacity, linewidth=0, label=words("fan_band", low=low, high=100 - low)
        )
    axes.plot(years, mean, color=COLOURS[0], label=words("fan_mean"))
    axes.plot(years, shape["median"], color=COLOURS[0], linestyle="-.", linewidth=1, label=words("fan_median"))
    axes.set_title(title)
    years_across(axes)
