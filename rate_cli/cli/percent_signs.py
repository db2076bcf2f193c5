"""Options that look as if a batch file has taken their % sign: cmd turns `1%,0.5%` into `1`, which means 100%.

A doubt covers the bare numbers that an option accepts and that are yet unlikely. Larger ones are refused where read.
"""

import os
from collections.abc import Callable, Iterator

from rate_cli.notices import Notice
from rate_cli.rates.currencies import RATIOS
from rate_cli.units import BARE_INTEREST_LIMIT, BARE_SCALE_LIMIT, BATCH_FILE_HINT, plain, try_number

Doubt = Callable[[str, float], Notice | None]
"""Of a flag and a number."""


def _as_percent(flag: str, number: float) -> Notice:
    return Notice("bare_ratio", flag=flag, number=number, percent=number * 100, hint=BATCH_FILE_HINT)


def between(low: float, high: float = BARE_INTEREST_LIMIT) -> Doubt:
    return lambda flag, number: _as_percent(flag, number) if low <= abs(number) <= high else None


def whole_multiple(flag: str, number: float) -> Notice | None:
    return _as_percent(flag, number) if number.is_integer() and 1 <= number <= BARE_SCALE_LIMIT else None


def amount_under_cmd(flag: str, number: float) -> Notice | None:
    """Any amount is likely, and has no other spelling, so this is said only under cmd, which sets these variables."""
    if not (number and {"COMSPEC", "PROMPT"} <= os.environ.keys()):
        return None
    return Notice("bare_amount", flag=flag, number=number, hint=BATCH_FILE_HINT)


HIGH_INTEREST = between(0.1)


def lost_sign(doubt: Doubt, flag: str, given: str | list[str]) -> Notice | None:
    return next(filter(None, (doubt(flag, number) for number in _bare_numbers(given))), None)


def _bare_numbers(given: str | list[str]) -> Iterator[float]:
    """Of `R`, `R,R` or `NAME=R`, given once or repeated."""
    for item in [given] if isinstance(given, str) else given:
        name, _, listed = plain(item).rpartition("=")
        if name.strip().casefold() in RATIOS:
            continue
        for text in map(str.strip, listed.split(",")):
            if not text.endswith(("%", "‰")) and (number := try_number(text)) is not None:
                yield number
