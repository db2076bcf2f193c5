"""Labor pension annuity policy values."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from rate_cli.errors import InputError
from rate_cli.pension.payout import Payout, annuity_factor
from rate_cli.products.mortality.project_tables import named_mortality
from rate_cli.reading.options import DEFAULT_OPTIONS, Progress, ReadOptions
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.units import MAX_AGE, Rate, parse_number, parse_rate, parse_ratio, parse_scale, parse_sex, parse_whole

if TYPE_CHECKING:
    from rate_cli.pension.accounts import Accounts


def pension_values(
    ledger: str | Path,
    *,
    rates: str | Path | None = None,
    as_of: str | date | None = None,
    by_month: bool = False,
    reading: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = None,
) -> "Accounts":
    """Each member's account, guaranteed amount, policy value and the guarantee's cost.

    With no `as_of`, every month from a member's first row to their last. With it, every account is carried
    to that day, and only that day is given unless `by_month` is set. `rates` is a file of rates by month.
    """
    from rate_cli.pension.accounts import Accounts
    from rate_cli.pension.ledger import RATES
    from rate_cli.pension.ledger_file import read_ledger

    day = None if as_of is None else parse_date_option(as_of, "--as-of")
    beside = reading.for_side_file(("month", "days", *RATES))
    rate_file = read_ledger(Path(rates), beside.for_file(Path(rates)), None, rates_only=True) if rates else None
    return Accounts(read_ledger(Path(ledger), reading, progress), rate_file, day, by_month or day is None)


def pension_payout(
    age: int,
    sex: str,
    rate: Rate,
    guarantee: int = 0,
    *,
    table: str | Path = "ANNUITY2",
    scale: Rate = 1,
    paid: int = 0,
    dead: bool = False,
    balance: float | str | None = None,
    payments: str | Sequence[Rate] | None = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> Payout:
    """The annuity factor after `paid` monthly payments; with a `balance`, the pension and the policy value.

    `payments` gives the pension in each year relative to the first, like "100%,102%,104%"; the last continues.
    `table` is a bundled table's name, a file, or one of a project's `tables`.
    """
    mortality = named_mortality(table, parse_scale(scale, "--scale"), "--table", reading)
    sex, interest = parse_sex(sex, "--sex"), parse_rate(rate, "--rate")
    guarantee, paid = (parse_whole(guarantee, "--guarantee", 0, 100), parse_whole(paid, "--paid", 0, 12 * MAX_AGE))
    start = annuity_factor(mortality, sex, age, interest, guarantee, 0, dead=False).total
    listed = payments.split(",") if isinstance(payments, str) else payments or [1]
    shape = [parse_ratio(each, "--payments", bare_limit=20, high=20) for each in listed]
    if shape[0] != 1:
        raise InputError("--payments", "they are relative to the first year's", "Start the list with 100%.")
    amount = None if balance is None else parse_number(balance, "--balance")
    if (amount is None and payments) or (amount or 0) < 0:
        raise InputError(
            "--balance", "a balance of zero or more is needed", "Give the policy value when the pension starts."
        )
    first = None if amount is None else amount / (12 * start)
    factor = annuity_factor(mortality, sex, age, interest, guarantee, paid, dead)
    upcoming = None if first is None else first * shape[min(paid // 12, len(shape) - 1)] * bool(factor.total)
    return Payout(
        sex,
        age,
        mortality.name,
        interest,
        guarantee,
        paid,
        dead,
        start,
        factor,
        amount,
        first,
        upcoming,
        (*mortality.notices, *mortality.table(sex).closing_notices),
    )
