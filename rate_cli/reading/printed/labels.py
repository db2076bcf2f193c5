"""What a header, a heading or a sheet's name says of the figures under it: `6年期男` is a period and a sex."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from rate_cli.errors import InputError
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.tables.quantities import YEARS
from rate_cli.reading.tables.vocabulary import header_keys, parse_span, ppp_label
from rate_cli.units import plain

BOTH_SEXES = "both"
ULTIMATE = "ultimate"
_LONGEST_LABEL = 300
_SEXES = {
    BOTH_SEXES: r"男女(?:合計)?|不分性別|[兩两]性(?:合計)?|全[體体]|unisex|both[ _]sexes|\d+ ?% ?(?:fe)?males?"
    r"|(?<![a-z])blend|^(?:[合總总][計计]|total|both|all|persons)$",
    "female": r"(?<![子兒])女(?!兒)[性子]?|(?<![a-z])(?:females?|wom[ae]n)(?![a-z])",
    "male": r"男[性子]?|(?<![a-z])(?:males?|men)(?![a-z])",
}
_INITIAL = re.compile(r"(?<![a-z$])[mf](?![a-z]| ?\(x\))")
_NUMBER = r"(?<![\d.])(\d{1,3})(?![\d.])"
_IS = r"[\s:=_]*"
_PERIOD = r"((?:至|to[ _]?(?:age )?)?(?<!\d)\d{1,3}(?!\d) ?(?:歲|年[期繳]?|years?)?|終身|躉繳)"
# All the words that could make a range are taken with the number, so that none is read as its first value alone.
_FROM = r"(?:(?:[<>]=?|[≥≧≤≦]|未[滿满]|超[過过]|under |over ) ?)?"
_RUN = r"(?<![\d.])\d{1,3}(?![\d.])(?: ?(?:年度?|[歲岁])? ?(?:[-~–至到]|to) ?第?\d{1,3}(?![\d.]))?"
_END = (
    r"(?: ?(?:\+|(?:[及含]|\(含\))?[以之][上後后下內内前]|起|[後后]$|~$|onwards?"
    r"|(?:and|or|&) ?(?:over|above|later|more|up|after|under|below|less)))?"
)
_PHRASES = (
    ("ppp", rf"(?:[繳缴][費费](?:期[間间]|年期)?|(?<![a-z])(?:ppp|pay(?:ment period|[ _]years)?)){_IS}{_PERIOD}"),
    ("ppp", rf"{_NUMBER}(?: ?年[期繳缴]費?|[ _-]?(?:years?[ _-])?pay(?![a-z]))"),
    ("ppp", r"(躉繳|趸缴|終身繳|(?<![a-z])single(?![a-z])|(?<![\d歲])至\d{1,3}歲|^to[ _]?(?:age )?\d{1,3})"),
    ("t", rf"({_FROM}第 ?{_RUN} ?(?:保[單单])?年度?末?{_END})"),
    ("t", rf"(?:保[單单]年度|(?<![a-z])(?:(?:policy[ _])?years?|durations?|dur|t)){_IS}({_FROM}{_RUN}{_END})"),
    ("t", r"(?<![a-z])(ult)(?:imate)?(?![a-z])\.?|[終终][極极]|^thereafter$"),
    ("issue_age", rf"(?:投保年[齡龄]|(?:issue|entry)[ _]age){_IS}({_FROM}{_RUN} ?[歲岁]?{_END})"),
    ("age", rf"(?:年[齡龄]|(?<![a-z])age){_IS}({_FROM}{_RUN} ?[歲岁]?{_END})"),
    ("age", rf"({_FROM}{_RUN} ?[歲岁]{_END})"),
)
_COUNT = re.compile(r"'?第?(\d{1,3})(?:[.,]0+)? ?(?:[歲岁]|年度?|years?)?")
_FUNCTION_OF_AGE = re.compile(r"([a-z]) ?\(x\)", re.IGNORECASE)
_PART_OF_A_YEAR = re.compile(r"\d{1,2} ?(?:[mwd]|months?|weeks?|days?|[個个]?月|[週周日天])")


class Label(NamedTuple):
    """`rest` is the text that says nothing of a key."""

    keys: dict[str, str]
    rest: str


def read_label(text: str, figures: Mapping[str, str]) -> Label:
    """A lone M or F is a sex only where the rest is understood, as nothing or as one of `figures`."""
    rest = plain(text[:_LONGEST_LABEL]).casefold()
    found: dict[str, set[str]] = {}
    for sex, words in _SEXES.items():
        rest, count = re.subn(rf"(?:(?:性[別别]|sex|gender){_IS})?(?:{words})", " ", rest)
        if count:
            found.setdefault("sex", set()).add(sex)
    for key, phrase in _PHRASES:
        for value in re.findall(phrase, rest):
            ultimate = key == "t" and value in ("", "ult")
            number = key_value(key, re.sub("末|保[單单]", "", value).strip())
            found.setdefault(key, set()).add(ULTIMATE if ultimate else number or "")
        rest = re.sub(phrase, " ", rest)
    keys = {key: min(values) for key, values in found.items() if len(values) == 1 and all(values)}
    if len(found.get("sex", ())) > 1:
        keys["sex"] = BOTH_SEXES
    if "sex" not in keys and (initial := _INITIAL.search(rest)):
        without = rest[: initial.start()] + rest[initial.end() :]
        if not _words(without) or name_in(without, figures):
            keys["sex"] = "male" if initial[0] == "m" else "female"
            rest = without
    return Label(keys, rest.strip(" _-,:/") if _words(rest) else "")


def _words(text: str) -> str:
    return re.sub(r"\(.*?\)|\[.*?\]|[\W_]", "", text)


def name_in(text: str, known: Mapping[str, str]) -> str | None:
    keys = header_keys(text[:_LONGEST_LABEL])
    if function := _FUNCTION_OF_AGE.fullmatch(plain(text)):
        keys = [keys[0], f"{function[1].casefold()}x"]  # T(x) is not t with a remark.
    return next((known[key] for key in keys if key in known), None)


def key_value(key: str, cell: str) -> str | None:
    """The cell as a value of the key, if it is one. An age or a policy year may be a range, as `span_text` has it."""
    if key == "sex":
        label = read_label(cell, {})
        return None if label.rest else label.keys.get("sex")
    if key in ("ppp", "term"):
        return ppp_label(cell)
    if key == "t" and re.search("[歲岁]", cell):
        return None
    text = plain(cell).casefold()
    if match := _COUNT.fullmatch(text):
        return str(int(match[1]))
    if len(text) > 30 or not re.match(r"['第>=≥≧ ]*\d", text) or re.fullmatch(r"[-+\d][\d.,e]*[%‰]?", text):
        return None
    try:
        return span_text(parse_span(text, "", YEARS))
    except InputError:
        return None


def span_text(span: range) -> str:
    """`3`, `3-5` or `3+`."""
    if len(span) == 1:
        return str(span.start)
    return f"{span.start}+" if span[-1] == YEARS.high else f"{span.start}-{span[-1]}"


def span_of(text: str) -> range:
    first, _, last = text.rstrip("+").partition("-")
    return range(int(first), (YEARS.high if text.endswith("+") else int(last or first)) + 1)


def is_part_of_a_year(cell: str) -> bool:
    """National life tables open with days, weeks or months of the first year."""
    return bool(_PART_OF_A_YEAR.fullmatch(plain(cell).casefold()))


def corner_keys(cell: str, known: Mapping[str, str]) -> list[str]:
    r"""The keys that a header cell names. `age\year` names two: the one that runs down, then the one across."""
    if name := name_in(cell, known):
        return [name]
    text = plain(cell[:_LONGEST_LABEL])
    parts = [part for part in re.split(r"[\\/╲\n]|\s{2,}", text) if part.strip()]
    names = [name_in(part, known) or ("ppp" if squeeze(part) == "年期" else "") for part in parts]
    if len(names) < 2 or not all(names):
        return []
    return list(dict.fromkeys(names if "\\" in text or "\n" not in text else reversed(names)))
