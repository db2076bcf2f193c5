"""Members' accounts before the pension starts: simple interest within a year, compounded at its end."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.pension.ledger import NOT_GIVEN, RATES, Ledger, month_label, month_of
from rate_cli.reading.records.batch_columns import EPOCH
from rate_cli.reading.records.faults import Faults

_DAYS_A_YEAR = 365
_CELLS_AT_ONCE = 600_000
_MONTH_RADIX = 4096
AMOUNTS = ("contributions", "value", "guaranteed", "policy_value", "guarantee_cost")


@dataclass(frozen=True)
class AccountRows:
    """Result rows for some members. `member` indexes `names`, and `contributions` is the total so far."""

    names: list[str]
    member: Ints
    month: Ints
    amounts: dict[str, Floats]


class Accounts:
    """The results of a ledger. `closing` has each member's last month; `rows()` works out the rest on demand.

    Making one checks the whole ledger, so that no fault surfaces half-way through the output.
    """

    def __init__(self, ledger: Ledger, rate_file: Ledger | None, as_of: date | None, by_month: bool) -> None:
        self.ledger, self.as_of, self.by_month = ledger, as_of, by_month
        self.warnings = [*ledger.file.notices, *(rate_file.file.notices if rate_file else ())]
        self._order = _sorted_rows(ledger, "the member and month are repeated", "Add the amounts up in one row.")
        self._starts = np.searchsorted(ledger.member[self._order], np.arange(len(ledger.members) + 1))
        self._first = ledger.month[self._order[self._starts[:-1]]].astype(np.int64)
        self._last = ledger.month[self._order[self._starts[1:] - 1]].astype(np.int64)
        if as_of:
            self._last[:] = month_of(as_of)
            if (self._first > self._last).all():
                raise InputError(
                    "--as-of", f"the ledger starts in {month_label(int(self._first.min()))}", "Give a later date."
                )
            if later := int((ledger.month > month_of(as_of)).sum()):
                self.warnings.append(Notice("rows_after_day", count=later, day=as_of))
        self._plan_rates = {name: _plan_rates(name, ledger, rate_file) for name in RATES}
        self._plan_days = np.array(
            [calendar.monthrange(EPOCH.year + m // 12, m % 12 + 1)[1] for m in range(_MONTH_RADIX)]
        )
        if rate_file:
            given = rate_file.days != NOT_GIVEN
            self._plan_days[rate_file.month[given]] = rate_file.days[given]
        self.closing = list(self._project(by_month=False))

    def rows(self) -> Iterator[AccountRows]:
        return self._project(by_month=True) if self.by_month else iter(self.closing)

    def _project(self, *, by_month: bool) -> Iterator[AccountRows]:
        step = max(1, _CELLS_AT_ONCE // int(self._last.max() - self._first.min() + 1))
        for start in range(0, len(self._first), step):
            members = slice(start, min(start + step, len(self._first)))
            first, last = self._first[members], self._last[members]
            months = np.arange(first.min(), last.max() + 1)[:, None]
            if len(months):
                is_open = (months >= first) & (months <= last)
                amounts = self._balances(members, months, is_open)
                member, month = np.nonzero((is_open if by_month else is_open & (months == last)).T)
                picked = {name: values[month, member] for name, values in amounts.items()}
                picked["policy_value"] = np.maximum(picked["value"], picked["guaranteed"])
                picked["guarantee_cost"] = picked["policy_value"] - picked["value"]
                yield AccountRows(self.ledger.members[members], member, months[month, 0], picked)

    def _balances(self, members: slice, months: Ints, is_open: Flags) -> dict[str, Floats]:
        """Arrays by (month, member)."""
        ledger = self.ledger
        rows = self._order[self._starts[members.start] : self._starts[members.stop]]
        rows = rows[ledger.month[rows] <= months[-1, 0]]

        def grid(default: Floats | Ints, values: Floats, given: Flags) -> Floats:
            filled = np.broadcast_to(default, is_open.shape).astype(float)
            filled[ledger.month[rows[given]] - months[0, 0], ledger.member[rows[given]] - members.start] = values[given]
            return filled

        contributions = grid(np.zeros(1), ledger.contribution[rows], np.ones(len(rows), dtype=bool))
        days = grid(self._plan_days[months], ledger.days[rows].astype(float), ledger.days[rows] != NOT_GIVEN)
        if self.as_of:
            days[-1] = np.minimum(days[-1], self.as_of.day)
        amounts = {"contributions": contributions.cumsum(axis=0)}
        for account, name in zip(("value", "guaranteed"), RATES, strict=True):
            own = ledger.rates[name][rows]
            rates = grid(self._plan_rates[name][months], own, ~np.isnan(own))
            if (missing := is_open & np.isnan(rates)).any():
                member, month = np.argwhere(missing.T)[0]
                raise InputError(
                    f"{ledger.file.path}, member {ledger.members[members][member]}",
                    f"there is no {name} for {month_label(int(months[month, 0]))}",
                    "Add a row for that month, if need be with no contribution, or give the rates with --rates FILE.",
                )
            yields = np.where(is_open, rates, 0) * days / _DAYS_A_YEAR
            amounts[account] = _accumulate(contributions, yields, int(months[0, 0]))
        return amounts


def _accumulate(contributions: Floats, yields: Floats, first_month: int) -> Floats:
    """Section 7(1) of a labor pension annuity's filing: simple interest in a year, compounded at its end."""
    balances = np.empty_like(contributions)
    principal, interest = np.zeros((2, contributions.shape[1]))
    for index, (paid, earned) in enumerate(zip(contributions, yields, strict=True)):
        if (first_month + index) % 12 == 0:
            principal += interest
            interest[:] = 0
        principal += paid
        interest += principal * earned
        balances[index] = principal + interest
    return balances


def _sorted_rows(ledger: Ledger, cause: str, fix: str) -> Ints:
    keys = ledger.member.astype(np.int64) * _MONTH_RADIX + ledger.month
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    faults = Faults(ledger.file.grid)
    faults.add(cause, fix, ledger.lines[order[1:][keys[1:] == keys[:-1]]].astype(np.int64))
    faults.raise_any()
    return order


def _plan_rates(name: str, ledger: Ledger, rate_file: Ledger | None) -> Floats:
    """By month, for a member with no rate of their own: the rate file's, else the one that all other rows share."""
    lowest, highest = np.full((2, _MONTH_RADIX), np.nan)
    np.fmin.at(lowest, ledger.month, ledger.rates[name])
    np.fmax.at(highest, ledger.month, ledger.rates[name])
    rates: Floats = np.where(lowest == highest, lowest, np.nan)
    if rate_file:
        _sorted_rows(rate_file, "the month is repeated", "Keep one row for each month.")
        given = ~np.isnan(rate_file.rates[name])
        months, stated = rate_file.month[given], rate_file.rates[name][given]
        if (clash := (lowest[months] < stated) | (highest[months] > stated)).any():
            raise InputError(
                rate_file.file.grid.place(int(rate_file.lines[given][clash][0])),
                f"{ledger.file.path} has another {name} for {month_label(int(months[clash][0]))}",
                "Correct one, or leave the rate out of the ledger.",
            )
        rates[months] = stated
    return rates
