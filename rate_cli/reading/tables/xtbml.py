"""A mortality table in the Society of Actuaries' XTbML format."""

from pathlib import Path
from xml.etree import ElementTree

from rate_cli.errors import InputError, quoted
from rate_cli.reading.tables.text import read_bytes
from rate_cli.units import parse_number, parse_whole

_MAX_BYTES = 16 * 2**20
_DOWNLOAD_AGAIN = "Give the table's XML file as the Society of Actuaries publishes it."


def read_xtbml(path: Path) -> tuple[str, dict[int, float]]:
    """The table's name and its rates by age. Select tables are refused."""
    content = read_bytes(path, _MAX_BYTES)
    if b"<!ENTITY" in content.replace(b"\0", b""):
        raise InputError(str(path), "it declares XML entities, which XTbML does not use", _DOWNLOAD_AGAIN)
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(str(path), f"broken XML ({error})", _DOWNLOAD_AGAIN) from None
    name = (root.findtext(".//{*}TableName") or path.name).strip()
    tables = root.findall("{*}Table")
    axes = [(axis.get("id") or "").strip() for table in tables for axis in table.iterfind(".//{*}AxisDef")]
    if "Duration" in axes and len(axes) > 1:
        raise InputError(
            str(path),
            f"'{name}' is a select table, and those are not supported",
            "Give its ultimate rates as a table by age.",
        )
    if len(tables) != 1 or [axis.casefold() for axis in axes] not in (["age"], ["attained age"], []):
        raise InputError(str(path), f"{quoted(name)} is not a single table by age", "Give one rate for each age.")
    if parse_number(tables[0].findtext(".//{*}ScalingFactor") or "0", f"{path}, ScalingFactor"):
        raise InputError(str(path), "its values are scaled (ScalingFactor)", "Give the rates in a CSV file.")
    rates: dict[int, float] = {}
    for entry in tables[0].iterfind(".//{*}Y"):
        age = parse_whole(entry.get("t", ""), f"{path}, an age", 0, 150)
        if age in rates:
            raise InputError(str(path), f"age {age} is given twice", _DOWNLOAD_AGAIN)
        if (entry.text or "").strip():
            rates[age] = parse_number(entry.text or "", f"{path}, age {age}")
    if not rates:
        raise InputError(str(path), "it holds no rates", _DOWNLOAD_AGAIN)
    return name, rates
