"""A year's gains for a policy file, and each policy's dividend.

The year is each policy's own policy year that ended in the twelve months to the as-of date.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rate_cli.arrays import Floats, Ints
from rate_cli.errors import InputError
from rate_cli.portfolio.calendar import add_months, whole_months
from rate_cli.portfolio.lookup import Lookup
from rate_cli.portfolio.policies import PolicyFile
from rate_cli.products.spec import Spec
from rate_cli.reading.batch_columns import to_numpy
from rate_cli.reading.options import Progress
from rate_cli.surplus.actuals import Actuals
from rate_cli.surplus.dividend_rules import EXPENSE, DividendRules, round_to_total
from rate_cli.surplus.sources import SOURCES, expense_warnings, surplus_by_source
from rate_cli.valuation.pricing import Priced

REASONS = (
    "used",
    "no policy year completed",
    "ended before that policy year",
    "no spec for the product",
    "past its term",
)
UNITS_PER_DOLLAR = {"TWD": 1}  # The other currencies pay in hundredths.


@dataclass(frozen=True)
class ProductDividends:
    """pool = paid + held_back. It is held back by the cap, or because no policy can share in a source."""

    product: str
    currency: str
    policies: int
    participating: int
    gains: dict[str, float]
    pool: float
    paid: float
    held_back: float
    ids: Any
    policy_years: Ints
    policy_gains: Floats
    dividends: Floats


@dataclass(frozen=True)
class PortfolioSurplus:
    as_of: date
    rules: DividendRules
    products: tuple[ProductDividends, ...]
    accounting: dict[str, int]
    warnings: tuple[str, ...]


def share_surplus(
    file: PolicyFile,
    specs: dict[str, Spec],
    as_of: date,
    actuals: Actuals,
    rules: DividendRules,
    skip_others: bool,
    progress: Progress,
) -> PortfolioSurplus:
    def figures(priced: Priced, _: None) -> Floats:
        surplus, cells = surplus_by_source(priced, actuals), priced.cells
        bases = {"sum_assured": cells.sum_assured * cells.live, "premium": priced.gross}
        base = bases.get(rules.base, surplus.assured_in_force * cells.spec.expenses.maintenance)
        return np.stack([*(surplus.columns[source] for source in SOURCES), base])

    for spec in specs.values():
        if rules.base == "maintenance" and not spec.expenses.maintenance:
            raise InputError(
                str(spec.path),
                "it assumes no maintenance expense",
                "Add expenses.maintenance, or choose another --base.",
            )
    lookup = Lookup(file, specs, as_of, lambda spec, year: None, figures)
    parts: dict[str, list[tuple[Any, Floats]]] = {}
    counts: Counter[str] = Counter(dict.fromkeys(REASONS, 0))
    for policies in file.batches(progress):
        issued = np.clip(policies.issued, 0, file.as_of)
        year = whole_months(issued, file.as_of) // 12
        gone_before = policies.ended <= add_months(issued, 12 * np.maximum(year - 1, 0))
        reason = np.select([year < 1, gone_before, ~lookup.has_spec(policies) & skip_others], [1, 2, 3], 0)
        for found in lookup.groups(policies, policies.usable & (reason == 0), year):
            reason[found.rows[~found.in_term]] = len(REASONS) - 1
            rows = found.rows[found.in_term]
            table = np.vstack([found.figures[:, found.in_term], year[rows], policies.ended[rows] > file.as_of])
            parts.setdefault(found.spec.name, []).append(
                (policies.ids.take(pa.array(rows)).cast(pa.large_string()), table)
            )
        counts.update(dict(zip(REASONS, np.bincount(reason, minlength=len(REASONS)).tolist(), strict=True)))
    products = tuple(_allocate(specs[name], parts.pop(name), rules) for name in sorted(parts))
    notices = [*file.records.notices, *actuals.notices, *(notice for spec in specs.values() for notice in spec.notices)]
    notices += [warning for product in products for warning in expense_warnings(specs[product.product], actuals)]
    return PortfolioSurplus(as_of, rules, products, dict(counts), tuple(notices))


def _allocate(spec: Spec, parts: list[tuple[Any, Floats]], rules: DividendRules) -> ProductDividends:
    ids = pa.concat_arrays([part[0] for part in parts])
    *_, base, years, in_force = table = np.hstack([part[1] for part in parts])
    gains = table[: len(SOURCES)]
    pools = rules.pools(gains.sum(axis=1))
    unit = UNITS_PER_DOLLAR.get(spec.currency, 100)
    amounts = np.zeros(len(ids))
    for source, pool in enumerate(pools):
        weights = (base if source == EXPENSE else np.maximum(gains[source], 0)) * in_force
        share = pool * weights / (weights.sum() or 1)
        amounts += np.minimum(share, rules.cap) if source == EXPENSE and rules.cap is not None else share
    pool_units = round(float(pools.sum()) * unit)
    nothing_held = np.isclose(amounts.sum(), pools.sum(), rtol=1e-12, atol=0)
    paid_units = pool_units if nothing_held else min(round(float(amounts.sum()) * unit), pool_units)
    # Equal remainders are served in the order of their ids, so the order of the rows plays no part.
    units = round_to_total(amounts * unit, paid_units, to_numpy(pc.rank(ids), np.int64))
    return ProductDividends(
        spec.name,
        spec.currency,
        len(ids),
        int(in_force.sum()),
        dict(zip(SOURCES, gains.sum(axis=1).tolist(), strict=True)),
        pool_units / unit,
        paid_units / unit,
        (pool_units - paid_units) / unit,
        ids,
        years.astype(np.int64),
        gains,
        units / unit,
    )
