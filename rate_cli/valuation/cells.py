"""Cells: the policies that are projected side by side, one array row each.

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
from rate_cli.products.clauses import ACCOUNT, ANNUITY_BOUGHT, Length, PppOption
from rate_cli.products.keys import ppp_code
from rate_cli.products.schedules import Banded, FromFile, Schedule, parts_of
from rate_cli.products.spec import Spec
from rate_cli.reading.tables.vocabulary import FOR_LIFE
from rate_cli.units import BARE_INTEREST_LIMIT, SEXES, parse_sex
from rate_cli.valuation.account_annuity import AccountYears, account_years

REPRESENTATIVE_AGES = (5, 35, 65)  # The annex: 5、35、65 歲之男女性.

Chosen = str | int | None
"""A payment period or a term as an option gives it, or None for all."""


class Cell(NamedTuple):
    sex: str
    age: int
    option: PppOption

    def __str__(self) -> str:
        return f"{self.sex} aged {self.age}, PPP {self.option.key}"


@dataclass(frozen=True, eq=False)
class Cells:
    """`names` holds what formulas may use before anything is solved, shaped to broadcast.

    `option_index` is each cell's place among the spec's options. `gross` is a premium to try in place of the spec's.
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
        """Work on premiums need look no further."""
        return min(int(self.ppp.max()), self.t.size)

    @property
    def share_one_premium(self) -> bool:
        return self.gross is not None or self.spec.shares_one_premium

    @property
    def for_life(self) -> Flags:
        whole: Flags = self.names["term_code"] == ppp_code(FOR_LIFE)
        return whole

    def first_years(self, count: int) -> "Cells":
        """For work that looks no further."""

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
        values: Floats = np.where(where, schedule.evaluate(names or self.names), 0.0)
        self.require_usable(schedule, values)
        return values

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
                cause = f"the bands of {part.by} leave a gap for {self.describe_first(gap)}"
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


def make_cells(spec: Spec, each: Iterable[Cell], sum_assured: Floats | None = None) -> Cells:
    listed = tuple(each)
    sexes, ages, options = zip(*listed, strict=True)
    index_of = {id(option): index for index, option in enumerate(spec.options)}
    option_index = np.array([index_of[id(option)] for option in options])
    sex, issue_age = np.array([list(map(SEXES.index, sexes)), ages])[:, :, None]
    end = np.array([spec.term_at(each, 0, Length()) if each in spec.sexes else 0 for each in SEXES])[sex]
    lengths = [
        (
            o.length.years or 0,
            o.length.to_age or 0,
            o.term.years or 0,
            o.term.to_age or 0,
            ppp_code(o.label),
            ppp_code(o.term.label),
        )
        for o in spec.options
    ]
    ppp_years, ppp_to, term_years, term_to, ppp_codes, term_codes = np.array(lengths)[option_index].T[:, :, None]
    ppp = np.where(ppp_years > 0, ppp_years, ppp_to - issue_age)
    term = np.where(term_years > 0, term_years, np.where(term_to > 0, term_to, end) - issue_age)
    amounts = np.full((len(listed), 1), spec.sum_assured) if sum_assured is None else sum_assured[:, None]
    t = np.arange(1, term.max() + 1)[None, :]
    age = issue_age + (t - 1)
    whole = {"t": t, "age": age, "issue_age": issue_age, "term": term, "ppp": ppp}
    names: dict[str, Any] = {name: values.astype(float) for name, values in whole.items()}
    names |= {"sum_assured": amounts, "pricing_rate": spec.pricing_rate, "sex": sex}
    names |= {"ppp_code": ppp_codes, "term_code": term_codes, "has_one_term": not spec.has_several_terms}
    cells = Cells(spec, listed, option_index, issue_age, term, ppp, amounts, t, age, t <= term, t == term, names)
    if spec.account is None:
        return cells
    account = account_years(cells, spec.account)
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
    cells = select_cells(spec, age, sex, ppp, term)
    if flags := [f"--{name}" for name in open_choices(list(cells.each))]:
        raise InputError(str(spec.path), "one policy is needed, and the spec has several", f"Give {', '.join(flags)}.")
    return cells
