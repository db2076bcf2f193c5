"""What became of each row of a policy file."""

from enum import IntEnum, auto

import numpy as np

from rate_cli.arrays import Ints
from rate_cli.notices import Notice


class Outcome(IntEnum):
    USED = 0
    REJECTED = auto()
    NOT_ISSUED = auto()
    ENDED = auto()
    NO_SPEC = auto()
    PAST_TERM = auto()
    RAN_OUT = auto()
    UNTESTED = auto()
    ENDED_EARLY = auto()
    NO_FULL_YEAR = auto()
    ENDED_BEFORE_YEAR = auto()
    TERM_OVER = auto()

    @property
    def label(self) -> str:
        return LABELS[self]


# These are keys in JSON.
LABELS = {
    Outcome.USED: "used",
    Outcome.REJECTED: "rejected",
    Outcome.NOT_ISSUED: "issued after the as-of date",
    Outcome.ENDED: "ended by the as-of date",
    Outcome.NO_SPEC: "no spec for the product",
    Outcome.PAST_TERM: "active but past its term",
    Outcome.RAN_OUT: "converted cover has run out",
    Outcome.UNTESTED: "month 13 not yet reached",
    Outcome.ENDED_EARLY: "died, disabled, cancelled or matured before month 13",
    Outcome.NO_FULL_YEAR: "no policy year completed",
    Outcome.ENDED_BEFORE_YEAR: "ended before that policy year",
    Outcome.TERM_OVER: "past its term",
}


class Accounting:
    def __init__(self) -> None:
        self._counts = np.zeros(len(Outcome), dtype=np.int64)

    def add(self, outcomes: Ints) -> None:
        self._counts += np.bincount(outcomes, minlength=len(Outcome))

    def update(self, other: "Accounting") -> None:
        self._counts += other._counts

    @property
    def rows(self) -> int:
        return int(self._counts.sum())

    @property
    def by_label(self) -> dict[str, int]:
        return {outcome.label: int(self._counts[outcome]) for outcome in Outcome}

    def warnings(self, *surprising: Outcome) -> list[Notice]:
        return [
            Notice("policies_left_out", count=int(self._counts[outcome]), reason=outcome.label)
            for outcome in surprising
            if self._counts[outcome]
        ]
