"""Reading lapse rates by calendar year and policy year."""

import re
from dataclasses import replace
from pathlib import Path

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.formats.grid import read_grid
from rate_cli.reading.market.dated_columns import DatedSheet
from rate_cli.reading.market.market_files import MarketFile
from rate_cli.reading.market.panels import Panel
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.quantities import LAPSE_RATE
from rate_cli.reading.tables.stated_units import Labels, UnitJudge
from rate_cli.scenarios.yearly_data import History, checked_history

_POLICY_YEAR = re.compile(r"(?:policyyear|year|py|t|y|lapse|保單年度|第)?(\d{1,3})(?:保單年度|年度?)?(?:\(%\))?")


def lapse_history(path: Path, span: range, options: ReadOptions) -> History:
    """A row per calendar year and a column per policy year. One unit is judged for the whole table."""
    grid = read_grid(path, replace(options, shared=frozenset()))
    sheet = DatedSheet(Panel(grid), options, str(path))
    numbered = {}
    for column in sheet.columns:
        match = _POLICY_YEAR.fullmatch(squeeze(column.labels[-1])) if column.labels else None
        if match is None or int(match[1]) in numbered:
            raise InputError(
                str(path), f"the column {quoted(column.title)} is not one policy year", "Head them 1, 2, 3 and so on."
            )
        numbered[int(match[1])] = column
    if sorted(numbered) != list(range(1, len(numbered) + 1)) or not numbered:
        raise InputError(
            str(path), f"its policy years are {first_few(sorted(numbered), 20)}", "Give every year from 1."
        )
    cells = [number for column in sheet.columns for _, _, number in column.values]
    titles = [row.cells[0] for row in grid.rows if row.line in sheet.header_lines and not any(row.cells[1:])]
    titles += [sheet.context, grid.sheet, *(["(%)"] if "%" in sheet.context else []), *sheet.units_below]
    labels = Labels(numbered[1].title, "", titles)
    scale = UnitJudge("lapse", LAPSE_RATE, labels, str(path), options).scale(cells, sheet.grid.hides_percent)
    judged = scale.divisor
    columns: dict[str, dict[int, float]] = {}
    for year, column in sorted(numbered.items()):
        rates: dict[int, float] = {}
        for line, period, number in column.values:
            if period.start.year in rates or not 0 <= number.scaled(judged) <= 1:
                cause = "the year is repeated" if period.start.year in rates else f"{number.digits} is not a lapse rate"
                raise InputError(sheet.grid.place(line), cause, "Give one row a year, with rates from 0 to 100%.")
            rates[period.start.year] = float(number.scaled(judged))
        columns[f"policy year {year}"] = rates
    file = MarketFile(str(path), [sheet], rows={grid.sheet: len(grid.rows)})
    unit = f"as lapses of policy years 1 to {len(numbered)}, {scale.said(LAPSE_RATE)}"
    file.note_taken({column: (column.title, unit) for column in sheet.columns}, "Later policy years are not fitted.")
    return checked_history(path.name, columns, span, [*sheet.notices])
