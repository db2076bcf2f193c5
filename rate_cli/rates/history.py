"""The editions of past years, side by side."""

from typing import NamedTuple

from rate_cli.notices import Notice
from rate_cli.rates.editions import Edition


class RateHistory(NamedTuple):
    """Each currency's editions, oldest first."""

    by_currency: dict[str, list[Edition]]
    warnings: tuple[Notice, ...]


def history_of(by_currency: dict[str, list[Edition]]) -> RateHistory:
    reported = any(edition.reported for editions in by_currency.values() for edition in editions)
    return RateHistory(by_currency, (Notice("history_reported"),) if reported else ())
