"""A table's rates along each cell's life: select, then ultimate, and scaled."""

from typing import TYPE_CHECKING

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.errors import InputError
from rate_cli.products.mortality.life_tables import Mortality, scaled
from rate_cli.products.schedules import Schedule
from rate_cli.units import MAX_AGE, SEXES

if TYPE_CHECKING:
    from rate_cli.valuation.cells import Cells

_LARGEST_SCALE = 20


def death_rates(cells: "Cells", mortality: Mortality, years: Flags) -> Floats:
    """In those years, and zero in others. Nobody outlives a policy for life."""
    rates = np.where(years, _along_life(cells, mortality, cells.t.size, closed=False), 0.0)
    if np.isnan(rates).any():
        cause = f"{mortality.name} has no rate for {cells.describe_first(np.isnan(rates))}"
        raise InputError(mortality.place, cause, "Fill it in, or narrow the issue ages.")
    return np.where(years & cells.last & cells.for_life, 1.0, rates)


def rates_for_life(cells: "Cells", mortality: Mortality, years: int | None) -> Floats:
    """For so many years whatever the term, or to the table's end, which nobody outlives."""
    last_age = max(mortality.table(sex).last_age for sex in cells.spec.sexes)
    return _along_life(cells, mortality, years or last_age + 1 - int(cells.issue_age.min()), closed=True)


def _along_life(cells: "Cells", mortality: Mortality, years: int, *, closed: bool) -> Floats:
    by_age = np.full((len(SEXES), 2 * MAX_AGE + 2), np.nan)
    tables = {SEXES.index(sex): mortality.table(sex) for sex in cells.spec.sexes}
    for code, table in tables.items():
        by_age[code, table.first_age : table.last_age + 1] = table.rates
        if closed:
            by_age[code, table.last_age :] = 1
    rates = by_age[cells.names["sex"], cells.issue_age + np.arange(years)]
    for code, table in tables.items():
        if table.select is not None:
            rows = np.flatnonzero(cells.names["sex"][:, 0] == code)
            select = table.select[cells.issue_age[rows, 0] - table.select_first_age, :years]
            ultimate = rates[rows, : select.shape[1]]
            rates[rows, : select.shape[1]] = np.where(np.isnan(select) | (ultimate == 1), ultimate, select)
    scale = mortality.scale
    return scaled(rates, scale if isinstance(scale, int | float) else _scales(cells, scale, years))


def _scales(cells: "Cells", schedule: Schedule, years: int) -> Floats:
    """Past the term, where only a benchmark looks, a schedule that has run out keeps its last value."""
    within = cells.evaluate(schedule, cells.live)
    if (high := within > _LARGEST_SCALE).any():
        cause = f"it is {within[high][0]:.0%} for {cells.describe_first(high)}"
        raise InputError(schedule.place, cause, "Write scales like 90% or 0.9.")
    t = np.arange(1.0, years + 1)[None, :]
    values = schedule.evaluate(cells.names | {"t": t, "age": cells.issue_age + t - 1})
    last = np.take_along_axis(within, np.minimum(cells.term, within.shape[1]) - 1, axis=1)
    return np.where(values >= 0, values, last)
