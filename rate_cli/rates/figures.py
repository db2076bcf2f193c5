"""The formula's inputs, each worked out on demand and kept with where it came from."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.rates.buckets import Four
from rate_cli.rates.currencies import BENCHMARKS, RATIOS, RULES, Rule
from rate_cli.rates.formula import interest_weight
from rate_cli.units import BARE_SCALE_LIMIT, Rate, exact, parse_rate, parse_ratio

INPUT_KEYS = (*BENCHMARKS, "x", "b", "cpi", "y", "w_i")
SET_BY_USER = "set by the user"
_ALIASES = {"short": "x", "inflation": "cpi", "r20+": "r20_plus"}
_COMMON_RULES = {
    "y": Rule("(b + cpi) / 2", lambda b, cpi: (b + cpi) / 2),  # Point 1, note 1(2).
    "w_i": Rule("W' + (1 - W')^2 / 2, W' = min(1, y / x)", interest_weight),  # Point 1(7).
}


class Figure(NamedTuple):
    value: Fraction
    origin: str


def parse_figure(name: str, value: Rate, currency: str, place: str) -> tuple[str, Fraction]:
    """A named figure from `--set` or from an edition, under its usual name."""
    key = _ALIASES.get(name.casefold(), name.casefold())
    known = [*RULES[currency].figure_names(), *(["corporate"] if currency == "USD" else [])]
    if key not in known:
        raise InputError(place, f"{quoted(name)} is not a figure of the {currency} formula", suggest(key, known))
    if key not in RATIOS:
        return key, exact(parse_rate(value, place))
    number = parse_ratio(value, place, bare_limit=BARE_SCALE_LIMIT, high=1 if key == "w_i" else BARE_SCALE_LIMIT)
    return key, exact(number)


def rules_of(currency: str) -> dict[str, Rule]:
    return RULES[currency].derived | _COMMON_RULES


def leaves_needed(
    currency: str, given: Mapping[str, object], wanted: Iterable[str] = (*BENCHMARKS, "w_i")
) -> list[str]:
    """The figures that must come from data, once those given are taken as they are."""
    rules = rules_of(currency)

    def leaves(name: str) -> list[str]:
        if name in given:
            return []
        return [leaf for need in rules[name].needs for leaf in leaves(need)] if name in rules else [name]

    return list(dict.fromkeys(leaf for name in wanted for leaf in leaves(name)))


class Figures:
    """Looks a figure up: set by the user, else derived by rule, else from `source`."""

    def __init__(self, currency: str, given: Mapping[str, Figure], source: Callable[[str], Figure]) -> None:
        self._rules = rules_of(currency)
        self._given = given
        self._source = source
        self.used: dict[str, Figure] = {}

    def __call__(self, name: str) -> Fraction:
        if name not in self.used:
            if name in self._given:
                self.used[name] = self._given[name]
            elif rule := self._rules.get(name):
                self.used[name] = Figure(rule.apply(*map(self, rule.needs)), rule.text)
            else:
                self.used[name] = self._source(name)
        return self.used[name].value

    @property
    def benchmarks(self) -> Four:
        return tuple(map(self, BENCHMARKS))


def from_values(currency: str, values: Mapping[str, Fraction]) -> Figures:
    """Figures over a complete set of leaves, for what-if runs."""
    return Figures(currency, {name: Figure(value, "") for name, value in values.items()}, _unreachable)


def _unreachable(name: str) -> Figure:
    raise KeyError(name)
