"""`pension value`: accounts by month, or at a date."""

from collections.abc import Iterable, Iterator
from itertools import islice

from rate_cli.pension.accounts import AMOUNTS, AccountRows, Accounts
from rate_cli.pension.ledger import month_label
from rate_cli.reporting.printing.column_files import csv_bytes
from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.units import figure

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
    members = sum(len(part.member) for part in accounts.closing)
    totals = {name: float(sum(part.amounts[name].sum() for part in accounts.closing)) for name in AMOUNTS}

    def draw(screen: Screen) -> None:
        screen.heading(f"Accounts on {accounts.as_of}" if not accounts.by_month else "Accounts at each month's end")
        shown = list(islice(_records(accounts.rows()), _ROWS_SHOWN + 1))
        rows = [[r["member"], r["month"], *(figure(r[name]) for name in AMOUNTS)] for r in shown[:_ROWS_SHOWN]]
        screen.table(["Member", "Month", *_TITLES], rows, keys=2)
        if len(shown) > _ROWS_SHOWN:
            screen.say(f"These are the first {_ROWS_SHOWN} rows. --format csv gives them all.")
        screen.heading("All members, " + (f"on {accounts.as_of}" if accounts.as_of else "each at their last month"))
        screen.table(["Members", *_TITLES], [[f"{members:,}", *map(figure, totals.values())]], text=())

    return View(
        lambda: {"totals": {"members": members, **totals}, "rows": _records(accounts.rows())},
        lambda: _records(accounts.rows()),
        draw,
        accounts.warnings,
        ("member", "month", *AMOUNTS),
        lambda: _csv_text(accounts),
    )
