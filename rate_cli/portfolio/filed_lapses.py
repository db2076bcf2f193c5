"""The filed lapse rates of a cohort. Rates that differ by sex or age are weighted by the cohort's own policies."""

from collections import Counter

import numpy as np

from rate_cli.experience.deviation import TESTED_YEARS, filed_lapse_rates
from rate_cli.portfolio.lookup import Offer
from rate_cli.portfolio.scope import CohortKey
from rate_cli.products.keys import ppp_code
from rate_cli.products.spec import Spec
from rate_cli.valuation.cells import make_cells
from rate_cli.valuation.projection import project

Mix = Counter[tuple[int, int, int]]
"""The policies that count at month 13, by the codes of their sex, issue age and payment period."""
Rates = tuple[float, ...]


def differs_by_cell(spec: Spec) -> bool:
    return spec.states_lapses and any(filed_lapse_rates(spec, o, TESTED_YEARS) is None for o in spec.options)


class FiledLapses:
    def __init__(self, specs: dict[str, Spec]) -> None:
        self._specs = specs
        self._shared: dict[tuple[str, str | None, str | None], set[Rates | None]] = {}
        self._offers: dict[str, Offer] = {}

    def of(self, key: CohortKey, mix: Mix | None) -> Rates | None:
        """Return seven years' rates. Return None with no spec, or where the policies cannot be matched to rates."""
        if (spec := self._specs.get(key.product)) is None:
            return None
        if (option := (key.product, key.ppp, key.term)) not in self._shared:
            options = spec.options_for(key.ppp, key.term, "the policy file's ppp column")
            self._shared[option] = {filed_lapse_rates(spec, each, TESTED_YEARS) for each in options}
        found = self._shared[option]
        if None in found and mix:
            return self._weighted(spec, key, mix)
        return next(iter(found)) if len(found) == 1 else None

    def _weighted(self, spec: Spec, key: CohortKey, mix: Mix) -> Rates | None:
        """Return the rates whose running product is the mean of the policies' own expected persistency."""
        if spec.name not in self._offers:
            self._offers[spec.name] = Offer(spec)
        offer = self._offers[spec.name]
        sex, age, ppp = np.array(list(mix)).T
        if len(options := spec.options_for(key.ppp, key.term, "")) == 1:
            ppp[:] = ppp_code(options[0].label)
        term = np.full_like(ppp, ppp_code(key.term) if key.term else 0)
        rows = offer.find([sex, age, ppp, term])
        if not (offered := rows >= 0).any():
            return None
        cells = make_cells(spec, (offer.cells[row] for row in rows[offered].tolist())).first_years(TESTED_YEARS)
        staying, rates = np.array(list(mix.values()), dtype=float)[offered], []
        for lapse, live in zip(project(cells).filed_lapse.T, cells.live.T, strict=True):
            staying = staying * live
            rates.append(round(float(staying @ lapse / (staying.sum() or 1)), 15))
            staying = staying * (1 - lapse)
        return (*rates, *[0.0] * TESTED_YEARS)[:TESTED_YEARS]
