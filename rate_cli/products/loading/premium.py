"""A spec's `premium`: the table's gross premium, and how it is charged."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from rate_cli.errors import InputError
from rate_cli.products import schema
from rate_cli.products.clauses import INSTALMENTS_A_YEAR, USUAL_MODAL_FACTORS, Premium
from rate_cli.products.formulas import FIXED_NAMES
from rate_cli.products.loading.sections import optional_section
from rate_cli.products.schedule_entries import ScheduleReader, schedule_file, share_schedule
from rate_cli.products.schedules import Banded, ByYear, Definitions, FromFile, Schedule, as_constant, constant, parts_of
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.reading.tables.quantities import YEARLY_PREMIUM
from rate_cli.units import parse_number

_AS_CHARGED = ("discount", "modal_factors")
_AS_A_FILE = "Write `premium: {file: ..., per: ...}`, without `amount`."
_LIKELY_YEAR = (0.95, 1.5)  # A year's instalments over the yearly premium.


def read_premium(parent: Fields, defined: Definitions, age_is: str, *, loaded: bool = False) -> Premium:
    """Return the `premium` of a spec or a part.

    `age_is` is what a file's ages are. With `loaded`, a gross premium that is given still bears a loading.
    """
    place = parent.node.place
    fields = optional_section(parent.get("premium"), schema.PREMIUM, parent.node)
    discount = share_schedule(fields, "discount", defined, place)
    pattern = fields.take("pattern", ScheduleReader(FIXED_NAMES, defined), constant(1, place))
    table = Premium(share_schedule(fields, "loading", defined, place), pattern, None)
    table = fields.node.attempt(lambda _: _with_gross(table, fields, defined, age_is, loaded), table)
    return table if as_constant(discount) == 0 else replace(table, discount=discount)


def read_modal_factors(premium: Node) -> dict[str, float]:
    given = optional_section(premium.entries().get("modal_factors"), schema.MODAL_FACTORS, premium)
    return {mode: given.take(mode, partial(_modal_factor, mode), usual) for mode, usual in USUAL_MODAL_FACTORS.items()}


def _modal_factor(mode: str, node: Node) -> float:
    factor = node.parse(parse_number)
    year = factor * INSTALMENTS_A_YEAR[mode]
    if not _LIKELY_YEAR[0] <= year <= _LIKELY_YEAR[1]:
        fix = f"Give one instalment over the yearly premium, like {USUAL_MODAL_FACTORS[mode]}."
        raise node.error(f"a year's instalments would come to {year:.0%} of the yearly premium", fix)
    return factor


def _with_gross(premium: Premium, fields: Fields, defined: Definitions, age_is: str, loaded: bool) -> Premium:
    """Return the premium with the key that settles its gross amount: `from_expenses`, `amount` or `file`."""
    node, loading, pattern = fields.node, premium.loading, premium.pattern
    if "file" not in fields and (
        stray := fields.keys() - {"loading", "pattern", "amount", "from_expenses", *_AS_CHARGED}
    ):
        raise fields[min(stray)].error("this belongs with a premium file", "Add `file:`, or remove it.")
    from_expenses = fields.flag("from_expenses", False)
    if from_expenses and (loaded or fields.keys() & {"loading", "file", "amount"}):
        cause = "an account's premium is given" if loaded else "the gross premium is already settled by another key"
        raise fields["from_expenses"].error(cause, "Remove it." if loaded else "Keep one of the two.")
    if not fields.keys() & {"file", "amount"}:
        return Premium(loading, pattern, None, from_expenses)
    if "loading" in fields and not loaded:
        source = "a file" if "file" in fields else "`amount`"
        raise node.error(f"{source} gives gross premiums, so a loading has no place", "Keep one of the two.")
    if "amount" in fields:
        if other := fields.keys() & {"file", "pattern"}:
            raise node.error(
                f"`amount` gives every year's premium, so `{min(other)}` has no place", "Keep one of the two."
            )
        amount = ScheduleReader(FIXED_NAMES, defined, quantity=YEARLY_PREMIUM)(fields["amount"])
        _refuse_other_age(amount, age_is)
        return Premium(loading, amount, amount)
    gross = schedule_file(fields, node.place, YEARLY_PREMIUM, age_is)
    if not gross.per:
        raise node.error("the sum assured that the premiums are for is not given", "Add it, like `per: 10000`.")
    if "t" in gross.keys and "pattern" in fields:
        raise node.error("the file has premiums by policy year, and so does `pattern`", "Keep one of the two.")
    return Premium(loading, gross if {"t", "age"}.intersection(gross.keys) else pattern, gross)


def _refuse_other_age(amount: Schedule, age_is: str) -> None:
    """Refuse a premium that goes by the other age than such a product's premiums do, unless the spec says so."""
    keys = {key for part in parts_of(amount) for key in _keys_of(part)} & {"age", "issue_age", "t"}
    files = [part for part in parts_of(amount) if isinstance(part, FromFile) and keys.intersection(part.keys)]
    if any(file.states_age for file in files):
        return
    if age_is == "age" and keys == {"issue_age"}:
        cause = "the premium goes by issue age, so it stays the same at each renewal"
        fix = "Write `age` in place of `issue_age`. If it does stay the same, put it inside `{by: t, 1+: ...}`."
        if files:
            fix = f"{_AS_A_FILE} If it does stay the same, add `columns: {{issue_age: HEADER}}` beside `file:`."
        raise InputError(amount.place, cause, fix)
    if age_is == "issue_age" and keys == {"age"} and files:
        cause = f"{files[0].path} goes by attained age, so the premium changes as the insured grows older"
        fix = f"{_AS_A_FILE} If it does change, add `columns: {{age: HEADER}}` beside `file:`."
        raise InputError(amount.place, cause, fix)


def _keys_of(schedule: Schedule) -> Collection[str]:
    if isinstance(schedule, FromFile):
        return schedule.keys
    if isinstance(schedule, Banded):
        return [schedule.by]
    return ["t"] if isinstance(schedule, ByYear) else schedule.names
