"""Policy records as arrays, a column each."""

from dataclasses import dataclass, fields
from functools import cache
from typing import Any, Self

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.reading.tables.vocabulary import STATUS_CODES

STATUSES = tuple(STATUS_CODES)
ACTIVE = STATUSES.index("active")
CONVERSIONS = ("paid_up", "extended_term")
LAPSES = ("lapse", "surrender", *CONVERSIONS)


@dataclass(frozen=True, eq=False)
class Policies:
    """Dates are day numbers, and an active policy ends at NO_DATE. `usable` is false where a row has a fault.

    Coded columns hold an index in their vocabulary. A column that the file lacks is a view of one value, which
    stands for not given: 0 for amounts and `ppp`, and -1 for the rest. `ids` is there only if asked for.
    The company's own figures are NaN where a cell is empty.
    """

    ids: Any
    lines: Ints
    usable: Flags
    product: Ints
    issue_date: Ints
    termination_date: Ints
    status: Ints
    sex: Ints
    issue_age: Ints
    ppp: Ints
    term: Ints
    currency: Ints
    payment_mode: Ints
    paid_to_date: Ints
    annual_premium: Floats
    sum_assured: Floats
    converted_sum_assured: Floats
    additions: Floats
    policy_loan: Floats
    own_reserve: Floats
    own_policy_value: Floats
    own_cash_value: Floats

    def __len__(self) -> int:
        return len(self.lines)

    def has_status(self, *names: str) -> Flags:
        among: Flags = np.array([name in names for name in STATUSES]).take(self.status)
        return among

    @property
    def given(self) -> dict[str, Any]:
        """The columns that the file has."""
        columns = {name: values for name, values in vars(self).items() if name != "ids" and is_given(values)}
        return columns if self.ids is None else columns | {"ids": self.ids}

    @classmethod
    def of(cls, given: dict[str, Any]) -> Self:
        count = len(given["lines"])
        columns = (given[name] if name in given else not_given(name, count) for name in _NOT_GIVEN)
        return cls(given.get("ids"), *columns)

    def take(self, rows: Ints) -> Self:
        """Those rows, without their ids."""
        return self.of({name: values.take(rows) for name, values in self.given.items() if name != "ids"})


_NOT_GIVEN: dict[str, Any] = {field.name: 0.0 if field.type == Floats else -1 for field in fields(Policies)[1:]}
_NOT_GIVEN |= {"usable": True, "product": 0, "ppp": 0}


def not_given(name: str, count: int) -> Any:
    return _constant(name)[:count]


@cache
def _constant(name: str) -> Any:
    return np.broadcast_to(_NOT_GIVEN[name], 2**31)


def is_given(column: Any) -> bool:
    return bool(column.strides[0] or not len(column))
