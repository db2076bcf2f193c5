"""The reserve-rate table from an edition."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from rate_cli.rates.editions import Editions, load_editions
from rate_cli.rates.table import Overrides, RateTable, table_from_edition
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
    """One currency's published table, and the formula's result on the edition's printed averages.

    `figures` replaces inputs by name, like {"b": "2.5%"}. `alpha`, `cap` and `previous` each take four
    rates, one per duration bucket. The result's rates are exact fractions.
    """
    code = parse_currency(currency, "--currency")
    known = load_editions(editions)
    return _table(code, known.resolve_year(year), known, Overrides.parse(code, figures, alpha, cap, previous))


def rate_tables(year: int | str | None = None, *, editions: Iterable[str | Path] = ()) -> list[RateTable]:
    """The table of every currency in a year's edition."""
    known = load_editions(editions)
    chosen = known.resolve_year(year)
    currencies = [currency for currency in CURRENCIES if known.find(chosen, currency)] or CURRENCIES
    return [_table(currency, chosen, known, Overrides()) for currency in currencies]


def _table(currency: str, year: int, known: Editions, overrides: Overrides) -> RateTable:
    table = table_from_edition(currency, year, known, overrides)
    return replace(table, warnings=(*table.warnings, *known.unused((year, year - 1))))
