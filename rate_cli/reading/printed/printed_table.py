"""A table as it is printed, as columns of figures that each know their keys.

A key may run down a column, run across the header, head a block, or name a sheet. Schedule files, premium
files, mortality tables and the tables that a result is compared with are all read here.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

from rate_cli.errors import InputError, counted, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import NOT_CALCULATED, looks_numeric, squeeze
from rate_cli.reading.formats.grid import Grid, several_sheets
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.printed.blocks import Block, BlockFinder
from rate_cli.reading.printed.labels import (
    BOTH_SEXES,
    ULTIMATE,
    is_part_of_a_year,
    key_value,
    name_in,
    read_label,
    span_of,
    span_text,
)
from rate_cli.reading.printed.stacked_header import Across, StackedHeader
from rate_cli.reading.tables.layout import (
    Header,
    find_header,
    is_row_of_units,
    known_headers,
    missing_column,
    placed_columns,
    refuse_space_aligned,
    row_over_records,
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
from rate_cli.reading.tables.vocabulary import SEX_CODES, code_parser, parse_ppp, parse_span
from rate_cli.run_files import note_taken
from rate_cli.units import SEXES, plain

Keys = dict[str, str]
COUNTED_KEYS = ("age", "issue_age", "t")
"""Their values may be ranges, like `3-5` and `6+`."""
_BOTH_SEXES_CODES = ("u", "b", "t", "mf", "m+f", "combined")
_OTHER_QUANTITIES = (
    *("qx", "lapse", "count_persistency", "premium_persistency", "declared_rate", "earned_rate", "reserve"),
    *("premium", "gross_premium", "annual_premium", "net_premium", "cash_value", "policy_value", "death_benefit"),
)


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
            return span_text(parse_span(cell, place, YEARS))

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

    def ranges(self) -> Iterator[tuple[str, str, str]]:
        """Each key that is a range, with that range and its place."""
        for row, keys in enumerate(self.row_keys()):
            for key in COUNTED_KEYS:
                if (value := keys.get(key, ULTIMATE)) != ULTIMATE and not value.isdecimal():
                    down = key in self.subtable.down
                    yield key, value, self.subtable.table.place(row, key) if down else self.subtable.place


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
        for_lookup: bool = False,
    ) -> None:
        """A table `of_lives` may have rows for months of age, and `ultimate` for a policy year.

        Figures outside the table bar a pass, unless it is `for_lookup`. A run stops if it needs a value that such a
        table lacks.
        """
        options.heeded.update([*keys, *figures, *SEXES])
        self._for_lookup = for_lookup
        self.name = grids[0].name
        self._of_lives = of_lives
        self.notices = [notice for grid in grids for notice in grid.notices]
        self._keys, self._figures = keys, figures
        self._remarks: list[str] = []
        self._left_out: Counter[str] = Counter()
        self._lines_of_notes: set[tuple[str, int]] = set()
        self._lines_of_tables: set[tuple[str, int]] = set()
        self._set_options(options)
        if len(grids) == 1:
            refuse_space_aligned(grids[0])
        blocks = self._blocks(self._with_positions_headed(grids))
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

    def _set_options(self, options: ReadOptions) -> None:
        self.options = options
        self._finder = BlockFinder(known_headers(self._keys, options), known_headers(self._figures, options))

    def _with_positions_headed(self, grids: list[Grid]) -> list[Grid]:
        """Blocks are found by their headers, so a column that is named like `#1` gets a header of its own."""
        headers: dict[str, str] = {}
        headed = []
        for grid in grids:
            placed = placed_columns(grid, [*self._keys, *SEXES, *self._figures], self.options)
            marked = {row.line: row for row in grid.rows} if placed else {}
            heads = [(block.main, block.head) for block in self._finder.blocks(grid.rows)] if placed else []
            if placed and not heads:
                main = grid.rows[row_over_records(grid, placed.values())]
                heads = [(row, [row]) for row in grid.rows if row.cells == main.cells]
            for (main, head), (name, index) in product(heads, placed.items()):
                lower = (row for row in reversed(head) if not is_row_of_units([row.cell(index)]))
                row = marked[(main if name in self._keys else next(lower, main)).line]
                cells = [row.cell(i) for i in range(max(len(row.cells), index + 1))]
                if not cells[index].endswith(mark := f"(column {index + 1})"):
                    cells[index] = f"{cells[index]} {mark}".strip()
                if headers.setdefault(name, cells[index]) != cells[index]:
                    cause = f"column #{index + 1} has different headers in different tables"
                    raise InputError(grid.place(row.line), cause, f"Head it {name} in each, and do not name it.")
                marked[row.line] = Row(row.line, cells)
            headed.append(replace(grid, rows=list(marked.values())) if placed else grid)
        self._set_options(replace(self.options, columns={**self.options.columns, **headers}))
        return headed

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
            if not blocks and any(looks_numeric(cell) for row in grid.rows for cell in row.cells[1:]):
                self._note_unread(f"{self.name}, sheet {quoted(grid.sheet)}")
            elif not blocks:
                self._remarks.append(f"Sheet {quoted(grid.sheet)} has no table.")
            named = replace(grid, name=f"{grid.name}, sheet {grid.sheet}") if len(grids) > 1 else grid
            heading = Heading()
            self._lines_of_notes |= {(grid.sheet, row.line) for row in grid.rows if blocks}
            for number, block in enumerate(blocks):
                # Between blocks, a note belongs to the one above.
                titles = [row for row in block.titles if not (number and _is_footnote(row))]
                heading = heading.then(titles, block.head, "" if number else grid.sheet, self._finder.figures)
                headed.append((named, block, heading))
                for row in filter(_holds_figures, block.titles):
                    self._note_unread(named.place(row.line))
        return headed

    def _note_unread(self, place: str) -> None:
        notice = Notice("outside_table", place=place) if self._for_lookup else Notice("figures_unread", place=place)
        self.notices.append(notice)

    def _add(self, grid: Grid, block: Block, heading: Heading, said: Keys) -> None:
        stacked = StackedHeader(grid, block, self._finder, self.options)
        groups = [
            " | ".join(reversed(stacked.across[i].cells)) if i in stacked.across else "" for i in range(stacked.width)
        ]
        records = self._rows_of_lives(grid, block.records, stacked.down) if self._of_lives else block.records
        titles = [*heading.units, *(line for line in heading.lines if line and not states_a_unit(line))]
        header = Header(stacked.titles, stacked.down, block.main.line, 1, groups, titles, [])
        main = Row(block.main.line, [block.main.cell(index) for index in range(stacked.width)])
        keys = {key: CODE if key == "sex" else YEARS for key in self._keys}
        columns = keys | dict.fromkeys(self._figures, FIGURE)
        table = InputTable(replace(grid, rows=[main, *records]), columns, (), self.options, header)
        if stacked.down.keys() & {"age", "issue_age"}:
            # Over a column of ages, 投保年齡 0-60歲 only says which the table has.
            said = {key: value for key, value in said.items() if not key.endswith("age") or value.isdecimal()}
        subtable = Subtable(
            table,
            tuple(stacked.down),
            {k: v for k, v in said.items() if k not in stacked.down},
            heading,
            self._of_lives,
        )
        self.subtables.append(subtable)
        left_out = {row.line for row in block.records} - {row.line for row in records}
        self._lines_of_tables |= {(grid.sheet, n) for n in (*left_out, *(r.line for r in (*block.head, *table.rows)))}
        self.notices += table.notices
        counts = Counter(key for across in stacked.across.values() for key in across.keys)
        unread = set(map(squeeze, self.options.unread))
        for index, across in stacked.across.items():
            if squeeze(across.title) in unread:
                continue
            if "ppp" in across.keys and any(word.startswith(("以上", "以下", "以內")) for word in across.words):
                cause = f"{quoted(across.title)} is a range of payment periods"
                raise InputError(subtable.place, cause, "Give each period that the product offers its own column.")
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

    def _rows_of_lives(self, grid: Grid, rows: list[Row], down: dict[str, int]) -> list[Row]:
        """Without those that others cover. A key column that tells no rows apart is taken out of `down`."""
        if "age" in down:
            whole = [row for row in rows if not is_part_of_a_year(row.cell(down["age"]))]
            self._left_out["for parts of the first year"] += len(rows) - len(whole)
            rows = whole
        if "sex" in down:
            own = {squeeze(code) for codes in self.options.codes.values() for code in codes}
            cells = {row.cell(down["sex"]) for row in rows}
            both = {c for c in cells if squeeze(c) in _BOTH_SEXES_CODES or key_value("sex", c) == BOTH_SEXES}
            sexed = [row for row in rows if (cell := row.cell(down["sex"])) not in both or squeeze(cell) in own]
            if any(any(map(looks_numeric, row.cells)) for row in sexed):
                self._left_out["for both sexes together"] += len(rows) - len(sexed)
                rows = sexed
            elif both:
                del down["sex"]
        if "t" in down and "t" not in self.options.columns:
            years = _calendar_years([row.cell(down["t"]) for row in rows if _holds_figures(row)])
            if len(years) > 1:
                cause = f"it holds a table for each of the calendar years {first_few(years)}"
                raise InputError(grid.name, cause, "Keep the rows of one year, and delete the others.")
            if years:
                self._remarks.append(f"It is for the year {years[0]}.")
                del down["t"]
        return rows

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
            spans = {span_of(key_value("t", column.header.bare) or "0") for column in group}
            numbers = sorted({number for span in spans for number in span})
            gaps = numbers[-1] - numbers[0] >= len(numbers)
            in_years = (
                all(column.header.bare.endswith(("年", "years")) for column in group) and max(map(len, spans)) == 1
            )
            if len(spans) == 1:
                continue
            key = default
            if gaps:
                key = "ppp" if in_years and "ppp" in self._keys else None
            if key is None or key in group[0].key_names:
                down = subtable.down[-1:] or ("age",)
                free = [key for key in self._keys if key not in group[0].key_names and key != "sex"]
                raise InputError(
                    subtable.place,
                    f"it is not said what {first_few(map(span_text, sorted(spans, key=min)))} in the header are",
                    f"Write `{down[0]}\\KEY` over the {down[0]} column, where KEY is one of {', '.join(free)}.",
                )
            for column in group:
                column.keys[key] = column.header.keys[key] = key_value("t", column.header.bare) or ""

    def take(self, columns: Sequence[PrintedColumn], known: Sequence[PrintedColumn] = ()) -> None:
        """Settle on these columns. Refuse another that looks misspelt, unless it is `known` to be of no use."""
        sheets: dict[str, set[object]] = {}
        for column in columns:
            column.subtable.table.positions[column.name] = column.index
            mark = (column.figure, column.key_names, *sorted(column.keys.items()))
            sheets.setdefault(column.subtable.table.grid.sheet, set()).add(mark)
        if sum(map(len, sheets.values())) > len(set().union(*sheets.values())):
            raise several_sheets(self.name, sheets, self.options)
        read = {*columns, *known}
        for subtable, unread in by_subtable(column for column in self.columns if column not in read).items():
            titles = {column.index: column.header.title for column in unread}
            replace(subtable.table.further, titles=titles).refuse_misspelt(subtable.table.absent)
        self.notices = list(dict.fromkeys(self.notices))

    def refuse_other_names(self, columns: Sequence[PrintedColumn], wanted: str, akin: Collection[str]) -> None:
        """Refuse a column that would be taken for want of another, though it is named as some other quantity."""
        known = known_headers([name for name in _OTHER_QUANTITIES if name not in akin], ReadOptions())
        for column in columns:
            words, place = column.header.words, column.subtable.place
            if not column.header.figure and (word := next((word for word in words if name_in(word, known)), None)):
                how = self.options.how_to_set("column", f"value={word}")
                cause = f"column {quoted(word)} is named as something other than {wanted}"
                raise InputError(
                    place, cause, f"Give a file of {wanted}. If that column holds them, say so with {how}."
                )
            for line in () if words else filter(None, column.subtable.heading.lines):
                if name_in(read_label(line, {}).rest.removesuffix("表"), known):
                    cause = f"the title {quoted(line)} names something other than {wanted}"
                    raise InputError(place, cause, f"Give a file of {wanted}. If it holds them, correct its title.")

    def states_attained_age(self, column: PrintedColumn) -> bool:
        """Return whether the user or the header says that a column's ages are attained. `Age` alone does not."""
        header = " ".join([*column.subtable.table.header.titles, column.header.title]).casefold()
        return "age" in self.options.columns or bool(re.search("attained|到[達达]", header))

    def unclear_age(self, column: PrintedColumn) -> InputError:
        """Return the refusal of a table of ages against policy years, which is printed both ways."""
        subtable = column.subtable
        title = subtable.table.title("age") if "age" in subtable.down else ""
        if title and "\\" not in plain(title):
            at_issue, attained = (self.options.how_to_set("column", f"{key}={title}") for key in ("issue_age", "age"))
            fix = f"Say which, with {at_issue} for issue ages, or {attained} for attained ages."
        elif title:
            fix = "Say which, by heading them `issue_age\\t` or `attained_age\\t`."
        else:
            fix = "Say which, by heading each like `issue age 35` or `attained age 35`."
        return InputError(subtable.place, "its ages could be issue ages or attained ages", fix)

    def covers(self, columns: Sequence[PrintedColumn]) -> list[int]:
        """The sums assured that the columns say they are for, once their numbers are read."""
        return sorted({per for c in columns if (per := c.subtable.table.scale(c.name, self._unit_name(c)).per)})

    def finish(self, columns: Sequence[PrintedColumn], *remarks: str, called: str = "") -> list[Notice]:
        """Tells the run in one line what was taken from all the blocks, and returns the warnings."""
        used = by_subtable(columns)
        named: dict[tuple[str, str], dict[str, None]] = {}
        for column in columns:
            unit = column.subtable.table.taken[column.name]
            named.setdefault((called or column.figure or "value", unit), {})[_short(column.header.title)] = None
        figures = []
        for (name, unit), titles in named.items():
            is_own_name = list(map(squeeze, titles)) == [squeeze(name)]
            figures.append(f"{name if is_own_name else f'{first_few(titles, 3)} as {name}'}, {unit}")
        idle = {
            _short(title): None
            for subtable, group in used.items()
            for index, title in enumerate(subtable.table.header.titles)
            if title and index not in (*subtable.table.header.positions.values(), *(c.index for c in group))
        }
        lines = {(subtable.table.grid.sheet, row.line) for subtable in used for row in subtable.table.rows}
        others = {(each.table.grid.sheet, row.line) for each in self.subtables for row in each.table.rows} - lines
        left_out = {**self._left_out, "of other tables": len(others)}
        passed = [f"{counted(count, 'row')} {what}" for what, count in left_out.items() if count]
        if notes := len(self._lines_of_notes - self._lines_of_tables):
            passed.append(f"{counted(notes, 'line')} of titles and notes")
        unused = [*([first_few(idle, 4)] if idle else []), *passed]
        remarks = (*remarks, *dict.fromkeys(self._remarks), *([f"Not used: {'; '.join(unused)}."] if unused else []))
        note_taken(self.name, len(lines), [*self._key_ranges(columns), *figures], remarks)
        later = [notice for subtable in used for notice in subtable.table.notices]
        return list(dict.fromkeys([*self.notices, *later]))

    def _key_ranges(self, columns: Sequence[PrintedColumn]) -> Iterator[str]:
        every = [*(c.keys for c in columns), *(keys for part in by_subtable(columns) for keys in part.row_keys)]
        for key in self._keys:
            values = list(dict.fromkeys(keys[key] for keys in every if key in keys))
            if spans := [span_of(value) for value in values if key in COUNTED_KEYS and value != ULTIMATE]:
                first, last = min(span.start for span in spans), span_text(max(spans, key=lambda span: span.stop))
                ends = dict.fromkeys([str(first), last.rpartition("-")[2]])
                values = [" to ".join(ends), *({ULTIMATE} & set(values))]
            if values:
                yield f"{key}, {first_few(values, 6)}"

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


def _short(title: str) -> str:
    return quoted(" ".join(title.split()))[1:-1]


def _holds_figures(row: Row) -> bool:
    """More than a title's label and its value."""
    filled = [cell for cell in row.cells if cell]
    keyed = any(key_value(key, filled[0]) for key in ("age", "sex"))
    return sum(map(looks_numeric, filled[1:])) > (0 if keyed else 1) and not filled[0].startswith("#")


def _calendar_years(cells: list[str]) -> list[int]:
    """Western or ROC years, if that is what a column holds. A select table's policy years start at 0 or 1."""
    found = [re.fullmatch(r"(?:民國)?(\d{2,4})(?:\.0)?(?:年度?|[-~]\d{2,4})?", plain(cell)) for cell in set(cells)]
    years = sorted({int(match[1]) for match in found if match})
    return years if years and all(found) and years[0] >= 60 else []
