"""`review`: what needs action first, then the cohorts under review, the totals and every row."""

from rate_cli.portfolio.book_review import BookReview, ReviewedCohort
from rate_cli.portfolio.totals import AMOUNTS, COUNTS, span_of
from rate_cli.reporting.printing.screen import BAD, GOOD, Cell, Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.accounting import accounting_line, accounting_record
from rate_cli.reporting.views.lapse_review import assessment_record, deviation_rows, draw_assessments, draw_deviation
from rate_cli.reporting.views.portfolio_value import draw_totals, totals_document
from rate_cli.reporting.views.top_ups import draw_top_up
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent

_MOST_IN_DETAIL = 5


def largest_dv(cohort: ReviewedCohort) -> float | None:
    return max(row.dv for row in cohort.deviation.rows) if cohort.deviation else None


def verdict(cohort: ReviewedCohort, words: Words) -> str:
    if cohort.deviation is None:
        return words("verdict_no_spec" if cohort.rows else "verdict_too_young")
    failures = [key for key, failed in (("breach", cohort.breach), ("low", cohort.low_persistency)) if failed]
    return words.listed(words(f"verdict_{key}") for key in failures) or words("met")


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
        "lowest_d3_rate": min((rate for total in cohort.totals for rate in total.d3_rates), default=None),
        "rate_source": " and ".join(sorted({source for total in cohort.totals for source in total.sources})) or None,
        **{name: sums[name] for name in (*COUNTS, *AMOUNTS)},
    }


def _title(cohort: ReviewedCohort) -> str:
    return f"{cohort.product}, issued {cohort.issue_year}" + f", PPP {cohort.option}"


def _draw_action(screen: Screen, cohort: ReviewedCohort, words: Words) -> None:
    screen.heading(_title(cohort))
    if cohort.deviation is None:
        screen.say(words("untested_duty"), bullet="- ")
        return
    draw_deviation(screen, cohort.deviation, words)
    traced = [total for total in cohort.totals if total.top_up]
    for total in traced:
        if cohort.ppp is None:
            screen.say(f"PPP {total.option}")
        draw_top_up(screen, total, words)
    if cohort.breach and not traced:
        draw_assessments(screen, list(cohort.assessments), words)


def _draw_actions(screen: Screen, review: BookReview, words: Words) -> None:
    actions, reviewed = review.actions, sum(cohort.reviewed for cohort in review.cohorts)
    screen.heading(f"Lapse review on {review.as_of}")
    summary = words("cohorts_summary", actions=len(actions), reviewed=reviewed, cohorts=f"{len(review.cohorts):,}")
    screen.say(summary, BAD if actions else GOOD)
    if actions:
        rows: list[list[Cell]] = [
            [
                *(c.product, str(c.issue_year), c.option, (verdict(c, words), BAD), figure(c.d3)),
                f"{c.spec.currency} {figure(c.sums['extra_reserve'], 0)}" if c.spec else "-",
            ]
            for c in actions
        ]
        screen.table(["Product", "Issued", "PPP", "Finding", "D3", "Top-up"], rows, text=(0, 3))
    for cohort in actions[:_MOST_IN_DETAIL]:
        _draw_action(screen, cohort, words)
    if len(actions) > _MOST_IN_DETAIL:
        screen.say(f"The working for the other {len(actions) - _MOST_IN_DETAIL} is in --output FILE.html.")


def _draw_reviewed(screen: Screen, review: BookReview, words: Words) -> None:
    screen.heading("Cohorts under review")
    rows: list[list[Cell]] = [
        [
            *(str(c.issue_year), c.product, c.option, percent(c.share, 1), percent(largest_dv(c), 1)),
            (verdict(c, words), BAD if c.needs_action else ""),
        ]
        for c in sorted((c for c in review.cohorts if c.reviewed), key=lambda c: (c.issue_year, -(c.share or 0)))
    ]
    screen.table(["Issued", "Product", "PPP", "Share", "Largest\nDV", "Result"], rows, text=(1, 5))
    if others := sum((c.breach or c.low_persistency) and not c.reviewed for c in review.cohorts):
        screen.say(words("outside_review", count=others))
    screen.say("--format csv lists every cohort, and --output FILE.xlsx or FILE.html writes the memorandum's section.")


def view(review: BookReview) -> View:
    accountings = {"persistency": review.persistency.accounting, "value": review.value.accounting}
    notes = [f"For {job}: {accounting_line(counts)}" for job, counts in accountings.items()]

    def draw(screen: Screen) -> None:
        words = Words("en")
        _draw_actions(screen, review, words)
        _draw_reviewed(screen, review, words)
        draw_totals(screen, review.value, words)
        if reported := dict.fromkeys(edition.name for edition in review.editions if edition.reported):
            screen.say(f"The rates of {', '.join(reported)} are from reported editions.")
        screen.heading("Every row of the file")
        for note in notes:
            screen.say(note, bullet="- ")

    def document() -> Record:
        return {
            "as_of": str(review.as_of),
            "failed": review.failed,
            "cohorts": [cohort_record(cohort) for cohort in review.cohorts],
            "persistency": [dict(vars(row)) for row in review.persistency.rows],
            "dv": [row for cohort in review.cohorts if cohort.deviation for row in deviation_rows(cohort.deviation)],
            "d3": [assessment_record(each) for cohort in review.cohorts for each in cohort.assessments],
            **totals_document(review.value),
            "accounting": accounting_record(review.value.accounting),
            "persistency_accounting": accounting_record(review.persistency.accounting),
        }

    return View(document, lambda: map(cohort_record, review.cohorts), draw, review.warnings, csv_note=" ".join(notes))
