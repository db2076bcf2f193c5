"""The rows of a workbook in Excel 2003 XML, as the file is fed in."""

import re
from xml.parsers import expat

from rate_cli.errors import InputError
from rate_cli.reading.formats.cell_text import NOT_CALCULATED, cell_text, clean_cell
from rate_cli.reading.formats.markup_cells import SAVE_AGAIN, SpannedTable, count_in, number_cell
from rate_cli.reading.formats.rows import Row, refuse_too_wide


class SpreadsheetXml:
    def __init__(self, name: str) -> None:
        self.found: list[tuple[str, Row]] = []
        self._name, self._table = name, SpannedTable(name, "")
        self._percent: dict[str, bool] = {}
        self._column_styles: dict[int, str] = {}
        self._latest: dict[str, dict[str, str]] = {}
        self._text: list[str] = []
        self._in_data = self._in_comment = self._started = False
        self._last_styled = 0
        self._parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._data, self._refuse_entity

    def feed(self, text: str, *, final: bool = False) -> None:
        text, self._started = text if self._started else text.lstrip(), True
        try:
            self._parser.Parse(text, final)
        except expat.ExpatError as error:
            raise InputError(self._name, f"this Excel 2003 XML is broken ({error})", SAVE_AGAIN) from None

    def close(self) -> None:
        self.feed("", final=True)

    def _refuse_entity(self, *_: object) -> None:
        raise InputError(self._name, "it declares XML entities, which a workbook does not use", SAVE_AGAIN)

    def _data(self, text: str) -> None:
        if self._in_data:
            self._text.append(text)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, given = tag.rpartition(":")[2], {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if self._in_comment or tag == "Comment":
            self._in_comment = True
            return
        self._latest[tag] = given
        if tag == "Cell":
            self._text, self._latest["Data"] = [], {}
        elif tag == "Data":
            self._in_data = True
        elif tag == "Row":
            self._table.start_row(count_in(given.get("Index"), 0))
        elif tag == "Worksheet":
            self._table, self._column_styles, self._last_styled = SpannedTable(self._name, given.get("Name", "")), {}, 0
        elif tag == "Column":
            first = count_in(given.get("Index"), self._last_styled + 1)
            self._last_styled = first + count_in(given.get("Span"), 0)
            refuse_too_wide(self._last_styled, self._name)
            self._column_styles |= dict.fromkeys(range(first - 1, self._last_styled), given.get("StyleID", ""))
        elif tag == "Style":
            self._percent[given.get("ID", "")] = self._percent.get(given.get("Parent", ""), False)
        elif tag == "NumberFormat" and "Format" in given:
            shown = re.sub(r'"[^"]*"|[\\_*].', "", given["Format"])
            self._percent[self._latest.get("Style", {}).get("ID", "")] = shown == "Percent" or "%" in shown

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if self._in_comment:
            self._in_comment = tag != "Comment"
        elif tag == "Data":
            self._in_data = False
        elif tag == "Row":
            self.found += self._table.end_row()
        elif tag == "Cell":
            cell = self._latest["Cell"]
            column = max(count_in(cell.get("Index"), 0), 1) - 1 if "Index" in cell else None
            across, down = (count_in(cell.get(key), 0) + 1 for key in ("MergeAcross", "MergeDown"))
            self._table.add(self._value(cell, self._table.column if column is None else column), across, down, column)

    def _value(self, cell: dict[str, str], column: int) -> str:
        kind, text = self._latest["Data"].get("Type"), "".join(self._text).strip()
        if "Formula" in cell and not text and kind != "String":
            return NOT_CALCULATED
        if kind == "Number":
            style = cell.get("StyleID") or self._latest.get("Row", {}).get("StyleID") or self._column_styles.get(column)
            return number_cell(text, percent=self._percent.get(style or "Default", False))
        if kind == "Boolean":
            return cell_text(text == "1")
        return text.partition("T")[0] if kind == "DateTime" else clean_cell(text)
