"""A described result as one self-contained HTML page, for a browser and for A4. Users' text is never markup."""

import html
from collections.abc import Callable, Iterator
from pathlib import Path

from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reporting.description import GAP, Chart, Parts, Section, Table, Text, harmless, in_order
from rate_cli.reporting.drawing.pictures import inline_svg
from rate_cli.run_files import folder_remover, scratch_for

_MOST_ROWS_UNBROKEN = 24
_LONGEST_UNBROKEN = 12
_HEAD = """<!DOCTYPE html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
"""


def write_page(output: Path, title: str, parts: Parts, language: str = "en") -> None:
    style = (PACKAGE_DATA / "page.css").read_text(encoding="utf-8")
    with scratch_for(output) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write(_HEAD.format(language=language, title=_escaped(title), style=style))
        stream.writelines(f"{line}\n" for line in _body(parts, folder_remover()))
        stream.write("</body>\n</html>\n")


def _escaped(text: str) -> str:
    return html.escape(harmless(text))


def _tag(name: str, inner: str, *classes: str | bool, anchor: str = "") -> str:
    names = " ".join(each for each in classes if each and isinstance(each, str))
    attributes = (f' class="{names}"' if names else "") + (f' id="{anchor}"' if anchor else "")
    return f"<{name}{attributes}>{inner}</{name}>"


def _body(parts: Parts, without_folders: Callable[[str], str]) -> Iterator[str]:
    charts = 0
    for depth, part in in_order(parts):
        if isinstance(part, Section):
            heading = f"h{min(depth + 2, 4)}"
            yield _tag(heading, _escaped(without_folders(part.title)), part.new_page and "new-page", anchor=part.anchor)
        elif isinstance(part, Table):
            yield _table(part, without_folders)
        elif isinstance(part, Chart):
            charts += 1
            yield _tag("figure", inline_svg(part, f"c{charts}"))
        elif part is not GAP:
            yield _text(part._replace(words=without_folders(part.words)))


def _text(text: Text) -> str:
    is_item = text.bullet == "- "
    words = _escaped(text.words if is_item else text.bullet + text.words).replace("\n", "<br>")
    return _tag("p", f'<a href="#{text.link}">{words}</a>' if text.link else words, text.tone, is_item and "item")


def _table(table: Table, without_folders: Callable[[str], str]) -> str:
    lines = [""]
    if any(column.title for column in table.columns):
        titles = (_tag("th", _escaped(c.title), c.left and "left", c.marked and "marked") for c in table.columns)
        lines.append(_tag("thead", _tag("tr", "".join(titles).replace("\n", " "))))
    for row in table.entries():
        cells = []
        for (entry, unit), column in zip(row, table.columns, strict=True):
            words = without_folders(unit.show(entry.value))
            inner = _escaped(words) + (_tag("span", _escaped(entry.mark), "mark") if entry.mark else "")
            is_name = words.isascii() and " " not in words
            wraps = isinstance(entry.value, str) and len(words) > _LONGEST_UNBROKEN * (2 if is_name else 1)
            looks = (entry.tone, column.left and "left", column.marked and "marked", wraps and "wraps")
            cells.append(_tag("td", inner, *looks))
        lines.append(_tag("tr", "".join(cells)))
    narrow = len(table.columns) <= 3 and not all(column.left for column in table.columns)
    return _tag("table", "\n".join(lines), len(table.rows) <= _MOST_ROWS_UNBROKEN and "whole", narrow and "narrow")
