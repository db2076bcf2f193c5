"""Cutting a printed sheet into its blocks: one under another, or side by side."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from rate_cli.reading.formats.cell_text import looks_numeric
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.printed.labels import corner_keys, is_part_of_a_year, key_value, name_in, read_label
from rate_cli.reading.tables.layout import is_row_of_units, starts_a_note
from rate_cli.reading.tables.unit_words import states_a_unit

_MOST_HEADER_ROWS = 4


@dataclass(frozen=True)
class Block:
    """`main` is the row of `head` that names the keys, and `titles` are the lines above `head`."""

    titles: list[Row]
    head: list[Row]
    main: Row
    records: list[Row]


@dataclass(frozen=True)
class BlockFinder:
    """`keys` and `figures` give the tool's name for each known header."""

    keys: Mapping[str, str]
    figures: Mapping[str, str]

    def blocks(self, rows: list[Row]) -> list[Block]:
        """There are none if no row names a key."""
        stacked = self._stacked(rows)
        return [part for block in stacked for beside in self._side_by_side(block) for part in self._headed(beside)]

    def around(self, rows: list[Row], main: int) -> Block:
        """The block whose keys are named in `rows[main]`."""
        column = self._first_key(rows[main]) or 0
        top, end = main, main + 1
        while top and main - top < _MOST_HEADER_ROWS and self._is_upper(rows[top - 1], rows[main], column):
            top -= 1
        while end < len(rows) and end - main < _MOST_HEADER_ROWS and self._is_lower(rows[end], rows[main], column):
            end += 1
        return Block(rows[:top], rows[top:end], rows[main], rows[end:])

    def _first_key(self, row: Row) -> int | None:
        for index, cell in enumerate(row.cells):
            if looks_numeric(cell):
                break
            if cell and corner_keys(cell, self.keys):
                return index
        return None

    def _stacked(self, rows: list[Row]) -> list[Block]:
        """A block's main row is the last to name a key before its records start."""
        starts: list[int] = []
        mains: list[int] = []
        column, last_record = 0, -1
        for index, row in enumerate(rows):
            if mains and _is_key_value(row.cell(column)) and any(map(looks_numeric, row.cells)):
                last_record = index
            elif (named := self._first_key(row)) is None or self._heads_columns(rows, index, named):
                continue
            elif mains and last_record < mains[-1]:
                mains[-1], column = index, named
            else:
                start = index if mains else 0
                while start > last_record + 1 and _is_heading(rows[start - 1], column):
                    start -= 1
                starts.append(start)
                mains.append(index)
                column = named
        if len(mains) > 1 and last_record < mains[-1]:  # A footer that names a key.
            del starts[-1], mains[-1]
        spans = pairwise([*starts, len(rows)])
        return [self.around(rows[start:end], main - start) for (start, end), main in zip(spans, mains, strict=True)]

    def _heads_columns(self, rows: list[Row], index: int, column: int) -> bool:
        """A key runs across if a row just below names another to its left."""
        below = map(self._first_key, rows[index + 1 : index + _MOST_HEADER_ROWS])
        return any(other is not None and other < column for other in below)

    def _is_upper(self, row: Row, main: Row, column: int) -> bool:
        """Whether a row above the main one heads columns, as opposed to being a title."""
        first, others = row.cell(column), set(filter(None, row.cells[column + 1 :]))
        if named := corner_keys(first, self.keys):
            same = named == corner_keys(main.cell(column), self.keys)
            return same or (bool(others) and not any(corner_keys(cell, self.keys) for cell in others))
        if first or any(row.cells[:column]):
            return bool(others) and first == "年期"
        return len(others) > 1 or any(map(self._is_understood, others))

    def _is_lower(self, row: Row, main: Row, column: int) -> bool:
        filled = [cell for cell in row.cells if cell]
        if row.cell(column) and _is_key_value(row.cell(column)):
            return False
        if not row.cell(column) and corner_keys(main.cell(column), self.keys):
            # Numbers under headers that are already complete are a record that lacks its key.
            over = [main.cell(index) for index, cell in enumerate(row.cells) if looks_numeric(cell)]
            spanned = not all(over) or len(set(over)) < len(over) or any(corner_keys(c, self.keys) for c in over)
            return _is_heading(row, column) and (spanned or not over) and not starts_a_note(filled[0])
        named = sum(is_row_of_units([cell]) or self._is_understood(cell) for cell in filled)
        return not any(map(looks_numeric, filled)) and named * 2 >= len(filled) and len(filled) > 1

    def _is_understood(self, cell: str) -> bool:
        label = read_label(cell, self.figures)
        known = corner_keys(cell, self.keys) or name_in(label.rest or cell, self.figures)
        return bool(known or (label.keys and not label.rest))

    def _side_by_side(self, block: Block) -> Iterator[Block]:
        """The first key's header comes again where another block starts."""
        first = self._first_key(block.main) or 0
        again = [i for i, cell in enumerate(block.main.cells) if cell == block.main.cells[first]]
        if len(again) == 1 or any(right - left < 2 for left, right in pairwise(again)):
            yield block
            return
        rows = [*block.titles, *block.head, *block.records]
        main = len(block.titles) + block.head.index(block.main)
        units = [[cell for cell in row.cells if states_a_unit(cell)] for row in rows[:main]]
        shared = [Row(row.line, found) for row, found in zip(rows, units, strict=False) if len(set(found)) == 1]
        edges = [0, *again[1:], max(len(row.cells) for row in rows)]
        for left, right in pairwise(edges):
            cut = [Row(row.line, row.cells[left:right]) for row in rows]
            above = [*shared, *(row for row in cut[:main] if any(row.cells))]
            part = self.around([*above, *(row for row in cut[main:] if any(row.cells))], len(above))
            if part.records:
                yield part

    def _headed(self, block: Block) -> list[Block]:
        """A heading such as 女性 among the records starts another block under the same header."""
        down = {key for cell in block.main.cells for key in corner_keys(cell, self.keys)[:1]}

        def is_heading(row: Row) -> bool:
            filled = set(filter(None, row.cells))
            cell = min(filled)
            if len(filled) > 1 or starts_a_note(cell) or key_value("age", cell):
                return False
            label = read_label(cell, self.figures)
            return bool(label.keys) and not label.rest and not label.keys.keys() & down

        parts = [replace(block, titles=list(block.titles), records=[])]
        for row in block.records:
            if not is_heading(row):
                parts[-1].records.append(row)
            elif parts[-1].records:
                parts.append(replace(block, titles=[row], records=[]))
            else:
                parts[-1].titles.append(row)
        return [part for part in parts if part.records] or parts


def _is_key_value(cell: str) -> bool:
    return bool(cell) and (any(key_value(key, cell) for key in ("age", "ppp", "sex")) or is_part_of_a_year(cell))


def _is_heading(row: Row, column: int) -> bool:
    """Words, or whole numbers that stand clear of the key's column. Anything else is a record, if a faulty one."""
    numbers = [cell for cell in row.cells if looks_numeric(cell)]
    return not numbers or (not row.cell(column) and all(key_value("t", cell) for cell in numbers))
