"""The lapse review as a section of the actuarial memorandum, in either language."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from rate_cli.portfolio.book_review import BookReview, ReviewedCohort
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.totals import added_up, span_of, with_no_rate_marked
from rate_cli.reporting.description import (
    Column,
    Parts,
    Row,
    Section,
    Table,
    Text,
    number,
    rate,
    text,
)
from rate_cli.reporting.views import reconciliation
from rate_cli.reporting.views.book_review import (
    actions_summary,
    actions_table,
    cohort_working,
    largest_dv,
    outside_review,
    verdict,
    words_for,
)
from rate_cli.reporting.views.portfolio_value import amount_title, rate_span, totals, with_count_reserved
from rate_cli.reporting.views.records import table_of
from rate_cli.reporting.views.sources import sources_section, warnings_section
from rate_cli.reporting.wording.spec_words import option_text
from rate_cli.reporting.wording.words import Words
from rate_cli.version import __version__


class Memorandum(NamedTuple):
    """No path or time is recorded, so equal inputs give an equal memorandum. `cohorts` is for the workbook alone."""

    words: Words
    summary: Section
    products: list[Section]
    appendices: list[Section]
    cohorts: Section

    def page(self) -> Parts:
        sections = [each._replace(anchor=f"s{order}") for order, each in enumerate(self.products + self.appendices, 1)]
        contents = Section(
            self.words("contents"), [Text(each.title, bullet="- ", link=each.anchor) for each in sections]
        )
        return [self.summary._replace(parts=[*self.summary.parts, contents]), *sections]


def make_memorandum(review: BookReview, words: Words, more_inputs: Iterable[Path]) -> Memorandum:
    words = words_for(review, words.language)
    reviewed = groupby((cohort for cohort in review.cohorts if cohort.reviewed), lambda cohort: cohort.product)
    products = [Section(product, list(_product(list(cohorts), words))) for product, cohorts in reviewed]
    appendices = [
        Section(words("all_products"), [_book_table(review, words), *outside_review(review, words)]),
        *([reconciliation.section(review.value.comparison, words)] if review.value.comparison else []),
        Section(words("every_row"), [_accounting_table(review, words)]),
        sources_section([*more_inputs, *review.inputs], words),
    ]
    every = Section(words("all_cohorts"), [_cohort_table(review.cohorts, words, in_full=True)])
    return Memorandum(words, Section(words("summary"), list(_summary(review, words))), products, appendices, every)


def _summary(review: BookReview, words: Words) -> Parts:
    yield words("review_basis", day=review.as_of, version=__version__)
    yield actions_summary(review, words)
    if review.by_count_only:
        yield words("by_count_only")
    if review.actions:
        yield Section(words("needs_action"), [actions_table(review, words)])
    notes = []
    reported = [edition for edition in review.editions if edition.caveat]
    for currency in sorted({edition.currency for edition in reported}):
        names = sorted({edition.name for edition in reported if edition.currency == currency})
        notes.append(words("edition_reported", name=", ".join(names), currency=currency))
    yield Section(words("in_force_on", day=review.as_of), [*totals(review.value, words), *notes])
    if review.value.comparison:
        yield Section(words("reconciliation"), list(reconciliation.summary(review.value.comparison, words)))
    yield from warnings_section(review.warnings, words)


def _amounts(names: Iterable[str], words: Words) -> dict[str, Column]:
    return {name: number(words(f"total_{name}"), 0) for name in names}


def _cohort_table(cohorts: Sequence[ReviewedCohort], words: Words, *, in_full: bool = False) -> Table:
    columns = {
        "issue_year": Column(words("issue_year")),
        "ppp": text(words("ppp")),
        "share": rate(words("premium_share")),
        "largest_dv": rate(words("largest_dv")),
        "outcome": text(words("outcome")),
        "d3": number("D3"),
        "rate": rate(words("rate")),
        **_amounts(("reserve", "total_top_up"), words),
    }
    if in_full:
        more = _amounts(("policies", "policy_value", "cash_value", "total_top_up_if_as_filed"), words)
        product, currency, reviewed = ({key: text(words(key))} for key in ("product", "currency", "reviewed"))
        columns = product | columns | more | currency | reviewed
    records = (
        {
            "product": cohort.product,
            "issue_year": cohort.issue_year,
            "ppp": option_text(cohort.ppp, cohort.term, words),
            "share": cohort.share,
            "largest_dv": largest_dv(cohort),
            "outcome": verdict(cohort, words),
            "d3": cohort.d3,
            "rate": rate_span(span_of(each for total in cohort.totals for each in total.rates)),
            "currency": cohort.spec.currency if cohort.spec else "",
            "reviewed": words("yes" if cohort.reviewed else "no"),
            **cohort.sums,
        }
        for cohort in cohorts
    )
    return table_of(records, columns)


def _product(cohorts: list[ReviewedCohort], words: Words) -> Parts:
    if spec := cohorts[0].spec:
        yield words("amounts_in", currency=spec.currency)
    yield _cohort_table(cohorts, words)
    for cohort in cohorts:
        if cohort.rows:
            title = words("cohort_title", year=cohort.issue_year, ppp=option_text(cohort.ppp, cohort.term, words))
            yield Section(title, list(cohort_working(cohort, words)))


def _book_table(review: BookReview, words: Words) -> Table:
    """A line for each product, so that a large book stays short."""
    counts = ("policies", "with_reserve") if review.value.on_former_basis else ("policies",)
    names = (*counts, "reserve", "total_top_up", "policy_value", "cash_value")
    amounts = {name: number(amount_title(name, review.value, words), 0) for name in names}
    reviewed = {cohort.product for cohort in review.cohorts if cohort.reviewed}
    rows: list[Row] = []
    for (product, currency), parts in groupby(review.value.options, lambda part: (part.product, part.currency)):
        sums = with_no_rate_marked(with_count_reserved(added_up(parts)))
        rows.append([product, currency, words("yes" if product in reviewed else "no"), *map(sums.get, amounts)])
    return Table([*(text(words(key)) for key in ("product", "currency", "reviewed")), *amounts.values()], rows)


def _accounting_table(review: BookReview, words: Words) -> Table:
    jobs = (review.persistency.accounting, review.value.accounting)
    rows: list[Row] = [
        [words(f"row_{outcome.name.lower()}"), *(job.get(outcome.label, 0) for job in jobs)]
        for outcome in Outcome
        if any(job.get(outcome.label) for job in jobs)
    ]
    rows.append([words("all_rows"), *(sum(job.values()) for job in jobs)])
    return Table([text(""), number(words("for_persistency"), 0), number(words("for_valuation"), 0)], rows)
