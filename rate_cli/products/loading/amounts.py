"""Checks that a spec's amounts of money are on the scale that was meant."""

from collections.abc import Iterator

from rate_cli.errors import InputError
from rate_cli.products.clauses import Benefit
from rate_cli.products.file_scaling import file_uses
from rate_cli.products.schedules import Formula, FromFile, as_constant, follows_sum_assured, parts_of
from rate_cli.products.spec import Spec

_SMALLEST_REAL_SUM_ASSURED, _LARGEST_MULTIPLE = 10_000, 2


def shares_as_amounts(spec: Spec) -> Iterator[InputError]:
    """Yield a fault for each amount of money that is written as a share. `amount: 2%` would pay two cents."""
    amounts = [(part.cash_value, "policy_value", True) for part in spec.parts]
    amounts += [(part.premium.gross, "sum_assured", True) for part in spec.parts if part.premium.gross]
    amounts += [(spec.bonus.scale, "sum_assured", True)] if spec.bonus and spec.bonus.scale else []
    amounts += [(benefit.amount, "sum_assured", not _may_be_small(benefit, spec)) for benefit in spec.benefits]
    for schedule, base, is_never_small in amounts if spec.sum_assured > 1 else ():
        leaves = [] if schedule.uses else [part for part in parts_of(schedule) if isinstance(part, Formula | FromFile)]
        figures = [as_constant(leaf) for leaf in leaves]
        is_share = any(figure and leaf.text.endswith(("%", "‰")) for leaf, figure in zip(leaves, figures, strict=True))
        is_small = any(figures) and all(figure is not None and figure <= _LARGEST_MULTIPLE for figure in figures)
        if is_share or (is_small and is_never_small and spec.sum_assured >= _SMALLEST_REAL_SUM_ASSURED):
            if len(leaves) == 1:
                fix = f"Say what it is a share of, like `{schedule.text} * {base}`"
            else:
                fix = f"Name the shares, with `define: {{share: {schedule.text}}}`, and write `share * {base}`"
            yield InputError(schedule.place, "it is an amount of money, but looks like a share", fix)


def _may_be_small(benefit: Benefit, spec: Spec) -> bool:
    """Return whether an amount of 1 may be meant.

    A claim's amount is 1 where its rate is the cost of claims. A token payment is meant where another benefit on the
    same event shows how the spec writes a share.
    """
    if benefit.event in ("incidence", "waiver", ""):
        return True
    others = (other.amount for other in spec.benefits if other.event == benefit.event)
    return as_constant(benefit.amount) == 1 and any(map(follows_sum_assured, others))


def files_scaled_twice(spec: Spec) -> Iterator[InputError]:
    """Yield a fault for each file that says `per 10,000`, where the spec's formula may allow for that already."""
    amounts = {id(each) for each in (*spec.amounts, *(part.premium.pattern for part in spec.parts))}
    for schedule in (*spec.schedules, *(spec.cash_flow_test.schedules if spec.cash_flow_test else ())):
        for file, is_multiplied, _ in file_uses(schedule):
            if file.per and not file.states_per and (is_multiplied or id(schedule) not in amounts):
                yield InputError(
                    file.place,
                    f"{file.path} says that its values are per {file.per:,.15g}, and a formula may allow for that",
                    f"To scale them to the sum assured, add `per: {file.per:.15g}` beside `file:`."
                    " To use them as they stand, add `per: none`.",
                )
