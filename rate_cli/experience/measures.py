"""The columns in which an experience file may measure lapses, each turned into persistency from issue."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise
from operator import mul
from typing import NamedTuple

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.reading.options import NONE
from rate_cli.reading.tables.quantities import LAPSE_RATE, MONEY, Quantity, shares_unit
from rate_cli.reading.tables.table import InputTable
from rate_cli.units import exact, percent, plain

_LEAVING = {
    r"脫退|脱退|解約|失效|lapse|surrender": "a lapse rate",
    r"當年度|逐年|year.on.year": "for one year alone",
}
_EXPECTED = {r"預期|預定|预期|expected|assumed": "what was expected"}
_STAYING = "繼續|继续|persistency"
_PERSISTENCY = Quantity("rate", never_zero=True, unlike=_LEAVING | _EXPECTED, like=_STAYING)
_ACTUAL_LAPSE = replace(LAPSE_RATE, unlike={**LAPSE_RATE.unlike, **_EXPECTED})
_PERSISTENCY_COLUMNS = ("count_persistency", "premium_persistency", "persistency", "expected_persistency")
# A header that two of these know goes to the later one. So `lapse` takes only the words that do not say "actual".
MEASURE_COLUMNS = {
    **dict.fromkeys(("count_persistency", "premium_persistency", "persistency"), _PERSISTENCY),
    "expected_persistency": replace(_PERSISTENCY, unlike=_LEAVING),
    "expected_lapse": LAPSE_RATE,
    **dict.fromkeys(("lapse", "actual_lapse", "premium_lapse"), _ACTUAL_LAPSE),
    **dict.fromkeys(("issued", "opening", "in_force", "lapses", "premium_issued", "premium_in_force"), MONEY),
}
_BASIS_WORDS = {"count": "件數|件数|count", "premium": "保費|保费|premium"}
_EXPECTED_BASIS = "expected"

Column = list[Fraction]


def _after_lapses(rates: Column) -> Column:
    return list(accumulate((1 - rate for rate in rates), mul))


def _shares(parts: Column, wholes: Column) -> Column:
    return [part / whole if whole else whole for part, whole in zip(parts, wholes, strict=True)]


def _less_lapsed(lapses: Column, issued: Column) -> Column:
    return [1 - share for share in _shares(list(accumulate(lapses)), issued)]


class _Measure(NamedTuple):
    """One way to give a basis. `to_persistency` takes a cohort's values of the `columns`, in that order."""

    basis: str
    columns: tuple[str, ...]
    to_persistency: Callable[..., Column] = list

    @property
    def is_counted(self) -> bool:
        return len(self.columns) > 1


# Where a file gives one basis in several ways, the first is used, and the others must agree with it.
_MEASURES = (
    _Measure("count", ("count_persistency",)),
    _Measure("premium", ("premium_persistency",)),
    _Measure("count", ("persistency",)),
    _Measure("count", ("actual_lapse",), _after_lapses),
    _Measure("premium", ("premium_lapse",), _after_lapses),
    _Measure("count", ("in_force", "issued"), _shares),
    _Measure("count", ("in_force", "opening"), lambda left, opening: list(accumulate(_shares(left, opening), mul))),
    _Measure("count", ("lapses", "opening"), lambda lapses, opening: _after_lapses(_shares(lapses, opening))),
    _Measure("count", ("lapses", "issued"), _less_lapsed),
    _Measure("premium", ("premium_in_force", "premium_issued"), _shares),
    _Measure(_EXPECTED_BASIS, ("expected_lapse",), _after_lapses),
    _Measure(_EXPECTED_BASIS, ("expected_persistency",)),
)
# A plain lapse rate is the experience, unless the file has other experience by count and no expected rates.
_PLAIN_LAPSE = _Measure("count", ("lapse",), _after_lapses)
_ABOUT_LAPSES = re.compile(
    r"脫退|脱退|解約|失效|停效|繳清|展期|繼續|继续|有效(?:件數|保費)|lapse|surrender|persistency|paid.?up|extended|in.?force"
)
_MOST_DEATHS_A_YEAR = 0.02  # Counts of policies in force leave out the deaths, and lapse rates do not.


def basis_named(text: str) -> str | None:
    """Return `count` or `premium`, if the text names one and not the other."""
    found = [basis for basis, words in _BASIS_WORDS.items() if re.search(words, text.casefold())]
    return found[0] if len(found) == 1 else None


class Measures:
    """A table's measures of actual and expected lapses. `remarks` say how a plain header was taken."""

    def __init__(self, table: InputTable) -> None:
        self._table = table
        self.remarks: list[str] = []
        self._taken_as: dict[str, str] = {}
        found = self._found()
        # A measure whose column the user names is the only one of its basis.
        named = [measure for measure in found if measure.columns[0] in table.options.columns]
        self._measures = [each for each in found if each in named or all(each.basis != n.basis for n in named)]
        self.remarks += [remark for each in self._measures if (remark := self._taken_as.get(each.columns[0]))]
        names = [name for name in MEASURE_COLUMNS if any(name in measure.columns for measure in self._measures)]
        self._values = _read_columns(table, names)
        self._refuse_other_lapses({table.positions[name] for measure in found for name in measure.columns})
        rates = (name for name in names if MEASURE_COLUMNS[name].kind == "rate")
        self._half_digit = {name: table.last_digit(name) / 2 for name in rates}

    def _found(self) -> list[_Measure]:
        """Return every measure whose columns the table has."""
        table = self._table
        found = [measure for measure in _MEASURES if all(map(table.is_filled, measure.columns))]
        found = [self._with_basis(measure, found) for measure in found]
        bases = {measure.basis for measure in found}
        if table.is_filled("lapse") and (
            "count" not in bases or _EXPECTED_BASIS in bases or "lapse" in table.options.columns
        ):
            found.append(self._with_basis(_PLAIN_LAPSE, found))
        if all(measure.basis == _EXPECTED_BASIS for measure in found):
            raise _no_experience(table)
        return found

    def _refuse_other_lapses(self, known: set[int]) -> None:
        """Refuse a further column that tells of lapses, since a verdict without it would rest on part of them."""
        further = self._table.further
        for index, title in further.with_figures.items():
            if index not in known and _ABOUT_LAPSES.search(plain(title).casefold()):
                raise InputError(
                    f"{further.file}, column {title}",
                    "it tells of lapses or persistency, but it cannot be used with the other columns",
                    "If it is another kind of lapse, such as surrenders, add it into the column of lapses."
                    f" If it has the filed rates, head it expected_lapse. To leave it unread,"
                    f" give {further.option(NONE, title)}.",
                )

    def _with_basis(self, measure: _Measure, found: list[_Measure]) -> _Measure:
        """Return the measure with the basis that the file gives it, where its header may name none."""
        table, name = self._table, measure.columns[0]
        if name not in ("persistency", "actual_lapse", "lapse"):
            return measure
        labels = table.header.labels(table.positions[name])
        stated = next(filter(None, map(basis_named, (labels.own, labels.group, *labels.titles))), None)
        beside_count = name == "persistency" and _MEASURES[0] in found
        basis = stated or ("premium" if beside_count else "count")
        actual = " actual lapse rates" if name == "lapse" else ""
        self._taken_as[name] = f"{quoted(labels.own)} is taken to be{actual} by {basis}."
        return measure._replace(basis=basis)

    def persistency(self, rows: list[int]) -> dict[str, tuple[float, ...]]:
        """Return a cohort's persistency on each basis that it has. `rows` are its rows, from policy year 1."""
        runs = {basis: self._agreed(basis, rows) for basis in _BASIS_WORDS}
        return {basis: tuple(map(float, run[1])) for basis, run in runs.items() if run}

    def expected_lapses(self, rows: list[int], years: int) -> tuple[tuple[float, ...] | None, float | None]:
        """Return a cohort's expected lapse rates, and how far the file may have rounded them. `years` are needed."""
        if (run := self._agreed(_EXPECTED_BASIS, rows)) is None:
            return None, None
        (name,), staying = run[0].columns, run[1]
        if len(staying) < years:
            raise InputError(self._table.place(rows[len(staying)], name), "the cell is empty", "Fill it in.")
        if name == "expected_lapse":
            return tuple(map(float, self._run(name, rows))), self._half_digit[name]
        steps = list(pairwise([Fraction(1), *staying]))
        for row, (before, after) in zip(rows, steps, strict=False):
            if after > before:
                fix = "Give the share of the policies issued, or each year's rate as expected_lapse."
                raise InputError(self._table.place(row, name), "the expected persistency rises", fix)
        rates = tuple(float(1 - after / before) if before else 0.0 for before, after in steps)
        return rates, 2 * self._half_digit[name] / float(steps[-1][0] or 1)

    def _agreed(self, basis: str, rows: list[int]) -> tuple[_Measure, Column] | None:
        """Return the measure that gives this basis for the most years, with its persistency. Any other must agree."""
        runs = [(each, run) for each in self._measures if each.basis == basis and (run := self._staying(each, rows))]
        if not runs:
            return None
        first, values = max(runs, key=lambda pair: len(pair[1]))
        for other, others in runs:
            for t, (one, two) in enumerate(zip(values, others, strict=False) if other is not first else (), 1):
                if abs(one - two) > self._rounding(first, t) + self._rounding(other, t) + 1e-12:
                    raise self._contradiction(rows[t - 1], {first: one, other: two})
        return first, values

    def _rounding(self, measure: _Measure, year: int) -> float:
        """Return how far the printed digits, or the deaths, may have moved the persistency of this policy year."""
        name = measure.columns[0]
        if name == "in_force":
            return _MOST_DEATHS_A_YEAR * year
        return self._half_digit.get(name, 0) * (1 if name in _PERSISTENCY_COLUMNS else year)

    def _contradiction(self, row: int, given: dict[_Measure, Fraction]) -> InputError:
        table = self._table
        titles = {measure.columns[0]: table.title(measure.columns[0]) for measure in given}
        said = [f"{quoted(table.title(m.columns[0]))} gives {percent(value)}" for m, value in given.items()]
        choices = [table.options.how_to_set("column", f"{name}={title}") for name, title in titles.items()]
        fix = f"Correct one of them, or choose with {' or '.join(choices)}."
        return InputError(table.place(row), f"the persistency has two values: {' and '.join(said)}", fix)

    def _staying(self, measure: _Measure, rows: list[int]) -> Column:
        """Return a cohort's persistency by this measure, for the years that the file fills in."""
        table, figures = self._table, self._run(measure.columns[0], rows)
        totals = [self._totals(measure, figures, rows)] if measure.is_counted and figures else []
        staying = measure.to_persistency(figures, *totals) if figures else []
        for row, share in zip(rows, staying if measure.is_counted else (), strict=False):
            if not 0 <= share <= 1:
                titles = " and ".join(quoted(table.title(name)) for name in measure.columns)
                raise InputError(table.place(row), f"{titles} give a persistency of {percent(share)}", "Correct them.")
        if measure.columns == ("persistency",) and _rises(staying):
            title = table.title("persistency")
            raise InputError(
                table.place(rows[0], "persistency"),
                "it rises, so it may be for each year alone, and not from issue",
                "If it is for each year, give 100% less that as actual_lapse. If it is from issue, say so with"
                f" {table.options.how_to_set('column', f'{measure.basis}_persistency={title}')}.",
            )
        return staying

    def _totals(self, measure: _Measure, figures: Column, rows: list[int]) -> Column:
        """Return what the figures are a share of. A total at issue need only stand in the cohort's first row."""
        table, name = self._table, measure.columns[1]
        totals = self._run(name, rows)
        totals = (totals * len(figures) if len(totals) == 1 and name != "opening" else totals)[: len(figures)]
        for t, figure in enumerate(figures):
            # Once a whole cohort has lapsed, its later years rightly open with none.
            if t >= len(totals) or not (totals[t] or (t and not figure)):
                fix = "Fill it in, or remove the row."
                raise InputError(table.place(rows[t], name), "the cell is empty or zero", fix)
        if name != "opening" and len(set(totals)) > 1 and (totals[1:] == figures[:-1] or "lapses" in measure.columns):
            raise InputError(
                table.place(rows[1], name),
                "the number issued changes within the cohort, so it may be the number at the start of each year",
                f"If it is, say so with {table.options.how_to_set('column', f'opening={table.title(name)}')}.",
            )
        return totals

    def _run(self, name: str, rows: list[int]) -> Column:
        """Return a cohort's values from year 1 until they stop. They may not start again."""
        values = [self._values[name][row] for row in rows]
        given = [exact(value) for value in values if value is not None]
        if None in values[: len(given)]:
            place = self._table.place(rows[values.index(None)], name)
            raise InputError(place, "the cell is empty, though a later year has a value", "Fill it in.")
        return given


def _rises(staying: Column) -> bool:
    """Return whether persistency rises by over a point in any year, or rises and never falls."""
    steps = [after - before for before, after in pairwise(staying)]
    return any(steps) and (max(steps) > Fraction("0.01") or min(steps) >= 0)


def _no_experience(table: InputTable) -> InputError:
    titles = first_few((quoted(title) for title in table.header.titles if title), 12)
    return InputError(
        table.grid.place(table.header.line),
        f"there is no column of actual experience among {titles}",
        "Give each policy year a row."
        " Head each year's actual lapse rates actual_lapse. Or head the share of the policies issued that is still in"
        " force count_persistency. Or give the counts issued and in_force. The filed rates are expected_lapse."
        f" To keep your own headers, name each with {table.options.how_to_set('column', 'NAME=HEADER')}.",
    )


def _read_columns(table: InputTable, names: Sequence[str]) -> dict[str, list[float | None]]:
    """Return the columns' figures, with rates as fractions. Where one column is in percent, no other may be unclear."""
    rates = [name for name in names if MEASURE_COLUMNS[name].kind == "rate"]
    in_percent = any(cell and not cell.sign and cell.digits > 1 for n in rates for cell in table.cells_as_numbers(n))

    def lapse_unit(bare: list[float]) -> int | str:
        if in_percent and max(bare) <= 1:
            return f"{max(bare):g} may be a percentage, like the rates beside it, or a fraction"
        if max(bare) > 1 and min(bare) < 0.2:
            return f"{min(bare):g} looks like a fraction and {max(bare):g} like a percentage"
        return shares_unit(bare)

    for name in rates:
        rule = _persistency_unit if name in _PERSISTENCY_COLUMNS else lapse_unit
        table.quantities[name] = replace(MEASURE_COLUMNS[name], rule=rule)
    columns = {name: table.numbers(name) for name in names}
    for name in rates:
        highest = max(filter(None, columns[name]), default=1)
        if name in _PERSISTENCY_COLUMNS and highest <= 0.01 and not table.options.units.keys() & {name, ""}:
            raise table.judge(name).unclear(f"as percentages, none is above {highest:.2%}")
    for name, values in columns.items():
        for row, value in enumerate(values):
            if value is not None and (value < 0 or (value > 1 and name in rates)):
                cause = f"{value:.2%} is outside 0 to 100%" if name in rates else f"{value:g} is negative"
                raise InputError(table.place(row, name), cause, "Correct it, or its unit.")
    return columns


def _persistency_unit(bare: list[float]) -> int | str:
    if max(bare) <= 1:
        return 1
    if min(bare) <= 1 or max(bare) < 2:
        return f"{min(bare):g} and {max(bare):g} are neither clearly percentages nor fractions up to 1"
    return 100
