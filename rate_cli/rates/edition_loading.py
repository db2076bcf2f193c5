"""Loading the bundled editions, a project's and the user's."""

from collections.abc import Iterable
from datetime import date
from functools import cache
from itertools import groupby
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.rates.edition_file import read_edition
from rate_cli.rates.editions import Edition, Editions
from rate_cli.rates.issue_dates import edition_name
from rate_cli.reading.formats.text import PACKAGE_DATA


class ProjectEdition(str):
    """The path of a project's edition, which gives way to the user's others as a bundled one does."""


def load_editions(files: Iterable[str | Path] = ()) -> Editions:
    """The default year is the newest known. An older cohort's edition never displaces it.

    A user's edition replaces the bundled one with the same start, or with no `from`, all those of its year.
    """
    listed = list(files)
    given = _read_all(file for file in listed if not isinstance(file, ProjectEdition))
    replaced = {(e.year, e.currency) for e in given.values() if not e.dated}
    of_project = _read_all(file for file in listed if isinstance(file, ProjectEdition))
    supplied = {key: e for key, e in of_project.items() if (e.year, e.currency) not in replaced} | given
    years = sorted({edition.year for edition in supplied.values()} | _bundled_files().keys())
    return Editions(_ByYear(supplied), years, list(dict.fromkeys(edition.path for edition in given.values())))


class _ByYear:
    """A year's bundled files are read when it is first asked for."""

    def __init__(self, supplied: dict[tuple[date, str], Edition]) -> None:
        self._supplied = supplied
        self._known: dict[int, list[Edition]] = {}

    def __call__(self, year: int) -> list[Edition]:
        if year not in self._known:
            own = {key: edition for key, edition in self._supplied.items() if edition.year == year}
            replaced = {edition.currency for edition in own.values() if not edition.dated}
            kept = {(e.start, e.currency): e for e in _bundled(year) if e.currency not in replaced} | own
            self._known[year] = [
                edition._replace(name=edition_name(start, sorted(day for day, other in kept if other == currency)))
                for (start, currency), edition in sorted(kept.items())
            ]
        return self._known[year]


def _read_all(files: Iterable[str | Path]) -> dict[tuple[date, str], Edition]:
    supplied: dict[tuple[date, str], Edition] = {}
    for file in dict.fromkeys(map(Path, files)):
        for edition in read_edition(file, bundled=False):
            if other := supplied.get((edition.start, edition.currency)):
                raise InputError(
                    str(file),
                    f"{other.path} also gives {edition.currency} for {edition.year}",
                    "Supply only one, or give the later one its first day with `from`.",
                )
            supplied[edition.start, edition.currency] = edition
    return supplied


@cache
def _bundled_files() -> dict[int, list[Path]]:
    """Each is named for its year, so that a run reads only those that it needs."""
    files = sorted((PACKAGE_DATA / "editions").glob("*.yaml"))
    return {year: list(own) for year, own in groupby(files, lambda file: int(file.name[:4]))}


@cache
def _bundled(year: int) -> list[Edition]:
    return [edition for file in _bundled_files().get(year, ()) for edition in read_edition(file, bundled=True)]
