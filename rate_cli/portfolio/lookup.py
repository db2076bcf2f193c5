"""Per-policy figures from per-cell arrays: each product is priced once, and its policies look their cells up."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Generic, TypeVar

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints, find_sorted, groups_of_equals
from rate_cli.errors import InputError, did_you_mean, quoted
from rate_cli.portfolio.policies import YEAR_RADIX, Policies, PolicyFile
from rate_cli.products.keyed_values import ppp_code, ppp_of_code
from rate_cli.products.proportionality import is_proportional
from rate_cli.products.schedules import encode_keys
from rate_cli.products.spec import Spec
from rate_cli.reading.vocabulary import FOR_LIFE
from rate_cli.units import SEXES
from rate_cli.valuation.cells import Cells, make_cells, select_cells
from rate_cli.valuation.pricing import Priced, price

Basis = TypeVar("Basis", bound=Hashable)
_CELLS_AT_ONCE = 2000
_YEARS_KEPT = 3


@dataclass(frozen=True)
class Found(Generic[Basis]):
    """One product and issue year in a batch. `figures` is (figure, policy), and zero past a policy's term."""

    spec: Spec
    issue_year: int
    basis: Basis
    rows: Ints
    cell: Ints
    cells: Cells
    in_term: Flags
    figures: Floats


class _Book:
    """A product's cells, found by sex, issue age and PPP. A PPP to an age is also found by its years."""

    def __init__(self, spec: Spec) -> None:
        self.cells = cells = select_cells(spec)
        self.proportional = is_proportional(spec)
        by_years = {(SEXES.index(c.sex), c.age, int(cells.ppp[row, 0])): row for row, c in enumerate(cells.each)}
        by_label = {(SEXES.index(c.sex), c.age, ppp_code(c.option.label)): row for row, c in enumerate(cells.each)}
        for_life = {
            (sex, age, ppp_code(FOR_LIFE)): row
            for (sex, age, _), row in by_label.items()
            if spec.pays_for_life(cells.each[row].option)
        }
        keys, rows = zip(*sorted((by_years | by_label | for_life).items()), strict=True)
        self._keys, self._rows = encode_keys(list(np.array(keys).T)), np.array(rows)

    def find(self, keys: list[Ints]) -> Ints:
        at, present = find_sorted(self._keys, encode_keys(keys))
        return np.where(present, self._rows[at], -1)


class Lookup(Generic[Basis]):
    """`basis_of(spec, issue_year)` says what the figures depend on; `compute` gives them as (figure, cell, year).

    A policy that cannot be looked up is a fault of the file. It never just drops out of a total.
    """

    def __init__(
        self,
        file: PolicyFile,
        specs: dict[str, Spec],
        as_of: date,
        basis_of: Callable[[Spec, int], Basis],
        compute: Callable[[Priced, Basis], Floats],
    ) -> None:
        self._file, self._specs, self._as_of, self._basis_of, self._compute = (file, specs, as_of, basis_of, compute)
        self._books: dict[str, _Book] = {}
        self._bases: dict[tuple[str, int], Basis] = {}
        self._kept: dict[tuple[str, int], Floats] = {}
        self._priced = lru_cache(8)(lambda name: price(self._books[name].cells))
        self._whole = lru_cache(16)(lambda name, basis: compute(self._priced(name), basis))

    def has_spec(self, policies: Policies) -> Flags:
        known: Flags = np.array([name in self._specs for name in self._file.products] or [False])[
            policies.codes["product"]
        ]
        return known

    def groups(self, policies: Policies, wanted: Flags, policy_year: Ints) -> Iterator[Found[Basis]]:
        rows = np.flatnonzero(wanted)
        keys = policies.product_years(rows)
        products = self._file.products
        for group in groups_of_equals(keys):
            product, issue_year = divmod(int(keys[group[0]]), YEAR_RADIX)
            name, members = products[product], rows[group]
            try:
                spec = self._spec(name)
                if (name, issue_year) not in self._bases:
                    self._bases[name, issue_year] = self._basis_of(spec, issue_year)
            except InputError as error:
                if error.place:
                    raise
                self._file.faults.add(error.cause, error.fix, policies.lines[members])
                continue
            yield self._look_up(spec, issue_year, policies, members, policy_year)

    def _spec(self, name: str) -> Spec:
        if name not in self._specs:
            hint = did_you_mean(name, self._specs)
            fix = "Add its spec with --product, or count it as left out with --skip-other-products."
            raise InputError("", f"no spec is named {quoted(name)}", f"{hint} {fix}" if hint else fix)
        return self._specs[name]

    def _look_up(self, spec: Spec, issue_year: int, policies: Policies, rows: Ints, policy_year: Ints) -> Found[Basis]:
        if spec.name not in self._books:
            self._books[spec.name] = _Book(spec)
        book, basis = self._books[spec.name], self._bases[spec.name, issue_year]
        keys = [policies.codes[name][rows] for name in ("sex", "issue_age", "ppp")]
        cell = book.find(keys)
        if (cell < 0).any():
            self._report_unoffered(spec, [key[cell < 0] for key in keys], policies.lines[rows[cell < 0]])
            rows, cell = rows[cell >= 0], cell[cell >= 0]
        t, amounts = policy_year[rows], policies.amounts["sum_assured"][rows]
        in_term = t <= book.cells.term[cell, 0]
        if book.proportional or not len(rows):
            first = max(self._as_of.year - issue_year - 1, 1)
            if (spec.name, issue_year) not in self._kept:
                whole = self._whole(spec.name, basis)
                years = np.minimum(np.arange(first - 1, first - 1 + _YEARS_KEPT), whole.shape[-1] - 1)
                self._kept[spec.name, issue_year] = whole[..., years].reshape(len(whole), -1) / spec.sum_assured
            figures = self._kept[spec.name, issue_year].take(cell * _YEARS_KEPT + t - first, axis=1) * (
                amounts * in_term
            )
        else:
            figures = self._priced_one_by_one(book.cells, basis, cell, t, amounts) * in_term
        return Found(spec, issue_year, basis, rows, cell, book.cells, in_term, figures)

    def _priced_one_by_one(self, cells: Cells, basis: Basis, cell: Ints, t: Ints, amounts: Floats) -> Floats:
        distinct, which = np.unique(np.column_stack([cell, amounts]), axis=0, return_inverse=True)
        which = which.reshape(-1)
        figures = None
        for start in range(0, len(distinct), _CELLS_AT_ONCE):
            chunk = distinct[start : start + _CELLS_AT_ONCE]
            own = make_cells(cells.spec, (cells.each[int(row)] for row in chunk[:, 0]), chunk[:, 1])
            whole = self._compute(price(own), basis)
            figures = np.zeros((len(whole), len(cell))) if figures is None else figures
            inside = (which >= start) & (which < start + len(chunk))
            figures[:, inside] = whole[:, which[inside] - start, np.minimum(t[inside], whole.shape[-1]) - 1]
        return np.asarray(figures)

    def _report_unoffered(self, spec: Spec, keys: list[Ints], lines: Ints) -> None:
        distinct, which = np.unique(np.column_stack(keys), axis=0, return_inverse=True)
        for index, (sex, age, ppp) in enumerate(distinct.tolist()):
            cause = f"{spec.name} is not offered to a {SEXES[sex]} aged {age} with PPP {ppp_of_code(ppp)}"
            self._file.faults.add(cause, "Correct the record, or widen the spec.", lines[which.reshape(-1) == index])
