"""A pension in payment: monthly in advance, with deaths uniform within each year of age."""

from dataclasses import dataclass

import numpy as np

from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.mortality.life_tables import Mortality, scaled
from rate_cli.valuation.discounting import running_product


@dataclass(frozen=True)
class Factor:
    """The value of 1 a year, paid monthly: the guaranteed months, and those that need survival."""

    certain: float
    life: float

    @property
    def total(self) -> float:
        return self.certain + self.life


@dataclass(frozen=True)
class Payout:
    """`factor` is after `paid` payments. The amounts are None where no balance was given."""

    sex: str
    age: int
    table: str
    rate: float
    guarantee: int
    paid: int
    dead: bool
    start_factor: float
    factor: Factor
    balance: float | None
    first_pension: float | None
    next_pension: float | None
    warnings: tuple[Notice, ...]

    @property
    def policy_value(self) -> float | None:
        return None if self.next_pension is None else 12 * self.next_pension * self.factor.total


def annuity_factor(
    mortality: Mortality, sex: str, age: int, rate: float, guarantee: int, paid: int, dead: bool
) -> Factor:
    """Section 7(2) of a labor pension annuity's filing.

    Summed month by month, for a pension that started at `age` and has made `paid` payments.
    """
    table = mortality.table(sex)
    if table.select is not None or not isinstance(mortality.scale, int | float):
        raise InputError("--table", f"'{table.name}' is a select table", "Give a table by age alone.")
    table.require_ages(age, age, "--age")
    table.require_whole_life("--table")
    ages = np.arange(age, table.end_age + 1)
    table.refuse_faulty_rates(ages, table.rates[ages - table.first_age])
    guaranteed = max(12 * guarantee - paid, 0)
    certain = float(((1 + rate) ** (-np.arange(guaranteed) / 12)).sum() / 12)
    if dead:
        return Factor(certain, 0.0)
    table.require_ages(age, age + paid // 12, "--paid")
    deaths = scaled(table.rates, mortality.scale)[age - table.first_age :]
    deaths[-1] = 1
    by_age_and_month = running_product(1 - deaths)[:, None] * (1 - deaths[:, None] * np.arange(12) / 12)
    alive = by_age_and_month.ravel()[paid:]
    if not alive[0]:
        raise InputError("--paid", f"nobody lives that long on {mortality.name}", "Give fewer payments, or add --dead.")
    values = alive / alive[0] * (1 + rate) ** (-np.arange(len(alive)) / 12)
    return Factor(certain, float(values[guaranteed:].sum() / 12))
