"""Each currency's route from market series to R6, R10, R20 and R20+ (利率基準): point 1(6) of its own text.

A rule's parameters name what it needs. `derived` rules work on other figures;
`daily` rules work on series, day by day, and are then averaged over the window.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from rate_cli.errors import InputError

BENCHMARKS = ("r6", "r10", "r20", "r20_plus")
RATIOS = ("a6", "a20", "w_i")


class Rule(NamedTuple):
    text: str
    apply: Callable[..., Any]

    @property
    def needs(self) -> tuple[str, ...]:
        return self.apply.__code__.co_varnames[: self.apply.__code__.co_argcount]

    def checked(self, name: str, values: Sequence[Fraction]) -> Fraction:
        try:
            return Fraction(self.apply(*values))
        except ZeroDivisionError:
            raise InputError(
                name, f"{self.text} divides by a yield of zero", f"Clear the zero from the data, or --set {name}."
            ) from None


@dataclass(frozen=True)
class Currency:
    derived: dict[str, Rule]
    sources: dict[str, str]
    daily: dict[str, Rule] = field(default_factory=dict)

    def series_behind(self, figure: str) -> tuple[str, ...]:
        """The series that an averaged figure is taken from."""
        return self.daily[figure].needs if figure in self.daily else ("short" if figure == "x" else figure,)

    def figure_names(self) -> list[str]:
        rules = {**self.derived, **self.daily}
        needed = [name for rule in rules.values() for name in rule.needs]
        return list(dict.fromkeys([*BENCHMARKS, "x", "b", "cpi", "y", "w_i", *rules, *needed]))

    def where_to_get(self, series: str) -> str:
        source = self.sources.get(series) or self.sources[series.rstrip("0123456789")]
        return source.replace("{years}", series.lstrip("gbirshk"))


_GB10 = Rule("gb10", lambda gb10: gb10)
_GB6 = Rule("gb6", lambda gb6: gb6)
_GB20 = Rule("gb20", lambda gb20: gb20)
_HALF_SPREAD_ON = Rule("r20 + spread / 2", lambda r20, spread: r20 + spread / 2)
_SPREAD_20_10 = Rule("avg(gb20 - gb10)", lambda gb20, gb10: gb20 - gb10)

# Point 1(6). The `short` rate of each is the X of point 1(7).
RULES = {
    "TWD": Currency(
        derived={
            "r6": Rule("a6 x r10", lambda a6, r10: a6 * r10),
            "r10": _GB10,
            "r20": Rule("a20 x r10", lambda a20, r10: a20 * r10),
            "r20_plus": _HALF_SPREAD_ON,
        },
        daily={
            "a6": Rule("avg((irs5 + irs7) / 2 / irs10)", lambda irs5, irs7, irs10: (irs5 + irs7) / 2 / irs10),
            "a20": Rule("avg(gb20 / gb10)", lambda gb20, gb10: gb20 / gb10),
            "spread": _SPREAD_20_10,
        },
        sources={
            "short": "31-90 day commercial paper, secondary market, from Taiwan's central bank",
            "gb": "the {years}-year government bond yield, from the Taipei Exchange",
            "irs": "the {years}-year TWD swap rate, from a market data vendor",
            "cpi_index": "the consumer price index, from the statistics bureau (DGBAS)",
        },
    ),
    "USD": Currency(
        derived={
            "r6": Rule("(gb5 + gb7) / 2", lambda gb5, gb7: (gb5 + gb7) / 2),
            "r10": _GB10,
            "r20": _GB20,
            "r20_plus": _HALF_SPREAD_ON,
        },
        daily={"spread": _SPREAD_20_10},
        sources={"short": "DGS3MO, from FRED", "gb": "DGS{years}, from FRED", "cpi_index": "CPIAUCSL, from FRED"},
    ),
    "AUD": Currency(
        derived={
            "r6": _GB6,
            "r10": _GB10,
            "r20": Rule("gb15 + spread", lambda gb15, spread: gb15 + spread),
            "r20_plus": Rule("gb15 + 2 x spread", lambda gb15, spread: gb15 + 2 * spread),
        },
        daily={"spread": Rule("avg(gb15 - gb10)", lambda gb15, gb10: gb15 - gb10)},
        sources={
            "short": "3-month bank bills, from the RBA's table F1",
            "gb6": "the 6-year zero-coupon yield FZCY600D, from the RBA's table F17",
            "gb10": "FCMYGBAG10D, from the RBA's table F2",
            "gb": "the {years}-year government bond yield, from a market data vendor",
            "cpi_index": "GCPIAG, from the RBA's table G1",
        },
    ),
    "EUR": Currency(
        derived={"r6": _GB6, "r10": _GB10, "r20": _GB20, "r20_plus": Rule("gb30", lambda gb30: gb30)},
        sources={
            "short": "the AAA spot rate SR_3M, from the ECB Data Portal",
            "gb": "the AAA spot rate SR_{years}Y, from the ECB Data Portal",
            "cpi_index": "the HICP, from the ECB Data Portal",
        },
    ),
    "CNY": Currency(
        derived={
            "r6": Rule("gb5_gb7 - spread6", lambda gb5_gb7, spread6: gb5_gb7 - spread6),
            "r10": Rule("gb10 - spread10", lambda gb10, spread10: gb10 - spread10),
            "r20": Rule("gb20 - spread20", lambda gb20, spread20: gb20 - spread20),
            "r20_plus": Rule("r20 + spread20_plus / 2", lambda r20, spread20_plus: r20 + spread20_plus / 2),
        },
        daily={
            "gb5_gb7": Rule("avg((gb5 + gb7) / 2)", lambda gb5, gb7: (gb5 + gb7) / 2),
            "spread6": Rule(
                "avg((gb5 + gb7) / 2 - (hk5 + hk7) / 2)", lambda gb5, gb7, hk5, hk7: (gb5 + gb7 - hk5 - hk7) / 2
            ),
            "spread10": Rule("avg(gb10 - hk10)", lambda gb10, hk10: gb10 - hk10),
            "spread20": Rule("avg(gb20 - gb20 / gb10 x hk10)", lambda gb20, gb10, hk10: gb20 - gb20 / gb10 * hk10),
            "spread20_plus": Rule("avg(gb20 / gb10 x hk10 - hk10)", lambda gb20, gb10, hk10: gb20 / gb10 * hk10 - hk10),
        },
        sources={
            "short": "3-month central bank bills, from ChinaBond or a market data vendor",
            "gb": "the {years}-year onshore government yield, from ChinaBond",
            "hk": "the {years}-year yield of government bonds issued in Hong Kong, from a market data vendor",
            "cpi_index": "China's CPI, from its statistics bureau or the World Bank",
        },
    ),
}
