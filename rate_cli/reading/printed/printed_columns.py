"""The blocks of a printed table, and their columns of figures."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from rate_cli.reading.printed.headings import Heading
from rate_cli.reading.printed.labels import ULTIMATE, read_label
from rate_cli.reading.printed.stacked_header import Across
from rate_cli.reading.tables.table import Table
from rate_cli.reading.tables.vocabulary import SEX_CODES, code_parser, parse_count, parse_ppp
from rate_cli.units import MAX_AGE

Keys = dict[str, str]


@dataclass(frozen=True, eq=False)
class Part:
    """One block. `down` are the keys in its columns, and `keys` those that its heading gives."""

    table: Table
    down: tuple[str, ...]
    keys: Keys
    heading: Heading
    has_ultimate: bool

    @property
    def place(self) -> str:
        return self.table.grid.place(self.table.header.line)

    @cached_property
    def row_keys(self) -> list[Keys]:
        columns = [self.table.parsed(key, self._parser(key)) for key in self.down]
        rows = zip(*columns, strict=True) if columns else [()] * len(self.table)
        return [dict(zip(self.down, row, strict=True)) for row in rows]

    def _parser(self, key: str) -> Callable[[str, str], str]:
        if key in ("ppp", "term"):
            return parse_ppp
        if key == "sex":
            return code_parser(key, SEX_CODES, self.table.options)

        def count(cell: str, place: str) -> str:
            if (
                key == "t"
                and self.has_ultimate
                and not cell.isdecimal()
                and read_label(cell, {}) == ({"t": ULTIMATE}, "")
            ):
                return ULTIMATE
            return str(parse_count(cell, place, 0, MAX_AGE))

        return count


@dataclass(frozen=True, eq=False)
class Column:
    """One column of figures. `keys` hold for all its rows, and `figure` is what it holds, if that is known."""

    part: Part
    index: int
    header: Across
    keys: Keys
    figure: str | None

    @property
    def key_names(self) -> frozenset[str]:
        return frozenset([*self.part.down, *self.keys])

    @property
    def name(self) -> str:
        """Its name in the part's table."""
        return f"#{self.index}"

    def row_keys(self) -> list[Keys]:
        return [self.keys | keys for keys in self.part.row_keys]


def by_part(columns: Iterable[Column]) -> dict[Part, list[Column]]:
    groups: dict[Part, list[Column]] = {}
    for column in columns:
        groups.setdefault(column.part, []).append(column)
    return groups
