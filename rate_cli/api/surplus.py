"""Surplus by source, and dividends."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from rate_cli.api.products import Specs, SpecSource, as_spec
from rate_cli.reading.options import DEFAULT_OPTIONS, Progress, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.reporting.printing.files import replacing
from rate_cli.reporting.printing.view import write_csv
from rate_cli.reporting.views.surplus import scale_rows
from rate_cli.surplus.actuals_file import make_actuals
from rate_cli.surplus.dividend_rules import DividendRules
from rate_cli.surplus.sources import Surplus, expense_warnings, surplus_by_source
from rate_cli.units import Rate
from rate_cli.valuation.cells import select_cells
from rate_cli.valuation.pricing import price

if TYPE_CHECKING:
    from rate_cli.surplus.dividends import PortfolioSurplus

Share = Rate | Mapping[str, Rate]


def analyse_surplus(
    spec: SpecSource,
    age: int | None = None,
    sex: str | None = None,
    ppp: int | str | None = None,
    *,
    term: int | str | None = None,
    actual: Mapping[str, Rate | None] | None = None,
    actual_file: str | Path | None = None,
    expense_timing: str = "start",
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> Surplus:
    """Gains by source and year, for every cell that `age`, `sex` and `ppp` leave open.

    `actual` may hold earned_rate, mortality_ratio, morbidity_ratio, lapse, expense_ratio, acquisition, maintenance
    and collection. `actual_file` has the same columns by policy year. Whatever is not given is as priced.
    """
    product = as_spec(spec)
    actuals = make_actuals(actual or {}, actual_file, expense_timing, reading)
    surplus = surplus_by_source(price(select_cells(product, age, sex, ppp, term)), actuals)
    return replace(surplus, warnings=(*product.notices, *actuals.notices, *expense_warnings(product, actuals)))


def write_dividend_scale(
    surplus: Surplus, path: str | Path, share: Share, *, expense_cap: Rate | None = None, offset: bool = False
) -> None:
    """Write each cell's dividends as a schedule file, for a benefit with `guaranteed: false`.

    `share` is one rate, or a mapping by source. With `offset`, a loss in one source reduces the others.
    """
    dividends = DividendRules.parse(share, "sum_assured", expense_cap, offset).scale(surplus)
    with replacing(Path(path)) as scratch:
        if Path(path).suffix.lower() == ".xlsx":
            from rate_cli.reporting.printing.sheets import new_book
            from rate_cli.reporting.printing.spreadsheet import ResultSheet

            with new_book(scratch, "ratecli", in_order=True) as book:
                ResultSheet(book, str(path)).append(scale_rows(surplus, dividends))
        else:
            with scratch.open("w", encoding="utf-8-sig") as stream:
                write_csv(scale_rows(surplus, dividends), (), stream)


def allocate_dividends(
    policies: str | Path,
    products: Specs,
    as_of: str | date,
    share: Share,
    *,
    base: str = "sum_assured",
    expense_cap: Rate | None = None,
    offset: bool = False,
    actual: Mapping[str, Rate | None] | None = None,
    actual_file: str | Path | None = None,
    expense_timing: str = "start",
    skip_other_products: bool = False,
    per_policy: str | Path | None = None,
    rejects: str | Path | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> "PortfolioSurplus":
    """The year's gains by product, and each policy's dividend, adding up to the pool exactly.

    `base` shares out the expense dividend: sum_assured, premium or maintenance. The other arguments are
    those of `analyse_surplus`, `write_dividend_scale` and `value_policies`.
    """
    from rate_cli.api.portfolio import keeping_rejects, required_specs
    from rate_cli.portfolio.policy_file import VALUATION_COLUMNS, PolicyFile
    from rate_cli.reporting.printing.column_files import column_file
    from rate_cli.reporting.views.dividends import policy_columns
    from rate_cli.surplus.dividends import share_surplus

    specs, day = required_specs(products), parse_date_option(as_of, "--as-of")
    rules = DividendRules.parse(share, base, expense_cap, offset)
    actuals = make_actuals(actual or {}, actual_file, expense_timing, reading.for_side_file())
    file = PolicyFile(
        Path(policies),
        day,
        reading,
        specs,
        required=VALUATION_COLUMNS,
        lenient=("currency", "converted_sum_assured", "additions"),
        rejecting=rejects is not None,
        with_ids=True,
    )
    with column_file(per_policy) as append, keeping_rejects(file, rejects):
        result = share_surplus(file, specs, actuals, rules, skip_other_products, progress)
        for product in result.products:
            if append:
                append(policy_columns(product))
    return result
