"""Persistency, reserves and the yearly review, from policy records."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import NamedTuple

from rate_cli.api.products import LaterLapses, Specs, as_specs, parse_later_lapses
from rate_cli.api.project import ProjectCurrency
from rate_cli.errors import InputError, first_few, no_effect
from rate_cli.experience.experience_file import read_experience
from rate_cli.filing.comparison import Tolerance
from rate_cli.portfolio.book_review import BookReview, as_experience, review_cohorts, untested_scope
from rate_cli.portfolio.both_ways import refuse_deciding_rows
from rate_cli.portfolio.cohort_counts import CohortCounts
from rate_cli.portfolio.cohort_rates import RateFinder
from rate_cli.portfolio.filed_lapses import differs_by_cell
from rate_cli.portfolio.given_rates import GivenRates
from rate_cli.portfolio.persistency import Persistency, persistency_of
from rate_cli.portfolio.policy_file import EXTRA_COLUMNS, VALUATION_COLUMNS, PolicyColumns, PolicyFile
from rate_cli.portfolio.rejects import rejected_rows
from rate_cli.portfolio.reserves_in_force import BookValuation, Wanted
from rate_cli.portfolio.totals import PortfolioValue
from rate_cli.products.spec import Spec, by_name
from rate_cli.rates.edition_loading import load_editions
from rate_cli.reading.options import DEFAULT_OPTIONS, Progress, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.reporting.description import PLAIN, RATE
from rate_cli.reporting.drawing.column_files import Append, column_file
from rate_cli.run_files import pinned, writing
from rate_cli.units import Rate, parse_currency, parse_number

ExchangeRates = Mapping[str, float | str] | None
_UNITS = dict.fromkeys(("line", "rejected_line", "issue_year", "ppp"), PLAIN) | dict.fromkeys(("rate", "d3_rate"), RATE)


def _parse_fx(fx: ExchangeRates) -> dict[str, float]:
    rates = {parse_currency(code, "--fx"): parse_number(rate, "--fx") for code, rate in (fx or {}).items()}
    if min(rates.values(), default=1) <= 0:
        raise InputError("--fx", "a rate is not above zero", "Give TWD per unit, like USD=32.")
    if rates.get("TWD", 1) != 1:
        raise InputError("--fx", "the rate of TWD is not 1", "Give TWD per unit of another currency, like USD=32.")
    return rates


def _refuse_unused_fx(fx: ExchangeRates, currencies: Iterable[str]) -> None:
    """Refuse exchange rates of which none is for a product of the run. Those of a project file are never refused."""
    given = {parse_currency(code, "--fx") for code in fx or () if not isinstance(code, ProjectCurrency)}
    if given and (held := set(currencies)) and given.isdisjoint(held):
        fix = f"The products are in {first_few(sorted(held))}. Correct the currency, or leave it out."
        raise no_effect("--fx", f"no product is in {first_few(sorted(given))}", fix)


def _tolerance(tolerance: Rate | None, reconcile: bool) -> Tolerance | None:
    if tolerance is not None and not reconcile:
        raise InputError("--tolerance", "it applies to a comparison", "Add --reconcile.")
    return None if tolerance is None else Tolerance.parse(tolerance)


def required_specs(products: Specs) -> dict[str, Spec]:
    if not (specs := by_name(as_specs(products))):
        raise InputError("--product", "no spec is given", "Give the spec of each product in the policy file.")
    return specs


class RowFiles(NamedTuple):
    """The outputs that have a row for each policy, where they are wanted."""

    per_policy: Append | None
    rejects: Append | None

    def add_rejects(self, file: PolicyFile) -> None:
        """For after the file has been read through."""
        if self.rejects:
            for batch in rejected_rows(file):
                self.rejects(batch)


@contextmanager
def row_files(per_policy: str | Path | None, rejects: str | Path | None) -> Iterator[RowFiles]:
    """A run with those outputs."""
    with writing(per_policy, rejects), column_file(per_policy, _UNITS) as each, column_file(rejects, _UNITS) as faulty:
        yield RowFiles(each, faulty)


def _rate_finder(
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
    complete: bool = False,
    rejects: str | Path | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> Persistency:
    """Count and premium persistency by product, issue year, PPP and policy year, with the review scope.

    `products` gives each product's kind, term and filed lapse rates. `pool_ppp` ignores the file's PPP column.
    `fx` converts premiums to TWD for the review scope, like {"USD": 32}. `rejects` names a .csv or .parquet file
    for faulty rows, which then do not stop the run. `complete` says that the file has lost no ended policy.
    `progress` gets the share read.
    """
    with row_files(None, rejects) as rows:
        rates, specs = _parse_fx(fx), by_name(as_specs(products))
        to_an_age = any(
            o.length.to_age or (o.term_label and o.term.to_age) for spec in specs.values() for o in spec.options
        )
        cells = ("sex", "issue_age") if any(map(differs_by_cell, specs.values())) else ("issue_age",) * to_an_age
        columns = PolicyColumns(
            optional=("annual_premium",) if pool_ppp else ("annual_premium", "ppp"), lenient=("currency", *cells)
        )
        file = PolicyFile(
            Path(policies), parse_date_option(as_of, "--as-of"), reading, specs, columns, rejecting=rejects is not None
        )
        tally = CohortCounts(file, specs, pool_ppp)
        for batch in file.batches(progress):
            tally.add(batch)
        persistency = persistency_of(tally, specs, rates, complete)
        _refuse_unused_fx(fx, tally.currencies().values())
        rows.add_rejects(file)
    return persistency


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
    reconcile: bool = False,
    tolerance: Rate | None = None,
    per_policy: str | Path | None = None,
    rejects: str | Path | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> PortfolioValue:
    """Reserves, policy values and cash values in force; with `experience`, the top-up that D3 calls for.

    `rates` stands in for a missing edition, like {"2021": "2%"} or {"Name:2021/20": "2%"}, and `d3_rates`
    likewise for the bucket that D3 picks. `per_policy` names a .csv or .parquet file for every row's result.
    `fx` adds a total in TWD. `rejects` is as in `compute_persistency`. `reconcile` sets the file's own figures
    beside these, within `tolerance`: an amount, or a share like "0.05%".
    """
    with row_files(per_policy, rejects) as rows:
        specs, day, exchange = required_specs(products), parse_date_option(as_of, "--as-of"), _parse_fx(fx)
        _refuse_unused_fx(fx, (spec.currency for spec in specs.values()))
        finder = _rate_finder(specs, editions, rates, d3_rates, later_lapses)
        wanted = Wanted(exchange, skip_other_products, rows.per_policy, reconcile, _tolerance(tolerance, reconcile))
        if experience is not None:
            found = read_experience(experience, reading.for_side_file(("product", "ppp", "term")))
            finder.warn(*found.unmatched(list(specs.values())))
            finder.use(found, day)
        columns = PolicyColumns(VALUATION_COLUMNS, wanted.own_columns, lenient=EXTRA_COLUMNS)
        file = PolicyFile(
            Path(policies), day, reading, specs, columns, rejecting=rejects is not None, with_ids=wanted.ids
        )
        valuation = BookValuation(file, specs, wanted)
        with valuation.second_core:
            for batch in file.batches(_half_of(progress, 0)):
                valuation.add(batch)
            value = valuation.value(finder, _half_of(progress, 0.5))
        rows.add_rejects(file)
    return value


def review_book(
    policies: str | Path,
    products: Specs,
    as_of: str | date,
    *,
    editions: Iterable[str | Path] = (),
    rates: Mapping[str, Rate] | None = None,
    d3_rates: Mapping[str, Rate] | None = None,
    later_lapses: LaterLapses = None,
    pool_ppp: bool = False,
    fx: ExchangeRates = None,
    complete: bool = False,
    skip_other_products: bool = False,
    reconcile: bool = False,
    tolerance: Rate | None = None,
    per_policy: str | Path | None = None,
    rejects: str | Path | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> BookReview:
    """`compute_persistency`, `review_lapses` and `value_policies` in turn, with their arguments."""
    with row_files(per_policy, rejects) as rows:
        specs, day, exchange = required_specs(products), parse_date_option(as_of, "--as-of"), _parse_fx(fx)
        finder = _rate_finder(specs, editions, rates, d3_rates, later_lapses)
        wanted = Wanted(exchange, skip_other_products, rows.per_policy, reconcile, _tolerance(tolerance, reconcile))
        columns = PolicyColumns(VALUATION_COLUMNS, ("annual_premium", *wanted.own_columns), lenient=EXTRA_COLUMNS)
        file = PolicyFile(
            Path(policies), day, reading, specs, columns, rejecting=rejects is not None, with_ids=wanted.ids
        )
        if "annual_premium" not in file.records:
            why = "the review ranks products by premium and tests persistency by premium"
            file.further.require("annual_premium", why, "the review is to be by count only")
        tally = CohortCounts(file, specs, pool_ppp)
        valuation = BookValuation(file, specs, wanted)
        with valuation.second_core:
            for batch in file.batches(_half_of(progress, 0)):
                valuation.add(tally.add(batch))
            persistency = persistency_of(tally, specs, exchange, complete)
            if not (persistency.scope or tally.rejected):
                fix = f"The first was issued in {min(file.issue_years)}. Give the date of the extract."
                raise InputError("--as-of", f"no policy was issued by {day}, so there is nothing to review", fix)
            _refuse_unused_fx(fx, [*tally.currencies().values(), *(spec.currency for spec in specs.values())])
            finder.use(as_experience(persistency, file.records.path, specs), day)
            value = valuation.value(finder, _half_of(progress, 0.5))
        refuse_deciding_rows(tally, specs, exchange)
        cohorts = review_cohorts(persistency, value, specs, finder)
        rows.add_rejects(file)
    judged = (edition for cohort in cohorts for each in cohort.assessments for edition in each.editions)
    used = {(edition.start, edition.currency): edition for edition in (*value.editions, *judged)}.values()
    inputs = [file.records.path, *(path for spec in specs.values() for path in spec.sources), *(e.path for e in used)]
    # Valuing may find more faulty rows and arrears, so their counts are taken from the value.
    own = [warning for warning in persistency.warnings if warning.kind not in ("rows_rejected", "premiums_in_arrears")]
    warnings = dict.fromkeys([*value.warnings, *own, *finder.warnings, *untested_scope(cohorts, day)])
    return BookReview(
        cohorts, persistency, value, tuple(used), tuple(map(pinned, dict.fromkeys(inputs))), tuple(warnings)
    )


def _half_of(progress: Progress, start: float) -> Progress:
    return progress and (lambda share: progress(start + share / 2))
