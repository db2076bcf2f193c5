"""`surplus` for a policy file: gains and dividends by product."""

import numpy as np

from rate_cli.reporting.printing.column_files import Columns
from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.accounting import accounting_line, accounting_record, draw_accounting
from rate_cli.surplus.dividends import PortfolioSurplus, ProductDividends
from rate_cli.surplus.sources import SOURCES, WITHHELD
from rate_cli.units import figure, percent

_COLUMNS = (
    "product",
    "currency",
    "policies",
    "participating",
    *SOURCES,
    "total",
    "pool",
    "paid",
    "held_back",
    *WITHHELD,
)


def policy_columns(product: ProductDividends) -> Columns:
    return {
        "policy_id": product.ids,
        "product": ([product.product], np.zeros(product.policies, dtype=np.int32)),
        "policy_year": product.policy_years,
        **dict(zip(SOURCES, product.policy_gains, strict=True)),
        "dividend": product.dividends,
    }


def _record(product: ProductDividends) -> Record:
    known = vars(product) | product.gains | product.withheld | {"total": sum(product.gains.values())}
    return {name: known[name] for name in _COLUMNS}


def view(result: PortfolioSurplus) -> View:
    records = [_record(product) for product in result.products]

    def draw(screen: Screen) -> None:
        rules = result.rules
        screen.heading(f"Policy years that ended in the twelve months to {result.as_of}")
        screen.say(
            f"The expense dividend is shared by {rules.base.replace('_', ' ')}. A loss in one source"
            f" {'offsets' if rules.offset else 'does not offset'} the others."
        )
        for record in records:
            screen.heading(f"{record['product']}, in {record['currency']}")
            screen.say(
                f"{record['policies']:,} policies began the year, and {record['participating']:,} are still in force."
            )
            rows = [[s, figure(record[s]), percent(share, 1)] for s, share in zip(SOURCES, rules.shares, strict=True)]
            labels = {"total": "all gains", "allowance": "  first-year allowance, not shared"}
            labels |= {
                "own_bonus": "  the spec's own bonus, not shared",
                "pool": "dividend pool",
                "paid": "  paid",
                "held_back": "  held back",
            }
            screen.table(
                ["Source", "Amount", "Share"],
                rows + [[label, figure(record[key]), ""] for key, label in labels.items()],
            )
        screen.say("--per-policy FILE writes each policy's gains and dividend.")
        draw_accounting(screen, result.accounting)

    return View(
        lambda: {"as_of": str(result.as_of), "products": records, "accounting": accounting_record(result.accounting)},
        lambda: records,
        draw,
        result.warnings,
        _COLUMNS,
        csv_note=accounting_line(result.accounting),
    )
