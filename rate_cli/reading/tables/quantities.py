"""What a column holds. Each reader declares its columns so, and one layer then treats them all alike."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from rate_cli.units import BARE_INTEREST_LIMIT, BARE_SCALE_LIMIT, MAX_AGE

UnitRule = Callable[[list[float]], int | str]
"""From a column's bare numbers: what to divide them by, or the reason why that cannot be told."""


def as_they_stand(bare: list[float]) -> int:
    return 1


@dataclass(frozen=True)
class Quantity:
    """A `figure` may be an amount or a ratio, as a schedule's is. A `time` is whole, and a `tenor` need not be."""

    kind: Literal["rate", "amount", "figure", "time", "tenor", "code"]
    rule: UnitRule = as_they_stand
    """For a rate whose unit is not stated."""
    period: str | None = None
    """What a time is counted in, or what a rate or an amount is for. With None, any is a mere remark."""
    never_tiny: bool = False
    """Under a header that says percent, values that look like fractions probably are."""
    never_zero: bool = False
    """A zero may stand for no value."""
    per_cover: bool = False
    """`Per 1,000` tells of the sum assured that the column is for."""
    low: int = 0
    high: int = MAX_AGE
    unlike: Mapping[str, str] = field(default_factory=dict)
    """Patterns of words that name another quantity, each with what that is."""
    like: str = ""
    """A pattern of words by which a column's own header outweighs such words in a title."""
    never: Mapping[str, str] = field(default_factory=dict)
    """As `unlike`, for words that nothing outweighs."""


def shares_unit(bare: list[float]) -> int | str:
    """Above 1 a column of shares is in percent, and below 1 in fractions."""
    if max(bare) > 100:
        return f"{max(bare):g} is too large for a percentage"
    if max(bare) == 1 and min(bare) >= 0.5:
        return "1 could be 1% or 100%"
    return 100 if max(bare) > 1 else 1


def _lapses_unit(bare: list[float]) -> int | str:
    """Lapses are shares. All policies may lapse at the end of a table, but hardly in its first row."""
    if max(bare) == 1 and (bare[0] == 1 or min(bare) >= BARE_INTEREST_LIMIT):
        return "1 could be 1% or 100%"
    return shares_unit(bare)


def _multiples_unit(bare: list[float]) -> int | str:
    if max(bare) <= BARE_SCALE_LIMIT:
        return 1
    if min(bare) > BARE_SCALE_LIMIT:
        return 100
    return f"{min(bare):g} looks like a ratio and {max(bare):g} like a percentage"


def interest_unit(bare: list[float]) -> int | str:
    sizes = [abs(number) for number in bare]
    if max(sizes) <= 0.1:
        return 1
    if max(sizes) > BARE_INTEREST_LIMIT and min(sizes) > 0.1:
        return 100
    return f"its values, from {min(sizes):g} to {max(sizes):g}, could be fractions or percentages"


_NOT_LAPSES = {
    r"繼續率|继续率|續保率|persistency|retention|survival": "the share that stays",
    r"累[計積计]|cumulative": "cumulative",
    r"\ba/e\b|實際/預[期定]|actual ?(?:/|to|over) ?expected": "a ratio to what was expected",
}
_CUMULATIVE = {r"累[計積计](?:脫退|脱退|解約|$)|cumulative(?: lapse| surrender|$)": "cumulative"}

INTEREST = Quantity("rate", interest_unit, "year", never_tiny=True)
SHARE = Quantity("rate", shares_unit)
LAPSE_RATE = Quantity(
    "rate", _lapses_unit, "year", unlike=_NOT_LAPSES, never=_CUMULATIVE, like="脫退|脱退|解約|lapse|surrender"
)
MULTIPLE = Quantity("rate", _multiples_unit, never_tiny=True, never_zero=True)
CLAIM_RATE = Quantity("rate", period="year")
MONEY = Quantity("amount")
FIGURE = Quantity("figure", per_cover=True)
YEARLY_PREMIUM = Quantity("figure", period="year", per_cover=True)
YEARS = Quantity("time", period="year")
POLICY_YEAR = Quantity("time", period="year", low=1)
CODE = Quantity("code")
