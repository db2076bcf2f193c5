"""An experience table with the months across (13, 25, ...) as one with a row for each."""

import re
from dataclasses import replace
from functools import cache

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.grid import Grid, Row
from rate_cli.reading.tables.layout import is_not_a_record
from rate_cli.reading.tables.numbers import is_missing
from rate_cli.reading.tables.vocabulary import header_keys, spellings
from rate_cli.units import plain

_MONTH = re.compile(r"(?<!\d)(13|25|37|49|61|73|85)(?!\d)")
_BASIS_WORDS = {"count": "件數|件数|count", "premium": "保費|保费|premium"}
_KEYS = ("product", "issue_year", "ppp", "term", "reviewed")
_SEARCH_ROWS = 20


def _named(cell: str, *names: str) -> bool:
    return any(key in spellings(name) for name in names for key in header_keys(cell))


def _basis(text: str) -> str | None:
    found = [basis for basis, words in _BASIS_WORDS.items() if re.search(words, text.casefold())]
    return found[0] if len(found) == 1 else None


def months_down(grid: Grid) -> Grid:
    """The basis is named by a month's header, the heading over it, a cell of its row, or the title."""
    opening = grid.rows[:_SEARCH_ROWS]
    start = next((i for i, row in enumerate(opening) if _months(row)), None)
    if start is None or any(_named(cell, "policy_year", "month") for row in opening for cell in row.cells):
        return grid
    header, above = grid.rows[start], grid.rows[max(start - 1, 0)]
    titles = [header.cell(i) or above.cell(i) for i in range(len(header.cells))]
    months, keys = _months(header), {i: title for i, title in enumerate(titles) if _named(title, *_KEYS)}
    body = grid.rows[start + 1 :]
    if body and all(_basis(body[0].cell(i)) for i in months):  # A month merged over 件數 and 保費.
        titles = [f"{title} {body[0].cell(i)}" if i in months else title for i, title in enumerate(titles)]
        body = body[1:]
    title = " ".join(cell for row in grid.rows[:start] for cell in row.cells)
    unit = "(%)" if re.search(r"%", plain(title + " ".join(titles))) else ""
    headings = [above.cell(0)]
    for index in range(1, len(titles)):
        headings.append(above.cell(index) or headings[-1])
    basis_of = cache(_basis)
    melted: dict[tuple[str, ...], Row] = {}
    for row in (row for row in body if not is_not_a_record(row.cells, header.cells)):
        labels = " ".join(cell for i, cell in enumerate(row.cells) if i not in months and i not in keys)
        for index, month in months.items():
            basis = next(filter(None, map(basis_of, (titles[index], labels, headings[index], title))), None)
            if basis is None:
                cause = f"it is not said whether {quoted(titles[index])} is by count or by premium"
                raise InputError(grid.place(header.line), cause, "Head it like `count 13` or `13個月件數繼續率`.")
            key, slot = (*(row.cell(i) for i in keys), month), list(_BASIS_WORDS).index(basis) - len(_BASIS_WORDS)
            if not is_missing(row.cell(index)):
                long = melted.setdefault(key, Row(row.line, [*key, "", ""]))
                if long.cells[slot]:
                    raise InputError(grid.place(row.line), f"it repeats the cohort of line {long.line}", "Keep one.")
                long.cells[slot] = row.cell(index)
    names = [*(titles[i] for i in keys), "month", *(f"{basis}_persistency{unit}" for basis in _BASIS_WORDS)]
    return replace(grid, rows=[Row(header.line, names), *melted.values()])


def _months(row: Row) -> dict[int, str]:
    """Headers that name a month. A bare 13 counts only beside a bare 25."""
    found = {i: match[1] for i, cell in enumerate(row.cells) if (match := _MONTH.search(plain(cell)))}
    worded = any(re.search(r"月|month|^m\d|\dm$|count|premium", row.cells[i].casefold()) for i in found)
    return found if "13" in found.values() and (worded or {"13", "25"} <= set(row.cells)) else {}
