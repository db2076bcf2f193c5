"""Persistency and reserves from policy records."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from rate_cli.api.products import LaterLapses, Specs, as_specs, parse_later_lapses
from rate_cli.errors import InputError
from rate_cli.experience.experience_file import read_experience
from rate_cli.portfolio.cohort_rates import GivenRates, RateFinder
from rate_cli.portfolio.persistency import Persistency, persistency_of
from rate_cli.portfolio.policy_file import EXTRA_COLUMNS, VALUATION_COLUMNS, PolicyFile
from rate_cli.portfolio.rejects import rejected_rows
from rate_cli.portfolio.reserves_in_force import value_in_force
from rate_cli.portfolio.totals import PortfolioValue
from rate_cli.products.spec import Spec, by_name
from rate_cli.rates.edition_loading import load_editions
from rate_cli.reading.options import DEFAULT_OPTIONS, Progress, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.reporting.printing.column_files import column_file
from rate_cli.units import Rate, parse_currency, parse_number

ExchangeRates = Mapping[str, float | str] | None


def parse_fx(fx: ExchangeRates) -> dict[str, float]:
    rates = {parse_currency(code, "--fx"): parse_number(rate, "--fx") for code, rate in (fx or {}).items()}
    if min(rates.values(), default=1) <= 0:
        raise InputError("--fx", "a rate is not above zero", "Give TWD per unit, like USD=32.")
    return rates


def required_specs(products: Specs) -> dict[str, Spec]:
    if not (specs := by_name(as_specs(products))):
        raise InputError("--product", "no spec is given", "Give the spec of each product in the policy file.")
    return specs


@contextmanager
def keeping_rejects(file: PolicyFile, path: str | Path | None) -> Iterator[None]:
    """Writes the file's rejected rows once the work is done."""
    with column_file(path) as append:
        yield
        if append:
            for columns in rejected_rows(file):
                append(columns)


def rate_finder(
    specs: dict[str, Spec],
    editions: Iterable[str | Path],
    rates: Mapping[str, Rate] | None,
    d3_rates: Mapping[str, Rate] | None,
    later_lapses: LaterLapses,
) -> RateFinder:
    given, given_d3 = GivenRates(rates or {}, specs, "--rate"), GivenRates(d3_rates or {}, specs, "--d3-rate")
    return RateFinder(load_editions(editions), given, given_d3, parse_later_lapses(later_lapses))


def compute_persistency(
    policies: str | Path,
    as_of: str | date,
    products: Specs = (),
    *,
    pool_ppp: bool = False,
    fx: ExchangeRates = None,
    rejects: str | Path | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> Persistency:
    """Count and premium persistency by product, issue year, PPP and policy year, with the review scope.

    `products` gives each product's kind, term and filed lapse rates. `pool_ppp` ignores the file's PPP column.
    `fx` converts premiums to TWD for the review scope, like {"USD": 32}. `rejects` names a .csv or .parquet file
    for faulty rows, which then do not stop the run. `progress` gets the share read.
    """
    rates, specs = parse_fx(fx), by_name(as_specs(products))
    to_an_age = any(
        o.length.to_age or (o.term_label and o.term.to_age) for spec in specs.values() for o in spec.options
    )
    file = PolicyFile(
        Path(policies),
        parse_date_option(as_of, "--as-of"),
        reading,
        specs,
        optional=("annual_premium",) if pool_ppp else ("annual_premium", "ppp"),
        lenient=("currency", "issue_age") if to_an_age else ("currency",),
        rejecting=rejects is not None,
    )
    with keeping_rejects(file, rejects):
        return persistency_of(file, specs, rates, pool_ppp, progress)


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
    fx: ExchangeRates = None,
    skip_other_products: bool = False,
    per_policy: str | Path | None = None,
    rejects: str | Path | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> PortfolioValue:
    """Reserves, policy values and cash values in force; with `experience`, the top-up that D3 calls for.

    `rates` stands in for a missing edition, like {"2021": "2%"} or {"Name:2021/20": "2%"}, and `d3_rates`
    likewise for the bucket that D3 picks. `per_policy` names a .csv or .parquet file for every row's result.
    `fx` adds a total in TWD. `rejects` is as in `compute_persistency`.
    """
    specs, day, exchange = required_specs(products), parse_date_option(as_of, "--as-of"), parse_fx(fx)
    finder = rate_finder(specs, editions, rates, d3_rates, later_lapses)
    if experience is not None:
        found = read_experience(experience, reading.for_side_file())
        finder.warn(*found.unmatched(list(specs.values())))
        finder.use(found, day)
    file = PolicyFile(
        Path(policies),
        day,
        reading,
        specs,
        required=VALUATION_COLUMNS,
        lenient=("annual_premium", *EXTRA_COLUMNS),
        rejecting=rejects is not None,
        with_ids=per_policy is not None,
    )
    with column_file(per_policy) as append, keeping_rejects(file, rejects):
        return value_in_force(
            file, specs, finder, exchange, skip_others=skip_other_products, each_batch=append, progress=progress
        )
