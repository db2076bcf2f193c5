"""A table from the Society of Actuaries' collection, as XTbML or as its CSV or Excel download."""

from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from rate_cli.errors import InputError
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.formats.grid import Grid
from rate_cli.reading.formats.text import read_bytes
from rate_cli.units import parse_number, parse_whole

_MAX_BYTES = 16 * 2**20
_DOWNLOAD_AGAIN = "Give the table's file as the Society of Actuaries publishes it."


class SoaPart(NamedTuple):
    """`cells` has the text of each value's place on the axes, then of the value."""

    axes: list[str]
    scaling: str
    cells: list[tuple[str, ...]]

    def rates(self, place: str) -> dict[tuple[int, ...], float]:
        if parse_number(self.scaling or "0", f"{place}, ScalingFactor"):
            raise InputError(place, "its values are scaled (ScalingFactor)", "Give the rates in a plain CSV file.")
        rates: dict[tuple[int, ...], float] = {}
        for *where, value in self.cells:
            key = tuple(parse_whole(text, f"{place}, an age or duration", 0, 150) for text in where)
            if key in rates:
                raise InputError(place, f"age {key[0]} is given twice", _DOWNLOAD_AGAIN)
            if value.strip():
                rates[key] = parse_number(value, f"{place}, age {key[0]}")
        if not rates:
            raise InputError(place, "it holds no rates", _DOWNLOAD_AGAIN)
        return rates


class SoaTable(NamedTuple):
    """`content` is the kind of table that the file says it is, if it does."""

    name: str
    content: str
    description: str
    parts: list[SoaPart]


def read_xtbml(path: Path) -> SoaTable:
    content = read_bytes(path, _MAX_BYTES)
    if b"<!ENTITY" in content.replace(b"\0", b""):
        raise InputError(str(path), "it declares XML entities, which XTbML does not use", _DOWNLOAD_AGAIN)
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(str(path), f"broken XML ({error})", _DOWNLOAD_AGAIN) from None
    name = (root.findtext(".//{*}TableName") or path.name).strip()
    parts = [_xml_part(table) for table in root.findall("{*}Table")]
    content_type, description = (
        (root.findtext(f".//{{*}}{tag}") or "").strip() for tag in ("ContentType", "TableDescription")
    )
    return SoaTable(name, content_type, description, parts)


def _xml_part(table: ElementTree.Element) -> SoaPart:
    cells = [
        (*([axis.get("t", "")] if "t" in axis.attrib else []), entry.get("t", ""), entry.text or "")
        for axis in table.iterfind("{*}Values/{*}Axis")
        for entry in axis.iterfind(".//{*}Y")
    ]
    axes = [squeeze(axis.get("id", "")) for axis in table.iterfind(".//{*}AxisDef")]
    return SoaPart(axes, (table.findtext(".//{*}ScalingFactor") or "").strip(), cells)


def soa_download(grid: Grid) -> SoaTable | None:
    """Lines of metadata, then each part under `Row\\Column`. None for any other file."""
    if not any(row.cells[0] == "Row\\Column" for row in grid.rows):
        return None
    said: dict[str, list[str]] = {}
    parts: list[SoaPart] = []
    across: list[str] = []
    for row in grid.rows:
        label = squeeze(row.cells[0])
        filled = [cell for cell in row.cells[1:] if cell]
        if row.cells[0] == "Row\\Column":
            across = filled
            parts.append(
                SoaPart([squeeze(axis) for axis in said.get("id", [])], "".join(said.get("scalingfactor", [])), [])
            )
        elif label == "table" or not across:
            said[label.rpartition(">")[2]] = filled
            across = []
        elif len(filled) > len(across):
            raise InputError(grid.place(row.line), "the row has more values than the header", _DOWNLOAD_AGAIN)
        else:
            durations = [(cell,) for cell in across] if len(across) > 1 else [()]
            parts[-1].cells.extend((row.cells[0], *at, row.cell(i)) for i, at in enumerate(durations, 1))
    name, content, description = (
        " ".join(said.get(key, [])) for key in ("tablename", "contenttype", "tabledescription")
    )
    return SoaTable(name or Path(grid.name).name, content, description, parts)
