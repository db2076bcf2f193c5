"""The yearly review of a whole book."""

from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path

from rate_cli.api.portfolio import ExchangeRates, keeping_rejects, parse_fx, rate_finder, required_specs
from rate_cli.api.products import LaterLapses, Specs
from rate_cli.api.report import pack_form
from rate_cli.portfolio.book_review import BookReview, as_experience, review_cohorts
from rate_cli.portfolio.persistency import persistency_of
from rate_cli.portfolio.policy_file import EXTRA_COLUMNS, VALUATION_COLUMNS, PolicyFile
from rate_cli.portfolio.reserves_in_force import value_in_force
from rate_cli.reading.options import DEFAULT_OPTIONS, Progress, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.reporting.printing.column_files import column_file
from rate_cli.reporting.printing.files import replacing
from rate_cli.units import Rate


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
    skip_other_products: bool = False,
    per_policy: str | Path | None = None,
    rejects: str | Path | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> BookReview:
    """`compute_persistency`, `review_lapses` and `value_policies` in turn, with their arguments."""
    specs, day, exchange = required_specs(products), parse_date_option(as_of, "--as-of"), parse_fx(fx)
    finder = rate_finder(specs, editions, rates, d3_rates, later_lapses)
    file = PolicyFile(
        Path(policies),
        day,
        reading,
        specs,
        required=VALUATION_COLUMNS,
        optional=("annual_premium",),
        lenient=EXTRA_COLUMNS,
        rejecting=rejects is not None,
        with_ids=per_policy is not None,
    )
    first_half, second_half = (_part_of(progress, start) for start in (0, 0.5))
    with column_file(per_policy) as append, keeping_rejects(file, rejects):
        persistency = persistency_of(file, specs, exchange, pool_ppp, first_half)
        # The file has more to say once its policies are valued, so its first word is dropped.
        own = [warning for warning in persistency.warnings if warning not in file.warnings]
        finder.use(as_experience(persistency, file.records.path, specs), day)
        value = value_in_force(
            file, specs, finder, exchange, skip_others=skip_other_products, each_batch=append, progress=second_half
        )
        cohorts = review_cohorts(persistency, value, specs, finder)
    judged = (edition for cohort in cohorts for each in cohort.assessments for edition in each.editions)
    used = {(edition.start, edition.currency): edition for edition in (*value.editions, *judged)}.values()
    inputs = [file.records.path, *(path for spec in specs.values() for path in spec.sources), *(e.path for e in used)]
    warnings = dict.fromkeys([*value.warnings, *own, *finder.warnings])
    return BookReview(cohorts, persistency, value, tuple(used), tuple(dict.fromkeys(inputs)), tuple(warnings))


def _part_of(progress: Progress, start: float) -> Progress:
    return progress and (lambda share: progress(start + share / 2))


def write_review(
    review: BookReview, output: str | Path, *, lang: str = "zh-TW", project: str | Path | None = None
) -> None:
    """Write the actuarial memorandum's section as a workbook (.xlsx) or a page to print (.html).

    `lang` is zh-TW or en. `project` is the project file, to be listed among the inputs.
    """
    from rate_cli.reporting.memorandum.content import make_memorandum

    path = Path(output)
    is_workbook, words = pack_form(path, lang)
    memorandum = make_memorandum(review, words, [Path(project)] if project else [])
    with replacing(path) as scratch:
        if is_workbook:
            from rate_cli.reporting.memorandum.workbook import write_workbook

            write_workbook(memorandum, scratch)
        else:
            from rate_cli.reporting.memorandum.page import page_text

            scratch.write_text(page_text(memorandum), encoding="utf-8", newline="\n")
