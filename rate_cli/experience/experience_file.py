"""Reading an experience file as checked cohorts."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path

from rate_cli.errors import InputError, quoted
from rate_cli.experience.cohorts import BASES, Cohort, Experience
from rate_cli.notices import Notice
from rate_cli.reading.formats.grid import Grid, read_grid
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.layout import is_not_a_record, title_lines
from rate_cli.reading.tables.numbers import is_missing
from rate_cli.reading.tables.quantities import (
    CODE,
    LAPSE_RATE,
    POLICY_YEAR,
    YEARS,
    Quantity,
    shares_unit,
)
from rate_cli.reading.tables.table import InputTable
from rate_cli.reading.tables.unit_words import states_a_unit
from rate_cli.reading.tables.vocabulary import YES_NO_CODES, header_keys, parse_ppp, ppp_label, spellings
from rate_cli.units import parse_year, plain

_COUNTS = ("premium_share", "observed", "persisted", "left_out")  # What `persistency` adds for the reader.
_MOST_POLICY_YEARS = 120
_LEAVING = {
    r"脫退率|脱退率|解約率|lapse rate": "a lapse rate",
    r"預期|預定|预期|expected": "what was expected",
    r"當年度|逐年|year.on.year": "for one year alone",
}
_PERSISTENCY = Quantity("rate", never_zero=True, unlike=_LEAVING, like="繼續|继续|persistency")
_COLUMNS = {
    **dict.fromkeys(("product", "issue_year", "reviewed"), CODE),
    "ppp": YEARS,
    "term": YEARS,
    "policy_year": replace(POLICY_YEAR, high=_MOST_POLICY_YEARS),
    "month": Quantity("time", period="month", low=13, high=12 * _MOST_POLICY_YEARS + 1),
    "expected_lapse": LAPSE_RATE,
    "count_persistency": _PERSISTENCY,
    "premium_persistency": _PERSISTENCY,
}
_MONTH = re.compile(r"(?<!\d)(13|25|37|49|61|73|85)(?!\d)")
_BASIS_WORDS = {"count": "件數|件数|count", "premium": "保費|保费|premium"}
_KEYS = ("product", "issue_year", "ppp", "term", "reviewed")
_SEARCH_ROWS = 20


def read_experience(path: str | Path, options: ReadOptions) -> Experience:
    grid = read_grid(Path(path), options)
    if not options.columns.keys() & {"policy_year", "month"}:
        grid = _months_down(grid)
    table = InputTable(grid, _COLUMNS, (), options)
    rates = _rate_columns(table)
    years = _policy_years(table)
    for name in ("ppp", "term"):
        if name in table:
            table.judge(name).period()
    absent = [None] * len(table)
    keys = zip(
        table.parsed("product", _product) if _filled(table, "product") else absent,
        table.parsed("issue_year", parse_year) if _filled(table, "issue_year") else absent,
        table.parsed("ppp", _ppp) if "ppp" in table else absent,
        [_term(cell) for cell in table.text("term")] if "term" in table else absent,
        strict=True,
    )
    in_scope = table.codes("reviewed", YES_NO_CODES) if _filled(table, "reviewed") else ["true"] * len(table)
    grouped: dict[tuple[str | None, int | None, str | None, str | None], dict[int, int]] = {}
    for row, key in enumerate(keys):
        first = grouped.setdefault(key, {}).setdefault(years[row], row)
        if first != row:
            raise InputError(
                table.place(row),
                f"policy year {years[row]} repeats line {table.rows[first].line} for the same cohort",
                "Remove one, or tell them apart by product, issue_year, ppp or term.",
            )
    cohorts = []
    for (product, issue_year, ppp, term), by_year in grouped.items():
        if missing := min(set(range(1, max(by_year) + 1)) - by_year.keys(), default=0):
            later = by_year[min(year for year in by_year if year > missing)]
            raise InputError(table.place(later), f"policy year {missing} is missing", "Give every year from 1.")
        rows = [by_year[year] for year in sorted(by_year)]
        runs = {basis: _run(table, rates, f"{basis}_persistency", rows) for basis in BASES}
        persistency = {basis: values for basis, values in runs.items() if values}
        if not persistency:
            raise InputError(table.place(rows[0]), "the cohort has no persistency", "Fill it in, or remove the rows.")
        observed = rows[: max(map(len, persistency.values()))]
        if len(observed) < len(rows):
            wording = "{place}: no persistency yet, so it is not tested."
            table.notices.append(Notice("no_persistency_yet", wording, place=table.place(rows[len(observed)])))
        expected = _run(table, rates, "expected_lapse", rows)
        if 0 < len(expected) < len(observed):
            raise InputError(table.place(rows[len(expected)], "expected_lapse"), "the cell is empty", "Fill it in.")
        reviewed = any(in_scope[row] == "true" for row in rows)
        cohorts.append(
            Cohort(product, issue_year, ppp, reviewed, expected or None, persistency, table.place(rows[0]), term)
        )
    cohorts.sort(key=lambda cohort: (cohort.product or "", cohort.issue_year or 0, (cohort.ppp or "").zfill(6)))
    return Experience(Path(path), tuple(cohorts), table.finish(expected=_COUNTS))


def _filled(table: InputTable, name: str) -> bool:
    return name in table and any(table.text(name))


def _product(cell: str, place: str) -> str:
    if not cell:
        raise InputError(place, "the cell is empty", "Name the product on every row; unmerge merged cells.")
    return str(cell)


def _ppp(cell: str, place: str) -> str | None:
    return None if is_missing(cell) else parse_ppp(cell, place)


def _term(cell: str) -> str | None:
    return None if is_missing(cell) else ppp_label(cell) or cell


def _policy_years(table: InputTable) -> list[int]:
    if "policy_year" not in table and "month" not in table:
        raise table.missing("policy_year")
    years = table.wholes("policy_year") if "policy_year" in table else None
    if "month" not in table:
        return years or []
    months = table.wholes("month")
    for row, month in enumerate(months):
        if month % 12 != 1 or (years and years[row] != month // 12):
            fix = "Persistency for policy year t is taken at month 12t + 1: 13, 25 and so on."
            raise InputError(table.place(row, "month"), f"month {month} does not fit", fix)
    return [month // 12 for month in months]


def _rate_columns(table: InputTable) -> dict[str, list[float | None]]:
    in_percent = False

    def persistency_unit(bare: list[float]) -> int | str:
        nonlocal in_percent
        if max(bare) <= 1:
            return 1
        if min(bare) <= 1 or max(bare) < 2:
            return f"{min(bare):g} and {max(bare):g} are neither clearly percentages nor fractions up to 1"
        in_percent = True
        return 100

    def lapse_unit(bare: list[float]) -> int | str:
        if in_percent and max(bare) <= 1:
            return f"{max(bare):g} may be a percentage, like the persistency beside it, or a fraction"
        if max(bare) > 1 and min(bare) < 0.2:
            return f"{min(bare):g} looks like a fraction and {max(bare):g} like a percentage"
        return shares_unit(bare)

    rules = {
        "count_persistency": persistency_unit,
        "premium_persistency": persistency_unit,
        "expected_lapse": lapse_unit,
    }
    table.quantities |= {name: replace(_COLUMNS[name], rule=rule) for name, rule in rules.items()}
    columns = {name: table.numbers(name) for name in rules if name in table}
    if not columns.keys() - {"expected_lapse"}:
        raise table.missing("count_persistency", "premium_persistency")
    for name, values in columns.items():
        highest = max(filter(None, values), default=1)
        if name != "expected_lapse" and highest <= 0.01 and not table.options.units.keys() & {name, ""}:
            raise table.judge(name).unclear(f"as percentages, none is above {highest:.2%}")
        for row, value in enumerate(values):
            if value is not None and not 0 <= value <= 1:
                raise InputError(
                    table.place(row, name), f"{value:.2%} is outside 0 to 100%", "Correct it, or its unit."
                )
    return columns


def _run(table: InputTable, rates: dict[str, list[float | None]], name: str, rows: list[int]) -> tuple[float, ...]:
    """A cohort's values from year 1 until they stop. They may not start again."""
    values = [rates[name][row] for row in rows] if name in rates else []
    given = tuple(value for value in values if value is not None)
    if None in values[: len(given)]:
        place = table.place(rows[values.index(None)], name)
        raise InputError(place, "the cell is empty, though a later year has a value", "Fill it in.")
    return given


def _named(cell: str, *names: str) -> bool:
    return any(key in spellings(name) for name in names for key in header_keys(cell))


def _basis(text: str) -> str | None:
    found = [basis for basis, words in _BASIS_WORDS.items() if re.search(words, text.casefold())]
    return found[0] if len(found) == 1 else None


def _months_down(grid: Grid) -> Grid:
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
    keys = [i for i, title in enumerate(titles) if _named(title, *_KEYS)]
    body = grid.rows[start + 1 :]
    if body and all(_basis(body[0].cell(i)) for i in months):  # A month merged over 件數 and 保費.
        titles = [f"{title} {body[0].cell(i)}" if i in months else title for i, title in enumerate(titles)]
        body = body[1:]
    title = " ".join(cell for row in grid.rows[:start] for cell in row.cells)
    # The months' headers go, so what they say of a unit joins the titles.
    units = [f"({unit})" for index in months for unit in re.findall(r"\(([^()]*)\)", plain(titles[index]))]
    units += ["(%)"] if "%" in plain(title + " ".join(titles)) else []
    headings = [above.cell(0)]
    for index in range(1, len(titles)):
        headings.append(above.cell(index) or headings[-1])
    basis_of = cache(_basis)
    melted: dict[tuple[str, ...], Row] = {}
    others = [row for row in body if is_not_a_record(row.cells, header.cells)]
    for row in (row for row in body if not is_not_a_record(row.cells, header.cells)):
        labels = " ".join(cell for i, cell in enumerate(row.cells) if i not in months and i not in keys)
        for index, month in months.items():
            basis = next(filter(None, map(basis_of, (titles[index], labels, headings[index], title))), None)
            if basis is None:
                cause = f"it is not said whether {quoted(titles[index])} is by count or by premium"
                raise InputError(grid.place(header.line), cause, "Head it like `count 13` or `13個月件數繼續率`.")
            if is_missing(row.cell(index)):
                continue
            key = (*(row.cell(i) for i in keys), month)
            long = melted.setdefault(key, Row(row.line, [*key, "", ""]))
            slot = len(key) + BASES.index(basis)
            if long.cells[slot]:
                raise InputError(grid.place(row.line), f"it repeats the cohort of line {long.line}", "Keep one.")
            long.cells[slot] = row.cell(index)
    names = [*(titles[i] for i in keys), "month", *(f"{basis}_persistency" for basis in BASES)]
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
