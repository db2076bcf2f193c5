"""The options that settle an unclear file."""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, TypedDict

from rate_cli.cli.option_effects import GivenReading
from rate_cli.cli.parameters import Made, Option, Settings, pair
from rate_cli.errors import InputError, quoted, suggest
from rate_cli.reading.options import NONE, ReadOptions
from rate_cli.reading.tables.vocabulary import CODE_MEANINGS, HEADERS

_PANEL = "Reading unclear files"
_TENOR = re.compile(r"\d+(\.\d+)?[YM]", re.IGNORECASE)  # A column of a file of scenarios, such as 10Y.
_SHEET = Option("--sheet", "NAME", "A workbook's sheet; FILE=NAME for one file.", _PANEL)
_UNITS = Settings(
    "--units",
    "UNIT",
    "Like percent, fraction, thousands or months; NAME=UNIT for one column.",
    _PANEL,
    example="expected_lapse=percent",
    bare=True,
)
_COLUMN = Settings(
    "--column",
    "NAME=HEADER",
    "Your header for a column. NAME=none says that there is none, and none=HEADER leaves one unread. Repeatable.",
    _PANEL,
    example="policy_id=POLNO",
)
_CODE = Option("--code", "MEANING=CODE", "Your codes for a status, sex, mode or currency, like lapse=L,S.", _PANEL)
_WHERE = Settings(
    "--where", "HEADER=VALUE", "Read only the rows with this value. Repeatable.", _PANEL, example="curve=Government"
)


class _Conventions(TypedDict):
    encoding: Annotated[str | None, Option("--encoding", "NAME", "Like utf-8, cp950 or gb18030.", _PANEL)]
    date_order: Annotated[str | None, Option("--date-order", "ORDER", "ymd, dmy or mdy.", _PANEL)]
    date_origin: Annotated[
        str | None, Option("--date-origin", "ORIGIN", "For day numbers: excel, excel1904, sas or unix.", _PANEL)
    ]
    time_zone: Annotated[
        str | None, Option("--time-zone", "ZONE", "For timestamps, like Asia/Taipei or +08:00.", _PANEL)
    ]
    decimal: Annotated[str | None, Option("--decimal", "MARK", "point or comma.", _PANEL)]


def _reading(
    conventions: _Conventions,
    sheets: Annotated[list[str] | None, _SHEET],
    units: Annotated[dict[str, str], _UNITS],
    columns: Annotated[dict[str, str], _COLUMN],
    codes: Annotated[list[str] | None, _CODE],
    given: GivenReading,
) -> ReadOptions:
    not_tenors = (name for name in columns if not _TENOR.fullmatch(name))
    _require_known(not_tenors, [*HEADERS, "date", "value", NONE], "--column", "a column")
    if with_units := list(filter(None, units)):
        from rate_cli.reading.market.publishers import ECONOMY_SERIES, MARKET_SERIES

        _require_known(with_units, [*HEADERS, "value", *MARKET_SERIES, *ECONOMY_SERIES], "--units", "a column")
    meanings: dict[str, list[str]] = {}
    for item in codes or ():
        meaning, listed = pair(item, "--code", "lapse=L")
        meanings.setdefault(meaning, []).extend(listed.split(","))
    _require_known(meanings, [*CODE_MEANINGS], "--code", "a status, sex, payment mode or currency")
    per_file = list(filter(_names_a_file, sheets or ()))
    if len(general := {item for item in sheets or () if item not in per_file}) > 1:
        raise InputError("--sheet", "it is given twice", "Name each file's own, like --sheet curve.xlsx=Yields.")
    by_file = Settings("--sheet", None, "", example="curve.xlsx=Yields").parse(per_file)
    sheet = next(iter(general), None)
    given.options = ReadOptions(
        sheet=sheet, sheets=by_file, units=units, columns=columns, codes=meanings, **conventions
    )
    return given.options


def _names_a_file(sheet: str) -> bool:
    """A sheet's own name may hold "=", so only a file's name before it counts."""
    file, equals, _ = sheet.partition("=")
    is_workbook = re.search(r".\.(xls[xmb]?|ods)\s*$", file, re.IGNORECASE)
    return bool(equals and (is_workbook or os.path.isfile(file)))  # noqa: PTH113 (a long name is no error here)


Reading = Annotated[ReadOptions, Made(_reading)]


def _market_reading(reading: Reading, where: Annotated[dict[str, str], _WHERE]) -> ReadOptions:
    return replace(reading, where=where)


MarketReading = Annotated[ReadOptions, Made(_market_reading)]


def _require_known(names: Iterable[str], known: list[str], flag: str, what: str) -> None:
    for name in names:
        if name not in known:
            fix = f"The tool's name comes first. {suggest(name, known)}"
            raise InputError(flag, f"{quoted(name)} is not {what} that the tool knows", fix)
