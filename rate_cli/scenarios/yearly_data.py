"""The yearly data that a model is fitted to, in percent."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.rates.averages import Window
from rate_cli.rates.gaps import check_zeros
from rate_cli.rates.inflation import Yearly, yearly_inflation, yearly_means
from rate_cli.reading.market.series import SeriesFiles
from rate_cli.scenarios.model import VARIABLES

FEWEST_YEARS = 15


@dataclass(frozen=True)
class History:
    """`values` is (year, column), over consecutive years."""

    source: str
    years: range
    columns: tuple[str, ...]
    values: Floats
    notices: tuple[Notice, ...] = ()


def checked_history(source: str, columns: dict[str, dict[int, float]], span: range, notices: list[Notice]) -> History:
    for name, values in columns.items():
        if not values:
            raise InputError(source, f"{name} has no whole year of values", "Give a fuller file.")
    first = max(min(values) for values in columns.values())
    last = min(max(values) for values in columns.values())
    years = range(max(first, span.start), min(last + 1, span.stop))
    for name, values in columns.items():
        if missing := [year for year in years if year not in values]:
            raise InputError(
                source,
                f"{name} has no value for {first_few(missing)}",
                "Fill it in, or narrow --fit-from and --fit-to.",
            )
    if len(years) < FEWEST_YEARS:
        raise InputError(
            source,
            f"the columns share {len(years)} years, too few to fit",
            f"Give at least {FEWEST_YEARS}, and best 30.",
        )
    table = np.array([[values[year] for values in columns.values()] for year in years]) * 100
    for name, column in zip(columns, table.T, strict=True):
        if np.ptp(column) < 1e-9:
            raise InputError(source, f"{name} is constant, so nothing can be fitted to it", "Give the observed values.")
    if any(min(values) < first or max(values) > last for values in columns.values()):
        notices = [*notices, Notice("shared_years_used", first=years[0], last=years[-1], source=source)]
    return History(source, years, tuple(columns), table, tuple(notices))


def economic_history(files: SeriesFiles, span: range) -> History:
    """Daily or monthly series are averaged by calendar year. A part-year at either end is dropped."""
    found: dict[str, Yearly] = {name: yearly_means(files[name]) for name in VARIABLES[:2] if name in files}
    inflation, used = yearly_inflation(files)
    if used:
        found["inflation"] = inflation
    if missing := [name for name in VARIABLES if name not in found]:
        raise InputError(
            "ECONOMY",
            f"no column gives {' or '.join(missing)}",
            f"Give the columns year, {', '.join(VARIABLES)}, or bind one with --series {missing[0]}=FILE:COLUMN."
            + "".join(f"\n{notice}" for notice in files.notices),
        )
    columns = {}
    notices = files.remarks(files[name] for name in (*VARIABLES[:2], *used))
    for name, yearly in found.items():
        whole = yearly.values.keys() - yearly.incomplete
        inside = range(min(whole), max(whole) + 1) if whole else range(0)
        columns[name] = {year: value for year, value in yearly.values.items() if year in inside}
        if partial := sorted(year for year in yearly.incomplete if year in inside and year in span):
            notices.append(Notice("part_of_a_year", series=name, years=first_few(partial)))
    sources = dict.fromkeys(Path(file).name for name in (*VARIABLES[:2], *used) for file, _ in files[name].origins)
    history = checked_history(", ".join(sources), columns, span, notices)
    fitted = Window(date(history.years[0], 1, 1), date(history.years[-1], 12, 31))
    doubts = [doubt for name in (*VARIABLES[:2], *used) for doubt in check_zeros(files[name], fitted)]
    return replace(history, notices=(*history.notices, *doubts))
