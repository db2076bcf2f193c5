"""What the memorandum's workbook and page both say, as sections of sentences and tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from rate_cli.experience.deviation import Deviation
from rate_cli.portfolio.book_review import BookReview, ReviewedCohort
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.totals import added_up, span_of, with_no_rate_marked
from rate_cli.reporting.pack.content import hashed, option_text
from rate_cli.reporting.views.book_review import largest_dv, verdict
from rate_cli.reporting.views.portfolio_value import fx_text, rate_span, totals_table
from rate_cli.reporting.views.top_ups import top_up_lines
from rate_cli.reporting.wording import findings
from rate_cli.reporting.wording.words import Words
from rate_cli.version import __version__


class Figure(NamedTuple):
    """`kind` is amount, rate, years or whole."""

    value: float | None
    kind: str


class Alert(str):
    """Text that marks a failure."""

    __slots__ = ()


Entry = str | Figure


class Table(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[Entry]]


@dataclass(frozen=True)
class Section:
    """`parts` come in order: a sentence, a table, a cohort's DV tests, or a section within."""

    title: str
    parts: "list[str | Table | Deviation | Section]" = field(default_factory=list)


@dataclass(frozen=True)
class Memorandum:
    """No path or time is recorded, so equal inputs give an equal memorandum. `cohorts` is for the workbook alone."""

    words: Words
    summary: Section
    products: list[Section]
    appendices: list[Section]
    cohorts: Section


def make_memorandum(review: BookReview, words: Words, more_inputs: Iterable[Path]) -> Memorandum:
    reviewed = groupby((cohort for cohort in review.cohorts if cohort.reviewed), lambda cohort: cohort.product)
    products = [_product(list(cohorts), words) for _, cohorts in reviewed]
    sources = Table([words("file"), "SHA-256"], hashed([*more_inputs, *review.inputs]))
    appendices = [_book(review, words), _accounting(review, words), Section(words("sources"), [sources])]
    every = Section(words("all_cohorts"), [_cohort_table(review.cohorts, words, in_full=True)])
    return Memorandum(words, _summary(review, words), products, appendices, every)


def _ppp(cohort: ReviewedCohort, words: Words) -> str:
    return option_text(cohort.ppp, cohort.term, words)


def _verdict(cohort: ReviewedCohort, words: Words) -> str:
    return Alert(verdict(cohort, words)) if cohort.needs_action else verdict(cohort, words)


def _cohort_table(
    cohorts: Sequence[ReviewedCohort], words: Words, *, in_full: bool = False, named: bool = True
) -> Table:
    more = ("policies", "policy_value", "cash_value", "extra_reserve_if_as_filed") if in_full else ()
    headers = ["product", "issue_year", "ppp", "premium_share", "largest_dv", "outcome", "D3", "rate"]
    headers += ["total_reserve", "total_extra_reserve", *(f"total_{name}" for name in more)]
    headers += ["currency", "reviewed"] if in_full else []
    rows: list[list[Entry]] = []
    for cohort in cohorts:
        sums = cohort.sums
        rows.append([cohort.product, Figure(cohort.issue_year, "whole"), _ppp(cohort, words)])
        rows[-1] += [Figure(cohort.share, "rate"), Figure(largest_dv(cohort), "rate"), _verdict(cohort, words)]
        rows[-1] += [Figure(cohort.d3, "years"), rate_span(span_of(r for total in cohort.totals for r in total.rates))]
        rows[-1] += [Figure(sums[name], "amount") for name in ("reserve", "extra_reserve", *more)]
        if in_full:
            rows[-1] += [cohort.spec.currency if cohort.spec else "", words("yes" if cohort.reviewed else "no")]
    first = 0 if named else 1
    return Table([key if key == "D3" else words(key) for key in headers[first:]], [row[first:] for row in rows])


def _summary(review: BookReview, words: Words) -> Section:
    actions, value = review.actions, review.value
    counts = {"actions": len(actions), "reviewed": sum(cohort.reviewed for cohort in review.cohorts)}
    summary = Section(words("summary"), [words("review_basis", day=review.as_of, version=__version__)])
    summary.parts.append(words("cohorts_summary", cohorts=f"{len(review.cohorts):,}", **counts))
    if actions:
        headers = [*map(words, ("product", "issue_year", "ppp", "outcome")), "D3", words("currency")]
        headers += [words("total_extra_reserve"), words("total_extra_reserve_if_as_filed")]
        rows: list[list[Entry]] = [
            [
                *(c.product, Figure(c.issue_year, "whole"), _ppp(c, words), _verdict(c, words), Figure(c.d3, "years")),
                c.spec.currency if c.spec else "",
                *(Figure(c.sums[name], "amount") for name in ("extra_reserve", "extra_reserve_if_as_filed")),
            ]
            for c in actions
        ]
        summary.parts.append(Section(words("needs_action"), [Table(headers, rows)]))
    headers, lines = totals_table(value, words)
    totals = Table(headers, [[label, *(Figure(amount, "amount") for amount in amounts)] for label, amounts in lines])
    notes = [words("exchange_rates", rates=fx_text(value))] if value.twd_total else []
    notes += [words("no_reserve_from_2026")] if any(part.sums["without_reserve"] for part in value.options) else []
    used = review.editions
    for currency in sorted({edition.currency for edition in used if edition.caveat}):
        names = sorted({edition.name for edition in used if edition.caveat and edition.currency == currency})
        notes.append(words("edition_reported", name=", ".join(names), currency=currency))
    summary.parts.append(Section(words("in_force_on", day=review.as_of), [totals, *notes]))
    return summary


def _product(cohorts: list[ReviewedCohort], words: Words) -> Section:
    spec = cohorts[0].spec
    section = Section(cohorts[0].product, [words("amounts_in", currency=spec.currency)] if spec else [])
    section.parts.append(_cohort_table(cohorts, words, named=False))
    for cohort in (cohort for cohort in cohorts if cohort.rows):
        title = words("cohort_title", year=cohort.issue_year, ppp=_ppp(cohort, words))
        section.parts.append(Section(title, _working(cohort, words)))
    return section


def _working(cohort: ReviewedCohort, words: Words) -> "list[str | Table | Deviation | Section]":
    if cohort.deviation is None:
        return [Alert(words("untested_duty"))]
    parts: list[str | Table | Deviation | Section] = [cohort.deviation]
    parts += findings.deviation_lines(cohort.deviation, words)
    totals = {total.option: total for total in cohort.totals}
    for top_up in cohort.top_ups:
        assessment = top_up.assessment
        label = assessment.durations.option.key
        parts.append((f"PPP {label}: " if cohort.ppp is None else "") + findings.d3_outcome(assessment, words))
        parts += top_up_lines(totals[label], words) if label in totals else []
        parts.append(findings.lapse_method(assessment, words))
        parts.append(
            Table([words(k) for k in ("policy_year", "d3_lapse", "source")], findings.lapse_runs(assessment, words))
        )
    return parts


def _book(review: BookReview, words: Words) -> Section:
    """A line for each product, so that a large book stays short."""
    names = ("policies", "reserve", "extra_reserve", "policy_value", "cash_value")
    reviewed = {cohort.product for cohort in review.cohorts if cohort.reviewed}
    rows: list[list[Entry]] = []
    for (product, currency), parts in groupby(review.value.options, lambda part: (part.product, part.currency)):
        sums = with_no_rate_marked(added_up(parts))
        rows.append([product, currency, words("yes" if product in reviewed else "no")])
        rows[-1] += [Figure(sums[name], "amount") for name in names]
    headers = [*map(words, ("product", "currency", "reviewed")), *(words(f"total_{name}") for name in names)]
    others = sum((c.breach or c.low_persistency) and not c.reviewed for c in review.cohorts)
    return Section(
        words("all_products"), [Table(headers, rows), *([words("outside_review", count=others)] if others else [])]
    )


def _accounting(review: BookReview, words: Words) -> Section:
    jobs = (review.persistency.accounting, review.value.accounting)
    rows: list[list[Entry]] = [
        [words(f"row_{outcome.name.lower()}"), *(Figure(job.get(outcome.label, 0), "amount") for job in jobs)]
        for outcome in Outcome
        if any(job.get(outcome.label) for job in jobs)
    ]
    rows.append([words("all_rows"), *(Figure(sum(job.values()), "amount") for job in jobs)])
    return Section(words("every_row"), [Table(["", words("for_persistency"), words("for_valuation")], rows)])
