"""A product, as checked and frozen records."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.clauses import (
    MEAN_IN_FORCE,
    OWN_RESERVE_RULE_KINDS,
    Account,
    Benefit,
    Bonus,
    CashFlowTerms,
    Expense,
    Length,
    Part,
    PppOption,
    Premium,
)
from rate_cli.products.file_scaling import file_uses
from rate_cli.products.mortality.life_tables import Mortality
from rate_cli.products.schedules import Definitions, Formula, FromFile, Schedule, size_edges
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.tables.vocabulary import FOR_LIFE, ppp_label

SPEC_FORMAT = 1


@dataclass(frozen=True)
class Spec:
    """A product as its spec describes it.

    `specified_protection` and `designed` are None where the spec leaves them out. `states_lapses` and
    `states_expenses` are false where it leaves `lapse` or `expenses` out.

    With `shares_one_premium`, the gross premium is given for the whole contract, and not by part.
    `written_for` is the file's own sum assured, whatever a run puts in `sum_assured`. A policy with `renews_to` is a
    row of one-year contracts up to that age. `dividend_multiple` scales a bonus's scale and all that is not guaranteed.
    """

    path: Path
    name: str
    currency: str
    kind: str
    designed: int | None
    specified_protection: bool | None
    uplift: float | None
    government_scheme: bool
    wealth_management: bool
    issue_ages: range
    sexes: tuple[str, ...]
    options: tuple[PppOption, ...]
    sum_assured: float
    pricing_rate: float
    mortality: Mortality
    reserve_mortality: Mortality | None
    lapse: Schedule
    states_lapses: bool
    independent_lapses: bool
    parts: tuple[Part, ...]
    shares_one_premium: bool
    account: Account | None
    benefits: tuple[Benefit, ...]
    bonus: Bonus | None
    definitions: Definitions
    expenses: tuple[Expense, ...]
    states_expenses: bool
    files: tuple[Path, ...]
    notices: tuple[Notice, ...]
    written_for: float
    modal_factors: dict[str, float]
    renews_to: int | None
    cash_flow_test: CashFlowTerms | None = None
    dividend_multiple: float = 1.0

    @property
    def has_parts(self) -> bool:
        return len(self.parts) > 1

    @property
    def lapse_in_pricing(self) -> bool:
        """In any part."""
        return any(part.lapse_in_pricing for part in self.parts)

    @property
    def premium(self) -> Premium:
        """The first part's, as are `method` and `cash_value`."""
        return self.parts[0].premium

    @property
    def method(self) -> str:
        return self.parts[0].method

    @property
    def cash_value(self) -> Schedule:
        return self.parts[0].cash_value

    def expenses_for(self, command: str) -> list[Expense]:
        return [expense for expense in self.expenses if expense.only_for in (None, command)]

    def require_one_expense_list(self) -> None:
        """Refuse to count the keys of both `simulate` and `surplus`, since they may state the same expense twice."""
        if len({expense.only_for for expense in self.expenses}) > 1:
            listed = ", ".join(
                f"{{name: {each.name}, per: {'sum_assured' if each.per == MEAN_IN_FORCE else each.per},"
                f" amount: {_as_yaml(each.amount)}}}"
                for each in self.expenses
            )
            raise InputError(
                f"{self.path}, expenses",
                "it has keys for simulate and keys for surplus, which may state the same expense twice",
                f"Write one list, with each expense once. With all of them it is `expenses: [{listed}]`.",
            )

    def part_of(self, benefit: Benefit) -> Part:
        return next(part for part in self.parts if any(self.benefits[p] is benefit for p in part.positions))

    @property
    def mortalities(self) -> list[Mortality]:
        payout = self.account.payout_table if self.account else None
        return [each for each in (self.mortality, self.reserve_mortality, payout) if each]

    @property
    def payout_pricing_rate(self) -> float:
        """The rate at which an annuity in payment is priced."""
        return self.account.payout_rate if self.account else self.pricing_rate

    @cached_property
    def names_used(self) -> frozenset[str]:
        return frozenset().union(*(schedule.names for schedule in self.schedules))

    @cached_property
    def memo(self) -> dict[object, Any]:
        """Results that later calculations work out once for this spec, each under a key of its own."""
        return {}

    def not_for_renewals(self, what: str) -> Notice:
        return Notice("renewed_yearly", product=self.name, what=what)

    @property
    def no_expenses(self) -> Notice:
        """The warning of a test that needs expenses. It applies only where `states_expenses` is false."""
        return Notice("no_expenses", product=self.name)

    @property
    def has_own_reserve_rules(self) -> bool:
        """Whether it is universal life or an interest-sensitive annuity, as any account annuity is."""
        return self.kind in OWN_RESERVE_RULE_KINDS or self.account is not None

    @property
    def has_declared_rate(self) -> bool:
        return bool(self.account or (self.bonus and self.bonus.declared_rate))

    @property
    def has_dividends(self) -> bool:
        """A scale, or a benefit that is not guaranteed."""
        return bool(self.bonus and self.bonus.scale) or not all(benefit.guaranteed for benefit in self.benefits)

    @property
    def discounts(self) -> list[Schedule]:
        return [part.premium.discount for part in self.parts if part.premium.discount]

    @cached_property
    def size_edges(self) -> tuple[float, ...]:
        return size_edges(self.schedules)

    @property
    def sources(self) -> list[Path]:
        """Its own files, and those of the bundled tables that it uses."""
        tables = [table for each in self.mortalities for table in each.tables.values()]
        bundled = (PACKAGE_DATA / "mortality" / f"{table.name}.csv" for table in tables if table.path is None)
        return list(dict.fromkeys([*self.files, *bundled]))

    @property
    def all_guaranteed(self) -> bool:
        return self.bonus is None and all(benefit.guaranteed for benefit in self.benefits)

    @property
    def scales(self) -> list[Schedule]:
        """The mortality scales that are not plain numbers."""
        return [table.scale for table in self.mortalities if not isinstance(table.scale, int | float)]

    @property
    def schedules(self) -> list[Schedule]:
        """Every field of the contract that is a schedule."""
        found = [self.lapse, self.account.declared_rate if self.account else None]
        for part in self.parts:
            found += [part.cash_value, part.premium.loading, part.premium.pattern, part.premium.gross]
        found += [expense.amount for expense in self.expenses]
        found += [
            schedule for benefit in self.benefits for schedule in (benefit.amount, benefit.rate, benefit.lifetime_limit)
        ]
        found += [self.bonus.declared_rate, self.bonus.scale, self.bonus.option] if self.bonus else []
        return [*filter(None, found), *self.scales, *self.discounts]

    @property
    def amounts(self) -> list[Schedule]:
        """The schedules that are amounts of money."""
        found = [self.bonus.scale if self.bonus else None, *(each.amount for each in self.expenses if each.is_fixed)]
        found += [schedule for part in self.parts for schedule in (part.cash_value, part.premium.gross)]
        found += [schedule for benefit in self.benefits for schedule in (benefit.amount, benefit.lifetime_limit)]
        return list(filter(None, found))

    @cached_property
    def files_without_per(self) -> list[tuple[Schedule, FromFile]]:
        """Each amount that comes from a file with no stated sum assured, with that file.

        An expense per policy or per claim is left out, because it is the same at any sum assured.
        """
        return [
            (schedule, use.file)
            for schedule in self.amounts
            if not any(schedule is expense.amount for expense in self.expenses)
            for use in file_uses(schedule)
            if not (use.file.per or use.file.states_per or use.is_multiplied_by_money)
        ]

    @cached_property
    def terms(self) -> tuple[Length, ...]:
        return tuple(dict.fromkeys(option.term for option in self.options))

    @property
    def term(self) -> Length:
        """The first, where there are several."""
        return self.terms[0]

    @property
    def has_several_terms(self) -> bool:
        return len(self.terms) > 1

    def term_at(self, sex: str, issue_age: int, term: Length | None = None) -> int:
        """In years, through every renewal."""
        mortality = self.account.payout_table if self.account else self.mortality
        return self.through_renewals(term or self.term).years_at(issue_age, mortality.table(sex).last_age)

    def through_renewals(self, length: Length) -> Length:
        return Length(to_age=self.renews_to) if self.renews_to else length

    def pays_for_life(self, option: PppOption) -> bool:
        return option.length.to_age == min(table.last_age for table in self.mortality.tables.values()) + 1

    def options_for(self, ppp: str | int | None, term: str | int | None, place: str) -> list[PppOption]:
        """Those with this payment period and term. Either may be left open."""
        found = list(self.options)
        if term is not None:
            found = [option for option in found if option.term.label == ppp_label(str(term))]
            if not found:
                offered = ", ".join(each.label for each in self.terms)
                raise InputError(place, f"{self.name} has no term {term}", f"Its terms are {offered}.")
        if ppp is None:
            return found
        label = ppp_label(str(ppp))
        if chosen := [o for o in found if o.label == label or (label == FOR_LIFE and self.pays_for_life(o))]:
            return chosen
        offered = ", ".join(dict.fromkeys(option.label for option in found))
        cause = f"{self.name} has no payment period {ppp}" + (f" for the term {term}" if term else "")
        raise InputError(place, cause, f"Its options are {offered}.")

    def option(self, ppp: str | int, place: str, term: str | int | None = None) -> PppOption:
        first, *others = self.options_for(ppp, term, place)
        if others:
            raise InputError(place, f"{self.name} has several terms", "Say which is meant.")
        return first


def _as_yaml(schedule: Schedule) -> str:
    if isinstance(schedule, FromFile):
        return "{file: ...}"
    return f'"{schedule.text}"' if isinstance(schedule, Formula) and "," in schedule.text else schedule.text


def by_name(specs: list[Spec]) -> dict[str, Spec]:
    """Specs by the name that data files know them by."""
    named: dict[str, Spec] = {}
    for spec in specs:
        other = named.setdefault(spec.name, spec)
        if other.path.resolve() != spec.path.resolve():
            raise InputError(str(spec.path), f"{other.path} is also named '{spec.name}'", "Give each its own name.")
    return named
