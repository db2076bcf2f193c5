"""Finding each policy's cell. A product is priced once for all its policies in a chunk."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints, find_sorted, groups_of_equals
from rate_cli.errors import did_you_mean, quoted
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.payment_periods import lacks_term, ppp_codes, term_codes
from rate_cli.portfolio.policies import Policies
from rate_cli.portfolio.policy_file import PolicyFile
from rate_cli.products.clauses import option_key
from rate_cli.products.keyed_values import ppp_of_code
from rate_cli.products.proportionality import is_proportional
from rate_cli.products.schedules import encode_keys
from rate_cli.products.spec import Spec
from rate_cli.reading.tables.vocabulary import CURRENCY_CODES
from rate_cli.units import SEXES
from rate_cli.valuation.cells import make_cells, offered_cells
from rate_cli.valuation.pricing import Priced, price

_UNITS_AT_ONCE = 2000
_ROWS_AT_ONCE = 400_000


@dataclass(frozen=True)
class Block:
    """Policies of one product. Each is `scale` times row `unit` of `priced`; `rows` are their places in the chunk."""

    priced: Priced
    policies: Policies
    rows: Ints
    unit: Ints
    scale: Floats

    @property
    def spec(self) -> Spec:
        return self.priced.cells.spec


class _Offer:
    """A product's cells, found by sex, issue age, PPP and term. A length to an age is also found by its years."""

    def __init__(self, spec: Spec) -> None:
        self.spec, self.cells, self.proportional = spec, offered_cells(spec), is_proportional(spec)
        labels = {option.key: (ppp_codes(spec, option), term_codes(spec, option)) for option in spec.options}
        by_years, by_label = {}, {}
        for row, (sex, age, option) in enumerate(self.cells):
            life, (ppps, terms) = (SEXES.index(sex), age), labels[option.key]
            by_label.update({(*life, ppp, term): row for ppp in ppps for term in terms})
            if option.length.to_age or (option.term_label and not option.term.years):
                in_years = [spec.term_at(sex, age, option.term)] if option.term_label else []
                by_years.update(
                    {(*life, p, t): row for p in (*ppps, option.length.years_at(age, 0)) for t in terms + in_years}
                )
        keys, rows = zip(*sorted((by_years | by_label).items()), strict=True)
        self._keys, self._rows = encode_keys(list(np.array(keys).T)), np.array(rows)

    def keys_of(self, policies: Policies, rows: Ints) -> list[Ints]:
        term = np.maximum(policies.term[rows], 0) * self.spec.has_several_terms
        return [policies.sex[rows], policies.issue_age[rows], policies.ppp[rows], term]

    def find(self, keys: list[Ints]) -> Ints:
        at, present = find_sorted(self._keys, encode_keys(keys))
        return np.where(present, self._rows[at], -1)

    def units(self, cell: Ints, sum_assured: Floats) -> tuple[Ints, Floats, Ints]:
        """The distinct cells and sums assured that must be priced, and each policy's index among them."""
        if self.proportional:
            held = np.bincount(cell, minlength=len(self.cells)) > 0
            return np.flatnonzero(held), np.full(held.sum(), self.spec.sum_assured), (np.cumsum(held) - 1)[cell]
        amounts, which = np.unique(np.where(sum_assured > 0, sum_assured, self.spec.sum_assured), return_inverse=True)
        pairs, unit = np.unique(cell * len(amounts) + which, return_inverse=True)
        return pairs // len(amounts), amounts[pairs % len(amounts)], unit


class Lookup:
    """A policy that cannot be looked up is a fault of the file. It never just drops out of a total."""

    def __init__(self, file: PolicyFile, specs: dict[str, Spec], *, skip_others: bool) -> None:
        self._file, self._specs, self._skip_others = file, specs, skip_others
        self._offers: dict[str, _Offer] = {}

    def blocks(self, policies: Policies, outcome: Ints) -> Iterator[Block]:
        """For the rows whose outcome is USED. One that cannot be looked up has its outcome changed."""
        wanted, products = np.flatnonzero(outcome == Outcome.USED), self._file.products
        for group in groups_of_equals(policies.product[wanted].astype(np.int16)):
            rows = wanted[group]
            name = products[policies.product[rows[0]]]
            if name in self._specs:
                if name not in self._offers:
                    self._offers[name] = _Offer(self._specs[name])
                yield from self._product_blocks(self._offers[name], policies, rows, outcome)
            elif self._skip_others:
                outcome[rows] = Outcome.NO_SPEC
            else:
                hint = did_you_mean(name, self._specs)
                fix = "Add its spec with --product, or count it as left out with --skip-other-products."
                self.reject(
                    f"no spec is named {quoted(name)}", f"{hint} {fix}" if hint else fix, policies, rows, outcome
                )

    def reject(self, cause: str, fix: str, policies: Policies, rows: Ints, outcome: Ints) -> None:
        self._file.faults.add(cause, fix, policies.lines[rows])
        outcome[rows] = Outcome.REJECTED

    def _product_blocks(self, offer: _Offer, policies: Policies, rows: Ints, outcome: Ints) -> Iterator[Block]:
        cell = offer.find(offer.keys_of(policies, rows))
        self._reject_unoffered(offer, policies, rows[cell < 0], outcome)
        sound = (cell >= 0) & self._in_own_currency(offer.spec, policies, rows, outcome)
        rows, cell = rows[sound], cell[sound]
        cells, amounts, unit = offer.units(cell, policies.sum_assured[rows])
        for members in groups_of_equals(unit // _UNITS_AT_ONCE):
            first = int(unit[members[0]]) // _UNITS_AT_ONCE * _UNITS_AT_ONCE
            span = slice(first, first + _UNITS_AT_ONCE)
            priced = price(make_cells(offer.spec, (offer.cells[each] for each in cells[span].tolist()), amounts[span]))
            for start in range(0, len(members), _ROWS_AT_ONCE):
                part = members[start : start + _ROWS_AT_ONCE]
                own = policies.take(rows[part])
                yield Block(priced, own, rows[part], unit[part] - first, own.sum_assured / amounts[unit[part]])

    def _in_own_currency(self, spec: Spec, policies: Policies, rows: Ints, outcome: Ints) -> Flags:
        stated, currencies = policies.currency[rows], list(CURRENCY_CODES)
        own: Flags = (stated < 0) | (stated == currencies.index(spec.currency))
        for code in np.unique(stated[~own]).tolist():
            cause = f"the policy is in {currencies[code]}, and {spec.name} is in {spec.currency}"
            fix = "Correct the record, or give that currency's version of the product its own spec and name."
            self.reject(cause, fix, policies, rows[stated == code], outcome)
        return own

    def _reject_unoffered(self, offer: _Offer, policies: Policies, rows: Ints, outcome: Ints) -> None:
        spec, keys = offer.spec, offer.keys_of(policies, rows)
        for group in groups_of_equals(encode_keys(keys)):
            sex, age, ppp, term = (int(key[group[0]]) for key in keys)
            key = option_key(ppp_of_code(ppp), ppp_of_code(term) if term else None)
            cause, fix = (
                f"{spec.name} is not offered to a {SEXES[sex]} aged {age} with PPP {key}",
                "Correct the record, or widen the spec.",
            )
            if spec.has_several_terms and not term:
                cause, fix = lacks_term(spec)
            self.reject(cause, fix, policies, rows[group], outcome)
