"""A warning, as a record.

A warning goes only with a result that is right for what the user gave. If a figure would be wrong, compute it or raise
an `InputError`. Each kind of warning is declared once, in the module of its topic, with its wording and whether it
bars a pass. docs/usage/warnings.md lists them all.
"""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any, Self

from rate_cli.notices.kind import Kind

_TOPICS = (
    "reading",
    "rates",
    "products",
    "filing",
    "experience",
    "book",
    "profit",
    "cash_flow",
    "scenarios",
    "running",
)


@cache
def kinds() -> Mapping[str, Kind]:
    """Return every kind of warning, by its name."""
    return {name: kind for topic in _TOPICS for name, kind in import_module(f"{__name__}.{topic}").KINDS.items()}


class Notice(str):
    """A warning with a `kind` and its `facts`, which fill in that kind's wording as `str.format` does.

    To a user's program it is that sentence. Code that treats one warning differently asks for its kind.
    """

    kind: str
    facts: dict[str, Any]

    def __new__(cls, kind: str, /, **facts: Any) -> Self:
        notice = super().__new__(cls, kinds()[kind].wording.format(**facts))
        notice.kind, notice.facts = kind, facts
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        """For copy and pickle, which would otherwise fill in the finished sentence again."""
        return str.__new__, (type(self), str(self)), vars(self)

    @property
    def bars_pass(self) -> bool:
        return kinds()[self.kind].bars_pass

    @property
    def for_files(self) -> str:
        """The sentence as a page or a workbook may hold it, with no policy number and no text from a user's cell."""
        wording = kinds()[self.kind].in_files
        return wording.format(**self.facts) if wording else str(self)
