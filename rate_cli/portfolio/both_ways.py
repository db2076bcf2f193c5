"""Testing each cohort with its doubtful rows counted both ways. A review stops only where the verdicts differ."""

from collections.abc import Iterator

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.errors import InputError, first_few
from rate_cli.experience.cohorts import Cohort
from rate_cli.experience.deviation import TESTED_YEARS, measure
from rate_cli.portfolio.cohort_counts import COUNT, PREMIUM, CohortCounts, Counted
from rate_cli.portfolio.doubtful_rows import UNKNOWN, Doubtful
from rate_cli.portfolio.endings import SHAPE
from rate_cli.portfolio.filed_lapses import FiledLapses
from rate_cli.portfolio.persistency import cohort_rows, persistency_by_basis, scope_of
from rate_cli.portfolio.scope import CohortKey, Scope
from rate_cli.products.spec import Spec
from rate_cli.reading.options import NONE

_PRODUCT_AND_YEAR = 2


def refuse_deciding_rows(tally: CohortCounts, specs: dict[str, Spec], fx: dict[str, float]) -> None:
    """Refuse the book if a cohort fails with its doubtful rows counted one way, and not with them counted another.

    Rejected rows also count towards the review's scope, and may make a cohort of their own.
    """
    if (rows := tally.doubtful.found) is None:
        return
    counted, filed = tally.by_cohort(), FiledLapses(specs)
    cohorts = counted | dict(_cohorts_of_their_own(tally, counted, rows))
    # A row that could be of several issue years or products is in no product's share.
    placed = rows.take((rows.codes[:, :_PRODUCT_AND_YEAR] != UNKNOWN).all(axis=1) & ~rows.in_arrears)
    scope = scope_of(tally, {key: cohort.sums for key, cohort in counted.items()}, specs, fx)
    widened = {key: _with(placed.take(_may_be_in(placed, c)), c, worst=False) for key, c in cohorts.items()}
    other_scope = scope_of(tally, widened, specs, fx)
    for key, cohort in cohorts.items():
        marks = [each.get(key) for each in (scope, other_scope)]
        if key.product not in specs or all(mark and not mark.reviewed for mark in marks):
            continue
        own = rows.take(_may_be_in(rows, cohort))
        if len(own.lines) or len({mark and mark.reviewed for mark in marks}) > 1:
            ways = [(cohort.sums, marks[0]), *((_with(own, cohort, worst=w), marks[1]) for w in (False, True))]
            rates = filed.of(key, cohort.mix)
            if len({_fails(specs[key.product], key, rates, *way) for way in ways}) > 1:
                same_year = placed.take(placed.codes[:, 1] == key.issue_year)
                raise _undecided(tally, key, own if len(own.lines) else same_year)


def _cohorts_of_their_own(
    tally: CohortCounts, counted: dict[CohortKey, Counted], rows: Doubtful
) -> Iterator[tuple[CohortKey, Counted]]:
    """Yield an empty cohort for rows that can be in none of those counted."""
    years = {cohort.codes[:_PRODUCT_AND_YEAR] for cohort in counted.values()}
    for product, year, term, ppp in np.unique(rows.codes, axis=0).tolist():
        is_placed = UNKNOWN not in (term, ppp) or (product, year) not in years
        if UNKNOWN not in (product, year) and is_placed and (key := tally.key(product, year, term, ppp)) not in counted:
            yield key, Counted((product, year, term, ppp), np.zeros((2, *SHAPE)), False, None)


def _may_be_in(rows: Doubtful, cohort: Counted) -> Ints:
    found = np.flatnonzero((rows.codes[:, 0] == cohort.codes[0]) | (rows.codes[:, 0] == UNKNOWN))
    codes = rows.codes[found]
    matches: Flags = ((codes == cohort.codes) | (codes == UNKNOWN)).all(axis=1)
    return found[matches]


def _with(rows: Doubtful, cohort: Counted, *, worst: bool) -> Floats:
    """Return the cohort's sums with these rows at their best or worst. An unknown premium is the cohort's mean."""
    sums = cohort.sums.copy()
    if not len(rows.lines):
        return sums
    count, premium = cohort.sums.sum(axis=(1, 2, 3))
    oldest = np.flatnonzero(cohort.sums[COUNT].sum(axis=(0, 2))).max(initial=0)
    reached = np.where(rows.codes[:, 1] == UNKNOWN, oldest, rows.reached)
    weights = {COUNT: np.ones(len(reached)), PREMIUM: np.nan_to_num(rows.premium, nan=premium / (count or 1))}
    for way, share in ((rows.worst if worst else rows.best, 1), (rows.best, -1 * rows.in_arrears)):
        for basis, weight in weights.items():
            np.add.at(sums[basis], (way[:, 0], reached, np.minimum(way[:, 1], reached)), weight * share)
    return sums


def _fails(spec: Spec, key: CohortKey, rates: tuple[float, ...] | None, sums: Floats, scope: Scope | None) -> bool:
    if not (rows := cohort_rows(key, sums, scope, rates)) or rows[0].reviewed is False:
        return False
    # Where no policy can be matched to filed rates, no lapse is expected, which is the strictest test.
    expected, persistency = rates or (0.0,) * TESTED_YEARS, persistency_by_basis(rows)
    return any(
        measure(
            Cohort(key.product, key.issue_year, o.label, True, expected, persistency, "", o.term_label), spec
        ).failed
        for o in spec.options_for(key.ppp, key.term, "")
    )


def _undecided(tally: CohortCounts, key: CohortKey, rows: Doubtful) -> InputError:
    records, kinds, fixes = tally.file.records, [], []

    def described(lines: Ints, what: str) -> str:
        return f"{len(lines):,} {what} ({records.grid.line_word} {first_few(np.sort(lines).tolist())})"

    if rows.in_arrears.any():
        kinds.append(described(rows.lines[rows.in_arrears], "in force and a year or more in arrears"))
        fixes.append(
            "Give each policy that has lapsed its status and date. If they are all in force, as under premium loans,"
            f" correct their paid_to_date, or leave it unread with {records.further.option('paid_to_date', NONE)}."
        )
    if not rows.in_arrears.all():
        kinds.append(described(rows.lines[~rows.in_arrears], "rejected"))
        fixes.append("\n  ".join(["Correct the rejected rows.", *map(str, tally.file.faults.found)]))
    cause = f"doubtful rows decide whether {key} fails the review: {' and '.join(kinds)}"
    return InputError(str(records.path), cause, " ".join(fixes))
