"""What a user can say to settle an ambiguous file."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from rate_cli.errors import InputError, quoted, suggest

RATE_UNITS = {"percent": 100, "fraction": 1, "permille": 1000, "basis_points": 10_000}
AMOUNT_UNITS = {"ones": 1, "thousands": 10**3, "ten_thousands": 10**4, "millions": 10**6}
PERIOD_UNITS = {"years": 1, "half-years": 2, "quarters": 4, "months": 12, "weeks": 365 / 7, "days": 365}
UNITS = (*RATE_UNITS, *AMOUNT_UNITS, *PERIOD_UNITS)
NONE, SHEET = "none", "--sheet"
DATE_ORDERS = ("ymd", "dmy", "mdy")
DATE_ORIGINS = ("excel", "excel1904", "sas", "unix")
DECIMAL_MARKS = ("point", "comma")

Progress = Callable[[float], None] | None
"""Called with the share of a long job that is done."""


@dataclass(frozen=True)
class ReadOptions:
    """Hints for the table reader. None is needed for a file that can be read only one way.

    `units` maps a column's name, or "" for every column that can be in it, to a unit like percent, thousands or months.
    `columns` maps the tool's column names to the file's headers.
    Two forms state a fact: {"additions": "none"} says that the file has no such column to read, and {"none": "Memo"}
    says that the columns with those headers, with commas between them, are not to be read.
    `codes` maps the tool's words to the file's codes, such as {"lapse": ["L", "S"], "male": ["1"]}.
    `sheets` maps a market file, by its path or its name, to its sheet.
    `where` maps a header of a market file to the value that the wanted rows have under it.
    `beside` is for a small file beside the main one, where that is read differently.
    `shared` is set for such a file, and has the columns whose headers an option cannot name there.
    """

    encoding: str | None = None
    sheet: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    codes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    in_spec: bool = False
    beside: "ReadOptions | None" = field(default=None, compare=False, repr=False)
    date_origin: str | None = None
    time_zone: str | None = None
    sheets: Mapping[str, str] = field(default_factory=dict)
    where: Mapping[str, str] = field(default_factory=dict)
    shared: frozenset[str] | None = field(default=None, compare=False, repr=False)
    lacks: frozenset[str] = frozenset()
    """The columns that the user says the file does not have. They come from `columns`, as `unread` does."""
    unread: frozenset[str] = frozenset()
    heeded: set[str] = field(default_factory=set, compare=False, repr=False)
    """The names of the columns that readers have looked for, and SHEET if one was chosen. Copies share this set."""

    def __post_init__(self) -> None:
        lacks = {name for name, header in self.columns.items() if header.casefold() == NONE}
        if lacks or NONE in self.columns:
            unread = filter(None, map(str.strip, self.columns.get(NONE, "").split(",")))
            named = {name: header for name, header in self.columns.items() if name not in (*lacks, NONE)}
            object.__setattr__(self, "lacks", self.lacks | lacks)
            object.__setattr__(self, "unread", self.unread | {*unread})
            object.__setattr__(self, "columns", named)
        for option, value, allowed in (
            ("--date-order", self.date_order, DATE_ORDERS),
            ("--decimal", self.decimal, DECIMAL_MARKS),
            ("--date-origin", self.date_origin, DATE_ORIGINS),
            *(("--units", unit, UNITS) for unit in self.units.values()),
        ):
            if value is not None and value not in allowed:
                raise InputError(option, f"{quoted(value)} is unknown", suggest(value, allowed))

    def for_file(self, path: Path) -> "ReadOptions":
        """These options with the sheet that is named for this file, if one is."""
        own = [sheet for file, sheet in self.sheets.items() if is_name_of(file, path)]
        return replace(self, sheet=own[0]) if own else self

    def for_side_file(self, shared: Collection[str]) -> "ReadOptions":
        """For a small file beside the main one. The sheet, and the headers of `shared` columns, are the main file's."""
        own = self.beside or self
        columns = {name: header for name, header in own.columns.items() if name not in shared}
        return replace(own, columns=columns, lacks=own.lacks - set(shared), sheet=None, shared=frozenset(shared))

    def over(self, base: "ReadOptions") -> "ReadOptions":
        """These options, with `base` filling in key by key for the main file alone.

        A header or a code that has a meaning here loses the one that it has in `base`.
        """
        headers = {header.strip().casefold() for header in self.columns.values()}
        kept = {k: v for k, v in base.columns.items() if v.casefold() not in headers and k not in self.lacks}
        taken = {code.strip().casefold() for codes in self.codes.values() for code in codes}
        left = {word: [code for code in codes if code.casefold() not in taken] for word, codes in base.codes.items()}
        return replace(
            self,
            encoding=self.encoding or base.encoding,
            sheet=self.sheet or base.sheet,
            date_order=self.date_order or base.date_order,
            date_origin=self.date_origin or base.date_origin,
            time_zone=self.time_zone or base.time_zone,
            decimal=self.decimal or base.decimal,
            units={**base.units, **self.units},
            columns={**kept, **self.columns},
            lacks=(base.lacks - self.columns.keys()) | self.lacks,
            unread=frozenset(header for header in base.unread if header.casefold() not in headers) | self.unread,
            codes={**{word: codes for word, codes in left.items() if codes}, **self.codes},
            beside=self.beside or self,
        )

    def how_to_set(self, option: str, value: str) -> str:
        """An option as the user would write it: on the command line, or beside `file:` in a spec."""
        if not self.in_spec:
            return f'--{option} "{value}"' if re.search(r"[\s()<>|&;'*?\[\]#]", value) else f"--{option} {value}"
        if option in ("column", "code"):
            name, _, given = value.partition("=")
            return f"`{option}s: {{{name}: {_as_yaml(given)}}}` beside `file:`"
        return f"`{option}: {_as_yaml(value)}` beside `file:`"

    def how_to_name_sheet(self, file: str) -> str:
        """Where a command reads several files, a bare name is for another of them, or for all."""
        return self.how_to_set("sheet", "NAME" if self.shared is None else f"{file}=NAME")

    def no_such_sheet(self, file: str, sheets: Collection[str]) -> InputError:
        fix = suggest(self.sheet or "", sheets)
        if self.shared is not None:
            fix = f"Name this file's own with {self.how_to_name_sheet(file)}. {fix}"
        return InputError(file, f"no sheet is called {quoted(self.sheet or '')}", fix)


def _as_yaml(text: str) -> str:
    is_plain = re.fullmatch(r"\w[\w ()+./%‰-]*", text)
    return text if is_plain else "'" + text.replace("'", "''") + "'"


def is_name_of(file: str, path: Path) -> bool:
    return file == path.name or Path(file).resolve() == path.resolve()


DEFAULT_OPTIONS = ReadOptions()
