"""The life tables in a file, whichever of their functions it prints."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.products.keyed_values_file import distinct_values, value_columns
from rate_cli.products.mortality.life_tables import LifeTable
from rate_cli.products.mortality.xtbml_file import SoaTable, read_xtbml, soa_download
from rate_cli.reading.formats.cell_text import looks_numeric
from rate_cli.reading.formats.grid import read_sheets
from rate_cli.reading.formats.text import read_bytes
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.printed.labels import ULTIMATE, name_in, read_label, span_of
from rate_cli.reading.printed.printed_table import Keys, PrintedColumn, PrintedTable, by_subtable
from rate_cli.reading.tables.layout import known_headers
from rate_cli.reading.tables.quantities import (
    Quantity,
)
from rate_cli.run_files import note_taken
from rate_cli.units import SEXES, plain

_ByAgeAndYear = dict[tuple[int, int], float]
_USABLE = ("value", "qx", "lx", "px")  # The first that a block has is read.
_FUNCTIONS = (*_USABLE, "mx", "ex", "dx", "tx")
_MORTALITY_CONTENT = re.compile(r"mortality|life table|group life|\bcso\b|\badb\b|accidental death", re.IGNORECASE)
_OTHER_SUBJECT = re.compile(
    r"improvement|projection scale|(?<![a-z])lapse|persistency|surrender|withdrawal|selection factor"
    r"|central (?:death|mortality)|中央死亡率|改善|[脫脱]退率|解約率|退保率|[繼继][續续]率"
)
# `with improvement` and `不含脫退率` qualify a mortality table.
_QUALIFIER = re.compile(r"\b(?:with|without|no|before|after|(?:in|ex)cluding)\b.*|(?:含|考[慮量]).*|改善[後前]")
_IMPLAUSIBLE_YOUNG_RATE = 0.1
# q[x]+1, q[x-1]+1 and qx+2, with any brackets or underscore of a subscript.
_NOTATION = re.compile(r"(?<![a-z])([qpldem])[_({ ]*(?:(\[x(?: ?- ?(\d+))?\])|x)(?: ?\+ ?(\d+))?(?![a-z\d]| ?[-+])")
_OF_SELECTION = re.compile(r"\[x|q.*\+ ?\d|select|ultimate|選擇|[終终][極极]")


class _Rates(NamedTuple):
    """`ultimate` is by attained age, and `select` by issue age and policy year from 1."""

    ultimate: dict[int, float]
    select: _ByAgeAndYear


@dataclass(frozen=True)
class _DeathRates:
    """`by_sex` has the one key "" for a single set of rates, and `sex` is then what its title says, if anything."""

    name: str
    by_sex: dict[str, _Rates]
    sex: str | None
    notices: list[Notice]


def read_tables(path: Path, options: ReadOptions) -> tuple[dict[str, LifeTable], list[Notice]]:
    """A file's tables by sex. One with a single set of rates gives the same object for both."""
    found = _death_rates(path, options)
    tables = {sex: _life_table(found, rates, path, options) for sex, rates in found.by_sex.items()}
    if "" in tables:
        tables = dict.fromkeys(SEXES, tables[""])
    return tables, found.notices


def _beyond(by_sex: Collection[_Rates]) -> str:
    """What holds after the select period, and after the last age."""
    period = max((year for rates in by_sex for _, year in rates.select), default=0)
    lasts = [max(rates.ultimate.items()) for rates in by_sex if rates.ultimate]
    ages = " or ".join(dict.fromkeys(str(age) for age, _ in lasts))
    end = f"Nobody outlives age {ages}." if all(q == 1 for _, q in lasts) else f"There is no rate after age {ages}."
    return f"Ultimate rates hold after year {period}. {end}" if period else end


def _death_rates(path: Path, options: ReadOptions) -> _DeathRates:
    head = b"" if path.is_dir() else read_bytes(path, 2000, head_only=True)
    if b"<XTbML" in head or (path.suffix.lower() in (".xml", ".xtbml") and b"office:spreadsheet" not in head):
        return _from_soa(read_xtbml(path), str(path))
    grids = read_sheets(path, options)
    if len(grids) == 1 and (download := soa_download(grids[0])):
        found = _from_soa(download, str(path))
        return replace(found, notices=[*grids[0].notices, *found.notices])
    table = PrintedTable(grids, ("sex", "age", "issue_age", "t"), _FUNCTIONS, options, of_lives=True, for_lookup=True)
    at_issue = _read_select_notation(table)
    columns = _chosen_columns(table)
    _check_ranges(columns)
    titled = {column.keys.get("sex") if _sex_is_in_title(column) else "" for column in columns}
    sex = (titled.pop() or None) if len(titled) == 1 else None
    entries: dict[str, list[tuple[Keys, float]]] = {}
    for function in _USABLE[1:]:
        own = [column for column in columns if _function(column) == function]
        for keys, value in _as_death_rates(table, own, function):
            entries.setdefault("" if sex else keys.get("sex", ""), []).append((keys, value))
    if not entries:
        raise InputError(str(path), "it holds no values", "Fill in the death rates.")
    by_sex = {key: _arrange(found, columns, table, at_issue) for key, found in entries.items()}
    notices = table.finish(columns, _beyond(by_sex.values()), called=_function(columns[0]))
    return _DeathRates(path.name, by_sex, sex, notices)


def _read_select_notation(table: PrintedTable) -> bool | None:
    """Gives columns like q[x]+1 their policy years. The answer is whether x is the issue age, if they tell."""
    if table.options.columns.keys() & set(_USABLE):
        return None
    meanings = set()
    for subtable, columns in by_subtable(table.columns).items():
        found = {c: match for c in columns if (match := _NOTATION.search(plain(c.header.title).casefold()))}
        period = len({match[4] or "0" for match in found.values() if match[2]})
        for column, match in found.items() if period and "t" not in subtable.down else ():
            back, on = int(match[3] or 0), int(match[4] or 0)
            if match[1] in "qp" and (back not in (0, on) if match[2] else on not in (0, period)):
                cause = f"{quoted(column.header.title)} does not follow from the other columns of a select table"
                raise InputError(subtable.place, cause, "Head them like q[x], q[x]+1 and qx+2.")
            column.header.figure = f"{match[1]}x"
            if match[2] or on:
                column.keys["t"] = column.header.keys["t"] = str(on + 1) if match[2] else ULTIMATE
            if on or period == 1:
                meanings.add(not back)
            table.columns[table.columns.index(column)] = replace(column, figure=column.header.figure)
        if period:  # x+2 is only the age of the ultimate rate beside it.
            table.columns = [c for c in table.columns if not re.fullmatch(r"(?i)(age )?x ?\+ ?\d+", c.header.title)]
    if len(meanings) > 1:
        cause = "x is the issue age in some of its headers, and the attained age in others"
        raise InputError(table.name, cause, "Head them like q[x], q[x]+1 and qx+2.")
    return meanings.pop() if meanings else None


def _check_ranges(columns: list[PrintedColumn]) -> None:
    """A death rate is for one year of age. Only the last age and the last policy year may be open."""
    for column in columns:
        starts: dict[str, set[int]] = {}
        for key, text, place in column.ranges():
            if key not in starts:
                peers = (c for c in columns if c.keys.get("sex") == column.keys.get("sex"))
                rows = (keys for c in peers for keys in c.row_keys() if keys.get(key, ULTIMATE) != ULTIMATE)
                starts[key] = {span_of(keys[key]).start for keys in rows}
            span, what = span_of(text), "policy year" if key == "t" else "age"
            if text.endswith("+"):
                if span.start < max(starts[key]):
                    raise InputError(
                        place, f"{quoted(text)} is open, and is not the last {what}", "Give it one number."
                    )
            # 0-1, 1-2, 2-3 are the years between birthdays.
            elif key == "t" or len(span) > 2 or not starts[key] & {span.start - 1, span.start + 1}:
                cause = f"{quoted(text)} is a band of {what}s, and a death rate is needed for each {what}"
                raise InputError(place, cause, f"Give a complete table, with single {what}s.")


def _refuse_unread_rates(table: PrintedTable, columns: list[PrintedColumn]) -> None:
    """A select table that lost a column would still price, on the wrong rates."""
    for subtable, chosen in by_subtable(columns).items():
        is_select = any("t" in column.keys for column in chosen)
        for column in (c for c in table.columns if c.subtable is subtable and c not in chosen):
            title = column.header.title
            figures = [cell for row in subtable.table.rows if looks_numeric(cell := row.cell(column.index))]
            has_rates = column.figure is None and not all(cell.removesuffix(".0").isdecimal() for cell in figures)
            if has_rates and (is_select or _OF_SELECTION.search(plain(title).casefold())):
                cause = f"{quoted(title)} may hold rates of a select table, and its policy year cannot be told"
                raise InputError(subtable.place, cause, "Head the rates like 1, 2 and ultimate, or remove that column.")


def _sex_is_in_title(column: PrintedColumn) -> bool:
    return "sex" in column.keys and "sex" not in column.header.keys


def _from_soa(table: SoaTable, place: str) -> _DeathRates:
    if not _MORTALITY_CONTENT.search(table.content or "mortality"):
        cause = f"{quoted(table.name)} says that its content is {quoted(table.content)}, not mortality"
        raise InputError(place, cause, "Give a table of death rates.")
    if not table.content:
        _refuse_other_subject(table.name, place)
    found = [part.rates(place) for part in table.parts]
    select = [rates for rates in found if all(len(key) == 2 for key in rates)]
    ultimate = [rates for rates in found if all(len(key) == 1 for key in rates)]
    known = all(
        part.axes[:1] in (["age"], ["attainedage"], ["issueage"], []) and part.axes[1:] in (["duration"], [])
        for part in table.parts
    )
    if not known or not found or len(select) > 1 or len(ultimate) > 1 or len(select + ultimate) < len(found):
        cause = f"{quoted(table.name)} is not a single table by age, or a select table with its ultimate one"
        raise InputError(place, cause, "Give one rate for each age.")
    notices: list[Notice] = []
    by_age = {key[0]: rate for rates in ultimate for key, rate in rates.items()}
    rates = _by_issue_age({(key[0], key[1]): q for each in select for key, q in each.items()}, by_age, place, notices)
    sex = read_label(table.name, {}).keys.get("sex") or read_label(table.description, {}).keys.get("sex")
    ages = [key[0] for each in found for key in each]
    taken = [f"age, {min(ages)} to {max(ages)}", f"{quoted(table.name)} as qx, as fractions"]
    note_taken(place, sum(len({key[0] for key in each}) for each in found), taken, [_beyond([rates])])
    return _DeathRates(table.name, {"": rates}, sex if sex in SEXES else None, notices)


def _refuse_other_subject(text: str, place: str) -> None:
    if _OTHER_SUBJECT.search(_QUALIFIER.sub("", plain(text).casefold())):
        fix = "Give a table of death rates. If these are death rates, head them qx."
        raise InputError(place, f"{quoted(text)} says that this is not a mortality table", fix)


def _function(column: PrintedColumn) -> str:
    """A column that the user chose as `value` is still what its header says."""
    if column.figure != "value":
        return column.figure or "qx"
    known = known_headers(_FUNCTIONS[1:], ReadOptions())
    return next(filter(None, (name_in(word, known) for word in reversed(column.header.words))), "qx")


def _chosen_columns(table: PrintedTable) -> list[PrintedColumn]:
    for subtable, columns in by_subtable(table.columns).items():
        if not any({"age", "issue_age"} & column.key_names for column in columns):
            raise table.missing("age", subtable)
    order = sorted(_USABLE, key=lambda name: name not in table.options.columns)
    best = next((name for name in order if any(column.figure == name for column in table.columns)), None)
    named = [column for column in table.columns if best and column.figure == best]
    if any(re.search(r"l\(?x", column.header.title) for column in named):  # Lx beside lx is the years lived.
        named = [column for column in named if not re.search(r"L\(?x", column.header.title)]
    unknown = [column for column in table.columns if column.figure is None]
    if best in ("lx", "px") and best not in table.options.columns and any(c.header.words for c in unknown):
        named, unknown = [], [*named, *unknown]  # The other column may be the death rates.
    if table.columns and not named and not unknown:
        raise _no_death_rates(table.columns)
    table.name_bare_numbers([*named, *unknown], default="t")
    columns = value_columns(table, [*named, *unknown], named)
    for column in columns:
        if _function(column) not in _USABLE:
            raise _no_death_rates([column])
        if column.header.figure not in _USABLE[1:]:
            for text in (column.header.title, *column.subtable.heading.lines):
                _refuse_other_subject(text, column.subtable.place)
    if not table.options.columns.keys() & set(_USABLE):
        _refuse_unread_rates(table, columns)
    table.refuse_other_names(columns, "death rates", ("qx",))
    sexed = ["sex" in column.key_names for column in columns]
    if any(sexed) and not all(sexed):
        table.require_same_keys([columns[sexed.index(True)], columns[sexed.index(False)]])
    lost = {c.keys.get("sex") for c in table.columns if c.figure} - {c.keys.get("sex") for c in columns} - {None}
    if lost:
        table.notices.append(Notice("sex_without_rates", file=table.name, sex=min(map(str, lost)), function=best))
    table.take(columns, [column for column in table.columns if column.figure or table.options.columns])
    return columns


def _no_death_rates(columns: list[PrintedColumn]) -> InputError:
    titles = first_few(quoted(column.header.title) for column in columns)
    central = (
        " A central rate gives qx = mx / (1 + mx / 2)." if any(_function(column) == "mx" for column in columns) else ""
    )
    held = first_few(dict.fromkeys(map(_function, columns)))
    return InputError(
        columns[0].subtable.place,
        f"there are no yearly death rates or survivors in {titles}, only {held}",
        f"Add a column of qx or lx.{central}",
    )


def _as_death_rates(table: PrintedTable, columns: list[PrintedColumn], function: str) -> list[tuple[Keys, float]]:
    if function == "qx":
        for column in columns:
            _refuse_survivors(column, table.options)
    found = list(distinct_values(columns, table.numbers(columns, _SURVIVORS if function == "lx" else _DEATH_RATES)))
    open_ages = {
        str(span_of(text).start): text for c in columns for key, text, _ in c.ranges() if key == "age" and "+" in text
    }
    found = [({k: _first(v) if k.endswith("age") else v for k, v in keys.items()}, value) for keys, value in found]
    if len({frozenset(keys.items()) for keys, _ in found}) < len(found):
        raise InputError(table.name, "an age is given alone and in a range", "Remove one of them.")
    if function == "px":
        found = [(keys, round(1 - value, 15)) for keys, value in found]
    elif function == "lx":
        found = _from_survivors(found, set(open_ages), table.name)
    for age in {keys["age"] for keys, rate in found if rate == 1 and keys.get("age") in open_ages}:
        table.notices.append(Notice("open_age_group", file=table.name, age=int(age)))
    return found


def _first(span: str) -> str:
    return str(span_of(span).start)


def _from_survivors(found: list[tuple[Keys, float]], open_ages: set[str], place: str) -> list[tuple[Keys, float]]:
    """The last age has no rate, unless it is an open group."""
    if any("t" in keys or "age" not in keys for keys, _ in found):
        raise InputError(place, "its survivors are not by attained age alone", "Give a select table as death rates.")
    alive = {(keys.get("sex"), int(keys["age"])): value for keys, value in found}
    rates = []
    for keys, value in found:
        later = alive.get((keys.get("sex"), int(keys["age"]) + 1), 0 if keys["age"] in open_ages else None)
        if later is not None and not 0 <= later <= value:
            cause = f"the survivors go from {value:g} to {later:g} a year later"
            raise InputError(f"{place}, age {keys['age']}", cause, "Correct them: they never rise, or fall below 0.")
        if later is not None and value:
            rates.append((keys, (value - later) / value))
    return rates


def _refuse_survivors(column: PrintedColumn, options: ReadOptions) -> None:
    """Figures that fall with age from 1 or more are no death rates, in any unit."""
    cells = column.subtable.table.cells_as_numbers(column.name)
    first = column.subtable.row_keys[0].get("sex")
    rows = zip(column.subtable.row_keys, cells, strict=True)
    by_age = {
        span_of(k["age"]).start: cell.scaled() for k, cell in rows if cell and "age" in k and k.get("sex") == first
    }
    values = [by_age[age] for age in sorted(by_age)]
    if len(values) > 15 and values[-1] < values[0] >= 1 and all(a >= b for a, b in pairwise(values)):
        title = " ".join(column.header.words)
        how = options.how_to_set("column", f"lx={title}") if title else "a line above the table that says `lx`"
        cause = f"the figures under {quoted(column.header.title)} fall with age, as survivors do and death rates do not"
        raise InputError(column.subtable.place, cause, f"If they are survivors, say so with {how}.")


def _unit_of_rates(bare: list[float]) -> int | str:
    return 1 if max(bare) <= 1 else f"{max(bare):g} is above 1, so the rates may be per mille or percent"


_DEATH_RATES, _SURVIVORS = Quantity("rate", _unit_of_rates, "year"), Quantity("figure", per_cover=True)


def _arrange(
    entries: Sequence[tuple[Keys, float]], columns: Sequence[PrintedColumn], table: PrintedTable, at_issue: bool | None
) -> _Rates:
    """One sex's rates from a printed table. `at_issue` is what its notation says of a plain age."""
    timed = [(keys, rate) for keys, rate in entries if keys.get("t", ULTIMATE) != ULTIMATE]
    select = {(_age(keys, "issue_age"), span_of(keys["t"]).start): rate for keys, rate in timed}
    period = len({year for _, year in select})
    untimed = [(keys, rate) for keys, rate in entries if keys.get("t", ULTIMATE) == ULTIMATE]
    is_open = any(keys["t"].endswith("+") for keys, _ in timed)
    if len(select) < len(timed) or (is_open and untimed):
        cause = "an open policy year covers years that have other rates too"
        raise InputError(table.name, cause, "Give that year one number, or remove the other rates.")
    if at_issue is None:
        at_issue = not timed or "issue_age" in timed[0][0]
        if not at_issue:
            _require_attained_age(columns, table)
    ultimate: dict[int, float] = {}
    for keys, rate in untimed:
        if not timed and "age" not in keys:
            raise table.missing("age")
        # Beside the select rates of an issue age stands the ultimate rate that follows them.
        follows = "t" in keys and at_issue and not {"age", "issue_age"} <= keys.keys()
        age = _age(keys, "age") + (period if follows else 0)
        if ultimate.setdefault(age, rate) != rate:
            raise InputError(table.name, f"it has two rates for age {age}", "Remove one of them.")
    if at_issue and is_open:
        rates = _by_issue_age(select, {}, table.name, [])
        return rates._replace(select={key: rate for key, rate in rates.select.items() if key[1] < period})
    if at_issue:
        return _by_issue_age(select, ultimate, table.name, table.notices)
    select = _from_year_one(select, table.name)
    if not ultimate:
        ultimate = {age: rate for (age, year), rate in select.items() if year == period}
    youngest = min(age for age, _ in select)
    moved = {(age - year + 1, year): rate for (age, year), rate in select.items() if age - year + 1 >= youngest}
    return _Rates(ultimate, moved)


def _by_issue_age(select: _ByAgeAndYear, ultimate: dict[int, float], place: str, notices: list[Notice]) -> _Rates:
    select = _from_year_one(select, place)
    if select and not ultimate:
        last = max(year for _, year in select)
        ultimate = {age + last - 1: rate for (age, year), rate in select.items() if year == last}
        notices.append(Notice("no_ultimate_rates", place=place, year=last))
    return _Rates(ultimate, select)


def _age(keys: Keys, preferred: str) -> int:
    return int(keys.get(preferred) or keys.get("age") or keys["issue_age"])


def _from_year_one(rates: _ByAgeAndYear, place: str) -> _ByAgeAndYear:
    """Durations count from 0 or from 1."""
    years = sorted({year for _, year in rates})
    if years and (years[0] > 1 or years[-1] - years[0] >= len(years)):
        raise InputError(place, f"its policy years are {first_few(years)}", "Give every year from the first.")
    return {(age, year + 1 - years[0]): rate for (age, year), rate in rates.items()}


def _require_attained_age(columns: Sequence[PrintedColumn], table: PrintedTable) -> None:
    """Refuse a select table by `Age` alone, since such tables are printed by issue age and by attained age."""
    column = next(column for column in columns if "t" in column.key_names)
    if not table.states_attained_age(column):
        raise table.unclear_age(column)


def _life_table(found: _DeathRates, rates: _Rates, path: Path, options: ReadOptions) -> LifeTable:
    by_age = rates.ultimate
    ages = range(min(by_age), max(by_age) + 1)
    if missing := [age for age in ages if age not in by_age]:
        raise InputError(str(path), f"there is no rate for age {first_few(missing)}", "Give every age in the range.")
    if wrong := [age for age in ages if not 0 <= by_age[age] <= 1]:
        raise InputError(
            f"{path}, age {wrong[0]}", f"the rate {by_age[wrong[0]]:g} is outside 0 to 1", "Correct it, or its unit."
        )
    young = sorted(by_age[age] for age in ages if age <= 50)
    if young and young[len(young) // 2] > _IMPLAUSIBLE_YOUNG_RATE and by_age[ages[-1]] < 1 and not options.units:
        raise InputError(
            str(path),
            f"a death rate of {young[len(young) // 2]:g} before age 50 looks like a rate per mille",
            f"Give {options.how_to_set('units', 'permille')}, or fraction if it is right.",
        )
    table = LifeTable(found.name, ages[0], np.array([by_age[age] for age in ages]), path, found.sex)
    return _with_select(table, rates.select) if rates.select else table


def _with_select(table: LifeTable, rates: dict[tuple[int, int], float]) -> LifeTable:
    ages, years = zip(*rates, strict=True)
    first = min(ages)
    select = np.full((max(ages) - first + 1, max(years)), np.nan)
    for (age, year), rate in rates.items():
        if not 0 <= rate <= 1:
            place = f"{table.path}, issue age {age}, policy year {year}"
            raise InputError(place, f"the rate {rate:g} is outside 0 to 1", "Correct it, or its unit.")
        select[age - first, year - 1] = rate
    table = replace(table, select=select, select_first_age=first)
    _require_rates_to_meet(table, select)
    return table


def _require_rates_to_meet(table: LifeTable, select: Floats) -> None:
    """Refuse a table whose rates jump, at most issue ages, where the select period ends."""
    period = select.shape[1]
    following = {row: table.select_first_age + row + period - table.first_age for row in range(len(select))}
    steps = sorted(
        table.rates[at] / select[row, -1]
        for row, at in following.items()
        if 0 <= at < len(table.rates) and select[row, -1] > 0 and table.rates[at] > 0
    )
    # Little of the effect of selection is left after five years.
    largest = 2 if period >= 5 else 3
    if steps and not 1 / largest <= (step := steps[len(steps) // 2]) <= largest:
        raise InputError(
            str(table.path),
            f"its select rates do not meet its ultimate rates, which are about {step:.2g} times those of year {period}",
            f"Ultimate rates are read by attained age. If yours are listed by issue age, add {period} to their ages."
            " If not, check that both parts have the same unit.",
        )
