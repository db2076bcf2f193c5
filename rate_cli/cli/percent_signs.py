"""Options that look as if a batch file has taken their % sign: cmd turns `1%,0.5%` into `1`, which means 100%."""

import os
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from rate_cli.rates.currencies import RATIOS
from rate_cli.units import BARE_INTEREST_LIMIT, BARE_SCALE_LIMIT, BATCH_FILE_HINT, plain, try_number

Doubt = Callable[[float], bool]


def _between(low: float, high: float) -> Doubt:
    return lambda number: low <= abs(number) <= high


def _whole_multiple(number: float) -> bool:
    return number.is_integer() and 1 <= number <= BARE_SCALE_LIMIT


# For each parameter, the bare numbers that are accepted and yet in doubt. Larger ones are refused where they are read.
_DOUBTS: dict[str, Doubt] = {
    **dict.fromkeys(("later_lapses", "lapse"), _between(0.25, 1)),
    **dict.fromkeys(("acquisition", "collection"), _between(0.2, 1)),
    "maintenance": _between(0.02, 1),
    "shares": _between(1, 1),
    **dict.fromkeys(("mortality_ratio", "morbidity_ratio", "expense_ratio", "scale"), _whole_multiple),
    **dict.fromkeys(
        ("rate", "rates", "d3_rates", "earned_rate", "declared_rate", "deposit_rate", "previous", "cap", "figures"),
        _between(0.1, BARE_INTEREST_LIMIT),
    ),
    **dict.fromkeys(("discount_rate", "start_rate"), _between(0.15, BARE_INTEREST_LIMIT)),
    **dict.fromkeys(("risk_adjustment", "target_margin"), _between(0.25, 0.5)),
    "alpha": _between(0.05, BARE_INTEREST_LIMIT),
}
_FLAGS = {"shares": "--share", "rates": "--rate", "d3_rates": "--d3-rate", "figures": "--set"}


def lost_signs(values: Mapping[str, Any]) -> Iterator[str]:
    """A warning for each such option among a command's parameters."""
    for name, in_doubt in _DOUBTS.items():
        if doubtful := [number for number in _bare_numbers(values.get(name)) if in_doubt(number)]:
            flag, number = _FLAGS.get(name, f"--{name.replace('_', '-')}"), doubtful[0]
            yield (
                f"{flag}: {number:g} is read as {number * 100:g}%. If that is meant, write {number * 100:g}%."
                f" {BATCH_FILE_HINT}"
            )
    # Any amount is a likely tolerance, and has no other spelling, so this is said only under cmd, which sets these two.
    if {"COMSPEC", "PROMPT"} <= os.environ.keys():
        for number in filter(None, _bare_numbers(values.get("tolerance"))):
            yield f"--tolerance: {number:g} is read as an amount, not as {number:g}%. {BATCH_FILE_HINT}"


def _bare_numbers(value: object) -> Iterator[float]:
    """Of `R`, `R,R` or `NAME=R`, given once or repeated."""
    for item in value if isinstance(value, list) else [value]:
        name, _, listed = plain(item).rpartition("=") if isinstance(item, str) else ("", "", "")
        for text in () if name.strip().casefold() in RATIOS else map(str.strip, listed.split(",")):
            if not text.endswith(("%", "‰")) and (number := try_number(text)) is not None:
                yield number
