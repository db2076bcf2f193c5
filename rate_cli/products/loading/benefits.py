"""A spec's list of benefits, and its bonus."""

from dataclasses import replace

from rate_cli.products import schema
from rate_cli.products.clauses import BONUS_OPTIONS, DAYS_A_YEAR, EVENT_TIMES, TIMINGS, Benefit, Bonus
from rate_cli.products.formulas import ALL_NAMES, FIXED_NAMES, parse_formula
from rate_cli.products.loading.sections import section, span
from rate_cli.products.schedule_entries import ScheduleReader
from rate_cli.products.schedules import Definitions, Formula
from rate_cli.reading.formats.yaml_tree import Fields, Node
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
    benefits = list(filter(None, (item.attempt(lambda node: _benefit(node, defined), None) for item in items)))
    names = [benefit.name for benefit in benefits]
    return tuple(replace(b, name=f"{b.name} {n}") if names.count(b.name) > 1 else b for n, b in enumerate(benefits, 1))


def _benefit(node: Node, defined: Definitions) -> Benefit:
    """Return a benefit. One with a faulty key is returned too, so that its other keys are checked in the same run."""
    fields = section(node, schema.BENEFIT)
    event = fields.choice("event", EVENT_TIMES, "")
    timing = fields.choice("timing", TIMINGS, "")
    if event not in ("", "waiver"):
        fields.require("amount")
    benefit = Benefit(
        name=fields.text("name", event),
        place=node.place,
        event=event,
        amount=fields.take("amount", ScheduleReader(ALL_NAMES, defined), None) or parse_formula("premium", node.place),
        time=TIMINGS[timing] if timing else EVENT_TIMES.get(event, 0.0),
        years=fields.take("years", lambda years: span(years, schema.YEARS, range(1, MAX_AGE + 1)), None),
        ages=fields.take("ages", lambda ages: span(ages, schema.AGES, range(MAX_AGE + 1)), None),
        guaranteed=fields.flag("guaranteed", True),
        rate=fields.take("rate", ScheduleReader(FIXED_NAMES, defined, quantity=CLAIM_RATE), None),
        terminates=fields.flag("terminates", False),
        lifetime_limit=fields.take("lifetime_limit", ScheduleReader(FIXED_NAMES, defined), None),
        guaranteed_years=fields.whole("guaranteed_years", 0, 100, 0),
        waiting_days=fields.whole("waiting_days", 0, DAYS_A_YEAR, 0),
    )
    benefit = _with_instalments(benefit, fields)
    if fields.faulty.keys().isdisjoint(("event", "guaranteed", "terminates")):
        _check_keys_agree(benefit, fields)
    return benefit


def _check_keys_agree(benefit: Benefit, fields: Fields) -> None:
    node, event = fields.node, benefit.event
    for key, events in _KEY_EVENTS.items():
        restated = key == "timing" and benefit.time == EVENT_TIMES[event]
        if key in fields and event not in events and not restated:
            fields[key].report(f"it does not apply to the event {event}", f"It is for {', '.join(events)}.")
    if event in _KEY_EVENTS["rate"] and "rate" not in fields:
        cause = f"{'a' if event == 'waiver' else 'an'} {event} benefit needs a `rate`"
        node.report(cause, "Add the yearly claims per policy. For example: `rate: 0.3%`")
    if benefit.terminates and not benefit.guaranteed:
        node.report("a benefit that ends the policy must be guaranteed", "Remove one of the two settings.")
    if event == "surrender" and benefit.guaranteed:
        fix = "Add `guaranteed: false`, or put the amount in `cash_value`."
        node.report("a benefit on surrender is a terminal dividend, which is not guaranteed", fix)
    if benefit.lifetime_limit and benefit.terminates:
        cause = "a claim that ends the policy is paid only once"
        fields["lifetime_limit"].report(cause, "Cap its `amount` with min() instead.")
    if benefit.counts_as_claims_paid and "claims_paid" in benefit.amount.names:
        fix = "To cap what it pays in all, give it a `lifetime_limit`."
        fields["amount"].report("this benefit is itself part of claims_paid", fix)


def _with_instalments(benefit: Benefit, fields: Fields) -> Benefit:
    if "instalments" not in fields:
        if stray := fields.keys() & {"per_year", "claim_ends"}:
            fields[min(stray)].report("it is for a benefit paid in instalments", "Add `instalments`: how many at most.")
        return benefit
    per_year = fields.whole("per_year", 1, 12, 1)
    if per_year not in _PER_YEAR:
        fields["per_year"].report(f"a year has no {per_year} equal runs of months", "Give 1, 2, 3, 4, 6 or 12.")
    most = MAX_YEARS_OF_INSTALMENTS * (12 if "per_year" in fields.faulty else per_year)
    return replace(
        benefit,
        instalments=fields.whole("instalments", 1, most, 1),
        per_year=per_year,
        claim_ends=fields.take("claim_ends", lambda ends: tuple(end.parse(parse_ratio) for end in ends.items()), ()),
    )


def read_bonus(node: Node, defined: Definitions) -> Bonus:
    fields = section(node, schema.BONUS)
    additions = Formula(BONUS_OPTIONS[0], node.place, (0.0,), frozenset())
    bonus = Bonus(
        place=node.place,
        declared_rate=fields.take("declared_rate", ScheduleReader(FIXED_NAMES, defined, parse_rate, INTEREST), None),
        scale=fields.take("amount", ScheduleReader(ALL_NAMES, defined), None),
        option=fields.take("option", ScheduleReader((), words=BONUS_OPTIONS), additions),
        on_additions=fields.flag("on_additions", None),
    )
    fields.stop_if_faulty()
    rate, accumulates = fields.get("declared_rate"), bonus.offers("accumulate")
    if bonus.on_additions is False and bonus.scale is None:
        raise fields["on_additions"].error("additions always earn a declared rate", "Remove it: it is for `amount`.")
    if rate is None and bonus.scale is None:
        raise node.wrong_form(
            "one of `declared_rate` and `amount` is needed", "Give the declared rate, or a dividend scale."
        )
    if rate is None and accumulates:
        raise node.error("dividends left on deposit need a rate to grow at", "Add `declared_rate`.")
    if rate and bonus.scale and not accumulates:
        cause = "beside `amount`, it is only the interest on deposits, and the option is never accumulate"
        raise rate.error(cause, "Keep one of `declared_rate` and `amount`.")
    return bonus
