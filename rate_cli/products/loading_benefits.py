"""A spec's list of benefits."""

from dataclasses import replace

from rate_cli.products import schema
from rate_cli.products.formulas import ALL_NAMES, FIXED_NAMES
from rate_cli.products.keyed_values import MAX_AGE
from rate_cli.products.schedules import parse_schedule
from rate_cli.products.sections import flag, section, span
from rate_cli.products.spec import (
    EVENT_TIMES,
    TIMINGS,
    Benefit,
)
from rate_cli.reading.numbers import as_they_stand
from rate_cli.reading.yaml_tree import Node

MAX_BENEFITS = 50
_KEY_EVENTS = {
    "timing": ("death", "incidence"),
    "rate": ("incidence",),
    "terminates": ("incidence",),
    "guaranteed_years": ("annuity",),
    "instalments": ("death", "incidence", "survival", "maturity"),
}


def read_benefits(node: Node) -> tuple[Benefit, ...]:
    if len(node.items()) > MAX_BENEFITS:
        raise node.error(f"there are more than {MAX_BENEFITS} benefits", "Merge some with a list or a formula.")
    benefits = [_benefit(item) for item in node.items()]
    names = [benefit.name for benefit in benefits]
    return tuple(replace(b, name=f"{b.name} {n}") if names.count(b.name) > 1 else b for n, b in enumerate(benefits, 1))


def _benefit(node: Node) -> Benefit:
    fields = section(node, schema.BENEFIT)
    event = fields["event"].choice(EVENT_TIMES)
    time = TIMINGS[fields["timing"].choice(TIMINGS)] if "timing" in fields else EVENT_TIMES[event]
    for key, events in _KEY_EVENTS.items():
        restated = key == "timing" and time == EVENT_TIMES[event]
        if key in fields and event not in events and not restated:
            raise fields[key].error(f"it does not apply to the event {event}", f"It is for {', '.join(events)}.")
    if event == "incidence" and "rate" not in fields:
        raise node.error("an incidence benefit needs a `rate`", "Add the yearly claims per policy.")
    guaranteed, terminates = flag(fields, "guaranteed", True), flag(fields, "terminates")
    if terminates and not guaranteed:
        raise node.error("a benefit that ends the policy must be guaranteed", "Remove one of the two settings.")
    rate = parse_schedule(fields["rate"], FIXED_NAMES, unit_rule=as_they_stand) if "rate" in fields else None
    return Benefit(
        name=fields["name"].text() if "name" in fields else event,
        place=node.place,
        event=event,
        amount=parse_schedule(fields["amount"], ALL_NAMES),
        time=time,
        years=span(fields["years"], schema.YEARS, range(1, MAX_AGE + 1)) if "years" in fields else None,
        ages=span(fields["ages"], schema.AGES, range(MAX_AGE + 1)) if "ages" in fields else None,
        guaranteed=guaranteed,
        rate=rate,
        terminates=terminates,
        instalments=fields["instalments"].whole(1, 100) if "instalments" in fields else 1,
        guaranteed_years=fields["guaranteed_years"].whole(0, 100) if "guaranteed_years" in fields else 0,
    )
