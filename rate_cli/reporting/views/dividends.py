"""`surplus` for a policy file: gains and dividends by product."""

from collections.abc import Sequence

import numpy as np

from rate_cli.reporting.description import (
    Parts,
    Record,
    Records,
    Row,
    Section,
    Table,
    View,
    number,
    rate,
    text,
)
from rate_cli.reporting.drawing.column_files import ColumnBatch
from rate_cli.reporting.views.records import (
    accounting_line,
    accounting_record,
    accounting_table,
)
from rate_cli.surplus.dividends import PortfolioSurplus, ProductDividends
from rate_cli.surplus.sources import SOURCES, WITHHELD

_COUNTS, _POOL = ("policies", "participating"), ("pool", "paid", "held_back")
_COLUMNS = ("product", "currency", *_COUNTS, *SOURCES, "total", *_POOL, *WITHHELD)
_TOTALS = {
    "total": "all gains",
    "allowance": "  first-year allowance, not shared",
    "own_bonus": "  the spec's own bonus, not shared",
    "pool": "dividend pool",
    "paid": "  paid",
    "held_back": "  held back",
}


def policy_columns(product: ProductDividends) -> ColumnBatch:
    return {
        "policy_id": product.ids,
        "product": ([product.product], np.zeros(product.policies, dtype=np.int32)),
        "policy_year": product.policy_years,
        **dict(zip(SOURCES, product.policy_gains, strict=True)),
        "dividend": product.dividends,
        "currency": ([product.currency], np.zeros(product.policies, dtype=np.int32)),
    }


def _record(product: ProductDividends) -> Record:
    known = vars(product) | product.gains | product.withheld | {"total": sum(product.gains.values())}
    return {name: known[name] for name in _COLUMNS}


def _product(record: Record, shares: Sequence[float]) -> Parts:
    yield f"{record['policies']:,} policies began the year, and {record['participating']:,} are still in force."
    rows: list[Row] = [[source, record[source], share] for source, share in zip(SOURCES, shares, strict=True)]
    rows += [[label, record[key], ""] for key, label in _TOTALS.items()]
    yield Table([text("Source"), number("Amount"), rate("Share", 1)], rows)


def view(result: PortfolioSurplus) -> View:
    records, rules = [_record(product) for product in result.products], result.rules

    def parts() -> Parts:
        sharing = (
            f"The expense dividend is shared by {rules.base.replace('_', ' ')}. A loss in one source"
            f" {'offsets' if rules.offset else 'does not offset'} the others."
        )
        yield Section(f"Policy years that ended in the twelve months to {result.as_of}", [sharing])
        for record in records:
            yield Section(f"{record['product']}, in {record['currency']}", _product(record, list(rules.shares)))
        yield "--per-policy FILE writes each policy's gains and dividend."
        yield accounting_table(result.accounting)

    return View(
        "Gains and dividends",
        parts,
        lambda: {"as_of": str(result.as_of), "products": records, "accounting": accounting_record(result.accounting)},
        Records(lambda: records, {}, _COLUMNS, accounting_line(result.accounting)),
        result.warnings,
    )
