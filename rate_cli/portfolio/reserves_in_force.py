"""The reserve, policy value and cash value of a book on a day, and the top-up that D3 calls for.

The file is read once, and sorted by product. Each product's tables are then built once, and its policies streamed
through them. Where figures are wanted by policy, they are last put back in the file's order.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Ints
from rate_cli.filing.comparison import Tolerance
from rate_cli.notices import Notice
from rate_cli.portfolio.book import Book
from rate_cli.portfolio.calendar import as_date, whole_months, year_of
from rate_cli.portfolio.cohort_rates import IFRS_17_YEAR, CohortOption, RateFinder
from rate_cli.portfolio.doubts import Doubts
from rate_cli.portfolio.lot_value import LotValuer
from rate_cli.portfolio.outcomes import LABELS, Outcome
from rate_cli.portfolio.payments_due import statuses_that_pay_on
from rate_cli.portfolio.policies import CONVERSIONS, STATUSES, Policies
from rate_cli.portfolio.policy_file import OWN_COLUMNS, PolicyFile
from rate_cli.portfolio.reconciliation import Reconciler
from rate_cli.portfolio.second_core import SecondCore, has_second_core
from rate_cli.portfolio.shelves import Columns, Shelves
from rate_cli.portfolio.totals import AMOUNTS, OptionTotal, PortfolioValue, editions_behind
from rate_cli.products.spec import Spec
from rate_cli.reading.options import Progress

PolicyColumns = dict[str, Any]
"""A batch of per-policy results: Arrow text, (names, indices) pairs, or numpy arrays with NaN for no value."""
SPECS_FOR_TWO_CORES = 20
_PER_POLICY = ("policy_year", "share_of_year", "rate", "d3_rate", *AMOUNTS)
_RECONCILED = ("policy_year", "reserve", "policy_value", "cash_value")
_MONTHS_TO_REINSTATE = 24  # Insurance Act, article 116.


class Wanted(NamedTuple):
    """What a valuation is to give. `per_policy` gets every row's result, a batch at a time."""

    fx: dict[str, float]
    skip_others: bool
    per_policy: Callable[[PolicyColumns], None] | None
    reconcile: bool
    tolerance: Tolerance | None

    @property
    def ids(self) -> bool:
        return self.reconcile or self.per_policy is not None

    @property
    def own_columns(self) -> tuple[str, ...]:
        return OWN_COLUMNS if self.reconcile else ()


class BookValuation:
    """Add every batch of the file, and then ask for the `value`, all inside `with valuation.second_core`."""

    def __init__(self, file: PolicyFile, specs: dict[str, Spec], wanted: Wanted) -> None:
        self._file, self._specs, self._wanted = file, specs, wanted
        self._book = Book(file, specs, skip_others=wanted.skip_others)
        self._pays_on = {name: statuses_that_pay_on(spec) for name, spec in specs.items()}
        self._lives_on = np.zeros((0, len(STATUSES)), dtype=bool)
        self._reconciler = Reconciler(file, specs, wanted.tolerance, wanted.fx) if wanted.reconcile else None
        self._figures = _PER_POLICY if wanted.per_policy else _RECONCILED if wanted.reconcile else ()
        self._as_read, self._listed = Shelves(str(file.records.path)), Shelves(str(file.records.path))
        self._starts = [0]
        self._lapsed = 0
        is_large = len(specs) >= SPECS_FOR_TWO_CORES and has_second_core()
        self.second_core = SecondCore(LotValuer.__module__, wanted=is_large)

    def add(self, policies: Policies) -> None:
        outcome = self._first_outcomes(policies)
        lapsed = (outcome == Outcome.ENDED) & policies.has_status("lapse")
        lapsed[lapsed] = whole_months(policies.termination_date[lapsed], self._file.as_of - 1) < _MONTHS_TO_REINSTATE
        self._lapsed += int(np.count_nonzero(lapsed))
        if not self._figures:
            self._book.add(policies, outcome, lapsed)
            return
        if self._reconciler:
            self._reconciler.see(policies)
        rows = np.arange(len(policies))
        self._book.add(replace(policies, ids=None), outcome, lapsed, row=rows + self._starts[-1])
        self._as_read.add(policies.given | {"outcome": outcome}, np.full(len(rows), len(self._starts)), rows)
        self._starts.append(self._starts[-1] + len(rows))

    def _first_outcomes(self, policies: Policies) -> Ints:
        """USED for every row that may be worth something."""
        products, day = self._file.products or [""], self._file.as_of
        if len(self._lives_on) < len(products):
            lasting = [(*CONVERSIONS, *self._pays_on.get(name, ())) for name in products]
            self._lives_on = np.array([[status in own for status in STATUSES] for own in lasting])
        cases = {
            Outcome.REJECTED: ~policies.usable,
            Outcome.NOT_ISSUED: policies.issue_date > day,
            Outcome.ENDED: (policies.termination_date <= day) & ~self._lives_on[policies.product, policies.status],
        }
        return np.select(list(cases.values()), list(cases), Outcome.USED)

    def value(self, finder: RateFinder, progress: Progress) -> PortfolioValue:
        file, book, fx = self._file, self._book, self._wanted.fx
        totals: dict[CohortOption, OptionTotal] = {}
        doubts, done = Doubts(), 0
        for lot in self.second_core.map(LotValuer(file.as_of, finder.afresh(), self._figures), book.lots()):
            for fault in lot.faults:
                file.faults.add(*fault)
            for total in lot.totals:
                if (earlier := totals.setdefault((total.product, total.issue_year, total.option), total)) is not total:
                    earlier.add(total)
            finder.warn(*lot.warnings)
            finder.deviations |= lot.deviations
            doubts.update(lot.doubts)
            book.accounting.update(lot.accounting)
            if self._figures:
                rows: Ints = lot.listed["row"]
                self._listed.add(lot.listed, np.searchsorted(self._starts, rows, "right"), np.arange(len(rows)))
            done += lot.accounting.rows
            if progress:
                progress(done / book.rows)
        file.raise_any()
        doubts.refuse_wrong_totals(file.further)
        finder.refuse_unused(file.issue_years, {spec.currency for spec in self._specs.values()})
        options = sorted(totals.values(), key=lambda total: (total.product, total.issue_year, total.option.zfill(6)))
        for total in (total for total in options if total.sums["policies"]):
            spec = self._specs[total.product]
            total.top_up = finder.top_up(spec, total.issue_year, next(o for o in spec.options if o.key == total.option))
        for policies, listed in self._in_file_order():
            self._write(policies, listed | (self._reconciler.compare(policies, listed) if self._reconciler else {}))
        warnings = [*file.warnings, *finder.warnings, *doubts.warnings(self._specs), *self._warnings(options)]
        return PortfolioValue(
            as_date(file.as_of),
            tuple(options),
            finder.experience is not None,
            fx,
            book.accounting.by_label,
            tuple(dict.fromkeys(warnings)),
            tuple(self._reconciler.columns if self._reconciler else ()),
        )

    def _in_file_order(self) -> Iterator[tuple[Policies, Columns]]:
        for batch in self._as_read.keys:
            (columns,) = self._as_read.take(batch, 1)
            outcome = columns["outcome"]
            listed = {name: np.full(len(outcome), np.nan) for name in self._figures} | {"outcome": outcome}
            for found in self._listed.take(batch, len(outcome)):
                rows = found.pop("row") - self._starts[batch - 1]
                for name, values in found.items():
                    listed[name][rows] = values
            yield Policies.of(columns), listed

    def _write(self, policies: Policies, listed: Columns) -> None:
        if self._wanted.per_policy:
            issued = policies.issue_date
            first = {
                "policy_id": policies.ids,
                "product": (["", *self._file.products], policies.product + 1),
                "issue_year": np.ma.masked_where(issued < 0, year_of(issued)),
                "outcome": (list(LABELS.values()), listed.pop("outcome")),
            }
            currencies = [self._specs[name].currency if name in self._specs else "" for name in self._file.products]
            self._wanted.per_policy(first | listed | {"currency": (["", *currencies], policies.product + 1)})

    def _warnings(self, options: list[OptionTotal]) -> Iterator[Notice]:
        own_rules = {name for name, spec in self._specs.items() if spec.has_own_reserve_rules}
        without = [total for total in options if total.sums["without_reserve"]]
        for name in dict.fromkeys(total.product for total in without if total.product in own_rules):
            yield Notice("own_rules_not_reserved", product=name)
        if unrated := sum(total.sums["without_reserve"] for total in without if total.product not in own_rules):
            yield Notice("reserve_on_ifrs_17", count=unrated, year=IFRS_17_YEAR)
        if reported := dict.fromkeys(edition.name for edition in editions_behind(options) if edition.reported):
            yield Notice("book_on_reported_editions", editions=", ".join(reported))
        yield from self._book.accounting.warnings(Outcome.NO_SPEC, Outcome.PAST_TERM)
        if unvalued := self._lapsed - sum(total.sums["lapsed"] for total in options):
            yield Notice("lapsed_not_valued", count=unvalued)
        yield from self._reconciler.warnings if self._reconciler else ()
        if (fx := self._wanted.fx) and (unknown := sorted({total.currency for total in options} - {"TWD", *fx})):
            yield Notice("no_exchange_rate", currency=unknown[0])
