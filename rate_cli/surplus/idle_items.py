"""Items of experience that would change nothing for a product."""

from collections.abc import Collection, Mapping

from rate_cli.errors import no_effect
from rate_cli.products.spec import Spec
from rate_cli.units import Rate

Stated = Mapping[str, Rate | None]


def option_of(item: str) -> str:
    return f"--{item.replace('_', '-')}"


def lacking_for(spec: Spec) -> dict[str, str]:
    """Return each item that has nothing to act on, with what the product lacks."""
    lacking = {} if any(benefit.rate for benefit in spec.benefits) else {"morbidity_ratio": "a claim rate to scale"}
    return lacking | ({} if spec.expenses else {"expense_ratio": "`expenses` to scale"})


def refuse_idle(stated: Stated, specs: Collection[Spec]) -> None:
    """Refuse an item that has an effect on none of the products."""
    lacking = list(map(lacking_for, specs))
    for item, value in stated.items():
        if value is not None and all(item in each for each in lacking):
            raise no_effect(option_of(item), f"no spec of this run has {lacking[0][item]}")


def stated_for(spec: Spec, specs: Collection[Spec], stated: Stated) -> Stated:
    """Return what applies to one of several products, where an item may be meant for the others."""
    refuse_idle(stated, specs)
    return {item: value for item, value in stated.items() if item not in lacking_for(spec)}
