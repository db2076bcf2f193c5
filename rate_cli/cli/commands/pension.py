"""Labor pension annuity policy values.

ratecli pension value ledger.csv
"""

from pathlib import Path
from typing import Annotated, TypedDict

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Output,
    progress_bar,
)
from rate_cli.cli.parameters import ARGUMENT, REQUIRED, Option, Reads
from rate_cli.cli.percent_signs import HIGH_INTEREST, whole_multiple
from rate_cli.cli.reading_options import Reading


class _Ledger(TypedDict):
    ledger: Annotated[
        Path,
        Reads(
            ARGUMENT, "LEDGER", "Columns member, month, contribution, declared_rate, guaranteed_rate.", default=REQUIRED
        ),
    ]
    rates: Annotated[Path | None, Reads("--rates", "FILE", "Rates by month, where the ledger has none.")]
    as_of: o.AnyAsOf
    by_month: Annotated[bool, Option("--by-month", None, "With --as-of, give every month up to it.")]
    reading: Reading


def value(output: Output, ledger: _Ledger) -> None:
    """Accounts and guarantees before the pension starts.

    ratecli pension value ledger.csv --as-of 2025-12-31
    """
    from rate_cli.api.pension import pension_values
    from rate_cli.reporting.views.pension_accounts import view

    with progress_bar("Reading the ledger") as progress:
        accounts = pension_values(progress=progress, **ledger)
    output.show(view(accounts))


class _Pension(TypedDict):
    age: Annotated[int, Option("--age", "AGE", "Age when the pension starts.", default=REQUIRED)]
    sex: Annotated[str, Option("--sex", "SEX", "male or female.", default=REQUIRED)]
    rate: Annotated[
        str, Option("--rate", "RATE", "The interest rate to value at.", default=REQUIRED, doubt=HIGH_INTEREST)
    ]
    guarantee: Annotated[int, Option("--guarantee", "YEARS", "Years of guaranteed payments. Default: 0.", default=0)]
    scale: Annotated[
        str,
        Option("--scale", "RATIO", "A multiple of the table's rates, like 90%.", default="100%", doubt=whole_multiple),
    ]
    paid: Annotated[int, Option("--paid", "N", "Monthly payments already made. Default: 0.", default=0)]
    dead: Annotated[bool, Option("--dead", None, "The member has died, so only guaranteed payments remain.")]
    balance: Annotated[str | None, Option("--balance", "AMOUNT", "The policy value when the pension starts.")]
    payments: Annotated[str | None, Option("--payments", "R,R,...", "Each year's pension relative to the first.")]
    reading: Reading


def payout(output: Output, pension: _Pension, table: o.MortalityTable) -> None:
    """The pension that a balance buys, and its later value.

    ratecli pension payout --age 65 --sex male --rate 1.5% --guarantee 10

    The table is ANNUITY2 unless --table gives another.
    """
    from rate_cli.api.pension import pension_payout
    from rate_cli.reporting.views.pension_payout import view

    output.show(view(pension_payout(table=table or "ANNUITY2", **pension)))


SUBCOMMANDS = {"value": value, "payout": payout}
