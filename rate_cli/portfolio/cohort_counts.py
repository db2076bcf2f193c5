"""A policy file's counts and premiums by cohort, gathered as it is read."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.errors import InputError
from rate_cli.portfolio.calendar import whole_months, year_of
from rate_cli.portfolio.doubtful_rows import DoubtfulRows
from rate_cli.portfolio.endings import ENDINGS, LAPSED, SHAPE, TESTS, tests_by
from rate_cli.portfolio.filed_lapses import Mix, differs_by_cell
from rate_cli.portfolio.payment_periods import Lengths
from rate_cli.portfolio.policies import Policies, is_given
from rate_cli.portfolio.policy_file import MAX_PRODUCTS, PolicyFile
from rate_cli.portfolio.scope import CohortKey
from rate_cli.products.keys import KEY_RADIX, ppp_of_code
from rate_cli.products.spec import Spec
from rate_cli.reading.records.batch_columns import numbered
from rate_cli.reading.tables.vocabulary import CURRENCY_CODES

MAX_COHORTS = 200_000
COUNT, PREMIUM = range(2)
EARLY_YEARS = 2
_YEAR_RADIX = 4096
_CELL = (2, KEY_RADIX, KEY_RADIX)  # Sex, issue age and payment period.


class Counted(NamedTuple):
    """One cohort. `codes` are its product, issue year, term and payment period, as the file's arrays hold them.

    `sums` has its count and its premium, each by way of ending, tests reached and tests passed.
    `has_early_exits` says whether any policy ended in its first two years, in any way.
    `mix` is there if its filed lapse rates differ by sex or age.
    """

    codes: tuple[int, int, int, int]
    sums: Floats
    has_early_exits: bool
    mix: Mix | None


class CohortCounts:
    def __init__(self, file: PolicyFile, specs: dict[str, Spec], pool_ppp: bool) -> None:
        self.file = file
        self.periods = None if pool_ppp else Lengths(file, specs, "ppp")
        self.terms = Lengths(file, specs, "term")
        self.doubtful = DoubtfulRows(file)
        self.not_issued = self.rejected = 0
        self.sums = np.zeros((2, 0, *SHAPE))
        self._specs = specs
        self._currencies = np.zeros((MAX_PRODUCTS, len(CURRENCY_CODES)), dtype=bool)
        self._cohorts: dict[int, int] = {}
        self._with_early_exits = np.zeros(MAX_COHORTS, dtype=bool)
        self._weighted: list[bool] = []
        self._mixes: dict[int, Mix] = {}

    def add(self, policies: Policies) -> Policies:
        """Count the policies, and return them with the rows that this has rejected marked so."""
        day = self.file.as_of
        issued_by_then = policies.issue_date <= day
        wanted = policies.usable & issued_by_then
        ppp = self.periods.of(policies, wanted) if self.periods else np.zeros_like(policies.ppp)
        term = self.terms.of(policies, wanted)
        usable = policies.usable & (((ppp >= 0) & (term >= 0)) | ~issued_by_then)
        keep = usable & issued_by_then
        self.rejected += int(np.count_nonzero(~usable))
        self.not_issued += int(np.count_nonzero(usable & ~keep))
        policies = replace(policies, usable=usable)
        self.doubtful.add(policies, term, np.where(policies.ppp < 0, -1, ppp) if self.periods else ppp)
        if is_given(policies.currency) and self.file.has_other_products:
            stated = keep & (policies.currency >= 0)
            self._currencies[policies.product[stated], policies.currency[stated]] = True
        rows = slice(None) if keep.all() else keep
        issued, ended = policies.issue_date[rows], policies.termination_date[rows]
        reached, lasted = tests_by(whole_months(issued, day)), whole_months(issued, ended)
        product_year = policies.product[rows].astype(np.int64) * _YEAR_RADIX + year_of(issued)
        cohort = self._numbered((product_year * KEY_RADIX + term[rows]) * KEY_RADIX + ppp[rows])
        ending, passed = ENDINGS[policies.status[rows]], np.minimum(tests_by(lasted), reached)
        slot = ((cohort * SHAPE[0] + ending) * TESTS + reached) * TESTS + passed
        np.add.at(self.sums[COUNT].reshape(-1), slot, 1.0)
        np.add.at(self.sums[PREMIUM].reshape(-1), slot, policies.annual_premium[rows])
        self._with_early_exits[cohort[(lasted <= 12 * EARLY_YEARS) & (ended <= day)]] = True
        if self._weighs_cells(policies):
            tested = (reached > 0) & ((passed > 0) | (ending == LAPSED))
            self._add_mix(policies.take(np.flatnonzero(keep)[tested]), cohort[tested])
        return policies

    def _numbered(self, keys: Ints) -> Ints:
        distinct, which = numbered(keys)
        numbers = [self._cohorts.setdefault(key, len(self._cohorts)) for key in distinct.tolist()]
        if len(self._cohorts) > MAX_COHORTS:
            cause = f"it has over {MAX_COHORTS:,} combinations of product, issue year and PPP"
            raise InputError(str(self.file.records.path), cause, "Check the product column, or split the file.")
        if (more := len(self._cohorts) - self.sums.shape[1]) > 0:
            self.sums = np.pad(self.sums, [(0, 0), (0, more + len(self._cohorts) // 8), (0, 0), (0, 0), (0, 0)])
        return np.array(numbers, dtype=np.int64).take(which)

    def _weighs_cells(self, policies: Policies) -> bool:
        """Return whether any product's filed lapse rates must be weighted by its policies, and can be."""
        if not (is_given(policies.sex) and is_given(policies.issue_age)):
            return False
        new = self.file.products[len(self._weighted) :]
        self._weighted += [name in self._specs and differs_by_cell(self._specs[name]) for name in new]
        return any(self._weighted)

    def _add_mix(self, policies: Policies, cohort: Ints) -> None:
        rows = np.array(self._weighted)[policies.product] & (policies.sex >= 0) & (policies.issue_age >= 0)
        keys = (cohort[rows], policies.sex[rows], policies.issue_age[rows], np.maximum(policies.ppp[rows], 0))
        distinct, counts = np.unique(np.ravel_multi_index(keys, (MAX_COHORTS, *_CELL)), return_counts=True)
        found = (each.tolist() for each in (*np.unravel_index(distinct, (MAX_COHORTS, *_CELL)), counts))
        for number, sex, age, ppp, count in zip(*found, strict=True):
            self._mixes.setdefault(number, Counter())[sex, age, ppp] += count

    def key(self, product: int, year: int, term: int, ppp: int) -> CohortKey:
        labels = [ppp_of_code(code) if code > 0 else None for code in (ppp, term)]
        return CohortKey(self.file.products[product], year, *labels)

    def by_cohort(self) -> dict[CohortKey, Counted]:
        found = {}
        for packed, number in self._cohorts.items():
            rest, ppp = divmod(packed, KEY_RADIX)
            product_year, term = divmod(rest, KEY_RADIX)
            codes = (*divmod(product_year, _YEAR_RADIX), term, ppp)
            exits = bool(self._with_early_exits[number])
            found[self.key(*codes)] = Counted(codes, self.sums[:, number], exits, self._mixes.get(number))
        return dict(sorted(found.items(), key=lambda item: item[0].order))

    def currencies(self) -> dict[str, str]:
        """Return each product's currency, from its spec or else from the file. One that neither gives is left out."""
        known = {}
        for name, marks in zip(self.file.products, self._currencies, strict=False):
            stated = [code for code, is_stated in zip(CURRENCY_CODES, marks, strict=True) if is_stated]
            if name in self._specs:
                known[name] = self._specs[name].currency
            elif len(stated) > 1:
                cause = (
                    f"{name or 'the product'} has policies in {' and '.join(stated)}, whose premiums cannot be added"
                )
                raise InputError(str(self.file.records.path), cause, "Give each currency's version its own name.")
            elif stated:
                known[name] = stated[0]
        return known
