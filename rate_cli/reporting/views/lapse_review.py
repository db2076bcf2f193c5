"""`dv`: the tests by cohort, and what each failure requires."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rate_cli.experience.assessment import Assessment
from rate_cli.experience.deviation import LOW_PERSISTENCY_YEARS, Deviation
from rate_cli.experience.results import CohortReview, LapseReview
from rate_cli.filing.product_rate import ProductRate
from rate_cli.rates.buckets import BUCKETS
from rate_cli.reporting.charts.filing import persistency_chart
from rate_cli.reporting.description import (
    FINE_RATE,
    GAP,
    PLAIN,
    RATE,
    Column,
    Entry,
    Parts,
    Record,
    Records,
    Row,
    Section,
    Table,
    Text,
    Tone,
    View,
    bullets,
    rate,
    text,
)
from rate_cli.reporting.views.records import (
    edition_keys,
)
from rate_cli.reporting.wording import findings
from rate_cli.reporting.wording.words import Words

_MOST_CHARTED = 10


def rate_records(rates: ProductRate | None) -> list[Record] | None:
    return [{"from_age": b.from_age, "to_age": b.to_age, "rate": b.rate} for b in rates.by_age] if rates else None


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
            {"policy_year": t, "rate": lapse, "source": "observed" if observed else "assumed"}
            for t, lapse, observed in assessment.listed_lapses
        ],
    }


class DvTable(Table):
    """A cohort's tests. It keeps the cohort, so that a filing's workbook can write them as formulas."""

    def __init__(self, deviation: Deviation, words: Words) -> None:
        def test(failed: bool, short: str) -> Entry:
            return Entry(words("not_met"), "bad", short=short) if failed else Entry(words("met"), "good", short="ok")

        columns = [
            Column(words("policy_year"), short="Year"),
            text(words("basis")),
            Column(words("expected_lapse"), RATE, detail=True),
            Column(words("expected"), RATE, short="Expected"),
            Column(words("actual"), RATE, short="Actual"),
            rate("DV"),
            Column(words("dv_test")),
            Column(words("low_test"), short="Actual >= 70%"),
        ]
        filed = deviation.cohort.expected_lapse or ()
        rows: list[Row] = []
        for row in deviation.rows:
            t = row.policy_year
            low = test(row.low_persistency, "LOW") if t <= LOW_PERSISTENCY_YEARS else None
            figures = [filed[t - 1], row.expected, row.actual, row.dv]
            rows.append([t, words(f"basis_{row.basis}"), *figures, test(row.breach, "BREACH"), low])
        super().__init__(columns, rows)
        self.deviation = deviation


def dv_tests(deviation: Deviation, words: Words) -> Parts:
    yield DvTable(deviation, words)
    yield from bullets(findings.deviation_lines(deviation, words))


def lapse_table(assessment: Assessment, words: Words, short: str = "Rate") -> Table:
    """The lapse rates used for D3, with equal assumed years put on one line."""
    rows = []
    for (lapse, observed), group in groupby(assessment.listed_lapses, lambda row: (row[1], row[2] and row[0])):
        years = [row[0] for row in group]
        span = str(years[0]) if len(years) == 1 else f"{years[0]}-{years[-1]}"
        rows.append((span, lapse, words("observed" if observed else "assumed")))
    lapses = Column(words("d3_lapse"), FINE_RATE, short=short)
    return Table([text(words("policy_year")), lapses, text(words("source"))], rows)


def d3_outcomes(assessments: Sequence[Assessment], words: Words) -> Parts:
    """Each option's outcome, then the lapse rates, once for options that share them."""
    for assessment in assessments:
        outcome = f"PPP {assessment.durations.option.key}: {findings.d3_outcome(assessment, words)}"
        yield from bullets([outcome], "bad" if assessment.fails_gate else "")
    editions = [edition for assessment in assessments if assessment.applies for edition in assessment.editions]
    yield from bullets(findings.edition_caveats(editions, words), "notice")
    sharing: dict[tuple[object, ...], list[Assessment]] = {}
    for assessment in assessments:
        shown = [unit.show(entry.value) for row in lapse_table(assessment, words).entries() for entry, unit in row]
        sharing.setdefault((findings.lapse_method(assessment, words), *shown), []).append(assessment)
    for group in sharing.values():
        options = "; ".join(one.durations.option.key for one in group)
        yield GAP
        yield f"Lapse rates for D3, PPP {options}. {findings.lapse_method(group[0], words)}"
        yield lapse_table(group[0], words)


def _cohort(cohort: CohortReview, words: Words, *, with_chart: bool) -> Parts:
    yield from dv_tests(cohort.deviation, words)
    yield from d3_outcomes(cohort.assessments, words)
    if cohort.deviation.calls_for_d3 and not cohort.assessments:
        yield from bullets(["Add --product SPEC to see D3, whether the rate falls, and whether the product is exempt."])
    if with_chart:
        yield persistency_chart(cohort.deviation, words)


def view(review: LapseReview) -> View:
    def rows() -> list[Record]:
        return [row for cohort in review.cohorts for row in deviation_rows(cohort.deviation)]

    def parts() -> Parts:
        words = Words("en")
        for cohort in review.cohorts:
            with_chart = cohort.deviation.failed or len(review.cohorts) <= _MOST_CHARTED
            yield Section(cohort.deviation.cohort.label, _cohort(cohort, words, with_chart=with_chart))
        failing = sum(cohort.deviation.failed for cohort in review.cohorts)
        yield GAP
        tone: Tone = "bad" if failing else "good" if review.verdict.passed else "notice"
        yield Text(f"Cohorts that need action: {failing} of {len(review.cohorts)}.", tone)

    def document() -> Record:
        assessments = [assessment_record(one) for cohort in review.cohorts for one in cohort.assessments]
        return {"rows": rows(), "d3": assessments, "failed": review.verdict.failed}

    units = {"issue_year": PLAIN, "ppp": PLAIN, "expected": RATE, "actual": RATE, "dv": RATE}
    return View("Lapse review", parts, document, Records(rows, units), review.warnings).judged(review.verdict)
