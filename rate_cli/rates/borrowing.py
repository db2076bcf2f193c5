"""Figures that market files cannot give, taken from an edition's printed inputs."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.rates.editions import Editions
from rate_cli.rates.issue_dates import IssueDates


class NotInDataError(InputError):
    """Sound files that cannot give a figure. Only this is a reason to borrow: a fault or a wrong window never is."""


@dataclass(frozen=True)
class Borrowed:
    """`edition` is the name of the edition that prints the figure, and `reason` why the files do not give it."""

    name: str
    value: Fraction
    edition: str
    reason: str


@dataclass(frozen=True)
class Lender:
    """The editions to borrow from. Unless `allowed`, it only tells whether --fill would help."""

    editions: Editions
    currency: str
    dates: IssueDates
    allowed: bool

    def find(self, name: str, reason: str = "") -> Borrowed | None:
        """From the year's edition, or else the newest that prints the figure."""
        ranked = [*self.editions.covering(self.dates, self.currency), *reversed(self.editions.history(self.currency))]
        return next((Borrowed(name, e.inputs[name], e.name, reason) for e in ranked if name in e.inputs), None)

    def offer(self, names: Sequence[str]) -> str:
        """A sentence to end an error's advice."""
        if lacking := [name for name in names if not self.find(name)]:
            return f" No edition prints {', '.join(lacking)} for --fill to take." if self.allowed else ""
        return f" Or add --fill, to take {', '.join(names)} from an edition."


def borrowing_warnings(year: int, borrowed: Sequence[Borrowed]) -> list[Notice]:
    by_edition: dict[str, list[str]] = {}
    for figure in borrowed:
        by_edition.setdefault(figure.edition, []).append(figure.name)
    return [
        Notice("figures_borrowed", year=year, edition=edition, figures=", ".join(names))
        for edition, names in by_edition.items()
    ]
