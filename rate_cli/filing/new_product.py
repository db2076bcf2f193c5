"""The tests of a new product, from 人身保險商品審查應注意事項. Their points and limits are in data/rules."""

import math
import re
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Floats, added
from rate_cli.filing.rule_checks import RuleCheck
from rate_cli.filing.size_bands import AtSize, at_every_size, telling_sizes
from rate_cli.products.clauses import USUAL_MODAL_FACTORS, Benefit
from rate_cli.products.filing_rules import FilingRule, new_product_rules
from rate_cli.valuation.bonuses import ADDITIONS
from rate_cli.valuation.payments import due_on
from rate_cli.valuation.pricing import Priced

_NOISE = 1e-9
_WHOLE_LIFE = re.compile("終身|终身")
_LONGEVITY = re.compile("祝壽|祝寿")
_INTEREST_SENSITIVE = re.compile(r"利率[變变][動动]|利[變变]|interest[\W_]*sensitive", re.IGNORECASE)
_UNIVERSAL_LIFE = re.compile(r"萬能|万能|universal[\W_]*life", re.IGNORECASE)


class _Miss(NamedTuple):
    """`found` and `by` broadcast to (cell, year). `doubt` is why the point may not cover the product."""

    found: Flags
    by: Floats | float = 0.0
    about: tuple[str, ...] = ()
    doubt: str | None = None


def _above(value: Floats | float, limit: Floats | float, where: Flags) -> _Miss:
    return _Miss(where & (value - limit > _NOISE * np.abs(limit)), value - limit)


def _in_any_year(by_year: Floats | Flags) -> Flags:
    return np.asarray(by_year.any(axis=1, keepdims=True))


def check_new_product(priced: Priced) -> tuple[RuleCheck, ...]:
    spec = priced.cells.spec
    return at_every_size(priced, telling_sizes(spec, spec.schedules), _check_all)


def _check_all(at: AtSize) -> tuple[RuleCheck, ...]:
    rules = new_product_rules().tests
    tests = {kinds: _Tests(at, kinds) for kinds in {rule.kinds for rule in rules}}
    return tuple(_check(tests[rule.kinds], rule) for rule in rules)


def _check(tests: "_Tests", rule: FilingRule) -> RuleCheck:
    cells = tests.cells
    miss: _Miss | None = getattr(tests, rule.name)(**rule.limits) if tests.parts else None
    if miss is None:
        return RuleCheck.not_applying(rule, cells)
    found = miss.found & cells.live
    about = miss.about if found.any() else ()
    return RuleCheck(rule, True, cells, np.where(found, miss.by, 0.0), found, about, doubt=miss.doubt)


class _Tests:
    """Each test has its rule's name and takes its limits. None means that it does not cover the product.

    `parts` are those of the kinds that the rule covers. A test of the whole policy is shown in its first or last year.
    """

    def __init__(self, at: AtSize, kinds: tuple[str, ...]) -> None:
        self.priced = priced = at.priced
        self.parts, self.paid = [each for each in priced.each if each.part.kind in kinds], at.paid
        self.cells, self.spec = priced.cells, priced.cells.spec
        self.term: Floats = self.cells.names["term"]  # One year, where it is renewed.
        # A pattern may end the premiums before the payment period does.
        last_premium = ((priced.gross > 0) * self.cells.t).max(axis=1, keepdims=True)
        self.ppp: Floats = np.minimum(self.cells.names["ppp"], last_premium)
        self.first: Flags = self.cells.t == 1
        self.is_single: Flags = (self.ppp == 1) & (self.term > 1)

    def _due(self, *events: str) -> Floats:
        payments = [payment for each in self.parts for payment in each.payments]
        return added(due_on(event, payments, self.spec.pricing_rate, self.priced.gross) for event in events)

    def _benefits(self) -> list[tuple[Benefit, Flags]]:
        """With the cells in which each has claims."""
        claims = self.priced.projection.claims
        positions = (position for each in self.parts for position in each.part.positions if position in claims)
        return [(self.spec.benefits[position], _in_any_year(claims[position])) for position in positions]

    @property
    def _is_interest_sensitive(self) -> bool:
        return bool(self.spec.bonus and self.spec.bonus.declared_rate and not self.spec.bonus.scale)

    @property
    def _seems_interest_sensitive(self) -> bool:
        """Whether only the name suggests it, or a survival benefit that is not guaranteed and is no dividend."""
        if self._is_interest_sensitive:
            return False
        unguaranteed = any(benefit.event == "survival" and not benefit.guaranteed for benefit in self.spec.benefits)
        has_scale = self.spec.bonus and self.spec.bonus.scale
        return bool(_INTEREST_SENSITIVE.search(self.spec.name)) or (unguaranteed and not has_scale)

    def short_term_loading(self, share: float) -> _Miss | None:
        if not (self.term == 1).any():
            return None
        net, gross = added(each.valuation.net_by_year for each in self.parts), added(each.gross for each in self.parts)
        return _above(1 - net / np.where(gross > 0, gross, 1), share, (self.term == 1) & (gross > 0))

    def whole_life_name(self, age: float) -> _Miss | None:
        matures = self._due("maturity", "survival") * self.cells.last > 0
        if not _WHOLE_LIFE.search(self.spec.name) or not matures.any():
            return None
        return _above(age, self.cells.names["age"] + 1, matures)

    def early_longevity_benefit(self, age: float) -> _Miss | None:
        """A benefit named 祝壽 that is paid before maturity."""
        named = [
            payment
            for payment in self.priced.all_payments
            if _LONGEVITY.search(payment.benefit.name) and payment.benefit.event in ("survival", "annuity")
        ]
        if not _WHOLE_LIFE.search(self.spec.name) or not named:
            return None
        years_early: dict[str, Floats] = {}
        for payment in named:
            is_paid = (payment.amount > 0) & self.cells.live & ~self.cells.last
            if (early := np.maximum(age - self.cells.names["age"] - payment.benefit.time, 0) * is_paid).any():
                years_early[payment.benefit.name] = np.maximum(early, years_early.get(payment.benefit.name, 0))
        most = np.max([np.zeros(self.cells.live.shape), *years_early.values()], axis=0)
        return _Miss(most > 0, most, tuple(years_early))

    @cached_property
    def _saves(self) -> Flags:
        return _in_any_year(self._due("survival", "annuity", "maturity"))

    def savings_term(self, years: float) -> _Miss | None:
        return _above(years, self.term, self._saves & self.cells.last) if self._saves.any() else None

    def savings_term_at_limit(self, years: float) -> _Miss | None:
        return _Miss(self._saves & self.cells.last & (self.term == years)) if self._saves.any() else None

    @cached_property
    def _coupons(self) -> Floats:
        """Survival benefits before maturity."""
        coupons: Floats = self._due("survival") * ~self.cells.last + self._due("annuity")
        return coupons

    def survival_single_premium(self) -> _Miss | None:
        return _Miss(self.is_single & (self._coupons > 0)) if self._coupons.any() else None

    def survival_ratio(self, share: float) -> _Miss | None:
        if not self._coupons.any():
            return None
        paid, cover = self._coupons > 0, self.priced.due_on("death")
        span = np.logical_or.accumulate(paid[:, ::-1], axis=1)[:, ::-1]  # From issue to the last payment.
        ratios = np.divide(self._coupons, cover, out=np.zeros_like(cover), where=cover > 0)
        return _above(ratios.sum(axis=1, keepdims=True) / np.maximum(span.sum(axis=1, keepdims=True), 1), share, span)

    def survival_without_cover(self) -> _Miss | None:
        return _above(self._coupons, 0, self.priced.due_on("death") <= 0) if self._coupons.any() else None

    def _charged(self, years: float, share: float, where: Flags) -> _Miss:
        cash, value = added(each.cash_value for each in self.parts), added(each.policy_value for each in self.parts)
        return _above(cash, share * value, where & (self.cells.t <= years))

    def _under_point_40_1(self, miss: _Miss) -> _Miss | None:
        if self._is_interest_sensitive or self.spec.kind == "universal_life":
            return miss
        if self._seems_interest_sensitive:
            return miss._replace(doubt="interest_sensitive")
        return miss._replace(doubt="universal_life") if _UNIVERSAL_LIFE.search(self.spec.name) else None

    def surrender_charge(self, years: float, share: float) -> _Miss | None:
        return self._under_point_40_1(self._charged(years, share, self.cells.live))

    def surrender_charge_term(self, years: float) -> _Miss | None:
        return self._under_point_40_1(_above(years, self.term, self.cells.last))

    def early_cash_bonus(self, years: float, age: float) -> _Miss | None:
        if not (self._is_interest_sensitive and (bonuses := self.priced.bonuses)):
            return None
        return _Miss(
            (bonuses.option != ADDITIONS) & (self.cells.t <= years) & (self.cells.age >= age), bonuses.declared
        )

    def bonus_not_described(self) -> _Miss | None:
        return _Miss(self.first, doubt="interest_sensitive") if self._seems_interest_sensitive else None

    def child_bonus(self, age: float) -> _Miss | None:
        if self._seems_interest_sensitive:
            return _Miss(self.cells.age < age, doubt="interest_sensitive")
        return _Miss(self.cells.age < age) if self._is_interest_sensitive else None

    def waiting_period(self, days: float, most: float = math.inf) -> _Miss | None:
        if not any(benefit.waiting_days for benefit in self.spec.benefits):
            return None
        long = [(benefit, where) for benefit, where in self._benefits() if days < benefit.waiting_days <= most]
        longest = np.max([np.zeros_like(self.term), *(benefit.waiting_days * where for benefit, where in long)], axis=0)
        return _above(longest, days, self.first)._replace(about=tuple(benefit.name for benefit, _ in long))

    long_waiting_period = waiting_period

    def unlimited_claims(self) -> _Miss | None:
        if not (self.term > 1).any():
            return None
        found, names = np.zeros_like(self.cells.live), []
        for benefit, where in self._benefits():
            if benefit.event == "incidence" and not benefit.terminates and benefit.lifetime_limit is None:
                found |= where & (self.term > 1) & self.first
                names.append(benefit.name)
        return _Miss(found, about=tuple(names))

    def lapses_with_short_pay(self, years: float) -> _Miss | None:
        if not (any(each.part.lapse_in_pricing for each in self.parts) and (self.term > 1).any()):
            return None
        return _above(years, self.ppp, self.first & (self.term > 1) & _in_any_year(self.priced.projection.filed_lapse))

    @cached_property
    def _deferral(self) -> Floats:
        years: Floats = (self.cells.live & ~self.priced.projection.payout_phase).sum(axis=1, keepdims=True) * 1.0
        return years

    def _under_point_120_1(self, miss: _Miss) -> _Miss | None:
        """The point covers neither an immediate annuity nor a plain one, whose rate is not declared."""
        if not self._deferral.any():
            return None
        if self.spec.kind == "interest_sensitive_annuity" or self.spec.account is not None:
            return miss
        seems_so = self._is_interest_sensitive or self._seems_interest_sensitive
        return miss._replace(doubt="interest_sensitive") if seems_so else None

    def annuity_deferral(self, years: float) -> _Miss | None:
        return self._under_point_120_1(_above(years, self._deferral, self.first & (self._deferral > 0)))

    def annuity_surrender_charge(self, years: float, share: float) -> _Miss | None:
        return self._under_point_120_1(self._charged(years, share, self.cells.t <= self._deferral))

    def discount_within_loading(self) -> _Miss | None:
        found, by, *_ = _above(self.priced.valuation.net_by_year, self.paid, self.paid < self.priced.gross)
        return _Miss(found, by / np.where(found, self.priced.gross, 1)) if self.spec.discounts else None

    def loading_not_negative(self) -> _Miss:
        net = self.priced.valuation.net_by_year
        return _above(net, self.priced.gross, net > 0)

    @cached_property
    def _single_premium(self) -> Floats:
        return added(each.gross[:, :1] for each in self.parts)

    def single_premium(self) -> _Miss | None:
        if not self.is_single.any():
            return None
        largest = self.priced.due_on("death").max(axis=1, keepdims=True)
        return _above(self._single_premium, largest, self.is_single & self.first)

    def single_premium_some_years(self) -> _Miss | None:
        if (failing := self.single_premium()) is None:
            return None
        passes = self.is_single & ~_in_any_year(failing.found)
        return _above(self._single_premium, self.priced.due_on("death"), passes)

    def modal_factors(self) -> _Miss:
        own = self.spec.modal_factors
        unusual = [
            mode for mode, usual in USUAL_MODAL_FACTORS.items() if not math.isclose(own[mode], usual, rel_tol=_NOISE)
        ]
        return _Miss(self.first & bool(unusual), about=tuple(f"{own[mode]:g}" for mode in unusual))
