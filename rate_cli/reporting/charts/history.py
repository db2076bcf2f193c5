"""`table --plot`: each bucket's rate through the editions."""

from pathlib import Path
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, MultipleLocator, PercentFormatter

from rate_cli.rates.buckets import BUCKETS
from rate_cli.rates.editions import Edition
from rate_cli.rates.history import RateHistory
from rate_cli.reporting.charts.market import in_years
from rate_cli.reporting.charts.style import COLOURS, chart, save

_LINES = {"published": "-", "reported": "--", "reported, by inference": ":"}
_APART = 0.008  # Of the panel's height: buckets that share a rate must not hide each other.


def plot_history(history: RateHistory, path: Path) -> None:
    count = len(history.by_currency)
    with chart(9, 2.2 + 2.3 * count) as figure:
        panels = figure.subplots(count, 1, sharex=True, squeeze=False)[:, 0]
        kinds = set()
        for axes, (currency, editions) in zip(panels, history.by_currency.items(), strict=True):
            kinds |= _draw_currency(axes, editions)
            axes.set_title(f"{currency} reserve rates by issue date, PPP >= 6")
        keys = [Line2D([], [], color=COLOURS[i], label=label) for i, label in reversed(list(enumerate(BUCKETS)))]
        keys += [Line2D([], [], color="black", ls=line, label=kind) for kind, line in _LINES.items() if kind in kinds]
        panels[0].legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1))
        save(figure, path)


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
    axes.yaxis.set_major_locator(MultipleLocator(0.0025 if high - low < 0.025 else 0.005))
    axes.yaxis.set_major_formatter(PercentFormatter(1, 2))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.tick_params(labelbottom=True)
    return kinds
