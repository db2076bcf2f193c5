"""A spec's `renewable`, and what a one-year contract cannot have."""

from rate_cli.errors import InputError
from rate_cli.products import schema
from rate_cli.products.clauses import PART_KINDS
from rate_cli.products.loading.sections import section
from rate_cli.products.schedules import as_constant
from rate_cli.products.spec import Spec
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.units import MAX_AGE

_NO_EVENT = {
    "annuity": "An annuity needs a term of its own.",
    "maturity": "For what each year pays to those who outlive it, use `survival`.",
    "surrender": "Remove it: a policy that is not renewed is paid nothing.",
    "waiver": "Remove it: each year's contract has one premium, which is paid before it starts.",
}


def read_renewal(node: Node) -> int:
    return section(node, schema.RENEWABLE)["to_age"].whole(1, MAX_AGE)


def check_renewal(spec: Spec, fields: Fields) -> None:
    """`fields` are the spec's own, with those of its decrements."""

    def refuse(place: str, what: str, fix: str = "Remove it, or remove `renewable`.") -> None:
        cause = f"{what} is not supported on a policy that is renewed yearly"
        fields.node.document.report(InputError(place, cause, fix))

    if spec.kind not in PART_KINDS:
        refuse(fields["kind"].place, f"the kind {spec.kind}", f"`renewable` is for {', '.join(PART_KINDS)}.")
    for key, labels in (("term", {t.label for t in spec.terms}), ("ppp", {o.label for o in spec.options})):
        if labels != {"1"}:
            refuse(fields[key].place, f"a {key} other than 1", f"Write `{key}: 1`. Cover ends at `renewable.to_age`.")
    if stray := fields.keys() & {"bonus", "reserve_mortality"}:
        refuse(fields[min(stray)].place, f"`{min(stray)}`")
    if spec.specified_protection:
        refuse(fields["specified_protection"].place, "specified protection", "Remove it: no reserve rate applies.")
    for benefit in spec.benefits:
        if benefit.event in _NO_EVENT:
            refuse(benefit.place, f"the event {benefit.event}", _NO_EVENT[benefit.event])
    for part in spec.parts:
        if part.lapse_in_pricing:
            refuse(part.place, "`lapse_in_pricing`", "Remove it: each year pays for itself.")
        if part.has_cash_value and part.cash_value.text != "policy_value":
            refuse(part.cash_value.place, "a cash value")
        if part.premium.pattern is not part.premium.gross and as_constant(part.premium.pattern) != 1:
            refuse(part.premium.pattern.place, "`pattern`", "Give each year's premium with `amount` or a file.")
