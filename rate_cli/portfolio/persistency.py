"""Count and premium persistency at months 13 to 85, from policy records."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.errors import InputError, first_few
from rate_cli.experience.deviation import TESTED_YEARS, filed_lapse_rates
from rate_cli.notices import Notice
from rate_cli.portfolio.calendar import whole_months, year_of
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.payment_periods import Lengths
from rate_cli.portfolio.policies import LAPSES, STATUSES, Policies, is_given
from rate_cli.portfolio.policy_file import MAX_PRODUCTS, PolicyFile
from rate_cli.portfolio.scope import CohortKey, Scope, review_scope
from rate_cli.products.keys import KEY_RADIX, ppp_of_code
from rate_cli.products.spec import Spec
from rate_cli.reading.records.batch_columns import numbered
from rate_cli.reading.tables.vocabulary import CURRENCY_CODES
from rate_cli.units import CURRENCIES

MAX_COHORTS = 200_000
_LAPSED, _OTHER_END, _CANCELLED = range(3)
_ENDING = np.array([_LAPSED if s in LAPSES else _CANCELLED if s == "cancelled" else _OTHER_END for s in STATUSES])
_COUNT, _PREMIUM = range(2)
_YEAR_RADIX = 4096
_TESTS = TESTED_YEARS + 1


def _counted() -> Floats:
    """By way of ending, tests reached, tests passed and test: whether it persisted, was exposed, and was observed."""
    ending, reached, passed, test = np.ix_(range(3), range(_TESTS), range(_TESTS), range(1, _TESTS))
    observed = reached >= test
    marks = (observed & (passed >= test), observed & ((passed >= test) | (ending == _LAPSED)), observed)
    return np.stack(np.broadcast_arrays(*marks), axis=-1).astype(np.float64)


_COUNTED = _counted()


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


class CohortCounts:
    """Counts and premiums by cohort, way of ending, tests reached and tests passed."""

    def __init__(self, file: PolicyFile, specs: dict[str, Spec], pool_ppp: bool) -> None:
        self.file = file
        self.periods = None if pool_ppp else Lengths(file, specs, "ppp")
        self.terms = Lengths(file, specs, "term")
        self.currencies = np.full(MAX_PRODUCTS + 1, -1)
        self.cohorts: dict[int, int] = {}
        self.sums = np.zeros((2, 0, 3, _TESTS, _TESTS))
        self.not_issued = self.rejected = 0

    def add(self, policies: Policies) -> Policies:
        """Gives them back with the rows that it has rejected marked so."""
        issued_by_then = policies.issue_date <= self.file.as_of
        wanted = policies.usable & issued_by_then
        ppp = self.periods.of(policies, wanted) if self.periods else np.zeros_like(policies.ppp)
        term = self.terms.of(policies, wanted)
        usable = policies.usable & (((ppp >= 0) & (term >= 0)) | ~issued_by_then)
        keep = usable & issued_by_then
        self.rejected += int((~usable).sum())
        self.not_issued += int((usable & ~keep).sum())
        if is_given(policies.currency):
            self.currencies[policies.product[policies.currency >= 0]] = policies.currency[policies.currency >= 0]
        rows = slice(None) if keep.all() else keep
        issued = policies.issue_date[rows]
        reached = np.clip((whole_months(issued, self.file.as_of) - 1) // 12, 0, TESTED_YEARS)
        passed = np.clip((whole_months(issued, policies.termination_date[rows]) - 1) // 12, 0, reached)
        product_year = policies.product[rows].astype(np.int64) * _YEAR_RADIX + year_of(issued)
        cohort = self._numbered((product_year * KEY_RADIX + term[rows]) * KEY_RADIX + ppp[rows])
        slot = ((cohort * 3 + _ENDING[policies.status[rows]]) * _TESTS + reached) * _TESTS + passed
        np.add.at(self.sums[_COUNT].reshape(-1), slot, 1.0)
        np.add.at(self.sums[_PREMIUM].reshape(-1), slot, policies.annual_premium[rows])
        return replace(policies, usable=usable)

    def _numbered(self, keys: Ints) -> Ints:
        distinct, which = numbered(keys)
        numbers = [self.cohorts.setdefault(key, len(self.cohorts)) for key in distinct.tolist()]
        if len(self.cohorts) > MAX_COHORTS:
            cause = f"it has over {MAX_COHORTS:,} combinations of product, issue year and PPP"
            raise InputError(str(self.file.records.path), cause, "Check the product column, or split the file.")
        if (more := len(self.cohorts) - self.sums.shape[1]) > 0:
            self.sums = np.pad(self.sums, [(0, 0), (0, more + len(self.cohorts) // 8), (0, 0), (0, 0), (0, 0)])
        return np.array(numbers, dtype=np.int64).take(which)

    def by_cohort(self) -> dict[CohortKey, Floats]:
        products = self.file.products
        found = {}
        for key, number in self.cohorts.items():
            rest, ppp = divmod(key, KEY_RADIX)
            product_year, term = divmod(rest, KEY_RADIX)
            product, year = divmod(product_year, _YEAR_RADIX)
            labels = [ppp_of_code(code) if code else None for code in (ppp, term)]
            found[CohortKey(products[product], year, *labels)] = self.sums[:, number]
        return dict(sorted(found.items(), key=lambda item: item[0].order))


def persistency_of(tally: CohortCounts, specs: dict[str, Spec], fx: dict[str, float]) -> Persistency:
    """Point 6(1): persistency (繼續率) at month 12t + 1, by the market's usual definition.

    `fx` converts each currency's premiums to TWD for the review scope. Without it they are taken as they stand.
    """
    file = tally.file
    file.raise_any()
    cohorts = tally.by_cohort()
    scope: dict[CohortKey, Scope] = {}
    warnings = file.warnings
    if "annual_premium" in file.records:
        stated = {
            name: list(CURRENCY_CODES)[code]
            for name, code in zip(file.products, tally.currencies, strict=False)
            if code >= 0
        }
        currencies = stated | {name: specs[name].currency for name in file.products if name in specs}
        rates = _exchange_rates(sorted({key.product for key in cohorts}), currencies, fx)
        # A premium refunded in the free-look period was never first-year premium.
        premiums = {key: float(sums[_PREMIUM, :_CANCELLED].sum()) * rates[key.product] for key, sums in cohorts.items()}
        scope = review_scope(premiums, specs)
        if not fx and len(set(currencies.values())) > 1:
            wording = "The products are in several currencies. Unless annual_premium is all in one, give --fx."
            warnings.append(Notice("several_currencies", wording))
        if unknown := sorted({name or "the product" for name in file.products} - specs.keys()):
            wording = "With no --product spec, {products} may be reviewed whatever their kind or term."
            warnings.append(Notice("scope_without_spec", wording, products=first_few(unknown)))
    else:
        wording = "With no annual_premium column, there is no premium basis and no review scope."
        warnings.append(Notice("no_premium_column", wording))
    filed = cache(lambda product, ppp, term: _filed_rates(specs.get(product), ppp, term))
    rows = [
        row
        for key, sums in cohorts.items()
        for row in _cohort_rows(key, sums, scope.get(key), filed(key.product, key.ppp, key.term))
    ]
    counts = tally.sums[_COUNT].sum(axis=0)
    never_tested, ended_early = int(counts[:, 0].sum()), int(counts[_OTHER_END:, 1:, 0].sum())
    accounting = {
        Outcome.USED: int(counts.sum()) - never_tested - ended_early,
        Outcome.REJECTED: tally.rejected,
        Outcome.NOT_ISSUED: tally.not_issued,
        Outcome.UNTESTED: never_tested,
        Outcome.ENDED_EARLY: ended_early,
    }
    counted = {outcome.label: count for outcome, count in accounting.items()}
    return Persistency(tuple(rows), {key: scope.get(key) for key in cohorts}, counted, tuple(warnings))


def _exchange_rates(products: list[str], currencies: dict[str, str], fx: dict[str, float]) -> dict[str, float]:
    if not fx:
        return dict.fromkeys(products, 1.0)
    fx = {"TWD": 1.0} | fx
    for name in products:
        if (currency := currencies.get(name)) not in CURRENCIES:
            fix = "Give its spec with --product, or add a currency column."
            raise InputError("--fx", f"the currency of {name} is not known", fix)
        if currency not in fx:
            raise InputError("--fx", f"{name} is in {currency}, which has no rate", f"Add --fx {currency}=RATE.")
    return {name: fx[currencies[name]] for name in products}


def _filed_rates(spec: Spec | None, ppp: str | None, term: str | None) -> tuple[float, ...] | None:
    if spec is None:
        return None
    options = spec.options_for(ppp, term, "the policy file's ppp column")
    found = {filed_lapse_rates(spec, option, TESTED_YEARS) for option in options}
    return found.pop() if len(found) == 1 else None


def _cohort_rows(
    key: CohortKey, sums: Floats, scope: Scope | None, filed: tuple[float, ...] | None
) -> list[PersistencyRow]:
    rows = []
    premiums_left = True
    totals = np.tensordot(sums, _COUNTED, 3).transpose(1, 2, 0).tolist()
    for t, (persisted, exposed, (reached, _)) in enumerate(totals, 1):
        if not exposed[_COUNT]:
            break
        premiums_left = premiums_left and exposed[_PREMIUM] > 0
        observed = int(reached)
        rows.append(
            PersistencyRow(
                key.product or None,
                key.issue_year,
                key.ppp,
                policy_year=t,
                expected_lapse=filed[t - 1] if filed else None,
                count_persistency=float(persisted[_COUNT] / exposed[_COUNT]),
                premium_persistency=float(persisted[_PREMIUM] / exposed[_PREMIUM]) if premiums_left else None,
                reviewed=scope.reviewed if scope else None,
                premium_share=scope.share if scope else None,
                observed=observed,
                persisted=int(persisted[_COUNT]),
                term=key.term,
                left_out=observed - int(exposed[_COUNT]),
            )
        )
    return rows
