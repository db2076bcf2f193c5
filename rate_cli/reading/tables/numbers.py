"""Numbers in table cells: decimal marks, separators, missing marks and units."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.cell_text import (
    NUMBER_FORMS,
    REMEMBERED_CELLS,
    Typed,
    marks_that_fit,
    split_number,
    unreadable,
)
from rate_cli.reading.options import UNIT_DIVISORS, ReadOptions
from rate_cli.units import BARE_INTEREST_LIMIT, BARE_SCALE_LIMIT, DIVISORS, plain

MISSING_MARKS = frozenset(
    ["", ".", "..", "...", "-", "--", "---", "—", "–", "nd", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"]
)
# "#N/A Requesting Data" is left out: it marks a download that had not finished.
_NO_QUOTE = re.compile(
    r"#n/?a(?! requesting)(?: .*)?|[@#]?n[./]?[acd]\.?|n/a n/a|\$\$er:.*|[-.:*─—–]+|\(na\)|nil|missing"
    r"|no (?:data|value|quote|trades?)(?: available)?|not available|(?:bank |public )?holiday|closed"
    r"|[無无](?:資料|数据|成交|交易|報價|报价)?|休市|未成交|缺值?"
)
_RATE_UNITS = {
    100: r"%|百分|per ?cent|[_ ]pct\b",
    1000: r"‰|千分|每千|per ?mille|per[ _]?1,?000(?![,\d])",
    10_000: r"萬分|每萬|per[ _]?10,?000(?![,\d])",
    100_000: r"十萬分|每十萬|per[ _]?100,?000",
}
_MULTIPLIERS = {
    **dict.fromkeys(("千", "仟", "thousand", "'000", "000s"), 10**3),
    **dict.fromkeys(("萬", "万"), 10**4),
    **dict.fromkeys(("百萬", "百万", "million"), 10**6),
    "億": 10**8,
}
_AMOUNT_UNIT = re.compile(
    rf"(?:[(\[]|(?:單位|单位|units?) ?:) ?(?:in |新[台臺]幣|nt\$|twd|usd|\$)? ?({'|'.join(_MULTIPLIERS)})(?!人|分)"
)
_TO_POINT = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}

UnitRule = Callable[[list[float]], int | str]
"""From a column's bare numbers: what to divide them by, or the reason why that cannot be told."""


class Number(NamedTuple):
    """A cell's digits, and the % or ‰ that followed them, if any."""

    digits: Decimal
    sign: str

    def scaled(self, bare_divisor: int = 1) -> Decimal:
        return self.digits / (DIVISORS[self.sign] if self.sign else bare_divisor)


def is_missing(cell: str) -> bool:
    return plain(cell).casefold() in MISSING_MARKS


def is_no_quote(cell: str) -> bool:
    """Missing, in the usual marks or in those of a data vendor."""
    return is_missing(cell) or bool(_NO_QUOTE.fullmatch(plain(cell).casefold()))


def judge_decimal_mark(cells: Iterable[str], delimiter: str, place: str, options: ReadOptions) -> str:
    """Point or comma, from the cells that can be read only one way."""
    if options.decimal:
        return options.decimal
    evidence: dict[str, str] = {}
    either: dict[str, str] = {}
    for cell in cells:
        if isinstance(cell, Typed) or not ("," in cell or "." in cell or not cell.isascii()):
            continue
        digits, fits = marks_that_fit(cell)
        if len(fits) == 1:
            evidence.setdefault(fits[0], cell)
        elif fits and ("," in digits or "." in digits):
            either.setdefault("," if "," in digits else ".", cell)
    fix = f"Give {options.how_to_set('decimal', 'point')}, or comma."
    if len(evidence) == 2:
        both = " and ".join(quoted(cell) for cell in evidence.values())
        raise InputError(place, f"{both} use different decimal marks", "Write all the numbers one way.")
    if evidence:
        return next(iter(evidence))
    # Spreadsheets split by commas only where the decimal mark is a point.
    doubtful = [cell for mark, cell in either.items() if mark == "," or delimiter == ";"]
    if doubtful and delimiter != ",":
        raise InputError(place, f"{quoted(doubtful[0])} could hold a decimal mark or a thousands separator", fix)
    return "point"


@lru_cache(maxsize=REMEMBERED_CELLS, typed=True)
def parse_cell(cell: str, mark: str) -> Number | None:
    """A cell's number, or None where it is marked missing. Raises ValueError for other text."""
    if isinstance(cell, Typed):
        return Number(Decimal(cell.removesuffix("%")), "%" * cell.endswith("%"))
    digits, sign = split_number(cell)
    if len(digits) < 40 and NUMBER_FORMS[mark].fullmatch(digits):
        return Number(Decimal(digits.translate(_TO_POINT[mark])), sign)
    if is_missing(cell):
        return None
    raise ValueError(cell)


def not_a_number(place: str, cell: str) -> InputError:
    return unreadable(place, cell, "a number", "Correct it, or clear the cell if there is no value.")


def divisor_in_header(header: str, *, of_amounts: bool = False) -> int | None:
    """The first unit named, so a column's own comes before that of a title after it.

    `TSO 90%` names a table, not a unit. Over amounts, `per 1,000` tells of the sum assured, and the % of
    `單位：元、%` belongs to another column.
    """
    text = re.sub(r"(?<![\d.])\d{1,3}(?:\.\d+)? ?(%|‰|per ?cent)", "", plain(header).casefold())
    if of_amounts:
        text = "" if re.search(r"元|\$", text) else "".join(re.findall("[%‰]", text))
    found = [(match.start(), divisor) for divisor, words in _RATE_UNITS.items() if (match := re.search(words, text))]
    return min(found)[1] if found else None


def amount_multiplier(header: str) -> int:
    """For a header or title that says the amounts are in thousands or the like. `每萬元` says something else."""
    match = _AMOUNT_UNIT.search(plain(header).casefold())
    return _MULTIPLIERS[match[1]] if match else 1


def judge_divisor(
    numbers: Sequence[Number | None],
    name: str,
    header: str,
    place: str,
    options: ReadOptions,
    rule: UnitRule | None,
    hides_percent: bool,
) -> int:
    """What to divide a column's bare numbers by: as the user says, else the header, else `rule`.

    With no rule, it is a column of amounts.
    """
    if unit := options.unit_of(name):
        return UNIT_DIVISORS[unit]
    bare = [float(number.digits) for number in numbers if number and not number.sign and number.digits]
    if not bare:
        return 1
    if any(number and number.sign for number in numbers):
        raise unclear_unit(place, name, f"some values have a % sign and {bare[0]:g} has none", options)
    stated = divisor_in_header(header, of_amounts=rule is None)
    unstated = (rule or as_they_stand)(bare)
    judged = stated or unstated
    if stated == 100 and hides_percent and max(bare) <= 1 and unstated == 1:
        judged = "the header says percent, but the cells may be fractions shown as percentages"
    if isinstance(judged, str):
        raise unclear_unit(place, name, judged, options)
    return judged


def unclear_unit(place: str, name: str, reason: str, options: ReadOptions) -> InputError:
    option = options.how_to_set("units", "percent")
    alone = "" if options.in_spec else f" For this column alone, --units {name}=percent."
    return InputError(
        place,
        f"the unit of {name} cannot be told: {reason}",
        f"Write each value with %, or give {option} (or fraction, or permille).{alone}",
    )


def shares_unit(bare: list[float]) -> int | str:
    """For a column of lapse rates or other shares: above 1 it is in percent, below 1 a fraction."""
    if max(bare) > 100:
        return f"{max(bare):g} is too large for a percentage"
    if max(bare) == 1 and min(bare) >= 0.5:
        return "1 could be 1% or 100%"
    return 100 if max(bare) > 1 else 1


def multiples_unit(bare: list[float]) -> int | str:
    """For a column of multiples of a table's rates."""
    if max(bare) <= BARE_SCALE_LIMIT:
        return 1
    if min(bare) > BARE_SCALE_LIMIT:
        return 100
    return f"{min(bare):g} looks like a ratio and {max(bare):g} like a percentage"


def interest_unit(bare: list[float]) -> int | str:
    """For a column of interest rates that may be fractions or percentages."""
    sizes = [abs(number) for number in bare]
    if max(sizes) <= 0.1:
        return 1
    if max(sizes) > BARE_INTEREST_LIMIT and min(sizes) > 0.1:
        return 100
    return f"its values, from {min(sizes):g} to {max(sizes):g}, could be fractions or percentages"


def as_they_stand(bare: list[float]) -> int:
    """For amounts, and for claim rates, which may be of any size."""
    return 1
