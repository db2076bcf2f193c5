"""Arrow columns as numpy arrays. Each distinct cell is parsed once, by the rules of the table reader."""

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from rate_cli.arrays import Flags, Floats, Ints, groups_of_equals
from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.arrow import distinct_cells, from_numpy, to_numpy, without_nulls
from rate_cli.reading.formats.cell_text import cell_text, is_total, is_without_value, unreadable
from rate_cli.reading.options import AMOUNT_UNITS
from rate_cli.reading.records.batches import Batch, RecordFile
from rate_cli.reading.records.faults import Faults
from rate_cli.reading.tables import numbers
from rate_cli.reading.tables.quantities import (
    Quantity,
)
from rate_cli.reading.tables.stated_units import Scale
from rate_cli.units import DIVISORS

FAULTY = -1
NO_DATE = 10**6
EPOCH = date(1900, 1, 1)
_CACHE_LIMIT = 500_000
_CODED_TEXT = pa.dictionary(pa.int32(), pa.string())
_NO_VALUE = ("", "null", "nan", "na")  # As databases, pandas and R write an empty cell.
_GROUPED = r"^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$|^[^,]*$"


def day_number(day: date) -> int:
    return day.toordinal() - EPOCH.toordinal()


def numbered(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in order of appearance, and each one's index among them. Hashing beats sorting here."""
    if not len(keys):
        return keys, keys
    encoded = pc.dictionary_encode(from_numpy(keys))
    return to_numpy(encoded.dictionary, np.int64), to_numpy(encoded.indices, np.int32)


class Coded:
    """A column of few distinct values. `parse(cell, place)` gives a whole number from 0, or raises."""

    def __init__(self, file: RecordFile, name: str, parse: Callable[[str, str], int], faults: Faults) -> None:
        self.file = file
        self.name = name
        self._parse = parse
        self._faults = faults
        self._known: dict[str, int] = {}
        self._as_written: dict[str, int] = {}

    def __call__(self, batch: Batch) -> Any:
        """As 32-bit integers, since millions of rows are held at once."""
        column = batch.columns[self.name]
        if len(self._known) + len(self._as_written) > _CACHE_LIMIT:
            self._known, self._as_written = {}, {}
        if column.type == _CODED_TEXT and not column.null_count:
            # Most of a batch's texts were in earlier batches, and need no cleaning again.
            written, rows = column.dictionary.to_pylist(), to_numpy(column.indices, np.int32)
            codes = list(map(self._as_written.get, written, repeat(FAULTY)))
            new = {index: cell_text(written[index]) for index, code in enumerate(codes) if code == FAULTY}
        else:
            cells, rows = distinct_cells(column)
            written = []
            codes = [FAULTY] * len(cells)
            new = dict(enumerate(cells))
        errors: dict[int, InputError] = {}
        for index, cell in new.items():
            if cell not in self._known:
                try:
                    self._known[cell] = self._parse(cell, "")
                except InputError as error:
                    if error.place:
                        raise  # It is about the whole file, not this cell.
                    errors[index] = error
            codes[index] = self._known.get(cell, FAULTY)
        if written:
            self._as_written.update((written[index], codes[index]) for index in new)
        values: Any = np.array(codes, dtype=np.int32).take(rows)
        if errors:
            faulty = np.flatnonzero(np.isin(rows, list(errors)))
            for group in (faulty[members] for members in groups_of_equals(rows[faulty])):
                found = errors[rows[group[0]]]
                self._faults.add(f"in {self.file.title(self.name)}, {found.cause}", found.fix, batch.lines[group])
        return values


class Names:
    """Numbers each distinct text in order of appearance."""

    def __init__(self, what: str, most: int, file: RecordFile) -> None:
        self.numbers: dict[str, int] = {}
        self._what, self._most, self._file = what, most, file

    def __call__(self, cell: str, place: str) -> int:
        if not cell:
            raise InputError(place, "the cell is empty", f"Give the {self._what} on every row.")
        if is_without_value(cell):
            raise unreadable(place, cell, f"a {self._what}", "Correct the formula.")
        if is_total([cell]):
            raise InputError(place, f"{quoted(cell)} looks like a total, not a {self._what}", "Remove the row.")
        if cell not in self.numbers and len(self.numbers) == self._most:
            raise InputError(
                str(self._file.path),
                f"it has over {self._most:,} {self._what}s",
                "Check the column, or split the file.",
            )
        return self.numbers.setdefault(str(cell), len(self.numbers))


class Amounts:
    """A column of money. A faulty cell gives NaN; an empty one gives `empty`, or is a fault without it.

    The columns `beside` it settle its decimal mark where its own cells do not.
    """

    def __init__(
        self,
        file: RecordFile,
        name: str,
        quantity: Quantity,
        faults: Faults,
        empty: float | None = None,
        beside: Iterable[str] = (),
    ) -> None:
        self._file = file
        self._name = name
        self._quantity = quantity
        self._faults = faults
        self._empty = empty
        self.multiplier = file.judge(name, quantity).scale().multiplier
        try:
            self._mark = self._decimal_mark([name])
        except InputError:
            self._mark = self._decimal_mark([name, *beside])

    def _decimal_mark(self, names: list[str]) -> str:
        file, cells = self._file, (cell for name in names for cell in self._file.sample(name))
        place = f"{file.path}, column {file.title(self._name)}"
        return numbers.judge_decimal_mark(cells, file.grid.delimiter, place, file.options)

    def confirm_unit(self) -> None:
        """Refuse a unit that came to light only when the whole file had been read, as at the end of a packed one."""
        judge = self._file.judge(self._name, self._quantity)
        if (stated := judge.scale().multiplier) != self.multiplier:
            units = sorted(AMOUNT_UNITS, key=lambda unit: AMOUNT_UNITS[unit] != stated)
            raise judge.unclear("a note states it only after the rows have been read", units)

    def __call__(self, batch: Batch) -> Floats:
        column = batch.columns[self._name]
        values = self._cast(column)
        if values is None:
            cells, rows = distinct_cells(column)
            values = np.array([self._parse(cell) for cell in cells], dtype=float)[rows]
        values = values if self.multiplier == 1 else np.round(values * self.multiplier, 6)
        return self._checked(values, batch)

    def _checked(self, values: Floats, batch: Batch) -> Floats:
        wrong = ~((values >= 0) & (values < 1e15))
        if wrong.any():
            what = "empty, negative, or not a number" if self._empty is None else "negative, or not a number"
            fix = f"Give an amount like 12000 or 12,000.50{'' if self._empty is None else ', or clear the cell'}."
            self._faults.add(f"{self._file.title(self._name)} is {what}", fix, batch.lines[wrong])
            return np.where(wrong, np.nan, values)
        return values

    def _cast(self, column: Any) -> Floats | None:
        is_text = pa.types.is_string(column.type) or pa.types.is_large_string(column.type)
        is_number = (
            pa.types.is_integer(column.type) or pa.types.is_floating(column.type) or pa.types.is_decimal(column.type)
        )
        if self._empty == 0 and (is_number or is_text):
            column = without_nulls(column, "0")
            column = pc.utf8_lpad(column, 1, "0") if is_text else column
        if column.null_count or not len(column) or not (is_number or (is_text and self._mark == "point")):
            return None
        if is_text and b"," in column.buffers()[2].to_pybytes():
            if not pc.all(pc.match_substring_regex(column, _GROUPED)).as_py():
                return None
            column = pc.replace_substring(column, ",", "")
        try:
            values: Floats = to_numpy(column.cast(pa.float64()), np.float64)
        except pa.ArrowInvalid:
            return None
        # SAS and pandas write an empty number as NaN.
        return None if is_number and self._empty is not None and np.isnan(values).any() else values

    def _parse(self, cell: str) -> float:
        try:
            number = numbers.parse_cell(cell, self._mark)
        except ValueError:
            return np.nan
        if number is None:
            # A dash is an accountant's zero; `n/a` is an amount that nobody knows.
            is_empty = cell.strip("-—–").casefold() in _NO_VALUE
            return self._empty if is_empty and self._empty is not None else np.nan
        return np.nan if number.sign else float(number.digits)


class Figures(Amounts):
    """A column of results, which may be negative. A faulty cell gives NaN, and an empty one EMPTY."""

    EMPTY = -np.inf

    def _cast(self, column: Any) -> Floats | None:
        if pa.types.is_string(column.type):
            column = pc.replace_substring_regex(without_nulls(column, ""), "^$", "-inf")
        elif pa.types.is_floating(column.type):
            column = without_nulls(column, "-inf")
        return super()._cast(column)

    def _parse(self, cell: str) -> float:
        return self.EMPTY if cell.casefold() in (*_NO_VALUE, "n/a") else super()._parse(cell)

    def _checked(self, values: Floats, batch: Batch) -> Floats:
        wrong = ~((np.abs(values) < 1e15) | (values == self.EMPTY))
        cause = f"{self._file.title(self._name)} is not a number"
        self._faults.add(cause, "Give an amount like 12000 or 12,000.50, or clear the cell.", batch.lines[wrong])
        return np.where(wrong, np.nan, values)


class WrittenRates(NamedTuple):
    """Before their unit is known. `digits` are NaN where empty, and `divisors` are 0 where there is no % or ‰."""

    digits: Floats
    divisors: NDArray[np.int16]

    @classmethod
    def joined(cls, parts: Iterable["WrittenRates"]) -> "WrittenRates":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def take(self, chosen: Flags) -> "WrittenRates":
        return WrittenRates(self.digits[chosen], self.divisors[chosen])

    def sample(self) -> list[numbers.Number]:
        """Evenly by size, for each way of writing them: enough to judge the unit by."""
        found = []
        for sign, divisor in DIVISORS.items():
            own = np.sort(self.digits[(self.divisors == divisor * bool(sign)) & np.isfinite(self.digits)])
            if len(own := own[own != 0]):
                picks = own[np.linspace(0, len(own) - 1, 21).astype(np.int64)]
                found += [numbers.Number(Decimal(str(each)), sign) for each in picks]
        return found

    def scaled(self, scale: Scale) -> Floats:
        rates: Floats = self.digits / np.where(self.divisors > 0, self.divisors, scale.divisor)
        return rates


class Rates:
    """A column of rates, which may be negative, empty or infinite."""

    def __init__(self, file: RecordFile, name: str, faults: Faults) -> None:
        self._name, self._title, self._faults = name, file.title(name), faults
        place = f"{file.path}, column {self._title}"
        self._mark = numbers.judge_decimal_mark(file.sample(name)[:200], file.grid.delimiter, place, file.options)

    def __call__(self, batch: Batch) -> WrittenRates:
        column = batch.columns[self._name]
        column = column.dictionary_decode() if pa.types.is_dictionary(column.type) else column
        if (cast := self._cast(column)) is not None:
            return cast
        cells, rows = distinct_cells(column)
        digits, divisors = np.array([self._parse(cell) for cell in cells]).reshape(-1, 2)[rows].T
        self._faults.add(f"{self._title} is not a number", "Give a rate like 2.5%.", batch.lines[divisors < 0])
        return WrittenRates(digits, divisors.astype(np.int16))

    def _cast(self, column: Any) -> WrittenRates | None:
        """Plain numbers and percentages, without a step in Python for each."""
        divisors = np.zeros(len(column), dtype=np.int16)
        if pa.types.is_string(column.type) and self._mark == "point":
            column = without_nulls(column, "")
            lengths = to_numpy(pc.binary_length(column), np.int32)
            column = pc.ascii_rtrim(column, "%")
            signs = lengths - to_numpy(pc.binary_length(column), np.int32)
            if signs.max(initial=0) > 1:
                return None
            divisors[signs == 1] = 100
            column = column if lengths.all() else pc.replace_substring_regex(column, "^$", "nan")
        elif not pa.types.is_floating(column.type):
            return None
        try:
            return WrittenRates(to_numpy(without_nulls(column.cast(pa.float64()), "nan"), np.float64), divisors)
        except pa.ArrowInvalid:
            return None

    def _parse(self, cell: str) -> tuple[float, int]:
        try:
            number = numbers.parse_cell(cell, self._mark)
        except ValueError:
            return (np.inf, 0) if cell.lstrip("+-").casefold() in ("inf", "infinity") else (np.nan, -1)
        return (np.nan, 0) if number is None else (float(number.digits), DIVISORS[number.sign] * bool(number.sign))
