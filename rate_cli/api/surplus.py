"""Surplus by source, and dividends."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from rate_cli.api.products import Specs, SpecSource, as_spec
from rate_cli.errors import no_effect
from rate_cli.products.spec import Spec
from rate_cli.reading.options import DEFAULT_OPTIONS, Progress, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.reporting.drawing.data_files import write_csv
from rate_cli.reporting.drawing.suffixes import require_suffix
from rate_cli.reporting.views.surplus import scale_records
from rate_cli.run_files import protect, scratch_for, writing
from rate_cli.surplus.actuals import Actuals
from rate_cli.surplus.actuals_file import make_actuals, refuse_replaced
from rate_cli.surplus.dividend_rules import DividendRules
from rate_cli.surplus.idle_items import refuse_idle
from rate_cli.surplus.sources import Surplus, expense_warnings, surplus_by_source
from rate_cli.surplus.subjects import subject_of
from rate_cli.units import MAX_AGE, Rate
from rate_cli.valuation.cells import Cell, offered_cells, select_cells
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
    cells = select_cells(product, age, sex, ppp, term)
    actuals = _actuals([product], cells.each, cells.t.size, actual or {}, actual_file, expense_timing, reading)
    surplus = surplus_by_source(price(cells), actuals)
    warnings = [*product.notices, *surplus.priced.notices, *actuals.notices, *expense_warnings(product, actuals)]
    return replace(surplus, warnings=tuple(warnings))


def _actuals(
    specs: Collection[Spec],
    cells: Collection[Cell],
    years: int,
    flat: Mapping[str, Rate | None],
    file: str | Path | None,
    expense_timing: str,
    reading: ReadOptions,
) -> Actuals:
    """Return the experience of these cells, after refusing whatever would have no effect on them."""
    actuals = make_actuals(flat, file, expense_timing, reading, subject_of(specs, cells))
    refuse_idle(flat, specs)
    refuse_replaced(flat, actuals, years)
    groups = {expense.belongs_to for spec in specs for expense in spec.expenses_for("surplus")}
    if expense_timing != "start" and "maintenance" not in groups and not actuals.states("maintenance"):
        raise no_effect("--expense-timing", "it times maintenance expenses, and there are none")
    return actuals


def write_dividend_scale(
    surplus: Surplus, path: str | Path, share: Share, *, expense_cap: Rate | None = None, offset: bool = False
) -> None:
    """Write each cell's dividends as a schedule file, for a benefit with `guaranteed: false`.

    `share` is one rate, or a mapping by source. With `offset`, a loss in one source reduces the others.
    """
    dividends = DividendRules.parse(share, "sum_assured", expense_cap, offset).scale(surplus)
    records, output = scale_records(surplus, dividends), Path(path)
    require_suffix(output, (".csv", ".xlsx"), "a dividend scale")
    with writing(output):
        protect(*surplus.priced.cells.spec.files, *filter(None, [surplus.years.actuals.file]))
        if output.suffix.lower() == ".xlsx":
            from rate_cli.reporting.drawing.workbook import write_workbook

            write_workbook(output, records)
        else:
            with scratch_for(output) as scratch, scratch.open("w", encoding="utf-8-sig") as stream:
                write_csv(records.rows(), (), stream)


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
    from rate_cli.api.portfolio import required_specs, row_files
    from rate_cli.portfolio.policy_file import VALUATION_COLUMNS, PolicyColumns, PolicyFile
    from rate_cli.reporting.views.dividends import policy_columns
    from rate_cli.surplus.dividends import share_surplus

    with row_files(per_policy, rejects) as rows:
        specs, day = required_specs(products), parse_date_option(as_of, "--as-of")
        rules = DividendRules.parse(share, base, expense_cap, offset)
        cells = [cell for spec in specs.values() for cell in offered_cells(spec)] if actual_file else []
        beside = reading.for_side_file(("product",))
        actuals = _actuals(specs.values(), cells, MAX_AGE, actual or {}, actual_file, expense_timing, beside)
        columns = PolicyColumns(required=VALUATION_COLUMNS, lenient=("currency", "converted_sum_assured", "additions"))
        file = PolicyFile(Path(policies), day, reading, specs, columns, rejecting=rejects is not None, with_ids=True)
        result = share_surplus(file, specs, actuals, rules, skip_other_products, progress)
        if rows.per_policy:
            for product in result.products:
                rows.per_policy(policy_columns(product))
        rows.add_rejects(file)
    return result
