"""A column's unit: as the user says, else as its header and the titles above it say, else by its quantity's rule."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.options import AMOUNT_UNITS, PERIOD_UNITS, RATE_UNITS, ReadOptions
from rate_cli.reading.tables import unit_words
from rate_cli.reading.tables.numbers import Number
from rate_cli.reading.tables.quantities import Quantity
from rate_cli.reading.tables.unit_words import COVER, Statement
from rate_cli.reading.tables.vocabulary import spellings
from rate_cli.units import plain

_NOT_AFTER = r"(?<![\d個个年當本每上按])"
_SHORT_RATE = re.compile(
    rf"{_NOT_AFTER}[月季週周](?:化|利率|脫退|解約|死亡率|發生率)"
    r"|(?:monthly|quarterly|weekly|daily)[ _](?:lapse|surrender|mortality|death|incidence)(?:[ _]rate|s?\W*$)"
)
_SHORT_PREMIUM = re.compile(rf"(?:{_NOT_AFTER}[月季]|半年)(?:[繳缴付]|保[費费])|(?:monthly|quarterly|modal)[ _]prem")

_SHORT_MODE = re.compile(
    rf"{_SHORT_PREMIUM.pattern}|每[月季](?:[繳缴]|保[費费])"
    r"|(?:monthly|quarterly|semi-?annual)(?:$|[ _](?:prem|rate|mode))"
)
_YEARLY_MODE = re.compile(r"(?<![半\d])年(?:[繳缴]|保[費费])|(?<![a-z-])(?:annual|yearly)")


class Labels(NamedTuple):
    """What is written of a column, nearest first. `others` are the table's other headers, and `notes` its footnotes."""

    own: str
    group: str = ""
    titles: Sequence[str] = ()
    others: Sequence[str] = ()
    notes: Sequence[str] = ()


class Scale(NamedTuple):
    """A bare number, times `multiplier` over `divisor`, is the figure. `per` is the sum assured that it is for."""

    divisor: int = 1
    multiplier: int = 1
    per: int | None = None

    def of(self, number: Number) -> float:
        return float(number.scaled(self.divisor) * self.multiplier)

    def said(self, quantity: Quantity) -> str:
        units, size = (RATE_UNITS, self.divisor) if self.divisor > 1 else (AMOUNT_UNITS, self.multiplier)
        unit = next((word.replace("_", " ") for word in units if units[word] == size), None)
        if size == 1:
            words = "as fractions" if quantity.kind == "rate" else "as written"
        else:
            words = f"in {unit}" if unit else f"per {size:,}" if self.divisor > 1 else f"in units of {size:,}"
        return f"{words}, for {self.per:,} assured" if self.per else words


class UnitJudge:
    """For one column. `name` is the one by which the user gives its unit."""

    def __init__(self, name: str, quantity: Quantity, labels: Labels, place: str, options: ReadOptions) -> None:
        self._name, self._quantity, self._labels, self._place, self._options = name, quantity, labels, place, options
        self._refuse_another_quantity()

    def scale(self, numbers: Sequence[Number | None] = (), hides_percent: bool = False) -> Scale:
        """Of a rate, an amount or a figure."""
        kind = self._quantity.kind
        given = self._given([*(RATE_UNITS if kind != "amount" else ()), *(AMOUNT_UNITS if kind != "rate" else ())])
        # A unit for all columns does not say that the user has looked at this one.
        if not (given and (self._name in self._options.units or self._options.in_spec)):
            self._refuse_another_period()
        if given:
            # A rate's unit explains `per 1,000`. An amount's leaves open what it is for.
            covers = [said for level in self._levels() for said in level if self._tells_of_cover(said)]
            per = next(filter(None, map(_cover_size, covers)), None) if RATE_UNITS.get(given, 1) == 1 else None
            return Scale(RATE_UNITS.get(given, 1), AMOUNT_UNITS.get(given, 1), per)
        bare = [float(number.digits) for number in numbers if number and not number.sign and number.digits]
        # Zero is the same in every unit, so 0% may stand among bare numbers.
        if signs := {number.sign for number in numbers if number and number.sign and (number.digits or not bare)}:
            if kind == "amount":
                raise InputError(self._place, f"{self._name} is an amount, and has a % sign", "Write the amounts.")
            if bare:
                raise self.unclear(f"some values have a % sign and {bare[0]:g} has none", RATE_UNITS)
            return Scale(100 if "%" in signs else 1000)
        stated = self._stated()
        return self._rate_scale(stated, bare, hides_percent) if kind == "rate" else stated or Scale()

    def period(self) -> str | None:
        """What a time or a tenor is said to be counted in. A time must be in its quantity's own."""
        wanted = self._quantity.period
        if given := self._given(self._units):
            return given.removesuffix("s")
        own = self._labels.own
        for said in unit_words.in_brackets(own):
            if said.is_odd or said.divisor or said.scales:
                raise self.unclear(f"{quoted(said.text)} is not a unit of time")
        levels = [
            {said.period: said.text for said in unit_words.in_brackets(own) if said.period},
            dict.fromkeys(unit_words.periods_in_name(own), own),
        ]
        for statements in list(self._levels())[1:]:
            # A period beside a currency or a % sign is theirs.
            alone = [said for said in statements if not (said.is_money or said.divisor or said.is_per_period)]
            levels.append({said.period: said.text for said in alone if said.period})
        periods = next(filter(None, levels), {})
        if not periods or wanted in periods:
            return wanted if periods else None
        if wanted:
            raise self._unconverted(f"{quoted(min(periods.values()))} says that it is not", f"in {wanted}s")
        if len(periods) > 1 or f"{min(periods)}s" not in PERIOD_UNITS:
            raise self.unclear(f"{' and '.join(map(quoted, periods.values()))} is not one known unit")
        return min(periods)

    def unclear(self, reason: str, units: Collection[str] = ()) -> InputError:
        units = units or self._units
        lead = "Write each value with %, or give" if "percent" in units else "Give"
        return InputError(
            self._place, f"the unit of {self._name} cannot be told: {reason}", f"{lead} {self._option(units)}."
        )

    @property
    def _units(self) -> Collection[str]:
        """Those to offer in an error."""
        if self._quantity.kind in ("time", "tenor"):
            return [unit for unit in PERIOD_UNITS if self._quantity.period in (None, unit.removesuffix("s"))]
        return RATE_UNITS if self._quantity.kind == "rate" else AMOUNT_UNITS

    def _option(self, units: Collection[str]) -> str:
        first, *others = units
        option = self._options.how_to_set("units", first if self._options.in_spec else f"{self._name}={first}")
        return f"{option} (or {', or '.join(others)})" if others else option

    def _unconverted(self, finding: str, wanted: str) -> InputError:
        fix = f"Convert it. If it is {wanted}, say so with {self._option(self._units)}."
        return InputError(self._place, f"{self._name} must be {wanted}, and {finding}", fix)

    def _given(self, units: Collection[str]) -> str | None:
        """The user's word for this column, or for all that can be in that unit."""
        own, for_all = self._options.units.get(self._name), self._options.units.get("")
        if own and own not in units and not (own == "fraction" and "ones" in units):
            raise InputError("--units", f"{self._name} cannot be in {own}", f"Use one of: {', '.join(units)}.")
        self._options.heeded.update([self._name, *([""] if for_all in units else [])])
        return own or (for_all if for_all in units else None)

    def _levels(self) -> Iterator[list[Statement]]:
        """The statements that may bear on the column, nearest first. The first are those of its own header."""
        labels = self._labels
        yield unit_words.in_header(labels.own)
        yield unit_words.in_heading(labels.group)
        titles = [said for title in labels.titles for said in unit_words.in_title(title)]
        yield [said for said in titles if self._names_this(said) or self._tells_of_cover(said)]
        yield [said for said in titles if not self._names_others(said)]

    def _names_this(self, said: Statement) -> bool:
        names = [squeeze(self._labels.own), *spellings(self._name)]
        if said.per and COVER.search(said.text) and any(map(COVER.search, names)):
            return True  # 保費元/保額萬元 may give each its unit, or the one per the other.
        return any(subject in name for subject in _subjects(said) for name in names)

    def _names_others(self, said: Statement) -> bool:
        headers, subjects = list(map(squeeze, self._labels.others)), _subjects(said)
        named = [unit_words.names_a_column(subject) or any(subject in h for h in headers) for subject in subjects]
        return bool(named) and all(named)

    def _tells_of_cover(self, said: Statement) -> bool:
        """As 每萬元保額 does, over premiums. Over 繳清保額 itself, 萬元 is a scale."""
        is_of_cover = COVER.search(plain(self._labels.own).casefold().partition("(")[0])
        names_cover = COVER.search(said.text + said.subject) and not is_of_cover
        return self._quantity.per_cover and not said.divisor and bool(said.per or names_cover)

    def _stated(self) -> Scale | None:
        """By the nearest level that states a scale."""
        per = None
        for nearness, statements in enumerate(self._levels()):
            scales: dict[Scale, str] = {}
            for said in statements:
                if self._tells_of_cover(said):
                    per = per or _cover_size(said)
                elif scale := self._scale_of(said, is_own=nearness == 0):
                    scales[scale] = said.text
            if any(scale.divisor == 1 for scale in scales):
                # The % of `單位：元、%` belongs to another column.
                scales = {scale: text for scale, text in scales.items() if scale.divisor == 1}
            if len(scales) > 1:
                raise self.unclear(f"{' and '.join(map(quoted, scales.values()))} are both said")
            if scales:
                return next(iter(scales))._replace(per=per)
        return Scale(per=per) if per else None

    def _scale_of(self, said: Statement, *, is_own: bool) -> Scale | None:
        """A title's statement of another kind is left to other columns. In the column's own header it is an error."""
        kind = self._quantity.kind
        if kind == "rate" and said.is_money and not is_own:
            return None
        # In money, M is a thousand to some and a million to others, and W is 萬.
        is_a_letter = kind == "amount" and said.period and said.text.endswith(("m", "w"))
        if is_own and kind == "rate" and said.multiplier and said.is_money:
            cause = f"{quoted(said.text)} says that it is an amount, and {self._name} is a rate"
            raise InputError(self._place, cause, "Give it as a rate.")
        if said.is_odd or (is_a_letter and (is_own or said.is_money)):
            raise self.unclear(f"{quoted(said.text)} is not understood")
        divisor = said.divisor or said.per
        misfits = said.scales if kind == "rate" else kind == "amount" and divisor
        if misfits and (is_own or (said.per and said.is_money)):
            raise self.unclear(f"{quoted(said.text)} is not a unit of {self._name}")
        if divisor and kind != "amount":
            return Scale(divisor=divisor)
        return Scale(multiplier=said.multiplier) if said.multiplier and kind != "rate" else None

    def _rate_scale(self, stated: Scale | None, bare: list[float], hides_percent: bool) -> Scale:
        unstated = self._quantity.rule(bare) if bare else None
        if stated is None:
            if isinstance(unstated, str):
                raise self.unclear(unstated)
            return Scale(unstated or 1)
        if stated.divisor == 100 and unstated == 1:
            if self._quantity.never_tiny:
                raise self.unclear(f"the header says percent, but values up to {max(bare):g} look like fractions")
            if hides_percent and max(bare) <= 1:
                raise self.unclear("the header says percent, but the cells may be fractions shown as percentages")
        return stated

    def _refuse_another_period(self) -> None:
        period, labels, is_rate = self._quantity.period, self._labels, self._quantity.kind == "rate"
        if period is None:
            return
        own, *farther = self._levels()
        bearing = [s for level in farther for s in level if (s.divisor if is_rate else s.is_money) or s.is_per_period]
        bearing = [said for said in bearing if not (said.is_money if is_rate else said.divisor)]
        # One Latin letter is more likely a sex than a period.
        found = [
            s.text for s in (*own, *bearing) if s.period not in (None, period) and not re.fullmatch("[a-z]", s.text)
        ]
        if period == "year":
            # A title may say how the policies pay, whatever period a premium is stated for.
            around = [labels.own, *labels.titles, *labels.notes]
            texts, words = (around, _SHORT_RATE) if is_rate else ([labels.own], _SHORT_PREMIUM)
            found += [text for text in texts if words.search(plain(text).casefold())]
            if self._quantity.per_cover:
                found += _short_modes([labels.own, *labels.titles])
        if found:
            raise self._unconverted(f"{quoted(found[0])} says that it is for another period", f"for a {period}")

    def _refuse_another_quantity(self) -> None:
        labels, like = self._labels, self._quantity.like

        def says(words: str, text: str) -> bool:
            return bool(words and re.search(words, plain(text).casefold()))

        def around(words: str) -> list[str]:
            """A title that names both may be over a table of both, but 累計脫退率 names only one."""
            apart = {t: re.sub(rf"(?:{words}) ?(?:{like})", "", plain(t).casefold()) for t in farther}
            return [] if says(like, labels.own) else [t for t in farther if not says(like, apart[t])]

        farther = [labels.group, *labels.titles]
        doubts = [(words, what, around(words)) for words, what in self._quantity.unlike.items()]
        doubts += [(words, what, [*farther, *labels.notes]) for words, what in self._quantity.never.items()]
        for words, what, texts in doubts:
            for text in (labels.own, *texts):
                if says(words, text):
                    cause = f"{quoted(text)} says that it is {what}, and {self._name} is not"
                    raise InputError(
                        self._place, cause, f"Give {self._name} itself. If it is that, take those words out."
                    )


def _cover_size(said: Statement) -> int | None:
    return said.per or (said.multiplier if said.scales else None)


def _short_modes(texts: Sequence[str]) -> list[str]:
    """A rate book's title gives its mode. A line with two modes, like 月繳=年繳×0.088, only converts between them."""
    folded = {text: re.sub(r"\([^()]*[=×*][^()]*\)", "", plain(text).casefold()) for text in texts}
    short = [text for text in texts if _SHORT_MODE.search(folded[text])]
    yearly = [text for text in texts if _YEARLY_MODE.search(folded[text])]
    return [] if set(yearly) - set(short) else [text for text in short if text not in yearly]


def _subjects(said: Statement) -> list[str]:
    return [words for words in re.split(r"[及與与和]|and", said.subject) if len(words) > 1]
