"""How many years each policy pays premiums for, as far as the file and the specs tell, without pricing anything."""

from collections.abc import Mapping

import numpy as np

from rate_cli.arrays import Ints
from rate_cli.portfolio.policies import Policies
from rate_cli.products.keys import FOR_LIFE_CODE, TO_AGE_CODE, ppp_code
from rate_cli.products.spec import Spec

NEVER = 200
"""The years of a policy that pays for as long as it lasts."""


class PayingYears:
    def __init__(self, specs: Mapping[str, Spec]) -> None:
        self._specs = specs
        self._periods = {name: {ppp_code(o.label) for o in spec.options} for name, spec in specs.items()}
        self._renewed = {name for name, spec in specs.items() if spec.renews_to}

    def codes(self, policies: Policies, products: list[str]) -> Ints:
        """Return each payment period's code, from the file or a spec that has only one. It is 0 where neither tells."""
        periods = (self._periods.get(name, ()) for name in products)
        only = np.array([min(codes) if len(codes) == 1 else 0 for codes in periods])
        renewed = np.array([name in self._renewed for name in products])[policies.product]
        return np.select([renewed, policies.ppp > 0], [FOR_LIFE_CODE, policies.ppp], only[policies.product])

    def known(self, policies: Policies, products: list[str]) -> Ints:
        """Return each payment period in years, or 0 where it cannot be told."""
        return _in_years(self.codes(policies, products), policies.issue_age)

    def shortest(self, policies: Policies, products: list[str]) -> Ints:
        """Return the shortest period that each policy's spec allows it, or 0 for a product with no spec."""
        years = np.zeros(len(policies), dtype=np.int64)
        for product in np.unique(policies.product).tolist():
            if spec := self._specs.get(products[product]):
                rows = np.flatnonzero(policies.product == product)
                ages, stated = policies.issue_age[rows], policies.ppp[rows]
                each = [
                    _in_years(
                        np.where(stated > 0, stated, ppp_code(o.label)), np.where(ages < 0, o.issue_ages[-1], ages)
                    )
                    for o in spec.options
                ]
                years[rows] = np.maximum(np.min(each, axis=0), 1)
        return years


def _in_years(codes: Ints, issue_age: Ints) -> Ints:
    to_age = (codes - TO_AGE_CODE - issue_age) * (issue_age >= 0)
    return np.select([codes == FOR_LIFE_CODE, codes >= TO_AGE_CODE], [NEVER, to_age], codes)
