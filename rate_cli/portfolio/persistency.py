"""Count and premium persistency at months 13 to 85, from policy records."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.errors import InputError, first_few
from rate_cli.experience.deviation import TESTED_YEARS, filed_lapse_rates
from rate_cli.portfolio.calendar import whole_months
from rate_cli.portfolio.policies import STATUSES, YEAR_RADIX, Policies, PolicyFile
from rate_cli.portfolio.scope import CohortKey, Scope, review_scope
from rate_cli.products.keyed_values import KEY_RADIX, ppp_of_code
from rate_cli.products.spec import Spec
from rate_cli.reading.options import Progress

MAX_COHORTS = 200_000
_LAPSED, _OTHER_END, _CANCELLED = range(3)
_OUTCOME = np.array(
    [
        _LAPSED
        if s in ("lapse", "surrender", "paid_up", "extended_term")
        else _CANCELLED
        if s == "cancelled"
        else _OTHER_END
        for s in STATUSES
    ]
)
_TESTS = TESTED_YEARS + 1


@dataclass(frozen=True)
class PersistencyRow:
    """`observed` policies reached the test date: `persisted`, or lapsed, or were `left_out` by another ending."""

    product: str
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


@dataclass(frozen=True)
class Persistency:
    """`accounting` sorts every row of the file into used, or left out with the reason."""

    rows: tuple[PersistencyRow, ...]
    accounting: dict[str, int]
    warnings: tuple[str, ...]


class _Tally:
    """Counts and premiums by cohort, way of ending, tests reached and tests passed."""

    def __init__(self, file: PolicyFile) -> None:
        self.file = file
        self.cohorts: dict[int, int] = {}
        self.sums = np.zeros((2, 0, 3, _TESTS, _TESTS))
        self.not_issued = 0

    def add(self, policies: Policies) -> None:
        keep = policies.usable & (policies.issued <= self.file.as_of)
        self.not_issued += int((~keep).sum())
        rows = slice(None) if keep.all() else keep
        issued = policies.issued[rows]
        reached = np.clip((whole_months(issued, self.file.as_of) - 1) // 12, 0, TESTED_YEARS)
        passed = np.clip((whole_months(issued, policies.ended[rows]) - 1) // 12, 0, reached)
        ppp = policies.codes.get("ppp", np.zeros_like(policies.issued))[rows]
        cohort = self._numbered(policies.product_years(rows) * KEY_RADIX + ppp)
        slot = ((cohort * 3 + _OUTCOME[policies.status[rows]]) * _TESTS + reached) * _TESTS + passed
        np.add.at(self.sums[0].reshape(-1), slot, 1.0)
        if "annual_premium" in policies.amounts:
            np.add.at(self.sums[1].reshape(-1), slot, policies.amounts["annual_premium"][rows])

    def _numbered(self, keys: Ints) -> Ints:
        distinct = np.unique(keys)
        numbers = [self.cohorts.setdefault(key, len(self.cohorts)) for key in distinct.tolist()]
        if len(self.cohorts) > MAX_COHORTS:
            cause = f"it has over {MAX_COHORTS:,} combinations of product, issue year and PPP"
            raise InputError(str(self.file.records.path), cause, "Check the product column, or split the file.")
        if (more := len(self.cohorts) - self.sums.shape[1]) > 0:
            self.sums = np.pad(self.sums, [(0, 0), (0, more + len(self.cohorts) // 8), (0, 0), (0, 0), (0, 0)])
        return np.array(numbers, dtype=np.int64)[np.searchsorted(distinct, keys)]

    def by_cohort(self) -> dict[CohortKey, Floats]:
        products = self.file.products
        found = {
            CohortKey(
                products[key // KEY_RADIX // YEAR_RADIX],
                key // KEY_RADIX % YEAR_RADIX,
                ppp_of_code(key % KEY_RADIX) if key % KEY_RADIX else None,
            ): self.sums[:, number]
            for key, number in self.cohorts.items()
        }
        return dict(sorted(found.items(), key=lambda item: (*item[0][:2], (item[0].ppp or "").zfill(6))))


def persistency_of(file: PolicyFile, specs: dict[str, Spec], fx: dict[str, float], progress: Progress) -> Persistency:
    """`fx` converts each currency's premiums to TWD for the review scope. Without it they are taken as they stand."""
    tally = _Tally(file)
    for policies in file.batches(progress):
        tally.add(policies)
    cohorts = tally.by_cohort()
    scope: dict[CohortKey, Scope] = {}
    warnings = list(file.records.notices)
    if "annual_premium" in file.records:
        # A premium refunded in the free-look period was never first-year premium.
        rates = _exchange_rates(file.products, specs, fx)
        premiums = {key: float(sums[1, :_CANCELLED].sum()) * rates[key.product] for key, sums in cohorts.items()}
        scope = review_scope(premiums, specs)
        if not fx and len({specs[name].currency for name in file.products if name in specs}) > 1:
            warnings.append("The products are in several currencies. Unless annual_premium is all in one, give --fx.")
        if unknown := sorted(set(file.products) - specs.keys()):
            warnings.append(
                f"With no --product spec, {first_few(unknown)} may be reviewed whatever their kind or term."
            )
    else:
        warnings.append("With no annual_premium column, there is no premium basis and no review scope.")
    filed: dict[tuple[str, str | None], tuple[float, ...] | None] = {}
    rows = []
    for key, sums in cohorts.items():
        if (key.product, key.ppp) not in filed:
            filed[key.product, key.ppp] = _filed_rates(specs.get(key.product), key.ppp)
        rows += _cohort_rows(key, sums, scope.get(key), filed[key.product, key.ppp])
    counts = tally.sums[0].sum(axis=0)
    never_tested = int(counts[:, 0].sum())
    ended_early = int(counts[_OTHER_END:, 1:, 0].sum())
    accounting = {
        "used": file.rows - tally.not_issued - never_tested - ended_early,
        "issued after the as-of date": tally.not_issued,
        "month 13 not yet reached": never_tested,
        "died, disabled, cancelled or matured before month 13": ended_early,
    }
    return Persistency(tuple(rows), accounting, tuple(warnings))


def _exchange_rates(products: list[str], specs: dict[str, Spec], fx: dict[str, float]) -> dict[str, float]:
    if not fx:
        return dict.fromkeys(products, 1.0)
    fx = {"TWD": 1.0} | fx
    for name in products:
        if name not in specs:
            raise InputError("--fx", f"the currency of {name} is not known", "Give its spec with --product.")
        if (currency := specs[name].currency) not in fx:
            raise InputError("--fx", f"{name} is in {currency}, which has no rate", f"Add --fx {currency}=RATE.")
    return {name: fx[specs[name].currency] for name in products}


def _filed_rates(spec: Spec | None, ppp: str | None) -> tuple[float, ...] | None:
    if spec is None:
        return None
    options = spec.options if ppp is None else [spec.option(ppp, "the policy file's ppp column")]
    found = {filed_lapse_rates(spec, option, TESTED_YEARS) for option in options}
    return found.pop() if len(found) == 1 else None


def _cohort_rows(
    key: CohortKey, sums: Floats, scope: Scope | None, filed: tuple[float, ...] | None
) -> list[PersistencyRow]:
    rows = []
    premiums_left = True
    for t in range(1, _TESTS):
        persisted = sums[:, :, t:, t:].sum(axis=(1, 2, 3))
        exposed = persisted + sums[:, _LAPSED, t:, :t].sum(axis=(1, 2))
        if not exposed[0]:
            break
        premiums_left = premiums_left and exposed[1] > 0
        observed = int(sums[0, :, t:].sum())
        rows.append(
            PersistencyRow(
                *key,
                policy_year=t,
                expected_lapse=filed[t - 1] if filed else None,
                count_persistency=float(persisted[0] / exposed[0]),
                premium_persistency=float(persisted[1] / exposed[1]) if premiums_left else None,
                reviewed=scope.reviewed if scope else None,
                premium_share=scope.share if scope else None,
                observed=observed,
                persisted=int(persisted[0]),
                left_out=observed - int(exposed[0]),
            )
        )
    return rows
