"""`review`: what needs action first, then the cohorts under review, the totals and every row."""

from collections.abc import Iterator

from rate_cli.portfolio.book_review import BookReview, ReviewedCohort
from rate_cli.portfolio.totals import AMOUNTS, COUNTS, LAST_COLUMNS, span_of
from rate_cli.reporting.description import (
    COUNT,
    Column,
    Entry,
    Parts,
    Record,
    Records,
    Row,
    Section,
    Table,
    Text,
    View,
    bullets,
    number,
    rate,
    text,
)
from rate_cli.reporting.views import reconciliation
from rate_cli.reporting.views.lapse_review import assessment_record, d3_outcomes, deviation_rows, dv_tests
from rate_cli.reporting.views.portfolio_value import top_up_working, totals, totals_document
from rate_cli.reporting.views.records import (
    accounting_line,
    accounting_record,
)
from rate_cli.reporting.wording.spec_words import option_text
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure

_MOST_IN_DETAIL = 5
_UNDECIDED = {"met": "verdict_undecided", "dv_passes": "dv_in_undecided_review"}
_FINDINGS = ("breach", "low_persistency", "needs_action")
_SUMS = sorted((*COUNTS, *AMOUNTS), key=LAST_COLUMNS.__contains__)


class _WithNoPass(Words):
    """The words of an undecided review, in which no test is said to be met."""

    def __call__(self, key: str, **values: object) -> str:
        return super().__call__(_UNDECIDED.get(key, key), **values)


def words_for(review: BookReview, language: str) -> Words:
    return _WithNoPass(language) if review.lapse_verdict.passed is None else Words(language)


def largest_dv(cohort: ReviewedCohort) -> float | None:
    return max(row.dv for row in cohort.deviation.rows) if cohort.deviation else None


def verdict(cohort: ReviewedCohort, words: Words) -> Entry:
    if cohort.deviation is None:
        finding = words("verdict_no_spec" if cohort.rows else "verdict_too_young")
    else:
        failures = [key for key, failed in (("breach", cohort.breach), ("low", cohort.low_persistency)) if failed]
        finding = words.listed(words(f"verdict_{key}") for key in failures) or words("met")
    return Entry(finding, "bad" if cohort.needs_action else "")


def cohort_record(cohort: ReviewedCohort) -> Record:
    sums = cohort.sums
    return {
        **{name: getattr(cohort, name) for name in ("product", "issue_year", "ppp", "reviewed", "breach")},
        **{name: getattr(cohort, name) for name in ("low_persistency", "d3")},
        **{name: sums[name] for name in ("reserve", "extra_reserve")},
        "term": cohort.term,
        "currency": cohort.spec and cohort.spec.currency,
        "needs_action": cohort.needs_action,
        "premium_share": cohort.share,
        "years_tested": len(cohort.rows),
        "largest_dv": largest_dv(cohort),
        **dict(zip(("lowest_rate", "highest_rate"), span_of(r for t in cohort.totals for r in t.rates), strict=True)),
        "lowest_d3_rate": min((r for total in cohort.totals for r in total.d3_rates), default=None),
        "rate_source": " and ".join(sorted({source for total in cohort.totals for source in total.sources})) or None,
        **{name: sums[name] for name in _SUMS},
    }


def actions_summary(review: BookReview, words: Words) -> Text:
    reviewed = sum(cohort.reviewed for cohort in review.cohorts)
    counts = words(
        "cohorts_summary", actions=len(review.actions), reviewed=reviewed, cohorts=f"{len(review.cohorts):,}"
    )
    if review.lapse_verdict.passed is None:
        return Text(f"{counts} {words('review_undecided')}", "notice")
    return Text(counts, "bad" if review.actions else "good")


def actions_table(review: BookReview, words: Words) -> Table:
    columns = [
        text(words("product")),
        Column(words("issue_year"), short="Issued"),
        Column(words("ppp")),
        text(words("outcome"), short="Finding"),
        number("D3"),
        text(words("currency"), detail=True),
        Column(words("total_total_top_up"), COUNT, short="Top-up"),
        Column(words("total_total_top_up_if_as_filed"), COUNT, detail=True),
    ]
    rows: list[Row] = []
    for cohort in review.actions:
        top_up, currency = cohort.sums["total_top_up"], cohort.spec.currency if cohort.spec else ""
        ppp = Entry(option_text(cohort.ppp, cohort.term, words), short=cohort.option)
        amounts = [
            Entry(top_up, short=f"{currency} {figure(top_up, 0)}" if currency else "-"),
            cohort.sums["total_top_up_if_as_filed"],
        ]
        rows.append([cohort.product, cohort.issue_year, ppp, verdict(cohort, words), cohort.d3, currency, *amounts])
    return Table(columns, rows)


def cohort_working(cohort: ReviewedCohort, words: Words) -> Parts:
    if cohort.deviation is None:
        yield from bullets([words("untested_duty")], "bad")
        return
    yield from dv_tests(cohort.deviation, words)
    by_option = {total.option: total for total in cohort.totals}
    for top_up in cohort.top_ups:
        option = top_up.assessment.durations.option.key
        if cohort.ppp is None:
            yield f"PPP {option}"
        yield from top_up_working(top_up.assessment, by_option.get(option), words)
    if cohort.breach and not cohort.top_ups:
        yield from d3_outcomes(cohort.assessments, words)


def outside_review(review: BookReview, words: Words) -> Parts:
    if count := sum((c.breach or c.low_persistency) and not c.reviewed for c in review.cohorts):
        yield words("outside_review", count=count)


def _actions(review: BookReview, words: Words) -> Parts:
    actions = review.actions
    yield actions_summary(review, words)
    if actions:
        yield actions_table(review, words)
    for cohort in actions[:_MOST_IN_DETAIL]:
        yield Section(
            f"{cohort.product}, issued {cohort.issue_year}, PPP {cohort.option}", cohort_working(cohort, words)
        )
    if len(actions) > _MOST_IN_DETAIL:
        yield f"The working for the other {len(actions) - _MOST_IN_DETAIL} is in --output FILE.html."


def _reviewed(review: BookReview, words: Words) -> Parts:
    cohorts = sorted((c for c in review.cohorts if c.reviewed), key=lambda c: (c.issue_year, -(c.share or 0)))
    yield Table(
        [Column("Issued"), text("Product"), Column("PPP"), rate("Share", 1), rate("Largest\nDV", 1), text("Result")],
        ((c.issue_year, c.product, c.option, c.share, largest_dv(c), verdict(c, words)) for c in cohorts),
    )
    yield from outside_review(review, words)
    yield "--format csv lists every cohort, and --output FILE.xlsx or FILE.html writes the memorandum's section."


def view(review: BookReview) -> View:
    accountings = {"persistency": review.persistency.accounting, "value": review.value.accounting}
    notes = [f"For {job}: {accounting_line(counts)}" for job, counts in accountings.items()]

    def parts() -> Parts:
        words = words_for(review, "en")
        yield Section(f"Lapse review on {review.as_of}", _actions(review, words))
        yield Section("Cohorts under review", _reviewed(review, words))
        yield Section(words("in_force_on", day=review.as_of), totals(review.value, words))
        if reported := dict.fromkeys(edition.name for edition in review.editions if edition.reported):
            yield f"The rates of {', '.join(reported)} are from reported editions."
        yield Section("Every row of the file", bullets(notes))
        if review.value.comparison:
            yield reconciliation.section(review.value.comparison, words)

    is_undecided = review.lapse_verdict.passed is None

    def judged(record: Record) -> Record:
        """Return the record with null in place of each finding that would be a pass, if the review is undecided."""
        if not (is_undecided and record["reviewed"]):
            return record
        return record | {key: None for key in _FINDINGS if record.get(key) is False}

    def cohorts() -> Iterator[Record]:
        return (judged(cohort_record(cohort)) for cohort in review.cohorts)

    def document() -> Record:
        return {
            "as_of": str(review.as_of),
            "failed": review.lapse_verdict.failed,
            "cohorts": list(cohorts()),
            "persistency": [dict(vars(row)) for row in review.persistency.rows],
            "dv": [
                judged(row) for cohort in review.cohorts if cohort.deviation for row in deviation_rows(cohort.deviation)
            ],
            "d3": [assessment_record(each) for cohort in review.cohorts for each in cohort.assessments],
            **totals_document(review.value),
            "accounting": accounting_record(review.value.accounting),
            "persistency_accounting": accounting_record(review.persistency.accounting),
        }

    records = Records(cohorts, note=" ".join(notes) + reconciliation.note(review.value.comparison))
    return View("Yearly lapse review", parts, document, records, review.warnings).judged(review.verdict)
