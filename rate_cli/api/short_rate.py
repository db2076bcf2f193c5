"""`--vasicek`, for every command that takes it."""

import os
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from rate_cli.api.market import Bindings
from rate_cli.errors import InputError
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.scenarios.short_rate import EXAMPLE, SHORT_RATE_SERIES, Vasicek, fitted_vasicek, stated_vasicek
from rate_cli.units import Rate, parse_rate, plain, try_number


def vasicek_process(
    given: str | Path | Sequence[Rate] | None,
    start_rate: Rate | None,
    series: Bindings | None,
    fit_from: str | date | None,
    currency: str,
    reading: ReadOptions,
) -> Vasicek | None:
    if isinstance(given, str) and not os.path.exists(given):  # noqa: PTH110 (Path.exists raises on a long name)
        figures = plain(given).split(",")
        given = figures if not figures[0] or try_number(figures[0]) is not None else given
    if isinstance(given, str | Path):
        from rate_cli.reading.market.series import read_series

        first = None if fit_from is None else parse_date_option(fit_from, "--fit-from", whole_day=False)
        found = read_series(given, series or {}, SHORT_RATE_SERIES, currency, reading)
        process = fitted_vasicek(found, str(given), currency, first)
    else:
        for flag, value in (("--series", series), ("--fit-from", fit_from), ("--where", reading.where)):
            if value:
                raise InputError(flag, "there is no short-rate file to fit", f"Give --vasicek FILE, or drop {flag}.")
        if given is None:
            if start_rate is None:
                return None
            fix = f"Add --vasicek FILE or, say, {EXAMPLE}. Or drop --start-rate."
            raise InputError("--start-rate", "only a Vasicek process takes a starting rate", fix)
        process = stated_vasicek(given)
    return process if start_rate is None else replace(process, start_rate=parse_rate(start_rate, "--start-rate"))
