"""How a command declares what it takes: each parameter's type says which option it is, and what becomes of it.

    Plot = Annotated[Path | None, Writes("--plot", "FILE", "Draw charts.")]

Options that travel together are a TypedDict of such types. A `Made` type is what a function makes of its own options.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, get_args, get_origin, is_typeddict

import typer

from rate_cli.cli.paths import one_input
from rate_cli.cli.percent_signs import Doubt
from rate_cli.errors import InputError, quoted

REQUIRED = inspect.Parameter.empty
ARGUMENT = ""
"""In place of a flag."""


@dataclass(frozen=True, eq=False)
class Option:
    """`flag` may list other spellings after a space. `doubt` looks at numbers that may have lost their % sign."""

    flag: str
    metavar: str | None
    help: str
    panel: str | None = None
    default: Any = None
    doubt: Doubt | None = None

    @property
    def name(self) -> str:
        return self.flag.partition(" ")[0]

    def as_typed(self, declared: Any) -> Any:
        """Return the type that typer reads. An option with one value is read as a list, so that a repeat is seen."""
        return list[_kinds(declared)[0]] | None if self._takes_one(declared) else declared  # type: ignore[misc]

    def _takes_one(self, declared: Any) -> bool:
        return self.flag != ARGUMENT and declared is not bool and get_origin(_kinds(declared)[0]) not in (list, dict)

    def typed(self, read: Any, declared: Any) -> Any:
        """Return what the user gave, from what typer read. It is None, or False for a flag, if they gave nothing."""
        if not (read and self._takes_one(declared)):
            return None if read == [] else read
        if len(distinct := list(dict.fromkeys(read))) > 1:
            cause = f"it is given as {quoted(str(distinct[0]))} and as {quoted(str(distinct[1]))}"
            raise InputError(self.name, f"{cause}, but takes one value", "Keep one, or make a run for each.")
        return read[0]

    def parse(self, given: Any) -> Any:
        return given

    def for_typer(self, name: str, declared: Any) -> inspect.Parameter:
        shown: dict[str, Any] = {"metavar": self.metavar, "help": self.help, "show_default": False}
        if self.flag == ARGUMENT:
            info = typer.Argument(**shown)
        else:
            info = typer.Option(*self.flag.split(), case_sensitive=False, rich_help_panel=self.panel, **shown)
        default = False if declared is bool else REQUIRED if self.default is REQUIRED else None
        annotation = Annotated[self.as_typed(declared), info]  # type: ignore[valid-type]
        return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _kinds(declared: Any) -> tuple[Any, ...]:
    """Return the members of a union such as `str | None`, or else the one type."""
    return get_args(declared) if isinstance(declared, UnionType) else (declared,)


@dataclass(frozen=True, eq=False)
class Reads(Option):
    """An input. `expand` finds the files that it stands for, since Windows' shells leave wildcards to the program."""

    expand: Callable[[Any], Any] = one_input

    def parse(self, given: Any) -> Any:
        return given and self.expand(given)


@dataclass(frozen=True, eq=False)
class Writes(Option):
    """An output, whose name is taken as written. `check` refuses a name that does not suit."""

    check: Callable[[Path], Path] = Path

    def parse(self, given: Path | None) -> Path | None:
        return given and self.check(given)


@dataclass(frozen=True, eq=False)
class Settings(Option):
    """A repeated NAME=VALUE, as a dict. With `bare`, a value alone is kept under the empty name."""

    example: str = ""
    bare: bool = False

    def as_typed(self, declared: Any) -> Any:
        return list[str] | None

    def parse(self, given: list[str] | None) -> dict[str, str]:
        found: dict[str, str] = {}
        for item in given or ():
            name, value = ("", item) if self.bare and "=" not in item else pair(item, self.flag, self.example)
            if found.setdefault(name, value) != value:
                raise InputError(self.flag, f"{name or 'it'} is given twice", "Keep one value.")
        return found


def pair(item: str, flag: str, example: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in item.partition("="))
    if not (name and value):
        raise InputError(flag, f"{quoted(item)} is not NAME=VALUE", f"Write it like {flag} {example}.")
    return name, value


@dataclass(frozen=True)
class Made:
    """The value comes from this function, which declares its parameters as a command does. It is called once a run."""

    maker: Callable[..., Any]


def _parameters(source: Any) -> dict[str, tuple[Any, Option | Made]]:
    """Of a function or a TypedDict: each one's type, and where its value comes from."""
    annotations = {name: annotation for name, annotation in source.__annotations__.items() if name != "return"}
    return {name: (a, Made(a)) if is_typeddict(a) else get_args(a) for name, a in annotations.items()}


def options_of(source: Any) -> dict[Option, Any]:
    """Every option that a command takes, at any depth, with its declared type."""
    found: dict[Option, Any] = {}
    for declared, origin in _parameters(source).values():
        found |= options_of(origin.maker) if isinstance(origin, Made) else {origin: declared}
    return found


def call(source: Any, values: dict[Option | Made, Any]) -> Any:
    """With the options' parsed values. What is made on the way joins them."""
    arguments = {}
    for name, (_, origin) in _parameters(source).items():
        if isinstance(origin, Made) and origin not in values:
            values[origin] = call(origin.maker, values)
        arguments[name] = values[origin]
    return source(**arguments)
