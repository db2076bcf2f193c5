"""Specified protection products (特定保障型): checking the claim, and the uplift that it allows.

This is point 5, which the CNY text numbers 6.
"""

from fractions import Fraction

import numpy as np

from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.clauses import ANNUITY_KINDS, Benefit, PppOption
from rate_cli.products.spec import Spec
from rate_cli.rates.edition_file import CURRENT_UPLIFT
from rate_cli.rates.editions import UpliftLimits
from rate_cli.units import exact, percent
from rate_cli.valuation.cells import select_cells
from rate_cli.valuation.pricing import Priced, price

_SHORT_TERM_YEARS = 30  # Point 5(2).
_LONGEVITY_AGE = 95  # Point 5(1).
_MOST_YEARS_OF_INSTALMENTS = 15  # Point 5(1), item 2.
_FIX = "Remove `specified_protection: true`, or change the product."


def _is_term_cover(spec: Spec, option: PppOption) -> bool:
    return not option.term.for_life and not any(benefit.event == "maturity" for benefit in spec.benefits)


def _most_uplift(spec: Spec, option: PppOption, issue_age: int, limits: UpliftLimits) -> Fraction:
    short = _is_term_cover(spec, option) and spec.term_at(spec.sexes[0], issue_age, option.term) <= _SHORT_TERM_YEARS
    return limits.short_term if short else limits.other


def uplift_at(spec: Spec, option: PppOption, issue_age: int, limits: UpliftLimits) -> Fraction:
    """Point 5(2): the uplift (加碼)."""
    if not spec.specified_protection:
        return Fraction(0)
    most = _most_uplift(spec, option, issue_age, limits)
    return most if spec.uplift is None else min(most, exact(spec.uplift))


def check_protection(spec: Spec) -> list[Notice]:
    """Point 5(1): the definition.

    Refuse a claim to the status that the spec contradicts, at any issue age. Returns the doubts that remain.
    """
    if not spec.specified_protection:
        return []
    if spec.government_scheme or spec.kind in (*ANNUITY_KINDS, "universal_life"):
        what = "a government-scheme product" if spec.government_scheme else f"a product of kind {spec.kind}"
        raise InputError(f"{spec.path}, specified_protection", f"{what} is not specified protection", _FIX)
    most = max(_most_uplift(spec, option, spec.issue_ages[-1], CURRENT_UPLIFT) for option in spec.options)
    if spec.uplift is not None and exact(spec.uplift) > most:
        cause = f"{percent(spec.uplift)} is only for term cover of {_SHORT_TERM_YEARS} years or less"
        raise InputError(f"{spec.path}, uplift", cause, f"Give at most {percent(most)}.")
    priced = price(select_cells(spec))
    doubts = []
    if priced.bonuses and priced.bonuses.declared.any():
        cause = "this is not a specified protection product: its bonus is paid on survival, or raises the cover"
        raise InputError(priced.bonuses.terms.place, cause, _FIX)
    for position, amount in priced.all_amounts.items():
        benefit = spec.benefits[position]
        if benefit.event in ("survival", "maturity", "annuity"):
            paid_at = priced.cells.age + benefit.time
            if (early := (amount > 0) & (paid_at < _LONGEVITY_AGE)).any():
                raise _refusal(benefit, f"is paid on survival to age {paid_at[early].min():g}, before {_LONGEVITY_AGE}")
            if benefit.event != "maturity" and np.count_nonzero(amount, axis=1).max() * benefit.instalments > 1:
                doubts.append(_recurs(benefit))
        elif (
            benefit.event == "incidence"
            and spec.part_of(benefit).kind != "accident"
            and benefit.instalments > _MOST_YEARS_OF_INSTALMENTS * benefit.per_year
        ):
            raise _refusal(benefit, f"is paid in instalments over more than {_MOST_YEARS_OF_INSTALMENTS} years")
    _check_death_cover(priced)
    return doubts


def _check_death_cover(priced: Priced) -> None:
    """Point 5(1), item 1: level at one times the sum assured (一倍平準型), or decreasing term."""
    cells, spec = priced.cells, priced.cells.spec
    deaths = {}
    for position, amount in priced.all_amounts.items():
        benefit = spec.benefits[position]
        if benefit.event == "death" and spec.part_of(benefit).kind != "accident":
            deaths[position] = amount * benefit.instalments
    if not deaths:
        return
    cover = np.sum(list(deaths.values()), axis=0) / cells.sum_assured
    wrong = cells.live & (np.abs(cover - 1) > 1e-9)
    change = np.diff(cover, axis=1, prepend=cover[:, :1]) * cells.live
    decreasing = (change.max(axis=1) <= 1e-9) & (change.min(axis=1) < -1e-9)
    wrong &= ~(decreasing & np.array([_is_term_cover(spec, cell.option) for cell in cells.each]))[:, None]
    if wrong.any():
        culprit = max(deaths, key=lambda position: deaths[position][wrong][0])
        raise _refusal(
            spec.benefits[culprit],
            f"is neither level at one times the sum assured nor decreasing term: the cover is"
            f" {cover[wrong][0]:.4g} times for {cells.describe_first(wrong)}",
        )


def _recurs(benefit: Benefit) -> Notice:
    wording = (
        "{place}: the {event} benefit '{benefit}' recurs. The rule allows a specified protection product only a"
        " longevity benefit (祝壽保險金), from age {age}. The uplift is applied here, but may be refused."
    )
    return Notice(
        "benefit_recurs", wording, place=benefit.place, event=benefit.event, benefit=benefit.name, age=_LONGEVITY_AGE
    )


def _refusal(benefit: Benefit, reason: str) -> InputError:
    cause = f"this is not a specified protection product: the {benefit.event} benefit '{benefit.name}' {reason}"
    return InputError(benefit.place, cause, _FIX)
