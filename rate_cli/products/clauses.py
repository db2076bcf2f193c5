"""The clauses that a product is made of, as checked and frozen records."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

from rate_cli.products.mortality.life_tables import Mortality
from rate_cli.products.schedules import Schedule, as_constant, parts_of

ANNUITY_KINDS = ("annuity", "interest_sensitive_annuity")
OWN_RESERVE_RULE_KINDS = ("universal_life", "interest_sensitive_annuity")
KINDS = ("life", "health", "accident", "annuity", *OWN_RESERVE_RULE_KINDS)
PART_KINDS = ("life", "health", "accident")
# When in its policy year each event pays, unless `timing` says otherwise.
EVENT_TIMES = {
    "death": 0.5,
    "survival": 1.0,
    "maturity": 1.0,
    "annuity": 0.0,
    "incidence": 0.5,
    "surrender": 1.0,
    "waiver": 0.0,
}
TIMINGS = {"mid_year": 0.5, "end_of_year": 1.0}
BONUS_OPTIONS = ("additions", "cash", "accumulate")
EXPENSE_BASES = ("premium", "policy", "sum_assured", "claim")
MEAN_IN_FORCE = "mean_in_force"  # The base of a mapping's maintenance.
EXPENSE_GROUPS = ("acquisition", "maintenance", "collection")
LAPSE_BASES = ("dependent", "independent")
METHODS = ("net_level", "fpt", "whole_life_20", "endowment_25", "endowment_20", "adjusted_premium")
INSTALMENTS_A_YEAR = {"annual": 1, "semiannual": 2, "quarterly": 4, "monthly": 12}
# Each instalment over the yearly premium: point 219 of 人身保險商品審查應注意事項.
USUAL_MODAL_FACTORS = {"semiannual": 0.52, "quarterly": 0.262, "monthly": 0.088}
DAYS_A_YEAR = 365
LONGEST_TENOR = 100
# What the engine calls an account annuity's two amounts. No formula can spell them.
ACCOUNT, ANNUITY_BOUGHT = "the account", "the annuity bought"
# method: (K, the benchmark's term or None for whole life)
BENCHMARKS = {"whole_life_20": (20, None), "endowment_25": (25, 25), "endowment_20": (20, 20)}


@dataclass(frozen=True)
class Length:
    """A term or a payment period: a count of years, up to an age, or (with neither) for life."""

    years: int | None = None
    to_age: int | None = None

    @property
    def for_life(self) -> bool:
        return self.years is None and self.to_age is None

    @property
    def label(self) -> str:
        return "whole_life" if self.for_life else f"to_{self.to_age}" if self.to_age else str(self.years)

    def years_at(self, issue_age: int, last_age: int) -> int:
        return self.years or (self.to_age or last_age + 1) - issue_age


@dataclass(frozen=True)
class PppOption:
    """A payment period with its term. `term_label` is None where the product has one term only."""

    length: Length
    issue_ages: range
    place: str
    term: Length
    term_label: str | None

    @property
    def label(self) -> str:
        return self.length.label

    @property
    def key(self) -> str:
        return option_key(self.label, self.term_label)


def option_key(ppp: str | None, term: str | None) -> str:
    """What tells a product's options apart, worded to follow `PPP`."""
    return (ppp or "all") + (f", term {term}" if term else "")


@dataclass(frozen=True)
class Benefit:
    """`time` is when in the policy year it is paid, from 0 (the start) to 1 (the end).

    `claim_ends` is the yearly chance that instalments stop, by year of the claim; the last continues.
    """

    name: str
    place: str
    event: str
    amount: Schedule
    time: float
    years: range | None = None
    ages: range | None = None
    guaranteed: bool = True
    rate: Schedule | None = None
    terminates: bool = False
    instalments: int = 1
    guaranteed_years: int = 0
    per_year: int = 1
    claim_ends: tuple[float, ...] = ()
    lifetime_limit: Schedule | None = None
    waiting_days: int = 0

    @property
    def counts_as_claims_paid(self) -> bool:
        return self.event == "incidence" and self.guaranteed and not self.terminates


@dataclass(frozen=True)
class Bonus:
    """From `scale` where there is one, else from `declared_rate`. `option` gives an index in BONUS_OPTIONS.

    `on_additions` says whether additions earn the scale too. It is None where the spec does not say.
    """

    place: str
    declared_rate: Schedule | None
    scale: Schedule | None
    option: Schedule
    on_additions: bool | None = None

    def offers(self, option: str) -> bool:
        return any(as_constant(part) == BONUS_OPTIONS.index(option) for part in parts_of(self.option))


@dataclass(frozen=True)
class Premium:
    """`discount` lowers what the customer pays, and nothing that rests on the gross premium."""

    loading: Schedule
    pattern: Schedule
    gross: Schedule | None
    from_expenses: bool = False
    discount: Schedule | None = None


@dataclass(frozen=True)
class Part:
    """What has a premium, a method and values of its own. Most contracts are one part.

    `positions` are those of its benefits among the contract's. `states_lapse_in_pricing` is false where the spec
    leaves that key out.
    """

    name: str
    place: str
    kind: str
    positions: range
    premium: Premium
    method: str
    cash_value: Schedule
    lapse_in_pricing: bool
    states_lapse_in_pricing: bool

    @property
    def has_cash_value(self) -> bool:
        return as_constant(self.cash_value) != 0


@dataclass(frozen=True)
class Account:
    """An account that buys an annuity. `start` is the age or the policy year of its first payment."""

    place: str
    declared_rate: Schedule
    start: Length
    payout_rate: float
    payout_table: Mortality

    def first_year(self, issue_age: int) -> int:
        return self.start.years or self.start.years_at(issue_age, 0) + 1


@dataclass(frozen=True)
class Expense:
    """`amount` times the base `per`. `only_for` is set for a mapping's keys, which each serve one command.

    One `at_issue` is spent once, before the contract starts.
    """

    name: str
    per: str
    amount: Schedule
    belongs_to: str | None = None
    only_for: str | None = None
    at_issue: bool = False

    @property
    def is_fixed(self) -> bool:
        """It does not grow with the policy."""
        return self.per in ("policy", "claim")


def tenor_named(name: str) -> int | None:
    """The N of a formula's `yield_N`."""
    match = re.fullmatch(r"yield_([1-9][0-9]{0,2})", name)
    return int(match[1]) if match and int(match[1]) <= LONGEST_TENOR else None


@dataclass(frozen=True)
class AssetClass:
    """Bonds have a `term`, and any other class has `returns`. `share` is of new money, and `curve` is a currency.

    `hedge_cost` and `volatility` are None where the spec leaves them out, which is not the same as a stated zero.
    """

    name: str
    place: str
    share: float
    curve: str
    returns: Schedule | None
    term: int = 0
    spread: float = 0
    default_cost: float = 0
    hedge_cost: float | None = None
    volatility: float | None = None

    @property
    def net_spread(self) -> float:
        return self.spread - self.default_cost - (self.hedge_cost or 0)

    @property
    def needs_yields(self) -> bool:
        return self.returns is None or any(map(tenor_named, self.returns.names))


@dataclass(frozen=True)
class CashFlowTerms:
    """The assets of the cash-flow test, and its formulas. With none, the spec's fixed figure holds."""

    place: str
    assets: tuple[AssetClass, ...]
    declared_rate: Schedule | None
    lapse: Schedule | None
    dividend_multiple: Schedule | None

    @property
    def schedules(self) -> list[Schedule]:
        own = (self.declared_rate, self.lapse, self.dividend_multiple)
        return list(filter(None, (*own, *(each.returns for each in self.assets))))

    @property
    def tenors(self) -> list[int]:
        """Those at which bonds are bought, or that a formula names."""
        named = (tenor_named(name) for schedule in self.schedules for name in schedule.names)
        return sorted(set(filter(None, (*named, *(each.term for each in self.assets)))))

    def without(self, formulas: Collection[str]) -> "CashFlowTerms":
        cleared: dict[str, Any] = dict.fromkeys(formulas)
        return replace(self, **cleared)
