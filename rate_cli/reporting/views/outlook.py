"""`outlook`: next year's likely table."""

from collections.abc import Iterator
from dataclasses import asdict

from rate_cli.rates.buckets import BUCKETS
from rate_cli.rates.outlook import Outlook, Step
from rate_cli.reporting.description import (
    PLAIN,
    RATE,
    Column,
    Parts,
    Record,
    Records,
    Row,
    Section,
    Table,
    View,
    rate,
    text,
)
from rate_cli.reporting.views.benchmarks import borrowed_records, market_data, series_records
from rate_cli.reporting.views.rate_tables import (
    edition_grid,
    floats,
    formula_grid,
    table_document,
    table_title,
    working,
)

_OUTCOMES_SHOWN = 5
_RATES = ("rate", "chance", "rate_if_unchanged", "benchmark_now", "steps_down_below", "steps_up_from")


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
        for outcome, chance in bucket.chances.items():
            yield {
                "currency": outlook.flat.currency,
                "year": outlook.flat.year,
                "bucket": label,
                "rate": outcome,
                "chance": chance,
                "rate_if_unchanged": float(flat),
                "benchmark_now": bucket.benchmark_now,
                "steps_down_below": bucket.step_down and bucket.step_down.benchmark,
                "steps_up_from": bucket.step_up and bucket.step_up.benchmark,
            }


def _step(step: Step | None) -> Row:
    return [step.benchmark, float(step.rate)] if step else [None, None]


def _steps(outlook: Outlook) -> Parts:
    yield "The curve moves in parallel and the short rate stays. A dash is out of reach."
    yield Table(
        [text("Bucket"), *map(rate, ("R now", "Rate", "R below", "Rate\nfalls to", "R from", "Rate\nrises to"))],
        (
            [label, bucket.benchmark_now, float(flat), *_step(bucket.step_down), *_step(bucket.step_up)]
            for label, bucket, flat in zip(BUCKETS, outlook.buckets, outlook.flat.long_pay, strict=True)
        ),
    )


def _chances(outlook: Outlook) -> Parts:
    yield f"{outlook.paths:,} paths resampled from changes since {outlook.history_from}, seed {outlook.seed}."
    rates = sorted({outcome for bucket in outlook.buckets for outcome in bucket.chances})
    yield Table(
        [Column("Rate", RATE, left=True), *(rate(bucket, 1) for bucket in BUCKETS)],
        ([outcome, *(bucket.chances.get(outcome) for bucket in outlook.buckets)] for outcome in rates),
    )
    yield "The likeliest tables:"
    likeliest = ([chance, *map(float, row)] for row, chance in outlook.outcomes[:_OUTCOMES_SHOWN])
    yield Table([rate("Chance", 1), *map(rate, BUCKETS)], likeliest)


def view(outlook: Outlook, explain: bool = False) -> View:
    flat = outlook.flat

    def parts() -> Parts:
        yield Section(
            f"{flat.currency} outlook for {flat.year}, as of {outlook.as_of}",
            [
                f"The window is {outlook.window}, with {outlook.remaining_days} weekdays left. So far:",
                *market_data(outlook.series, outlook.borrowed),
                "If yields stay where they are, with b and CPI as the data now give them:",
                Section(f"{table_title(flat)}, by the formula", formula_grid(flat)),
                *([Section(f"The {flat.edition.label}", edition_grid(flat.edition))] if flat.edition else ()),
                *(working(flat) if explain else ()),
            ],
        )
        yield Section("The average of R over the remaining days at which the rate steps", _steps(outlook))
        yield Section("Chances, PPP >= 6", _chances(outlook))

    records = Records(lambda: _rows(outlook), dict.fromkeys(_RATES, RATE) | {"year": PLAIN})
    return View("Outlook for the reserve interest rates", parts, lambda: _document(outlook), records, outlook.warnings)
