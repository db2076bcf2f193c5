"""Numbers in table cells: decimal marks, separators and missing marks."""

import re
from collections.abc import Iterable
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
from rate_cli.reading.options import ReadOptions
from rate_cli.units import DIVISORS, plain

MISSING_MARKS = frozenset(
    ["", ".", "..", "...", "-", "--", "---", "—", "–", "nd", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"]
)
# "#N/A Requesting Data" is left out: it marks a download that had not finished.
_NO_QUOTE = re.compile(
    r"#n/?a(?! requesting)(?: .*)?|[@#]?n[./]?[acd]\.?|n/a n/a|\$\$er:.*|[-.:*─—–]+|\(na\)|nil|missing"
    r"|no (?:data|value|quote|trades?)(?: available)?|not available|(?:bank |public )?holiday|closed"
    r"|[無无](?:資料|数据|成交|交易|報價|报价)?|休市|未成交|缺值?"
)
_TO_POINT = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}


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
