"""A ledger of contributions, and a file of rates by month, as arrays."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from rate_cli.arrays import Floats
from rate_cli.reading.records.batch_columns import EPOCH
from rate_cli.reading.records.batches import RecordFile

RATES = ("declared_rate", "guaranteed_rate")
NOT_GIVEN = 99
Codes = NDArray[np.int32]


def month_label(month: int) -> str:
    return f"{EPOCH.year + month // 12}-{month % 12 + 1:02d}"


def month_of(day: date) -> int:
    return (day.year - EPOCH.year) * 12 + day.month - 1


@dataclass(frozen=True)
class Ledger:
    """One entry per row, with months counted from January 1900. A rate that is not given is NaN."""

    file: RecordFile
    members: list[str]
    member: Codes
    month: Codes
    lines: Codes
    days: Codes
    contribution: Floats
    rates: dict[str, Floats]
