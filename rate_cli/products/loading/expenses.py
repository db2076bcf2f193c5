"""A spec's expenses: a list for every command, or a mapping whose keys each serve one."""

from functools import partial

from rate_cli.errors import read_all
from rate_cli.products import schema
from rate_cli.products.clauses import EXPENSE_BASES, EXPENSE_GROUPS, MEAN_IN_FORCE, Expense
from rate_cli.products.formulas import FIXED_NAMES
from rate_cli.products.loading.sections import section
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Banded, ByYear, Definitions, FromFile, Schedule, as_constant, constant, parts_of
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.reading.tables.quantities import (
    SHARE,
)
from rate_cli.units import parse_ratio

MAX_EXPENSES = 30
_OF_PREMIUM = partial(parse_ratio, bare_limit=1.5, high=5)  # First-year commission may pass 100%.
# key: (its base, the command that reads it)
_KEYS = {
    "commission": ("premium", "simulate"),
    "levy": ("premium", "simulate"),
    "fixed": ("policy", "simulate"),
    "acquisition": ("sum_assured", "surplus"),
    "maintenance": (MEAN_IN_FORCE, "surplus"),
    "collection": ("premium", "surplus"),
}


def read_expenses(node: Node, defined: Definitions) -> tuple[Expense, ...]:
    if node.content == []:
        return ()
    if not node.is_list and "per" not in node.entries():
        fields = section(node, schema.EXPENSES)
        keyed = read_all(lambda key: _keyed(key, fields[key], defined), fields)
        return tuple(expense for expense in keyed if as_constant(expense.amount) != 0)
    if len(node.items()) > MAX_EXPENSES:
        raise node.error(f"there are more than {MAX_EXPENSES} expenses", "Add up those with the same base.")
    return tuple(read_all(lambda item: _listed(item, defined), node.items()))


def _listed(node: Node, defined: Definitions) -> Expense:
    fields = section(node, schema.EXPENSE)
    per = fields.choice("per", EXPENSE_BASES, "policy")
    name = fields.text("name", f"per {per}")
    amount = fields.take("amount", lambda given: _amount(given, per, defined), constant(0, node.place))
    group = fields.choice("belongs_to", EXPENSE_GROUPS, name)
    if at_issue := fields.flag("at_issue", False):
        if per == "claim":
            raise fields["at_issue"].error("an expense per claim falls with the claim", "Remove `at_issue`.")
        if any(map(_has_later_years, parts_of(amount))):
            fix = "Give one amount here, and the later years' in an expense of their own."
            raise fields["amount"].error("an expense at issue is spent once, and this goes by policy year", fix)
    return Expense(name, per, amount, group if group in EXPENSE_GROUPS else None, at_issue=at_issue)


def _has_later_years(schedule: Schedule) -> bool:
    if isinstance(schedule, ByYear):
        return any(as_constant(item) != 0 for item in schedule.items[1:])
    if isinstance(schedule, Banded):
        return schedule.by == "t"
    return "t" in (schedule.keys if isinstance(schedule, FromFile) else schedule.names)


def _keyed(key: str, node: Node, defined: Definitions) -> Expense:
    per, command = _KEYS[key]
    if key in ("commission", "fixed"):
        return Expense(key, per, _amount(node, per, defined), None, command)
    amount: Schedule = constant(node.parse(parse_ratio), node.place)
    if key == "acquisition" and as_constant(amount):
        amount = ByYear(f"[{amount.text}, 0]", node.place, (amount, constant(0, node.place)))
    return Expense(key, per, amount, key if key in EXPENSE_GROUPS else None, command)


def _amount(node: Node, per: str, defined: Definitions) -> Schedule:
    if per in ("policy", "claim"):
        if per == "claim" and not node.is_mapping and any(item.text().endswith("%") for item in node.items()):
            raise node.error("an expense per claim is an amount, not a share", "Give it like 500.")
        return ScheduleReader(FIXED_NAMES, defined)(node)
    return ScheduleReader(FIXED_NAMES, defined, _OF_PREMIUM if per == "premium" else parse_ratio, SHARE)(node)
