"""A file's policies sorted by product as they are read, so that each product is then priced once for them all."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Ints, groups_of_equals
from rate_cli.errors import did_you_mean, quoted
from rate_cli.portfolio.outcomes import Accounting, Outcome
from rate_cli.portfolio.policies import Policies
from rate_cli.portfolio.policy_file import OWN_COLUMNS, PolicyFile
from rate_cli.portfolio.shelves import Columns, Shelves
from rate_cli.products.spec import Spec

ROWS_OF_A_LOT = 1_000_000
_NOT_VALUED = ("product", "usable", *OWN_COLUMNS)


class Lot(NamedTuple):
    """Policies of one product: all of them, unless it has over a million. `columns` has each one's `outcome` too."""

    spec: Spec
    columns: Columns

    @property
    def policies(self) -> Policies:
        return Policies.of(self.columns)


class Book:
    """`accounting` has the rows that are in no lot. A policy with no spec never just drops out of a total."""

    def __init__(self, file: PolicyFile, specs: dict[str, Spec], *, skip_others: bool) -> None:
        self._file, self._specs, self._skip_others = file, specs, skip_others
        self._shelves = Shelves(str(file.records.path))
        self.accounting = Accounting()
        self.rows = 0

    def add(self, policies: Policies, outcome: Ints, also: Flags | bool = False, **more: Ints) -> None:
        """Takes the rows whose outcome is USED, and changes it for those that have no spec.

        Rows marked by `also` are taken where they have one. `more` are further columns to go with them.
        """
        products = self._file.products
        has_spec = np.array([name in self._specs for name in products] or [False])[policies.product]
        used = outcome == Outcome.USED
        others = np.flatnonzero(used & ~has_spec)
        outcome[others] = Outcome.NO_SPEC if self._skip_others else Outcome.REJECTED
        for group in () if self._skip_others else groups_of_equals(policies.product[others]):
            name = products[policies.product[others[group[0]]]]
            fix = "Add its spec with --product, or count it as left out with --skip-other-products."
            fix = f"{did_you_mean(name, self._specs) or ''} {fix}".strip()
            self._file.faults.add(f"no spec is named {quoted(name)}", fix, policies.lines[others[group]])
        taken = (used | also) & has_spec
        self.accounting.add(outcome[~taken])
        self.rows += int(np.count_nonzero(taken))
        columns = {name: each for name, each in policies.given.items() if name not in _NOT_VALUED}
        self._shelves.add(
            columns | more | {"outcome": outcome.astype(np.int8)}, policies.product, np.flatnonzero(taken)
        )

    def lots(self) -> Iterator[Lot]:
        products = self._file.products
        for key in self._shelves.keys:
            for columns in self._shelves.take(key, ROWS_OF_A_LOT):
                yield Lot(self._specs[products[key]], columns)
