"""The words in which a header or a title states a unit.

A statement is a bracket, a part of a 單位 line, or a phrase such as `in thousands`. The words that are understood are
taken out of it. If what is left still looks like a scale, the statement is odd; anything else is a remark.
"""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from rate_cli.reading.tables.vocabulary import CURRENCY_CODES, HEADERS, spellings
from rate_cli.units import plain

_POWERS = {
    1: "十 拾 ten",
    2: "百 佰 hundred",
    3: "千 仟 thousand mille k",
    4: "萬 万",
    6: "million mn mio mln",
    8: "億 亿",
    9: "billion bn",
    12: "兆 trillion",
}
_POWER_OF = {word: power for power, words in _POWERS.items() for word in words.split()}
_ENGLISH = "|".join(word for word in _POWER_OF if word.isascii())
_CHINESE = f"[{''.join(word for word in _POWER_OF if not word.isascii())}]"
# 萬 is a scale before 元 or at the end, and not in 萬能壽險.
_MAGNITUDE = (
    r"(?:(?<![\d.,])(?:1(?:,?0)*|一) ?)?"
    rf"(?:{_CHINESE}+(?=$|[元圓圆人件位保\W])|(?<![a-z])(?!tens?\W*$)(?:(?:{_ENGLISH})s?(?![a-z])(?: of)? ?)+)"
)
_POWER_OF_TEN = r"1(?:,?0){2,}"
_SCALE = re.compile(rf"{_MAGNITUDE}|(?:'|^\W*|\bin )000(?:[,']?000)*(?:'?s)?\W*$|(?<=[ '])000'?s\b")
_PER = re.compile(rf"(?:每|(?<![a-z])per|/)(?:保額|保險金額)? *({_MAGNITUDE}|{_POWER_OF_TEN}(?![\d,.]))")
_PARTS_OF = {
    100_000: r"十[萬万]分",
    10_000: r"[萬万]分|‱|基[點点]|\bbps?\b|basis points?",
    1000: r"千分|‰|\b0/00\b|per ?mill?e?\b",
    100: r"百分(?!位)|%|per ?cent(?:age)?|(?<![a-z])pct\b",
}
_CURRENCIES = {word for code, words in CURRENCY_CODES.items() for word in (code.casefold(), *words.split())}
_CURRENCY = re.compile(
    "|".join(
        rf"(?<![a-z]){word}(?![a-jl-z])" if word.isascii() and word.isalpha() else re.escape(word)
        for word in sorted({*_CURRENCIES, "a$", "$", "€", "£", "¥", "日元", "外幣", "原幣"}, key=len, reverse=True)
    )
)
_PERIODS = {
    "day": r"days?|daily|d|[日天]",
    "week": r"weeks?|weekly|wks?|w|[週周]|星期",
    "ten days": r"旬",
    "fortnight": r"fortnight(?:s|ly)?|biweekly|[雙双][週周]|半月",
    "month": r"months?|monthly|mths?|mos?|p?m|[個个]?月",
    "quarter": r"quarters?|quarterly|qtrs?|q|季",
    "half-year": r"halfyear(?:s|ly)?|semiannual(?:ly)?|半年",
    "year": r"years?|yearly|yrs?|y|annual(?:ly)?|annum|pa|[年歲岁]",
}
# 天期 is the market's word for any tenor, and says nothing.
_PERIOD_IN_A_NAME = re.compile(
    r"[a-z]{3,}|[月日天週周季](?=[數数別别]|度$)|(?:^|(?<=保單)|(?<=經過))月(?=期|$)|年(?=[期數数度]|$)"
)
# `TSO 90%` names a table, `2021=100` a base, and the rest are dates.
_NO_UNIT = re.compile(
    r"(?<![\d.])\d{1,3}(?:\.\d+)? ?(?:%|‰|per ?cent)|= ?100|\d+ ?[年月日](?![數数])|\d{2,4}[-/.]\d\d?(?:[-/.]\d{1,4})?"
)
_FILLERS = re.compile(
    r"\b(?:in|of|all|are|is|per|an|amounts?|figures|values|units?|expressed|shown|stated|dollars?)\b"
    r"|金[額额]|[單单]位|[以為为計计均每按之數数繳缴付化度元圓圆人件位]|[\W_]"
)
_FACTOR = re.compile(
    rf"[x×*] ?1(?:,?0)+\b|10 ?(?:\^|\*\*) ?-?\d+|\b1e[+-]?\d+|^{_POWER_OF_TEN} ?q"
    r"|\b(?:lakhs?|lacs?|crores?|ppm|dozens?|tsd|mrd|mil|thous?|ths|mm)\b"
)
_BARE_SIZE = re.compile(
    rf"(?<![\w.,]){_POWER_OF_TEN}(?![\d.])|[\d,.二三四五六七八九兩]+ ?(?:{_CHINESE}+|(?:{_ENGLISH})s?\b)"
    r"|^\W*(?:成|厘|碼|角|分|cents?|b)\W*$"
)
# An amount that is quoted, as in 總保額 20 萬元, is no unit.
_COUNTED = re.compile(rf"(?<![每\d,.])(?<!每 )(?<!per )\d[\d,.]* *(?:{_CHINESE}+|(?:{_ENGLISH})s?\b)")
_UNIT_LINE = re.compile(r"(?:[單单]位 ?[:為为]|(?<![a-z])units? ?[:=]|^[單单]位 )(.*)")
_BRACKET = re.compile(r"[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]")
_BREAK = re.compile(r"[、;。]|(?<!\d),|,(?!\d{3})")
_PHRASE = re.compile(
    rf"{_CHINESE}(?:\w{{0,3}}[元幣]|美金|日圓)|每{_CHINESE}+[人保]|(?:thousand|million|billion|lakh|crore)s\b|['$]000"
    r"|(?:\bin|\$|usd|twd|ntd) ?(?:thousand|million|billion)|\bin (?:per ?cent|basis points|bps?)\b"
    rf"|\bper {_POWER_OF_TEN}\b|\bin (?:months|days|weeks|quarters)\W*$|以[月日天週季]為單位"
)
_SO_MUCH_COVER = re.compile(rf"(?:基本)?(?:保額|保險金額)[: ]*((?:\d[\d,]* ?|[一十]){_CHINESE}*)元")
COVER = re.compile(r"保[額额]|保險金額|sum.?(?:as|in)sured|face.?amount|\bsa\b|cover")


class Statement(NamedTuple):
    """`multiplier` is 1 for a plain 元. `divisor` is from a sign like %, and `per` from words like per 1,000.

    `subject` is the rest of its words, squeezed, which may name the column that it is about.
    """

    text: str
    multiplier: int | None
    divisor: int | None
    per: int | None
    period: str | None
    subject: str
    is_money: bool
    is_odd: bool

    @property
    def scales(self) -> bool:
        return self.multiplier not in (None, 1)

    @property
    def is_per_period(self) -> bool:
        return bool(self.period and re.search(r"每|\bper\b|/", self.text))


def period_named(word: str) -> str | None:
    return next((period for period, words in _PERIODS.items() if re.fullmatch(words, word)), None)


def periods_in_name(header: str) -> set[str]:
    """As in `months` or 經過月數."""
    words = _PERIOD_IN_A_NAME.findall(_BRACKET.sub(" ", plain(header).casefold()).strip())
    return set(filter(None, map(period_named, words)))


def _size(words: str) -> int:
    if re.fullmatch(r"\D*0[0,']*\D*", words):
        return int(10 ** words.count("0"))
    digits = re.match(r"[\d,]+", words)
    named = math.prod(10 ** _POWER_OF[word] for word in re.findall(rf"{_CHINESE}|{_ENGLISH}", words))
    return int(named * (int(digits[0].replace(",", "")) if digits else 1))


def _parse(text: str, subject: str = "", *, among_words: bool = False) -> Statement:
    """`among_words` is for text that need not be a unit. There a size beside words, as in 最高500萬, is a remark."""
    rest, currencies = _CURRENCY.subn(" ", _NO_UNIT.sub(" ", text).replace("_", " "))
    divisors = {}
    for divisor, words in _PARTS_OF.items():
        if sign := re.search(words, rest):
            divisors[sign.start()] = divisor
            rest = re.sub(words, lambda match: " " * len(match[0]), rest)
    per = multiplier = None
    if match := _PER.search(rest):
        per, rest = _size(match[1]), rest.replace(match[0], " ")
    scales = [match[0] for match in _SCALE.finditer(rest)]
    if len(scales) == 1 and not re.search(rf"[\d二三四五六七八九兩] ?{re.escape(scales[0])}", rest):
        multiplier, rest = _size(scales[0]), rest.replace(scales[0], " ")
    elif not (scales or per) and re.search("[元圓]", rest):
        multiplier = 1
    is_alone = not _FILLERS.sub("", _BARE_SIZE.sub("", rest))
    is_odd = len(scales) > 1 or bool(_FACTOR.search(rest))
    is_odd |= bool(_BARE_SIZE.search(rest)) and (is_alone or not among_words)
    left = _FILLERS.sub("", rest)
    period = period_named(left) or period_named(left.removesuffix("期"))
    first_divisor = divisors[min(divisors)] if divisors else None
    is_money = bool(currencies) or "元" in text
    return Statement(text, multiplier, first_divisor, per, period, subject + ("" if period else left), is_money, is_odd)


def _parts(text: str) -> list[str]:
    return [part.strip() for part in _BREAK.split(text) if part.strip()]


@lru_cache(maxsize=4096)
def in_brackets(header: str) -> list[Statement]:
    return [_parse(part) for inner in _BRACKET.findall(plain(header).casefold()) for part in _parts(inner)]


@lru_cache(maxsize=4096)
def in_header(header: str) -> list[Statement]:
    """Outside brackets, 100萬 is a band of sums assured, a bare 100 an age, and `M` a sex."""
    outside = _COUNTED.sub(" ", _BRACKET.sub(" ", plain(header).casefold()))
    named = _parse(outside)._replace(text=header, period=None, subject="", is_odd=bool(_FACTOR.search(outside)))
    return [*in_brackets(header), named]


@lru_cache(maxsize=4096)
def in_title(title: str) -> list[Statement]:
    text, found = plain(title).casefold(), []
    if cover := _SO_MUCH_COVER.fullmatch(text):
        return [Statement(text, None, None, _size(cover[1]), None, "", is_money=True, is_odd=False)]
    if line := _UNIT_LINE.search(text):
        text = text[: line.start()]
        subject = _FILLERS.sub("", re.split(r"[\s(\[,;、]", text)[-1])
        # 單位 is a department too, as in 業務單位.
        parse = _in_prose if subject and not names_a_column(subject) else _parse
        # A space parts `保額:萬元 保費:元`, and joins `nt$ thousands`.
        found += [parse(each, subject) for part in _parts(line[1]) for each in re.split(r" +(?=\S+:)", part)]
    outside = _BRACKET.sub(" ", text)
    for part in (each for inner in _BRACKET.findall(re.sub(r"\d\(k\)", " ", text)) for each in _parts(inner)):
        said = _in_prose(part, _FILLERS.sub("", outside))
        # A period alone in a title's bracket says when, or how often the data come.
        if not said.period or said.is_per_period or said.divisor or said.is_money or re.search(r"^in |[單单]位", part):
            found.append(said)
    for chunk in _parts(_COUNTED.sub(" ", outside)):
        found += [_phrase(part) for part in ([chunk] if chunk.isascii() else chunk.split()) if _PHRASE.search(part)]
    return found


def _in_prose(text: str, subject: str) -> Statement:
    """Beside other words, a number with its scale is an amount and no unit, unless it is so much cover."""
    said = _parse(text, among_words=True)
    if _COUNTED.search(text) and not said.per:
        words = _parse(_COUNTED.sub(" ", text), among_words=True)
        if COVER.search(text):
            said = said._replace(multiplier=None, per=said.multiplier if said.scales else None)
        elif words.subject:
            said = words._replace(multiplier=None)
    return said._replace(subject=subject + said.subject)


@lru_cache(maxsize=4096)
def in_heading(heading: str) -> list[Statement]:
    """Over several columns. It may as well be a title that does not start in the first one."""
    if is_unit(heading):
        return [_parse(plain(heading).casefold())]
    of_rates = [said._replace(multiplier=None, is_odd=False) for said in in_header(heading) if not said.is_money]
    return [] if is_unit_line(heading) else [*in_title(heading), *of_rates]


def _phrase(text: str) -> Statement:
    said = _parse(text, among_words=True)
    if period := next(filter(None, map(period_named, re.findall(r"(?<=\bin )[a-z]+", text))), None):
        said = said._replace(period=period)
    is_plain = not said.subject or (text.isascii() and (said.is_money or re.search(r"\bin ", text)))
    # A scale inside a name, as in 百萬元醫療險, may be no scale at all.
    in_a_name = said.scales and not (is_plain or names_a_column(said.subject) or COVER.search(text))
    return said._replace(is_odd=True) if in_a_name else said


def names_a_column(words: str) -> bool:
    known = (spelling for name in HEADERS for spelling in spellings(name))
    return len(words) > 1 and any(
        words == spelling or (words in spelling and not words.isascii()) for spelling in known
    )


def is_unit_line(text: str) -> bool:
    return bool(_UNIT_LINE.search(plain(text).casefold()))


def states_a_unit(title: str) -> bool:
    return is_unit_line(title) or any(s.multiplier or s.divisor or s.per or s.is_odd for s in in_title(title))


def is_unit(cell: str) -> bool:
    """Whether a cell holds a unit and nothing else, as those of a row under the header do."""
    text = plain(cell).casefold().strip("()[] ")
    if len(text) > 30 or re.fullmatch(r"[\d,.]*|[a-z]|.*[繳缴]", text):
        return False
    said = _parse(text)
    if said.is_odd:
        return bool(_FACTOR.fullmatch(text))
    is_stated = said.is_money or said.divisor or said.multiplier or said.per or said.period
    return text in ("件", "yyyymmdd") or bool(is_stated and not said.subject and not _NO_UNIT.search(text))
