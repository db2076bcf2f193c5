"""Naming each policy's payment period and term as its spec does, so that one option is one cohort."""

from collections.abc import Callable

import numpy as np

from rate_cli.arrays import Flags, Ints, groups_of_equals
from rate_cli.portfolio.policies import Policies, is_given
from rate_cli.portfolio.policy_file import PolicyFile
from rate_cli.products.clauses import PppOption
from rate_cli.products.keys import KEY_RADIX, TO_AGE_CODE, ppp_code, ppp_of_code
from rate_cli.products.spec import Spec
from rate_cli.reading.tables.vocabulary import FOR_LIFE


def ppp_codes(spec: Spec, option: PppOption) -> list[int]:
    """The codes by which a file may name the option's period, its own first."""
    return [ppp_code(option.label), *([ppp_code(FOR_LIFE)] if spec.pays_for_life(option) else [])]


def term_codes(spec: Spec, option: PppOption) -> list[int]:
    """Likewise for its term, which is 0 where the product has only one."""
    return [ppp_code(option.term.label) if spec.has_several_terms else 0]


def lacks_term(spec: Spec) -> tuple[str, str]:
    return f"{spec.name} has several terms, and the policy's is not given", "Give it in a `term` column."


class Lengths:
    """Turns the codes in the column `ppp` or `term` into those of the spec's own options."""

    def __init__(self, file: PolicyFile, specs: dict[str, Spec], column: str) -> None:
        self._file, self._specs, self._column = file, specs, column
        self._codes: Callable[[Spec, PppOption], list[int]] = ppp_codes if column == "ppp" else term_codes
        # By product and the file's code. Row 0 is for products with no spec. -1 marks a length that is not offered.
        self._own = np.full((len(specs) + 1, KEY_RADIX), -1, dtype=np.int32)
        self._own[0] = np.arange(KEY_RADIX) * (column == "ppp")
        self._rows = {name: row for row, name in enumerate(specs, 1)}
        for name, spec in specs.items():
            for codes in (self._codes(spec, option) for option in spec.options):
                # A product with one term has the code 0, whatever the file says.
                self._own[self._rows[name], codes if codes[0] else slice(None)] = codes[0]
        self._needed = bool(specs) if column == "ppp" else any(spec.has_several_terms for spec in specs.values())

    def of(self, policies: Policies, wanted: Flags) -> Ints:
        """Codes, or -1 for a length that the spec does not offer, which is a fault of the wanted rows."""
        given: Ints = np.maximum(getattr(policies, self._column), 0)
        if not self._needed or (self._column == "ppp" and not is_given(policies.ppp)):
            return given
        products = self._file.products
        row = np.array([self._rows.get(name, 0) for name in products] or [0])[policies.product]
        codes: Ints = self._own[row, given].astype(np.int64)
        unknown = np.flatnonzero(wanted & (codes < 0))
        # A length to an age may be given as its count of years.
        counted = unknown[
            (policies.issue_age[unknown] >= 0) & (given[unknown] > 0) & (given[unknown] < TO_AGE_CODE // 2)
        ]
        codes[counted] = self._own[row[counted], TO_AGE_CODE + policies.issue_age[counted] + given[counted]]
        unknown = unknown[codes[unknown] < 0]
        for group in groups_of_equals(row[unknown] * KEY_RADIX + given[unknown]):
            first = unknown[group[0]]
            fault = self._fault(self._specs[products[policies.product[first]]], int(given[first]))
            self._file.faults.add(*fault, policies.lines[unknown[group]])
        return codes

    def _fault(self, spec: Spec, code: int) -> tuple[str, str]:
        if not code:
            return lacks_term(spec)
        offered = dict.fromkeys(ppp_of_code(self._codes(spec, option)[0]) for option in spec.options)
        what = "payment period" if self._column == "ppp" else "term"
        return f"{spec.name} has no {what} {ppp_of_code(code)}", f"Its options are {', '.join(offered)}."
