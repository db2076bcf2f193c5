"""Why the formula's table differs from the published one: the inputs, the user's terms, or the regulator."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from rate_cli.rates.buckets import Four
from rate_cli.rates.currencies import BENCHMARKS, RATIOS
from rate_cli.rates.editions import Edition, Editions
from rate_cli.rates.figures import Figures, from_values, rules_of
from rate_cli.rates.formula import STEP, BucketSteps, Terms, apply_formula
from rate_cli.rates.issue_dates import IssueDates
from rate_cli.rates.rate_table import Overrides, RateTable, table_from_edition

# An edition prints rates to 0.01%, and ratios to 0.01.
_HALF_DIGIT_OF_RATE, _HALF_DIGIT_OF_RATIO = Fraction("0.00005"), Fraction("0.005")


class Difference(NamedTuple):
    """One input beside the printed one.

    `rates_moved` counts the rates for PPP >= 6 that would change if this input alone were the printed one.
    """

    input: str
    computed: Fraction
    printed: Fraction
    rates_moved: int


class Gap(NamedTuple):
    """One bucket's rate for PPP >= 6, in steps from the run's own to the published one.

    `on_printed_inputs` keeps the run's alpha, L and last year's rates. `on_edition` takes the edition's too, so what
    is left after it is the regulator's. `within_rounding` says that the printed inputs' rounding could explain that.
    """

    computed: Fraction
    on_printed_inputs: Fraction
    on_edition: Fraction
    published: Fraction
    within_rounding: bool


class Explanation(NamedTuple):
    differences: tuple[Difference, ...]
    gaps: tuple[Gap, ...]


def explain_table(table: RateTable) -> Explanation | None:
    """Return how a table compares with its edition's working, or None if the edition does not print its inputs."""
    edition = table.edition
    if edition is None or not (table.steps and edition.inputs):
        return None
    printed = _printed_table(edition, table)
    if not printed.steps:
        return None
    on_printed = apply_formula(tuple(step.r for step in printed.steps), printed.figures["w_i"].value, table.terms)
    rates = zip(table.long_pay, _rates(on_printed), printed.long_pay, edition.long_pay, strict=True)
    gaps = (Gap(*row, is_near) for row, is_near in zip(rates, _within_rounding(printed, edition), strict=True))
    return Explanation(_differences(table, printed), tuple(gaps))


def _printed_table(edition: Edition, table: RateTable) -> RateTable:
    """Return the formula on the edition's own figures. The run's terms stand in for any that it does not print."""
    alone = Editions(lambda year: [edition] if year == edition.year else [], [edition.year], [])
    holds = any(each.year == edition.year - 1 and each.long_pay == table.terms.previous for each in table.term_editions)
    terms = Overrides(
        alpha=edition.alpha or table.terms.alpha,
        cap=edition.cap or table.terms.cap,
        previous=table.terms.previous if holds else None,
    )
    return table_from_edition(table.currency, IssueDates(edition.start, edition.start), alone, terms)


def _differences(table: RateTable, printed: RateTable) -> tuple[Difference, ...]:
    """Compare the inputs that do not follow from one another. Y or W_i takes the place of its parts if it is set."""
    both = table.figures.keys() & printed.figures.keys()

    def parts(name: str) -> list[str]:
        rule = rules_of(table.currency).get(name)
        if rule and all(each.figures[name].origin == rule.text for each in (table, printed)):
            return [part for need in rule.needs for part in parts(need)]
        return [name]

    names = [name for name in (*BENCHMARKS, "x", "b", "cpi", "y", "w_i") if name in (*BENCHMARKS, *parts("w_i"))]
    own = {name: table.figures[name].value for name in names}
    differences = []
    for name in (name for name in names if name in both):
        value = printed.figures[name].value
        rates = _rates(_steps(from_values(table.currency, own | {name: value}), table.terms))
        moved = sum(new != old for new, old in zip(rates, table.long_pay, strict=True))
        differences.append(Difference(name, own[name], value, moved))
    return tuple(differences)


def _within_rounding(printed: RateTable, edition: Edition) -> list[bool]:
    """Return for each bucket whether inputs that round to the printed ones would give the published rate."""
    needed = [
        step.to_step_up
        if published - step.rate == STEP
        else step.to_step_down
        if step.rate - published == STEP
        else None
        for step, published in zip(printed.steps, edition.long_pay, strict=True)
    ]
    if not any(needed):
        return [distance == 0 for distance in needed]
    rules = rules_of(printed.currency)
    values = {name: f.value for name, f in printed.figures.items() if name in edition.inputs or name not in rules}
    moves = [_moves_of_k(printed, values, name) for name in values]
    reach = map(sum, zip(*moves, strict=True))
    return [distance is not None and distance <= most for distance, most in zip(needed, reach, strict=True)]


def _moves_of_k(printed: RateTable, values: Mapping[str, Fraction], name: str) -> list[Fraction]:
    """Return how far each bucket's K moves when one input moves by half of its last printed digit."""
    half = _HALF_DIGIT_OF_RATIO if name in RATIOS else _HALF_DIGIT_OF_RATE
    steps = _steps(from_values(printed.currency, {**values, name: values[name] + half}), printed.terms)
    return [abs(new.k - old.k) for new, old in zip(steps, printed.steps, strict=True)]


def _steps(figures: Figures, terms: Terms) -> tuple[BucketSteps, ...]:
    return apply_formula(figures.benchmarks, figures("w_i"), terms)


def _rates(steps: tuple[BucketSteps, ...]) -> Four:
    return tuple(step.rate for step in steps)
