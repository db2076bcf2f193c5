"""`table --plot`: each bucket's rate through the editions."""

from typing import Any

from rate_cli.rates.buckets import BUCKETS
from rate_cli.rates.editions import Edition
from rate_cli.rates.history import RateHistory
from rate_cli.reporting.charts.axes import in_years, legend_beside, rates_up, years_across
from rate_cli.reporting.description import Chart
from rate_cli.reporting.drawing.pictures import COLOURS

_LINES = {"published": "-", "reported": "--", "reported, by inference": ":"}
_APART = 0.008  # Of the panel's height: buckets that share a rate must not hide each other.


def history_chart(history: RateHistory) -> Chart:
    count = len(history.by_currency)

    def draw(figure: Any) -> None:
        panels = figure.subplots(count, 1, sharex=True, squeeze=False)[:, 0]
        kinds = set()
        for axes, (currency, editions) in zip(panels, history.by_currency.items(), strict=True):
            kinds |= _draw_currency(axes, editions)
            axes.set_title(f"{currency} reserve rates by issue date, PPP >= 6")
        # Empty lines, which are there for the legend.
        for bucket, label in reversed(list(enumerate(BUCKETS))):
            panels[0].plot([], [], color=COLOURS[bucket], label=label)
        for kind in (kind for kind in _LINES if kind in kinds):
            panels[0].plot([], [], _LINES[kind], color="black", label=kind)
        legend_beside(panels[0])

    return Chart(draw, 9, 2.2 + 2.3 * count)


def _draw_currency(axes: Any, editions: list[Edition]) -> set[str]:
    """Returns the kinds of line drawn. A year with no edition is left blank."""
    rates = [float(rate) for edition in editions for rate in edition.long_pay]
    low, high = min(rates) - 0.002, max(rates) + 0.002
    kinds: set[str] = set()
    for edition, after in zip(editions, [*editions[1:], None], strict=True):
        end = in_years(after.start) if after and after.year == edition.year else edition.year + 1
        for bucket, rate in enumerate(edition.long_pay):
            kind = "reported, by inference" if edition.stated and not edition.stated[bucket] else edition.status
            sharing = [other for other, same in enumerate(edition.long_pay) if same == rate]
            level = float(rate) + (2 * sharing.index(bucket) + 1 - len(sharing)) * _APART * (high - low)
            axes.plot([in_years(edition.start), end], [level] * 2, _LINES[kind], color=COLOURS[bucket], linewidth=2)
            if after and in_years(after.start) == end:
                step = [float(rate), float(after.long_pay[bucket])]
                axes.plot([end + (bucket - 1.5) * 0.012] * 2, step, color=COLOURS[bucket], linewidth=0.6)
            kinds.add(kind)
    axes.set_ylim(low, high)
    rates_up(axes, 2, 0.0025 if high - low < 0.025 else 0.005)
    years_across(axes)
    axes.tick_params(labelbottom=True)
    return kinds
