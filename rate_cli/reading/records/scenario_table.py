"""A table of scenarios in any layout: a row for each year, the years across, or a row for each figure."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Ints
from rate_cli.errors import InputError, first_few, quoted
from rate_cli.reading.formats.cell_text import looks_numeric, squeeze
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.records.batch_columns import Coded, Names, Rates, WrittenRates
from rate_cli.reading.records.batches import RecordFile
from rate_cli.reading.records.faults import Faults
from rate_cli.reading.tables.layout import missing_column
from rate_cli.reading.tables.quantities import YEARS
from rate_cli.reading.tables.stated_units import Labels, UnitJudge
from rate_cli.reading.tables.vocabulary import currency_or_label, parse_count
from rate_cli.units import plain, try_number

_KEYS = ("scenario", "year", "curve", "series")
_MOST_LABELS = 200
_ROW_NUMBERS = re.compile(r"unnamed\d+|index(level\d)?|序號")


class ScenarioColumn(NamedTuple):
    """One tenor or series: each figure as written, with its place in the scenarios and in the file."""

    labels: Labels
    written: WrittenRates
    scenario: Ints
    curve: Ints
    year: Ints
    lines: Ints

    def where(self, chosen: Flags) -> "ScenarioColumn":
        return ScenarioColumn(self.labels, self.written.take(chosen), *(each[chosen] for each in self[2:]))


def _year_across(title: str) -> int | None:
    match = re.fullmatch(r"(?:year|yr|t|y|第)?[ _=]?(\d{1,4})(?:\.0)? ?(?:年度?末?)?", plain(title).casefold())
    return int(match[1]) if match else None


class ScenarioTable:
    """The file as columns by their labels, whichever its layout."""

    def __init__(self, path: Path, most_scenarios: int, options: ReadOptions) -> None:
        self.file = file = RecordFile(path, (), _KEYS, "", options, numbers_across=True)
        self.options, self.faults = options, Faults(file.grid)
        titles, positions = file.header.titles, file.header.positions
        if "scenario" not in file and titles[:1] == [""]:
            positions["scenario"] = 0  # As pandas writes an index.
        if "scenario" not in file:
            raise self._missing("scenario")
        others = [index for index in file.header.other_columns if not _ROW_NUMBERS.fullmatch(squeeze(titles[index]))]
        self.across = {} if "year" in file else {i: y for i in others if (y := _year_across(titles[i])) is not None}
        if "year" not in file and len(self.across) < 2:
            raise self._missing("year")
        self.figures = list(self.across) or others
        self._is_stacked = bool(self.across) or "series" in file
        if self._is_stacked and not self.across and len(others) != 1:
            fix = f"Keep one column of figures beside the keys, not {first_few(quoted(titles[i]) for i in others)}."
            raise InputError(
                self._header_place, f"the column {quoted(file.title('series'))} names each row's figure", fix
            )
        if max(self.across.values(), default=0) > YEARS.high:
            raise self._not_a_year(self._header_place, str(max(self.across.values())))
        self.idle = [titles[index] for index in others if index not in self.figures]
        self.further = file.further
        positions |= {f"#{index}": index for index in self.figures}
        file.dated = f"#{max(self.across, key=self.across.__getitem__)}" if self.across else "year"
        self.names = {key: Names(key, most_scenarios if key == "scenario" else _MOST_LABELS, file) for key in _KEYS}

    @property
    def idle_figures(self) -> list[str]:
        """The labels in `idle`, without those of columns that hold only text."""
        further = self.further
        cells = {title: list(filter(None, further.cells(index))) for index, title in further.titles.items()}
        return [label for label in self.idle if not cells.get(label) or any(map(looks_numeric, cells[label]))]

    @property
    def _header_place(self) -> str:
        return self.file.grid.place(self.file.header.line)

    @staticmethod
    def _not_a_year(place: str, cell: str) -> InputError:
        fix = "Count whole years from 0. Of monthly steps keep every twelfth, with returns for the whole year."
        return InputError(place, f"{cell} is not a year of a scenario", fix)

    def _year(self, cell: str, place: str) -> int:
        if (number := try_number(cell)) is not None and (number % 1 or number > YEARS.high):
            raise self._not_a_year(f"{self.file.path}, column {self.file.title('year')}", cell)
        return parse_count(cell, place, YEARS)

    def _missing(self, name: str) -> InputError:
        return missing_column(self._header_place, name, self.file.header.titles, self.options)

    def read(self, is_wanted: Callable[[str], bool]) -> dict[str, ScenarioColumn]:
        """Only what is wanted need be numbers. The labels of the rest go to `idle`."""
        file, titles = self.file, self.file.header.titles
        parsers: dict[str, Callable[[str, str], int]] = {
            "scenario": self.names["scenario"],
            "year": self._year,
            "curve": lambda cell, place: self.names["curve"](cell and currency_or_label(cell), place),
            "series": self.names["series"],
        }
        if "year" in file:
            file.judge("year", YEARS).period()
        elif "series" not in file:
            UnitJudge("year", YEARS, file.labels(f"#{self.figures[0]}"), str(file.path), self.options).period()
        coded = {key: Coded(file, key, parsers[key], self.faults) for key in _KEYS if key in file}
        wanted = [index for index in self.figures if self._is_stacked or is_wanted(titles[index])]
        self.idle += [titles[index] for index in self.figures if index not in wanted]
        rates = {index: Rates(file, f"#{index}", self.faults) for index in wanted}
        figures = [f"#{index}" for index in wanted]
        keys, lines = {key: list[Ints]() for key in coded}, list[Ints]()
        written = {index: list[WrittenRates]() for index in wanted}
        for batch in file.batches([*coded, *figures], [name for name in figures if name != file.dated]):
            lines.append(batch.lines)
            for key, column in coded.items():
                keys[key].append(column(batch))
            for index, rate in rates.items():
                written[index].append(rate(batch))
        self.faults.raise_any()
        line = np.concatenate(lines)
        self.rows = len(line)
        scenario, year, curve, series = (np.concatenate(keys[key]) if key in keys else 0 * line for key in _KEYS)
        if self._is_stacked:
            figures_of_all = WrittenRates.joined(each for index in wanted for each in written[index])
            year = np.repeat(list(self.across.values()), self.rows) if self.across else year
            scenario, curve, series, line = (np.tile(each, len(wanted)) for each in (scenario, curve, series, line))
            whole = ScenarioColumn(file.labels(figures[0]), figures_of_all, scenario, curve, year, line)
            return self._by_series(whole, series, is_wanted)
        if repeated := [titles[index] for index in wanted if titles.count(titles[index]) > 1]:
            fix = "Keep one. Put each currency in rows of its own, with a `curve` column."
            raise InputError(self._header_place, f"the column {quoted(repeated[0])} is repeated", fix)
        return {
            titles[i]: ScenarioColumn(
                file.labels(f"#{i}"), WrittenRates.joined(written[i]), scenario, curve, year, line
            )
            for i in wanted
        }

    def _by_series(
        self, whole: ScenarioColumn, series: Ints, is_wanted: Callable[[str], bool]
    ) -> dict[str, ScenarioColumn]:
        """A file with no series holds one rate. What is said over the figures, such as a unit, holds for each."""
        above = whole.labels._replace(group=whole.labels.group if self.across else whole.labels.own)
        labels = self.names["series"].numbers or {"yield": 0}
        self.idle += [label for label in labels if not is_wanted(label)]
        return {
            label: whole.where(series == code)._replace(labels=above._replace(own=label))
            for label, code in labels.items()
            if is_wanted(label)
        }
