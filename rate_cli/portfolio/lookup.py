"""Finding each policy's cell. A product is priced once for all the policies of a lot."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints, find_sorted, groups_of_equals
from rate_cli.portfolio.book import Lot
from rate_cli.portfolio.calendar import year_of
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.payment_periods import lacks_term, ppp_codes, term_codes
from rate_cli.portfolio.policies import Policies
from rate_cli.portfolio.premiums_paid import PremiumsPaid, premiums_paid
from rate_cli.products.clauses import option_key
from rate_cli.products.keys import ppp_of_code
from rate_cli.products.schedules import encode_keys
from rate_cli.products.spec import Spec
from rate_cli.reading.records.batch_columns import numbered
from rate_cli.units import SEXES
from rate_cli.valuation.cells import Cells, make_cells, offered_cells
from rate_cli.valuation.pricing import Priced, price
from rate_cli.valuation.proportionality import proportional_cells

_UNITS_AT_ONCE = 400
_ROWS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class PolicyBlock:
    """Policies of one product. Each is `scale` times row `unit` of `priced`; `rows` are their places in the lot."""

    priced: Priced
    policies: Policies
    rows: Ints
    unit: Ints
    scale: Floats

    @property
    def spec(self) -> Spec:
        return self.priced.cells.spec

    def premiums_paid(self, day: int, stopped: Flags) -> PremiumsPaid:
        """On the day, or when it stopped."""
        return premiums_paid(self.policies, self.priced.cells.ppp[:, 0].take(self.unit), day, stopped)


class Offer:
    """A product's cells, found by sex, issue age, PPP and term. A length to an age is also found by its years."""

    def __init__(self, spec: Spec) -> None:
        self.spec, self.cells = spec, offered_cells(spec)
        sex, age = np.array([(SEXES.index(cell.sex), cell.age) for cell in self.cells]).T
        by_label: list[tuple[Ints, Ints]] = []
        by_years: list[tuple[Ints, Ints]] = []
        rows_of: dict[int, list[int]] = {id(option): [] for option in spec.options}
        for row, cell in enumerate(self.cells):
            rows_of[id(cell.option)].append(row)
        for option in spec.options:
            rows = np.array(rows_of[id(option)], dtype=np.int64)
            ppps: list[Any] = ppp_codes(spec, option)
            terms: list[Any] = term_codes(spec, option)
            by_label += [(encode_keys([sex[rows], age[rows], *key]), rows) for key in product(ppps, terms)]
            if option.length.to_age:
                ppps.append(option.length.to_age - age[rows])
            if option.term_label:
                own = (self.cells[row] for row in rows.tolist())
                terms.append([spec.term_at(cell.sex, cell.age, option.term) for cell in own])
            by_years += [(encode_keys([sex[rows], age[rows], *key]), rows) for key in product(ppps, terms)]
        keys, cells = map(np.concatenate, zip(*by_label, *by_years, strict=True))
        self._keys, first = np.unique(keys, return_index=True)
        self._rows = cells[first]

    def keys_of(self, policies: Policies) -> list[Ints]:
        term = np.maximum(policies.term, 0) * self.spec.has_several_terms
        return [policies.sex, policies.issue_age, policies.ppp, term]

    def find(self, keys: list[Ints]) -> Ints:
        distinct, which = numbered(encode_keys(keys))
        at, present = find_sorted(self._keys, distinct)
        return np.where(present, self._rows[at], -1)[which]

    def units(self, cell: Ints, sum_assured: Floats, issued: Ints) -> Iterator[tuple[Cells, Ints, Ints]]:
        """What must be priced, some at a time: the cells, the policies that they serve, and each one's row.

        A cell that scales serves every sum assured in one of the spec's bands. Any other is priced for each, an issue
        year at a time, so that none is valued at a rate that no policy of its own has.
        """
        unscaled = np.zeros(len(cell), dtype=bool)
        for amount, in_band in self._size_bands(sum_assured):
            own = cell[in_band]
            held = np.flatnonzero(np.bincount(own))
            cells = self._made(held, np.full(len(held), amount))
            scales = np.zeros(len(self.cells), dtype=bool)
            scales[held] = proportional_cells(cells)
            unscaled[in_band] = ~scales[own]
            if scales.any():
                members = in_band[scales[own]]
                scaling = cells if scales[held].all() else self._made(held[scales[held]], np.full(scales.sum(), amount))
                yield scaling, members, (np.cumsum(scales) - 1)[cell[members]]
        others = np.flatnonzero(unscaled)
        for members in (others[group] for group in groups_of_equals(year_of(issued[others]))):
            stated = sum_assured[members]
            amounts, which = np.unique(np.where(stated > 0, stated, self.spec.sum_assured), return_inverse=True)
            pairs, unit = np.unique(cell[members] * len(amounts) + which, return_inverse=True)
            for some in groups_of_equals(unit // _UNITS_AT_ONCE):
                first = int(unit[some].min())
                own = pairs[first : first + _UNITS_AT_ONCE]
                yield self._made(own // len(amounts), amounts[own % len(amounts)]), members[some], unit[some] - first

    def _size_bands(self, sum_assured: Floats) -> Iterator[tuple[float, Ints]]:
        """The policies of each band, with a sum assured that stands for it."""
        edges, own = self.spec.size_edges, self.spec.sum_assured
        if not edges:
            yield own, np.arange(len(sum_assured))
            return
        stated = np.where(sum_assured > 0, sum_assured, own)
        for members in groups_of_equals(np.searchsorted(edges, stated, side="right")):
            yield float(stated[members].min()), members

    def _made(self, rows: Ints, amounts: Floats) -> Cells:
        return make_cells(self.spec, (self.cells[row] for row in rows.tolist()), amounts)


class RowFault(NamedTuple):
    cause: str
    fix: str
    lines: Ints


class Lookup:
    """A policy whose `outcome` is USED, and that cannot be looked up, is a fault, and never just drops out."""

    def __init__(self, lot: Lot) -> None:
        self._offer, self._policies = Offer(lot.spec), lot.policies
        self.outcome: Ints = lot.columns["outcome"].copy()
        self.faults: list[RowFault] = []

    def priced_blocks(self) -> Iterator[tuple[Priced, Iterator[PolicyBlock]]]:
        """Each pricing, with the policies that it serves. A product whose cells all scale has one for each band."""
        offer, policies = self._offer, self._policies
        cell = offer.find(offer.keys_of(policies))
        self._reject_unoffered(np.flatnonzero(cell < 0))
        rows = np.flatnonzero(cell >= 0)
        if len(rows):
            for cells, members, units in offer.units(cell[rows], policies.sum_assured[rows], policies.issue_date[rows]):
                priced = price(cells)
                yield priced, self._blocks(priced, rows[members], units)

    def _blocks(self, priced: Priced, rows: Ints, units: Ints) -> Iterator[PolicyBlock]:
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            own_rows, unit = rows[start : start + _ROWS_AT_ONCE], units[start : start + _ROWS_AT_ONCE]
            own = self._policies.take(own_rows)
            yield PolicyBlock(priced, own, own_rows, unit, own.sum_assured / priced.cells.sum_assured[:, 0].take(unit))

    def reject(self, cause: str, fix: str, rows: Ints) -> None:
        rows = rows[self.outcome[rows] == Outcome.USED]
        self.faults.append(RowFault(cause, fix, self._policies.lines[rows]))
        self.outcome[rows] = Outcome.REJECTED

    def _reject_unoffered(self, rows: Ints) -> None:
        spec, keys = self._offer.spec, self._offer.keys_of(self._policies.take(rows))
        for group in groups_of_equals(encode_keys(keys)):
            sex, age, ppp, term = (int(key[group[0]]) for key in keys)
            key = option_key(ppp_of_code(ppp), ppp_of_code(term) if term else None)
            cause = f"{spec.name} is not offered to a {SEXES[sex]} aged {age} with PPP {key}"
            fix = "Correct the record, or widen the spec."
            if spec.has_several_terms and not term:
                cause, fix = lacks_term(spec)
            self.reject(cause, fix, rows[group])
