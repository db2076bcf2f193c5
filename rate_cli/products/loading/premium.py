"""A spec's `premium`: the table's gross premium, and how it is charged."""

from dataclasses import replace

from rate_cli.notices import Notice
from rate_cli.products import schema
from rate_cli.products.clauses import INSTALMENTS_A_YEAR, USUAL_MODAL_FACTORS, Premium
from rate_cli.products.formulas import FIXED_NAMES
from rate_cli.products.loading.sections import Fields, flag, section
from rate_cli.products.schedule_entries import ScheduleReader, schedule_file, share_schedule
from rate_cli.products.schedules import Definitions, FromFile, Schedule, as_constant, constant, parts_of
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.reading.tables.quantities import YEARLY_PREMIUM
from rate_cli.units import parse_number

_AS_CHARGED = ("discount", "modal_factors")
_OTHER_AGE = {"age": "issue_age", "issue_age": "age"}
_LIKELY_YEAR = (0.95, 1.5)  # A year's instalments over the yearly premium.


def read_premium(node: Node | None, defined: Definitions, place: str, age_is: str, *, loaded: bool = False) -> Premium:
    """`age_is` is what a file's ages are. With `loaded`, a gross premium that is given still bears a loading."""
    fields = section(node, schema.PREMIUM) if node else {}
    discount = share_schedule(fields, "discount", defined, place)
    table = _table_premium(node, fields, defined, place, age_is, loaded)
    return table if as_constant(discount) == 0 else replace(table, discount=discount)


def read_modal_factors(premium: Node | None) -> dict[str, float]:
    node = premium.entries().get("modal_factors") if premium else None
    factors = dict(USUAL_MODAL_FACTORS)
    for mode, given in (section(node, schema.MODAL_FACTORS) if node else {}).items():
        factors[mode] = given.parse(parse_number)
        year = factors[mode] * INSTALMENTS_A_YEAR[mode]
        if not _LIKELY_YEAR[0] <= year <= _LIKELY_YEAR[1]:
            fix = f"Give one instalment over the yearly premium, like {USUAL_MODAL_FACTORS[mode]}."
            raise given.error(f"a year's instalments would come to {year:.0%} of the yearly premium", fix)
    return factors


def _table_premium(
    node: Node | None, fields: Fields, defined: Definitions, place: str, age_is: str, loaded: bool
) -> Premium:
    pattern = ScheduleReader(FIXED_NAMES, defined)(fields["pattern"]) if "pattern" in fields else constant(1, place)
    loading = share_schedule(fields, "loading", defined, place)
    if "file" not in fields and (
        stray := fields.keys() - {"loading", "pattern", "amount", "from_expenses", *_AS_CHARGED}
    ):
        raise fields[min(stray)].error("this belongs with a premium file", "Add `file:`, or remove it.")
    from_expenses = flag(fields, "from_expenses")
    if from_expenses and (loaded or fields.keys() & {"loading", "file", "amount"}):
        cause = "an account's premium is given" if loaded else "the gross premium is already settled by another key"
        raise fields["from_expenses"].error(cause, "Remove it." if loaded else "Keep one of the two.")
    if node is None or not fields.keys() & {"file", "amount"}:
        return Premium(loading, pattern, None, from_expenses)
    if "loading" in fields and not loaded:
        source = "a file" if "file" in fields else "`amount`"
        raise node.error(f"{source} gives gross premiums, so a loading has no place", "Keep one of the two.")
    if "amount" in fields:
        if other := fields.keys() & {"file", "pattern"}:
            raise node.error(
                f"`amount` gives every year's premium, so `{min(other)}` has no place", "Keep one of the two."
            )
        amount = ScheduleReader(FIXED_NAMES, defined)(fields["amount"])
        if doubt := _other_age(amount, age_is):
            amount = replace(amount, notices=(*amount.notices, doubt))
        return Premium(loading, amount, amount)
    if "per" not in fields:
        raise node.error("the sum assured that the premiums are for is not given", "Add it, like `per: 10000`.")
    gross = schedule_file(fields, node.place, YEARLY_PREMIUM, age_is)
    if "t" in gross.keys and "pattern" in fields:
        raise node.error("the file has premiums by policy year, and so does `pattern`", "Keep one of the two.")
    return Premium(loading, gross if {"t", "age"}.intersection(gross.keys) else pattern, gross)


def _other_age(amount: Schedule, age_is: str) -> Notice | None:
    """Under `amount` a file's ages are as they are headed, where `premium.file` would take them for `age_is`."""
    for part in parts_of(amount):
        if isinstance(part, FromFile) and {"age", "issue_age", "t"}.intersection(part.keys) == {_OTHER_AGE[age_is]}:
            effect = "stays the same at each renewal" if age_is == "age" else "changes as the insured grows older"
            wording = (
                "{place}: {path} is by {key}, so the premium {effect}."
                " If it should not, write `premium: {{file: ...}}`."
            )
            key = _OTHER_AGE[age_is]
            return Notice("premium_by_other_age", wording, place=amount.place, path=part.path, key=key, effect=effect)
    return None
