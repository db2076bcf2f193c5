"""A policy file as checked batches."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Ints, find_sorted
from rate_cli.errors import InputError, quoted
from rate_cli.notices import Notice
from rate_cli.portfolio.fully_paid import FullyPaid
from rate_cli.portfolio.policies import ACTIVE, Policies, not_given
from rate_cli.products.keys import parse_ppp_code
from rate_cli.products.spec import Spec
from rate_cli.reading.options import Progress, ReadOptions
from rate_cli.reading.records.batch_columns import FAULTY, NO_DATE, Amounts, Coded, Figures, Names, day_number
from rate_cli.reading.records.batches import Batch, RecordFile
from rate_cli.reading.records.faults import Faults
from rate_cli.reading.records.identifiers import IdBatch, UniqueIds, as_text
from rate_cli.reading.records.record_dates import DateParser
from rate_cli.reading.tables.layout import two_candidates
from rate_cli.reading.tables.numbers import is_missing
from rate_cli.reading.tables.quantities import (
    MONEY,
    YEARS,
    Quantity,
)
from rate_cli.reading.tables.vocabulary import (
    CURRENCY_CODES,
    MODE_CODES,
    SEX_CODES,
    STATUS_CODES,
    code_parser,
    parse_count,
)

MAX_PRODUCTS = 20_000
VALUATION_COLUMNS = ("sex", "issue_age", "ppp", "sum_assured")
EXTRA_COLUMNS = ("currency", "converted_sum_assured", "additions", "policy_loan")
OWN_COLUMNS = ("own_reserve", "own_policy_value", "own_cash_value")
# Every job reads these, to tell a fully paid policy from a reduced one.
_PAYMENT_COLUMNS = ("ppp", "payment_mode", "paid_to_date")
# Exports often have two columns that could be each of these, with how far apart they may be and still agree.
_TWINS = {"currency": 0, "payment_mode": 0, "paid_to_date": 1}
_IN_YEARS, _YEARLY_AMOUNT = ("issue_age", "ppp", "term"), Quantity("amount", period="year")
_ALWAYS = ("policy_id", "issue_date", "status", "termination_date")
_AMOUNTS = ("annual_premium", "sum_assured", "converted_sum_assured", "additions", "policy_loan")

Parser = Callable[[str, str], int]


class PolicyColumns(NamedTuple):
    """What a job reads, beyond what every job does. A cell of a `lenient` column that cannot be read only warns."""

    required: Sequence[str] = ()
    optional: Sequence[str] = ()
    lenient: Sequence[str] = ()


class PolicyFile:
    """A job goes through `batches` once, and calls `raise_any` before it makes a result from them.

    With `rejecting` that raises nothing: faulty rows are marked as not usable, and `faults` keeps them all.
    """

    def __init__(
        self,
        path: Path,
        as_of: date,
        options: ReadOptions,
        specs: Mapping[str, Spec],
        columns: PolicyColumns,
        *,
        rejecting: bool = False,
        with_ids: bool = False,
    ) -> None:
        products = list(specs)
        lenient = [*columns.lenient, *(["term"] if any(spec.has_several_terms for spec in specs.values()) else [])]
        lenient += [name for name in _PAYMENT_COLUMNS if name not in (*columns.required, *columns.optional)]
        always = _ALWAYS if len(products) < 2 else (*_ALWAYS, "product")
        wanted = [name for name in ("product", *columns.optional, *lenient) if name not in always]
        self.records = records = RecordFile(
            path, [*always, *columns.required], wanted, "issue_date", options, twins=list(_TWINS)
        )
        self.as_of = day_number(as_of)
        self.rejecting = rejecting
        self._with_ids = with_ids
        self._fully_paid = FullyPaid(specs, self.as_of)
        self.faults = Faults(records.grid, keep=rejecting)
        self._doubts = Faults(records.grid)
        self._names = list(records.header.positions)
        self._notices: list[Notice] = []
        self._products = Names("product", MAX_PRODUCTS, records)
        if "product" not in records:
            self._products.numbers[products[0] if products else ""] = 0
            wording = "{path} has no product column, so all its rows are taken as one product."
            self._notices.append(Notice("no_product_column", wording, path=path))
        self._strict: dict[str, Callable[[Batch], Any]] = {}
        self._lenient: dict[str, Callable[[Batch], Any]] = {}
        self._own: dict[str, Figures] = {}
        parsers = self._parsers()
        for name in (name for name in self._names if name != "policy_id"):
            meaning = name.removesuffix(" 2")
            readers, faults = (self._lenient, self._doubts) if meaning in lenient else (self._strict, self.faults)
            try:
                if name in _IN_YEARS:
                    records.judge(name, YEARS).period()
                if meaning in parsers:
                    readers[name] = Coded(records, name, parsers[meaning], faults)
                elif name in OWN_COLUMNS:
                    self._own[name] = Figures(records, name, MONEY, faults, empty=0.0)
                else:
                    quantity = _YEARLY_AMOUNT if name == "annual_premium" else MONEY
                    readers[name] = Amounts(records, name, quantity, faults, empty=0.0 if name in lenient else None)
            except InputError as error:
                if name not in lenient:
                    raise
                self._notices.append(Notice("column_passed_over", "A column is passed over. {error}", error=str(error)))
        self._repeated = np.zeros(0, dtype=np.int64)

    def _parsers(self) -> dict[str, Parser]:
        days = DateParser(self.records, ["issue_date", "termination_date"])
        due_days = DateParser(self.records, ["issue_date", *(name for name in self._names if "paid_to" in name)])

        def paid_to(cell: str, place: str) -> int:
            return FAULTY if (day := due_days.optional(cell, place)) == NO_DATE else day

        def coded(column: str, known: Mapping[str, str], *, may_be_empty: bool = False) -> Parser:
            parse, words = code_parser(column, known, self.records.options), list(known)
            return lambda cell, place: FAULTY if may_be_empty and is_missing(cell) else words.index(parse(cell, place))

        return {
            "product": self._products,
            "issue_date": days,
            "termination_date": days.optional,
            "paid_to_date": paid_to,
            "status": coded("status", STATUS_CODES),
            "sex": coded("sex", SEX_CODES),
            "issue_age": lambda cell, place: parse_count(cell, place, YEARS),
            "ppp": parse_ppp_code,
            "term": lambda cell, place: FAULTY if is_missing(cell) else parse_ppp_code(cell, place),
            "currency": coded("currency", CURRENCY_CODES, may_be_empty=True),
            "payment_mode": coded("payment_mode", MODE_CODES, may_be_empty=True),
        }

    @property
    def products(self) -> list[str]:
        """By their codes. With no product column and no spec, the one product's name is empty."""
        return list(self._products.numbers)

    @property
    def warnings(self) -> list[Notice]:
        path = self.records.path
        passed_over = [
            Notice("value_passed_over", "{path}: a value is passed over in {detail}", path=path, detail=detail)
            for detail in self._doubts.details
        ]
        rejected = [
            Notice("rows_rejected", "{path}: rejected {detail}", path=path, detail=detail)
            for detail in self.faults.details
        ]
        return [*self.records.notices, *self._notices, *passed_over, *rejected, *self._fully_paid.warnings]

    def unit_of(self, own_column: str) -> int:
        return self._own[own_column].multiplier

    def batches(self, progress: Progress = None) -> Iterator[Policies]:
        ids = None if self.rejecting else UniqueIds()
        if self.rejecting:
            # A repeated id must be known before its first row is used.
            first_pass = UniqueIds()
            for id_batch in self._id_batches():
                first_pass.add(id_batch)
            self._repeated = self._report_repeats(first_pass)
        for batch in self.records.batches(self._names, ("policy_id", *_AMOUNTS, *OWN_COLUMNS), progress):
            if len(batch.lines):
                yield self._policies(batch, ids)
        if ids:
            self._report_repeats(ids)

    def raise_any(self) -> None:
        if not self.rejecting:
            self.faults.raise_any("Correct them, or go on without these rows with --rejects FILE.")

    def _policies(self, batch: Batch, ids: UniqueIds | None) -> Policies:
        strict = {name: read(batch) for name, read in self._strict.items()}
        usable = np.logical_and.reduce([values >= 0 for values in strict.values()])
        columns = {"product": not_given("product", len(usable)), "lines": batch.lines, "usable": usable}
        columns |= strict | {name: np.nan_to_num(read(batch)) for name, read in self._lenient.items()}
        for name, read in self._own.items():
            figures = read(batch)
            usable &= ~np.isnan(figures)
            columns[name] = np.where(figures == Figures.EMPTY, np.nan, figures)
        for name in _TWINS:
            if f"{name} 2" in columns:
                columns[name] = self._agreed(name, columns[name], columns.pop(f"{name} 2"), batch.lines)
        if "paid_to_date" in self._lenient:
            early = (columns["paid_to_date"] >= 0) & (columns["paid_to_date"] < columns["issue_date"])
            self._doubts.add("paid_to_date is before issue_date", "Correct one of them.", batch.lines[early])
            columns["paid_to_date"][early] = FAULTY
        id_batch = IdBatch(as_text(batch.columns["policy_id"]), columns["product"], batch.lines)
        if ids:
            ids.add(id_batch)
        usable &= self._sound(batch.lines) & ~self._contradictions(columns, id_batch)
        columns["termination_date"][columns["status"] == ACTIVE] = NO_DATE
        policies = Policies.of(columns | {"ids": id_batch.text if self._with_ids else None})
        return self._fully_paid.as_active(policies, self.products)

    def _agreed(self, name: str, first: Ints, second: Ints, lines: Ints) -> Ints:
        if (differ := (np.abs(first - second) > _TWINS[name]) & (first >= 0) & (second >= 0)).any():
            records = self.records
            titles = [records.title(name), records.title(f"{name} 2")]
            error = two_candidates(records.grid.place(int(lines[differ][0])), name, titles, records.options)
            raise InputError(error.place, f"{error.cause}, and here they differ", error.fix)
        return np.maximum(first, second)

    def _sound(self, lines: Ints) -> Flags:
        return ~find_sorted(self._repeated, lines)[1] if len(self._repeated) else np.ones(len(lines), dtype=bool)

    def _id_batches(self) -> Iterator[IdBatch]:
        read_product = self._strict.get("product")
        for batch in self.records.batches(["policy_id", *(["product"] if read_product else [])], ["policy_id"]):
            if len(batch.lines):
                with self.faults.muted(True):
                    groups = read_product(batch) if read_product else not_given("product", len(batch.lines))
                yield IdBatch(as_text(batch.columns["policy_id"]), groups, batch.lines)

    def _report_repeats(self, ids: UniqueIds) -> Ints:
        example, lines = ids.repeats(self._id_batches)
        cause = f"{self.records.title('policy_id')} is repeated, such as {quoted(example)}"
        self.faults.add(cause, "Keep one row for each policy. A rider may share a number under its own product.", lines)
        return lines

    def _contradictions(self, columns: dict[str, Any], ids: IdBatch) -> Flags:
        status, issued, ended = columns["status"], columns["issue_date"], columns["termination_date"]
        has_ended = status > ACTIVE
        dated = ended != FAULTY
        checks = [
            (ids.empty, f"{self.records.title('policy_id')} is empty", "Give each policy its number."),
            (has_ended & (ended == NO_DATE), "the policy has ended but has no termination_date", "Give the date."),
            (has_ended & dated & (ended < issued), "termination_date is before issue_date", "Correct one of them."),
            (
                (status == ACTIVE) & dated & (ended <= self.as_of),
                "the policy is active but has a termination_date in the past",
                "Clear the date if it was reinstated, or correct the status.",
            ),
        ]
        for where, cause, fix in checks:
            self.faults.add(cause, fix, ids.lines[where])
        wrong: Flags = np.logical_or.reduce([where for where, _, _ in checks])
        return wrong
