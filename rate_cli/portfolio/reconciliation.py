"""The company's own figures beside ours, policy by policy: the gaps, and what the policies that differ share."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.errors import InputError
from rate_cli.filing.comparison import Tolerance
from rate_cli.notices import Notice
from rate_cli.portfolio.calendar import year_of
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.policies import ACTIVE, CONVERSIONS, STATUSES, Policies, is_given
from rate_cli.portfolio.policy_file import OWN_COLUMNS, PolicyFile
from rate_cli.portfolio.shelves import Columns
from rate_cli.products.keys import ppp_of_code
from rate_cli.products.spec import Spec
from rate_cli.reading.records.batch_columns import numbered
from rate_cli.reading.tables.vocabulary import MODE_CODES
from rate_cli.units import SEXES

_MOST_GAPS = 10
_MOST_TRAITS = 6
_MOST_PLACES = 6
# A trait is named where its share among the policies that differ passes that among the rest by this much.
_TELLING = 0.25
_FEWEST_SHARING = 3
_YEAR_RADIX = 4096
_LABELS: dict[str, Callable[[int], str]] = {
    "status": STATUSES.__getitem__,
    "payment_mode": list(MODE_CODES).__getitem__,
    "sex": SEXES.__getitem__,
    "ppp": ppp_of_code,
}


@dataclass
class CohortGap:
    """Sums over the policies compared."""

    product: str
    currency: str
    issue_year: int
    count: int = 0
    beyond: int = 0
    own: float = 0.0
    ours: float = 0.0

    @property
    def gap(self) -> float:
        return self.ours - self.own

    def add(self, other: "CohortGap") -> None:
        self.count += other.count
        self.beyond += other.beyond
        self.own += other.own
        self.ours += other.ours


class PolicyGap(NamedTuple):
    policy_id: str
    product: str
    currency: str
    line: int
    status: str
    own: float
    ours: float
    gap: float


class SharedTrait(NamedTuple):
    """Of the policies `compared` that have this value of the trait, `beyond` differ."""

    trait: str
    value: str
    beyond: int
    compared: int


@dataclass
class ReconciledColumn:
    """`tolerances` are by currency. `lacking` counts the company's figures where there is none here to set beside them.

    `blank` counts the policies in force for which the company gives none, and `rejected` the faulty rows that may be
    in force or have a figure.
    """

    column: str
    tolerances: dict[str, Tolerance]
    cohorts: dict[tuple[str, int], CohortGap] = field(default_factory=dict)
    largest: list[PolicyGap] = field(default_factory=list)
    largest_gap: float = 0.0
    lacking: int = 0
    blank: int = 0
    rejected: int = 0
    traits: Counter[tuple[str, str, bool]] = field(default_factory=Counter)

    @property
    def count(self) -> int:
        return sum(cohort.count for cohort in self.cohorts.values())

    @property
    def beyond(self) -> int:
        return sum(cohort.beyond for cohort in self.cohorts.values())

    @property
    def within(self) -> bool | None:
        """False if a gap is beyond the tolerance. Otherwise it is None if any policy could not be compared."""
        return False if self.beyond else None if self.warnings else True

    @property
    def warnings(self) -> list[Notice]:
        counted = [
            Notice("own_figure_unmatched", count=self.lacking, column=self.column),
            Notice("own_figure_blank", count=self.blank, column=self.column),
            Notice("own_figures_rejected", count=self.rejected),
        ]
        found = [notice for notice in counted if notice.facts["count"]]
        return found if found or self.count else [Notice("own_column_empty", column=self.column)]

    @property
    def shared(self) -> list[SharedTrait]:
        """The most telling first."""
        differing, agreeing = self.beyond, self.count - self.beyond
        found = []
        for trait, value, _ in (key for key in self.traits if key[2] and agreeing):
            beyond, within = self.traits[trait, value, True], self.traits[trait, value, False]
            if (lead := beyond / differing - within / agreeing) >= _TELLING and beyond >= min(
                differing, _FEWEST_SHARING
            ):
                found.append((-lead, SharedTrait(trait, value, beyond, beyond + within)))
        return [trait for _, trait in sorted(found)[:_MOST_TRAITS]]


class Reconciler:
    """It must `see` every batch, for the file's last digit, before it can `compare` any."""

    def __init__(
        self, file: PolicyFile, specs: Mapping[str, Spec], tolerance: Tolerance | None, fx: Mapping[str, float]
    ) -> None:
        self._file, self._specs, self._tolerance, self._fx = file, specs, tolerance, fx
        self.columns = [ReconciledColumn(name[4:], {}) for name in OWN_COLUMNS if name in file.records]
        if not self.columns:
            raise InputError(
                str(file.records.path),
                f"--reconcile needs the company's figures, and there is no column {' or '.join(OWN_COLUMNS)}",
                f"Add one, or name yours with {file.records.options.how_to_set('column', 'own_reserve=HEADER')}.",
            )
        self._places: dict[tuple[str, str], int] = {}
        self._skipped = 0

    def _currencies(self) -> list[str]:
        """By product, with none for one that has no spec, and last for a row whose product is faulty."""
        return [*(self._specs[name].currency if name in self._specs else "" for name in self._file.products), ""]

    def see(self, policies: Policies) -> None:
        currencies = self._currencies()
        for column in self.columns:
            unit = self._file.unit_of(f"own_{column.column}")
            written = getattr(policies, f"own_{column.column}") / unit
            for currency in set(currencies) - {""}:
                places = self._places.get((column.column, currency), 0)
                own = written[np.equal(currencies, currency)[policies.product]]
                while places < _MOST_PLACES and (np.abs(own - np.round(own, places)) > 1e-15 * np.abs(own)).any():
                    places += 1
                self._places[column.column, currency] = places
                column.tolerances[currency] = self._tolerance or Tolerance(unit * 10.0**-places / 2)

    def compare(self, policies: Policies, listed: Columns) -> dict[str, Floats]:
        """Gives each of the company's figures and its gap. A row that is not in force is worth nothing here."""
        currencies, outcome = self._currencies(), listed["outcome"]
        known = np.not_equal(currencies, "")[policies.product] & (outcome != Outcome.REJECTED)
        used = outcome == Outcome.USED
        added: dict[str, Floats] = {}
        stated = np.zeros(len(policies), dtype=bool)
        for column in self.columns:
            own = getattr(policies, f"own_{column.column}")
            ours = np.where(used, listed[column.column], 0)
            given, held = ~np.isnan(own), np.abs(own) > 0
            stated |= held
            column.lacking += int(np.count_nonzero(held & np.isnan(ours)))
            column.blank += int(np.count_nonzero(~given & (ours > 0)))
            compared = known & given & (used | held) & ~np.isnan(ours)
            gap = np.where(compared, ours - own, np.nan)
            beyond = np.zeros_like(compared)
            for currency, tolerance in column.tolerances.items():
                beyond |= compared & np.equal(currencies, currency)[policies.product] & ~tolerance.allows(own, ours)
            column.largest_gap = float(np.abs(gap[compared]).max(initial=column.largest_gap))
            rows = np.flatnonzero(compared)
            self._add_cohorts(column, policies.take(rows), beyond[rows], own[rows], ours[rows])
            self._add_traits(column, policies.take(rows), beyond[rows], listed["policy_year"][rows])
            self._add_largest(column, policies, np.flatnonzero(beyond), own, ours)
            added |= {f"own_{column.column}": own, f"{column.column}_gap": gap}
        rejected, ended = outcome == Outcome.REJECTED, policies.termination_date
        has_ended = (policies.status > ACTIVE) & ~policies.has_status(*CONVERSIONS) & (ended <= self._file.as_of)
        for column in self.columns:
            column.rejected += int(np.count_nonzero(rejected & (stated | ~has_ended)))
        self._skipped += int(np.count_nonzero(stated & ~known & ~rejected))
        return added

    def _add_cohorts(self, column: ReconciledColumn, policies: Policies, beyond: Flags, *amounts: Floats) -> None:
        products = self._file.products
        keys, which = numbered(policies.product.astype(np.int64) * _YEAR_RADIX + year_of(policies.issue_date))
        sums = (np.bincount(which, each).tolist() for each in (None, beyond, *amounts))
        for key, count, differing, own, ours in zip(keys.tolist(), *sums, strict=True):
            product, year = products[key // _YEAR_RADIX], key % _YEAR_RADIX
            about = (product, self._specs[product].currency, year)
            cohort = column.cohorts.setdefault((product, year), CohortGap(*about))
            cohort.add(CohortGap(*about, count, round(differing), own, ours))

    def _add_traits(self, column: ReconciledColumn, policies: Policies, beyond: Flags, policy_year: Floats) -> None:
        traits: dict[str, Ints] = {name: getattr(policies, name) for name in ("product", "issue_age", *_LABELS)}
        traits |= {"issue_year": year_of(policies.issue_date), "policy_year": np.nan_to_num(policy_year, nan=-1)}
        traits |= {name: np.where(getattr(policies, name) > 0, 0, -1) for name in ("additions", "policy_loan")}
        if is_given(policies.paid_to_date):
            overdue = (policies.paid_to_date >= 0) & (policies.paid_to_date <= self._file.as_of)
            traits["arrears"] = np.where(overdue & policies.has_status("active"), 0, -1)
        labels = _LABELS | {"product": self._file.products.__getitem__}
        labels |= dict.fromkeys(("additions", "policy_loan", "arrears"), lambda _: "yes")
        for trait, codes in traits.items():
            counts = np.bincount(2 * (codes.astype(np.int64) + 1) + beyond)[2:]
            for slot in np.flatnonzero(counts).tolist():
                column.traits[trait, labels.get(trait, str)(slot // 2), bool(slot % 2)] += int(counts[slot])

    def _add_largest(self, column: ReconciledColumn, policies: Policies, rows: Ints, own: Floats, ours: Floats) -> None:
        """Ranked in TWD where there are exchange rates."""
        currencies, products = self._currencies(), self._file.products
        in_twd = np.array([self._fx.get(currency, 1) for currency in currencies])[policies.product[rows]]
        for row in rows[np.argsort(-np.abs(ours - own)[rows] * in_twd, kind="stable")[:_MOST_GAPS]].tolist():
            product = policies.product[row]
            about = (products[product], currencies[product], int(policies.lines[row]), STATUSES[policies.status[row]])
            figures = (float(own[row]), float(ours[row]), float(ours[row] - own[row]))
            column.largest.append(PolicyGap(policies.ids[row].as_py(), *about, *figures))
        column.largest.sort(key=lambda each: -abs(each.gap) * self._fx.get(each.currency, 1))
        del column.largest[_MOST_GAPS:]

    @property
    def warnings(self) -> list[Notice]:
        skipped = [Notice("own_figures_skipped", count=self._skipped)] if self._skipped else []
        return [*(warning for column in self.columns for warning in column.warnings), *skipped]
