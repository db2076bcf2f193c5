"""The outcome of a test: passed, failed or undecided."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from rate_cli.notices import Notice

State = Literal["passed", "failed", "undecided"]


class Verdict(NamedTuple):
    """A failure may rest on part of the evidence, but a pass needs all of it.

    `tested` is a sentence that says what was tested. `failure` says what failed, and is None if nothing did.
    `warnings` are all those of the run. If any of them bars a pass, a test that has not failed is undecided.
    """

    tested: str
    failure: str | None
    warnings: tuple[Notice, ...]

    @property
    def reasons(self) -> list[Notice]:
        """The warnings that bar a pass."""
        return [warning for warning in self.warnings if warning.bars_pass]

    @property
    def state(self) -> State:
        return "failed" if self.failure else "undecided" if self.reasons else "passed"

    @property
    def passed(self) -> bool | None:
        """True or false, or None where the test is undecided."""
        return {"passed": True, "failed": False, "undecided": None}[self.state]

    @property
    def failed(self) -> bool | None:
        """True or false, or None where the test is undecided."""
        return None if self.passed is None else not self.passed

    def with_warnings(self, more: Iterable[Notice]) -> "Verdict":
        return self._replace(warnings=tuple(dict.fromkeys([*self.warnings, *more])))


def joined(*verdicts: Verdict | None) -> Verdict:
    """Return the verdict of a gate that needs each of these to pass."""
    each = list(filter(None, verdicts))
    failure = " ".join(verdict.failure for verdict in each if verdict.failure)
    tested = " ".join(dict.fromkeys(verdict.tested for verdict in each))
    return Verdict(tested, failure or None, ()).with_warnings(warning for one in each for warning in one.warnings)
