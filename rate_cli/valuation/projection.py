"""Who dies, claims, lapses and stays, and so the chance that each benefit is paid.

Chances are for a policy in force at the start of the year.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.errors import InputError
from rate_cli.products.formulas import SOLVED_NAMES
from rate_cli.products.keyed_values import MAX_AGE
from rate_cli.products.mortality import Mortality
from rate_cli.products.spec import Benefit
from rate_cli.units import SEXES
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.discounting import Discounting

InterestRate = float | Floats


def rates_by_age(mortality: Mortality, sexes: tuple[str, ...], *, closed: bool) -> Floats:
    """Scaled death rates indexed by (sex, age). With `closed`, nobody outlives the table's last age."""
    rates = np.zeros((len(SEXES), 2 * MAX_AGE + 2))
    for sex in sexes:
        table = mortality.table(sex)
        rates[SEXES.index(sex), table.first_age : table.last_age + 1] = mortality.scaled_rates(sex)
        if closed:
            rates[SEXES.index(sex), table.last_age :] = 1
    return rates


@dataclass(frozen=True)
class Projection:
    """`exits` is every way out but lapse. `claims` holds each incidence benefit's rate, by position."""

    cells: Cells
    table: Mortality
    mortality: Floats
    exits: Floats
    windows: tuple[Flags, ...]
    claims: dict[int, Floats]
    lapse_multiple: float

    def chance(self, position: int) -> Floats:
        event = self.cells.spec.benefits[position].event
        if event == "incidence":
            return self.claims[position]
        return np.where(self.windows[position], self.chance_of(event), 0.0)

    def chance_of(self, event: str) -> Floats | float:
        """An incidence here is any that ends the policy. A surrender has no chance until lapse rates are chosen."""
        if event in ("survival", "maturity"):
            return 1 - self.exits
        if event == "incidence":
            return self.exits - self.mortality
        return self.mortality if event == "death" else float(event == "annuity")

    def annuity_years(self, position: int) -> Flags:
        """The years in which an annuity pays, judged before its amount is solved."""
        cells = self.cells
        nominal = cells.names | dict.fromkeys(SOLVED_NAMES, cells.sum_assured)
        nominal["premium"] = cells.sum_assured * (cells.t <= cells.ppp)
        paying: Flags = self.windows[position] & (cells.spec.benefits[position].amount.evaluate(nominal) > 0)
        return paying

    def _from_first(self, event: str) -> Flags:
        paying = np.zeros_like(self.cells.live)
        for position, benefit in enumerate(self.cells.spec.benefits):
            if benefit.event == event and benefit.guaranteed:
                paying |= self.annuity_years(position)
        return np.logical_or.accumulate(paying, axis=1)

    @cached_property
    def in_payment(self) -> Flags:
        """From the first annuity payment on."""
        return self._from_first("annuity")

    @property
    def payout_phase(self) -> Flags:
        """Where an annuity takes its payout rate. One with no `annuity` benefit pays in arrears, by `survival`."""
        return self.in_payment if self.in_payment.any() else self._from_first("survival")

    @cached_property
    def continuing(self) -> Flags:
        return self.cells.t < self.cells.term

    @cached_property
    def may_lapse(self) -> Flags:
        return self.continuing & ~self.in_payment

    @cached_property
    def filed_lapse(self) -> Floats:
        """The rates as the spec states them, before any limit."""
        schedule = self.cells.spec.lapse
        rates = self.cells.evaluate(schedule, self.may_lapse)
        self.cells.require_at_most_one(schedule, rates)
        return rates if self.lapse_multiple == 1 else np.minimum(rates * self.lapse_multiple, 1)

    def lapses(self, stated: Floats) -> Floats:
        """The chance of lapsing, from stated rates."""
        return self._lapse_chance(stated, 1 - self.exits, self.may_lapse)

    def lapses_in(self, year: int, stated: Floats | float) -> Floats:
        """The same for the year at this index, by (cell, path), from a stated rate for each path."""
        return self._lapse_chance(stated, 1 - self.exits[:, year, None], self.may_lapse[:, year, None])

    def _lapse_chance(self, stated: Floats | float, staying: Floats, may_lapse: Flags) -> Floats:
        room = staying * may_lapse
        return stated * room if self.cells.spec.independent_lapses else np.minimum(stated, room)

    @cached_property
    def priced_lapses(self) -> Floats | float:
        return self.lapses(self.filed_lapse) if self.cells.spec.lapse_in_pricing else 0.0

    def discounting(self, rate: InterestRate) -> Discounting:
        """On the decrements that premiums and values are worked out with."""
        return Discounting((1 - self.exits - self.priced_lapses) / (1 + rate), self.continuing)


def project(
    cells: Cells,
    table: Mortality | None = None,
    *,
    lapse_multiple: float = 1,
    mortality_ratio: Floats | None = None,
    morbidity_ratio: Floats | None = None,
) -> Projection:
    """On the pricing table unless another is given. The ratios are of actual to priced rates."""
    spec = cells.spec
    table = table or spec.mortality
    mortality = rates_by_age(table, spec.sexes, closed=False)[cells.names["sex"], cells.age] * cells.live
    if spec.term.for_life:
        mortality[cells.last] = 1
    if mortality_ratio is not None:
        mortality = np.where(mortality == 1, 1, np.minimum(mortality * mortality_ratio, 1))
    windows = tuple(_window(cells, benefit) for benefit in spec.benefits)
    claims = {}
    for position, benefit in enumerate(spec.benefits):
        if benefit.rate is not None:
            rate = cells.evaluate(benefit.rate, windows[position])
            if benefit.terminates:
                cells.require_at_most_one(benefit.rate, rate)
            claims[position] = rate if morbidity_ratio is None else rate * morbidity_ratio
    exits = mortality
    if ending := [position for position in claims if spec.benefits[position].terminates]:
        # A policy ends once: where deaths and claims would pass 100%, the claims give way.
        total = np.sum([claims[position] for position in ending], axis=0)
        room = np.minimum(total, 1 - mortality)
        share = np.divide(room, total, out=np.ones_like(total), where=total > 0)
        claims |= {position: claims[position] * share for position in ending}
        exits = np.minimum(mortality + room, 1)
    return Projection(cells, table, mortality, exits, windows, claims, lapse_multiple)


def _window(cells: Cells, benefit: Benefit) -> Flags:
    window = cells.last if benefit.event == "maturity" else cells.live
    if years := benefit.years:
        window = (
            window & (cells.t >= years.start) & (cells.t < years.stop) & ((cells.t - years.start) % years.step == 0)
        )
    if ages := benefit.ages:
        window = window & (cells.age >= ages.start) & (cells.age < ages.stop)
    return window


def guarantee_years(projection: Projection, position: int) -> Flags:
    """An annuity's guaranteed period: its first years from the first payment."""
    cells = projection.cells
    benefit = cells.spec.benefits[position]
    since_first = np.logical_or.accumulate(projection.annuity_years(position), axis=1).cumsum(axis=1)
    reached = np.where(cells.last, since_first, 0)
    if (short := (reached > 0) & (reached < benefit.guaranteed_years)).any():
        raise InputError(
            benefit.place,
            f"the guaranteed period outlasts the policy for {cells.describe_first(short)}",
            "Shorten it, lower the issue ages or lengthen the term.",
        )
    within: Flags = (since_first > 0) & (since_first <= benefit.guaranteed_years)
    return within
