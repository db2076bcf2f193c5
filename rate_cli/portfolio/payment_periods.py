"""Naming each policy's payment period as its spec does, so that one option is one cohort."""

import numpy as np

from rate_cli.arrays import Flags, Ints, groups_of_equals
from rate_cli.portfolio.policies import Policies, is_given
from rate_cli.portfolio.policy_file import PolicyFile
from rate_cli.products.keyed_values import KEY_RADIX, ppp_code, ppp_of_code
from rate_cli.products.spec import Spec
from rate_cli.reading.tables.vocabulary import FOR_LIFE

_TO_AGE = ppp_code("to_0")


class PaymentPeriods:
    def __init__(self, file: PolicyFile, specs: dict[str, Spec]) -> None:
        self._file, self._specs = file, specs
        # Row 0 is for products with no spec, whose periods stand as they are. -1 marks one that is not offered.
        self._own = np.full((len(specs) + 1, KEY_RADIX), -1, dtype=np.int32)
        self._own[0] = np.arange(KEY_RADIX)
        self._rows = {name: row for row, name in enumerate(specs, 1)}
        for name, spec in specs.items():
            for option in spec.options:
                labels = [option.label, *([FOR_LIFE] if spec.pays_for_life(option) else [])]
                self._own[self._rows[name], list(map(ppp_code, labels))] = ppp_code(option.label)

    def of(self, policies: Policies, wanted: Flags) -> Ints:
        """Codes, or -1 for a period that the spec does not offer, which is a fault of the wanted rows."""
        if not self._specs or not is_given(policies.ppp):
            return policies.ppp
        products = self._file.products
        row = np.array([self._rows.get(name, 0) for name in products] or [0])[policies.product]
        codes: Ints = self._own[row, policies.ppp].astype(np.int64)
        unknown = np.flatnonzero(wanted & (codes < 0))
        # A period to an age may be given as its count of years.
        counted = unknown[(policies.issue_age[unknown] >= 0) & (policies.ppp[unknown] < _TO_AGE // 2)]
        codes[counted] = self._own[row[counted], _TO_AGE + policies.issue_age[counted] + policies.ppp[counted]]
        unknown = unknown[codes[unknown] < 0]
        for group in groups_of_equals(row[unknown] * KEY_RADIX + policies.ppp[unknown]):
            first = unknown[group[0]]
            spec = self._specs[products[policies.product[first]]]
            cause = f"{spec.name} has no payment period {ppp_of_code(int(policies.ppp[first]))}"
            fix = f"Its options are {', '.join(option.label for option in spec.options)}."
            self._file.faults.add(cause, fix, policies.lines[unknown[group]])
        return codes
