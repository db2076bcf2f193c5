"""`table --history`: every edition of a currency."""

from collections.abc import Iterator

from rate_cli.rates.buckets import BUCKETS, LONG_PAY_ROW
from rate_cli.rates.editions import Edition
from rate_cli.rates.history import RateHistory
from rate_cli.reporting.printing.screen import NOTICE, Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.editions import edition_keys
from rate_cli.reporting.views.rate_tables import INFERRED, grid_record, long_pay_cells


def _keys(edition: Edition) -> Record:
    return {"currency": edition.currency, "year": edition.year, "edition": edition.name, **edition_keys(edition)}


def _record(edition: Edition) -> Record:
    return _keys(edition) | {
        "published": grid_record(edition.published),
        "stated": list(edition.stated) if edition.stated else None,
        "uplift": {key: float(limit) for key, limit in edition.uplift._asdict().items()},
        "source": edition.source,
        "note": edition.note,
    }


def _rows(edition: Edition) -> Iterator[Record]:
    for row, rates in edition.published.items():
        for bucket, rate in enumerate(rates or ()):
            stated = row == LONG_PAY_ROW and edition.stated[bucket] if edition.stated else None
            yield _keys(edition) | {"ppp": row, "bucket": BUCKETS[bucket], "rate": float(rate), "stated": stated}


def view(history: RateHistory, explain: bool = False) -> View:
    every = [edition for editions in history.by_currency.values() for edition in editions]

    def draw(screen: Screen) -> None:
        for currency, editions in history.by_currency.items():
            screen.heading(f"{currency} reserve rates by edition, PPP >= 6")
            rows = [[e.name, str(e.start), e.status, *long_pay_cells(e)] for e in editions]
            screen.table(["Edition", "From", "Status", *(f"{bucket} " for bucket in BUCKETS)], rows, text=(0, 1, 2))
        for warning in history.warnings:
            screen.say(warning, NOTICE)
        if any(False in (edition.stated or ()) for edition in every):
            screen.say(INFERRED)
        screen.heading("Sources")
        sources: dict[tuple[str, str], list[Edition]] = {}
        for edition in sorted(every, key=lambda edition: edition.start):
            sources.setdefault((edition.label, edition.source), []).append(edition)
        for (label, source), editions in sources.items():
            notes = dict.fromkeys(edition.note for edition in editions if explain and edition.note)
            screen.say(" ".join([f"{label}: {source}.", *notes]), bullet="- ")

    return View(
        lambda: {"editions": [_record(edition) for edition in every]},
        lambda: (row for edition in every for row in _rows(edition)),
        draw,
        history.warnings,
    )
