"""Fitting and simulating interest and lapse models."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from rate_cli.api.market import Bindings
from rate_cli.api.products import SpecSource, as_spec
from rate_cli.api.short_rate import vasicek_process
from rate_cli.errors import InputError
from rate_cli.products.mortality.project_tables import named_mortality
from rate_cli.rates.edition_loading import load_editions
from rate_cli.reading.market.publishers import ECONOMY_SERIES
from rate_cli.reading.market.series import read_series
from rate_cli.reading.options import DEFAULT_OPTIONS, Progress, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.run_files import scratch_for, writing
from rate_cli.scenarios.lapse_file import lapse_history
from rate_cli.scenarios.model import VARIABLES, Model
from rate_cli.scenarios.model_file import load_model, model_text
from rate_cli.scenarios.simulation import MAX_PATHS, Simulation, run_simulation
from rate_cli.scenarios.yearly_data import economic_history
from rate_cli.units import Rate, parse_whole
from rate_cli.valuation.cells import one_cell

if TYPE_CHECKING:
    from rate_cli.scenarios.fitting import ModelFit

_DEFAULT_MODEL = "whole_life_2015"


def fit_model(
    economy: str | Path | None,
    lapses: str | Path | None = None,
    *,
    output: str | Path | None = None,
    series: Bindings | None = None,
    fit_from: int | str | None = None,
    fit_to: int | str | None = None,
    lags: int | None = None,
    rank: int | None = None,
    max_ma: int = 2,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> "ModelFit":
    """Fit the economy, and the lapses if given, with every test's result. Needs the `fit` extra.

    `output` names the model file to write. `series` binds unemployment, interest, inflation or cpi_index
    to other files. `lags` and `rank` overrule what the tests choose. `max_ma` is the highest moving-average
    order that is tried for a lapse score.
    """
    if find_spec("statsmodels") is None:
        raise InputError(
            "fit",
            "it needs statsmodels, which is not installed",
            "Run: pip install statsmodels (the extra ratecli[fit]).",
        )
    from rate_cli.scenarios.fitting import fit_histories

    first, last = (
        parse_date_option(str(given), flag, whole_day=False).year if given else default
        for given, flag, default in ((fit_from, "--fit-from", 0), (fit_to, "--fit-to", 9999))
    )
    span = range(first, last + 1)
    with writing(output or None):
        found = read_series(economy or (), series or {}, ECONOMY_SERIES, None, reading, [lapses] if lapses else [])
        fit = fit_histories(
            economic_history(found, span),
            lapse_history(Path(lapses), span, reading) if lapses else None,
            None if lags is None else parse_whole(lags, "--lags", 1, 8),
            None if rank is None else parse_whole(rank, "--rank", 0, len(VARIABLES)),
            parse_whole(max_ma, "--max-ma", 0, 4),
        )
        if output:
            with scratch_for(output) as scratch:
                scratch.write_text(model_text(fit.model), encoding="utf-8")
    return fit


def simulate(
    spec: SpecSource,
    age: int | None = None,
    sex: str | None = None,
    ppp: int | str | None = None,
    *,
    term: int | str | None = None,
    model: Model | str | Path | None = None,
    centre: bool = False,
    vasicek: str | Path | Sequence[Rate] | None = None,
    start_rate: Rate | None = None,
    series: Bindings | None = None,
    fit_from: str | date | None = None,
    paths: int = 10_000,
    seed: int = 1,
    table: str | Path | None = None,
    year: int | str | None = None,
    editions: Iterable[str | Path] = (),
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> Simulation:
    """Scenarios a to g for one policy, the reserve shortfall by year, and the chance of failing the DV review.

    `model` is a bundled model's name, a model file, or the `model` of a fit. The default, whole_life_2015, has Taiwan's
    interest, so a product in another currency needs `vasicek` or a model.
    `table` is scenario c's mortality table, which takes the spec's scale.
    `centre` moves the model's mean lapses onto the filed rates.
    `vasicek` replaces its interest: (a, b, sigma), or a short-rate file, to which `series` and `fit_from` apply.
    """
    product = as_spec(spec)
    known = load_editions(editions)
    chosen = model if isinstance(model, Model) else load_model(_DEFAULT_MODEL if model is None else model)
    if interest := vasicek_process(vasicek, start_rate, series, fit_from, product.currency, reading):
        chosen = replace(chosen, vasicek=interest)
    edition = known.require(known.resolve(year), product.currency, str(product.path))
    known.refuse_unused([edition])
    return run_simulation(
        one_cell(product, age, sex, ppp, term),
        chosen,
        named_mortality(table, product.mortality.scale, "--table", reading) if table else None,
        edition,
        parse_whole(paths, "--paths", 2, MAX_PATHS),
        parse_whole(seed, "--seed", 0, 2**32),
        progress,
        centre=centre,
        model_is_chosen=model is not None,
    )
