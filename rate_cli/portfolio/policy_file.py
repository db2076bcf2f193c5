"""A policy file as checked batches."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Ints, find_sorted, groups_of_equals
from rate_cli.errors import InputError, quoted
from rate_cli.notices import Notice
from rate_cli.portfolio.calendar import year_of
from rate_cli.portfolio.fully_paid import FullyPaid
from rate_cli.portfolio.paying_years import PayingYears
from rate_cli.portfolio.policies import ACTIVE, Policies, not_given
from rate_cli.portfolio.unnamed_products import ProductSearch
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
from rate_cli.reading.tables.stated_units import Scale
from rate_cli.reading.tables.vocabulary import (
    CURRENCY_CODES,
    MODE_CODES,
    SEX_CODES,
    STATUS_CODES,
    code_parser,
    parse_count,
)
from rate_cli.run_files import note_taken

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
_EMPTY = NO_DATE  # An empty cell of a coded column, until the row is known to have no fault.

Parser = Callable[[str, str], int]


class PolicyColumns(NamedTuple):
    """What a job reads, beyond what every job does. A `lenient` column is optional, and may have empty cells.

    A cell that cannot be read makes a faulty row, in any column.
    """

    required: Sequence[str] = ()
    optional: Sequence[str] = ()
    lenient: Sequence[str] = ()


def _or_empty(parse: Parser) -> Parser:
    return lambda cell, place: _EMPTY if is_missing(cell) else parse(cell, place)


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
        # One set of options serves every job on a file, though each job reads only some of its columns.
        options.heeded.update(
            _ALWAYS, VALUATION_COLUMNS, EXTRA_COLUMNS, OWN_COLUMNS, _PAYMENT_COLUMNS, _AMOUNTS, _IN_YEARS
        )
        products = list(specs)
        lenient = [*columns.lenient, *(["term"] if any(spec.has_several_terms for spec in specs.values()) else [])]
        # The premium shows whether the sum assured, and its unit, are right.
        checks = [*_PAYMENT_COLUMNS, *(["annual_premium"] if "sum_assured" in columns.required else [])]
        lenient += [name for name in checks if name not in (*columns.required, *columns.optional)]
        always = _ALWAYS if len(products) < 2 else (*_ALWAYS, "product")
        wanted = [name for name in ("product", *columns.optional, *lenient) if name not in always]
        self.records = records = RecordFile(
            path, [*always, *columns.required], wanted, "issue_date", options, twins=list(_TWINS)
        )
        self.as_of = day_number(as_of)
        self.rejecting = rejecting
        self._with_ids = with_ids
        self._specs = specs
        self.further = further = records.further
        further.refuse_misspelt([name for name in wanted if name not in records])
        self.paying_years = PayingYears(specs)
        self._fully_paid = FullyPaid(self.paying_years, further, self.as_of)
        self.faults = Faults(records.grid, keep=rejecting)
        self._names = list(records.header.positions)
        self._notices: list[Notice] = []
        self._products = Names("product", MAX_PRODUCTS, records)
        self._search = None
        if "product" not in records:
            self._products.numbers[products[0] if products else ""] = 0
            if "product" not in options.lacks:
                self._notices.append(Notice("no_product_column", path=path))
                self._search = ProductSearch(further, products[0]) if products else None
        self._issue_days: set[int] = set()
        self._coded: dict[str, Coded] = {}
        self._amounts: dict[str, Amounts] = {}
        parsers, money = self._parsers(), [name for name in self._names if name in (*_AMOUNTS, *OWN_COLUMNS)]
        for name in (name for name in self._names if name != "policy_id"):
            if name in _IN_YEARS:
                records.judge(name, YEARS).period()
            if (meaning := name.removesuffix(" 2")) in parsers:
                parse = _or_empty(parsers[meaning]) if meaning in lenient else parsers[meaning]
                self._coded[name] = Coded(records, name, parse, self.faults)
            else:
                kind, empty = (Figures, 0.0) if name in OWN_COLUMNS else (Amounts, 0.0 if name in lenient else None)
                quantity = _YEARLY_AMOUNT if name == "annual_premium" else MONEY
                self._amounts[name] = kind(records, name, quantity, self.faults, empty, money)
        self._may_be_empty = [name for name in self._coded if name.removesuffix(" 2") in lenient]
        self._repeated = np.zeros(0, dtype=np.int64)

    def _parsers(self) -> dict[str, Parser]:
        days = DateParser(self.records, ["issue_date", "termination_date"])
        due_days = DateParser(self.records, ["issue_date", *(name for name in self._names if "paid_to" in name)])

        def issued(cell: str, place: str) -> int:
            self._issue_days.add(day := days(cell, place))
            return day

        def coded(column: str, known: Mapping[str, str]) -> Parser:
            parse, words = code_parser(column, known, self.records.options), list(known)
            return lambda cell, place: words.index(parse(cell, place))

        return {
            "product": self._products,
            "issue_date": issued,
            "termination_date": days.optional,
            "paid_to_date": due_days.optional,
            "status": coded("status", STATUS_CODES),
            "sex": coded("sex", SEX_CODES),
            "issue_age": lambda cell, place: parse_count(cell, place, YEARS),
            "ppp": parse_ppp_code,
            "term": parse_ppp_code,
            "currency": coded("currency", CURRENCY_CODES),
            "payment_mode": coded("payment_mode", MODE_CODES),
        }

    @property
    def products(self) -> list[str]:
        """By their codes. With no product column and no spec, the one product's name is empty."""
        return list(self._products.numbers)

    @property
    def has_other_products(self) -> bool:
        """Whether a product with no spec has been met."""
        return not self._products.numbers.keys() <= self._specs.keys()

    @property
    def issue_years(self) -> set[int]:
        return set(year_of(np.fromiter(self._issue_days, np.int64)).tolist())

    @property
    def warnings(self) -> list[Notice]:
        rejected = [Notice("rows_rejected", path=self.records.path, **each._asdict()) for each in self.faults.found]
        return [*self.records.notices, *self._notices, *rejected, *self._fully_paid.warnings]

    def unit_of(self, own_column: str) -> int:
        return self._amounts[own_column].multiplier

    def batches(self, progress: Progress = None) -> Iterator[Policies]:
        ids = None if self.rejecting else UniqueIds()
        if self.rejecting:
            # A repeated id must be known before its first row is used.
            first_pass = UniqueIds()
            for id_batch in self._id_batches():
                first_pass.add(id_batch)
            self._repeated = self._report_repeats(first_pass)
        names, rows = [*self._names, *(self._search.names if self._search else ())], 0
        for batch in self.records.batches(names, ("policy_id", *_AMOUNTS, *OWN_COLUMNS), progress):
            if len(batch.lines):
                rows += len(batch.lines)
                if self._search:
                    self._search.add(batch)
                yield self._policies(batch, ids)
        for amounts in self._amounts.values():
            amounts.confirm_unit()
        if self._search:
            self._search.refuse_other_products()
        if ids:
            self._report_repeats(ids)
        self._note_what_was_read(rows)

    def _note_what_was_read(self, rows: int) -> None:
        """Tell the run of any further columns, and of any amounts that are not in ones."""
        units = {name: Scale(multiplier=each.multiplier) for name, each in self._amounts.items() if each.multiplier > 1}
        if units or self.further.titles:
            columns = [f"{name}, {units[name].said(MONEY)}" if name in units else name for name in self._names]
            note_taken(str(self.records.path), rows, columns, self.further.listed)

    def raise_any(self) -> None:
        if not self.rejecting:
            self.faults.raise_any("Correct them, or go on without these rows with --rejects FILE.")

    def _policies(self, batch: Batch, ids: UniqueIds | None) -> Policies:
        coded = {name: read(batch) for name, read in self._coded.items()}
        usable = np.logical_and.reduce([values != FAULTY for values in coded.values()])
        columns = {"product": not_given("product", len(usable)), "lines": batch.lines, "usable": usable} | coded
        for name in self._may_be_empty:
            columns[name][columns[name] == _EMPTY] = FAULTY
        for name, read in self._amounts.items():
            figures = read(batch)
            usable &= ~np.isnan(figures)
            columns[name] = np.where(figures == Figures.EMPTY, np.nan, figures) if name in OWN_COLUMNS else figures
        for name in _TWINS:
            if f"{name} 2" in columns:
                columns[name] = self._agreed(name, columns[name], columns.pop(f"{name} 2"), batch.lines)
        id_batch = IdBatch(as_text(batch.columns["policy_id"]), columns["product"], batch.lines)
        if ids:
            ids.add(id_batch)
        usable &= self._sound(batch.lines) & ~self._contradictions(columns, id_batch)
        if "currency" in columns:
            usable &= ~self._in_other_currency(columns)
        columns["termination_date"][(columns["status"] == ACTIVE) & usable] = NO_DATE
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
        read_product = self._coded.get("product")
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
        if (paid_to := columns.get("paid_to_date")) is not None:
            early = (paid_to >= 0) & (paid_to < issued)
            checks.append((early, "paid_to_date is before issue_date", "Correct one of them."))
        for where, cause, fix in checks:
            self.faults.add(cause, fix, ids.lines[where])
        wrong: Flags = np.logical_or.reduce([where for where, _, _ in checks])
        return wrong

    def _in_other_currency(self, columns: dict[str, Any]) -> Flags:
        codes, products, stated = list(CURRENCY_CODES), self.products, columns["currency"]
        own = [codes.index(self._specs[name].currency) if name in self._specs else FAULTY for name in products]
        wanted = np.array([*own, FAULTY], dtype=np.int32).take(columns["product"])
        wrong: Flags = (stated != wanted) & (stated >= 0) & (wanted >= 0)
        rows = np.flatnonzero(wrong)
        for group in groups_of_equals(columns["product"][rows] * len(codes) + stated[rows]):
            first = rows[group[0]]
            product = products[columns["product"][first]]
            cause = f"the policy is in {codes[stated[first]]}, and {product} is in {codes[wanted[first]]}"
            fix = "Correct the record, or give that currency's version of the product its own spec and name."
            self.faults.add(cause, fix, columns["lines"][rows[group]])
        return wrong
