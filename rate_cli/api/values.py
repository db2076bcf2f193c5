"""A product's premiums and values by year: the rate book and the illustration."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from rate_cli.api.products import SpecSource, as_spec
from rate_cli.errors import InputError
from rate_cli.filing import illustration, rate_book
from rate_cli.filing.company_table_file import read_company_table
from rate_cli.filing.comparison import Comparison, Matching, Tolerance
from rate_cli.filing.illustration import Illustration
from rate_cli.filing.product_filing import file_product
from rate_cli.filing.product_rate import reserves_at
from rate_cli.filing.rate_book import RateBook
from rate_cli.notices import Notice
from rate_cli.products.loading.spec_file import parse_sum_assured
from rate_cli.products.schedules import constant
from rate_cli.products.spec import Spec
from rate_cli.rates.edition_loading import load_editions
from rate_cli.rates.editions import caveats
from rate_cli.reading.options import DEFAULT_OPTIONS, ReadOptions
from rate_cli.units import Rate, parse_rate
from rate_cli.valuation.cells import Cell, make_cells, offered_cells, representative_cells
from rate_cli.valuation.pricing import price
from rate_cli.valuation.proportionality import proportional_cells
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
    matching = _matching(against, tolerance, product, chosen, rate_book.COMPARABLE, (), reading)
    priced = price(matching.cells if matching else make_cells(product, chosen))
    if rate is not None:
        given = parse_rate(rate, "--rate")
        warnings = list(product.notices)
        if given > product.pricing_rate:
            wording = "--rate is above the pricing rate, {pricing_rate:z.2%}."
            warnings.append(Notice("rate_above_pricing", wording, pricing_rate=product.pricing_rate))
        reserves, source = statutory_reserves(priced, np.full(len(priced.cells), given)), "the rate given"
    else:
        known = load_editions(editions)
        edition = known.require(known.resolve(year), product.currency, str(product.path))
        filing = file_product(filed)
        rates = {o.key: filing.rate(o, edition) for o in product.options if priced.cells.rows_of(o)}
        reserves, source = reserves_at(priced, rates), f"the {edition.label}"
        warnings = [*filing.warnings, *product.notices, *caveats(edition), *known.unused([edition.year])]
    return _compared(rate_book.make_rate_book(priced, reserves, source, warnings), matching, tolerance)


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
    against: str | Path | None = None,
    tolerance: Rate | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> Illustration:
    """Benefits and cash values by year, guaranteed and with bonuses, with the return on surrender.

    `declared_rate` replaces the spec's. `deposit_rate` is the bank rate for the disclosure ratio.
    The other arguments are those of `compute_reserves`.
    """
    product = _with_sum_assured(as_spec(spec), sum_assured)
    if declared_rate is not None:
        if product.bonus is None or product.bonus.declared_rate is None:
            fix = "Leave it out, or add `bonus: {declared_rate: ...}` to the spec."
            raise InputError("--declared-rate", f"{product.name} has no declared rate", fix)
        given = parse_rate(declared_rate, "--declared-rate")
        declared = replace(constant(given, "--declared-rate"), text=f"{given * 100:g}%")
        product = replace(product, bonus=replace(product.bonus, declared_rate=declared))
    deposit = None if deposit_rate is None else parse_rate(deposit_rate, "--deposit-rate")
    chosen = offered_cells(product, age, sex, ppp, term)
    matching = _matching(against, tolerance, product, chosen, illustration.COMPARABLE, illustration.RATES, reading)
    if matching and "disclosure_ratio" in matching.table.figures and deposit is None:
        raise InputError(
            str(against), "its disclosure ratios need a deposit rate", "Give it like --deposit-rate 1.59%."
        )
    priced = price(matching.cells if matching else make_cells(product, chosen))
    return _compared(illustration.make_illustration(priced, deposit), matching, tolerance)


def _with_sum_assured(spec: Spec, amount: float | str | None) -> Spec:
    if amount is None or (wanted := parse_sum_assured(amount, "--sum-assured")) == spec.sum_assured:
        return spec
    notice = Notice(
        "amounts_not_scaled",
        "{product} has amounts that do not scale with the sum assured, and they stay as written."
        " A file of amounts scales if it has `per`.",
        product=spec.name,
    )
    scales = proportional_cells(representative_cells(spec)).all()
    return replace(spec, sum_assured=wanted, notices=spec.notices if scales else (*spec.notices, notice))


def _matching(
    against: str | Path | None,
    tolerance: Rate | None,
    spec: Spec,
    chosen: list[Cell],
    columns: Sequence[str],
    rates: Collection[str],
    reading: ReadOptions,
) -> Matching | None:
    if against is None and tolerance is not None:
        raise InputError("--tolerance", "it applies to a comparison", "Add --against FILE.")
    return (
        None if against is None else Matching(read_company_table(Path(against), columns, rates, reading), spec, chosen)
    )


def _compared(result: Result, matching: Matching | None, tolerance: Rate | None) -> Result:
    if matching is None:
        return result
    found: Comparison = matching.compare(result.by_year, None if tolerance is None else Tolerance.parse(tolerance))
    return replace(result, comparison=found, warnings=(*result.warnings, *found.warnings))
