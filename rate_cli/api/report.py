"""The filing pack, and the memorandum's section on the lapse review."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rate_cli.api.cash_flow import cash_flow_test
from rate_cli.api.products import LaterLapses, Specs, as_specs, compute_durations
from rate_cli.api.profit import profit_test
from rate_cli.cashflow.testing import CashFlowTest
from rate_cli.errors import InputError, quoted, suggest
from rate_cli.experience.results import DurationResults
from rate_cli.filing.exhibits import has_disclosure
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.profit.testing import ProfitTest
from rate_cli.reading.options import DEFAULT_OPTIONS, ReadOptions
from rate_cli.reporting.drawing.page import write_page
from rate_cli.reporting.views.filing_pack import make_pack
from rate_cli.reporting.views.filing_rules import Extras
from rate_cli.reporting.wording.words import LANGUAGES, Words
from rate_cli.run_files import protect, writing
from rate_cli.surplus.idle_items import stated_for
from rate_cli.units import Rate, parse_rate

if TYPE_CHECKING:
    from rate_cli.portfolio.book_review import BookReview

PACK_SUFFIXES = (".xlsx", ".html", ".htm")
_MOST_PERIODS = 120  # Each has about six sheets of formulas, which take 8 MB until the workbook is closed.


def pack_form(path: Path, lang: str) -> tuple[bool, Words]:
    """Whether the file is to be a workbook or a page, and its language."""
    if path.suffix.lower() not in PACK_SUFFIXES:
        raise InputError(str(path), "the report is a workbook or a page", "End the name in .xlsx or .html.")
    language = next((known for known in LANGUAGES if known.casefold() == lang.casefold().replace("_", "-")), None)
    if language is None:
        raise InputError("--lang", f"{quoted(lang)} is not offered", suggest(lang, LANGUAGES))
    return path.suffix.lower() == ".xlsx", Words(language)


def write_report(
    specs: Specs,
    output: str | Path,
    *,
    lang: str = "zh-TW",
    year: int | str | None = None,
    editions: Iterable[str | Path] = (),
    experience: str | Path | None = None,
    issue_year: int | str | None = None,
    later_lapses: LaterLapses = None,
    profit: Mapping[str, Any] | None = None,
    new_product: bool = False,
    deposit_rate: Rate | None = None,
    cash_flow: Mapping[str, Any] | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> DurationResults:
    """Write a workbook with live formulas (.xlsx) or a page to print (.html), and return the figures in it.

    `lang` is zh-TW or en. `profit` adds a profit test, and holds keyword arguments of `profit_test`.
    `new_product` adds the checklist for a new product, and `deposit_rate` a life product's disclosure ratios.
    `cash_flow` adds the cash-flow test of each spec that has one, and holds keyword arguments of `cash_flow_test`.
    The other arguments are those of `compute_durations`.
    """
    path, editions = Path(output), list(editions)
    is_workbook, words = pack_form(path, lang)
    deposit = None if deposit_rate is None else parse_rate(deposit_rate, "--deposit-rate")
    with writing(path):
        products = as_specs(specs)
        if is_workbook:
            _require_room(products, path)
        results = compute_durations(
            products,
            year,
            editions=editions,
            experience=experience,
            issue_year=issue_year,
            later_lapses=later_lapses,
            reading=reading,
        )
        beside = reading.for_side_file(("product", "ppp", "term")) if experience else reading
        profits = _profit_tests(products, year=year, editions=editions, reading=beside, **profit) if profit else []
        for_scenarios = replace(beside, where={}) if profit and profit.get("curve") else beside
        flows = _cash_flow_tests(products, reading=for_scenarios, **cash_flow) if cash_flow else []
        extras = Extras(new_product, deposit)
        warnings = [*results.warnings, *_section_warnings(results, profits, flows, extras)]
        results = replace(results, warnings=tuple(dict.fromkeys(warnings)))
        pack = make_pack(results, words, profits, flows, extras)
        if is_workbook:
            from rate_cli.reporting.pack.filing_workbook import write_filing_workbook

            write_filing_workbook(pack, path)
        else:
            write_page(path, words("title"), pack.page(), words.language)
    return results


def _require_room(specs: list[Spec], path: Path) -> None:
    if (periods := sum(len(spec.options) for spec in specs)) > _MOST_PERIODS:
        cause = f"the specs have {periods:,} payment periods in all, and one workbook holds {_MOST_PERIODS}"
        raise InputError(str(path), cause, "Report on fewer specs at a time, or end the name in .html.")


def _section_warnings(
    results: DurationResults, profits: list[ProfitTest], flows: list[CashFlowTest], extras: Extras
) -> Iterator[Notice]:
    """Yield the warnings of the sections that options add, with each test that fails or is left out."""
    for filing in results.filings:
        yield from (warning for check in extras.checks(filing) for warning in check.warnings)
        if extras.deposit_rate is not None and not has_disclosure(filing.spec):
            yield Notice("no_disclosure", product=filing.spec.name)
        if flows and not filing.spec.cash_flow_test:
            yield Notice("no_cash_flow_test", product=filing.spec.name)
    for profit in profits:
        yield from profit.warnings
        if profit.verdict and profit.verdict.failed:
            yield Notice("loss_at_issue", product=profit.spec.name)
    for flow in flows:
        yield from flow.warnings
        if flow.verdict.failed:
            yield Notice("fails_cash_flow", product=flow.spec.name)


def _profit_tests(specs: list[Spec], **options: Any) -> list[ProfitTest]:
    actual = options.pop("actual", None) or {}
    tests = [profit_test(spec, actual=stated_for(spec, specs, actual), **options) for spec in specs]
    if len(tests) > 1 and (own := tests[0].own_reserve) and own.values.any():
        raise InputError("--reserve", "your own reserves are those of one product", "Report on each spec by itself.")
    if len({test.spec.currency for test in tests if test.fixed_cost}) > 1:
        raise InputError("--fixed-cost", "the products are in different currencies", "Report on each by itself.")
    return tests


def _cash_flow_tests(specs: list[Spec], **options: Any) -> list[CashFlowTest]:
    """Of the specs that have one. If none has, the first is run for its error."""
    tests = [cash_flow_test(spec, **options) for spec in [spec for spec in specs if spec.cash_flow_test] or specs]
    if len({test.spec.currency for test in tests}) > 1 and not all(test.scenarios.names_curves for test in tests):
        fix = "Report on each by itself, or give a file of scenarios with a `curve` column."
        raise InputError("--scenarios", "one set of yields cannot serve products in different currencies", fix)
    return tests


def write_review(
    review: "BookReview", output: str | Path, *, lang: str = "zh-TW", project: str | Path | None = None
) -> None:
    """Write the actuarial memorandum's section as a workbook (.xlsx) or a page to print (.html).

    `lang` is zh-TW or en. `project` is the project file, to be listed among the inputs.
    """
    from rate_cli.reporting.views.memorandum import make_memorandum

    path, more_inputs = Path(output), [Path(project)] if project else []
    is_workbook, words = pack_form(path, lang)
    with writing(path):
        protect(*review.inputs, *more_inputs)
        memorandum = make_memorandum(review, words, more_inputs)
        if is_workbook:
            from rate_cli.reporting.pack.memorandum_workbook import write_memorandum_workbook

            write_memorandum_workbook(memorandum, path)
        else:
            write_page(path, words("memorandum_title"), memorandum.page(), words.language)
