"""Policy records as arrays, a column each."""

from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
import pyarrow as pa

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

    def __len__(self) -> int:
        return len(self.lines)

    def has_status(self, *names: str) -> Flags:
        among: Flags = np.array([name in names for name in STATUSES])[self.status]
        return among

    def take(self, rows: Ints) -> Self:
        """Those rows, without their ids."""
        columns = {name: values for name, values in vars(self).items() if name != "ids"}
        return type(self)(None, **{name: _taken(values, rows) for name, values in columns.items()})

    @classmethod
    def joined(cls, batches: list[Self]) -> Self:
        ids = None if batches[0].ids is None else pa.concat_arrays([batch.ids for batch in batches])
        return cls(ids, **{f.name: _joined([getattr(batch, f.name) for batch in batches]) for f in fields(cls)[1:]})


def not_given(value: float, count: int) -> Any:
    return np.broadcast_to(value, count)


def is_given(column: Any) -> bool:
    return bool(column.strides[0])


def _taken(column: Any, rows: Ints) -> Any:
    return column.take(rows) if is_given(column) else not_given(column[0], len(rows))


def _joined(columns: list[Any]) -> Any:
    return np.concatenate(columns) if is_given(columns[0]) else not_given(columns[0][0], sum(map(len, columns)))
