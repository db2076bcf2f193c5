"""A product's sheet for the lapse review: DV, and the observed rates that D3 starts from."""

from dataclasses import dataclass

from rate_cli.experience.assessment import Assessment
from rate_cli.experience.deviation import DV_LIMIT, LOW_PERSISTENCY, LOW_PERSISTENCY_YEARS, RATE_DIGITS
from rate_cli.reporting import findings
from rate_cli.reporting.pack.sheets import FINE_RATE, RATE, WHOLE, Sheet
from rate_cli.reporting.wording import Words


@dataclass(frozen=True)
class ReviewCells:
    """`breach` is a formula. `stated` has an address for each observed year, and any later one that the user gave."""

    breach: str
    stated: list[str]
    observed_range: str


def write_review(sheet: Sheet, title: str, review: Assessment, words: Words) -> ReviewCells:
    cohort = review.deviation.cohort
    sheet.cells.set_column(0, 8, 17)
    sheet.heading(f"{title} ({words('issue_year')} {review.issue_year})")
    titles = [
        *map(words, ("policy_year", "basis", "expected_lapse", "expected", "actual")),
        "DV",
        words("dv_test"),
        words("low_test"),
    ]
    sheet.line(titles, "header")
    first, met, not_met = sheet.row, words("met"), words("not_met")
    lapse: dict[int, str] = {}
    expected, actual = {0: "1"}, {(basis, 0): "1" for basis in cohort.persistency}
    for row in review.deviation.rows:
        t = row.policy_year
        sheet.value(0, t, WHOLE)
        sheet.text(1, words(f"basis_{row.basis}"))
        rate = (cohort.expected_lapse or ())[t - 1]
        lapse[t] = sheet.formula(2, lapse[t], rate, RATE) if t in lapse else sheet.value(2, rate, RATE)
        expected[t] = sheet.formula(3, f"{expected[t - 1]}*(1-{lapse[t]})", row.expected, RATE)
        actual[row.basis, t] = sheet.value(4, row.actual, RATE)
        dv = sheet.formula(5, f"{expected[t]}-{actual[row.basis, t]}", row.dv, RATE)
        tests = [(f"ROUND({dv},{RATE_DIGITS})>{float(DV_LIMIT)}", row.breach)]
        if t <= LOW_PERSISTENCY_YEARS:
            tests.append((f"ROUND({actual[row.basis, t]},{RATE_DIGITS})<{float(LOW_PERSISTENCY)}", row.low_persistency))
        for column, (test, failed) in enumerate(tests, 6):
            sheet.formula(column, f'IF({test},"{not_met}","{met}")', not_met if failed else met, "General")
        sheet.row += 1
    breach = f"ROUND(MAX({sheet.address(first, 5, sheet.row - 1)}),{RATE_DIGITS})>{float(DV_LIMIT)}"
    sheet.row += 1
    sheet.line(words("static_text"), "note")
    for line in (
        *findings.deviation_lines(review.deviation, words),
        findings.d3_outcome(review, words),
        findings.lapse_method(review, words),
    ):
        sheet.line(line)
    stated = _write_lapses(
        sheet, review, [actual.get((review.basis, t)) for t in range(review.observed_years + 1)], words
    )
    return ReviewCells(breach, stated, ",".join(stated[: review.observed_years]))


def _write_lapses(sheet: Sheet, review: Assessment, tested: list[str | None], words: Words) -> list[str]:
    sheet.heading(words("d3_lapses"))
    sheet.line(map(words, ("policy_year", "actual", "d3_lapse", "source")), "header")
    persistency, stated, before = review.deviation.cohort.persistency[review.basis], [], "1"
    for t, rate, observed in review.listed_lapses:
        sheet.value(0, t, WHOLE)
        sheet.text(3, words("observed" if observed else "assumed"), "mark")
        if observed:
            known = tested[t]
            now = (
                sheet.formula(1, known, persistency[t - 1], RATE) if known else sheet.value(1, persistency[t - 1], RATE)
            )
            stated.append(sheet.formula(2, f"IF({before}=0,0,MAX(0,1-{now}/{before}))", rate, FINE_RATE))
            before = now
        elif review.later_rule == "given":
            stated.append(sheet.value(2, rate, FINE_RATE))
        else:
            break  # Each cell's sheet works out its own assumed rates.
        sheet.row += 1
    if review.later_rule != "given":
        for span, rate_text, source in findings.lapse_runs(review, words)[review.observed_years :]:
            sheet.line([span, "", rate_text, source], "mark")
    return stated
