"""How a schedule uses the files that it draws on. That shows whether a file holds amounts, or rates and multiples."""

from typing import NamedTuple

import numpy as np

from rate_cli.products.formulas import SOLVED_NAMES
from rate_cli.products.operations import COMPARISONS, OPERATORS, Operation
from rate_cli.products.schedules import Formula, FromFile, Schedule, parts_of

_MONEY = ("sum_assured", *SOLVED_NAMES)


class FileUse(NamedTuple):
    """A file's values may reach a schedule's result as they stand, or multiplied or divided by something."""

    file: FromFile
    is_multiplied: bool = False
    is_multiplied_by_money: bool = False


class _Term(NamedTuple):
    uses: tuple[FileUse, ...] = ()
    is_money: bool = False


def file_uses(schedule: Schedule) -> tuple[FileUse, ...]:
    """Return each way in which a file's values reach the result. A file that is only compared with is left out."""
    if not any(isinstance(part, FromFile) for part in parts_of(schedule)):
        return ()
    known = dict.fromkeys(_MONEY, _Term(is_money=True))
    for name, definition in schedule.uses:
        known[name] = _term(definition, known)
    return _term(schedule, known).uses


def _term(schedule: Schedule, known: dict[str, _Term]) -> _Term:
    if isinstance(schedule, FromFile):
        return _Term((FileUse(schedule),), bool(schedule.per))
    if not isinstance(schedule, Formula):
        return _joined([_term(item, known) for item in schedule.items])
    stack: list[_Term] = []
    for step in schedule.steps:
        if isinstance(step, tuple):
            operation, count = step
            stack[-count:] = [_result(operation, stack[-count:])]
        else:
            stack.append(known.get(step, _Term()) if isinstance(step, str) else _Term())
    return stack[0]


def _result(operation: Operation, terms: list[_Term]) -> _Term:
    if operation in COMPARISONS.values():
        return _Term()
    if operation in (np.multiply, OPERATORS["/"]):
        left, right = terms
        return _joined([_multiplied(left, right), _multiplied(right, left)])
    return _joined(terms)


def _multiplied(term: _Term, by: _Term) -> _Term:
    uses = (FileUse(use.file, True, use.is_multiplied_by_money or by.is_money) for use in term.uses)
    return term._replace(uses=tuple(uses))


def _joined(terms: list[_Term]) -> _Term:
    distinct = {(id(use.file), *use[1:]): use for term in terms for use in term.uses}
    return _Term(tuple(distinct.values()), any(term.is_money for term in terms))
