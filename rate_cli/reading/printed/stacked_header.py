"""A block's header rows as the keys that run down, and what each other column holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.formats.grid import Grid
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.printed.blocks import Block, BlockFinder
from rate_cli.reading.printed.labels import corner_keys, key_value, name_in, read_label
from rate_cli.reading.tables.layout import is_row_of_units, known_headers, two_candidates
from rate_cli.reading.tables.vocabulary import header_keys
from rate_cli.units import SEXES, plain


@dataclass
class Across:
    """One column's header cells, from the top, and what they say.

    `bare` is a number of no stated key, and `words` are the parts that are neither a key nor a unit.
    """

    cells: list[str]
    keys: dict[str, str] = field(default_factory=dict)
    figure: str | None = None
    bare: str = ""
    words: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return " ".join(self.cells)


class StackedHeader:
    """`down` gives the column of each key that runs down, and `across` has every other column with a header."""

    def __init__(self, grid: Grid, block: Block, finder: BlockFinder, options: ReadOptions) -> None:
        self._finder, self._options = finder, options
        self._sexes = {word: sex for word, sex in known_headers(SEXES, options).items() if len(word) > 1}
        self._sexes |= {squeeze(options.columns[sex]): sex for sex in SEXES if sex in options.columns}
        self.width = max(len(row.cells) for row in block.head)
        self.titles = [""] * self.width
        corners = self._corners(block.head)
        stacks = _stacks(block.head, self.width, set(corners))
        self.down: dict[str, int] = {}
        named_across: list[str] = []
        said = {key for stack in stacks.values() for cell in stack for key in read_label(cell, {}).keys}
        for index, (cell, keys) in corners.items():
            key = next((key for key in keys if key not in said), keys[0])
            named_across += [other for other in keys if other != key]
            self.titles[index] = cell
            other = self.down.setdefault(key, index)
            if other != index:
                raise two_candidates(grid.place(block.main.line), key, [self.titles[other], cell], options)
            if len(keys) > 1 and "\\" not in plain(cell) and not said & set(keys):
                raise InputError(
                    grid.place(block.main.line),
                    f"{quoted(cell)} does not say which key runs down and which runs across",
                    f"Write `{key}\\{keys[1]}` if {key} runs down, or else `{keys[1]}\\{key}`.",
                )
        of_rows = [self._key_of_row(row, list(corners)) for row in block.head]
        self.across = {index: self._read(stack, of_rows, named_across) for index, stack in stacks.items()}
        for index, column in self.across.items():
            self.titles[index] = column.title

    def _corners(self, head: list[Row]) -> dict[int, tuple[str, list[str]]]:
        """The columns whose lowest telling cell names a key. Over 1, 2, 3 such a cell names the key across."""
        found = {}
        for index in range(self.width):
            for cell in (row.cell(index) for row in reversed(head) if row.cell(index)):
                if keys := corner_keys(cell, self._finder.keys):
                    found[index] = (cell, keys)
                if keys or key_value("t", cell) or read_label(cell, {}).keys or name_in(cell, self._finder.figures):
                    break
        return found

    def _key_of_row(self, row: Row, key_columns: list[int]) -> list[str]:
        """A header row may be named at its left, as in `繳費期間, 6, 10`."""
        cells = [row.cell(index) for index in key_columns]
        named = map(self._key_named, cells)
        return [key for key in named if key and key not in self.down]

    def _key_named(self, cell: str) -> str | None:
        return "ppp" if cell == "年期" else name_in(cell, self._finder.keys)

    def _read(self, stack: list[str], of_rows: list[list[str]], named_across: list[str]) -> Across:
        column = Across(list(dict.fromkeys(filter(None, stack))))
        figures = self._finder.figures
        named = list(named_across)
        for cell, of_row in zip(stack, of_rows, strict=True):
            if not cell:
                continue
            free = [key for key in [*of_row, *named] if key not in column.keys and key not in self.down]
            if stated := next(({key: value} for key in free if (value := self._value(key, cell))), None):
                column.keys |= stated
            elif key := self._key_named(cell):
                named.insert(0, key)
            elif key_value("t", cell) and not read_label(cell, {}).keys:
                column.bare = cell
            elif not is_row_of_units([cell]):
                label = read_label(cell, figures)
                if "age" in label.keys and "issue_age" in free:
                    label.keys["issue_age"] = label.keys.pop("age")
                sex = name_in(cell, self._sexes)
                column.keys |= label.keys | ({"sex": sex} if sex else {})
                column.words += [label.rest] if label.rest else []
        column.keys = {key: value for key, value in column.keys.items() if key not in self.down}
        column.figure = _figure(column, figures, self._options)
        return column

    def _value(self, key: str, cell: str) -> str | None:
        own = (sex for sex in SEXES if key == "sex" and cell in self._options.codes.get(sex, ()))
        return next(own, None) or key_value(key, cell)


def _figure(column: Across, figures: Mapping[str, str], options: ReadOptions) -> str | None:
    """The user's own name comes first, then the cells together, then each from the lowest."""
    together = [column.title, " ".join(column.words), " ".join(reversed(column.words))]
    texts = [*reversed(column.cells), *reversed(column.words)]
    keys = [key for text in together for key in header_keys(text, halves=False)]
    keys += [key for text in texts for key in header_keys(text)]
    names = [figures[key] for key in keys if key in figures]
    return next((name for name in names if name in options.columns), names[0] if names else None)


def _stacks(head: Sequence[Row], width: int, key_columns: set[int]) -> dict[int, list[str]]:
    """Each column's cell in every header row. An upper one spans rightwards until it, or one above it, changes."""
    telling = [
        depth
        for depth, row in enumerate(head)
        if not is_row_of_units([cell for index, cell in enumerate(row.cells) if index not in key_columns])
    ]
    stacks, current = {}, [""] * len(head)
    for index in range(width):
        changed = False
        for depth, row in enumerate(head):
            # Over a key's column, only a value such as the 男 of `性別, 男` says anything of the columns beyond.
            cell = row.cell(index)
            if index in key_columns and not (key_value("t", cell) or read_label(cell, {}).keys):
                cell = ""
            if cell or changed or not telling or depth >= telling[-1]:
                changed = changed or cell != current[depth]
                current[depth] = cell
        if index not in key_columns and any(row.cell(index) for row in head):
            stacks[index] = list(current)
    return stacks
