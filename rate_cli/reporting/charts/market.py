"""`benchmarks --plot`: the yields, the Vasicek level and the rates."""

from typing import Any

from rate_cli.rates.averages import monthly_means
from rate_cli.rates.benchmarks import Benchmarks
from rate_cli.rates.buckets import BUCKETS
from rate_cli.reporting.charts.axes import in_years, legend_beside, rates_up, years_across
from rate_cli.reporting.description import Chart
from rate_cli.reporting.drawing.pictures import ALERT, COLOURS

_MARKERS = {"published": "s", "reported": "D"}


def benchmarks_chart(run: Benchmarks) -> Chart:
    def draw(figure: Any) -> None:
        yields, rates = figure.subplots(2, 1, height_ratios=(3, 2))
        _draw_yields(yields, run)
        rates_up(yields, 2)
        _draw_rates(rates, [*run.earlier, run])
        for axes in (yields, rates):
            years_across(axes)
            legend_beside(axes)

    return Chart(draw, 9, 7.5)


def _draw_yields(axes: Any, run: Benchmarks) -> None:
    first_window = (run.earlier[0] if run.earlier else run).window
    start = (
        min(int(run.vasicek.first_month[:4]), first_window.first.year) if run.vasicek else first_window.first.year - 5
    )
    for use in (use for use in run.series if use.mean is not None):
        means = {
            month: rate for month, rate in monthly_means(use.series, run.window.last).items() if month // 12 >= start
        }
        months = range(min(means), max(means) + 1)
        style = {"color": "black"} if use.series.name == "short" else {"linewidth": 1}
        axes.plot(
            [(m + 0.5) / 12 for m in months],
            [means.get(m, float("nan")) for m in months],
            label=use.series.name,
            **style,
        )
    if (b := run.table.inputs["b"]) is not None:
        axes.axhline(b, color=ALERT, linestyle="--", label=f"b = {b:.2%}")
        if run.vasicek:
            error = run.vasicek.b_standard_error
            axes.axhspan(b - error, b + error, color=ALERT, alpha=0.08, label="one standard error")
    axes.axvspan(in_years(run.window.first), in_years(run.window.last), color="#999999", alpha=0.25, label="window")
    axes.set_title(f"{run.table.currency} yields, monthly means")


def _draw_rates(axes: Any, runs: list[Benchmarks]) -> None:
    years = [run.table.year for run in runs]
    for bucket, label in enumerate(BUCKETS):
        # Buckets often share a rate, so each is set a little to one side.
        shifted = [year + (bucket - 1.5) * 0.1 for year in years]
        rates = [float(run.table.long_pay[bucket]) for run in runs]
        axes.plot(shifted, rates, marker="o", markersize=4, drawstyle="steps-mid", color=COLOURS[bucket], label=label)
        for x, run in zip(shifted, runs, strict=True):
            if run.table.edition:
                axes.plot(
                    x,
                    float(run.table.edition.long_pay[bucket]),
                    _MARKERS[run.table.edition.status],
                    markersize=9,
                    fillstyle="none",
                    color=COLOURS[bucket],
                )
    for status, marker in _MARKERS.items():
        if any(run.table.status == status for run in runs):
            axes.plot([], [], marker, markersize=9, fillstyle="none", color="black", label=status)
    low, high = axes.get_ylim()
    axes.set(xlim=(years[0] - 0.6, years[-1] + 0.6), ylim=(low - 0.002, high + 0.002))
    rates_up(axes, 2, 0.0025 if high - low < 0.02 else 0.005)
    axes.set_title("The formula's reserve rates, PPP >= 6")
