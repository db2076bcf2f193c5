"""The spec's keys, as a JSON Schema. Editors use it, and the loader takes its key lists from it.

It accepts whatever the loader does: any letter case, full-width characters, and numbers in quotes.
"""

from collections.abc import Iterable
from typing import Any

from rate_cli.products.clauses import (
    BONUS_OPTIONS,
    DAYS_A_YEAR,
    EVENT_TIMES,
    EXPENSE_BASES,
    EXPENSE_GROUPS,
    KINDS,
    LAPSE_BASES,
    METHODS,
    PART_KINDS,
    TIMINGS,
    USUAL_MODAL_FACTORS,
)
from rate_cli.products.mortality.project_tables import BUNDLED_TABLES
from rate_cli.products.schedule_entries import BAND_KEYS
from rate_cli.products.spec import SPEC_FORMAT
from rate_cli.reading.formats.yaml_tree import FLAGS
from rate_cli.reading.options import DECIMAL_MARKS, UNITS
from rate_cli.units import BARE_INTEREST_LIMIT, CURRENCIES, CURRENCY_ALIASES, SEX_ALIASES, SEXES

Json = dict[str, Any]


def _object(required: Json, optional: Json | None = None) -> Json:
    properties = required | (optional or {})
    return {"type": "object", "properties": properties, "required": list(required), "additionalProperties": False}


def _says(description: str, schema: Json) -> Json:
    return {"description": description, **schema}


def _any(*schemas: Json) -> Json:
    return {"anyOf": list(schemas)}


def _one_or_list(schema: Json) -> Json:
    return _any(schema, {"type": "array", "items": schema, "minItems": 1})


def _spelt(pattern: str) -> Json:
    """Text of this form. Any with a character outside ASCII is left for the loader to judge."""
    return {"type": "string", "pattern": rf"^\s*(?:{pattern})\s*$|[^\x00-\x7f]"}


def _ratio(bare_limit: float) -> Json:
    return _any({"type": "number", "minimum": -bare_limit, "maximum": bare_limit}, _NUMBER_AS_TEXT)


def _any_case(words: Iterable[str]) -> Json:
    either = ("".join(f"[{c.lower()}{c.upper()}]" if c.isalpha() else c for c in word) for word in words)
    return _spelt("|".join(either).replace("_", "[-_ ]"))


def _enum(words: Iterable[str], aliases: Iterable[str] = ()) -> Json:
    """The list is for an editor's completion."""
    return _any({"enum": list(words)}, _any_case([*words, *aliases]))


def _bands(value: Json) -> Json:
    return {"type": "object", "properties": {"by": _enum(BAND_KEYS)}, "required": ["by"], "additionalProperties": value}


_NUMBER_AS_TEXT = _spelt("[+-]?[0-9.,]+(?:[eE][+-]?[0-9]+)? ?%?")
_TEXT: Json = {"type": ["string", "number", "boolean"]}
_FLAG = _any({"type": "boolean"}, _any_case(FLAGS))
_WHOLE = _any({"type": "integer", "minimum": 0, "maximum": 150}, _NUMBER_AS_TEXT)
_READING = {
    "encoding": {"type": "string"},
    "sheet": _TEXT,
    "decimal": _enum(DECIMAL_MARKS),
    "units": _enum(UNITS),
    "columns": _says("The tool's column names, each with the file's header.", {"type": "object"}),
    "codes": _says("male and female, each with the file's code.", {"type": "object"}),
}
_PER = _says("The sum assured that the file's values are for, or none for fixed amounts.", _TEXT)
_SCHEDULE: Json = {"allOf": [{"$ref": "#/definitions/schedule"}]}
_BONUS_OPTION: Json = {"allOf": [{"$ref": "#/definitions/bonus_option"}]}
_DEFINITIONS = {
    "schedule": _any(_one_or_list(_TEXT), _object({"file": _TEXT}, {"per": _PER, **_READING}), _bands(_SCHEDULE)),
    "bonus_option": _any(_one_or_list(_enum(BONUS_OPTIONS)), _bands(_BONUS_OPTION)),
}
_LENGTH = _any(_WHOLE, {"const": "whole_life"}, _spelt("[\\s_]*(?:[0-9@]|[tT][oO]|[wW][hH]|[sS][iI]).*"))

_RANGE = _spelt("[0-9]+ ?(?:(?:[-~]|to) ?[0-9]+|[+])")

AGES = _object({}, {"from": _WHOLE, "to": _WHOLE})
ISSUE_AGES = _object(AGES["properties"])
YEARS = _object({}, {"from": _WHOLE, "to": _WHOLE, "every": _WHOLE})
PPP = _object({}, {"years": _any(_WHOLE, _LENGTH), "to_age": _WHOLE, "issue_ages": _any(AGES, _RANGE)})
_PERIODS = _one_or_list(_any(_LENGTH, _enum(["term"]), PPP))
TERM = _object({}, {**PPP["properties"], "ppp": _says("This term's own payment periods.", _PERIODS)})
_TABLE = _says("A bundled table, or one that the project file names.", _any({"enum": list(BUNDLED_TABLES)}, _TEXT))
TABLE_SOURCE = _object({}, {"table": _TABLE, "file": _TEXT, **_READING})
MORTALITY = _object(
    {},
    {
        **TABLE_SOURCE["properties"],
        "scale": _says("A multiple of the rates; by policy year for selection.", _SCHEDULE),
        **dict.fromkeys(SEXES, _any(_TEXT, TABLE_SOURCE)),
    },
)
DECREMENTS = _object(
    {"mortality": _says("A table's name, a file, or a file for each sex.", _any(_TEXT, MORTALITY))},
    {
        "reserve_mortality": _says("Another table for the statutory reserve.", _any(_TEXT, MORTALITY)),
        "lapse": _says("Filed lapse rates by policy year.", _SCHEDULE),
        "lapse_basis": _enum(LAPSE_BASES),
        "lapse_in_pricing": _says("Priced with lapses and no cash value.", _FLAG),
    },
)
MODAL_FACTORS = _object({}, dict.fromkeys(USUAL_MODAL_FACTORS, _ratio(1)))
RENEWABLE = _object({"to_age": _WHOLE})
PREMIUM = _object(
    {},
    {
        "loading": _says("gross = net / (1 - loading)", _SCHEDULE),
        "pattern": _says("The shape of premiums that are not level.", _SCHEDULE),
        "from_expenses": _says("The gross premium pays for benefits and expenses.", _FLAG),
        "amount": _says("The gross premium, where it is given.", _SCHEDULE),
        "discount": _says("The share of the gross premium that the customer does not pay.", _SCHEDULE),
        "modal_factors": _says("Each instalment over the yearly premium.", MODAL_FACTORS),
        "file": _says("Gross premiums by issue age.", _TEXT),
        "per": _PER,
        **_READING,
    },
)
BENEFIT = _object(
    {"event": _enum(EVENT_TIMES)},
    {
        "amount": _says("A number, a list, bands, a formula or a file. A waiver's is the premium.", _SCHEDULE),
        "name": _TEXT,
        "timing": _enum(TIMINGS),
        "years": _says("Policy years, inclusive.", _any(YEARS, _RANGE)),
        "ages": _says("Attained age at the start of the year, inclusive.", _any(AGES, _RANGE)),
        "guaranteed": _says("false counts in D3 only.", _FLAG),
        "rate": _says("For incidence and waiver: claims per policy a year.", _SCHEDULE),
        "waiting_days": _says(
            "等待期: days from the first issue in which no claim arises.",
            _any({"type": "integer", "minimum": 0, "maximum": DAYS_A_YEAR}, _NUMBER_AS_TEXT),
        ),
        "terminates": _says("For incidence: a claim ends the policy.", _FLAG),
        "instalments": _says(
            "The amount is paid this many times.", _any({"type": "integer", "minimum": 1}, _NUMBER_AS_TEXT)
        ),
        "per_year": _says("Instalments a year: 12 for monthly.", _WHOLE),
        "claim_ends": _says("The yearly chance that instalments stop, by year of the claim.", _one_or_list(_ratio(1))),
        "lifetime_limit": _says("For incidence: the most that it pays in all.", _SCHEDULE),
        "guaranteed_years": _says("For an annuity: the first payments that outlast a death.", _WHOLE),
    },
) | _any({"required": ["amount"]}, {"properties": {"event": _enum(["waiver"])}})
_METHOD = _says("The method for policy values and reserves.", _enum(METHODS))
PART = _object(
    {"benefits": _one_or_list(BENEFIT)},
    {
        "name": _TEXT,
        "kind": _enum(PART_KINDS),
        "premium": PREMIUM,
        "policy_value": _METHOD,
        "cash_value": _SCHEDULE,
        "lapse_in_pricing": DECREMENTS["properties"]["lapse_in_pricing"],
    },
)
ANNUITY_FROM = _object({}, {"age": _WHOLE, "year": _WHOLE})
ACCOUNT = _object(
    {
        "declared_rate": _says("宣告利率, at which the account grows.", _SCHEDULE),
        "annuity_from": _says("The age or the policy year of the first payment.", ANNUITY_FROM),
    },
    {
        "payout_rate": _says("The annuity factor's rate.", _ratio(BARE_INTEREST_LIMIT)),
        "payout_table": _says("The annuity factor's table.", _any(_TEXT, MORTALITY)),
        "guaranteed_years": BENEFIT["properties"]["guaranteed_years"],
    },
)
BONUS = _object(
    {},
    {
        "declared_rate": _says("宣告利率. Beside `amount`, only the interest on deposits.", _SCHEDULE),
        "amount": _says("A dividend scale.", _SCHEDULE),
        "on_additions": _says("Whether additions earn the scale too. Needed to compute such a bonus.", _FLAG),
        "option": _says("What each year's bonus is used for.", _BONUS_OPTION),
    },
)
EXPENSE = _object(
    {"per": _enum(EXPENSE_BASES), "amount": _says("A share of the premium or sum assured, or an amount.", _SCHEDULE)},
    {
        "name": _TEXT,
        "belongs_to": _says("Its line in the expense gain.", _enum(EXPENSE_GROUPS)),
        "at_issue": _says("Spent once, before the contract starts.", _FLAG),
    },
)
EXPENSES = _object(
    {},
    {
        "commission": _says("A share of each premium, by policy year.", _SCHEDULE),
        "levy": _says("A share of each premium.", _ratio(1)),
        "fixed": _says("An amount per policy, by policy year.", _SCHEDULE),
        "acquisition": _says("A share of the sum assured, at issue.", _ratio(1)),
        "maintenance": _says("A share of the sum assured, each year.", _ratio(1)),
        "collection": _says("A share of each gross premium.", _ratio(1)),
    },
)
ASSET = _object(
    {"share": _says("Of new money.", _ratio(1))},
    {
        "name": _TEXT,
        "term": _says("For bonds: years to maturity.", _WHOLE),
        "spread": _says("For bonds: over the scenario's yield.", _ratio(BARE_INTEREST_LIMIT)),
        "default_cost": _ratio(BARE_INTEREST_LIMIT),
        "hedge_cost": _says("A year. A class in another currency needs it.", _ratio(BARE_INTEREST_LIMIT)),
        "volatility": _says("For any other class: the standard deviation of its yearly log return.", _ratio(1)),
        "curve": _says("Its currency, where that is not the product's.", _TEXT),
        "return": _says("For any other class: a formula, which may name a scenario's series.", _SCHEDULE),
    },
)
CASH_FLOW_TEST = _object(
    {"assets": _one_or_list(ASSET)},
    {
        "declared_rate": _says("A formula, such as max(pricing_rate, book_yield - 0.7%).", _SCHEDULE),
        "lapse": _says("A formula, which may name base_lapse, declared_rate and yield_10.", _SCHEDULE),
        "dividend_multiple": _says("Of the dividend scale and terminal dividends.", _SCHEDULE),
    },
)
SPEC = _object(
    {
        "format": _any({"const": SPEC_FORMAT}, _NUMBER_AS_TEXT),
        "name": _says("Experience and policy files know the product by this.", _TEXT),
        "currency": _enum(CURRENCIES, CURRENCY_ALIASES),
        "kind": _enum(KINDS),
        "issue_ages": _any(ISSUE_AGES, _RANGE, _WHOLE),
        "term": _one_or_list(_any(_LENGTH, TERM)),
        "ppp": _says("Payment periods; 1 is a single premium.", _PERIODS),
        "sum_assured": _TEXT,
        "pricing_rate": _ratio(BARE_INTEREST_LIMIT),
        "decrements": DECREMENTS,
    },
    {
        "benefits": _one_or_list(BENEFIT),
        "parts": _says("In place of benefits: parts with premiums and values of their own.", _one_or_list(PART)),
        "account": _says("In place of benefits: an account that buys an annuity.", ACCOUNT),
        "designed": _says("The year of design. The D1 - D2 test is for designs from 2018.", _TEXT),
        "specified_protection": _says("特定保障型. true claims the uplift. Left out, the benefits decide.", _FLAG),
        "uplift": _says("Less than the most allowed.", _ratio(BARE_INTEREST_LIMIT)),
        "government_scheme": _FLAG,
        "wealth_management": _says("Sold only to wealth-management clients.", _FLAG),
        "renewable": _says("With a term of 1: the age at which renewals end.", RENEWABLE),
        "sexes": _one_or_list(_enum(SEXES, SEX_ALIASES)),
        "define": _says("Names for formulas.", {"type": "object", "additionalProperties": _SCHEDULE}),
        "bonus": BONUS,
        "premium": PREMIUM,
        "policy_value": _METHOD,
        "cash_value": _SCHEDULE,
        "expenses": _says(
            "`[]` says that there are none.", _any(EXPENSE, {"type": "array", "items": EXPENSE}, EXPENSES)
        ),
        "cash_flow_test": _says("Assets and formulas for `ratecli cashflow`.", CASH_FLOW_TEST),
    },
) | _any(*({"required": [key]} for key in ("benefits", "parts", "account")))


def spec_schema() -> Json:
    """The JSON Schema of a product spec."""
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "ratecli product spec"}
    return head | SPEC | {"definitions": _DEFINITIONS}
