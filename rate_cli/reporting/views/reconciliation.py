"""`--reconcile`: the company's figures beside ours."""

from collections.abc import Sequence
from dataclasses import asdict

from rate_cli.portfolio.reconciliation import CohortGap, ReconciledColumn
from rate_cli.reporting.description import COUNT, Column, Entry, Parts, Record, Row, Section, Table, Text, number, text
from rate_cli.reporting.wording.words import Words

Reconciled = Sequence[ReconciledColumn]


def _tolerance(column: ReconciledColumn) -> str:
    sizes = {
        currency: f"{each.size * 100:g}%" if each.relative else f"{each.size:,.7f}".rstrip("0").rstrip(".")
        for currency, each in sorted(column.tolerances.items())
    }
    distinct = set(sizes.values())
    return distinct.pop() if len(distinct) == 1 else ", ".join(f"{code} {size}" for code, size in sizes.items())


def _cohorts(column: ReconciledColumn) -> list[CohortGap]:
    return [column.cohorts[key] for key in sorted(column.cohorts)]


def _outcome(column: ReconciledColumn, words: Words) -> Entry:
    if column.within is None:
        return Entry(words("not_all_compared"), "notice")
    return Entry(words("agrees"), "good") if column.within else Entry(words("differs"), "bad")


def summary(columns: Reconciled, words: Words) -> Parts:
    titles = [number(words("compared"), 0), number(words("beyond_tolerance"), 0), number(words("largest_gap"))]
    rows: list[Row] = [
        [
            *(words(f"total_{each.column}"), each.count, each.beyond, each.largest_gap, _tolerance(each)),
            _outcome(each, words),
        ]
        for each in columns
    ]
    yield Table([text(""), *titles, text(words("tolerance")), text(words("outcome"))], rows)
    for each in columns:
        for key, count in (("own_lacking", each.lacking), ("own_blank", each.blank)):
            if count:
                yield Text(words(key, figure=words(f"total_{each.column}"), count=f"{count:,}"), bullet="- ")


def _by_cohort(column: ReconciledColumn, words: Words) -> Table:
    """A product that agrees throughout takes one line."""
    differing = {cohort.product for cohort in column.cohorts.values() if cohort.beyond}
    lines: dict[tuple[str, int | str], CohortGap] = {}
    for cohort in _cohorts(column):
        key = (cohort.product, cohort.issue_year if cohort.product in differing else words("all_years"))
        lines.setdefault(key, CohortGap(cohort.product, cohort.currency, cohort.issue_year)).add(cohort)
    columns = [
        text(words("product")),
        Column(words("issue_year"), short="Issued"),
        text(words("currency"), detail=True),
        *(number(words(key), 0) for key in ("own_figure", "our_figure", "gap")),
        Column(words("compared"), COUNT, detail=True),
        Column(words("beyond_tolerance"), COUNT, short="Beyond"),
    ]
    rows: list[Row] = [
        [
            *key,
            each.currency,
            each.own,
            each.ours,
            each.gap,
            each.count,
            Entry(each.beyond, "bad" if each.beyond else ""),
        ]
        for key, each in lines.items()
    ]
    return Table(columns, rows, keys=2)


def _details(column: ReconciledColumn, words: Words) -> Parts:
    yield _by_cohort(column, words)
    if not column.beyond:
        return
    # A page or a workbook is handed on, so only the screen shows policy numbers.
    about = [
        text(words("policy_line"), short="Policy"),
        text(words("product")),
        text(words("trait_status"), detail=True),
    ]
    amounts = [number(words(key)) for key in ("own_figure", "our_figure", "gap")]
    largest = (
        (Entry(gap.line, short=gap.policy_id), gap.product, gap.status, gap.own, gap.ours, gap.gap)
        for gap in column.largest
    )
    yield Section(words("largest_gaps"), [Table([*about, *amounts], largest)])
    counts = [number(words("beyond_with_it"), 0), number(words("compared_with_it"), 0)]
    traits = [(words(f"trait_{each.trait}"), each.value, each.beyond, each.compared) for each in column.shared]
    found = Table([text(""), text(""), *counts], traits, keys=2) if traits else words("nothing_shared")
    yield Section(words("what_they_share", count=f"{column.beyond:,}"), [found])


def section(columns: Reconciled, words: Words) -> Section:
    details = (Section(words(f"total_{each.column}"), list(_details(each, words))) for each in columns if each.count)
    return Section(words("reconciliation"), [words("gap_is"), *summary(columns, words), *details])


def document(columns: Reconciled) -> Record:
    records = [
        {
            **{name: getattr(each, name) for name in ("column", "count", "beyond", "largest_gap", "within")},
            **{name: getattr(each, name) for name in ("lacking", "blank", "rejected")},
            "tolerances": {currency: tolerance.size for currency, tolerance in sorted(each.tolerances.items())},
            "tolerance_is_relative": any(tolerance.relative for tolerance in each.tolerances.values()),
            "cohorts": [asdict(cohort) | {"gap": cohort.gap} for cohort in _cohorts(each)],
            "largest": [gap._asdict() for gap in each.largest],
            "shared": [trait._asdict() for trait in each.shared],
        }
        for each in columns
    ]
    return {"comparison": records} if records else {}


def cohort_columns(columns: Reconciled, product: str, issue_year: int) -> Record:
    """For a flat table with a row for each product and issue year."""
    record: Record = {}
    for each in columns:
        cohort = each.cohorts.get((product, issue_year))
        record[f"own_{each.column}"] = cohort and cohort.own
        record |= {f"{each.column}_{name}": cohort and getattr(cohort, name) for name in ("gap", "beyond")}
    return record


def note(columns: Reconciled) -> str:
    return "".join(
        f" In {each.column}, {each.beyond:,} of {each.count:,} are beyond the tolerance." for each in columns
    )
