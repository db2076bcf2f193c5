"""Reading an experience file as checked cohorts."""

from dataclasses import replace
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.experience.cohorts import Cohort, Experience
from rate_cli.experience.measures import MEASURE_COLUMNS, Measures
from rate_cli.experience.months_across import months_down
from rate_cli.notices import Notice
from rate_cli.reading.formats.grid import read_grid
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.numbers import is_missing
from rate_cli.reading.tables.quantities import CODE, POLICY_YEAR, YEARS, Quantity
from rate_cli.reading.tables.table import InputTable
from rate_cli.reading.tables.vocabulary import YES_NO_CODES, parse_ppp, ppp_label
from rate_cli.units import parse_year

_MOST_POLICY_YEARS = 120
# A header that two of these know goes to the later one. So `t` takes only the plainer words, such as `year`.
_COLUMNS = {
    **dict.fromkeys(("product", "issue_year", "reviewed"), CODE),
    "ppp": YEARS,
    "term": YEARS,
    **dict.fromkeys(("t", "policy_year"), replace(POLICY_YEAR, high=_MOST_POLICY_YEARS)),
    "month": Quantity("time", period="month", low=13, high=12 * _MOST_POLICY_YEARS + 1),
    **MEASURE_COLUMNS,
}


def read_experience(path: str | Path, options: ReadOptions) -> Experience:
    grid = read_grid(Path(path), options)
    if not options.columns.keys() & {"policy_year", "month"}:
        grid = months_down(grid)
    table = InputTable(grid, _COLUMNS, (), options)
    measures = Measures(table)
    years = _policy_years(table)
    for name in ("ppp", "term"):
        if name in table:
            table.judge(name).period()
    absent = [None] * len(table)
    keys = zip(
        table.parsed("product", _product) if table.is_filled("product") else absent,
        table.parsed("issue_year", parse_year) if table.is_filled("issue_year") else absent,
        table.parsed("ppp", _ppp) if "ppp" in table else absent,
        [_term(cell) for cell in table.text("term")] if "term" in table else absent,
        strict=True,
    )
    in_scope = table.codes("reviewed", YES_NO_CODES) if table.is_filled("reviewed") else ["true"] * len(table)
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
        persistency = measures.persistency(rows)
        if not persistency:
            raise InputError(table.place(rows[0]), "the cohort has no persistency", "Fill it in, or remove the rows.")
        observed = rows[: max(map(len, persistency.values()))]
        if len(observed) < len(rows):
            table.notices.append(Notice("no_persistency_yet", place=table.place(rows[len(observed)])))
        expected, rounding = measures.expected_lapses(rows, len(observed))
        reviewed = any(in_scope[row] == "true" for row in rows)
        place = table.place(rows[0])
        cohorts.append(Cohort(product, issue_year, ppp, reviewed, expected, persistency, place, term, rounding))
    cohorts.sort(key=lambda cohort: (cohort.product or "", cohort.issue_year or 0, (cohort.ppp or "").zfill(6)))
    return Experience(Path(path), tuple(cohorts), table.finish(*measures.remarks))


def _product(cell: str, place: str) -> str:
    if not cell:
        raise InputError(place, "the cell is empty", "Name the product on every row; unmerge merged cells.")
    return str(cell)


def _ppp(cell: str, place: str) -> str | None:
    return None if is_missing(cell) else parse_ppp(cell, place)


def _term(cell: str) -> str | None:
    return None if is_missing(cell) else ppp_label(cell) or cell


def _policy_years(table: InputTable) -> list[int]:
    name = "policy_year" if "policy_year" in table or "month" in table else "t"
    if name not in table and "month" not in table:
        raise table.missing("policy_year")
    years = table.wholes(name) if name in table else None
    if "month" not in table:
        return years or []
    months = table.wholes("month")
    for row, month in enumerate(months):
        if month % 12 != 1 or (years and years[row] != month // 12):
            fix = "Persistency for policy year t is taken at month 12t + 1: 13, 25 and so on."
            raise InputError(table.place(row, "month"), f"month {month} does not fit", fix)
    return [month // 12 for month in months]
