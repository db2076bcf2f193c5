from dataclasses import replace

from rate_cli.cli.output import (
    Format,
    OwnOutput,
)
from rate_cli.errors import InputError
from rate_cli.reporting.description import Records, View
from rate_cli.reporting.drawing.suffixes import require_suffix


def command(output: OwnOutput) -> None:
    """The JSON Schema of a spec, for editors.

    ratecli schema --output spec.schema.json
    """
    from rate_cli.products.schema import spec_schema

    if output.format is Format.csv:
        raise InputError("--format", "a JSON Schema has no CSV form", "Leave --format out.")
    if output.file:
        require_suffix(output.file, (".json",), "a JSON Schema")
    replace(output, format=Format.json).show(View("", list, spec_schema, Records(list)))
