"""Which options have no effect beside others, or without them. Every command's options are checked here first."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from rate_cli.cli.parameters import Made, Option
from rate_cli.errors import no_effect
from rate_cli.reading.options import SHEET, ReadOptions
from rate_cli.reading.tables.vocabulary import MODE_CODES, SEX_CODES, STATUS_CODES, YES_NO_CODES
from rate_cli.units import CURRENCIES


class _Rule(NamedTuple):
    """Each of `flags` depends on `others`, which are options, or options with a value.

    The rule is for the `commands` that it names. If it names none, it is for each that takes one of the `others`.
    """

    flags: str
    others: tuple[str, ...]
    commands: str = ""


_READING = "--encoding --date-order --date-origin --time-zone --decimal --sheet --units --column --code --where"
_SIDE_FILES = ("--experience", "--against", "--curve", "--actual", "--mix", "--reserve", "--scenarios", "--vasicek")

_CODED: dict[str, Collection[str]] = {
    "status": STATUS_CODES,
    "sex": SEX_CODES,
    "payment_mode": MODE_CODES,
    "currency": CURRENCIES,
    "reviewed": YES_NO_CODES,
}
_MARKET = ("date", "value")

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
_IS_OVERRULED_BY = (_Rule("--year --edition", ("--rate",), "reserve"),)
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


class ReadingGiven:
    """The options for unclear files, as the user typed them. Only after the files are read is it known which served."""

    def __init__(self) -> None:
        self.options = ReadOptions()

    def refuse_unheeded(self) -> None:
        """Refuse an option about a column or a sheet that no file of this run can have."""
        options = self.options
        # The reader of market files checks its own two columns.
        needs = {f"--column {name}={header}": name for name, header in options.columns.items() if name not in _MARKET}
        needs |= {f"--units {name and name + '='}{unit}": name for name, unit in options.units.items()}
        needs |= {f"--code {word}": name for name, words in _CODED.items() for word in words if word in options.codes}
        for option, name in needs.items():
            if name not in options.heeded:
                raise no_effect(option, f"this run reads no column {repr(name) if name else 'in that unit'}")
        if (options.sheet or options.sheets) and SHEET not in options.heeded:
            raise no_effect(SHEET, "it applies to no workbook that this run reads")


def _nothing_given() -> ReadingGiven:
    return ReadingGiven()


GivenReading = Annotated[ReadingGiven, Made(_nothing_given)]
