"""Options that several commands take, each defined once so that it means the same everywhere.

A TypedDict here holds keyword arguments of the public functions, under their own names.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypedDict

from rate_cli.cli import paths
from rate_cli.cli.parameters import ARGUMENT, REQUIRED, Made, Option, Reads, Settings, Writes, pair
from rate_cli.cli.percent_signs import HIGH_INTEREST, amount_under_cmd, between, whole_multiple
from rate_cli.cli.project_use import UsedProject
from rate_cli.cli.reading_options import MarketReading, Reading
from rate_cli.errors import InputError
from rate_cli.reading.options import ReadOptions
from rate_cli.reporting.drawing.pictures import picture_path

if TYPE_CHECKING:
    from rate_cli.products.spec import Spec

CURRENCY_HELP, AS_OF_HELP = "TWD, USD, AUD, EUR or CNY.", "The day to stand on, like 2025-12-31 or 114/12/31."
MIX_HELP = "A sales mix, by sex, age, ppp and weight."
_FORMULA, _PROFIT, _SCENARIOS = "Changing the formula's inputs", "Profit test", "Scenarios"

Year = Annotated[str | None, Option("--year", "YEAR", "Western or ROC, or 2020H1. Default: the newest edition's.")]
AsOf = Annotated[str, Option("--as-of", "DATE", AS_OF_HELP, default=REQUIRED)]
AnyAsOf = Annotated[str | None, Option("--as-of", "DATE", AS_OF_HELP)]
Explain = Annotated[bool, Option("--explain", None, "Show the working.")]
Check = Annotated[bool, Option("--check", None, "Exit 1 if a regulatory test fails.")]
Plot = Annotated[Path | None, Writes("--plot", "FILE", "Draw charts to a .png, .svg or .pdf file.", check=picture_path)]
Seed = Annotated[int, Option("--seed", "N", "The same seed gives the same result. Default: 1.", default=1)]
Lang = Annotated[str, Option("--lang", "LANG", "zh-TW (the default) or en.", default="zh-TW")]


def _editions(
    given: Annotated[
        list[Path] | None, Reads("--edition", "FILE", "Another year's table. Repeatable.", expand=paths.inputs)
    ],
    project: UsedProject,
) -> list[str | Path]:
    return project.editions(given or [])


Editions = Annotated[list[str | Path], Made(_editions)]


class EditionChoice(TypedDict):
    year: Year
    editions: Editions


# The rate formula, and market files


class FormulaChanges(TypedDict):
    editions: Editions
    figures: Annotated[
        dict[str, str],
        Settings(
            "--set",
            "NAME=VALUE",
            "Replace a figure, like b=2%. Repeatable.",
            _FORMULA,
            doubt=HIGH_INTEREST,
            example="b=2%",
        ),
    ]
    previous: Annotated[
        str | None,
        Option("--previous", "R,R,R,R", "Last year's rates, for the hold rule.", _FORMULA, doubt=HIGH_INTEREST),
    ]
    alpha: Annotated[
        str | None, Option("--alpha", "R,R,R,R", "The regulator's adjustment.", _FORMULA, doubt=between(0.05))
    ]
    cap: Annotated[str | None, Option("--cap", "R,R,R,R", "The cap L.", _FORMULA, doubt=HIGH_INTEREST)]


_SERIES = Reads(
    "--series",
    "NAME=FILE:COLUMN",
    "Bind a series by hand; :COLUMN is optional. Repeatable.",
    expand=paths.series_inputs,
)


def _bindings(items: Annotated[list[str] | None, _SERIES]) -> dict[str, list[str]]:
    bound: dict[str, list[str]] = {}
    for item in items or ():
        name, target = pair(item, "--series", "gb10=curve.csv:10Y")
        bound.setdefault(name.casefold(), []).append(target)
    return bound


class _FittedSeries(TypedDict):
    """Which dated series a fit rests on."""

    series: Annotated[dict[str, list[str]], Made(_bindings)]
    fit_from: Annotated[str | None, Option("--fit-from", "DATE", "Start the fitted sample here.")]


class Sample(_FittedSeries):
    reading: MarketReading


class Market(FormulaChanges, Sample):
    currency: Annotated[str, Option("--currency", "CODE", CURRENCY_HELP, default=REQUIRED)]
    since: Annotated[str | None, Option("--since", "YEAR", "Run each year from this one, for the hold rule.")]
    fill: Annotated[bool, Option("--fill", None, "Take what the files cannot give from an edition, and mark it.")]


MarketFiles = Annotated[
    list[Path] | None,
    Reads(ARGUMENT, "FILE", "Yield and CPI files as downloaded, or folders of them.", expand=paths.inputs),
]

# Products

OneSpec = Annotated[Path, Reads(ARGUMENT, "SPEC", "A product spec.", default=REQUIRED, expand=paths.one_spec_input)]
Specs = Annotated[
    list[Path] | None, Reads(ARGUMENT, "SPEC", "Product specs. Default: the project's.", expand=paths.spec_inputs)
]
SumAssured = Annotated[str | None, Option("--sum-assured", "AMOUNT", "In place of the spec's.")]
CheckGaps = Annotated[bool, Option("--check", None, "With --against, exit 1 if a gap is beyond the tolerance.")]
_TABLE = Reads(
    "--table", "TABLE", "TSO1989, TSO2002, TSO2011, ANNUITY2, a project's table or a file.", expand=paths.name_or_input
)


def _mortality_table(given: Annotated[str | None, _TABLE], project: UsedProject) -> str | None:
    return given and project.table(given)


MortalityTable = Annotated[str | None, Made(_mortality_table)]


class CellChoice(TypedDict):
    age: Annotated[int | None, Option("--age", "AGE", "Issue age.")]
    sex: Annotated[str | None, Option("--sex", "SEX", "male or female.")]
    ppp: Annotated[str | None, Option("--ppp", "PPP", "Payment period, like 20 or to_65.")]
    term: Annotated[str | None, Option("--term", "TERM", "Like 20 or to_65, where the product has several.")]


_Tolerance = Annotated[
    str | None,
    Option(
        "--tolerance",
        "GAP",
        "Like 0.5 or 0.05%. Default: half a unit in the file's last digit.",
        doubt=amount_under_cmd,
    ),
]
CheckOwn = Annotated[bool, Option("--check", None, "With --reconcile, exit 1 if a gap is beyond the tolerance.")]


class Against(TypedDict):
    against: Annotated[
        Path | None, Reads("--against", "FILE", "Your own table to compare with, by sex, age, ppp and t.")
    ]
    tolerance: _Tolerance
    reading: Reading


Experience = Annotated[Path | None, Reads("--experience", "FILE", "Actual lapses or persistency, for DV and D3.")]
LaterLapses = Annotated[
    str | None,
    Option(
        "--later-lapses",
        "R,R,...",
        "D3's rates after the observed years; the last continues. Or: filed.",
        doubt=between(0.25, 1),
    ),
]


class DurationBasis(EditionChoice):
    experience: Experience
    issue_year: Annotated[str | None, Option("--issue-year", "YEAR", "The cohort to use, where there are several.")]
    later_lapses: LaterLapses
    reading: Reading


class _BestEstimates(TypedDict):
    mortality_ratio: Annotated[
        str | None, Option("--mortality-ratio", "RATIO", "Expected over priced deaths.", _PROFIT, doubt=whole_multiple)
    ]
    morbidity_ratio: Annotated[
        str | None, Option("--morbidity-ratio", "RATIO", "Expected over priced claims.", _PROFIT, doubt=whole_multiple)
    ]
    expense_ratio: Annotated[
        str | None,
        Option("--expense-ratio", "RATIO", "Expected over the spec's expenses.", _PROFIT, doubt=whole_multiple),
    ]
    lapse: Annotated[
        str | None, Option("--lapse", "RATE", "In place of the filed lapse rates.", _PROFIT, doubt=between(0.25, 1))
    ]


class _ProfitBasis(TypedDict):
    earned_rate: Annotated[
        str | None,
        Option("--earned-rate", "RATE", "Interest earned, unless --actual has it.", _PROFIT, doubt=HIGH_INTEREST),
    ]
    discount_rate: Annotated[
        str | None,
        Option(
            "--discount-rate", "RATE", "The risk discount rate. Default: the earned rate.", _PROFIT, doubt=between(0.15)
        ),
    ]
    actual_file: Annotated[Path | None, Reads("--actual", "FILE", "Best estimates by policy year.", _PROFIT)]
    curve: Annotated[
        str | None,
        Reads(
            "--curve",
            "FILE|RATE",
            "Spot rates by tenor, or one rate, for the CSM.",
            _PROFIT,
            expand=paths.name_or_input,
        ),
    ]
    curve_date: Annotated[str | None, Option("--curve-date", "DATE", "Where the curve's file has many dates.", _PROFIT)]
    risk_adjustment: Annotated[
        str | None,
        Option(
            "--risk-adjustment", "RATIO", "Of the value of benefits and expenses.", _PROFIT, doubt=between(0.25, 0.5)
        ),
    ]
    reserve: Annotated[
        str | None,
        Reads(
            "--reserve",
            "RESERVE",
            "policy_value (the default), statutory, a list like 400,800, or a file.",
            _PROFIT,
            expand=paths.name_or_input,
        ),
    ]
    fixed_cost: Annotated[
        str | None, Option("--fixed-cost", "AMOUNT", "The product's, for the break-even volume.", _PROFIT)
    ]
    mix: Annotated[Path | None, Reads("--mix", "FILE", MIX_HELP, _PROFIT)]
    target_margin: Annotated[
        str | None,
        Option("--target-margin", "RATIO", "Solve for the premium that reaches it.", _PROFIT, doubt=between(0.25, 0.5)),
    ]


def _profit_test(basis: _ProfitBasis, actual: _BestEstimates) -> dict[str, Any]:
    given = {name: value for name, value in basis.items() if value is not None}
    return given | ({"actual": actual} if any(actual.values()) else {})


ProfitTest = Annotated[dict[str, Any], Made(_profit_test)]
"""Keyword arguments of `profit_test`, or none if no option is given."""
_VASICEK_HELP = "Interest that reverts to a mean: like 0.15,3%,0.8%, or short rates to fit."
_START_HELP = "Where --vasicek starts. Default: the file's last rate, or B."


class ShortRate(_FittedSeries):
    vasicek: Annotated[
        str | None, Reads("--vasicek", "A,B,SIGMA|FILE", _VASICEK_HELP, _SCENARIOS, expand=paths.name_or_input)
    ]
    start_rate: Annotated[str | None, Option("--start-rate", "RATE", _START_HELP, _SCENARIOS, doubt=between(0.15))]


class ScenarioChoice(ShortRate):
    scenarios: Annotated[
        Path | None, Reads("--scenarios", "FILE", "Yields and returns by scenario and year.", _SCENARIOS)
    ]
    count: Annotated[
        int | None,
        Option("--count --paths", "N", "How many count in CTE65. Default: all of a file, or 1,000.", _SCENARIOS),
    ]
    seed: Annotated[
        int | None, Option("--seed", "N", "For --vasicek, and assets with a volatility. Default: 1.", _SCENARIOS)
    ]
    lift_floor: Annotated[
        bool, Option("--lift-floor", None, "Let New York 7 fall by more than half the five-year yield.", _SCENARIOS)
    ]


DepositRate = Annotated[
    str | None, Option("--deposit-rate", "RATE", "The bank rate for the disclosure ratio.", doubt=HIGH_INTEREST)
]
NewProduct = Annotated[bool, Option("--new-product", None, "Test the rules for a new product too.")]

# Policy records

Products = Annotated[
    list[Path] | None,
    Reads("--product", "SPEC", "The spec of a product in the file. Repeatable.", expand=paths.spec_inputs),
]
# `--product specs/*.yaml` leaves all but the first file as plain arguments, which are expanded once they are sorted.
MoreProducts = Annotated[
    list[Path] | None, Reads(ARGUMENT, "SPEC", "More specs, following the one after --product.", expand=list)
]
_POLICIES = Reads(
    ARGUMENT, "POLICIES", "Policy records: CSV, Parquet or a workbook. Default: the project's.", expand=Path
)


def all_products(products: list[Path] | None, more: Sequence[Path] | None) -> list[Path]:
    if more and not products:
        raise InputError(str(more[0]), "one data file is expected", "Put --product before product specs.")
    return [*(products or ()), *paths.spec_inputs(list(more or ()))]


class _Book(TypedDict):
    policies: Path
    products: "list[Spec]"
    reading: ReadOptions


def _book(
    first: Annotated[Path | None, _POLICIES],
    more: MoreProducts,
    products: Products,
    reading: Reading,
    project: UsedProject,
) -> _Book:
    given = [*filter(None, [first]), *(more or ())]
    # With no policy file named, the second spec after --product stands in that file's place.
    policies = next((path for path in given if not paths.names_specs(path)), None)
    specs = all_products(products, [path for path in given if path is not policies])
    loaded = project.specs(specs, required=False)
    file, reading = project.policy_file(policies and paths.one_input(policies), reading)
    return _Book(policies=file, products=loaded, reading=reading)


Book = Annotated[_Book, Made(_book)]
Rejects = Annotated[Path | None, Writes("--rejects", "FILE", "Write faulty rows here, and go on without them.")]
PoolPpp = Annotated[bool, Option("--pool-ppp", None, "Do not split products by payment period.")]
_FX = Settings("--fx", "CODE=RATE", "TWD per unit, to rank products in several currencies.", example="USD=32")


def _fx(given: Annotated[dict[str, str], _FX], project: UsedProject) -> dict[str, float | str]:
    return project.fx(given)


Fx = Annotated[dict[str, float | str], Made(_fx)]


class PolicyRows(TypedDict):
    skip_other_products: Annotated[
        bool, Option("--skip-other-products", None, "Leave out, and count, policies with no spec.")
    ]
    per_policy: Annotated[
        Path | None, Writes("--per-policy", "FILE", "Write every policy's result to a .csv, .parquet or .xlsx file.")
    ]
    rejects: Rejects


class Valuing(PolicyRows):
    as_of: AsOf
    editions: Editions
    rates: Annotated[
        dict[str, str],
        Settings(
            "--rate",
            "YEAR=RATE",
            "The reserve rate, in place of an edition's; NAME:YEAR/PPP=RATE narrows it.",
            doubt=HIGH_INTEREST,
            example="2021=2%",
        ),
    ]
    d3_rates: Annotated[
        dict[str, str],
        Settings(
            "--d3-rate",
            "YEAR=RATE",
            "Like --rate, for the bucket that D3 picks.",
            doubt=HIGH_INTEREST,
            example="2021=1.75%",
        ),
    ]
    later_lapses: LaterLapses
    fx: Fx
    reconcile: Annotated[
        bool, Option("--reconcile", None, "Compare with the file's own_reserve, own_policy_value and own_cash_value.")
    ]
    tolerance: _Tolerance
