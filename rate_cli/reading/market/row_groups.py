"""Tables whose rows belong to several series, told apart by a column of names."""

import re
from collections.abc import Mapping, Sequence

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.reading.formats.cell_text import looks_numeric, squeeze
from rate_cli.reading.formats.grid import Row
from rate_cli.reading.formats.rows import column_of
from rate_cli.reading.tables.dates import looks_like_date
from rate_cli.reading.tables.numbers import is_no_quote
from rate_cli.reading.tables.vocabulary import header_keys

_CURVE_HEADER = re.compile(r"curve(name|type)?|曲[線线](名[稱称]|[類类]型)?|[債债]券[類类][型別别]|種類")
_NAME_HEADER = re.compile(rf"key|series(id)?|name|ticker|名[稱称]|{_CURVE_HEADER.pattern}")
_TENOR_HEADER = re.compile(r"tenor|maturity|term|期限|年期|天期|標準期限(說明)?|标准期限(说明)?")
_VALUE_HEADER = re.compile(r"obsvalue|value|yield|rate|殖利率|收益率|利率|數值")


def _find(header: Row, pattern: re.Pattern[str]) -> int | None:
    return next((i for i, cell in enumerate(header.cells) if any(map(pattern.fullmatch, header_keys(cell)))), None)


def long_form(header: Row) -> tuple[list[int], int] | None:
    """The columns that name a row's series, and the one column of values."""
    keys = [index for index in (_find(header, _NAME_HEADER), _find(header, _TENOR_HEADER)) if index is not None]
    value = _find(header, _VALUE_HEADER)
    return (keys, value) if keys and value is not None else None


def group_columns(header: Row, records: list[Row], when: int, keys: list[int]) -> list[int]:
    """Beyond `keys`: a column that names the curve, and those of text that tell rows of one date apart."""

    def is_text(index: int) -> bool:
        cells = (row.cell(index) for row in records)
        return not any(is_no_quote(cell) or looks_numeric(cell) or looks_like_date(cell) for cell in cells)

    curve, name = _find(header, _CURVE_HEADER), _find(header, _NAME_HEADER)
    if curve is None and name is not None and len({row.cell(name) for row in records}) == 1:
        curve = name
    found = [curve] if curve is not None and curve not in keys and is_text(curve) else []
    marks: Sequence[object] = column_of(records, when)
    for index in (*keys, *found):
        marks = list(zip(marks, column_of(records, index), strict=True))
    distinct = len(set(marks))
    for index in range(len(header.cells)):
        if distinct < len(records) and is_text(index):
            numbered: dict[object, int] = {}
            pairs = zip(marks, records, strict=True)
            finer: list[object] = [numbered.setdefault((mark, row.cell(index)), len(numbered)) for mark, row in pairs]
            if len(numbered) > distinct:
                found.append(index)
                marks, distinct = finer, len(numbered)
    return found


def grouped(records: list[Row], columns: Sequence[int]) -> dict[tuple[str, ...], list[Row]]:
    """The records by what they hold in those columns."""
    if not columns:
        return {(): records} if records else {}
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in records:
        groups.setdefault(tuple(map(row.cell, columns)), []).append(row)
    return groups


def rows_where(header: Row, records: list[Row], where: Mapping[str, str], place: str) -> list[Row]:
    """The records that have each wanted value, in those of the named columns that this table has."""
    titles = list(map(squeeze, header.cells))
    for title, value in where.items():
        if squeeze(title) in titles:
            index = titles.index(squeeze(title))
            values = dict.fromkeys(row.cell(index) for row in records)
            # AA and AA- are two ratings, so a loose match counts only where there is no exact one.
            wanted = [value] if value in values else [one for one in values if squeeze(one) == squeeze(value)]
            if len(wanted) != 1:
                fix = f"Give --where one of {first_few(map(quoted, values), 12)}."
                raise InputError(place, f"no row has {quoted(value)} under {quoted(title)}", fix)
            records = [row for row in records if row.cell(index) == wanted[0]]
    return records
