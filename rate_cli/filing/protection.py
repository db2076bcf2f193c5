"""Specified protection (特定保障型): whether a product meets the definition, and the uplift that it may claim.

This is point 5, which the CNY text numbers 6.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.clauses import PART_KINDS, Benefit, PppOption
from rate_cli.products.formulas import SOLVED_NAMES
from rate_cli.products.schedules import Schedule
from rate_cli.products.spec import Spec
from rate_cli.rates.edition_file import CURRENT_UPLIFT
from rate_cli.rates.editions import UpliftLimits
from rate_cli.units import exact, percent
from rate_cli.valuation.cells import Cells, representative_cells, select_cells
from rate_cli.valuation.pricing import Priced, price
from rate_cli.valuation.projection import benefit_window

_SHORT_TERM_YEARS = 30  # Point 5(2).
_LONGEVITY_AGE = 95  # Point 5(1).
_MOST_YEARS_OF_INSTALMENTS = 15  # Point 5(1), item 2.
_ON_SURVIVAL = ("survival", "maturity", "annuity")


class Protection(NamedTuple):
    """`meets` says whether the benefits meet the definition, and `applies` whether the product is treated so."""

    meets: bool
    applies: bool
    warnings: tuple[Notice, ...] = ()


class _Objection(NamedTuple):
    """A reason why a product does not meet the definition. One that has a `warning` does not bar a spec's own claim."""

    place: str
    reason: str
    warning: Notice | None = None


def protection_of(spec: Spec, representative: Priced | None = None) -> Protection:
    """Return whether the product is specified protection, by point 5(1). A claim that it contradicts is refused.

    Pass the representative cells if they are priced already, to save pricing them again.
    """
    if Protection not in spec.memo:
        spec.memo[Protection] = _judge(spec, representative)
    judged: Protection = spec.memo[Protection]
    return judged


def _judge(spec: Spec, representative: Priced | None) -> Protection:
    objections = _objections(spec, representative)
    if spec.specified_protection:
        return Protection(meets=True, applies=True, warnings=_check_claim(spec, objections))
    try:
        meets = next(objections, None) is None
    except InputError as error:
        if spec.specified_protection is False:
            return Protection(meets=False, applies=False)
        fix = (
            f"{error.fix} Every cell is needed to tell whether {spec.name} is specified protection."
            " If it is not, add `specified_protection: false`."
        )
        raise InputError(error.place, error.cause, fix) from None
    return Protection(meets, applies=meets and spec.specified_protection is None)


def _check_claim(spec: Spec, objections: Iterator[_Objection]) -> tuple[Notice, ...]:
    """Refuse a claim that the benefits contradict, or an uplift that is too high. Return the warnings that remain."""
    warnings = []
    for objection in objections:
        if objection.warning is None:
            cause = f"this is not a specified protection product: {objection.reason}"
            raise InputError(objection.place, cause, "Remove `specified_protection: true`, or change the product.")
        warnings.append(objection.warning)
    most = max(most_uplift(spec, option, spec.issue_ages[-1], CURRENT_UPLIFT) for option in spec.options)
    if spec.uplift is not None and exact(spec.uplift) > most:
        cause = f"{percent(spec.uplift)} is only for term cover of {_SHORT_TERM_YEARS} years or less"
        raise InputError(f"{spec.path}, uplift", cause, f"Give at most {percent(most)}.")
    return tuple(dict.fromkeys(warnings))


def _objections(spec: Spec, representative: Priced | None) -> Iterator[_Objection]:
    """Yield each reason why the product does not meet the definition, the quickest to find first.

    Most products that fail do so in the representative cells, so the other cells are seldom needed.
    """
    yield from _objections_to_terms(spec)
    yield from _objections_in(representative.cells if representative else representative_cells(spec), representative)
    cells = select_cells(spec)
    yield from _objections_in(cells, None)
    amounts = _judged_amounts(spec)
    if any(amount.text != "sum_assured" for amount in amounts.values()):
        from rate_cli.filing.size_bands import sold_at, telling_sizes  # Most specs need no other sum assured.

        if sizes := telling_sizes(spec, list(amounts.values())):
            for band in sold_at(price(cells), sizes):
                yield from _objections_in(band.priced.cells, band.priced)


def _objections_to_terms(spec: Spec) -> Iterator[_Objection]:
    """Yield the objections that need no amount."""
    place = f"{spec.path}, specified_protection"
    if spec.government_scheme:
        yield _Objection(place, "it is a government-scheme product")
    if spec.kind not in PART_KINDS:
        yield _Objection(place, f"it is a product of kind {spec.kind}")
    if spec.renews_to:
        yield _Objection(place, "it is renewed yearly, and has no reserve rate")
    if spec.bonus and not spec.bonus.scale:
        # Today's declared rate may give no bonus, but the contract lets the next one give some.
        yield _bonus_objection(spec.bonus.place)
    for benefit in spec.benefits:
        is_health = benefit.event == "incidence" and spec.part_of(benefit).kind != "accident"
        if is_health and benefit.instalments > _MOST_YEARS_OF_INSTALMENTS * benefit.per_year:
            yield _objection(benefit, f"is paid in instalments over more than {_MOST_YEARS_OF_INSTALMENTS} years")


def _judged_amounts(spec: Spec) -> dict[int, Schedule]:
    """Return the amounts that the definition is about, by position: those paid on survival, and life cover."""
    return {
        position: benefit.amount
        for position, benefit in enumerate(spec.benefits)
        if benefit.event in _ON_SURVIVAL or (benefit.event == "death" and spec.part_of(benefit).kind != "accident")
    }


def _objections_in(cells: Cells, priced: Priced | None) -> Iterator[_Objection]:
    """Yield the objections to the amounts in these cells. They are priced only if an amount rests on the pricing."""
    spec, judged = cells.spec, _judged_amounts(cells.spec)
    if spec.bonus or any(amount.names.intersection(SOLVED_NAMES) for amount in judged.values()):
        priced = priced or price(cells)
    if priced and spec.bonus and priced.declares_bonus:
        yield _bonus_objection(spec.bonus.place)
    deaths = {}
    for position, schedule in judged.items():
        benefit = spec.benefits[position]
        amount = priced.all_amounts[position] if priced else cells.evaluate(schedule, benefit_window(cells, benefit))
        if benefit.event == "death":
            deaths[position] = amount * benefit.instalments
        elif (early := (amount > 0) & (cells.age + benefit.time < _LONGEVITY_AGE)).any():
            age = cells.age[early].min() + benefit.time
            yield _objection(benefit, f"is paid on survival to age {age:g}, before {_LONGEVITY_AGE}")
        elif benefit.event != "maturity" and np.count_nonzero(amount, axis=1).max() * benefit.instalments > 1:
            yield _objection(benefit, "recurs")._replace(warning=_recurs(benefit))
    if deaths:
        yield from _objections_to_death_cover(cells, deaths)


def _objections_to_death_cover(cells: Cells, deaths: dict[int, Floats]) -> Iterator[_Objection]:
    """Point 5(1), item 1: the cover is level at one times the sum assured (一倍平準型), or is decreasing term."""
    spec = cells.spec
    cover = np.sum(list(deaths.values()), axis=0) / cells.sum_assured
    wrong = cells.live & (np.abs(cover - 1) > 1e-9)
    change = np.diff(cover, axis=1, prepend=cover[:, :1]) * cells.live
    decreasing = (change.max(axis=1) <= 1e-9) & (change.min(axis=1) < -1e-9)
    is_term_cover = np.array([_is_term_cover(spec, option) for option in spec.options])[cells.option_index]
    wrong &= ~(decreasing & is_term_cover)[:, None]
    if wrong.any():
        culprit = max(deaths, key=lambda position: deaths[position][wrong][0])
        yield _objection(
            spec.benefits[culprit],
            f"is neither level at one times the sum assured nor decreasing term: the cover is"
            f" {cover[wrong][0]:.4g} times for {cells.describe_first(wrong)}",
        )


def _objection(benefit: Benefit, reason: str) -> _Objection:
    return _Objection(benefit.place, f"the {benefit.event} benefit '{benefit.name}' {reason}")


def _bonus_objection(place: str) -> _Objection:
    return _Objection(place, "its bonus is paid on survival, or raises the cover")


def _recurs(benefit: Benefit) -> Notice:
    return Notice("benefit_recurs", place=benefit.place, event=benefit.event, benefit=benefit.name, age=_LONGEVITY_AGE)


def _is_term_cover(spec: Spec, option: PppOption) -> bool:
    return not option.term.for_life and not any(benefit.event == "maturity" for benefit in spec.benefits)


def most_uplift(spec: Spec, option: PppOption, issue_age: int, limits: UpliftLimits) -> Fraction:
    """Return the most that point 5(2) lets a specified protection product add to its rate."""
    short = _is_term_cover(spec, option) and spec.term_at(spec.sexes[0], issue_age, option.term) <= _SHORT_TERM_YEARS
    return limits.short_term if short else limits.other


def uplift_at(spec: Spec, option: PppOption, issue_age: int, limits: UpliftLimits) -> Fraction:
    """Return the uplift (加碼) of point 5(2). It is the company's choice, so only a spec that claims it has one."""
    if not spec.specified_protection:
        return Fraction(0)
    most = most_uplift(spec, option, issue_age, limits)
    return most if spec.uplift is None else min(most, exact(spec.uplift))
