"""The result of `value`: amounts by product, issue year and payment period, and their totals."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import groupby
from operator import itemgetter

from rate_cli.notices import Notice
from rate_cli.portfolio.cohort_rates import IFRS_17_YEAR, TopUp, why_no_rate
from rate_cli.portfolio.reconciliation import ReconciledColumn
from rate_cli.rates.editions import Edition
from rate_cli.verdicts import Verdict

RESERVE_AMOUNTS = ("reserve", "deficiency_reserve", "extra_reserve", "extra_deficiency_reserve")
_OTHER_RATED = ("deferred_premium", "payments_due", "extra_reserve_if_as_filed")
_TOP_UPS = ("total_top_up", "total_top_up_if_as_filed")
# These rest on a reserve rate, and so do not exist for a policy that has none.
RATED_AMOUNTS = (*RESERVE_AMOUNTS, *_OTHER_RATED, *_TOP_UPS)
_FIRST_AMOUNTS = ("sum_assured", *RESERVE_AMOUNTS, "policy_value", "cash_value", *_OTHER_RATED, "policy_loan")
AMOUNTS = (*_FIRST_AMOUNTS, *_TOP_UPS, "lapsed_cash_value", "unearned_premium")
COUNTS = ("policies", "paid_up", "extended_term", "ended_with_payments_due", "without_reserve", "lapsed")
# These end a CSV row, so that programs which take the other columns by position still find them.
LAST_COLUMNS = (*_TOP_UPS, "lapsed_cash_value", "lapsed", "unearned_premium")
_SUMS = (*COUNTS, *AMOUNTS)
_in_order = itemgetter(*_SUMS)


@dataclass
class OptionTotal:
    """Running sums for one product, issue year and option, known by its key. `sums` has COUNTS and AMOUNTS."""

    product: str
    currency: str
    issue_year: int
    option: str
    top_up: TopUp | None = None
    sums: dict[str, float] = field(default_factory=lambda: dict.fromkeys(COUNTS, 0) | dict.fromkeys(AMOUNTS, 0.0))
    rates: set[float] = field(default_factory=set)
    d3_rates: set[float] = field(default_factory=set)
    sources: set[str] = field(default_factory=set)
    editions: dict[str, Edition] = field(default_factory=dict)

    def add(self, other: "OptionTotal") -> None:
        self.sums = added_up([self, other])
        self.rates |= other.rates
        self.d3_rates |= other.d3_rates
        self.sources |= other.sources
        self.editions |= other.editions


def added_up(parts: Iterable[OptionTotal]) -> dict[str, float]:
    rows = [_in_order(part.sums) for part in parts] or [(0,) * len(_SUMS)]
    return dict(zip(_SUMS, map(sum, zip(*rows, strict=True)), strict=True))


def editions_behind(parts: Iterable[OptionTotal]) -> list[Edition]:
    """Those that a policy's rate came from, or that a breach was judged under."""
    used = {
        (edition.start, edition.currency): edition
        for part in parts
        for edition in (*part.editions.values(), *(part.top_up.assessment.editions if part.top_up else ()))
    }
    return [used[key] for key in sorted(used)]


def span_of(rates: Iterable[float]) -> tuple[float | None, float | None]:
    listed = list(rates)
    return min(listed, default=None), max(listed, default=None)


def with_no_rate_marked(sums: Mapping[str, float]) -> dict[str, float | None]:
    """None in place of the amounts that rest on a rate, where no policy has one."""
    unrated = sums["policies"] and sums["without_reserve"] == sums["policies"]
    return {name: None if unrated and name in RATED_AMOUNTS else amount for name, amount in sums.items()}


@dataclass(frozen=True)
class CohortTotal:
    """One product and issue year. Rates are the lowest and highest among its policies."""

    product: str
    currency: str
    issue_year: int
    options: tuple[OptionTotal, ...]

    @cached_property
    def sums(self) -> dict[str, float | None]:
        return with_no_rate_marked(added_up(self.options))

    @property
    def policies(self) -> int:
        return int(self.sums["policies"] or 0)

    @property
    def amounts(self) -> dict[str, float | None]:
        return {name: self.sums[name] for name in AMOUNTS}

    @property
    def rates(self) -> tuple[float | None, float | None]:
        return span_of(rate for option in self.options for rate in option.rates)

    @property
    def d3_rates(self) -> tuple[float | None, float | None]:
        return span_of(rate for option in self.options for rate in option.d3_rates)

    @property
    def rate_source(self) -> str:
        sources = " and ".join(sorted({source for option in self.options for source in option.sources}))
        return sources or (why_no_rate(self.issue_year) if self.policies else "none, as no policy is in force")


@dataclass(frozen=True)
class PortfolioValue:
    """`fx` is TWD per unit of each other currency. `comparison` is with the company's own figures, if asked for."""

    as_of: date
    options: tuple[OptionTotal, ...]
    with_experience: bool
    fx: dict[str, float]
    accounting: dict[str, int]
    warnings: tuple[Notice, ...]
    comparison: tuple[ReconciledColumn, ...] = ()

    @property
    def departs(self) -> bool:
        return any(column.beyond for column in self.comparison)

    @property
    def on_former_basis(self) -> bool:
        """Whether IFRS 17 covers every policy on the day, so that the reserve here is no longer the statutory one."""
        return self.as_of.year >= IFRS_17_YEAR

    @property
    def verdict(self) -> Verdict | None:
        """Whether the company's own figures agree. It is None where they were not compared."""
        if not self.comparison:
            return None
        each = (f"the {column.column.replace('_', ' ')} of {column.count:,}" for column in self.comparison)
        tested = f"The company's own figures were compared, policy by policy: {', '.join(each)}."
        failure = "The company's own figures do not all agree with these." if self.departs else None
        return Verdict(tested, failure, self.warnings)

    @cached_property
    def cohorts(self) -> tuple[CohortTotal, ...]:
        groups = groupby(self.options, lambda part: (part.product, part.currency, part.issue_year))
        return tuple(CohortTotal(*key, tuple(parts)) for key, parts in groups)

    @property
    def editions(self) -> list[Edition]:
        return editions_behind(self.options)

    def totals(self, key: str) -> dict[str, dict[str, float]]:
        """By `product` or by `currency`. Amounts in different currencies are never added as they stand."""
        groups: dict[str, list[OptionTotal]] = {}
        for part in self.options:
            groups.setdefault(getattr(part, key), []).append(part)
        return {name: added_up(parts) for name, parts in groups.items()}

    @property
    def twd_total(self) -> dict[str, float] | None:
        """None unless exchange rates are given, for every currency in force."""
        rates, totals = {"TWD": 1.0} | self.fx, self.totals("currency")
        if not self.fx or totals.keys() - rates.keys():
            return None
        return {
            name: sum(total[name] * (rates[code] if name in AMOUNTS else 1) for code, total in totals.items())
            for name in (*COUNTS, *AMOUNTS)
        }
