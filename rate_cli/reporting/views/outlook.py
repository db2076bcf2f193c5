"""`outlook`: next year's likely table."""

from collections.abc import Iterator
from dataclasses import asdict

from rate_cli.rates.buckets import BUCKETS
from rate_cli.rates.outlook import Outlook, Step
from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.benchmarks import borrowed_records, draw_borrowed, draw_series, series_records
from rate_cli.reporting.views.rate_tables import draw_legend, draw_steps, draw_table, floats, table_document
from rate_cli.units import percent

_OUTCOMES_SHOWN = 5


def _document(outlook: Outlook) -> Record:
    return table_document(outlook.flat) | {
        "as_of": str(outlook.as_of),
        "remaining_days": outlook.remaining_days,
        "paths": outlook.paths,
        "seed": outlook.seed,
        "history_from": str(outlook.history_from),
        "series": series_records(outlook.series),
        "borrowed": borrowed_records(outlook.borrowed),
        "buckets": [
            {
                "bucket": label,
                **asdict(bucket),
                "chances": [{"rate": r, "chance": c} for r, c in bucket.chances.items()],
            }
            for label, bucket in zip(BUCKETS, outlook.buckets, strict=True)
        ],
        "outcomes": [{"ppp_6_plus": floats(row), "chance": chance} for row, chance in outlook.outcomes],
    }


def _rows(outlook: Outlook) -> Iterator[Record]:
    for label, bucket, flat in zip(BUCKETS, outlook.buckets, outlook.flat.long_pay, strict=True):
        for rate, chance in bucket.chances.items():
            yield {
                "currency": outlook.flat.currency,
                "year": outlook.flat.year,
                "bucket": label,
                "rate": rate,
                "chance": chance,
                "rate_if_unchanged": float(flat),
                "benchmark_now": bucket.benchmark_now,
                "steps_down_below": bucket.step_down and bucket.step_down.benchmark,
                "steps_up_from": bucket.step_up and bucket.step_up.benchmark,
            }


def _step(step: Step | None) -> list[str]:
    return [percent(step.benchmark), percent(step.rate)] if step else ["-", "-"]


def view(outlook: Outlook, explain: bool = False) -> View:
    def draw(screen: Screen) -> None:
        screen.heading(f"{outlook.flat.currency} outlook for {outlook.flat.year}, as of {outlook.as_of}")
        screen.say(f"The window is {outlook.window}, with {outlook.remaining_days} weekdays left. So far:")
        draw_series(screen, outlook.series)
        draw_borrowed(screen, outlook.borrowed)
        screen.say("If yields stay where they are, with b and CPI as the data now give them:")
        draw_table(screen, outlook.flat)
        draw_legend(screen, [outlook.flat])
        if explain:
            draw_steps(screen, outlook.flat)
        screen.heading("The average of R over the remaining days at which the rate steps")
        screen.say("The curve moves in parallel and the short rate stays. A dash is out of reach.")
        screen.table(
            ["Bucket", "R now", "Rate", "R below", "Rate\nfalls to", "R from", "Rate\nrises to"],
            [
                [label, percent(bucket.benchmark_now), percent(rate), *_step(bucket.step_down), *_step(bucket.step_up)]
                for label, bucket, rate in zip(BUCKETS, outlook.buckets, outlook.flat.long_pay, strict=True)
            ],
        )
        screen.heading("Chances, PPP >= 6")
        screen.say(f"{outlook.paths:,} paths resampled from changes since {outlook.history_from}, seed {outlook.seed}.")
        rates = sorted({rate for bucket in outlook.buckets for rate in bucket.chances})
        screen.table(
            ["Rate", *BUCKETS], [[percent(r), *(percent(b.chances.get(r), 1) for b in outlook.buckets)] for r in rates]
        )
        screen.say("The likeliest tables:")
        likeliest = outlook.outcomes[:_OUTCOMES_SHOWN]
        screen.table(["Chance", *BUCKETS], [[percent(c, 1), *map(percent, row)] for row, c in likeliest], text=())

    return View(lambda: _document(outlook), lambda: _rows(outlook), draw, outlook.warnings)
