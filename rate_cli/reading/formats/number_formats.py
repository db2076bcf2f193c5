"""What a cell's number format says of its figure: a percentage, a label such as "%" or "千元", or a scale."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial

from rate_cli.errors import quoted
from rate_cli.reading.formats.cell_text import Faulty, Typed, cell_text, looks_numeric, marks_that_fit, split_number
from rate_cli.reading.formats.rows import Row
from rate_cli.units import plain

Meaning = Callable[[str], str]
"""From the number that a cell stores to the figure that is meant."""

_PART = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*!].|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
# As powers of ten, the longer words first.
_RATE_LABELS = {r"%|百分|per ?cent|\bpct\b": -2, r"‰|千分|per ?mille": -3, r"‱|(?<!十)萬分|\bbps?\b|基點": -4}
_SCALE_LABELS = {
    r"[十百千仟][億亿]|[萬万][億亿]|兆|每|\bper\b|[十萬]分": None,
    r"billions?|\b(bn|b)\b": 9,
    r"[億亿]": 8,
    r"[千仟][萬万]": 7,
    r"[百佰][萬万]|millions?|\b(mn|mm|mio|mil)\b": 6,
    r"[十拾][萬万]": 5,
    r"[萬万]": 4,
    r"[千仟]|thousands?|\bk\b|'000|000s": 3,
    r"[百佰]": 2,
}
_NAMES_A_SCALE = re.compile(
    r"[千仟萬万億亿]|百元|thousand|million|billion|(?<![\d.])000|1,?000|(?<![a-z])(k|m|mn|mm|bn)(?![a-z])",
    re.IGNORECASE,
)
_HEAD_ROWS = 60
_SWAP = str.maketrans(",.", ".,")
_GENERAL = "Give the cells the General format, and say their unit in the header alone."


class Scaled(Typed):
    """The full figure of a cell that shows it in thousands or the like."""

    __slots__ = ()


def _percentage(number: str, power: int) -> str:
    return Typed(f"{Decimal(number).scaleb(power + 2):f}%")


def _full_figure(number: str, power: int) -> str:
    return Scaled(f"{Decimal(number).scaleb(power):f}")


def _unclear(number: str, shown: str) -> str:
    return Faulty(f"{number} as {shown}", f"{number} is shown as {quoted(shown)}, so its unit is unclear", _GENERAL)


@lru_cache(maxsize=1000)
def meaning_of(number_format: str) -> Meaning | None:
    """None where the stored number is all that is meant."""
    sections: list[list[str]] = [[]]
    for part in _PART.findall("0%" if number_format == "Percent" else plain(number_format[:1000]).casefold()):
        if part == ";":
            sections.append([])
        else:
            sections[-1].append(part)
    # The third section shows zero, unless there are conditions.
    sections = sections[: 3 if re.search(r"\[[<>=]", number_format) else 2]
    found = {_section(parts) for parts in sections if {"0", "#", "?", "general"} & set(parts)}
    powers = {power for _, power in found}
    if None in powers or len(powers) > 1:
        return partial(_unclear, shown=number_format)
    kinds, power = {kind for kind, _ in found}, next(iter(powers), 0) or 0
    if "rate" in kinds:
        return partial(_percentage, power=power)
    return partial(_full_figure, power=power) if "scale" in kinds else None


def _section(parts: list[str]) -> tuple[str, int | None]:
    """Its kind, and the power of ten from the stored number to the one meant, if that is clear."""
    code = "".join(part for part in parts if part in ("0", "#", "?", ",", ".", "%"))
    labels = (part for part in parts if part[0] not in "_*" and not re.match(r"[0#?,.%]|general|e[+-]|\[[^$]", part))
    label = re.sub(r'["\\!]|\[\$|-\w*\]', "", "".join(labels))
    commas = re.search(r"[0#?.](,+)(?:\.[0#?]*)?%?$", code)
    hidden = 3 * len(commas[1]) if commas else 0
    if "%" in code:
        return "rate", None if hidden else 0
    for words, rate in _RATE_LABELS.items():
        if re.search(words, label):
            return "rate", None if hidden or label.startswith(".") else rate
    for words, power in _SCALE_LABELS.items():
        if re.search(words, label):
            if label.startswith("."):  # As in 0!.0,"萬", where a point is only drawn.
                hidden += len(re.findall("[0#]", re.split(r'[\\!"]\.', "".join(parts))[-1]))
            return "scale", power if not hidden else 0 if hidden == power else None
    if label.strip() == "m" and not hidden:
        return "scale", None  # Millions, or months.
    return "scale" if hidden else "", 0


def stored_number(stored: str, meaning: Meaning | None) -> str | None:
    try:
        number = cell_text(float(stored))
    except ValueError:
        return None
    return meaning(number) if meaning and isinstance(number, Typed) else number


def behind(shown: str, stored: str, number_format: str) -> str:
    """A web page's cell, where a spreadsheet kept the full figure behind the one that it shows."""
    digits, marks = marks_that_fit(shown)
    number = stored_number(stored, None)
    if not marks or not isinstance(number, Typed) or len(digits) > 40 or shown.lstrip("0") == number:
        return shown
    if meaning := meaning_of(number_format):
        return meaning(number)
    sign = split_number(shown)[1]
    readings = [
        Decimal(re.sub(r"[ '’,]", "", digits if mark == "point" else digits.translate(_SWAP))) for mark in marks
    ]
    for power in {"%": (2, 0), "‰": (0,), "": (0, -3, -4, -6, -8, -9)}[sign]:
        full = abs(Decimal(number)).scaleb(power)
        if any(abs(full - abs(each)) * 2 <= Decimal(1).scaleb(int(each.as_tuple().exponent)) for each in readings):
            if sign:
                return _percentage(number, power - (2 if sign == "%" else 3))
            return Scaled(number) if power else number
    # A date may be shown as 20240628 or 113.06.
    return shown if not sign and 12_000 <= float(number) < 80_000 else _unclear(number, shown)


def _mark_scaled_twice(row: Row, index: int, named: str) -> None:
    """Make a cell faulty if its format scales it, and the text `named` gives a scale too."""
    if named and isinstance(cell := row.cells[index], Scaled):
        cause = f"its number format scales the figure, and {quoted(named)} names a scale too"
        row.cells[index] = Faulty(f"{cell} (scaled)", cause, _GENERAL)


class ScaleWatch:
    """Sees a table's rows in order. Where a header, title or note names a scale, a full figure would scale twice."""

    def __init__(self) -> None:
        self.head: list[list[str]] = []
        self._named: dict[int, str] = {}
        self._first_scaled: dict[int, Row] = {}

    def see(self, row: Row) -> Row:
        if Scaled in map(type, row.cells):
            for index, cell in enumerate(row.cells):
                if isinstance(cell, Scaled):
                    self._first_scaled.setdefault(index, row)
                    _mark_scaled_twice(row, index, self._scale_over(index))
        elif self._first_scaled and len(filled := set(row.cells) - {""}) <= 2 and not any(map(looks_numeric, filled)):
            named = next((cell for cell in row.cells if _NAMES_A_SCALE.search(plain(cell))), "")
            for index, first in self._first_scaled.items():
                _mark_scaled_twice(first, index, named)
        if len(self.head) < _HEAD_ROWS:
            self.head.append(row.cells)
        return row

    def _scale_over(self, column: int) -> str:
        if column not in self._named:
            widest = max((len(set(cells)) for cells in self.head), default=0)
            over = (
                cell
                for cells in self.head
                for is_title in [len(set(cells) - {""}) * 2 <= widest + 1]
                for index, cell in enumerate(cells)
                if index == column or is_title or re.search("[單单]位|unit", cell, re.IGNORECASE)
            )
            self._named[column] = next(
                (c for c in over if _NAMES_A_SCALE.search(plain(c)) and not looks_numeric(c)), ""
            )
        return self._named[column]
