"""How an axis is labelled."""

from datetime import date
from typing import Any


def in_years(day: date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / 365


def years_across(axes: Any, label: str = "") -> None:
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.set_xlabel(label)


def amounts_up(axes: Any) -> None:
    axes.yaxis.set_major_formatter("{x:z,.10g}")


def rates_up(axes: Any, places: int, step: float | None = None) -> None:
    from matplotlib.ticker import MultipleLocator, PercentFormatter

    axes.yaxis.set_major_formatter(PercentFormatter(1, places))
    if step:
        axes.yaxis.set_major_locator(MultipleLocator(step))


def legend_beside(axes: Any) -> None:
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
