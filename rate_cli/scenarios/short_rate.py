"""Interest that reverts to a mean, dr = a (b - r) dt + sigma dz, from three figures or fitted to a file."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from math import exp, expm1, sqrt
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.rates.borrowing import NotInDataError
from rate_cli.rates.long_run import fit_long_run
from rate_cli.rates.vasicek import HIGHEST_LONG_RUN_RATE, VasicekFit
from rate_cli.reading.market.series import SeriesFiles
from rate_cli.run_files import pinned
from rate_cli.units import BARE_INTEREST_LIMIT, BATCH_FILE_HINT, Rate, parse_number, parse_ratio

SHORT_RATE_SERIES = ("short", "short_proxy")
EXAMPLE = "--vasicek 0.15,3%,0.8%"
_FASTEST = 50


@dataclass(frozen=True)
class Vasicek:
    """Rates are fractions and time is in years. `fit`, `source` and `files` are there when it comes from a file."""

    a: float
    b: float
    sigma: float
    start_rate: float
    fit: VasicekFit | None = None
    source: str | None = None
    warnings: tuple[Notice, ...] = ()
    files: tuple[Path, ...] = ()

    def run(self, normals: Floats) -> Floats:
        """Rates by (time, path) from time 0, before flooring. The transition is exact, so yearly steps lose nothing."""
        kept = exp(-self.a)
        spread = self.sigma * sqrt(-expm1(-2 * self.a) / (2 * self.a))
        rates = np.full((len(normals) + 1, normals.shape[1]), self.start_rate)
        for year, normal in enumerate(normals):
            rates[year + 1] = self.b + kept * (rates[year] - self.b) + spread * normal
        return rates

    def zero_coupon_prices(self, years: Floats, short_rate: Floats) -> Floats:
        """With no risk premium. The short rate compounds continuously."""
        a, x = self.a, self.a * years
        exposure = -np.expm1(-x) / a
        # The variance of the rate's integral. Where reversion is slow, the closed form is lost to rounding.
        closed = (years - exposure - a * exposure**2 / 2) / a**2
        series = years**3 * (1 / 3 - x / 4 + 7 * x**2 / 60 - x**3 / 24)
        variance = self.sigma**2 * np.where(x < 1e-3, series, closed)
        prices: Floats = np.exp(variance / 2 - self.b * years - (short_rate - self.b) * exposure)
        return prices


def stated_vasicek(figures: Sequence[Rate]) -> Vasicek:
    """From the speed, the long-run rate and sigma. It starts at the long-run rate."""
    if len(figures) != 3:
        raise InputError(
            "--vasicek",
            f"it takes a file or three figures, and has {len(figures)}",
            f"Give the speed, the long-run rate and sigma, like {EXAMPLE}. {BATCH_FILE_HINT}",
        )
    a = parse_number(figures[0], "--vasicek, the speed")
    if not 0 < a <= _FASTEST:
        fix = f"Give a speed a year above 0 and up to {_FASTEST}. At 0.15 a gap halves in about five years."
        raise InputError("--vasicek, the speed", f"{a:g} is out of range", fix)
    b, sigma = (
        parse_ratio(given, f"--vasicek, {name}", bare_limit=BARE_INTEREST_LIMIT, high=HIGHEST_LONG_RUN_RATE)
        for name, given in zip(("the long-run rate", "sigma"), figures[1:], strict=True)
    )
    return Vasicek(a, b, sigma, b)


def fitted_vasicek(files: SeriesFiles, place: str, currency: str, fit_from: date | None) -> Vasicek:
    """Fitted to monthly means. It starts at the last rate."""
    if "short" not in files:
        fix = f"Give a file that has one, or name the column by adding --series short={place}:COLUMN."
        raise InputError(place, f"no {currency} short rate is recognised in it", "\n".join([fix, *files.notices]))
    short, proxy = files["short"], files.get("short_proxy")
    try:
        fit, filled, _, last_rate, doubts = fit_long_run(short, proxy, fit_from, date.max, short.source, EXAMPLE)
    except NotInDataError as error:
        fix = f"Give a longer daily or monthly history, another --fit-from, or the figures, like {EXAMPLE}."
        raise InputError(error.place, error.cause, fix) from None
    warnings = [*files.remarks(filter(None, (short, proxy))), *doubts]
    if filled:
        warnings.append(Notice("months_filled", how=filled))
    paths = tuple(pinned(Path(file.name)) for file in files.files)
    return Vasicek(fit.a, fit.b, fit.sigma, last_rate, fit, short.source, tuple(warnings), paths)
