"""Editions: the regulator's published tables, as dated data files."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

from rate_cli.errors import InputError, first_few
from rate_cli.rates.buckets import LONG_PAY_ROW, ROWS, Four, Grid, grid_from
from rate_cli.rates.figures import parse_figure
from rate_cli.reading.text import PACKAGE_DATA
from rate_cli.reading.yaml_tree import Node, load_yaml, require_format
from rate_cli.units import exact, parse_currency, parse_rate, parse_year, percent

EDITION_FORMAT = 1


class Edition(NamedTuple):
    """One currency's part of one year's edition."""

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

    @property
    def label(self) -> str:
        return f"{self.year} edition" + ("" if self.bundled else f" ({self.path})")

    @property
    def long_pay(self) -> Four:
        return self.published[LONG_PAY_ROW] or ()


class Editions(NamedTuple):
    """The bundled editions and the user's. A user's edition replaces a bundled one of the same year."""

    by_key: dict[tuple[int, str], Edition]
    default_year: int

    def find(self, year: int, currency: str) -> Edition | None:
        return self.by_key.get((year, currency))

    def require(self, year: int, currency: str, place: str) -> Edition:
        if edition := self.find(year, currency):
            return edition
        years = first_few(sorted(y for y, c in self.by_key if c == currency), 12)
        raise InputError(
            place,
            f"there is no {currency} edition for {year} (there is for {years})",
            "Supply it with --edition FILE; `ratecli new edition` writes a template.",
        )

    def newest_first(self, currency: str) -> list[Edition]:
        return [self.by_key[key] for key in sorted(self.by_key, reverse=True) if key[1] == currency]

    def unused(self, years: Collection[int]) -> list[str]:
        """A warning for each of the user's files that is for none of the years in use."""
        idle = {e.path: e.year for e in self.by_key.values() if not e.bundled and e.year not in years}
        return [f"{path} is for {year}, and is not used. To use it, add --year {year}." for path, year in idle.items()]

    def resolve_year(self, year: int | str | None) -> int:
        return self.default_year if year is None else parse_year(year, "--year")


def load_editions(files: Iterable[str | Path] = ()) -> Editions:
    """The default year is the newest known. An older cohort's edition never displaces it."""
    supplied: dict[tuple[int, str], Edition] = {}
    for file in dict.fromkeys(map(Path, files)):
        for edition in _read_edition(file, bundled=False):
            if other := supplied.get((edition.year, edition.currency)):
                raise InputError(
                    str(file), f"{other.path} also gives {edition.currency} for {edition.year}", "Supply only one."
                )
            supplied[edition.year, edition.currency] = edition
    return Editions(_bundled() | supplied, max(year for year, _ in _bundled() | supplied))


@cache
def _bundled() -> dict[tuple[int, str], Edition]:
    files = sorted((PACKAGE_DATA / "editions").glob("*.yaml"))
    return {(e.year, e.currency): e for file in files for e in _read_edition(file, bundled=True)}


def _read_edition(path: Path, *, bundled: bool) -> list[Edition]:
    root = load_yaml(path)
    require_format(root, EDITION_FORMAT, "edition")
    top = root.fields(("format", "year", "source", "currencies"))
    editions: dict[str, Edition] = {}
    for code, node in top["currencies"].entries().items():
        currency = parse_currency(code, node.place)
        if currency in editions:
            raise node.error(f"{currency} is given twice", "Keep one.")
        fields = node.fields(("published",), ("inputs", "alpha", "cap", "note"))
        inputs = fields["inputs"].entries() if "inputs" in fields else {}
        editions[currency] = Edition(
            year=top["year"].parse(parse_year),
            currency=currency,
            source=top["source"].text(),
            path=path,
            bundled=bundled,
            published=_published(fields["published"], currency),
            inputs=dict(parse_figure(name, n.text(), currency, n.place) for name, n in inputs.items()),
            alpha=_four(fields["alpha"]) if "alpha" in fields else None,
            cap=_four(fields["cap"]) if "cap" in fields else None,
            note=fields["note"].text() if "note" in fields else None,
        )
    if not editions:
        raise top["currencies"].error("no currency is given", "Add at least one.")
    return list(editions.values())


def _published(node: Node, currency: str) -> Grid:
    """The lower rows follow from the first, so those that are typed in serve as a check on it."""
    rows = node.fields((LONG_PAY_ROW,), ROWS)
    grid = grid_from(_four(rows[LONG_PAY_ROW]), currency)
    for row, row_node in rows.items():
        if (expected := grid[row]) != _four(row_node):
            should = f"it would be {', '.join(map(percent, expected))}" if expected else f"{currency} has no such row"
            raise row_node.error(f"this row does not follow from {LONG_PAY_ROW}: {should}", "Check both for a slip.")
    return grid


def _four(node: Node) -> Four:
    if len(node.items()) != 4:
        raise node.error(f"4 rates are needed and there are {len(node.items())}", "Give one for each duration bucket.")
    return tuple(exact(item.parse(parse_rate)) for item in node.items())
