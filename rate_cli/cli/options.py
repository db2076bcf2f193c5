"""Options that several commands take, each defined once so that it means the same everywhere."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, TypedDict

import typer

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.vocabulary import HEADERS, SEX_CODES, STATUS_CODES, YES_NO_CODES

_FORMULA, _READING = "Changing the formula's inputs", "Reading unclear files"


def option(flag: str, metavar: str | None, text: str, panel: str | None = None) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


def argument(metavar: str, text: str) -> Any:
    return typer.Argument(metavar=metavar, help=text, show_default=False)


_CURRENCY = option("--currency", "CODE", "TWD, USD, AUD, EUR or CNY.")
Currency = Annotated[str, _CURRENCY]
AnyCurrency = Annotated[str | None, _CURRENCY]
Year = Annotated[str | None, option("--year", "YEAR", "Western or ROC, or 2020H1. Default: the newest edition's.")]
Editions = Annotated[list[Path] | None, option("--edition", "FILE", "Another year's table. Repeatable.")]
Explain = Annotated[bool, option("--explain", None, "Show the working.")]
Check = Annotated[bool, option("--check", None, "Exit 1 if a regulatory test fails.")]
Plot = Annotated[Path | None, option("--plot", "FILE", "Draw charts to a .png, .svg or .pdf file.")]
Paths = Annotated[int, typer.Option("--paths", metavar="N", help="How many paths to draw.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="The same seed gives the same result.")]
_AS_OF = option("--as-of", "DATE", "The day to stand on, like 2025-12-31 or 114/12/31.")
AsOf = Annotated[str, _AS_OF]
AnyAsOf = Annotated[str | None, _AS_OF]

MarketFiles = Annotated[list[Path] | None, argument("FILE", "Yield and CPI files as downloaded, or folders of them.")]
Fill = Annotated[bool, option("--fill", None, "Take what the files cannot give from an edition, and mark it.")]
Where = Annotated[
    list[str] | None, option("--where", "HEADER=VALUE", "Read only the rows with this value. Repeatable.", _READING)
]
Series = Annotated[
    list[str] | None, option("--series", "NAME=FILE:COLUMN", "Bind a series by hand; :COLUMN is optional. Repeatable.")
]
FitFrom = Annotated[str | None, option("--fit-from", "DATE", "Start the fitted sample here.")]
Since = Annotated[str | None, option("--since", "YEAR", "Run each year from this one, for the hold rule.")]

OneSpec = Annotated[Path, argument("SPEC", "A product spec.")]
Specs = Annotated[list[Path] | None, argument("SPEC", "Product specs. Default: the project's.")]
Products = Annotated[list[Path] | None, option("--product", "SPEC", "The spec of a product in the file. Repeatable.")]
MoreProducts = Annotated[list[Path] | None, argument("SPEC", "More specs, following the one after --product.")]
Age = Annotated[int | None, option("--age", "AGE", "Issue age.")]
Sex = Annotated[str | None, option("--sex", "SEX", "male or female.")]
Ppp = Annotated[str | None, option("--ppp", "PPP", "Payment period, like 20 or to_65.")]
Term = Annotated[str | None, option("--term", "TERM", "Like 20 or to_65, where the product has several.")]
SumAssured = Annotated[str | None, option("--sum-assured", "AMOUNT", "In place of the spec's.")]
Against = Annotated[Path | None, option("--against", "FILE", "Your own table to compare with, by sex, age, ppp and t.")]
Tolerance = Annotated[
    str | None, option("--tolerance", "GAP", "Like 0.5 or 0.05%. Default: half a unit in the file's last digit.")
]
CheckGaps = Annotated[bool, option("--check", None, "With --against, exit 1 if a gap is beyond the tolerance.")]
MortalityTable = Annotated[
    str | None, option("--table", "TABLE", "TSO1989, TSO2002, TSO2011, ANNUITY2, a project's table or a file.")
]
Experience = Annotated[Path | None, option("--experience", "FILE", "Actual persistency, for DV and D3.")]
IssueYear = Annotated[str | None, option("--issue-year", "YEAR", "The cohort to use, where there are several.")]
LaterLapses = Annotated[
    str | None,
    option("--later-lapses", "R,R,...", "D3's rates after the observed years; the last continues. Or: filed."),
]
Policies = Annotated[
    Path | None, argument("POLICIES", "Policy records: CSV, Parquet or a workbook. Default: the project's.")
]
PerPolicy = Annotated[
    Path | None, option("--per-policy", "FILE", "Write every policy's result to a .csv or .parquet file.")
]
Fx = Annotated[list[str] | None, option("--fx", "CODE=RATE", "TWD per unit, to rank products in several currencies.")]
Rejects = Annotated[Path | None, option("--rejects", "FILE", "Write faulty rows here, and go on without them.")]
PoolPpp = Annotated[bool, option("--pool-ppp", None, "Do not split products by payment period.")]
Lang = Annotated[str, option("--lang", "LANG", "zh-TW (the default) or en.")]
Rates = Annotated[
    list[str] | None,
    option("--rate", "YEAR=RATE", "The reserve rate, in place of an edition's; NAME:YEAR/PPP=RATE narrows it."),
]
D3Rates = Annotated[list[str] | None, option("--d3-rate", "YEAR=RATE", "Like --rate, for the bucket that D3 picks.")]
SkipOthers = Annotated[bool, option("--skip-other-products", None, "Leave out, and count, policies with no spec.")]


def pairs(items: list[str] | None, flag: str, example: str) -> list[tuple[str, str]]:
    found = []
    for item in items or ():
        name, equals, value = item.partition("=")
        if not (name.strip() and equals and value.strip()):
            raise InputError(flag, f"{quoted(item)} is not NAME=VALUE", f"Write it like {flag} {example}.")
        found.append((name.strip(), value.strip()))
    return found


def settings(items: list[str] | None, flag: str, example: str, *, bare: bool = False) -> dict[str, str]:
    """NAME=VALUE options. With `bare`, a value alone is kept under the empty name."""
    alone = [("", item) for item in items or () if bare and "=" not in item]
    listed = alone + pairs([item for item in items or () if ("", item) not in alone], flag, example)
    for name, value in listed:
        if dict(listed)[name] != value:
            raise InputError(flag, f"{name or 'it'} is given twice", "Keep one value.")
    return dict(listed)


def bindings(items: list[str] | None) -> dict[str, list[str]]:
    bound: dict[str, list[str]] = {}
    for name, target in pairs(items, "--series", "gb10=curve.csv:10Y"):
        bound.setdefault(name.casefold(), []).append(target)
    return bound


class FormulaOptions(TypedDict):
    """Keyword arguments of every function that runs the rate formula."""

    editions: list[Path]
    figures: dict[str, str]
    previous: str | None
    alpha: str | None
    cap: str | None


def formula_options(
    editions: Editions = None,
    figures: Annotated[
        list[str] | None, option("--set", "NAME=VALUE", "Replace a figure, like b=2%. Repeatable.", _FORMULA)
    ] = None,
    previous: Annotated[
        str | None, option("--previous", "R,R,R,R", "Last year's rates, for the hold rule.", _FORMULA)
    ] = None,
    alpha: Annotated[str | None, option("--alpha", "R,R,R,R", "The regulator's adjustment.", _FORMULA)] = None,
    cap: Annotated[str | None, option("--cap", "R,R,R,R", "The cap L.", _FORMULA)] = None,
) -> FormulaOptions:
    return FormulaOptions(
        editions=editions or [], figures=settings(figures, "--set", "b=2%"), previous=previous, alpha=alpha, cap=cap
    )


def read_options(
    encoding: Annotated[str | None, option("--encoding", "NAME", "Like utf-8, cp950 or gb18030.", _READING)] = None,
    sheet: Annotated[
        list[str] | None, option("--sheet", "NAME", "A workbook's sheet; FILE=NAME for one market file.", _READING)
    ] = None,
    date_order: Annotated[str | None, option("--date-order", "ORDER", "ymd, dmy or mdy.", _READING)] = None,
    date_origin: Annotated[
        str | None, option("--date-origin", "ORIGIN", "For day numbers: excel, excel1904, sas or unix.", _READING)
    ] = None,
    time_zone: Annotated[
        str | None, option("--time-zone", "ZONE", "For timestamps, like Asia/Taipei or +08:00.", _READING)
    ] = None,
    decimal: Annotated[str | None, option("--decimal", "MARK", "point or comma.", _READING)] = None,
    units: Annotated[
        list[str] | None,
        option("--units", "UNIT", "percent, fraction or permille; NAME=UNIT for one column.", _READING),
    ] = None,
    columns: Annotated[
        list[str] | None, option("--column", "NAME=HEADER", "Your header for a column. Repeatable.", _READING)
    ] = None,
    codes: Annotated[
        list[str] | None, option("--code", "MEANING=CODE", "Your codes for a status or sex, like lapse=L,S.", _READING)
    ] = None,
) -> ReadOptions:
    headers = settings(columns, "--column", "policy_id=POLNO")
    _require_known(list(headers), [*HEADERS, "date", "value"], "--column", "a column")
    by_column = settings(units, "--units", "expected_lapse=percent", bare=True)
    if by_column.keys() - {""}:
        from rate_cli.reading.market.publishers import ECONOMY_SERIES, MARKET_SERIES

        _require_known(
            list(filter(None, by_column)), [*HEADERS, "value", *MARKET_SERIES, *ECONOMY_SERIES], "--units", "a column"
        )
    meanings: dict[str, str] = {}
    for meaning, listed in pairs(codes, "--code", "lapse=L"):
        _require_known([meaning], [*STATUS_CODES, *SEX_CODES, *YES_NO_CODES], "--code", "a status or a sex")
        meanings[meaning] = ",".join(filter(None, (meanings.get(meaning), listed)))
    # A sheet's own name may hold "=", so only a workbook's name before it counts.
    per_file = [item for item in sheet or () if re.match(r"[^=]+\.(xls[xmb]?|ods)\s*=", item, re.IGNORECASE)]
    if len(general := {item for item in sheet or () if item not in per_file}) > 1:
        raise InputError("--sheet", "it is given twice", "Name each file's own, like --sheet curve.xlsx=Yields.")
    return ReadOptions(
        encoding=encoding,
        sheet=next(iter(general), None),
        sheets=settings(per_file, "--sheet", "curve.xlsx=Yields"),
        date_order=date_order,
        date_origin=date_origin,
        time_zone=time_zone,
        decimal=decimal,
        units=by_column,
        columns=headers,
        codes={meaning: listed.split(",") for meaning, listed in meanings.items()},
    )


def with_rows(reading: ReadOptions, where: list[str] | None) -> ReadOptions:
    return replace(reading, where=settings(where, "--where", "curve=Government"))


def _require_known(names: list[str], known: list[str], flag: str, what: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(
                flag,
                f"{quoted(name)} is not {what} that the tool knows",
                f"The tool's name comes first. {suggest(name, known)}",
            )


def all_products(products: list[Path] | None, more: list[Path] | None) -> list[Path]:
    """`--product specs/*.yaml` leaves all but the first file as plain arguments."""
    if more and not products:
        raise InputError(str(more[0]), "one data file is expected", "Put --product before product specs.")
    return [*(products or ()), *(more or ())]
