"""A table as it is printed, as columns of figures that each know their keys.

A key may run down a column, run across the header, head a block, or name a sheet. Schedule files, premium
files, mortality tables and the tables that a result is compared with are all read here.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import NOT_CALCULATED, looks_numeric
from rate_cli.reading.formats.grid import Grid, several_sheets
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.printed.blocks import Block, BlockFinder
from rate_cli.reading.printed.labels import BOTH_SEXES, ULTIMATE, is_part_of_a_year, key_value, name_in, read_label
from rate_cli.reading.printed.stacked_header import Across, StackedHeader
from rate_cli.reading.tables.layout import (
    Header,
    find_header,
    known_headers,
    missing_column,
    starts_a_note,
    title_lines,
)
from rate_cli.reading.tables.quantities import (
    CODE,
    FIGURE,
    YEARS,
    Quantity,
)
from rate_cli.reading.tables.table import InputTable
from rate_cli.reading.tables.unit_words import is_unit_line, states_a_unit
from rate_cli.reading.tables.vocabulary import SEX_CODES, code_parser, parse_count, parse_ppp, parse_span
from rate_cli.units import SEXES, plain

Keys = dict[str, str]


@dataclass(frozen=True)
class Heading:
    """`keys` come from lines that say nothing else. `hints` come from longer ones, like 20年期定期壽險,
    and count only where they tell blocks apart. `sexes` has each sex that is named, with the line that names it.
    """

    keys: dict[str, str] = field(default_factory=dict)
    hints: dict[str, str] = field(default_factory=dict)
    sexes: dict[str, str] = field(default_factory=dict)
    figure: str | None = None
    units: tuple[str, ...] = ()
    lines: tuple[str, ...] = ()

    def then(self, titles: list[Row], head: list[Row], sheet: str, figures: Mapping[str, str]) -> "Heading":
        """The next block's heading. What it does not say carries on from this one, as over a page break."""
        lines = [sheet, *(" ".join(dict.fromkeys(filter(None, row.cells))) for row in titles)]
        keys, hints = dict(self.keys), dict(self.hints)
        sexes, names = {}, set()
        for line in filter(None, lines):
            label = read_label(line, figures)
            if sex := label.keys.pop("sex", None):
                sexes[sex] = line
            for key in label.keys.keys() & self.keys.keys() & keys.keys():
                del keys[key]
            hints |= label.keys
            if not label.rest:
                keys |= label.keys
            words = [line, label.rest, *re.split(r"[\s:,()]+", plain(label.rest))]
            names |= {name_in(word.removesuffix("表"), figures) for word in words if len(word) > 1} - {None}
        if len(sexes) > 1:
            sexes.pop(BOTH_SEXES, None)
        # In a header, only `單位：` speaks for more than its own column.
        over_all = [cell for row in head for cell in row.cells if is_unit_line(cell)]
        units = tuple(filter(states_a_unit, [*title_lines(titles), *over_all]))
        figure = self.figure
        if names:
            figure = names.pop() if len(names) == 1 else None
        return Heading(keys, hints, sexes or self.sexes, figure, units or self.units, (*self.lines[:20], *lines))


@dataclass(frozen=True, eq=False)
class Subtable:
    """One block, read as a table. `down` are the keys in its columns, and `keys` those that its heading gives."""

    table: InputTable
    down: tuple[str, ...]
    keys: Keys
    heading: Heading
    has_ultimate: bool

    @property
    def place(self) -> str:
        return self.table.grid.place(self.table.header.line)

    @cached_property
    def row_keys(self) -> list[Keys]:
        for key in self.down:
            if key != "sex":
                self.table.judge(key).period()
        columns = [self.table.parsed(key, self._parser(key)) for key in self.down]
        rows = zip(*columns, strict=True) if columns else [()] * len(self.table)
        return [dict(zip(self.down, row, strict=True)) for row in rows]

    def _parser(self, key: str) -> Callable[[str, str], str]:
        if key in ("ppp", "term"):
            return parse_ppp
        if key == "sex":
            return code_parser(key, SEX_CODES, self.table.options)

        def count(cell: str, place: str) -> str:
            may_be_ultimate = key == "t" and self.has_ultimate and not cell.isdecimal()
            if may_be_ultimate and read_label(cell, {}) == ({"t": ULTIMATE}, ""):
                return ULTIMATE
            return str(parse_span(cell, place, YEARS).start if self.has_ultimate else parse_count(cell, place, YEARS))

        return count


@dataclass(frozen=True, eq=False)
class PrintedColumn:
    """One column of figures. `keys` hold for all its rows, and `figure` is what it holds, if that is known."""

    subtable: Subtable
    index: int
    header: Across
    keys: Keys
    figure: str | None

    @property
    def key_names(self) -> frozenset[str]:
        return frozenset([*self.subtable.down, *self.keys])

    @property
    def name(self) -> str:
        """Its name in the `InputTable` of its block."""
        return f"#{self.index}"

    def row_keys(self) -> list[Keys]:
        return [self.keys | keys for keys in self.subtable.row_keys]


def by_subtable(columns: Iterable[PrintedColumn]) -> dict[Subtable, list[PrintedColumn]]:
    groups: dict[Subtable, list[PrintedColumn]] = {}
    for column in columns:
        groups.setdefault(column.subtable, []).append(column)
    return groups


class PrintedTable:
    """`columns` are all that may hold figures. A caller chooses among them, and reads those with `numbers`."""

    def __init__(
        self,
        grids: list[Grid],
        keys: Sequence[str],
        figures: Sequence[str],
        options: ReadOptions,
        *,
        of_lives: bool = False,
    ) -> None:
        """A table `of_lives` may have rows for months of age, and `ultimate` for a policy year."""
        self.name = grids[0].name
        self.options = options
        self._of_lives = of_lives
        self.notices: list[Notice] = []
        self._keys, self._figures = keys, figures
        self._finder = BlockFinder(known_headers(keys, options), known_headers(figures, options))
        blocks = self._blocks(grids)
        headings = [heading for _, _, heading in blocks]
        telling = {key for key in keys if len({heading.hints.get(key) for heading in headings} - {None}) > 1}
        self.subtables: list[Subtable] = []
        self.columns: list[PrintedColumn] = []
        for grid, block, heading in blocks:
            said = {key: value for key, value in heading.hints.items() if key in telling} | heading.keys
            said = {key: value for key, value in said.items() if key in keys and value != ULTIMATE}
            self._add(grid, block, heading, said)
        if any(column.keys.get("sex") in SEXES for column in self.columns):
            self.columns = [column for column in self.columns if column.keys.get("sex") != BOTH_SEXES]
        for column in self.columns:
            if column.keys.get("sex") == BOTH_SEXES:
                del column.keys["sex"]
                column.header.keys.pop("sex", None)
        self._require_named_columns()

    def _blocks(self, grids: list[Grid]) -> list[tuple[Grid, Block, Heading]]:
        found = [(grid, self._finder.blocks(grid.rows)) for grid in grids]
        if not any(blocks for _, blocks in found):
            if len(grids) > 1:
                raise several_sheets(self.name, (grid.sheet for grid in grids), self.options)
            line = find_header(grids[0], (), [*self._keys, *SEXES, *self._figures], self.options).line
            main = [row.line for row in grids[0].rows].index(line)
            found = [(grids[0], [self._finder.around(grids[0].rows, main)])]
        headed = []
        for grid, blocks in found:
            if not blocks:
                wording = "{file}: sheet {sheet} has no key column, and is not read."
                self.notices.append(Notice("sheet_unused", wording, file=self.name, sheet=quoted(grid.sheet)))
            named = replace(grid, name=f"{grid.name}, sheet {grid.sheet}") if len(grids) > 1 else grid
            heading = Heading()
            for number, block in enumerate(blocks):
                # Between blocks, a note belongs to the one above.
                titles = [row for row in block.titles if not (number and _is_footnote(row))]
                heading = heading.then(titles, block.head, "" if number else grid.sheet, self._finder.figures)
                headed.append((named, block, heading))
        return headed

    def _add(self, grid: Grid, block: Block, heading: Heading, said: Keys) -> None:
        stacked = StackedHeader(grid, block, self._finder, self.options)
        groups = [
            " | ".join(reversed(stacked.across[i].cells)) if i in stacked.across else "" for i in range(stacked.width)
        ]
        header = Header(stacked.titles, stacked.down, block.main.line, 1, groups, heading.units, stacked.notices)
        main = Row(block.main.line, [block.main.cell(index) for index in range(stacked.width)])
        records = [row for row in block.records if not (self._of_lives and _is_left_out(row, stacked.down))]
        keys = {key: CODE if key == "sex" else YEARS for key in self._keys}
        columns = keys | dict.fromkeys(self._figures, FIGURE)
        table = InputTable(replace(grid, rows=[main, *records]), columns, (), self.options, header)
        subtable = Subtable(
            table,
            tuple(stacked.down),
            {k: v for k, v in said.items() if k not in stacked.down},
            heading,
            self._of_lives,
        )
        self.subtables.append(subtable)
        self.notices += table.notices
        counts = Counter(key for across in stacked.across.values() for key in across.keys)
        for index, across in stacked.across.items():
            # One column called `bonus at age 65` is not a key across.
            sure = across.figure or not across.words
            across.keys = {
                k: v for k, v in across.keys.items() if k in self._keys and (sure or k == "sex" or counts[k] > 1)
            }
            if across.keys.get("t") == ULTIMATE and not self._of_lives:
                del across.keys["t"]
            cells = (row.cell(index) for row in table.rows)
            if across.figure or (across.keys and sure) or any(looks_numeric(c) or c == NOT_CALCULATED for c in cells):
                figure = across.figure or (None if across.words else heading.figure)
                self.columns.append(
                    PrintedColumn(
                        subtable, index, across, self._sex_of(subtable, across) | subtable.keys | across.keys, figure
                    )
                )

    def _sex_of(self, subtable: Subtable, across: Across) -> Keys:
        sexes = subtable.heading.sexes
        if "sex" in subtable.down or "sex" in across.keys or not sexes:
            return {}
        if len(sexes) > 1:
            lines = " and ".join(map(quoted, sexes.values()))
            raise InputError(subtable.place, f"{lines} name different sexes", "Correct one, or add a sex column.")
        return {"sex": min(sexes)}

    def _require_named_columns(self) -> None:
        found = {name for column in self.columns for name in (column.figure, column.keys.get("sex"), *column.key_names)}
        for name in self.options.columns:
            if name in (*self._keys, *self._figures, *SEXES) and name not in found:
                raise self.missing(name)

    def missing(self, name: str, subtable: Subtable | None = None) -> InputError:
        subtable = subtable or self.subtables[0]
        return missing_column(subtable.place, name, subtable.table.header.titles, self.options)

    def name_bare_numbers(self, columns: Sequence[PrintedColumn], default: str | None = None) -> None:
        """Headers like 6, 10, 20 need a key. `6年, 10年` can only be periods, since policy years have no gaps."""
        for subtable, group in by_subtable(column for column in columns if column.header.bare).items():
            numbers = sorted({int(key_value("t", column.header.bare) or 0) for column in group})
            gaps = numbers[-1] - numbers[0] >= len(numbers)
            in_years = all(column.header.bare.endswith(("年", "years")) for column in group)
            if len(numbers) == 1:
                continue
            key = default
            if gaps:
                key = "ppp" if in_years and "ppp" in self._keys else None
            if key is None or key in group[0].key_names:
                down = subtable.down[-1:] or ("age",)
                free = [key for key in self._keys if key not in group[0].key_names and key != "sex"]
                raise InputError(
                    subtable.place,
                    f"it is not said what {first_few(numbers)} in the header are",
                    f"Write `{down[0]}\\KEY` over the {down[0]} column, where KEY is one of {', '.join(free)}.",
                )
            for column in group:
                column.keys[key] = column.header.keys[key] = key_value("t", column.header.bare) or ""

    def take(self, columns: Sequence[PrintedColumn], known: Sequence[PrintedColumn] = ()) -> None:
        """Settle on these columns, with a notice for each other one that is not `known` to be of no use."""
        sheets: dict[str, set[object]] = {}
        for column in columns:
            column.subtable.table.positions[column.name] = column.index
            mark = (column.figure, column.key_names, *sorted(column.keys.items()))
            sheets.setdefault(column.subtable.table.grid.sheet, set()).add(mark)
        if sum(map(len, sheets.values())) > len(set().union(*sheets.values())):
            raise several_sheets(self.name, sheets, self.options)
        read = {*columns, *known}
        for subtable, unread in by_subtable(column for column in self.columns if column not in read).items():
            self.notices += subtable.table.unused_figures(
                {*subtable.table.header.titles} - {c.header.title for c in unread}
            )
        self.notices = list(dict.fromkeys(self.notices))

    def require_same_keys(self, columns: Sequence[PrintedColumn]) -> None:
        first = columns[0]
        for column in (column for column in columns if column.key_names != first.key_names):
            if column.subtable.table.grid.sheet != first.subtable.table.grid.sheet:
                raise several_sheets(
                    self.name, dict.fromkeys(each.subtable.table.grid.sheet for each in columns), self.options
                )
            key = min(column.key_names ^ first.key_names)
            lacking = first if key in column.key_names else column
            cause = f"the {key} of {quoted(lacking.header.title)} is not said, and that of other figures is"
            raise InputError(lacking.subtable.place, cause, "Put it in that header, or in a line above the block.")

    def numbers(self, columns: Sequence[PrintedColumn], quantity: Quantity) -> list[list[float | None]]:
        self._declare(columns, quantity)
        return [c.subtable.table.numbers(c.name, self._unit_name(c)) for c in columns]

    def last_digit(self, columns: Sequence[PrintedColumn], quantity: Quantity) -> float:
        self._declare(columns, quantity)
        return min(filter(None, (c.subtable.table.last_digit(c.name, self._unit_name(c)) for c in columns)), default=0)

    def _declare(self, columns: Sequence[PrintedColumn], quantity: Quantity) -> None:
        """A unit is judged on all the columns together: late years' 0.8 is in percent if the first year's 5 is."""
        cells = (cell for column in columns for cell in column.subtable.table.cells_as_numbers(column.name))
        bare = [float(cell.digits) for cell in cells if cell and cell.digits and not cell.sign]
        verdict = quantity.rule(bare) if bare else 1
        for column in columns:
            column.subtable.table.quantities[column.name] = replace(quantity, rule=lambda _: verdict)

    def _unit_name(self, column: PrintedColumn) -> str:
        """The name by which the user gives this column's unit."""
        sex = column.keys.get("sex")
        return sex if sex and sex in self.options.units else column.figure or "value"


def _is_footnote(row: Row) -> bool:
    first = next(filter(None, row.cells))
    return starts_a_note(first) and not first.startswith(("單位", "#"))


def _is_left_out(row: Row, down: dict[str, int]) -> bool:
    """The months of the first year of life, or both sexes together beside each."""
    if "age" in down and is_part_of_a_year(row.cell(down["age"])):
        return True
    cell = row.cell(down["sex"]) if "sex" in down else ""
    return len(cell) > 1 and key_value("sex", cell) == BOTH_SEXES
