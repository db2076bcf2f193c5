"""An edition of the regulator's table, and which of those in use holds when."""

from collections.abc import Callable, Iterable
from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Literal, NamedTuple

from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.rates.buckets import LONG_PAY_ROW, Four, Grid
from rate_cli.rates.issue_dates import IssueDates

Status = Literal["published", "reported"]


class UpliftLimits(NamedTuple):
    """The most that specified protection adds: for term cover of 30 years or less, and for the rest."""

    short_term: Fraction
    other: Fraction


class Edition(NamedTuple):
    """One currency's part of an edition. It holds from `start` until the next one, or the end of its year.

    `published` has the rates, whatever the status. `stated` says which of a reported edition's rates for
    PPP >= 6 a source gives outright. `dated` is false where the file has no `from`.
    """

    year: int
    currency: str
    source: str
    path: Path
    bundled: bool
    published: Grid
    inputs: dict[str, Fraction]
    alpha: Four | None
    cap: Four | None
    note: str | None
    name: str
    start: date
    dated: bool
    status: Status
    stated: tuple[bool, ...] | None
    uplift: UpliftLimits

    @property
    def reported(self) -> bool:
        return self.status == "reported"

    @property
    def label(self) -> str:
        label = f"{self.name} reported edition" if self.reported else f"{self.name} edition"
        return label if self.bundled else f"{label} ({self.path})"

    @property
    def caveat(self) -> Notice | None:
        if not self.reported:
            return None
        return Notice("edition_reported", currency=self.currency, edition=self.name)

    @property
    def long_pay(self) -> Four:
        return self.published[LONG_PAY_ROW] or ()


def caveats(*editions: Edition | None) -> list[Notice]:
    """The warning of each reported edition among these, once."""
    return list(dict.fromkeys(caveat for edition in editions if edition and (caveat := edition.caveat)))


class Editions(NamedTuple):
    """The bundled editions and the user's.

    `in_year` gives a year's editions in order of start. `named` has the files that were named for this run alone.
    """

    in_year: Callable[[int], list[Edition]]
    years: list[int]
    named: list[Path]

    @property
    def default_year(self) -> int:
        return self.years[-1]

    def of_year(self, year: int, currency: str) -> list[Edition]:
        return [edition for edition in self.in_year(year) if edition.currency == currency]

    def covering(self, when: int | IssueDates, currency: str) -> list[Edition]:
        """Those that hold on any of the days."""
        dates = IssueDates.of_year(when) if isinstance(when, int) else when
        begun = [edition for edition in self.of_year(dates.year, currency) if edition.start <= dates.last]
        on_first_day = [edition for edition in begun if edition.start <= dates.first][-1:]
        return on_first_day + [edition for edition in begun if edition.start > dates.first]

    def first(self, when: int | IssueDates, currency: str) -> Edition | None:
        """For setting beside the formula, whose result is the same all year."""
        return next(iter(self.covering(when, currency)), None)

    def find(self, when: int | IssueDates, currency: str) -> Edition | None:
        """The one table for these days. Several are refused."""
        found = self.covering(when, currency)
        if len(found) > 1:
            starts = " and ".join(str(edition.start) for edition in found)
            raise InputError(
                "--year",
                f"{found[0].year} has {len(found)} {currency} editions, from {starts}",
                f"Give {' or '.join(f'--year {edition.name}' for edition in found)}.",
            )
        return found[0] if found else None

    def require(self, when: int | IssueDates, currency: str, place: str) -> Edition:
        if edition := self.find(when, currency):
            return edition
        year = when if isinstance(when, int) else when.year
        later = self.of_year(year, currency)
        wanted = f"{year} before {later[0].start}" if later else year
        names = first_few((edition.name for edition in self.history(currency)), 12)
        raise InputError(
            place,
            f"there is no {currency} edition for {wanted} (there is for {names})",
            "Supply it with --edition FILE; `ratecli new edition` writes a template.",
        )

    def to_hold_against(self, year: int, currency: str) -> Edition | None:
        """The year's last table. A reported one is partly inferred from its successor, so a hold would be circular."""
        return next((edition for edition in self.of_year(year, currency)[-1:] if not edition.reported), None)

    def history(self, currency: str) -> list[Edition]:
        return [edition for year in self.years for edition in self.of_year(year, currency)]

    def refuse_unused(self, used: Iterable[Edition], fix: str = "") -> None:
        """Refuse a file that --edition names, if the result rests on none of its tables."""
        paths = {edition.path for edition in used}
        for path in (path for path in self.named if path not in paths):
            own = [edition for year in self.years for edition in self.in_year(year) if edition.path == path]
            raise InputError(
                f"--edition {path}",
                f"it has the {first_few(e.currency for e in own)} rates of {own[0].name}, which this run does not use",
                fix or f"To use it, add --year {own[0].name}, for a product in that currency. Otherwise leave it out.",
            )

    def resolve(self, year: int | str | None) -> IssueDates:
        """`--year`. Without it, the last day of the default year, which picks the newest edition."""
        last_day = date(self.default_year, 12, 31)
        return IssueDates(last_day, last_day) if year is None else IssueDates.parse(year, "--year")
