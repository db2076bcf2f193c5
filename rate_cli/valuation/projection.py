"""Who dies, claims, lapses and stays, and so the chance that each benefit is paid.

Chances are for a policy in force at the start of the year.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.errors import InputError
from rate_cli.products.clauses import ANNUITY_KINDS, DAYS_A_YEAR, Benefit
from rate_cli.products.formulas import SOLVED_NAMES
from rate_cli.products.mortality.life_tables import Mortality, scaled
from rate_cli.products.schedules import Schedule
from rate_cli.valuation.cells import Cells, death_rates, rates_for_life
from rate_cli.valuation.discounting import running_product

InterestRate = float | Floats


@dataclass(frozen=True, eq=False)
class Projection:
    """`exits` is every way out but lapse. `claims` holds incidence and waiver rates, and `limits` lifetime limits.

    Both are by the benefit's position.
    """

    cells: Cells
    table: Mortality
    mortality: Floats
    exits: Floats
    windows: tuple[Flags, ...]
    claims: dict[int, Floats]
    limits: dict[int, Floats]
    lapse_multiple: float
    _lives: dict[tuple[int | None, bool], tuple[Floats, Floats]] = field(default_factory=dict, init=False, repr=False)

    def chance(self, position: int) -> Floats:
        return self._chances[position]

    @cached_property
    def _chances(self) -> list[Floats]:
        return list(map(self._chance, range(len(self.windows))))

    def _chance(self, position: int) -> Floats:
        event = self.cells.spec.benefits[position].event
        if event == "incidence":
            return self.claims[position]
        chance = self.waived(position) if event == "waiver" else self.chance_of(event)
        return np.where(self.windows[position], chance, 0.0)

    def waived(self, position: int) -> Floats:
        """The chance that premiums were waived in an earlier year."""
        return 1 - running_product(1 - self.claims[position])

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
        nominal |= {"premium": cells.sum_assured * cells.paying, "claims_paid": 0.0}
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
    def may_surrender(self) -> Flags:
        """An annuity contract cannot be surrendered once it pays (Insurance Act, article 135-4)."""
        return self.cells.live & ~self.in_payment if self.cells.spec.kind in ANNUITY_KINDS else self.cells.live

    @property
    def has_cash_value(self) -> Flags:
        """An account's formula is for the account, which is gone once it has bought the annuity."""
        return self.may_surrender if self.cells.account else self.cells.live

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

    def benchmark_lives(self, term: int | None, *, extended: bool = False) -> tuple[Floats, Floats]:
        """On mortality alone and per life at issue: deaths in each year, and survivors at each anniversary from 0."""
        if (term, extended) not in self._lives:
            rates = rates_for_life(self.cells, self.table, term, extended=extended)
            alive = np.insert(np.cumprod(1 - rates, axis=1), 0, 1, axis=1)
            self._lives[term, extended] = (alive[:, :-1] * rates, alive)
        return self._lives[term, extended]

    def lapses(self, stated: Floats) -> Floats:
        """The chance of lapsing, from stated rates."""
        return self._lapse_chance(stated, 1 - self.exits, self.may_lapse)

    def lapses_in(self, year: int, stated: Floats | float) -> Floats:
        """The same for the year at this index, by (cell, path), from a stated rate for each path."""
        return self._lapse_chance(stated, 1 - self.exits[:, year, None], self.may_lapse[:, year, None])

    def _lapse_chance(self, stated: Floats | float, staying: Floats, may_lapse: Flags) -> Floats:
        room = staying * may_lapse
        return stated * room if self.cells.spec.independent_lapses else np.minimum(stated, room)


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
    if cells.account and table is spec.mortality:
        mortality = cells.account.mortality
    else:
        mortality = death_rates(cells, table, cells.live)
    if mortality_ratio is not None:
        mortality = scaled(mortality, mortality_ratio)
    windows = [benefit_window(cells, benefit) for benefit in spec.benefits]
    claims, limits = {}, {}
    for position, benefit in enumerate(spec.benefits):
        if benefit.rate is not None:
            rate = cells.evaluate(benefit.rate, windows[position])
            if benefit.terminates or benefit.event == "waiver":
                cells.require_at_most_one(benefit.rate, rate)
            rate[:, 0] *= 1 - benefit.waiting_days / DAYS_A_YEAR
            claims[position] = rate if morbidity_ratio is None else rate * morbidity_ratio
        if benefit.event == "waiver":
            # Its ages and years say when a waiver may begin. It then lasts as long as the premiums.
            claims[position] = np.minimum(claims[position], 1)
            windows[position] = cells.paying & cells.live
        if benefit.lifetime_limit is not None:
            limits[position] = _limit(cells, benefit.lifetime_limit)
    exits = mortality
    if ending := [position for position in claims if spec.benefits[position].terminates]:
        # A policy ends once: where deaths and claims would pass 100%, the claims give way.
        total = np.sum([claims[position] for position in ending], axis=0)
        room = np.minimum(total, 1 - mortality)
        share = np.divide(room, total, out=np.ones_like(total), where=total > 0)
        claims |= {position: claims[position] * share for position in ending}
        exits = np.minimum(mortality + room, 1)
    return Projection(cells, table, mortality, exits, tuple(windows), claims, limits, lapse_multiple)


def _limit(cells: Cells, schedule: Schedule) -> Floats:
    limit = cells.evaluate(schedule, cells.live)
    if (changed := cells.live & (limit != limit[:, :1])).any():
        cause = f"a lifetime limit is one amount, and this changes for {cells.describe_first(changed)}"
        raise InputError(schedule.place, cause, "Write it without t and age, like 3000 * sum_assured.")
    return limit[:, :1]


def benefit_window(cells: Cells, benefit: Benefit) -> Flags:
    window = cells.last if benefit.event == "maturity" else cells.live
    if years := benefit.years:
        on_step = (cells.t - years.start) % years.step == 0
        window = window & (cells.t >= years.start) & (cells.t < years.stop) & on_step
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
