"""Benefit amounts rest on premiums and policy values, which rest on the amounts. This is one trip round."""

from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.products.folding import folded
from rate_cli.products.formulas import INITIAL_VALUE, SOLVED_NAMES
from rate_cli.valuation.cells import given_gross
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.payments import Payment, claims_paid, payments_of
from rate_cli.valuation.premiums import Basis, Valuation

_TOLERANCE = 1e-12
_FLOAT_NOISE = 3e-13


class Guess(NamedTuple):
    """The first net premium, the policy values before flooring, and a valuation's `adjustment` where it matters."""

    net: Floats
    value: Floats
    adjustment: Floats | float = 0.0


class Trial(NamedTuple):
    """What a guess leads to. `excess` is how far each cell is past the tolerance, and zero where it has settled."""

    guess: Guess
    amounts: dict[int, Floats]
    payments: list[Payment]
    valuation: Valuation
    excess: Floats
    outcome: Guess

    @property
    def settled(self) -> bool:
        return not self.excess.any()


class Others(NamedTuple):
    """What the contract's other parts add to `premium` and to `claims_paid`."""

    gross: Floats | float = 0.0
    claims_paid: Floats | float = 0.0


def size_of(valuation: Valuation) -> Floats:
    size: Floats = np.maximum(_largest(valuation.value), _largest(valuation.net))
    return size


def _largest(by_year: Floats) -> Floats:
    largest: Floats = np.abs(by_year).max(axis=1, keepdims=True)
    return largest


class Equations:
    """The equations of one part. Given `paid`, the basic policy's gross premiums, they are its paid-up policy's.

    Guaranteed benefits are known by their position in the spec: `fixed` has the amounts that rest on nothing
    solved, and `dependent` lists the others.
    """

    def __init__(self, basis: Basis, paid: Floats | None = None) -> None:
        self.basis = basis
        self.projection = basis.projection
        self.cells = basis.cells
        self.spec = basis.cells.spec
        self.paid_up = paid is not None
        self.others = Others()
        self.given_gross = given_gross(self.cells, basis.part.premium) if paid is None else paid
        benefits = self.spec.benefits
        guaranteed = {
            position: benefits[position] for position in basis.part.positions if benefits[position].guaranteed
        }
        # A paid-up policy has no premium to waive, however the waiver's amount is written.
        idle = [position for position, b in guaranteed.items() if self.paid_up and b.event == "waiver"]
        dependent = [p for p, b in guaranteed.items() if b.amount.names.intersection(SOLVED_NAMES) and p not in idle]
        # The last year's policy value is the maturity benefit, so maturities are worked out first.
        self.dependent = sorted(dependent, key=lambda position: benefits[position].event != "maturity")
        self._formulas = {position: folded(benefits[position].amount, self.cells.names) for position in dependent}
        self.fixed = {
            position: self.cells.evaluate(benefit.amount, self.projection.windows[position])
            for position, benefit in guaranteed.items()
            if position not in dependent + idle
        } | dict.fromkeys(idle, np.zeros(self.cells.live.shape))

    def gross(self, net: Floats) -> Floats:
        if self.given_gross is not None:
            return self.given_gross
        per_net, added = self.basis.gross_terms
        return net * per_net + added if self.basis.part.premium.from_expenses else net * per_net

    def names(self, net: Floats, closing: Floats, opening: Floats, adjustment: Floats | float) -> dict[str, Any]:
        """All that a formula may use."""
        gross = self.gross(net) + self.others.gross if self.spec.has_parts else self.gross(net)
        paid = np.empty_like(gross)
        paying = self.cells.paying_years
        np.cumsum(gross[..., :paying], axis=-1, out=paid[..., :paying])
        paid[..., paying:] = paid[..., paying - 1 : paying]
        names = self.cells.names | {
            "premium": 0.0 if self.paid_up else gross,
            "premiums_paid": paid,
            "policy_value": closing,
            "opening_policy_value": opening,
        }
        if INITIAL_VALUE in self.spec.names_used:
            names[INITIAL_VALUE] = np.maximum(opening + net * self.basis.pattern + adjustment, 0)
        if "claims_paid" in self.spec.names_used:
            counted = (p for p in self.dependent if self.spec.benefits[p].counts_as_claims_paid)
            amounts = self.fixed | {position: self._amount(position, names, smooth=False) for position in counted}
            names["claims_paid"] = claims_paid(payments_of(self.projection, amounts)) + self.others.claims_paid
        return names

    def _amount(self, position: int, names: dict[str, Any], *, smooth: bool) -> Floats:
        evaluated = self._formulas[position].evaluate(names, smooth=smooth)
        return np.where(self.projection.windows[position], evaluated, 0.0)

    def amounts(self, guess: Guess, opening: Floats, *, smooth: bool) -> dict[int, Floats]:
        """The dependent amounts. A maturity benefit sees a policy value of zero, which gives its least solution."""
        closing = np.maximum(guess.value, 0) * self.projection.continuing
        names = self.names(guess.net, closing, np.maximum(opening, 0), guess.adjustment)
        amounts: dict[int, Floats] = {}
        with_maturity = False
        for position in self.dependent:
            benefit = self.spec.benefits[position]
            if benefit.event != "maturity" and not with_maturity:
                names["policy_value"] = closing + self._maturity(self.fixed | amounts)
                with_maturity = True
            amounts[position] = self._amount(position, names, smooth=smooth)
        return amounts

    def _maturity(self, amounts: dict[int, Floats]) -> Floats | float:
        maturing = {p: amount for p, amount in amounts.items() if self.spec.benefits[p].event == "maturity"}
        return sum((p.worth(self.spec.pricing_rate) for p in payments_of(self.projection, maturing)), 0.0)

    def valued(self, amounts: dict[int, Floats]) -> Trial:
        """The premiums and values that are exact for these amounts."""
        payments = payments_of(self.projection, amounts)
        valuation = self.basis.value(payments, paid_up=self.paid_up)
        adjustment = valuation.adjustment if INITIAL_VALUE in self.spec.names_used else 0.0
        outcome = Guess(valuation.net, valuation.value, adjustment)
        return Trial(outcome, amounts, payments, valuation, np.zeros_like(valuation.benefits_value), outcome)

    def trial(self, guess: Guess, *, smooth: bool = True) -> Trial:
        """With `smooth`, round() is left out."""
        amounts = self.amounts(guess, previous_year(guess.value), smooth=smooth)
        for position in self.dependent:
            self.cells.require_usable(self.spec.benefits[position].amount, np.abs(amounts[position]))
        found = self.valued(self.fixed | amounts)
        valuation = found.valuation
        gap = sum(_largest(np.atleast_2d(new - old)) for new, old in zip(found.outcome, guess, strict=True))
        allowed = _TOLERANCE * self.cells.sum_assured + _FLOAT_NOISE * size_of(valuation)
        return found._replace(guess=guess, excess=np.maximum(gap - allowed, 0))
