"""Cells: the policies that are projected side by side, and what the spec says of them before anything is solved.

Every yearly array in this package has the shape (cell, year). Column 0 is policy year 1,
and columns past a cell's own term hold zero.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.errors import InputError
from rate_cli.products.clauses import ACCOUNT, ANNUITY_BOUGHT, Account, Length, PppOption, Premium
from rate_cli.products.keys import ppp_code
from rate_cli.products.mortality.life_tables import EARLIEST_END, Mortality, scaled
from rate_cli.products.schedules import Banded, FromFile, Schedule, parts_of
from rate_cli.products.spec import Spec
from rate_cli.reading.tables.vocabulary import FOR_LIFE
from rate_cli.units import BARE_INTEREST_LIMIT, MAX_AGE, SEXES, parse_sex
from rate_cli.valuation.discounting import running_product

REPRESENTATIVE_AGES = (5, 35, 65)  # The annex: 5、35、65 歲之男女性.
_LARGEST_SCALE = 20

Chosen = str | int | None
"""A payment period or a term as an option gives it, or None for all."""


class Cell(NamedTuple):
    sex: str
    age: int
    option: PppOption

    def __str__(self) -> str:
        return f"{self.sex} aged {self.age}, PPP {self.option.key}"


class AccountYears(NamedTuple):
    """An account annuity. `rate` is the declared rate and then the payout rate, and `mortality` likewise changes table.

    On these the policy value, worked out as for any product, is the account itself.
    """

    paying_out: Flags
    deposits: Floats
    rate: Floats
    mortality: Floats
    on_death: Floats
    annuity: Floats


@dataclass(frozen=True, eq=False)
class Cells:
    """`names` holds what formulas may use before anything is solved, shaped to broadcast.

    `option_index` is each cell's place among the spec's options. `gross` is a premium to try in place of the spec's.
    `term` and `ppp` run through every renewal, though a formula sees those of one year's contract.
    """

    spec: Spec
    each: tuple[Cell, ...]
    option_index: Ints
    issue_age: Ints
    term: Ints
    ppp: Ints
    sum_assured: Floats
    t: Ints
    age: Ints
    live: Flags
    last: Flags
    names: dict[str, Any]
    account: AccountYears | None = None
    gross: Floats | None = None

    def __len__(self) -> int:
        return len(self.each)

    @cached_property
    def paying(self) -> Flags:
        return self.t <= self.ppp

    @cached_property
    def paying_years(self) -> int:
        """The longest payment period. Sums over premiums stop there, to save time."""
        return min(int(self.ppp.max()), self.t.size)

    @property
    def share_one_premium(self) -> bool:
        return self.gross is not None or self.spec.shares_one_premium

    @property
    def for_life(self) -> Flags:
        whole: Flags = self.names["term_code"] == ppp_code(FOR_LIFE)
        return whole

    def first_years(self, count: int) -> "Cells":
        """The same cells with their yearly arrays cut short, to save time."""

        def cut(values: Any) -> Any:
            return values[:, :count] if isinstance(values, np.ndarray) else values

        yearly = {name: cut(getattr(self, name)) for name in ("t", "age", "live", "last")}
        names = {name: cut(values) for name, values in self.names.items()}
        return replace(self, names=names, account=self.account and AccountYears(*map(cut, self.account)), **yearly)

    def rows_of(self, option: PppOption) -> list[int]:
        return [row for row, cell in enumerate(self.each) if cell.option is option]

    def describe_first(self, where: Flags) -> str:
        row, year = np.argwhere(where)[0][-2:]
        return f"{self.each[row]}, policy year {year + 1} (age {self.age[row, year]})"

    def evaluate(self, schedule: Schedule, where: Flags, names: dict[str, Any] | None = None) -> Floats:
        """A schedule's values where they are needed, and zero elsewhere."""
        self.require_per(schedule)
        values: Floats = np.where(where, schedule.evaluate(names or self.names), 0.0)
        self.require_usable(schedule, values)
        return values

    @cached_property
    def is_resized(self) -> bool:
        """Whether any cell has another sum assured than the one that the spec was written for."""
        return bool((self.sum_assured != self.spec.written_for).any())

    def require_per(self, schedule: Schedule) -> None:
        """Refuse a file of amounts at another sum assured, unless it is said whether they scale."""
        file = next((file for field, file in self.spec.files_without_per if field is schedule), None)
        if file and self.is_resized:
            own = f"{self.spec.written_for:.15g}"
            raise InputError(
                file.place,
                f"it is not said which sum assured the amounts in {file.path} are for, and this run has another",
                f"If they are for the spec's, add `per: {own}` beside `file:`. If they are fixed, add `per: none`.",
            )

    def require_usable(self, schedule: Schedule, values: Floats) -> None:
        if values.min() >= 0 and values.max() < np.inf:
            return
        if np.isfinite(values).all():
            cause = f"it is negative for {self.describe_first(values < 0)}"
            raise InputError(schedule.place, cause, "Wrap it in max(0, ...).")
        missing = ~np.isfinite(values)
        for part in parts_of(schedule):
            if isinstance(part, FromFile) and (gap := missing & np.isnan(part.evaluate(self.names))).any():
                cause = f"{part.path} has no value for {self.describe_first(gap)}"
                raise InputError(part.place, cause, "Add the row, or narrow the ages or years that it is used for.")
            if isinstance(part, Banded) and (gap := missing & (part.picks(self.names) < 0)).any():
                met = f"{self.sum_assured[gap.any(axis=1)][0, 0]:,.15g}" if part.edges else self.describe_first(gap)
                cause = f"the bands of {part.by} leave a gap for {met}"
                raise InputError(part.place, cause, "Add a band. The last may be open, like 91+.")
        cause = f"it has no value for {self.describe_first(missing)}"
        raise InputError(schedule.place, cause, "Look for a division by zero or a power of a negative number.")

    def interest_rates(self, schedule: Schedule, where: Flags) -> Floats:
        rate = self.evaluate(schedule, where)
        if (high := rate > BARE_INTEREST_LIMIT).any():
            cause = f"it is {rate[high][0]:.0%} for {self.describe_first(high)}"
            raise InputError(schedule.place, cause, "Write rates like 2.4% or 0.024, or give the file's `units`.")
        return rate

    def require_at_most_one(self, schedule: Schedule, values: Floats) -> None:
        if values.max() > 1:
            cause = f"it is {values[values > 1][0]:.0%} for {self.describe_first(values > 1)}"
            raise InputError(schedule.place, cause, "Write rates like 5% or 0.05, or give the file's `units`.")


def premium_pattern(cells: Cells, premium: Premium) -> Floats:
    """Each premium over the first."""
    pattern = cells.evaluate(premium.pattern, cells.paying)
    if (pattern[:, 0] == 0).any():
        cause = f"the first premium is zero for {cells.describe_first(pattern[:, :1] == 0)}"
        raise InputError(premium.pattern.place, cause, "Premiums are relative to the first, so it must be above zero.")
    return pattern / pattern[:, :1]


def net_share(cells: Cells, premium: Premium) -> Floats:
    """1 less the loading."""
    loading = cells.evaluate(premium.loading, cells.paying)
    if loading.max() >= 1:
        cause = f"a loading of {loading.max():.0%} leaves no net premium"
        raise InputError(premium.loading.place, cause, "Give less than 100%, written like 8% or 0.08.")
    return 1 - loading


def paid_share(cells: Cells, premium: Premium) -> Floats | float:
    """1 less the discount."""
    if premium.discount is None:
        return 1.0
    discount = cells.evaluate(premium.discount, cells.paying)
    if discount.max() >= 1:
        cause = f"a discount of {discount.max():.0%} leaves nothing to pay"
        raise InputError(premium.discount.place, cause, "Give the share taken off, written like 2% or 0.02.")
    return 1 - discount


def given_gross(cells: Cells, premium: Premium) -> Floats | None:
    if premium.gross is None or cells.gross is not None:
        return cells.gross
    return cells.evaluate(premium.gross, cells.t == 1)[:, :1] * premium_pattern(cells, premium)


def death_rates(cells: Cells, mortality: Mortality, years: Flags) -> Floats:
    """The table's rates in those years, and zero in others. Nobody outlives a policy for life."""
    rates = np.where(years, _along_life(cells, mortality, years), 0.0)
    if np.isnan(rates).any():
        cause = f"{mortality.name} has no rate for {cells.describe_first(np.isnan(rates))}"
        raise InputError(mortality.place, cause, "Fill it in, or narrow the issue ages.")
    for sex in cells.spec.sexes:
        table = mortality.table(sex)
        ends_early = table.end_age < EARLIEST_END and table.is_closed
        if ends_early and (years & (cells.names["sex"] == SEXES.index(sex)) & (cells.age >= table.end_age)).any():
            table.require_whole_life(mortality.place, ", or a `term` that ends sooner")
    return np.where(years & cells.last & cells.for_life, 1.0, rates)


def rates_for_life(cells: Cells, mortality: Mortality, years: int | None, *, extended: bool = False) -> Floats:
    """Return the rates for so many years whatever the term, or to the table's end, which nobody outlives.

    With `extended`, the table's last rate below 1 holds at every later age. No complete table has lower rates.
    """
    last_age = MAX_AGE if extended else max(mortality.table(sex).last_age for sex in cells.spec.sexes)
    needed = np.ones((1, years or last_age + 1 - int(cells.issue_age.min())), dtype=bool)
    return _along_life(cells, mortality, needed, after="extended" if extended else "closed")


def _along_life(cells: Cells, mortality: Mortality, needed: Flags, after: str = "") -> Floats:
    """Return select rates and then ultimate ones, scaled. `after` says what holds from the table's last age."""
    years = needed.shape[1]
    by_age = np.full((len(SEXES), 2 * MAX_AGE + 2), np.nan)
    tables = {SEXES.index(sex): mortality.table(sex) for sex in cells.spec.sexes}
    for code, table in tables.items():
        by_age[code, table.first_age : table.last_age + 1] = table.rates
        if after == "closed":
            by_age[code, table.last_age :] = 1
        elif after == "extended":
            by_age[code, table.end_age :] = by_age[code, max(table.end_age - 1, table.first_age)]
    ages = cells.issue_age + np.arange(years)
    rates = by_age[cells.names["sex"], ages]
    for code, table in tables.items():
        if table.select is not None:
            rows = np.flatnonzero(cells.names["sex"][:, 0] == code)
            select = table.select[cells.issue_age[rows, 0] - table.select_first_age, :years]
            ultimate = rates[rows, : select.shape[1]]
            rates[rows, : select.shape[1]] = np.where(np.isnan(select) | (ultimate == 1), ultimate, select)
        if table.has_faulty_rates:
            met = needed & (cells.names["sex"] == code) & (ages <= table.end_age)
            table.refuse_faulty_rates(ages[met], rates[met])
    scale = mortality.scale
    return scaled(rates, scale if isinstance(scale, int | float) else _scales(cells, scale, years))


def _scales(cells: Cells, schedule: Schedule, years: int) -> Floats:
    """Past the term, where only a benchmark looks, a schedule that has run out keeps its last value."""
    within = cells.evaluate(schedule, cells.live)
    if (high := within > _LARGEST_SCALE).any():
        cause = f"it is {within[high][0]:.0%} for {cells.describe_first(high)}"
        raise InputError(schedule.place, cause, "Write scales like 90% or 0.9.")
    t = np.arange(1.0, years + 1)[None, :]
    values = schedule.evaluate(cells.names | {"t": t, "age": cells.issue_age + t - 1})
    last = np.take_along_axis(within, np.minimum(cells.term, within.shape[1]) - 1, axis=1)
    return np.where(values >= 0, values, last)


def _account_years(cells: Cells, account: Account) -> AccountYears:
    """Premiums less their loading grow at the declared rate, and then buy an annuity."""
    spec = cells.spec
    gross = given_gross(cells, spec.premium)
    assert gross is not None
    since_first = cells.t - np.array([account.first_year(cell.age) for cell in cells.each])[:, None]
    saving = since_first < 0
    paying_out = ~saving & cells.live
    deposits = gross * net_share(cells, spec.premium)
    rate = np.where(saving, cells.interest_rates(account.declared_rate, saving), account.payout_rate)
    growth = running_product(1 + rate)
    balance = np.cumsum(deposits / growth, axis=1) * growth  # At each year's start, after its premium.
    in_payment = death_rates(cells, account.payout_table, paying_out)
    paid = np.where(since_first < spec.benefits[-1].guaranteed_years, 1, running_product(1 - in_payment))
    factor = (paid * paying_out * (1 + account.payout_rate) ** -since_first.astype(float)).sum(axis=1, keepdims=True)
    annuity = (balance * (since_first == 0)).sum(axis=1, keepdims=True) / factor
    mortality = death_rates(cells, spec.mortality, saving) + in_payment
    on_death = balance * (1 + rate) ** 0.5 * saving
    return AccountYears(paying_out, deposits, rate, mortality, on_death, annuity * paying_out)


def make_cells(spec: Spec, each: Iterable[Cell], sum_assured: Floats | None = None) -> Cells:
    listed = tuple(each)
    sexes, ages, options = zip(*listed, strict=True)
    index_of = {id(option): index for index, option in enumerate(spec.options)}
    option_index = np.array([index_of[id(option)] for option in options])
    sex = np.array([SEXES.index(name) for name in sexes])[:, None]
    issue_age = np.array(ages)[:, None]

    def by_cell(by_option: Iterable[int | None]) -> Ints:
        return np.array([value or 0 for value in by_option])[option_index, None]

    def years_of(lengths: list[Length], end_age: Ints | int) -> Ints:
        """A length is a count of years, or runs to an age of its own, or else to `end_age`."""
        years = by_cell(length.years for length in lengths)
        to_age = by_cell(length.to_age for length in lengths)
        return np.where(years > 0, years, np.where(to_age > 0, to_age, end_age) - issue_age)

    end_of_life = np.array([spec.term_at(name, 0, Length()) if name in spec.sexes else 0 for name in SEXES])[sex]
    ppp = years_of([spec.through_renewals(option.length) for option in spec.options], 0)
    term = years_of([spec.through_renewals(option.term) for option in spec.options], end_of_life)
    amounts = np.full((len(listed), 1), spec.sum_assured) if sum_assured is None else sum_assured[:, None]
    t = np.arange(1, term.max() + 1)[None, :]
    age = issue_age + (t - 1)
    whole = {"t": t, "age": age, "issue_age": issue_age, "term": term, "ppp": ppp}
    whole |= dict.fromkeys(("term", "ppp"), np.ones_like(term)) if spec.renews_to else {}
    names: dict[str, Any] = {name: values.astype(float) for name, values in whole.items()}
    names |= {
        "sum_assured": amounts,
        "pricing_rate": spec.pricing_rate,
        "sex": sex,
        "ppp_code": by_cell(ppp_code(option.label) for option in spec.options),
        "term_code": by_cell(ppp_code(option.term.label) for option in spec.options),
        "has_one_term": not spec.has_several_terms,
    }
    cells = Cells(spec, listed, option_index, issue_age, term, ppp, amounts, t, age, t <= term, t == term, names)
    if spec.account is None:
        return cells
    account = _account_years(cells, spec.account)
    return replace(cells, account=account, names=names | {ACCOUNT: account.on_death, ANNUITY_BOUGHT: account.annuity})


def representative_cells(spec: Spec) -> Cells:
    """For each option, both sexes at 5, 35 and 65, each age moved inside the option's issue ages."""
    return make_cells(
        spec,
        (
            Cell(sex, min(max(age, option.issue_ages[0]), option.issue_ages[-1]), option)
            for option in spec.options
            for sex in spec.sexes
            for age in REPRESENTATIVE_AGES
        ),
    )


def select_cells(
    spec: Spec, age: int | None = None, sex: str | None = None, ppp: Chosen = None, term: Chosen = None
) -> Cells:
    return make_cells(spec, offered_cells(spec, age, sex, ppp, term))


def offered_cells(
    spec: Spec, age: int | None = None, sex: str | None = None, ppp: Chosen = None, term: Chosen = None
) -> list[Cell]:
    """Every cell that the product offers, narrowed by whatever is given."""
    spec.options_for(None, term, "--term")  # So that a term which is not offered is blamed on its own option.
    options = spec.options_for(ppp, term, "--ppp")
    sexes = spec.sexes if sex is None else (parse_sex(sex, "--sex"),)
    if not set(sexes) <= set(spec.sexes):
        raise InputError("--sex", f"{spec.name} is not sold to {sexes[0]} lives", f"Choose {spec.sexes[0]}.")
    each = [Cell(s, a, o) for o in options for s in sexes for a in o.issue_ages if age is None or a == age]
    if not each:
        offered = "; ".join(f"{o.issue_ages[0]} to {o.issue_ages[-1]} for PPP {o.key}" for o in options)
        raise InputError("--age", f"{spec.name} is not issued at age {age}", f"Its issue ages are {offered}.")
    return each


def open_choices(cells: list[Cell]) -> list[str]:
    """The keys in which the cells differ."""
    keys = zip(*((cell.sex, cell.age, cell.option.label, cell.option.term) for cell in cells), strict=True)
    return [name for name, values in zip(("sex", "age", "ppp", "term"), keys, strict=True) if len(set(values)) > 1]


def one_cell(spec: Spec, age: int | None, sex: str | None, ppp: Chosen, term: Chosen = None) -> Cells:
    """A single cell. Whatever the product leaves no choice about may be left out."""
    offered = offered_cells(spec, age, sex, ppp, term)
    if flags := [f"--{name}" for name in open_choices(offered)]:
        raise InputError(str(spec.path), "one policy is needed, and the spec has several", f"Give {', '.join(flags)}.")
    return make_cells(spec, offered)
