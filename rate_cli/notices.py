"""A warning, as a record."""

from typing import Any, Self

PREMIUM_NOT_SCALED = "premium_not_scaled"
"""The kind of warning that no gate may pass. Its facts are the place, cause and fix of the refusal."""


class Notice(str):
    """A warning with a `kind` and its `facts`, which fill in the wording as `str.format` does.

    To a user's program it is that sentence. Code that treats one warning differently asks for its kind.

    >>> Notice("rows_left_out", "{count:,} rows are left out.", count=1200)
    '1,200 rows are left out.'
    """

    kind: str
    facts: dict[str, Any]

    def __new__(cls, kind: str, wording: str, /, **facts: Any) -> Self:
        notice = super().__new__(cls, wording.format(**facts))
        notice.kind, notice.facts = kind, facts
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        """For copy and pickle, which would otherwise fill in the finished sentence again."""
        return str.__new__, (type(self), str(self)), vars(self)
