"""In which cells everything scales with the sum assured, judged from the form of the formulas."""

from functools import lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np

from rate_cli.arrays import Flags
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.products.clauses import ACCOUNT, ANNUITY_BOUGHT
from rate_cli.products.formulas import SOLVED_NAMES
from rate_cli.products.operations import COMPARISONS, FUNCTIONS, OPERATORS, Operation
from rate_cli.products.schedules import Formula, FromFile, Schedule, as_constant, follows_sum_assured
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.projection import benefit_window

_ANY = np.inf  # Zero scales with anything.
_MIXED = np.nan
_MONEY = ("sum_assured", *SOLVED_NAMES, ACCOUNT, ANNUITY_BOUGHT)
_KEEP_DEGREE = (np.add, np.subtract, np.negative, *(FUNCTIONS[name][2] for name in ("min", "max", "abs", "mod")))


class _Term(NamedTuple):
    """`degree` is the power of the sum assured, by cell and year. `value` is None if it rests on any money."""

    degree: Any
    value: Any = None


def proportional_cells(cells: Cells, *, with_discounts: bool = True) -> Flags:
    """Within each cell's own band of sums assured. False is always safe: each is then priced by itself."""
    discounts = [(each, 0, cells.paying) for each in cells.spec.discounts if with_discounts]
    return _before_discounts(cells) & _have_degrees(cells, discounts)


@lru_cache(maxsize=1)  # A book asks about its cells before it prices them, and their warnings then ask again.
def _before_discounts(cells: Cells) -> Flags:
    spec = cells.spec
    if any(part.premium.from_expenses for part in spec.parts) and any(expense.is_fixed for expense in spec.expenses):
        return np.zeros(len(cells), dtype=bool)
    return _have_degrees(cells, _degrees_needed(cells))


def _have_degrees(cells: Cells, needed: list[tuple[Schedule, int, Flags]]) -> Flags:
    known = dict.fromkeys(_MONEY, _Term(1.0))
    proportional = np.ones(len(cells), dtype=bool)
    with np.errstate(all="ignore"):
        for schedule, degree, years in needed:
            for name, definition in schedule.uses:
                known[name] = known.get(name) or _term(definition, cells, known)
            found = _term(schedule, cells, known).degree
            wrong = (found != degree) & (found != _ANY)
            if np.any(wrong):
                proportional &= ~(wrong & years).any(axis=1)
    return proportional


def require_amounts_to_scale(cells: Cells) -> None:
    """Refuse a sum assured other than the spec's own, where the premium or the guaranteed cover would not follow it."""
    spec = cells.spec
    if not cells.is_resized:
        return
    for gross in (part.premium.gross for part in spec.parts):
        if gross and not follows_sum_assured(gross):
            first = float(cells.evaluate(gross, cells.t == 1)[0, 0])
            cause = (
                f"the premium is a plain amount for {spec.written_for:,.15g} assured, and does not scale to other sums"
            )
            example = (
                f"{first / spec.written_for * 100:.10g}% * sum_assured" if as_constant(gross) else "4.6% * sum_assured"
            )
            fix = f"Give it as a rate, like `{example}`, or as a file with `per`."
            raise InputError(gross.place, cause, fix)
    guaranteed = [benefit.amount for benefit in spec.benefits if benefit.guaranteed]
    for amount in guaranteed:
        cells.require_per(amount)
        if as_constant(amount) == spec.written_for:
            cause = f"the benefit is a plain {spec.written_for:,.15g}, and does not scale to other sums assured"
            fix = "Write `sum_assured`. If it is the same at any sum assured, name the amount under `define`."
            raise InputError(amount.place, cause, fix)


def scaling_doubts(cells: Cells) -> list[Notice]:
    """Return a warning if other amounts stay as written at another sum assured. A fixed benefit may well do so."""
    spec = cells.spec
    resized = cells.sum_assured[:, 0] != spec.written_for
    if not resized.any() or proportional_cells(cells, with_discounts=False)[resized].all():
        return []
    return [Notice("amounts_not_scaled", product=spec.name)]


def _degrees_needed(cells: Cells) -> list[tuple[Schedule, int, Flags]]:
    """Each schedule, with its degree if it is to scale (1 for an amount, 0 for a rate) and the years that count."""
    spec, live = cells.spec, cells.live
    money = [spec.bonus.scale if spec.bonus else None, *(benefit.lifetime_limit for benefit in spec.benefits)]
    rates = [spec.lapse, *(terms.declared_rate for terms in (spec.bonus, spec.account) if terms), *spec.scales]
    rates += [*(benefit.rate for benefit in spec.benefits), *(expense.amount for expense in spec.expenses)]
    for part in spec.parts:
        money += [part.cash_value, part.premium.gross]
        rates += [part.premium.loading, None if part.premium.pattern is part.premium.gross else part.premium.pattern]
    needed = [(each, 1, live) for each in money if each] + [(each, 0, live) for each in rates if each]
    # A waiver's ages and years are not those in which it pays.
    return needed + [(b.amount, 1, live if b.event == "waiver" else benefit_window(cells, b)) for b in spec.benefits]


def _constant(value: Any) -> _Term:
    return _Term(np.where(value == 0, _ANY, 0.0) if np.any(value == 0) else 0.0, value)


def _term(schedule: Schedule, cells: Cells, known: dict[str, _Term]) -> _Term:
    if isinstance(schedule, FromFile):
        return _Term(1.0) if schedule.per else _constant(schedule.evaluate(cells.names))
    if not isinstance(schedule, Formula):
        items = [_term(item, cells, known) for item in schedule.items]
        if all(item.value is not None for item in items):
            return _constant(schedule.evaluate(cells.names))
        picked = schedule.picks(cells.names)
        cases = [picked == index for index in range(len(items))]
        return _Term(np.select(cases, [item.degree for item in items], _MIXED))
    stack: list[_Term] = []
    for step in schedule.steps:
        if isinstance(step, tuple):
            operation, count = step
            stack[-count:] = [_result(operation, stack[-count:])]
        elif isinstance(step, str):
            stack.append(known.get(step) or _constant(cells.names[step]))
        else:
            stack.append(_constant(step))
    return stack[0]


def _result(operation: Operation, terms: list[_Term]) -> _Term:
    if all(term.value is not None for term in terms):
        return _constant(operation(*(term.value for term in terms)))
    degrees = [term.degree for term in terms]
    if operation in _KEEP_DEGREE:
        return _Term(reduce(_common, degrees))
    if operation in (np.multiply, OPERATORS["/"]):
        left, right = degrees
        degree = left + right if operation is np.multiply else left - right
        return _Term(np.where((left == _ANY) | (right == _ANY), _ANY, degree))
    if operation is FUNCTIONS["if"][2]:
        if terms[0].value is not None:
            return _Term(np.where(terms[0].value != 0, *degrees[1:]))
        return _Term(_common(*degrees[1:]) + _unless_money(degrees[0]))
    if operation in COMPARISONS.values():
        return _Term(np.where(np.isnan(_common(*degrees)), _MIXED, 0.0))
    return _Term(sum(map(_unless_money, degrees)))


def _unless_money(degree: Any) -> Any:
    return np.where((degree == 0) | (degree == _ANY), 0.0, _MIXED)


def _common(first: Any, second: Any) -> Any:
    return np.where(first == _ANY, second, np.where((second == _ANY) | (first == second), first, _MIXED))
