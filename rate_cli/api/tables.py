"""The reserve-rate table from an edition."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from rate_cli.rates.edition_loading import load_editions
from rate_cli.rates.editions import Editions, caveats
from rate_cli.rates.history import RateHistory, history_of
from rate_cli.rates.issue_dates import IssueDates
from rate_cli.rates.rate_table import Overrides, RateTable, table_from_edition
from rate_cli.units import CURRENCIES, Rate, parse_currency

FourRates = str | Sequence[Rate] | None


def rate_table(
    currency: str,
    year: int | str | None = None,
    *,
    editions: Iterable[str | Path] = (),
    figures: Mapping[str, Rate] | None = None,
    alpha: FourRates = None,
    cap: FourRates = None,
    previous: FourRates = None,
) -> RateTable:
    """One currency's table, and the formula's result on the edition's printed averages.

    `figures` replaces inputs by name, like {"b": "2.5%"}. `alpha`, `cap` and `previous` each take four
    rates, one per duration bucket. The result's rates are exact fractions, and its `status` says whether
    the edition is published or only reported. A year with two editions is named like "2020H1".
    """
    code = parse_currency(currency, "--currency")
    known = load_editions(editions)
    table = _table(code, known.resolve(year), known, Overrides.parse(code, figures, alpha, cap, previous))
    known.refuse_unused(table.editions)
    return table


def rate_tables(year: int | str | None = None, *, editions: Iterable[str | Path] = ()) -> list[RateTable]:
    """The table of every currency in a year's edition."""
    known = load_editions(editions)
    chosen = known.resolve(year)
    currencies = [currency for currency in CURRENCIES if known.covering(chosen, currency)] or CURRENCIES
    tables = [_table(currency, chosen, known, Overrides()) for currency in currencies]
    known.refuse_unused(edition for table in tables for edition in table.editions)
    return tables


def rate_history(currency: str | None = None, *, editions: Iterable[str | Path] = ()) -> RateHistory:
    """Every edition of one currency, or of all, with its status and source."""
    known = load_editions(editions)
    codes = CURRENCIES if currency is None else [parse_currency(currency, "--currency")]
    known.refuse_unused(edition for code in codes for edition in known.history(code))
    return history_of({code: known.history(code) for code in codes})


def _table(currency: str, dates: IssueDates, known: Editions, overrides: Overrides) -> RateTable:
    table = table_from_edition(currency, dates, known, overrides)
    return replace(table, warnings=(*table.warnings, *caveats(table.edition)))
