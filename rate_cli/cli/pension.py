"""Labor pension annuity policy values.

ratecli pension value ledger.csv
"""

from pathlib import Path
from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output, progress_bar
from rate_cli.reading.options import ReadOptions


def value(
    output: Output,
    reading: ReadOptions,
    ledger: Annotated[
        Path, o.argument("LEDGER", "Columns member, month, contribution, declared_rate, guaranteed_rate.")
    ],
    rates: Annotated[Path | None, o.option("--rates", "FILE", "Rates by month, where the ledger has none.")] = None,
    as_of: o.AnyAsOf = None,
    by_month: Annotated[bool, o.option("--by-month", None, "With --as-of, give every month up to it.")] = False,
) -> None:
    """Accounts and guarantees before the pension starts.

    ratecli pension value ledger.csv --as-of 2025-12-31
    """
    from rate_cli.api.pension import pension_values
    from rate_cli.reporting.views.pension_accounts import view

    with progress_bar("Reading the ledger") as progress:
        accounts = pension_values(
            ledger, rates=rates, as_of=as_of, by_month=by_month, reading=reading, progress=progress
        )
    output.show(view(accounts))


def payout(
    output: Output,
    reading: ReadOptions,
    age: Annotated[int, o.option("--age", "AGE", "Age when the pension starts.")],
    sex: Annotated[str, o.option("--sex", "SEX", "male or female.")],
    rate: Annotated[str, o.option("--rate", "RATE", "The interest rate to value at.")],
    guarantee: Annotated[int, o.option("--guarantee", "YEARS", "Years of guaranteed payments. Default: 0.")] = 0,
    table: o.MortalityTable = None,
    scale: Annotated[str, o.option("--scale", "RATIO", "A multiple of the table's rates, like 90%.")] = "100%",
    paid: Annotated[int, o.option("--paid", "N", "Monthly payments already made. Default: 0.")] = 0,
    dead: Annotated[bool, o.option("--dead", None, "The member has died, so only guaranteed payments remain.")] = False,
    balance: Annotated[str | None, o.option("--balance", "AMOUNT", "The policy value when the pension starts.")] = None,
    payments: Annotated[
        str | None, o.option("--payments", "R,R,...", "Each year's pension relative to the first.")
    ] = None,
) -> None:
    """The pension that a balance buys, and its later value.

    ratecli pension payout --age 65 --sex male --rate 1.5% --guarantee 10

    The table is ANNUITY2 unless --table gives another.
    """
    from rate_cli.api.pension import pension_payout
    from rate_cli.reporting.views.pension_payout import view

    result = pension_payout(
        age,
        sex,
        rate,
        guarantee,
        table=table or "ANNUITY2",
        scale=scale,
        paid=paid,
        dead=dead,
        balance=balance,
        payments=payments,
        reading=reading,
    )
    output.show(view(result))


SUBCOMMANDS = {"value": value, "payout": payout}
