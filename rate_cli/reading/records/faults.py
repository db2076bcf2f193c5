"""Faults in a large file, gathered so that one run reports them all."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Ints
from rate_cli.errors import InputError
from rate_cli.reading.formats.grid import Grid

_LINES_SHOWN = 5
_KINDS_SHOWN = 12


@dataclass
class _Fault:
    fix: str
    count: int = 0
    lines: list[int] = field(default_factory=list)


class FaultyRows(NamedTuple):
    """`rows` has their count and first lines. `reason` has the cause and the fix, and may quote a cell."""

    rows: str
    reason: str

    def __str__(self) -> str:
        return f"{self.rows}: {self.reason}"


class Faults:
    """With `keep`, `kept` has every faulty line with its cause and fix, not only the first few."""

    def __init__(self, grid: Grid, *, keep: bool = False) -> None:
        self._grid, self._keep = grid, keep
        self._found: dict[str, _Fault] = {}
        self._others = 0
        self._muted = False
        self.kept: list[tuple[str, Ints]] = []

    @contextmanager
    def muted(self, wanted: bool) -> Iterator[None]:
        """For reading rows a second time."""
        self._muted = wanted
        try:
            yield
        finally:
            self._muted = False

    def add(self, cause: str, fix: str, lines: Ints) -> None:
        if self._muted or not len(lines):
            return
        if self._keep:
            self.kept.append((f"{cause}. {fix}", lines))
        if cause not in self._found and len(self._found) == _KINDS_SHOWN:
            self._others += len(lines)
            return
        fault = self._found.setdefault(cause, _Fault(fix))
        fault.count += len(lines)
        fault.lines = sorted(fault.lines + np.sort(lines)[:_LINES_SHOWN].tolist())[:_LINES_SHOWN]

    def __bool__(self) -> bool:
        return bool(self._found)

    @property
    def found(self) -> list[FaultyRows]:
        listed = []
        for cause, fault in self._found.items():
            lines = ", ".join(map(str, fault.lines)) + (", ..." if fault.count > len(fault.lines) else "")
            listed.append(FaultyRows(f"{_rows(fault.count)} ({self._grid.line_word} {lines})", f"{cause}. {fault.fix}"))
        return listed + ([FaultyRows(_rows(self._others), "they have other faults.")] if self._others else [])

    def raise_any(self, way_on: str = "") -> None:
        if not self._found:
            return
        total = self._others + sum(fault.count for fault in self._found.values())
        raise InputError(
            self._grid.name,
            f"{total:,} {'fault' if total == 1 else 'faults'}",
            "\n  ".join([f"Nothing was computed. {way_on}".strip(), *map(str, self.found)]),
        )


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"
