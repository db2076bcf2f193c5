"""Spreadsheet-like formulas: parsed to a list of steps, never passed to `eval`."""

import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal
from types import MappingProxyType

import numpy as np

from rate_cli.errors import InputError, suggest
from rate_cli.notices import Notice
from rate_cli.products.operations import COMPARISONS, FUNCTIONS, OPERATORS
from rate_cli.products.schedules import Definitions, Formula, Schedule, Step
from rate_cli.units import DIVISORS, plain

MAX_LENGTH = 2000
MAX_DEPTH = 40
FIXED_NAMES = ("t", "age", "issue_age", "term", "ppp", "sum_assured", "pricing_rate")
PREMIUM_NAMES = ("premium", "premiums_paid")
INITIAL_VALUE = "initial_policy_value"
VALUE_NAMES = ("policy_value", "opening_policy_value", INITIAL_VALUE)
SOLVED_NAMES = (*PREMIUM_NAMES, *VALUE_NAMES, "claims_paid")
ALL_NAMES = (*FIXED_NAMES, *SOLVED_NAMES)
NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?)"
    rf"|(?P<name>{NAME})|<=|>=|<>|==|!=|[-+*/^<>=(),%‰]"
)
_LIKE_THOUSANDS = re.compile(r"(?<![\w.])(?=([1-9]\d{0,2},\d{3})(?!\d))")
_LEVELS = (("or",), ("and",), tuple(COMPARISONS), ("+", "-"), ("*", "/"))
_SHOWN_EITHER_SIDE = 30
# Word and PDF files write operators so.
_TYPESET_SIGNS = {
    ord(sign): usual
    for signs, usual in {"×": "*", "÷": "/", "‐‑‒–—": "-", "≤≦": "<=", "≥≧": ">=", "≠": "<>"}.items()
    for sign in signs
}
_USE_PLAIN_SIGNS = "Write the formula with names, numbers, round brackets and + - * / ^ < > =."

NO_DEFINITIONS: Definitions = MappingProxyType({})


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    at: int


def used_as(defined_name: str) -> str:
    """A spec that defines one of the engine's names, as older ones could, means its own."""
    return f"own {defined_name}" if defined_name in ALL_NAMES else defined_name


def parse_formula(
    text: str, place: str, names: Collection[str] = ALL_NAMES, defined: Definitions = NO_DEFINITIONS
) -> Formula:
    if len(text) > MAX_LENGTH:
        raise InputError(
            place, f"the formula is over {MAX_LENGTH:,} characters long", "Put long schedules in a list or a file."
        )
    tidy = re.sub(r"\s", " ", plain(text)).translate(_TYPESET_SIGNS)
    return _Parser(tidy, place, names, defined).formula()


class _Parser:
    def __init__(self, text: str, place: str, names: Collection[str], defined: Definitions) -> None:
        self.text = text
        self.place = place
        self.allowed = names
        self.defined = defined
        self.names: set[str] = set()
        self.uses: dict[str, Schedule] = {}
        self.steps: list[Step] = []
        self.notices: list[Notice] = []
        self.depth = 0
        self.tokens = self._scan()
        self.position = 1 if self.tokens[0].text == "=" else 0

    def _scan(self) -> list[_Token]:
        tokens, at = [], 0
        while at < len(self.text):
            if self.text[at] == " ":
                at += 1
                continue
            match = _TOKEN.match(self.text, at)
            if match is None:
                raise self._error(at, f"{self.text[at]!r} has no meaning in a formula", _USE_PLAIN_SIGNS)
            tokens.append(_Token(match.lastgroup or "symbol", match[0].lower(), at))
            at = match.end()
        return [*tokens, _Token("end", "", len(self.text))]

    def _error(self, at: int, cause: str, fix: str) -> InputError:
        start = max(0, at - _SHOWN_EITHER_SIDE)
        before = ("..." if start else "") + self.text[start:at]
        width = sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in before)
        picture = f"\n  {before}{self.text[at : at + _SHOWN_EITHER_SIDE]}\n  {' ' * width}^"
        return InputError(f"{self.place}, character {at + 1}", cause, fix + picture)

    @property
    def _next(self) -> _Token:
        return self.tokens[self.position]

    def _take(self, *texts: str) -> _Token | None:
        token = self._next
        if token.text not in texts:
            return None
        self.position += 1
        return token

    def formula(self) -> Formula:
        self._binary(0)
        if self._next.kind != "end":
            fix = "Remove it, or add the ( before it." if self._next.text == ")" else "Put an operator before it."
            raise self._error(self._next.at, f"'{self._next.text}' is not expected here", fix)
        notices, uses = tuple(dict.fromkeys(self.notices)), tuple(self.uses.items())
        return Formula(self.text, self.place, tuple(self.steps), frozenset(self.names), notices, uses)

    def _binary(self, level: int) -> None:
        operand: Callable[[], None] = self._power if level + 1 == len(_LEVELS) else lambda: self._binary(level + 1)
        operand()
        while token := self._take(*_LEVELS[level]):
            operand()
            if token.text in ("=", "==") and self.steps[-2:] == ["t", 0.0]:
                raise self._error(
                    token.at, "t is never 0, since policy years count from 1", "Write t = 1 for the first."
                )
            self.steps.append((OPERATORS[token.text], 2))
            if token.text in COMPARISONS and self._next.text in COMPARISONS:
                raise self._error(self._next.at, "comparisons cannot be chained", "Write and(a < b, b < c).")

    def _power(self) -> None:
        surprising = self._signed()
        while self._take("^"):
            self._signed()
            self.steps.append((OPERATORS["^"], 2))
            if surprising:
                self.notices.append(Notice("order_of_powers", place=self.place))
            surprising = True

    def _signed(self) -> bool:
        """A value with its signs, % and ‰. Returns whether it was negated."""
        negative = False
        while token := self._take("+", "-"):
            negative ^= token.text == "-"
        self._primary()
        while sign := self._take("%", "‰"):
            if isinstance(number := self.steps[-1], float):
                self.steps[-1] = float(Decimal(str(number)) / DIVISORS[sign.text])
            else:
                self.steps += [float(DIVISORS[sign.text]), (OPERATORS["/"], 2)]
        if negative:
            self.steps.append((np.negative, 1))
        return negative

    def _primary(self) -> None:
        token = self._next
        if token.kind not in ("number", "name") and token.text != "(":
            found = f"'{token.text}' is here" if token.text else "the formula ends"
            raise self._error(token.at, f"a value is expected, but {found}", "Add a number, a name or a bracket.")
        self.position += 1
        if token.kind == "number":
            if re.match(r"0\d\d", token.text) and self.text[token.at - 1 : token.at] == ",":
                raise self._error(token.at - 1, "a comma separates arguments", "Leave out thousands separators.")
            self.steps.append(float(token.text))
        elif token.text == "(":
            if self._arguments(token):
                raise self._error(token.at, "these brackets hold a comma", "Put a function's name before them.")
        elif self._next.text == "(":
            self._call(token)
        else:
            self._name(token)

    def _name(self, token: _Token) -> None:
        name = token.text
        if name not in ALL_NAMES and name not in self.allowed and name not in self.defined:
            raise self._error(token.at, f"'{name}' is an unknown name", suggest(name, [*self.allowed, *self.defined]))
        reached = self.defined[name].names if name in self.defined else {name}
        if barred := sorted(each for each in reached if each not in self.allowed):
            what = f"{name} rests on {barred[0]}, which" if name in self.defined else name
            raise self._error(token.at, f"{what} cannot be used in this field", f"Use {', '.join(self.allowed)}.")
        if name in self.defined:
            definition, name = self.defined[name], used_as(name)
            self.uses |= dict(definition.uses) | {name: definition}
        self.names |= reached
        self.steps.append(name)

    def _call(self, token: _Token) -> None:
        if token.text not in FUNCTIONS:
            raise self._error(token.at, f"'{token.text}' is an unknown function", suggest(token.text, FUNCTIONS))
        opening = self._next
        self.position += 1
        fewest, most, operation = FUNCTIONS[token.text]
        commas = self._arguments(opening)
        count = len(commas) + 1
        # `if(t<5,100,200)` has one reading, since it needs both commas. `min(x,612,500)` has two.
        if ", " in self.text or count > max(fewest, 2):
            self._refuse_thousands(commas)
        if not fewest <= count <= most:
            needed = fewest if fewest == most else f"{fewest} to {most}"
            raise self._error(token.at, f"{token.text} takes {needed} arguments, not {count}", "Check its commas.")
        self.steps.append((operation, count))

    def _refuse_thousands(self, commas: list[int]) -> None:
        for match in _LIKE_THOUSANDS.finditer(self.text):
            if (at := self.text.index(",", match.start())) in commas:
                number = match[1]
                fix = f"For one number, write {number.replace(',', '')}. For two, write {number.replace(',', ', ')}."
                raise self._error(at, f"{number} looks like one number, but a comma separates arguments", fix)

    def _arguments(self, opening: _Token) -> list[int]:
        """Read up to the closing bracket, and return the position of each comma between the arguments."""
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self._error(opening.at, f"brackets nest more than {MAX_DEPTH} deep", "Use a list or a file.")
        self._binary(0)
        commas = []
        while comma := self._take(","):
            self._binary(0)
            commas.append(comma.at)
        if self._next.kind == "end":
            raise self._error(opening.at, "this bracket is never closed", "Add a ).")
        if not self._take(")"):
            raise self._error(self._next.at, f"'{self._next.text}' is not expected here", "Put an operator before it.")
        self.depth -= 1
        return commas
