"""A product's premiums and values by year: the rate book and the illustration."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from rate_cli.api.products import SpecSource, as_spec
from rate_cli.api.reserve_basis import reserve_basis
from rate_cli.errors import InputError, no_effect, quoted, suggest
from rate_cli.filing import illustration, rate_book
from rate_cli.filing.company_table_file import read_company_table
from rate_cli.filing.comparison import Comparison, Matching, Tolerance
from rate_cli.filing.illustration import Illustration, Showing
from rate_cli.filing.product_rate import NO_RATE_FOR_RENEWALS, reserves_at
from rate_cli.filing.rate_book import RateBook
from rate_cli.notices import Notice
from rate_cli.products.clauses import INSTALMENTS_A_YEAR
from rate_cli.products.loading.spec_file import parse_sum_assured
from rate_cli.products.schedules import constant
from rate_cli.products.spec import Spec
from rate_cli.reading.options import DEFAULT_OPTIONS, ReadOptions
from rate_cli.reading.tables.vocabulary import MODE_CODES
from rate_cli.units import Rate, parse_rate, parse_scale, plain
from rate_cli.valuation.cells import Cell, make_cells, offered_cells
from rate_cli.valuation.pricing import price
from rate_cli.valuation.reserves import statutory_reserves

Result = TypeVar("Result", RateBook, Illustration)


def compute_reserves(
    spec: SpecSource,
    age: int | None = None,
    sex: str | None = None,
    ppp: int | str | None = None,
    *,
    term: int | str | None = None,
    year: int | str | None = None,
    editions: Iterable[str | Path] = (),
    rate: Rate | None = None,
    sum_assured: float | str | None = None,
    against: str | Path | None = None,
    tolerance: Rate | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> RateBook:
    """Premiums, policy and cash values, reserves and nonforfeiture benefits by policy year.

    Whatever of `age`, `sex` and `ppp` is left out runs over all that the product offers.
    The reserve is at the product's rate in the edition of `year`, unless `rate` gives another.
    `against` is a company's table: the result is then for the cells in it, and has a `comparison`.
    `tolerance` is an amount, or a share like "0.05%".
    """
    filed = as_spec(spec)
    product = _with_sum_assured(filed, sum_assured)
    chosen = offered_cells(product, age, sex, ppp, term)
    columns = (*rate_book.COMPARABLE, "paid_premium")
    given_as = {"age": age, "sex": sex, "ppp": ppp, "term": term, "sum_assured": sum_assured}
    matching = _matching(against, tolerance, product, chosen, columns, (), reading, given_as)
    priced = price(matching.cells if matching else make_cells(product, chosen))
    warnings = list(product.notices)
    has_reserve = np.ones((len(priced.cells), 1), dtype=bool)
    _refuse_unused_basis(product, rate, year)
    if rate is None:
        rates, edition, doubts, unknown = reserve_basis(filed, priced.cells, year, editions)
        source = f"the {edition.label}" if edition else NO_RATE_FOR_RENEWALS if product.renews_to else "no rate"
        if unknown:
            if matching and matching.table.figures.keys() & rate_book.ON_RESERVE_BASIS:
                raise unknown
            has_reserve[:, 0] = [cell.option.key in rates for cell in priced.cells.each]
            fix = f"{unknown.fix} Or give the reserve rate with --rate." if edition else unknown.fix
            doubts.append(Notice("reserve_left_out", place=unknown.place, cause=unknown.cause, fix=fix))
        reserves = reserves_at(priced, rates)
        warnings += doubts
    else:
        given = parse_rate(rate, "--rate")
        if given > product.pricing_rate:
            warnings.append(Notice("rate_above_pricing", pricing_rate=product.pricing_rate))
        reserves, source = statutory_reserves(priced, np.full(len(priced.cells), given)), "the rate given"
    return _compared(rate_book.make_rate_book(priced, reserves, has_reserve, source, warnings), matching, tolerance)


def illustrate(
    spec: SpecSource,
    age: int | None = None,
    sex: str | None = None,
    ppp: int | str | None = None,
    *,
    term: int | str | None = None,
    sum_assured: float | str | None = None,
    declared_rate: Rate | None = None,
    deposit_rate: Rate | None = None,
    mode: str = "annual",
    after_bonus: bool = False,
    dividend_multiple: Rate | None = None,
    against: str | Path | None = None,
    tolerance: Rate | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> Illustration:
    """Benefits and cash values by year, guaranteed and with bonuses, with the return on surrender.

    `declared_rate` replaces the spec's. `deposit_rate` is the bank rate for the disclosure ratio.
    `mode` is how often premiums are paid, and `dividend_multiple` scales the dividends. With `after_bonus`, the total
    death benefit counts the year's own bonus. The other arguments are those of `compute_reserves`.
    """
    product = _with_sum_assured(as_spec(spec), sum_assured)
    if declared_rate is not None:
        if product.bonus is None or product.bonus.declared_rate is None:
            fix = "Leave it out, or add `bonus: {declared_rate: ...}` to the spec."
            raise InputError("--declared-rate", f"{product.name} has no declared rate", fix)
        given = parse_rate(declared_rate, "--declared-rate")
        declared = replace(constant(given, "--declared-rate"), text=f"{given * 100:g}%")
        product = replace(product, bonus=replace(product.bonus, declared_rate=declared))
    product = _with_dividends_at(product, dividend_multiple)
    deposit = None if deposit_rate is None else parse_rate(deposit_rate, "--deposit-rate")
    chosen = offered_cells(product, age, sex, ppp, term)
    shown = Showing(deposit, _parse_mode(mode), after_bonus)
    columns = (*illustration.COMPARABLE, *([] if shown.mode == "annual" else ["instalment"]))
    given_as = {"age": age, "sex": sex, "ppp": ppp, "term": term, "sum_assured": sum_assured}
    matching = _matching(against, tolerance, product, chosen, columns, illustration.RATES, reading, given_as)
    if matching and "disclosure_ratio" in matching.table.figures and deposit is None:
        raise InputError(
            str(against), "its disclosure ratios need a deposit rate", "Give it like --deposit-rate 1.59%."
        )
    priced = price(matching.cells if matching else make_cells(product, chosen))
    illustration.refuse_unused_choices(priced.cells, shown)
    return _compared(illustration.make_illustration(priced, shown), matching, tolerance)


def _refuse_unused_basis(spec: Spec, rate: Rate | None, year: int | str | None) -> None:
    if spec.renews_to and (rate, year) != (None, None):
        option = "--year" if rate is None else "--rate"
        raise no_effect(option, f"{spec.name} is renewed yearly and has no long-term reserve")
    if spec.has_own_reserve_rules and year is not None:
        raise no_effect("--year", f"{spec.name} has reserve rules of its own", "Give --rate RATE in its place.")


def _with_sum_assured(spec: Spec, amount: float | str | None) -> Spec:
    return spec if amount is None else replace(spec, sum_assured=parse_sum_assured(amount, "--sum-assured"))


def _with_dividends_at(spec: Spec, multiple: Rate | None) -> Spec:
    if multiple is None:
        return spec
    if not spec.has_dividends:
        fix = "Give --declared-rate RATE in its place." if spec.bonus else "Leave it out."
        raise InputError("--dividend-multiple", f"{spec.name} has no dividend scale or terminal dividend", fix)
    return replace(spec, dividend_multiple=parse_scale(multiple, "--dividend-multiple"))


def _parse_mode(mode: str) -> str:
    word = plain(mode).casefold().replace("-", "_")
    for known in INSTALMENTS_A_YEAR:
        if word in (known, known.replace("semi", "semi_"), *MODE_CODES[known].split()):
            return known
    raise InputError("--mode", f"{quoted(mode)} is not a payment mode", suggest(mode, INSTALMENTS_A_YEAR))


def _matching(
    against: str | Path | None,
    tolerance: Rate | None,
    spec: Spec,
    chosen: list[Cell],
    columns: Sequence[str],
    rates: Collection[str],
    reading: ReadOptions,
    options: Mapping[str, object],
) -> Matching | None:
    if against is None and tolerance is not None:
        raise InputError("--tolerance", "it applies to a comparison", "Add --against FILE.")
    if against is None:
        return None
    subject = {"product": [spec.name], "currency": [spec.currency]}
    table = read_company_table(Path(against), columns, rates, reading, subject=subject)
    return Matching(table, spec, chosen, [name for name, value in options.items() if value is not None])


def _compared(result: Result, matching: Matching | None, tolerance: Rate | None) -> Result:
    if matching is None:
        return result
    found: Comparison = matching.compare(result.by_year, None if tolerance is None else Tolerance.parse(tolerance))
    return replace(result, comparison=found, warnings=(*result.warnings, *found.warnings))
