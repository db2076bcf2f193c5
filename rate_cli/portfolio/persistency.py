"""Count and premium persistency at months 13 to 85, from policy records."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError, first_few
from rate_cli.experience.deviation import FIRST_REVIEWED_YEAR
from rate_cli.filing.exemptions import review_exemption
from rate_cli.notices import Notice
from rate_cli.portfolio.cohort_counts import COUNT, EARLY_YEARS, PREMIUM, CohortCounts, Counted
from rate_cli.portfolio.endings import CANCELLED, LAPSED, OTHER_END, TESTS, at_each_test
from rate_cli.portfolio.filed_lapses import FiledLapses, Rates
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.scope import CohortKey, Scope, review_scope
from rate_cli.products.spec import Spec
from rate_cli.units import CURRENCIES

# With so many exits expected, the chance of none is about two in a billion.
EXITS_SURELY_SEEN = 20


@dataclass(frozen=True)
class PersistencyRow:
    """`observed` policies reached the test date: `persisted`, or lapsed, or were `left_out` by another ending."""

    product: str | None
    issue_year: int
    ppp: str | None
    policy_year: int
    expected_lapse: float | None
    count_persistency: float
    premium_persistency: float | None
    reviewed: bool | None
    premium_share: float | None
    observed: int
    persisted: int
    left_out: int
    term: str | None


@dataclass(frozen=True)
class Persistency:
    """`accounting` sorts every row of the file into used, or left out with the reason.

    `scope` has every cohort, those too young to have a row included.
    """

    rows: tuple[PersistencyRow, ...]
    scope: dict[CohortKey, Scope | None]
    accounting: dict[str, int]
    warnings: tuple[Notice, ...]


def persistency_of(tally: CohortCounts, specs: dict[str, Spec], fx: dict[str, float], complete: bool) -> Persistency:
    """Point 6(1): persistency (繼續率) at month 12t + 1, by the market's usual definition.

    `fx` converts each currency's premiums to TWD for the review scope.
    `complete` is the user's word that the file has lost no ended policy.
    """
    file = tally.file
    file.raise_any()
    cohorts, filed = tally.by_cohort(), FiledLapses(specs)
    sums = {key: cohort.sums for key, cohort in cohorts.items()}
    scope = scope_of(tally, sums, specs, fx)
    rates = {key: filed.of(key, cohort.mix) for key, cohort in cohorts.items()}
    rows = [row for key in cohorts for row in cohort_rows(key, sums[key], scope.get(key), rates[key])]
    warnings = [*file.warnings, *_scope_warnings(tally, sums, scope, specs, fx)]
    if not complete:
        warnings += _missing_exits(cohorts, rates, specs)
    if (doubtful := tally.doubtful.found) and (in_arrears := int(doubtful.in_arrears.sum())):
        warnings.append(Notice("premiums_in_arrears", count=in_arrears))
    counts = tally.sums[COUNT].sum(axis=0)
    never_tested, ended_early = int(counts[:, 0].sum()), int(counts[OTHER_END:, 1:, 0].sum())
    accounting = {
        Outcome.USED: int(counts.sum()) - never_tested - ended_early,
        Outcome.REJECTED: tally.rejected,
        Outcome.NOT_ISSUED: tally.not_issued,
        Outcome.UNTESTED: never_tested,
        Outcome.ENDED_EARLY: ended_early,
    }
    counted = {outcome.label: count for outcome, count in accounting.items()}
    return Persistency(tuple(rows), {key: scope.get(key) for key in cohorts}, counted, tuple(warnings))


def scope_of(
    tally: CohortCounts, sums: Mapping[CohortKey, Floats], specs: dict[str, Spec], fx: dict[str, float]
) -> dict[CohortKey, Scope]:
    """Return each cohort's place in the review. With no premiums there is no scope, and the result is empty."""
    if "annual_premium" not in tally.file.records:
        return {}
    currencies, premiums = tally.currencies(), dict[CohortKey, float]()
    for year in {key.issue_year for key in sums}:
        keys = [key for key in sums if key.issue_year == year]
        rates = _exchange_rates(year, {key.product: currencies.get(key.product) for key in keys}, fx)
        # A premium refunded in the free-look period was never first-year premium.
        premiums |= {key: float(sums[key][PREMIUM, :CANCELLED].sum()) * rates[key.product] for key in keys}
    return review_scope(premiums, specs)


def _exchange_rates(year: int, currencies: dict[str, str | None], fx: dict[str, float]) -> dict[str, float]:
    """Return what converts each product's premiums of one issue year. A year in one currency needs no rate."""
    found = set(currencies.values()) - (set() if fx else {None})
    if len(found) < 2:
        return dict.fromkeys(currencies, 1.0)
    known, rates = {"TWD": 1.0} | fx, {}
    for name, currency in sorted(currencies.items()):
        if currency is None or currency not in CURRENCIES:
            fix = "Give its spec with --product, or add a currency column."
            raise InputError("--fx", f"the currency of {name} is not known", fix)
        if currency not in known:
            cause = f"{name} is in {currency}, which has no rate, so the products of {year} cannot be ranked by premium"
            raise InputError("--fx", cause, f"Add --fx {currency}=RATE, in TWD per unit.")
        rates[name] = known[currency]
    return rates


def _scope_warnings(
    tally: CohortCounts,
    sums: Mapping[CohortKey, Floats],
    scope: dict[CohortKey, Scope],
    specs: dict[str, Spec],
    fx: dict[str, float],
) -> Iterator[Notice]:
    file = tally.file
    if "annual_premium" not in file.records:
        if "annual_premium" not in file.records.options.lacks:
            yield Notice("no_premium_column")
        return
    if unknown := sorted({key.product or "the product" for key in sums} - specs.keys()):
        # If they all have a term of one year, they are not in the total, and the others' shares are the largest.
        widest = scope_of(tally, {key: own for key, own in sums.items() if key.product in specs}, specs, fx)
        tested = (key for key in widest if sums[key][COUNT, :, 1:].any())
        if moved := [key for key in tested if widest[key].reviewed != scope[key].reviewed]:
            yield Notice("scope_undecided", products=first_few(unknown), cohorts=_listed(sorted(moved, key=str)))
        else:
            yield Notice("scope_without_spec", products=first_few(unknown))
    reviewed = ((key, sums[key][:, LAPSED, 1:].sum(axis=(1, 2))) for key in sums if scope[key].reviewed)
    if unweighted := [key for key, lapsed in reviewed if lapsed[COUNT] and not lapsed[PREMIUM]]:
        yield Notice("lapses_without_premium", cohorts=_listed(unweighted))


def _missing_exits(
    cohorts: dict[CohortKey, Counted], rates: dict[CohortKey, Rates | None], specs: dict[str, Spec]
) -> list[Notice]:
    """Return a warning for cohorts that seem to have been purged of ended policies, which would flatter them."""
    purged = []
    for key, cohort in cohorts.items():
        if (filed := rates[key]) and key.issue_year >= FIRST_REVIEWED_YEAR and not cohort.has_early_exits:
            lapsing = 1 - np.cumprod([1, *(1 - rate for rate in filed[:EARLY_YEARS])])
            expected = cohort.sums[COUNT].sum(axis=(0, 2)) @ lapsing[np.minimum(range(TESTS), EARLY_YEARS)]
            if round(expected, 9) >= EXITS_SURELY_SEEN and not review_exemption(specs[key.product]):
                purged.append(f"{key}, where the filed rates expect {expected:,.0f}")
    return [Notice("exits_missing", cohorts=_listed(purged))] if purged else []


def _listed(cohorts: Sequence[object]) -> str:
    return "; ".join(map(str, cohorts[:3])) + (f"; and {len(cohorts) - 3:,} more" if cohorts[3:] else "")


def persistency_by_basis(rows: Sequence[PersistencyRow]) -> dict[str, tuple[float, ...]]:
    """Return one cohort's persistency by policy year, for each basis that it has."""
    bases = {
        "count": tuple(row.count_persistency for row in rows),
        "premium": tuple(row.premium_persistency for row in rows if row.premium_persistency is not None),
    }
    return {basis: values for basis, values in bases.items() if values}


def cohort_rows(
    key: CohortKey, sums: Floats, scope: Scope | None, filed: tuple[float, ...] | None
) -> list[PersistencyRow]:
    rows = []
    premiums_left = True
    totals = at_each_test(sums).tolist()
    for t, (persisted, exposed, (reached, _)) in enumerate(totals, 1):
        if not exposed[COUNT]:
            break
        premiums_left = premiums_left and exposed[PREMIUM] > 0
        observed = int(reached)
        rows.append(
            PersistencyRow(
                key.product or None,
                key.issue_year,
                key.ppp,
                policy_year=t,
                expected_lapse=filed[t - 1] if filed else None,
                count_persistency=float(persisted[COUNT] / exposed[COUNT]),
                premium_persistency=float(persisted[PREMIUM] / exposed[PREMIUM]) if premiums_left else None,
                reviewed=scope.reviewed if scope else None,
                premium_share=scope.share if scope else None,
                observed=observed,
                persisted=int(persisted[COUNT]),
                term=key.term,
                left_out=observed - int(exposed[COUNT]),
            )
        )
    return rows
