"""The assumptions of a profit test, which `profit` and `report` both take."""

from pathlib import Path
from typing import Annotated, Any

from rate_cli.cli.options import option
from rate_cli.errors import InputError

_PANEL = "Profit test"


def profit_options(
    earned_rate: Annotated[
        str | None, option("--earned-rate", "RATE", "Interest earned. A profit test needs it.", _PANEL)
    ] = None,
    discount_rate: Annotated[
        str | None, option("--discount-rate", "RATE", "The risk discount rate. Default: the earned rate.", _PANEL)
    ] = None,
    mortality_ratio: Annotated[
        str | None, option("--mortality-ratio", "RATIO", "Expected over priced deaths.", _PANEL)
    ] = None,
    morbidity_ratio: Annotated[
        str | None, option("--morbidity-ratio", "RATIO", "Expected over priced claims.", _PANEL)
    ] = None,
    expense_ratio: Annotated[
        str | None, option("--expense-ratio", "RATIO", "Expected over the spec's expenses.", _PANEL)
    ] = None,
    lapse: Annotated[str | None, option("--lapse", "RATE", "In place of the filed lapse rates.", _PANEL)] = None,
    actual_file: Annotated[Path | None, option("--actual", "FILE", "Best estimates by policy year.", _PANEL)] = None,
    curve: Annotated[
        str | None, option("--curve", "FILE|RATE", "Spot rates by tenor, or one rate, for the CSM.", _PANEL)
    ] = None,
    risk_adjustment: Annotated[
        str | None, option("--risk-adjustment", "RATIO", "Of the value of benefits and expenses.", _PANEL)
    ] = None,
    reserve: Annotated[
        str | None, option("--reserve", "RESERVE", "policy_value (the default) or statutory.", _PANEL)
    ] = None,
    mix: Annotated[Path | None, option("--mix", "FILE", "A sales mix, by sex, age, ppp and weight.", _PANEL)] = None,
    target_margin: Annotated[
        str | None, option("--target-margin", "RATIO", "Solve for the premium that reaches it.", _PANEL)
    ] = None,
) -> dict[str, Any]:
    """Keyword arguments of `profit_test`, or none if no option is given."""
    actual = {
        "mortality_ratio": mortality_ratio,
        "morbidity_ratio": morbidity_ratio,
        "expense_ratio": expense_ratio,
        "lapse": lapse,
    }
    every = {
        "earned_rate": earned_rate,
        "discount_rate": discount_rate,
        "actual": actual if any(actual.values()) else None,
        "actual_file": actual_file,
        "curve": curve,
        "risk_adjustment": risk_adjustment,
        "reserve": reserve,
        "mix": mix,
        "target_margin": target_margin,
    }
    given = {name: value for name, value in every.items() if value is not None}
    if given and earned_rate is None:
        raise needs_earned_rate()
    return given


def needs_earned_rate() -> InputError:
    return InputError(
        "--earned-rate", "a profit test needs the rate that assets earn", "Give it like --earned-rate 3.5%."
    )
