"""Loading the bundled editions, a project's and the user's."""

from collections.abc import Iterable
from datetime import date
from functools import cache
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.rates.edition_file import Edition, read_edition
from rate_cli.rates.editions import Editions
from rate_cli.rates.issue_dates import edition_name
from rate_cli.reading.tables.text import PACKAGE_DATA


class ProjectEdition(str):
    """The path of a project's edition, which gives way to the user's others as a bundled one does."""


def load_editions(files: Iterable[str | Path] = ()) -> Editions:
    """The default year is the newest known. An older cohort's edition never displaces it.

    A user's edition replaces the bundled one with the same start, or with no `from`, all those of its year.
    """
    listed = list(files)
    given = _read_all(file for file in listed if not isinstance(file, ProjectEdition))
    replaced = {(e.year, e.currency) for e in given.values() if not e.dated}
    under = _read_all(file for file in listed if isinstance(file, ProjectEdition))
    supplied = {key: e for key, e in under.items() if (e.year, e.currency) not in replaced} | given
    whole_years = {(e.year, e.currency) for e in supplied.values() if not e.dated}
    kept = {(e.start, e.currency): e for e in _bundled() if (e.year, e.currency) not in whole_years} | supplied
    by_key: dict[tuple[int, str], list[Edition]] = {}
    for _, edition in sorted(kept.items()):
        by_key.setdefault((edition.year, edition.currency), []).append(edition)
    for same_year in by_key.values():
        starts = [edition.start for edition in same_year]
        same_year[:] = [edition._replace(name=edition_name(edition.start, starts)) for edition in same_year]
    return Editions(by_key, max(year for year, _ in by_key))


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
def _bundled() -> list[Edition]:
    files = sorted((PACKAGE_DATA / "editions").glob("*.yaml"))
    return [edition for file in files for edition in read_edition(file, bundled=True)]
