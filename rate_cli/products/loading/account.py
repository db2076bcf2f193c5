"""An account annuity (利率變動型年金): its terms, and the two benefits that they imply."""

from dataclasses import replace

from rate_cli.products import schema
from rate_cli.products.clauses import ACCOUNT, ANNUITY_BOUGHT, ANNUITY_KINDS, EVENT_TIMES, Account, Benefit, Length
from rate_cli.products.formulas import FIXED_NAMES, parse_formula
from rate_cli.products.loading.mortality_entry import read_mortality
from rate_cli.products.loading.parts import Cover, make_part, read_premium
from rate_cli.products.loading.sections import Fields, section
from rate_cli.products.mortality.life_tables import Mortality
from rate_cli.products.mortality.project_tables import ProjectTables
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Definitions, Formula
from rate_cli.reading.tables.numbers import interest_unit
from rate_cli.units import MAX_AGE, parse_rate


def read_account(
    top: Fields, mortality: Mortality, sexes: tuple[str, ...], tables: ProjectTables, defined: Definitions
) -> Account:
    node = top["account"]
    fields = section(node, schema.ACCOUNT)
    start = section(fields["annuity_from"], schema.ANNUITY_FROM)
    if len(start) != 1:
        raise fields["annuity_from"].error("one of `age` and `year` is needed", "Give exactly one.")
    table = read_mortality(fields["payout_table"], sexes, tables, defined) if "payout_table" in fields else mortality
    if any(each.select is not None for each in table.tables.values()):
        raise node.error("the annuity would rest on a select table", "Give a `payout_table` by age alone.")
    return Account(
        place=node.place,
        declared_rate=ScheduleReader(FIXED_NAMES, defined, parse_rate, interest_unit)(fields["declared_rate"]),
        start=Length(to_age=start["age"].whole(1, MAX_AGE))
        if "age" in start
        else Length(start["year"].whole(1, MAX_AGE)),
        payout_rate=fields.get("payout_rate", top["pricing_rate"]).parse(parse_rate),
        payout_table=table,
    )


def account_cover(fields: Fields, kind: str, defined: Definitions) -> Cover:
    """`fields` are the spec's own, with those of its decrements."""
    node = fields["account"]
    if kind not in ANNUITY_KINDS:
        raise node.error(f"a product of kind {kind} has no account", "Write `kind: interest_sensitive_annuity`.")
    if stray := fields.keys() & {"benefits", "parts", "bonus", "policy_value", "lapse_in_pricing"}:
        raise fields[min(stray)].error("the account settles the benefits and the policy value", "Remove this key.")
    premium = read_premium(fields.get("premium"), defined, node.place, loaded=True)
    if premium.gross is None:
        premium = replace(premium, gross=parse_formula("sum_assured", node.place))
    death, annuity = (
        Benefit(event, node.place, event, Formula(name, node.place, (name,), frozenset()), EVENT_TIMES[event])
        for event, name in (("death", ACCOUNT), ("annuity", ANNUITY_BOUGHT))
    )
    if years := node.entries().get("guaranteed_years"):
        annuity = replace(annuity, guaranteed_years=years.whole(0, 100))
    return Cover((make_part(fields, kind, kind, range(2), premium, defined, node.place),), (death, annuity))
