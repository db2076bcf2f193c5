"""Death rates by age and duration, sorted into a select part and an ultimate one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.reading.printed.labels import ULTIMATE
from rate_cli.reading.printed.printed_columns import Column, Keys
from rate_cli.reading.printed.printed_table import PrintedTable

ByAgeAndYear = dict[tuple[int, int], float]


class Rates(NamedTuple):
    """`ultimate` is by attained age, and `select` by issue age and policy year from 1."""

    ultimate: dict[int, float]
    select: ByAgeAndYear


def arrange(entries: Sequence[tuple[Keys, float]], columns: Sequence[Column], table: PrintedTable) -> Rates:
    """One sex's rates from a printed table."""
    timed = [(keys, rate) for keys, rate in entries if keys.get("t", ULTIMATE) != ULTIMATE]
    select = {(_age(keys, "issue_age"), int(keys["t"])): rate for keys, rate in timed}
    period = len({year for _, year in select})
    untimed = [(keys, rate) for keys, rate in entries if keys.get("t", ULTIMATE) == ULTIMATE]
    at_issue = not timed or "issue_age" in timed[0][0] or _plain_age_is_at_issue(columns, table, bool(untimed))
    ultimate: dict[int, float] = {}
    for keys, rate in untimed:
        if not timed and "age" not in keys:
            raise table.missing("age")
        # Beside the select rates of an issue age stands the ultimate rate that follows them.
        follows = "t" in keys and at_issue and not {"age", "issue_age"} <= keys.keys()
        age = _age(keys, "age") + (period if follows else 0)
        if ultimate.setdefault(age, rate) != rate:
            raise InputError(table.name, f"it has two rates for age {age}", "Remove one of them.")
    if at_issue:
        return by_issue_age(select, ultimate, table.name, table.notices)
    select = _from_year_one(select, table.name)
    if not ultimate:
        ultimate = {age: rate for (age, year), rate in select.items() if year == period}
    youngest = min(age for age, _ in select)
    moved = {(age - year + 1, year): rate for (age, year), rate in select.items() if age - year + 1 >= youngest}
    return Rates(ultimate, moved)


def by_issue_age(select: ByAgeAndYear, ultimate: dict[int, float], place: str, notices: list[Notice]) -> Rates:
    select = _from_year_one(select, place)
    if select and not ultimate:
        last = max(year for _, year in select)
        ultimate = {age + last - 1: rate for (age, year), rate in select.items() if year == last}
        wording = "{place}: it has no ultimate rates, so those of policy year {year} are taken as ultimate."
        notices.append(Notice("no_ultimate_rates", wording, place=place, year=last))
    return Rates(ultimate, select)


def _age(keys: Keys, preferred: str) -> int:
    return int(keys.get(preferred) or keys.get("age") or keys["issue_age"])


def _from_year_one(rates: ByAgeAndYear, place: str) -> ByAgeAndYear:
    """Durations count from 0 or from 1."""
    years = sorted({year for _, year in rates})
    if years and (years[0] > 1 or years[-1] - years[0] >= len(years)):
        raise InputError(place, f"its policy years are {first_few(years)}", "Give every year from the first.")
    return {(age, year + 1 - years[0]): rate for (age, year), rate in rates.items()}


def _plain_age_is_at_issue(columns: Sequence[Column], table: PrintedTable, has_ultimate: bool) -> bool:
    """Both are printed. With no ultimate rates apart, the last duration serves as those, and so is by attained age."""
    part = next(column.part for column in columns if "t" in column.key_names)
    title = part.table.title("age") if "age" in part.down else "age"
    if "age" in table.options.columns or re.search("attained|到[達达]", title.casefold()):
        return False
    at_issue, attained = (table.options.how_to_set("column", f"{key}={title}") for key in ("issue_age", "age"))
    notice = Notice(
        "select_age_assumed",
        "{place}: in this select table {column} is read as the {meaning} age."
        " Say which it is with {at_issue} for the issue age, or {attained} for the attained age.",
        place=part.place,
        column=quoted(title),
        meaning="issue" if has_ultimate else "attained",
        at_issue=at_issue,
        attained=attained,
    )
    table.notices.append(notice)
    return has_ultimate
