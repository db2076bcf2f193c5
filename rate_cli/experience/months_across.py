"""An experience table that has the months across (13, 25, ...), turned into one with a row for each month."""

import re
from dataclasses import replace
from functools import cache

from rate_cli.errors import InputError, quoted
from rate_cli.experience.cohorts import BASES
from rate_cli.experience.measures import basis_named
from rate_cli.reading.formats.grid import Grid
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.tables.layout import is_not_a_record, title_lines
from rate_cli.reading.tables.numbers import is_missing
from rate_cli.reading.tables.unit_words import states_a_unit
from rate_cli.reading.tables.vocabulary import header_keys, spellings
from rate_cli.units import plain

_MONTH = re.compile(r"(?<!\d)(13|25|37|49|61|73|85)(?!\d)")
_KEYS = ("product", "issue_year", "ppp", "term", "reviewed")
_SEARCH_ROWS = 20
_IS_EXPECTED = re.compile("預期|預定|预期|expected|assumed", re.IGNORECASE)
_BASES = (*BASES, "expected", "")  # A plain persistency names no basis.
_IS_PERSISTENCY = re.compile("繼續率|继续率|persistency", re.IGNORECASE)


def _named(cell: str, *names: str) -> bool:
    return any(key in spellings(name) for name in names for key in header_keys(cell))


def months_down(grid: Grid) -> Grid:
    """A table with the months across (13, 25, ...) as one with a row for each. Any other comes back as it is.

    The basis is named by a month's header, the heading over it, a cell of its row, or the title.
    """
    opening = grid.rows[:_SEARCH_ROWS]
    start = next((i for i, row in enumerate(opening) if _months(row)), None)
    if start is None or any(_named(cell, "policy_year", "month") for row in opening for cell in row.cells):
        return grid
    header, above = grid.rows[start], grid.rows[max(start - 1, 0)]
    titles = [header.cell(i) or above.cell(i) for i in range(len(header.cells))]
    months = _months(header)
    keys = [i for i, title in enumerate(titles) if _named(title, *_KEYS, "year")]
    # The rows have no policy year, so a plain year is the year of issue.
    titles = ["issue_year" if i in keys and _named(title, "year") else title for i, title in enumerate(titles)]
    body = grid.rows[start + 1 :]
    if body and all(basis_named(body[0].cell(i)) for i in months):  # A month merged over 件數 and 保費.
        titles = [f"{title} {body[0].cell(i)}" if i in months else title for i, title in enumerate(titles)]
        body = body[1:]
    # One expected lapse rate for a row holds in each of its years.
    keys += [
        i for i, title in enumerate(titles) if title and i not in (*keys, *months) and _named(title, "expected_lapse")
    ]
    title = " ".join(cell for row in grid.rows[:start] for cell in row.cells)
    # The months' headers go, so what they say of a unit joins the titles.
    units = [f"({unit})" for index in months for unit in re.findall(r"\(([^()]*)\)", plain(titles[index]))]
    units += ["(%)"] if "%" in plain(title + " ".join(titles)) else []
    headings = [above.cell(0)]
    for index in range(1, len(titles)):
        headings.append(above.cell(index) or headings[-1])
    basis_of = cache(basis_named)
    melted: dict[tuple[str, ...], Row] = {}
    others = [row for row in body if is_not_a_record(row.cells, header.cells)]
    for row in (row for row in body if not is_not_a_record(row.cells, header.cells)):
        labels = " ".join(cell for i, cell in enumerate(row.cells) if i not in months and i not in keys)
        for index, month in months.items():
            said = (titles[index], labels, headings[index], title)
            basis = next(filter(None, map(basis_of, said)), "")
            basis = "expected" if _IS_EXPECTED.search(" ".join(said[:3])) else basis
            if not (basis or _IS_PERSISTENCY.search(" ".join(said))):
                cause = f"it is not said whether {quoted(titles[index])} is by count or by premium"
                raise InputError(grid.place(header.line), cause, "Head it like `count 13` or `13個月件數繼續率`.")
            if is_missing(row.cell(index)):
                continue
            key = (*(row.cell(i) for i in keys), month)
            long = melted.setdefault(key, Row(row.line, [*key, *[""] * len(_BASES)]))
            slot = len(key) + _BASES.index(basis)
            if long.cells[slot]:
                raise InputError(grid.place(row.line), f"it repeats the cohort of line {long.line}", "Keep one.")
            long.cells[slot] = row.cell(index)
    names = [*(titles[i] for i in keys), "month", *(f"{basis}_persistency".lstrip("_") for basis in _BASES)]
    names = [name if any(row.cells[i] for row in melted.values()) else "" for i, name in enumerate(names)]
    stated = [
        Row(0, [line]) for line in dict.fromkeys([*title_lines(grid.rows[:start]), *units]) if states_a_unit(line)
    ]
    # Notes and totals stay, to be reported like those of any table.
    notes = [Row(row.line, [next(filter(None, row.cells))]) for row in others if row.cells != header.cells]
    return replace(grid, rows=[*stated, Row(header.line, names), *melted.values(), *filter(_is_no_record, notes)])


def _is_no_record(row: Row) -> bool:
    return is_not_a_record(row.cells, [])


def _months(row: Row) -> dict[int, str]:
    """Headers that name a month. A bare 13 counts only beside a bare 25."""
    found = {i: match[1] for i, cell in enumerate(row.cells) if (match := _MONTH.search(plain(cell)))}
    worded = any(re.search(r"月|month|^m\d|\dm$|count|premium", row.cells[i].casefold()) for i in found)
    return found if "13" in found.values() and (worded or {"13", "25"} <= set(row.cells)) else {}
