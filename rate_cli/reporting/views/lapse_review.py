"""`dv`: the tests by cohort, and what each failure requires."""

from collections.abc import Iterator

from rate_cli.experience.assessment import Assessment
from rate_cli.experience.deviation import Deviation
from rate_cli.experience.results import LapseReview
from rate_cli.filing.product_rate import ProductRate
from rate_cli.rates.buckets import BUCKETS
from rate_cli.reporting.printing.screen import BAD, GOOD, NOTICE, Cell, Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.editions import edition_keys
from rate_cli.reporting.wording import findings
from rate_cli.reporting.wording.words import Words
from rate_cli.units import percent


def rate_records(rate: ProductRate | None) -> list[Record] | None:
    return [{"from_age": b.from_age, "to_age": b.to_age, "rate": b.rate} for b in rate.by_age] if rate else None


def deviation_rows(deviation: Deviation) -> Iterator[Record]:
    cohort = deviation.cohort
    for row in deviation.rows:
        yield {
            "product": cohort.product,
            "issue_year": cohort.issue_year,
            **vars(row),
            "ppp": cohort.ppp,
            "reviewed": deviation.exemption is None,
            "term": cohort.term,
        }


def assessment_record(assessment: Assessment) -> Record:
    return {
        "product": assessment.filing.spec.name,
        "ppp": assessment.durations.option.label,
        "term": assessment.durations.option.term.label,
        "issue_year": assessment.issue_year,
        "breach": assessment.deviation.breached,
        "exemption": assessment.deviation.exemption,
        "d": assessment.durations.d,
        "d3": assessment.d3,
        "bucket": BUCKETS[assessment.durations.bucket],
        "d3_bucket": BUCKETS[assessment.bucket],
        "old_rates": rate_records(assessment.old_rate),
        "new_rates": rate_records(assessment.new_rate),
        "rate_falls": assessment.rate_falls,
        **edition_keys(assessment.edition),
        "editions": [
            {
                "edition": outcome.edition.name,
                **edition_keys(outcome.edition),
                "old_rates": rate_records(outcome.old_rate),
                "new_rates": rate_records(outcome.new_rate),
                "rate_falls": outcome.rate_falls,
            }
            for outcome in assessment.outcomes
        ],
        "basis": assessment.basis,
        "multiple": assessment.multiple,
        "lapse_rates": [
            {"policy_year": t, "rate": rate, "source": "observed" if observed else "assumed"}
            for t, rate, observed in assessment.listed_lapses
        ],
    }


def draw_deviation(screen: Screen, deviation: Deviation, words: Words) -> None:
    def test(failed: bool, word: str) -> Cell:
        return (word, BAD) if failed else ("ok", GOOD)

    screen.table(
        ["Year", "Basis", "Expected", "Actual", "DV", "DV <= 14%", "Actual >= 70%"],
        [
            [
                *(str(row.policy_year), row.basis, percent(row.expected), percent(row.actual), percent(row.dv)),
                test(row.breach, "BREACH"),
                test(row.low_persistency, "LOW") if row.policy_year <= 3 else "-",
            ]
            for row in deviation.rows
        ],
        text=(1,),
    )
    for line in findings.deviation_lines(deviation, words):
        screen.say(line, bullet="- ")


def draw_assessments(screen: Screen, assessments: list[Assessment], words: Words) -> None:
    """Each option's outcome, then the lapse rates, once for options that share them."""
    for assessment in assessments:
        outcome = f"PPP {assessment.durations.option.key}: {findings.d3_outcome(assessment, words)}"
        screen.say(outcome, BAD if assessment.fails_gate else "", bullet="- ")
    for caveat in findings.edition_caveats((e for one in assessments if one.applies for e in one.editions), words):
        screen.say(caveat, NOTICE, bullet="- ")
    shown: dict[str, list[Assessment]] = {}
    for assessment in assessments:
        key = f"{findings.lapse_method(assessment, words)} {findings.lapse_runs(assessment, words)}"
        shown.setdefault(key, []).append(assessment)
    for group in shown.values():
        screen.gap()
        options = "; ".join(one.durations.option.key for one in group)
        screen.say(f"Lapse rates for D3, PPP {options}. {findings.lapse_method(group[0], words)}")
        screen.table(["Policy year", "Rate", "Source"], findings.lapse_runs(group[0], words), text=(0, 2))


def view(review: LapseReview) -> View:
    def rows() -> list[Record]:
        return [row for cohort in review.cohorts for row in deviation_rows(cohort.deviation)]

    def draw(screen: Screen) -> None:
        words = Words("en")
        for cohort in review.cohorts:
            screen.heading(cohort.deviation.cohort.label)
            draw_deviation(screen, cohort.deviation, words)
            draw_assessments(screen, list(cohort.assessments), words)
            if cohort.deviation.calls_for_d3 and not cohort.assessments:
                screen.say("Add --product SPEC to see D3 and whether the rate falls.", bullet="- ")
        failing = sum(cohort.deviation.failed for cohort in review.cohorts)
        screen.gap()
        screen.say(f"Cohorts that need action: {failing} of {len(review.cohorts)}.", BAD if failing else GOOD)

    def document() -> Record:
        assessments = [assessment_record(one) for cohort in review.cohorts for one in cohort.assessments]
        return {"rows": rows(), "d3": assessments, "failed": review.failed}

    return View(document, rows, draw, review.warnings)
