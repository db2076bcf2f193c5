"""A merged cell's value, given to every cell that it covers."""

from collections.abc import Sequence

from rate_cli.reading.formats.cell_text import is_total, looks_numeric

Area = tuple[range, range]
"""Rows and columns, counted from 0."""


def areas_within(rows: list[list[str]], corners: Sequence[tuple[tuple[int, int], tuple[int, int]]]) -> list[Area]:
    width = max(map(len, rows), default=0)
    areas = [
        (range(top, min(bottom + 1, len(rows))), range(left, min(right + 1, width)))
        for (top, left), (bottom, right) in corners
    ]
    return [(down, across) for down, across in areas if down and across]


def spread_merged(rows: list[list[str]], areas: Sequence[Area]) -> None:
    """A merge that only makes room is left alone: a title, a total's label, or a row or column with nothing else."""
    if not areas:
        return
    width = max(map(len, rows))
    for row in rows:
        row += [""] * (width - len(row))
    values = [rows[down[0]][across[0]] for down, across in areas]
    for (down, across), value in zip(areas, values, strict=True):
        for line in down:  # Some programs keep what a merge has hidden.
            rows[line][across.start : across.stop] = [""] * len(across)
        rows[down[0]][across[0]] = value
    filled = [sum(map(bool, row)) for row in rows]
    used = [any(column) for column in zip(*rows, strict=True)]
    first = used.index(True) if any(used) else 0
    touched = {line for down, _ in areas for line in down}
    totals = {line for line in touched if is_total(rows[line])}
    worded = {line for line in touched if not any(map(looks_numeric, filter(None, rows[line])))}
    for (down, across), value in zip(areas, values, strict=True):
        is_title = across[0] <= first and down[0] in worded
        for line in down:
            if filled[line] > (line == down[0]) and line not in totals:
                for column in across[:1] if is_title else across:
                    rows[line][column] = value if used[column] else ""
