"""Any result as plain data."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any

from rate_cli.reporting.description import View

if TYPE_CHECKING:
    import pandas as pd

# By name, so that converting one result does not import every calculation.
_VIEWS = {
    "RateTable": "rate_tables",
    "list": "rate_tables",
    "RateHistory": "rate_tables:history_view",
    "Benchmarks": "benchmarks",
    "Outlook": "outlook",
    "DurationResults": "durations",
    "LapseReview": "lapse_review",
    "RateBook": "rate_book",
    "Illustration": "illustration",
    "SpecChecks": "spec_checks",
    "Persistency": "persistency",
    "PortfolioValue": "portfolio_value",
    "BookReview": "book_review",
    "ModelFit": "model_fit",
    "Simulation": "simulation",
    "ProfitTest": "profit",
    "CashFlowTest": "cash_flow",
    "Surplus": "surplus",
    "PortfolioSurplus": "dividends",
    "Accounts": "pension_accounts",
    "Payout": "pension_payout",
}


def _view(result: object) -> View:
    if type(result).__name__ not in _VIEWS:
        raise TypeError(f"{type(result).__name__} is not a ratecli result")
    module, _, function = _VIEWS[type(result).__name__].partition(":")
    view: View = getattr(import_module(f"rate_cli.reporting.views.{module}"), function or "view")(result)
    return view


def to_dict(result: object) -> dict[str, Any]:
    """What the command prints with `--format json`."""
    return {
        key: list(value) if isinstance(value, Iterator) else value for key, value in _view(result).document().items()
    }


def to_frame(result: object) -> "pd.DataFrame":
    """What the command prints with `--format csv`, as a pandas DataFrame."""
    import pandas as pd

    records = _view(result).records
    return pd.DataFrame(list(records.rows()), columns=list(records.columns) or None)
