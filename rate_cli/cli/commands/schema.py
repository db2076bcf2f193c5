from dataclasses import replace

from rate_cli.cli.output import (
    Format,
    OwnOutput,
)
from rate_cli.errors import InputError
from rate_cli.reporting.description import Records, View


def command(output: OwnOutput) -> None:
    """The JSON Schema of a spec, for editors.

    ratecli schema --output spec.schema.json
    """
    from rate_cli.products.schema import spec_schema

    if output.format is Format.csv:
        raise InputError("--format", "a JSON Schema has no CSV form", "Leave --format out.")
    replace(output, format=Format.json).checked().show(View("", list, spec_schema, Records(list)))
