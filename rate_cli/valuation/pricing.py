"""A product on its pricing basis: the solved amounts, premiums and values that everything else starts from."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from rate_cli.arrays import Flags, Floats, added
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.clauses import Part
from rate_cli.products.formulas import SOLVED_NAMES, VALUE_NAMES
from rate_cli.valuation.bonuses import ADDITIONS, Bonuses, bonus_options, bonuses_earned, declare_bonuses
from rate_cli.valuation.cells import Cells, paid_share
from rate_cli.valuation.discounting import next_year, previous_year
from rate_cli.valuation.equations import Equations
from rate_cli.valuation.payments import Payment, claims_paid, due_on, payments_of
from rate_cli.valuation.premiums import Basis, Valuation, summed
from rate_cli.valuation.projection import Projection, project
from rate_cli.valuation.proportionality import require_amounts_to_scale, scaling_doubts
from rate_cli.valuation.solver import solve_parts


@dataclass(frozen=True, eq=False)
class Priced:
    """`amounts` holds the guaranteed benefits, by position in the spec. `names` is all that a formula may use.

    A contract with `parts` is their sum. `gross` is the table's premium, on which benefits rest.
    `claims_from` is the projection that `claims_paid` follows, where that is not the priced one.
    """

    projection: Projection
    amounts: dict[int, Floats]
    payments: list[Payment]
    valuation: Valuation
    gross: Floats
    names: dict[str, Any]
    inexact_cells: int
    is_paid_up: bool = False
    parts: tuple["Priced", ...] = ()
    claims_from: Projection | None = None

    @property
    def each(self) -> tuple["Priced", ...]:
        return self.parts or (self,)

    @property
    def part(self) -> Part:
        return self.valuation.basis.part

    @property
    def cells(self) -> Cells:
        return self.projection.cells

    @property
    def policy_value(self) -> Floats:
        floored: Floats = self.names["policy_value"]
        return floored

    @cached_property
    def paid_premium(self) -> Floats:
        """What the customer pays each year, after any discount."""
        if self.parts:
            return added(each.paid_premium for each in self.parts)
        return self.gross * paid_share(self.cells, self.part.premium) if self.part.premium.discount else self.gross

    @cached_property
    def cash_value(self) -> Floats:
        if self.parts:
            return added(each.cash_value for each in self.parts)
        years = self.projection.has_cash_value
        if self.is_paid_up:
            return self.policy_value * years * (self.part.has_cash_value or not self.cells.spec.has_parts)
        return self.cells.evaluate(self.part.cash_value, years, self.names)

    @cached_property
    def paid_up(self) -> "Priced":
        """The same policy with no premiums left to pay, which is surrendered with no charge.

        Benefits that rest on the policy value rest on its own.
        """
        try:
            solved = _solved([each.valuation.basis for each in self.each], self.gross)
        except InputError as error:
            raise InputError(error.place, f"once the policy is paid up, {error.cause}", error.fix) from None
        return solved.following(self.claims_from) if self.claims_from else solved

    def following(self, projection: Projection) -> "Priced":
        """With `claims_paid`, and the amounts that name it, following other claims. Premiums and values stay."""
        spec = self.cells.spec
        if "claims_paid" not in spec.names_used:
            return self
        claimed = claims_paid(payments_of(projection, self.amounts))
        if np.array_equal(claimed, self.names["claims_paid"]):
            return self
        parts = tuple(_with_claims(each, claimed, projection) for each in self.each)
        if not self.parts:
            return parts[0]
        return replace(
            self,
            amounts={position: amount for each in parts for position, amount in each.amounts.items()},
            payments=[payment for each in parts for payment in each.payments],
            names=self.names | {"claims_paid": claimed},
            parts=parts,
            claims_from=projection,
        )

    @cached_property
    def bonuses(self) -> Bonuses | None:
        if (terms := self.cells.spec.bonus) is None:
            return None
        if (bonus_options(terms, self.cells) == ADDITIONS).any():
            return declare_bonuses(terms, self.cells, self.names, self.paid_up.amounts, self.paid_up.valuation.floored)
        # No additions are bought, so the paid-up policy need not be solved.
        return declare_bonuses(terms, self.cells, self.names, {}, np.zeros(self.cells.live.shape))

    @property
    def declares_bonus(self) -> bool:
        """Whether any bonus is ever declared. That does not depend on what additions earn."""
        terms = self.cells.spec.bonus
        return terms is not None and bool(bonuses_earned(terms, self.cells, self.names, np.zeros(1))[0].any())

    @cached_property
    def all_amounts(self) -> dict[int, Floats]:
        """With the spec's benefits that are not guaranteed."""
        amounts = dict(self.amounts)
        for each in self.each:
            for position in each.part.positions:
                benefit = self.cells.spec.benefits[position]
                if not benefit.guaranteed:
                    window = self.projection.windows[position] & (not self.is_paid_up or benefit.event != "waiver")
                    amount = self.cells.evaluate(benefit.amount, window, each.names)
                    amounts[position] = amount * self.cells.spec.dividend_multiple
        return amounts

    def all_payments_on(self, projection: Projection) -> list[Payment]:
        """Guaranteed or not, bonuses included, with the chances of another projection."""
        return payments_of(projection, self.all_amounts) + (self.bonuses.payments(projection) if self.bonuses else [])

    @cached_property
    def all_payments(self) -> list[Payment]:
        return self.all_payments_on(self.projection)

    @cached_property
    def total_cash_value(self) -> Floats:
        """All that a surrender pays: the cash value, additions, the fund and any terminal dividend."""
        return self.cash_value + self.due_on("surrender", guaranteed=False) * self.projection.has_cash_value

    def due_on(self, event: str, *, guaranteed: bool = True) -> Floats:
        """What an event pays in each year, should it happen: the guaranteed part, or all."""
        payments = self.payments if guaranteed else self.all_payments
        return due_on(event, payments, self.cells.spec.pricing_rate, self.gross)

    @cached_property
    def notices(self) -> list[Notice]:
        cells, product = self.cells, self.cells.spec.name
        notices = scaling_doubts(cells)
        if self.inexact_cells:
            notices.append(Notice("rounding_inexact", product=product, count=self.inexact_cells, cells=len(cells)))
        shares = [each.valuation.basis.net_share for each in self.each if not each.part.premium.gross]
        if not cells.spec.renews_to and any(((share != share[:, :1]) & cells.paying).any() for share in shares):
            notices.append(Notice("loading_varies", product=product))
        if self._gains_from_paid_policies():
            notices.append(Notice("lapses_after_last_premium", product=product))
        if self._cover_falls_at_the_end():
            notices.append(Notice("no_maturity_benefit", product=product))
        return notices

    def _cover_falls_at_the_end(self) -> bool:
        """Return whether whole life cover falls in its last year, for want of a maturity benefit."""
        if not (last := _ends_without_maturity(self)).any():
            return False
        cover = self.due_on("death")
        return bool(
            (next_year(last.astype(np.float64)) * (cover - next_year(cover)) > 1e-6 * self.cells.sum_assured).any()
        )

    def _gains_from_paid_policies(self) -> bool:
        spec = self.cells.spec
        if not spec.lapse_in_pricing or any(part.has_cash_value for part in spec.parts):
            return False
        return bool(self.projection.filed_lapse[~self.cells.paying].any())


def price(cells: Cells, lapse_multiple: float = 1) -> Priced:
    """Benefit amounts, premiums and policy values for all cells at once."""
    require_amounts_to_scale(cells)
    projection = project(cells, lapse_multiple=lapse_multiple)
    rate = cells.account.rate if cells.account else cells.spec.pricing_rate
    bases = [Basis(projection, rate, part) for part in cells.spec.parts]
    _require_last_premium(cells, bases)
    priced = _solved(bases)
    for each in priced.each:
        for position in each.amounts:
            _refuse_circular(each, position)
        if (worthless := each.valuation.benefits_value <= 1e-10 * cells.sum_assured).any():
            raise InputError(
                f"{each.part.place}, benefits" if priced.parts else f"{cells.spec.path}, benefits",
                f"no guaranteed benefit has any value for {cells.each[int(np.argmax(worthless))]}",
                "Check the benefits' ages and years. If all rest on the premium, give the premiums in a file.",
            )
    if (_ends_without_maturity(priced) & ~cells.for_life).any():
        raise InputError(
            f"{cells.spec.path}, benefits",
            "the death benefit rests on the policy value, but there is no maturity benefit, so the last policy value"
            " would be zero, which lowers every premium and value",
            "Add the contract's 祝壽保險金, like `{event: maturity, amount: sum_assured}`, though nobody on this table"
            " lives to be paid it. If there is none, add `{event: maturity, amount: 0}`.",
        )
    return priced


def _require_last_premium(cells: Cells, bases: list[Basis]) -> None:
    """Refuse premiums that end before the payment period does, since the method and the reserve rate go by it."""
    due = added(basis.pattern for basis in bases) > 0
    if (early := ~(due & (cells.t == cells.ppp)).any(axis=1)).any():
        row = int(np.argmax(early))
        last = int(np.flatnonzero(due[row])[-1]) + 1
        raise InputError(
            bases[0].part.premium.pattern.place,
            f"the premiums end in year {last} for {cells.each[row]}, before the payment period does",
            f"Write `ppp: {last}`, since modified premiums and the reserve rate go by it. Or give the later premiums.",
        )


def _ends_without_maturity(priced: Priced) -> Flags:
    """Return the last year of each cell that runs to the table's end, where the cover rests on a last value of zero."""
    cells, spec = priced.cells, priced.cells.spec
    guaranteed = [benefit for benefit in spec.benefits if benefit.guaranteed]
    has_maturity = any(b.event == "maturity" for b in guaranteed)
    rests_on_value = any(b.event == "death" and "policy_value" in b.amount.names for b in guaranteed)
    if has_maturity or not rests_on_value or spec.renews_to:
        return np.zeros((1, 1), dtype=bool)
    at_table_end: Flags = cells.last & (priced.projection.mortality == 1) & (cells.term > 1)
    return at_table_end


def _solved(bases: list[Basis], paid: Floats | None = None) -> Priced:
    """With `paid`, the basic policy's gross premiums, it is the paid-up policy."""
    each = [Equations(basis, paid) for basis in bases]
    parts = []
    for equations, trial in zip(each, solve_parts(each), strict=True):
        valuation = trial.valuation
        part = Priced(
            equations.projection,
            trial.amounts,
            trial.payments,
            valuation,
            gross=equations.gross(valuation.net) * (not equations.paid_up),
            names=equations.names(
                valuation.net, valuation.floored, previous_year(valuation.floored), trial.outcome.adjustment
            ),
            inexact_cells=int(np.count_nonzero(trial.excess)),
            is_paid_up=equations.paid_up,
        )
        parts.append(part)
    return parts[0] if len(parts) == 1 else _contract(parts)


def _contract(parts: list[Priced]) -> Priced:
    first = parts[0]
    valuation = summed([each.valuation for each in parts])
    values = {"policy_value": valuation.floored, "opening_policy_value": previous_year(valuation.floored)}
    if first.cells.share_one_premium:
        # In a renewal with no cost, the first part has the premium.
        nets = [np.where(valuation.net > 0, each.valuation.net, each is first) for each in parts]
        parts = [replace(each, gross=each.gross * net / added(nets)) for each, net in zip(parts, nets, strict=True)]
    return replace(
        first,
        amounts={position: amount for each in parts for position, amount in each.amounts.items()},
        payments=[payment for each in parts for payment in each.payments],
        valuation=valuation,
        gross=added(each.gross for each in parts),
        names=first.names | values,
        inexact_cells=max(each.inexact_cells for each in parts),
        parts=tuple(parts),
    )


def _with_claims(part: Priced, claimed: Floats | float, projection: Projection) -> Priced:
    cells, windows = part.cells, part.projection.windows
    names = part.names | {"claims_paid": claimed}
    amounts = dict(part.amounts)
    for position in amounts:
        benefit = cells.spec.benefits[position]
        if "claims_paid" in benefit.amount.names and not (part.is_paid_up and benefit.event == "waiver"):
            own = names | {"policy_value": 0.0} if benefit.event == "maturity" else names  # As when it was solved.
            amounts[position] = cells.evaluate(benefit.amount, windows[position], own)
    payments = payments_of(part.projection, amounts)
    return replace(part, names=names, amounts=amounts, payments=payments, claims_from=projection)


def _refuse_circular(priced: Priced, position: int) -> None:
    benefit = priced.cells.spec.benefits[position]
    amount = priced.amounts[position]
    projection = priced.projection
    if benefit.event == "annuity" and benefit.amount.names.intersection(SOLVED_NAMES):
        paid = amount > 1e-8 * priced.cells.sum_assured
        if (projection.annuity_years(position).argmax(axis=1) != paid.argmax(axis=1)).any():
            if benefit.amount.names.intersection(VALUE_NAMES) and (benefit.ages or benefit.years):
                cause = f"the annuity '{benefit.name}' rests on the policy value, which rests on the annuity"
                raise InputError(
                    benefit.place, cause, "For an annuity that premiums buy, give `account` in place of `benefits`."
                )
            cause = f"the start of the annuity '{benefit.name}' depends on premiums or policy values"
            raise InputError(benefit.place, cause, "State when it starts with `ages` or `years`.")
    if benefit.event == "maturity" and "policy_value" in benefit.amount.names:
        again = priced.cells.evaluate(benefit.amount, projection.windows[position], priced.names)
        if not amount.any() or not np.allclose(again, amount, rtol=1e-10):
            raise InputError(
                benefit.place,
                f"the benefit '{benefit.name}' defines itself: the last year's policy value is this benefit",
                "State the maturity amount without policy_value, or as max(AMOUNT, policy_value).",
            )
