"""A product, as checked and frozen records."""

from dataclasses import dataclass
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.products.formulas import Definitions
from rate_cli.products.mortality import Mortality
from rate_cli.products.schedules import FromFile, Schedule
from rate_cli.reading.tables.text import PACKAGE_DATA
from rate_cli.reading.tables.vocabulary import FOR_LIFE, ppp_label

SPEC_FORMAT = 1
ANNUITY_KINDS = ("annuity", "interest_sensitive_annuity")
OWN_RESERVE_RULE_KINDS = ("universal_life", "interest_sensitive_annuity")
KINDS = ("life", "health", "accident", "annuity", *OWN_RESERVE_RULE_KINDS)
# When in its policy year each event pays, unless `timing` says otherwise.
EVENT_TIMES = {"death": 0.5, "survival": 1.0, "maturity": 1.0, "annuity": 0.0, "incidence": 0.5, "surrender": 1.0}
TIMINGS = {"mid_year": 0.5, "end_of_year": 1.0}
BONUS_OPTIONS = ("additions", "cash", "accumulate")
LAPSE_BASES = ("dependent", "independent")
METHODS = ("net_level", "fpt", "whole_life_20", "endowment_25", "endowment_20", "adjusted_premium")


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
    length: Length
    issue_ages: range
    place: str

    @property
    def label(self) -> str:
        return self.length.label


@dataclass(frozen=True)
class Benefit:
    """`time` is when in the policy year it is paid, from 0 (the start) to 1 (the end)."""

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


@dataclass(frozen=True)
class Bonus:
    """From `scale` where there is one, else from `declared_rate`. `option` gives an index in BONUS_OPTIONS."""

    place: str
    declared_rate: Schedule | None
    scale: Schedule | None
    option: Schedule


@dataclass(frozen=True)
class Premium:
    loading: Schedule
    pattern: Schedule
    gross: FromFile | None


@dataclass(frozen=True)
class Expenses:
    """`simulate` uses the first three, and `surplus` the rest. None of them changes the filed premium."""

    commission: Schedule
    levy: float
    fixed: Schedule
    acquisition: float
    maintenance: float
    collection: float


@dataclass(frozen=True)
class Spec:
    path: Path
    name: str
    currency: str
    kind: str
    specified_protection: bool
    uplift: float | None
    government_scheme: bool
    issue_ages: range
    sexes: tuple[str, ...]
    term: Length
    options: tuple[PppOption, ...]
    sum_assured: float
    pricing_rate: float
    mortality: Mortality
    reserve_mortality: Mortality | None
    lapse: Schedule
    independent_lapses: bool
    lapse_in_pricing: bool
    premium: Premium
    benefits: tuple[Benefit, ...]
    bonus: Bonus | None
    definitions: Definitions
    method: str
    cash_value: Schedule
    expenses: Expenses
    files: tuple[Path, ...]
    notices: tuple[str, ...]

    @property
    def exempt_from_review(self) -> bool:
        """Neither the D1 - D2 test nor the DV review applies."""
        return self.specified_protection or self.kind in OWN_RESERVE_RULE_KINDS

    @property
    def sources(self) -> list[Path]:
        """Its own files, and those of the bundled tables that it uses."""
        tables = [table for each in (self.mortality, self.reserve_mortality) if each for table in each.tables.values()]
        bundled = (PACKAGE_DATA / "mortality" / f"{table.name}.csv" for table in tables if table.path is None)
        return list(dict.fromkeys([*self.files, *bundled]))

    @property
    def all_guaranteed(self) -> bool:
        return self.bonus is None and all(benefit.guaranteed for benefit in self.benefits)

    @property
    def schedules(self) -> list[Schedule]:
        """Every field that is a schedule."""
        found = [self.lapse, self.cash_value, self.premium.loading, self.premium.pattern, self.premium.gross]
        found += [self.expenses.commission, self.expenses.fixed]
        found += [schedule for benefit in self.benefits for schedule in (benefit.amount, benefit.rate)]
        found += [self.bonus.declared_rate, self.bonus.scale, self.bonus.option] if self.bonus else []
        return [schedule for schedule in found if schedule]

    def term_at(self, sex: str, issue_age: int) -> int:
        return self.term.years_at(issue_age, self.mortality.table(sex).last_age)

    def pays_for_life(self, option: PppOption) -> bool:
        return option.length.to_age == min(table.last_age for table in self.mortality.tables.values()) + 1

    def option(self, ppp: str | int, place: str) -> PppOption:
        label = ppp_label(str(ppp))
        for option in self.options:
            if option.label == label or (label == FOR_LIFE and self.pays_for_life(option)):
                return option
        offered = ", ".join(option.label for option in self.options)
        raise InputError(place, f"{self.name} has no payment period {ppp}", f"Its options are {offered}.")


def by_name(specs: list[Spec]) -> dict[str, Spec]:
    """Specs by the name that data files know them by."""
    named: dict[str, Spec] = {}
    for spec in specs:
        other = named.setdefault(spec.name, spec)
        if other.path.resolve() != spec.path.resolve():
            raise InputError(str(spec.path), f"{other.path} is also named '{spec.name}'", "Give each its own name.")
    return named
