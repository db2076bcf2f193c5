"""`pension value`: accounts by month, or at a date."""

from collections.abc import Iterable, Iterator
from itertools import islice

from rate_cli.pension.accounts import AMOUNTS, AccountRows, Accounts
from rate_cli.pension.ledger import month_label
from rate_cli.reporting.description import (
    Column,
    Parts,
    Record,
    Records,
    Section,
    View,
    number,
    text,
)
from rate_cli.reporting.drawing.column_files import csv_bytes
from rate_cli.reporting.views.records import (
    table_of,
)

_ROWS_SHOWN = 500
_TITLES = ("Paid in", "Account", "Guaranteed", "Policy\nvalue", "Guarantee\ncost")


def _records(parts: Iterable[AccountRows]) -> Iterator[Record]:
    for part in parts:
        columns = (part.member, part.month, *(part.amounts[name] for name in AMOUNTS))
        for member, month, *amounts in zip(*(column.tolist() for column in columns), strict=True):
            yield {
                "member": part.names[member],
                "month": month_label(month),
                **dict(zip(AMOUNTS, amounts, strict=True)),
            }


def _csv_text(accounts: Accounts) -> Iterator[str]:
    yield ",".join(("member", "month", *AMOUNTS)) + "\n"
    for part in (part for part in accounts.rows() if len(part.month)):
        first = int(part.month.min())
        labels = [month_label(month) for month in range(first, int(part.month.max()) + 1)]
        columns = {"member": (part.names, part.member), "month": (labels, part.month - first)}
        yield csv_bytes(columns | {name: part.amounts[name] for name in AMOUNTS}, header=False).decode()


def view(accounts: Accounts) -> View:
    totals: Record = {"members": sum(len(part.member) for part in accounts.closing)}
    totals |= {name: float(sum(part.amounts[name].sum() for part in accounts.closing)) for name in AMOUNTS}

    def parts() -> Parts:
        amounts = {name: number(title) for name, title in zip(AMOUNTS, _TITLES, strict=True)}
        shown = list(islice(_records(accounts.rows()), _ROWS_SHOWN + 1))
        table = table_of(shown[:_ROWS_SHOWN], {"member": text("Member"), "month": Column("Month")} | amounts, keys=2)
        yield Section("Accounts at each month's end" if accounts.by_month else f"Accounts on {accounts.as_of}", [table])
        if len(shown) > _ROWS_SHOWN:
            yield f"These are the first {_ROWS_SHOWN} rows. --format csv gives them all."
        when = f"on {accounts.as_of}" if accounts.as_of else "each at their last month"
        yield Section(f"All members, {when}", [table_of([totals], {"members": number("Members", 0)} | amounts)])

    return View(
        "Pension accounts",
        parts,
        lambda: {"totals": totals, "rows": _records(accounts.rows())},
        Records(
            lambda: _records(accounts.rows()), {}, ("member", "month", *AMOUNTS), csv_text=lambda: _csv_text(accounts)
        ),
        accounts.warnings,
    )
