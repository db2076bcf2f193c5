"""A policy file as checked batches of arrays."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.portfolio.calendar import year_of
from rate_cli.products.keyed_values import MAX_AGE, parse_ppp_code
from rate_cli.reading.batch_columns import FAULTY, NO_DATE, Amounts, Coded, DateParser, Names, day_number
from rate_cli.reading.batches import RecordFile
from rate_cli.reading.faults import Faults
from rate_cli.reading.identifiers import UniqueIds, as_text
from rate_cli.reading.options import Progress, ReadOptions
from rate_cli.reading.vocabulary import SEX_CODES, STATUS_CODES, code_parser, parse_count

STATUSES = tuple(STATUS_CODES)
ACTIVE = STATUSES.index("active")
MAX_PRODUCTS = 20_000
YEAR_RADIX = 4096
VALUATION_COLUMNS = ("sex", "issue_age", "ppp", "sum_assured")
_ALWAYS = ("policy_id", "product", "issue_date", "status", "termination_date")
_AMOUNTS = ("annual_premium", "sum_assured")


def status_among(status: Ints, names: Sequence[str]) -> Flags:
    among: Flags = np.array([name in names for name in STATUSES])[status]
    return among


@dataclass(frozen=True)
class Policies:
    """Dates are day numbers, and an active policy ends at NO_DATE. `usable` is false where a row has a fault."""

    ids: Any
    lines: Ints
    usable: Flags
    codes: dict[str, Ints]
    amounts: dict[str, Floats]

    @property
    def issued(self) -> Ints:
        return self.codes["issue_date"]

    @property
    def ended(self) -> Ints:
        return self.codes["termination_date"]

    @property
    def status(self) -> Ints:
        return self.codes["status"]

    def product_years(self, rows: Ints | Flags | slice) -> Ints:
        """Product x YEAR_RADIX + issue year, as one key to group by."""
        return self.codes["product"][rows] * YEAR_RADIX + year_of(self.issued[rows])


class PolicyFile:
    """Iterating raises at the end if any row had a fault, so no result is ever made from part of a file."""

    def __init__(
        self, path: Path, required: Sequence[str], optional: Sequence[str], as_of: date, options: ReadOptions
    ) -> None:
        self.records = records = RecordFile(path, [*_ALWAYS, *required], optional, "issue_date", options)
        self.as_of = day_number(as_of)
        self.faults = Faults(records.grid)
        self.rows = 0
        self._products = Names("product", MAX_PRODUCTS, records)
        days = DateParser(records, ["issue_date", "termination_date"])
        status, sex = code_parser("status", STATUS_CODES, options), code_parser("sex", SEX_CODES, options)
        parsers: dict[str, Callable[[str, str], int]] = {
            "product": self._products,
            "issue_date": days,
            "termination_date": days.optional,
            "status": lambda cell, place: STATUSES.index(status(cell, place)),
            "sex": lambda cell, place: tuple(SEX_CODES).index(sex(cell, place)),
            "issue_age": lambda cell, place: parse_count(cell, place, 0, MAX_AGE),
            "ppp": parse_ppp_code,
        }
        self._coded = {
            name: Coded(records, name, parse, self.faults) for name, parse in parsers.items() if name in records
        }
        self._amounts = {name: Amounts(records, name, self.faults) for name in _AMOUNTS if name in records}

    @property
    def products(self) -> list[str]:
        return list(self._products.numbers)

    def batches(self, progress: Progress = None) -> Iterator[Policies]:
        ids = UniqueIds(self.records, "policy_id", self.faults)
        for batch in self.records.batches(list(self.records.header.positions), ("policy_id", *_AMOUNTS), progress):
            if not len(batch.lines):
                continue
            self.rows += len(batch.lines)
            text = as_text(batch.columns["policy_id"])
            ids.add(text, batch.lines)
            codes = {name: read(batch) for name, read in self._coded.items()}
            amounts = {name: read(batch) for name, read in self._amounts.items()}
            usable = np.logical_and.reduce([c != FAULTY for c in codes.values()] + [a == a for a in amounts.values()])
            usable &= ~self._contradictions(codes, batch.lines)
            codes["termination_date"][codes["status"] == ACTIVE] = NO_DATE
            yield Policies(text, batch.lines, usable, codes, amounts)
        ids.report_repeats()
        self.faults.raise_any()

    def _contradictions(self, codes: dict[str, Ints], lines: Ints) -> Flags:
        status, issued, ended = codes["status"], codes["issue_date"], codes["termination_date"]
        has_ended, dated = status > ACTIVE, ended != FAULTY
        checks = [
            (has_ended & (ended == NO_DATE), "the policy has ended but has no termination_date", "Give the date."),
            (has_ended & dated & (ended < issued), "termination_date is before issue_date", "Correct one of them."),
            (
                (status == ACTIVE) & dated & (ended <= self.as_of),
                "the policy is active but has a termination_date in the past",
                "Clear the date if it was reinstated, or correct the status.",
            ),
        ]
        for where, cause, fix in checks:
            self.faults.add(cause, fix, lines[where])
        wrong: Flags = np.logical_or.reduce([where for where, _, _ in checks])
        return wrong
