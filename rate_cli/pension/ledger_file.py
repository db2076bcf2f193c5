"""Reading a ledger of contributions, or a file of rates by month."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.pension.ledger import NOT_GIVEN, RATES, Codes, Ledger
from rate_cli.portfolio.calendar import month_number
from rate_cli.reading.options import Progress, ReadOptions
from rate_cli.reading.records.batch_columns import Amounts, Coded, Names
from rate_cli.reading.records.batches import RecordFile
from rate_cli.reading.records.faults import Faults
from rate_cli.reading.records.record_dates import DateParser
from rate_cli.reading.tables import dates, numbers
from rate_cli.reading.tables.quantities import (
    INTEREST,
    Quantity,
)
from rate_cli.reading.tables.vocabulary import parse_count

MAX_MEMBERS = 5_000_000
_TO_DATE = {r"累[計積]|cumulative|\bytd\b|to date": "a running total"}
_CONTRIBUTION = Quantity("amount", period="month", unlike=_TO_DATE, like="提繳|保費|contribution")
_DAYS = Quantity("time", period="day", high=31)


class _RateCells:
    """Numbers each distinct rate as it is read, since the column's unit can be judged only at the end."""

    def __init__(self, file: RecordFile, name: str) -> None:
        self._file, self._name, self._place = file, name, f"{file.path}, column {file.title(name)}"
        self._mark = numbers.judge_decimal_mark(file.sample(name), file.grid.delimiter, self._place, file.options)
        self._cells: list[numbers.Number | None] = []

    def __call__(self, cell: str, place: str) -> int:
        try:
            self._cells.append(numbers.parse_cell(cell, self._mark))
        except ValueError:
            raise numbers.not_a_number(place, cell) from None
        return len(self._cells) - 1

    def values(self) -> Floats:
        divisor = self._file.judge(self._name, INTEREST).scale(self._cells, self._file.grid.hides_percent).divisor
        rates = np.array([np.nan if cell is None else float(cell.scaled(divisor)) for cell in self._cells])
        if (np.abs(rates) > 0.5).any():
            raise InputError(self._place, f"a rate would be {np.nanmax(np.abs(rates)):.0%}", "Correct it, or its unit.")
        return rates


def read_ledger(path: Path, options: ReadOptions, progress: Progress, *, rates_only: bool = False) -> Ledger:
    required = ("month",) if rates_only else ("member", "month", "contribution")
    file = RecordFile(path, required, (*RATES, "days"), "month", options)
    file.further.refuse_misspelt([name for name in (*RATES, "days") if name not in file])
    if "days" in file:
        file.judge("days", _DAYS).period()
    faults = Faults(file.grid)
    members = Names("member", MAX_MEMBERS, file)
    rate_cells = {name: _RateCells(file, name) for name in RATES if name in file}
    parsers: dict[str, Callable[[str, str], int]] = {
        "member": members,
        "month": DateParser(file, ["month"], (dates.DAY, dates.MONTH)),
        "days": lambda cell, place: NOT_GIVEN if numbers.is_missing(cell) else parse_count(cell, place, _DAYS),
        **rate_cells,
    }
    readers = {name: Coded(file, name, parse, faults) for name, parse in parsers.items() if name in file}
    contributions = None if rates_only else Amounts(file, "contribution", _CONTRIBUTION, faults, empty=0.0)
    parts: dict[str, list[Codes]] = {name: [] for name in (*readers, "lines")}
    amounts = []
    for batch in file.batches(list(file.header.positions), ("contribution",), progress):
        for name, read in readers.items():
            parts[name].append((month_number(read(batch)) if name == "month" else read(batch)).astype(np.int32))
        parts["lines"].append(batch.lines.astype(np.int32))
        amounts.append(contributions(batch) if contributions else np.zeros(len(batch.lines)))
    faults.raise_any()
    codes = {name: np.concatenate(parts.pop(name)) for name in list(parts)}
    rows = len(codes["lines"])
    return Ledger(
        file=file,
        members=list(members.numbers),
        member=codes.get("member", np.zeros(rows, dtype=np.int32)),
        month=codes["month"],
        lines=codes["lines"],
        days=codes.get("days", np.broadcast_to(np.int32(NOT_GIVEN), rows)),
        contribution=np.concatenate(amounts),
        rates={
            name: rate_cells[name].values()[codes[name]] if name in codes else np.broadcast_to(np.nan, rows)
            for name in RATES
        },
    )
