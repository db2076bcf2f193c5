"""Faults in a large file, gathered so that one run reports them all."""

from dataclasses import dataclass, field

import numpy as np

from rate_cli.arrays import Ints
from rate_cli.errors import InputError
from rate_cli.reading.grid import Grid

_LINES_SHOWN = 5
_KINDS_SHOWN = 12


@dataclass
class _Fault:
    fix: str
    count: int = 0
    lines: list[int] = field(default_factory=list)


class Faults:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._found: dict[str, _Fault] = {}
        self._others = 0

    def add(self, cause: str, fix: str, lines: Ints) -> None:
        if not len(lines):
            return
        if cause not in self._found and len(self._found) == _KINDS_SHOWN:
            self._others += len(lines)
            return
        fault = self._found.setdefault(cause, _Fault(fix))
        fault.count += len(lines)
        fault.lines = sorted(fault.lines + np.sort(lines)[:_LINES_SHOWN].tolist())[:_LINES_SHOWN]

    def __bool__(self) -> bool:
        return bool(self._found)

    def raise_any(self) -> None:
        if not self._found:
            return
        total = self._others + sum(fault.count for fault in self._found.values())
        details = [
            f"\n  {_rows(fault.count)} ({self._grid.line_word} {', '.join(map(str, fault.lines))}"
            f"{', ...' if fault.count > len(fault.lines) else ''}): {cause}. {fault.fix}"
            for cause, fault in self._found.items()
        ]
        details += [f"\n  {_rows(self._others)} with other faults."] if self._others else []
        raise InputError(
            self._grid.name,
            f"{total:,} {'fault' if total == 1 else 'faults'}",
            "Nothing was computed." + "".join(details),
        )


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"
