"""Which options have no effect beside others, or without them. Every command's options are checked here first."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from rate_cli.cli.parameters import Option
from rate_cli.errors import no_effect


class _Rule(NamedTuple):
    """Each of `flags` depends on `others`, which are options, or options with a value.

    The rule is for the `commands` that it names. If it names none, it is for each that takes one of the `others`.
    """

    flags: str
    others: tuple[str, ...]
    commands: str = ""


_READING = "--encoding --date-order --date-origin --time-zone --decimal --sheet --units --column --code --where"
_SIDE_FILES = ("--experience", "--against", "--curve", "--actual", "--mix", "--reserve", "--scenarios", "--vasicek")

_NEEDS_ONE_OF = (
    _Rule("--check", ("--experience",), "duration"),
    _Rule("--check", ("--curve",), "profit"),
    _Rule("--check", ("--against", "--reconcile"), "reserve illustrate value"),
    _Rule("--tolerance", ("--against", "--reconcile")),
    _Rule("--issue-year --later-lapses --d3-rate", ("--experience",)),
    _Rule("--curve-date --risk-adjustment", ("--curve",)),
    _Rule("--year --edition", ("--reserve statutory",), "profit"),
    _Rule("--start-rate --series --fit-from", ("--vasicek",)),
    _Rule("--write-scenarios", ("--vasicek",)),
    _Rule("--count --lift-floor --seed", ("--vasicek", "--scenarios"), "cashflow report"),
    _Rule("--by-month", ("--as-of",)),
    _Rule("--force", ("--output",)),
    _Rule("--lang", ("--output FILE.html", "--output FILE.htm", "--output FILE.xlsx"), "review"),
    _Rule("--offset --base --expense-cap", ("--share", "--dividend-scale", "--policies", "--as-of")),
    _Rule("--skip-other-products", ("--policies", "--as-of"), "surplus"),
    _Rule(_READING, _SIDE_FILES, "duration reserve illustrate profit report"),
    _Rule(_READING, ("--actual", "--policies", "--as-of"), "surplus"),
    _Rule(_READING, ("--vasicek", "--table"), "simulate pension"),
)
_IS_OVERRULED_BY = (
    _Rule("--year --edition", ("--rate",), "reserve"),
    _Rule("--explain --follow", ("--format csv", "--output FILE.csv")),
)
_WHY = {"--check": "there is nothing to test", **dict.fromkeys(_READING.split(), "no data file is given")}


def refuse_idle_options(command: str, typed: Mapping[Option, Any]) -> None:
    """Refuse an option that the others leave with no effect. `typed` has None for each option that is not given."""
    usage = {option.name: f"{option.name} {(option.metavar or '').partition('|')[0]}".strip() for option in typed}
    given = {
        form
        for option, value in typed.items()
        if not (value is None or value is False)
        for form in _forms(option, value)
    }

    def concerned(rules: tuple[_Rule, ...]) -> list[tuple[str, list[str]]]:
        return [
            (flag, others)
            for rule in rules
            if command in (rule.commands.split() or [command])
            and (others := [other for other in rule.others if other.split()[0] in usage])
            for flag in rule.flags.split()
            if flag in given
        ]

    for flag, others in concerned(_NEEDS_ONE_OF):
        if given.isdisjoint(others):
            why = _WHY.get(flag, f"{' or '.join(others)} is not given")
            fix = f"Add {' or '.join(usage.get(other, other) for other in others)}, or leave {flag} out."
            raise no_effect(flag, why, fix)
    for flag, others in concerned(_IS_OVERRULED_BY):
        for other in given.intersection(others):
            raise no_effect(flag, f"{other} is given", "Keep one of the two.")


def _forms(option: Option, value: Any) -> tuple[str, str]:
    """Return how a rule may name a given option: by itself, and with its value or its file's suffix."""
    shown = f"FILE{value.suffix.lower()}" if isinstance(value, Path) else str(value).strip().lower()
    return option.name, f"{option.name} {shown}"
