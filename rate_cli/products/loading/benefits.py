"""A spec's list of benefits, and its bonus."""

from dataclasses import replace

from rate_cli.products import schema
from rate_cli.products.clauses import BONUS_OPTIONS, DAYS_A_YEAR, EVENT_TIMES, TIMINGS, Benefit, Bonus
from rate_cli.products.formulas import ALL_NAMES, FIXED_NAMES, parse_formula
from rate_cli.products.loading.sections import Fields, flag, section, span
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Definitions, Formula
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.reading.tables.quantities import (
    CLAIM_RATE,
    INTEREST,
)
from rate_cli.units import MAX_AGE, parse_rate, parse_ratio

MAX_BENEFITS = 50
MAX_YEARS_OF_INSTALMENTS = 100
_PER_YEAR = (1, 2, 3, 4, 6, 12)
_KEY_EVENTS = {
    "timing": ("death", "incidence"),
    "rate": ("incidence", "waiver"),
    "waiting_days": ("incidence", "waiver"),
    "claim_ends": ("incidence",),
    "lifetime_limit": ("incidence",),
    "per_year": ("death", "incidence", "survival", "maturity"),
    "terminates": ("incidence",),
    "guaranteed_years": ("annuity",),
    "instalments": ("death", "incidence", "survival", "maturity"),
}


def read_benefits(items: list[Node], defined: Definitions) -> tuple[Benefit, ...]:
    if len(items) > MAX_BENEFITS:
        raise items[-1].error(f"there are more than {MAX_BENEFITS} benefits", "Merge some with a list or a formula.")
    benefits = [_benefit(item, defined) for item in items]
    names = [benefit.name for benefit in benefits]
    return tuple(replace(b, name=f"{b.name} {n}") if names.count(b.name) > 1 else b for n, b in enumerate(benefits, 1))


def _benefit(node: Node, defined: Definitions) -> Benefit:
    fields = section(node, schema.BENEFIT)
    event = fields["event"].choice(EVENT_TIMES)
    time = TIMINGS[fields["timing"].choice(TIMINGS)] if "timing" in fields else EVENT_TIMES[event]
    for key, events in _KEY_EVENTS.items():
        restated = key == "timing" and time == EVENT_TIMES[event]
        if key in fields and event not in events and not restated:
            raise fields[key].error(f"it does not apply to the event {event}", f"It is for {', '.join(events)}.")
    if event in _KEY_EVENTS["rate"] and "rate" not in fields:
        raise node.error(
            f"{'a' if event == 'waiver' else 'an'} {event} benefit needs a `rate`", "Add the yearly claims per policy."
        )
    if event != "waiver":
        node.fields(("amount",), fields)  # Refuses a benefit with no amount.
    guaranteed = flag(fields, "guaranteed", True)
    terminates = flag(fields, "terminates")
    if terminates and not guaranteed:
        raise node.error("a benefit that ends the policy must be guaranteed", "Remove one of the two settings.")
    if event == "surrender" and guaranteed:
        fix = "Add `guaranteed: false`, or put the amount in `cash_value`."
        raise node.error("a benefit on surrender is a terminal dividend, which is not guaranteed", fix)
    rate = ScheduleReader(FIXED_NAMES, defined, quantity=CLAIM_RATE)(fields["rate"]) if "rate" in fields else None
    amount = (
        ScheduleReader(ALL_NAMES, defined)(fields["amount"])
        if "amount" in fields
        else parse_formula("premium", node.place)
    )
    limit = fields.get("lifetime_limit")
    if limit and terminates:
        raise limit.error("a claim that ends the policy is paid only once", "Cap its `amount` with min() instead.")
    benefit = Benefit(
        name=fields["name"].text() if "name" in fields else event,
        place=node.place,
        event=event,
        amount=amount,
        time=time,
        years=span(fields["years"], schema.YEARS, range(1, MAX_AGE + 1)) if "years" in fields else None,
        ages=span(fields["ages"], schema.AGES, range(MAX_AGE + 1)) if "ages" in fields else None,
        guaranteed=guaranteed,
        rate=rate,
        terminates=terminates,
        lifetime_limit=ScheduleReader(FIXED_NAMES, defined)(limit) if limit else None,
        guaranteed_years=fields["guaranteed_years"].whole(0, 100) if "guaranteed_years" in fields else 0,
        waiting_days=fields["waiting_days"].whole(0, DAYS_A_YEAR) if "waiting_days" in fields else 0,
    )
    if benefit.counts_as_claims_paid and "claims_paid" in amount.names:
        fix = "To cap what it pays in all, give it a `lifetime_limit`."
        raise fields["amount"].error("this benefit is itself part of claims_paid", fix)
    return _with_instalments(benefit, fields)


def _with_instalments(benefit: Benefit, fields: Fields) -> Benefit:
    if "instalments" not in fields:
        if stray := fields.keys() & {"per_year", "claim_ends"}:
            raise fields[min(stray)].error(
                "it is for a benefit paid in instalments", "Add `instalments`: how many at most."
            )
        return benefit
    per_year = fields["per_year"].whole(1, 12) if "per_year" in fields else 1
    if per_year not in _PER_YEAR:
        raise fields["per_year"].error(f"a year has no {per_year} equal runs of months", "Give 1, 2, 3, 4, 6 or 12.")
    ends = fields["claim_ends"].items() if "claim_ends" in fields else []
    return replace(
        benefit,
        instalments=fields["instalments"].whole(1, MAX_YEARS_OF_INSTALMENTS * per_year),
        per_year=per_year,
        claim_ends=tuple(item.parse(parse_ratio) for item in ends),
    )


def read_bonus(node: Node, defined: Definitions) -> Bonus:
    fields = section(node, schema.BONUS)
    rate = fields.get("declared_rate")
    bonus = Bonus(
        place=node.place,
        declared_rate=ScheduleReader(FIXED_NAMES, defined, parse_rate, INTEREST)(rate) if rate else None,
        scale=ScheduleReader(ALL_NAMES, defined)(fields["amount"]) if "amount" in fields else None,
        option=ScheduleReader((), words=BONUS_OPTIONS)(fields["option"])
        if "option" in fields
        else Formula(BONUS_OPTIONS[0], node.place, (0.0,), frozenset()),
        on_additions=fields["on_additions"].flag() if "on_additions" in fields else None,
    )
    accumulates = bonus.offers("accumulate")
    if bonus.on_additions is False and bonus.scale is None:
        raise fields["on_additions"].error("additions always earn a declared rate", "Remove it: it is for `amount`.")
    if rate is None and bonus.scale is None:
        raise node.error(
            "one of `declared_rate` and `amount` is needed", "Give the declared rate, or a dividend scale."
        )
    if rate is None and accumulates:
        raise node.error("dividends left on deposit need a rate to grow at", "Add `declared_rate`.")
    if rate and bonus.scale and not accumulates:
        cause = "beside `amount`, it is only the interest on deposits, and the option is never accumulate"
        raise rate.error(cause, "Keep one of `declared_rate` and `amount`.")
    return bonus
