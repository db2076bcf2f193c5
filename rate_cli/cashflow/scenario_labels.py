"""What the labels of a file of scenarios say: a column's tenor, and the kind and currency of the yields."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.market.curves import tenor_in_years, tenor_parts
from rate_cli.reading.market.publishers import with_digits
from rate_cli.reading.options import NONE, ReadOptions
from rate_cli.reading.tables.layout import missing_column
from rate_cli.reading.tables.stated_units import Labels
from rate_cli.reading.tables.unit_words import is_unit
from rate_cli.reading.tables.vocabulary import currencies_in, spellings
from rate_cli.units import plain

_BRACKETS = re.compile(r"\((.*?)\)|\[(.*?)\]")
_YIELD_WORDS = re.compile(r"%|\b(?:par|spot|zero|yields?|rates?|government|treasury)\b|殖利率|利率|公債|即期|零息")
_LIKE_A_YIELD = re.compile(r"yield|rate|long|short|gov|bond|treasur|o/n|overnight|利率|[年月夜債]|[長短]天?期")
_NO_YIELD = re.compile(
    r"return|equit|stock|share|propert|estate|index|divid|inflat|cpi|fx|exchange|spread|volat|lapse|default|date"
    r"|報酬|股|不動產|指數|通膨|物價|匯率|利差|波動|脫退|違約|日期"
)
_SIZE = re.compile(r"(?<![\d.])(\d{1,3}(?:\.\d+)?)(?!\d)[ _-]?(m|[個个]?月)?")
_SPOT = re.compile(r"(?<![a-z])spot(?! (?:fx|exchange))|zero[ _-]?(?:coupon|rate|yield|curve|\d|$)|即期(?!匯)|零息")
_PAR = re.compile(r"(?<![a-z])par(?![a-z])|平價")
_AMERICAN = re.compile(r"美國|美債|\bu\.?s\.? treasur|\bust\b")
_LONGEST_QUOTED = 50


def tenor_of(label: str, bare_unit: str | None = None) -> float | None:
    """Return the tenor in years that a label names. A lone `yield` stands for every tenor, and gives infinity.

    Brackets may hold a unit or a currency, and nothing else.
    """
    text = plain(label).casefold()
    remarks = (_YIELD_WORDS.sub("", "".join(groups)).strip() for groups in _BRACKETS.findall(text))
    if any(remark and not is_unit(remark) and not currencies_in(remark) for remark in remarks):
        return None
    text = _BRACKETS.sub("", text)
    if squeeze(text.replace("%", "")) in spellings("yield"):
        return np.inf
    parts = tenor_parts(_YIELD_WORDS.sub("", text.replace("_", " ")).strip())
    return tenor_in_years(parts or (), bare_unit) or None


class TenorLabels:
    """The tenor of each label, where `--column` comes before the label's own words."""

    def __init__(self, file: str, titles: Sequence[str], options: ReadOptions) -> None:
        self._file, self._options = file, options
        by_position = {f"#{number}": title for number, title in enumerate(titles, 1)}
        self._given = {name: by_position.get(to, to) for name, to in options.columns.items() if tenor_of(name)}
        options.heeded.update(self._given)
        self._names = {squeeze(header): name for name, header in self._given.items()}
        if len(self._names) < len(self._given):
            raise InputError("--column", "one header is named as two tenors", "Give each tenor its own.")
        self._settled = set(filter(None, map(tenor_of, (*self._given, *options.lacks))))
        self._unread = set(map(squeeze, options.unread))

    def is_unread(self, label: str) -> bool:
        return squeeze(label) in self._unread

    def tenor(self, label: str, bare_unit: str | None = None) -> float | None:
        if name := self._names.get(squeeze(label)):
            return tenor_of(name)
        tenor = tenor_of(label, bare_unit)
        return None if self.is_unread(label) or tenor in self._settled else tenor

    def require_given(self, labels: list[str]) -> None:
        """Refuse a header that `--column` names and the file lacks."""
        for name, header in self._given.items():
            if squeeze(header) not in map(squeeze, labels):
                raise missing_column(self._file, name, labels, self._options)

    def refuse_missed(self, unused: Collection[str], tenors: Collection[float], needed: Collection[int]) -> None:
        """Refuse an unused column that may hold the yields of a tenor which the curve lacks.

        Where the curve stops short of a tenor that is `needed`, that is any column which is not plainly something else.
        """
        stops_short = max(needed) > max(*tenors, *self._settled, 0)
        missed: dict[str, str] = {}
        for label in unused:
            text = with_digits(plain(label).casefold())
            if self.is_unread(label) or tenor_of(label) or _NO_YIELD.search(text):
                continue
            size = _SIZE.search(text)
            name = f"{size[1]}{'M' if size[2] else 'Y'}" if size else ""
            if (tenor := tenor_of(name)) and tenor <= _LONGEST_QUOTED:
                missed |= {} if tenor in (*tenors, *self._settled) else {label: name}
            elif stops_short or _LIKE_A_YIELD.search(text):
                missed[label] = "TENOR"
        for label, name in missed.items():
            fix = (
                f"If it does, name its tenor with {self._options.how_to_set('column', f'{name}={label}')}"
                f"{', where TENOR is like 10Y' if name == 'TENOR' else ''}."
                f" If not, leave it unread with {self._options.how_to_set('column', f'{NONE}={label}')}."
            )
            others = [quoted(other) for other in missed if other != label]
            fix += f" Do the same for {first_few(others, 12)}." if others else ""
            raise InputError(self._file, f"{quoted(label)} is not read as a tenor, but may hold yields", fix)


def said_of(labels: Labels) -> str:
    """Return all that the file says of one column."""
    return plain(" | ".join([*labels.titles, labels.group, labels.own])).casefold()


def are_spot_rates(said: Collection[str], file: str) -> bool:
    """Return whether the yields are spot rates, from what is said of each tenor."""
    spot = [bool(_SPOT.search(text)) for text in said]
    if any(spot) and (not all(spot) or any(map(_PAR.search, said))):
        fix = "Keep one kind, and let the title and the headers name only that kind."
        raise InputError(file, "it is not clear which of its yields are spot rates, and which are par yields", fix)
    return any(spot)


def refuse_other_currency(said: str, currency: str, file: str) -> None:
    named = currencies_in(said) | ({"USD"} if _AMERICAN.search(said) else set())
    if named and currency not in named:
        cause = f"its yields are said to be in {first_few(sorted(named))}, and the product is in {currency}"
        fix = f"Give scenarios for {currency}. If these are, add a `curve` column with {currency} in every row."
        raise InputError(file, cause, fix)
