"""An experience file as checked cohorts."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from pathlib import Path

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.experience.wide import months_down
from rate_cli.products.clauses import PppOption
from rate_cli.products.spec import Spec
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.grid import read_grid
from rate_cli.reading.tables.numbers import is_missing, shares_unit, unclear_unit
from rate_cli.reading.tables.table import Table
from rate_cli.reading.tables.vocabulary import YES_NO_CODES, parse_ppp, ppp_label
from rate_cli.units import parse_year

BASES = ("count", "premium")
_COLUMNS = (
    "product", "issue_year", "ppp", "term", "policy_year", "month",
    "expected_lapse", "count_persistency", "premium_persistency", "reviewed",
)  # fmt: skip
_COUNTS = ("premium_share", "observed", "persisted", "left_out")  # What `persistency` adds for the reader.
_MOST_POLICY_YEARS = 120


@dataclass(frozen=True)
class Cohort:
    """One product's policies of one issue year. Lists run from policy year 1 with no gap.

    `ppp` is None where the rows apply to every option. `in_scope` is the file's `reviewed` mark.
    """

    product: str | None
    issue_year: int | None
    ppp: str | None
    in_scope: bool
    expected_lapse: tuple[float, ...] | None
    persistency: dict[str, tuple[float, ...]]
    place: str
    term: str | None = None

    def option_in(self, spec: Spec) -> PppOption:
        """Once the cohort is tied to one."""
        return spec.option(self.ppp or "", self.place, self.term)

    @property
    def years(self) -> int:
        return max(map(len, self.persistency.values()))

    @property
    def label(self) -> str:
        parts = (
            self.product,
            self.issue_year and f"issued {self.issue_year}",
            self.ppp and f"PPP {self.ppp}",
            self.term and f"term {self.term}",
        )
        return ", ".join(str(part) for part in parts if part) or "The cohort"


@dataclass(frozen=True)
class Experience:
    path: Path
    cohorts: tuple[Cohort, ...]
    notices: tuple[str, ...]

    @cached_property
    def _by_product(self) -> dict[str | None, list[Cohort]]:
        groups: dict[str | None, list[Cohort]] = {}
        for cohort in self.cohorts:
            groups.setdefault(cohort.product, []).append(cohort)
        return groups

    def known_on(self, day: date) -> "Experience":
        """Without the policy years whose month 12t + 1 no policy of the issue year can have reached by then."""
        cohorts, notices = [], list(self.notices)
        for cohort in self.cohorts:
            years = max(day.year - (cohort.issue_year or 0) - (day.month == 1), 0)
            if years < cohort.years:
                notices.append(
                    f"{cohort.label}: persistency from month {12 * years + 13} "
                    f"could not be known on {day}, and is passed over."
                )
            if years:
                cohorts.append(replace(cohort, persistency={b: p[:years] for b, p in cohort.persistency.items()}))
        return Experience(self.path, tuple(cohorts), tuple(notices))

    def of(self, spec: Spec) -> list[Cohort]:
        """The spec's cohorts, with one for each option that rows apply to."""
        own = [cohort for name in (None, spec.name) for cohort in self._by_product.get(name, ())]
        tied: dict[tuple[int | None, str], Cohort] = {}
        if not spec.has_several_terms and len({(cohort.issue_year, cohort.ppp) for cohort in own}) < len(own):
            cause = f"{spec.name} has one term, and its rows differ by term"
            raise InputError(own[-1].place, cause, "List the terms in the spec, or keep the rows of its own.")
        for cohort in sorted(own, key=lambda each: each.ppp is None):
            if spec.has_several_terms and cohort.term is None:
                raise InputError(cohort.place, f"{spec.name} has several terms", "Say which in a `term` column.")
            for option in spec.options_for(cohort.ppp, cohort.term if spec.has_several_terms else None, cohort.place):
                one = replace(cohort, product=spec.name, ppp=option.label, term=option.term_label)
                tied.setdefault((cohort.issue_year, option.key), one)
        order = {cohort.place: index for index, cohort in enumerate(own)}
        return sorted(tied.values(), key=lambda cohort: order[cohort.place])

    def unmatched(self, specs: list[Spec]) -> list[str]:
        """A warning for each spec with no rows. It is an error if that is all of them."""
        names = list(dict.fromkeys(cohort.product for cohort in self.cohorts if cohort.product))
        absent = [spec.name for spec in specs if names and spec.name not in names]
        if specs and len(absent) == len(specs):
            cause = f"no row's product is the spec's name {quoted(absent[0])}"
            raise InputError(str(self.path), cause, f"The two must match. {suggest(absent[0], names)}")
        if not names and len(specs) > 1:
            return [f"{self.path} names no product, so its rows are applied to every spec."]
        return [f"{self.path} has no rows for {name}, so it is not reviewed." for name in absent]


def read_experience(path: str | Path, options: ReadOptions) -> Experience:
    grid = read_grid(Path(path), options)
    table = Table(
        grid if options.columns.keys() & {"policy_year", "month"} else months_down(grid), (), _COLUMNS, options
    )
    rates = _rate_columns(table)
    years = _policy_years(table)
    absent = [None] * len(table)
    keys = zip(
        table.parsed("product", _product) if _filled(table, "product") else absent,
        table.parsed("issue_year", parse_year) if _filled(table, "issue_year") else absent,
        table.parsed("ppp", _ppp) if "ppp" in table else absent,
        [None if is_missing(cell) else ppp_label(cell) or cell for cell in table.text("term")]
        if "term" in table
        else absent,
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
        persistency = {b: values for b in BASES if (values := _run(table, rates, f"{b}_persistency", rows))}
        if not persistency:
            raise InputError(table.place(rows[0]), "the cohort has no persistency", "Fill it in, or remove the rows.")
        observed = rows[: max(map(len, persistency.values()))]
        if len(observed) < len(rows):
            table.notices.append(f"{table.place(rows[len(observed)])}: no persistency yet, so it is not tested.")
        expected = _run(table, rates, "expected_lapse", rows)
        if 0 < len(expected) < len(observed):
            raise InputError(table.place(rows[len(expected)], "expected_lapse"), "the cell is empty", "Fill it in.")
        reviewed = any(in_scope[row] == "true" for row in rows)
        cohorts.append(
            Cohort(product, issue_year, ppp, reviewed, expected or None, persistency, table.place(rows[0]), term)
        )
    cohorts.sort(key=lambda cohort: (cohort.product or "", cohort.issue_year or 0, (cohort.ppp or "").zfill(6)))
    return Experience(Path(path), tuple(cohorts), (*table.notices, *table.unused_figures(_COUNTS)))


def _filled(table: Table, name: str) -> bool:
    return name in table and any(table.text(name))


def _product(cell: str, place: str) -> str:
    if not cell:
        raise InputError(place, "the cell is empty", "Name the product on every row; unmerge merged cells.")
    return str(cell)


def _ppp(cell: str, place: str) -> str | None:
    return None if is_missing(cell) else parse_ppp(cell, place)


def _policy_years(table: Table) -> list[int]:
    if "policy_year" not in table and "month" not in table:
        raise table.missing("policy_year")
    years = table.wholes("policy_year", 1, _MOST_POLICY_YEARS) if "policy_year" in table else None
    if "month" not in table:
        return years or []
    months = table.wholes("month", 13, 12 * _MOST_POLICY_YEARS + 1)
    for row, month in enumerate(months):
        if month % 12 != 1 or (years and years[row] != month // 12):
            fix = "Persistency for policy year t is taken at month 12t + 1: 13, 25 and so on."
            raise InputError(table.place(row, "month"), f"month {month} does not fit", fix)
    return [month // 12 for month in months]


def _rate_columns(table: Table) -> dict[str, list[float | None]]:
    in_percent = []

    def persistency_unit(bare: list[float]) -> int | str:
        if max(bare) <= 1:
            return 1
        if min(bare) <= 1 or max(bare) < 2:
            return f"{min(bare):g} and {max(bare):g} are neither clearly percentages nor fractions up to 1"
        in_percent.append(True)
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
    columns = {name: table.numbers(name, rule) for name, rule in rules.items() if name in table}
    if not columns.keys() - {"expected_lapse"}:
        raise table.missing("count_persistency")
    for name, values in columns.items():
        highest = max(filter(None, values), default=1)
        if name != "expected_lapse" and highest <= 0.01 and not table.options.unit_of(name):
            raise unclear_unit(table.grid.name, name, f"as percentages, none is above {highest:.2%}", table.options)
        for row, value in enumerate(values):
            if value is not None and not 0 <= value <= 1:
                raise InputError(
                    table.place(row, name), f"{value:.2%} is outside 0 to 100%", "Correct it, or its unit."
                )
    return columns


def _run(table: Table, rates: dict[str, list[float | None]], name: str, rows: list[int]) -> tuple[float, ...]:
    """A cohort's values from year 1 until they stop. They may not start again."""
    values = [rates[name][row] for row in rows] if name in rates else []
    given = tuple(value for value in values if value is not None)
    if None in values[: len(given)]:
        place = table.place(rows[values.index(None)], name)
        raise InputError(place, "the cell is empty, though a later year has a value", "Fill it in.")
    return given
