"""Durations, lapse reviews, reserves and checks for product specs."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from rate_cli.errors import InputError
from rate_cli.experience.cohorts import read_experience
from rate_cli.experience.review import DurationResults, LapseReview, durations_of, review_of
from rate_cli.products.loading import load_spec
from rate_cli.products.spec import Spec
from rate_cli.rates.editions import load_editions
from rate_cli.reading.options import DEFAULT_OPTIONS, ReadOptions
from rate_cli.units import Rate, parse_rate, parse_ratio, parse_year, percent
from rate_cli.valuation.cells import select_cells
from rate_cli.valuation.checking import SpecCheck, SpecChecks, check_spec
from rate_cli.valuation.filing import file_product
from rate_cli.valuation.pricing import price
from rate_cli.valuation.rate_book import RateBook, make_rate_book
from rate_cli.valuation.reserves import reserves_at, statutory_reserves

SpecSource = Spec | str | Path
Specs = SpecSource | Iterable[SpecSource]
LaterLapses = str | Sequence[Rate] | None


def as_spec(source: SpecSource) -> Spec:
    return source if isinstance(source, Spec) else load_spec(source)


def _listed(sources: Specs) -> list[SpecSource]:
    return [sources] if isinstance(sources, Spec | str | Path) else list(sources)


def as_specs(sources: Specs) -> list[Spec]:
    return [as_spec(source) for source in _listed(sources)]


def parse_later_lapses(rates: LaterLapses) -> list[float] | None:
    if rates is None:
        return None
    return [parse_ratio(rate, "--later-lapses") for rate in (rates.split(",") if isinstance(rates, str) else rates)]


def compute_durations(
    specs: Specs,
    year: int | str | None = None,
    *,
    editions: Iterable[str | Path] = (),
    experience: str | Path | None = None,
    issue_year: int | str | None = None,
    later_lapses: LaterLapses = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> DurationResults:
    """D1, D2, D and the reserve rate for every payment period of each spec; D3 too with `experience`.

    `issue_year` picks a cohort. `later_lapses` replaces D3's rates for the years after those observed.
    """
    known = load_editions(editions)
    if experience is None and (issue_year or later_lapses):
        raise InputError(
            "--issue-year" if issue_year else "--later-lapses", "it applies to D3", "Add --experience FILE."
        )
    return durations_of(
        as_specs(specs),
        known,
        known.resolve_year(year),
        None if experience is None else read_experience(experience, reading),
        None if issue_year is None else parse_year(issue_year, "--issue-year"),
        parse_later_lapses(later_lapses),
    )


def review_lapses(
    experience: str | Path,
    products: Specs = (),
    *,
    editions: Iterable[str | Path] = (),
    later_lapses: LaterLapses = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> LapseReview:
    """DV and the 14% and 70% tests for every cohort. A breach of one of `products` also gets D3."""
    found = read_experience(experience, reading)
    return review_of(found, as_specs(products), load_editions(editions), parse_later_lapses(later_lapses))


def compute_reserves(
    spec: SpecSource,
    age: int | None = None,
    sex: str | None = None,
    ppp: int | str | None = None,
    *,
    year: int | str | None = None,
    editions: Iterable[str | Path] = (),
    rate: Rate | None = None,
) -> RateBook:
    """Premiums, policy and cash values, reserves and nonforfeiture benefits by policy year.

    Whatever of `age`, `sex` and `ppp` is left out runs over all that the product offers.
    The reserve is at the product's rate in the edition of `year`, unless `rate` gives another.
    """
    product = as_spec(spec)
    priced = price(select_cells(product, age, sex, ppp))
    if rate is not None:
        given = parse_rate(rate, "--rate")
        above = (
            [f"--rate is above the pricing rate, {percent(product.pricing_rate)}."]
            if given > product.pricing_rate
            else []
        )
        reserves = statutory_reserves(priced, np.full(len(priced.cells), given))
        return make_rate_book(priced, reserves, "the rate given", [*product.notices, *above])
    known = load_editions(editions)
    edition = known.require(known.resolve_year(year), product.currency, str(product.path))
    filing = file_product(product)
    rates = {o.label: filing.rate(o, edition) for o in product.options if priced.cells.rows_of(o)}
    return make_rate_book(
        priced, reserves_at(priced, rates), f"the {edition.label}", [*filing.warnings, *known.unused([edition.year])]
    )


def check_specs(specs: Specs, year: int | str | None = None, *, editions: Iterable[str | Path] = ()) -> SpecChecks:
    """Run each spec at every age, sex and payment period. A fault is reported in the result, not raised."""
    known = load_editions(editions)
    chosen = known.resolve_year(year)
    checks = []
    for source in _listed(specs):
        try:
            spec = as_spec(source)
            checks.append(check_spec(spec, known.require(chosen, spec.currency, str(spec.path))))
        except InputError as error:
            checks.append(SpecCheck(source.path if isinstance(source, Spec) else Path(source), error=error))
    return SpecChecks(tuple(checks))
