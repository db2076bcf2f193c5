"""Rows of text cells, whatever file they came from."""

from dataclasses import dataclass

from rate_cli.errors import InputError

MAX_COLUMNS = 16_384
MAX_CELLS = 30_000_000


@dataclass(slots=True)
class Row:
    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def column_of(rows: list[Row], index: int) -> list[str]:
    try:
        return [row.cells[index] for row in rows]
    except IndexError:
        return [row.cell(index) for row in rows]


def refuse_too_wide(columns: int, place: str) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(
            place,
            f"the table is over the limit of {MAX_COLUMNS:,} columns",
            "Remove the columns that are not needed, or put each record on a row of its own.",
        )


def refuse_too_many(cells: int, place: str) -> None:
    if cells > MAX_CELLS:
        raise InputError(place, f"the table is over the limit of {MAX_CELLS:,} cells", "Remove what is not needed.")
