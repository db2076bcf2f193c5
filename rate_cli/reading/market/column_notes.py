"""What the rows above a table say of each column."""

import re
from dataclasses import replace
from itertools import takewhile

from rate_cli.reading.formats.cell_text import holds_a_figure, is_total, squeeze
from rate_cli.reading.formats.grid import Grid
from rate_cli.reading.formats.rows import Row
from rate_cli.reading.tables.dates import looks_like_date
from rate_cli.reading.tables.layout import is_row_of_units
from rate_cli.reading.tables.numbers import is_no_quote
from rate_cli.reading.tables.vocabulary import header_keys

SEARCH_ROWS = 60
_DATE_HEADER = re.compile(
    r"dates?|observationdate|timeperiod|timestamp|period|month|year|(資料|交易)?日期|統計期|年月|年度?|月份|時間|时间"
)
# A row that tells of a series without naming it, known by its first cell.
_ABOUT = re.compile(
    r"(last)?updated?(on|at)?|(publication|release|start|end)date|asof|stand(vom)?|units?(multiplier)?|multiplier"
    r"|einheit|dimension|decimals|frequency|periodicity|currency|source|comments?|notes?|timeformatcode|category"
    r"|base(period)?|(最後|最后)?更新(日期|時間|时间)?|[單单]位|頻率|频率|(資料|数据)?[來来]源|(指數)?基期|起始日期?|截止日期?"
)
# A terminal's field, which is the same over every series.
_FIELD = re.compile(
    r"px(last|mid|close)|last(price)?|close|(mid)?yield|yldytmmid|(obs)?value|收[盤盘][價价]?|數值|数值|殖利率|收益率"
)
_SERIES_KEY = re.compile(r"\w+(\.\w+){3,}|[A-Z]+\d+[A-Z\d]*")


def is_date_header(cell: str) -> bool:
    return any(map(_DATE_HEADER.fullmatch, header_keys(cell)))


def with_comments_whole(grid: Grid) -> Grid:
    """Return the grid with each `#` comment above its table as one cell, so that a comma in it labels no column.

    A header may start with `#` too, as in `# date,10Y`. Its first cell is one word, or names the dates.
    """
    top = list(takewhile(lambda row: row.cells[0].startswith("#") or not holds_a_figure(row.cells), grid.rows))
    width = len(grid.rows[len(top)].cells) if len(top) < len(grid.rows) else 0

    def is_comment(row: Row) -> bool:
        first = row.cells[0]
        if not first.startswith("#") or is_no_quote(first) or is_date_header(first):
            return False
        return len(first.lstrip("#").split()) > 1 or len(row.cells) != width

    joined = [Row(row.line, [", ".join(filter(None, row.cells))]) if is_comment(row) else row for row in top]
    return grid if joined == top else replace(grid, rows=[*joined, *grid.rows[len(top) :]])


class ColumnNotes:
    """`headers` are the rows that label columns, and `titles` the text of the other rows. `when` is the date column."""

    def __init__(self, rows: list[Row], when: int) -> None:
        named = [row for row in rows if not is_row_of_units(row.cells)]
        self.headers = [row for row in named[:-1] if _filled(row) > 1] + named[-1:]
        lines = {row.line for row in self.headers}
        self.titles = [cell for row in rows if row.line not in lines for cell in row.cells if cell]
        self._when = when
        names = [title for title in self.titles if not _is_about(title) and not is_row_of_units([title])]
        corner = self.headers[-1].cell(when) if self.headers else ""
        if corner and _filled(self.headers[-1]) == 1 and not is_date_header(corner):
            names.append(corner)  # Alone in its row, it names the series and not the dates.
        self.name = names[-1] if names else ""
        # Above the last header, "Period" is a terminal's word for the frequency.
        self._about = [
            _is_about(row.cell(when)) or (squeeze(row.cell(when)) == "period" and row is not self.headers[-1])
            for row in self.headers
        ]
        self._origins = [self._spread(row) for row in self.headers]

    def _spread(self, row: Row) -> list[int]:
        """For each column, where its heading in this row starts. In a sparse row that is the nearest to the left."""
        spans = row is not self.headers[-1] and _filled(row) < _filled(self.headers[-1])
        origins, origin = [], -1
        for index in range(max(len(row.cells), len(self.headers[-1].cells))):
            if index != self._when and row.cell(index):
                origin = index
            elif not spans:
                origin = -1
            origins.append(origin)
        return origins

    def labels(self, index: int) -> tuple[str, ...]:
        """From the outermost to the one that names the column. A heading spans until a new group starts."""
        about: list[str] = []
        names: list[str] = []
        group_start = 0
        for row, origins, is_about in zip(self.headers, self._origins, self._about, strict=True):
            if index < len(origins) and (origin := origins[index]) >= group_start:
                cell = row.cell(origin)
                (about if is_about or (":" in cell and looks_like_date(cell)) else names).append(cell)
                group_start = origin if row.cell(self._when) else group_start
        if not names or any(map(_FIELD.fullmatch, header_keys(names[-1]))):
            above = names[:-1] or ([self.name] if self.name else [])
            names = [*names[-1:], *above]
        elif about and not is_date_header(self.headers[-1].cell(self._when)):
            names.sort(key=lambda name: bool(_SERIES_KEY.fullmatch(name)))
        return (*about, *names)


def is_summary(cells: list[str], label: str) -> bool:
    """A row of totals or of averages. `label` is its cell in the column of dates."""
    return is_total(cells) or squeeze(label) in ("average", "mean", "平均", "平均值")


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _is_about(cell: str) -> bool:
    return cell.startswith("#") or any(map(_ABOUT.fullmatch, header_keys(re.split("[:：]", cell)[0])))
