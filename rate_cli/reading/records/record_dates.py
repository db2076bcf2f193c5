"""The dates of a record file. What one cell leaves open is judged over the whole file."""

import re
from datetime import date, timedelta

import numpy as np

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.arrow import distinct_cells
from rate_cli.reading.formats.instants import date_part, local_date
from rate_cli.reading.options import DATE_ORDERS
from rate_cli.reading.records.batch_columns import NO_DATE, day_number
from rate_cli.reading.records.batches import RecordFile
from rate_cli.reading.tables import dates, numbers
from rate_cli.units import plain

_OPEN_END = re.compile(
    r"[0/:. -]+|9999?\D?12\D?31.*|(12\D31|31\D12)\D9999|1899-12-3[01]|1900\D0?1\D0?0|0001-01-01"
    r"|(2958465|2936549|2932896)(\.0*)?"  # 9999-12-31, as Excel, SAS and Unix count.
)
_ORIGINS = {
    "excel": date(1899, 12, 30),
    "excel1904": date(1904, 1, 1),
    "sas": date(1960, 1, 1),
    "unix": date(1970, 1, 1),
}
_DAY_COUNT = re.compile(r"'?(-?\d{1,5})(\.\d+)?")
# A smaller number may be a year or an ROC month, such as 11306.
_CLEARLY_DAYS = range(12_000, 80_000)
# Counted from 1960 or 1970, a number from here on is in 2040 or later. To Excel it is in 1980 or later.
_ONLY_EXCEL = (date(2040, 1, 1) - _ORIGINS["sas"]).days


class DateParser:
    """Cells as day numbers. The file is scanned for the order of day and month, or an origin, only if a cell needs it.

    The first of `names` is a column of days that have come, such as issue dates.
    """

    def __init__(self, file: RecordFile, names: list[str], spans: tuple[str, ...] = (dates.DAY,)) -> None:
        self._file, self._names, self._spans = file, names, spans
        self._order = file.options.date_order
        self._origin = file.options.date_origin

    def optional(self, cell: str, place: str) -> int:
        return NO_DATE if _OPEN_END.fullmatch(cell) or numbers.is_missing(cell) else self(cell, place)

    def __call__(self, cell: str, place: str) -> int:
        count = _day_count(cell)
        if count is not None and self._counts_days(count, cell):
            self._origin = self._origin or self._judge_origin(count)
            cell = (_ORIGINS[self._origin] + timedelta(count)).isoformat()
        try:
            return self._day(cell, place)
        except InputError as error:
            if not count or self._file.options.date_origin or error.place != place:
                raise
            fix = f"{error.fix} If it counts days, give {self._origin_option('sas')} (or unix, excel)."
            raise InputError(place, error.cause, fix) from None

    def _day(self, cell: str, place: str) -> int:
        readings = dates.readings_of(date_part(cell))
        if not readings:
            raise dates.not_a_date(place, cell)
        if self._order is None and not _reads_one_way(readings):
            self._order = self._judge_order()
        period = readings.get(self._order or DATE_ORDERS[0])
        if period is None:
            raise InputError(place, f"{quoted(cell)} is not in the order {self._order}", "Write every date one way.")
        if period.span not in self._spans:
            raise InputError(place, f"{quoted(cell)} is a whole {period.span}", f"Give the {self._spans[-1]}.")
        if (day := local_date(period.start, cell, self._file.grid.name, self._file.options)) is None:
            raise dates.not_a_date(place, cell)
        return day_number(day)

    def _counts_days(self, count: int, cell: str) -> bool:
        if count in _CLEARLY_DAYS:
            return True
        is_a_month = any(period.span in self._spans for period in dates.readings_of(cell).values())
        return bool(self._file.options.date_origin) and count != 0 and count < _CLEARLY_DAYS.start and not is_a_month

    def _origin_option(self, origin: str) -> str:
        return self._file.options.how_to_set("date-origin", origin)

    def _judge_origin(self, example: int) -> str:
        """Excel's, if a tenth of the numbers can be nothing else. One mistyped number settles nothing."""
        from_1904 = self._file.grid.from_1904  # Its plain numbers may still have been pasted from another workbook.
        for name in self._names:
            counted = only_excel = 0
            for batch in self._file.batches([name]):
                cells, rows = distinct_cells(batch.columns[name])
                counts = np.array([_day_count(cell) or 0 for cell in cells], dtype=np.int64)[rows]
                counts = counts[(counts >= _CLEARLY_DAYS.start) & (counts < _CLEARLY_DAYS.stop)]
                counted += len(counts)
                only_excel += int((counts >= _ONLY_EXCEL).sum())
                if only_excel and only_excel * 10 >= counted and not from_1904:
                    return "excel"
            if counted:
                break
        meanings = (
            f"{self._origin_option(origin)} for {_ORIGINS[origin] + timedelta(example)}"
            for origin in (*["excel1904"] * from_1904, "sas", "unix", "excel")
        )
        raise InputError(
            f"{self._file.path}, column {self._file.title(name)}",
            f"dates are day numbers, such as {example}, and the file does not say from which day they count",
            f"Give {', or '.join(meanings)}.",
        )

    def _judge_order(self) -> str:
        first_lines: dict[str, int] = {}
        orders = set(DATE_ORDERS)
        for batch in self._file.batches(self._names):
            for name in self._names:
                written, rows = distinct_cells(batch.columns[name])
                cells = list(map(date_part, written))
                indices, firsts = np.unique(rows, return_index=True)
                for line, index in sorted(zip(batch.lines[firsts].tolist(), indices.tolist(), strict=True)):
                    if cells[index] not in first_lines and (readings := dates.readings_of(cells[index])):
                        first_lines[cells[index]] = line
                        orders &= readings.keys()
            if len(orders) <= 1:
                break
        return dates.judge_date_order(
            first_lines, lambda cell: self._file.grid.place(first_lines[cell]), self._file.options
        )


def _reads_one_way(readings: dict[str, dates.Period]) -> bool:
    return len(readings) == len(DATE_ORDERS) and readings["ymd"] == readings["dmy"] == readings["mdy"]


def _day_count(cell: str) -> int | None:
    return int(found[1]) if (found := _DAY_COUNT.fullmatch(plain(cell))) else None
