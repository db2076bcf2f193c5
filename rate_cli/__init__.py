"""Reserve interest rates, liability durations and lapse reviews for life insurance filed in Taiwan.

Each command has a function here. They load on first use, so that importing the package is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rate_cli.errors import InputError
from rate_cli.version import __version__

if TYPE_CHECKING:
    from rate_cli.api.cash_flow import cash_flow_test
    from rate_cli.api.market import compute_benchmarks, rate_outlook
    from rate_cli.api.pension import pension_payout, pension_values
    from rate_cli.api.portfolio import compute_persistency, review_book, value_policies
    from rate_cli.api.products import check_specs, compute_durations, review_lapses
    from rate_cli.api.profit import profit_test
    from rate_cli.api.project import load_project
    from rate_cli.api.report import write_report, write_review
    from rate_cli.api.results import to_dict, to_frame
    from rate_cli.api.scenarios import fit_model, simulate
    from rate_cli.api.surplus import allocate_dividends, analyse_surplus, write_dividend_scale
    from rate_cli.api.tables import rate_history, rate_table, rate_tables
    from rate_cli.api.templates import list_templates, template_text
    from rate_cli.api.values import compute_reserves, illustrate
    from rate_cli.products.loading.spec_file import load_spec
    from rate_cli.products.schema import spec_schema
    from rate_cli.reading.options import ReadOptions

__all__ = [
    "InputError",
    "ReadOptions",
    "__version__",
    "allocate_dividends",
    "analyse_surplus",
    "cash_flow_test",
    "check_specs",
    "compute_benchmarks",
    "compute_durations",
    "compute_persistency",
    "compute_reserves",
    "fit_model",
    "illustrate",
    "list_templates",
    "load_project",
    "load_spec",
    "pension_payout",
    "pension_values",
    "profit_test",
    "rate_history",
    "rate_outlook",
    "rate_table",
    "rate_tables",
    "review_book",
    "review_lapses",
    "simulate",
    "spec_schema",
    "template_text",
    "to_dict",
    "to_frame",
    "value_policies",
    "write_dividend_scale",
    "write_report",
    "write_review",
]

_HOMES = {
    "api.cash_flow": ("cash_flow_test",),
    "api.market": ("compute_benchmarks", "rate_outlook"),
    "api.pension": ("pension_payout", "pension_values"),
    "api.portfolio": ("compute_persistency", "review_book", "value_policies"),
    "api.products": ("check_specs", "compute_durations", "review_lapses"),
    "api.values": ("compute_reserves", "illustrate"),
    "api.report": ("write_report", "write_review"),
    "api.results": ("to_dict", "to_frame"),
    "api.scenarios": ("fit_model", "simulate"),
    "api.surplus": ("allocate_dividends", "analyse_surplus", "write_dividend_scale"),
    "api.profit": ("profit_test",),
    "api.project": ("load_project",),
    "api.tables": ("rate_history", "rate_table", "rate_tables"),
    "api.templates": ("list_templates", "template_text"),
    "products.loading.spec_file": ("load_spec",),
    "products.schema": ("spec_schema",),
    "reading.options": ("ReadOptions",),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"rate_cli.{module}"), name)
    raise AttributeError(f"module 'rate_cli' has no attribute '{name}'")


def __dir__() -> list[str]:
    return list(__all__)
