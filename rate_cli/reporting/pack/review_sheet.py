"""A product's sheet for the lapse review: DV, and the observed rates that D3 starts from."""

from dataclasses import dataclass, replace

from rate_cli.experience.assessment import AS_FILED, Assessment
from rate_cli.experience.cohorts import BASES
from rate_cli.experience.deviation import DV_LIMIT, LOW_PERSISTENCY, LOW_PERSISTENCY_YEARS, RATE_DIGITS, Deviation
from rate_cli.reporting.description import FINE_RATE, PLAIN, RATE
from rate_cli.reporting.drawing.sheets import Sheet
from rate_cli.reporting.pack.assumption_sheet import AssumptionCells
from rate_cli.reporting.wording import findings
from rate_cli.reporting.wording.words import Words

_RATE_COLUMN = 4


@dataclass(frozen=True)
class ReviewCells:
    """`breach` is a formula. `stated` has an address for each observed year, and any later one that the user gave."""

    breach: str
    stated: list[str]
    observed_range: str
    as_filed: bool

    def later_rate(self, filed: str, filed_sum: str) -> str:
        """The formula for a year after those observed, from its filed rate and the observed years' sum of those."""
        if self.as_filed:
            return filed
        return f"IF({filed_sum}=0,{self.stated[-1]},MIN(1,{filed}*SUM({self.observed_range})/{filed_sum}))"


def write_dv_tests(sheet: Sheet, deviation: Deviation, filed: list[str], words: Words) -> dict[tuple[str, int], str]:
    """Returns each persistency's address. `filed` has those of the expected lapse rates that stand elsewhere."""
    titles = [
        *map(words, ("policy_year", "basis", "expected_lapse", "expected", "actual")),
        "DV",
        words("dv_test"),
        words("low_test"),
    ]
    sheet.line(titles, "header")
    met, not_met = words("met"), words("not_met")
    lapse = dict(enumerate(filed, 1))
    expected, actual = {0: "1"}, {(basis, 0): "1" for basis in deviation.cohort.persistency}
    for row in deviation.rows:
        t = row.policy_year
        sheet.value(0, t, PLAIN)
        sheet.text(1, words(f"basis_{row.basis}"))
        rate = (deviation.cohort.expected_lapse or ())[t - 1]
        lapse[t] = sheet.formula(2, lapse[t], rate, RATE) if t in lapse else sheet.value(2, rate, RATE)
        expected[t] = sheet.formula(3, f"{expected[t - 1]}*(1-{lapse[t]})", row.expected, RATE)
        actual[row.basis, t] = sheet.value(4, row.actual, RATE)
        dv = sheet.formula(5, f"{expected[t]}-{actual[row.basis, t]}", row.dv, RATE)
        tests = [(f"ROUND({dv},{RATE_DIGITS})>{float(DV_LIMIT)}", row.breach)]
        if t <= LOW_PERSISTENCY_YEARS:
            tests.append((f"ROUND({actual[row.basis, t]},{RATE_DIGITS})<{float(LOW_PERSISTENCY)}", row.low_persistency))
        for column, (test, failed) in enumerate(tests, 6):
            sheet.formula(column, f'IF({test},"{not_met}","{met}")', not_met if failed else met, PLAIN)
        sheet.row += 1
    return actual


def write_review(sheet: Sheet, title: str, review: Assessment, given: AssumptionCells, words: Words) -> ReviewCells:
    sheet.cells.set_column(0, 8, 17)
    sheet.heading(f"{title} ({words('issue_year')} {review.issue_year})")
    filed, first = given.lapses[review.listed_row], sheet.row + 1
    may_lapse = int(review.filing.priced.projection.may_lapse[review.listed_row].sum())
    actual = write_dv_tests(sheet, review.deviation, filed[: may_lapse * review.deviation.expected_from_spec], words)
    breach = f"ROUND(MAX({sheet.address(first, 5, sheet.row - 1)}),{RATE_DIGITS})>{float(DV_LIMIT)}"
    sheet.row += 1
    sheet.line(words("static_text"), "note")
    for line in (
        *findings.deviation_lines(review.deviation, words),
        findings.d3_outcome(review, words),
        findings.lapse_method(review, words),
    ):
        sheet.line(line)
    sheet.heading(words("d3_lapses"))
    observed = _write_observed(sheet, review, actual, words)
    cells = ReviewCells(breach, observed, ",".join(observed), review.later_rule == AS_FILED)
    filed_sum = f"SUM({','.join(filed[: min(review.observed_years, may_lapse)])})"
    stated = list(observed)
    for t, rate, _ in review.listed_lapses[review.observed_years :]:
        sheet.value(0, t, PLAIN)
        sheet.text(_RATE_COLUMN + 1, words("assumed"), "mark")
        if review.later_rule == "given":
            stated.append(sheet.value(_RATE_COLUMN, rate, FINE_RATE))
        else:
            sheet.formula(_RATE_COLUMN, cells.later_rate(filed[t - 1], filed_sum), rate, FINE_RATE)
        sheet.row += 1
    return replace(cells, stated=stated)


def _write_observed(sheet: Sheet, review: Assessment, tested: dict[tuple[str, int], str], words: Words) -> list[str]:
    """Both bases, and a live choice of the one with the lower persistency in the latest year."""
    cohort, years = review.deviation.cohort, review.observed_years
    columns = {
        basis: column for column, basis in enumerate(BASES, 1) if len(cohort.persistency.get(basis, ())) == years
    }
    names = {basis: words(f"basis_{basis}") for basis in BASES}
    latest = [sheet.address(sheet.row + 1 + years, column) for column in columns.values()]

    def chosen(choices: list[str]) -> str:
        return choices[0] if len(choices) == 1 else f"IF({latest[0]}<={latest[1]},{choices[0]},{choices[1]})"

    sheet.formula(1, chosen([f'"{names[basis]}"' for basis in columns]), names[review.basis], PLAIN)
    sheet.line(words("basis"))
    sheet.line([words("policy_year"), *names.values(), *map(words, ("actual", "d3_lapse", "source"))], "header")
    stated, before = [], "1"
    for t, rate in enumerate(review.observed, 1):
        sheet.value(0, t, PLAIN)
        bases = [
            sheet.formula(column, tested[basis, t], cohort.persistency[basis][t - 1], RATE)
            if (basis, t) in tested
            else sheet.value(column, cohort.persistency[basis][t - 1], RATE)
            for basis, column in columns.items()
        ]
        now = sheet.formula(_RATE_COLUMN - 1, chosen(bases), cohort.persistency[review.basis][t - 1], RATE)
        stated.append(sheet.formula(_RATE_COLUMN, f"IF({before}=0,0,MAX(0,1-{now}/{before}))", rate, FINE_RATE))
        sheet.text(_RATE_COLUMN + 1, words("observed"), "mark")
        sheet.row, before = sheet.row + 1, now
    return stated
