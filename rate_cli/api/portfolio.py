"""Persistency and reserves from policy records."""

from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path

from rate_cli.api.products import LaterLapses, Specs, as_specs, parse_later_lapses
from rate_cli.errors import InputError
from rate_cli.experience.cohorts import read_experience
from rate_cli.portfolio.cohort_rates import GivenRates, RateFinder
from rate_cli.portfolio.persistency import Persistency, persistency_of
from rate_cli.portfolio.policies import VALUATION_COLUMNS, PolicyFile
from rate_cli.portfolio.reserves_in_force import PortfolioValue, value_in_force
from rate_cli.products.spec import Spec, by_name
from rate_cli.rates.editions import load_editions
from rate_cli.reading.dates import parse_date_option
from rate_cli.reading.options import DEFAULT_OPTIONS, Progress, ReadOptions
from rate_cli.reporting.column_files import column_file
from rate_cli.units import Rate, parse_currency, parse_number


def compute_persistency(
    policies: str | Path,
    as_of: str | date,
    products: Specs = (),
    *,
    pool_ppp: bool = False,
    fx: Mapping[str, float | str] | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> Persistency:
    """Count and premium persistency by product, issue year, PPP and policy year, with the review scope.

    `products` gives each product's kind, term and filed lapse rates. `pool_ppp` ignores the file's PPP column.
    `fx` converts premiums to TWD for the review scope, like {"USD": 32}. `progress` gets the share read.
    """
    rates = {parse_currency(code, "--fx"): parse_number(rate, "--fx") for code, rate in (fx or {}).items()}
    if min(rates.values(), default=1) <= 0:
        raise InputError("--fx", "a rate is not above zero", "Give TWD per unit, like USD=32.")
    optional = ("annual_premium",) if pool_ppp else ("annual_premium", "ppp")
    file = PolicyFile(Path(policies), (), optional, parse_date_option(as_of, "--as-of"), reading)
    return persistency_of(file, by_name(as_specs(products)), rates, progress)


def required_specs(products: Specs) -> dict[str, Spec]:
    if not (specs := by_name(as_specs(products))):
        raise InputError("--product", "no spec is given", "Give the spec of each product in the policy file.")
    return specs


def value_policies(
    policies: str | Path,
    products: Specs,
    as_of: str | date,
    *,
    editions: Iterable[str | Path] = (),
    rates: Mapping[str, Rate] | None = None,
    experience: str | Path | None = None,
    d3_rates: Mapping[str, Rate] | None = None,
    later_lapses: LaterLapses = None,
    skip_other_products: bool = False,
    per_policy: str | Path | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> PortfolioValue:
    """The statutory reserve in force at each issue year's rate; with `experience`, the top-up that D3 calls for.

    `rates` stands in for a missing edition, like {"2021": "2%"} or {"Name:2021/20": "2%"}, and `d3_rates`
    likewise for the bucket that D3 picks. `per_policy` names a .csv or .parquet file for every row's result.
    """
    specs, day = required_specs(products), parse_date_option(as_of, "--as-of")
    found = None if experience is None else read_experience(experience, reading.for_side_file())
    finder = RateFinder(
        load_editions(editions),
        GivenRates(rates or {}, specs, "--rate"),
        GivenRates(d3_rates or {}, specs, "--d3-rate"),
        found,
        parse_later_lapses(later_lapses),
    )
    finder.warnings += [*found.notices, *found.unmatched(list(specs.values()))] if found else []
    file = PolicyFile(Path(policies), VALUATION_COLUMNS, (), day, reading)
    with column_file(per_policy) as append:
        return value_in_force(
            file,
            specs,
            day,
            finder,
            with_experience=found is not None,
            skip_others=skip_other_products,
            each_batch=append,
            progress=progress,
        )
