from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, TypedDict

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    Output,
    progress_bar,
)
from rate_cli.cli.parameters import Made, Option, Reads, Settings, Writes
from rate_cli.cli.percent_signs import HIGH_INTEREST, Doubt, between, whole_multiple
from rate_cli.cli.reading_options import Reading
from rate_cli.errors import InputError

_ACTUAL, _DIVIDENDS = "Actual experience (as priced where not given)", "Dividends"
_OF_COVER = "Of the sum assured in force, or premium as in the spec."
_OF_NEW_COVER = "Of the new sum assured, or premium as in the spec."
_TIMING = "start (the default), or through the year: compound or simple."
_SHARE = "The share paid out; SOURCE=RATIO for one source."


def _actual(flag: str, metavar: str, about: str, doubt: Doubt) -> Option:
    return Option(flag, metavar, about, _ACTUAL, doubt=doubt)


class _Actual(TypedDict):
    earned_rate: Annotated[str | None, _actual("--earned-rate", "RATE", "Interest earned.", HIGH_INTEREST)]
    mortality_ratio: Annotated[
        str | None, _actual("--mortality-ratio", "RATIO", "Actual over priced deaths.", whole_multiple)
    ]
    morbidity_ratio: Annotated[
        str | None, _actual("--morbidity-ratio", "RATIO", "Actual over priced claims.", whole_multiple)
    ]
    lapse: Annotated[str | None, _actual("--lapse", "RATE", "The lapse rate.", between(0.25, 1))]
    expense_ratio: Annotated[
        str | None, _actual("--expense-ratio", "RATIO", "Actual over assumed expenses.", whole_multiple)
    ]
    acquisition: Annotated[str | None, _actual("--acquisition", "RATIO", _OF_NEW_COVER, between(0.2, 1))]
    maintenance: Annotated[str | None, _actual("--maintenance", "RATIO", _OF_COVER, between(0.02, 1))]
    collection: Annotated[str | None, _actual("--collection", "RATIO", "Of the gross premium.", between(0.2, 1))]


class _Outturn(TypedDict):
    actual: Annotated[Mapping[str, str | None], Made(_Actual)]
    actual_file: Annotated[Path | None, Reads("--actual", "FILE", "Any of these by policy year.", _ACTUAL)]
    expense_timing: Annotated[str, Option("--expense-timing", "WHEN", _TIMING, _ACTUAL, "start")]


class _Sharing(TypedDict):
    share: Annotated[
        dict[str, str],
        Settings("--share", "RATIO", _SHARE, _DIVIDENDS, example="mortality=70%", bare=True),
    ]
    offset: Annotated[bool, Option("--offset", None, "Let a loss in one source offset the others.", _DIVIDENDS)]
    base: Annotated[
        str, Option("--base", "BASE", "sum_assured (the default), premium or maintenance.", _DIVIDENDS, "sum_assured")
    ]
    expense_cap: Annotated[
        str | None, Option("--expense-cap", "AMOUNT", "The most expense dividend a policy gets.", _DIVIDENDS)
    ]


class _PolicyOptions(TypedDict):
    policies: Annotated[Path | None, Reads("--policies", "FILE", "Policy records, in place of one cell.")]
    as_of: o.AnyAsOf
    rows: o.PolicyRows


_ScaleFile = Annotated[
    Path | None, Writes("--dividend-scale", "FILE", "Write every cell's dividends as a schedule.", _DIVIDENDS)
]


def command(
    output: Output,
    specs: o.Specs,
    cell: o.CellChoice,
    outturn: _Outturn,
    sharing: _Sharing,
    scale_file: _ScaleFile,
    book: _PolicyOptions,
    reading: Reading,
) -> Ending:
    """Gains by source, and the dividends that they pay.

    ratecli surplus a.yaml --age 35 --sex male --earned-rate 4%

    With --policies it gives the year's gains by product, and each policy's dividend.
    --as-of alone does so for the project's policy file.
    """
    if book["policies"] or (book["as_of"] and output.project.file.policies):
        given = {f"--{name}": value for name, value in cell.items()} | {"--dividend-scale": scale_file}
        _refuse(given, "it is for one spec, not a policy file", "Remove it.")
        _for_a_book(output, specs, book, outturn, sharing, reading)
        return Ending()
    from rate_cli.api.surplus import analyse_surplus, write_dividend_scale
    from rate_cli.reporting.views.surplus import view
    from rate_cli.surplus.dividend_rules import DividendRules

    if not specs:
        raise InputError("SPEC", "no spec is given", "Name one, or give --policies and --as-of for a policy file.")
    given = {"--as-of": book["as_of"], "--per-policy": book["rows"]["per_policy"], "--rejects": book["rows"]["rejects"]}
    _refuse(given | {"a second spec": specs[1:] or None}, "it is for a policy file", "Add --policies FILE.")
    product = output.project.load(specs[0])
    surplus = analyse_surplus(product, reading=reading, **cell, **outturn)
    share, cap, offset = sharing["share"], sharing["expense_cap"], sharing["offset"]
    dividends = DividendRules.parse(share, sharing["base"], cap, offset).scale(surplus) if share or scale_file else None
    if scale_file is None:
        output.show(view(surplus, dividends))
        return Ending()
    # A spec needs the scale at every age, whichever cell is on the screen.
    narrowed = any(value is not None for value in cell.values())
    whole = analyse_surplus(product, reading=reading, **outturn) if narrowed else surplus
    write_dividend_scale(whole, scale_file, share, expense_cap=cap, offset=offset)
    if cell["age"] is None and output.file is None:
        output.remark(())
    else:
        output.show(view(surplus, dividends))
    amount = f"{{file: {scale_file.name}, per: {product.sum_assured:.15g}}}"
    return Ending(wrote=f"{scale_file}. Use it as the benefit {{event: survival, guaranteed: false, amount: {amount}}}")


def _for_a_book(
    output: Output,
    specs: list[Path] | None,
    book: _PolicyOptions,
    outturn: _Outturn,
    sharing: _Sharing,
    reading: Reading,
) -> None:
    from rate_cli.api.surplus import allocate_dividends
    from rate_cli.reporting.views.dividends import view

    products = output.project.specs(specs)
    if book["as_of"] is None:
        raise InputError("--as-of", "a policy file needs the day that the year ends", "Give it like 2025-12-31.")
    policies, reading = output.project.policy_file(book["policies"], reading)
    with progress_bar("Reading policies") as progress:
        result = allocate_dividends(
            policies, products, book["as_of"], reading=reading, progress=progress, **sharing, **outturn, **book["rows"]
        )
    output.show(view(result))


def _refuse(given: Mapping[str, object], cause: str, fix: str) -> None:
    for name, value in given.items():
        if value is not None:
            raise InputError(name, cause, fix)
